use crate::tracing::{
    Dots, bitmap, columns_of, enlarged, random_bitmap, rects, rects_with, shape, stylus, traced,
};
use fastrand::Rng;
use stylewriter_page::glyph::{Ruler, Stylus, WIDEST};
use toolbox_sys::Rect;

/// The driver prints no larger than this many band pixels.
const LARGEST: f64 = 1400.0;

#[test]
fn a_strike_of_the_right_size_is_copied_exactly() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let rows = rng.usize(1..60);
        let columns = [rng.usize(1..60), WIDEST.into()][rng.usize(..10) / 9];
        let glyph = random_bitmap(&mut rng, rows, columns);
        let top = rng.i16(-60..5);
        let left = rng.i16(-10..10);
        let wanted = Dots::from_iter(
            enlarged(&glyph, 1)
                .iter()
                .map(|(row, column)| (row + top, column + left)),
        );
        assert_eq!(traced(&stylus(1.0, 1.0), &shape(&glyph, top, left)), wanted);
    }
}

#[test]
fn tracing_some_rows_gives_all_their_ink_and_skips_distant_slabs() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let shape = shape(&random_bitmap(&mut rng, 30, 20), -25, 0);
        let times = [0.4, 1.0, 5.0, 30.0][rng.usize(..4)];
        let stylus = Stylus {
            is_thickened: rng.bool(),
            ..stylus(times, times)
        };
        let top = (f64::from(rng.i16(-25..5)) * times) as i16;
        let rows = top..top + rng.i16(1..33);
        let mut some = Vec::new();
        let mut ruler = Ruler::EMPTY;
        stylus.trace_rows(&shape, &mut ruler, rows.clone(), &mut |rect| {
            some.push(*rect)
        });
        let reaches = |rect: &Rect| rect.top < rows.end && rect.bottom > rows.start;
        some.retain(reaches);
        assert_eq!(
            some,
            Vec::from_iter(rects(&stylus, &shape).into_iter().filter(reaches))
        );
        let below = (6.0 * times) as i16 + 2..i16::MAX;
        stylus.trace_rows(&shape, &mut ruler, below, &mut |rect| panic!("{rect:?}"));
    }
}

#[test]
fn bounds_leave_out_blank_rows_and_a_space_has_no_ink() {
    assert_eq!(
        shape(&bitmap("... ... .#. ... #.. ..."), -5, 2).bounds,
        Rect::new(-3, 2, 0, 5)
    );
    let space = shape(&bitmap("... ..."), -5, 0);
    assert!(space.bounds.is_empty());
    assert_eq!(rects(&stylus(4.5, 5.0), &space), []);
}

#[test]
fn a_stem_taller_than_one_slab_is_unbroken() {
    let stem = vec![vec![true; 2]; 300];
    assert_eq!(
        traced(&stylus(2.0, 2.0), &shape(&stem, 0, 0)),
        enlarged(&stem, 2)
    );
}

#[test]
fn equal_stems_stay_equal() {
    let comb = shape(&bitmap("#.#..#...#.#..#"), 0, 1);
    for times in [1.3, 2.25, 4.0, 4.4, 4.5, 4.6, 7.7] {
        let widths = Vec::from_iter(rects(&stylus(times, 1.0), &comb).iter().map(Rect::width));
        assert_eq!(widths, [times.round() as i16; 6], "{times}");
    }
}

#[test]
fn a_hairline_survives_any_reduction() {
    for times in [0.1, 0.25, 0.5, 0.9] {
        for place in 0..20 {
            let mut dot = vec![vec![false; 20]; 20];
            dot[place][place] = true;
            let dot = shape(&dot, -15, 0);
            let stylus = stylus(times, times);
            let [ink] = rects(&stylus, &dot)[..] else {
                panic!("{times} {place}")
            };
            assert_eq!((ink.width(), ink.height()), (1, 1));
            assert!(stylus.bounds(&dot).contains(&ink), "{times} {place}");
        }
    }
}

#[test]
fn bold_widens_each_stroke_to_the_right() {
    let bold = Stylus {
        bold: 16,
        ..stylus(4.0, 1.0)
    };
    assert_eq!(
        rects(&bold, &shape(&bitmap("#..#"), 0, 0)),
        [Rect::new(0, 0, 1, 6), Rect::new(0, 12, 1, 18)]
    );
}

#[test]
fn italic_leans_right_above_the_baseline_and_left_below() {
    let italic = Stylus {
        slant: 4,
        ..stylus(4.0, 4.0)
    };
    let dots = traced(&italic, &shape(&bitmap("# # # #"), -3, 0));
    for row in -12..4_i16 {
        let left = (1 - row).div_euclid(2);
        assert_eq!(
            columns_of(&dots, row),
            Vec::from_iter(left..left + 4),
            "row {row}"
        );
    }
}

#[test]
fn a_ruler_that_has_served_other_glyphs_changes_nothing() {
    let mut rng = Rng::with_seed(2);
    let mut ruler = Ruler::EMPTY;
    for _ in 0..500 {
        let columns = rng.usize(1..40);
        let glyph = shape(&random_bitmap(&mut rng, 10, columns), -8, 0);
        let stylus = stylus([2.25, 4.5][rng.usize(..2)], 5.0);
        assert_eq!(
            rects_with(&stylus, &glyph, &mut ruler),
            rects(&stylus, &glyph)
        );
    }
}

#[test]
fn ink_keeps_to_its_bounds_at_any_size_and_style() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..4000 {
        let size = [4, 9, 12, 48, 255][rng.usize(..5)];
        let rows = rng.usize(1..=size * 3 / 2);
        let columns = rng.usize(1..=(size * 3 / 2).min(WIDEST.into()));
        let glyph = shape(
            &random_bitmap(&mut rng, rows, columns),
            -rng.i16(0..=size as i16),
            rng.i16(-2..=2),
        );
        let times = [LARGEST / size as f64, 0.2 + 5.0 * rng.f64()][rng.usize(..2)];
        let stylus = Stylus {
            bold: [0, 20][rng.usize(..2)],
            slant: [0, 3][rng.usize(..2)],
            ..stylus(times * (0.8 + 0.3 * rng.f64()), times)
        };
        // The end of a smoothed slope carries on for up to a pixel of the strike.
        let mut bounds = stylus.bounds(&glyph);
        if times >= 1.5 {
            bounds.grow(stylus.horizontal.pixels(1) + 1, 0);
        }
        for rect in rects(&stylus, &glyph) {
            assert!(
                !rect.is_empty() && bounds.contains(&rect),
                "{rect:?} in {bounds:?} by {stylus:?}"
            );
        }
    }
}

#[test]
fn a_glyph_far_larger_than_its_font_claims_still_takes_bounded_work() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let rows = rng.usize(1..100);
        let columns = rng.usize(1..=WIDEST.into());
        let glyph = shape(
            &random_bitmap(&mut rng, rows, columns),
            -rng.i16(0..255),
            rng.i16(-128..255),
        );
        let times = LARGEST / f64::from(rng.u8(4..=24));
        let stylus = Stylus {
            slant: rng.i16(0..4),
            ..stylus(1.1 * times, times)
        };
        stylus.bounds(&glyph);
        // Each run of ink is drawn at most once in each row that its slab covers.
        let most = rows * columns.div_ceil(2) * (times as usize + 1);
        assert!(rects(&stylus, &glyph).len() <= most, "{stylus:?}");
    }
}
