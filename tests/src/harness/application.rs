//! The program that prints: its calls of the driver, its drawings and its idle procedure.

use super::heap::Use;
use super::memory::{POISON, access, little_endian};
use super::processor::{Call, Reply};
use super::quickdraw::{COLOUR_TABLE, PATTERN_BYTES, Shape, loc_info, port};
use super::{Figure, FontId, Machine, Rect, Verb};
use crate::print_record::{RECORD_SIZE, field};
use iigs_link::omf;

pub const IDLE_PROCEDURE: u32 = 0x01_4000;
pub const PAGE: u16 = 0x2345;
pub const BANK: u8 = 0x7E;
/// The first two words of a driver are a zero and its count of calls.
const HEADER_BYTES: u32 = 4;

/// In the order of Technical Note 35's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Default,
    Validate,
    StyleDialog,
    JobDialog,
    DriverVersion,
    OpenDocument,
    CloseDocument,
    OpenPage,
    ClosePage,
    PictureFile,
    Reserved,
    Error,
    SetError,
    GetDeviceName,
    PixelMap,
    GetPrinterSpecs,
    GetPageOrientation,
}

impl Entry {
    fn result_words(self) -> usize {
        use Entry::*;
        match self {
            OpenDocument | GetPrinterSpecs => 2,
            Validate | StyleDialog | JobDialog | DriverVersion | Error | GetPageOrientation => 1,
            _ => 0,
        }
    }
}

/// A long's words, in the order that they are pushed.
pub fn long(value: u32) -> [u16; 2] {
    [(value >> 16) as u16, value as u16]
}

/// Each byte is two nibbles: pixels in 320 mode, and pairs of them in 640 mode.
#[derive(Clone, Debug)]
pub struct PixelMap {
    pub bytes: Vec<u8>,
    pub row_bytes: u16,
}

impl PixelMap {
    pub fn new(row_bytes: u16, rows: usize, nibble: impl Fn(usize, usize) -> u8) -> Self {
        let row = |y| (0..row_bytes.into()).map(move |byte: usize| (2 * byte, y));
        let bytes = (0..rows).flat_map(row);
        Self {
            bytes: bytes
                .map(|(x, y)| nibble(x, y) << 4 | nibble(x + 1, y))
                .collect(),
            row_bytes,
        }
    }

    fn bounds(&self, is_640: bool) -> Rect {
        let rows = self.bytes.len() / usize::from(self.row_bytes);
        let width = i32::from(self.row_bytes) * if is_640 { 4 } else { 2 };
        Rect::new(0, 0, rows as i32, width)
    }
}

/// A colour is a nibble, as in a [`PixelMap`]. A place is down, then across.
#[derive(Clone, Debug)]
pub enum Drawing {
    Rect(Verb, Rect, u8),
    Line((i32, i32), (i32, i32)),
    Text((i32, i32), FontId, u8, String),
    /// With its bounds and its details.
    Figure(Figure, Verb, Rect, Vec<u16>),
    /// With its top left corner.
    Pixels((i32, i32), PixelMap),
}

/// What the idle procedure does, besides changing the port and moving memory.
#[derive(Clone, Debug, Default)]
pub struct Idle {
    pub calls: usize,
    /// A call of the driver to make when `calls` has reached the count.
    pub call_back: Option<(usize, Entry, Vec<u16>)>,
    pub reply: Option<Reply>,
}

impl Machine {
    pub(super) fn enter_driver(&mut self, entry: Entry, inputs: &[u16]) -> Reply {
        let call = Call {
            a: self.random.u16(..),
            x: 4 * entry as u16,
            y: self.random.u16(..),
            page: None,
            inputs,
            result_words: entry.result_words(),
            is_tool: true,
            is_8_bit: false,
        };
        self.call_code(self.program.segments[omf::CODE].start + HEADER_BYTES, call)
    }

    /// The driver's first two words.
    pub fn header(&self) -> [u16; 2] {
        [0, 2].map(|at| {
            self.memory()
                .word(self.program.segments[omf::CODE].start + at)
        })
    }

    /// Calls the driver as the Print Manager does. `inputs` are in the order that they are pushed.
    pub fn call(&mut self, entry: Entry, inputs: &[u16]) -> Reply {
        self.renew_patience();
        let reply = self.enter_driver(entry, inputs);
        self.expect_no_hooks();
        reply
    }

    /// What PrError returns.
    pub fn error(&mut self) -> u16 {
        self.call(Entry::Error, &[]).result as u16
    }

    /// Returns the handle of an unlocked block that the driver may change.
    pub fn new_block(&mut self, bytes: &[u8]) -> u32 {
        self.allocate(bytes, Use::Lent)
    }

    /// Returns the address of a GrafPort that is not open.
    pub fn new_port(&mut self) -> u32 {
        self.allocate_locked(&[POISON; port::BYTES as usize], Use::Lent)
            .1
    }

    /// Returns the address of a rectangle that the driver may only read.
    pub fn new_rect(&mut self, rect: Rect) -> u32 {
        self.allocate_locked(&rect.to_bytes(), Use::Shown).1
    }

    /// Returns the handle of a print record that has been through PrDefault.
    pub fn new_record(&mut self) -> u32 {
        let record = self.new_block(&[POISON; RECORD_SIZE as usize]);
        self.call(Entry::Default, &long(record));
        record
    }

    pub fn record_bytes(&self, record: u32) -> Vec<u8> {
        self.memory()
            .bytes(self.memory().pointer(record), RECORD_SIZE.into())
    }

    fn address_of(&self, record: u32, field: u16) -> u32 {
        self.memory().pointer(record) + u32::from(field)
    }

