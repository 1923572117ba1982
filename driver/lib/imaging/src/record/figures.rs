//! Lists the common shapes as outlines, so that they can be drawn without a band.

use crate::list::{FIRST_POINT, Figure, POINT_BYTES};
use crate::page::Page;
use print_outline::{Contours, Spot};
use print_read::{Clip, Outline, Shade, Shape};
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{Region, mode};
use toolbox_sys::{Handle, Point, Rect};

/// A painted polygon with more is left to QuickDraw.
const MOST_CORNERS: u16 = 100;
/// Where a polygon's corners start, each a row and a column.
const FIRST_CORNER: u16 = size_of::<Region>() as u16;
const CORNER_BYTES: u16 = size_of::<Point>() as u16;
/// In dots across the paper. A narrower rectangle is quicker to fill without an outline, or if it
/// is grey, in a band.
const WIDE_RECT: i16 = 192;
const WIDE_GREY_RECT: i16 = 64;
/// It makes any rounded rectangle an oval.
const HUGE: Point = Point {
    v: i16::MAX,
    h: i16::MAX,
};

/// False if all or part of the shape could not be listed.
pub fn add_shape(page: &mut Page, shape: &Shape, clip: &Clip) -> bool {
    let paint = &shape.paint;
    let Some([pixels, odd_rows]) = paint.flat else {
        return false;
    };
    // Figures have only black ink.
    let is_grey = paint.shade == Shade::Other;
    if !page.items.has_room_for_figures()
        || pixels != odd_rows
        || paint.mode != mode::COPY
        || !clip.region.is_null()
        || is_grey && page.style.contains(Style::COLOUR)
    {
        return false;
    }
    page.has_grey_figures |= is_grey;
    let mut lister = Lister {
        page,
        clip,
        ink: match paint.shade {
            Shade::Black => Figure::BLACK,
            Shade::White => Figure::WHITE,
            _ => pixels.into(),
        },
    };
    let pen = shape.pen.map(|pen| lister.page.geometry.size_in_band(pen));
    if pen.is_some_and(|pen| pen.v.max(pen.h) > Contours::LARGEST_PEN) {
        return false;
    }
    let oval = match (shape.outline, pen) {
        (Outline::Line(ends), Some(pen)) => return lister.line(ends, pen),
        (Outline::Polygon(polygon), Some(pen)) => return lister.lines(polygon, pen),
        (Outline::Polygon(polygon), None) => return lister.polygon(polygon, shape.bounds),
        (Outline::Rect, Some(pen)) => return lister.frame(shape.bounds, pen),
        (Outline::Rect, None) => return lister.painted_rect(shape.parts[0]),
        (Outline::RoundRect(corner), _) if corner.v > 0 && corner.h > 0 => {
            lister.page.geometry.size_in_band(corner)
        }
        (Outline::Oval, _) => HUGE,
        _ => return false,
    };
    lister.rounded(shape.bounds, oval, pen)
}

/// Lists a white rectangle, which wipes out the plain text under it. False if there is no room.
pub fn add_wiper(page: &mut Page, rect: Rect, clip: &Clip) -> bool {
    let ink = Figure::WHITE;
    Lister { page, clip, ink }.painted_rect(rect)
}

/// Shapes come to it in the application's pixels, and pens and ovals in the band's.
struct Lister<'a> {
    page: &'a mut Page,
    clip: &'a Clip,
    ink: u16,
}

