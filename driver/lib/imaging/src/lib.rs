//! A QuickDraw page in, and rows of dots out.
//!
//! | Step | Modules |
//! |---|---|
//! | record a picture, and note its text and where it draws | `record`, giving a `page`, with a `list` of text and figures, and each `map`, `texture` and font in its `store` |
//! | play the picture into bands | `band` |
//! | draw text from glyphs, one bit to a dot | `text` |
//! | draw black text and common shapes without a band | `plain`, with the `filler` |
//! | tone the bands, add the plain rows, and hand on rows | `render`, `toner`, `inks`, to a `sink` |
//!
//! A driver that keeps text as text needs only single glyphs, from the `glyph_maker`.

#![no_std]

mod band;
mod error;
mod filler;
mod glyph_maker;
mod inks;
mod list;
mod map;
mod page;
mod plain;
mod record;
mod render;
mod sink;
mod store;
mod text;
mod texture;
mod toner;

pub use error::Error;
/// The name that programs may know it by.
pub use glyph_maker::GlyphMaker as Foundry;
pub use glyph_maker::{Enlargement, GlyphMaker};
pub use page::Page;
pub use print_read::FontView;
pub use record::Recorder;
pub use render::{Budget, Renderer};
pub use sink::{Halt, Pause, RowSink};
pub use text::outline_files::has_outlines;
