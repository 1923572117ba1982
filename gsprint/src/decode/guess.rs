//! Works out which StyleWriter a stream was meant for. A recording lacks the printer's replies.

use std::time::Duration;

use virtual_printer::{Ink, Model, Page, StyleWriter};

const IMMEDIATE_PREFIX: [u8; 3] = [0xFF; 3];
/// The models that differ in what they accept.
const CANDIDATES: [Model; 5] = [
    Model::I,
    Model::II,
    Model::Sw1200,
    Model::Color2400,
    Model::Color2200,
];
/// A few pages tell as much as all of them.
const SAMPLE: usize = 2 << 20;

/// The model that gets furthest without a fault, or `None` if this is no StyleWriter's stream.
pub fn model(stream: &[u8]) -> Option<Model> {
    let sample = &stream[..stream.len().min(SAMPLE)];
    if !sample
        .windows(IMMEDIATE_PREFIX.len())
        .any(|bytes| bytes == IMMEDIATE_PREFIX)
    {
        return None;
    }
    // The last of equals wins, so the simplest model goes last.
    CANDIDATES
        .into_iter()
        .rev()
        .max_by_key(|&model| score(model, sample))
}

/// How far the model gets, and then whether its pages look right.
fn score(model: Model, sample: &[u8]) -> (u64, bool) {
    let mut printer = StyleWriter::new(model);
    let mut solidity = 0;
    for chunk in sample.chunks(4096) {
        printer.feed(Duration::ZERO, chunk);
        solidity += printer
            .take_sheets()
            .iter()
            .map(|sheet| solidity_of(&sheet.page))
            .sum::<i64>();
    }
    solidity += printer.page_in_progress().map_or(0, solidity_of);
    (
        printer.fault().map_or(u64::MAX, |fault| fault.offset),
        model != Model::I || solidity >= 0,
    )
}

/// Inked dots less changes from row to row. Only the I takes rows as they are, so a later model's
/// page comes out of it as outlines, which have more changes than ink.
fn solidity_of(page: &Page) -> i64 {
    let rows = |y| {
        page.row(Ink::Black, y - 1)
            .iter()
            .zip(page.row(Ink::Black, y))
    };
    (1..page.height())
        .flat_map(rows)
        .map(|(above, byte)| i64::from(byte.count_ones()) - i64::from((above ^ byte).count_ones()))
        .sum()
}
