//! Sends a page as fast as the printer has room for it, ejects it, and recovers from troubles.

use crate::action::{Action, Need, SECOND, Stop, Ticks};
use crate::checkup::{BUSY, Checkup, Condition};
use crate::exchange::{BUFFER, ERRORS, Question, REST, Reading, Request, STATUS, immediate};
use crate::model::{Features, Model, Printer, Recovery};
use crate::packets::{Packet, Packets};
use crate::rules::Rules;
use crate::set_up::{self, Commands};
use core::ops::ControlFlow::{Break, Continue};
use stylewriter_page::finish::Way;

/// Of the space that the printer reports, Apple's driver leaves this much unused.
const RESERVE: u16 = 2500;
/// A printer that takes nothing for this long, and reports nothing wrong, is given up on.
const STALL_LIMIT: Ticks = 120 * SECOND;
/// One that has its alarm on, is not busy and takes nothing for this long has stopped.
const ALARM_LIMIT: Ticks = 10 * SECOND;
/// One that is empty, and still busy after this long, has ejected its sheet.
const EJECTING_LIMIT: Ticks = 20 * SECOND;
/// One that is told to clean its head is busy within this time.
const CLEANING_START: Ticks = 10 * SECOND;
/// No cleaning or other pause lasts this long. It must be noticed before the stall is.
const LONGEST_PAUSE: Ticks = STALL_LIMIT - 10 * SECOND;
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
    /// The rest are only for full blocks, before which lpstyl asks for the status and then the room.
    StartPage,
    CheckupFirst,
    RoomAfter(Condition),
    /// Just after the end of the page.
    AskIfBusy,
    Busy,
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
    rules: &'static Rules,
    /// lpstyl asks once more for errors when a page's first block has left the buffer.
    owes_paper_check: bool,
    checkup: Checkup,
    /// Those that are still to be sent.
    commands: Commands,
    asks_about_head: bool,
    /// The bytes that may be sent before asking again.
    credit: u16,
    reading: u8,
    last_answer: u8,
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
    pub has_stopped_a_page: bool,
}

impl Feeder {
    pub const fn new() -> Self {
        Self {
            state: State::Feed,
            ending: Ending::NotYet,
            rules: Rules::of(Way::Usual),
            owes_paper_check: false,
            checkup: Checkup::NEW,
            commands: set_up::NOTHING,
            asks_about_head: false,
            credit: 0,
            reading: 0,
            last_answer: 0,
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
            has_stopped_a_page: false,
        }
    }

    /// Leaves any page, which may be begun again.
    pub fn stop(&mut self) {
        self.state = State::Feed;
        self.ending = Ending::NotYet;
        self.distrust_readings();
    }

    pub fn begin_job(&mut self) {
        self.stop();
        self.was_resent = false;
    }

    fn distrust_readings(&mut self) {
        self.credit = 0;
        self.readings_since_status = READINGS_PER_STATUS;
        self.rest = 0;
        self.waiting_since = None;
    }

    pub fn begin_page(&mut self, rules: &'static Rules) {
        self.stop();
        self.state = State::StartPage;
        self.rules = rules;
        self.owes_paper_check = false;
        self.has_sheet = false;
        self.was_resumed = false;
    }

