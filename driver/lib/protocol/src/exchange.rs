//! One question, from asking it until its answer can be believed.

use crate::action::{Action, LONGEST_REPLY, SECOND, Stop, Ticks};
use heapless::Vec;

/// lpstyl's figures: the longest wait for a reply, and the pause between tries.
const REPLY_LIMIT: Ticks = 10 * SECOND;
pub const REST: Ticks = SECOND / 10;
const BRIEF_LIMIT: Ticks = 2 * SECOND;
const MOST_REPEATS: u8 = 4;

/// A command that the printer acts on at once, whatever is in its buffer.
pub const fn immediate(letter: u8) -> [u8; 4] {
    [0xFF, 0xFF, 0xFF, letter]
}

/// The line has no check of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Once,
    LowerOfTwo,
    UntilTwoAgree,
    /// Letters up to a carriage return.
    Line,
}

pub struct Question {
    pub bytes: &'static [u8],
    pub reading: Reading,
    pub patience: Ticks,
    /// `None` if silence is an answer, which is then empty.
    pub silence: Option<Stop>,
}

impl Question {
    pub const fn new(bytes: &'static [u8], reading: Reading) -> Self {
        Self {
            bytes,
            reading,
            patience: REPLY_LIMIT,
            silence: Some(Stop::Lost),
        }
    }

    /// One that a sound printer may leave unanswered.
    pub const fn optional(bytes: &'static [u8], reading: Reading) -> Self {
        Self {
            bytes,
            reading,
            patience: BRIEF_LIMIT,
            silence: None,
        }
    }
}

pub static STATUS: Question = Question::new(&immediate(b'1'), Reading::Once);
pub static ERRORS: Question = Question::new(&immediate(b'2'), Reading::Once);
pub static BUFFER: Question = Question::new(&immediate(b'B'), Reading::Once);

/// What a stage of the job wants next.
#[derive(Clone, Copy)]
pub enum Request {
    /// After a rest of this long.
    Ask(&'static Question, Ticks),
    Do(Action),
}

impl Request {
    pub const fn send(bytes: &'static [u8]) -> Self {
        Self::Do(Action::Send { bytes, replies: 0 })
    }

    pub const fn stop(stop: Stop) -> Self {
        Self::Do(Action::Stopped(stop))
    }
}

pub struct Exchange {
    /// `None` once it has been answered.
    question: Option<&'static Question>,
    is_asked: bool,
    /// When the rest or the wait began.
    since: Ticks,
    rest: Ticks,
    /// How many replies have come, and the latest of them.
    replies: u8,
    answer: Vec<u8, LONGEST_REPLY>,
}

impl Exchange {
    pub const NONE: Self = Self {
        question: None,
        is_asked: false,
        since: 0,
        rest: 0,
        replies: 0,
        answer: Vec::new(),
    };

    pub fn begin(&mut self, now: Ticks, question: &'static Question, rest: Ticks) {
        self.question = Some(question);
        self.is_asked = false;
        self.replies = 0;
        self.since = now;
        self.rest = rest;
        self.answer.clear();
    }

    pub fn forget(&mut self) {
        self.question = None;
    }

    pub fn answer(&self) -> &[u8] {
        &self.answer
    }

    /// `None` once there is an answer.
    pub fn step(&mut self, now: Ticks, received: &[u8]) -> Option<Action> {
        let question = self.question?;
        let waited = now.wrapping_sub(self.since);
        let is_line = question.reading == Reading::Line;
        let replies = if is_line { LONGEST_REPLY as u8 } else { 1 };
        if !self.is_asked {
            if waited < self.rest {
                return Some(Action::Rest(self.rest - waited));
            }
        } else if received.is_empty() {
            let has_begun = is_line && !self.answer.is_empty();
            if waited < if has_begun { SECOND } else { question.patience } {
                return Some(Action::Listen {
                    replies,
                    is_late: waited > SECOND / 2,
                });
            }
            self.question = None;
            if !has_begun {
                self.answer.clear();
            }
            return question.silence.filter(|_| !has_begun).map(Action::Stopped);
        } else if received
            .iter()
            .any(|&byte| self.is_answered_by(question.reading, byte))
        {
            self.question = None;
            return None;
        } else if is_line {
            self.since = now;
            return Some(Action::Listen {
                replies,
                is_late: false,
            });
        }
        self.is_asked = true;
        self.since = now;
        Some(Action::Send {
            bytes: question.bytes,
            replies,
        })
    }

    fn is_answered_by(&mut self, reading: Reading, mut byte: u8) -> bool {
        let earlier = if reading == Reading::Line {
            None
        } else {
            self.answer.pop()
        };
        let is_answered = match (reading, earlier) {
            (Reading::Once, _) => true,
            (Reading::Line, _) => byte == b'\r',
            (_, None) => false,
            (Reading::LowerOfTwo, Some(earlier)) => {
                byte = byte.min(earlier);
                true
            }
            (Reading::UntilTwoAgree, Some(earlier)) => {
                byte == earlier || self.replies == MOST_REPEATS
            }
        };
        self.replies += 1;
        self.answer.push(byte).is_err() || is_answered
    }
}
