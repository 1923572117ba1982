//! What one run of bytes with the high bit set says about its encoding. High-bit ASCII comes in long
//! runs, a control character stands between words, and Mac Roman stands in or beside them.

use crate::spelling::Spelling;
use crate::utf8;

const HIGH_BACKSPACE: u8 = 0x88;
const HIGH_TAB: u8 = 0x89;
const HIGH_LINE_FEED: u8 = 0x8A;
const HIGH_FORM_FEED: u8 = 0x8C;
pub const HIGH_RETURN: u8 = 0x8D;
const HIGH_ESCAPE: u8 = 0x9B;
const HIGH_SPACE: u8 = 0xA0;

const SHORT_LINE: u8 = 12;
const LONG_LINE: u8 = 90;

/// Stands for the byte before the start of the text, or after its end.
pub const END: u8 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clue {
    Ascii,
    LikelyAscii,
    MaybeAscii,
    /// A line end, unless the job has plain ones.
    MaybeLineEnd,
    /// Half of that: it fits in a word, but comes after a line's worth of plain text.
    PlacedLikeALineEnd,
    Nothing,
    MaybeMacRoman,
    MacRoman,
}

/// Never empty.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub before: u8,
    /// How many plain bytes have come since the last run.
    pub distance: u8,
    pub bytes: &'a [u8],
}

impl Run<'_> {
    pub fn last(&self) -> u8 {
        self.bytes.last().copied().unwrap_or(END)
    }

    fn count(&self, test: fn(u8) -> bool) -> usize {
        self.bytes.iter().filter(|&&byte| test(byte)).count()
    }

    pub fn is_all_controls(&self) -> bool {
        self.count(is_control) == self.bytes.len()
    }

    /// Whether a program might have written it as ASCII.
    fn is_clean(&self) -> bool {
        self.count(|byte| byte < HIGH_SPACE && !is_control(byte)) == 0
    }

    fn has_word_break(&self) -> bool {
        self.count(|byte| matches!(byte, HIGH_SPACE | HIGH_RETURN)) != 0
    }

    /// The only thing that ends a long run of Mac Roman, such as a table of it.
    pub fn has_words(&self) -> bool {
        self.is_clean() && self.has_word_break() && self.count(|byte| byte > 0xC0) != 0
    }

    /// True if it is ASCII whatever follows, so that a line need not wait for the next, and the data
    /// of an escape sequence are never weighed.
    pub fn is_surely_ascii(&self) -> bool {
        let symbols = self.count(|byte| byte > HIGH_SPACE && !is_mac_punctuation(byte));
        let is_long = self.bytes.len() > 3;
        match *self.bytes {
            [HIGH_RETURN] => !may_precede_cedilla(self.before),
            [.., HIGH_ESCAPE, command] if is_command(command) => true,
            [.., HIGH_RETURN, HIGH_LINE_FEED | HIGH_FORM_FEED]
            | [
                ..,
                0x81 | HIGH_TAB..=HIGH_LINE_FEED | HIGH_FORM_FEED | HIGH_RETURN,
                HIGH_RETURN,
            ] => true,
            _ if !self.is_clean() => is_long && symbols > 3,
            _ if self.has_word_break() => is_long && !self.is_all_controls() || symbols != 0,
            _ => is_long && symbols > 1,
        }
    }

    pub fn clue(&self, after: u8) -> Clue {
        let touches_a_letter = self.before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
        let is_varied = self.bytes.iter().any(|&byte| byte != self.last());
        let is_a_line = self.before < b' ' && after < b' ' && after != b'\t';
        let letters =
            self.count(|byte| (byte & 0x7F).is_ascii_alphanumeric() && !is_mac_punctuation(byte));
        if self.last() == HIGH_ESCAPE && is_command(after) && !after.is_ascii_lowercase() {
            Clue::Ascii
        } else if self.is_all_controls() {
            self.control_clue(after)
        } else if !self.is_clean() {
            Clue::MacRoman
        } else if self.last() == HIGH_RETURN && !matches!(after, b'a' | b'o' | b'u') {
            Clue::LikelyAscii
        } else if touches_a_letter && letters < 3 {
            Clue::MacRoman
        } else if is_varied && (letters != 0 || is_a_line)
            || is_a_line && self.before == END && !stands_alone(self.last())
        {
            Clue::MaybeAscii
        } else {
            Clue::Nothing
        }
    }

    /// For control characters, each of which is also an accented letter.
    fn control_clue(&self, after: u8) -> Clue {
        let before = self.before;
        let follows_a_letter = before.is_ascii_alphabetic();
        // Å, Ü, á, é and è are far commoner than the controls that share their codes.
        if self.count(|byte| matches!(byte, 0x81 | 0x86 | 0x87 | 0x8E | 0x8F)) != 0 {
            return match follows_a_letter && !after.is_ascii_digit() || after.is_ascii_lowercase() {
                true => Clue::MacRoman,
                false => Clue::Nothing,
            };
        }
        if ends_a_phrase(before) || !(after <= b' ' || after.is_ascii_lowercase() || closes(after))
        {
            return Clue::Ascii;
        }
        let in_a_word = match self.distance {
            ..SHORT_LINE => Clue::Nothing,
            SHORT_LINE..=LONG_LINE => Clue::PlacedLikeALineEnd,
            _ => Clue::MaybeMacRoman,
        };
        match (self.bytes, after) {
            ([HIGH_RETURN], b'a' | b'o' | b'u') => in_a_word,
            ([HIGH_RETURN], b'a'..=b'z') if follows_a_letter => Clue::MaybeAscii,
            ([HIGH_RETURN], END | b'\n') => Clue::LikelyAscii,
            ([HIGH_RETURN] | [HIGH_RETURN, HIGH_TAB], _) => Clue::MaybeLineEnd,
            ([HIGH_ESCAPE], _) if is_command(after) && !follows_a_letter => Clue::LikelyAscii,
            ([HIGH_BACKSPACE], _) if before == b'_' => Clue::Ascii,
            ([HIGH_BACKSPACE], b'a'..=b'z') if before == after => Clue::MaybeLineEnd,
            ([HIGH_LINE_FEED | HIGH_FORM_FEED, ..], END) if before < b' ' => Clue::LikelyAscii,
            ([HIGH_LINE_FEED | HIGH_FORM_FEED, ..], END) => Clue::MaybeLineEnd,
            (_, b'a'..=b'z') => in_a_word,
            _ if follows_a_letter => Clue::MaybeMacRoman,
            _ => Clue::Nothing,
        }
    }

    /// For one character of UTF-8: `None` if it can be nothing else, or whether UTF-8 is likelier.
    pub fn guess_utf8(&self, after: u8) -> Option<bool> {
        let follows_a_letter = self.before.is_ascii_alphabetic();
        let is_unknown = matches!(utf8::start(self.bytes),
            utf8::Start::Whole(unicode, _) if Spelling::of(unicode).letters[0] == b'?');
        match *self.bytes {
            // Mac Roman's punctuation before an accented letter. The commonest are below $90.
            [0xC7, _] if follows_a_letter => Some(true),
            [0xC7..=0xCA, second] => Some(second >= 0x90),
            [0xD0 | 0xD1, _] => Some(!follows_a_letter && !after.is_ascii_alphabetic()),
            [0xD2..=0xD5, _] => Some(false),
            // A one-letter answer and a Return.
            [_, HIGH_RETURN] | [_, HIGH_RETURN, HIGH_LINE_FEED] if is_unknown => Some(false),
            _ => None,
        }
    }
}