impl Lister<'_> {
    fn to_band(&self, rect: &mut Rect) {
        self.page.geometry.to_band(rect, &self.clip.frame);
    }

    fn painted_rect(&mut self, mut rect: Rect) -> bool {
        self.to_band(&mut rect);
        self.upright(&rect)
    }

    fn frame(&mut self, mut rect: Rect, pen: Point) -> bool {
        self.to_band(&mut rect);
        let mut side = rect;
        side.bottom = rect.bottom.min(rect.top + pen.v);
        let mut is_listed = self.upright(&side);
        side.offset(0, rect.bottom - side.bottom);
        is_listed &= self.upright(&side);
        side.top = rect.top;
        side.right = rect.right.min(rect.left + pen.h);
        is_listed &= self.upright(&side);
        side.offset(rect.right - side.right, 0);
        is_listed & self.upright(&side)
    }

    /// `rect` is in the band. A narrow one has no points, and so cannot be grey.
    fn upright(&mut self, rect: &Rect) -> bool {
        let mut turned = *rect;
        self.page.geometry.turn.apply(&mut turned);
        let is_grey = self.ink < Figure::BLACK;
        let is_wide = turned.width() >= if is_grey { WIDE_GREY_RECT } else { WIDE_RECT };
        (is_wide || !is_grey)
            && self.list(rect, 4, &|_, contours| {
                if is_wide {
                    contours.add_rounded(rect, Point::ZERO);
                }
            })
    }

    fn rounded(&mut self, mut rect: Rect, oval: Point, pen: Option<Point>) -> bool {
        self.to_band(&mut rect);
        self.list(&rect, 2 * Contours::ROUNDED_POINTS, &|_, contours| {
            contours.add_rounded(&rect, oval);
            if let Some(Point { v, h }) = pen {
                let mut hole = rect;
                hole.grow(-h, -v);
                let inner = Point {
                    v: oval.v - 2 * v,
                    h: oval.h - 2 * h,
                };
                contours.add_rounded(&hole, inner);
            }
        })
    }

    fn line(&mut self, mut ends: Rect, pen: Point) -> bool {
        self.to_band(&mut ends);
        let area = Rect::new(
            ends.top.min(ends.bottom),
            ends.left.min(ends.right),
            ends.top.max(ends.bottom) + pen.v,
            ends.left.max(ends.right) + pen.h,
        );
        if ends.top == ends.bottom || ends.left == ends.right {
            return self.upright(&area);
        }
        self.list(&area, 6, &|_, contours| contours.add_line(&ends, pen))
    }

    /// QuickDraw closes a polygon that is open.
    fn lines(&mut self, polygon: Handle<Region>, pen: Point) -> bool {
        let corners = corner_count(polygon);
        let add = |corner| {
            let ends = side(polygon, corner);
            let is_closed = corner == corners - 1 && ends.width() | ends.height() == 0;
            is_closed || self.page.items.has_room_for_figures() && self.line(ends, pen)
        };
        corners > 1 && (0..corners).all(add)
    }

    fn polygon(&mut self, polygon: Handle<Region>, mut area: Rect) -> bool {
        let corners = corner_count(polygon);
        self.to_band(&mut area);
        (3..=MOST_CORNERS).contains(&corners)
            && self.list(&area, corners, &|lister, contours| {
                for corner in 0..corners {
                    let mut side = side(polygon, corner);
                    lister.to_band(&mut side);
                    contours.add_point(side.left, side.top);
                }
                contours.close();
            })
    }

    /// `trace` adds up to `most_points`, which lie in `area` of the band.
    fn list(
        &mut self,
        area: &Rect,
        most_points: u16,
        trace: &dyn Fn(&Self, &mut Contours),
    ) -> bool {
        let Some(place) = self.page.items.reserve_figure(most_points) else {
            return false;
        };
        let corner = Point {
            v: area.bottom,
            h: area.left,
        };
        let mut put = |index: u16, spot: Spot| {
            let at = FIRST_POINT + index * POINT_BYTES;
            place.set_word(at, spot.x);
            place.set_word(at + 2, spot.y);
        };
        let mut contours = Contours::new(corner, &mut put);
        trace(self, &mut contours);
        let Some(points) = contours.count() else {
            return false;
        };
        let mut bounds = self.clip.bounds;
        self.to_band(&mut bounds);
        bounds.intersect(area);
        place.write(Figure {
            bounds,
            corner,
            points,
            ink: self.ink,
            ..Figure::ZERO
        });
        let size = FIRST_POINT + points * POINT_BYTES;
        self.page.items.keep_figure(place, size);
        true
    }
}

fn corner_count(polygon: Handle<Region>) -> u16 {
    let size = polygon.read().get(Region::SIZE);
    size.saturating_sub(FIRST_CORNER) / CORNER_BYTES
}

/// From a corner to the next.
fn side(polygon: Handle<Region>, corner: u16) -> Rect {
    let start = polygon.read();
    let at = FIRST_CORNER + corner * CORNER_BYTES;
    let is_last = corner + 1 == corner_count(polygon);
    let next = if is_last {
        FIRST_CORNER
    } else {
        at + CORNER_BYTES
    };
    let word = |at: u16| start.word(at) as i16;
    Rect::new(word(at), word(at + 2), word(next), word(next + 2))
}
