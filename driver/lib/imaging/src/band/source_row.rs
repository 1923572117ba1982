//! A row of screen pixels that is to be enlarged.

use stylewriter_page::stretch::{Edges, Fine, stretch};
use toolbox_sys::{Far, hot};

pub struct SourceRow {
    /// The byte before the first, since `stretch` looks one byte to either side.
    pub bytes: Far,
    pub count: u16,
    /// The first that may be read from `bytes`, which is 0 or 1, and the last.
    pub first: u16,
    pub last: u16,
    /// 3 for a pattern's four bytes, which repeat, and otherwise all ones.
    pub index_mask: u16,
    /// In the band's row: where the first byte starts, and the width of half a byte.
    pub start: Fine,
    pub step: Fine,
}

impl SourceRow {
    /// Whether another row of the same map has the same pixels.
    pub fn is_like(&self, other: Far) -> bool {
        hot();
        let (bytes, end) = (self.bytes, self.last.min(self.count + 1) + 1);
        (self.first..end).all(|index| bytes.byte(index) == other.byte(index))
    }

    pub fn enlarge(&self, row: &mut [u8], is_640: bool, edges: &Edges) {
        hot();
        let Self {
            bytes,
            first,
            last,
            index_mask,
            ..
        } = *self;
        let source = move |index: u16| {
            let readable = if index == 0 { first } else { index.min(last) };
            bytes.byte(readable & index_mask)
        };
        stretch(
            row, is_640, edges, self.start, self.step, self.count, source,
        );
    }
}
