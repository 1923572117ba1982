//! Holds bytes back until it is clear what they are.

use crate::judge::{After, Before, Encoding, LONGEST_RUN, judge};
use crate::spelling::{Accent, Spelling};
use crate::{mac_roman, utf8};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// ASCII as it was written, high bit and all, since it may be a command or a parameter.
    Byte(u8),
    /// Printable ASCII that stands for another character. It is never a command.
    Letter(u8, Option<Accent>),
}

/// After each [`push`](Self::push) or [`settle`](Self::settle), take pieces until there are none.
pub struct Reader {
    forced: Option<Encoding>,
    before: Before,
    knows_utf8: bool,
    run: [u8; LONGEST_RUN],
    length: usize,
    /// How much of the run has been given out, and as what. `None` while it is being gathered.
    taken: usize,
    verdict: Option<Encoding>,
    /// Whether a character that the run ends in can still be finished.
    may_go_on: bool,
    spelling: Spelling,
    /// The byte that ended the run.
    last: Option<u8>,
}

impl Reader {
    pub const fn new(forced: Option<Encoding>) -> Self {
        Self {
            forced,
            before: Before::NoLetter,
            knows_utf8: false,
            run: [0; LONGEST_RUN],
            length: 0,
            taken: 0,
            verdict: None,
            may_go_on: false,
            spelling: Spelling::NOTHING,
            last: None,
        }
    }

    /// True if `byte` was not kept, but is to be obeyed as it is. Most are.
    #[inline]
    pub fn push(&mut self, byte: u8) -> bool {
        if byte < 0x80 && self.length == 0 {
            self.note_plain(byte);
            return true;
        }
        self.hold(byte);
        false
    }

    fn hold(&mut self, byte: u8) {
        if byte >= 0x80 {
            self.run[self.length] = byte;
            self.length += 1;
            return self.decide(After::Unknown);
        }
        self.decide(if byte >= b' ' {
            After::PlainText
        } else {
            After::Break
        });
        self.last = Some(byte);
        self.before = match self.before {
            Before::MacRoman => Before::PlainLetters,
            before => before,
        };
        self.note_plain(byte);
    }

    #[inline]
    fn note_plain(&mut self, byte: u8) {
        if byte.wrapping_sub(b'a') < 26 || byte >= b'A' && self.before != Before::HighAscii {
            self.before = Before::PlainLetters;
        }
    }

    /// Decides on what is held, as the text has ended or a command comes.
    pub fn settle(&mut self) {
        self.decide(After::Break);
    }

    /// The same, unless it may be inside a character.
    pub fn pause(&mut self) {
        let run = &self.run[..self.length];
        if utf8::measure(run).is_none_or(|(_, end)| end == run.len()) {
            self.settle();
        }
    }

    fn decide(&mut self, after: After) {
        if self.length == 0 {
            return;
        }
        let run = &self.run[..self.length];
        self.may_go_on = after == After::Unknown;
        self.verdict = self
            .forced
            .or_else(|| judge(run, self.before, after, self.knows_utf8));
        if let Some(verdict) = self.verdict {
            self.knows_utf8 = verdict == Encoding::Utf8;
            self.before = match verdict {
                Encoding::HighAscii => Before::HighAscii,
                Encoding::MacRoman if self.may_go_on => Before::MacRoman,
                _ => Before::PlainLetters,
            };
        }
    }

    pub fn take(&mut self) -> Option<Piece> {
        loop {
            if let [letter @ 1..=0x7F, second, third] = self.spelling.letters {
                self.spelling.letters = [second, third, 0];
                return Some(Piece::Letter(letter, self.spelling.accent.take()));
            }
            let Some(verdict) = self.verdict else {
                return self.last.take().map(Piece::Byte);
            };
            let rest = &self.run[self.taken..self.length];
            let (unicode, length) = match (rest.first(), verdict, utf8::start(rest)) {
                (Some(&byte), Encoding::HighAscii, _) => {
                    self.taken += 1;
                    return Some(Piece::Byte(byte));
                }
                (Some(&byte), Encoding::MacRoman, _) => (mac_roman::to_unicode(byte), 1),
                (_, _, utf8::Start::Whole(unicode, length)) => (unicode, length),
                (Some(_), _, utf8::Start::Invalid) => (0, 1),
                (Some(_), ..) if !self.may_go_on => (0, rest.len()),
                _ => {
                    self.keep_the_rest();
                    continue;
                }
            };
            (self.spelling, self.taken) = (Spelling::of(unicode), self.taken + length);
        }
    }

    fn keep_the_rest(&mut self) {
        self.run.copy_within(self.taken..self.length, 0);
        self.length -= core::mem::take(&mut self.taken);
        self.verdict = None;
    }
}
