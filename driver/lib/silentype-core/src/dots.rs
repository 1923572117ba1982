//! Widens a line of head dots into a row at 360 dpi, by table.

use crate::Row;
use crate::head::{DotLine, HEAD_STEPS};

/// Printer dots from one head dot to the next. Six, as on the Silentype, would not fit 83
/// characters into 8 inches. With five, a byte of a line is five bytes of a row.
const PITCH: usize = 5;
const SMALLEST: u8 = 3;
pub const LARGEST: u8 = 7;

/// White bytes at the left, which centre the head's travel on the sheet.
const MARGIN_BYTES: usize = 24;
const USED_BYTES: usize = HEAD_STEPS.div_ceil(8) as usize;

/// What each half of a line's byte inks. A large dot spills into the next byte's share.
struct Table {
    /// Bytes 0 to 2 of the share.
    high: [[u8; 4]; 16],
    /// Bytes 2 to 5.
    low: [[u8; 4]; 16],
}

static TABLES: [Table; (LARGEST - SMALLEST + 1) as usize] =
    [table(3), table(4), table(5), table(6), table(7)];

const fn table(size: u32) -> Table {
    let mut table = Table {
        high: [[0; 4]; 16],
        low: [[0; 4]; 16],
    };
    let mut nibble = 0;
    while nibble < 16 {
        let mut ink = 0u32;
        let mut dot = 0;
        while dot < 4 {
            if nibble & (8 >> dot) != 0 {
                ink |= !(u32::MAX >> size) >> (PITCH * dot);
            }
            dot += 1;
        }
        table.high[nibble] = ink.to_be_bytes();
        table.low[nibble] = (ink >> 4).to_be_bytes();
        nibble += 1;
    }
    table
}

/// Makes `row` show `line`, with dots `size` wide.
pub fn widen(line: &DotLine, size: u8, row: &mut Row) {
    let table = &TABLES[usize::from(size - SMALLEST)];
    row.fill(0);
    let (shares, _) = row[MARGIN_BYTES..].as_chunks_mut::<PITCH>();
    let mut spill = 0;
    for (share, &byte) in shares.iter_mut().zip(&line[..USED_BYTES]) {
        if byte | spill != 0 {
            let high = &table.high[usize::from(byte >> 4)];
            let low = &table.low[usize::from(byte & 15)];
            share[0] = high[0] | spill;
            share[1] = high[1];
            share[2] = high[2] | low[0];
            share[3] = low[1];
            share[4] = low[2];
            spill = low[3];
        }
    }
}
