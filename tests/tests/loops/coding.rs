//! The two loops that every byte of a page goes through.

use crate::rig::{Rig, across_banks, runs};
use fastrand::Rng;
use loops::routine;
use stylewriter_protocol::{Row, nikbits};

/// `bytes` go on past the row's end, where the loop looks but must take no notice.
fn check_encode(rig: &mut Rig, rng: &mut Rng, bytes: &[u8], length: usize, round: usize) {
    let row = rng.u16(..600);
    let repeats = rng.bool();
    let address = across_banks(rng, nikbits::longest_code(length));
    rig.put_near(row, bytes);
    let (size, _) = rig.call(
        routine::ENCODE,
        address,
        [row, length as u16, repeats.into()],
    );
    let mut code = Vec::new();
    nikbits::encode(&bytes[..length], repeats, |byte| code.push(byte));
    assert_eq!(usize::from(size), code.len(), "{length} of {bytes:02X?}");
    rig.put_far(address, &code);
    rig.assert_same_memory(round);
}

#[test]
fn encode_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..3000 {
        let length = [180, 360, 365, rng.usize(1..8), rng.usize(1..=368)][rng.usize(..5)];
        let longest = [1, 2, 3, 5, 70, 800][rng.usize(..6)];
        let mut bytes = runs(&mut rng, length + 3, longest);
        if rng.u8(..8) == 0 {
            bytes[..length - rng.usize(..2)].fill(0);
        }
        check_encode(&mut rig, &mut rng, &bytes, length, round);
    }
}

#[test]
fn encode_agrees_with_its_twin_where_a_longest_code_or_the_row_ends() {
    let mut rng = Rng::with_seed(2);
    let mut rig = Rig::new(&mut rng);
    for round in 0..5000 {
        let start = rng.u8(58..=62);
        let kind = rng.usize(..4);
        let mut bytes = Vec::from_iter((1..=start).map(|index| [0x00, 0xFF, 0x55, index][kind]));
        bytes.extend((0..9).map(|_| [0x00, 0xFF, 0x55][rng.usize(..3)]));
        let length = usize::from(start) + rng.usize(..=6);
        check_encode(&mut rig, &mut rng, &bytes, length, round);
    }
}

fn row_bytes(row: &Row) -> &[u8] {
    // SAFETY: a row is only an array of bytes.
    unsafe { std::slice::from_raw_parts((&raw const *row).cast(), size_of::<Row>()) }
}

const PLACES: [u16; 3] = [2, 1000, 1368];

/// `routines` compare and advance.
fn check_advance(rig: &mut Rig, routines: [u16; 2], zones: u16, rows: &mut [Row; 3], round: usize) {
    let put = |rig: &mut Rig, rows: &[Row; 3]| {
        for (place, row) in PLACES.into_iter().zip(rows) {
            rig.put_near(place, row_bytes(row));
        }
    };
    put(rig, rows);
    let results = routines.map(|routine| rig.call(routine, zones.into(), PLACES).0);
    let [previous, row, difference] = rows;
    let has_changed = previous.advance(row, difference);
    assert_eq!(results, [has_changed.into(); 2], "round {round}");
    put(rig, rows);
    rig.assert_same_memory(round);
}

#[test]
fn advance_agrees_with_its_twin_within_any_zones() {
    let mut rng = Rng::with_seed(4);
    let mut rig = Rig::new(&mut rng);
    for round in 0..2000 {
        let zones = [0, 0x7FFF, 1 << rng.u8(..15), rng.u16(..0x8000)][rng.usize(..8).min(3)];
        let bytes =
            Vec::from_iter((0..Row::PAGE_BYTES).filter(|byte| zones >> (byte / 24) & 1 != 0));
        let mut rows = [Row::BLANK; 3];
        for &byte in &bytes {
            rows[0].dots_mut()[byte] = rng.u8(..);
            rows[2].dots_mut()[byte] = rng.u8(..);
        }
        rows[1] = rows[0].clone();
        for &byte in rng.choose_multiple(&bytes, round % 3) {
            rows[1].dots_mut()[byte] ^= rng.u8(1..);
        }
        let routines = [routine::DIFFER_IN, routine::ADVANCE_IN];
        check_advance(&mut rig, routines, zones, &mut rows, round);
    }
}

#[test]
fn advance_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(3);
    let mut rig = Rig::new(&mut rng);
    let mut rows = [Row::BLANK; 3];
    for round in 0..3 * Row::PAGE_BYTES {
        // A change in each single byte must be noticed.
        let dots = rows[1].dots_mut();
        match round % 3 {
            0 => dots.copy_from_slice(&runs(&mut rng, Row::PAGE_BYTES, 8)),
            1 => dots[round / 3] ^= 1 << rng.u8(..8),
            _ => {}
        }
        let routines = [routine::DIFFER, routine::ADVANCE];
        check_advance(&mut rig, routines, 0, &mut rows, round);
    }
}
