//! Writes one glyph of an embedded font, as an outline or as dots.

use crate::canvas::Canvas;
use crate::content::END_IMAGE_MASK;
use crate::objects::{Kind, Medium};
use crate::stream::Stream;
use crate::syntax::{Matrix, Ratio, Ref, SLACK, fine};
use toolbox_sys::{Point, Rect};

/// Draws the glyphs of a run's font, with its style.
pub trait Glyphs {
    /// Returns its bounds from the pen, in dots. They may be empty.
    fn draw(&mut self, code: u8) -> Rect;

    /// Of the glyph's rows, each of which is whole bytes.
    fn byte(&self, at: u16) -> u8;

    /// Those bytes from `at` on, for a source that has a quicker way than one by one.
    fn copy(&self, at: u16, into: &mut [u8]) {
        for (at, byte) in (at..).zip(into) {
            *byte = self.byte(at);
        }
    }

    /// For a glyph that has an outline, which is then written in place of its dots. It is
    /// `advance` dots from the next.
    fn outline(&mut self, _code: u8, _advance: u16) -> Option<GlyphOutline> {
        None
    }

    /// Gives `add` the contours of the last outline.
    fn follow(&self, _add: &mut dyn FnMut(PathStep)) {}
}

#[non_exhaustive]
pub struct GlyphOutline {
    /// In dots from the pen, counted downwards.
    bounds: Rect,
    /// Of its steps.
    units_per_dot: u16,
}

impl GlyphOutline {
    pub const fn new(bounds: Rect, units_per_dot: u16) -> Self {
        Self {
            bounds,
            units_per_dot,
        }
    }
}

/// Its points are from the pen, and go up. Each contour is filled, and closes by itself.
#[non_exhaustive]
pub enum PathStep {
    Move(Point),
    Line(Point),
    /// Two control points, and the end.
    Curve([Point; 3]),
}

pub(crate) fn add(
    canvas: &mut Canvas<impl Medium>,
    code: u8,
    advance: u16,
    glyphs: &mut dyn Glyphs,
) -> Option<Ref> {
    match glyphs.outline(code, advance) {
        Some(outline) => add_outline(canvas, advance, &outline, glyphs),
        None => add_dots(canvas, advance, &glyphs.draw(code), glyphs),
    }
}

fn add_outline(
    canvas: &mut Canvas<impl Medium>,
    advance: u16,
    outline: &GlyphOutline,
    glyphs: &dyn Glyphs,
) -> Option<Ref> {
    // The end of the page's content is borrowed, for a few operators at a time.
    let start = canvas.out().length();
    let Canvas {
        objects, content, ..
    } = canvas;
    let mut stream = Stream::new(objects, Kind::Other, None, &|_| {})?;
    let unit = Ratio(1, outline.units_per_dot);
    content
        .begin_glyph(advance, &outline.bounds)
        .transform(&Matrix {
            across: unit,
            down: unit,
            is_flipped: false,
            offset: [0; 2],
        });
    glyphs.follow(&mut |step| {
        match step {
            PathStep::Move(start) => content.move_to(start),
            PathStep::Line(end) => content.line_to(end),
            PathStep::Curve(points) => content.curve_through(&points),
        };
        stream.put(content.take(start));
    });
    if !outline.bounds.is_empty() {
        content.fill();
    }
    stream.put(content.take(start));
    Some(stream.object)
}

/// The one that `glyphs` has just drawn.
fn add_dots(
    canvas: &mut Canvas<impl Medium>,
    advance: u16,
    bounds: &Rect,
    glyphs: &dyn Glyphs,
) -> Option<Ref> {
    // The end of the page's content is borrowed, to learn this part's length.
    let head = canvas.out();
    let start = head.length();
    head.begin_glyph(advance, bounds);
    let mut bytes = 0;
    let mut tail: &[u8] = &[];
    if !bounds.is_empty() {
        head.transform(&Matrix {
            across: Ratio(bounds.width() as u16, 1),
            down: Ratio(bounds.height() as u16, 1),
            is_flipped: false,
            offset: [fine(bounds.left), fine(-bounds.bottom)],
        });
        head.begin_image_mask(bounds.width(), bounds.height());
        bytes = (bounds.width() as u16).div_ceil(8) * bounds.height() as u16;
        tail = END_IMAGE_MASK;
    }
    let head = canvas.content.take(start);
    let length = (head.len() + tail.len()) as u16 + bytes;
    let mut stream = Stream::new(&mut canvas.objects, Kind::Other, Some(length), &|_| {})?;
    stream.put(head);
    let mut at = 0;
    while at < bytes {
        let count = (bytes - at).min(SLACK as u16);
        glyphs.copy(at, stream.out().extend(count.into()));
        at += count;
    }
    stream.put(tail);
    Some(stream.object)
}
