//! Finds the printer, resets it and learns which model it is.

use crate::action::{Action, SECOND, Stop, Ticks};
use crate::checkup::BUSY;
use crate::exchange::{BUFFER, ERRORS, Question, REST, Reading, Request, STATUS, immediate};
use crate::model::{self, MODELS, Model};

/// lpstyl's pause after a reset.
const RESET_PAUSE: Ticks = 2 * SECOND;
/// Long enough for a busy printer, and short enough to tell someone that theirs is off.
const FIRST_REPLY_LIMIT: Ticks = 4 * SECOND;
/// A printer that is cleaning its head can take this long to get ready.
const READY_LIMIT: Ticks = 90 * SECOND;
/// An unknown name may only be a garbled one.
const NAME_TRIES: u8 = 3;
const COLOUR_CARTRIDGE: u8 = 0x80;

const RESET: &[u8] = &immediate(b'I');
static IS_ANYONE_THERE: Question = Question {
    patience: FIRST_REPLY_LIMIT,
    silence: Some(Stop::NoPrinter),
    ..Question::new(BUFFER.bytes, Reading::Once)
};
static SURE_STATUS: Question = Question::new(STATUS.bytes, Reading::UntilTwoAgree);
static SURE_BUFFER: Question = Question::new(BUFFER.bytes, Reading::UntilTwoAgree);
static NAME: Question = Question::new(b"?", Reading::Line);
/// Apple's driver never asks a I for its name, so one that gives none must still print.
static NAME_IF_ANY: Question = Question {
    silence: None,
    ..Question::new(b"?", Reading::Line)
};
static SUB_MODEL: Question = Question::new(&immediate(b'p'), Reading::UntilTwoAgree);
static CARTRIDGE: Question = Question::new(&immediate(b'H'), Reading::UntilTwoAgree);

/// What is to be done next, or what the next answer is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reset,
    Pause,
    Status,
    Errors,
    Buffer,
    Name,
    SubModel,
    LookAtCartridge,
    Cartridge,
    Probe,
    FirstReading,
    /// Another program's page may still be printing.
    LaterReading,
    Done,
}

pub struct Greeting {
    state: State,
    /// A guess, until `is_identified`.
    pub model: &'static Model,
    is_identified: bool,
    pub has_colour: bool,
    reset_at: Ticks,
    /// When the present wait began, and when the buffer last moved.
    since: Option<Ticks>,
    moved_at: Ticks,
    /// The buffer's reading or the status, as it last was.
    earlier: u8,
    name_tries: u8,
}

impl Greeting {
    pub const fn new() -> Self {
        Self {
            state: State::Pause,
            model: model::UNKNOWN,
            is_identified: false,
            has_colour: false,
            reset_at: 0,
            since: None,
            moved_at: 0,
            earlier: 0,
            name_tries: 0,
        }
    }

    /// Looks for the printer. One that is identified, in a job that `continues`, is not reset.
    pub fn connect(&mut self, continues: bool) {
        self.is_identified &= continues;
        self.state = State::Probe;
    }

    /// Ejects the sheet, and waits until the printer is ready again.
    pub fn reset(&mut self) {
        self.state = State::Reset;
    }

    pub fn forget_model(&mut self) {
        (self.state, self.is_identified) = (State::Pause, false);
    }

    pub fn identified_model(&self) -> Option<&'static Model> {
        self.is_identified.then_some(self.model)
    }

    pub fn is_probing(&self) -> bool {
        matches!(
            self.state,
            State::Probe | State::FirstReading | State::LaterReading
        )
    }

    /// What is left of the pause after a reset.
    pub fn pause(&self, now: Ticks) -> Ticks {
        RESET_PAUSE.saturating_sub(now.wrapping_sub(self.reset_at))
    }

    /// `None` once the printer is known and ready.
    pub fn next(&mut self, now: Ticks, answer: &[u8]) -> Option<Request> {
        use Request::Ask;
        let byte = answer.first().copied().unwrap_or(0);
        let state = self.state;
        let request;
        (self.state, request) = match state {
            State::Done => return None,
            State::Probe => (State::FirstReading, Ask(&IS_ANYONE_THERE, 0)),
            State::FirstReading | State::LaterReading if self.may_be_printing(now, byte) => {
                (State::LaterReading, Ask(&BUFFER, REST))
            }
            State::FirstReading | State::LaterReading if self.is_identified => {
                return self.finish();
            }
            State::FirstReading | State::LaterReading | State::Reset => {
                self.reset_at = now;
                (State::Pause, Request::send(RESET))
            }
            State::Pause => {
                self.since = None;
                (State::Status, Ask(&SURE_STATUS, self.pause(now)))
            }
            State::Status => {
                self.earlier = byte;
                (State::Errors, Ask(&ERRORS, 0))
            }
            State::Errors => (State::Buffer, Ask(&SURE_BUFFER, 0)),
            State::Buffer => {
                // On a I the busy bit means "ready".
                let is_first_model = byte == model::STYLEWRITER_I.empty[0];
                if self.earlier == BUSY && !is_first_model {
                    if self.waited(now) >= READY_LIMIT {
                        return Some(Request::Do(Action::Stopped(Stop::Lost)));
                    }
                    (State::Status, Ask(&SURE_STATUS, REST))
                } else if self.is_identified {
                    return self.finish();
                } else {
                    self.model = if is_first_model {
                        model::STYLEWRITER_I
                    } else {
                        model::UNKNOWN
                    };
                    self.name_tries = 0;
                    (State::Name, self.ask_name(0))
                }
            }
            State::Name => {
                match answer.strip_suffix(b"\r").and_then(Model::named) {
                    Some(named) => self.model = named,
                    None if answer.is_empty() || self.name_tries == NAME_TRIES => {}
                    None => return Some(self.ask_name(REST)),
                }
                self.has_colour = false;
                if !self.model.family.can_hold_colour {
                    return self.finish();
                }
                (State::SubModel, Ask(&SUB_MODEL, 0))
            }
            State::SubModel => {
                self.model = self.model.with_sub_model(byte);
                (State::LookAtCartridge, Request::send(b"D"))
            }
            State::LookAtCartridge => (State::Cartridge, Ask(&CARTRIDGE, 0)),
            State::Cartridge => {
                self.has_colour = byte & COLOUR_CARTRIDGE != 0;
                return self.finish();
            }
        };
        Some(request)
    }

    fn finish(&mut self) -> Option<Request> {
        (self.state, self.is_identified) = (State::Done, true);
        None
    }

    fn waited(&mut self, now: Ticks) -> Ticks {
        now.wrapping_sub(*self.since.get_or_insert(now))
    }

    /// A draining buffer passes readings that mean empty on other models, so it must stand still.
    fn may_be_printing(&mut self, now: Ticks, reading: u8) -> bool {
        let has_moved = core::mem::replace(&mut self.earlier, reading) != reading;
        if self.state == State::FirstReading {
            (self.since, self.moved_at) = (Some(now), now);
            return !MODELS.iter().any(|model| model.empty.contains(&reading));
        }
        if has_moved {
            self.moved_at = now;
        }
        now.wrapping_sub(self.moved_at) < FIRST_REPLY_LIMIT && self.waited(now) < READY_LIMIT
    }

    fn ask_name(&mut self, rest: Ticks) -> Request {
        self.name_tries += 1;
        let is_first_model = core::ptr::eq(self.model, model::STYLEWRITER_I);
        Request::Ask(if is_first_model { &NAME_IF_ANY } else { &NAME }, rest)
    }
}
