//! QuickDraw calls for a script.

use super::job::bytes_of;
use super::{Argument, Job, Place, tool};
use crate::inputs;

/// Top, left, bottom, right.
pub type Rect = [i32; 4];

/// Family, size and style.
#[derive(Clone, Copy, Debug)]
pub struct Font(pub u16, pub u8, pub u8);

#[derive(Clone, Debug)]
pub struct PixelMap {
    is_640: bool,
    width: i32,
    height: i32,
    bytes: Vec<u8>,
}

impl PixelMap {
    /// For `mode` 320 or 640, with `pixel(x, y)` at each place. A row must fill whole bytes.
    pub fn new(mode: u16, width: i32, height: i32, pixel: impl Fn(i32, i32) -> u8) -> Self {
        let is_640 = mode == 640;
        let bits = if is_640 { 2 } else { 4 };
        let pixel = &pixel;
        let pixels: Vec<u8> = (0..height)
            .flat_map(|y| (0..width).map(move |x| pixel(x, y)))
            .collect();
        let pack = |pixels: &[u8]| pixels.iter().fold(0, |byte, pixel| byte << bits | pixel);
        Self {
            is_640,
            width,
            height,
            bytes: pixels.chunks(8 / bits).map(pack).collect(),
        }
    }

    pub fn bounds(&self) -> Rect {
        [0, 0, self.height, self.width]
    }
}

impl Job {
    pub fn rect(&mut self, rect: Rect) -> Place {
        self.words(&rect.map(|side| side as u16))
    }

    /// Makes a call that takes just a rectangle.
    pub fn with_rect(&mut self, tool: u16, rect: Rect) {
        let rect = self.rect(rect);
        self.call(tool, inputs![rect]);
    }

    pub fn frame_rect(&mut self, rect: Rect) {
        self.with_rect(tool::FRAME_RECT, rect);
    }

    pub fn paint_rect(&mut self, rect: Rect) {
        self.with_rect(tool::PAINT_RECT, rect);
    }

    /// Fills the pen's pattern with this four-bit colour, which in 640 mode is a pair of pixels.
    pub fn pen_colour(&mut self, colour: u8) {
        let pattern = self.constant(&[colour * 0x11; 32]);
        self.call(tool::SET_PEN_PAT, inputs![pattern]);
    }

    pub fn move_to(&mut self, h: i32, v: i32) {
        self.call(tool::MOVE_TO, inputs![h, v]);
    }

    pub fn line(&mut self, (h, v): (i32, i32), (to_h, to_v): (i32, i32)) {
        self.move_to(h, v);
        self.call(tool::LINE_TO, inputs![to_h, to_v]);
    }

    pub fn font(&mut self, Font(family, size, style): Font) {
        let size_and_style = u16::from_le_bytes([style, size]);
        self.call(tool::INSTALL_FONT, inputs![size_and_style, family, 0]);
    }

    /// Draws at the pen.
    pub fn draw(&mut self, text: &str) {
        let text = self.constant(format!("{text}\0").as_bytes());
        self.call(tool::DRAW_C_STRING, inputs![text]);
    }

    pub fn text(&mut self, h: i32, v: i32, text: &str) {
        self.move_to(h, v);
        self.draw(text);
    }

    /// In pixels.
    pub fn extras(&mut self, space: f64, character: f64) {
        let fixed = |pixels: f64| Argument::Long((pixels * 65536.0) as i32 as u32);
        self.call(tool::SET_SPACE_EXTRA, &[fixed(space)]);
        self.call(tool::SET_CHAR_EXTRA, &[fixed(character)]);
    }

    /// Sets colour table 0. Each entry is $0RGB.
    pub fn colour_table(&mut self, table: [u16; 16]) {
        let table = self.words(&table);
        self.call(tool::SET_COLOR_TABLE, inputs![0, table]);
    }

    /// The handle of the region that `outline` frames.
    pub fn region(&mut self, outline: impl FnOnce(&mut Self)) -> Argument {
        let region = self.call_for(2, tool::NEW_RGN, &[]).long();
        self.call(tool::OPEN_RGN, &[]);
        outline(self);
        self.call(tool::CLOSE_RGN, &[region]);
        region
    }

    /// The map's LocInfo.
    pub fn location(&mut self, map: &PixelMap) -> Place {
        let scb = if map.is_640 { 0x80 } else { 0 };
        let width = map.width as u16;
        let height = map.height as u16;
        let row_bytes = map.bytes.len() as u16 / height;
        let location = self.variable(&bytes_of(&[scb, 0, 0, row_bytes, 0, 0, height, width]));
        let pixels = self.constant(&map.bytes);
        self.store(location.plus(2), pixels.into());
        location
    }

    pub fn pixels(&mut self, h: i32, v: i32, map: &PixelMap) {
        let location = self.location(map);
        let source = self.rect(map.bounds());
        self.call(tool::PP_TO_PORT, inputs![location, source, h, v, 0]);
    }
}
