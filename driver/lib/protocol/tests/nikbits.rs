//! The row coder, against the worked examples of lpstyl's and a decoder written from the code table.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::iter::repeat_n;
use stylewriter_protocol::nikbits::{decode, encode, longest_code};

fn coded(row: &[u8], repeats: bool) -> Vec<u8> {
    let mut code = Vec::new();
    encode(row, repeats, |byte| code.push(byte));
    code
}

/// Panics on a code that no known driver sends.
fn decoded(code: &[u8], width: usize, repeats: bool) -> Vec<u8> {
    if code == [0x80] {
        return vec![0; width];
    }
    let mut row = Vec::new();
    let mut bytes = code.iter().copied();
    while let Some(byte) = bytes.next() {
        let count = usize::from(byte & 0x3F);
        assert!((1..=62).contains(&count), "the code {byte:02X}");
        match byte >> 6 {
            0 => row.extend((0..count).map(|_| bytes.next().unwrap())),
            1 => {
                assert!(repeats, "a repeat code");
                row.extend(vec![bytes.next().unwrap(); count]);
            }
            2 => row.extend(vec![0x00; count]),
            _ => row.extend(vec![0xFF; count]),
        }
    }
    row
}

fn padded(start: &[u8]) -> Vec<u8> {
    let mut row = start.to_vec();
    row.resize(360, 0);
    row
}

fn check(row: &[u8]) {
    for repeats in [false, true] {
        let code = coded(row, repeats);
        assert_eq!(decoded(&code, row.len(), repeats), row);
        let mut ours = vec![0x5A; row.len()];
        let mut bytes = code.iter().copied();
        decode(&mut ours, || bytes.next().unwrap());
        assert_eq!((&ours[..], bytes.next()), (row, None));
        assert!(code.len() <= longest_code(row.len()), "{row:02X?}");
        assert!(!code.windows(2).any(|two| two == [0xFF; 2]), "{row:02X?}");
    }
}

#[test]
fn codes_as_lpstyl_does() {
    let white = |last: u8| [0xBE, 0xBE, 0xBE, 0xBE, 0xBE, last];
    let last_dot = [&[0; 359][..], &[1]].concat();
    let grey = [
        &[0x3E][..],
        &[0x55; 62],
        b"\x02\x55\x55\xBE\xBE\xBE\xBE\xB0",
    ]
    .concat();
    let examples: [(&[u8], Vec<u8>); 8] = [
        (b"", vec![0x80]),
        (b"\x80", [&b"\x01\x80"[..], &white(0xB1)].concat()),
        (
            b"\0\0\xFF\xFF\xFF\x12\x34",
            [&b"\x82\xC3\x02\x12\x34"[..], &white(0xAB)].concat(),
        ),
        (&[0xFF; 360], b"\xFE\xFE\xFE\xFE\xFE\xF2".to_vec()),
        (&last_dot, [&white(0xB1)[..], b"\x01\x01"].concat()),
        (&[0x55; 64], grey),
        (b"\0\xFF", [&b"\x81\xC1"[..], &white(0xB0)].concat()),
        (b"\xF0\x0F", [&b"\x02\xF0\x0F"[..], &white(0xB0)].concat()),
    ];
    for (start, code) in examples {
        assert_eq!(coded(&padded(start), false), code, "{start:02X?}");
    }
}

#[test]
fn keeps_a_lone_solid_byte_in_its_literal_as_apples_driver_does() {
    let row = padded(b"\x12\xFF\x34\x00\x56");
    let lpstyls = b"\x01\x12\xC1\x01\x34\x81\x01\x56\xBE\xBE\xBE\xBE\xBE\xAD";
    assert_eq!(decoded(lpstyls, 360, false), row);
    assert_eq!(
        coded(&row, false),
        b"\x05\x12\xFF\x34\x00\x56\xBE\xBE\xBE\xBE\xBE\xAD"
    );
}

#[test]
fn repeats_a_byte_from_three_on() {
    assert_eq!(coded(&[0x55; 64], true), b"\x7E\x55\x02\x55\x55");
    assert_eq!(
        coded(b"\x01\x02\x02\x03\x03\x03", true),
        b"\x03\x01\x02\x02\x43\x03"
    );
}

#[test]
fn every_short_row_comes_back_wherever_a_long_code_ends() {
    for number in 0..4_usize.pow(6) {
        let tail = (0..6).map(|digit| [0x00, 0xFF, 0x55, 0x12][number >> (2 * digit) & 3]);
        for literal in [0, 58, 59, 60, 61, 62] {
            check(&Vec::from_iter((1..=literal).chain(tail.clone())));
        }
    }
}

/// Runs of up to `longest` bytes, half of them white or black.
fn row_of_runs(width: usize, longest: usize) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![1 => Just(0x00), 1 => Just(0xFF), 2 => any::<u8>()];
    prop::collection::vec((byte, 1..=longest), width).prop_map(move |runs| {
        let bytes = runs
            .into_iter()
            .flat_map(|(byte, count)| repeat_n(byte, count));
        bytes.take(width).collect()
    })
}

fn any_row() -> impl Strategy<Value = Vec<u8>> {
    let width = prop_oneof![Just(180), Just(360), Just(365), 1..=368_usize];
    let longest_run = prop::sample::select(&[1, 2, 3, 4, 70, 200][..]);
    (width, longest_run).prop_flat_map(|(width, longest)| row_of_runs(width, longest))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_row_comes_back(row in any_row()) {
        check(&row);
    }
}

#[test]
fn the_length_bound_is_within_a_byte_of_a_row_of_literals() {
    let row = Vec::from_iter((0..360).map(|index| 1 + index as u8 % 2));
    assert_eq!((coded(&row, true).len(), longest_code(360)), (366, 367));
}
