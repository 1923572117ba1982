use crate::tracing::{
    Bitmap, Dots, bitmap, columns_of, enlarged, random_bitmap, rects, shape, stylus, traced,
};

const TIMES: i16 = 8;

fn smoothed(glyph: &Bitmap) -> Dots {
    traced(&stylus(TIMES.into(), TIMES.into()), &shape(glyph, 0, 0))
}

fn blocky(glyph: &Bitmap) -> Dots {
    enlarged(glyph, TIMES as usize)
}

#[test]
fn corners_serifs_and_crossbars_stay_square() {
    for picture in [
        "#...# #...# ##### #...# #...#",
        "##### ..#.. ..#.. ..#..",
        "#... #... #... ####",
        "#### #... #... ###. #... #... ####",
        "### .#. .#. .#. ###",
        "#### #..# #..# ####",
        "# . # # #",
    ] {
        assert_eq!(
            smoothed(&bitmap(picture)),
            blocky(&bitmap(picture)),
            "{picture}"
        );
    }
}

#[test]
fn a_staircase_becomes_a_straight_stroke_of_even_width() {
    // With how far it moves in each row of dots.
    for (picture, slope) in [
        ("#... .#.. ..#. ...#", 1),
        ("...# ..#. .#.. #...", -1),
        ("##.... ..##.. ....##", 2),
        ("##... .##.. ..##. ...##", 1),
    ] {
        let glyph = bitmap(picture);
        let dots = smoothed(&glyph);
        for row in 1..glyph.len() as i16 * TIMES {
            let moved = Vec::from_iter(
                columns_of(&dots, row - 1)
                    .iter()
                    .map(|column| column + slope),
            );
            assert_eq!(columns_of(&dots, row), moved, "row {row} of {picture}");
        }
        assert_eq!(dots.len(), blocky(&glyph).len());
    }
}

#[test]
fn a_ring_is_round_with_no_step_at_its_sides() {
    let dots = smoothed(&bitmap(".###. #...# #...# #...# .###."));
    let lefts = Vec::from_iter((0..5 * TIMES).map(|row| columns_of(&dots, row)[0]));
    assert!(
        lefts.windows(2).all(|two| two[0].abs_diff(two[1]) <= 1),
        "{lefts:?}"
    );
    assert!(lefts[0] >= TIMES && lefts[20] == 0, "{lefts:?}");
    assert!(!dots.contains(&(20, 20)));
}

#[test]
fn a_slight_enlargement_is_not_smoothed() {
    let diagonal = bitmap("#.. .#. ..#");
    let rects = rects(&stylus(8.0, 1.4), &shape(&diagonal, 0, 0));
    assert_eq!(
        Vec::from_iter(rects.iter().map(|rect| (rect.left, rect.right))),
        [(0, 8), (8, 16), (16, 24)]
    );
}

#[test]
fn at_least_a_quarter_of_each_pixel_and_of_each_hole_is_kept() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let glyph = random_bitmap(&mut rng, 9, 8);
        let dots = smoothed(&glyph);
        for (row, pixels) in (0..).zip(&glyph) {
            for (column, &is_ink) in (0..).zip(pixels) {
                let square = (0..TIMES * TIMES)
                    .map(|dot| (row * TIMES + dot / TIMES, column * TIMES + dot % TIMES));
                let kept = square.filter(|dot| dots.contains(dot) == is_ink).count();
                assert!(
                    kept as i16 >= TIMES * TIMES / 4,
                    "{row}, {column} of {glyph:?}"
                );
            }
        }
    }
}

#[test]
fn smoothing_favours_neither_up_nor_down_and_neither_side() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let glyph = random_bitmap(&mut rng, 7, 7);
        let dots = smoothed(&glyph);
        let last = 7 * TIMES - 1;
        let upside_down = smoothed(&glyph.iter().rev().cloned().collect());
        assert_eq!(
            Dots::from_iter(
                upside_down
                    .iter()
                    .map(|&(row, column)| (last - row, column))
            ),
            dots
        );
        // Halves round to the right, so a mirror image may be a dot out.
        let mirrored = smoothed(
            &glyph
                .iter()
                .map(|row| row.iter().rev().copied().collect())
                .collect(),
        );
        for (row, column) in mirrored {
            assert!(
                (-1..=1).any(|error| dots.contains(&(row, last - column + error))),
                "{glyph:?}"
            );
        }
    }
}
