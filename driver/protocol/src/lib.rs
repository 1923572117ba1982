//! The StyleWriter's wire protocol, for all seven models. Pure: it runs on a host too.
//!
//! | Module | Job |
//! |---|---|
//! | [`model`] | what differs between the models |
//! | [`nikbits`] | the coding of one row |
//! | `outbox` | packs coded rows into rectangles and blocks, in a queue |
//! | `dialogue` | questions and their replies: reset, identity, status |
//! | `session` | sends the queue as fast as the printer has room, and recovers from faults |
//!
//! A job is [`Session::connect`], [`Session::identify`], then for each page [`Session::begin_page`],
//! [`Session::rows`] and [`Session::end_page`]. After any error, [`Session::abandon_page`].

#![no_std]
#![forbid(unsafe_code)]

mod dialogue;
pub mod model;
pub mod nikbits;
mod outbox;
mod row;
mod session;

pub use model::Model;
pub use outbox::SMALLEST_QUEUE;
pub use row::Row;
pub use session::{PageSetup, Session};

/// Sixtieths of a second. They wrap after 18 minutes, so only differences mean anything.
pub type Ticks = u16;
pub const SECOND: Ticks = 60;

/// A serial line, a clock, and a queue's memory from which the line can send by itself.
pub trait Link {
    fn now(&mut self) -> Ticks;

    fn receive(&mut self) -> Option<u8>;

    /// Sends a few bytes at once. The line is idle.
    fn send(&mut self, bytes: &[u8]);

    /// At least [`SMALLEST_QUEUE`] while a page is open.
    fn queue_size(&self) -> u16;

    fn put(&mut self, at: u16, byte: u8);

    /// Starts to send the queue's bytes from `start` up to `end`. The line is idle.
    fn start_sending(&mut self, start: u16, end: u16);

    /// Whether all that was started has gone. It is asked often, so it may push the work along.
    fn is_idle(&mut self) -> bool;

    /// There is nothing to do but wait. It may take a tick or so.
    fn pass_time(&mut self) {}

    /// Does what [`nikbits::encode`] does, into the queue. Returns where the code ends.
    fn encode(&mut self, mut at: u16, row: &[u8], repeats: bool) -> u16 {
        nikbits::encode(row, repeats, |byte| {
            self.put(at, byte);
            at += 1;
        });
        at
    }

    /// Does what [`Row::advance`] does.
    fn advance(previous: &mut Row, row: &Row, difference: &mut Row) -> bool {
        previous.advance(row, difference)
    }
}

/// Whoever is waiting for the page.
pub trait Operator {
    /// Asked during every wait.
    fn has_cancelled(&mut self) -> bool;

    /// The printer needs help. Returns true once it is worth trying again.
    fn has_mended(&mut self, trouble: Trouble) -> bool;
}

/// What a person at the printer can put right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    OutOfPaper,
    /// The Ready light is off, or the door is open.
    NotReady,
}

/// Why a job cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// By the operator, or by not mending a [`Trouble`].
    Cancelled,
    /// Nothing answered at the start.
    NoPrinter,
    /// The printer fell silent, or stopped taking data without saying why.
    Lost,
    /// It reports a jam or another fault of its own.
    Broken,
    /// It had to be reset to take paper. The session is sound: begin the page again.
    ResendPage,
}
