//! Scales a glyph from any strike to its size in the band, with its style, as rectangles of ink.

use crate::geometry::{Scale, round_eighths};
use crate::smoothing::{Lean, Slab, leans};
use core::ops::Range;
use toolbox_sys::{Rect, add_long, hot};

/// Columns of a strike's glyph past this are dropped.
pub const WIDEST: u16 = 254;
/// Holds a glyph of some 250 rows with 4 edges each. Rows past that are dropped.
const SHAPE_BYTES: usize = 1792;
const SLAB_HEADER: usize = 2;

/// A glyph as it is in its strike: slabs, each a height, a count and that many edges.
// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Shape {
    /// The ink's bounds, in the strike's pixels from the pen.
    pub bounds: Rect,
    /// The slabs from the first with ink to the last.
    start: usize,
    end: usize,
    bytes: [u8; SHAPE_BYTES],
}

impl Shape {
    pub const EMPTY: Self = Self {
        bounds: Rect::ZERO,
        start: 0,
        end: 0,
        bytes: [0; SHAPE_BYTES],
    };

    fn slabs(&self) -> &[u8] {
        self.bytes.get(self.start..self.end).unwrap_or_default()
    }

    /// `find_slabs` writes those of a glyph whose top left corner is given, and returns their size.
    pub fn load(
        &mut self,
        top: i16,
        left: i16,
        width: u16,
        find_slabs: impl FnOnce(&mut [u8]) -> usize,
    ) {
        let size = find_slabs(&mut self.bytes);
        self.start = 0;
        self.end = 0;
        self.bounds = Rect::new(top, left, top, left.wrapping_add_unsigned(width));
        let mut at = 0;
        let mut row = top;
        while let Some(&[height, count, ..]) = self.bytes.get(at..size) {
            at += SLAB_HEADER + usize::from(count);
            row = row.wrapping_add(height.into());
            if count != 0 {
                self.end = at;
                self.bounds.bottom = row;
            } else if self.end == 0 {
                self.start = at;
                self.bounds.top = row;
            }
        }
    }
}

impl<'a> Slab<'a> {
    /// Takes the first of `slabs`, or a blank one if there are no more.
    #[inline]
    fn take(slabs: &mut &'a [u8]) -> Self {
        let [height, count, rest @ ..] = *slabs else {
            return Self::BLANK;
        };
        let (edges, rest) = rest
            .split_at_checked(usize::from(*count))
            .unwrap_or_default();
        *slabs = rest;
        Self {
            height: *height,
            edges,
        }
    }
}

/// Where each column of a strike falls, in eighths of a band pixel. Glyphs of one font share it.
#[repr(C)]
pub struct Ruler {
    scale: Scale,
    known: usize,
    columns: [i16; 256],
}

impl Ruler {
    pub const EMPTY: Self = Self {
        scale: Scale(0),
        known: 0,
        columns: [0; 256],
    };

    fn up_to(&mut self, last: usize, scale: Scale) -> &[i16; 256] {
        if self.scale != scale || self.known <= last {
            self.scale = scale;
            self.known = last + 1;
            let mut column = 0;
            for entry in self.columns.iter_mut().take(self.known) {
                *entry = (column >> 16) as i16;
                column = add_long(column, scale.fine_eighths());
            }
        }
        &self.columns
    }
}

/// How a strike is turned into glyphs of one font.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stylus {
    /// Band pixels to a pixel of the strike.
    pub horizontal: Scale,
    pub vertical: Scale,
    /// In eighths of a band pixel: added to each stroke, and the lean for each row.
    pub bold: i16,
    pub slant: i16,
    /// Adds a row to the top of each stroke.
    pub is_thickened: bool,
}

impl Stylus {
    /// Steps show from about this much enlargement.
    const SMOOTHED: Scale = Scale(Scale::ONE.0 * 3 / 2);

