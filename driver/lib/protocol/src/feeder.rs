//! Sends a page as fast as the printer has room for it, ejects it, and recovers from troubles.

use crate::action::{Action, SECOND, Stop, Ticks, Trouble};
use crate::checkup::{Checkup, Condition};
use crate::exchange::{BUFFER, Question, REST, Reading, Request, immediate};
use crate::model::{Model, Recovery};
use crate::packets::{Packet, Packets};
use core::ops::ControlFlow::{Break, Continue};

/// Of the space that the printer reports, Apple's driver leaves this much unused.
const RESERVE: u16 = 2500;
/// A printer that takes nothing for this long, and reports nothing wrong, is given up on.
const STALL_LIMIT: Ticks = 120 * SECOND;
/// How long a printer gets to notice that it has been mended.
const MENDING_TIME: Ticks = 3 * SECOND;
/// A printer that keeps up is well, so its status is asked only once in this many buffer readings.
const READINGS_PER_STATUS: u8 = 4;

const END_OF_PAGE: &[u8] = &[0x0C];
const RESUME: &[u8] = &immediate(b'S');
/// One garbled reply must not overflow the buffer.
static ROOM: Question = Question::new(BUFFER.bytes, Reading::LowerOfTwo);
/// lpstyl asks it after choosing the best quality, and ignores the reply.
static AFTER_BEST: Question = Question::new(&immediate(b'R'), Reading::Once);

/// What is to be done next, or what the next answer is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Feed,
    SetQuality,
    FollowBest,
    Room,
    Checkup,
    Resume,
    Recheck,
    Rechecking,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    NotYet,
    /// Paper that runs out can still cost the page, so all must be well before it is let go.
    Draining,
    Ejecting,
}

/// The printer that is being fed.
#[derive(Clone, Copy)]
pub struct Printer {
    pub model: &'static Model,
    pub has_colour: bool,
}

impl Printer {
    fn empty_reading(self) -> u8 {
        self.model.empty[usize::from(self.has_colour)]
    }
}

pub struct Feeder {
    state: State,
    ending: Ending,
    checkup: Checkup,
    /// Whether the quality that has been set is the best, if one has.
    is_best: Option<bool>,
    /// The bytes that may be sent before asking again.
    credit: u16,
    reading: u8,
    has_moved: bool,
    readings_since_status: u8,
    /// The pause before the next reading: none, unless the last led to nothing.
    rest: Ticks,
    /// When the printer last showed signs of life, if it is being waited for.
    waiting_since: Option<Ticks>,
    trouble: Trouble,
    pub has_sheet: bool,
}

impl Feeder {
    pub const fn new() -> Self {
        Self {
            state: State::Feed,
            ending: Ending::NotYet,
            checkup: Checkup::NEW,
            is_best: None,
            credit: 0,
            reading: 0,
            has_moved: false,
            readings_since_status: 0,
            rest: 0,
            waiting_since: None,
            trouble: Trouble::OutOfPaper,
            has_sheet: false,
        }
    }

    /// Leaves any page. A printer that is to be reset also `forgets_quality`.
    pub fn stop(&mut self, forgets_quality: bool) {
        (self.state, self.ending) = (State::Feed, Ending::NotYet);
        self.is_best = self.is_best.filter(|_| !forgets_quality);
        self.distrust_readings();
    }

    fn distrust_readings(&mut self) {
        (self.credit, self.readings_since_status) = (0, READINGS_PER_STATUS);
        (self.rest, self.waiting_since) = (0, None);
    }

    pub fn begin_page(&mut self, model: &Model, is_best: bool) {
        self.stop(false);
        if self.is_best.replace(is_best) != Some(is_best) && model.family.can_hold_colour {
            self.state = State::SetQuality;
        }
    }

    pub fn end_page(&mut self) {
        self.ending = Ending::Draining;
    }

    /// True if the printer must be reset first.
    pub fn mended(&mut self, model: &Model) -> bool {
        let recovery = model.family.recovery;
        self.state = if recovery == Recovery::Resume {
            State::Resume
        } else {
            State::Recheck
        };
        self.has_sheet &= recovery != Recovery::Reset;
        recovery == Recovery::Reset
    }

    pub fn is_recovering(&self) -> bool {
        matches!(
            self.state,
            State::Resume | State::Recheck | State::Rechecking
        )
    }

    fn waited(&mut self, now: Ticks) -> Ticks {
        now.wrapping_sub(*self.waiting_since.get_or_insert(now))
    }

    /// `request`, unless nothing has happened for too long.
    pub fn unless_stalled(&mut self, now: Ticks, request: Request) -> Request {
        if self.waited(now) > STALL_LIMIT {
            Request::Do(Action::Stopped(Stop::Lost))
        } else {
            request
        }
    }

