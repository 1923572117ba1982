//! Where rendered rows go.

use stylewriter_page::row::Row;

/// Looking at the keyboard takes a millisecond, and skipping a drawing little more.
pub(crate) const DRAWINGS_PER_CHECK: u8 = 16;

/// The sink wants no more of this page, for a reason of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt;

/// There is one processor, so long work makes way for other work.
pub trait Pause {
    /// Called between glyphs, rows and shapes, so it must be quick.
    fn pause(&mut self);
}

pub trait RowSink: Pause {
    /// Takes `count` copies of a row, in black alone or in cyan, magenta, yellow and black.
    fn rows(&mut self, inks: &[Row], count: u16) -> Result<(), Halt>;

    /// The rows that follow, and the last one given, have no colours outside these zones of a strip.
    fn limit_colours(&mut self, _zones: u16) {}

    /// Takes `count` copies of each of some black rows, which it may spoil.
    fn strip(&mut self, rows: &mut [Row], count: u16) -> Result<(), Halt>;

    /// The next `count` rows will be the last so many again, and so will the row before each. True
    /// if it need not be given them.
    fn repeat(&mut self, count: u16) -> Result<bool, Halt>;

    /// Called several times a second, also while no rows come.
    fn check(&mut self) -> Result<(), Halt>;
}
