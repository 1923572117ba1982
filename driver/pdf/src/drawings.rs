//! Writes a clip, a shape or a pixel map.

use crate::output::Pdf;
use print_pdf::pixels::Map;
use print_pdf::{Colours, Pen, shapes};
use print_read::{Clip, Outline, PixelMap, Shape};
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::Region;
use toolbox_sys::{Far, Handle, Point, Rect};

fn words_of(outline: Handle<Region>) -> impl Fn(u16) -> i16 {
    move |at| outline.read().word(2 * at) as i16
}

fn top_left(rect: &Rect) -> Point {
    Point {
        v: rect.top,
        h: rect.left,
    }
}

/// `bounds` lie within the clip's own.
pub fn clip(pdf: &mut Pdf, clip: &Clip, bounds: Rect) {
    let words = words_of(clip.region);
    pdf.canvas.clip(&print_pdf::Clip {
        origin: top_left(&clip.frame),
        bounds,
        region: (!clip.region.is_null()).then_some(&words),
    });
}

pub fn shape(pdf: &mut Pdf, shape: &Shape, colours: &Colours) {
    let paint = &shape.paint;
    match paint.flat {
        Some(rows) => pdf.take_up_mixture(paint.mode, rows, colours),
        None => {
            let pen = Pen {
                mode: paint.mode,
                mask: paint.mask,
                pattern: paint.pattern,
            };
            pdf.take_up(&pen, colours);
        }
    }
    let canvas = &mut pdf.canvas;
    let rect = &shape.bounds;
    let pen = shape.pen;
    match shape.outline {
        Outline::Line(ends) => {
            let end = Point {
                v: ends.bottom,
                h: ends.right,
            };
            shapes::line(canvas, top_left(&ends), end, pen.unwrap_or_default());
        }
        Outline::RoundRect(corner) => shapes::rounded(canvas, rect, corner, pen),
        Outline::Oval => shapes::arc(canvas, rect, 0, 360, pen),
        Outline::Arc { start, extent } => shapes::arc(canvas, rect, start, extent, pen),
        Outline::Polygon(polygon) => shapes::polygon(canvas, &words_of(polygon), pen),
        Outline::Region(region) => shapes::region(canvas, &words_of(region), pen),
        _ => shapes::rounded(canvas, rect, Point::ZERO, pen),
    }
}

pub fn pixel_map(pdf: &mut Pdf, map: &PixelMap, colours: &Colours) {
    let read = |row: u16, first: u16, into: &mut [u8]| {
        let length = into.len() as u32;
        block_move(map.row(row).plus(first), Far::to(into.as_mut_ptr()), length);
    };
    let words = words_of(map.mask);
    let map = Map {
        read: &read,
        row_bytes: (map.width as u16).div_ceil(if colours.is_640 { 4 } else { 2 }),
        part: map.part,
        target: map.target,
        first_column: map.first_column,
        mode: map.mode,
        mask: (!map.mask.is_null()).then_some(&words),
    };
    pdf.pixels(&map, colours);
}
