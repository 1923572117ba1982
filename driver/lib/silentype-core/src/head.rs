//! The Silentype's print head, and the dots that it strikes.

/// Positions of the head: 83 standard characters.
pub const HEAD_STEPS: u16 = 498;
pub const HEAD_DOTS: usize = 7;

/// Dots to strike: rows from the top, with the leftmost dot in bit 7.
pub type Pattern = [u8; HEAD_DOTS];
/// A bit for each head step, the leftmost in bit 7.
pub type DotLine = [u8; LINE_BYTES];

pub const LINE_BYTES: usize = 64;
