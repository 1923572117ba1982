//! Puts drawings into the current port's pixels, with the same right to write as the driver has.

use super::picture::{Pixels, Shape};
use super::{MODE_640, Rect, Verb, point, port};
use crate::harness::Machine;
use crate::harness::board::Board;
use crate::harness::fonts::Strike;

const XOR: u16 = 2;
/// In a text mode: the background is left alone.
const FOREGROUND_ONLY: u16 = 4;
const CYCLES_PER_PIXEL: u64 = 2;

struct Canvas<'a> {
    board: &'a mut Board,
    port: u32,
    is_640: bool,
    pixels: u32,
    row_bytes: u32,
    bounds: Rect,
    clip: Rect,
    plotted: u64,
}

/// The byte of a row that holds pixel `x`, and the pixel's shift and mask in it.
fn locate(x: i32, is_640: bool) -> (u32, i32, u8) {
    if is_640 {
        (x as u32 / 4, 6 - 2 * (x & 3), 3)
    } else {
        (x as u32 / 2, 4 - 4 * (x & 1), 15)
    }
}

impl Pixels {
    fn at(&self, v: i32, h: i32) -> u8 {
        let (byte, shift, mask) = locate(h - self.bounds.left, self.is_640);
        let row = (v - self.bounds.top) as usize * usize::from(self.row_bytes);
        self.bytes[row + byte as usize] >> shift & mask
    }
}

impl Canvas<'_> {
    fn word(&self, field: u32) -> u16 {
        self.board.memory.word(self.port + field)
    }

    /// `source` gives a byte that holds the pixel in its place, or `None` to leave it.
    fn fill(&mut self, rect: Rect, mode: u16, source: impl Fn(&Self, i32, i32) -> Option<u8>) {
        let rect = rect.within(self.clip);
        for v in rect.top..rect.bottom {
            let row = self.pixels + (v - self.bounds.top) as u32 * self.row_bytes;
            for h in rect.left..rect.right {
                let Some(new) = source(self, v, h) else {
                    continue;
                };
                let (byte, shift, mask) = locate(h - self.bounds.left, self.is_640);
                let old = self.board.memory.byte(row + byte);
                let mixed = [new, old | new, old ^ new, old & !new][usize::from(mode & 3)];
                self.board
                    .store(row + byte, old ^ (old ^ mixed) & mask << shift);
                self.plotted += 1;
            }
        }
    }

    fn paint(&mut self, rect: Rect, pattern: u32, mode: u16) {
        self.fill(rect, mode, |canvas, v, h| {
            let place = 4 * (v & 7) as u32 + locate(h, canvas.is_640).0 % 4;
            Some(canvas.board.memory.byte(canvas.port + pattern + place))
        });
    }

    fn paint_with_pen(&mut self, rect: Rect) {
        self.paint(rect, port::PEN_PATTERN, self.word(port::PEN_MODE));
    }

    fn rect(&mut self, verb: Verb, rect: Rect) {
        match verb {
            Verb::Paint => self.paint_with_pen(rect),
            Verb::Erase => self.paint(rect, port::BACK_PATTERN, 0),
            Verb::Invert => self.fill(rect, XOR, |_, _, _| Some(0xFF)),
            Verb::Frame => {
                let (down, across) = point(&self.board.memory, self.port + port::PEN_SIZE);
                let top = rect.top + down;
                let bottom = rect.bottom - down;
                self.paint_with_pen(Rect::new(rect.top, rect.left, top, rect.right));
                self.paint_with_pen(Rect::new(bottom, rect.left, rect.bottom, rect.right));
                self.paint_with_pen(Rect::new(top, rect.left, bottom, rect.left + across));
                self.paint_with_pen(Rect::new(top, rect.right - across, bottom, rect.right));
            }
        }
    }

    fn line(&mut self, ends: Rect) {
        let (down, across) = point(&self.board.memory, self.port + port::PEN_SIZE);
        let steps = ends.width().abs().max(ends.height().abs()).max(1);
        for step in 0..=steps {
            let v = ends.top + ends.height() * step / steps;
            let h = ends.left + ends.width() * step / steps;
            self.paint_with_pen(Rect::new(v, h, v + down, h + across));
        }
    }

    fn text(&mut self, letters: &[u8], strike: &Strike) {
        let (baseline, mut pen) = point(&self.board.memory, self.port + port::PEN);
        let top = baseline - strike.ascent;
        let mode = self.word(port::TEXT_MODE);
        let ink = self.word(port::FORE_COLOUR) as u8;
        let paper =
            Some(self.word(port::BACK_COLOUR) as u8).filter(|_| mode & FOREGROUND_ONLY == 0);
        for &letter in letters {
            let glyph = strike.glyph(&self.board.memory, letter);
            let left = pen + glyph.left;
            let right = (left + glyph.columns.len() as i32).max(pen + glyph.advance);
            let cell = Rect::new(top, pen.min(left), top + strike.height, right);
            self.fill(cell, mode, |canvas, v, h| {
                let column = glyph.columns.start.wrapping_add_signed(h - left);
                let is_inked = glyph.columns.contains(&column)
                    && strike.is_inked(&canvas.board.memory, column, v - top);
                if is_inked { Some(ink) } else { paper }
            });
            pen += glyph.advance;
        }
    }

    fn pixels(&mut self, source: &Pixels, from: Rect, to: Rect, mode: u16) {
        let spread = if source.is_640 { 0x55 } else { 0x11 };
        self.fill(to, mode, |_, v, h| {
            let v = from.top + (v - to.top) * from.height() / to.height();
            let h = from.left + (h - to.left) * from.width() / to.width();
            Some(source.at(v, h) * spread)
        });
    }
}

