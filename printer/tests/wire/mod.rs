//! Builds StyleWriter streams for the tests.

#![allow(dead_code, reason = "each test file uses a different part")]

use std::time::Duration;

use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use virtual_printer::{Config, Model, StyleWriter};

pub const END_PAGE: &[u8] = b"\x0C";
pub const NOW: Duration = Duration::ZERO;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(65816),
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn immediate(letter: u8) -> Vec<u8> {
    vec![0xFF, 0xFF, 0xFF, letter]
}

/// A reset and lpstyl's set-up string.
pub fn start(model: Model) -> Vec<u8> {
    [
        &immediate(b'I')[..],
        if model.is_colour() {
            b"Dm0nZAHL"
        } else {
            b"nuA"
        },
    ]
    .concat()
}

/// Left, top, right and bottom.
pub fn rectangle(letter: u8, sides: [u16; 4]) -> Vec<u8> {
    [letter]
        .into_iter()
        .chain(sides.into_iter().flat_map(u16::to_le_bytes))
        .collect()
}

pub fn block(data: &[u8]) -> Vec<u8> {
    [b"G", &(data.len() as u16).to_le_bytes()[..], data, b"\0"].concat()
}

/// A block that takes 100 bytes of the buffer, for 97 rows of eight dots.
pub fn hundred_bytes() -> Vec<u8> {
    block(&[0xC1; 97])
}

/// A whole page of `blocks` such blocks.
pub fn page(model: Model, blocks: u16) -> Vec<u8> {
    let area = rectangle(b'R', [0, 0, 7, blocks * 97 - 1]);
    [
        start(model),
        area,
        hundred_bytes().repeat(blocks.into()),
        END_PAGE.into(),
    ]
    .concat()
}

pub fn print(config: impl Into<Config>, stream: &[u8]) -> StyleWriter {
    let mut printer = StyleWriter::new(config);
    printer.feed(NOW, stream);
    printer
}

/// Sends each letter as an immediate command, and returns the replies.
pub fn ask(printer: &mut StyleWriter, letters: &str) -> Vec<u8> {
    letters
        .bytes()
        .for_each(|letter| printer.feed(NOW, &immediate(letter)));
    printer.take_replies()
}
