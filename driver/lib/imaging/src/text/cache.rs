//! Keeps the glyphs that have been drawn, ready to copy. When it is full it starts afresh.

use super::face::{Face, Setting, Workspace};
use super::outline_files::OutlineFiles;
use super::source::Source;
use crate::error::Error;
use crate::store::Kept;
use heapless::Vec;
use print_outline::Size;
use print_read::FontView;
use stylewriter_page::geometry::Turn;
use stylewriter_raster::{Area, Glyph, Surface, fill_area};
use toolbox_sys::font::{Font, FontId, Styles};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
use toolbox_sys::{Block, Far, Point, Rect};

const SMALLEST: u32 = 8 * 1024;
const LARGEST: u32 = 0xFF00;
const MOST_FACES: usize = 24;
/// For each character of a face, its glyph's offset; 0 if it has not been drawn.
const TABLE_BYTES: u16 = 2 * 256;
/// Sizes are multiples of this, and no glyph lies at offset 0.
const GRAIN: u16 = 8;
/// In place of a count of columns: the glyph is too large to keep, and is painted each time.
pub const NOT_KEPT: u16 = 0xFFFF;

struct Entry {
    face: Face,
    /// Its table's offset.
    table: u16,
    source: Source,
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct GlyphCache {
    memory: Block,
    size: u16,
    used: u16,
    pub setting: Setting,
    pub face: Face,
    table: Far,
    /// How to draw the glyph in the workspace, which may be from another source than the face's.
    pub glyph_face: Face,
    /// Which of `faces` is `face`.
    current: usize,
    pub workspace: Workspace,
    pub files: OutlineFiles,
    faces: Vec<Entry, MOST_FACES>,
}

impl GlyphCache {
    pub const EMPTY: Self = Self {
        memory: Block::NONE,
        size: 0,
        used: 0,
        setting: Setting::NONE,
        current: 0,
        faces: Vec::new(),
        face: Face::NONE,
        glyph_face: Face::NONE,
        table: Far::NULL,
        workspace: Workspace::EMPTY,
        files: OutlineFiles::NONE,
    };

    /// Glyphs last from page to page, while the setting stays the same.
    pub fn prepare(&mut self, setting: Setting, budget: u32) -> Result<(), Error> {
        if !self.memory.is_held() || self.setting != setting {
            self.size = self
                .memory
                .allocate_up_to(budget.min(LARGEST), SMALLEST, WITHIN_A_BANK)
                as u16;
            self.setting = setting;
            self.forget_all();
        } else if self.faces.iter().any(|entry| entry.source.own.is_some()) {
            // The copy of an application's font went with its page.
            self.forget_all();
        }
        Error::unless_allocated(self.memory.is_held())
    }

    pub fn release(&mut self) {
        self.forget_glyphs();
        self.files.release();
    }

    pub fn forget_glyphs(&mut self) {
        self.memory.free();
    }

    fn forget_all(&mut self) {
        self.faces.clear();
        self.used = GRAIN;
    }

    /// Returns the offset of `bytes` cleared bytes, for which there is room.
    fn take(&mut self, bytes: u16) -> u16 {
        let offset = self.used;
        let bytes = bytes.next_multiple_of(GRAIN);
        self.used += bytes;
        fill_area(
            &Area {
                start: self.memory.start::<u8>().plus(offset),
                bytes,
                rows: 1,
                stride: 0,
            },
            0,
        );
        offset
    }

    fn has_room(&self, bytes: u16) -> bool {
        self.size - self.used >= bytes + GRAIN
    }

    /// Makes a face the current one.
    pub fn select(
        &mut self,
        font: FontId,
        own: Kept<Font>,
        sample_width: u16,
        turn: Turn,
    ) -> Result<(), Error> {
        // An underline is drawn apart from the glyphs.
        let font = FontId {
            style: (font.styles() - Styles::UNDERLINE).bits(),
            ..font
        };
        for (index, entry) in self.faces.iter().enumerate() {
            if entry.face.font == font && entry.face.turn == turn && entry.source.own == own {
                self.current = index;
                self.face = entry.face;
                self.table = self.memory.start::<u8>().plus_in_bank(entry.table);
                return Ok(());
            }
        }
        let mut source = Source::new(own);
        self.face.font = font;
        self.face.turn = turn;
        self.face.sample_width = sample_width;
        if !own.is_some()
            && let Some((file, style)) = self.files.nearest(font.family, font.style)
        {
            self.face.draw_from_outlines(file, style, &self.setting);
        } else {
            let strike = source.best(font, &self.setting)?;
            draw_from_strike(&mut self.face, &strike, &self.setting, &mut self.workspace);
        }
        if self.faces.is_full() || !self.has_room(TABLE_BYTES) {
            self.forget_all();
        }
        self.add_face(source);
        Ok(())
    }

    fn add_face(&mut self, source: Source) {
        let table = self.take(TABLE_BYTES);
        self.table = self.memory.start::<u8>().plus(table);
        self.current = self.faces.len();
        // Both callers have made room.
        let _ = self.faces.push(Entry {
            face: self.face,
            table,
            source,
        });
    }

