//! PSCREEN: prints the screen, as characters or as a picture.

use crate::screen::{BLACK, Bank, Picture, SuperHiRes, TEXT_LINES, TextScreen, Video};
use crate::{Output, ROW_BYTES, Silentype};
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
const MOST_CELLS: usize = 640;

/// For each row of a cell, the dots that each tone inks. They grow from the centre, as ink spreads
/// least from a cluster.
static HALFTONE: [[u8; BLACK as usize + 1]; CELL as usize] = {
    let order = [[12, 5, 6, 13], [4, 0, 1, 7], [11, 3, 2, 8], [15, 10, 9, 14]];
    let mut table = [[0; _]; _];
    let mut dot = 0;
    while dot < 16 {
        let mut tone = order[dot / 4][dot % 4] + 1;
        while tone <= BLACK as usize {
            table[dot / 4][tone] |= 8 >> (dot % 4);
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
                self.character(screen.ascii(column, line), out)?;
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
        let mut cells = [0; MOST_CELLS];
        let cells = &mut cells[..usize::from(across << u16::from(twice_across))];
        for line in 0..down {
            let (mut inked, mut grey) = (false, false);
            for (pixel, at) in cells.chunks_mut(1 + usize::from(twice_across)).zip(0..) {
                let tone = match rotated {
                    false => picture.tone(at, line),
                    true => picture.tone(line, height - 1 - at),
                };
                let tone = if inverse { BLACK - tone } else { tone };
                inked |= tone != 0;
                grey |= tone % BLACK != 0;
                pixel[0] = tone;
                pixel[pixel.len() - 1] = tone;
            }
            if !inked {
                sheets.advance(line_rows, out)?;
                continue;
            }
            let (distinct, repeats) = if grey { (line_rows, 1) } else { (1, line_rows) };
            for row in 0..distinct {
                let dots = &HALFTONE[usize::from(row % CELL)];
                sheets.paint(repeats, out, |row| {
                    let centred = &mut row[(ROW_BYTES - cells.len() / 2) / 2..];
                    for (byte, &[left, right]) in centred.iter_mut().zip(cells.as_chunks().0) {
                        *byte = dots[usize::from(left)] << 4 | dots[usize::from(right)];
                    }
                })?;
            }
        }
        Ok(())
    }
}
