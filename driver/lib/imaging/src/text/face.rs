//! Works out how to draw a font, from its outlines or from its strike.

use crate::filler::{Brush, fill};
use print_outline::format::Header;
use print_outline::{Crossings, Letter, Rule, Size};
use print_read::FontView;
use stylewriter_page::geometry::{Scale, Turn, round_eighths};
use stylewriter_page::glyph::{Ruler, Shape, Stylus};
use stylewriter_page::layout::SAMPLE;
use stylewriter_raster::{Surface, add_crossings, fill_rect};
use toolbox_sys::font::{FontId, Styles};
use toolbox_sys::{Far, Point, Rect, hot};

/// Larger text is printed at this size, in band pixels, so that its arithmetic fits 16 bits.
const LARGEST: u16 = Size::LARGEST / 8;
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
    pub is_landscape: bool,
}

impl Setting {
    pub const NONE: Self = Self {
        horizontal: Scale(0),
        vertical: Scale(0),
        rows_are_doubled: false,
        fits_screen: false,
        is_landscape: false,
    };
}

/// The glyph that is being drawn, from outlines or from a strike, and what it takes to draw it.
// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Workspace {
    pub letter: Letter,
    pub shape: Shape,
    ruler: Ruler,
    pub crossings: Crossings,
}

impl Workspace {
    pub const EMPTY: Self = Self {
        letter: Letter::EMPTY,
        shape: Shape::EMPTY,
        ruler: Ruler::EMPTY,
        crossings: Crossings::EMPTY,
    };
}

/// One font of the application's, at the band's size.
#[derive(Clone, Copy)]
pub struct Face {
    pub font: FontId,
    pub turn: Turn,
    /// The strike that `stylus` is for. An outline file has a size of 0.
    pub source: FontId,
    pub sample_width: u16,
    pub stylus: Stylus,
    pub size: Size,
    /// Outlines are scanned the way that the page feeds, so that a letter in a band has the dots of a plain one.
    by_columns: bool,
    /// In eighths: what the screen adds to each letter for a style that the source has already.
    pub spare_width: i16,
    /// In band pixels: what bold adds to outlines, the thickness of a hollow letter's edge, and
    /// what a shadow adds to that.
    pub bold: i16,
    pub outline: i16,
    pub shadow: i16,
    /// Rows from the baseline: all the ink, and the underline.
    pub top: i16,
    pub bottom: i16,
    pub underline: (i16, i16),
}

impl Face {
    pub const NONE: Self = Self {
        font: FontId::ZERO,
        turn: Turn::NONE,
        source: FontId::ZERO,
        sample_width: 0,
        stylus: Stylus {
            horizontal: Scale(0),
            vertical: Scale(0),
            bold: 0,
            slant: 0,
            is_thickened: false,
        },
        size: Size::new(0, 0, false),
        by_columns: false,
        spare_width: 0,
        bold: 0,
        outline: 0,
        shadow: 0,
        top: 0,
        bottom: 0,
        underline: (0, 0),
    };

    pub fn has_outlines(&self) -> bool {
        self.source.size == 0
    }

    pub fn draw_from_strike(&mut self, strike: &FontView, setting: &Setting) {
        self.source = strike.id;
        let sizes = [self.sample_width, strike.sample_width()];
        self.fit(setting, strike.id.size.into(), sizes);
        self.reach(strike.strike.ascent, strike.strike.descent);
    }

    /// `file` has that `style`.
    pub fn draw_from_outlines(&mut self, file: Far<Header>, style: u8, setting: &Setting) {
        /// A scale counts this many units as one, and so keeps more of its fraction.
        const STEP: u16 = 8;
        self.source = FontId {
            size: 0,
            style,
            ..self.font
        };
        let header = file.read();
        let em = header.em / STEP;
        // The screen's bold is a pixel wider than its plain.
        let is_bold = Styles::from_bits_retain(style).contains(Styles::BOLD);
        let room = self.sample_width + if is_bold { SAMPLE.len() as u16 } else { 0 };
        self.fit(
            setting,
            em,
            [room.saturating_mul(STEP), header.sample_width],
        );
        if is_bold {
            self.spare_width = setting.horizontal.eighths(1);
        }
        self.by_columns = setting.is_landscape;
        self.bold = round_eighths(self.stylus.bold);
        let [across, up] = [self.stylus.horizontal, self.stylus.vertical];
        self.size = Size::new(
            across.eighths(em as i16) as u16,
            up.eighths(em as i16) as u16,
            self.stylus.slant != 0,
        );
        let steps = |units: u16| (units / STEP + 1) as i16;
        self.reach(steps(header.ascent), steps(header.descent));
    }

