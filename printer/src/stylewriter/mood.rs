//! What the temperaments and quirks do to a printer.

use std::time::Duration;

use super::{Command, Quirk, StyleWriter, Temperament};
use crate::Fault;

const DARKENING_GAP: Duration = Duration::from_secs(10);
/// Far enough into a page for some of it to have been printed.
const BLOCKS_BEFORE_STOP: usize = 1;
/// The longest cleaning that a 2500 has been seen to take.
const PAUSE: Duration = Duration::from_secs(26);

/// What the temperaments remember.
#[derive(Default)]
pub(super) struct TemperamentState {
    is_awake: bool,
    is_dark: bool,
    is_at_57600: bool,
    reset_at: Option<Duration>,
    blocks: usize,
    pub is_stopped: bool,
    /// It has stopped at a departure from lpstyl's stream.
    has_refused: bool,
    pub paused_until: Duration,
    /// Since the latest reset.
    pub was_told_to_clean: bool,
    /// A `$0C` has come since the latest reset or rectangle.
    pub has_ended_page: bool,
}

impl StyleWriter {
    pub(super) fn is(&self, temperament: Temperament) -> bool {
        self.config.temperaments.contains(&temperament) && self.config.model.can_be(temperament)
    }

    pub fn add_quirk(&mut self, quirk: Quirk) {
        self.quirks.push(quirk);
    }

    pub(super) fn has(&self, quirk: Quirk) -> bool {
        self.quirks.contains(&quirk)
    }

    pub(super) fn is_paused(&self) -> bool {
        self.now < self.mood.paused_until
    }

    /// Whether two resets have switched it off.
    pub fn is_dark(&self) -> bool {
        self.mood.is_dark
    }

    /// Takes bytes that were sent at 230,400 baud. Only a reset may be.
    pub fn feed_fast(&mut self, now: Duration, bytes: &[u8]) {
        self.advance(now);
        let is_reset = bytes.ends_with(b"\xFF\xFF\xFFI");
        if self.troubles.line_is_dead() {
            return;
        }
        if self.is_fast() && is_reset {
            self.mood.is_at_57600 = true;
            self.reset();
        } else if self.is_fast() || self.hears(Command::Identify) {
            self.stop_with_fault(Fault::new(
                self.received,
                "noise, from bytes at 230,400 baud",
            ));
        }
    }

    fn is_fast(&self) -> bool {
        self.is(Temperament::LeftAt230400) && !self.mood.is_at_57600
    }

    pub(super) fn hears(&self, command: Command) -> bool {
        let waking = self.config.model.facts().waking;
        let is_waking = self.is(Temperament::SlowToWake)
            && self.mood.reset_at.is_some_and(|at| self.now < at + waking);
        let is_asleep = self.is(Temperament::AsleepUntilReset) && !self.mood.is_awake;
        !(self.mood.is_dark || self.is_fast())
            && (command == Command::RESET || !(is_waking || is_asleep))
    }

    /// Comes before the reset has ejected anything.
    pub(super) fn note_reset(&mut self) {
        let earlier = self.mood.reset_at.replace(self.now);
        self.mood.is_dark = self.is(Temperament::DarkAfterTwoResets)
            && earlier.is_some_and(|at| self.now < at + DARKENING_GAP);
        self.mood.is_awake = !self.job.is_in_page();
        self.mood.is_stopped = false;
        self.mood.has_ended_page = false;
        self.mood.was_told_to_clean = false;
        self.mood.has_refused = false;
    }

    fn refuse_departure(&mut self) {
        let fails = self.has(Quirk::FailsUnlessLpstyl);
        self.errors.bad_data |= fails;
        self.mood.has_refused =
            fails || self.has(Quirk::StopsUnlessLpstyl) || self.has(Quirk::HangsUnlessLpstyl);
        self.mood.is_stopped |= self.mood.has_refused;
    }

    /// Comes before the command is obeyed.
    pub(super) fn note_command(&mut self, command: Command) {
        match command {
            Command::Block(_) => {
                let stops =
                    self.is(Temperament::StoppedWith80) || self.is(Temperament::StuckWith80);
                self.mood.is_stopped |= stops && self.mood.blocks == BLOCKS_BEFORE_STOP;
                if self.has(Quirk::CleansInsidePage) && self.mood.blocks == BLOCKS_BEFORE_STOP {
                    self.mood.paused_until = self.now + PAUSE;
                }
                self.mood.blocks += 1;
                if self.departure_from_lpstyl().is_some() {
                    self.refuse_departure();
                }
            }
            Command::Setup(b'P') => self.mood.was_told_to_clean = true,
            Command::Immediate(b'S') => {
                self.mood.is_stopped &= self.is(Temperament::StuckWith80) || self.mood.has_refused
            }
            Command::Rectangle(_) => self.mood.has_ended_page = false,
            Command::EndPage => self.mood.has_ended_page = true,
            _ => {}
        }
    }
}
