//! The stretch of the paper roll that the head can still reach, and where it is cut into sheets.
//!
//! Four motor steps are the height of the head's seven dots, so that bands of graphics meet. To
//! place the steps between, the roll has two lines to a dot: a step is 3½ lines, and a line is 2½
//! rows at 360 dpi. A line records where dots begin; `sheets` gives them their size.

use crate::head::{DotLine, HEAD_DOTS, HEAD_STEPS, LINE_BYTES, Pattern};
use crate::sheets::Sheets;
use crate::{Output, dots};

/// How many motor steps the paper can go back from the furthest that it has been.
pub const REVERSE_STEPS: u8 = 30;

const LINES: usize = 128;
/// Lines from the head's top dot to its bottom one, both included.
const HEAD_LINES: u16 = 2 * HEAD_DOTS as u16 - 1;
const HALF_LINES_PER_STEP: u16 = 7;
const REVERSE_HALF_LINES: u16 = REVERSE_STEPS as u16 * HALF_LINES_PER_STEP;
const _: () = assert!(REVERSE_HALF_LINES / 2 + 1 + HEAD_LINES <= LINES as u16);

#[derive(Clone, Copy)]
struct Mark {
    /// Zero if the head has struck nothing that could reach the line.
    dot_size: u8,
    /// Lines of the character or band that has its top here; zero if none has.
    depth: u8,
}

const UNMARKED: Mark = Mark {
    dot_size: 0,
    depth: 0,
};

pub struct Roll {
    /// A ring, as is `marks`.
    lines: [DotLine; LINES],
    marks: [Mark; LINES],
    /// The oldest line, modulo the ring.
    oldest: usize,
    /// Half lines from the oldest line to the head's top dot.
    head: u16,
    /// White lines to drop before the sheet starts. The paper behind the head's first position is
    /// printed only as far as something is raised into it.
    lead_in: u16,
    /// Lines still to leave of what is being printed, across which no sheet should be cut.
    joined: u16,
    pub sheets: Sheets,
}

impl Roll {
    pub const fn new() -> Self {
        Self {
            lines: [[0; _]; LINES],
            marks: [UNMARKED; LINES],
            oldest: 0,
            head: 0,
            lead_in: 0,
            joined: 0,
            sheets: Sheets::new(),
        }
    }

    /// Drops whatever is not yet printed, and loads sheets of `sheet_rows`.
    pub fn load(&mut self, sheet_rows: u16) {
        self.lines.as_flattened_mut().fill(0);
        self.marks.fill(UNMARKED);
        self.sheets.start(sheet_rows);
        self.go_to_top_of_sheet();
    }

    fn go_to_top_of_sheet(&mut self) {
        self.head = REVERSE_HALF_LINES;
        self.lead_in = self.head / 2;
        self.joined = 0;
        // Makes the first line even, so that every sheet starts alike.
        self.oldest = usize::from(self.lead_in & 1);
    }

    fn ring_index(&self, line: u16) -> usize {
        (self.oldest + usize::from(line)) % LINES
    }

    /// Strikes `pattern` with its left edge at `x`. Dots beyond the head's travel are lost.
    pub fn strike(&mut self, x: u16, pattern: &Pattern, dot_size: u8) {
        if x >= HEAD_STEPS || pattern.iter().all(|&dots| dots == 0) {
            return;
        }
        let top = self.ring_index(self.head / 2);
        let mark = self.marks[top];
        if mark.depth == 0 || mark.dot_size != dot_size {
            self.marks[top].depth = HEAD_LINES as u8;
            for row in 0..HEAD_DOTS {
                self.marks[(top + 2 * row) % LINES].dot_size = dot_size;
            }
        }
        let at = top * LINE_BYTES + usize::from(x / 8);
        STAMPS[usize::from(x % 8)](&mut self.lines, at, pattern);
    }

