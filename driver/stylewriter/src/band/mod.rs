//! Plays the page's picture into bands: stretches of the page, in QuickDraw's own pixels.

pub mod font_patch;
mod lettering;
mod pixels;

use crate::bottleneck::{self, Drawing};
use crate::document::shape_port;
use crate::failure::Failure;
use crate::job::{Job, PLAYING};
use crate::recorder::Page;
use crate::text::list::Run;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::geometry::Geometry;
use stylewriter_raster::{Area, fill_area};
use toolbox_sys::quickdraw::{self as qd, DirectPage, LocInfo, MODE_640, Port, bottleneck as kind};
use toolbox_sys::{Block, Far, Point, Rect};

const LARGEST_BAND: u32 = 512 * 1024;
/// Keeps a landscape band narrower than a portrait one.
const MOST_STRIPS: u16 = 64;
/// The first band is small, so that the line has something to send while the next is drawn.
const FIRST_STRIPS: u16 = 8;
/// Looking at the keyboard takes a millisecond, and skipping a drawing little more.
const DRAWINGS_PER_CANCEL_CHECK: u8 = 16;
/// QuickDraw's buffers must be as wide as the widest band.
const WIDEST_ROW_BYTES: u16 = 720;

pub struct Band {
    /// Where bands are drawn and fonts installed, so that the application's port is left alone.
    port: Port,
    port_before: Far<Port>,
    is_open: bool,
    buffer_sizes: [u16; 4],
    pixels: Block,
    location: LocInfo,
    /// In strips: the most that fit, and the strip after this band.
    capacity: u16,
    end: u16,
    /// The run of text that the picture should come to next.
    next_run: Far<Run>,
    lettering: Block,
    drawings: u8,
}

impl Band {
    pub const EMPTY: Self = Self {
        port: Port::ZERO,
        port_before: Far::NULL,
        is_open: false,
        buffer_sizes: [0; 4],
        pixels: Block::NONE,
        location: LocInfo::ZERO,
        capacity: 0,
        end: 0,
        next_run: Far::NULL,
        lettering: Block::NONE,
        drawings: 0,
    };

    fn port(&mut self) -> Far<Port> {
        Far::to(&raw mut self.port)
    }

    pub fn become_current(&mut self) {
        qd::set_port(self.port());
    }

    /// Opens the port and, if the page needs bands, takes up to `budget` bytes for them.
    pub fn prepare(&mut self, page: &Page, budget: u32) -> Result<(), Failure> {
        self.port_before = qd::get_port();
        if qd::open_port(self.port()).is_err() {
            qd::set_port(self.port_before);
            return Err(Failure::OutOfMemory);
        }
        self.is_open = true;
        self.unlock_buffers();
        qd::save_buf_dims(&mut self.buffer_sizes);
        if page.drawn.is_empty() {
            return Ok(());
        }
        bottleneck::install();
        if page.has_text_for_bands {
            Failure::unless_allocated(
                self.lettering
                    .allocate(lettering::BYTES.into(), lettering::ATTRIBUTES),
            )?;
        }
        self.size_buffers()?;
        let geometry = &page.geometry;
        let strip = geometry.under((0, STRIP_ROWS), (0, geometry.canvas_bytes));
        let strip_bytes =
            u32::from(geometry.bytes_of(strip.width())) * u32::from(strip.height() as u16);
        let size = self
            .pixels
            .allocate_up_to(budget.min(LARGEST_BAND), strip_bytes, 0);
        self.capacity = ((size / strip_bytes) as u16).min(MOST_STRIPS);
        Failure::unless_allocated(size != 0)
    }

    fn size_buffers(&mut self) -> Result<(), Failure> {
        let [_, height, extent, _] = self.buffer_sizes;
        let sized = qd::set_buf_dims(
            WIDEST_ROW_BYTES,
            height.max(lettering::ROWS as u16),
            extent.max(lettering::PIECE as u16),
        );
        Failure::unless_allocated(sized.is_ok())
    }

    /// Recording a pixel map leaves QuickDraw's buffers locked, so that they cannot be resized,
    /// until it next draws something.
    #[inline(never)]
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
        font_patch::remove();
        self.pixels.free();
        self.lettering.free();
        if core::mem::take(&mut self.is_open) {
            self.unlock_buffers();
            qd::close_port(self.port());
            qd::set_port(self.port_before);
            // They only shrink.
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
    #[inline(never)]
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

    /// Moves the band to start at strip `first`, and erases what will be read of it.
    fn move_to(&mut self, page: &Page, first: u16) {
        let geometry = &page.geometry;
        self.end = first
            + if self.end == 0 {
                self.capacity.min(FIRST_STRIPS)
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
        let mut visible = bounds;
        visible.intersect(&geometry.page);
        self.become_current();
        shape_port(self.port(), &self.location, &visible);
    }

    fn erase(&self, page: &Page, strip: u16) {
        let geometry = &page.geometry;
        for bytes in page.drawn.stretches(strip, geometry.canvas_bytes) {
            let rect = geometry.under((strip * STRIP_ROWS, (strip + 1) * STRIP_ROWS), bytes);
            let (start, bytes) = (
                self.address(geometry, rect.top, rect.left),
                geometry.bytes_of(rect.width()),
            );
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
}

impl Job {
    /// Draws a new band, unless the last one reaches `strip`.
    #[inline(never)]
    pub fn cover_strip(&mut self, strip: u16) -> Result<(), Failure> {
        if strip < self.band.end {
            return Ok(());
        }
        self.band.move_to(&self.page, strip);
        for strip in strip..self.band.end {
            self.band.erase(&self.page, strip);
            self.printer.poll();
        }
        self.band.next_run = self.page.texts.first();
        let (picture, target) = (self.page.picture, self.page.geometry.page);
        font_patch::install();
        let drawn = PLAYING.lend(self, || qd::draw_picture(picture, &target));
        font_patch::remove();
        self.page
            .outcome
            .and(drawn.map_err(|error| Failure::of_tool(error.0.get())))
    }

    /// One drawing of the picture. What lies outside the band is skipped.
    pub fn play(&mut self, drawing: &mut Drawing) -> Result<(), Failure> {
        self.printer.poll();
        self.band.drawings = self.band.drawings.wrapping_add(1);
        if self.band.drawings.is_multiple_of(DRAWINGS_PER_CANCEL_CHECK) {
            self.printer.check_cancel()?;
        }
        if drawing.kind == kind::TEXT {
            return self.play_text(drawing);
        }
        let port = drawing.port();
        // A painted polygon is played as lines that make a region, and needs them all.
        let is_outline = port.get(Port::REGION_SAVE) | port.get(Port::POLYGON_SAVE) != 0;
        let bounds = drawing.bounds();
        if !is_outline && !bounds.overlaps(&self.band.location.bounds) {
            if drawing.kind == kind::LINE {
                let line = drawing.inputs().get(DirectPage::SHAPE);
                port.set(
                    Port::PEN,
                    Point {
                        v: line.bottom,
                        h: line.right,
                    },
                );
            }
        } else if drawing.kind == kind::PIXELS {
            self.play_pixels(drawing, &bounds)?;
        } else {
            drawing.pass_on();
        }
        Failure::unless_allocated(Failure::of_tool(drawing.error) != Failure::OutOfMemory)
    }
}
