//! Sends a page as fast as the printer has room for it, ejects it, and recovers from troubles.

use crate::action::{Action, Need, SECOND, Stop, Ticks};
use crate::checkup::{Checkup, Condition};
use crate::exchange::{BUFFER, Question, REST, Reading, Request, immediate};
use crate::model::{Model, Printer, Recovery};
use crate::packets::{Packet, Packets};
use crate::set_up::{self, Commands};
use core::ops::ControlFlow::{Break, Continue};

/// Of the space that the printer reports, Apple's driver leaves this much unused.
const RESERVE: u16 = 2500;
/// A printer that takes nothing for this long, and reports nothing wrong, is given up on.
const STALL_LIMIT: Ticks = 120 * SECOND;
/// One that has its alarm on, is not busy and takes nothing for this long has stopped.
const ALARM_LIMIT: Ticks = 10 * SECOND;
/// One that keeps its last rows for this long is waiting for the end of the page.
const DRAINING_LIMIT: Ticks = 5 * SECOND;
/// One that is empty, and still busy after this long, has ejected its sheet.
const EJECTING_LIMIT: Ticks = 20 * SECOND;
/// One that is told to clean its head is busy within this time.
const CLEANING_START: Ticks = 10 * SECOND;
const LONGEST_CLEANING: Ticks = STALL_LIMIT - CLEANING_START;
/// How long a printer gets to notice that it has been mended.
const MENDING_TIME: Ticks = 3 * SECOND;
/// A printer that keeps up is well, so its status is asked only once in this many buffer readings.
const READINGS_PER_STATUS: u8 = 4;

const END_OF_PAGE: &[u8] = &[0x0C];
const RESUME: &[u8] = &immediate(b'S');
/// One garbled reply must not overflow the buffer.
static ROOM: Question = Question::new(BUFFER.bytes, Reading::LowerOfTwo);
/// As in lpstyl, the reply is ignored and need not come.
static HEAD: Question = Question::optional(&immediate(b'R'), Reading::Once);

/// What is to be done next, or what the next answer is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Feed,
    SetUp,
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
    /// In place of a page. Some models say from its start that all is printed.
    Cleaning,
    /// The printer has said that not all is, and so will say when it has finished.
    CleaningUntilFinished,
}

pub struct Feeder {
    state: State,
    ending: Ending,
    checkup: Checkup,
    /// Those that are still to be sent.
    commands: Commands,
    asks_about_head: bool,
    /// The bytes that may be sent before asking again.
    credit: u16,
    reading: u8,
    has_moved: bool,
    readings_since_status: u8,
    /// The pause before the next reading: none, unless the last led to nothing.
    rest: Ticks,
    /// When the printer last showed signs of life, if it is being waited for.
    waiting_since: Option<Ticks>,
    /// Since when it has been idle with its alarm on, and taken nothing.
    alarm_since: Option<Ticks>,
    need: Need,
    /// The recovery ends in a reset.
    must_resend: bool,
    /// What has been tried on a page that stopped with the alarm on.
    was_resumed: bool,
    was_resent: bool,
    pub has_sheet: bool,
}

impl Feeder {
    pub const fn new() -> Self {
        Self {
            state: State::Feed,
            ending: Ending::NotYet,
            checkup: Checkup::NEW,
            commands: set_up::NOTHING,
            asks_about_head: false,
            credit: 0,
            reading: 0,
            has_moved: false,
            readings_since_status: 0,
            rest: 0,
            waiting_since: None,
            alarm_since: None,
            need: Need::Paper,
            must_resend: false,
            was_resumed: false,
            was_resent: false,
            has_sheet: false,
        }
    }

    /// Leaves any page, which may be begun again.
    pub fn stop(&mut self) {
        (self.state, self.ending) = (State::Feed, Ending::NotYet);
        self.distrust_readings();
    }

    pub fn begin_job(&mut self) {
        self.stop();
        self.was_resent = false;
    }

    fn distrust_readings(&mut self) {
        (self.credit, self.readings_since_status) = (0, READINGS_PER_STATUS);
        (self.rest, self.waiting_since) = (0, None);
    }

    pub fn begin_page(&mut self) {
        self.stop();
        (self.has_sheet, self.was_resumed) = (false, false);
    }

    /// They go before anything else.
    pub fn set_up(&mut self, commands: Commands, asks_about_head: bool) {
        (self.state, self.commands, self.asks_about_head) =
            (State::SetUp, commands, asks_about_head);
    }

    pub fn end_page(&mut self) {
        self.ending = Ending::Draining;
    }

    pub fn await_cleaning(&mut self) {
        self.ending = Ending::Cleaning;
    }

