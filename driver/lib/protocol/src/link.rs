//! What a `Session` needs of the machine that it runs on.

use crate::action::{Need, Stop, Ticks, Trouble};
use crate::nikbits;
use stylewriter_page::row::Row;

/// A serial line, a clock, and a queue's memory from which the line can send by itself.
pub trait Link {
    fn now(&mut self) -> Ticks;

    fn receive(&mut self) -> Option<u8>;

    /// Sends a few bytes at once. The line is idle.
    fn send(&mut self, bytes: &[u8]);

    /// The same at 230,400 baud, if the line has that speed.
    fn send_fast(&mut self, _bytes: &[u8]) {}

    /// At least [`SMALLEST_QUEUE`](crate::SMALLEST_QUEUE) while a page is open.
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

    fn differ(one: &Row, other: &Row) -> bool {
        one != other
    }

    /// [`Link::advance`], where both rows and `difference` are blank outside `zones`. Those have a
    /// bit for each 24 bytes of dots, from bit 0 at the left, or are all ones.
    fn advance_in(previous: &mut Row, row: &Row, difference: &mut Row, _zones: u16) -> bool {
        Self::advance(previous, row, difference)
    }

    /// [`Link::differ`], where both rows are blank outside `zones`.
    fn differ_in(one: &Row, other: &Row, _zones: u16) -> bool {
        Self::differ(one, other)
    }

    /// Copies bytes from one part of the queue to another. False if it cannot.
    fn copy(&mut self, _from: u16, _to: u16, _count: u16) -> bool {
        false
    }

    /// Takes the first `count` bytes of the queue, which are whole commands, from a session that
    /// [relays](crate::Session::relay_for).
    fn relay(&mut self, _count: u16) -> Result<(), Stop> {
        Err(Stop::Lost)
    }
}

/// Whoever is waiting for the page.
pub trait Operator {
    /// Asked during every wait.
    fn has_cancelled(&mut self) -> bool;

    /// The printer needs help. Returns true once it is worth trying again.
    fn has_mended(&mut self, trouble: Trouble) -> bool;

    /// The same for every need. Unless this is replaced, those that are no [`Trouble`] end the job.
    fn meet(&mut self, need: Need) -> Result<(), Stop> {
        let trouble = match need {
            Need::Paper => Trouble::OutOfPaper,
            Need::ReadyLight | Need::DoorShut => Trouble::NotReady,
            _ => return Err(Stop::Broken),
        };
        self.has_mended(trouble)
            .then_some(())
            .ok_or(Stop::Cancelled)
    }
}
