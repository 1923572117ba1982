use crate::samples::{every_record, geometry, record};
use stylewriter_page::coverage::{MOST_STRIPS, STRIP_ROWS};
use stylewriter_page::geometry::{Geometry, Scale, Turn, round_eighths};
use stylewriter_page::record::{Style, paper};
use toolbox_sys::Rect;

/// Where band coordinates stop growing.
const FARTHEST: f64 = 16_000.0;
/// The largest that a frame of 16 pixels makes, with some to spare.
const LARGEST_SCALE: u32 = 320 * 2048;

fn on_canvas(geometry: &Geometry, mut rect: Rect) -> Rect {
    geometry.to_band(&mut rect, &geometry.frame);
    geometry.to_canvas(&mut rect);
    rect
}

#[test]
fn letter_paper_in_each_style() {
    // The band's bottom and right, the canvas's bytes and rows, and how often a row is printed.
    for (style, is_640, wanted) in [
        (0x4F, true, (1890, 2880, 360, 1890, 2)),
        (0x4E, true, (945, 1440, 180, 945, 2)),
        (0x4B, true, (3780, 2880, 360, 3780, 1)),
        (0x4F, false, (1890, 1440, 360, 1890, 2)),
        (0x47, true, (3780, 2880, 360, 3780, 1)),
        (0x4D, true, (1440, 3780, 360, 3780, 1)),
        (0x49, false, (2880, 1890, 360, 1890, 2)),
    ] {
        let Geometry {
            page,
            canvas_bytes,
            canvas_rows,
            repeat,
            ..
        } = geometry(&record(style, 0, is_640));
        assert_eq!(
            (page.bottom, page.right, canvas_bytes, canvas_rows, repeat),
            wanted,
            "{style:02X}"
        );
    }
}

#[test]
fn every_page_is_its_true_size_and_fits_the_printer() {
    for record in every_record() {
        let geometry = geometry(&record);
        let info = record.info;
        let canvas = on_canvas(&geometry, info.page);
        assert_eq!(
            [canvas.top, canvas.left, canvas.bottom],
            [0, 0, geometry.canvas_rows as i16]
        );
        assert!((0..32).contains(&(geometry.canvas_bytes as i16 * 8 - canvas.right)));
        assert_eq!(geometry.canvas_bytes % 4, 0);
        assert!(usize::from(geometry.canvas_rows.div_ceil(STRIP_ROWS)) <= MOST_STRIPS);

        let dpi = if Style::of(&record).contains(Style::BEST) {
            360
        } else {
            180
        };
        assert!(geometry.canvas_bytes <= dpi);
        let mut inches = [
            f64::from(info.page.right) / f64::from(info.horizontal_dpi),
            f64::from(info.page.bottom) / f64::from(info.vertical_dpi),
        ];
        if !Style::of(&record).contains(Style::PORTRAIT) {
            inches.reverse();
        }
        let dots = [canvas.right as u16, geometry.canvas_rows * geometry.repeat];
        for (dots, inches) in dots.into_iter().zip(inches) {
            assert!(
                (f64::from(dots) - inches * f64::from(dpi)).abs() <= 1.0,
                "{geometry:?}"
            );
        }
        assert!(dots[1] * (360 / dpi) < paper(&record).sheet_dots - 150);
    }
}

#[test]
fn in_landscape_the_top_left_corner_feeds_first_on_the_right() {
    let geometry = geometry(&record(0x49, 0, true));
    assert_eq!(
        on_canvas(&geometry, Rect::new(0, 0, 2, 1)),
        Rect::new(0, 2871, 5, 2880)
    );
}

#[test]
fn what_lies_under_part_of_the_canvas_maps_back_to_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for record in every_record() {
        let geometry = geometry(&record);
        for _ in 0..50 {
            let row = rng.u16(..geometry.canvas_rows);
            let byte = rng.u16(..geometry.canvas_bytes);
            let rows = (row, row + rng.u16(1..=32));
            let bytes = (byte, rng.u16(byte + 1..=geometry.canvas_bytes));
            let mut rect = geometry.under(rows, bytes);
            geometry.to_canvas(&mut rect);
            assert_eq!(
                rect,
                Rect::new(
                    rows.0 as i16,
                    bytes.0 as i16 * 8,
                    rows.1 as i16,
                    bytes.1 as i16 * 8
                )
            );
        }
        let pixels_per_byte = if geometry.is_640 { 4 } else { 2 };
        assert_eq!(geometry.bytes_of(1441), 1440 / pixels_per_byte);
    }
}

