//! Whether a page shows what its screen shows.
//!
//! Paper is finer than the screen, so no pixel is compared alone. Each drawing must have left its
//! share of the ink, and in a PDF its words. Then come the tone of every area, that each mark on one
//! has a mark near it on the other, and the edges of a pixel map.

use super::page::Page;
use super::shares;
use super::sketch::{Drawing, Grain, HEIGHT, LANE_ROWS, WIDTH};
use super::tones::{Screen, Tone, Tones, each_pixel, mean};

/// The halftone screen's size in dots.
const CELL: f32 = 8.0;
/// Dots spread, so a middling tone is printed with up to this much less ink than it is dark.
const DOT_GAIN: f32 = 0.22;
/// A lone coloured pixel in 640 mode prints as the nearest of the sixteen mixtures.
const NEAREST_MIXTURE: f32 = 0.2;
/// In pixels' worth of full contrast.
const MOST_FAINT_MARKS: f32 = 8.0;

struct Leeway {
    /// In pixels, across and down: how far a mark may move.
    reach: [i32; 2],
    /// How much a tone may be out, and what share of the contrast around it on top of that.
    tone: f32,
    contrast: f32,
}

/// Their reach, and the share of contrast.
fn leeway_of_marks(grain: Grain) -> ([i32; 2], f32) {
    match grain {
        Grain::Bare | Grain::Pixels => ([1, 1], 0.25),
        Grain::Outline => ([3, 1], 0.5),
        Grain::Letters => ([5, 3], 0.7),
        Grain::Styled => ([6, 3], 0.8),
    }
}

/// The least and the most of each component near a pixel.
fn range(tones: &Tones, x: i32, y: i32, [across, down]: [i32; 2]) -> [Tone; 2] {
    let near =
        (y - down..=y + down).flat_map(|y| (x - across..=x + across).map(move |x| tones.at(x, y)));
    near.fold([[1.0; 3], [0.0; 3]], |[least, most], tone| {
        [
            [0, 1, 2].map(|at| least[at].min(tone[at])),
            [0, 1, 2].map(|at| most[at].max(tone[at])),
        ]
    })
}

/// How far the paper's ink is from anything that the screen's darkness allows. Each is a range.
fn gap(screen: [f32; 2], paper: [f32; 2]) -> f32 {
    let least_ink = screen[0] - 4.0 * DOT_GAIN * screen[0] * (1.0 - screen[0]);
    (paper[0] - screen[1]).max(least_ink - paper[1])
}

fn stray(screen: &Tones, paper: &Tones, (x, y): (i32, i32), leeway: &Leeway) -> Option<String> {
    let shown = screen.at(x, y);
    let printed = paper.at(x, y);
    let [near_shown, near_printed] = [screen, paper].map(|tones| range(tones, x, y, leeway.reach));
    (0..3).find_map(|at| {
        let [near_shown, near_printed] =
            [near_shown, near_printed].map(|range| range.map(|tone| tone[at]));
        let allowed = |near: [f32; 2]| leeway.tone + leeway.contrast * (near[1] - near[0]);
        let side = match () {
            _ if gap([shown[at]; 2], near_printed) > allowed(near_shown) => "screen",
            _ if gap(near_shown, [printed[at]; 2]) > allowed(near_printed) => "paper",
            _ => return None,
        };
        Some(format!(
            "only on the {side} at {x}, {y}: the screen has {shown:.2?} and the paper {printed:.2?}"
        ))
    })
}

/// What the screen showed of a page.
pub struct Evidence<'a> {
    pub page: &'a Page,
    pub screen: Screen<'a>,
    /// For each drawing, its lane without it.
    pub without: Vec<Screen<'a>>,
    /// For [`Screen::ink`].
    pub dot_gain: f32,
}

/// Whether someone who saw both would tell them apart at once.
pub fn differ_plainly(one: &Screen, other: &Screen) -> bool {
    let [one, other] = [one, other].map(|screen| screen.tones().blurred([2, 2]));
    let differs = |&(x, y): &(i32, i32)| {
        (0..3).any(|at| (one.at(x, y)[at] - other.at(x, y)[at]).abs() > 0.45)
    };
    each_pixel().filter(differs).count() >= 30
}

/// The first difference, if there is one. A PDF has its `text` too.
pub fn compare(evidence: &Evidence, paper: &Tones, text: Option<&str>) -> Option<String> {
    let page = evidence.page;
    let shown = evidence.screen.ink(evidence.dot_gain);
    let letters = text.map(|text| String::from_iter(text.split_whitespace()));
    let fault_of = |(drawing, without): (&Drawing, &Screen)| {
        let without = without.ink(evidence.dot_gain);
        let is_missing = |letters: &&String| !letters.contains(&drawing.words);
        let in_text = letters.as_ref().filter(is_missing);
        let fault = shares::compare(drawing, &shown, &without, paper).or_else(|| {
            in_text.map(|letters| format!("is not copied as {:?} in {letters:?}", drawing.words))
        })?;
        Some(format!(
            "the {} in lane {} {fault}",
            drawing.kind, drawing.lane
        ))
    };
    let drawings = page.drawings.iter().zip(&evidence.without);
    let faults = Vec::from_iter(drawings.filter_map(fault_of));
    faults
        .into_iter()
        .next()
        .or_else(|| compare_areas(&evidence.screen, paper, &page.grains))
}

