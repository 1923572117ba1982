//! The scan converter's two halves, and the outline files' checksum.

use crate::rig::{HOME_BANK, Rig, across_banks, far};
use fastrand::Rng;
use iigs_tests::twins;
use loops::routine;
use print_outline::{Crossings, Rule, Spot, format};
use std::cell::RefCell;
use stylewriter_raster::Filling;
use toolbox_sys::far::bytes_of;

/// In `NEAR`, after the crossings.
const POINTS: u16 = 2200;
const FLAG: u16 = 0x8000;

fn memory_of<T: ?Sized>(value: &T) -> &[u8] {
    // SAFETY: it is given only words, with no padding between them.
    unsafe { std::slice::from_raw_parts((&raw const *value).cast(), size_of_val(value)) }
}

/// Of any size and anywhere, often with edges that are level or upright. The last may not be closed.
fn outline(rng: &mut Rng) -> (Vec<Spot>, Spot) {
    let size = [40, 400, 400, 3000, 0x7FFF][rng.usize(..5)];
    let [x, y] = [(); 2].map(|()| [0, 0x7FFF - size, rng.u16(..=0x7FFF - size)][rng.usize(..3)]);
    let mut at = [0; 2];
    let count = [0, 5, 12, 30, 90][rng.usize(..5)];
    let point = |_| {
        at = at.map(|before| {
            if rng.u8(..4) == 0 {
                before
            } else {
                rng.u16(..=size)
            }
        });
        let flags = [rng.bool(), rng.u8(..8) == 0].map(|is_set| u16::from(is_set) * FLAG);
        Spot::new((x + at[0]) | flags[0], (y + at[1]) | flags[1])
    };
    let points = (0..count).map(point).collect();
    (
        points,
        Spot::new(x + rng.u16(..=size), y + rng.u16(..=size)),
    )
}

#[test]
fn finding_and_filling_crossings_agree_with_their_twins() {
    let mut rng = Rng::with_seed(1);
    let rig = RefCell::new(Rig::new(&mut rng));
    let mut runs = 0;
    for round in 0..400 {
        let (points, middle) = outline(&mut rng);
        let is_turned = rng.bool();
        let (row, column) = if is_turned {
            (middle.x, middle.y)
        } else {
            (0x7FFF - middle.y, middle.x)
        };
        let first = (row / 8).saturating_sub(rng.u16(..40));
        let rows = first..(first + rng.u16(1..90)).min(4096);
        let add = |crossings: &mut Crossings| {
            let mut rig = rig.borrow_mut();
            rig.put_near(0, memory_of(crossings));
            rig.put_near(POINTS, memory_of(&points[..]));
            rig.call(
                routine::ADD_CROSSINGS,
                0,
                [POINTS, points.len() as u16, is_turned.into()],
            );
            crossings.add(&points, is_turned);
            rig.put_near(0, memory_of(crossings));
            rig.assert_same_memory(round);
        };
        { Crossings::EMPTY }.scan(rows, &add, &mut |crossings| {
            let is_doubled = rng.bool();
            let origin = ((column / 8) << u8::from(is_doubled)) as i16 - rng.i16(0..1000);
            let left = (origin + rng.i16(0..900)).max(0) as u16;
            let [column_step, row_step] = [[1, 368], [64, 1]][rng.usize(..2)];
            let filling = Filling {
                start: far(HOME_BANK + rng.u32(..30_000)),
                column_step,
                row_step,
                origin,
                left,
                right: left + rng.u16(1..1500),
                is_doubled: is_doubled.into(),
                inside: [Rule::Winding, Rule::EvenOdd][rng.usize(..2)].inside(),
                phase: rng.u16(..),
                pattern: [(); 8].map(|()| u16::from(rng.u8(..)) * 0x0101),
            };
            let mut rig = rig.borrow_mut();
            rig.put_near(POINTS, bytes_of(&filling));
            rig.call(routine::FILL_CROSSINGS, 0, [POINTS, 0, 0]);
            twins::fill_crossings(&mut rig.far, crossings, &filling);
            rig.assert_same_memory(round);
            crossings.runs(Rule::Winding, &mut |_, _| runs += 1);
        });
    }
    assert!(runs > 10_000, "{runs}");
}

#[test]
fn sum_words_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for words in [1, 2, 17, 300, 0x7FFF] {
        let start = across_banks(&mut rng, 2 * words);
        let bytes = rig.far[start as usize..][..2 * words].as_chunks().0.iter();
        let wanted = format::checksum(bytes.copied().map(u16::from_le_bytes));
        assert_eq!(
            rig.call(routine::SUM_WORDS, start, [2 * words as u16, 0, 0])
                .0,
            wanted
        );
    }
}
