//! Each loop's time on typical work. A loop that gets 10% slower fails. So does one that gets 20%
//! faster, so that its figure here keeps guarding it.

use crate::rig::{HOME_BANK, Rig, far};
use loops::routine;
use stylewriter_raster::{Area, Bits, Glyph, Surface, Toning};
use toolbox_sys::far::bytes_of;
use toolbox_sys::{Point, Rect};

const SOURCE: u32 = HOME_BANK + 0x8000;
const TABLE: u32 = HOME_BANK + 0xF000;

fn rig() -> Rig {
    Rig::new(&mut fastrand::Rng::with_seed(1))
}

#[track_caller]
fn assert_takes((_, cycles): (u16, u64), usual: u64) {
    assert!(
        (usual * 8..=usual * 11).contains(&(cycles * 10)),
        "{cycles} cycles, against the usual {usual}"
    );
}

/// A row through a line of text: words of thin strokes, between margins.
fn text_row() -> Vec<u8> {
    let word = b"\x1E\x00\x78\x0F\xFF\xC0\x03\xC0\x3C\x00\x00\xF0\x1F\x80\0\0\0\0\0\0";
    [vec![0; 40], word.repeat(14), vec![0; 40]].concat()
}

fn strip() -> Surface {
    Surface {
        pen: Point { v: 25, h: 1003 },
        ..Surface::canvas(far(HOME_BANK), 0, 0, 32)
    }
}

#[test]
fn fill_rect() {
    let mut rig = rig();
    let glyph = Surface {
        column_step: 30,
        row_step: 1,
        bounds: Rect::new(0, 0, 30, 40),
        ..strip()
    };
    for (surface, rect, usual) in [
        (strip(), Rect::new(20, 100, 23, 900), 10_966),
        (glyph, Rect::new(5, 13, 25, 18), 2676),
    ] {
        rig.put_near(0, bytes_of(&surface));
        rig.put_near(100, bytes_of(&rect));
        assert_takes(rig.call(routine::FILL_RECT, 0, [0, 100, 1]), usual);
    }
}

#[test]
fn blit() {
    let mut rig = rig();
    rig.put_far(
        SOURCE,
        bytes_of(&Glyph {
            advance: 0,
            left: 0,
            top: -24,
            columns: 8,
            rows: 24,
        }),
    );
    rig.put_far(SOURCE + size_of::<Glyph>() as u32, &text_row()[40..]);
    let at_every_shift = (0..8).map(|h| {
        rig.put_near(
            0,
            bytes_of(&Surface {
                pen: Point { v: 25, h },
                ..strip()
            }),
        );
        rig.call(routine::BLIT, SOURCE, [0; 3]).1
    });
    assert_takes((0, at_every_shift.sum()), 73_032);
}

#[test]
fn fill_area_and_gather_column() {
    let mut rig = rig();
    rig.put_near(
        0,
        bytes_of(&Area {
            start: far(SOURCE),
            bytes: 720,
            rows: 32,
            stride: 720,
        }),
    );
    assert_takes(rig.call(routine::FILL_AREA, 0, [0, 0xFFFF, 0]), 85_442);
    rig.put_near(
        0,
        bytes_of(&Area {
            start: far(SOURCE),
            bytes: 1,
            rows: 1440,
            stride: 16,
        }),
    );
    assert_takes(rig.call(routine::GATHER_COLUMN, TABLE, [0; 3]), 53_434);
}

#[test]
fn tone() {
    let mut rig = rig();
    let toning = Toning {
        source: far(SOURCE),
        target: far(HOME_BANK),
        table: far(TABLE),
        bytes: 360,
        masks: [0xF0, 0x0F],
    };
    rig.put_near(0, bytes_of(&toning));
    for (band_row, usual) in [(vec![0x77; 720], 8869), (text_row().repeat(2), 32_557)] {
        rig.put_far(SOURCE, &band_row);
        assert_takes(rig.call(routine::TONE, 0, [0; 3]), usual);
    }
}

#[test]
fn tone_inks() {
    let mut rig = rig();
    let toning = Toning {
        source: far(SOURCE),
        target: rig.near_address(100),
        table: far(TABLE),
        bytes: 360,
        masks: [0xF0, 0x0F],
    };
    rig.put_near(0, bytes_of(&toning));
    for (band_row, usual) in [(vec![0x77; 720], 21_246), (text_row().repeat(2), 50_152)] {
        rig.put_far(SOURCE, &band_row);
        assert_takes(rig.call(routine::TONE_INKS, 0, [0; 3]), usual);
    }
}

#[test]
fn take_row() {
    let mut rig = rig();
    rig.put_far(SOURCE, &text_row());
    for (merges, usual) in [(0, 5984), (1, 6109)] {
        assert_takes(rig.call(routine::TAKE_ROW, SOURCE, [0, 360, merges]), usual);
    }
}

#[test]
fn find_slabs() {
    let mut rig = rig();
    rig.put_far(SOURCE, &text_row()[40..]);
    rig.put_near(
        0,
        bytes_of(&Bits {
            start: far(SOURCE),
            stride: 5,
            rows: 50,
            skip: 3,
            width: 30,
        }),
    );
    assert_takes(rig.call(routine::FIND_SLABS, 0, [100, 1792, 0]), 35_829);
}

#[test]
fn encode() {
    let mut rig = rig();
    for (row, usual) in [
        (text_row(), 13_721),
        (vec![0; 360], 2097),
        (vec![0x66; 360], 4354),
    ] {
        rig.put_near(0, &[&row[..], &[0; 2]].concat());
        assert_takes(rig.call(routine::ENCODE, SOURCE, [0, 360, 1]), usual);
    }
}

#[test]
fn advance() {
    let mut rig = rig();
    rig.put_near(0, &[0; 1200]);
    rig.put_near(402, &text_row());
    assert_takes(rig.call(routine::ADVANCE, 0, [0, 400, 800]), 7544);
}
