//! Draws a shape in a band with its pattern at the screen's size.
//!
//! QuickDraw draws the shape in solid colour into a stencil, a few rows at a time. Wherever the
//! stencil is set, the band then gets the enlarged pattern.

use super::buffer::{Band, WIDEST_ROW_BYTES};
use crate::error::Error;
use crate::page::Page;
use crate::sink::RowSink;
use crate::texture::{Marker, Texture};
use print_front::bottleneck::Drawing;
use stylewriter_page::geometry::Scale;
use stylewriter_page::stretch::{Edges, Fine};
use stylewriter_raster::{Area, SourceRow, fill_area};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{LocInfo, Port, Region, mode};
use toolbox_sys::{Block, Far, Rect, hot};

/// Any transfer mode first clears some bits of the band, and then flips some. The block has those
/// two for each row of the pattern, and then the stencil.
const FLIPS: u16 = WIDEST_ROW_BYTES;
const PATTERN_ROW_BYTES: u16 = 2 * WIDEST_ROW_BYTES;
const STENCIL: u16 = 8 * PATTERN_ROW_BYTES;
const STENCIL_BYTES: u16 = 16 * WIDEST_ROW_BYTES;

pub struct Hatching {
    memory: Block,
}

impl Hatching {
    pub const EMPTY: Self = Self {
        memory: Block::NONE,
    };

    pub fn prepare(&mut self) -> Result<(), Error> {
        let bytes = STENCIL + STENCIL_BYTES;
        Error::unless_allocated(self.memory.allocate(bytes.into(), WITHIN_A_BANK))?;
        let stencil = Area {
            start: self.memory.start().plus(STENCIL),
            bytes: STENCIL_BYTES,
            rows: 1,
            stride: 0,
        };
        fill_area(&stencil, 0);
        Ok(())
    }

    pub fn release(&mut self) {
        self.memory.free();
    }

    /// The pen is left where it was.
    pub fn draw(
        &self,
        page: &Page,
        band: &Band,
        coloured_edges: &Edges,
        texture: &Texture,
        drawing: &mut Drawing,
        sink: &mut impl RowSink,
    ) -> Result<(), Error> {
        let port = drawing.port();
        let geometry = &page.geometry;
        let mut area = drawing.bounds();
        area.intersect(&port.get(Port::CLIP).read().get(Region::BOUNDS));
        area.intersect(&geometry.page);
        area.intersect(&band.location.bounds);
        if area.is_empty() {
            return Ok(());
        }
        // The stencil's words lie over the band's, and QuickDraw wants rows of whole eights.
        area.left -= (area.left - band.location.bounds.left) & if geometry.is_640 { 7 } else { 3 };
        let row_bytes = (geometry.bytes_of(area.width() - 1) + 8) & !7;
        let memory = self.memory.start();
        let most_rows = (STENCIL_BYTES / row_bytes) as i16;
        let (mut pattern_row, mut next_start) = pixel_at(area.top, geometry.vertical);
        let mut rows_made = 0_u8;
        let mut stencil = area;
        while stencil.top < area.bottom {
            sink.check()?;
            stencil.bottom = area.bottom.min(stencil.top + most_rows);
            let location = LocInfo {
                scb: band.location.scb,
                pixels: memory.plus_in_bank(STENCIL),
                row_bytes,
                bounds: stencil,
            };
            draw_solid(drawing, location);
            let mut target = band.address(geometry, stencil.top, area.left);
            let mut from = STENCIL;
            for v in stencil.top..stencil.bottom {
                while (next_start >> 16) as i16 <= v {
                    pattern_row += 1;
                    next_start += fine(geometry.vertical);
                }
                let row = pattern_row % 8;
                let bit = 1 << (pattern_row % 8);
                let pattern = memory.plus_in_bank(row * PATTERN_ROW_BYTES);
                if rows_made & bit == 0 {
                    rows_made |= bit;
                    enlarge(page, coloured_edges, texture, row, &area, pattern);
                }
                apply(memory.plus_in_bank(from), pattern, target, row_bytes);
                target = target.plus(band.row_bytes());
                from += row_bytes;
                sink.pause();
            }
            stencil.top = stencil.bottom;
        }
        Ok(())
    }
}

fn fine(scale: Scale) -> Fine {
    (scale.0 << 5).max(1) as Fine
}

/// The screen pixel that holds a band pixel, and where the next one starts, ready to be rounded down.
fn pixel_at(band_pixel: i16, scale: Scale) -> (u16, Fine) {
    let step = fine(scale) as u32;
    let pixel = ((band_pixel as u32) << 16 | 0x7FFF) / step;
    (pixel as u16, ((pixel + 1) * step + 0x8000) as Fine)
}

fn draw_solid(drawing: &mut Drawing, location: LocInfo) {
    let port = drawing.port();
    let own_location = port.get(Port::LOCATION);
    let marker = port.get(Marker::IN_PORT);
    let pen = port.get(Port::PEN);
    port.set(Port::LOCATION, location);
    port.set(Port::PEN_PATTERN, [0xFFFF; 16]);
    drawing.keeping_inputs(&mut Drawing::pass_on);
    port.set(Port::LOCATION, own_location);
    port.set(Marker::IN_PORT, marker);
    port.set(Port::PEN, pen);
}

/// Writes the bits that one row of the pattern clears across `area`, and those that it flips.
fn enlarge(page: &Page, coloured_edges: &Edges, texture: &Texture, row: u16, area: &Rect, to: Far) {
    let geometry = &page.geometry;
    let is_640 = page.geometry.is_640;
    let [clears, flips] = texture.changes(row.into(), is_640);
    let value_edges = if is_640 {
        &const { Edges::of_values(true) }
    } else {
        &const { Edges::of_values(false) }
    };
    let edges_of_flips = if texture.mode & !mode::NOT == mode::COPY && clears == [0xFF; 4] {
        coloured_edges
    } else {
        value_edges
    };
    let byte = Scale(geometry.horizontal.0 << if is_640 { 2 } else { 1 });
    let (first, next_start) = pixel_at(area.left, byte);
    let mut source = SourceRow {
        bytes: Far::NULL,
        count: pixel_at(area.right, byte).0 + 1 - first,
        first: 0,
        last: u16::MAX,
        index_mask: 3,
        is_640: is_640.into(),
        start: next_start - 0x8000 - fine(byte) - (Fine::from(area.left) << 16),
        step: fine(byte) >> 1,
    };
    let mut buffer = [0; WIDEST_ROW_BYTES as usize];
    let length = geometry.bytes_of(area.width() - 1) + 1;
    let enlarged = &mut buffer[..length.into()];
    for (bytes, edges, place) in [(clears, value_edges, 0), (flips, edges_of_flips, FLIPS)] {
        let turned: [u8; 4] = core::array::from_fn(|at| bytes[(usize::from(first) + at + 3) % 4]);
        source.bytes = Far::to(turned.as_ptr());
        source.enlarge(enlarged, edges);
        let from = Far::to(enlarged.as_ptr());
        block_move(from, to.plus_in_bank(place), length.into());
    }
}

/// Leaves the stencil's row blank again.
#[inline(never)]
fn apply(stencil: Far, pattern: Far, target: Far, bytes: u16) {
    hot();
    let mut at = 0;
    while at != bytes {
        let inside = stencil.word(at);
        if inside != 0 {
            stencil.set_word(at, 0);
            let kept = target.word(at) & !(inside & pattern.word(at));
            target.set_word(at, kept ^ inside & pattern.word(at + FLIPS));
        }
        at += 2;
    }
}