    /// They go before anything else.
    pub fn set_up(&mut self, commands: Commands, asks_about_head: bool) {
        self.state = State::SetUp;
        self.commands = commands;
        self.asks_about_head = asks_about_head;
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
        let (state, request) = match core::mem::replace(&mut self.state, State::Feed) {
            State::Feed => return Some(self.feed(now, packets)),
            State::SetUp => match self.commands.iter_mut().find(|bytes| !bytes.is_empty()) {
                Some(bytes) => (State::SetUp, Request::send(core::mem::take(bytes))),
                None if core::mem::take(&mut self.asks_about_head) => {
                    (State::SetUp, Request::Ask(&HEAD, 0))
                }
                None => return self.start_page(model),
            },
            State::StartPage => return self.start_page(model),
            State::CheckupFirst => match self.checkup.next(model, answer) {
                Continue(request) => (State::CheckupFirst, request),
                Break(condition) => (State::RoomAfter(condition), Request::Ask(&BUFFER, 0)),
            },
            State::RoomAfter(condition) => {
                // It is asked only once, so a garbled reply must not pass for an empty buffer.
                let earlier = core::mem::replace(&mut self.last_answer, answer);
                if answer > printer.empty_reading() && answer != earlier {
                    return None;
                }
                self.take_reading(answer, printer);
                return self.act_on(now, condition, printer, packets);
            }
            State::AskIfBusy => (State::Busy, Request::Ask(&STATUS, 0)),
            State::Busy if answer == BUSY && self.waited(now) < EJECTING_LIMIT => {
                (State::Busy, Request::Ask(&STATUS, REST))
            }
            State::Busy => return None,
            State::Room => {
                let is_empty = self.take_reading(answer, printer);
                self.readings_since_status += 1;
                if is_empty
                    && !self.is_ending(packets)
                    && self.readings_since_status < READINGS_PER_STATUS
                {
                    return None;
                }
                self.readings_since_status = 0;
                (State::Checkup, self.checkup.begin(0))
            }
            State::Checkup => match self.checkup.next(model, answer) {
                Continue(request) => (State::Checkup, request),
                Break(condition) => return self.act_on(now, condition, printer, packets),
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

    /// The usual way has the start of a page in its first packet.
    fn start_page(&self, model: &Model) -> Option<Request> {
        self.rules
            .has_full_blocks()
            .then(|| Request::send(set_up::cautious_page_start(model)))
    }

    fn is_ending(&self, packets: &Packets) -> bool {
        self.ending != Ending::NotYet && packets.is_empty()
    }

    fn feed(&mut self, now: Ticks, packets: &mut Packets) -> Request {
        packets.retire();
        let has_full_blocks = self.rules.has_full_blocks();
        let Packet { start, end } = if has_full_blocks {
            packets.take_one(core::mem::take(&mut self.credit))
        } else {
            packets.take_burst(self.credit)
        };
        if start != end {
            self.credit = self.credit.saturating_sub(end - start);
            self.owes_paper_check = has_full_blocks && !self.has_sheet;
            self.has_sheet = true;
            self.rest = 0;
            self.waiting_since = None;
            return Request::Do(Action::Burst { start, end });
        }
        if packets.is_empty() && self.ending == Ending::NotYet {
            self.waiting_since = None;
            return Request::Do(Action::Idle);
        }
        let rest = core::mem::replace(&mut self.rest, REST);
        let request = if has_full_blocks {
            self.state = State::CheckupFirst;
            self.checkup.begin(rest)
        } else {
            self.state = State::Room;
            Request::Ask(&ROOM, rest)
        };
        self.unless_stalled(now, request)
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
        reading == printer.empty_reading()
    }

    fn act_on(
        &mut self,
        now: Ticks,
        condition: Condition,
        printer: Printer,
        packets: &Packets,
    ) -> Option<Request> {
        let model = printer.model;
        let is_ending = self.is_ending(packets);
        if self.waiting_since.is_none() || !self.checkup.is_idle_with_alarm {
            self.alarm_since = None;
        }
        let alarm_time = now.wrapping_sub(*self.alarm_since.get_or_insert(now));
        let waited = self.waited(now);
        let shortfall = printer.empty_reading() - self.reading;
        let is_empty = shortfall == 0;
        let is_finished = condition == Condition::Finished
            && !(model.has(Features::SAYS_PRINTED_EARLY) && shortfall > 1);
        let is_drained = is_empty || is_finished && !self.has_moved;
        let keeps_rows = waited > self.rules.draining_limit;
        // A full block gets its credit below, or not at all.
        let room = if self.rules.has_full_blocks() {
            core::mem::take(&mut self.credit)
        } else {
            0
        };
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
            // It may only dislike what it was sent.
            (Condition::Broken, _) if self.has_sheet && model.has(Features::STOPS_PAGES) => {
                return Some(self.resend(Stop::Broken));
            }
            (Condition::Broken, _) => return Some(Request::stop(Stop::Broken)),
            (Condition::Holding, _) => false,
            // A 2500 never stops being busy.
            (_, Ending::CleaningUntilFinished) if is_finished => waited > CLEANING_START,
            (_, Ending::Cleaning | Ending::CleaningUntilFinished) => {
                waited
                    > if self.checkup.is_busy {
                        LONGEST_PAUSE
                    } else {
                        CLEANING_START
                    }
            }
            _ if self.owes_paper_check && is_drained => {
                self.owes_paper_check = false;
                self.rest = 0;
                return Some(Request::Ask(&ERRORS, 0));
            }
            // A 2200 with no more paper never reads empty, and an unknown model may not either.
            _ if is_finished && is_ending => is_drained,
            _ if !is_ending
                && self.rules.has_full_blocks()
                && (is_drained || room >= packets.oldest_length()) =>
            {
                self.credit = if is_drained || keeps_rows {
                    u16::MAX
                } else {
                    0
                };
                false
            }
            // Only after the end of the page do rows that it keeps show that it has stopped.
            (_, Ending::Draining) if is_ending => is_empty || keeps_rows,
            _ if alarm_time > ALARM_LIMIT && !is_empty => return Some(self.restart(model)),
            _ if waited > LONGEST_PAUSE && !is_empty && model.has(Features::STOPS_PAGES) => {
                return Some(self.resend(Stop::Lost));
            }
            (Condition::Busy, _) => is_empty && waited > EJECTING_LIMIT,
            _ => is_empty,
        };
        if !(is_ending && is_done) {
            return None;
        }
        self.rest = 0;
        self.waiting_since = None;
        if self.ending == Ending::Draining {
            // Rows that are still in the buffer can still be lost.
            self.has_sheet &= !is_empty && !is_finished;
            self.ending = Ending::Ejecting;
            self.owes_paper_check = false;
            if self.rules.has_full_blocks() && model.has(Features::BUSY_BIT) {
                self.state = State::AskIfBusy;
            }
            return Some(Request::send(END_OF_PAGE));
        }
        self.ending = Ending::NotYet;
        self.has_sheet = false;
        self.was_resent = false;
        None
    }

    /// For a page that has stopped with the alarm on.
    fn restart(&mut self, model: &Model) -> Request {
        self.waiting_since = None;
        if model.family.recovery == Recovery::Resume
            && !core::mem::replace(&mut self.was_resumed, true)
        {
            Request::send(RESUME)
        } else {
            self.resend(Stop::Broken)
        }
    }

    /// A page that has stopped is sent once more. If it stops again, the job ends `otherwise`.
    fn resend(&mut self, otherwise: Stop) -> Request {
        self.has_stopped_a_page = true;
        let was_resent = core::mem::replace(&mut self.was_resent, true);
        Request::stop(if was_resent {
            otherwise
        } else {
            Stop::ResendPage
        })
    }
}
