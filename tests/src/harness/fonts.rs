//! The Font Manager, with DejaVu dressed as IIGS fonts.

use super::heap::Use;
use super::memory::{Memory, access, little_endian};
use super::processor::Call;
use super::quickdraw::port;
use super::{Machine, long};
use ab_glyph::{Font, FontRef, ScaleFont};
use std::collections::BTreeMap;
use std::sync::Mutex;

pub const TOOL_TABLE: u32 = 0xE1_1800;
pub const INSTALL_WITH_STATS: u32 = 0xFE_0200;
const FUNCTIONS: u32 = 0x1D;
const TABLE_ENTRY: u32 = TOOL_TABLE + 4 * 0x1C;
/// What the dispatcher passes in A and Y, and a patch must pass on.
const WORK_AREA: (u16, u16) = (0x9A00, 0x00E1);
const DO_NOT_SCALE: u16 = 1;
/// Bits of a font's state.
const IN_MEMORY: u16 = 0x01;
const PURGEABLE: u16 = 0x10;
const LOADING_CYCLES: u64 = 20_000;

const FIRST_CHAR: u8 = b' ';
const LAST_CHAR: u8 = b'~';
const HEADER_WORDS: u16 = 7;
const LARGEST_SIZE: u8 = 120;
const BOLD: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Sans = 1,
    Serif,
    /// Installed in one small size only, which the driver has to enlarge.
    TwelvePoint,
    /// It has the number of Times, for which a PDF needs no glyphs.
    Times = 20,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FontId {
    pub family: Family,
    pub is_bold: bool,
    pub size: u8,
}

impl FontId {
    pub const fn plain(family: Family, size: u8) -> Self {
        Self {
            family,
            is_bold: false,
            size,
        }
    }

    pub(super) fn to_long(self) -> u32 {
        u32::from_le_bytes([self.family as u8, 0, self.is_bold.into(), self.size])
    }

    /// The strike that there is for a font ID.
    fn nearest(id: u32) -> Self {
        let [family, _, style, size] = id.to_le_bytes();
        let (family, size) = match family {
            2 => (Family::Serif, size),
            3 => (Family::TwelvePoint, 12),
            20 => (Family::Times, size),
            _ => (Family::Sans, size),
        };
        Self {
            family,
            is_bold: style & BOLD != 0,
            size: size.clamp(4, LARGEST_SIZE),
        }
    }

    /// A font record of version 1.5, whose strike may be larger than 128 KB.
    fn record(self) -> Vec<u8> {
        let font = FontRef::try_from_slice(match (self.family, self.is_bold) {
            (Family::Serif | Family::Times, false) => dejavu::serif::regular(),
            (Family::Serif | Family::Times, true) => dejavu::serif::bold(),
            (_, false) => dejavu::sans::regular(),
            (_, true) => dejavu::sans::bold(),
        })
        .expect("DejaVu is a font");
        let font = font.as_scaled(f32::from(self.size) * 1.125);
        let ascent = font.ascent().ceil() as i32;
        let descent = -font.descent().floor() as i32;
        let height = ascent + descent;
        let kern = -i32::from(self.size / 4);
        let mut dots = Vec::new();
        let mut columns = vec![0_u16];
        let mut widths = Vec::new();
        // The last glyph is the one for missing characters.
        for letter in (FIRST_CHAR..=LAST_CHAR).chain([b'?']) {
            let glyph = font.scaled_glyph(letter.into());
            let advance = font.h_advance(glyph.id).round() as u16;
            let start = columns[columns.len() - 1];
            let mut width = 0;
            let mut left = 0;
            if let Some(outline) = font.outline_glyph(glyph) {
                let bounds = outline.px_bounds();
                width = bounds.width() as u16;
                left = bounds.min.x as i32;
                outline.draw(|x, y, cover| {
                    let row = ascent + bounds.min.y as i32 + y as i32;
                    if cover > 0.4 && (0..height).contains(&row) {
                        dots.push((usize::from(start) + x as usize, row as usize));
                    }
                });
            }
            columns.push(start + width);
            widths.push(((left - kern).max(0) as u16) << 8 | advance);
        }
        let widest = widths.iter().fold(0, |most, word| most.max(word & 0xFF));
        widths.push(0xFFFF);
        let row_words = usize::from(columns[columns.len() - 1]).div_ceil(16);
        let mut bits = vec![0; 2 * row_words * height as usize];
        for (x, y) in dots {
            bits[2 * row_words * y + x / 8] |= 0x80 >> (x % 8);
        }
        let [widths_high, widths_low] = long((5 + bits.len() / 2 + columns.len()) as u32);
        let headers = [
            HEADER_WORDS,
            self.family as u16,
            self.is_bold.into(),
            self.size.into(),
            0x0105,
            widest,
            widths_high,
            0,
            FIRST_CHAR.into(),
            LAST_CHAR.into(),
            widest,
            kern as u16,
            -descent as u16,
            (i32::from(widest) - kern) as u16,
            height as u16,
            widths_low,
            ascent as u16,
            descent as u16,
            0,
            row_words as u16,
        ];
        let tables = little_endian(&[columns, widths].concat());
        [little_endian(&headers), bits, tables].concat()
    }

