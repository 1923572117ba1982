//! A recorded page.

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
    pub(crate) has_text_for_bands: bool,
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
        has_text_for_bands: false,
        drawn: Coverage::NOTHING,
    };

    pub fn strips(&self) -> u16 {
        self.geometry.canvas_rows.div_ceil(STRIP_ROWS)
    }

    /// A large strike can be taller than its line, so a white background would cut off the
    /// descenders of the line above. Unless the application objects, it is left out.
    pub(crate) fn text_mode(&self, port: Far<Port>) -> u16 {
        let text_mode = port.get(Port::TEXT_MODE);
        let is_on_white =
            text_mode == mode::COPY && self.palette.is_white(port.get(Port::BACK_COLOUR));
        if is_on_white && !self.style.contains(Style::NO_DESCENDER_FIX) {
            mode::FORE_COPY
        } else {
            text_mode
        }
    }
}
