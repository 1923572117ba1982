//! Scales a glyph from any strike to its size in the band, with its style, as rectangles of ink.

use crate::geometry::{Scale, round_eighths};
use crate::smoothing::{Slab, leans};
use toolbox_sys::Rect;

/// Columns of a strike's glyph past this are dropped.
pub const WIDEST: u16 = 254;
/// Holds a glyph of some 250 rows with 4 edges each. Rows past that are dropped.
const SHAPE_BYTES: usize = 1792;
const SLAB_HEADER: usize = 2;

/// A glyph as it is in its strike: slabs, each a height, a count and that many edges.
pub struct Shape {
    bytes: [u8; SHAPE_BYTES],
    /// Where the last slab starts, and the end.
    last: usize,
    end: usize,
    rows: i16,
    /// The ink's bounds, in the strike's pixels from the pen.
    pub bounds: Rect,
}

impl Shape {
    pub const EMPTY: Self = Self {
        bytes: [0; SHAPE_BYTES],
        last: 0,
        end: 0,
        rows: 0,
        bounds: Rect::ZERO,
    };

    /// Starts a glyph whose first row is at `top` and whose columns run from `left` to `right`.
    pub fn begin(&mut self, top: i16, left: i16, right: i16) {
        (self.last, self.end, self.rows, self.bounds) =
            (0, 0, top, Rect::new(top, left, top, right));
    }

    /// Adds a row. `find_edges` writes them into the room it is given, and returns their count.
    #[inline]
    pub fn add_row(&mut self, find_edges: impl FnOnce(&mut [u8; WIDEST as usize]) -> u8) {
        let Some((slabs, rest)) = self.bytes.split_at_mut_checked(self.end) else {
            return;
        };
        let Some(([height, count], edges)) = rest.split_first_chunk_mut() else {
            return;
        };
        let Some(edges) = edges.first_chunk_mut() else {
            return;
        };
        (*height, *count) = (1, find_edges(edges));
        let found = usize::from(*count);
        self.rows += 1;
        if found != 0 {
            self.bounds.bottom = self.rows;
        }
        match slabs.get_mut(self.last..) {
            Some([height @ ..=0xFE, _, previous @ ..])
                if Some(&*previous) == edges.get(..found) =>
            {
                *height += 1
            }
            Some([]) if found == 0 => {
                (self.bounds.top, self.bounds.bottom) = (self.rows, self.rows)
            }
            _ => (self.last, self.end) = (self.end, self.end + SLAB_HEADER + found),
        }
    }

    #[inline(never)]
    fn slab(&self, at: usize) -> Slab<'_> {
        match self.bytes.get(at..self.end) {
            Some([height, count, rest @ ..]) => Slab {
                height: *height,
                edges: rest.get(..usize::from(*count)).unwrap_or_default(),
            },
            _ => Slab::BLANK,
        }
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
}

impl Stylus {
    /// Steps show from about this much enlargement.
    const SMOOTHED: Scale = Scale(Scale::ONE.0 * 3 / 2);

    /// In band pixels from the pen. Stray ink outside it may be dropped.
    pub fn bounds(&self, shape: &Shape) -> Rect {
        let top = round_eighths(self.vertical.eighths(shape.bounds.top));
        let bottom = round_eighths(self.vertical.eighths(shape.bounds.bottom))
            + i16::from(self.vertical < Scale::ONE);
        let left = self
            .horizontal
            .eighths(shape.bounds.left)
            .wrapping_sub(self.slant.wrapping_mul(bottom));
        let right = self
            .horizontal
            .eighths(shape.bounds.right)
            .wrapping_sub(self.slant.wrapping_mul(top));
        Rect::new(
            top,
            round_eighths(left),
            bottom,
            round_eighths(right.wrapping_add(self.bold)) + 1,
        )
    }

