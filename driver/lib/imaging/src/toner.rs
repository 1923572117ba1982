//! Turns a band's pixels into rows of dots, through the halftone's tables.

use crate::band::Band;
use crate::error::Error;
use crate::page::Page;
use heapless::Vec;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::halftone::{COLOUR_INKS, Gain, Ink, Levels, PHASES};
use stylewriter_page::row::Row;
use stylewriter_raster::{
    Area, CANVAS_ROW_BYTES, Toning, add_tone, gather_column, is_like_row, tone, tone_column,
    tone_inks,
};
use toolbox_sys::memory::{attributes::WITHIN_A_BANK, block_move};
use toolbox_sys::{Block, Far, hot};

const TABLE_BYTES: u16 = 256;
const INK_BYTES: u16 = PHASES * TABLE_BYTES;

/// The block holds a table that changes nothing, a column of the band, that column partly toned,
/// and then each ink's tables.
const IDENTITY: u16 = 0;
const COLUMN: u16 = IDENTITY + TABLE_BYTES;
const PARTLY_TONED: u16 = COLUMN + 8 * Row::PAGE_BYTES as u16;
const TABLES: u16 = PARTLY_TONED + 4 * Row::PAGE_BYTES as u16 + 2;

/// Two bytes share one of dots: by halves, by quarters or by eighths.
const HALVES: [u16; 2] = [0xF0, 0x0F];
const QUARTERS: [u16; 2] = [0xCC, 0x33];
const EIGHTHS: [u16; 2] = [0xAA, 0x55];

/// A marked stretch of the current strip: its next pixels, and its bytes of a row.
struct Part {
    pixels: Area,
    start: u16,
    bytes: u16,
}

pub struct Toner {
    memory: Block,
    parts: Vec<Part, 8>,
    made_for: (usize, Gain),
    /// The zones of the last strip and where its band ends, if its last row can be compared with.
    last_strip: Option<(u16, u16)>,
    has_row_above: bool,
}

impl Toner {
    pub const EMPTY: Self = Self {
        memory: Block::NONE,
        parts: Vec::new(),
        made_for: (0, Gain::Slight),
        last_strip: None,
        has_row_above: false,
    };

    /// For one ink or four. The tables last until `release`.
    pub fn prepare(&mut self, page: &Page, inks: usize, gain: Gain) -> Result<(), Error> {
        if core::mem::replace(&mut self.made_for, (inks, gain)) == (inks, gain)
            && self.memory.is_held()
        {
            return Ok(());
        }
        Error::unless_allocated(
            self.memory
                .allocate((TABLES + inks as u16 * INK_BYTES).into(), WITHIN_A_BANK),
        )?;
        let start: Far = self.memory.start();
        (0..TABLE_BYTES).for_each(|byte| start.set_byte(IDENTITY + byte, byte as u8));
        let is_interleaved = tones_all_at_once(&page.geometry, inks);
        let (entry_step, ink_step) = if is_interleaved {
            (4, 1)
        } else {
            (1, INK_BYTES)
        };
        let mut first_entry = TABLES;
        for &ink in if inks == 1 {
            &[Ink::Grey][..]
        } else {
            &COLOUR_INKS
        } {
            let levels = Levels::with_gain(&page.palette, ink, gain);
            let mut entry = first_entry;
            for phase in 0..PHASES {
                levels.table(&page.geometry, phase, |_, dots| {
                    start.set_byte(entry, dots);
                    entry += entry_step;
                });
            }
            first_entry += ink_step;
        }
        Ok(())
    }

    /// In one ink: the dots of a flat colour in each of the halftone's rows, twice over.
    pub fn pattern(&self, pixels: u16) -> [u16; PHASES as usize] {
        let mut pattern = [0; PHASES as usize];
        let mut entry = TABLES + pixels;
        for row in &mut pattern {
            *row = u16::from_le_bytes([self.memory.start::<u8>().byte(entry); 2]);
            entry += TABLE_BYTES;
        }
        pattern
    }

    pub fn release(&mut self) {
        self.memory.free();
    }

    /// Works out where a strip's marked parts lie in the band.
    pub fn begin_strip(&mut self, page: &Page, band: &Band, strip: u16) {
        let geometry = &page.geometry;
        let row = strip * STRIP_ROWS;
        let this_strip = Some((page.drawn.zones(strip), band.end));
        self.has_row_above =
            core::mem::replace(&mut self.last_strip, this_strip) == this_strip && strip != 0;
        self.parts.clear();
        for (start, end) in page.drawn.stretches(strip, geometry.canvas_bytes) {
            let under = geometry.under((row, row + 1), (start, end));
            let first = band.address(geometry, under.bottom - 1, under.left);
            let pixels = Area {
                start: first,
                bytes: 1,
                rows: under.height() as u16,
                stride: band.row_bytes(),
            };
            // There is room for every other zone.
            let _ = self.parts.push(Part {
                pixels,
                start,
                bytes: end - start,
            });
        }
    }

