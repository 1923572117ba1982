//! The loops over whole rows.

use crate::rig::{HOME_BANK, Rig, across_banks, far, runs, within_a_bank};
use fastrand::Rng;
use iigs_tests::twins;
use loops::routine;
use stylewriter_raster::{Area, Toning};
use toolbox_sys::far::bytes_of;

#[test]
fn fill_area_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..300 {
        let (bytes, rows) = if rng.u8(..10) == 0 {
            (8 * rng.u16(1..5000), 1)
        } else {
            (8 * rng.u16(1..=90), rng.u16(1..40))
        };
        let stride = bytes + rng.u16(..3) * rng.u16(..300);
        let word = rng.u16(..);
        let area = Area {
            start: far(across_banks(&mut rng, usize::from(rows * stride))),
            bytes,
            rows,
            stride,
        };
        rig.put_near(0, bytes_of(&area));
        rig.call(routine::FILL_AREA, 0, [0, word, 0]);
        twins::fill_area(&mut rig.far, &area, word);
        rig.assert_same_memory(round);
    }
}

#[test]
fn gather_column_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(2);
    let mut rig = Rig::new(&mut rng);
    for round in 0..300 {
        let rows = [1, 2880, rng.u16(1..2880)][rng.usize(..3)];
        let stride = rng.u16(1..=60_000 / rows);
        let reach = usize::from((rows - 1) * stride);
        let area = Area {
            start: far(across_banks(&mut rng, reach) + reach as u32),
            bytes: 1,
            rows,
            stride,
        };
        let target = within_a_bank(&mut rng, rows.into());
        rig.put_near(0, bytes_of(&area));
        rig.call(routine::GATHER_COLUMN, target, [0; 3]);
        twins::gather_column(&mut rig.far, &area, far(target));
        rig.assert_same_memory(round);
    }
}

#[test]
fn tone_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(3);
    let mut rig = Rig::new(&mut rng);
    for round in 0..1500 {
        let bytes = 4 * [1, 2, 90, rng.usize(1..=360)][rng.usize(..4)];
        let target = within_a_bank(&mut rng, 2 * bytes);
        let source = if rng.u8(..4) == 0 {
            target
        } else {
            across_banks(&mut rng, 2 * bytes)
        };
        let longest = [1, 5, 40, 3000][rng.usize(..4)];
        rig.put_far(source, &runs(&mut rng, 2 * bytes, longest));
        let masks = [[0xF0, 0x0F], [0xCC, 0x33], [0xAA, 0x55]][rng.usize(..3)];
        // The table is the noise that memory starts with.
        let table = HOME_BANK + 0x2_4000 + rng.u32(..0x4000);
        let toning = Toning {
            source: far(source),
            target: far(target),
            table: far(table),
            bytes: bytes as u16,
            masks,
        };
        rig.put_near(0, bytes_of(&toning));
        rig.call(routine::TONE, 0, [0; 3]);
        twins::tone(&mut rig.far, &toning);
        // The byte after the target may be cleared.
        let after = target as usize + bytes;
        if rig.far_after_call(after) == 0 {
            rig.far[after] = 0;
        }
        rig.assert_same_memory(round);
    }
}

#[test]
fn tone_inks_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(5);
    let mut rig = Rig::new(&mut rng);
    for round in 0..1500 {
        let bytes = 4 * [1, 2, 90, rng.usize(1..=90)][rng.usize(..4)];
        let source = across_banks(&mut rng, 2 * bytes);
        let target = rng.u16(100..1000);
        // The pixels go on past the end, where the loop must take no notice of them.
        let longest = [1, 5, 40, 3000][rng.usize(..4)];
        rig.put_far(source, &runs(&mut rng, 2 * bytes + 4, longest));
        let toning = Toning {
            source: far(source),
            target: rig.near_address(target),
            table: far(within_a_bank(&mut rng, 4 * 256)),
            bytes: bytes as u16,
            masks: [0xF0, 0x0F],
        };
        rig.put_near(0, bytes_of(&toning));
        rig.call(routine::TONE_INKS, 0, [0; 3]);
        twins::tone_inks(&rig.far, &toning, &mut rig.near[target.into()..]);
        rig.assert_same_memory(round);
    }
}

