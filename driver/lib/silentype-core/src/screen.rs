//! Reads the IIGS's text and Super Hi-Res screens out of its video memory.

use crate::font::{STANDARD, read_drawing};

/// A bank of memory that can hold a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Bank {
    /// Where programs draw a Super Hi-Res picture off screen, or have it shadowed from.
    Shadow = 0x01,
    Main = 0xE0,
    Auxiliary = 0xE1,
}

/// The machine's video hardware.
pub trait Video {
    fn byte(&self, bank: Bank, address: u16) -> u8;

    /// Whether the alternate character set, which has MouseText, is on.
    fn mouse_text(&self) -> bool;
}

/// The tone of solid ink. White is zero.
pub const BLACK: u8 = 16;

/// A grid of tones, read either row by row or column by column, in order.
pub trait Picture {
    /// Width and height.
    fn size(&self) -> (u16, u16);

    /// `tones` is as long as the picture is wide.
    fn row(&mut self, y: u16, tones: &mut [u8]);

    /// `tones` is as long as the picture is high, and starts at the bottom.
    fn column(&mut self, x: u16, tones: &mut [u8]);
}

const TEXT_PAGE: u16 = 0x0400;
pub const TEXT_LINES: u16 = 24;
const CELL_WIDTH: u16 = 7;
const CELL_HEIGHT: u16 = 8;

static MOUSE_TEXT: [[u8; 8]; 32] = read_drawing(7, include_bytes!("../fonts/mousetext.txt"));
/// The nearest ASCII to each MouseText character.
const MOUSE_TEXT_ASCII: &[u8; 32] = b"@@>Xvv<=<.v^-<#<>v^-L>##[]|*=+]|";

enum Cell {
    Normal(u8),
    Inverse(u8),
    MouseText(usize),
}

impl Cell {
    /// The lit dots of one row, the leftmost in bit 7.
    fn dots(&self, row: usize) -> u8 {
        let glyph_row = |code| STANDARD.glyph(code).get(row).map_or(0, |dots| dots >> 1);
        match *self {
            Self::Normal(code) => glyph_row(code),
            Self::Inverse(code) => !glyph_row(code),
            Self::MouseText(index) => MOUSE_TEXT[index][row],
        }
    }
}

pub struct TextScreen<'a, V> {
    video: &'a V,
    eighty_columns: bool,
    mouse_text: bool,
}

impl<'a, V: Video> TextScreen<'a, V> {
    pub fn new(video: &'a V, eighty_columns: bool) -> Self {
        Self {
            video,
            eighty_columns,
            mouse_text: video.mouse_text(),
        }
    }

    pub fn columns(&self) -> u16 {
        if self.eighty_columns { 80 } else { 40 }
    }

    /// The printable character nearest to what is shown.
    pub fn ascii(&self, column: u16, line: u16) -> u8 {
        match self.cell(column, line) {
            Cell::Normal(code) | Cell::Inverse(code) => code,
            Cell::MouseText(index) => MOUSE_TEXT_ASCII[index],
        }
    }

    fn cell(&self, column: u16, line: u16) -> Cell {
        let start = TEXT_PAGE + line % 8 * 0x80 + line / 8 * 40;
        let byte = match (self.eighty_columns, column % 2) {
            (false, _) => self.video.byte(Bank::Main, start + column),
            (true, 0) => self.video.byte(Bank::Auxiliary, start + column / 2),
            (true, _) => self.video.byte(Bank::Main, start + column / 2),
        };
        match byte {
            0x40..=0x5F if self.mouse_text => Cell::MouseText(usize::from(byte & 0x1F)),
            0x60..=0x7F if self.mouse_text => Cell::Inverse(byte),
            // Flashing characters are caught while they are inverse.
            0x00..=0x1F | 0x40..=0x5F => Cell::Inverse(byte | 0x40),
            0x20..=0x3F | 0x60..=0x7F => Cell::Inverse(byte & 0x3F),
            0x80..=0x9F => Cell::Normal(byte - 0x40),
            0xA0..=0xFF => Cell::Normal(byte - 0x80),
        }
    }
}

