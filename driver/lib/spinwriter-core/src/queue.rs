//! Text and commands that wait their turn.
//!
//! Text is kept just as it was written, so that a write is one block move. Commands wait beside
//! it, each with the place in the text at which it was given.

use crate::Command;
use heapless::Deque;

/// A power of two, so that the counters can wrap.
pub const QUEUE_BYTES: usize = 8192;
pub const COMMAND_SLOTS: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Input {
    Text(u8),
    Command(Command),
}

pub struct Queue {
    text: [u8; QUEUE_BYTES],
    written: u16,
    read: u16,
    commands: Deque<(u16, Command), COMMAND_SLOTS>,
}

impl Queue {
    pub(crate) const fn new() -> Self {
        Self {
            text: [0; QUEUE_BYTES],
            written: 0,
            read: 0,
            commands: Deque::new(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.read = self.written;
        self.commands.clear();
    }

    /// Bytes of text that are waiting.
    pub fn waiting(&self) -> usize {
        self.written.wrapping_sub(self.read).into()
    }

    /// Lets `fill` write up to `most` bytes in place, and says how many. The room may come in two
    /// parts, so only zero means that the queue is full.
    pub fn write(&mut self, most: usize, fill: impl FnOnce(&mut [u8])) -> usize {
        let start = usize::from(self.written) % QUEUE_BYTES;
        let count = most
            .min(QUEUE_BYTES - self.waiting())
            .min(QUEUE_BYTES - start);
        fill(&mut self.text[start..start + count]);
        self.written = self.written.wrapping_add(count as u16);
        count
    }

    /// Whether there was room for it.
    #[must_use]
    pub fn command(&mut self, command: Command) -> bool {
        self.commands.push_back((self.written, command)).is_ok()
    }

    pub(crate) fn pop(&mut self) -> Option<Input> {
        if self
            .commands
            .front()
            .is_some_and(|&(at, _)| at == self.read)
        {
            return self
                .commands
                .pop_front()
                .map(|(_, command)| Input::Command(command));
        }
        if self.read == self.written {
            return None;
        }
        let byte = self.text[usize::from(self.read) % QUEUE_BYTES];
        self.read = self.read.wrapping_add(1);
        Some(Input::Text(byte))
    }
}
