//! Adds up a job's clues, and says how its bytes with the high bit set are to be read.

use crate::clues::{Clue, END, HIGH_RETURN, Run, is_layout};
use crate::utf8;

/// A run is judged by no more than this.
const LONGEST_RUN: usize = 8;
/// A lean of this much settles the matter.
const ENOUGH: i8 = 2;
/// The lean from then on, which only a sure clue overturns.
const SETTLED: i8 = 4;
const ENOUGH_HINTS: u8 = 2;

/// The discriminant is its bit in a device's options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    HighAscii = 0x10,
    MacRoman = 0x20,
    Utf8 = 0x40,
}

impl Encoding {
    /// `None` unless exactly one's bit is set.
    pub const fn forced_by(options: u8) -> Option<Self> {
        match options & 0x70 {
            0x10 => Some(Self::HighAscii),
            0x20 => Some(Self::MacRoman),
            0x40 => Some(Self::Utf8),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Utf8 {
    No,
    Guessed,
    Known,
}

pub struct Judge {
    forced: Option<Encoding>,
    utf8: Utf8,
    /// Towards Mac Roman if positive, and towards ASCII if negative.
    lean: i8,
    /// Signs of high-bit line ends, which count only where nothing else decides.
    line_end_hints: u8,
    has_plain_line_ends: bool,
    /// High-bit words have come, and no plain small letter since.
    in_high_text: bool,
    /// The last byte that was judged or plain.
    before: u8,
    distance: u8,
}

impl Judge {
    pub const fn new(forced: Option<Encoding>) -> Self {
        Self {
            forced,
            utf8: Utf8::No,
            lean: 0,
            line_end_hints: 0,
            has_plain_line_ends: false,
            in_high_text: false,
            before: END,
            distance: 0,
        }
    }

    #[inline]
    pub fn note_plain(&mut self, byte: u8) {
        self.before = byte;
        self.distance = self.distance.saturating_add(1);
        if byte.is_ascii_lowercase() {
            self.in_high_text = false;
        } else if matches!(byte, b'\r' | b'\n') {
            self.has_plain_line_ends = true;
        }
    }

    /// Weighs a run, which may go on if `after` is `None`. Returns how many bytes it has done with.
    pub fn weigh(&mut self, bytes: &[u8], after: Option<u8>) -> usize {
        let run = Run {
            before: self.before,
            distance: self.distance,
            bytes,
        };
        let count = match self.forced {
            // The byte that broke one character may start the next.
            Some(Encoding::Utf8) if after.is_none() => {
                utf8::measure(bytes).map_or(bytes.len().max(2) - 1, |(_, end)| end)
            }
            None if !self.in_high_text => self
                .weigh_as_utf8(run, after)
                .unwrap_or_else(|| self.weigh_as_bytes(run, after)),
            _ => bytes.len(),
        };
        if count != 0 {
            self.before = run.last();
            self.distance = 0;
        }
        count
    }

    /// `None` if it is not UTF-8.
    fn weigh_as_utf8(&mut self, run: Run, after: Option<u8>) -> Option<usize> {
        let (characters, end) = utf8::measure(run.bytes)?;
        let is_whole = end == run.bytes.len();
        if run.bytes.len() < LONGEST_RUN && !(is_whole && self.utf8 == Utf8::Known) {
            let Some(after) = after else { return Some(0) };
            let guess = run.guess_utf8(after).filter(|_| characters == 1);
            let may_be_a_return = run.bytes.contains(&HIGH_RETURN) && run.bytes.len() < 4;
            if !is_whole || may_be_a_return && (self.lean < 0 || guess == Some(false)) {
                return None;
            }
            if let Some(is_likely) = guess {
                self.lean = self.lean.max(0);
                if is_likely && self.lean == 0 {
                    self.utf8 = Utf8::Guessed;
                }
                return Some(end);
            }
        }
        self.utf8 = Utf8::Known;
        Some(end)
    }

    fn weigh_as_bytes(&mut self, run: Run, after: Option<u8>) -> usize {
        let is_mac_roman = self.lean == SETTLED;
        let stays_mac_roman = is_mac_roman
            && (self.has_plain_line_ends && run.is_all_controls()
                || !run.before.is_ascii() && !run.has_words());
        let is_known_control =
            self.lean == -SETTLED && matches!(*run.bytes, [byte] if is_layout(byte));
        let clue = match after {
            _ if is_known_control || !stays_mac_roman && run.is_surely_ascii() => Clue::Ascii,
            None if run.bytes.len() < LONGEST_RUN => return 0,
            _ if stays_mac_roman => Clue::Nothing,
            _ => run.clue(after.unwrap_or(run.last())),
        };
        self.add(clue);
        self.utf8 = Utf8::No;
        // Text that is flushed after each byte never makes a long run.
        let is_ascii = clue == Clue::Ascii || self.lean < 0 && after == Some(END);
        self.in_high_text = is_ascii && !run.is_all_controls();
        run.bytes.len()
    }

    fn add(&mut self, clue: Clue) {
        match clue {
            Clue::Ascii => self.lean = -SETTLED,
            Clue::LikelyAscii => self.lean -= SETTLED - 1,
            Clue::MaybeAscii => self.lean -= 1,
            Clue::MaybeLineEnd => self.line_end_hints = ENOUGH_HINTS,
            Clue::PlacedLikeALineEnd => self.line_end_hints = self.line_end_hints.saturating_add(1),
            Clue::Nothing => {}
            Clue::MaybeMacRoman => self.lean += 1,
            Clue::MacRoman => self.lean = SETTLED,
        }
        if self.lean.abs() >= ENOUGH {
            self.lean = SETTLED * self.lean.signum();
        }
    }

    /// True inside a character of UTF-8, or if a job starts with one that is also a high-bit word
    /// and its blank or punctuation.
    pub fn must_see_more(&self, run: &[u8]) -> bool {
        let may_be_a_word = matches!(run.last(), Some(0xA0 | 0xA7 | 0xAC | 0xAE | 0xBA));
        utf8::measure(run)
            .is_some_and(|(_, end)| end != run.len() || self.before == END && may_be_a_word)
    }

    /// False while more text might change the reading of what has been weighed.
    pub fn is_sure(&self) -> bool {
        self.forced.is_some()
            || self.in_high_text
            || self.utf8 == Utf8::Known
            || self.lean.abs() == SETTLED
    }

    pub fn reads_utf8(&self) -> bool {
        self.forced == Some(Encoding::Utf8) || self.utf8 != Utf8::No
    }

    /// For bytes that are not read as UTF-8.
    pub fn encoding(&self) -> Encoding {
        let has_high_line_ends = self.line_end_hints >= ENOUGH_HINTS && !self.has_plain_line_ends;
        self.forced.unwrap_or(match self.lean {
            ..0 => Encoding::HighAscii,
            0 if has_high_line_ends => Encoding::HighAscii,
            _ => Encoding::MacRoman,
        })
    }
}
