//! A run of text, as the screen has it.

use crate::fonts::Identity;
pub use stylewriter_page::layout::Letter;
use toolbox_sys::Rect;
use toolbox_sys::quickdraw::mode;

pub struct Run<'a> {
    pub letters: &'a [Letter],
    /// Its background, from the pen's start to its end.
    pub cell: Rect,
    pub baseline: i16,
    pub identity: Identity,
    /// Of [`SAMPLE`](stylewriter_page::layout::SAMPLE) on the screen, with the style.
    pub sample_width: u16,
    pub mode: u16,
    /// Half a byte of each.
    pub fore: u8,
    pub back: u8,
}

impl Run<'_> {
    /// A mode, and the values for letters and background. NOT swaps the pixels of those two.
    pub(crate) fn without_negation(&self) -> (u16, [u8; 2]) {
        match (self.mode & mode::NOT != 0, self.mode & 7) {
            (false, mode) => (mode, [self.fore, self.back]),
            (true, mode @ ..mode::FORE_COPY) => (mode, [self.back, self.fore]),
            // The letters must leave the page alone, as 0 does in every mode but copying.
            (true, mode::FORE_COPY) => (mode::BIC, [0, !self.fore & 15]),
            (true, mode) => (mode & 3, [0, self.fore]),
        }
    }
}
