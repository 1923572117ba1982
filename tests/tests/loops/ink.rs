//! The loops that put ink on one-bit surfaces.

use crate::rig::{Rig, across_banks, far, runs, within_a_bank};
use fastrand::Rng;
use iigs_tests::twins;
use loops::routine;
use stylewriter_raster::{CANVAS_ROW_BYTES, Glyph, Surface};
use toolbox_sys::far::bytes_of;
use toolbox_sys::{Point, Rect};

/// As far as band coordinates go.
const FARTHEST: i16 = 16_000;

fn canvas(rng: &mut Rng) -> Surface {
    let rows = [1, 32, 32, 178][rng.usize(..4)];
    let start = within_a_bank(rng, usize::from(rows * CANVAS_ROW_BYTES));
    Surface::canvas(
        far(start),
        rng.i16(-3000..5000),
        rng.i16(-3000..100),
        rows as i16,
    )
}

/// A glyph's bytes lie a column at a time.
fn glyph_surface(rng: &mut Rng) -> Surface {
    let rows = rng.u16(1..300);
    let width = rng.u16(1..300);
    let start = within_a_bank(rng, usize::from(rows * width.div_ceil(8)));
    let top = rng.i16(-300..50);
    let left = rng.i16(-300..50);
    let bounds = Rect::new(top, left, top + rows as i16, left + width as i16);
    Surface {
        start: far(start),
        column_step: rows,
        row_step: 1,
        bounds,
        pen: Point::ZERO,
    }
}

/// Within `reach` of either end of a span, inside it, or far away.
fn around(rng: &mut Rng, start: i16, end: i16, reach: i16) -> i16 {
    match rng.u8(..16) {
        0 => [-FARTHEST, FARTHEST][rng.usize(..2)],
        1..5 => start + rng.i16(-reach..=reach),
        5..9 => end + rng.i16(-reach..=reach),
        _ => rng.i16(start..end),
    }
}

#[test]
fn fill_rect_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..2500 {
        let surface = if rng.bool() {
            canvas(&mut rng)
        } else {
            glyph_surface(&mut rng)
        };
        let mut span = |start, end| {
            let one = around(&mut rng, start, end, 2);
            let other = if rng.bool() {
                around(&mut rng, start, end, 2)
            } else {
                one + rng.i16(0..20)
            };
            // Now and then it is inside out.
            if rng.u8(..12) == 0 {
                (one.max(other), one.min(other))
            } else {
                (one.min(other), one.max(other))
            }
        };
        let bounds = surface.bounds;
        let (top, bottom) = span(bounds.top, bounds.bottom);
        let (left, right) = span(bounds.left, bounds.right);
        let rect = Rect::new(top, left, bottom, right);
        let is_ink = rng.bool();
        rig.put_near(0, bytes_of(&surface));
        rig.put_near(100, bytes_of(&rect));
        rig.call(routine::FILL_RECT, 0, [0, 100, is_ink.into()]);
        twins::fill_rect(&mut rig.far, &surface, &rect, is_ink);
        rig.assert_same_memory(round);
    }
}

#[test]
fn blit_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(2);
    let mut rig = Rig::new(&mut rng);
    for round in 0..2500 {
        let mut canvas = canvas(&mut rng);
        let bounds = canvas.bounds;
        // Ink that builds up would hide what is added.
        rig.put_far(
            canvas.start.address(),
            &runs(
                &mut rng,
                bounds.height() as usize * usize::from(CANVAS_ROW_BYTES),
                40,
            ),
        );
        let (columns, rows) = if rng.u8(..20) == 0 {
            (rng.u16(..60), rng.u16(..400))
        } else {
            (rng.u16(..6), rng.u16(..50))
        };
        let glyph = Glyph {
            advance: rng.i16(..),
            left: rng.i16(-20..20),
            top: rng.i16(-60..10),
            columns,
            rows,
        };
        // Either end of the glyph comes near either edge of the canvas.
        canvas.pen = Point {
            v: around(&mut rng, bounds.top, bounds.bottom, 2)
                - glyph.top
                - [0, rows as i16, rows as i16 / 2][rng.usize(..3)],
            h: around(&mut rng, bounds.left, bounds.right, 9)
                - glyph.left
                - 8 * rng.i16(0..=columns as i16),
        };
        let bytes = [
            bytes_of(&glyph),
            &runs(&mut rng, usize::from(columns * rows), 3),
        ]
        .concat();
        let address = across_banks(&mut rng, bytes.len());
        rig.put_far(address, &bytes);
        rig.put_near(0, bytes_of(&canvas));
        rig.call(routine::BLIT, address, [0; 3]);
        twins::blit(&mut rig.far, far(address), &canvas);
        rig.assert_same_memory(round);
    }
}
