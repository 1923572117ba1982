//! Single glyphs of the application's fonts, from their outlines or their best strikes, with their styles.

use crate::error::Error;
use crate::record::fonts::Fonts;
use crate::store::{Kept, Store};
use crate::text::cache::GlyphCache;
use crate::text::face::{Face, Setting};
use print_outline::{Letter, Size};
use print_read::FontView;
use stylewriter_page::checksum;
use stylewriter_page::geometry::{Scale, Turn};
use toolbox_sys::font::{Font, FontId};
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{Port, get_port};
use toolbox_sys::{Block, Far, Rect};

/// How an outline that was read differs from the glyph that was asked for.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Enlargement {
    /// Its dots to one of the glyph's.
    pub times: u16,
    /// In its dots. Unless this is 0, it is to be drawn again that far to the right.
    pub bold: i16,
}

#[repr(C)]
pub struct GlyphMaker {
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

impl GlyphMaker {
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
        self.end_page();
        self.cache.release();
    }

    /// Gives back all but the outline files.
    pub fn end_page(&mut self) {
        self.summed.0 = Kept::NONE;
        self.glyph.free();
        self.store.clear();
        self.fonts.clear();
        self.cache.forget_glyphs();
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
        self.font = font;
        self.sample_width = known.sample_width;
        self.own = known.own;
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

    /// [`GlyphMaker::draw`], by the name that programs may know.
    pub fn cast(&mut self, code: u8, fineness: u8) -> Result<Rect, Error> {
        self.draw(code, fineness)
    }

    /// Draws a glyph with `fineness` dots to a pixel, and returns its bounds from the pen.
    pub fn draw(&mut self, code: u8, fineness: u8) -> Result<Rect, Error> {
        let mut bounds = Rect::ZERO;
        self.with_face(fineness, &mut |glyph_maker| {
            bounds = glyph_maker
                .cache
                .draw_uncached(code, &mut glyph_maker.glyph)?;
            Ok(())
        })?;
        Ok(bounds)
    }

    /// In dots, if the last glyph was drawn from outlines: its width, with its style.
    pub fn own_width(&self) -> Option<i16> {
        let face = &self.cache.glyph_face;
        let width = (self.letter().advance / 8) as i16 + face.bold + face.shadow;
        face.has_outlines().then_some(width)
    }

    /// Reads a glyph's outline, in place of drawing it. `None` if it has none, or is hollow.
    pub fn read_outline(&mut self, code: u8, fineness: u8) -> Result<Option<Enlargement>, Error> {
        /// In eighths. Fitting a letter of this size to whole dots changes nothing that shows.
        const LARGE_EM: u16 = 8000;
        let mut enlargement = None;
        self.with_face(fineness, &mut |Self { cache, .. }| {
            let Face {
                size,
                bold,
                outline,
                ..
            } = cache.face;
            let times = (LARGE_EM / size.across.max(size.up).max(1)).clamp(1, 255);
            let size = Size::new(size.across * times, size.up * times, size.is_slanted);
            if outline == 0 && cache.read_outline(code, &size)? {
                let bold = bold * times as i16;
                enlargement = Some(Enlargement { times, bold });
            }
            Ok(())
        })?;
        Ok(enlargement)
    }

    /// The one that was last read.
    pub fn letter(&self) -> &Letter {
        &self.cache.workspace.letter
    }

    /// Runs `work` with the chosen font as the cache's face.
    fn with_face(
        &mut self,
        fineness: u8,
        work: &mut dyn FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let scale = Scale::ONE.times(fineness.into(), 1);
        let setting = Setting {
            horizontal: scale,
            vertical: scale,
            rows_are_doubled: false,
            fits_screen: true,
            is_landscape: false,
        };
        self.cache.prepare(setting, 0)?;
        // Looking for a strike changes these.
        let port = get_port();
        let id = port.get(Port::FONT_ID);
        let size = port.get(Port::TEXT_SIZE);
        let face = port.get(Port::TEXT_FACE);
        let selected = self
            .cache
            .select(self.font, self.own, self.sample_width, Turn::NONE);
        let outcome = selected.and_then(|()| work(self));
        port.set(Port::FONT_ID, id);
        port.set(Port::TEXT_SIZE, size);
        port.set(Port::TEXT_FACE, face);
        outcome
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
