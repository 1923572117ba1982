//! The three built-in fonts, downloaded fonts, and bold and wide characters.

use crate::head::{HEAD_DOTS, Pattern};
use crate::{BadParameter, Config};
use iigs_text::Accent;

const FIRST_CODE: u8 = b' ';
const GLYPHS: usize = 96;
const WIDEST: usize = 7;
const BUILT_IN: u8 = 3;
const DOWNLOAD_SLOTS: usize = 2;
const DOWNLOAD_HEADER: usize = 4;

/// The longest list that a font download can use.
pub const LONGEST_DOWNLOAD: usize = DOWNLOAD_HEADER + GLYPHS * WIDEST;
pub const WIDTH_TABLE_BYTES: usize = 8;

/// The guide's figure 3-3: the columns that each width doubles, the first in bit 7. Width 7 also
/// doubles the columns that only a wider font has.
const WIDTH_TABLE: [u8; WIDTH_TABLE_BYTES] = [0x00, 0x20, 0x88, 0x50, 0x70, 0xA8, 0xD8, 0xFE];

pub struct Font {
    columns: u8,
    glyphs: [Pattern; GLYPHS],
}

pub static STANDARD: Font = Font::drawn(5, include_bytes!("../fonts/standard.txt"));
static COMPACT: Font = Font::drawn(4, include_bytes!("../fonts/compact.txt"));
static ROMAN: Font = Font::drawn(7, include_bytes!("../fonts/roman.txt"));

impl Font {
    const ABSENT: Self = Self {
        columns: 0,
        glyphs: [[0; HEAD_DOTS]; GLYPHS],
    };

    const fn drawn(columns: u8, drawing: &[u8]) -> Self {
        Self {
            columns,
            glyphs: read_drawing(columns as usize, drawing),
        }
    }

    /// `code` is from $20 to $7F.
    pub fn glyph(&self, code: u8) -> &Pattern {
        &self.glyphs[usize::from(code - FIRST_CODE)]
    }

    /// Only a short letter has room for an accent, and an i in place of its dot.
    fn accented(&self, code: u8, accent: Accent) -> Pattern {
        let mut glyph = *self.glyph(code);
        if code == b'i' || glyph[0] | glyph[1] == 0 {
            let rows: [u8; 2] = match accent {
                Accent::Grave => [0x40, 0x20],
                Accent::Acute => [0x10, 0x20],
                Accent::Circumflex => [0x20, 0x50],
                Accent::Tilde => [0x50, 0xA0],
                Accent::Dieresis => [0x50, 0x00],
                Accent::Ring => [0x20, 0x00],
                Accent::Caron => [0x50, 0x20],
            };
            [glyph[0], glyph[1]] = rows.map(|row| row >> u8::from(self.columns > 5));
        }
        glyph
    }
}

/// Reads a file of `fonts/` at compile time. A misdrawn row stops the build.
pub const fn read_drawing<const ROWS: usize, const COUNT: usize>(
    columns: usize,
    text: &[u8],
) -> [[u8; ROWS]; COUNT] {
    const BAND: usize = 16;
    let mut glyphs = [[0; ROWS]; COUNT];
    let mut at = 0;
    let mut row = 0;
    while at < text.len() {
        let is_drawing = matches!(text[at], b'#' | b'.');
        let mut x = 0;
        while text[at] != b'\n' {
            if is_drawing && text[at] == b'#' {
                let glyph = row / ROWS * BAND + x / (columns + 1);
                glyphs[glyph][row % ROWS] |= 0x80 >> (x % (columns + 1));
            }
            x += (text[at] != b'\r') as usize;
            at += 1;
        }
        if is_drawing {
            assert!(x + 1 == BAND * (columns + 1), "a row has the wrong length");
            row += 1;
        }
        at += 1;
    }
    assert!(row == COUNT / BAND * ROWS, "a row is missing");
    glyphs
}

/// How a character is struck.
#[derive(Clone, Copy)]
pub struct Style {
    /// A built-in font's number, or the count of those plus a download's slot.
    face: u8,
    /// The columns that are struck twice, the first in bit 7.
    doubled: u8,
    bold: bool,
}

impl Style {
    pub const PLAIN: Self = Self {
        face: 0,
        doubled: 0,
        bold: false,
    };
}

/// Everything that shapes a character.
pub struct Fonts {
    downloads: [(u8, Font); DOWNLOAD_SLOTS],
    width_table: [u8; WIDTH_TABLE_BYTES],
}

impl Fonts {
    pub const fn new() -> Self {
        Self {
            downloads: [const { (0, Font::ABSENT) }; DOWNLOAD_SLOTS],
            width_table: WIDTH_TABLE,
        }
    }

