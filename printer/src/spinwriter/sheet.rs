//! The strikes on one sheet, and where they land on the paper.

use std::collections::BTreeMap;

use crate::Paper;

pub(super) const STEPS_ACROSS: f64 = 120.0;
pub(super) const STEPS_DOWN: f64 = 48.0;
/// Ten characters and six lines to the inch.
pub(super) const PANEL_PITCH: i32 = 12;
pub(super) const PANEL_LINE_SPACING: i32 = 8;
/// Fifteen characters to the inch, the smallest type that is drawn.
const FINEST_PITCH: i32 = 8;

/// In inches. This margin centres 80 columns on Letter paper.
const LEFT_MARGIN: f64 = 0.25;
/// In inches. This fits the ascenders of the first line and the descenders of the last.
const FIRST_BASELINE: f64 = 46.0 / 360.0;
/// A character's width as a part of the type size.
const CHARACTER_WIDTH: f64 = 0.6;

/// One blow of the hammer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strike {
    /// Printable ASCII.
    pub character: u8,
    /// In 1/120 inch from the carriage's left stop.
    pub x: i32,
    /// In 1/48 inch from the top of the form.
    pub y: i32,
    /// The pitch at the time, in 1/120 inch.
    pub pitch: i32,
    /// Whether the printer was printing from right to left.
    pub reverse: bool,
    /// Whether it came from the thimble's second set, which differs from thimble to thimble and so
    /// is drawn as the first.
    pub shifted: bool,
}

impl Strike {
    /// From the paper's top left to the left end of the character's baseline.
    pub fn inches_on_paper(&self) -> (f64, f64) {
        (
            LEFT_MARGIN + f64::from(self.x) / STEPS_ACROSS,
            FIRST_BASELINE + f64::from(self.y) / STEPS_DOWN,
        )
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedSheet {
    /// In the order in which they were struck.
    pub strikes: Vec<Strike>,
}

impl TypedSheet {
    /// The strikes from top to bottom and left to right. Overstrikes keep their order.
    pub fn in_reading_order(&self) -> Vec<Strike> {
        let mut strikes = self.strikes.clone();
        strikes.sort_by_key(|strike| (strike.y, strike.x));
        strikes
    }

    /// The sheet as read on a grid of `pitch`/120 by `line_spacing`/48 inch, with a newline after
    /// each line. Each strike goes to the nearest cell, and the first one in a cell shows.
    pub fn text(&self, pitch: u8, line_spacing: u8) -> String {
        let cell = |position: i32, size: u8| {
            (f64::from(position) / f64::from(size.max(1))).round() as usize
        };
        let mut lines: Vec<Vec<u8>> = Vec::new();
        for strike in &self.strikes {
            let column = cell(strike.x, pitch);
            let row = cell(strike.y, line_spacing);
            lines.resize(lines.len().max(row + 1), Vec::new());
            let line = &mut lines[row];
            line.resize(line.len().max(column + 1), b' ');
            if line[column] == b' ' {
                line[column] = strike.character;
            }
        }
        lines
            .iter()
            .flat_map(|line| line.iter().chain(b"\n"))
            .map(|&byte| char::from(byte))
            .collect()
    }

    /// Whether every line is short enough for this paper.
    pub fn fits(&self, paper: Paper) -> bool {
        let last_start = paper.inches().0 - self.type_size() * CHARACTER_WIDTH;
        self.strikes
            .iter()
            .all(|strike| strike.inches_on_paper().0 <= last_start)
    }

    /// In inches. An operator would fit the thimble that suits the commonest pitch.
    pub(crate) fn type_size(&self) -> f64 {
        let mut uses = BTreeMap::new();
        for strike in self.strikes.iter().filter(|strike| strike.pitch > 0) {
            *uses.entry(strike.pitch).or_insert(0_usize) += 1;
        }
        let pitch = uses
            .into_iter()
            .max_by_key(|&(_, count)| count)
            .map_or(PANEL_PITCH, |(pitch, _)| pitch);
        f64::from(pitch.clamp(FINEST_PITCH, PANEL_PITCH)) / STEPS_ACROSS / CHARACTER_WIDTH
    }
}
