//! Finds a glyph's stems on one axis: pairs of level or upright edges that have ink between them.

use crate::points::Contour;
use kurbo::{BezPath, Shape};

pub const ACROSS: usize = 0;
pub const UP: usize = 1;
/// In units. The file has a byte for it.
const WIDEST_STEM: i32 = 255;

/// Points in a row that have one coordinate on the axis. A corner that points along it is one too.
#[derive(Clone, Debug)]
pub struct Edge {
    pub at: i32,
    /// The ink is on the side of the higher coordinates.
    pub is_low: bool,
    is_straight: bool,
    /// Where it starts and ends on the other axis.
    span: [i32; 2],
    /// Its contour's number, and its points'.
    pub contour: usize,
    pub points: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stem {
    pub low: i32,
    pub high: i32,
    pub length: i32,
    /// On at least one side.
    pub is_straight: bool,
}

impl Stem {
    pub fn width(&self) -> i32 {
        self.high - self.low
    }
}

/// `whole` is the glyph that the contours are all or part of.
pub fn edges(contours: &[Contour], whole: &BezPath, axis: usize) -> Vec<Edge> {
    // Going clockwise, the left edge of a stroke rises and its bottom edge goes left.
    let low_direction = if (whole.area() < 0.0) == (axis == ACROSS) {
        1
    } else {
        -1
    };
    let mut edges = Vec::new();
    for (number, contour) in contours.iter().enumerate() {
        let count = contour.len();
        let at = |index: usize| contour[index % count].at;
        let is_on_curve = |index: usize| contour[index % count].is_on_curve;
        let rise = |index: usize| at(index + 1)[axis] - at(index)[axis];
        // 0 unless the step from this point lies along an edge.
        let direction = |index: usize| {
            let along = at(index + 1)[1 - axis] - at(index)[1 - axis];
            along.signum() * i32::from(rise(index).abs() * 40 <= along.abs())
        };
        for first in 0..count {
            let before = first + count - 1;
            let steps =
                (first..first + count).take_while(|&index| direction(index) == direction(first));
            let (last, is_low) = match direction(first) {
                0 if direction(before) == 0 && rise(before).signum() * rise(first).signum() < 0 => {
                    (first, rise(first) > 0)
                }
                way if way != 0 && way != direction(before) => {
                    (first + steps.count(), way == low_direction)
                }
                _ => continue,
            };
            let ends = [first, last].map(at);
            let mut span = ends.map(|end| end[1 - axis]);
            span.sort();
            edges.push(Edge {
                at: (ends[0][axis] + ends[1][axis]) / 2,
                is_low,
                is_straight: (first..last)
                    .any(|index| is_on_curve(index) && is_on_curve(index + 1)),
                span,
                contour: number,
                points: (first..=last).map(|index| index % count).collect(),
            });
        }
    }
    edges
}

/// The most stroke-like come first, and no edge is in two.
pub fn stems(edges: &[Edge], whole: &BezPath, axis: usize) -> Vec<Stem> {
    let mut pairs = Vec::new();
    for (one, low) in edges.iter().enumerate().filter(|(_, edge)| edge.is_low) {
        for (other, high) in edges.iter().enumerate().filter(|(_, edge)| !edge.is_low) {
            let stem = stem_between(low, high, whole, axis);
            pairs.extend(stem.map(|stem| (stem, [one, other])));
        }
    }
    pairs.sort_by_key(|(stem, _)| -stem.length * 256 / stem.width());
    let mut is_taken = vec![false; edges.len()];
    let mut stems = Vec::new();
    for (stem, [one, other]) in pairs {
        if !is_taken[one] && !is_taken[other] {
            is_taken[one] = true;
            is_taken[other] = true;
            stems.push(stem);
        }
    }
    stems
}

fn stem_between(low: &Edge, high: &Edge, whole: &BezPath, axis: usize) -> Option<Stem> {
    let start = low.span[0].max(high.span[0]);
    let stem = Stem {
        low: low.at,
        high: high.at,
        length: low.span[1].min(high.span[1]) - start,
        is_straight: low.is_straight || high.is_straight,
    };
    let is_inked = |quarter: i32| {
        let mut place = [f64::from(2 * start + stem.length) / 2.0 + 0.25; 2];
        place[axis] = f64::from(4 * stem.low + quarter * stem.width()) / 4.0;
        whole.winding((place[0], place[1]).into()) != 0
    };
    // The two ends of a serif make no stem.
    let is_stem = (1..=WIDEST_STEM).contains(&stem.width()) && 3 * stem.length >= stem.width();
    (is_stem && (1..4).all(is_inked)).then_some(stem)
}
