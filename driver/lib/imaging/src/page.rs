//! A recorded page.

use crate::store::Store;
use crate::text::list::TextList;
use stylewriter_page::coverage::{Coverage, STRIP_ROWS};
use stylewriter_page::geometry::Geometry;
use stylewriter_page::palette::Palette;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{Picture, Port, mode};
use toolbox_sys::{Far, Handle};

pub struct Page {
    pub geometry: Geometry,
    pub(crate) palette: Palette,
    pub(crate) picture: Handle<Picture>,
    pub(crate) style: Style,
    pub(crate) texts: TextList,
    pub(crate) store: Store,
    pub(crate) has_text_for_bands: bool,
    pub(crate) has_maps: bool,
    /// In bytes: the picture's largest region or polygon.
    pub(crate) largest_outline: u16,
    /// What QuickDraw must draw.
    pub(crate) drawn: Coverage,
}

impl Page {
    pub(crate) const EMPTY: Self = Self {
        geometry: Geometry::EMPTY,
        palette: Palette::EMPTY,
        picture: Far::NULL,
        style: Style::empty(),
        texts: TextList::EMPTY,
        store: Store::EMPTY,
        has_text_for_bands: false,
        has_maps: false,
        largest_outline: 0,
        drawn: Coverage::NOTHING,
    };

    pub fn strips(&self) -> u16 {
        self.geometry.canvas_rows.div_ceil(STRIP_ROWS)
    }

    /// A large strike can be taller than its line, so a white background would cut off the
    /// descenders of the line above. Unless the application objects, it can be left out.
    pub(crate) fn can_drop_background(&self, port: Far<Port>) -> bool {
        port.get(Port::TEXT_MODE) == mode::COPY
            && self.palette.is_white(port.get(Port::BACK_COLOUR))
            && !self.style.contains(Style::NO_DESCENDER_FIX)
    }
}