    /// The width of the tallest lone stroke of `letter_l`, in its strike's pixels.
    fn stem(letter_l: &Shape) -> i16 {
        let mut slabs = letter_l.slabs();
        let mut tallest = 0;
        let mut stem = 0;
        while let slab @ Slab { height: 1.., .. } = Slab::take(&mut slabs) {
            if let &[left, right] = slab.edges
                && slab.height > tallest
            {
                tallest = slab.height;
                stem = right - left;
            }
        }
        stem.into()
    }

    /// The strokes of a small strike are a single pixel, and look starved when it is enlarged. This
    /// brings the stem of `letter_l` up to a sixteenth of `em`, which is in eighths of a band pixel.
    /// Level strokes are thick enough already where the band's rows are printed twice.
    pub fn flesh_out(&mut self, letter_l: &Shape, em: i16, rows_are_doubled: bool) {
        let stem = Self::stem(letter_l);
        let stem_width = self.horizontal.eighths(stem);
        // Bold must show beside thick stems too.
        if stem_width >= em >> 3 {
            self.bold *= 2;
        }
        let missing = (em >> 4) - stem_width;
        if self.vertical >= Self::SMOOTHED && stem == 1 && missing >= 4 {
            self.bold += missing;
            self.is_thickened = !rows_are_doubled;
        }
    }

    /// In band pixels from the pen. Stray ink outside it may be dropped.
    pub fn bounds(&self, shape: &Shape) -> Rect {
        let first_row = self.vertical.eighths(shape.bounds.top);
        let top = round_eighths(first_row) - i16::from(self.is_thickened);
        let bottom =
            round_eighths(first_row.wrapping_add(self.vertical.eighths(shape.bounds.height())));
        let bottom = bottom + i16::from(self.vertical < Scale::ONE);
        let left = self.horizontal.eighths(shape.bounds.left);
        let right = left
            .wrapping_add(self.horizontal.eighths(shape.bounds.width()))
            .wrapping_add(self.bold);
        let lean = |row: i16| self.slant.wrapping_mul(row);
        Rect::new(
            top,
            round_eighths(left.wrapping_sub(lean(bottom))),
            bottom,
            round_eighths(right.wrapping_sub(lean(top))) + 1,
        )
    }

    /// Gives `ink` rectangles, in band pixels from the pen, that together make the glyph.
    pub fn trace(&self, shape: &Shape, ruler: &mut Ruler, ink: &mut dyn FnMut(&mut Rect)) {
        self.trace_rows(shape, ruler, i16::MIN..i16::MAX, ink);
    }

    /// Like [`Stylus::trace`], but it skips the parts of the glyph that do not reach `rows`.
    pub fn trace_rows(
        &self,
        shape: &Shape,
        ruler: &mut Ruler,
        rows: Range<i16>,
        ink: &mut dyn FnMut(&mut Rect),
    ) {
        let mut stroke = Stroke {
            ink,
            wanted: rows,
            columns: ruler.up_to(shape.bounds.width() as usize, self.horizontal),
            origin: self.horizontal.eighths(shape.bounds.left),
            bold: self.bold,
            slant: self.slant,
            extra_rows: self.is_thickened.into(),
            is_smoothed: self.vertical >= Self::SMOOTHED,
            half_pixel: self.horizontal.eighths(8),
            longest_lean: self.vertical.pixels(3),
            top: 0,
            bottom: 0,
            left: 0,
            width: 0,
        };
        stroke.slabs(
            shape.slabs(),
            self.vertical.eighths(shape.bounds.top),
            self.vertical.fine_eighths(),
        );
    }
}

/// One run of one slab, in the band.
struct Stroke<'a> {
    ink: &'a mut dyn FnMut(&mut Rect),
    wanted: Range<i16>,
    columns: &'a [i16; 256],
    /// In eighths of a band pixel, as are `left` and `width`.
    origin: i16,
    bold: i16,
    slant: i16,
    extra_rows: i16,
    is_smoothed: bool,
    /// Half a pixel of the strike, in 128ths of a band pixel.
    half_pixel: i16,
    /// A taller slab leans only near its ends.
    longest_lean: i16,
    top: i16,
    bottom: i16,
    left: i16,
    width: i16,
}

