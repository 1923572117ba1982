//! Writes a page as lpstyl does: rectangles of one block each, as full as the model allows.

use crate::model::Model;
use crate::nikbits::{self, WHITE};
use crate::rules::Rules;
use stylewriter_page::row::{LEFT_BYTES, ROW_BYTES, Row};

/// A rectangle, then `G` and the length.
const HEADER: u16 = 12;
/// Bytes that alternate between white and a pattern take three for every two.
const LONGEST_CODE: u16 = ROW_BYTES as u16 * 3 / 2;
const _: () = assert!(HEADER + 8 * LONGEST_CODE < crate::SMALLEST_QUEUE);

/// Its bytes lie from the start of a memory, and are written by a `put` that takes each one's place.
#[non_exhaustive]
pub struct FullBlock {
    /// The rows' code must end before this.
    limit: u16,
    /// Where the whole rows end, and where the row in hand does.
    rows_end: u16,
    end: u16,
    /// The block's first row on the page, and the row in hand.
    top: u16,
    row: u16,
    model: &'static Model,
}

impl FullBlock {
    /// The bytes of memory that a block needs. 0 if these rules have no such blocks.
    pub fn memory_for(rules: &Rules, model: &Model) -> u16 {
        rules
            .block_limit(model)
            .map_or(0, |limit| HEADER + limit + overrun(model))
    }

    /// For the top of a page. With less `memory` than it needs its blocks are shorter, but that
    /// must be at least [`SMALLEST_QUEUE`](crate::SMALLEST_QUEUE), in which any row fits.
    pub fn new(rules: &Rules, model: &'static Model, memory: u16) -> Self {
        Self {
            limit: memory.min(Self::memory_for(rules, model)) - overrun(model),
            rows_end: HEADER,
            end: HEADER,
            top: 0,
            row: 0,
            model,
        }
    }

    /// Whether the row in hand is to be given as its difference from the one before.
    pub fn takes_difference(&self) -> bool {
        self.model.family.xors_rows && !self.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.row == self.top
    }

    /// Adds the next ink of the row in hand. `None` is quicker than a blank row.
    pub fn add(&mut self, ink: Option<&Row>, mut put: impl FnMut(u16, u8)) {
        let family = self.model.family;
        let mut end = self.end;
        let mut append = |byte| {
            put(end, byte);
            end += 1;
        };
        match ink {
            Some(row) => {
                let first = LEFT_BYTES - usize::from(family.left_bytes);
                let bytes = &row.with_margins()[first..][..family.row_bytes.into()];
                nikbits::encode_as_lpstyl(bytes, append);
            }
            None => append(WHITE),
        }
        self.end = end;
    }

    /// False if the row does not fit. It must then be given again, once the block has gone.
    pub fn end_row(&mut self) -> bool {
        let fits = self.end < self.limit;
        if fits {
            self.rows_end = self.end;
            self.row += 1;
        }
        fits
    }

    /// Makes its whole rows ready to send, and begins the next block. Returns where they end.
    pub fn close(&mut self, is_in_colour: bool, mut put: impl FnMut(u16, u8)) -> u16 {
        let [top, right, bottom, length] = [
            self.top,
            self.model.family.row_bytes * 8 - 1,
            self.row - 1,
            self.rows_end - HEADER,
        ];
        let letter = if is_in_colour { b'c' } else { b'R' };
        for (at, byte) in [(0, letter), (9, b'G'), (self.rows_end, 0)] {
            put(at, byte);
        }
        for (at, word) in [(1, 0), (3, top), (5, right), (7, bottom), (10, length)] {
            put(at, word as u8);
            put(at + 1, (word >> 8) as u8);
        }
        self.top = self.row;
        self.end = HEADER;
        core::mem::replace(&mut self.rows_end, HEADER) + 1
    }
}

/// A row is written before it is known not to fit.
fn overrun(model: &Model) -> u16 {
    if model.family.can_hold_colour {
        4 * LONGEST_CODE
    } else {
        LONGEST_CODE
    }
}
