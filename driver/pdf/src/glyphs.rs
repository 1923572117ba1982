//! Hands the glyph maker's glyphs to the PDF writer.

use print_imaging::{Error, GlyphMaker};
use print_outline::{Pen, Spot, follow};
use print_pdf::{GlyphOutline, Glyphs, PathStep};
use toolbox_sys::{Point, Rect};

/// For one run of text.
pub struct PdfGlyphs<'a> {
    glyph_maker: &'a mut GlyphMaker,
    fineness: u8,
    /// Of the last glyph, in dots. Letters stand as far apart as the screen's, whose widths are not
    /// quite those of any outlines. So a glyph from outlines goes in the middle of its room.
    advance: u16,
    /// Of the last outline, in its dots: how far it is moved to the right, and its copy for bold.
    indent: i16,
    bold: i16,
    /// The first failure.
    pub outcome: Result<(), Error>,
}

impl<'a> PdfGlyphs<'a> {
    pub fn new(glyph_maker: &'a mut GlyphMaker, fineness: u8) -> Self {
        Self {
            glyph_maker,
            fineness,
            advance: 0,
            indent: 0,
            bold: 0,
            outcome: Ok(()),
        }
    }
}

impl Glyphs for PdfGlyphs<'_> {
    fn draw(&mut self, code: u8) -> Rect {
        let bounds = self.glyph_maker.draw(code, self.fineness);
        self.outcome = self.outcome.and(bounds.map(drop));
        let mut bounds = bounds.unwrap_or(Rect::ZERO);
        if let Some(width) = self.glyph_maker.own_width() {
            bounds.offset((self.advance as i16 - width) / 2, 0);
        }
        bounds
    }

    fn byte(&self, at: u16) -> u8 {
        self.glyph_maker.byte(at)
    }

    fn copy(&self, at: u16, into: &mut [u8]) {
        self.glyph_maker.copy(at, into);
    }

    fn outline(&mut self, code: u8, advance: u16) -> Option<GlyphOutline> {
        self.advance = advance;
        let read = self.glyph_maker.read_outline(code, self.fineness);
        self.outcome = self.outcome.and(read.map(drop));
        let enlargement = read.ok()??;
        let letter = self.glyph_maker.letter();
        let room = advance.wrapping_mul(enlargement.times) as i16;
        self.bold = enlargement.bold;
        self.indent = (room - (letter.advance / 8) as i16 - self.bold) / 2;
        let mut bounds = Rect::ZERO;
        let own = letter.outline.bounds;
        if !own.is_empty() {
            let to_dots = |edge: i16| edge / enlargement.times as i16;
            bounds = Rect::new(
                to_dots(own.top),
                to_dots(own.left + self.indent),
                to_dots(own.bottom),
                to_dots(own.right + self.indent + self.bold),
            );
            bounds.grow(1, 1);
        }
        Some(GlyphOutline::new(bounds, enlargement.times))
    }

    fn follow(&self, add: &mut dyn FnMut(PathStep)) {
        let outline = &self.glyph_maker.letter().outline;
        let mut pen = PathPen {
            origin: outline.pen,
            at: Spot::new(0, 0),
            add,
        };
        pen.origin.h -= self.indent;
        for _ in 0..1 + u8::from(self.bold != 0) {
            follow(outline.points(), |spot| spot, &mut pen);
            pen.origin.h -= self.bold;
        }
    }
}

struct PathPen<'a> {
    /// In dots.
    origin: Point,
    at: Spot,
    add: &'a mut dyn FnMut(PathStep),
}

impl PathPen<'_> {
    fn point(&self, spot: Spot) -> Point {
        Point {
            v: ((spot.y + 4) / 8) as i16 - self.origin.v,
            h: ((spot.x + 4) / 8) as i16 - self.origin.h,
        }
    }
}

impl Pen for PathPen<'_> {
    fn move_to(&mut self, start: Spot) {
        self.at = start;
        let start = self.point(start);
        (self.add)(PathStep::Move(start));
    }

    fn line_to(&mut self, end: Spot) {
        if core::mem::replace(&mut self.at, end) != end {
            let end = self.point(end);
            (self.add)(PathStep::Line(end));
        }
    }

    /// PDF has only cubic curves. Their control points lie two thirds of the way to a parabola's.
    fn curve_to(&mut self, control: Spot, end: Spot) {
        let between =
            |end: u16, control: u16| control.wrapping_add_signed((end as i16 - control as i16) / 3);
        let towards = |end: Spot| Spot::new(between(end.x, control.x), between(end.y, control.y));
        let points = [towards(self.at), towards(end), end].map(|spot| self.point(spot));
        self.at = end;
        (self.add)(PathStep::Curve(points));
    }
}
