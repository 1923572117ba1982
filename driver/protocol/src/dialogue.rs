//! Questions and their replies. All of this waits for the printer, and needs the line to be idle.

use crate::model::{self, MODELS};
use crate::{Link, Model, Operator, SECOND, Stop, Ticks, Trouble};

/// Letters that follow three $FF bytes, and that the printer acts on at once.
pub mod immediate {
    pub const RESET: u8 = b'I';
    pub const RESUME: u8 = b'S';
    pub const STATUS: u8 = b'1';
    pub const ERRORS: u8 = b'2';
    pub const BUFFER: u8 = b'B';
    pub const SUB_MODEL: u8 = b'p';
    pub const CARTRIDGE: u8 = b'H';
    /// lpstyl asks it after choosing the best quality, and ignores the reply.
    pub const READING: u8 = b'R';
}

/// The whole general status of any model but the I while it resets or ejects.
pub const BUSY: u8 = 0x01;
/// More bits of the general status. Where the first is no fault, it clears itself.
const HOLD: u8 = 0x02;
const ALL_PRINTED: u8 = 0x08;
const OUT_OF_PAPER: u8 = 0x04;
const COLOUR_CARTRIDGE: u8 = 0x80;

/// lpstyl's figures: the pause after a reset, the longest wait for a reply, and the pause between tries.
const RESET_PAUSE: Ticks = 2 * SECOND;
const REPLY_LIMIT: Ticks = 10 * SECOND;
pub const REST: Ticks = SECOND / 10;
/// Long enough for a busy printer, and short enough to tell someone that theirs is off.
const FIRST_REPLY_LIMIT: Ticks = 4 * SECOND;
/// A printer that is cleaning its head can take this long to get ready.
const READY_LIMIT: Ticks = 90 * SECOND;
const LISTENING_TRIES: u8 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Well,
    /// Well, and it says that it has printed all that it was sent.
    Finished,
    Busy,
    Needs(Trouble),
    Broken,
}

pub struct Dialogue<L, O> {
    pub link: L,
    pub operator: O,
    reset_at: Ticks,
}

impl<L: Link, O: Operator> Dialogue<L, O> {
    pub const fn new(link: L, operator: O) -> Self {
        Self {
            link,
            operator,
            reset_at: 0,
        }
    }

    pub fn since(&mut self, then: Ticks) -> Ticks {
        self.link.now().wrapping_sub(then)
    }