    /// The source has `em` units to its size. It is squeezed from the second of the two `samples`'
    /// widths to the first, the screen's, so that words fill the room that the application gave them.
    fn fit(&mut self, setting: &Setting, em: u16, samples: [u16; 2]) {
        let size = u16::from(self.font.size);
        let largest = Scale::ONE.times(LARGEST, em).min(MOST_ENLARGED);
        let from_source = |scale: Scale| scale.times(size, em).min(largest);
        let nominal = from_source(setting.horizontal);
        self.stylus.vertical = from_source(setting.vertical);
        self.stylus.horizontal = match samples {
            _ if !setting.fits_screen => nominal.times(10, 9),
            [0, _] => nominal,
            [screen, source] => setting
                .horizontal
                .times(screen, source)
                .min(nominal.times(11, 10)),
        };

        let added = self.font.styles() - self.source.styles();
        let if_added =
            |styles: Styles, amount: i16| if added.intersects(styles) { amount } else { 0 };
        // A screen pixel is the weight that QuickDraw adds. Small sizes look better with less.
        let weight = |scale: Scale| scale.times((size + 6).min(32), 32).eighths(1);
        let stroke = round_eighths(weight(setting.vertical)).max(1);
        let slant = setting
            .horizontal
            .times(3, setting.vertical.eighths(8) as u16);
        self.stylus.bold = if_added(Styles::BOLD, weight(setting.horizontal));
        self.stylus.slant = if_added(Styles::ITALIC, slant.eighths(8));
        self.stylus.is_thickened = false;
        self.spare_width = 0;
        self.bold = 0;
        self.outline = if_added(Styles::OUTLINE | Styles::SHADOW, stroke);
        self.shadow = if_added(Styles::SHADOW, stroke);
        let underline = setting.vertical.pixels(1);
        self.underline = (underline, underline + stroke);
    }

    /// In the source's units.
    fn reach(&mut self, ascent: i16, descent: i16) {
        let vertical = self.stylus.vertical;
        self.top = -vertical.pixels(ascent) - self.outline - 2;
        self.bottom =
            (vertical.pixels(descent) + self.outline + self.shadow + 2).max(self.underline.1);
    }

    fn spread(&self, rect: &mut Rect) {
        rect.grow(self.outline, self.outline);
        rect.bottom += self.shadow;
        rect.right += self.shadow;
    }

    /// Of the turned glyph, from the pen. It is empty if the glyph has no ink.
    pub fn bounds(&self, workspace: &Workspace) -> Rect {
        let (own, mut bounds) = match self.has_outlines() {
            true => (
                &workspace.letter.outline.bounds,
                workspace.letter.outline.bounds,
            ),
            false => (
                &workspace.shape.bounds,
                self.stylus.bounds(&workspace.shape),
            ),
        };
        if own.is_empty() {
            return Rect::ZERO;
        }
        bounds.right += self.bold;
        self.spread(&mut bounds);
        self.turn.apply(&mut bounds);
        bounds
    }

    /// Draws the turned glyph at the surface's pen. A hollow letter is a fat glyph less a thin one.
    pub fn paint(&self, workspace: &mut Workspace, surface: &Surface) {
        let Point { v, h } = surface.pen;
        let mut surface = *surface;
        surface.bounds.offset(-h, -v);
        let mut area = surface.bounds;
        self.turn.undo(&mut area);
        let margin = self.bold + self.outline + self.shadow + 1;
        area.grow(margin, margin);
        let is_turned = self.turn != Turn::NONE;
        for is_ink in [true, false] {
            let mut put = |rect: &mut Rect| {
                hot();
                rect.right += self.bold;
                if is_ink && self.outline != 0 {
                    self.spread(rect);
                }
                if is_turned {
                    self.turn.apply(rect);
                }
                fill_rect(&surface, rect, is_ink);
            };
            let Workspace {
                letter,
                shape,
                ruler,
                crossings,
            } = workspace;
            let mut trace = |crossings: &mut Crossings, way: (bool, Rule)| {
                letter.trace(crossings, add_crossings, &area, way, &mut put);
            };
            if !self.has_outlines() {
                self.stylus
                    .trace_rows(shape, ruler, area.top..area.bottom, &mut put);
            } else {
                if self.outline | self.bold == 0 && self.turn.is_landscape == self.by_columns {
                    let outline = &letter.outline;
                    let mut all = letter.outline.bounds;
                    self.turn.apply(&mut all);
                    fill(
                        outline,
                        all,
                        crossings,
                        self.turn,
                        &surface,
                        &Brush::FOR_LETTERS,
                    );
                } else {
                    trace(crossings, (self.by_columns, Rule::Winding));
                }
                if letter.has_thin_strokes {
                    trace(crossings, (!self.by_columns, Rule::ThinStrokes));
                }
            }
            if self.outline == 0 {
                break;
            }
        }
    }
}
