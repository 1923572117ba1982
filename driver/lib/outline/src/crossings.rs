//! The scan converter. It notes where an outline crosses the middle of each row, for as many rows
//! as there is room for, and then gives the runs of dots between those crossings.

use crate::outline::{FLAG, Pen, Spot, follow};
use core::ops::Range;
use toolbox_sys::hot;

const WORDS: usize = 1024;
/// For each row: a count, and up to 15 crossings. Few letters have more.
const USUAL_ROW_BYTES: u16 = 32;
/// In eighths. A longer line is halved, so that its slope fits 16 bits.
const LONGEST_EDGE: u16 = 255;
/// In 32nds of a dot: how far a line may lie from the curve that it stands for.
const FLAT_ENOUGH: u16 = 10;

/// In eighths. A stroke that seems to cover a dot's centre one way may just have missed it the other.
const THIN_STROKE: u16 = 10;

/// Which dots are inked. By each rule, a stroke that passes between the centres of a row's dots gets the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Those that the outline winds around, as in a font.
    Winding,
    /// Those inside an odd number of contours, as in QuickDraw's polygons. Two edges in one place cancel out.
    EvenOdd,
    /// None but the nearest to each stroke that is about a dot thick or less.
    ThinStrokes,
}

impl Rule {
    /// The bits of a winding number that mean inside.
    pub const fn inside(self) -> u16 {
        if matches!(self, Self::EvenOdd) {
            1
        } else {
            u16::MAX
        }
    }
}

/// The driver's assembly knows this layout.
#[repr(C)]
pub struct Crossings {
    /// The middles of the first row and of the last.
    first_y: u16,
    last_y: u16,
    /// How often `row_bytes` has been doubled.
    doublings: u16,
    row_bytes: u16,
    has_overflowed: u16,
    /// For each row, twice a count and then its crossings in order. Each is twice its x, and one more if it goes down.
    table: [u16; WORDS],
}

impl Crossings {
    pub const EMPTY: Self = Self {
        first_y: 0,
        last_y: 0,
        doublings: 0,
        row_bytes: 0,
        has_overflowed: 0,
        table: [0; WORDS],
    };

    /// Goes through `rows` a batch at a time. `add` is to add the whole outline each time, and then
    /// `take` is given the batch. A row's crossings after its first 1,023 are left out.
    pub fn scan(
        &mut self,
        mut rows: Range<u16>,
        add: &dyn Fn(&mut Self),
        take: &mut dyn FnMut(&Self),
    ) {
        self.doublings = 0;
        self.row_bytes = USUAL_ROW_BYTES;
        while rows.start < rows.end {
            self.begin(&rows);
            add(self);
            if self.has_overflowed != 0 && usize::from(self.row_bytes) < 2 * WORDS {
                self.doublings += 1;
                self.row_bytes *= 2;
            } else {
                take(self);
                rows.start = self.rows().end;
            }
        }
    }

    fn begin(&mut self, rows: &Range<u16>) {
        hot();
        let words = usize::from(self.row_bytes / 2);
        let most_rows = (2 * WORDS as u16 / USUAL_ROW_BYTES) >> self.doublings;
        let end = rows.end.min(rows.start + most_rows);
        let mut at = usize::from((end - rows.start) * (USUAL_ROW_BYTES / 2)) << self.doublings;
        while at != 0 {
            at -= words;
            self.table[at % WORDS] = 0;
        }
        self.first_y = rows.start * 8 + 4;
        self.last_y = end * 8 - 4;
        self.has_overflowed = 0;
    }

    /// Those of the batch.
    pub fn rows(&self) -> Range<u16> {
        self.first_y / 8..self.last_y / 8 + 1
    }

    /// Its rows, and the bytes from one to the next.
    pub fn table(&self) -> (&[u16; WORDS], u16) {
        (&self.table, self.row_bytes)
    }

