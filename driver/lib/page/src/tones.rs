//! Makes a window's colours into ink on paper, whatever its theme.
//!
//! Text is drawn in a table's first colour, and erasing leaves its last. Those become black and
//! bare paper. The others get greys by their contrast with the background, kept apart if they are
//! apart on the screen.

use crate::palette::{BLACK, Rgb, WHITE};
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::ColourTable;

/// Where the choice lies among the print record's private words. Apple's driver leaves it 0.
const RECORD_WORD: usize = 14;
/// Components that differ by this much, of [`Rgb::FULL`], differ plainly.
const PLAIN_DIFFERENCE: u16 = 8;
/// Darkness runs from 0 to this.
const DARKEST: u16 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tones {
    /// As on paper for a document, and as on the screen for a painting.
    Automatic,
    Screen,
    Paper,
}

impl Tones {
    pub fn of(record: &PrintRecord) -> Self {
        match record.private_x[RECORD_WORD] {
            1 => Self::Screen,
            2 => Self::Paper,
            _ => Self::Automatic,
        }
    }

    /// `number` is the choice's place in the list.
    pub fn choose(record: &mut PrintRecord, number: u16) {
        record.private_x[RECORD_WORD] = number;
    }

    /// Changes `table` to the colours that are to be printed.
    pub fn apply(self, table: &mut ColourTable, is_640: bool, in_colour: bool, is_painting: bool) {
        // In 640 mode each of a byte's four pixels has four colours of its own.
        for colours in table.chunks_mut(if is_640 { 4 } else { 16 }) {
            let theme = Theme::of(colours);
            let is_wanted = match self {
                Self::Screen => false,
                Self::Paper => true,
                Self::Automatic => !is_painting && (theme.is_dark() || !in_colour),
            };
            if is_wanted && theme.needs_change(colours, in_colour) {
                theme.put_on_paper(colours, in_colour);
            }
        }
    }
}

fn rgb(colour: u16) -> Rgb {
    Rgb::mixture([colour & WHITE; 2])
}

/// In the component that differs most.
fn contrast(first: &Rgb, second: &Rgb) -> u16 {
    let [red, green, blue] = first.difference(second).0;
    red.max(green).max(blue)
}

struct Theme {
    text: Rgb,
    ground: Rgb,
}

impl Theme {
    fn of(colours: &[u16]) -> Self {
        Self {
            text: rgb(colours.first().copied().unwrap_or(BLACK)),
            ground: rgb(colours.last().copied().unwrap_or(WHITE)),
        }
    }

    fn is_dark(&self) -> bool {
        self.ground.brightness() < self.text.brightness()
    }

    /// Black on white is left alone, unless two of only four colours would print as one grey.
    fn needs_change(&self, colours: &[u16], in_colour: bool) -> bool {
        /// A tenth of the way from black to white.
        const SAME_GREY: u16 = 48;
        let is_confused = |first: usize, second: usize| {
            let first = rgb(colours[first]);
            let second = rgb(colours[second]);
            contrast(&first, &second) >= PLAIN_DIFFERENCE
                && first.brightness().abs_diff(second.brightness()) < SAME_GREY
        };
        self.text != rgb(BLACK)
            || self.ground != rgb(WHITE)
            || !in_colour
                && colours.len() == 4
                && (1..4).any(|second| (0..second).any(|first| is_confused(first, second)))
    }

    fn darkness(&self, colour: &Rgb) -> u16 {
        let (part, whole) = if self.is_dark() {
            (
                contrast(colour, &self.ground),
                contrast(&self.text, &self.ground),
            )
        } else {
            let ground = self.ground.brightness();
            (
                ground.abs_diff(colour.brightness()),
                ground - self.text.brightness(),
            )
        };
        ((part * DARKEST + whole / 2) / whole.max(1)).min(DARKEST)
    }

    fn put_on_paper(&self, colours: &mut [u16], in_colour: bool) {
        let count = colours.len();
        // The darkness and the index of each, from the background up to the text.
        let mut ranks = [(0, 0); 16];
        let ranks = &mut ranks[..count];
        for index in (0..count).rev() {
            let darkness = match index {
                _ if index == count - 1 => 0,
                _ if rgb(colours[index]) == self.text => DARKEST,
                _ => self.darkness(&rgb(colours[index])),
            };
            let mut place = count - 1 - index;
            ranks[place] = (darkness, index);
            while place > 0 && ranks[place - 1].0 > darkness {
                ranks.swap(place - 1, place);
                place -= 1;
            }
        }
        let gap = |ranks: &[(u16, usize)], place: usize| {
            let [lighter, darker] = [place - 1, place].map(|place| rgb(colours[ranks[place].1]));
            u16::from(contrast(&lighter, &darker) >= PLAIN_DIFFERENCE)
                * if count == 4 { 3 } else { 1 }
        };
        for place in 1..count - 1 {
            ranks[place].0 = ranks[place].0.max(ranks[place - 1].0 + gap(ranks, place));
        }
        for place in (1..count - 1).rev() {
            ranks[place].0 = ranks[place]
                .0
                .min(ranks[place + 1].0.saturating_sub(gap(ranks, place + 1)));
        }
        for &mut (darkness, index) in ranks {
            let colour = rgb(colours[index]);
            let has_hue = contrast(&colour, &Rgb([colour.0[1]; 3])) >= PLAIN_DIFFERENCE;
            if !(in_colour && has_hue) || colour == self.text || colour == self.ground {
                colours[index] = (DARKEST - darkness) * 0x111;
            }
        }
    }
}
