//! The part of the page that a drawing can show in.

use toolbox_sys::quickdraw::{Port, Region};
use toolbox_sys::{Far, Handle, Rect};

#[non_exhaustive]
pub struct Clip {
    /// The whole page, which SetOrigin moves.
    pub frame: Rect,
    /// Within the frame. It may be empty.
    pub bounds: Rect,
    /// Null if the clip is just its bounds.
    pub region: Handle<Region>,
}

impl Clip {
    pub(crate) const NONE: Self = Self {
        frame: Rect::ZERO,
        bounds: Rect::ZERO,
        region: Far::NULL,
    };

    pub(crate) fn read(&mut self, port: Far<Port>) {
        let handle = port.get(Port::CLIP);
        let region = handle.read();
        self.frame = port.get(Port::RECT);
        self.bounds = region.get(Region::BOUNDS);
        self.bounds.intersect(&self.frame);
        let is_rect = usize::from(region.get(Region::SIZE)) == size_of::<Region>();
        self.region = if is_rect { Far::NULL } else { handle };
    }

    /// Measured from the page's corner.
    pub(crate) fn on_page(&self, mut rect: Rect) -> Rect {
        rect.offset(
            self.frame.left.wrapping_neg(),
            self.frame.top.wrapping_neg(),
        );
        rect
    }
}
