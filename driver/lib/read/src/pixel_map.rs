//! The part of a pixel map that can show.

use crate::clip::Clip;
use print_front::bottleneck::Drawing;
use toolbox_sys::quickdraw::{DirectPage, Region};
use toolbox_sys::{Far, Handle, Rect, hot};

#[non_exhaustive]
pub struct PixelMap {
    pixels: Far,
    /// In bytes, from one row to the next.
    pub stride: u16,
    /// Of the whole map, in pixels.
    pub width: i16,
    /// The pixels to draw, from the map's corner, and where they go. Neither is empty.
    pub part: Rect,
    pub target: Rect,
    /// The page's column for the map's first, which in 640 mode decides its colours.
    pub first_column: u16,
    pub mode: u16,
    /// Null unless it hides some of the target.
    pub mask: Handle<Region>,
}

impl PixelMap {
    pub(crate) fn read(call: &Drawing, clip: &Clip) -> Option<Self> {
        let inputs = call.inputs();
        let source = inputs.get(DirectPage::SOURCE);
        let (mut part, target) = call.visible_pixels(&clip.bounds)?;
        let corner = &source.bounds;
        part.offset(corner.left.wrapping_neg(), corner.top.wrapping_neg());
        let mask = inputs.get(DirectPage::REGION_C);
        let Region { size, bounds } = mask.read().read();
        let is_masked = usize::from(size) > size_of::<Region>() || !bounds.contains(&target);
        Some(Self {
            pixels: source.pixels,
            stride: source.row_bytes,
            width: corner.width(),
            part,
            target,
            first_column: clip.on_page(target).left.wrapping_sub(part.left) as u16,
            mode: inputs.get(DirectPage::TRANSFER_MODE),
            mask: if is_masked { mask } else { Far::NULL },
        })
    }

    /// The start of a row of the whole map.
    pub fn row(&self, number: u16) -> Far {
        self.pixels
            .plus_long(u32::from(number) * u32::from(self.stride))
    }

    /// Whether a 640-mode map has only the last colour, which erasing leaves.
    pub(crate) fn is_all_background(&self) -> bool {
        hot();
        let first = self.part.left as u16;
        let last = self.part.right as u16 - 1;
        // The bits of the first and of the last byte that lie outside.
        let before = !(0xFF_u8 >> (first % 4 * 2));
        let after = 0x3F_u8 >> (last % 4 * 2);
        let first = first / 4;
        let last = last / 4;
        (self.part.top as u16..self.part.bottom as u16).all(|number| {
            let row = self.row(number);
            (first..=last).all(|at| {
                let outside =
                    if at == first { before } else { 0 } | if at == last { after } else { 0 };
                row.byte(at) | outside == 0xFF
            })
        })
    }
}
