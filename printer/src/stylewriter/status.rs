//! The replies to the immediate queries.

use super::model::Family;
use super::{Quirk, StyleWriter, Temperament, Trouble};

/// Bits of the reply to `!1`. On a I, bit 0 is the Ready light.
const BUSY: u8 = 0x01;
const READY_LIGHT: u8 = 0x01;
const HOLD: u8 = 0x02;
const ALL_PRINTED: u8 = 0x08;
const DOOR_OPEN: u8 = 0x40;

/// Bits of the reply to `!2`.
const OUT_OF_INK: u8 = 0x02;
const OUT_OF_PAPER: u8 = 0x04;
const PAPER_JAM: u8 = 0x08;
const PRINTER_ERROR: u8 = 0x10;
const NO_CARTRIDGE: u8 = 0x20;
const PAPER_TOO_SMALL: u8 = 0x40;
const ALARM: u8 = 0x80;

/// No driver looks at this bit of `!1`, or of a I's `!2`.
const UNHEEDED: u8 = 0x20;

/// Replies to `!H`.
const BLACK_INK: u8 = 0x01;
const BLACK_AND_COLOUR_INK: u8 = 0x81;

/// Any reply to `!R` is valid; drivers only compare it with $7E.
const HEAD_READING: u8 = 0x70;

fn bit(mask: u8, is_set: bool) -> u8 {
    if is_set { mask } else { 0 }
}

impl StyleWriter {
    /// The reply to `FF FF FF` and `letter`, if that is a query.
    pub(super) fn answer(&self, letter: u8) -> Option<u8> {
        let is_original = self.config.model.facts().family == Family::Original;
        Some(match (letter, self.true_answer(letter)?) {
            (_, byte) if !self.suits_sockets => byte,
            (b'2', 0) if !is_original => ALARM,
            (b'1' | b'2', 0) => UNHEEDED,
            (_, byte) => byte.clamp(0x01, 0xFE),
        })
    }

    fn true_answer(&self, letter: u8) -> Option<u8> {
        match letter {
            b'1' => Some(self.general_status()),
            b'2' => Some(self.error_status()),
            b'B' => Some(self.buffer_reading()),
            b'p' => self
                .config
                .sub_model
                .or(self.config.model.facts().sub_model),
            b'H' if self.config.has_colour_ink() => Some(BLACK_AND_COLOUR_INK),
            b'H' => Some(BLACK_INK),
            b'R' if !self.is(Temperament::NoReplyToR) => Some(HEAD_READING),
            _ => None,
        }
    }

    fn general_status(&self) -> u8 {
        let model = self.config.model;
        let is_ready = !self.troubles.has(Trouble::NotReady);
        if model.facts().family == Family::Original {
            bit(READY_LIGHT, is_ready)
        } else if self.is_resetting() {
            BUSY
        } else if !is_ready {
            if model.facts().senses_door_and_ink {
                DOOR_OPEN
            } else {
                HOLD
            }
        } else {
            self.progress() | bit(ALL_PRINTED, self.has(Quirk::AlwaysSaysAllPrinted))
        }
    }

    /// Whether it is busy, and whether all is printed.
    fn progress(&self) -> u8 {
        let is_cleaning = self.now < self.clean_at;
        if self.mood.is_stopped {
            bit(BUSY, self.has(Quirk::HangsUnlessLpstyl))
        } else if self.is_paused() {
            BUSY
        } else if self.has(Quirk::BusyAfterCleaning) && self.mood.was_told_to_clean {
            BUSY | bit(ALL_PRINTED, !is_cleaning)
        } else if self.is(Temperament::BusyUntilFormFeed) {
            BUSY | bit(
                ALL_PRINTED,
                self.mood.has_ended_page && self.mechanism.is_idle(),
            )
        } else {
            let is_finishing = self.mechanism.pages_waiting() > 0 && !self.is_stopped();
            bit(BUSY, is_finishing || is_cleaning) | bit(ALL_PRINTED, self.mechanism.is_idle())
        }
    }

    fn error_status(&self) -> u8 {
        bit(OUT_OF_PAPER, self.errors.no_paper)
            | self.errors.latched
            | bit(PRINTER_ERROR, self.errors.bad_data)
            | bit(
                ALARM,
                self.mood.is_stopped || self.is(Temperament::Harmless80),
            )
    }

    /// Of the troubles that are present, and that this model can sense.
    pub(super) fn error_bits(&self) -> u8 {
        let model = self.config.model;
        let has = |trouble| self.troubles.has(trouble);
        bit(PAPER_JAM, has(Trouble::Jam))
            | bit(PAPER_TOO_SMALL, has(Trouble::WrongPaper))
            | bit(
                NO_CARTRIDGE,
                has(Trouble::NoCartridge) && model.facts().senses_cartridge,
            )
            | bit(
                OUT_OF_INK,
                has(Trouble::OutOfInk) && model.facts().senses_door_and_ink,
            )
    }

    fn buffer_reading(&self) -> u8 {
        let model = self.config.model;
        let used = self.mechanism.buffered().div_ceil(model.facts().unit);
        let shortfall =
            model.facts().reads_short_without_paper && self.troubles.has(Trouble::OutOfPaper);
        let used = used.max(shortfall.into()).try_into().unwrap_or(u8::MAX);
        self.config.empty_reading().saturating_sub(used)
    }
}
