//! Decides how a glyph is fitted to the dots: each stem's width and anchor, and each point's shift.

use crate::points::Contour;
use crate::stems::{self, ACROSS, Edge, Stem, UP};
use kurbo::{BezPath, Shape};
use print_outline::format::{self, MOST_SHIFTS, ORIGIN, anchor};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Leaves at least four shifts for blends.
const MOST_STEMS: usize = 6;
/// In units, as is the next. Edges that are this close move as one.
const SAME_EDGE: i32 = 4;
/// How far beyond a line an edge can be and still belong to it.
const OVERSHOOT: RangeInclusive<i32> = -SAME_EDGE..=24;

/// What a face's glyphs have in common.
pub struct Measures {
    /// On each axis, the usual widths of stems, with the length of those that are near each.
    widths: [Vec<(i32, i32)>; 2],
    /// The lines that letters stand on or reach down to, and those that they reach up to, from the baseline outwards.
    bottoms: Vec<i32>,
    tops: Vec<i32>,
}

impl Measures {
    pub fn of(glyphs: &BTreeMap<u8, (&BezPath, &[Contour])>) -> Self {
        let widths = [ACROSS, UP].map(|axis| {
            let letters = glyphs.iter().filter(|(code, _)| code.is_ascii_alphabetic());
            usual_widths(letters.flat_map(|(_, &(path, contours))| {
                stems::stems(&stems::edges(contours, path, axis), path, axis)
            }))
        });
        let bounds = |code: &u8| Some(glyphs.get(code)?.0.bounding_box());
        let mut tops = Vec::from_iter(
            b"zHl"
                .iter()
                .filter_map(bounds)
                .map(|bounds| bounds.y1.round() as i32),
        );
        tops.sort();
        let descender = bounds(&b'p').map(|bounds| bounds.y0.round() as i32);
        Self {
            widths,
            bottoms: [0].into_iter().chain(descender).collect(),
            tops,
        }
    }

    /// The width of the thinnest strokes that are not rare.
    pub fn hairline(&self) -> i32 {
        /// Even a heavy face is as thin as this somewhere: where strokes join, or in its symbols.
        const THICKEST: i32 = 22;
        let all = || self.widths.iter().flatten();
        let total: i32 = all().map(|(_, length)| length).sum();
        let common = all().filter(|(_, length)| length * 50 > total);
        common.map(|&(width, _)| width).fold(THICKEST, i32::min)
    }

    fn usual_width(&self, stem: &Stem, axis: usize) -> i32 {
        /// In units. More would change the shape of a large bowl, bar or dot.
        const SLIGHT_CHANGE: i32 = 7;
        let width = stem.width();
        let is_upright_stroke = axis == ACROSS && stem.is_straight && stem.length > width;
        let is_slight = |usual: &i32| is_upright_stroke || (usual - width).abs() <= SLIGHT_CHANGE;
        let usual = self.widths[axis].iter().map(|&(usual, _)| usual);
        let nearest = usual.min_by_key(|usual| (usual - width).abs());
        nearest
            .filter(|usual| are_alike(*usual, width) && is_slight(usual))
            .unwrap_or(width)
    }

    /// The line that an edge belongs to.
    fn line(&self, at: i32, is_low: bool, axis: usize) -> Option<i32> {
        let (lines, outwards) = if is_low {
            (&self.bottoms, -1)
        } else {
            (&self.tops, 1)
        };
        let is_near = |line: &i32| axis == UP && OVERSHOOT.contains(&((at - line) * outwards));
        lines.iter().copied().find(is_near)
    }

    /// A lone edge has the same `low` and `high`, and says which side it is.
    fn fit(&self, mut stem: Stem, lone_side: Option<bool>, axis: usize) -> format::Stem {
        let width = match lone_side {
            None => self.usual_width(&stem, axis),
            Some(_) => 0,
        };
        let line_of = |at: i32, is_low: bool| {
            self.line(at, is_low, axis)
                .filter(|_| lone_side != Some(!is_low))
        };
        let (anchor, overshoot) = if let Some(line) = line_of(stem.low, true) {
            (anchor::LOW_EDGE, line - stem.low)
        } else if let Some(line) = line_of(stem.high, false) {
            (anchor::HIGH_EDGE, stem.high - line)
        } else {
            (anchor::MIDDLE, 0)
        };
        // One that falls a little short of its line is rounded as if it did not.
        let shortfall = overshoot.min(0) * if anchor == anchor::LOW_EDGE { 1 } else { -1 };
        stem.low += shortfall;
        stem.high += shortfall;
        format::Stem {
            low: coordinate(stem.low) | anchor,
            high: coordinate(stem.high),
            width: width as u8,
            overshoot: overshoot.max(0) as u8,
        }
    }
}

pub fn coordinate(units: i32) -> u16 {
    (units + i32::from(ORIGIN)) as u16
}

fn are_alike(one: i32, other: i32) -> bool {
    (one - other).abs() <= (one.max(other) / 9).max(3)
}

/// The commonest first.
fn usual_widths(stems: impl Iterator<Item = Stem>) -> Vec<(i32, i32)> {
    let mut lengths: BTreeMap<i32, i32> = BTreeMap::new();
    for stem in stems {
        *lengths.entry(stem.width()).or_default() += stem.length;
    }
    let mut widths = Vec::from_iter(lengths);
    widths.sort_by_key(|&(_, length)| -length);
    let mut usual: Vec<(i32, i32)> = Vec::new();
    for (width, length) in widths {
        match usual.iter_mut().find(|(usual, _)| are_alike(*usual, width)) {
            Some((_, total)) => *total += length,
            None => usual.push((width, length)),
        }
    }
    usual
}

