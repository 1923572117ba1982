//! Works out how to draw a font from its strike.

use print_read::FontView;
use stylewriter_page::geometry::{Scale, Turn, round_eighths};
use stylewriter_page::glyph::{Ruler, Shape, Stylus};
use stylewriter_raster::{Surface, fill_rect};
use toolbox_sys::font::{FontId, style};
use toolbox_sys::{Point, Rect, hot};

/// Larger text is printed at this size, in band pixels, so that its arithmetic fits 16 bits.
const LARGEST: i16 = 1400;
/// For the same reason, no strike is enlarged more than this.
const MOST_ENLARGED: Scale = Scale(Scale::ONE.0 * 128);

/// What is the same for every font of a page.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Setting {
    /// Band pixels to a screen pixel.
    pub horizontal: Scale,
    pub vertical: Scale,
    pub rows_are_doubled: bool,
    pub fits_screen: bool,
}

impl Setting {
    pub const NONE: Self = Self {
        horizontal: Scale(0),
        vertical: Scale(0),
        rows_are_doubled: false,
        fits_screen: false,
    };
}

/// One font of the application's, at the band's size.
#[derive(Clone, Copy)]
pub struct Face {
    pub font: FontId,
    pub turn: Turn,
    /// The strike that `stylus` is for.
    pub strike: FontId,
    pub sample_width: u16,
    pub stylus: Stylus,
    /// In band pixels: the thickness of an outline, and what a shadow adds to it.
    outline: i16,
    shadow: i16,
    /// Rows from the baseline: all the ink, and the underline.
    pub top: i16,
    pub bottom: i16,
    pub underline: (i16, i16),
}

impl Face {
    pub const NONE: Self = Self {
        font: FontId::ZERO,
        turn: Turn::NONE,
        strike: FontId::ZERO,
        sample_width: 0,
        stylus: Stylus {
            horizontal: Scale(0),
            vertical: Scale(0),
            bold: 0,
            slant: 0,
            is_thickened: false,
        },
        outline: 0,
        shadow: 0,
        top: 0,
        bottom: 0,
        underline: (0, 0),
    };

    /// `sample_width` is the screen font's. The strike is squeezed to match it, so that words fill
    /// the room that the application gave them.
    pub fn new(
        font: FontId,
        sample_width: u16,
        turn: Turn,
        strike: &FontView,
        setting: &Setting,
    ) -> Self {
        let from_strike = |scale: Scale| {
            let largest = Scale::ONE.times(LARGEST as u16, strike.id.size.into());
            scale
                .times(font.size.into(), strike.id.size.into())
                .min(largest)
                .min(MOST_ENLARGED)
        };
        let (nominal, vertical) = (
            from_strike(setting.horizontal),
            from_strike(setting.vertical),
        );
        let horizontal = if !setting.fits_screen {
            nominal.times(10, 9)
        } else if sample_width == 0 {
            nominal
        } else {
            setting
                .horizontal
                .times(sample_width, strike.sample_width())
                .min(nominal.times(11, 10))
        };

        let added = font.style & !strike.id.style;
        // A screen pixel is the weight that QuickDraw adds. Small sizes look better with less.
        let weight = |scale: Scale| {
            scale
                .times((u16::from(font.size) + 6).min(32), 32)
                .eighths(1)
        };
        let stroke = round_eighths(weight(setting.vertical)).max(1);
        let outline = if added & (style::OUTLINE | style::SHADOW) != 0 {
            stroke
        } else {
            0
        };
        let shadow = if added & style::SHADOW != 0 {
            stroke
        } else {
            0
        };
        let slant = setting
            .horizontal
            .times(3, setting.vertical.eighths(8) as u16)
            .eighths(8);
        let underline = setting.vertical.pixels(1);
        Self {
            font,
            turn,
            strike: strike.id,
            sample_width,
            stylus: Stylus {
                horizontal,
                vertical,
                bold: if added & style::BOLD != 0 {
                    weight(setting.horizontal)
                } else {
                    0
                },
                is_thickened: false,
                slant: if added & style::ITALIC != 0 { slant } else { 0 },
            },
            outline,
            shadow,
            top: -vertical.pixels(strike.strike.ascent) - outline - 2,
            bottom: (vertical.pixels(strike.strike.descent) + outline + shadow + 1)
                .max(underline + stroke),
            underline: (underline, underline + stroke),
        }
    }

    fn spread(&self, rect: &mut Rect) {
        rect.grow(self.outline, self.outline);
        rect.bottom += self.shadow;
        rect.right += self.shadow;
    }

    /// Of the turned glyph, from the pen.
    pub fn bounds(&self, shape: &Shape) -> Rect {
        let mut bounds = self.stylus.bounds(shape);
        self.spread(&mut bounds);
        self.turn.apply(&mut bounds);
        bounds
    }

    /// Draws the turned glyph at the surface's pen. An outline is a fat glyph less a thin one.
    pub fn paint(&self, shape: &Shape, ruler: &mut Ruler, surface: &Surface) {
        let Point { v, h } = surface.pen;
        let mut surface = *surface;
        surface.bounds.offset(-h, -v);
        let is_turned = self.turn != Turn::NONE;
        for is_ink in [true, false] {
            self.stylus.trace(shape, ruler, &mut |rect| {
                hot();
                if is_ink && self.outline != 0 {
                    self.spread(rect);
                }
                if is_turned {
                    self.turn.apply(rect);
                }
                fill_rect(&surface, rect, is_ink);
            });
            if self.outline == 0 {
                break;
            }
        }
    }
}
