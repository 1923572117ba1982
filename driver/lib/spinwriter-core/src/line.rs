//! One line of text: where each character goes, with or without space averaging.

use heapless::Vec;

/// Enough for the widest line at 15 characters to the inch.
const LONGEST: usize = 200;

/// A blank that is a gap of its own, even beside another: the word processor's tilde.
pub const LONE_BLANK: u8 = 0x00;
/// A blank that counts as a letter, so it is never averaged: the word processor's caret.
pub const ABSOLUTE_SPACE: u8 = 0x01;

/// The cells from the first letter to the last. Counting goes on as they are added, so that no
/// step has to scan the line.
pub struct PendingLine {
    /// The position of the first cell, in 120ths of an inch.
    start: u16,
    /// The position of the next cell.
    next: u16,
    cells: Vec<u8, LONGEST>,
    /// How many cells there are up to the last letter, and where that letter is.
    length: usize,
    last: u16,
    between_letters: Blanks,
    so_far: Blanks,
}

#[derive(Clone, Copy)]
struct Blanks {
    width: u16,
    gaps: u16,
}

const NO_BLANKS: Blanks = Blanks { width: 0, gaps: 0 };

/// A pass along a line in one direction.
#[derive(Clone, Copy)]
pub struct Pass {
    pub backward: bool,
    pitch: u16,
    /// Each gap's width and how many of the first gaps are one wider, if they are averaged.
    average: Option<(u16, u16)>,
    /// The pass stands at a boundary between cells: these are the cells, the width and the gaps
    /// to its left.
    cell: usize,
    x: u16,
    gaps: u16,
}

pub enum Visit {
    Strike { code: u8, x: u16 },
    Blank,
    End,
}

impl PendingLine {
    pub const fn new() -> Self {
        Self {
            start: 0,
            next: 0,
            cells: Vec::new(),
            length: 0,
            last: 0,
            between_letters: NO_BLANKS,
            so_far: NO_BLANKS,
        }
    }

    /// Empties the line. The next cell goes at `x`.
    pub fn restart(&mut self, x: u16) {
        self.start = x;
        self.next = x;
        self.length = 0;
        self.between_letters = NO_BLANKS;
        self.so_far = NO_BLANKS;
        self.cells.clear();
    }

    pub fn position(&self) -> u16 {
        self.next
    }

    pub fn has_letters(&self) -> bool {
        self.length != 0
    }

    /// Adds a cell unless it would pass `width`. Every cell must have the same `pitch`.
    pub fn push(&mut self, cell: u8, pitch: u16, width: u16) -> bool {
        let x = self.next;
        if x + pitch > width {
            return false;
        }
        if is_blank(cell) && !self.has_letters() {
            self.restart(x + pitch);
            return true;
        }
        if self.cells.push(cell).is_err() {
            return false;
        }
        self.next += pitch;
        if is_blank(cell) {
            self.so_far.width += pitch;
            self.so_far.gaps += u16::from(self.starts_gap(self.cells.len() - 1));
        } else {
            self.length = self.cells.len();
            self.last = x;
            self.between_letters = self.so_far;
        }
        true
    }

    /// The first cell is a letter, so a blank always has a cell before it.
    fn starts_gap(&self, blank: usize) -> bool {
        self.cells[blank] == LONE_BLANK || self.cells[blank - 1] != b' '
    }

    /// A pass that begins at whichever end is nearer to the carriage.
    pub fn pass(&self, carriage: u16, pitch: u16, averaged: bool) -> Pass {
        let Blanks { width, gaps } = self.between_letters;
        let backward = carriage.abs_diff(self.last) < carriage.abs_diff(self.start);
        Pass {
            backward,
            pitch,
            average: (averaged && gaps != 0).then(|| (width / gaps, width % gaps)),
            cell: if backward { self.length } else { 0 },
            x: if backward {
                self.last + pitch
            } else {
                self.start
            },
            gaps: if backward { gaps } else { 0 },
        }
    }

    /// Crosses one cell. A gap has the same width whichever way it is crossed, which keeps
    /// overstrikes in register.
    pub fn visit(&self, pass: &mut Pass) -> Visit {
        if pass.cell == if pass.backward { 0 } else { self.length } {
            return Visit::End;
        }
        let index = pass.cell - usize::from(pass.backward);
        let code = self.cells[index];
        let starts_gap = is_blank(code) && self.starts_gap(index);
        let gap = pass.gaps - u16::from(starts_gap && pass.backward);
        let width = match pass.average {
            Some((each, wider)) if starts_gap => each + u16::from(gap < wider),
            Some(_) if is_blank(code) => 0,
            _ => pass.pitch,
        };
        let x = if pass.backward {
            pass.x - width
        } else {
            pass.x
        };
        (pass.cell, pass.x, pass.gaps) = match pass.backward {
            true => (index, x, gap),
            false => (index + 1, x + width, gap + u16::from(starts_gap)),
        };
        match code {
            b'!'.. => Visit::Strike { code, x },
            _ => Visit::Blank,
        }
    }
}

fn is_blank(cell: u8) -> bool {
    matches!(cell, b' ' | LONE_BLANK)
}