    pub fn mended(&mut self, model: &Model) {
        let recovery = model.family.recovery;
        self.must_resend = match self.need {
            // It may be of the other kind.
            Need::Cartridge => true,
            // The sheet is spoilt.
            Need::JamCleared | Need::LargerPaper => self.has_sheet || recovery != Recovery::Resume,
            _ => recovery == Recovery::Reset,
        };
        self.state = if recovery == Recovery::Resume {
            State::Resume
        } else {
            State::Recheck
        };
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
            Request::stop(Stop::Lost)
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
        let model = printer.model;
        let is_ending = self.ending != Ending::NotYet && packets.is_empty();
        let (state, request) = match core::mem::replace(&mut self.state, State::Feed) {
            State::Feed => return Some(self.feed(now, packets)),
            State::SetUp => match self.commands.iter_mut().find(|bytes| !bytes.is_empty()) {
                Some(bytes) => (State::SetUp, Request::send(core::mem::take(bytes))),
                None => return self.asks_about_head.then_some(Request::Ask(&HEAD, 0)),
            },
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
                Break(condition) => return self.act_on(now, condition, printer, is_ending),
            },
            State::Resume => (State::Recheck, Request::send(RESUME)),
            State::Recheck if self.must_resend => return Some(Request::stop(Stop::ResendPage)),
            State::Recheck => {
                self.waiting_since = Some(now);
                (State::Rechecking, self.checkup.begin(0))
            }
            State::Rechecking => match self.checkup.next(model, answer) {
                Continue(request) => (State::Rechecking, request),
                Break(condition)
                    if condition == Condition::Needs(self.need)
                        && self.waited(now) < MENDING_TIME =>
                {
                    (State::Rechecking, self.checkup.begin(REST))
                }
                Break(_) => {
                    self.distrust_readings();
                    return None;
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
        let earlier = core::mem::replace(&mut self.reading, reading);
        self.has_moved = reading != earlier;
        if self.has_moved {
            self.waiting_since = None;
        }
        self.was_resumed &= reading <= earlier;
        self.credit =
            (u16::from(reading) * printer.model.family.buffer_unit).saturating_sub(RESERVE);
        self.readings_since_status += 1;
        reading == printer.empty_reading()
    }

    fn act_on(
        &mut self,
        now: Ticks,
        condition: Condition,
        printer: Printer,
        is_ending: bool,
    ) -> Option<Request> {
        if self.waiting_since.is_none() || !self.checkup.is_idle_with_alarm {
            self.alarm_since = None;
        }
        let alarm_time = now.wrapping_sub(*self.alarm_since.get_or_insert(now));
        let waited = self.waited(now);
        let shortfall = printer.empty_reading() - self.reading;
        let is_empty = shortfall == 0;
        let is_finished =
            condition == Condition::Finished && !(printer.model.is_2200() && shortfall > 1);
        if self.ending == Ending::Cleaning && !is_finished {
            self.ending = Ending::CleaningUntilFinished;
        }
        let is_done = match (condition, self.ending) {
            // The page is out, and paper is the next page's business.
            (Condition::Needs(Need::Paper), _) if is_ending && !self.has_sheet => true,
            (Condition::Needs(need), _) => {
                self.need = need;
                return Some(Request::Do(Action::Help(need)));
            }
            (Condition::Broken, _) => return Some(Request::stop(Stop::Broken)),
            (Condition::Holding, _) => false,
            // A 2500 never stops being busy.
            (_, Ending::CleaningUntilFinished) if is_finished => waited > CLEANING_START,
            (_, Ending::Cleaning | Ending::CleaningUntilFinished) => {
                waited
                    > if self.checkup.is_busy {
                        LONGEST_CLEANING
                    } else {
                        CLEANING_START
                    }
            }
            // A 2200 with no more paper never reads empty, and an unknown model may not either.
            _ if is_finished && is_ending => is_empty || !self.has_moved,
            // Only after the end of the page do rows that it keeps show that it has stopped.
            (_, Ending::Draining) if is_ending => is_empty || waited > DRAINING_LIMIT,
            _ if alarm_time > ALARM_LIMIT && !is_empty => return Some(self.restart(printer.model)),
            (Condition::Busy, _) => is_empty && waited > EJECTING_LIMIT,
            _ => is_empty,
        };
        if !(is_ending && is_done) {
            return None;
        }
        (self.rest, self.waiting_since) = (0, None);
        if self.ending == Ending::Draining {
            // Rows that are still in the buffer can still be lost.
            self.has_sheet &= !is_empty && !is_finished;
            self.ending = Ending::Ejecting;
            return Some(Request::send(END_OF_PAGE));
        }
        (self.ending, self.has_sheet, self.was_resent) = (Ending::NotYet, false, false);
        None
    }

    /// For a page that has stopped with the alarm on.
    fn restart(&mut self, model: &Model) -> Request {
        self.waiting_since = None;
        if model.family.recovery == Recovery::Resume
            && !core::mem::replace(&mut self.was_resumed, true)
        {
            Request::send(RESUME)
        } else if core::mem::replace(&mut self.was_resent, true) {
            Request::stop(Stop::Broken)
        } else {
            Request::stop(Stop::ResendPage)
        }
    }
}
