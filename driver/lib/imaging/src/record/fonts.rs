//! Tells the Font Manager's fonts from an application's own, and keeps copies of those.

use crate::error::Error;
use crate::store::{Kept, Store};
use heapless::Vec;
use print_read::FontView;
use toolbox_sys::font::{DO_NOT_SCALE, Font, FontId, FontStats, install_with_stats};
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{self as qd, Port};
use toolbox_sys::{Far, Handle};

#[derive(Clone, Copy)]
pub struct IdentifiedFont {
    handle: Handle<Font>,
    id: FontId,
    pub sample_width: u16,
    /// None for a font of the Font Manager's.
    pub own: Kept<Font>,
}

pub struct Fonts {
    /// The copy of the last to be identified, if it is an application's own.
    latest: Kept<Font>,
    /// Those that the page has used lately.
    known: Vec<IdentifiedFont, 16>,
}

impl Fonts {
    pub const NONE: Self = Self {
        latest: Kept::NONE,
        known: Vec::new(),
    };

    pub fn clear(&mut self) {
        self.known.clear();
    }

    /// Whether the last font to be identified has `code` as `font` now has it.
    pub fn latest_has(&self, font: &FontView, code: u8) -> bool {
        !self.latest.is_some() || font.has_same_glyph(&FontView::at(self.latest.get()), code)
    }

    /// Of the font in `port`, which is current and is about to draw `letters`. Memory may move.
    pub fn identify(
        &mut self,
        port: Far<Port>,
        font: &FontView,
        mut letters: impl Iterator<Item = u8>,
        store: &mut Store,
    ) -> Result<IdentifiedFont, Error> {
        let handle = port.get(Port::FONT);
        let id = font.id;
        let earlier = self
            .known
            .iter()
            .rfind(|known| known.handle == handle && known.id == id)
            .copied();
        if let Some(known) = earlier {
            self.latest = known.own;
            if !known.own.is_some() {
                return Ok(known);
            }
            // An application can change its font where it lies.
            let copy = FontView::at(known.own.get());
            if letters.all(|code| font.has_same_glyph(&copy, code)) {
                return Ok(known);
            }
        }
        let sample_width = font.sample_width();
        let bytes = font.bytes();
        let mut known = IdentifiedFont {
            handle,
            id,
            sample_width,
            own: Kept::NONE,
        };
        if earlier.is_some() || !is_font_managers(port, handle, id) {
            known.own = store.add(bytes)?;
            block_move(handle.read().cast(), known.own.get().cast(), bytes);
        }
        self.latest = known.own;
        if self.known.is_full() {
            self.known.clear();
        }
        let _ = self.known.push(known);
        Ok(known)
    }
}

/// A font's header can say anything, but only the Font Manager's own comes back when asked for.
fn is_font_managers(port: Far<Port>, handle: Handle<Font>, id: FontId) -> bool {
    let port_id = port.get(Port::FONT_ID);
    let size = port.get(Port::TEXT_SIZE);
    let face = port.get(Port::TEXT_FACE);
    let mut installed = Far::NULL;
    let mut buffers = [0; 4];
    let mut grown = [0; 4];
    qd::save_buf_dims(&mut buffers);
    // Scaling is slow, so it is allowed only once the family is known to exist.
    for scale in [DO_NOT_SCALE, 0] {
        let mut found = FontStats::ZERO;
        if install_with_stats(id, scale, &mut found).is_err() {
            break;
        }
        found.restore_purging();
        installed = port.get(Port::FONT);
        if installed == handle || found.id.family != id.family {
            break;
        }
    }
    qd::set_font(handle);
    qd::save_buf_dims(&mut grown);
    if grown != buffers {
        // They only shrink.
        let _ = qd::restore_buf_dims(&buffers);
    }
    qd::set_text_face(face);
    port.set(Port::FONT_ID, port_id);
    port.set(Port::TEXT_SIZE, size);
    installed == handle
}
