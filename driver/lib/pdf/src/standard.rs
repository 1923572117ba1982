//! The outline fonts that every PDF reader has.

use crate::widths::WIDTHS;
use toolbox_sys::font::{FontId, Styles, family};

pub const COUNT: usize = 12;
const COURIER_WIDTH: u16 = 600;

/// Each family's plain, bold, italic and bold italic.
static NAMES: [&str; COUNT] = [
    "Times-Roman",
    "Times-Bold",
    "Times-Italic",
    "Times-BoldItalic",
    "Helvetica",
    "Helvetica-Bold",
    "Helvetica-Oblique",
    "Helvetica-BoldOblique",
    "Courier",
    "Courier-Bold",
    "Courier-Oblique",
    "Courier-BoldOblique",
];

#[derive(Clone, Copy)]
pub struct Standard {
    number: usize,
    widths: &'static [u16; 224],
}

impl Standard {
    /// A shadow would be the text a second time, which readers copy, and a stroke would fill a hollow
    /// letter's stems. So both styles are embedded.
    pub fn of(font: FontId) -> Option<Self> {
        if font.styles().intersects(Styles::OUTLINE | Styles::SHADOW) {
            return None;
        }
        let variant = usize::from((font.styles() & (Styles::BOLD | Styles::ITALIC)).bits());
        let (first, widths) = match font.family {
            family::TIMES => (0, variant),
            family::HELVETICA => (4, 4 + (variant & 1)),
            family::COURIER => (8, 0),
            _ => return None,
        };
        Some(Self {
            number: first + variant,
            widths: &WIDTHS[widths],
        })
    }

    pub fn number(self) -> usize {
        self.number
    }

    pub fn name(self) -> &'static str {
        NAMES[self.number]
    }

    /// In thousandths of the size. 0 if it lacks the character.
    #[inline(always)]
    pub fn width(self, code: u8) -> u16 {
        match self.widths.get(usize::from(code).wrapping_sub(32)) {
            None | Some(0) => 0,
            Some(_) if self.number >= 8 => COURIER_WIDTH,
            Some(&width) => width,
        }
    }
}
