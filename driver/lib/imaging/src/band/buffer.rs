//! A band's pixels, and the port that draws in them.

use crate::error::Error;
use crate::page::Page;
use print_front::bottleneck;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::geometry::Geometry;
use stylewriter_raster::{Area, Surface, fill_area, fill_rect};
use toolbox_sys::memory::{block_move, get_handle_size};
use toolbox_sys::quickdraw::{self as qd, LocInfo, MODE_640, Port, shape_port};
use toolbox_sys::{Block, Far, Point, Rect};

/// Keeps a landscape band narrower than a portrait one.
const MOST_STRIPS: u16 = 64;
/// The first band is small, so that the line has something to send while the next is drawn.
const FIRST_STRIPS: u16 = 8;
/// In bytes. A longer picture takes seconds to play, so it gets as few bands as can be.
const SHORT_PICTURE: u32 = 2048;
/// QuickDraw's buffers must be as wide as the widest band.
pub const WIDEST_ROW_BYTES: u16 = 720;
/// The tallest font that is drawn in a band, and its widest character.
pub const FONT_HEIGHT: i16 = 16;
pub const FONT_EXTENT: i16 = 128;
/// Buffers as tall as an application's 200-point font take a second to resize, as is done for each
/// font that is loaded. At a band's width they would take 500 KB.
const TALLEST_BUFFERS: u16 = 32;

pub struct Band {
    /// Where bands are drawn and fonts installed, so that the application's port is left alone.
    port: Port,
    port_before: Far<Port>,
    is_open: bool,
    /// QuickDraw's, as the application had them, and their width while the page is rendered.
    buffer_sizes: [u16; 4],
    buffer_width: u16,
    pixels: Block,
    pub location: LocInfo,
    /// Holds the band's marked zones. Nothing outside it needs to be drawn.
    pub visible: Rect,
    /// In strips: the most that fit, the most in the first band, and the strip after this band.
    capacity: u16,
    first_capacity: u16,
    pub end: u16,
}

impl Band {
    pub const EMPTY: Self = Self {
        port: Port::ZERO,
        port_before: Far::NULL,
        is_open: false,
        buffer_sizes: [0; 4],
        buffer_width: 0,
        pixels: Block::NONE,
        location: LocInfo::ZERO,
        visible: Rect::ZERO,
        capacity: 0,
        first_capacity: 0,
        end: 0,
    };

    fn port(&mut self) -> Far<Port> {
        Far::to(&raw mut self.port)
    }

    pub fn become_current(&mut self) {
        qd::set_port(self.port());
    }

    /// Opens the port and, if the page needs bands, takes up to `budget` bytes for them, or half
    /// as much again for a long picture.
    pub fn prepare(&mut self, page: &Page, budget: u32) -> Result<(), Error> {
        self.port_before = qd::get_port();
        if qd::open_port(self.port()).is_err() {
            qd::set_port(self.port_before);
            return Err(Error::OutOfMemory);
        }
        self.is_open = true;
        self.unlock_buffers();
        qd::save_buf_dims(&mut self.buffer_sizes);
        if page.drawn.is_empty() {
            self.buffer_width = self.buffer_sizes[0];
            return if self.lowers_buffers() {
                self.size_buffers()
            } else {
                Ok(())
            };
        }
        self.buffer_width = WIDEST_ROW_BYTES;
        bottleneck::install();
        self.size_buffers()?;
        let geometry = &page.geometry;
        let strip = geometry.under((0, STRIP_ROWS), (0, geometry.canvas_bytes));
        let strip_bytes =
            u32::from(geometry.bytes_of(strip.width())) * u32::from(strip.height() as u16);
        let is_long = get_handle_size(page.picture).is_ok_and(|size| size > SHORT_PICTURE);
        let budget = if is_long { budget + budget / 2 } else { budget };
        let most = budget.min(strip_bytes * u32::from(MOST_STRIPS));
        let size = self.pixels.allocate_up_to(most, strip_bytes, 0);
        self.capacity = (size / strip_bytes) as u16;
        self.first_capacity = self
            .capacity
            .min(if is_long { MOST_STRIPS } else { FIRST_STRIPS });
        Error::unless_allocated(size != 0)
    }

    fn lowers_buffers(&self) -> bool {
        self.buffer_sizes[1] > TALLEST_BUFFERS
    }

    fn size_buffers(&mut self) -> Result<(), Error> {
        let [_, height, extent, _] = self.buffer_sizes;
        let sized = qd::set_buf_dims(
            self.buffer_width,
            height.clamp(FONT_HEIGHT as u16, TALLEST_BUFFERS),
            extent.max(FONT_EXTENT as u16),
        );
        Error::unless_allocated(sized.is_ok())
    }

    /// Runs the application's code, which may change the port and draw in its own fonts.
    pub fn lend_quickdraw(&mut self, application: impl FnOnce()) -> Result<(), Error> {
        let were_lowered = self.lowers_buffers();
        if !were_lowered || qd::restore_buf_dims(&self.buffer_sizes).is_ok() {
            application();
        }
        self.become_current();
        if !were_lowered {
            return Ok(());
        }
        self.unlock_buffers();
        self.size_buffers()
    }

    /// Recording a pixel map leaves QuickDraw's buffers locked, so that they cannot be resized,
    /// until it next draws something.
    fn unlock_buffers(&mut self) {
        let mut pixels = [0_u8; 8];
        let bounds = Rect::new(0, 0, 1, 1);
        let location = LocInfo {
            scb: 0,
            pixels: Far::to(pixels.as_mut_ptr()),
            row_bytes: 8,
            bounds,
        };
        self.become_current();
        shape_port(self.port(), &location, &bounds);
        qd::erase_rect(&bounds);
    }