    /// Gives `ink` rectangles, in band pixels from the pen, that together make the glyph.
    pub fn trace(&self, shape: &Shape, ink: &mut dyn FnMut(&mut Rect)) {
        let mut columns = [0; 256];
        let mut column = i32::from(self.horizontal.eighths(shape.bounds.left)) << 8;
        for entry in columns.iter_mut().take(shape.bounds.width() as usize + 1) {
            *entry = (column >> 8) as i16;
            column += self.horizontal.0 as i32;
        }
        let is_smoothed = self.vertical >= Self::SMOOTHED;
        let mut stroke = Stroke {
            ink,
            slant: self.slant,
            half_pixel: self.horizontal.eighths(8),
            longest_lean: self.vertical.pixels(3),
            top: 0,
            bottom: 0,
            left: 0,
            width: 0,
        };
        let mut row = i32::from(self.vertical.eighths(shape.bounds.top)) << 8;
        let (mut at, mut above, mut slab) = (0, Slab::BLANK, shape.slab(0));
        while slab.height != 0 {
            at += SLAB_HEADER + slab.edges.len();
            let below = shape.slab(at);
            stroke.top = round_eighths((row >> 8) as i16);
            for _ in 0..slab.height {
                row += self.vertical.0 as i32;
            }
            // A hairline must not vanish when a strike is reduced.
            stroke.bottom = round_eighths((row >> 8) as i16).max(stroke.top + 1);
            for (run, edges) in slab.edges.chunks_exact(2).enumerate() {
                stroke.left = columns[usize::from(edges[0])];
                stroke.width = columns[usize::from(edges[1])]
                    .wrapping_sub(stroke.left)
                    .wrapping_add(self.bold);
                let mut both = [[0; 2]; 2];
                if is_smoothed {
                    // The end of a slope carries on as it was going.
                    let carried_on = |[left, right]: [i16; 2]| {
                        if slab.height == 1 {
                            [-left, -right]
                        } else {
                            [0; 2]
                        }
                    };
                    both = match (leans(&slab, 2 * run, &above), leans(&slab, 2 * run, &below)) {
                        (Some(up), Some(down)) => [up, down],
                        (Some(up), None) => [up, carried_on(up)],
                        (None, Some(down)) => [carried_on(down), down],
                        (None, None) => both,
                    };
                }
                stroke.draw(&both);
            }
            (above, slab) = (slab, below);
        }
    }
}

/// One run of one slab, in the band.
struct Stroke<'a> {
    ink: &'a mut dyn FnMut(&mut Rect),
    slant: i16,
    /// Half a pixel of the strike, in 128ths of a band pixel.
    half_pixel: i16,
    /// A taller slab leans only near its ends.
    longest_lean: i16,
    top: i16,
    bottom: i16,
    /// In eighths of a band pixel.
    left: i16,
    width: i16,
}

impl Stroke<'_> {
    fn draw(&mut self, [up, down]: &[[i16; 2]; 2]) {
        let top = self.taper(up, self.top, 1);
        let bottom = self.taper(down, self.bottom - 1, -1) + 1;
        if self.slant != 0 {
            (top..bottom).for_each(|row| self.rows(row, row + 1, 0, 0));
        } else if top < bottom {
            self.rows(top, bottom, 0, 0);
        }
    }

    /// Draws the leaning rows at one end, from `row` inwards, and returns the first that is upright.
    #[inline(never)]
    fn taper(&mut self, &[left, right]: &[i16; 2], mut row: i16, direction: i16) -> i16 {
        if left == 0 && right == 0 {
            return row;
        }
        let height = (self.bottom - self.top).min(self.longest_lean).max(1);
        let step = (self.half_pixel as u16 / height as u16) as i16;
        let mut lean = self.half_pixel - step;
        for _ in 0..height >> 1 {
            let eighths = lean >> 4;
            let shift = |halves: i16| match halves {
                0 => 0,
                1 => eighths,
                -1 => -eighths,
                _ => eighths.wrapping_mul(halves),
            };
            self.rows(row, row + 1, shift(left), shift(right));
            lean -= 2 * step;
            row += direction;
        }
        row
    }

    /// The width is rounded on its own, so that equal stems stay equal.
    #[inline(never)]
    fn rows(&mut self, top: i16, bottom: i16, left_shift: i16, right_shift: i16) {
        let slant = if self.slant == 0 {
            0
        } else {
            self.slant.wrapping_mul(top)
        };
        let left = round_eighths(self.left.wrapping_add(left_shift).wrapping_sub(slant));
        let width = round_eighths(
            self.width
                .wrapping_add(right_shift)
                .wrapping_sub(left_shift),
        )
        .max(1);
        (self.ink)(&mut Rect::new(top, left, bottom, left + width));
    }
}
