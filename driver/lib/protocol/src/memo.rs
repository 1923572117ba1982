//! Keeps the code of a few rows, for a flat tone that repeats them down the page.

use crate::link::Link;

/// At the end of the queue's memory.
pub const MEMO_BYTES: u16 = 1024;

pub struct Memo {
    /// In the queue. 0 if that has no room for it.
    place: u16,
    length: u16,
    /// How many rows it is for, and how many of those are still to be added.
    rows: u16,
    missing: u16,
    /// The page's row that it would go on from.
    next_row: u16,
}

impl Memo {
    pub const fn at(place: u16) -> Self {
        Self {
            place,
            length: 0,
            rows: 0,
            missing: 0,
            next_row: 0,
        }
    }

    /// Starts on the `rows` rows from `row`.
    pub fn begin(&mut self, row: u16, rows: u16) {
        if self.place != 0 {
            self.length = 0;
            self.rows = rows;
            self.missing = rows;
            self.next_row = row + rows;
        }
    }

    pub fn spoil(&mut self) {
        self.rows = 0;
        self.missing = 0;
    }

    /// The code of `rows` rows lies from `start` to `end`.
    #[inline]
    pub fn add(&mut self, link: &mut impl Link, start: u16, end: u16, rows: u16) {
        if self.missing == 0 {
            return;
        }
        let count = end - start;
        let to = self.place + self.length;
        if rows <= self.missing && self.length + count <= MEMO_BYTES && link.copy(start, to, count)
        {
            self.length += count;
            self.missing -= rows;
        } else {
            self.spoil();
        }
    }

    pub fn has(&self, row: u16, rows: u16) -> bool {
        (self.rows, self.missing, self.next_row) == (rows, 0, row)
    }

    /// Returns where the copy ends.
    pub fn play(&mut self, link: &mut impl Link, to: u16) -> u16 {
        link.copy(self.place, to, self.length);
        self.next_row += self.rows;
        to + self.length
    }
}
