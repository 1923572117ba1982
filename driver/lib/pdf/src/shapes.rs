//! QuickDraw's shapes, as paths that are filled with the canvas's pen.
//!
//! A frame lies inside its shape. Where there is a `pen` size, the frame alone is drawn.

use crate::canvas::Canvas;
use crate::content::Content;
use crate::objects::Medium;
use crate::region::{self, HEADER_WORDS, Words};
use crate::syntax::{Fine, fine};
use toolbox_sys::{Point, Rect};

/// In 128ths, for each degree up to 45.
const TANGENTS: [u8; 46] = [
    0, 2, 4, 7, 9, 11, 13, 16, 18, 20, 23, 25, 27, 30, 32, 34, 37, 39, 42, 44, 47, 49, 52, 54, 57,
    60, 62, 65, 68, 71, 74, 77, 80, 83, 86, 90, 93, 96, 100, 104, 107, 111, 115, 119, 124, 128,
];

/// `corner` is the size of the oval that rounds it: none for a rectangle, and all of it for an oval.
pub fn rounded(canvas: &mut Canvas<impl Medium>, rect: &Rect, corner: Point, pen: Option<Point>) {
    if rect.is_empty() {
        return;
    }
    let corner = Point {
        v: corner.v.min(rect.height()),
        h: corner.h.min(rect.width()),
    };
    outline(canvas.out(), rect, corner);
    if let Some(Point { v, h }) = pen {
        let mut inner = *rect;
        inner.grow(-h, -v);
        if !inner.is_empty() {
            outline(
                canvas.out(),
                &inner,
                Point {
                    v: corner.v - 2 * v,
                    h: corner.h - 2 * h,
                },
            );
        }
    }
    canvas.out().fill_even_odd();
}

fn outline(out: &mut Content, rect: &Rect, corner: Point) {
    if corner.v <= 0 || corner.h <= 0 {
        out.rect(rect);
        return;
    }
    // From each side: where a curve ends, and where its control point lies.
    let stops = |near: i16, far: i16, size: i16| {
        let near = fine(near);
        let far = fine(far);
        let radius = fine(size) >> 1;
        let control = (radius >> 1) - (radius >> 4) + (radius >> 7);
        [
            near,
            near + control,
            near + radius,
            far - radius,
            far - control,
            far,
        ]
    };
    let across = stops(rect.left, rect.right, corner.h);
    let down = stops(rect.top, rect.bottom, corner.v);
    // Each curve's four points, as a stop across and a stop down.
    const CURVES: [[u8; 4]; 4] = [
        [0x30, 0x40, 0x51, 0x52],
        [0x53, 0x54, 0x45, 0x35],
        [0x25, 0x15, 0x04, 0x03],
        [0x02, 0x01, 0x10, 0x20],
    ];
    let mut last = None;
    let point = |stop: u8| [across[usize::from(stop >> 4)], down[usize::from(stop & 15)]];
    for &[start, first, second, end] in &CURVES {
        let start = point(start);
        match last.replace(point(end)) {
            None => _ = out.move_to_fine(&start),
            Some(last) if last != start => _ = out.line_to_fine(&start),
            Some(_) => {}
        }
        out.curve_to(&[point(first), point(second), point(end)]);
    }
    out.close_path();
}

/// Angles are in degrees clockwise from the top, and 45 is at the corner of `rect`.
pub fn arc(
    canvas: &mut Canvas<impl Medium>,
    rect: &Rect,
    start: i16,
    sweep: i16,
    pen: Option<Point>,
) {
    let size = Point {
        v: rect.height(),
        h: rect.width(),
    };
    if sweep.unsigned_abs() >= 360 {
        return rounded(canvas, rect, size, pen);
    }
    let mut angle = (start % 360 + sweep.min(0)).rem_euclid(360);
    let end = angle + sweep.abs();
    let out = canvas.out();
    let centre = |near: i16, far: i16| (fine(near) + fine(far)) >> 1;
    let x = centre(rect.left, rect.right);
    let y = centre(rect.top, rect.bottom);
    out.save_state().move_to_fine(&[x, y]);
    loop {
        let (right, up) = on_square(angle);
        let reach = |size: i16, part: i16| (Fine::from(size) * Fine::from(part)) >> 3;
        out.line_to_fine(&[x + reach(size.h, right), y - reach(size.v, up)]);
        if angle == end {
            break;
        }
        angle = end.min((angle + 45) / 90 * 90 + 45);
    }
    out.clip();
    rounded(canvas, rect, size, pen);
    canvas.out().restore_state();
}

