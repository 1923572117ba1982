//! As much of QuickDraw II as the driver calls. Regions are rectangles, and the only drawings are
//! rectangles, lines, text and pixel maps.

mod figures;
mod picture;
mod raster;

pub use figures::Figure;
pub use picture::Shape;

use super::heap::Use;
use super::memory::{Memory, access, little_endian, text};
use super::{Family, FontId, Machine};
use std::collections::{BTreeMap, BTreeSet};

/// Offsets in a GrafPort. It starts with a LocInfo.
pub mod port {
    pub const PIXELS: u32 = 0x02;
    pub const ROW_BYTES: u32 = 0x06;
    pub const BOUNDS: u32 = 0x08;
    pub const RECT: u32 = 0x10;
    pub const CLIP: u32 = 0x18;
    pub const VISIBLE: u32 = 0x1C;
    pub const BACK_PATTERN: u32 = 0x20;
    pub const PEN: u32 = 0x40;
    pub const PEN_SIZE: u32 = 0x44;
    pub const PEN_MODE: u32 = 0x48;
    pub const PEN_PATTERN: u32 = 0x4A;
    pub const PEN_MASK: u32 = 0x6A;
    pub const PEN_VISIBILITY: u32 = 0x72;
    pub const FONT: u32 = 0x74;
    pub const FONT_ID: u32 = 0x78;
    pub const TEXT_FACE: u32 = 0x80;
    pub const TEXT_MODE: u32 = 0x82;
    pub const SPACE_EXTRA: u32 = 0x84;
    pub const CHAR_EXTRA: u32 = 0x88;
    pub const FORE_COLOUR: u32 = 0x8C;
    pub const BACK_COLOUR: u32 = 0x8E;
    pub const PICTURE_SAVE: u32 = 0x90;
    pub const PROCS: u32 = 0x9C;
    pub const BYTES: u32 = 0xAA;
}

pub const LOC_INFO_BYTES: u32 = 16;
pub const PATTERN_BYTES: usize = 32;
pub const MODE_640: u16 = 0x80;
/// QuickDraw's direct page.
const PAGE: u32 = 0x9000;
/// The first of the standard bottlenecks, which are four bytes apart.
const STANDARD_PROCS: u32 = 0xE0_1E04;
const PROCS: u32 = 14;
/// The driver may not write there, so drawing that reaches the screen is a stray write.
const SCREEN: u32 = 0xE1_2000;
pub const COLOUR_TABLE: u32 = 0xE1_9E00;
const WIDE_OPEN: Rect = Rect::new(-0x3FFF, -0x3FFF, 0x3FFF, 0x3FFF);
const SYSTEM_FONT: FontId = FontId::plain(Family::Sans, 8);

/// Cursors are never read, so any addresses do.
pub const APPLICATION_CURSOR: u32 = 0xFE_1000;
const ARROW: u32 = 0xFE_1100;
pub const WATCH: u32 = 0xFE_1200;
/// The widest row in bytes, the font height, the font extent, and a word of QuickDraw's own.
pub const USUAL_BUFFERS: [u16; 4] = [160, 12, 16, 0x55AA];

const COLOURS_320: [u16; 16] = [
    0x000, 0x777, 0x841, 0x72C, 0x00F, 0x080, 0xF70, 0xD00, 0xFA9, 0xFF0, 0x0E0, 0x4DF, 0xDAF,
    0x78F, 0xCCC, 0xFFF,
];
const COLOURS_640: [u16; 8] = [0x000, 0xF00, 0x0F0, 0xFFF, 0x000, 0x00F, 0xFF0, 0xFFF];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Frame,
    Paint,
    Erase,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub top: i32,
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
}

impl Rect {
    pub const fn new(top: i32, left: i32, bottom: i32, right: i32) -> Self {
        Self {
            top,
            left,
            bottom,
            right,
        }
    }

    pub const fn width(self) -> i32 {
        self.right - self.left
    }

