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
mod error;
mod font;
mod head;
mod output;
mod printer;
mod pscreen;
mod roll;
mod screen;
mod sheets;

pub use config::{BLOCK_BYTES, Config, INTENSITY_BYTES, Mode, Options};
pub use error::BadParameter;
pub use font::{LONGEST_DOWNLOAD, WIDTH_TABLE_BYTES};
pub use head::HEAD_STEPS;
pub use output::{Output, ROW_BYTES, Row};
pub use printer::Silentype;
pub use pscreen::ScreenOptions;
pub use roll::REVERSE_STEPS;
pub use screen::{Bank, Video};
