//! Asks how the printer is. Anything amiss is believed only when it is reported twice.

use crate::action::{Ticks, Trouble};
use crate::exchange::{ERRORS, Request, STATUS};
use crate::model::Model;
use core::ops::ControlFlow::{self, Break, Continue};

/// The whole general status of any model but the I while it resets or ejects.
pub const BUSY: u8 = 0x01;
/// More bits of the general status. Where the first is no fault, it clears itself.
const HOLD: u8 = 0x02;
const ALL_PRINTED: u8 = 0x08;
/// In the errors.
const OUT_OF_PAPER: u8 = 0x04;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Well,
    /// Well, and it says that it has printed all that it was sent.
    Finished,
    Busy,
    Needs(Trouble),
    Broken,
}

pub struct Checkup {
    status: Option<u8>,
    suspected: Option<Condition>,
}

impl Checkup {
    pub const NEW: Self = Self {
        status: None,
        suspected: None,
    };

    pub fn begin(&mut self, rest: Ticks) -> Request {
        *self = Self::NEW;
        Request::Ask(&STATUS, rest)
    }

    pub fn next(&mut self, model: &Model, answer: u8) -> ControlFlow<Condition, Request> {
        let Some(status) = self.status.take() else {
            self.status = Some(answer);
            return Continue(Request::Ask(&ERRORS, 0));
        };
        let condition = condition(model, status, answer);
        match (self.suspected.replace(condition), condition) {
            (None, Condition::Needs(_) | Condition::Broken) => Continue(Request::Ask(&STATUS, 0)),
            (Some(suspected), _) if suspected != condition => Break(Condition::Busy),
            _ => Break(condition),
        }
    }
}

fn condition(model: &Model, status: u8, errors: u8) -> Condition {
    let ready_bit = model.family.ready_bit;
    if errors & model.broken[1] != 0 {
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
    }
}
