//! Fills sheets from the top, building each distinct row once.

use crate::head::DotLine;
use crate::{Output, ROW_BYTES, Row, dots};
use heapless::Vec;

/// A line of dots whose lower part is still to be printed.
struct UnfinishedLine {
    line: DotLine,
    size: u8,
    rows_left: u16,
}

/// Lines start 2 and 3 rows apart by turns, so this many of the largest dots can overlap.
const OVERLAP: usize = (2 * dots::LARGEST as usize).div_ceil(5);

pub struct Sheets {
    length: u16,
    used: u16,
    inked: bool,
    /// Rows counted in `used` and not yet sent. They all show what is in `unfinished`.
    held: u16,
    unfinished: Vec<UnfinishedLine, OVERLAP>,
    row: Row,
}

impl Sheets {
    pub const fn new() -> Self {
        Self {
            length: 0,
            used: 0,
            inked: false,
            held: 0,
            unfinished: Vec::new(),
            row: [0; ROW_BYTES],
        }
    }

    /// Forgets the sheet in hand. The next ones have `length` rows.
    pub fn start(&mut self, length: u16) {
        self.length = length;
        self.used = 0;
        self.held = 0;
        self.inked = false;
        self.unfinished.clear();
    }

    /// Whether `rows` more would run off the sheet. A fresh sheet takes anything.
    pub fn lacks(&self, rows: u16) -> bool {
        self.used != 0 && self.used + rows > self.length
    }

    /// Starts `line`'s dots on the current row.
    pub fn put<O: Output>(
        &mut self,
        line: &DotLine,
        size: u8,
        out: &mut O,
    ) -> Result<(), O::Error> {
        self.send_held(out)?;
        let unfinished = UnfinishedLine {
            line: *line,
            size,
            rows_left: size.into(),
        };
        let pushed = self.unfinished.push(unfinished);
        debug_assert!(pushed.is_ok());
        Ok(())
    }

    /// Moves down. White paper stops at the foot of the sheet, as none is carried over.
    pub fn advance<O: Output>(&mut self, mut rows: u16, out: &mut O) -> Result<(), O::Error> {
        while rows != 0 && !self.unfinished.is_empty() {
            let step = self
                .unfinished
                .iter()
                .fold(rows, |n, unfinished| n.min(unfinished.rows_left));
            self.used += step;
            self.held += step;
            rows -= step;
            self.unfinished
                .iter_mut()
                .for_each(|unfinished| unfinished.rows_left -= step);
            while let Some(finish_dots) = self
                .unfinished
                .iter()
                .position(|unfinished| unfinished.rows_left == 0)
            {
                self.send_held(out)?;
                self.unfinished.swap_remove(finish_dots);
            }
        }
        let white = rows.min(self.length.saturating_sub(self.used));
        self.used += white;
        self.held += white;
        Ok(())
    }

    /// Moves down until every dot that was started is whole.
    pub fn finish_dots<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        let rows = self
            .unfinished
            .iter()
            .fold(0, |n, unfinished| unfinished.rows_left.max(n));
        self.advance(rows, out)
    }

    /// Prints `count` rows as `draw` leaves a white one. No line may be unfinished.
    pub fn paint<O: Output>(
        &mut self,
        count: u16,
        out: &mut O,
        draw: impl FnOnce(&mut Row),
    ) -> Result<(), O::Error> {
        self.send_held(out)?;
        self.row.fill(0);
        draw(&mut self.row);
        self.used += count;
        self.inked = true;
        out.rows(&self.row, count)
    }

    /// Ends the sheet, if anything is on it.
    pub fn end<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.finish_dots(out)?;
        let inked = self.inked;
        self.start(self.length);
        if inked { out.end_sheet() } else { Ok(()) }
    }

    fn send_held<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        let count = core::mem::take(&mut self.held);
        match &self.unfinished[..] {
            _ if count == 0 => return Ok(()),
            [] => return out.blank(count),
            [only] => dots::widen(&only.line, only.size, &mut self.row),
            [first, others @ ..] => {
                let mut line = first.line;
                let mut size = first.size;
                for other in others {
                    line.iter_mut().zip(&other.line).for_each(|(a, b)| *a |= b);
                    size = size.max(other.size);
                }
                dots::widen(&line, size, &mut self.row);
            }
        }
        self.inked = true;
        out.rows(&self.row, count)
    }
}