    fn cached_record(self) -> Vec<u8> {
        static RECORDS: Mutex<BTreeMap<FontId, Vec<u8>>> = Mutex::new(BTreeMap::new());
        let mut records = RECORDS.lock().expect("making a font does not panic");
        records.entry(self).or_insert_with(|| self.record()).clone()
    }
}

/// A font record in the emulated memory, which may be one that the driver made.
pub struct Strike {
    pub ascent: i32,
    pub height: i32,
    kern: i32,
    characters: std::ops::RangeInclusive<u32>,
    bits: u32,
    row_bytes: u32,
    columns: u32,
    widths: u32,
}

pub struct Glyph {
    pub advance: i32,
    /// From the pen.
    pub left: i32,
    pub columns: std::ops::Range<u32>,
}

impl Strike {
    pub fn of(memory: &Memory, handle: u32) -> Self {
        let font = memory.pointer(handle);
        let start = font + 2 * u32::from(memory.word(font));
        let word = |at: u32| u32::from(memory.word(start + at));
        let high_word = if memory.word(font + 8) >= 0x0105 {
            u32::from(memory.word(font + 12))
        } else {
            0
        };
        let bits = start + 0x1A;
        let row_bytes = 2 * word(0x18);
        Self {
            ascent: word(0x12) as i32,
            height: word(0x0E) as i32,
            kern: (word(0x08) as i16).into(),
            characters: word(0x02)..=word(0x04),
            bits,
            row_bytes,
            columns: bits + row_bytes * word(0x0E),
            widths: start + 0x10 + 2 * (high_word << 16 | word(0x10)),
        }
    }

    pub fn glyph(&self, memory: &Memory, letter: u8) -> Glyph {
        let code = Some(u32::from(letter)).filter(|code| self.characters.contains(code));
        let entry = 2 * (code.unwrap_or(self.characters.end() + 1) - self.characters.start());
        let column = |at: u32| u32::from(memory.word(self.columns + at));
        Glyph {
            advance: memory.byte(self.widths + entry).into(),
            left: self.kern + i32::from(memory.byte(self.widths + entry + 1)),
            columns: column(entry)..column(entry + 2),
        }
    }

    pub fn is_inked(&self, memory: &Memory, column: u32, row: i32) -> bool {
        memory.byte(self.bits + row as u32 * self.row_bytes + column / 8) & 0x80 >> (column % 8)
            != 0
    }
}

impl Machine {
    pub(super) fn install_font_manager(&mut self) {
        self.add_stand_in(INSTALL_WITH_STATS);
        let memory = &mut self.board.memory;
        memory.map(TOOL_TABLE, &FUNCTIONS.to_le_bytes(), access::READ);
        memory.map(
            TABLE_ENTRY,
            &(INSTALL_WITH_STATS - 1).to_le_bytes(),
            access::WRITE,
        );
    }