/// Those that a device obeys.
fn is_control(byte: u8) -> bool {
    matches!(byte, 0x81 | 0x86..=HIGH_LINE_FEED | HIGH_FORM_FEED..=0x8F | HIGH_ESCAPE)
}

/// Those that shape a page. Once a job has set their high bit, they are taken to be controls.
pub fn is_layout(byte: u8) -> bool {
    matches!(
        byte,
        HIGH_BACKSPACE..=HIGH_LINE_FEED | HIGH_FORM_FEED | HIGH_RETURN | HIGH_ESCAPE
    )
}

/// Whether it means something to a device after an escape.
fn is_command(byte: u8) -> bool {
    matches!(
        byte & 0x7F,
        b'.' | b'9' | b'<'..=b'^' | b'b' | b'c' | b'e' | b's' | b'w'
    )
}

/// The bullet, the guillemets, the ellipsis, the fixed space, the dashes and the quotation marks.
fn is_mac_punctuation(byte: u8) -> bool {
    matches!(byte, 0xA5 | 0xC7..=0xCA | 0xD0..=0xD5)
}

/// The bullet, the ellipsis and the dashes, which can be a line by themselves.
fn stands_alone(byte: u8) -> bool {
    matches!(byte, 0xA5 | 0xC9 | 0xD0 | 0xD1)
}

/// No small letter comes straight after these.
fn ends_a_phrase(byte: u8) -> bool {
    matches!(byte, b'!' | b')' | b',' | b'.' | b'0'..=b';' | b'?')
}

/// Punctuation that can come straight after a word.
fn closes(byte: u8) -> bool {
    matches!(
        byte,
        b'!' | b'"' | b'\'' | b')' | b','..=b'/' | b':' | b';' | b'?'
    )
}

fn may_precede_cedilla(byte: u8) -> bool {
    !ends_a_phrase(byte) && !matches!(byte, b'd' | b'g' | b'w' | b'y')
}