    pub fn check_cancel(&mut self) -> Result<(), Stop> {
        if self.operator.has_cancelled() {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn wait_since(&mut self, then: Ticks, ticks: Ticks) -> Result<(), Stop> {
        while self.since(then) < ticks {
            self.check_cancel()?;
        }
        Ok(())
    }

    pub fn rest(&mut self) -> Result<(), Stop> {
        let now = self.link.now();
        self.wait_since(now, REST)
    }

    /// Sends after dropping stale input, since one late reply would shift all that follow.
    #[inline(never)]
    pub fn send(&mut self, bytes: &[u8]) {
        for _ in 0..8 {
            if self.link.receive().is_none() {
                break;
            }
        }
        self.link.send(bytes);
    }

    #[inline(never)]
    pub fn command(&mut self, letter: u8) {
        self.send(&[0xFF, 0xFF, 0xFF, letter]);
    }

    /// Listens for longer than a byte takes. Reading the clock takes long enough to lose part of a
    /// name, so it must not come between one letter and the next.
    #[inline(never)]
    fn listen(&mut self) -> Option<u8> {
        (0..LISTENING_TRIES).find_map(|_| self.link.receive())
    }

    #[inline(never)]
    fn reply(&mut self, limit: Ticks) -> Result<u8, Stop> {
        if let Some(byte) = self.listen() {
            return Ok(byte);
        }
        let asked = self.link.now();
        loop {
            let waited = self.since(asked);
            if let Some(byte) = self.listen() {
                return Ok(byte);
            }
            if waited >= limit {
                return Err(Stop::Lost);
            }
            // The receiver holds three bytes, so a prompt reply gets all the attention.
            if waited > SECOND / 2 {
                self.check_cancel()?;
            }
        }
    }

    #[inline(never)]
    pub fn ask(&mut self, letter: u8) -> Result<u8, Stop> {
        self.command(letter);
        self.reply(REPLY_LIMIT)
    }

    /// Asks until two replies running agree, as the line has no check of its own.
    #[inline(never)]
    fn ask_carefully(&mut self, letter: u8) -> Result<u8, Stop> {
        let mut reply = self.ask(letter)?;
        for _ in 0..4 {
            let earlier = core::mem::replace(&mut reply, self.ask(letter)?);
            if earlier == reply {
                break;
            }
        }
        Ok(reply)
    }

    /// Finds out whether a printer is there, and lets it finish whatever it is printing.
    pub fn probe(&mut self) -> Result<(), Stop> {
        self.command(immediate::BUFFER);
        let mut reading = self.reply(FIRST_REPLY_LIMIT).map_err(|stop| {
            if stop == Stop::Lost {
                Stop::NoPrinter
            } else {
                stop
            }
        })?;
        if MODELS.iter().any(|model| model.empty.contains(&reading)) {
            return Ok(());
        }
        // A draining buffer passes readings that mean empty on other models, so it must stand still.
        let start = self.link.now();
        let mut moved = start;
        while self.since(moved) < FIRST_REPLY_LIMIT && self.since(start) < READY_LIMIT {
            self.rest()?;
            if core::mem::replace(&mut reading, self.ask(immediate::BUFFER)?) != reading {
                moved = self.link.now();
            }
        }
        Ok(())
    }

    /// Ejects the sheet. [`Self::await_ready`] must come before anything else is sent.
    pub fn reset(&mut self) {
        self.command(immediate::RESET);
        self.reset_at = self.link.now();
    }

    /// Whether the pause after a reset has still to run out.
    pub fn is_pausing(&mut self) -> bool {
        self.since(self.reset_at) < RESET_PAUSE
    }

    /// Returns true if the printer looks like a StyleWriter I, whose busy bit means "ready".
    pub fn await_ready(&mut self) -> Result<bool, Stop> {
        self.wait_since(self.reset_at, RESET_PAUSE)?;
        let start = self.link.now();
        while self.since(start) < READY_LIMIT {
            let status = self.ask_carefully(immediate::STATUS)?;
            self.ask(immediate::ERRORS)?;
            let is_first_model =
                self.ask_carefully(immediate::BUFFER)? == model::STYLEWRITER_I.empty[0];
            if status != BUSY || is_first_model {
                return Ok(is_first_model);
            }
            self.rest()?;
        }
        Err(Stop::Lost)
    }

    /// The model, and whether it holds a colour cartridge.
    pub fn identify(&mut self) -> Result<(&'static Model, bool), Stop> {
        let looks_like_first = self.await_ready()?;
        let mut model = if looks_like_first {
            model::STYLEWRITER_I
        } else {
            model::UNKNOWN
        };
        // An unknown name may only be a garbled one.
        for _ in 0..3 {
            match self.ask_name() {
                Ok(None) => self.rest()?,
                Ok(Some(named)) => {
                    model = named;
                    break;
                }
                // Apple's driver never asks a I for its name, so one that gives none must still print.
                Err(Stop::Lost) if looks_like_first => break,
                Err(stop) => return Err(stop),
            }
        }
        if !model.family.can_hold_colour {
            return Ok((model, false));
        }
        model = model.with_sub_model(self.ask_carefully(immediate::SUB_MODEL)?);
        self.send(b"D");
        Ok((
            model,
            self.ask_carefully(immediate::CARTRIDGE)? & COLOUR_CARTRIDGE != 0,
        ))
    }

    fn ask_name(&mut self) -> Result<Option<&'static Model>, Stop> {
        let mut name = [0; 12];
        self.send(b"?");
        let mut limit = REPLY_LIMIT;
        for length in 0..name.len() {
            match self.reply(limit) {
                Ok(b'\r') => return Ok(Model::named(&name[..length])),
                Ok(letter) => name[length] = letter,
                Err(Stop::Lost) if length > 0 => break,
                Err(stop) => return Err(stop),
            }
            limit = SECOND;
        }
        Ok(None)
    }

    /// The lower of two readings, so that one garbled reply cannot overflow the buffer.
    pub fn buffer_reading(&mut self) -> Result<u8, Stop> {
        Ok(self
            .ask(immediate::BUFFER)?
            .min(self.ask(immediate::BUFFER)?))
    }

    /// Anything amiss is believed only when it is reported twice.
    #[inline(never)]
    pub fn condition(&mut self, model: &Model) -> Result<Condition, Stop> {
        let first = self.reported_condition(model)?;
        if matches!(
            first,
            Condition::Well | Condition::Finished | Condition::Busy
        ) {
            return Ok(first);
        }
        Ok(if self.reported_condition(model)? == first {
            first
        } else {
            Condition::Busy
        })
    }

    #[inline(never)]
    fn reported_condition(&mut self, model: &Model) -> Result<Condition, Stop> {
        let (status, errors) = (self.ask(immediate::STATUS)?, self.ask(immediate::ERRORS)?);
        let ready_bit = model.family.ready_bit;
        Ok(if errors & model.broken[1] != 0 {
            Condition::Broken
        } else if errors & OUT_OF_PAPER != 0 {
            Condition::Needs(Trouble::OutOfPaper)
        } else if status & model.door_open != 0 {
            Condition::Needs(Trouble::NotReady)
        } else if status & model.broken[0] != 0 {
            Condition::Broken
        } else if status & ready_bit != ready_bit {
            Condition::Needs(Trouble::NotReady)
        } else if ready_bit != 0 {
            // No other bit is known to mean the same on a I.
            Condition::Well
        } else if status == BUSY || status & HOLD != 0 {
            Condition::Busy
        } else if status & ALL_PRINTED != 0 {
            Condition::Finished
        } else {
            Condition::Well
        })
    }
}