impl Stroke<'_> {
    fn slabs(&mut self, mut slabs: &[u8], first_row: i16, row_step: u32) {
        hot();
        let mut row = u32::from(first_row as u16) << 16;
        let mut three = [Slab::BLANK, Slab::BLANK, Slab::take(&mut slabs)];
        let mut end = round_eighths(first_row);
        while three[2].height != 0 {
            three = [three[1], three[2], Slab::take(&mut slabs)];
            for _ in 0..three[1].height {
                row = add_long(row, row_step);
            }
            self.top = end;
            end = round_eighths((row >> 16) as i16);
            // A hairline must not vanish when a strike is reduced.
            self.bottom = end + i16::from(end == self.top);
            if self.bottom > self.wanted.start && self.top - self.extra_rows < self.wanted.end {
                self.runs(&three);
            }
        }
    }

    fn runs(&mut self, [above, slab, below]: &[Slab; 3]) {
        hot();
        let mut edges = slab.edges;
        while let [left, right, rest @ ..] = edges {
            self.left = self.columns[usize::from(*left)].wrapping_add(self.origin);
            self.width =
                self.columns[usize::from(right.wrapping_sub(*left))].wrapping_add(self.bold);
            let mut top = self.top;
            let mut bottom = self.bottom;
            if self.is_smoothed {
                let [up, down] = leans(slab, slab.edges.len() - edges.len(), above, below);
                top = self.taper(up, top, 1);
                bottom = self.taper(down, bottom - 1, -1) + 1;
            }
            while top < bottom {
                let end = if self.slant == 0 { bottom } else { top + 1 };
                self.rows(top, end);
                top = end;
            }
            edges = rest;
        }
    }

    /// Draws the leaning rows at one end, from `row` inwards, and returns the first that is upright.
    #[inline(always)]
    fn taper(&mut self, lean: Lean, row: i16, direction: i16) -> i16 {
        if lean == Lean::UPRIGHT {
            row
        } else {
            self.leaning_rows(lean, row, direction)
        }
    }

    fn leaning_rows(&mut self, lean: Lean, mut row: i16, direction: i16) -> i16 {
        hot();
        let height = ((self.bottom - self.top) as u16)
            .min(self.longest_lean as u16)
            .max(1);
        let step = (self.half_pixel as u16 / height) as i16;
        let left = self.left;
        let width = self.width;
        let mut half_pixels = self.half_pixel - step;
        for _ in 0..height / 2 {
            let eighths = (half_pixels as u16 / 16) as i16;
            let shift = |halves: i16| {
                let size = if halves & 1 == 0 {
                    eighths + eighths
                } else {
                    eighths
                };
                if halves == 0 {
                    0
                } else if halves < 0 {
                    -size
                } else {
                    size
                }
            };
            let left_shift = shift(lean.left);
            self.left = left.wrapping_add(left_shift);
            self.width = width.wrapping_add(shift(lean.right) - left_shift).max(0);
            self.rows(row, row + 1);
            half_pixels -= 2 * step;
            row += direction;
        }
        self.left = left;
        self.width = width;
        row
    }

    /// The width is rounded on its own, so that equal stems stay equal.
    fn rows(&mut self, top: i16, bottom: i16) {
        hot();
        let mut left = self.left;
        let width = self.width;
        if self.slant != 0 {
            left = left.wrapping_sub(self.slant.wrapping_mul(top));
        }
        let left = round_eighths(left);
        let width = ((width as u16).wrapping_add(4) / 8).max(1);
        (self.ink)(&mut Rect::new(
            top - self.extra_rows,
            left,
            bottom,
            left.wrapping_add_unsigned(width),
        ));
    }
}
