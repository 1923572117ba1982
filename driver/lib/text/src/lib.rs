//! Text as people save it: in Mac Roman, in UTF-8, or in ASCII with the high bit set.
//!
//! A [`Reader`] tells them apart, and spells each letter in the ASCII that a device has.

#![no_std]
#![forbid(unsafe_code)]

mod accent;
mod clues;
mod judge;
mod latin;
pub mod mac_roman;
mod reader;
mod spelling;
mod utf8;

pub use accent::Accent;
pub use judge::Encoding;
pub use reader::{Piece, Reader};
