//! Makes the outlines of QuickDraw's shapes.

use crate::outline::{FLAG, Spot};
use toolbox_sys::{Point, Rect};

/// In dots. With a pen's width more, its eighths fit 15 bits.
const LARGEST: u16 = 3840;

/// Gives each point, with its index, to a closure. It may give an index again, to change that point.
pub struct Contours<'a> {
    /// In dots, with rows going down: the bottom left corner of all that is to be added.
    corner: Point,
    put: &'a mut dyn FnMut(u16, Spot),
    count: u16,
    last: Spot,
    fits: bool,
}

impl<'a> Contours<'a> {
    /// The most points that [`Contours::add_rounded`] adds.
    pub const ROUNDED_POINTS: u16 = 20;
    pub const LARGEST_PEN: i16 = 255;
    const NOWHERE: Spot = Spot::new(FLAG, FLAG);

    pub fn new(corner: Point, put: &'a mut dyn FnMut(u16, Spot)) -> Self {
        Self {
            corner,
            put,
            count: 0,
            last: Self::NOWHERE,
            fits: true,
        }
    }

    /// How many points there are. None if one lay before the corner, or over 3,840 dots from it.
    pub fn count(&self) -> Option<u16> {
        self.fits.then_some(self.count)
    }

    /// Adds a polygon's next corner.
    pub fn add_point(&mut self, h: i16, v: i16) {
        let spot = self.place(h, v);
        self.add(spot);
    }

    /// Ends a contour, which has at least one point.
    pub fn close(&mut self) {
        let last = core::mem::replace(&mut self.last, Self::NOWHERE);
        (self.put)(self.count - 1, Spot::new(last.x, last.y | FLAG));
    }

    /// What a rectangular pen covers, as its top left corner goes between two corners of `ends`.
    /// The pen has 1 to [`Contours::LARGEST_PEN`] dots each way, and stays above the bottom corner.
    pub fn add_line(&mut self, ends: &Rect, pen: Point) {
        let mut upper = self.place(ends.left, ends.top);
        let mut lower = self.place(ends.right, ends.bottom);
        if upper.y < lower.y {
            core::mem::swap(&mut upper, &mut lower);
        }
        // QuickDraw moves the pen a whole dot at a time, so only the dots' centres sweep along.
        let is_steep = upper.y - lower.y > upper.x.abs_diff(lower.x);
        let (left, top) = if is_steep { (0, 2) } else { (3, 0) };
        let right = (pen.h << 3) as u16 - left;
        let bottom = (pen.v << 3) as u16 - top;
        let (ahead, behind) = if upper.x <= lower.x {
            (right, left)
        } else {
            (left, right)
        };
        let mut corner = |end: Spot, across: u16, down: u16| {
            self.add(Spot::new(end.x + across, end.y - down));
        };
        corner(upper, behind, bottom);
        corner(upper, behind, top);
        corner(upper, ahead, top);
        corner(lower, ahead, top);
        corner(lower, ahead, bottom);
        corner(lower, behind, bottom);
        self.close();
    }

    /// A rectangle whose corners are the quarters of an oval of size `oval`. An empty one adds nothing.
    pub fn add_rounded(&mut self, rect: &Rect, oval: Point) {
        if rect.is_empty() {
            return;
        }
        let low = self.place(rect.left, rect.bottom);
        let high = self.place(rect.right, rect.top);
        let across = insets(oval.h.min(rect.width()));
        let up = insets(oval.v.min(rect.height()));
        let is_square = across[0] == 0 || up[0] == 0;
        for (is_right, is_top) in [(false, false), (true, false), (true, true), (false, true)] {
            for step in if is_square { 0..1 } else { 0..5 } {
                let index = if is_right == is_top { 4 - step } else { step };
                let (x, y) = match is_square {
                    true => (0, 0),
                    false => (across[index], up[4 - index]),
                };
                let flag = if step & 3 == 0 { 0 } else { FLAG };
                let spot = Spot::new(
                    flag | if is_right { high.x - x } else { low.x + x },
                    if is_top { high.y - y } else { low.y + y },
                );
                self.add(spot);
            }
        }
        self.close();
    }

    fn place(&mut self, h: i16, v: i16) -> Spot {
        let x = h.wrapping_sub(self.corner.h) as u16;
        let y = self.corner.v.wrapping_sub(v) as u16;
        self.fits &= x.max(y) <= LARGEST;
        Spot::new(x << 3, y << 3)
    }

    fn add(&mut self, spot: Spot) {
        if spot != self.last {
            self.last = spot;
            (self.put)(self.count, spot);
            self.count += 1;
        }
    }
}

/// How far the five points of a quarter oval lie from one side, in eighths. Its three parabolas
/// stay within 0.1% of the true curve.
fn insets(diameter: i16) -> [u16; 5] {
    let radius = (diameter.max(0) as u16) << 2;
    // The tangent of 15 degrees.
    let near = (radius >> 2) + (radius >> 6) + (radius >> 9);
    [radius, radius - near, near, 0, 0]
}
