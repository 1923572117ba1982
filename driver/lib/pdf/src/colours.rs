//! What pixel values look like, and QuickDraw's transfer modes as blend modes.
//!
//! A mode works on values and a blend on colours. The two agree for black and white, and for any
//! colour on white paper.

use stylewriter_page::palette::Rgb;
use toolbox_sys::quickdraw::{ColourTable, mode};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colours {
    pub table: ColourTable,
    pub is_640: bool,
}

impl Colours {
    /// What to blend with, for a value in a column.
    pub(crate) fn of_pixel(&self, value: u8, column: u16, mode: u16) -> u16 {
        let blend = mode & 3;
        let is_negated = mode & mode::NOT != 0;
        let value = if is_negated != (blend >= mode::XOR) {
            !value
        } else {
            value
        };
        // In 640 mode the table starts with a byte's third pixel.
        let index = if self.is_640 {
            (usize::from(column) & 3 ^ 2) * 4 + usize::from(value & 3)
        } else {
            usize::from(value & 15)
        };
        (if blend == mode::XOR {
            !self.table[index]
        } else {
            self.table[index]
        }) & 0xFFF
    }

    /// The same for half a byte that repeats, and so is seen as one colour.
    pub(crate) fn of_nibble(&self, nibble: u8, column: u16, mode: u16) -> Rgb {
        let first = if self.is_640 { nibble >> 2 } else { nibble };
        Rgb::mixture([
            self.of_pixel(first, column, mode),
            self.of_pixel(nibble, column + 1, mode),
        ])
    }
}
