//! One row of dots in one ink.

/// Eight inches at 360 dpi. A set bit is ink, and bit 7 is the leftmost dot.
pub const PAGE_BYTES: usize = 360;
/// Blank, for a printer that starts nearer to the paper's left edge.
pub const LEFT_BYTES: usize = 2;
/// With its blank margins, as a whole number of 8-byte steps.
pub const ROW_BYTES: usize = 368;

#[derive(Clone, PartialEq, Eq)]
#[repr(C, align(2))]
pub struct Row([u8; ROW_BYTES]);

impl Row {
    pub const BLANK: Self = Self([0; ROW_BYTES]);
    pub const PAGE_BYTES: usize = PAGE_BYTES;
    /// Where [`Row::dots`] starts.
    pub const DOTS_OFFSET: u16 = LEFT_BYTES as u16;

    pub fn dots(&self) -> &[u8] {
        &self.0[LEFT_BYTES..][..PAGE_BYTES]
    }

    pub fn with_margins(&self) -> &[u8; ROW_BYTES] {
        &self.0
    }

    /// The margins must be left blank.
    pub fn with_margins_mut(&mut self) -> &mut [u8; ROW_BYTES] {
        &mut self.0
    }

    pub fn dots_mut(&mut self) -> &mut [u8] {
        &mut self.0[LEFT_BYTES..][..PAGE_BYTES]
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    /// Clears the margins, and the dots from byte `end` on.
    pub fn trim(&mut self, end: usize) {
        self.0[..LEFT_BYTES].copy_from_slice(&[0; LEFT_BYTES]);
        self.0[LEFT_BYTES + end..].fill(0);
    }

    /// Becomes `row`, and leaves the dots that changed in `difference`. False if none did.
    pub fn advance(&mut self, row: &Self, difference: &mut Self) -> bool {
        for ((old, new), changed) in self.0.iter_mut().zip(&row.0).zip(&mut difference.0) {
            *changed = core::mem::replace(old, *new) ^ new;
        }
        difference.0.iter().any(|&changed| changed != 0)
    }
}
