//! Asks how the printer is. Anything amiss is believed only when it is reported twice.

use crate::action::{Need, Ticks};
use crate::exchange::{ERRORS, Request, STATUS};
use crate::model::Model;
use core::ops::ControlFlow::{self, Break, Continue};

/// In the general status of any model but the I. It can stay set through a whole page.
pub const BUSY: u8 = 0x01;
/// More bits of the general status. Where the first is no fault, it clears itself.
const HOLD: u8 = 0x02;
const ALL_PRINTED: u8 = 0x08;
/// In the errors.
const OUT_OF_PAPER: u8 = 0x04;
/// It is harmless, unless the printer is not busy and its buffer stands still.
const ALARM: u8 = 0x80;
/// Each counts only on a model whose table has it as a fault.
const MENDABLE: [(u8, Need); 4] = [
    (0x09, Need::JamCleared),
    (0x20, Need::Cartridge),
    (0x02, Need::Ink),
    (0x40, Need::LargerPaper),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Well,
    /// Well, and it says that it has printed all that it was sent.
    Finished,
    /// Well, and at work.
    Busy,
    /// It has paused by itself, or its replies disagree.
    Holding,
    Needs(Need),
    Broken,
}

pub struct Checkup {
    status: Option<u8>,
    suspected: Option<Condition>,
    /// Whatever else it says.
    pub is_busy: bool,
    pub is_idle_with_alarm: bool,
}

impl Checkup {
    pub const NEW: Self = Self {
        status: None,
        suspected: None,
        is_idle_with_alarm: false,
        is_busy: false,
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
        self.is_busy = status & BUSY != 0;
        self.is_idle_with_alarm = answer & ALARM != 0 && !self.is_busy;
        let condition = condition(model, status, answer);
        match (self.suspected.replace(condition), condition) {
            (None, Condition::Needs(_) | Condition::Broken) => Continue(Request::Ask(&STATUS, 0)),
            (Some(suspected), _) if suspected != condition => Break(Condition::Holding),
            _ => Break(condition),
        }
    }
}

fn condition(model: &Model, status: u8, errors: u8) -> Condition {
    let ready_bit = model.family.ready_bit;
    let faults = errors & model.broken[1];
    if let Some(&(_, need)) = MENDABLE.iter().find(|(bits, _)| faults & bits != 0) {
        Condition::Needs(need)
    } else if faults != 0 {
        Condition::Broken
    } else if errors & OUT_OF_PAPER != 0 {
        Condition::Needs(Need::Paper)
    } else if status & model.door_open != 0 {
        Condition::Needs(Need::DoorShut)
    } else if status & model.broken[0] != 0 {
        Condition::Broken
    } else if status & ready_bit != ready_bit {
        Condition::Needs(Need::ReadyLight)
    } else if ready_bit != 0 {
        // No other bit is known to mean the same on a I.
        Condition::Well
    } else if status & HOLD != 0 {
        Condition::Holding
    } else if status & ALL_PRINTED != 0 {
        Condition::Finished
    } else if status == BUSY {
        Condition::Busy
    } else {
        Condition::Well
    }
}