    /// The line is idle.
    pub fn next(
        &mut self,
        now: Ticks,
        answer: u8,
        printer: Printer,
        packets: &mut Packets,
    ) -> Request {
        loop {
            if let Some(request) = self.advance(now, answer, printer, packets) {
                return request;
            }
        }
    }

    /// `None` if it has gone back to feeding.
    fn advance(
        &mut self,
        now: Ticks,
        answer: u8,
        printer: Printer,
        packets: &mut Packets,
    ) -> Option<Request> {
        let (model, is_best) = (printer.model, self.is_best == Some(true));
        let is_ending = self.ending != Ending::NotYet && packets.is_empty();
        let (state, request) = match core::mem::replace(&mut self.state, State::Feed) {
            State::Feed => return Some(self.feed(now, packets)),
            State::SetQuality => (
                State::FollowBest,
                Request::send(model.family.qualities[usize::from(is_best)]),
            ),
            State::FollowBest => return is_best.then_some(Request::Ask(&AFTER_BEST, 0)),
            State::Room => {
                let is_empty = self.take_reading(answer, printer);
                if is_empty && !is_ending && self.readings_since_status < READINGS_PER_STATUS {
                    return None;
                }
                self.readings_since_status = 0;
                (State::Checkup, self.checkup.begin(0))
            }
            State::Checkup => match self.checkup.next(model, answer) {
                Continue(request) => (State::Checkup, request),
                Break(condition) => return self.act_on(condition, printer, is_ending),
            },
            State::Resume => (State::Recheck, Request::send(RESUME)),
            State::Recheck => {
                self.waiting_since = Some(now);
                (State::Rechecking, self.checkup.begin(0))
            }
            State::Rechecking => match self.checkup.next(model, answer) {
                Continue(request) => (State::Rechecking, request),
                Break(condition)
                    if condition == Condition::Needs(self.trouble)
                        && self.waited(now) < MENDING_TIME =>
                {
                    (State::Rechecking, self.checkup.begin(REST))
                }
                Break(_) => {
                    self.distrust_readings();
                    let must_resend = model.family.recovery == Recovery::Reset;
                    return must_resend.then_some(Request::Do(Action::Stopped(Stop::ResendPage)));
                }
            },
        };
        self.state = state;
        Some(request)
    }

    fn feed(&mut self, now: Ticks, packets: &mut Packets) -> Request {
        packets.retire();
        let Packet { start, end } = packets.take_burst(self.credit);
        if start != end {
            self.credit -= end - start;
            (self.has_sheet, self.rest, self.waiting_since) = (true, 0, None);
            return Request::Do(Action::Burst { start, end });
        }
        if packets.is_empty() && self.ending == Ending::NotYet {
            self.waiting_since = None;
            return Request::Do(Action::Idle);
        }
        self.state = State::Room;
        let rest = core::mem::replace(&mut self.rest, REST);
        self.unless_stalled(now, Request::Ask(&ROOM, rest))
    }

    /// Renews the credit. True if the buffer is empty.
    fn take_reading(&mut self, answer: u8, printer: Printer) -> bool {
        let reading = answer.min(printer.empty_reading());
        self.has_moved = core::mem::replace(&mut self.reading, reading) != reading;
        if self.has_moved {
            self.waiting_since = None;
        }
        self.credit =
            (u16::from(reading) * printer.model.family.buffer_unit).saturating_sub(RESERVE);
        self.readings_since_status += 1;
        reading == printer.empty_reading()
    }

    fn act_on(
        &mut self,
        condition: Condition,
        printer: Printer,
        is_ending: bool,
    ) -> Option<Request> {
        let is_empty = self.reading == printer.empty_reading();
        let has_drained = match condition {
            Condition::Well => is_empty,
            // A 2200 with no more paper never reads empty, and an unknown model may not either.
            Condition::Finished => is_empty || !self.has_moved,
            Condition::Busy => false,
            // The page is out, and paper is the next page's business.
            Condition::Needs(Trouble::OutOfPaper) if is_ending && !self.has_sheet => true,
            Condition::Needs(trouble) => {
                self.trouble = trouble;
                return Some(Request::Do(Action::Help(trouble)));
            }
            Condition::Broken => return Some(Request::Do(Action::Stopped(Stop::Broken))),
        };
        if !(is_ending && has_drained) {
            return None;
        }
        (self.rest, self.waiting_since, self.has_sheet) = (0, None, false);
        let was_draining = self.ending == Ending::Draining;
        self.ending = if was_draining {
            Ending::Ejecting
        } else {
            Ending::NotYet
        };
        was_draining.then_some(Request::send(END_OF_PAGE))
    }
}