    /// Something was added to its dots.
    pub fn forget_last_row(&mut self) {
        self.last_strip = None;
    }

    /// How many rows from `row` have the pixels of the row above, if they fill the screen's period.
    pub fn flat_rows(&self, geometry: &Geometry, row: u16) -> Option<u16> {
        let period = if geometry.repeat == 1 {
            PHASES
        } else {
            PHASES / 2
        };
        let has_row_above = self.has_row_above || !row.is_multiple_of(STRIP_ROWS);
        if row & (period - 1) != 0 || geometry.turn.is_landscape || !has_row_above {
            return None;
        }
        for Part { pixels, bytes, .. } in &self.parts {
            let above = Area {
                start: pixels.start.minus(pixels.stride),
                bytes: 2 * bytes,
                ..*pixels
            };
            // The furthest is the likeliest to differ.
            let mut below = above.start.plus(period * pixels.stride);
            while below != { above.start } {
                if is_like_row(&above, below) == 0 {
                    return None;
                }
                below = below.minus(pixels.stride);
            }
        }
        Some(period)
    }

    pub fn skip(&mut self, rows: u16) {
        for Part { pixels, .. } in &mut self.parts {
            pixels.start = pixels.start.plus(rows * pixels.stride);
        }
    }

    /// Adds the parts that QuickDraw drew on to `rows`, which in colour may have to be blank.
    /// A strip's rows must come in order.
    pub fn tone_row(&mut self, geometry: &Geometry, row: u16, rows: &mut [Row]) {
        hot();
        let memory: Far = self.memory.start();
        for Part {
            pixels,
            start,
            bytes,
        } in &mut self.parts
        {
            let mut source = pixels.start;
            if geometry.turn.is_landscape {
                source = memory.plus_in_bank(COLUMN + *start * 8);
                // One byte of the band lies under several rows.
                if row & if geometry.is_640 { 3 } else { 1 } == 0 {
                    gather_column(pixels, source);
                    pixels.start = pixels.start.plus(1);
                }
            } else {
                pixels.start = source.plus(pixels.stride);
            }
            let phase = row % PHASES * TABLE_BYTES;
            if tones_all_at_once(geometry, rows.len()) {
                let target = Far::to(rows.as_mut_ptr())
                    .cast::<u8>()
                    .plus_in_bank(Row::DOTS_OFFSET + *start);
                let toning = Toning {
                    source,
                    target,
                    table: memory.plus_in_bank(TABLES + 4 * phase),
                    bytes: *bytes,
                    masks: HALVES,
                };
                if geometry.turn.is_landscape {
                    tone_column(&toning);
                } else {
                    tone_inks(&toning);
                }
                continue;
            }
            let mut table = memory.plus_in_bank(TABLES + phase);
            for ink in rows.iter_mut() {
                let mut toning = Toning {
                    source,
                    target: Far::NULL,
                    table,
                    bytes: 0,
                    masks: HALVES,
                };
                if geometry.turn.is_landscape {
                    // Each byte of the column is only one dot or two, so it takes more steps.
                    if !geometry.turn.is_doubled {
                        fold(memory, &mut toning, *bytes * 4, EIGHTHS);
                    }
                    fold(memory, &mut toning, *bytes * 2, QUARTERS);
                }
                toning.bytes = *bytes;
                toning.masks = HALVES;
                toning.target = Far::to(ink.dots_mut().as_mut_ptr()).plus_in_bank(*start);
                if (toning.source.address() as u16)
                    .checked_add(2 * *bytes)
                    .is_none()
                {
                    // The row crosses a bank.
                    toning.source = memory.plus_in_bank(COLUMN);
                    block_move(source, toning.source, (2 * *bytes).into());
                }
                add_tone(&toning);
                table = table.plus_in_bank(INK_BYTES);
            }
        }
    }
}

/// Then the inks' tables are interleaved.
fn tones_all_at_once(geometry: &Geometry, inks: usize) -> bool {
    const _: () = assert!(size_of::<Row>() == CANVAS_ROW_BYTES as usize);
    inks == 4 && (!geometry.turn.is_landscape || geometry.turn.is_doubled)
}

/// Tones into the scratch memory, and readies `toning` to combine that further.
fn fold(memory: Far, toning: &mut Toning, bytes: u16, masks: [u16; 2]) {
    toning.target = memory.plus_in_bank(PARTLY_TONED);
    toning.bytes = bytes;
    toning.masks = masks;
    tone(toning);
    toning.source = toning.target;
    toning.table = memory.plus_in_bank(IDENTITY);
}
