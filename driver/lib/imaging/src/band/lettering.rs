//! StdText in a band, for text that is not plain.
//!
//! The run is set just as plain text is, into a few rows that are then dressed up as a font.
//! QuickDraw draws that, and so supplies the clipping, the colours and the transfer mode.

use super::buffer::{FONT_EXTENT, FONT_HEIGHT};
use crate::error::Error;
use crate::page::Page;
use crate::sink::Pause;
use crate::text::Typesetter;
use crate::text::list::Run;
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

/// In band pixels: how far QuickDraw's idea of where a run starts can be from ours.
const NEAR: u16 = 3;

pub struct Lettering {
    font: Block,
    /// The run of text that the picture should come to next.
    next_run: Far<Run>,
}

impl Lettering {
    pub const EMPTY: Self = Self {
        font: Block::NONE,
        next_run: Far::NULL,
    };

    pub fn prepare(&mut self, page: &Page) -> Result<(), Error> {
        Error::unless_allocated(
            !page.has_text_for_bands || self.font.allocate(BYTES.into(), WITHIN_A_BANK),
        )
    }

    pub fn release(&mut self) {
        self.font.free();
    }

    pub fn rewind(&mut self, page: &Page) {
        self.next_run = page.texts.first();
    }

    /// Draws as much of the picture's next text as lies in `band`.
    pub fn play(
        &mut self,
        page: &Page,
        port: Far<Port>,
        band: &Rect,
        typesetter: &mut Typesetter,
        between: &mut impl Pause,
    ) -> Result<(), Error> {
        if !page.has_text_for_bands {
            return Ok(());
        }
        let Some(run) = self
            .run_at_pen(port)
            .filter(|run| run.get(Run::IS_PLAIN) == 0)
        else {
            return Ok(());
        };
        let (own_mode, text_mode) = (port.get(Port::TEXT_MODE), page.text_mode(port));
        let has_background = text_mode & mode::FORE_COPY == 0;
        let extent = if has_background {
            run.field(Run::CELL)
        } else {
            run.field(Run::BOUNDS)
        };
        if !extent.read().overlaps(band) {
            return Ok(());
        }
        typesetter.set(run, Turn::NONE, between)?;
        let mut area = extent.read();
        area.intersect(band);
        let (bottom, bits) = (area.bottom, self.font.start::<u8>().plus(BITS));
        while area.top < bottom && area.left < area.right {
            area.bottom = bottom.min(area.top + ROWS);
            fill_area(
                &Area {
                    start: bits,
                    bytes: ROWS as u16 * CANVAS_ROW_BYTES,
                    rows: 1,
                    stride: 0,
                },
                0,
            );
            let mut surface = Surface::canvas(bits, area.top, area.left - MARGIN, area.height());
            typesetter.draw(run, &area, &mut surface, between)?;
            let count = dress_as_font(self.font.start(), &area);
            qd::set_font(self.font.handle());
            qd::set_text_face(0);
            qd::set_space_extra(0);
            qd::set_char_extra(0);
            qd::set_text_mode(text_mode);
            qd::move_to(area.left, area.bottom);
            qd::draw(&CHARACTERS[..count]);
            between.pause();
            area.top = area.bottom;
        }
        qd::set_text_mode(own_mode);
        Ok(())
    }

    /// The picture's texts come in the order of the list, which lacks those that cannot be seen.
    fn run_at_pen(&mut self, port: Far<Port>) -> Option<Far<Run>> {
        let pen = port.get(Port::PEN);
        let mut run = self.next_run;
        while !run.is_null() {
            let (start, next) = (run.get(Run::PEN), run.get(Run::NEXT));
            if start.v.abs_diff(pen.v) <= NEAR && start.h.abs_diff(pen.h) <= NEAR {
                self.next_run = next;
                return Some(run);
            }
            run = next;
        }
        None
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
    let (mut done, mut count) = (0, 0);
    for entry in (0..TABLE_BYTES).step_by(2) {
        let width = PIECE.min(area.width() - done);
        font.set_word(columns + entry, (MARGIN + done) as u16);
        font.set_word(widths + entry, width as u16);
        done += width;
        count += usize::from(width != 0);
    }
    count
}
