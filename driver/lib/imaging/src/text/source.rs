//! Finds the strikes that a font's glyphs are made from.

use super::face::Setting;
use super::font_patch;
use crate::error::Error;
use crate::store::Kept;
use print_read::FontView;
use stylewriter_page::glyph::Shape;
use toolbox_sys::font::{DO_NOT_SCALE, Font, FontId, FontStats, Styles, install_with_stats};
use toolbox_sys::quickdraw::{
    Port, get_port, restore_buf_dims, save_buf_dims, set_buf_dims, set_font,
};
use toolbox_sys::{Far, Handle};

const NARROWEST_BUFFER: u16 = 8;

#[derive(Clone, Copy)]
pub struct Source {
    /// The application's own font, which has no other strikes.
    pub own: Kept<Font>,
    large: Installed,
    screen: Installed,
    /// The one that last had a character which `large` lacks.
    lender: Installed,
}

impl Source {
    pub const fn new(own: Kept<Font>) -> Self {
        Self {
            own,
            large: Installed::NONE,
            screen: Installed::NONE,
            lender: Installed::NONE,
        }
    }

    /// The nearest strike to the enlarged font, as it is: the Font Manager's own scaling is slow and
    /// coarse.
    pub fn best(&mut self, font: FontId, setting: &Setting) -> Result<FontView, Error> {
        if self.own.is_some() {
            return Ok(FontView::at(self.own.get()));
        }
        self.large.get(font, || {
            let scale = setting.horizontal.max(setting.vertical);
            scale.pixels(font.size.into()).clamp(1, 255) as u8
        })
    }

    /// False if the screen shows a box for the character.
    pub fn is_on_screen(&mut self, font: FontId, code: u8) -> Result<bool, Error> {
        Ok(self.screen.get(font, || font.size)?.has(code))
    }

    /// Reads a character from the largest strike that has it, and returns that strike.
    pub fn read_shape(
        &mut self,
        font: FontId,
        setting: &Setting,
        code: u8,
        shape: &mut Shape,
    ) -> Result<FontView, Error> {
        let mut has_ink = |strike: &FontView| {
            strike.read_shape(code, shape);
            strike.has(code) && !shape.bounds.is_empty()
        };
        let best = self.best(font, setting)?;
        let is_in_best = has_ink(&best);
        let mut size = best.id.size;
        if is_in_best && code.is_ascii_graphic() || code == b' ' || size <= font.size {
            return Ok(best);
        }
        // What the screen shows as a box or a blank is printed as one.
        let screen = self.screen.get(font, || font.size)?;
        if !has_ink(&screen) {
            return Ok(screen);
        }
        if is_in_best {
            let best = self.best(font, setting)?;
            has_ink(&best);
            return Ok(best);
        }
        loop {
            let lender = self.lender.get(font, || {
                size = (size - size.div_ceil(4)).max(font.size);
                size
            })?;
            if has_ink(&lender) || size == font.size {
                return Ok(lender);
            }
            self.lender = Installed::NONE;
        }
    }
}

/// A strike of the Font Manager's. It is left purgeable, so it is looked for again before each use.
#[derive(Clone, Copy)]
struct Installed {
    handle: Handle<Font>,
    /// Tell it from whatever may since have been given its handle.
    family: u16,
    size: u16,
}

impl Installed {
    const NONE: Self = Self {
        handle: Far::NULL,
        family: 0,
        size: 0,
    };

    /// The strike nearest to `size`, unless one is loaded. If memory is short, a smaller one has to do.
    fn get(&mut self, font: FontId, size: impl FnOnce() -> u8) -> Result<FontView, Error> {
        if !self.is_loaded() {
            self.load(font, size())?;
        }
        Ok(FontView::at(self.handle.read()))
    }

    fn load(&mut self, font: FontId, size: u8) -> Result<(), Error> {
        let style = (font.styles() & (Styles::BOLD | Styles::ITALIC)).bits();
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
        Error::unless_allocated(self.is_loaded())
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
        let port = get_port();
        let mut found = FontStats::ZERO;
        let mut sizes = [0; 4];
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
            found.restore_purging();
        }
        set_font(port_font);
        Error::unless_allocated(restore_buf_dims(&sizes).is_ok())
    }
}
