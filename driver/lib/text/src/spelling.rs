//! The nearest ASCII to a character.

use crate::accent::Accent;
use crate::latin;

/// Up to three characters, padded with zeros, and an accent for the first.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub letters: [u8; 3],
    pub accent: Option<Accent>,
}

#[rustfmt::skip]
const SPELT_OUT: [(char, &[u8]); 76] = [
    ('©', b"(c)"), ('«', b"<<"), ('®', b"(R)"), ('±', b"+/-"), ('»', b">>"), ('¼', b"1/4"),
    ('½', b"1/2"), ('¾', b"3/4"), ('Æ', b"AE"), ('Þ', b"Th"), ('ß', b"ss"), ('æ', b"ae"),
    ('þ', b"th"), ('Ĳ', b"IJ"), ('ĳ', b"ij"), ('Œ', b"OE"), ('œ', b"oe"), ('ƒ', b"f"),
    ('ẞ', b"SS"), ('ʻ', b"'"), ('―', b"--"), ('№', b"No"), ('ʼ', b"'"), ('ˆ', b"^"),
    ('ˇ', b"v"), ('˘', b"u"), ('˙', b"."), ('˚', b"o"), ('˛', b","), ('˜', b"~"),
    ('˝', b"\""), ('Ω', b"Ohm"), ('π', b"pi"), ('‐', b"-"), ('‑', b"-"), ('‒', b"-"),
    ('–', b"-"), ('—', b"--"), ('‘', b"'"), ('’', b"'"), ('‚', b","), ('“', b"\""),
    ('”', b"\""), ('„', b"\""), ('†', b"+"), ('‡', b"++"), ('•', b"*"), ('…', b"..."),
    ('‰', b"%o"), ('′', b"'"), ('″', b"\""), ('‹', b"<"), ('›', b">"), ('⁄', b"/"),
    ('€', b"EUR"), ('™', b"TM"), ('←', b"<-"), ('→', b"->"), ('∂', b"d"), ('∆', b"D"),
    ('∏', b"Pi"), ('∑', b"Sum"), ('−', b"-"), ('√', b"V"), ('∞', b"oo"), ('∫', b"S"),
    ('≈', b"~"), ('≠', b"!="), ('≤', b"<="), ('≥', b">="), ('─', b"-"), ('│', b"|"),
    ('◊', b"<>"), ('\u{F8FF}', b"@"), ('ﬁ', b"fi"), ('ﬂ', b"fl"),
];

/// The same in a third of the room.
static OTHERS: [(u16, [u8; 3]); SPELT_OUT.len()] = {
    let mut others = [(0, [0; 3]); SPELT_OUT.len()];
    let mut index = 0;
    while index < others.len() {
        let (character, letters) = SPELT_OUT[index];
        others[index].0 = character as u16;
        let room = others[index].1.split_at_mut(letters.len()).0;
        room.copy_from_slice(letters);
        index += 1;
    }
    others
};

impl Spelling {
    pub const NOTHING: Self = Self {
        letters: [0; 3],
        accent: None,
    };

    /// A character with no likeness in ASCII is a question mark.
    pub fn of(unicode: u16) -> Self {
        let letters = match (OTHERS.iter().find(|other| other.0 == unicode), unicode) {
            (Some(other), _) => other.1,
            // Combining accents, marks of no width, and the byte-order mark.
            (_, 0x0300..=0x036F | 0x200B..=0x200F | 0xFE00..=0xFE0F | 0xFEFF) => [0; 3],
            (_, 0x2000..=0x200A | 0x202F) => [b' ', 0, 0],
            _ => [latin::letter(unicode).unwrap_or(b'?'), 0, 0],
        };
        let accent = latin::accent(unicode);
        Self { letters, accent }
    }
}
