//! Places the letters of a run of text, so that it starts and ends where the application put it.
//!
//! A large strike's widths are not exact multiples of the screen font's. Each word starts where it
//! does on the screen, so spaces keep their width and errors cannot add up. Within a word the large
//! strike's own widths are used, and what is left over is shared between the letters.

use crate::geometry::{Scale, round_eighths};

/// The commonest letters and their share of spaces, by which the widths of two fonts are compared.
pub const SAMPLE: &[u8] = b"etaoin shrd ";
/// A longer word is laid out in pieces, so that its sums fit in 16 bits.
const MOST_LETTERS: u16 = 16;
const WIDEST_WORD: i16 = 12_000;
/// CharExtra can spread a word wider than this on the screen. It then goes a letter at a time.
const WIDEST_SPREAD: u16 = 28_000;

/// As the screen has it.
#[derive(Clone, Copy, Default)]
pub struct Letter {
    pub left: i16,
    pub code: u8,
    /// With its style, and without the port's extras.
    pub width: u8,
    /// False if the screen shows a box for it.
    pub is_in_font: bool,
}

pub trait Letters {
    fn count(&self) -> u16;
    fn is_space(&self, index: u16) -> bool;
    /// In screen pixels from the run's start. An `index` equal to the count gives the run's end.
    /// It is never asked about a letter that has been placed.
    fn screen_offset(&self, index: u16) -> i16;
    /// The large glyph's own width, in eighths of a band pixel.
    fn advance(&mut self, index: u16) -> i16;
    /// In band pixels from the run's start. No letter is placed to the left of the one before.
    fn place(&mut self, index: u16, offset: i16);
}

/// Without `fits_screen`, letters simply follow each other at their own widths.
pub fn lay_out(letters: &mut impl Letters, scale: Scale, fits_screen: bool) {
    let count = letters.count();
    let pixel = scale.eighths(1);
    let slack = pixel * 3 / 4;
    let widest = WIDEST_SPREAD / (pixel as u16).max(1);
    let mut first = 0;
    let mut natural_start = 0_i16;
    let mut rightmost = 0;
    let mut advances = [0; MOST_LETTERS as usize];
    while first < count {
        let mut end = first;
        let mut natural = 0_i16;
        if fits_screen && letters.is_space(first) {
            letters.place(first, rightmost);
            first += 1;
            continue;
        }
        for advance in &mut advances {
            *advance = letters.advance(end);
            natural = natural.wrapping_add(*advance);
            end += 1;
            if end == count || letters.is_space(end) || natural > WIDEST_WORD {
                break;
            }
        }
        let mut start = natural_start;
        let mut extra = 0;
        if fits_screen {
            let left = letters.screen_offset(first);
            let mut right = letters.screen_offset(end);
            if right.wrapping_sub(left) as u16 > widest {
                end = first + 1;
                natural = advances[0];
                right = letters
                    .screen_offset(end)
                    .min(left.wrapping_add(widest as i16));
            }
            let mut error = scale
                .eighths(right.wrapping_sub(left))
                .wrapping_sub(natural);
            if end < count && letters.is_space(end) {
                // The space takes the error, as long as it stays near both its own width and the screen's.
                let space = scale
                    .eighths(letters.screen_offset(end + 1).wrapping_sub(right))
                    .clamp(0, WIDEST_WORD);
                let own = letters.advance(end);
                let least = (own - (own >> 3))
                    .min(space + (space >> 1))
                    .max(space - slack)
                    - space;
                error = error.wrapping_sub(error.min(slack).max(least));
            }
            start = scale.pixels(left);
            extra = error / (end - first) as i16;
        }
        let mut offset = extra.min(0) >> 1;
        for (index, &advance) in (first..end).zip(&advances) {
            rightmost = start.wrapping_add(round_eighths(offset)).max(rightmost);
            letters.place(index, rightmost);
            offset = offset.wrapping_add(advance).wrapping_add(extra);
        }
        natural_start = start.wrapping_add(round_eighths(offset));
        first = end;
    }
}