    /// The points' y goes up, and the rows go down. A turned outline has its left edge on top.
    pub fn add(&mut self, points: &[Spot], is_turned: bool) {
        let place = |Spot { x, y }: Spot| {
            if is_turned {
                Spot::new(y, x)
            } else {
                Spot::new(x, !FLAG - y)
            }
        };
        let mut pen = Crosser {
            crossings: self,
            at: Spot::new(0, 0),
        };
        follow(points, place, &mut pen);
    }

    /// Gives `ink` each run of the batch: its row, and its dots.
    pub fn runs(&self, rule: Rule, ink: &mut dyn FnMut(u16, Range<u16>)) {
        hot();
        let inside = rule.inside();
        let mut rest = &self.table[..];
        for row in self.rows() {
            let [bytes, crossings @ ..] = rest else { break };
            let mut winding = 0_u16;
            let mut start = 0;
            for &crossing in crossings.iter().take(usize::from(bytes / 2)) {
                let end = crossing >> 1;
                if winding & inside == 0 {
                    start = end;
                }
                winding = winding.wrapping_add((crossing & 1) << 1).wrapping_sub(1);
                if winding & inside != 0 || rule == Rule::EvenOdd && start == end {
                    continue;
                }
                let is_thin = match rule {
                    Rule::ThinStrokes => end - start <= THIN_STROKE,
                    _ => (start + 3) / 8 == (end + 3) / 8,
                };
                if is_thin {
                    let nearest = (start + end) / 16;
                    ink(row, nearest..nearest + 1);
                } else if rule != Rule::ThinStrokes {
                    ink(row, (start + 3) / 8..(end + 3) / 8);
                }
            }
            rest = rest
                .get(usize::from(self.row_bytes / 2)..)
                .unwrap_or_default();
        }
    }

    fn insert(&mut self, y: u16, crossing: u16) {
        let words = usize::from(self.row_bytes / 2);
        let row = &mut self.table[usize::from((y - self.first_y) / 8) * words..][..words];
        let count = usize::from(row[0] / 2);
        if count + 1 == words {
            self.has_overflowed = 1;
            return;
        }
        row[0] += 2;
        let place = 1 + row[1..=count].partition_point(|&other| other <= crossing);
        row.copy_within(place..=count, place + 1);
        row[place] = crossing;
    }
}

struct Crosser<'a> {
    crossings: &'a mut Crossings,
    at: Spot,
}

impl Pen for Crosser<'_> {
    fn move_to(&mut self, start: Spot) {
        self.at = start;
    }

    fn line_to(&mut self, end: Spot) {
        let goes_down = self.at.y < end.y;
        let (upper, lower) = if goes_down {
            (self.at, end)
        } else {
            (end, self.at)
        };
        let run = upper.x.abs_diff(lower.x);
        let rise = lower.y - upper.y;
        let first_y = ((upper.y + 3) & !7 | 4).max(self.crossings.first_y);
        let rows = (first_y..lower.y.min(self.crossings.last_y + 1)).step_by(8);
        if rows.len() != 0 && run != 0 && run.max(rise) > LONGEST_EDGE {
            self.line_to(upper.half_way_to(lower));
            return self.line_to(end);
        }
        for y in rows {
            // With 8 bits of fraction.
            let slope = (run << 8) / rise;
            let across = (slope * (y - upper.y) + 0x80) >> 8;
            let x = if lower.x < upper.x {
                upper.x - across
            } else {
                upper.x + across
            };
            self.crossings.insert(y, x << 1 | u16::from(goes_down));
        }
        self.at = end;
    }

    fn curve_to(&mut self, control: Spot, end: Spot) {
        let start = self.at;
        let bend = |start: u16, control: u16, end: u16| (start + end).abs_diff(2 * control);
        if bend(start.x, control.x, end.x).max(bend(start.y, control.y, end.y)) <= FLAT_ENOUGH {
            return self.line_to(end);
        }
        let heights = [start.y, control.y, end.y];
        if heights.iter().all(|&y| y <= self.crossings.first_y)
            || heights.iter().all(|&y| y > self.crossings.last_y)
        {
            return self.move_to(end);
        }
        let before = start.half_way_to(control);
        let after = control.half_way_to(end);
        self.curve_to(before, before.half_way_to(after));
        self.curve_to(after, end);
    }
}
