//! A strict StyleWriter of any model.
//!
//! Bytes flow one way. `framer` finds the commands, `job` checks their order, `rows` decodes the
//! dots and `mechanism` prints them as time passes. This module joins those to the serial line.

mod command;
mod framer;
mod job;
mod lpstyl;
mod mechanism;
mod model;
mod mood;
mod quirk;
mod rows;
mod status;
mod temperament;
mod trouble;

use std::collections::VecDeque;
use std::mem;
use std::time::Duration;

pub use command::{Command, Located, Rectangle};
pub use mechanism::Sheet;
pub use model::{Cartridge, Config, Model};
pub use quirk::Quirk;
pub use temperament::Temperament;
pub use trouble::Trouble;

use crate::{Fault, Page};
use framer::Framer;
use job::Job;
use lpstyl::LpstylChecker;
use mechanism::{Mechanism, Work};
use model::Family;
use mood::TemperamentState;
use trouble::Troubles;

const CLEANING_TIME: Duration = Duration::from_secs(15);

/// What the printer reports until it is reset or resumed, even if the cause has gone.
#[derive(Default)]
struct Errors {
    no_paper: bool,
    /// The bits of a jam, and of troubles with the ink and the paper's size.
    latched: u8,
    bad_data: bool,
}

/// After a [`Fault`] it ejects the sheet, reports an error, and ignores all but immediate commands
/// until it is reset.
pub struct StyleWriter {
    config: Config,
    framer: Framer,
    job: Job,
    checker: LpstylChecker,
    mechanism: Mechanism,
    troubles: Troubles,
    errors: Errors,
    mood: TemperamentState,
    quirks: Vec<Quirk>,
    /// When the head will be clean.
    clean_at: Duration,
    now: Duration,
    /// When the latest reset is over. `None` before the first.
    ready_at: Option<Duration>,
    /// Each with the time at which it is sent.
    replies: VecDeque<(Duration, u8)>,
    received: u64,
    /// The offset of the latest byte that a dead line swallowed.
    last_lost: Option<u64>,
    /// Whether the printer has missed something that the computer believes it has.
    out_of_step: bool,
    fault: Option<Fault>,
    resets: usize,
    suits_sockets: bool,
    pages_lost: usize,
    log: Vec<Located>,
}

impl StyleWriter {
    /// Takes a [`Config`], or just a [`Model`].
    pub fn new(config: impl Into<Config>) -> Self {
        let config = config.into();
        Self {
            framer: Framer::new(config.model),
            job: Job::new(&config),
            checker: LpstylChecker::new(config.model),
            mechanism: Mechanism::new(config.drain_rate),
            config,
            troubles: Troubles::default(),
            errors: Errors::default(),
            mood: TemperamentState::default(),
            quirks: Vec::new(),
            clean_at: Duration::ZERO,
            now: Duration::ZERO,
            ready_at: None,
            replies: VecDeque::new(),
            received: 0,
            last_lost: None,
            out_of_step: false,
            fault: None,
            resets: 0,
            suits_sockets: false,
            pages_lost: 0,
            log: Vec::new(),
        }
    }

    /// Makes no reply $00 or $FF. KEGS and GSport drop the one, and take the other for telnet's.
    pub fn suit_sockets(&mut self) {
        self.suits_sockets = true;
    }

    /// Takes bytes from the computer, which arrive at `now` on any clock that the caller likes.
    pub fn feed(&mut self, now: Duration, bytes: &[u8]) {
        self.advance(now);
        for &byte in bytes {
            self.receive(byte);
            self.begin_troubles();
        }
    }

    /// Lets the printer work until `now`. A time in the past changes nothing.
    pub fn advance(&mut self, now: Duration) {
        let start = self.now.max(self.ready_at.unwrap_or_default());
        let start = start.max(self.mood.paused_until);
        self.now = self.now.max(now);
        self.print(self.now.saturating_sub(start));
    }

    /// Ends the stream: prints what is buffered, however long that takes, and ejects the sheet.
    /// Stopping inside a page or a command is a fault.
    pub fn finish(&mut self) {
        self.print(Duration::from_secs(u32::MAX.into()));
        if let Some(start) = self.framer.unfinished() {
            self.stop_with_fault(Fault::new(
                start,
                "the stream ends in the middle of this command",
            ));
        } else if self.job.is_in_page() {
            self.stop_with_fault(Fault::new(
                self.received,
                "the stream ends in the middle of a page",
            ));
        }
    }

