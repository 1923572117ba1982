//! Gets from the Font Manager the strike that a font's glyphs are made from.

use super::face::Setting;
use super::font_patch;
use super::strike::FontView;
use crate::error::Error;
use toolbox_sys::font::{
    DO_NOT_SCALE, Font, FontId, FontStats, install_with_stats, set_purge_stat, stats, style,
};
use toolbox_sys::quickdraw::{
    Port, get_port, restore_buf_dims, save_buf_dims, set_buf_dims, set_font,
};
use toolbox_sys::{Far, Handle};

const NARROWEST_BUFFER: u16 = 8;

/// A strike is left purgeable, so it is looked for again before each glyph.
#[derive(Clone, Copy)]
pub struct Source {
    handle: Handle<Font>,
    /// Tell it from whatever may since have been given its handle.
    family: u16,
    size: u16,
}

impl Source {
    pub const NONE: Self = Self {
        handle: Far::NULL,
        family: 0,
        size: 0,
    };

    /// The nearest strike to the enlarged font, as it is: the Font Manager's own scaling is slow and
    /// coarse. If memory is short, a smaller one has to do.
    pub fn strike(&mut self, font: FontId, setting: &Setting) -> Result<FontView, Error> {
        if !self.is_loaded() {
            let style = font.style & (style::BOLD | style::ITALIC);
            let size = setting
                .horizontal
                .max(setting.vertical)
                .pixels(font.size.into())
                .clamp(1, 255) as u8;
            for size in [size, font.size.saturating_mul(2).min(size), font.size] {
                self.install(FontId {
                    size,
                    style,
                    ..font
                })?;
                // The Font Manager answers with the system font when it has no room for another.
                if self.family == font.family && self.is_loaded() {
                    break;
                }
            }
            Error::unless_allocated(self.is_loaded())?;
        }
        Ok(FontView::of(self.handle))
    }

    fn is_loaded(&self) -> bool {
        let font = self
            .handle
            .non_null()
            .and_then(|handle| handle.read().non_null());
        font.is_some_and(|font| {
            font.get(Font::FAMILY) == self.family && font.get(Font::SIZE) == self.size
        })
    }

    fn install(&mut self, id: FontId) -> Result<(), Error> {
        let (port, mut found, mut sizes) = (get_port(), FontStats::ZERO, [0; 4]);
        let port_font = port.get(Port::FONT);
        // Installing a font grows three of QuickDraw's buffers by its height times their width,
        // which with a band's width is 120 KB. Nothing is ever drawn in this font.
        save_buf_dims(&mut sizes);
        let _ = set_buf_dims(NARROWEST_BUFFER, sizes[1], sizes[2]);
        self.handle = Far::NULL;
        if font_patch::passing_through(|| install_with_stats(id, DO_NOT_SCALE, &mut found)).is_ok()
        {
            let handle = port.get(Port::FONT);
            let font = handle.read();
            *self = Self {
                handle,
                family: font.get(Font::FAMILY),
                size: font.get(Font::SIZE),
            };
            if found.stats & (stats::IN_MEMORY | stats::PURGEABLE) != stats::IN_MEMORY {
                set_purge_stat(found.id, stats::PURGEABLE);
            }
        }
        set_font(port_font);
        Error::unless_allocated(restore_buf_dims(&sizes).is_ok())
    }
}
