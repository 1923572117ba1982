//! Enlarges one row of a pixel map to the band's size.
//!
//! QuickDraw enlarges 640-mode pixels in pairs, which keeps dithered colours and blurs edges. Here
//! a black pixel beside a white one is enlarged on its own, unless the pair repeats as a grey.

use crate::palette::Palette;
use toolbox_sys::{add_long, hot};

/// Positions in the band, in 65536ths of a pixel.
pub type Fine = i32;

/// How each nibble is enlarged.
pub struct Edges {
    /// It is a black pixel beside a white one, which never happens in 320 mode.
    is_edge: [bool; 16],
    /// The byte that repeats it. Both greys get the same one, so that no seam shows between them.
    patterns: [u8; 16],
}

impl Edges {
    pub fn new(palette: &Palette) -> Self {
        let mut edges = Self {
            is_edge: [false; 16],
            patterns: [0; 16],
        };
        for nibble in 0..16_u8 {
            // Each pixel is about to fill whole bytes, so it must mean the same in every place.
            let is_solid = |pixel: u8| {
                palette.is_black(u16::from(pixel) * 0x5555)
                    || palette.is_white(u16::from(pixel) * 0x5555)
            };
            let is_edge = palette.is_black_beside_white(nibble, true)
                && is_solid(nibble >> 2)
                && is_solid(nibble & 3);
            let pattern = nibble * 0x11;
            edges.is_edge[usize::from(nibble)] = is_edge;
            edges.patterns[usize::from(nibble)] = if is_edge {
                pattern.min(pattern.rotate_left(2))
            } else {
                pattern
            };
        }
        edges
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
            self.add_pixels(nibble);
        } else if edges.patterns[nibble] != self.pattern {
            self.change((self.at >> 16) as i16, edges.patterns[nibble]);
        }
        self.at = add_long(self.at, self.step);
    }

    fn add_pixels(&mut self, nibble: usize) {
        const SOLID: [u8; 4] = [0x00, 0x55, 0xAA, 0xFF];
        hot();
        self.change((self.at >> 16) as i16, SOLID[nibble >> 2 & 3]);
        self.change(
            (add_long(self.at, self.step >> 1) >> 16) as i16,
            SOLID[nibble & 3],
        );
    }
}

/// Whether half of the middle byte is one of three or more equal nibbles.
fn repeats(&[before, byte, after]: &[u8; 3], is_low_half: bool) -> bool {
    hot();
    let is_uniform = |byte: u8| byte >> 4 == byte & 15;
    let (from_before, into_after) = (before & 15 == byte >> 4, byte & 15 == after >> 4);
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
    let (mut before, mut byte) = (source(0), source(1));
    for index in 2..count + 2 {
        let after = source(index);
        if byte == filler.pattern && !edges.is_edge[usize::from(byte) & 15] {
            filler.at = add_long(filler.at, two_steps);
        } else {
            filler.add(edges, &[before, byte, after]);
        }
        (before, byte) = (byte, after);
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
            (row[2 * index], row[2 * index + 1]) = (DOUBLED[byte >> 4], DOUBLED[byte & 15]);
        }
    }
}
