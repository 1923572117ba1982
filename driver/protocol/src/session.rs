//! Sends the queue as fast as the printer has room for it, and recovers from faults.

use crate::dialogue::{Condition, Dialogue, REST, immediate};
use crate::model::{self, Recovery};
use crate::outbox::Outbox;
use crate::{Link, Model, Operator, Row, SECOND, Stop, Ticks, Trouble};

/// Of the space that the printer reports, Apple's driver leaves this much unused.
const RESERVE: u16 = 2500;
/// A printer that takes nothing for this long, and reports nothing wrong, is given up on.
const STALL_LIMIT: Ticks = 120 * SECOND;
/// How long a printer gets to notice that it has been mended.
const MENDING_TIME: Ticks = 3 * SECOND;
/// A printer that keeps up is well, so its status is asked only once in this many buffer readings.
const READINGS_PER_STATUS: u8 = 4;
const END_OF_PAGE: u8 = 0x0C;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PageSetup {
    /// How many rows will be sent. See [`Session::rows_that_fit`].
    pub rows: u16,
    /// Rows of 180 bytes at 180 dpi, if the model `has_feed_and_draft`.
    pub half_resolution: bool,
    pub manual_feed: bool,
    /// The slow, best quality of a colour model that is printing in black.
    pub best_black: bool,
}

pub struct Session<L, O> {
    talk: Dialogue<L, O>,
    outbox: Outbox,
    /// `None` from a reset until `identify`.
    model: Option<&'static Model>,
    has_colour: bool,
    /// Which of the family's qualities has been set, counting from 1.
    quality: u8,
    /// The bytes that may be sent before asking again.
    credit: u16,
    reading: u8,
    readings_since_status: u8,
    /// When the printer was last found to have no room.
    resting_since: Option<Ticks>,
    /// Changes whenever the printer shows signs of life.
    progress: u8,
    has_sheet: bool,
    /// What `poll` found, for the next wait to deal with.
    trouble: Option<Trouble>,
    stop: Option<Stop>,
}

impl<L: Link, O: Operator> Session<L, O> {
    pub const fn new(link: L, operator: O) -> Self {
        Self {
            talk: Dialogue::new(link, operator),
            outbox: Outbox::new(),
            model: None,
            has_colour: false,
            quality: 0,
            credit: 0,
            reading: 0,
            readings_since_status: 0,
            resting_since: None,
            progress: 0,
            has_sheet: false,
            trouble: None,
            stop: None,
        }
    }

    pub fn link(&mut self) -> &mut L {
        &mut self.talk.link
    }

    pub fn operator(&mut self) -> &mut O {
        &mut self.talk.operator
    }

    /// Checks that a printer is there. Unless this `continues` a job, it also resets it; the two
    /// seconds that this takes can be spent on other work before `identify`.
    pub fn connect(&mut self, continues: bool) -> Result<(), Stop> {
        let model = self.model.take().filter(|_| continues);
        self.talk.probe()?;
        self.model = model;
        if model.is_none() {
            self.talk.reset();
        }
        Ok(())
    }