    pub const fn height(self) -> i32 {
        self.bottom - self.top
    }

    fn within(self, other: Self) -> Self {
        Self::new(
            self.top.max(other.top),
            self.left.max(other.left),
            self.bottom.min(other.bottom),
            self.right.min(other.right),
        )
    }

    pub(super) fn read(memory: &Memory, at: u32) -> Self {
        let (top, left) = point(memory, at);
        let (bottom, right) = point(memory, at + 4);
        Self::new(top, left, bottom, right)
    }

    pub(super) fn to_bytes(self) -> Vec<u8> {
        little_endian(&[self.top, self.left, self.bottom, self.right].map(|edge| edge as u16))
    }
}

/// Down, then across.
fn point(memory: &Memory, at: u32) -> (i32, i32) {
    [at, at + 2]
        .map(|at| i32::from(memory.word(at) as i16))
        .into()
}

pub fn loc_info(is_640: bool, pixels: u32, row_bytes: u16, bounds: Rect) -> Vec<u8> {
    let scb = if is_640 { MODE_640 } else { 0 };
    let words = [scb, pixels as u16, (pixels >> 16) as u16, row_bytes];
    [little_endian(&words), bounds.to_bytes()].concat()
}

pub struct QuickDraw {
    pub ports: BTreeSet<u32>,
    pub current: u32,
    pub cursor: u32,
    pub buffers: [u16; 4],
    /// The mask of a pixel map that has none.
    wide_open: u32,
    pictures: BTreeMap<u32, picture::Picture>,
}

impl QuickDraw {
    pub fn new() -> Self {
        Self {
            ports: BTreeSet::new(),
            current: 0,
            cursor: APPLICATION_CURSOR,
            buffers: USUAL_BUFFERS,
            wide_open: 0,
            pictures: BTreeMap::new(),
        }
    }
}

impl Machine {
    pub(super) fn install_quickdraw(&mut self) {
        self.board.memory.allow(PAGE..PAGE + 0x300, access::WRITE);
        for index in 0..PROCS {
            self.add_stand_in(STANDARD_PROCS + 4 * index);
        }
        self.graphics.wide_open = self.new_region();
        self.set_colours(if self.setup.is_640 {
            std::array::from_fn(|index| COLOURS_640[index % 8])
        } else {
            COLOURS_320
        });
    }

    fn new_region(&mut self) -> u32 {
        const SIZE: u16 = 10;
        let region = [little_endian(&[SIZE]), WIDE_OPEN.to_bytes()].concat();
        self.allocate(&region, Use::Region)
    }

    pub(super) fn current_port(&self) -> u32 {
        self.expect_open(self.graphics.current)
    }

    fn expect_open(&self, port: u32) -> u32 {
        if !self.graphics.ports.contains(&port) {
            self.fail(&format!("${port:06X} was used as a port, but is not open"));
        }
        port
    }

    /// Changes a field of the current port.
    pub(super) fn set_in_port(&mut self, field: u32, bytes: &[u8]) {
        let port = self.current_port();
        self.board.memory.set_bytes(port + field, bytes);
    }

    pub(super) fn move_pen(&mut self, v: i32, h: i32) {
        self.set_in_port(port::PEN, &little_endian(&[v as u16, h as u16]));
    }

    fn region_bounds(&self, field: u32) -> Rect {
        let handle = self.memory().pointer(self.current_port() + field);
        Rect::read(self.memory(), self.memory().pointer(handle) + 2)
    }

    fn set_region(&mut self, handle: u32, bounds: Rect) {
        if !self.heap.holds(handle, Use::Region) {
            self.fail(&format!("${handle:06X} was used as a region"));
        }
        let at = self.memory().pointer(handle) + 2;
        self.board.memory.set_bytes(at, &bounds.to_bytes());
    }

    pub(super) fn clip_to(&mut self, rect: Rect) {
        let handle = self.memory().pointer(self.current_port() + port::CLIP);
        self.set_region(handle, rect);
    }

