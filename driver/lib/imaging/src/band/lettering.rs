//! StdText in a band, for text that is not plain.
//!
//! The run is set just as plain text is, into a few rows that are then dressed up as a font.
//! QuickDraw draws that, and so supplies the clipping, the colours and the transfer mode.

use super::buffer::{Band, FONT_EXTENT, FONT_HEIGHT};
use crate::error::Error;
use crate::list::Run;
use crate::page::Page;
use crate::sink::Pause;
use crate::text::Typesetter;
use print_front::bottleneck::Drawing;
use stylewriter_page::geometry::Turn;
use stylewriter_raster::{Area, CANVAS_ROW_BYTES, Surface, fill_area};
use toolbox_sys::font::{Font, Strike};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
use toolbox_sys::quickdraw::{self as qd, Port, mode};
use toolbox_sys::{Block, Far, Rect};

/// QuickDraw's text buffer is this tall, and as wide as the band.
const ROWS: i16 = FONT_HEIGHT;
/// The rows are cut into characters this wide.
const PIECE: i16 = FONT_EXTENT;
const CHARACTERS: &[u8; 24] = b"ABCDEFGHIJKLMNOPQRSTUVWX";
/// A glyph may start this far to the left of the rows.
const MARGIN: i16 = 8;

const BITS: u16 = (size_of::<Font>() + size_of::<Strike>()) as u16;
/// Each of a font's two tables also has an entry for a missing character, and one that ends it.
const TABLE_BYTES: u16 = 2 * (CHARACTERS.len() as u16 + 2);
const BYTES: u16 = BITS + ROWS as u16 * CANVAS_ROW_BYTES + 2 * TABLE_BYTES;

pub struct Lettering {
    font: Block,
}

impl Lettering {
    pub const EMPTY: Self = Self { font: Block::NONE };

    pub fn prepare(&mut self, page: &Page) -> Result<(), Error> {
        Error::unless_allocated(
            !page.has_text_for_bands || self.font.allocate(BYTES.into(), WITHIN_A_BANK),
        )
    }

    pub fn release(&mut self) {
        self.font.free();
    }

    /// Draws as much of a marker's run as lies in `band`.
    pub fn play(
        &self,
        page: &Page,
        drawing: &Drawing,
        buffer: &Band,
        typesetter: &mut Typesetter,
        between: &mut impl Pause,
    ) -> Result<(), Error> {
        if !page.has_text_for_bands {
            return Ok(());
        }
        let (marker, length) = drawing.text();
        let port = drawing.port();
        let Some(run) = page.items.find(marker, length) else {
            return Ok(());
        };
        let band = &buffer.location.bounds;
        let is_plain = run.get(Run::IS_PLAIN) != 0;
        let erases_cell = run.get(Run::ERASES_CELL) != 0;
        if is_plain && !erases_cell || !run.get(Run::BOUNDS).overlaps(band) {
            return Ok(());
        }
        if is_plain
            && buffer.fill(
                &page.geometry,
                run.get(Run::CELL),
                port.get(Port::BACK_COLOUR),
            )
        {
            return Ok(());
        }
        let own_mode = port.get(Port::TEXT_MODE);
        // A background that was left out as white may have changed its colour since.
        let has_background = own_mode & mode::FORE_COPY == 0
            && (erases_cell || !page.palette.is_white(port.get(Port::BACK_COLOUR)));
        if !is_plain {
            typesetter.set(run, Turn::NONE, between)?;
        }
        let cell = run.get(Run::CELL);
        let bounds = run.get(Run::BOUNDS);
        let mut draw = |mut area: Rect, text_mode: u16| {
            area.intersect(band);
            self.draw(area, text_mode, |rows, surface| {
                between.pause();
                if !is_plain {
                    typesetter.draw(run, rows, surface, between)?;
                }
                Ok(())
            })
        };
        if !has_background {
            draw(
                if own_mode & mode::NOT == 0 {
                    bounds
                } else {
                    cell
                },
                own_mode | mode::FORE_COPY,
            )?;
        } else {
            draw(cell, own_mode)?;
            // Slanted and tall letters reach out of the cell. Inverted modes would ink all around it.
            if !is_plain && own_mode & mode::NOT == 0 {
                for margin in [
                    Rect {
                        bottom: cell.top,
                        ..bounds
                    },
                    Rect {
                        top: cell.bottom,
                        ..bounds
                    },
                    Rect {
                        left: bounds.left,
                        right: cell.left,
                        ..cell
                    },
                    Rect {
                        left: cell.right,
                        right: bounds.right,
                        ..cell
                    },
                ] {
                    draw(margin, own_mode | mode::FORE_COPY)?;
                }
            }
        }
        qd::set_text_mode(own_mode);
        Ok(())
    }

    /// Has QuickDraw draw `area` as text, whose ink `fill` supplies a few rows at a time.
    fn draw(
        &self,
        mut area: Rect,
        text_mode: u16,
        mut fill: impl FnMut(&Rect, &mut Surface) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let bottom = area.bottom;
        let bits = self.font.start::<u8>().plus(BITS);
        while area.top < bottom && area.left < area.right {
            area.bottom = bottom.min(area.top + ROWS);
            let bytes = area.height() as u16 * CANVAS_ROW_BYTES;
            fill_area(
                &Area {
                    start: bits,
                    bytes,
                    rows: 1,
                    stride: 0,
                },
                0,
            );
            fill(
                &area,
                &mut Surface::canvas(bits, area.top, area.left - MARGIN, area.height()),
            )?;
            let count = dress_as_font(self.font.start(), &area);
            qd::set_font(self.font.handle());
            qd::set_text_face(0);
            qd::set_space_extra(0);
            qd::set_char_extra(0);
            qd::set_text_mode(text_mode);
            qd::move_to(area.left, area.bottom);
            qd::draw(&CHARACTERS[..count]);
            area.top = area.bottom;
        }
        Ok(())
    }
}

/// Writes the headers and tables around rows the size of `area`. Returns the count of characters.
fn dress_as_font(font: Far<Font>, area: &Rect) -> usize {
    let rows = area.height();
    let columns = BITS + rows as u16 * CANVAS_ROW_BYTES;
    let widths = columns + TABLE_BYTES;
    let strike_offset = size_of::<Font>() as u16;
    font.write(Font {
        strike_offset: strike_offset / 2,
        family: 0xFFFF,
        style: 0,
        size: 1,
        version: 0x0101,
        extent: PIECE as u16,
    });
    font.plus(strike_offset).cast().write(Strike {
        first_char: CHARACTERS[0].into(),
        last_char: CHARACTERS[CHARACTERS.len() - 1].into(),
        widest: PIECE,
        width: PIECE,
        height: rows,
        widths_offset: (widths - strike_offset - Strike::WIDTHS_OFFSET.offset()) / 2,
        ascent: rows,
        row_words: CANVAS_ROW_BYTES / 2,
        ..Strike::ZERO
    });
    let mut done = 0;
    let mut count = 0;
    for entry in (0..TABLE_BYTES).step_by(2) {
        let width = PIECE.min(area.width() - done);
        font.set_word(columns + entry, (MARGIN + done) as u16);
        font.set_word(widths + entry, width as u16);
        done += width;
        count += usize::from(width != 0);
    }
    count
}
