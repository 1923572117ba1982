//! Enlarges one row of a pixel map to the band's size.
//!
//! QuickDraw enlarges 640-mode pixels in pairs, which keeps dithered colours and blurs edges. Here
//! two unlike pixels are each enlarged on their own, unless the pair repeats as a dither.

use crate::palette::{Palette, Rgb};
use toolbox_sys::{add_long, hot};

/// Positions in the band, in 65536ths of a pixel.
pub type Fine = i32;

/// How each nibble is enlarged. The driver's assembly knows this layout.
#[repr(C)]
pub struct Edges {
    /// It is two unlike pixels, which never happens in 320 mode.
    is_edge: [bool; 16],
    /// The byte that repeats it.
    patterns: [u8; 16],
    /// The byte that repeats each value of its first pixel, and then of its second.
    singles: [u8; 8],
}

impl Edges {
    /// Keeps each pixel's value, which a transfer mode works on.
    pub const fn of_values(is_640: bool) -> Self {
        let mut edges = Self {
            is_edge: [false; 16],
            patterns: [0; 16],
            singles: [0x00, 0x55, 0xAA, 0xFF, 0x00, 0x55, 0xAA, 0xFF],
        };
        let mut nibble = 0;
        while nibble < 16 {
            edges.is_edge[nibble] = is_640 && nibble >> 2 != nibble & 3;
            edges.patterns[nibble] = nibble as u8 * 0x11;
            nibble += 1;
        }
        edges
    }

    /// Keeps each pixel's colour.
    pub fn new(palette: &Palette) -> Self {
        let mut edges = Self::of_values(palette.is_640());
        if !palette.is_640() {
            return edges;
        }
        let mixtures: [Rgb; 16] =
            core::array::from_fn(|nibble| Rgb::mixture(palette.dots(nibble as u8, true)));
        for (pattern, mixture) in edges.patterns.iter_mut().zip(&mixtures) {
            // Two dithers that look alike get one pattern, so that no seam shows between them.
            let swapped = pattern.rotate_left(2);
            if mixtures[usize::from(swapped & 15)] == *mixture {
                *pattern = swapped.min(*pattern);
            }
        }
        // A value is one colour in even columns and another in odd ones, and is about to fill both.
        for (index, single) in edges.singles.iter_mut().enumerate() {
            let colour = Rgb::mixture([palette.dots(*single, true)[index / 4]; 2]);
            let mut least = colour.distance(&mixtures[usize::from(*single & 15)]);
            for (nibble, mixture) in (0..).zip(&mixtures) {
                if least != 0 && colour.distance(mixture) < least {
                    least = colour.distance(mixture);
                    *single = nibble * 0x11;
                }
            }
        }
        edges
    }

    /// For a 640-mode map that is drawn at an odd column, where each pixel of a pair has the
    /// other's colours.
    pub fn at_odd_column(&self) -> Self {
        Self {
            is_edge: self.is_edge,
            patterns: core::array::from_fn(|pair| self.patterns[(pair << 2 | pair >> 2) & 15]),
            singles: core::array::from_fn(|index| self.singles[index ^ 4]),
        }
    }
}

/// Fills a row from left to right with runs of repeating bytes.
struct Filler<'a> {
    row: &'a mut [u8],
    is_640: bool,
    /// The byte that the current run repeats, and the bytes that are finished.
    pattern: u8,
    filled: usize,
    /// Where the next nibble starts, and its width, as [`Fine`]s.
    at: u32,
    step: u32,
}

