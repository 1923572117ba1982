//! Text, from a page's runs to glyphs of one bit to a pixel.

pub mod cache;
pub mod face;
pub mod font_patch;
pub mod outline_files;
mod source;
mod typesetter;

pub use typesetter::Typesetter;