    pub(super) fn open_port(&mut self, port: u32) {
        if !self.graphics.ports.insert(port) {
            self.fail("a port was opened twice");
        }
        for field in [port::CLIP, port::VISIBLE] {
            let region = self.new_region();
            self.board.memory.set_long(port + field, region);
        }
        self.init_port(port);
    }

    fn init_port(&mut self, port: u32) {
        self.graphics.current = self.expect_open(port);
        let screen = Rect::new(0, 0, 200, if self.setup.is_640 { 640 } else { 320 });
        self.set_in_port(0, &loc_info(self.setup.is_640, SCREEN, 160, screen));
        self.set_in_port(port::RECT, &screen.to_bytes());
        self.clip_to(WIDE_OPEN);
        self.set_region(self.memory().pointer(port + port::VISIBLE), screen);
        self.set_in_port(port::PEN, &[0; (port::BYTES - port::PEN) as usize]);
        self.set_in_port(port::BACK_PATTERN, &[0xFF; PATTERN_BYTES]);
        self.set_in_port(port::PEN_SIZE, &little_endian(&[1, 1]));
        self.set_in_port(port::PEN_MASK, &[0xFF; 8]);
        self.set_in_port(port::BACK_COLOUR, &[0xFF; 2]);
        self.set_font(SYSTEM_FONT.to_long());
    }

    pub(super) fn close_port(&mut self, port: u32) {
        self.graphics.ports.remove(&self.expect_open(port));
        for field in [port::CLIP, port::VISIBLE] {
            self.dispose(self.memory().pointer(port + field), Use::Region);
        }
    }

    pub(super) fn pull_rect(&mut self) -> Rect {
        let at = self.pull_pointer();
        Rect::read(self.memory(), at)
    }

    fn pull_point(&mut self) -> (i32, i32) {
        [(); 2].map(|()| i32::from(self.pull_word() as i16)).into()
    }

    fn pull_text(&mut self) -> Vec<u8> {
        let length = self.pull_word();
        let at = self.pull_pointer();
        self.memory().bytes(at, length.into())
    }

    /// For the calls that only put their input in the port.
    fn pull_into_port(&mut self, field: u32, words: u32) {
        for index in 0..words {
            let word = self.pull_word();
            self.set_in_port(field + 2 * index, &word.to_le_bytes());
        }
    }

    fn copy_into_port(&mut self, field: u32, count: u32) {
        let from = self.pull_pointer();
        self.set_in_port(field, &self.memory().bytes(from, count));
    }

    fn store_words_at_pulled(&mut self, words: &[u16]) {
        let at = self.pull_pointer();
        self.board.store_bytes(at, &little_endian(words));
    }

    /// Only growth beyond what the application had can fail.
    fn resize_buffers(&mut self, name: &'static str, sizes: [u16; 4]) -> Result<(), u16> {
        let held = |index: usize| self.graphics.buffers[index].max(USUAL_BUFFERS[index]);
        if (0..3).any(|index| sizes[index] > held(index)) {
            self.may_fail(name)?;
        }
        self.graphics.buffers = sizes;
        Ok(())
    }

