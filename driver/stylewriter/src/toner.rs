//! Turns a band's pixels into rows of dots, through the halftone's tables.

use crate::band::Band;
use crate::failure::Failure;
use crate::recorder::Page;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::halftone::{COLOUR_INKS, Ink, Levels, PHASES};
use stylewriter_protocol::Row;
use stylewriter_raster::{Area, Toning, gather_column, tone};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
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

pub struct Toner {
    memory: Block,
}

impl Toner {
    pub const EMPTY: Self = Self {
        memory: Block::NONE,
    };

    /// For one ink or four. The tables last until `release`.
    pub fn prepare(&mut self, page: &Page, inks: usize) -> Result<(), Failure> {
        if self.memory.is_held() {
            return Ok(());
        }
        Failure::unless_allocated(
            self.memory
                .allocate((TABLES + inks as u16 * INK_BYTES).into(), WITHIN_A_BANK),
        )?;
        let start: Far = self.memory.start();
        (0..TABLE_BYTES).for_each(|byte| start.set_byte(IDENTITY + byte, byte as u8));
        let mut table = start.plus(TABLES);
        for &ink in if inks == 1 {
            &[Ink::Grey][..]
        } else {
            &COLOUR_INKS
        } {
            let levels = Levels::new(&page.palette, ink);
            for phase in 0..PHASES {
                levels.table(&page.geometry, phase, |byte, dots| {
                    table.set_byte(byte.into(), dots)
                });
                table = table.plus(TABLE_BYTES);
            }
        }
        Ok(())
    }

    pub fn release(&mut self) {
        self.memory.free();
    }

    /// Writes the parts of `rows` that QuickDraw drew on.
    #[inline(never)]
    pub fn tone_row(&self, page: &Page, band: &Band, row: u16, rows: &mut [Row]) {
        hot();
        let (geometry, memory) = (&page.geometry, self.memory.start::<u8>());
        for (start, end) in page
            .drawn
            .stretches(row / STRIP_ROWS, geometry.canvas_bytes)
        {
            let under = geometry.under((row, row + 1), (start, end));
            let mut source = band.address(geometry, under.bottom - 1, under.left);
            if geometry.turn.is_landscape {
                let column = memory.plus(COLUMN + start * 8);
                // One byte of the band lies under several rows.
                if row & if geometry.is_640 { 3 } else { 1 } == 0 {
                    gather_column(
                        &Area {
                            start: source,
                            bytes: 1,
                            rows: under.height() as u16,
                            stride: band.row_bytes(),
                        },
                        column,
                    );
                }
                source = column;
            }
            let mut table = memory.plus(TABLES + row % PHASES * TABLE_BYTES);
            for ink in rows.iter_mut() {
                let mut toning = Toning {
                    source,
                    target: memory.plus(PARTLY_TONED),
                    table,
                    bytes: end - start,
                    masks: HALVES,
                };
                if geometry.turn.is_landscape {
                    // Each byte of the column is only one dot or two, so it takes more steps.
                    if !geometry.turn.is_doubled {
                        self.fold(&mut toning, (end - start) * 4, EIGHTHS);
                    }
                    self.fold(&mut toning, (end - start) * 2, QUARTERS);
                    (toning.bytes, toning.masks) = (end - start, HALVES);
                }
                toning.target = Far::to(ink.dots_mut().as_mut_ptr()).plus(start);
                tone(&toning);
                table = table.plus(INK_BYTES);
            }
        }
    }

    /// Tones into the scratch memory, and readies `toning` to combine that further.
    #[inline(never)]
    fn fold(&self, toning: &mut Toning, bytes: u16, masks: [u16; 2]) {
        (toning.bytes, toning.masks) = (bytes, masks);
        tone(toning);
        (toning.source, toning.table) = (toning.target, self.memory.start::<u8>().plus(IDENTITY));
    }
}
