use fastrand::Rng;
use stylewriter_page::geometry::Scale;
use stylewriter_page::layout::{Letters, lay_out};

/// 640 mode at 360 dpi.
const USUAL: Scale = Scale(9216);
/// 0.03 inch.
const TOLERANCE: f64 = 10.8;

#[derive(Clone, Copy, Debug)]
struct Letter {
    is_space: bool,
    screen_width: i16,
    /// In eighths of a band pixel.
    advance: i16,
}

#[derive(Debug)]
struct Run {
    letters: Vec<Letter>,
    placed: Vec<i16>,
}

impl Run {
    fn screen(&self, index: usize) -> i16 {
        self.letters[..index]
            .iter()
            .fold(0, |sum: i16, letter| sum.wrapping_add(letter.screen_width))
    }

    /// Where the screen has a letter's start, and where its large glyph ends, in band pixels.
    fn measured(&self, index: usize, scale: Scale) -> f64 {
        f64::from(self.screen(index)) * f64::from(scale.0) / 2048.0
    }

    fn end_of(&self, index: usize) -> f64 {
        f64::from(self.placed[index]) + f64::from(self.letters[index].advance) / 8.0
    }

    fn starts_word(&self, index: usize) -> bool {
        !self.letters[index].is_space && (index == 0 || self.letters[index - 1].is_space)
    }
}

impl Letters for Run {
    fn count(&self) -> u16 {
        self.letters.len() as u16
    }

    fn is_space(&self, index: u16) -> bool {
        self.letters[usize::from(index)].is_space
    }

    fn screen_offset(&self, index: u16) -> i16 {
        assert!(
            usize::from(index) >= self.placed.len(),
            "the driver has overwritten that offset"
        );
        self.screen(index.into())
    }

    fn advance(&mut self, index: u16) -> i16 {
        self.letters[usize::from(index)].advance
    }

    fn place(&mut self, index: u16, offset: i16) {
        assert_eq!(usize::from(index), self.placed.len());
        self.placed.push(offset);
    }
}

fn laid_out(letters: Vec<Letter>, scale: Scale, fits_screen: bool) -> Run {
    let mut run = Run {
        letters,
        placed: Vec::new(),
    };
    lay_out(&mut run, scale, fits_screen);
    assert_eq!(run.placed.len(), run.letters.len());
    assert!(run.placed.is_sorted(), "{run:?}");
    run
}

/// Words whose large glyphs are up to half a screen pixel from the screen's widths.
fn sentence(rng: &mut Rng, size: i16, space_extra: i16) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut width = 0;
    while width < 640 {
        let length = if rng.u8(..10) == 0 {
            rng.usize(15..40)
        } else {
            rng.usize(1..10)
        };
        let spaces = if letters.is_empty() {
            rng.usize(..2)
        } else {
            rng.usize(1..3)
        };
        for index in 0..spaces + length {
            let is_space = index < spaces;
            let own = if is_space {
                size / 4
            } else {
                rng.i16(size / 3..=size)
            };
            let screen_width = own + if is_space { space_extra } else { 0 };
            letters.push(Letter {
                is_space,
                screen_width,
                advance: own * 36 + rng.i16(-18..=18),
            });
            width += screen_width;
        }
    }
    letters
}

fn sentences(seed: u64) -> impl Iterator<Item = Run> {
    let mut rng = Rng::with_seed(seed);
    (0..1500).map(move |_| {
        let size = [9, 10, 12, 24, 72][rng.usize(..5)];
        let space_extra = [0, 0, 1, 30][rng.usize(..4)];
        laid_out(sentence(&mut rng, size, space_extra), USUAL, true)
    })
}

#[test]
fn a_run_ends_where_the_application_measured_it() {
    for run in sentences(1) {
        let count = run.letters.len();
        assert!(
            (run.end_of(count - 1) - run.measured(count, USUAL)).abs() <= TOLERANCE / 2.0,
            "{run:?}"
        );
    }
}

#[test]
fn each_word_starts_where_it_does_on_the_screen() {
    for run in sentences(2) {
        for index in (0..run.letters.len()).filter(|&index| run.starts_word(index)) {
            assert!(
                (f64::from(run.placed[index]) - run.measured(index, USUAL)).abs() <= 2.0,
                "{index} of {run:?}"
            );
        }
    }
}

