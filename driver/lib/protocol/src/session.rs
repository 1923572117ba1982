//! A loop around the sender, for a caller that can wait.

use crate::action::{Action, LONGEST_REPLY, SECOND, Stop, Ticks};
use crate::full_block::FullBlock;
use crate::link::{Link, Operator};
use crate::model::{self, Features, Model, Printer};
use crate::outbox::{Outbox, PageSetup};
use crate::rules::Rules;
use crate::sender::Sender;
use stylewriter_page::finish::{Finish, Quality, Way};
use stylewriter_page::row::Row;

/// Reading the port this often takes longer than a byte does.
const LISTENING_TRIES: u8 = 32;
const MOST_STALE_BYTES: u8 = 8;
/// The longest block takes six seconds, and no command may cut into it.
const LONGEST_SENDING: Ticks = 10 * SECOND;

pub struct Session<L, O> {
    link: L,
    operator: O,
    sender: Sender,
    /// Whom pages are coded for, if another program sends them.
    relayed_to: Option<Printer>,
    finish: Finish,
    chosen_way: Way,
    outbox: Outbox,
}

impl<L: Link, O: Operator> Session<L, O> {
    pub const fn new(link: L, operator: O) -> Self {
        Self {
            link,
            operator,
            sender: Sender::new(),
            relayed_to: None,
            finish: Finish::USUAL,
            chosen_way: Way::Usual,
            outbox: Outbox::new(),
        }
    }

    pub fn link(&mut self) -> &mut L {
        &mut self.link
    }

    pub fn operator(&mut self) -> &mut O {
        &mut self.operator
    }

    /// With a `printer`, pages are coded for it and given to [`Link::relay`], and nothing is sent.
    pub fn relay_for(&mut self, printer: Option<Printer>) {
        self.relayed_to = printer;
    }

    /// Checks that a printer is there. Unless this `continues` a job, it also resets it; the two
    /// seconds that this takes can be spent on other work before `identify`.
    pub fn connect(&mut self, continues: bool) -> Result<(), Stop> {
        self.sender.connect(continues);
        self.wait(|session| !session.sender.is_probing())
    }

    /// Asks an idle printer what it is, at once and without a reset. No job may be under way.
    pub fn identify_without_reset(&mut self) -> Option<Printer> {
        self.sender.identify_without_reset();
        self.wait_until_idle().ok().map(|()| self.sender.printer())
    }

    /// [`Session::identify_without_reset`], by the name that programs may know.
    pub fn glance(&mut self) -> Option<Printer> {
        self.identify_without_reset()
    }