    pub(super) fn font_manager_is_patched(&self) -> bool {
        self.memory().long(TABLE_ENTRY) != INSTALL_WITH_STATS - 1
    }

    /// Returns the handle of the nearest strike.
    pub(super) fn load_font(&mut self, id: u32) -> u32 {
        let id = FontId::nearest(id);
        if !self.fonts.contains_key(&id) {
            self.purge_fonts();
            let handle = self.allocate(&id.cached_record(), Use::Font);
            self.fonts.insert(id, (handle, IN_MEMORY));
        }
        self.fonts[&id].0
    }

    /// As if memory were always short.
    pub(super) fn purge_fonts(&mut self) {
        let is_purgeable = |_: &FontId, font: &mut (u32, u16)| font.1 & PURGEABLE != 0;
        for (_, (handle, _)) in Vec::from_iter(self.fonts.extract_if(.., is_purgeable)) {
            self.dispose(handle, Use::Font);
            self.board.memory.map(handle, &[0; 4], access::READ);
        }
    }

    pub(super) fn set_font(&mut self, id: u32) {
        let handle = self.load_font(id);
        let port = self.current_port();
        self.board.memory.set_long(port + port::FONT, handle);
        self.board.memory.set_long(port + port::FONT_ID, id);
    }

    pub(super) fn font_manager(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // GetFamInfo
            0x0B1B => {
                let to = self.pull_pointer();
                let family = self.pull_word();
                let name = format!("{:?}", FontId::nearest(family.into()).family);
                let string = [&[name.len() as u8], name.as_bytes()].concat();
                self.board.store_bytes(to, &string);
                self.give_word(0);
                Ok(())
            }
            // SetPurgeStat
            0x0F1B => {
                let stats = self.pull_word();
                let id = FontId::nearest(self.pull_long());
                if let Some(font) = self.fonts.get_mut(&id) {
                    font.1 = IN_MEMORY | stats & PURGEABLE;
                }
                Ok(())
            }
            // InstallWithStats
            0x1C1B => {
                let stats = self.pull_long();
                let scale = self.pull_word();
                let id = self.pull_long();
                self.install_through_table(id, scale, stats)
            }
            _ => self.lack_stand_in(number),
        }
    }

    /// InstallWithStats, by way of any patch.
    pub(super) fn install_through_table(
        &mut self,
        id: u32,
        scale: u16,
        stats: u32,
    ) -> Result<(), u16> {
        let call = Call {
            a: WORK_AREA.0,
            y: WORK_AREA.1,
            inputs: &[&long(id)[..], &[scale], &long(stats)].concat(),
            is_tool: true,
            ..Call::default()
        };
        match self
            .call_code(self.memory().pointer(TABLE_ENTRY) + 1, call)
            .error
        {
            0 => Ok(()),
            error => Err(error),
        }
    }

    pub(super) fn install_with_stats(&mut self) -> Result<(), u16> {
        if (self.cpu.c(), self.cpu.y()) != WORK_AREA {
            self.fail("a patch lost the Font Manager's work area");
        }
        let stats = self.pull_pointer();
        let scale = self.pull_word();
        let id = self.pull_long();
        self.fonts_scaled += usize::from(scale & DO_NOT_SCALE == 0);
        self.may_fail("InstallWithStats")?;
        self.spend(LOADING_CYCLES);
        let found = FontId::nearest(id);
        let state = self.fonts.get_mut(&found);
        let state = state.map_or(0, |font| std::mem::replace(&mut font.1, IN_MEMORY));
        self.set_font(id);
        // The Font Manager makes QuickDraw's text buffer tall enough.
        let height = &mut self.graphics.buffers[1];
        *height = (*height).max(found.size.into());
        self.board
            .store_bytes(stats, &found.to_long().to_le_bytes());
        self.board.store_bytes(stats + 4, &state.to_le_bytes());
        Ok(())
    }
}
