//! Turns colours into patterns of dots, as tables that are indexed by a band's bytes.
//!
//! The screen is 8 dots square with two clusters at 45 degrees, or 64 lines to the inch. Its rows
//! come in equal pairs, and each repeats every byte, so that a flat tone codes as a few runs. Its
//! clusters grow sideways, so that every column has about the same ink and no stripes show.

use crate::geometry::Geometry;
use crate::palette::{Palette, Rgb};

/// There is a table for each canvas row, modulo this.
pub const PHASES: u16 = 8;
/// Solid ink. With none, that makes 33 levels.
pub const SOLID: u16 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Cyan,
    Magenta,
    Yellow,
    Black,
    /// Black ink standing in for every colour.
    Grey,
}

/// In the order that the printer takes them.
pub const COLOUR_INKS: [Ink; 4] = [Ink::Cyan, Ink::Magenta, Ink::Yellow, Ink::Black];

/// The dots of one byte for each row of the screen, in four stages. Each fills from its middle.
const STAGES: [[u8; 4]; 4] = [
    [0xF0, 0x00, 0x0F, 0x00],
    [0x00, 0xF0, 0x00, 0x0F],
    [0x0F, 0x00, 0xF0, 0x00],
    [0x00, 0x0F, 0x00, 0xF0],
];
const GROWTH: [u8; 9] = [0x00, 0x40, 0x44, 0x64, 0x66, 0xE6, 0xEE, 0xFE, 0xFF];

/// Darkness is in 60ths.
const DARKEST: u16 = 60;
/// A strong colour gets no black until it is 38% dark, as black dots would speckle it.
const BLACK_STARTS: u16 = 23;
/// All four inks together: 220% of [`SOLID`].
const MOST_INK: u16 = 70;

/// How far a printer's dots spread past their cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gain {
    /// Half dark takes 37% of the cells.
    Slight,
    /// It takes 30%.
    Heavy,
}

impl Gain {
    fn cells(self, darkness: u16) -> u16 {
        match self {
            // (d + d * d) / 2
            Self::Slight => (darkness * (DARKEST + darkness) + 112) / 225,
            // (d + 4 * d * d) / 5, but each of the palest greys keeps a level of its own.
            Self::Heavy => ((darkness * (30 + 2 * darkness) + 141) / 281).max((darkness + 2) / 4),
        }
    }

    /// How many of the screen's 32 cells to ink.
    pub fn level(self, colour: &Rgb, ink: Ink) -> u16 {
        if ink == Ink::Grey {
            return self.cells(DARKEST - (colour.brightness() + 4) / 8);
        }
        let black = black_in(colour);
        let black_cells = self.cells(black);
        let left = DARKEST - black;
        if ink == Ink::Black {
            return black_cells;
        }
        let cells = colour
            .0
            .map(|light| self.cells((left - 2 * light) * DARKEST / left.max(1)));
        let wanted = cells.iter().sum::<u16>();
        let room = MOST_INK - black_cells;
        cells[ink as usize] * room / wanted.max(room)
    }
}

/// The darkness that black ink makes: all of a grey's, and less the stronger the colour is.
fn black_in(colour: &Rgb) -> u16 {
    let [red, green, blue] = colour.0;
    let lightest = red.max(green).max(blue);
    let dimmest = red.min(green).min(blue);
    let darkness = DARKEST - 2 * lightest;
    let when_strong = darkness.saturating_sub(BLACK_STARTS) * DARKEST / (DARKEST - BLACK_STARTS);
    // A colour is strong once its dimmest part is under two thirds of its lightest.
    let strength = (3 * (lightest - dimmest)).min(lightest);
    darkness - (darkness - when_strong) * strength / lightest.max(1)
}

/// [`Gain::level`] for a slight gain.
pub fn level(colour: &Rgb, ink: Ink) -> u16 {
    Gain::Slight.level(colour, ink)
}

/// The dots that `level` inks in one of the screen's four rows.
pub fn pattern(level: u16, row: usize) -> u8 {
    let mut left = usize::from(level);
    let mut dots = 0;
    for stage in &STAGES {
        let cells = left.min(8);
        dots |= stage[row & 3] & GROWTH[cells];
        left -= cells;
    }
    dots
}

/// The levels of one ink for each half of a byte.
pub struct Levels {
    /// By half (high, then low) and nibble: its first dot, its second, and their mixture.
    of: [[u8; 4]; 32],
    /// Staggers the inks, so that light tints lie side by side.
    first_row: usize,
}

impl Levels {
    pub fn new(palette: &Palette, ink: Ink) -> Self {
        Self::with_gain(palette, ink, Gain::Slight)
    }

    pub fn with_gain(palette: &Palette, ink: Ink, gain: Gain) -> Self {
        let mut levels = Self {
            of: [[0; 4]; 32],
            first_row: ink as usize,
        };
        for (index, entry) in levels.of.iter_mut().enumerate() {
            let nibble = index as u8 & 15;
            let is_low_half = index >= 16;
            let dots = palette.dots(nibble, is_low_half);
            let level_of = |dots: [u16; 2]| gain.level(&Rgb::mixture(dots), ink) as u8;
            *entry = [level_of(dots); 4];
            if palette.is_black_beside_white(nibble, is_low_half) {
                entry[0] = level_of([dots[0]; 2]);
                entry[1] = level_of([dots[1]; 2]);
            }
        }
        levels
    }

    /// Gives `put` the table for canvas rows of this `phase`: for each band byte, eight dots as they
    /// would be if the byte were repeated across the paper.
    pub fn table(&self, geometry: &Geometry, phase: u16, mut put: impl FnMut(u8, u8)) {
        let row = self.first_row
            + usize::from(if geometry.repeat == 1 {
                phase / 2
            } else {
                phase
            });
        // In portrait a byte's pixels lie side by side. In landscape only one is in this row.
        let mut masks = [0x88, 0x44, 0x22, 0x11];
        if geometry.turn.is_landscape {
            masks = [0; 4];
            masks[usize::from(if geometry.is_640 { phase } else { phase * 2 } & 3)] = 0xFF;
        }
        let mut separate = [0; 32];
        let mut mixed = [0; 32];
        for (index, &[first, second, mixture, _]) in self.of.iter().enumerate() {
            let (first_mask, second_mask) = if index < 16 {
                (masks[0], masks[1])
            } else {
                (masks[2], masks[3])
            };
            mixed[index] = pattern(mixture.into(), row) & (first_mask | second_mask);
            separate[index] = mixed[index];
            if first != second {
                separate[index] = pattern(first.into(), row) & first_mask
                    | pattern(second.into(), row) & second_mask;
            }
        }
        let mut byte = 0_u8;
        for high in 0..16 {
            for low in 0..16 {
                let halves = if high == low { &mixed } else { &separate };
                put(byte, halves[high] | halves[16 + low]);
                byte = byte.wrapping_add(1);
            }
        }
    }
}