impl<V: Video> Picture for TextScreen<'_, V> {
    fn size(&self) -> (u16, u16) {
        (self.columns() * CELL_WIDTH, TEXT_LINES * CELL_HEIGHT)
    }

    fn row(&mut self, y: u16, tones: &mut [u8]) {
        for (tones, column) in tones.chunks_mut(CELL_WIDTH.into()).zip(0..) {
            let mut dots = self
                .cell(column, y / CELL_HEIGHT)
                .dots(usize::from(y % CELL_HEIGHT));
            for tone in tones {
                *tone = if dots & 0x80 != 0 { BLACK } else { 0 };
                dots <<= 1;
            }
        }
    }

    fn column(&mut self, x: u16, tones: &mut [u8]) {
        let column = x / CELL_WIDTH;
        let dot = 0x80 >> (x % CELL_WIDTH);
        for (tones, line) in tones.rchunks_mut(CELL_HEIGHT.into()).zip(0..) {
            let cell = self.cell(column, line);
            for (row, tone) in tones.iter_mut().rev().enumerate() {
                *tone = if cell.dots(row) & dot != 0 { BLACK } else { 0 };
            }
        }
    }
}

const PIXELS: u16 = 0x2000;
const LINE_BYTES: u16 = 160;
const LINES: usize = 200;
const CONTROL_BYTES: u16 = 0x9D00;
const PALETTES: u16 = 0x9E00;
const MODE_640: u8 = 0x80;
const FILL_MODE: u8 = 0x20;

pub struct SuperHiRes<'a, V> {
    video: &'a V,
    bank: Bank,
    /// 640 samples across rather than 320, whatever the mode of each line.
    fine: bool,
    /// For each colour of each palette.
    tones: [u8; 256],
    /// Each line's latest colour, which colour 0 repeats in fill mode.
    fill: [u8; LINES],
}

impl<'a, V: Video> SuperHiRes<'a, V> {
    pub fn new(video: &'a V, bank: Bank, fine: bool) -> Self {
        let mut tones = [0; 256];
        for (tone, address) in tones.iter_mut().zip((PALETTES..).step_by(2)) {
            let green_blue = video.byte(bank, address);
            let red = video.byte(bank, address + 1);
            let light = 5 * (red & 15) + 9 * (green_blue >> 4) + 2 * (green_blue & 15);
            *tone = BLACK - (light + 7) / 15;
        }
        Self {
            video,
            bank,
            fine,
            tones,
            fill: [0; LINES],
        }
    }

    /// The tones of the two halves of a nibble, which is a pixel in 320 mode and two in 640 mode.
    #[inline(always)]
    fn pair(&mut self, y: u16, control: u8, byte: u8, is_second: bool) -> [u8; 2] {
        let palette = control << 4;
        let tone = |colour: u8| self.tones[usize::from(palette | colour)];
        let nibble = if is_second { byte & 15 } else { byte >> 4 };
        if control & MODE_640 != 0 {
            // The four pixels of a byte use the palette's third, fourth, first and second quarters.
            let quarter = if is_second { 0 } else { 8 };
            return [tone(quarter | nibble >> 2), tone(quarter | 4 | nibble & 3)];
        }
        if control & FILL_MODE == 0 {
            return [tone(nibble); 2];
        }
        let latest = &mut self.fill[usize::from(y)];
        if nibble != 0 {
            *latest = nibble;
        }
        [tone(*latest); 2]
    }
}

impl<V: Video> Picture for SuperHiRes<'_, V> {
    fn size(&self) -> (u16, u16) {
        (if self.fine { 640 } else { 320 }, LINES as u16)
    }

    fn row(&mut self, y: u16, tones: &mut [u8]) {
        let control = self.video.byte(self.bank, CONTROL_BYTES + y);
        let start = PIXELS + y * LINE_BYTES;
        for x in 0..2 * LINE_BYTES {
            let byte = self.video.byte(self.bank, start + x / 2);
            let [left, right] = self.pair(y, control, byte, x % 2 == 1);
            let at = usize::from(x);
            match self.fine {
                true => [tones[2 * at], tones[2 * at + 1]] = [left, right],
                false => tones[at] = (left + right) / 2,
            }
        }
    }

    fn column(&mut self, x: u16, tones: &mut [u8]) {
        let nibble = if self.fine { x / 2 } else { x };
        let mut address = PIXELS + nibble / 2;
        for (tone, y) in tones.iter_mut().rev().zip(0..) {
            let control = self.video.byte(self.bank, CONTROL_BYTES + y);
            let byte = self.video.byte(self.bank, address);
            let [left, right] = self.pair(y, control, byte, nibble % 2 == 1);
            *tone = match (self.fine, x % 2) {
                (true, 0) => left,
                (true, _) => right,
                (false, _) => (left + right) / 2,
            };
            address += LINE_BYTES;
        }
    }
}
