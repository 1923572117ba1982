//! Writes QuickDraw's drawings as PDF while they are drawn. Pure: it runs on a host too.
//!
//! | Layer | Modules |
//! |---|---|
//! | the file, its pages and its updates | `document` |
//! | what is drawn | [`shapes`], [`text`], [`pixels`] |
//! | where a text's letters go | `run`, `spacing` |
//! | what it is drawn with | `pen`, `fonts`, `glyphs`, `to_unicode`, `standard`, `widths`, `region`, `colours` |
//! | a page's content, and its graphics state | `canvas`, `sheet` |
//! | operators, dictionaries and streams | `content`, `dictionary`, `stream` |
//! | numbered objects, on a [`Medium`] | `objects` |
//! | numbers, names and references | `syntax` |
//!
//! Coordinates are the application's. Nothing here fails: the medium keeps its first error.

#![no_std]
#![forbid(unsafe_code)]

mod canvas;
mod colours;
mod content;
mod dictionary;
mod document;
mod fonts;
mod glyphs;
mod objects;
mod pen;
pub mod pixels;
mod region;
mod run;
pub mod shapes;
mod sheet;
mod spacing;
mod standard;
mod stream;
mod syntax;
pub mod text;
mod to_unicode;
mod widths;

pub use canvas::{Canvas, Clip};
pub use colours::Colours;
pub use document::{Document, Moment};
pub use glyphs::{GlyphOutline, Glyphs, PathStep};
pub use objects::{Entry, Medium};
pub use pen::Pen;
pub use region::{MOST_EDGES, Words};
pub use sheet::Sheet;
