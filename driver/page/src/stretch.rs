//! Enlarges one row of a pixel map to the band's size.
//!
//! QuickDraw enlarges 640-mode pixels in pairs, which keeps dithered colours and blurs edges. Here
//! a black pixel beside a white one is enlarged on its own, unless the pair repeats as a grey.

use crate::palette::Palette;

/// Positions in the band, in 65536ths of a pixel.
pub type Fine = i32;

/// The nibbles that are a black pixel beside a white one. All are false in 320 mode.
pub struct Edges([bool; 16]);

impl Edges {
    pub fn new(palette: &Palette) -> Self {
        let mut edges = Self([false; 16]);
        for (nibble, is_edge) in (0..).zip(&mut edges.0) {
            // Each pixel is about to fill whole bytes, so it must mean the same in every place.
            let is_solid =
                |pixel: u16| palette.is_black(pixel * 0x5555) || palette.is_white(pixel * 0x5555);
            *is_edge = palette.is_black_beside_white(nibble, true)
                && is_solid(u16::from(nibble >> 2))
                && is_solid(u16::from(nibble & 3));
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
}

impl Filler<'_> {
    /// From pixel `at` on, the row repeats `pattern`.
    #[inline(never)]
    fn change(&mut self, at: i16, pattern: u8) {
        let quarters = if self.is_640 {
            at.max(0) as usize
        } else {
            at.max(0) as usize * 2
        };
        let last = quarters / 4;
        let old = core::mem::replace(&mut self.pattern, pattern);
        while self.filled <= last {
            let Some(byte) = self.row.get_mut(self.filled) else {
                return;
            };
            *byte = old;
            self.filled += 1;
        }
        if let Some(byte) = self.row.get_mut(last) {
            *byte ^= (*byte ^ pattern) & [0xFF, 0x3F, 0x0F, 0x03][quarters & 3];
        }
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
    let end = row.len() as i16 * 4;
    let mut filler = Filler {
        row,
        is_640,
        pattern: 0,
        filled: 0,
    };
    let mut at = start + 0x8000;
    let (mut before, mut byte) = (source(0), source(1));
    for index in 0..count {
        let after = source(index + 2);
        let swapped = byte.rotate_left(4);
        if byte == filler.pattern && byte == swapped && byte == after {
            at += 2 * step;
        } else {
            // Whether each pair of neighbouring nibbles is equal, from the byte before to the one after.
            let same = |left: u8, right: u8| (left ^ right) & 15 == 0;
            let (to_before, within, to_after) = (
                same(before, swapped),
                byte == swapped,
                same(byte, after >> 4),
            );
            let first_repeats =
                within && (to_before || to_after) || to_before && before == before.rotate_left(4);
            let second_repeats =
                within && (to_before || to_after) || to_after && after == after.rotate_left(4);
            for (nibble, repeats) in [(swapped & 15, first_repeats), (byte & 15, second_repeats)] {
                const SOLID: [u8; 4] = [0x00, 0x55, 0xAA, 0xFF];
                if edges.0[usize::from(nibble)] && !repeats {
                    filler.change((at >> 16) as i16, SOLID[usize::from(nibble >> 2)]);
                    filler.change(
                        ((at + (step >> 1)) >> 16) as i16,
                        SOLID[usize::from(nibble & 3)],
                    );
                } else if nibble << 4 | nibble != filler.pattern {
                    filler.change((at >> 16) as i16, nibble << 4 | nibble);
                }
                at += step;
            }
        }
        (before, byte) = (byte, after);
    }
    filler.change(((at >> 16) as i16).min(end), filler.pattern);
}

/// Doubles the width of each dot in the first `bytes` bytes of a one-bit row, in place.
pub fn double_dots(row: &mut [u8], bytes: usize) {
    const DOUBLED: [u8; 16] = [
        0x00, 0x03, 0x0C, 0x0F, 0x30, 0x33, 0x3C, 0x3F, 0xC0, 0xC3, 0xCC, 0xCF, 0xF0, 0xF3, 0xFC,
        0xFF,
    ];
    for index in (0..bytes.min(row.len() / 2)).rev() {
        let byte = usize::from(row[index]);
        (row[2 * index], row[2 * index + 1]) = (DOUBLED[byte >> 4], DOUBLED[byte & 15]);
    }
}