    /// In the current face. It is good until the next glyph is drawn.
    #[inline(always)]
    pub fn find(&self, code: u8) -> Option<Far<Glyph>> {
        let offset = self.table.word(u16::from(code) * 2);
        (offset != 0).then(|| self.memory.start().plus_in_bank(offset))
    }

    /// Puts a letter's outline in the workspace. False if it has to come from a strike.
    pub fn read_outline(&mut self, code: u8, size: &Size) -> Result<bool, Error> {
        let Face { font, source, .. } = self.face;
        let strikes = &mut self.faces[self.current].source;
        if !self.face.has_outlines() || !code.is_ascii() && !strikes.is_on_screen(font, code)? {
            return Ok(false);
        }
        let file = self.files.get(source.family, source.style);
        Ok(file.is_some_and(|file| {
            self.workspace
                .letter
                .read(move |at| file.word(at), code, size)
        }))
    }

    /// Puts a glyph in the workspace, and returns its advance.
    fn read(&mut self, code: u8) -> Result<i16, Error> {
        self.glyph_face = self.face;
        if self.read_outline(code, &{ self.face.size })? {
            return Ok(self.workspace.letter.advance as i16 - self.face.spare_width);
        }
        let face = &mut self.glyph_face;
        let workspace = &mut self.workspace;
        let entry = &mut self.faces[self.current];
        let source = &mut entry.source;
        let strike = source.read_shape(face.font, &self.setting, code, &mut workspace.shape)?;
        if strike.id != face.source {
            draw_from_strike(face, &strike, &self.setting, workspace);
            strike.read_shape(code, &mut workspace.shape);
            self.face.top = self.face.top.min(face.top);
            self.face.bottom = self.face.bottom.max(face.bottom);
            entry.face = self.face;
        }
        Ok(face.stylus.horizontal.eighths(strike.width(code) as i16))
    }

    pub fn add(&mut self, code: u8) -> Result<Far<Glyph>, Error> {
        let advance = self.read(code)?;
        let bounds = self.glyph_face.bounds(&self.workspace);
        let mut glyph = Glyph {
            advance,
            left: bounds.left,
            top: bounds.top,
            columns: 0,
            rows: 0,
        };
        let mut bytes = 0;
        if !bounds.is_empty() {
            glyph.columns = (bounds.width() as u16).div_ceil(8);
            glyph.rows = bounds.height() as u16;
            // A line's letters must fit together. Outlines are quick to draw a strip at a time.
            let share = if self.glyph_face.has_outlines() {
                24
            } else {
                8
            };
            if glyph.columns <= self.size / share / glyph.rows {
                bytes = glyph.columns * glyph.rows;
            } else {
                glyph.columns = NOT_KEPT;
            }
        }
        let size = size_of::<Glyph>() as u16 + bytes;
        if !self.has_room(size) {
            let source = self.faces[self.current].source;
            self.forget_all();
            self.add_face(source);
        }
        let offset = self.take(size);
        self.table.set_word(u16::from(code) * 2, offset);
        let place: Far<Glyph> = self.memory.start().plus(offset);
        place.write(glyph);
        if bytes != 0 {
            let start = place.plus(size_of::<Glyph>() as u16).cast();
            self.glyph_face.paint(
                &mut self.workspace,
                &Surface {
                    start,
                    column_step: glyph.rows,
                    row_step: 1,
                    bounds,
                    pen: Point::ZERO,
                },
            );
        }
        Ok(place)
    }

    /// Draws a glyph row by row in a block of its own, and returns its bounds.
    pub fn draw_uncached(&mut self, code: u8, block: &mut Block) -> Result<Rect, Error> {
        self.read(code)?;
        let bounds = self.glyph_face.bounds(&self.workspace);
        if bounds.is_empty() {
            return Ok(Rect::ZERO);
        }
        let bytes = (bounds.width() as u16).div_ceil(8);
        let size = bytes
            .saturating_mul(bounds.height() as u16)
            .checked_next_multiple_of(GRAIN);
        let size = size.ok_or(Error::OutOfMemory)?;
        Error::unless_allocated(block.allocate(size.into(), WITHIN_A_BANK))?;
        let start = block.start();
        fill_area(
            &Area {
                start,
                bytes: size,
                rows: 1,
                stride: 0,
            },
            0,
        );
        let surface = Surface {
            start,
            column_step: 1,
            row_step: bytes,
            bounds,
            pen: Point::ZERO,
        };
        self.glyph_face.paint(&mut self.workspace, &surface);
        Ok(bounds)
    }

    /// For a glyph that is [`NOT_KEPT`].
    pub fn paint(&mut self, code: u8, surface: &Surface) -> Result<(), Error> {
        self.read(code)?;
        self.glyph_face.paint(&mut self.workspace, surface);
        Ok(())
    }
}

fn draw_from_strike(
    face: &mut Face,
    strike: &FontView,
    setting: &Setting,
    workspace: &mut Workspace,
) {
    face.draw_from_strike(strike, setting);
    strike.read_shape(b'l', &mut workspace.shape);
    let em = setting.horizontal.eighths(face.font.size.into());
    face.stylus
        .flesh_out(&workspace.shape, em, setting.rows_are_doubled);
}
