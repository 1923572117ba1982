//! One row of the canvas, in each ink.

use stylewriter_page::row::Row;
use stylewriter_raster::{Area, fill_area, take_row};
use toolbox_sys::{Far, hot};

// The small field comes first, where it is quickest to reach.
#[repr(C)]
pub struct Inks {
    /// Black alone, or cyan, magenta, yellow and black.
    pub count: usize,
    rows: [Row; 4],
}

impl Inks {
    pub const EMPTY: Self = Self {
        count: 0,
        rows: [Row::BLANK; 4],
    };

    pub fn rows(&mut self) -> &mut [Row] {
        &mut self.rows[..self.count]
    }

    pub fn clear(&mut self) {
        let rows = Area {
            start: Far::to(self.rows.as_mut_ptr()).cast(),
            bytes: (self.count * size_of::<Row>()) as u16,
            rows: 1,
            stride: 0,
        };
        fill_area(&rows, 0);
    }

    /// Clears the colours wherever a row of the strip has ink, so that it prints in black alone.
    pub fn keep_colours_from(&mut self, plain: Far, bytes: u16) {
        hot();
        let colours = &mut self.rows[..self.count - 1];
        for byte in 0..if colours.is_empty() { 0 } else { bytes } {
            let dots = plain.byte(byte);
            if dots != 0 {
                for row in &mut *colours {
                    row.dots_mut()[usize::from(byte)] &= !dots;
                }
            }
        }
    }

    /// Adds a row of the strip to the black ink, and clears it.
    pub fn add_plain(&mut self, plain: Far, bytes: u16, is_over_band: bool) {
        let black = &mut self.rows[self.count - 1];
        take_row(plain, &mut black.dots_mut()[..bytes.into()], is_over_band);
    }
}