#[test]
fn words_never_run_together_and_letters_never_pile_up() {
    for run in sentences(3) {
        let mut last_letter = None;
        for index in (0..run.letters.len()).filter(|&index| !run.letters[index].is_space) {
            if let Some(last) = last_letter.replace(index) {
                let gap = f64::from(run.placed[index]) - run.end_of(last);
                let on_screen = run.measured(index, USUAL) - run.measured(last + 1, USUAL);
                if last + 1 == index {
                    assert!(gap.abs() <= 4.5, "{index} of {run:?}");
                } else {
                    assert!(
                        gap >= (on_screen / 3.0).max(on_screen - 7.0),
                        "{index} of {run:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn glyphs_of_exactly_the_screens_widths_are_not_moved() {
    let letter = |(screen_width, is_space): (i16, bool)| Letter {
        is_space,
        screen_width,
        advance: screen_width * 36,
    };
    let letters = [
        (6, false),
        (4, false),
        (8, false),
        (4, true),
        (6, false),
        (2, false),
    ]
    .map(letter);
    let run = laid_out(letters.to_vec(), USUAL, true);
    assert_eq!(
        [0, 1, 2, 4, 5].map(|index| run.placed[index]),
        [0, 27, 45, 99, 126]
    );
}

#[test]
fn extra_room_between_letters_is_shared_evenly() {
    for (count, char_extra) in [(1, 5), (5, -1), (16, 3), (17, 3), (40, 10), (12, 60)] {
        let letter = Letter {
            is_space: false,
            screen_width: 8 + char_extra,
            advance: 8 * 36,
        };
        let run = laid_out(vec![letter; count], USUAL, true);
        for index in 0..count {
            assert!(
                (f64::from(run.placed[index]) - run.measured(index, USUAL)).abs() <= 3.0,
                "{run:?}"
            );
        }
    }
}

#[test]
fn a_word_spread_wider_than_the_page_keeps_its_letters_in_place() {
    for scale in [Scale(2304), USUAL, Scale(18432)] {
        for (count, screen_width) in [(16, 58), (16, 70), (12, 150), (3, 500), (1, 1000)] {
            let letter = Letter {
                is_space: false,
                screen_width,
                advance: scale.eighths(8),
            };
            let run = laid_out(vec![letter; count], scale, true);
            for index in (0..count).filter(|&index| run.measured(index, scale) < 4000.0) {
                let error = f64::from(run.placed[index]) - run.measured(index, scale);
                assert!(error.abs() <= 3.0, "{scale:?}: {run:?}");
            }
        }
    }
}

#[test]
fn without_line_layout_letters_follow_each_other() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let run = laid_out(sentence(&mut rng, 12, 5), USUAL, false);
        assert_eq!(run.placed[0], 0);
        for index in 1..run.letters.len() {
            assert!(
                (f64::from(run.placed[index]) - run.end_of(index - 1)).abs() < 1.0,
                "{run:?}"
            );
        }
    }
}

#[test]
fn huge_letters_stay_in_place_across_the_longest_page() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        // As a small frame makes. A glyph is up to 1400 band pixels wide.
        let scale = Scale(2048 * rng.u32(4..=300));
        let widest = (1400 * 2048 / scale.0).min(255) as i16;
        let letter = |_| {
            let screen_width = rng.i16(1..=widest);
            Letter {
                is_space: rng.u8(..6) == 0,
                screen_width,
                advance: scale.eighths(screen_width),
            }
        };
        let run = laid_out((0..60).map(letter).collect(), scale, true);
        for index in (0..60).filter(|&index| !run.letters[index].is_space) {
            let placed = f64::from(run.placed[index]);
            let measured = run.measured(index, scale);
            assert!(
                if measured < 4860.0 {
                    placed == measured
                } else {
                    placed >= 4860.0
                },
                "{index} of {run:?}"
            );
        }
    }
}

#[test]
fn any_widths_at_all_place_every_letter_in_order() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..20_000 {
        let count = rng.usize(..40);
        let shift = rng.u32(..12);
        let letter = |_| Letter {
            is_space: rng.u8(..4) == 0,
            screen_width: rng.i16(..) >> shift,
            advance: rng.i16(0..20_000) >> rng.u32(..10),
        };
        let letters = (0..count).map(letter).collect();
        let run = laid_out(
            letters,
            Scale(rng.u32(..320 * 2048) >> rng.u32(..10)),
            rng.bool(),
        );
        assert!(run.placed.iter().all(|&offset| offset >= 0));
    }
}