    pub fn release(&mut self) {
        self.pixels.free();
        if core::mem::take(&mut self.is_open) {
            self.unlock_buffers();
            qd::close_port(self.port());
            qd::set_port(self.port_before);
            // All that was taken since they had these sizes is free or purgeable again.
            let _ = qd::restore_buf_dims(&self.buffer_sizes);
        }
    }

    /// Starts from the top of the page again.
    pub fn rewind(&mut self) {
        self.end = 0;
        self.become_current();
    }

    pub fn row_bytes(&self) -> u16 {
        self.location.row_bytes
    }

    /// Of the byte that holds this pixel.
    pub fn address(&self, geometry: &Geometry, v: i16, h: i16) -> Far {
        let LocInfo {
            pixels,
            row_bytes,
            bounds,
            ..
        } = self.location;
        pixels
            .plus_long(u32::from((v - bounds.top) as u16) * u32::from(row_bytes))
            .plus(geometry.bytes_of(h - bounds.left))
    }

    /// Moves the band to start at strip `first`.
    pub fn move_to(&mut self, page: &Page, first: u16) {
        let geometry = &page.geometry;
        self.end = first
            + if self.end == 0 {
                self.first_capacity
            } else {
                self.capacity
            };
        while page.drawn.zones(self.end - 1) == 0 {
            self.end -= 1;
        }
        let bounds = geometry.under(
            (first * STRIP_ROWS, self.end * STRIP_ROWS),
            (0, geometry.canvas_bytes),
        );
        let scb = if geometry.is_640 { MODE_640 } else { 0 };
        self.location = LocInfo {
            scb,
            pixels: self.pixels.start(),
            row_bytes: geometry.bytes_of(bounds.width()),
            bounds,
        };
        let mut visible = Rect::ZERO;
        for strip in first..self.end {
            for bytes in page.drawn.stretches(strip, geometry.canvas_bytes) {
                visible
                    .include(&geometry.under((first * STRIP_ROWS, self.end * STRIP_ROWS), bytes));
            }
        }
        visible.intersect(&geometry.page);
        self.visible = visible;
        self.become_current();
        shape_port(self.port(), &self.location, &visible);
    }

    /// Only what will be read of the strip, and is not about to be filled.
    pub fn erase(&self, page: &Page, strip: u16) {
        let geometry = &page.geometry;
        for bytes in page
            .drawn
            .stretches_outside(&page.filled, strip, geometry.canvas_bytes)
        {
            let rect = geometry.under((strip * STRIP_ROWS, (strip + 1) * STRIP_ROWS), bytes);
            let start = self.address(geometry, rect.top, rect.left);
            let bytes = geometry.bytes_of(rect.width());
            fill_area(
                &Area {
                    start,
                    bytes,
                    rows: rect.height() as u16,
                    stride: self.row_bytes(),
                },
                page.palette.paper,
            );
        }
    }

    /// Fills `rect` with `word`, if its bits are all alike. QuickDraw takes long to get started.
    pub fn fill(&self, geometry: &Geometry, mut rect: Rect, word: u16) -> bool {
        /// A surface has 16-bit offsets.
        const MOST_ROWS: i16 = 64;
        if word != 0 && word != 0xFFFF {
            return false;
        }
        let band = &self.location.bounds;
        let bits = if geometry.is_640 { 2 } else { 4 };
        rect.intersect(band);
        let left = (rect.left - band.left) * bits;
        let right = (rect.right - band.left) * bits;
        // Between these lie whole groups of 8 bytes.
        let first = ((left + 7) & !7).min(right);
        let last = first + ((right - first) & !63);
        while !rect.is_empty() {
            let start = self.address(geometry, rect.top, band.left);
            let rows = rect.height().min(MOST_ROWS);
            let surface = Surface {
                start,
                column_step: 1,
                row_step: self.row_bytes(),
                bounds: Rect::new(0, 0, rows, right),
                pen: Point::ZERO,
            };
            fill_rect(&surface, &Rect::new(0, left, rows, first), word != 0);
            fill_rect(&surface, &Rect::new(0, last, rows, right), word != 0);
            if first != last {
                let middle = Area {
                    start: start.plus(first as u16 / 8),
                    bytes: (last - first) as u16 / 8,
                    rows: rows as u16,
                    stride: self.row_bytes(),
                };
                fill_area(&middle, word);
            }
            rect.top += rows;
        }
        true
    }

    /// Copies part of a row to each row of `to`, four times as fast as QuickDraw does.
    pub fn copy_row(&self, geometry: &Geometry, row: Far, to: &Rect) {
        let left = self.location.bounds.left;
        let first = geometry.bytes_of(to.left - left);
        let last = geometry.bytes_of(to.right - 1 - left);
        // The bits of the first and of the last byte that lie outside.
        let quarter = |h: i16| usize::from(if geometry.is_640 { h } else { h << 1 } as u8 & 3);
        let before = [0x00, 0xC0, 0xF0, 0xFC][quarter(to.left)];
        let after = [0x00, 0x3F, 0x0F, 0x03][quarter(to.right)];
        let source = row.plus_in_bank(first);
        let end = last - first;
        let mut target = self.address(geometry, to.top, to.left);
        for _ in to.top..to.bottom {
            let kept = [target.byte(0), target.byte(end)];
            block_move(source, target, (end + 1).into());
            target.set_byte(0, target.byte(0) & !before | kept[0] & before);
            target.set_byte(end, target.byte(end) & !after | kept[1] & after);
            target = target.plus(self.row_bytes());
        }
    }
}
