//! A pixel map of the page's, and the marker that stands for it in the picture.
//!
//! DrawPicture copies a whole map into a new block for every band, and on System 5 it crashes if
//! there is no room for that. So the picture gets only a marker, eight bytes long.

use crate::store::Kept;
use toolbox_sys::quickdraw::{LocInfo, MODE_640};
use toolbox_sys::{Far, Rect, record};

const TAG: u32 = 0x7061_4DA5;

record! {
    /// Its rows follow.
    pub struct Map[12] {
        /// The pixels to draw, from the start of the first row.
        0 part as PART: Rect,
        8 row_bytes as ROW_BYTES: u16,
        /// The page's column for a byte's first pixel.
        10 first_column: u16,
    }

    pub struct Marker[8] {
        0 map as MAP: Kept<Map>,
        4 tag as TAG: u32,
    }
}

impl Map {
    pub fn rows(map: Kept<Self>) -> Far {
        map.get().plus(size_of::<Self>() as u16).cast()
    }
}

impl Marker {
    pub fn new(map: Kept<Map>) -> Self {
        Self { map, tag: TAG }
    }

    /// The marker as a pixel map of one row.
    pub fn location(&self, scb: u16) -> LocInfo {
        LocInfo {
            scb,
            pixels: Far::to(self).cast(),
            row_bytes: size_of::<Self>() as u16,
            bounds: Rect::new(0, 0, 1, if scb & MODE_640 != 0 { 32 } else { 16 }),
        }
    }

    /// `None` for a map that went into the picture behind the driver's back.
    pub fn find(source: &LocInfo) -> Option<Kept<Map>> {
        let marker: Far<Self> = source.pixels.cast();
        (usize::from(source.row_bytes) == size_of::<Self>() && marker.get(Self::TAG) == TAG)
            .then(|| marker.get(Self::MAP))
    }
}