#[test]
fn any_frame_is_stretched_to_fill_the_page() {
    let mut rng = fastrand::Rng::with_seed(2);
    for record in every_record() {
        let plain = geometry(&record);
        for _ in 0..60 {
            let mut span = || {
                let size = [16, i16::MAX, rng.i16(16..2000), rng.i16(16..)][rng.usize(..4)];
                let start = rng.i16(..=i16::MAX - size);
                (start, start + size)
            };
            let (top, bottom) = span();
            let (left, right) = span();
            let frame = Rect::new(top, left, bottom, right);
            let mut framed = Geometry::EMPTY;
            framed.set(&record, Some(&frame));
            assert_eq!((framed.frame, framed.page), (frame, plain.page));
            let mut page = frame;
            framed.to_band(&mut page, &frame);
            // A scale is rounded down to a 2048th.
            let is_near = |short: i16, size: i16| (0..=1 + size / 2048).contains(&short);
            assert_eq!([page.top, page.left], [0, 0]);
            assert!(
                is_near(plain.page.right - page.right, frame.width()),
                "{framed:?}"
            );
            assert!(
                is_near(plain.page.bottom - page.bottom, frame.height()),
                "{framed:?}"
            );
        }
    }
}

#[test]
fn a_tiny_empty_or_inside_out_frame_is_ignored() {
    let record = record(0x4F, 0, true);
    for frame in [
        Rect::ZERO,
        Rect::new(0, 0, 15, 640),
        Rect::new(0, 0, 378, 15),
        Rect::new(378, 640, 0, 0),
        Rect::new(i16::MIN, i16::MIN, i16::MAX, i16::MAX),
    ] {
        let mut framed = Geometry::EMPTY;
        framed.set(&record, Some(&frame));
        assert_eq!(framed, geometry(&record));
    }
}

#[test]
fn the_whole_drawing_space_covers_the_page_wherever_the_origin_is() {
    for record in every_record() {
        for origin in [-16_000, 0, 16_000] {
            let frame = Rect::new(origin, origin, origin + 16, origin + 16);
            let mut geometry = Geometry::EMPTY;
            geometry.set(&record, Some(&frame));
            let mut space = Rect::new(-16_384, -16_384, 16_383, 16_383);
            geometry.to_band(&mut space, &frame);
            assert!(space.contains(&geometry.page), "{space:?}");
            geometry.turn.apply(&mut space);
            assert!(!space.is_empty(), "{space:?}");
        }
    }
}

#[test]
fn a_scale_rounds_to_the_nearest_pixel_and_stops_far_away() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200_000 {
        let scale = Scale(rng.u32(..=LARGEST_SCALE) >> rng.u32(..10));
        let count = [i16::MIN, i16::MAX, rng.i16(..) >> rng.u32(..16)][rng.usize(..8).min(2)];
        let exact = f64::from(count) * f64::from(scale.0) / 2048.0;
        let error = f64::from(scale.pixels(count)) - exact.clamp(-FARTHEST, FARTHEST);
        assert!(error.abs() <= 0.51, "{scale:?} of {count}");
        if exact.abs() < 4095.0 {
            assert!(
                (f64::from(scale.eighths(count)) - exact * 8.0).abs() < 1.0,
                "{scale:?} of {count}"
            );
        }
    }
}

#[test]
fn fractions_and_rounding() {
    assert_eq!(Scale::ONE.times(9, 2), Scale(9216));
    assert_eq!(Scale::ONE.times(3, 0), Scale::ONE.times(3, 1));
    assert_eq!(Scale(LARGEST_SCALE).times(3060, 3060), Scale(LARGEST_SCALE));
    assert_eq!(
        [-12, -5, -4, 3, 4, 12].map(round_eighths),
        [-1, -1, 0, 0, 1, 2]
    );
}

#[test]
fn a_turn_keeps_area_and_can_be_undone() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..2000 {
        let turn = Turn {
            is_landscape: rng.bool(),
            is_doubled: rng.bool(),
        };
        let top = rng.i16(-16_000..8000);
        let left = rng.i16(-16_000..8000);
        let rect = Rect::new(top, left, top + rng.i16(1..8000), left + rng.i16(1..8000));
        let area = |rect: Rect| i32::from(rect.width()) * i32::from(rect.height());
        let mut turned = rect;
        turn.apply(&mut turned);
        assert!(!turned.is_empty());
        assert_eq!(area(turned), area(rect) << u8::from(turn.is_doubled));
        turn.undo(&mut turned);
        assert_eq!(turned, rect);
    }
}

#[test]
fn a_shortened_page_keeps_its_last_row_within_reach() {
    let mut shortened = 0;
    for record in every_record().filter(|record| paper(record).has_short_margin()) {
        assert!(matches!({ record.paper_type }, 2 | 3), "only A4 and B5");
        let mut geometry = geometry(&record);
        let reach = paper(&record).sheet_dots - 181;
        let width = on_canvas(&geometry, record.info.page).width();
        geometry.shorten_to(reach);
        assert!((reach - 3..=reach).contains(&geometry.length_in_dots()));
        let canvas = on_canvas(&geometry, record.info.page);
        assert!(canvas.bottom.abs_diff(geometry.canvas_rows as i16) <= 1);
        assert_eq!(canvas.width(), width);
        shortened += 1;
    }
    assert!(shortened > 0);
}
