//! Turns text into what a NEC Spinwriter 5510 or 5520 is sent, as Steve and Joe Maguire's driver
//! of 1979 did. Nothing here knows of GS/OS or of a serial line.
//!
//! Text and commands wait in the `queue`. The `formatter` gathers a `line` from them and walks
//! along it, and the `carriage` makes each strike and move into the printer's `codes`.
//!
//! The work is done in small steps, as the bytes are asked for, so that it can run in an interrupt.

#![no_std]
#![forbid(unsafe_code)]

mod carriage;
mod codes;
mod formatter;
mod line;
mod queue;
mod settings;

pub use formatter::{Command, Step};
pub use queue::{COMMAND_SLOTS, QUEUE_BYTES, Queue};
pub use settings::{BadParameter, Mode, Options, SETTINGS_BYTES, Settings};

use formatter::{Formatter, OVERSTRIKE};
use iigs_text::{Encoding, Piece, Reader};
use queue::Input;

pub struct Spinwriter {
    pub queue: Queue,
    reader: Reader,
    /// What comes after all that the reader holds.
    next: Option<Input>,
    formatter: Formatter,
}

impl Default for Spinwriter {
    fn default() -> Self {
        Self::new()
    }
}

impl Spinwriter {
    pub const fn new() -> Self {
        Self {
            queue: Queue::new(),
            reader: Reader::new(None),
            next: None,
            formatter: Formatter::new(),
        }
    }

    /// Drops whatever is unprinted and puts the printer into a known state. The place on the page
    /// is kept, as the paper has not moved.
    pub fn start(&mut self, settings: Settings) {
        self.queue.clear();
        self.reader = Reader::new(Encoding::forced_by(settings.options.bits()));
        self.next = None;
        self.formatter.start(settings);
    }

    pub fn mark_sent(&mut self) {
        self.formatter.mark_sent();
    }

    /// Does a small, bounded amount of work.
    pub fn step(&mut self) -> Step {
        match self.formatter.step() {
            Step::Idle => self.read(),
            step => step,
        }
    }

    fn read(&mut self) -> Step {
        match self.reader.take() {
            Some(Piece::Byte(byte)) => self.formatter.text(byte),
            Some(Piece::Letter(code, _)) => self.formatter.letter(code),
            None => match self.next.take() {
                Some(Input::Text(byte)) => self.formatter.text(byte),
                Some(Input::Command(command)) => self.formatter.command(command),
                None => return self.take_from_queue(),
            },
        }
        Step::Working
    }

    fn take_from_queue(&mut self) -> Step {
        self.next = self.queue.pop();
        match self.next {
            None => return Step::Idle,
            Some(Input::Command(Command::Flush)) => self.reader.pause(),
            Some(Input::Command(_) | Input::Text(OVERSTRIKE)) => self.reader.settle(),
            Some(Input::Text(byte)) => {
                self.next = None;
                if !self.formatter.expects_text() || self.reader.push(byte) {
                    self.formatter.text(byte);
                }
            }
        }
        Step::Working
    }
}
