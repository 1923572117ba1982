//! A recorded page.

use crate::list::ItemList;
use crate::store::Store;
use stylewriter_page::coverage::{Coverage, STRIP_ROWS};
use stylewriter_page::geometry::Geometry;
use stylewriter_page::palette::Palette;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::Picture;
use toolbox_sys::{Far, Handle};

pub struct Page {
    pub geometry: Geometry,
    pub(crate) palette: Palette,
    pub(crate) picture: Handle<Picture>,
    pub(crate) style: Style,
    pub(crate) items: ItemList,
    pub(crate) store: Store,
    pub(crate) has_text_for_bands: bool,
    pub(crate) has_grey_figures: bool,
    pub(crate) has_maps: bool,
    pub(crate) has_textures: bool,
    /// In bytes: the picture's largest region or polygon.
    pub(crate) largest_outline: u16,
    /// What QuickDraw must draw.
    pub(crate) drawn: Coverage,
    /// What opaque pixel maps fill, and so need not be erased first.
    pub(crate) filled: Coverage,
}

impl Page {
    pub(crate) const EMPTY: Self = Self {
        geometry: Geometry::EMPTY,
        palette: Palette::EMPTY,
        picture: Far::NULL,
        style: Style::empty(),
        items: ItemList::EMPTY,
        store: Store::EMPTY,
        has_text_for_bands: false,
        has_grey_figures: false,
        has_maps: false,
        has_textures: false,
        largest_outline: 0,
        drawn: Coverage::NOTHING,
        filled: Coverage::NOTHING,
    };

    /// The memory that it has taken only to be quicker to draw.
    pub fn figure_bytes(&self) -> u32 {
        self.items.figure_bytes
    }

    pub fn strips(&self) -> u16 {
        self.geometry.canvas_rows.div_ceil(STRIP_ROWS)
    }
}