    pub fn identify(&mut self) -> Result<&'static Model, Stop> {
        if self.model.is_none() {
            let (model, has_colour) = self.talk.identify()?;
            (self.model, self.has_colour, self.quality) = (Some(model), has_colour, 0);
        }
        Ok(self.known_model())
    }

    /// Whether `identify` would have to wait for the reset.
    pub fn is_resetting(&mut self) -> bool {
        self.model.is_none() && self.talk.is_pausing()
    }

    /// `None` until the printer has been identified.
    pub fn model(&self) -> Option<&'static Model> {
        self.model
    }

    fn known_model(&self) -> &'static Model {
        self.model.unwrap_or(model::UNKNOWN)
    }

    pub fn has_colour_cartridge(&self) -> bool {
        self.has_colour
    }

    /// How many of `rows` the model can print on paper `paper_length` dots long.
    pub fn rows_that_fit(&self, rows: u16, paper_length: u16) -> u16 {
        rows.min(paper_length - self.known_model().family.unprinted_length)
    }

    /// The link must have its queue from now until the page has ended or been abandoned.
    pub fn begin_page(&mut self, setup: &PageSetup) -> Result<(), Stop> {
        let family = self.identify()?.family;
        let quality = 1 + u8::from(setup.best_black);
        if core::mem::replace(&mut self.quality, quality) != quality && family.can_hold_colour {
            self.talk
                .send(family.qualities[usize::from(setup.best_black)]);
            if setup.best_black {
                self.talk.ask(immediate::READING)?;
            }
        }
        (self.credit, self.resting_since, self.trouble, self.stop) = (0, None, None, None);
        self.readings_since_status = READINGS_PER_STATUS;
        let half_resolution = setup.half_resolution && family.has_feed_and_draft;
        self.outbox.begin_page(family, half_resolution, setup.rows);
        let link = &mut self.talk.link;
        if family.has_feed_and_draft {
            self.outbox
                .write(link, if setup.manual_feed { b"M" } else { b"A" });
            self.outbox
                .write(link, if half_resolution { b"d<" } else { b"nu" });
        }
        self.outbox.write(link, family.page_start);
        Ok(())
    }

    /// Prints `count` copies of a row, given in black alone or in cyan, magenta, yellow and black.
    /// All of a page's rows have the same inks. Rows past its end are dropped.
    pub fn rows(&mut self, inks: &[Row], count: u16) -> Result<(), Stop> {
        let mut left = count.min(self.outbox.rows_left());
        let mut is_repeat = false;
        while left != 0 {
            if !self.has_room() {
                self.wait(Self::has_room)?;
            }
            left -= self.outbox.rows(&mut self.talk.link, inks, left, is_repeat);
            is_repeat = true;
        }
        self.poll();
        Ok(())
    }

    fn has_room(&mut self) -> bool {
        self.trouble.is_none()
            && self.stop.is_none()
            && self.outbox.make_room(self.talk.link.queue_size())
    }

    /// Waits until the page, all of whose rows have been given, has been printed and ejected.
    pub fn end_page(&mut self) -> Result<(), Stop> {
        // Paper that runs out can still cost the page, so all must be well before it is let go.
        self.wait(|session| session.outbox.is_empty() && session.has_drained())?;
        self.talk.send(&[END_OF_PAGE]);
        self.has_sheet = false;
        self.wait(Self::has_drained)
    }

    /// Stops sending, and ejects the sheet if one has been started.
    pub fn abandon_page(&mut self) {
        let start = self.talk.link.now();
        while !self.talk.link.is_idle() && self.talk.since(start) < 3 * SECOND {}
        self.outbox.clear();
        if core::mem::take(&mut self.has_sheet) {
            self.talk.reset();
        }
        self.model = None;
    }

    /// Keeps the line busy. It is cheap, and should be called often during other work.
    #[inline]
    pub fn poll(&mut self) {
        if self.talk.link.is_idle() {
            self.feed_idle_line();
        }
    }

    #[inline(never)]
    fn feed_idle_line(&mut self) {
        self.outbox.retire();
        if !self.outbox.is_empty() && !self.send_more() {
            self.take_reading(false);
            self.send_more();
        }
    }

    fn send_more(&mut self) -> bool {
        if self.trouble.is_some() || self.stop.is_some() {
            return true;
        }
        let sent = self.outbox.send(&mut self.talk.link, self.credit);
        if sent != 0 {
            self.credit -= sent;
            self.progress = self.progress.wrapping_add(1);
            (self.has_sheet, self.resting_since) = (true, None);
        }
        sent != 0
    }

    fn has_drained(&mut self) -> bool {
        let has_drained = self.take_reading(true);
        if has_drained {
            self.resting_since = None;
        }
        has_drained
    }

    /// Renews the credit, unless it was tried a moment ago. True if the printer is well and empty.
    #[inline(never)]
    fn take_reading(&mut self, wants_status: bool) -> bool {
        if self
            .resting_since
            .is_some_and(|then| self.talk.since(then) < REST)
        {
            return false;
        }
        let outcome = self.read_buffer_and_status(wants_status);
        self.resting_since = Some(self.talk.link.now());
        outcome.unwrap_or_else(|stop| {
            self.stop = Some(stop);
            false
        })
    }

    fn read_buffer_and_status(&mut self, wants_status: bool) -> Result<bool, Stop> {
        let model = self.known_model();
        let empty = model.empty[usize::from(self.has_colour)];
        let reading = self.talk.buffer_reading()?.min(empty);
        let has_moved = core::mem::replace(&mut self.reading, reading) != reading;
        if has_moved {
            self.progress = self.progress.wrapping_add(1);
        }
        self.credit = (u16::from(reading) * model.family.buffer_unit).saturating_sub(RESERVE);
        self.readings_since_status += 1;
        if reading == empty && !wants_status && self.readings_since_status < READINGS_PER_STATUS {
            return Ok(true);
        }
        self.readings_since_status = 0;
        match self.talk.condition(model)? {
            Condition::Well => return Ok(reading == empty),
            // A 2200 with no more paper never reads empty, and an unknown model may not either.
            Condition::Finished => return Ok(reading == empty || !has_moved),
            Condition::Busy => {}
            // The page is out, and paper is the next page's business.
            Condition::Needs(Trouble::OutOfPaper) if wants_status && !self.has_sheet => {
                return Ok(true);
            }
            Condition::Needs(trouble) => self.trouble = Some(trouble),
            Condition::Broken => return Err(Stop::Broken),
        }
        Ok(false)
    }

    #[inline(never)]
    fn wait(&mut self, is_over: fn(&mut Self) -> bool) -> Result<(), Stop> {
        let (mut progress, mut since) = (self.progress, self.talk.link.now());
        loop {
            self.poll();
            if let Some(stop) = self.stop {
                return Err(stop);
            }
            if let Some(trouble) = self.trouble.take() {
                self.recover(trouble)?;
            } else if is_over(self) {
                return Ok(());
            } else if progress == self.progress {
                self.talk.check_cancel()?;
                if self.talk.since(since) > STALL_LIMIT {
                    return Err(Stop::Lost);
                }
                self.talk.link.pass_time();
                continue;
            }
            (progress, since) = (self.progress, self.talk.link.now());
        }
    }

    fn recover(&mut self, trouble: Trouble) -> Result<(), Stop> {
        if !self.talk.operator.has_mended(trouble) {
            return Err(Stop::Cancelled);
        }
        let model = self.known_model();
        let must_resend = model.family.recovery == Recovery::Reset;
        if must_resend {
            self.talk.reset();
            // A poll before the page is begun again must find nothing of the spoilt one to send.
            self.outbox.clear();
            self.has_sheet = false;
            self.talk.await_ready()?;
        } else if model.family.recovery == Recovery::Resume {
            self.talk.command(immediate::RESUME);
        }
        let mended = self.talk.link.now();
        while self.talk.condition(model)? == Condition::Needs(trouble)
            && self.talk.since(mended) < MENDING_TIME
        {
            self.talk.rest()?;
        }
        (self.credit, self.readings_since_status) = (0, READINGS_PER_STATUS);
        if must_resend {
            Err(Stop::ResendPage)
        } else {
            Ok(())
        }
    }
}
