//! Reads a font's widths and glyphs where they lie in memory.

use stylewriter_page::glyph::{self, Shape};
use stylewriter_page::layout::SAMPLE;
use stylewriter_raster::{Bits, find_slabs};
use toolbox_sys::Far;
use toolbox_sys::far::bytes_of;
use toolbox_sys::font::{Font, FontId, Strike};

const ABSENT: u16 = 0xFFFF;
/// From this version on, the header has a high word for the offset to the widths.
const LARGE_FONT_VERSION: u16 = 0x0105;

/// Good only until memory next moves.
pub struct FontView {
    pub id: FontId,
    pub strike: Strike,
    pub(crate) start: Far<Font>,
    bits: Far,
    widths: Far,
    /// In bytes: the place in each table of the glyph for a missing character.
    missing: u16,
    pub(crate) missing_width: u16,
}

impl FontView {
    pub(crate) const NONE: Self = Self {
        id: FontId::ZERO,
        strike: Strike::ZERO,
        start: Far::NULL,
        bits: Far::NULL,
        widths: Far::NULL,
        missing: 0,
        missing_width: 0,
    };

    pub fn at(font: Far<Font>) -> Self {
        let header = font.read();
        let start: Far<Strike> = font.plus(header.strike_offset * 2).cast();
        let strike = start.read();
        let has_high_word = header.version >= LARGE_FONT_VERSION
            && usize::from(header.strike_offset) * 2 > size_of::<Font>();
        let high_word = if has_high_word {
            font.word(size_of::<Font>() as u16)
        } else {
            0
        };
        let words = u32::from(high_word) << 16 | u32::from(strike.widths_offset);
        let mut view = Self {
            missing_width: 0,
            id: FontId {
                family: header.family,
                style: header.style as u8,
                size: header.size.clamp(1, 255) as u8,
            },
            strike,
            start: font,
            bits: start.plus(size_of::<Strike>() as u16).cast(),
            widths: start
                .field(Strike::WIDTHS_OFFSET)
                .plus_long(words * 2)
                .cast(),
            missing: strike
                .last_char
                .wrapping_sub(strike.first_char)
                .wrapping_add(1)
                .wrapping_mul(2),
        };
        let word = view.widths.word(view.missing);
        view.missing_width = if word == ABSENT { 0 } else { word & 0xFF };
        view
    }

    /// In bytes: where a character would be in each table.
    #[inline(always)]
    fn place(&self, code: u8) -> u16 {
        u16::from(code)
            .wrapping_sub(self.strike.first_char)
            .wrapping_mul(2)
    }

    /// Its place, or else the missing character's.
    #[inline(always)]
    fn entry(&self, code: u8) -> u16 {
        let entry = self.place(code);
        if entry >= self.missing || self.widths.word(entry) == ABSENT {
            self.missing
        } else {
            entry
        }
    }

    #[inline(always)]
    pub fn width(&self, code: u8) -> u16 {
        self.measure(code).0
    }

    /// Its width, and whether the font has it.
    #[inline(always)]
    pub fn measure(&self, code: u8) -> (u16, bool) {
        self.own_width(code)
            .map_or((self.missing_width, false), |width| (width, true))
    }

    #[inline(always)]
    pub(crate) fn own_width(&self, code: u8) -> Option<u16> {
        let entry = self.place(code);
        if entry >= self.missing {
            return None;
        }
        let word = self.widths.word(entry);
        (word != ABSENT).then_some(word & 0xFF)
    }

    pub fn sample_width(&self) -> u16 {
        SAMPLE.iter().map(|&letter| self.width(letter)).sum()
    }

    /// Of the whole record.
    pub fn bytes(&self) -> u32 {
        self.widths.plus(self.missing + 4).address() - self.start.address()
    }

    pub fn has(&self, code: u8) -> bool {
        self.entry(code) != self.missing
    }

    /// A glyph's place in the strike, and its offset and width.
    fn glyph(&self, code: u8) -> (Bits, u16) {
        let entry = self.entry(code);
        let strike = &self.strike;
        // The table of columns ends where that of widths starts.
        let columns = self.widths.minus(self.missing + 4);
        let column = columns.word(entry);
        let offset_and_width = self.widths.word(entry);
        let width = columns
            .word(entry + 2)
            .wrapping_sub(column)
            .min(glyph::WIDEST);
        let is_blank = width == 0 || offset_and_width == ABSENT;
        let bits = Bits {
            start: self.bits.plus(column / 8),
            stride: strike.row_words * 2,
            rows: if is_blank { 0 } else { strike.height as u16 },
            skip: column % 8,
            width,
        };
        (bits, offset_and_width)
    }

    pub fn read_shape(&self, code: u8, shape: &mut Shape) {
        let (bits, offset_and_width) = self.glyph(code);
        let left = self.strike.kern + (offset_and_width >> 8) as i16;
        shape.load(-self.strike.ascent, left, bits.width, |slabs| {
            find_slabs(&bits, slabs)
        });
    }

    pub fn has_same_glyph(&self, other: &Self, code: u8) -> bool {
        let (mut ours, our_metrics) = self.glyph(code);
        let (mut theirs, their_metrics) = other.glyph(code);
        if bytes_of(&self.strike) != bytes_of(&other.strike)
            || (our_metrics, ours.skip, ours.width) != (their_metrics, theirs.skip, theirs.width)
        {
            return false;
        }
        (0..ours.rows).all(|_| {
            let is_same = (0..(ours.skip + ours.width).div_ceil(8))
                .all(|at| ours.start.byte(at) == theirs.start.byte(at));
            ours.start = ours.start.plus(ours.stride);
            theirs.start = theirs.start.plus(ours.stride);
            is_same
        })
    }
}