    pub fn identify(&mut self) -> Result<&'static Model, Stop> {
        if self.model().is_none() {
            self.wait_until_idle()?;
        }
        Ok(self.known_model())
    }

    /// Whether `identify` would have to wait for the reset.
    pub fn is_resetting(&mut self) -> bool {
        self.sender.is_resetting(self.link.now())
    }

    /// `None` until the printer has been identified.
    pub fn model(&self) -> Option<&'static Model> {
        self.relayed_to
            .map(|printer| printer.model)
            .or(self.sender.model())
    }

    fn known_model(&self) -> &'static Model {
        self.model().unwrap_or(model::UNKNOWN)
    }

    pub fn has_colour_cartridge(&self) -> bool {
        self.relayed_to.unwrap_or(self.sender.printer()).has_colour
    }

    /// How many of `rows` the model can print on paper `paper_length` dots long.
    pub fn rows_that_fit(&self, rows: u16, paper_length: u16) -> u16 {
        let unprinted = self.known_model().family.unprinted_length;
        rows.min(paper_length - unprinted.max(Rules::of(self.way()).unprinted_length))
    }

    /// The link must have its queue from now until the page has ended or been abandoned.
    pub fn begin_page(&mut self, setup: &PageSetup) -> Result<(), Stop> {
        let model = self.identify()?;
        let mut finish = self.finish;
        if setup.best_black && model.family.can_hold_colour {
            finish.quality = Quality::Best;
        }
        let rules = self.coding_rules();
        self.outbox
            .begin_page(&mut self.link, model, setup, finish, rules);
        if self.relayed_to.is_some() {
            return Ok(());
        }
        self.sender.begin_page_by(rules, finish);
        self.wait_until_idle()
    }

    /// For the pages that follow. Only a new job undoes the choice of an envelope.
    pub fn choose(&mut self, finish: Finish) {
        self.finish = finish;
    }

    /// For the jobs that follow.
    pub fn choose_way(&mut self, way: Way) {
        self.chosen_way = way;
    }

    /// The chosen way, until a page has stopped. The rest of that job is sent the cautious way.
    pub fn way(&self) -> Way {
        if self.relayed_to.is_none() && self.sender.has_stopped_a_page() {
            Way::Cautious
        } else {
            self.chosen_way
        }
    }

    /// The queue that the next page needs, for an identified printer, or 0 if any will do. With
    /// less the page still prints, but in shorter blocks than lpstyl's.
    pub fn queue_needed(&self) -> u16 {
        FullBlock::memory_for(self.coding_rules(), self.known_model())
    }

    /// A page that is relayed is coded the usual way, and recoded by the program that sends it.
    fn coding_rules(&self) -> &'static Rules {
        Rules::of(if self.relayed_to.is_some() {
            Way::Usual
        } else {
            self.way()
        })
    }

    /// Waits until it is done. A I has no such command, and is sent nothing.
    pub fn clean_head(&mut self) -> Result<(), Stop> {
        if self.identify()?.has(Features::CLEANS_HEAD) {
            self.sender.clean_head();
        }
        self.wait_until_idle()
    }

    /// Prints `count` copies of a row, given in black alone or in cyan, magenta, yellow and black.
    /// All of a page's rows have the same inks. Rows past its end are dropped.
    pub fn rows(&mut self, inks: &[Row], count: u16) -> Result<(), Stop> {
        self.rows_after(None, inks, count)
    }

    /// Saves time until the page ends: the rows that follow, and the last one given, have no colours
    /// outside `zones`. See [`Link::advance_in`].
    pub fn limit_colours(&mut self, zones: u16) {
        self.outbox.limit_colours(zones);
    }

    /// Like [`Session::rows`] for black rows, `count` copies of each. It is quicker, and spoils them.
    pub fn strip(&mut self, rows: &mut [Row], count: u16) -> Result<(), Stop> {
        let mut before = None;
        for row in rows {
            self.rows_after(before, core::slice::from_ref(row), count)?;
            before = Some(row);
        }
        if let Some(last) = before {
            self.outbox.follow(last);
        }
        Ok(())
    }

    fn rows_after(
        &mut self,
        mut before: Option<&mut Row>,
        inks: &[Row],
        count: u16,
    ) -> Result<(), Stop> {
        let mut left = count.min(self.outbox.rows_left());
        let mut is_repeat = false;
        while left != 0 {
            if !self.has_room() {
                self.make_room()?;
            }
            left -= self
                .outbox
                .rows(&mut self.link, inks, before.take(), left, is_repeat);
            is_repeat = true;
        }
        self.poll();
        Ok(())
    }

    /// Says that the next `count` rows will be the last so many again, and the row before each
    /// too. True if they have been printed, and must not be given.
    pub fn repeat(&mut self, count: u16) -> Result<bool, Stop> {
        if !self.has_room() {
            self.make_room()?;
        }
        let is_done = self.outbox.repeat(&mut self.link, count);
        self.poll();
        Ok(is_done)
    }

    fn make_room(&mut self) -> Result<(), Stop> {
        match self.relayed_to {
            Some(_) => match self.outbox.take_all() {
                0 => Ok(()),
                count => self.link.relay(count),
            },
            None => self.wait(Self::has_room),
        }
    }

    fn has_room(&mut self) -> bool {
        (self.sender.wants_more() || self.relayed_to.is_some()) && self.outbox.make_room()
    }

    /// Waits until the page, all of whose rows have been given, has been printed and ejected.
    pub fn end_page(&mut self) -> Result<(), Stop> {
        if self.relayed_to.is_some() {
            return self.make_room();
        }
        self.sender.end_page();
        self.wait_until_idle()
    }

    /// Stops sending, and ejects the sheet if one has been started.
    pub fn abandon_page(&mut self) {
        let start = self.link.now();
        while !self.link.is_idle() && self.link.now().wrapping_sub(start) < LONGEST_SENDING {}
        self.sender.abandon_page(&mut self.outbox.packets);
        while self.sender.owes_reset() {
            self.run(false);
        }
    }

    /// Keeps the line busy. It is cheap, and should be called often during other work.
    #[inline]
    pub fn poll(&mut self) {
        if self.link.is_idle() {
            self.feed_idle_line();
        }
    }

    fn feed_idle_line(&mut self) {
        if self.relayed_to.is_some() {
            return;
        }
        self.outbox.packets.retire();
        if !self.outbox.packets.is_empty() {
            self.run(false);
        }
    }

    /// Does what the sender says, until there is time for something else.
    fn run(&mut self, is_sending: bool) -> Action {
        let mut received = [0; LONGEST_REPLY];
        let mut count = 0;
        loop {
            let now = self.link.now();
            let packets = &mut self.outbox.packets;
            let action = self
                .sender
                .step(now, &received[..count], is_sending, packets);
            let replies = match action {
                Action::Send { bytes, replies } => {
                    // One late reply would shift all that follow.
                    (0..MOST_STALE_BYTES).find(|_| self.link.receive().is_none());
                    self.link.send(bytes);
                    replies
                }
                Action::SendFast(bytes) => {
                    self.link.send_fast(bytes);
                    0
                }
                Action::Listen { replies, is_late } => {
                    if is_late && self.operator.has_cancelled() {
                        self.sender.stop(Stop::Cancelled);
                    }
                    replies
                }
                Action::Burst { start, end } => {
                    self.link.start_sending(start, end);
                    return action;
                }
                _ => return action,
            };
            count = self.listen(&mut received[..replies.into()]);
        }
    }

    /// Reading the clock takes long enough to lose part of a name, so nothing comes between letters.
    fn listen(&mut self, bytes: &mut [u8]) -> usize {
        let mut count = 0;
        for place in bytes {
            let Some(byte) = (0..LISTENING_TRIES).find_map(|_| self.link.receive()) else {
                break;
            };
            *place = byte;
            count += 1;
        }
        count
    }

    fn wait_until_idle(&mut self) -> Result<(), Stop> {
        self.wait(|_| false)
    }

    /// Until the sender has nothing to do, or it `is_over`.
    fn wait(&mut self, is_over: fn(&mut Self) -> bool) -> Result<(), Stop> {
        loop {
            let is_sending = !self.link.is_idle();
            match self.run(is_sending) {
                Action::Stopped(stop) => {
                    if stop == Stop::ResendPage {
                        self.sender.start_over(&mut self.outbox.packets);
                    }
                    return Err(stop);
                }
                Action::Help(need) => match self.operator.meet(need) {
                    Ok(()) => self.sender.mended(),
                    Err(stop) => self.sender.stop(stop),
                },
                action if is_over(self) || action == Action::Idle => return Ok(()),
                Action::Burst { .. } => {}
                _ if self.operator.has_cancelled() => self.sender.stop(Stop::Cancelled),
                _ => self.link.pass_time(),
            }
        }
    }
}
