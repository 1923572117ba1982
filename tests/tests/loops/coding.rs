//! The two loops that every byte of a page goes through.

use crate::rig::{Rig, across_banks, runs};
use fastrand::Rng;
use loops::routine;
use stylewriter_protocol::{Row, nikbits};

/// `bytes` go on past the row's end, where the loop looks but must take no notice.
fn check_encode(rig: &mut Rig, rng: &mut Rng, bytes: &[u8], length: usize, round: usize) {
    let (row, repeats) = (rng.u16(..600), rng.bool());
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
        let (start, kind) = (rng.u8(58..=62), rng.usize(..4));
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

#[test]
fn advance_agrees_with_its_twin() {
    const PLACES: [u16; 3] = [2, 1000, 1368];
    let mut rng = Rng::with_seed(3);
    let mut rig = Rig::new(&mut rng);
    let [mut previous, mut row, mut difference] = [Row::BLANK; 3];
    for round in 0..3 * Row::PAGE_BYTES {
        // A change in each single byte must be noticed.
        match round % 3 {
            0 => row
                .dots_mut()
                .copy_from_slice(&runs(&mut rng, Row::PAGE_BYTES, 8)),
            1 => row.dots_mut()[round / 3] ^= 1 << rng.u8(..8),
            _ => {}
        }
        let put = |rig: &mut Rig, rows: [&Row; 3]| {
            for (place, row) in PLACES.into_iter().zip(rows) {
                rig.put_near(place, row_bytes(row));
            }
        };
        put(&mut rig, [&previous, &row, &difference]);
        assert_eq!(
            rig.call(routine::DIFFER, 0, PLACES).0,
            (previous != row).into()
        );
        let (has_changed, _) = rig.call(routine::ADVANCE, 0, PLACES);
        assert_eq!(
            has_changed,
            previous.advance(&row, &mut difference).into(),
            "round {round}"
        );
        put(&mut rig, [&previous, &row, &difference]);
        rig.assert_same_memory(round);
    }
}
