//! Whether each drawing has left its own share of the page's ink, in its own place and colour.
//!
//! A drawing's share is what the screen loses without it. Printed letters are thinner and differently
//! shaped, so no single pixel proves much. But the whole share must be there, to some strength.

use super::sketch::{Drawing, Grain, LANE_ROWS, WIDTH};
use super::tones::{Tone, Tones};

/// In pixels' worth of full contrast. A fainter share is not looked for.
const FAINTEST: f32 = 2.0;
/// In pixels, across and down: how far away a share is looked for, and how far it may have moved.
const SEARCH: [i32; 2] = [10, 5];
const NEAR: [i32; 2] = [3, 1];
/// Printed letters have thinner strokes than the screen's whole pixels.
const WEAKEST_LETTERS: f32 = 0.25;
const WEAKEST: f32 = 0.6;
const STRONGEST: f32 = 1.4;
/// A word's upright strokes fit each other fairly well, so another place must fit plainly better.
const BETTER_FIT: f32 = 1.1;
const MOST_TINT: f32 = 0.2;

/// A lane's pixels, each as a difference of two tones.
struct Lane(Vec<Tone>);

fn each_place() -> impl Iterator<Item = (i32, i32)> {
    (0..LANE_ROWS).flat_map(|y| (0..WIDTH).map(move |x| (x, y)))
}

fn each_shift([across, down]: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
    (-down..=down).flat_map(move |y| (-across..=across).map(move |x| [x, y]))
}

impl Lane {
    /// The blur spans a halftone cell, and the little that letters differ by.
    fn between(one: &Tones, other: &Tones, lane: i32, window: [i32; 2]) -> Self {
        let top = lane * LANE_ROWS;
        let difference = Tones::new(one.dots, |x, y| match y / LANE_ROWS == lane {
            true => [0, 1, 2].map(|at| one.at(x, y)[at] - other.at(x, y)[at]),
            false => [0.0; 3],
        });
        let blurred = difference.blurred(window);
        Self(each_place().map(|(x, y)| blurred.at(x, top + y)).collect())
    }

    fn at(&self, x: i32, y: i32) -> Tone {
        let is_inside = (0..WIDTH).contains(&x) && (0..LANE_ROWS).contains(&y);
        if is_inside {
            self.0[(y * WIDTH + x) as usize]
        } else {
            [0.0; 3]
        }
    }

    /// How much of this is in `other`, that many pixels away.
    fn overlap(&self, other: &Self, [across, down]: [i32; 2]) -> f32 {
        let product = |(x, y): (i32, i32)| {
            let own = self.at(x, y);
            let other = other.at(x + across, y + down);
            (0..3).map(|at| own[at] * other[at]).sum::<f32>() / 3.0
        };
        each_place().map(product).sum()
    }

    /// The most that a component of `printed` is out where this lies, once its strength is allowed for.
    fn tint(&self, printed: &Self, strength: f32) -> f32 {
        let mut errors = [0.0_f32; 3];
        let mut weights = 0.0;
        for (own, printed) in self.0.iter().zip(&printed.0) {
            let weight = own.iter().fold(0.0_f32, |most, part| most.max(part.abs()));
            weights += weight * weight;
            for at in 0..3 {
                errors[at] += weight * (printed[at] - strength * own[at]);
            }
        }
        errors.into_iter().map(f32::abs).fold(0.0, f32::max) / weights
    }
}

/// `shown` and `without` are the ink that the screen asks for, with the drawing and without it.
pub fn compare(drawing: &Drawing, shown: &Tones, without: &Tones, paper: &Tones) -> Option<String> {
    let window = paper.dots.map(|dots| ((8.0 / dots).ceil() as i32).max(2));
    let [share, printed] =
        [shown, paper].map(|tones| Lane::between(tones, without, drawing.lane, window));
    let whole = share.overlap(&share, [0, 0]);
    if whole < FAINTEST {
        return None;
    }
    let strength_at = |shift: [i32; 2]| share.overlap(&printed, shift) / whole;
    let best_within = |reach| each_shift(reach).map(strength_at).fold(0.0, f32::max);
    let strength = strength_at([0, 0]);
    let near = best_within(NEAR);
    let far = best_within(SEARCH);
    let tint = share.tint(&printed, strength);
    let least = match drawing.grain {
        Grain::Letters | Grain::Styled => WEAKEST_LETTERS,
        _ => WEAKEST,
    };
    if !(least..STRONGEST).contains(&strength) {
        Some(format!("has {strength:.2} of its strength"))
    } else if far > near * BETTER_FIT {
        Some(format!("fits better elsewhere: {far:.2} against {near:.2}"))
    } else {
        (tint > MOST_TINT).then(|| format!("is out by {tint:.2} in its colour"))
    }
}
