//! Finds the printer, wakes and resets it, and learns which model it is.

use crate::action::{Action, SECOND, Stop, Ticks};
use crate::checkup::BUSY;
use crate::exchange::{BUFFER, ERRORS, Question, REST, Reading, Request, STATUS, immediate};
use crate::model::{self, Features, MODELS, Model, Printer};

/// lpstyl's pause after a reset.
const RESET_PAUSE: Ticks = 2 * SECOND;
/// A second reset within 10 seconds has left a 2500 dark.
const RESET_GAP: Ticks = 21 * SECOND / 2;
/// A printer may stay busy from its reset on, so it is then asked its name all the same.
const BUSY_GRACE: Ticks = 3 * SECOND;
/// A printer that is cleaning its head can take this long to get ready.
const READY_LIMIT: Ticks = 90 * SECOND;
/// Another program's page is over once the buffer has stood still for this long.
const STILL_LIMIT: Ticks = 4 * SECOND;
/// After a reset, in questions that go unanswered. The first four cover the 8 seconds of a I.
const SILENCES_BEFORE_FAST_RESET: u8 = 4;
const SILENCES_OF_NO_PRINTER: u8 = 6;
/// For a printer that has been heard. It then gets a second reset, and as many again.
const SILENCES_AFTER_RESET: u8 = 5;
/// An unknown name may only be a garbled one.
const NAME_TRIES: u8 = 3;
const COLOUR_CARTRIDGE: u8 = 0x80;

const RESET: &[u8] = &immediate(b'I');
static IS_ANYONE_THERE: Question = Question::optional(BUFFER.bytes, Reading::Once);
static IS_ANYONE_READY: Question = Question {
    patience: SECOND / 2,
    ..Question::optional(BUFFER.bytes, Reading::UntilTwoAgree)
};
static SURE_STATUS: Question = Question::optional(STATUS.bytes, Reading::UntilTwoAgree);
static ANY_ERRORS: Question = Question::optional(ERRORS.bytes, Reading::Once);
static SURE_BUFFER: Question = Question::optional(BUFFER.bytes, Reading::UntilTwoAgree);
static NAME: Question = Question::optional(b"?", Reading::Line);
/// Apple's driver never asks a I for its name, so one that gives none must still print.
static NAME_IF_ANY: Question = Question {
    silence: None,
    ..Question::new(b"?", Reading::Line)
};
static SUB_MODEL: Question = Question::optional(&immediate(b'p'), Reading::UntilTwoAgree);
static CARTRIDGE: Question = Question::optional(&immediate(b'H'), Reading::UntilTwoAgree);

/// What is to be done next, and from `FirstReading` on what the next answer is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Done,
    Probe,
    AskIfReady,
    Reset,
    Pause,
    LookAtCartridge,
    FirstReading,
    /// Another program's page may still be printing.
    LaterReading,
    ReadinessReading,
    Status,
    Errors,
    Buffer,
    Name,
    SubModel,
    Cartridge,
}

pub struct Greeting {
    state: State,
    /// A guess, until it is identified.
    pub printer: Printer,
    is_identified: bool,
    /// It is being asked without a reset, which is not enough for a job.
    is_without_reset: bool,
    is_heard: bool,
    /// Set by each reset, after which the printer knows no set-up.
    pub is_fresh: bool,
    reset_at: Ticks,
    /// How long after that the next reset must wait.
    reset_gap: Ticks,
    /// False once it has named itself as a black model.
    may_go_dark: bool,
    /// When the present wait began, and when the buffer last moved.
    since: Option<Ticks>,
    moved_at: Ticks,
    /// The buffer's reading or the status, as it last was.
    earlier: u8,
    name_tries: u8,
    silences: u8,
    was_reset_again: bool,
}

impl Greeting {
    pub const fn new() -> Self {
        Self {
            state: State::Pause,
            printer: Printer {
                model: model::UNKNOWN,
                has_colour: false,
            },
            is_identified: false,
            is_without_reset: false,
            is_heard: false,
            is_fresh: false,
            reset_at: 0,
            reset_gap: 0,
            may_go_dark: true,
            since: None,
            moved_at: 0,
            earlier: 0,
            name_tries: 0,
            silences: 0,
            was_reset_again: false,
        }
    }