#[test]
fn take_row_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(4);
    let mut rig = Rig::new(&mut rng);
    for round in 0..1500 {
        let length = [rng.u16(..12), 360, rng.u16(..400)][rng.usize(..3)];
        let merges = rng.bool();
        let mut row = vec![0; usize::from(length) + 1];
        match rng.u8(..4) {
            0 => {}
            1 => row[rng.usize(..=usize::from(length))] = 1 << rng.u8(..8),
            _ => row = runs(&mut rng, row.len(), 6),
        }
        let source = across_banks(&mut rng, row.len());
        let target = rng.u16(..1000);
        rig.put_far(source, &row);
        rig.put_near(target, &runs(&mut rng, row.len(), 3));
        let (has_ink, _) = rig.call(routine::TAKE_ROW, source, [target, length, merges.into()]);
        let target = &mut rig.near[target.into()..][..length.into()];
        assert_eq!(
            has_ink,
            twins::take_row(&mut rig.far, far(source), target, merges).into(),
            "round {round}"
        );
        rig.assert_same_memory(round);
    }
}

#[test]
fn tone_column_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(6);
    let mut rig = Rig::new(&mut rng);
    for round in 0..600 {
        let bytes = 4 * [1, 2, 90, rng.usize(1..=90)][rng.usize(..4)];
        let source = within_a_bank(&mut rng, 4 * bytes + 1040);
        let target = rng.u16(100..1000);
        let table = source + 4 * bytes as u32 + 16;
        let longest = [1, 5, 40, 3000][rng.usize(..4)];
        rig.put_far(source, &runs(&mut rng, 4 * bytes + 16, longest));
        // One kind of pixel is bare paper.
        rig.put_far(table + 4 * 0xFF, &[0; 4]);
        (0..4).for_each(|ink| rig.put_near(target + 368 * ink, &vec![0; bytes]));
        let toning = Toning {
            source: far(source),
            target: rig.near_address(target),
            table: far(table),
            bytes: bytes as u16,
            masks: [0; 2],
        };
        rig.put_near(0, bytes_of(&toning));
        rig.call(routine::TONE_COLUMN, 0, [0; 3]);
        twins::tone_column(&rig.far, &toning, &mut rig.near[target.into()..]);
        rig.assert_same_memory(round);
    }
}

#[test]
fn is_like_row_sees_a_change_in_any_byte() {
    let mut rng = Rng::with_seed(7);
    let mut rig = Rig::new(&mut rng);
    let mut row = runs(&mut rng, 48, 9);
    let area = Area {
        start: far(across_banks(&mut rng, 48)),
        bytes: 40,
        rows: 1,
        stride: 0,
    };
    rig.put_far(area.start.address(), &row);
    rig.put_near(0, bytes_of(&area));
    for at in 0..48 {
        row[at] ^= 1;
        rig.put_far(HOME_BANK, &row);
        assert_eq!(
            rig.call(routine::IS_LIKE_ROW, HOME_BANK, [0; 3]).0,
            (at >= 40).into()
        );
        row[at] ^= 1;
    }
}

#[test]
fn add_tone_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(8);
    let mut rig = Rig::new(&mut rng);
    for round in 0..600 {
        let bytes = 4 * [1, 2, 90, rng.usize(1..=90)][rng.usize(..4)];
        let source = within_a_bank(&mut rng, 2 * bytes + 1);
        let target = rng.u16(100..1000);
        let table = across_banks(&mut rng, 256);
        let longest = [1, 5, 40, 3000][rng.usize(..4)];
        rig.put_far(source, &runs(&mut rng, 2 * bytes + 1, longest));
        rig.put_far(table + 0xFF, &[0]);
        rig.put_near(target, &runs(&mut rng, bytes, 9));
        let toning = Toning {
            source: far(source),
            target: rig.near_address(target),
            table: far(table),
            bytes: bytes as u16,
            masks: [0; 2],
        };
        rig.put_near(0, bytes_of(&toning));
        rig.call(routine::ADD_TONE, 0, [0; 3]);
        twins::add_tone(&rig.far, &toning, &mut rig.near[target.into()..]);
        rig.assert_same_memory(round);
    }
}