impl Machine {
    fn strike(&self) -> Strike {
        let handle = self.memory().pointer(self.current_port() + port::FONT);
        Strike::of(self.memory(), handle)
    }

    pub(super) fn text_width(&self, letters: &[u8]) -> i32 {
        let strike = self.strike();
        let advance = |&letter| strike.glyph(self.memory(), letter).advance;
        letters.iter().map(advance).sum()
    }

    /// Returns the cycles to charge for it.
    pub(super) fn rasterise(&mut self, shape: &Shape) -> u64 {
        let memory = self.memory();
        let port = self.current_port();
        let bounds = Rect::read(memory, port + port::BOUNDS);
        let clip = bounds
            .within(Rect::read(memory, port + port::RECT))
            .within(self.region_bounds(port::CLIP))
            .within(self.region_bounds(port::VISIBLE));
        let row_bytes = memory.word(port + port::ROW_BYTES);
        let strike = matches!(shape, Shape::Text(_)).then(|| self.strike());
        // Technical Note 72.
        let [widest, tallest, ..] = self.graphics.buffers;
        let is_too_tall = |strike: &Strike| strike.height > tallest.into();
        let is_seen = clip.width() > 0 && clip.height() > 0;
        if is_seen && (row_bytes > widest || strike.as_ref().is_some_and(is_too_tall)) {
            self.fail("a drawing is too large for QuickDraw's buffers");
        }
        let mut canvas = Canvas {
            port,
            is_640: memory.word(port) & MODE_640 != 0,
            pixels: memory.pointer(port + port::PIXELS),
            row_bytes: row_bytes.into(),
            bounds,
            clip,
            plotted: 0,
            board: &mut self.board,
        };
        match *shape {
            Shape::Rect(verb, rect) => canvas.rect(verb, rect),
            Shape::Line(ends) => canvas.line(ends),
            Shape::Text(ref letters) => canvas.text(letters, &strike.expect("it is text")),
            Shape::Pixels {
                ref source,
                from,
                to,
                mode,
            } => canvas.pixels(source, from, to, mode),
        }
        canvas.plotted * CYCLES_PER_PIXEL
    }
}
