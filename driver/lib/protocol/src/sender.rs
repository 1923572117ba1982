//! The whole protocol, as a state machine that never waits.

use crate::action::{Action, Stop, Ticks};
use crate::exchange::{Exchange, Request};
use crate::feeder::{Feeder, Printer};
use crate::greeting::Greeting;
use crate::model::Model;
use crate::packets::Packets;

/// Its other methods only say what is wanted. [`Sender::step`] does it, and is `Idle` when done.
pub struct Sender {
    /// A `Help` or a `Stopped`, which is repeated until it is dealt with.
    held: Option<Action>,
    exchange: Exchange,
    greeting: Greeting,
    feeder: Feeder,
}

impl Default for Sender {
    fn default() -> Self {
        Self::new()
    }
}

impl Sender {
    pub const fn new() -> Self {
        Self {
            held: None,
            exchange: Exchange::NONE,
            greeting: Greeting::new(),
            feeder: Feeder::new(),
        }
    }

    /// Finds the printer. Unless this `continues` a job, it also resets and identifies it.
    pub fn connect(&mut self, continues: bool) {
        self.release();
        self.greeting.connect(continues);
        self.feeder.stop(self.model().is_none());
    }

    /// Whether it has yet to be seen that a printer is there, and free.
    pub fn is_probing(&self) -> bool {
        self.greeting.is_probing()
    }

    /// Whether the printer must still be left alone before it can be identified.
    pub fn is_resetting(&self, now: Ticks) -> bool {
        self.model().is_none() && self.greeting.pause(now) != 0
    }

    /// `None` until the printer has been identified.
    pub fn model(&self) -> Option<&'static Model> {
        self.greeting.identified_model()
    }

    pub fn has_colour_cartridge(&self) -> bool {
        self.greeting.has_colour
    }

    /// For an identified printer. The page's packets can then be queued.
    pub fn begin_page(&mut self, best_black: bool) {
        self.release();
        self.feeder.begin_page(self.greeting.model, best_black);
    }

    /// All of the page has been queued. It is to be printed and ejected.
    pub fn end_page(&mut self) {
        self.feeder.end_page();
    }

    /// False from a trouble until it is over, as the page may have to be begun again.
    pub fn wants_more(&self) -> bool {
        self.held.is_none() && !self.feeder.is_recovering()
    }

    /// The user says that the trouble is over.
    pub fn mended(&mut self, packets: &mut Packets) {
        self.release();
        if self.feeder.mended(self.greeting.model) {
            packets.clear();
            self.greeting.reset();
        }
    }

    pub fn cancel(&mut self) {
        self.held = Some(Action::Stopped(Stop::Cancelled));
    }

    /// Gives up the page and the job. True if there is a sheet, which the next step ejects.
    pub fn abandon_page(&mut self, packets: &mut Packets) -> bool {
        packets.clear();
        self.release();
        self.greeting.forget_model();
        self.feeder.stop(true);
        let has_sheet = core::mem::take(&mut self.feeder.has_sheet);
        if has_sheet {
            self.greeting.reset();
        }
        has_sheet
    }

    fn release(&mut self) {
        self.held = None;
        self.exchange.forget();
    }

    /// `received` has come since the last step, and `is_sending` until a burst has gone.
    pub fn step(
        &mut self,
        now: Ticks,
        received: &[u8],
        is_sending: bool,
        packets: &mut Packets,
    ) -> Action {
        let action = loop {
            if let Some(action) = self.held.or_else(|| self.exchange.step(now, received)) {
                break action;
            }
            match self.next_request(now, is_sending, packets) {
                Request::Ask(question, rest) => self.exchange.begin(now, question, rest),
                Request::Do(action) => break action,
            }
        };
        if matches!(action, Action::Help(_) | Action::Stopped(_)) {
            self.held = Some(action);
        }
        action
    }

    fn next_request(&mut self, now: Ticks, is_sending: bool, packets: &mut Packets) -> Request {
        if is_sending {
            return self
                .feeder
                .unless_stalled(now, Request::Do(Action::Rest(1)));
        }
        let answer = self.exchange.answer();
        self.greeting.next(now, answer).unwrap_or_else(|| {
            let printer = Printer {
                model: self.greeting.model,
                has_colour: self.greeting.has_colour,
            };
            self.feeder
                .next(now, answer.first().copied().unwrap_or(0), printer, packets)
        })
    }
}