    /// Looks for the printer. One that is identified, in a job that `continues`, is not reset.
    pub fn connect(&mut self, continues: bool) {
        self.is_identified = self.is_identified && continues;
        self.was_reset_again = false;
        self.state = State::Probe;
        self.is_heard = false;
        self.is_without_reset = false;
    }

    /// Asks an idle printer what it is, and changes nothing in it.
    pub fn identify_without_reset(&mut self) {
        self.connect(false);
        self.state = State::AskIfReady;
        self.is_without_reset = true;
        self.silences = 0;
    }

    /// Ejects the sheet, and then gets to know the printer again.
    pub fn reset(&mut self) {
        self.forget_model();
        self.state = State::Reset;
    }

    pub fn forget_model(&mut self) {
        self.state = State::Pause;
        self.is_identified = false;
        self.is_without_reset = false;
    }

    pub fn identified_model(&self) -> Option<&'static Model> {
        self.is_identified.then_some(self.printer.model)
    }

    /// Until the printer has answered, and been sent any reset.
    pub fn is_probing(&self) -> bool {
        !self.is_heard || self.state == State::LaterReading || self.owes_reset()
    }

    pub fn owes_reset(&self) -> bool {
        self.state == State::Reset
    }

    /// What is left of the pause after a reset.
    pub fn pause(&self, now: Ticks) -> Ticks {
        RESET_PAUSE.saturating_sub(now.wrapping_sub(self.reset_at))
    }

    /// `None` once the printer is known and ready.
    pub fn next(&mut self, now: Ticks, answer: &[u8]) -> Option<Request> {
        use Request::Ask;
        let state = self.state;
        let byte = answer.first().copied().unwrap_or(0);
        if state == State::Done {
            return None;
        }
        if state >= State::FirstReading {
            if answer.is_empty() && !(state == State::Name && self.may_give_no_name()) {
                return Some(self.after_silence(now));
            }
            self.is_heard = true;
        }
        // Replies that come late must not be taken for the next one.
        let rest = if self.silences == 0 { 0 } else { REST };
        let request;
        (self.state, request) = match state {
            State::Probe => (State::FirstReading, Ask(&IS_ANYONE_THERE, 0)),
            State::FirstReading | State::LaterReading if self.may_be_printing(now, byte) => {
                (State::LaterReading, Ask(&BUFFER, REST))
            }
            State::FirstReading | State::LaterReading if !self.is_identified => {
                return Some(self.send_reset(now));
            }
            State::Done | State::FirstReading | State::LaterReading => return self.finish(),
            State::Reset => return Some(self.send_reset(now)),
            State::AskIfReady => (State::ReadinessReading, Ask(&IS_ANYONE_READY, 0)),
            State::ReadinessReading if !reads_empty(byte) => {
                return Some(Request::stop(Stop::NoPrinter));
            }
            State::Pause => (State::Status, Ask(&SURE_STATUS, self.pause(now))),
            State::Status => {
                self.earlier = byte;
                (State::Errors, Ask(&ANY_ERRORS, rest))
            }
            State::Errors => (State::Buffer, Ask(&SURE_BUFFER, rest)),
            State::Buffer | State::ReadinessReading => {
                let is_first_model = byte == model::STYLEWRITER_I.empty[0];
                self.printer = Printer {
                    model: if is_first_model {
                        model::STYLEWRITER_I
                    } else {
                        model::UNKNOWN
                    },
                    has_colour: false,
                };
                self.name_tries = 0;
                if self.is_without_reset && self.may_give_no_name() {
                    return self.finish();
                } else if self.is_busy() && self.waited(now) < BUSY_GRACE {
                    (State::Status, Ask(&SURE_STATUS, REST))
                } else {
                    (State::Name, self.ask_name(rest))
                }
            }
            State::Name => {
                match answer.strip_suffix(b"\r").and_then(Model::named) {
                    Some(named) => self.printer.model = named,
                    None if answer.is_empty() || self.name_tries == NAME_TRIES => {}
                    None => return Some(self.ask_name(REST)),
                }
                self.may_go_dark = self.printer.model.family.can_hold_colour;
                if !self.may_go_dark {
                    return self.finish();
                }
                (State::SubModel, Ask(&SUB_MODEL, rest))
            }
            State::SubModel => {
                self.printer.model = self.printer.model.with_sub_model(byte);
                (State::LookAtCartridge, Request::send(b"D"))
            }
            State::LookAtCartridge => (State::Cartridge, Ask(&CARTRIDGE, rest)),
            State::Cartridge => {
                self.printer.has_colour = byte & COLOUR_CARTRIDGE != 0;
                return self.finish();
            }
        };
        Some(request)
    }

    fn send_reset(&mut self, now: Ticks) -> Request {
        self.reset();
        let wait = self
            .reset_gap
            .saturating_sub(now.wrapping_sub(self.reset_at));
        if wait != 0 && self.may_go_dark {
            return Request::Do(Action::Rest(wait));
        }
        self.state = State::Pause;
        self.reset_at = now;
        self.reset_gap = RESET_GAP;
        self.is_fresh = true;
        self.silences = 0;
        self.since = None;
        Request::send(RESET)
    }

    fn after_silence(&mut self, now: Ticks) -> Request {
        if self.is_without_reset {
            return Request::stop(Stop::NoPrinter);
        }
        if self.state == State::FirstReading {
            // It may be asleep.
            return self.send_reset(now);
        }
        let is_excused =
            self.state == State::Name && self.is_busy() && self.waited(now) < READY_LIMIT;
        self.silences = self.silences.saturating_add(u8::from(!is_excused)).max(1);
        match (self.is_heard, self.silences) {
            // A Macintosh may have left it at its own speed.
            (false, SILENCES_BEFORE_FAST_RESET) => {
                self.state = State::Pause;
                self.reset_at = now;
                self.reset_gap = 0;
                Request::Do(Action::SendFast(RESET))
            }
            (false, SILENCES_OF_NO_PRINTER..) => Request::stop(Stop::NoPrinter),
            (true, SILENCES_AFTER_RESET..)
                if core::mem::replace(&mut self.was_reset_again, true) =>
            {
                Request::stop(Stop::Lost)
            }
            // The first may have cut a page short, and so sent it to sleep.
            (true, SILENCES_AFTER_RESET..) => self.send_reset(now),
            _ => {
                self.state = State::Status;
                Request::Ask(&SURE_STATUS, REST)
            }
        }
    }

    fn finish(&mut self) -> Option<Request> {
        self.state = State::Done;
        self.is_identified = !self.is_without_reset;
        self.was_reset_again = false;
        None
    }

    fn waited(&mut self, now: Ticks) -> Ticks {
        now.wrapping_sub(*self.since.get_or_insert(now))
    }

    fn may_give_no_name(&self) -> bool {
        !self.printer.model.has(Features::ALWAYS_GIVES_NAME)
    }

    fn is_busy(&self) -> bool {
        self.earlier == BUSY && self.printer.model.has(Features::BUSY_BIT) && !self.is_without_reset
    }

    /// A draining buffer passes readings that mean empty on other models, so it must stand still.
    fn may_be_printing(&mut self, now: Ticks, reading: u8) -> bool {
        let has_moved = core::mem::replace(&mut self.earlier, reading) != reading;
        if self.state == State::FirstReading {
            self.since = Some(now);
            self.moved_at = now;
            return !reads_empty(reading);
        }
        if has_moved {
            self.moved_at = now;
        }
        now.wrapping_sub(self.moved_at) < STILL_LIMIT && self.waited(now) < READY_LIMIT
    }

    fn ask_name(&mut self, rest: Ticks) -> Request {
        self.name_tries += 1;
        Request::Ask(
            if self.may_give_no_name() {
                &NAME_IF_ANY
            } else {
                &NAME
            },
            rest,
        )
    }
}

fn reads_empty(reading: u8) -> bool {
    MODELS.iter().any(|model| model.empty.contains(&reading))
}
