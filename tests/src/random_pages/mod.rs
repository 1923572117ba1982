//! Seeded random pages, each drawn on the IIGS's screen and printed, with the screen as the judge.
//!
//! A `batch` is one document. Its pages are each a `sketch` of `shapes`, `text` and `maps`. The
//! `judge` compares the `tones` of the screen with those of the paper.

mod batch;
mod judge;
mod maps;
mod shapes;
mod sketch;
mod text;
mod tones;

pub use batch::{Batch, PAGES_PER_BATCH};