    pub fn field(&self, record: u32, field: u16) -> u16 {
        self.memory().word(self.address_of(record, field))
    }

    pub fn page_rect(&self, record: u32) -> Rect {
        Rect::read(self.memory(), self.address_of(record, field::PAGE))
    }

    pub fn set_field(&mut self, record: u32, field: u16, word: u16) {
        let at = self.address_of(record, field);
        self.board.memory.set_word(at, word);
    }

    pub fn set_colours(&mut self, colours: [u16; 16]) {
        let table = little_endian(&colours);
        self.board.memory.map(COLOUR_TABLE, &table, access::READ);
    }

    pub fn use_idle_procedure(&mut self, record: u32) {
        self.add_stand_in(IDLE_PROCEDURE);
        let at = self.address_of(record, field::IDLE_PROCEDURE);
        self.board.memory.set_long(at, IDLE_PROCEDURE);
    }

    pub(super) fn idle_procedure(&mut self) -> Result<(), u16> {
        if (self.cpu.d(), self.cpu.dbr()) != (PAGE, BANK) {
            self.fail("the idle procedure was not given the application's D and B");
        }
        self.graphics.current = self.window;
        self.move_unlocked_blocks();
        let calls = self.idle.calls;
        self.idle.calls += 1;
        if let Some((_, entry, inputs)) = self.idle.call_back.take_if(|call| call.0 == calls) {
            self.idle.reply = Some(self.enter_driver(entry, &inputs));
        }
        Ok(())
    }

    /// What is due to happen by itself. It runs inside the frame interrupt, so it can come between
    /// any two instructions.
    pub(super) fn run_heartbeat(&mut self) {
        let now = self.board.time();
        if self.troubles_end_at.take_if(|at| *at <= now).is_some() {
            self.board.printer.clear_all();
        }
        if let Some((_, error)) = self.set_error_at.take_if(|(at, _)| *at <= now) {
            self.enter_driver(Entry::SetError, &[error]);
        }
    }

    /// Returns the address of a LocInfo.
    fn show_pixels(&mut self, map: &PixelMap) -> u32 {
        let (_, pixels) = self.allocate_locked(&map.bytes, Use::Shown);
        let is_640 = self.setup.is_640;
        let location = loc_info(is_640, pixels, map.row_bytes, map.bounds(is_640));
        self.allocate_locked(&location, Use::Shown).1
    }

    /// Draws in the current port. Like most applications, this one ignores QuickDraw's errors.
    pub fn draw(&mut self, drawing: &Drawing) {
        self.renew_patience();
        let shape = match *drawing {
            Drawing::Rect(verb, rect, colour) => {
                self.set_in_port(port::PEN_PATTERN, &[colour * 0x11; PATTERN_BYTES]);
                Shape::Rect(verb, rect)
            }
            Drawing::Line(from, to) => {
                self.set_in_port(port::PEN_PATTERN, &[0; PATTERN_BYTES]);
                Shape::Line(Rect::new(from.0, from.1, to.0, to.1))
            }
            Drawing::Figure(figure, verb, bounds, ref details) => {
                let _ = self.draw_figure(figure, verb, bounds, details);
                return;
            }
            Drawing::Text((v, h), font, colour, ref text) => {
                self.set_font(font.to_long());
                self.set_in_port(
                    port::FORE_COLOUR,
                    &little_endian(&[u16::from(colour) * 0x1111]),
                );
                self.move_pen(v, h);
                Shape::Text(text.as_bytes().to_vec())
            }
            Drawing::Pixels((v, h), ref map) => {
                let source = self.show_pixels(map);
                let from = map.bounds(self.setup.is_640);
                let to = Rect::new(v, h, v + from.bottom, h + from.right);
                Shape::of_pixels(self.memory(), source, from, to, 0)
            }
        };
        let _ = self.draw_shape(&shape);
    }

    /// Returns the printing port.
    pub fn open_document(&mut self, record: u32, port: u32) -> u32 {
        let inputs = [record, port].map(long).concat();
        self.call(Entry::OpenDocument, &inputs).result
    }

    /// `frame` is the address of a rectangle, or 0.
    pub fn print_page(&mut self, port: u32, frame: u32, drawings: &[Drawing]) {
        self.call(Entry::OpenPage, &[port, frame].map(long).concat());
        // With no port there is nowhere to draw but the screen.
        if port != 0 {
            drawings.iter().for_each(|drawing| self.draw(drawing));
        }
        self.call(Entry::ClosePage, &long(port));
    }

    /// Returns PrError, once all has been found tidy.
    pub fn close_document(&mut self, record: u32, port: u32) -> u16 {
        self.call(Entry::CloseDocument, &long(port));
        self.call(Entry::PictureFile, &[record, 0, 0].map(long).concat());
        self.expect_tidy();
        self.error()
    }

    /// The whole print loop, which goes on after an error. Returns PrError.
    pub fn print(&mut self, record: u32, pages: &[&[Drawing]]) -> u16 {
        let port = self.open_document(record, 0);
        for drawings in pages {
            self.print_page(port, 0, drawings);
        }
        self.close_document(record, port)
    }

    /// Calls PrPixelMap. Returns PrError, once all has been found tidy.
    pub fn print_pixel_map(&mut self, map: &PixelMap, part: Option<Rect>, in_colour: bool) -> u16 {
        let source = self.show_pixels(map);
        let part = self.new_rect(part.unwrap_or(map.bounds(self.setup.is_640)));
        let inputs = [&long(source)[..], &long(part), &[in_colour.into()]].concat();
        self.call(Entry::PixelMap, &inputs);
        self.expect_tidy();
        self.error()
    }
}
