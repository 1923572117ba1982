//! The whole protocol, as a state machine that never waits.

use crate::action::{Action, Stop, Ticks};
use crate::exchange::{Exchange, Request};
use crate::feeder::Feeder;
use crate::greeting::Greeting;
use crate::model::{Model, Printer};
use crate::packets::Packets;
use crate::rules::Rules;
use crate::set_up;
use stylewriter_page::finish::{Finish, Way};

/// Its other methods only say what is wanted. [`Sender::step`] does it, and is `Idle` when done.
pub struct Sender {
    /// A `Help` or a `Stopped`, which is repeated until it is dealt with.
    held: Option<Action>,
    exchange: Exchange,
    greeting: Greeting,
    feeder: Feeder,
    /// What the printer has been set up for.
    finish: Option<Finish>,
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
            finish: None,
        }
    }

    /// Finds the printer. Unless this `continues` a job, it also resets and identifies it.
    pub fn connect(&mut self, continues: bool) {
        self.release();
        self.greeting.connect(continues);
        self.feeder.begin_job();
        self.feeder.has_stopped_a_page &= continues;
    }

    /// Asks an idle printer what it is, outside any job. It stops if there is none.
    pub fn identify_without_reset(&mut self) {
        self.connect(false);
        self.greeting.identify_without_reset();
    }

    /// [`Sender::identify_without_reset`], by the name that programs may know.
    pub fn glance(&mut self) {
        self.identify_without_reset();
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

    /// As it last answered.
    pub fn printer(&self) -> Printer {
        self.greeting.printer
    }

    /// For an identified printer. The page's packets can then be queued.
    pub fn begin_page(&mut self, finish: Finish) {
        self.begin_page_by(Rules::of(Way::Usual), finish);
    }

    /// The same for either way. A cautious page's packets are [`FullBlock`](crate::FullBlock)s.
    pub fn begin_page_by(&mut self, rules: &'static Rules, finish: Finish) {
        let printer = self.printer();
        let finish = rules.finish(printer, finish);
        self.release();
        self.feeder.begin_page(rules);
        let is_fresh = core::mem::take(&mut self.greeting.is_fresh);
        if self.finish.replace(finish) != Some(finish) || is_fresh {
            let commands = set_up::commands(printer, finish, false);
            self.feeder
                .set_up(commands, set_up::asks_about_head(printer, finish));
        }
    }

    /// Whether the printer has stopped inside a page of this job, with no reason that it could name.
    pub fn has_stopped_a_page(&self) -> bool {
        self.feeder.has_stopped_a_page
    }

    /// For an identified printer other than a I, in place of a page.
    pub fn clean_head(&mut self) {
        self.release();
        self.finish = None;
        self.feeder.begin_page(Rules::of(Way::Usual));
        self.feeder
            .set_up(set_up::commands(self.printer(), Finish::USUAL, true), false);
        self.feeder.await_cleaning();
    }

    /// All of the page has been queued. It is to be printed and ejected.
    pub fn end_page(&mut self) {
        self.feeder.end_page();
    }

    /// False from a trouble until it is over, as the page may have to be begun again.
    pub fn wants_more(&self) -> bool {
        self.held.is_none() && !self.feeder.is_recovering()
    }

    /// The user says that the need has been met.
    pub fn mended(&mut self) {
        self.release();
        self.feeder.mended(self.printer().model);
    }

    pub fn stop(&mut self, stop: Stop) {
        self.held = Some(Action::Stopped(stop));
    }

    /// After [`Stop::ResendPage`]: the printer is reset and identified, ready for the page again.
    pub fn start_over(&mut self, packets: &mut Packets) {
        packets.clear();
        self.release();
        self.feeder.stop();
        self.greeting.reset();
    }

    /// Gives up the page and the job. A sheet that has been started is owed a reset, to eject it.
    pub fn abandon_page(&mut self, packets: &mut Packets) {
        self.start_over(packets);
        if !core::mem::take(&mut self.feeder.has_sheet) {
            self.greeting.forget_model();
        }
    }

    pub fn owes_reset(&self) -> bool {
        self.greeting.owes_reset()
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
            let answer = answer.first().copied().unwrap_or(0);
            self.feeder
                .next(now, answer, self.greeting.printer, packets)
        })
    }
}