    fn slot_of(&self, number: u8) -> Option<usize> {
        let holds_it = |(held, font): &(u8, Font)| *held == number && font.columns != 0;
        self.downloads.iter().position(holds_it)
    }

    fn face(&self, number: u8) -> Option<u8> {
        let download = self.slot_of(number).map(|slot| BUILT_IN + slot as u8);
        download.or((number < BUILT_IN).then_some(number))
    }

    fn font(&self, face: u8) -> &Font {
        match face {
            0 => &STANDARD,
            1 => &COMPACT,
            2 => &ROMAN,
            BUILT_IN => &self.downloads[0].1,
            _ => &self.downloads[1].1,
        }
    }

    pub fn has(&self, number: u8) -> bool {
        self.face(number).is_some()
    }

    pub fn style(&self, config: &Config) -> Style {
        let face = self.face(config.font).unwrap_or(0);
        let doubled = self.width_table[usize::from(config.width & 7)];
        Style {
            face,
            doubled: doubled & !(0xFF >> self.font(face).columns),
            bold: config.bold,
        }
    }

    /// Head steps from a character's first column to the end of its last.
    pub fn columns(&self, style: Style) -> u8 {
        self.font(style.face).columns + style.doubled.count_ones() as u8 + u8::from(style.bold)
    }

    /// Hands `strike` the character in parts, each with its distance from the left edge.
    #[inline]
    pub fn draw(
        &self,
        code: u8,
        accent: Option<Accent>,
        style: Style,
        mut strike: impl FnMut(u16, &Pattern),
    ) {
        let (font, accented);
        font = self.font(style.face);
        let mut glyph = font.glyph(code);
        if let Some(accent) = accent.filter(|_| style.face < BUILT_IN) {
            accented = font.accented(code, accent);
            glyph = &accented;
        }
        if style.doubled == 0 && !style.bold {
            return strike(0, glyph);
        }
        let mut left = [0; HEAD_DOTS];
        let mut right = [0; HEAD_DOTS];
        for row in 0..HEAD_DOTS {
            let dots = widen(glyph[row], style.doubled);
            [left[row], right[row]] =
                (if style.bold { dots | dots >> 1 } else { dots }).to_be_bytes();
        }
        strike(0, &left);
        strike(8, &right);
    }

    /// An empty list restores the guide's table.
    pub fn set_width_table(&mut self, list: &[u8]) -> Result<(), BadParameter> {
        self.width_table = match list {
            [] => WIDTH_TABLE,
            _ => list.try_into().map_err(|_| BadParameter)?,
        };
        Ok(())
    }

    /// `list` is the font's number, its columns, its first code and its count of characters, then
    /// each character's columns as in raw graphics. A count of zero removes the font.
    pub fn download(&mut self, list: &[u8]) -> Result<(), BadParameter> {
        let &[number @ 0..8, columns, first, count, ref dots @ ..] = list else {
            return Err(BadParameter);
        };
        if count == 0 && dots.is_empty() {
            if let Some(slot) = self.slot_of(number) {
                self.downloads[slot].1.columns = 0;
            }
            return Ok(());
        }
        let first = usize::from(first.checked_sub(FIRST_CODE).ok_or(BadParameter)?);
        let width = usize::from(columns);
        let count = usize::from(count);
        if !(1..=WIDEST).contains(&width) || first + count > GLYPHS || dots.len() != width * count {
            return Err(BadParameter);
        }
        let free = self.downloads.iter().position(|(_, f)| f.columns == 0);
        let (held, font) =
            &mut self.downloads[self.slot_of(number).or(free).ok_or(BadParameter)?];
        *held = number;
        *font = Font::ABSENT;
        font.columns = columns;
        for (glyph, columns) in font.glyphs[first..].iter_mut().zip(dots.chunks(width)) {
            for (x, &column) in columns.iter().enumerate() {
                for (row, dots) in glyph.iter_mut().zip(column_pattern(column)) {
                    *row |= dots >> x;
                }
            }
        }
        Ok(())
    }
}

/// A column of raw graphics, whose bit 0 is the bottom dot.
pub fn column_pattern(mut column: u8) -> Pattern {
    let mut pattern = [0; HEAD_DOTS];
    for row in &mut pattern {
        column <<= 1;
        *row = column & 0x80;
    }
    pattern
}

/// Seven columns doubled and a bold overstrike make fifteen, so a word holds any row.
fn widen(mut row: u8, mut doubled: u8) -> u16 {
    if doubled == 0 {
        return u16::from_be_bytes([row, 0]);
    }
    let mut wide = 0;
    let mut dot = 0x8000;
    while row != 0 {
        for _ in 0..if doubled & 0x80 != 0 { 2 } else { 1 } {
            if row & 0x80 != 0 {
                wide |= dot;
            }
            dot >>= 1;
        }
        row <<= 1;
        doubled <<= 1;
    }
    wide
}