/// Where an angle meets a square that reaches 128 from its centre.
fn on_square(angle: i16) -> (i16, i16) {
    let side = (angle + 45) / 90;
    let aside = (angle + 45) % 90 - 45;
    let along = i16::from(TANGENTS[usize::from(aside.unsigned_abs())]) * aside.signum();
    match side % 4 {
        0 => (along, 128),
        1 => (128, -along),
        2 => (-along, -128),
        _ => (-128, along),
    }
}

/// The pen hangs below and to the right of the line.
pub fn line(canvas: &mut Canvas<impl Medium>, from: Point, to: Point, pen: Point) {
    if pen.v <= 0 || pen.h <= 0 {
        return;
    }
    let (left, right) = if from.h <= to.h {
        (from, to)
    } else {
        (to, from)
    };
    let out = canvas.out();
    let end = right.h.wrapping_add(pen.h);
    if left.v == right.v || left.h == right.h {
        let bottom = left.v.max(right.v).wrapping_add(pen.v);
        out.rect(&Rect::new(left.v.min(right.v), left.h, bottom, end));
    } else {
        // Each end shows three corners of the pen.
        let (far, near) = if left.v < right.v {
            (0, pen.v)
        } else {
            (pen.v, 0)
        };
        let corners = [
            [left.h, left.v.wrapping_add(near)],
            [left.h, left.v.wrapping_add(far)],
            [left.h.wrapping_add(pen.h), left.v.wrapping_add(far)],
            [end, right.v.wrapping_add(far)],
            [end, right.v.wrapping_add(near)],
            [right.h, right.v.wrapping_add(near)],
        ];
        for (index, &[h, v]) in corners.iter().enumerate() {
            match index {
                0 => out.move_to(Point { v, h }),
                _ => out.line_to(Point { v, h }),
            };
        }
    }
    out.fill();
}

pub fn polygon(canvas: &mut Canvas<impl Medium>, words: Words, pen: Option<Point>) {
    let mut first = None;
    let mut last = None;
    let mut at = HEADER_WORDS;
    while at + 1 < region::length(words) {
        let point = Point {
            v: words(at),
            h: words(at + 1),
        };
        first = first.or(Some(point));
        match (pen, last.replace(point)) {
            (Some(_), None) => {}
            (Some(pen), Some(last)) => line(canvas, last, point, pen),
            (None, None) => _ = canvas.out().move_to(point),
            (None, Some(_)) => _ = canvas.out().line_to(point),
        }
        at += 2;
    }
    match (pen, first, last) {
        (None, Some(_), _) => _ = canvas.out().fill_even_odd(),
        // QuickDraw closes a polygon that is open.
        (Some(pen), Some(first), Some(last)) if first != last => line(canvas, last, first, pen),
        _ => {}
    }
}

pub fn region(canvas: &mut Canvas<impl Medium>, words: Words, pen: Option<Point>) {
    let Some(Point { v, h }) = pen else {
        canvas.region(words, &mut |rect| (!rect.is_empty()).then_some(rect));
        canvas.out().fill();
        return;
    };
    canvas.out().save_state();
    canvas.clip_to(words);
    // All that is within the pen's size of the outline: its left and level parts, then its right.
    for is_right in [false, true] {
        canvas.region(words, &mut |mut rect| {
            match (rect.top == rect.bottom, is_right) {
                (true, true) => return None,
                (true, false) => {}
                (false, true) => rect.left = rect.right,
                (false, false) => rect.right = rect.left,
            }
            rect.grow(h, v);
            Some(rect)
        });
    }
    canvas.out().fill().restore_state();
}