/// A glyph's hints on one axis.
pub struct Hints {
    pub stems: Vec<format::Stem>,
    pub blends: Vec<[u8; 2]>,
    /// For each contour, each point's coordinate and shift.
    pub points: Vec<Vec<(i32, u8)>>,
}

/// An edge that fitting moves.
#[derive(Clone, Copy)]
struct Moved {
    at: i32,
    is_low: bool,
    shift: u8,
}

impl Moved {
    fn is(&self, at: i32, is_low: bool) -> bool {
        self.is_low == is_low && (self.at - at).abs() <= SAME_EDGE
    }
}

impl Hints {
    pub fn new(contours: &[Contour], whole: &BezPath, measures: &Measures, axis: usize) -> Self {
        let edges = stems::edges(contours, whole, axis);
        let mut hints = Self {
            stems: Vec::new(),
            blends: Vec::new(),
            points: Vec::new(),
        };
        let moved = hints.choose_stems(&edges, whole, measures, axis);
        for (number, contour) in contours.iter().enumerate() {
            let mut held = vec![None; contour.len()];
            for edge in edges.iter().filter(|edge| edge.contour == number) {
                let same = moved.iter().filter(|moved| moved.is(edge.at, edge.is_low));
                let nearest = same.min_by_key(|moved| (moved.at - edge.at).abs());
                for &index in &edge.points {
                    held[index] = held[index].or(nearest.copied());
                }
            }
            let points = (0..contour.len()).map(|index| {
                let own = contour[index].at[axis];
                // An edge that is not quite straight would make its stem uneven.
                let edge = held[index].filter(|edge| (edge.at - own).abs() <= 2 * SAME_EDGE);
                let at = edge.map_or(own, |edge| edge.at);
                let neighbours =
                    neighbours_on_contour(&held, index).or_else(|| neighbours_on_axis(&moved, at));
                (
                    at,
                    neighbours.map_or(0, |neighbours| hints.shift_between(neighbours, at)),
                )
            });
            let points = points.collect();
            hints.points.push(points);
        }
        hints
    }

    fn choose_stems(
        &mut self,
        edges: &[Edge],
        whole: &BezPath,
        measures: &Measures,
        axis: usize,
    ) -> Vec<Moved> {
        let is_on_line = |at: i32, is_low: bool| measures.line(at, is_low, axis).is_some();
        let paired = stems::stems(edges, whole, axis)
            .into_iter()
            .map(|stem| (stem, None));
        let lone = edges
            .iter()
            .filter(|edge| is_on_line(edge.at, edge.is_low))
            .map(|edge| {
                let stem = Stem {
                    low: edge.at,
                    high: edge.at,
                    length: 0,
                    is_straight: false,
                };
                (stem, Some(edge.is_low))
            });
        let mut candidates = Vec::from_iter(paired.chain(lone));
        // An edge off its line shows more than an uneven stem does.
        candidates
            .sort_by_key(|(stem, _)| !is_on_line(stem.low, true) && !is_on_line(stem.high, false));
        let mut moved: Vec<Moved> = Vec::new();
        for (stem, lone_side) in candidates {
            let shift = 2 * self.stems.len() as u8;
            let sides = [(stem.low, true, shift), (stem.high, false, shift + 1)];
            let sides = sides.map(|(at, is_low, shift)| Moved { at, is_low, shift });
            let sides = sides
                .into_iter()
                .filter(|side| lone_side != Some(!side.is_low));
            let is_new = |side: Moved| !moved.iter().any(|moved| moved.is(side.at, side.is_low));
            if self.stems.len() < MOST_STEMS && sides.clone().all(is_new) {
                self.stems.push(measures.fit(stem, lone_side, axis));
                moved.extend(sides);
            }
        }
        moved
    }

    /// A point moves with the nearer edge, or half with each.
    fn shift_between(&mut self, [one, other]: [Moved; 2], at: i32) -> u8 {
        let [near, far] = if (one.at - at).abs() <= (other.at - at).abs() {
            [one, other]
        } else {
            [other, one]
        };
        let is_between = (near.at - at) * (far.at - at) < 0;
        if !is_between || 4 * (near.at - at).abs() < (near.at - far.at).abs() {
            return near.shift;
        }
        let blend = [one.shift.min(other.shift), one.shift.max(other.shift)];
        let first = 2 * self.stems.len();
        if !self.blends.contains(&blend) && first + self.blends.len() < MOST_SHIFTS {
            self.blends.push(blend);
        }
        let place = self.blends.iter().position(|known| *known == blend);
        place.map_or(near.shift, |place| (first + place) as u8)
    }
}

/// The nearest points on edges, going each way from this one. It may be one itself.
fn neighbours_on_contour(held: &[Option<Moved>], index: usize) -> Option<[Moved; 2]> {
    let count = held.len();
    let after = (0..count).find_map(|step| held[(index + step) % count])?;
    let before = (0..count).find_map(|step| held[(index + count - step) % count])?;
    Some([before, after])
}

fn neighbours_on_axis(moved: &[Moved], at: i32) -> Option<[Moved; 2]> {
    let below = moved
        .iter()
        .filter(|edge| edge.at <= at)
        .max_by_key(|edge| edge.at);
    let above = moved
        .iter()
        .filter(|edge| edge.at > at)
        .min_by_key(|edge| edge.at);
    Some([*below.or(above)?, *above.or(below)?])
}
