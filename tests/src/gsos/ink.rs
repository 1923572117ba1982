//! Measures the ink on a page. All is in dots.

use virtual_printer::{Bounds, Ink, Page};

/// The dots of a rectangle in screen pixels, in 640 mode at normal height and 360 dpi.
pub fn dots_of([top, left, bottom, right]: super::Rect) -> Bounds {
    Bounds {
        left: left as usize * 9 / 2,
        top: top as usize * 10,
        right: right as usize * 9 / 2,
        bottom: bottom as usize * 10,
    }
}

pub fn whole(page: &Page) -> Bounds {
    Bounds {
        left: 0,
        top: 0,
        right: page.width(),
        bottom: page.height(),
    }
}

pub fn dots_in(area: Bounds) -> impl Iterator<Item = (usize, usize)> {
    (area.top..area.bottom).flat_map(move |y| (area.left..area.right).map(move |x| (x, y)))
}

/// The share of the area's dots that have this ink.
pub fn coverage(page: &Page, ink: Ink, area: Bounds) -> f64 {
    let inked = dots_in(area).filter(|&(x, y)| page.dot(ink, x, y)).count();
    inked as f64 / ((area.right - area.left) * (area.bottom - area.top)) as f64
}

/// The stretches of the area's columns that have ink, left to right.
pub fn column_runs(page: &Page, area: Bounds) -> Vec<std::ops::Range<usize>> {
    let has_ink = |x| (area.top..area.bottom).any(|y| page.is_inked(x, y));
    runs(area.left..area.right, has_ink)
}

/// The stretches of the area's rows that have ink, top to bottom.
pub fn row_runs(page: &Page, area: Bounds) -> Vec<std::ops::Range<usize>> {
    let has_ink = |y| (area.left..area.right).any(|x| page.is_inked(x, y));
    runs(area.top..area.bottom, has_ink)
}

fn runs(
    places: std::ops::Range<usize>,
    has_ink: impl Fn(usize) -> bool,
) -> Vec<std::ops::Range<usize>> {
    let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
    for place in places.filter(|&place| has_ink(place)) {
        match runs.last_mut() {
            Some(run) if run.end == place => run.end += 1,
            _ => runs.push(place..place + 1),
        }
    }
    runs
}

/// The smallest rectangle around the area's ink.
pub fn bounds_in(page: &Page, area: Bounds) -> Option<Bounds> {
    let columns = column_runs(page, area);
    let rows = row_runs(page, area);
    Some(Bounds {
        left: columns.first()?.start,
        top: rows.first()?.start,
        right: columns.last()?.end,
        bottom: rows.last()?.end,
    })
}

/// How far apart two rectangles' sides are, at most.
pub fn distance(a: Bounds, b: Bounds) -> usize {
    let sides = |r: Bounds| [r.left, r.top, r.right, r.bottom];
    let pairs = sides(a).into_iter().zip(sides(b));
    pairs.fold(0, |most, (a, b)| most.max(a.abs_diff(b)))
}

/// How many of the area's dots are inked on one page and not on the other.
pub fn differences(a: &Page, b: &Page, area: Bounds) -> usize {
    let differs = |&(x, y): &(usize, usize)| a.is_inked(x, y) != b.is_inked(x, y);
    dots_in(area).filter(differs).count()
}

/// The share of `page`'s ink in the area that has none of `other`'s within `reach` dots.
pub fn strays(page: &Page, other: &Page, area: Bounds, reach: usize) -> f64 {
    let is_near_ink = |&(x, y): &(usize, usize)| {
        let around = Bounds {
            left: x.saturating_sub(reach),
            top: y.saturating_sub(reach),
            right: x + reach + 1,
            bottom: y + reach + 1,
        };
        dots_in(around).any(|(x, y)| other.is_inked(x, y))
    };
    let inked = Vec::from_iter(dots_in(area).filter(|&(x, y)| page.is_inked(x, y)));
    inked.iter().filter(|dot| !is_near_ink(dot)).count() as f64 / inked.len() as f64
}
