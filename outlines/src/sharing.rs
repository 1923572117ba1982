//! Finds the letter in an accented letter, so that the file holds it only once.

use crate::points::{Contour, Point};
use kurbo::{BezPath, ParamCurve, ParamCurveNearest, Rect, Shape};

/// In units. Some fonts draw the letter afresh under each accent, a little differently.
const TOLERANCE: f64 = 5.0;

fn path_of(contour: &Contour) -> BezPath {
    let place = |point: &Point| kurbo::Point::new(point.at[0].into(), point.at[1].into());
    let mut path = BezPath::new();
    path.move_to(place(&contour[0]));
    let next = contour.iter().cycle().skip(2);
    for (point, next) in contour[1..].iter().zip(next) {
        match (point.is_on_curve, next.is_on_curve) {
            (true, _) => path.line_to(place(point)),
            (false, true) => path.quad_to(place(point), place(next)),
            (false, false) => path.quad_to(place(point), place(point).midpoint(place(next))),
        }
    }
    path.close_path();
    path
}

fn bounds(contour: &Contour) -> Rect {
    path_of(contour).bounding_box()
}

/// The largest contour with those inside it, and then the rest.
pub fn body_and_marks(contours: &[Contour]) -> (Vec<Contour>, Vec<Contour>) {
    let all = contours.iter().map(bounds);
    let largest = all.max_by(|one, other| one.area().total_cmp(&other.area()));
    let is_in_body =
        |contour: &Contour| largest.is_some_and(|body| body.contains_rect(bounds(contour)));
    contours.iter().cloned().partition(is_in_body)
}

/// Whether one could stand for the other.
pub fn are_alike(one: &[Contour], other: &[Contour]) -> bool {
    let has_twin = |contour: &Contour| other.iter().any(|twin| are_twins(contour, twin));
    one.len() == other.len() && one.iter().all(has_twin)
}

fn are_twins(one: &Contour, other: &Contour) -> bool {
    if one.len().abs_diff(other.len()) > one.len() / 3 {
        return false;
    }
    let [one, other] = [one, other].map(path_of);
    let runs_along = |path: &BezPath, guide: &BezPath| {
        let mut places = path
            .segments()
            .flat_map(|segment| [0.0, 0.5].map(|t| segment.eval(t)));
        places.all(|place| {
            let mut distances = guide
                .segments()
                .map(|segment| segment.nearest(place, 0.1).distance_sq);
            distances.any(|distance| distance <= TOLERANCE * TOLERANCE)
        })
    };
    one.area() * other.area() > 0.0 && runs_along(&one, &other) && runs_along(&other, &one)
}
