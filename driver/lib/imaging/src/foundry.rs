//! Single glyphs of the application's fonts, from their best strikes and with their styles.

use crate::error::Error;
use crate::record::fonts::Fonts;
use crate::store::{Kept, Store};
use crate::text::cache::GlyphCache;
use crate::text::face::Setting;
use print_read::FontView;
use stylewriter_page::checksum;
use stylewriter_page::geometry::{Scale, Turn};
use toolbox_sys::font::{Font, FontId};
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{Port, get_port};
use toolbox_sys::{Block, Far, Rect};

#[repr(C)]
pub struct Foundry {
    font: FontId,
    sample_width: u16,
    own: Kept<Font>,
    /// The last of the application's own fonts to be chosen, and its checksum.
    summed: (Kept<Font>, u32),
    glyph: Block,
    store: Store,
    fonts: Fonts,
    cache: GlyphCache,
}

impl Foundry {
    pub const EMPTY: Self = Self {
        font: FontId::ZERO,
        sample_width: 0,
        own: Kept::NONE,
        summed: (Kept::NONE, 0),
        glyph: Block::NONE,
        store: Store::EMPTY,
        fonts: Fonts::NONE,
        cache: GlyphCache::EMPTY,
    };

    pub fn release(&mut self) {
        self.summed.0 = Kept::NONE;
        self.glyph.free();
        self.store.clear();
        self.fonts.clear();
        self.cache.release();
    }

    /// Takes the font of `port`, which is current and is about to draw `letters`. Returns a checksum
    /// that tells the application's own fonts apart, or 0 for one of the Font Manager's.
    pub fn choose(
        &mut self,
        port: Far<Port>,
        font: FontId,
        letters: impl Iterator<Item = u8>,
    ) -> Result<u32, Error> {
        let view = FontView::at(port.get(Port::FONT).read());
        let known = self.fonts.identify(port, &view, letters, &mut self.store)?;
        (self.font, self.sample_width, self.own) = (font, known.sample_width, known.own);
        if !known.own.is_some() {
            return Ok(0);
        }
        if self.summed.0 != known.own {
            let start = known.own.get();
            let words = (FontView::at(start).bytes() / 2) as u16;
            let sum = checksum((0..words).map(|at| start.plus(at).word(at)));
            self.summed = (known.own, sum.max(1));
        }
        Ok(self.summed.1)
    }

    /// Whether the chosen font has `code` as `font` now has it.
    pub fn has_same_letter(&self, font: &FontView, code: u8) -> bool {
        self.fonts.latest_has(font, code)
    }

    /// The chosen font's width on the screen for [`SAMPLE`](stylewriter_page::layout::SAMPLE).
    pub fn sample_width(&self) -> u16 {
        self.sample_width
    }

    /// Draws a glyph with `fineness` dots to a pixel, and returns its bounds from the pen.
    pub fn cast(&mut self, code: u8, fineness: u8) -> Result<Rect, Error> {
        let scale = Scale::ONE.times(fineness.into(), 1);
        let setting = Setting {
            horizontal: scale,
            vertical: scale,
            rows_are_doubled: false,
            fits_screen: true,
        };
        self.cache.prepare(setting, 0)?;
        // Looking for a strike changes these.
        let port = get_port();
        let (id, size, face) = (
            port.get(Port::FONT_ID),
            port.get(Port::TEXT_SIZE),
            port.get(Port::TEXT_FACE),
        );
        let selected = self
            .cache
            .select(self.font, self.own, self.sample_width, Turn::NONE);
        let bounds = selected.and_then(|()| self.cache.draw_apart(code, &mut self.glyph));
        port.set(Port::FONT_ID, id);
        port.set(Port::TEXT_SIZE, size);
        port.set(Port::TEXT_FACE, face);
        bounds
    }

    /// Shows an alert for each outline file that could not be used, unless it has already.
    pub fn report_outline_faults(&mut self) {
        self.cache.files.report_faults();
    }

    /// Of the last glyph's rows, each of which is whole bytes.
    #[inline]
    pub fn byte(&self, at: u16) -> u8 {
        self.glyph.start::<u8>().byte(at)
    }

    /// Those bytes from `at` on.
    pub fn copy(&self, at: u16, into: &mut [u8]) {
        let from = self.glyph.start::<u8>().plus(at);
        block_move(from, Far::to(into.as_mut_ptr()), into.len() as u32);
    }
}
