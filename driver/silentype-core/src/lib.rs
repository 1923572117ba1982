//! The language of Apple's *Silentype III User's Guide* ("the guide"), printed on sheets at
//! 360 dpi. Nothing here knows of GS/OS or of a serial line.
//!
//! Bytes flow one way:
//!
//! 1. `printer` obeys control characters, escape sequences and raw graphics, and strikes `font`'s
//!    glyphs on the
//! 2. `roll`, which holds the stretch of paper that a reverse feed can still reach. What leaves it
//!    goes to
//! 3. `sheets`, which turns head dots into squares of ink (`dots`) and hands rows to an [`Output`].
//!
//! `pscreen` prints a `screen` straight onto the sheets.

#![no_std]
#![forbid(unsafe_code)]

mod config;
mod dots;
mod font;
mod printer;
mod pscreen;
mod roll;
mod screen;
mod sheets;

pub use config::{BLOCK_BYTES, Config, INTENSITY_BYTES, Mode, Options};
pub use font::{LONGEST_DOWNLOAD, WIDTH_TABLE_BYTES};
pub use printer::Silentype;
pub use pscreen::ScreenOptions;
pub use roll::{HEAD_STEPS, REVERSE_STEPS};
pub use screen::{Bank, Video};

/// Bytes in a row: 8 inches at 360 dpi.
pub const ROW_BYTES: usize = 360;

/// A set bit is ink, and bit 7 is the leftmost dot.
pub type Row = [u8; ROW_BYTES];

/// Takes sheets, row by row from the top.
///
/// A sheet begins with the first call after the last one ended. It always has some ink, and the
/// white paper at its foot is not sent.
pub trait Output {
    type Error;

    /// Prints `row`, `count` times. `count` is not zero.
    fn rows(&mut self, row: &Row, count: u16) -> Result<(), Self::Error>;

    /// Leaves `count` rows white. `count` is not zero.
    fn blank(&mut self, count: u16) -> Result<(), Self::Error>;

    fn end_sheet(&mut self) -> Result<(), Self::Error>;
}

/// A control list that was refused, with nothing changed. It is the guide's error $22.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadParameter;
