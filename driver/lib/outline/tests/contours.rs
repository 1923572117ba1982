//! Shapes' outlines, scanned, against the equations of the shapes.

use print_outline::{Contours, Crossings, Rule, Spot};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ops::Range;
use toolbox_sys::{Point, Rect};

/// The scan converter's row for the bottom of an outline.
const BOTTOM_ROW: u16 = 4096;

/// Each row's runs of dots, from the top. None if the shape is out of reach.
fn scan(height: i16, add: impl Fn(&mut Contours)) -> Option<Vec<Vec<Range<u16>>>> {
    let mut points: Vec<Spot> = Vec::new();
    let mut put = |index: u16, spot| {
        points.truncate(index.into());
        points.push(spot);
    };
    let mut contours = Contours::new(Point { v: height, h: 0 }, &mut put);
    add(&mut contours);
    contours.count()?;
    let top = BOTTOM_ROW - height as u16;
    let mut rows = vec![Vec::new(); height as usize];
    let mut take = |batch: &Crossings| {
        batch.runs(Rule::EvenOdd, &mut |row, dots| {
            rows[usize::from(row - top)].push(dots)
        });
    };
    let add = |batch: &mut Crossings| batch.add(&points, false);
    { Crossings::EMPTY }.scan(top..BOTTOM_ROW, &add, &mut take);
    Some(rows)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_frame_has_exactly_its_dots(height in 3..200_i16, width in 3..3840_i16) {
        let rows = scan(height, |contours| {
            contours.add_rounded(&Rect::new(0, 0, height, width), Point::ZERO);
            contours.add_rounded(&Rect::new(1, 1, height - 1, width - 1), Point::ZERO);
        });
        let whole = 0..width as u16;
        let width = width as u16;
        let mut wanted = vec![vec![0..1, width - 1..width]; height as usize];
        wanted[0] = vec![whole];
        wanted[height as usize - 1] = wanted[0].clone();
        prop_assert_eq!(rows, Some(wanted));
    }

    #[test]
    fn an_ovals_edge_is_near_the_true_curve(height in 4..=3840_i16, width in 4..=3840_i16) {
        let size = Point { v: height, h: width };
        let rows = scan(height, |contours| contours.add_rounded(&Rect::new(0, 0, height, width), size));
        let across = f64::from(width) / 2.0;
        let down = f64::from(height) / 2.0;
        let leeway = 1.0 + across.max(down) / 1000.0;
        for (row, runs) in (0..).zip(rows.unwrap()) {
            prop_assert_eq!(runs.len(), 1);
            for edge in [runs[0].start, runs[0].end] {
                let x = f64::from(edge) - across;
                let y = f64::from(row) + 0.5 - down;
                let reach = |more: f64| {
                    ((x.abs() + more).max(0.0) / across).hypot((y.abs() + more).max(0.0) / down)
                };
                prop_assert!(reach(-leeway) <= 1.0 && reach(leeway) >= 1.0, "row {}", row);
            }
        }
    }

    #[test]
    fn a_line_has_one_run_in_each_row_and_it_holds_the_pen(
        (start, end, rise) in (0..3000_i16, 0..3000_i16, 1..400_i16),
        (h, v) in (1..=Contours::LARGEST_PEN, 1..20_i16),
        goes_up: bool,
    ) {
        let ends = if goes_up { Rect::new(rise, end, 0, start) } else { Rect::new(0, start, rise, end) };
        let rows = scan(rise + v, |contours| contours.add_line(&ends, Point { v, h })).unwrap();
        prop_assert!(rows.iter().all(|runs| runs.len() == 1));
        let holds = |run: &Range<u16>, pen: i16| run.start <= pen as u16 && run.end >= (pen + h) as u16;
        prop_assert!(holds(&rows[0][0], start) && holds(&rows[rows.len() - 1][0], end));
    }
}

#[test]
fn a_polygon_that_goes_around_twice_is_empty() {
    let rows = scan(30, |contours| {
        for (h, v) in [(0, 0), (40, 3), (17, 30)].repeat(2) {
            contours.add_point(h, v);
        }
        contours.close();
    });
    assert_eq!(rows, Some(vec![Vec::new(); 30]));
}

#[test]
fn a_point_out_of_reach_spoils_the_outline() {
    for (h, v, fits) in [
        (3840, 0, true),
        (3841, 0, false),
        (-1, 0, false),
        (0, 11, false),
    ] {
        let rows = scan(10, |contours| {
            [(0, 10), (h, v), (5, 5)]
                .into_iter()
                .for_each(|(h, v)| contours.add_point(h, v));
            contours.close();
        });
        assert_eq!(rows.is_some(), fits, "{h}, {v}");
    }
}