    /// The next byte that the printer has sent by now.
    pub fn take_reply(&mut self) -> Option<u8> {
        let &(due, byte) = self.replies.front()?;
        (due <= self.now).then(|| {
            self.replies.pop_front();
            byte
        })
    }

    /// All the bytes that the printer has sent by now.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::iter::from_fn(|| self.take_reply()).collect()
    }

    /// The pages that were printed to their end.
    pub fn pages(&self) -> &[Page] {
        &self.mechanism.pages
    }

    /// The sheets that a reset or a fault ejected early, with the rows that were printed by then.
    pub fn cut_pages(&self) -> &[Page] {
        &self.mechanism.cut_pages
    }

    /// How many pages had been sent in full, `$0C` included, when a reset threw their rest away.
    pub fn pages_lost(&self) -> usize {
        self.pages_lost
    }

    /// Removes the whole and the cut pages, in the order in which they came out.
    pub fn take_sheets(&mut self) -> Vec<Sheet> {
        self.mechanism.take_sheets()
    }

    /// The page under the print head.
    pub fn page_in_progress(&self) -> Option<&Page> {
        self.mechanism.sheet()
    }

    /// The first fault.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// Removes the first fault, so that the next one is kept.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// The first thing since the latest reset that lpstyl would not have sent. It is no fault.
    pub fn departure_from_lpstyl(&self) -> Option<&Fault> {
        self.checker.departure.as_ref()
    }

    pub fn resets(&self) -> usize {
        self.resets
    }

    /// How many bytes the computer has sent, lost ones included.
    pub fn received(&self) -> u64 {
        self.received
    }

    /// How many bytes wait in the buffer.
    pub fn buffered(&self) -> usize {
        self.mechanism.buffered()
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The commands so far, if [`Config::log`] is set.
    pub fn log(&self) -> &[Located] {
        &self.log
    }

    pub fn take_log(&mut self) -> Vec<Located> {
        mem::take(&mut self.log)
    }

    /// Makes `trouble` begin once `offset` bytes have come, or now if they have.
    pub fn inject(&mut self, offset: u64, trouble: Trouble) {
        self.troubles.schedule(offset, trouble);
        self.begin_troubles();
    }

    /// The troubles that have begun and are not over.
    pub fn troubles(&self) -> &[Trouble] {
        self.troubles.active()
    }

    /// Does what a user would: loads paper, presses Ready, frees the jam, plugs in or switches on.
    pub fn clear(&mut self, trouble: Trouble) {
        self.troubles.clear(trouble);
        if trouble == Trouble::OutOfPaper && self.config.model.facts().notices_paper {
            self.errors.no_paper = false;
        }
        self.print(Duration::ZERO);
    }

    /// [Clears](Self::clear) every trouble that has begun.
    pub fn clear_all(&mut self) {
        for trouble in self.troubles().to_vec() {
            self.clear(trouble);
        }
    }

    fn begin_troubles(&mut self) {
        while let Some(trouble) = self.troubles.begin_next(self.received) {
            self.errors.latched |= self.error_bits();
            match trouble {
                Trouble::CablePulled => self.replies.retain(|&(due, _)| due <= self.now),
                Trouble::SwitchedOff => {
                    self.replies.retain(|&(due, _)| due <= self.now);
                    self.out_of_step |= self.job.is_in_page();
                    self.ready_at = None;
                    self.mood = TemperamentState::default();
                    self.forget_job();
                }
                _ => {}
            }
        }
    }

    fn receive(&mut self, byte: u8) {
        let offset = self.received;
        self.received += 1;
        if self.troubles.line_is_dead() {
            self.last_lost = Some(offset);
        }
        // Lost bytes are framed too, to learn whether anything that matters was among them.
        let outcome = match self.framer.push(offset, byte) {
            Ok(Some(located)) if self.last_lost >= Some(located.offset) => {
                self.out_of_step |= !located.command.is_query();
                Ok(())
            }
            Ok(Some(located)) if !self.hears(located.command) => {
                self.out_of_step |= !located.command.is_query();
                Ok(())
            }
            Ok(Some(located)) => self.obey(located),
            Ok(None) => Ok(()),
            Err(fault) => Err(fault),
        };
        if let Err(fault) = outcome {
            self.stop_with_fault(fault);
        }
    }

    fn obey(&mut self, located: Located) -> Result<(), Fault> {
        if self.config.log {
            self.log.push(located);
        }
        let is_empty = self.buffered() == 0;
        self.checker.follow(located, self.framer.block(), is_empty);
        self.note_command(located.command);
        match located.command {
            Command::Immediate(letter) => self.immediate(located, letter),
            _ => self.queued(located),
        }
    }

    fn immediate(&mut self, located: Located, letter: u8) -> Result<(), Fault> {
        let model = self.config.model;
        let Located { offset, command } = located;
        if !model.facts().immediate_letters.contains(&letter) {
            let reason = format!("no known driver sends the command {command} to a {model}");
            return Err(Fault::new(offset, reason));
        }
        match letter {
            b'I' => self.reset(),
            b'S' => {
                self.errors.no_paper = false;
                self.errors.latched = self.error_bits();
                self.print(Duration::ZERO);
            }
            b'H' if model.is_colour() && !self.job.sent_d() => {
                return Err(Fault::new(offset, format!("a {model} needs D before !H")));
            }
            _ => self.reply(Vec::from_iter(self.answer(letter))),
        }
        Ok(())
    }

    fn queued(&mut self, located: Located) -> Result<(), Fault> {
        let facts = self.config.model.facts();
        let is_original = facts.family == Family::Original;
        let refuse = |reason| Err(Fault::new(located.offset, reason));
        if self.out_of_step {
            return refuse("the job goes on without a reset, though the printer missed part of it");
        }
        // Only the I is known to take commands straight after a reset: Apple's driver sends them.
        if self.is_resetting() && !is_original {
            if located.command == Command::Identify {
                return Ok(());
            }
            return refuse("a command while the printer is still resetting");
        }
        if located.command == Command::Setup(b'P') {
            self.clean_at = self.now.saturating_add(CLEANING_TIME);
        }
        if let Some(work) = self.job.accept(located, self.framer.block())? {
            self.check_room(located.offset, &work)?;
            self.mechanism.push(work);
            self.print(Duration::ZERO);
        }
        // A I does not name itself until it has been reset.
        if located.command == Command::Identify && (self.ready_at.is_some() || !is_original) {
            self.reply(self.config.ident.as_deref().unwrap_or(facts.ident).to_vec());
        }
        Ok(())
    }

    fn check_room(&self, offset: u64, work: &Work) -> Result<(), Fault> {
        let free = self.config.capacity().saturating_sub(self.buffered());
        match *work {
            // An empty buffer takes any legal block: lpstyl's largest reach into the reserve.
            Work::Rows { bytes, .. } if bytes > free && self.buffered() > 0 => {
                let reason = format!("buffer overflow: {bytes} bytes came with room for {free}");
                Err(Fault::new(offset, reason))
            }
            _ => Ok(()),
        }
    }

    fn reply(&mut self, mut bytes: Vec<u8>) {
        let due = self.now.saturating_add(self.troubles.spoil(&mut bytes));
        self.replies
            .extend(bytes.into_iter().map(|byte| (due, byte)));
    }

    fn is_resetting(&self) -> bool {
        self.ready_at.is_some_and(|ready_at| self.now < ready_at)
    }

    fn is_stopped(&self) -> bool {
        self.errors.no_paper
            || self.errors.latched != 0
            || self.mood.is_stopped
            || self.troubles.has(Trouble::NotReady)
    }

    fn print(&mut self, elapsed: Duration) {
        if !self.is_stopped() && !self.is_paused() && !self.mechanism.is_idle() {
            let keeps_last = self.has(Quirk::KeepsLastRows);
            let has_paper = !self.troubles.has(Trouble::OutOfPaper);
            self.errors.no_paper = !self.mechanism.run(elapsed, has_paper, keeps_last);
        }
    }

    fn reset(&mut self) {
        self.note_reset();
        self.checker.reset();
        self.resets += 1;
        self.pages_lost += self.mechanism.pages_waiting();
        self.ready_at = Some(self.now.saturating_add(self.config.reset_time));
        self.out_of_step = false;
        self.forget_job();
    }

    fn stop_with_fault(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
        self.framer.skip_to_reset();
        self.forget_job();
        self.errors.bad_data = true;
    }

    fn forget_job(&mut self) {
        self.mechanism.abandon();
        self.job = Job::new(&self.config);
        self.errors = Errors {
            latched: self.error_bits(),
            ..Errors::default()
        };
    }
}
