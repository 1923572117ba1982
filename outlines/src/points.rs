//! Turns a path into contours of whole units, with parabolas for its curves.

use kurbo::{BezPath, ParamCurve, ParamCurveExtrema, PathEl, PathSeg};

/// In units: how far the parabolas may stray from a cubic curve.
const ACCURACY: f64 = 2.0;
/// A curve is not cut this near to an end.
const END: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// Across and up.
    pub at: [i32; 2],
    pub is_on_curve: bool,
}

impl Point {
    fn new(point: kurbo::Point, is_on_curve: bool) -> Self {
        let at = [point.x, point.y].map(|coordinate| coordinate.round() as i32);
        Self { at, is_on_curve }
    }
}

/// It starts on the curve, and closes by itself.
pub type Contour = Vec<Point>;

pub fn contours(path: &BezPath) -> Vec<Contour> {
    let elements = path.elements();
    let parts = elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let contours = parts.map(contour);
    contours.filter(|points| points.len() >= 3).collect()
}

fn contour(elements: &[PathEl]) -> Contour {
    let mut points = Vec::new();
    for piece in kurbo::segments(elements.iter().copied()).flat_map(cut_at_extremes) {
        points.push(Point::new(piece.start(), true));
        let controls = match piece {
            PathSeg::Line(_) => Vec::new(),
            PathSeg::Quad(curve) => vec![curve.p1],
            PathSeg::Cubic(curve) => match curve.approx_spline(ACCURACY) {
                Some(spline) => spline.points()[1..spline.points().len() - 1].into(),
                None => vec![curve.p1, curve.p2],
            },
        };
        points.extend(controls.into_iter().map(|at| Point::new(at, false)));
        points.push(Point::new(piece.end(), true));
    }
    points.dedup();
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let is_understood = |index: usize| {
        let [before, point, after] =
            [index - 1, index, (index + 1) % points.len()].map(|at| points[at]);
        let is_between =
            |axis: usize| (before.at[axis] + after.at[axis] - 2 * point.at[axis]).abs() <= 1;
        point.is_on_curve && !before.is_on_curve && !after.is_on_curve && (0..2).all(is_between)
    };
    let needed = (0..points.len()).filter(|&index| index == 0 || !is_understood(index));
    needed.map(|index| points[index]).collect()
}

/// A round stem's edges are its extremes, so they must be points.
fn cut_at_extremes(segment: PathSeg) -> Vec<PathSeg> {
    let mut cuts = vec![0.0];
    cuts.extend(
        segment
            .extrema()
            .into_iter()
            .filter(|t| (END..1.0 - END).contains(t)),
    );
    cuts.push(1.0);
    let pieces = cuts
        .windows(2)
        .map(|ends| segment.subsegment(ends[0]..ends[1]));
    pieces.collect()
}
