//! Holds bytes back until it is clear what they are.

use crate::accent::Accent;
use crate::clues::END;
use crate::judge::{Encoding, Judge};
use crate::spelling::Spelling;
use crate::{mac_roman, utf8};

/// Some three lines, so that later line ends can show what a doubtful one was.
const MOST_HELD: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// ASCII as it was written, high bit and all, since it may be a command or a parameter.
    Byte(u8),
    /// Printable ASCII that stands for another character. It is never a command.
    Letter(u8, Option<Accent>),
}

/// After each [`push`](Self::push) or [`settle`](Self::settle), take pieces until there are none.
pub struct Reader {
    judge: Judge,
    held: [u8; MOST_HELD],
    /// Places in `held`, each no further on than the next.
    taken: usize,
    released: usize,
    weighed: usize,
    length: usize,
    spelling: Spelling,
    loose_accent: Option<Accent>,
}

impl Reader {
    pub const fn new(forced: Option<Encoding>) -> Self {
        Self {
            judge: Judge::new(forced),
            held: [0; MOST_HELD],
            taken: 0,
            released: 0,
            weighed: 0,
            length: 0,
            spelling: Spelling::NOTHING,
            loose_accent: None,
        }
    }

    /// True if `byte` was not kept, but is to be obeyed as it is. Most are.
    #[inline]
    pub fn push(&mut self, byte: u8) -> bool {
        if byte < 0x80 && self.length == 0 {
            self.judge.note_plain(byte);
            return true;
        }
        self.hold(byte);
        false
    }

    fn hold(&mut self, byte: u8) {
        self.held[self.length] = byte;
        if byte.is_ascii() {
            self.weigh(Some(byte));
            self.judge.note_plain(byte);
            self.length += 1;
            self.weighed = self.length;
        } else {
            self.length += 1;
            self.weigh(None);
        }
        // A control character may end a line, which must not wait, or start a command.
        if self.judge.is_sure() || byte < b' ' && byte != b'\t' || self.length == MOST_HELD {
            self.released = self.weighed;
        }
    }

    fn weigh(&mut self, after: Option<u8>) {
        if self.weighed != self.length {
            let run = &self.held[self.weighed..self.length];
            self.weighed += self.judge.weigh(run, after);
        }
    }

    /// Decides on what is held, as the text has ended or a command comes.
    pub fn settle(&mut self) {
        self.weigh(Some(END));
        self.released = self.weighed;
    }

    /// The same, but for a character that may be unfinished.
    pub fn pause(&mut self) {
        let run = &self.held[self.weighed..self.length];
        if !self.judge.must_see_more(run) {
            self.weigh(Some(END));
        }
        self.released = self.weighed;
    }

    pub fn take(&mut self) -> Option<Piece> {
        loop {
            if let [letter @ 1..=0x7F, second, third] = self.spelling.letters {
                self.spelling.letters = [second, third, 0];
                return Some(Piece::Letter(letter, self.spelling.accent.take()));
            }
            if self.taken == self.released {
                self.keep_the_rest();
                return None;
            }
            let byte = self.held[self.taken];
            let (unicode, length) = match (self.utf8_character(), self.judge.encoding()) {
                (Some(character), _) => character,
                (None, encoding) if byte.is_ascii() || encoding == Encoding::HighAscii => {
                    self.taken += 1;
                    return Some(Piece::Byte(byte));
                }
                (None, Encoding::MacRoman) => (mac_roman::to_unicode(byte), 1),
                (None, _) => (utf8::REPLACEMENT, 1),
            };
            self.taken += length;
            self.spelling = Spelling::of(unicode);
            if self.spelling.letters[0] == 0 {
                self.loose_accent = self.loose_accent.or(self.spelling.accent);
            }
        }
    }

    /// A combining accent that the last [`take`](Self::take) passed over. It belongs to the letter
    /// before whatever that returned.
    pub fn take_accent(&mut self) -> Option<Accent> {
        self.loose_accent.take()
    }

    fn utf8_character(&self) -> Option<(u16, usize)> {
        if !self.judge.reads_utf8() {
            return None;
        }
        match utf8::start(&self.held[self.taken..self.released]) {
            utf8::Start::Whole(unicode, length) => Some((unicode, length)),
            _ => None,
        }
    }

    fn keep_the_rest(&mut self) {
        if self.taken != 0 {
            self.held.copy_within(self.taken..self.length, 0);
            self.length -= self.taken;
            self.weighed -= self.taken;
            self.released = 0;
            self.taken = 0;
        }
    }
}