    pub(super) fn quickdraw(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // GetColorTable
            0x0F04 => {
                let at = self.pull_pointer();
                self.board
                    .store_bytes(at, &self.memory().bytes(COLOUR_TABLE, 32));
                self.pull_word();
            }
            // GetMasterSCB
            0x1704 => self.give_word(if self.setup.is_640 { MODE_640 } else { 0 }),
            // OpenPort
            0x1804 => {
                let port = self.pull_pointer();
                self.may_fail("OpenPort")?;
                self.board.store_bytes(port, &[0; port::BYTES as usize]);
                self.open_port(port);
            }
            // InitPort
            0x1904 => {
                let port = self.pull_pointer();
                self.move_unlocked_blocks();
                self.init_port(port);
            }
            // ClosePort
            0x1A04 => {
                let port = self.pull_pointer();
                self.close_port(port);
            }
            // SetPort and GetPort
            0x1B04 => self.graphics.current = self.pull_pointer(),
            0x1C04 => self.give_long(self.graphics.current),
            // SetPortLoc and SetPortRect
            0x1D04 => self.copy_into_port(0, LOC_INFO_BYTES),
            0x1F04 => self.copy_into_port(port::RECT, 8),
            // ClipRect and RectRgn
            0x2604 | 0x6C04 => {
                let rect = self.pull_rect();
                self.move_unlocked_blocks();
                if number == 0x2604 {
                    self.clip_to(rect);
                } else {
                    let region = self.pull_pointer();
                    self.set_region(region, rect);
                }
            }
            // MoveTo, SetGrafProcs, SetFont, SetTextFace, SetTextMode, SetSpaceExtra, SetCharExtra
            0x3A04 => self.pull_into_port(port::PEN, 2),
            0x4404 => self.pull_into_port(port::PROCS, 2),
            0x9404 => self.pull_into_port(port::FONT, 2),
            0x9A04 => self.pull_into_port(port::TEXT_FACE, 1),
            0x9C04 => self.pull_into_port(port::TEXT_MODE, 1),
            0x9E04 => self.pull_into_port(port::SPACE_EXTRA, 2),
            0xD404 => self.pull_into_port(port::CHAR_EXTRA, 2),
            // SetStdProcs
            0x8D04 => {
                let entries = (0..PROCS).map(|index| STANDARD_PROCS + 4 * index - 1);
                let words = entries.flat_map(|entry| [entry as u16, (entry >> 16) as u16]);
                self.store_words_at_pulled(&Vec::from_iter(words));
            }
            // SetCursor, GetCursorAdr, InitCursor and WaitCursor
            0x8E04 => self.graphics.cursor = self.pull_pointer(),
            0x8F04 => self.give_long(self.graphics.cursor),
            0xCA04 => self.graphics.cursor = ARROW,
            0x0A12 => self.graphics.cursor = WATCH,
            // SetBufDims, SaveBufDims and RestoreBufDims
            0xCB04 => {
                let [extent, height, row_bytes] = [(); 3].map(|()| self.pull_word());
                self.resize_buffers("SetBufDims", [row_bytes, height, extent, 0])?;
            }
            0xCD04 => self.store_words_at_pulled(&self.graphics.buffers.clone()),
            0xCE04 => {
                let at = self.pull_pointer();
                let sizes = [0, 2, 4, 6].map(|field| self.memory().word(at + field));
                self.resize_buffers("RestoreBufDims", sizes)?;
            }
            _ => return self.drawing_call(number),
        }
        Ok(())
    }

    fn drawing_call(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // PaintRect and EraseRect
            0x5404 | 0x5504 => {
                let verb = [Verb::Paint, Verb::Erase][usize::from(number == 0x5504)];
                let rect = self.pull_rect();
                self.draw_shape(&Shape::Rect(verb, rect))
            }
            // DrawText
            0xA704 => {
                let letters = self.pull_text();
                if self.is_dialog(self.graphics.current) {
                    self.dialog_texts.push(text(&letters));
                }
                self.draw_shape(&Shape::Text(letters))
            }
            // TextWidth
            0xAB04 => {
                let letters = self.pull_text();
                self.give_word(self.text_width(&letters) as u16);
                Ok(())
            }
            // PPToPort
            0xD604 => {
                let mode = self.pull_word();
                let (v, h) = self.pull_point();
                let from = self.pull_rect();
                let source = self.pull_pointer();
                let to = Rect::new(v, h, v + from.height(), h + from.width());
                self.draw_shape(&Shape::of_pixels(self.memory(), source, from, to, mode))
            }
            _ => self.picture_call(number),
        }
    }
}
