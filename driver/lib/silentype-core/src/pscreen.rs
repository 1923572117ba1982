//! PSCREEN: prints the screen, as characters or as a picture.

use crate::screen::{BLACK, Bank, Picture, SuperHiRes, TEXT_LINES, TextScreen, Video};
use crate::{Output, ROW_BYTES, Row, Silentype};
use bitflags::bitflags;

bitflags! {
    /// PSCREEN's argument.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ScreenOptions: u8 {
        /// 80 columns or 640 pixels, rather than 40 or 320.
        const WIDE = 0x01;
        /// For text, a picture of the screen. For graphics, the second page.
        const REPLICA_OR_PAGE_2 = 0x04;
        const ROTATED = 0x08;
        const GRAPHICS = 0x10;
        const DOUBLE = 0x20;
        const INVERSE = 0x40;
        /// Accepted only: a StyleWriter chooses its own direction.
        const BIDIRECTIONAL = 0x80;
    }
}

/// A pixel is one cell, or two if doubled. A cell is 4 dots square, so that 640 of them fit across
/// the sheet and each can show any tone.
const CELL: u16 = 4;
const MOST_PIXELS: usize = 640;

/// For each row of two cells, the dots that each tone inks. They grow from the centre, as ink spreads
/// least from a cluster.
static HALFTONE: [[u8; BLACK as usize + 1]; CELL as usize] = {
    let order = [[12, 5, 6, 13], [4, 0, 1, 7], [11, 3, 2, 8], [15, 10, 9, 14]];
    let mut table = [[0; _]; _];
    let mut dot = 0;
    while dot < 16 {
        let mut tone = order[dot / 4][dot % 4] + 1;
        while tone <= BLACK as usize {
            table[dot / 4][tone] |= 0x88 >> (dot % 4);
            tone += 1;
        }
        dot += 1;
    }
    table
};

impl Silentype {
    /// Prints the screen below what has been written.
    pub fn print_screen<O: Output>(
        &mut self,
        video: &impl Video,
        options: ScreenOptions,
        out: &mut O,
    ) -> Result<(), O::Error> {
        self.finish_line(out)?;
        let wide = options.contains(ScreenOptions::WIDE);
        let second = options.contains(ScreenOptions::REPLICA_OR_PAGE_2);
        if options.contains(ScreenOptions::GRAPHICS) {
            let bank = if second {
                Bank::Shadow
            } else {
                Bank::Auxiliary
            };
            return self.print_picture(&mut SuperHiRes::new(video, bank, wide), options, out);
        }
        let mut screen = TextScreen::new(video, wide);
        if second {
            return self.print_picture(&mut screen, options, out);
        }
        for line in 0..TEXT_LINES {
            // Trailing blanks could wrap, and would leave an empty line.
            let last = (0..screen.columns()).rfind(|&column| screen.ascii(column, line) != b' ');
            for column in 0..last.map_or(0, |last| last + 1) {
                self.character(screen.ascii(column, line), None, out)?;
            }
            self.new_line(out)?;
        }
        Ok(())
    }

    fn print_picture<O: Output>(
        &mut self,
        picture: &mut dyn Picture,
        options: ScreenOptions,
        out: &mut O,
    ) -> Result<(), O::Error> {
        let (width, height) = picture.size();
        let tall = options.contains(ScreenOptions::DOUBLE);
        let broad = tall && !options.contains(ScreenOptions::WIDE);
        let rotated = options.contains(ScreenOptions::ROTATED);
        let inverse = options.contains(ScreenOptions::INVERSE);
        let ((across, twice_across), (down, twice_down)) = match rotated {
            false => ((width, broad), (height, tall)),
            true => ((height, tall), (width, broad)),
        };
        let line_rows = if twice_down { 2 * CELL } else { CELL };

        self.roll.drain(out)?;
        let sheets = &mut self.roll.sheets;
        if sheets.lacks(down * line_rows) {
            sheets.end(out)?;
        }
        let mut tones = [0; MOST_PIXELS];
        let tones = &mut tones[..across.into()];
        for line in 0..down {
            match rotated {
                false => picture.row(line, tones),
                true => picture.column(line, tones),
            }
            if inverse {
                tones.iter_mut().for_each(|tone| *tone = BLACK - *tone);
            }
            // Black is one bit, which no grey has.
            let (distinct, repeats) = match tones.iter().fold(0, |all, tone| all | tone) {
                0 => {
                    sheets.advance(line_rows, out)?;
                    continue;
                }
                BLACK => (1, line_rows),
                _ => (line_rows, 1),
            };
            for y in 0..distinct {
                sheets.paint(repeats, out, |row| halftone(tones, twice_across, y, row))?;
            }
        }
        Ok(())
    }
}

/// Draws row `y` of a line of pixels in the middle of `row`.
fn halftone(tones: &[u8], doubled: bool, y: u16, row: &mut Row) {
    let dots = &HALFTONE[usize::from(y % CELL)];
    let pixels_per_byte = if doubled { 1 } else { 2 };
    let centred = &mut row[(ROW_BYTES - tones.len() / pixels_per_byte) / 2..];
    if doubled {
        for (byte, &tone) in centred.iter_mut().zip(tones) {
            *byte = dots[usize::from(tone)];
        }
    } else {
        for (byte, &[left, right]) in centred.iter_mut().zip(tones.as_chunks().0) {
            *byte = dots[usize::from(left)] & 0xF0 | dots[usize::from(right)] & 0x0F;
        }
    }
}