    /// Moves the paper on, or back if `steps` is negative.
    pub fn feed<O: Output>(&mut self, steps: i8, out: &mut O) -> Result<(), O::Error> {
        for _ in steps..0 {
            if self.head >= HALF_LINES_PER_STEP {
                self.head -= HALF_LINES_PER_STEP;
            }
        }
        for _ in 0..steps {
            self.head += HALF_LINES_PER_STEP;
            while self.head >= REVERSE_HALF_LINES + 2 {
                self.print_oldest(out)?;
                self.head -= 2;
            }
        }
        Ok(())
    }

    /// Prints everything down to the head or to the last ink, whichever is lower.
    pub fn drain<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        let is_inked = |&line: &u16| self.marks[self.ring_index(line)].dot_size != 0;
        let below_ink = (0..LINES as u16).rfind(is_inked).map_or(0, |line| line + 1);
        for _ in 0..below_ink.max(self.head / 2) {
            self.print_oldest(out)?;
        }
        self.go_to_top_of_sheet();
        self.sheets.finish_dots(out)
    }

    pub fn end_sheet<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.drain(out)?;
        self.sheets.end(out)
    }

    fn print_oldest<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        let index = self.oldest;
        let mark = self.marks[index];
        let starts_a_line = mark.depth != 0 && self.joined == 0;
        if starts_a_line {
            self.lead_in = 0;
            if self.sheets.lacks(rows_for(self.overlapping_lines())) {
                self.sheets.end(out)?;
            }
        }
        if mark.dot_size != 0 && trim(&mut self.lines[index]) {
            // Only lines that overlap further than the roll can see are cut through.
            if self.sheets.lacks(rows_for(1)) {
                self.sheets.end(out)?;
            }
            self.sheets.put(&self.lines[index], mark.dot_size, out)?;
            self.lines[index].fill(0);
        }
        self.marks[index] = UNMARKED;
        self.joined = self.joined.max(mark.depth.into()).saturating_sub(1);
        self.oldest = self.ring_index(1);
        if self.lead_in != 0 {
            self.lead_in -= 1;
            return Ok(());
        }
        self.sheets.advance(2 + (index & 1) as u16, out)
    }

    /// The depth of the line of print at the oldest line, with its subscripts and underlines.
    fn overlapping_lines(&self) -> u16 {
        let mut line = 0;
        let mut end = 1;
        while line < end && line < LINES as u16 {
            end = end.max(line + u16::from(self.marks[self.ring_index(line)].depth));
            line += 1;
        }
        end
    }
}

/// The processor shifts one bit at a time, so each shift has a loop of its own.
static STAMPS: [fn(&mut [DotLine; LINES], usize, &Pattern); 8] = [
    stamp::<0>, stamp::<1>, stamp::<2>, stamp::<3>, stamp::<4>, stamp::<5>, stamp::<6>, stamp::<7>,
];

/// `at` counts bytes from the start of the ring.
fn stamp<const SHIFT: u8>(lines: &mut [DotLine; LINES], mut at: usize, pattern: &Pattern) {
    const RING_BYTES: usize = LINES * LINE_BYTES;
    let bytes = lines.as_flattened_mut();
    for &dots in pattern {
        if dots != 0 {
            let [first, second] = (u16::from(dots) << (8 - SHIFT)).to_be_bytes();
            bytes[at % RING_BYTES] |= first;
            if second != 0 {
                bytes[(at + 1) % RING_BYTES] |= second;
            }
        }
        at += 2 * LINE_BYTES;
    }
}

/// Clears what lies beyond the head's travel. True if any ink is left.
fn trim(line: &mut DotLine) -> bool {
    const LAST: usize = HEAD_STEPS as usize / 8;
    line[LAST] &= !(0xFF >> (HEAD_STEPS % 8));
    line[LAST + 1..].fill(0);
    line.iter().any(|&dots| dots != 0)
}

/// The most rows that `lines` can ink.
fn rows_for(lines: u16) -> u16 {
    (lines - 1) * 2 + lines / 2 + u16::from(dots::LARGEST)
}
