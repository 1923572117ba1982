//! Where finished rows go.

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