fn compare_areas(screen: &Screen, paper: &Tones, grains: &[Grain]) -> Option<String> {
    let shown = screen.tones();
    let grain_near = |y: i32, rows: i32| {
        let lane = |y: i32| grains[(y.clamp(0, HEIGHT - 1) / LANE_ROWS) as usize];
        lane(y - rows).max(lane(y + rows))
    };
    // Inks that are screened apart overlap less than their shares say.
    let slack = if screen.in_colour { 0.1 } else { 0.0 };
    let rows_with_lone_colours = Vec::from_iter((0..HEIGHT).map(|y| screen.has_lone_colour(y)));
    let slack_near = |y: i32, rows: i32| {
        let is_near = |y: i32| rows_with_lone_colours[y.clamp(0, HEIGHT - 1) as usize];
        slack
            + if (y - rows..=y + rows).any(is_near) {
                NEAREST_MIXTURE
            } else {
                0.0
            }
    };

    let [coarse_screen, coarse_paper] = [&shown, paper].map(|tones| tones.blurred([16, 8]));
    let tone = each_pixel()
        .filter(|(x, y)| x % 4 == 0 && y % 2 == 0)
        .find_map(|(x, y)| {
            let tone = slack_near(y, 4)
                + match grain_near(y, 4) {
                    Grain::Bare | Grain::Pixels | Grain::Outline => 0.1,
                    Grain::Letters => 0.25,
                    Grain::Styled => 0.45,
                };
            stray(
                &coarse_screen,
                &coarse_paper,
                (x, y),
                &Leeway {
                    reach: [2, 1],
                    tone,
                    contrast: 0.0,
                },
            )
        });

    // The window holds a whole halftone cell, and whole pairs of dithered pixels.
    let [width, height] = paper.dots.map(|dots| (CELL / dots).ceil() as i32);
    let window = [width + i32::from(screen.is_640) * (width % 2), height];
    let [fine_screen, fine_paper] = [&shown, paper].map(|tones| tones.blurred(window));
    // What is just off the edge cannot be seen, but its smoothed self can.
    let inside = || each_pixel().filter(|(x, _)| (6..WIDTH - 6).contains(x));
    let mark = || {
        inside().find_map(|(x, y)| {
            let (reach, contrast) = leeway_of_marks(grain_near(y, 2));
            stray(
                &fine_screen,
                &fine_paper,
                (x, y),
                &Leeway {
                    reach,
                    tone: 0.15 + slack_near(y, 2),
                    contrast,
                },
            )
        })
    };
    // Thin strokes are each too faint to count as a mark, but many together are not.
    let faint_marks = || {
        let excess = |(x, y): (i32, i32)| {
            let [least, most] = range(&fine_screen, x, y, leeway_of_marks(grain_near(y, 2)).0);
            let printed = fine_paper.at(x, y);
            let gaps = (0..3).map(|at| gap([least[at], most[at]], [printed[at]; 2]));
            (gaps.fold(0.0, f32::max) - 0.15 - slack_near(y, 2)).max(0.0)
        };
        let total: f32 = inside().map(excess).sum();
        (total > MOST_FAINT_MARKS)
            .then(|| format!("faint marks only on the paper, worth {total:.1} pixels"))
    };
    let edge = || {
        let lanes = (0..)
            .zip(grains)
            .filter(|(_, grain)| **grain == Grain::Pixels && paper.dots[0] >= 4.0);
        lanes
            .into_iter()
            .find_map(|(lane, _)| blurred_edges(screen, paper, lane, slack))
    };
    let named = |name: &'static str| move |fault: String| format!("{name} {fault}");
    tone.map(named("a tone"))
        .or_else(|| mark().map(named("a mark")))
        .or_else(faint_marks)
        .or_else(edge)
}

/// Pixels beside unlike ones must on the whole have their own tone, or that of their value's dither.
fn blurred_edges(screen: &Screen, paper: &Tones, lane: i32, slack: f32) -> Option<String> {
    (0..16).find_map(|value| {
        let is_edge = |&(x, y): &(i32, i32)| {
            let at = |offset: i32| screen.value(x + offset, y);
            let alternates = |start: i32| (start..start + 3).all(|offset| at(offset) == at(offset + 2));
            y / LANE_ROWS == lane && at(0) == value && screen.value(x ^ 1, y) != value && !(-4..=0).any(alternates)
        };
        let edges = Vec::from_iter(each_pixel().filter(is_edge));
        if edges.len() < 60 {
            return None;
        }
        let printed = mean(edges.iter().map(|&(x, y)| paper.at(x, y)));
        let [own, other] = [0, 1].map(|flip| mean(edges.iter().map(|&(x, _)| screen.tone(value, x ^ flip))));
        let is_out = |at: usize| gap([own[at].min(other[at]), own[at].max(other[at])], [printed[at]; 2]) > 0.15 + slack;
        (0..3).any(is_out).then(|| format!("edges of value {value} in lane {lane} are blurred: {own:.2?} prints as {printed:.2?}"))
    })
}
