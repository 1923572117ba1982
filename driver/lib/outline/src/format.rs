//! An outline file holds one face. It is all words, with the low byte first.
//!
//! | Part | Holds |
//! |---|---|
//! | [`Header`] | |
//! | index | for each character from the space on, its glyph's offset in the file, or 0 |
//! | each glyph | a [`GlyphHeader`], its hints across, its hints up, and its points |
//!
//! A coordinate has 11 bits, and the pen is at [`ORIGIN`] on both axes. The contours are TrueType's:
//! straight lines and parabolas, with a point on the curve understood half way between two that are
//! off it. Each starts on the curve.
//!
//! Fitting moves the edges of a glyph's stems to whole dots. That gives up to 16 *shifts* on each
//! axis, and each point names the one that it moves by. An axis's hints are a word that counts its
//! stems in the low byte and its blends in the high one, then each [`Stem`], then each blend. A stem
//! makes two shifts. A blend makes one, half way between the two that its low and high bytes name.

use toolbox_sys::record;

/// On the startup disk.
pub const FOLDER: &str = "System/Outlines";
pub const SIGNATURE: [u8; 4] = *b"GSOL";
pub const VERSION: u16 = 1;
pub const FIRST_CODE: u8 = b' ';
pub const INDEX: u16 = size_of::<Header>() as u16;
pub const FIRST_GLYPH: u16 = INDEX + 2 * (256 - FIRST_CODE as u16);
/// In a glyph and its base together.
pub const MOST_POINTS: usize = 400;
pub const MOST_SHIFTS: usize = 16;
pub const ORIGIN: u16 = 512;
/// With fewer units to the em, the largest letters' places would not fit 15 bits.
pub const SMALLEST_EM: u16 = 800;
/// Of a family's name in its files' names.
pub const MOST_LETTERS: usize = 12;

/// A point is two words, across and up. Each has a coordinate, a flag and a shift's number.
pub mod point {
    pub const COORDINATE: u16 = 0x07FF;
    /// Across: the point is off the curve. Up: it is the last of its contour.
    pub const FLAG: u16 = 0x0800;
    pub const BITS_UNDER_SHIFT: u16 = 12;
}

/// What decides where a stem goes.
pub mod anchor {
    pub const MIDDLE: u16 = 0x0000;
    /// That edge belongs to a line which letters share, such as the baseline.
    pub const LOW_EDGE: u16 = 0x4000;
    pub const HIGH_EDGE: u16 = 0x8000;
}

record! {
    pub struct Header[22] {
        0 signature: [u8; 4],
        4 version: u16,
        /// Of the whole file, in bytes.
        6 length: u16,
        /// The [`checksum`] of all that follows it.
        8 checksum: u16,
        /// In units, as are the next four.
        10 em as EM: u16,
        /// The face's thinnest usual stroke.
        12 hairline as HAIRLINE: u16,
        /// The width of the letters by which fonts are compared.
        14 sample_width as SAMPLE_WIDTH: u16,
        /// How far its ink reaches above the baseline, and below.
        16 ascent as ASCENT: u16,
        18 descent as DESCENT: u16,
        /// 1 if it came with the driver, so that an update may replace it.
        20 is_supplied: u16,
    }

    pub struct GlyphHeader[6] {
        0 advance: u16,
        /// The offset of another glyph that is drawn with it, as an E is with an accent, or 0.
        2 base: u16,
        4 points: u16,
    }

    /// A stroke between two edges, or a lone edge if its width is 0.
    pub struct Stem[6] {
        /// A coordinate, and an [`anchor`].
        0 low: u16,
        2 high: u16,
        /// The face's usual width for strokes of about this one's.
        4 width: u8,
        /// How far the anchored edge lies beyond its line.
        5 overshoot: u8,
    }
}

/// Why a file cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    Damaged,
    /// Its format is a later one.
    TooNew,
}

impl Header {
    /// Where the part that is summed starts.
    pub const SUMMED: u16 = Self::EM.offset();

    /// All but the checksum.
    pub fn check(&self) -> Result<(), Flaw> {
        if self.signature != SIGNATURE {
            Err(Flaw::Damaged)
        } else if self.version > VERSION {
            Err(Flaw::TooNew)
        } else if self.version == VERSION
            && self.length >= FIRST_GLYPH
            && self.length.is_multiple_of(2)
            && self.em >= SMALLEST_EM
        {
            Ok(())
        } else {
            Err(Flaw::Damaged)
        }
    }
}

/// Of a file's words from [`Header::SUMMED`] on. It starts with the last.
pub fn checksum(words: impl DoubleEndedIterator<Item = u16>) -> u16 {
    words.rev().fold(0, |sum, word| (sum ^ word).rotate_left(1))
}

/// Gives `put` the name of a face's file, such as `NewYork.BI`. Bit 0 of `style` is bold, and bit 1 italic.
pub fn file_name(family: &[u8], style: u8, put: &mut dyn FnMut(u8)) {
    let mut count = 0;
    for &letter in family {
        // A ProDOS name starts with a letter.
        let is_kept = letter.is_ascii_alphabetic() || letter.is_ascii_digit() && count != 0;
        if is_kept && count < MOST_LETTERS {
            put(letter);
            count += 1;
        }
    }
    for (letter, bits) in [(b'.', 3), (b'B', 1), (b'I', 2)] {
        if style & bits != 0 {
            put(letter);
        }
    }
}
