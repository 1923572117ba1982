//! Seeded random pages, each drawn on the IIGS's screen and printed, with the screen as the judge.
//!
//! A `batch` is one document. Each `page` is a `sketch` of `shapes`, `text` and `maps`. The `judge`
//! compares the `tones` of the screen with those of the paper, and looks for the drawings' `shares`.

mod batch;
mod judge;
mod maps;
mod page;
mod shapes;
mod shares;
mod sketch;
mod text;
mod tones;

pub use batch::{Batch, Judgement, PAGES_PER_BATCH, Printed, Verdict};
pub use sketch::Spoiling;
