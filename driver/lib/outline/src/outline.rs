//! Closed contours of straight lines and parabolas.

use crate::format::MOST_POINTS;
use toolbox_sys::{Point, Rect, hot};

/// In a point's x: it is off the curve. In its y: it is the last of its contour.
pub const FLAG: u16 = 0x8000;

/// In eighths of a dot, of which there are 15 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(C)]
pub struct Spot {
    pub x: u16,
    pub y: u16,
}

impl Spot {
    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
    }

    pub fn half_way_to(self, other: Self) -> Self {
        Self::new(self.x.midpoint(other.x), self.y.midpoint(other.y))
    }
}

pub trait Pen {
    fn move_to(&mut self, start: Spot);
    fn line_to(&mut self, end: Spot);
    /// Along a parabola.
    fn curve_to(&mut self, control: Spot, end: Spot);
}

/// Takes `pen` around the contours of `points`. `place` is given each point without its flags.
pub fn follow(points: &[Spot], place: impl Fn(Spot) -> Spot, pen: &mut impl Pen) {
    let place = |point: &Spot| place(Spot::new(point.x & !FLAG, point.y & !FLAG));
    let mut rest = points;
    while let [first, others @ ..] = rest {
        let start = place(first);
        pen.move_to(start);
        rest = others;
        while let [point, others @ ..] = rest {
            rest = others;
            let spot = place(point);
            let is_last = point.y & FLAG != 0;
            if point.x & FLAG == 0 {
                pen.line_to(spot);
            } else {
                let end = match rest.first().filter(|_| !is_last) {
                    None => start,
                    Some(next) if next.x & FLAG == 0 => place(next),
                    Some(next) => spot.half_way_to(place(next)),
                };
                pen.curve_to(spot, end);
            }
            if is_last {
                pen.line_to(start);
                break;
            }
        }
    }
}

/// Its points have y going up, as a font's do.
// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Outline {
    pub(crate) count: usize,
    /// In dots: where the pen is among the points.
    pub pen: Point,
    /// In dots from the pen, with rows going down. It is empty if there is no ink.
    pub bounds: Rect,
    pub(crate) points: [Spot; MOST_POINTS],
}

impl Outline {
    pub const EMPTY: Self = Self {
        count: 0,
        pen: Point::ZERO,
        bounds: Rect::ZERO,
        points: [Spot::new(0, 0); MOST_POINTS],
    };

    pub fn points(&self) -> &[Spot] {
        self.points.get(..self.count).unwrap_or_default()
    }

    /// Empties it, and returns room for that many points. Their pen is at their origin.
    pub fn room_for(&mut self, count: usize) -> &mut [Spot] {
        self.count = count;
        self.pen = Point::ZERO;
        &mut self.points[..count]
    }

    /// Finds its bounds.
    #[inline(never)]
    pub(crate) fn measure(&mut self) {
        hot();
        let mut least = Spot::new(!FLAG, !FLAG);
        let mut most = Spot::new(0, 0);
        for spot in self.points() {
            let x = spot.x & !FLAG;
            let y = spot.y & !FLAG;
            least = Spot::new(least.x.min(x), least.y.min(y));
            most = Spot::new(most.x.max(x), most.y.max(y));
        }
        self.bounds = Rect::new(
            self.pen.v - most.y.div_ceil(8) as i16,
            (least.x / 8) as i16 - self.pen.h,
            self.pen.v - (least.y / 8) as i16,
            most.x.div_ceil(8) as i16 - self.pen.h,
        );
    }

    /// The row and the column of [`Crossings`](crate::Crossings) at which the pen stands.
    pub fn origin(&self, is_turned: bool) -> Point {
        const ROWS: i16 = (FLAG / 8) as i16;
        let Point { v, h } = self.pen;
        if is_turned {
            Point { v: h, h: v }
        } else {
            Point { v: ROWS - v, h }
        }
    }
}
