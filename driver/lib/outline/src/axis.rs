//! Scales coordinates along one axis, and finds the shifts that fit a glyph's stems to whole dots.

use crate::format::{MOST_SHIFTS, ORIGIN, anchor, point};
use toolbox_sys::{add_long, hot};

const DOT: u16 = 8;
/// Added to every place, so that no shift takes one below 0.
const MARGIN: u16 = 4 * DOT;

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Axis {
    /// Eighths to a unit, with 16 bits of fraction.
    step: u32,
    /// Moves the pen onto the edge of a dot.
    nudge: u16,
    /// Each includes the nudge.
    shifts: [u16; MOST_SHIFTS],
    /// The lengths of each count of units under 64, and of each multiple of 64. The processor cannot multiply.
    units: [u16; 64],
    sixty_fours: [u16; 32],
}

const fn round(eighths: u16) -> u16 {
    eighths.wrapping_add(DOT / 2) & !(DOT - 1)
}

#[inline(never)]
fn fill_with_multiples(table: &mut [u16], step: u32) {
    let mut length = 0x8000;
    for entry in table {
        *entry = (length >> 16) as u16;
        length = add_long(length, step);
    }
}

impl Axis {
    pub const EMPTY: Self = Self {
        step: 0,
        nudge: 0,
        shifts: [0; MOST_SHIFTS],
        units: [0; 64],
        sixty_fours: [0; 32],
    };

    pub fn set_scale(&mut self, em_in_eighths: u16, em_in_units: u16) {
        let step = (u32::from(em_in_eighths) << 16) / u32::from(em_in_units.max(1));
        if core::mem::replace(&mut self.step, step) != step {
            fill_with_multiples(&mut self.units, step);
            fill_with_multiples(&mut self.sixty_fours, step << 6);
        }
        self.nudge = MARGIN + self.length(ORIGIN).wrapping_neg() % DOT;
    }

    /// In eighths. Only a coordinate's bits count.
    #[inline(never)]
    pub fn length(&self, units: u16) -> u16 {
        self.length_in_line(units)
    }

    #[inline(always)]
    fn length_in_line(&self, units: u16) -> u16 {
        hot();
        let units = usize::from(units);
        self.units[units % 64].wrapping_add(self.sixty_fours[units / 64 % 32])
    }

    /// Of a coordinate that is not shifted.
    fn place(&self, coordinate: u16) -> u16 {
        self.length(coordinate).wrapping_add(self.nudge)
    }

    /// In dots.
    pub fn pen(&self) -> i16 {
        (self.place(ORIGIN) / DOT) as i16
    }

    /// Of one of a point's words.
    #[inline(always)]
    pub fn fit(&self, word: u16) -> u16 {
        let shift = self.shifts[usize::from(word >> point::BITS_UNDER_SHIFT)];
        self.length_in_line(word).wrapping_add(shift)
    }

    /// `next` gives the hints' words in turn.
    pub fn read_hints(&mut self, next: &mut dyn FnMut() -> u16) {
        let [stems, blends] = next().to_le_bytes();
        self.shifts[0] = self.nudge;
        let mut count = 0;
        for _ in 0..stems {
            let low = next();
            let high = next();
            let [width, overshoot] = next().to_le_bytes().map(u16::from);
            let width = self.fit_width(width);
            let beyond = round(self.length(overshoot));
            let start = match low & !point::COORDINATE {
                anchor::LOW_EDGE => {
                    round(self.place(low.wrapping_add(overshoot))).wrapping_sub(beyond)
                }
                anchor::HIGH_EDGE => round(self.place(high.wrapping_sub(overshoot)))
                    .wrapping_add(beyond)
                    .wrapping_sub(width),
                _ => round(
                    self.place(low)
                        .wrapping_add(self.place(high))
                        .wrapping_sub(width)
                        / 2,
                ),
            };
            self.shifts[count % MOST_SHIFTS] = start.wrapping_sub(self.length(low));
            self.shifts[(count + 1) % MOST_SHIFTS] =
                start.wrapping_add(width).wrapping_sub(self.length(high));
            count += 2;
        }
        for _ in 0..blends {
            let [one, other] = next().to_le_bytes().map(usize::from);
            let sum = self.shifts[one % MOST_SHIFTS].wrapping_add(self.shifts[other % MOST_SHIFTS]);
            self.shifts[count % MOST_SHIFTS] = sum / 2;
            count += 1;
        }
    }

    /// Whole dots, and at least one unless there is no stem.
    fn fit_width(&self, units: u16) -> u16 {
        match units {
            0 => 0,
            _ => round(self.length(units)).max(DOT),
        }
    }
}
