//! The StyleWriter driver's pure routines, which run on a host too.
//!
//! A page passes through three systems of coordinates:
//!
//! | Space | Unit | Lies |
//! |---|---|---|
//! | application | a screen pixel | as the application draws |
//! | band | a pixel that QuickDraw draws for the printer, usually 4.5 x 5 to a screen pixel | as the application draws |
//! | canvas | a dot across, and a row that is sent once or repeated | as the paper feeds |
//!
//! [`geometry`] maps between them.

#![no_std]
#![forbid(unsafe_code)]

pub mod coverage;
pub mod finish;
pub mod geometry;
pub mod glyph;
pub mod halftone;
pub mod layout;
pub mod palette;
pub mod record;
pub mod row;
mod smoothing;
pub mod stretch;
pub mod tones;

/// Tells one font or region from another, where there is no room to keep them.
pub fn checksum(words: impl Iterator<Item = u16>) -> u32 {
    words.fold(1, |sum: u32, word| {
        (sum << 8).wrapping_add(sum).wrapping_add(sum << 2) ^ u32::from(word)
    })
}
