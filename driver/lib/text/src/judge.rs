//! Says what a run of bytes with the high bit set is. High-bit ASCII comes in long runs, Mac Roman
//! in short ones among plain letters, and UTF-8 in a form of its own.

use crate::utf8;

/// A run is judged by no more than this.
pub const LONGEST_RUN: usize = 8;
const HIGH_RETURN: u8 = 0x8D;
const HIGH_SPACE: u8 = 0xA0;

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

/// What came before the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Before {
    NoLetter,
    PlainLetters,
    /// A part of the same run, which was Mac Roman.
    MacRoman,
    HighAscii,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum After {
    /// The run may go on.
    Unknown,
    PlainText,
    /// A control character, or the end.
    Break,
}

/// `None` if it cannot tell yet.
pub fn judge(run: &[u8], before: Before, after: After, knows_utf8: bool) -> Option<Encoding> {
    if before == Before::HighAscii {
        return Some(Encoding::HighAscii);
    }
    let (is_over, is_full) = (after != After::Unknown, run.len() == LONGEST_RUN);
    if let Some((count, end)) = utf8::measure(run) {
        let is_whole = end == run.len();
        // Mac Roman's quotation marks before an accented letter are UTF-8 too, of rare scripts.
        let is_likely = count > 1 || !matches!(run[0], 0xC7..=0xC9 | 0xD2..=0xD5);
        if is_full || is_whole && (knows_utf8 || is_over && is_likely) {
            return Some(Encoding::Utf8);
        } else if !is_over {
            return None;
        }
    }
    let has = |test: fn(u8) -> bool| run.iter().any(|&byte| test(byte));
    let is_clean = !has(|byte| !matches!(byte, 0x88..=0x8A | 0x8C | 0x8D | 0x9B | HIGH_SPACE..));
    let is_worded = has(|byte| byte >= HIGH_SPACE && !is_mac_punctuation(byte));
    let is_rule = run.len() > 2 && run.iter().all(|&byte| byte == run[0]);
    let is_long = run.len() > 3;
    // A first line must not wait for the second.
    let ends_a_line = run.len() > 2 && run[run.len() - 1] == HIGH_RETURN;
    if !(is_over || is_full || before == Before::NoLetter && ends_a_line) {
        return None;
    }
    let is_high_ascii = match before {
        Before::NoLetter if after != After::PlainText => {
            has(|byte| byte >= HIGH_SPACE || matches!(byte, HIGH_RETURN | 0x9B))
                && (is_clean || is_long)
                && !(is_rule && is_mac_punctuation(run[0]))
        }
        Before::MacRoman => {
            is_clean
                && has(|byte| matches!(byte, HIGH_SPACE | HIGH_RETURN))
                && has(|byte| byte > 0xC0)
        }
        _ => is_long && is_clean && is_worded,
    };
    Some(if is_high_ascii {
        Encoding::HighAscii
    } else {
        Encoding::MacRoman
    })
}

/// The bullet, the guillemets, the ellipsis, the fixed space, the dashes and the quotation marks.
fn is_mac_punctuation(byte: u8) -> bool {
    matches!(byte, 0xA5 | 0xC7..=0xCA | 0xD0..=0xD5)
}
