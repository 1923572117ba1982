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

use formatter::Formatter;
use queue::Input;

pub struct Spinwriter {
    pub queue: Queue,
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
            formatter: Formatter::new(),
        }
    }

    /// Drops whatever is unprinted and puts the printer into a known state. The place on the page
    /// is kept, as the paper has not moved.
    pub fn start(&mut self, settings: Settings) {
        self.queue.clear();
        self.formatter.start(settings);
    }

    pub fn mark_sent(&mut self) {
        self.formatter.mark_sent();
    }

    /// Does a small, bounded amount of work.
    pub fn step(&mut self) -> Step {
        match self.formatter.step() {
            Step::Idle => {
                match self.queue.pop() {
                    Some(Input::Text(byte)) => self.formatter.text(byte),
                    Some(Input::Command(command)) => self.formatter.command(command),
                    None => return Step::Idle,
                }
                Step::Working
            }
            step => step,
        }
    }
}
