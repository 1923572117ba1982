//! One row of the canvas, in each ink.

use stylewriter_page::row::Row;
use stylewriter_raster::{Area, fill_area, take_row};
use toolbox_sys::Far;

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

    /// Adds a row of the strip in black ink alone, and clears it.
    pub fn add_text(&mut self, text: Far, bytes: u16, is_over_band: bool) {
        let Some((black, colours)) = self.rows().split_last_mut() else {
            return;
        };
        if is_over_band && !colours.is_empty() {
            for byte in 0..bytes {
                let dots = text.byte(byte);
                if dots != 0 {
                    colours
                        .iter_mut()
                        .for_each(|row| row.dots_mut()[usize::from(byte)] &= !dots);
                }
            }
        }
        take_row(text, &mut black.dots_mut()[..bytes.into()], is_over_band);
    }
}
