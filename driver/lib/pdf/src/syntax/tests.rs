//! What is written by hand for speed, against the standard library's reading of it.

extern crate std;

use super::{Buffer, Ratio};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

fn written(write: impl FnOnce(&mut Buffer) -> &mut Buffer) -> String {
    let mut buffer = Buffer::EMPTY;
    String::from_utf8(write(&mut buffer).take(0).to_vec()).unwrap()
}

fn value(text: &str) -> f64 {
    text.strip_suffix(' ').unwrap().parse().unwrap()
}

/// As section 7.3.4.2 of ISO 32000 has it, where a bare CR would be read as LF.
fn read_string(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.strip_prefix(b"(").unwrap().iter().copied();
    let mut codes = vec![];
    loop {
        codes.push(match bytes.next().unwrap() {
            b')' if bytes.len() == 0 => return codes,
            b'(' | b')' => panic!("a bare bracket in {text:?}"),
            b'\r' => b'\n',
            b'\\' => bytes
                .next()
                .map(|code| if code == b'r' { b'\r' } else { code })
                .unwrap(),
            code => code,
        });
    }
}

#[test]
fn every_whole_number_is_written_as_the_library_would() {
    for number in 0..=u16::MAX {
        assert_eq!(written(|out| out.count(number)), format!("{number} "));
        let signed = number.cast_signed();
        assert_eq!(written(|out| out.number(signed)), format!("{signed} "));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_offset_has_ten_digits(offset in 0..655_360_000_u32, shift in 0..30) {
        let offset = offset >> shift;
        prop_assert_eq!(written(|out| out.offset(offset)), format!("{offset:010} "));
    }

    #[test]
    fn sixteenths_are_right_to_two_places(fine in -0xF_FFFF..=0xF_FFFF, shift in 0..20) {
        let fine: i32 = fine >> shift;
        let error = value(&written(|out| out.fine(fine))) - f64::from(fine) / 16.0;
        prop_assert!(error.abs() < 0.00501, "{error}");
    }

    #[test]
    fn a_ratio_is_right_to_six_places(numerator: u16, denominator in 1..=u16::MAX, shift in 0..16) {
        let denominator = u16::max(denominator >> shift, 1);
        let text = written(|out| out.ratio(Ratio(numerator, denominator)));
        let error = value(&text) - f64::from(numerator) / f64::from(denominator);
        prop_assert!(error.abs() < 1e-6, "{text}");
    }

    #[test]
    fn a_string_reads_back(codes in prop::collection::vec(any::<u8>(), 0..200)) {
        let mut buffer = Buffer::EMPTY;
        buffer.string(codes.iter().copied());
        prop_assert_eq!(read_string(buffer.take(0)), codes);
    }
}