impl Filler<'_> {
    /// From pixel `at` on, the row repeats `pattern`.
    fn change(&mut self, at: i16, pattern: u8) {
        hot();
        let quarters = if self.is_640 {
            at.max(0) as usize
        } else {
            at.max(0) as usize * 2
        };
        let last = quarters / 4;
        let old = core::mem::replace(&mut self.pattern, pattern);
        let end = self.row.len().min(last + 1);
        if let Some(unfilled) = self.row.get_mut(self.filled..end) {
            unfilled.fill(old);
            self.filled = end;
        }
        if let Some(byte) = self.row.get_mut(last) {
            *byte ^= (*byte ^ pattern) & [0xFF, 0x3F, 0x0F, 0x03][quarters & 3];
        }
    }

    /// Adds the middle one of three source bytes.
    fn add(&mut self, edges: &Edges, bytes: &[u8; 3]) {
        hot();
        self.add_nibble(edges, bytes, usize::from(bytes[1]) >> 4, false);
        self.add_nibble(edges, bytes, usize::from(bytes[1]) & 15, true);
    }

    #[inline(always)]
    fn add_nibble(&mut self, edges: &Edges, bytes: &[u8; 3], nibble: usize, is_low_half: bool) {
        if edges.is_edge[nibble] && !repeats(bytes, is_low_half) {
            self.add_pixels(edges, nibble);
        } else if edges.patterns[nibble] != self.pattern {
            self.change((self.at >> 16) as i16, edges.patterns[nibble]);
        }
        self.at = add_long(self.at, self.step);
    }

    fn add_pixels(&mut self, edges: &Edges, nibble: usize) {
        hot();
        self.change((self.at >> 16) as i16, edges.singles[nibble >> 2 & 3]);
        self.change(
            (add_long(self.at, self.step >> 1) >> 16) as i16,
            edges.singles[4 + (nibble & 3)],
        );
    }
}

/// Whether half of the middle byte is one of three or more equal nibbles.
pub fn repeats(&[before, byte, after]: &[u8; 3], is_low_half: bool) -> bool {
    hot();
    let is_uniform = |byte: u8| byte >> 4 == byte & 15;
    let from_before = before & 15 == byte >> 4;
    let into_after = byte & 15 == after >> 4;
    match is_low_half {
        _ if is_uniform(byte) => from_before || into_after,
        true => into_after && is_uniform(after),
        false => from_before && is_uniform(before),
    }
}

/// Fills `row` from `count` source bytes, of which the first starts at `start` and each nibble
/// is `step` wide. `source` is also asked for the byte on either side, by index plus one.
pub fn stretch(
    row: &mut [u8],
    is_640: bool,
    edges: &Edges,
    start: Fine,
    step: Fine,
    count: u16,
    source: impl Fn(u16) -> u8,
) {
    hot();
    let mut filler = Filler {
        row,
        is_640,
        pattern: 0,
        filled: 0,
        at: start.wrapping_add(0x8000) as u32,
        step: step as u32,
    };
    let two_steps = filler.step.wrapping_mul(2);
    let mut before = source(0);
    let mut byte = source(1);
    for index in 2..count + 2 {
        let after = source(index);
        // A byte that equals the pattern and the byte before is in the midst of a dither.
        let is_flat = !edges.is_edge[usize::from(byte) & 15] || before == byte;
        if byte == filler.pattern && is_flat {
            filler.at = add_long(filler.at, two_steps);
        } else {
            filler.add(edges, &[before, byte, after]);
        }
        before = byte;
        byte = after;
    }
    filler.change((filler.at >> 16) as i16, filler.pattern);
}

/// Doubles the width of each dot in the first `bytes` bytes of a one-bit row, in place.
/// The bytes that they spread into must be blank.
pub fn double_dots(row: &mut [u8], bytes: usize) {
    const DOUBLED: [u8; 16] = [
        0x00, 0x03, 0x0C, 0x0F, 0x30, 0x33, 0x3C, 0x3F, 0xC0, 0xC3, 0xCC, 0xCF, 0xF0, 0xF3, 0xFC,
        0xFF,
    ];
    hot();
    for index in (0..bytes.min(row.len() / 2)).rev() {
        // Each byte is cleared as it is taken, so a blank one has nothing to write.
        let byte = usize::from(row[index]);
        if byte != 0 {
            row[index] = 0;
            row[2 * index] = DOUBLED[byte >> 4];
            row[2 * index + 1] = DOUBLED[byte & 15];
        }
    }
}
