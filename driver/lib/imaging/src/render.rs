//! Works down a recorded page a strip at a time, and hands its rows to a sink.

use crate::band::{Player, ensure_headroom};
use crate::error::Error;
use crate::inks::Inks;
use crate::list::Run;
use crate::page::Page;
use crate::plain::{Contents, PlainStrip};
use crate::sink::RowSink;
use crate::text::Typesetter;
use crate::toner::Toner;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::geometry::Turn;
use stylewriter_page::halftone::Gain;
use stylewriter_page::row::Row;
use stylewriter_page::stretch;
use stylewriter_raster::{Area, CANVAS_ROW_BYTES, Surface, fill_area};
use toolbox_sys::{Far, hot};

const STRIP_BYTES: u16 = STRIP_ROWS * CANVAS_ROW_BYTES;
/// A glyph may start this far to the left of the page.
const MARGIN_BYTES: u16 = Row::DOTS_OFFSET;

/// The most bytes that are worth taking. The least that will do is taken in any case.
pub struct Budget {
    pub glyphs: u32,
    pub band: u32,
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Renderer {
    toner: Toner,
    doubles_dots: bool,
    player: Player,
    inks: Inks,
    typesetter: Typesetter,
    /// Plain text and figures, or a drawing in black ink. It is blank between strips.
    strip: [Row; STRIP_ROWS as usize],
}

impl Renderer {
    pub const EMPTY: Self = Self {
        toner: Toner::EMPTY,
        doubles_dots: false,
        player: Player::EMPTY,
        inks: Inks::EMPTY,
        typesetter: Typesetter::EMPTY,
        strip: [Row::BLANK; STRIP_ROWS as usize],
    };

    /// Takes what a page needs, and makes a port of its own current, until `release`.
    pub fn prepare(&mut self, page: &Page, budget: &Budget) -> Result<(), Error> {
        if !page.items.is_empty() {
            self.typesetter.prepare(page, budget.glyphs)?;
        }
        self.player.prepare(page, budget.band)
    }

    /// Keeps the glyphs, for the next page.
    pub fn release(&mut self) {
        self.toner.release();
        self.player.release();
    }

    pub fn release_glyphs(&mut self) {
        self.typesetter.release();
    }

    /// Shows an alert for each outline file that could not be used, unless it has already.
    pub fn report_outline_faults(&mut self) {
        self.typesetter.cache.files.report_faults();
    }

    /// After other code may have changed the port.
    pub fn become_current(&mut self) {
        self.player.band.become_current();
    }

    /// Calls the application between two strips, with QuickDraw fit for its use.
    pub fn lend_quickdraw(&mut self, application: impl FnOnce()) -> Result<(), Error> {
        self.player.band.lend_quickdraw(application)
    }

    /// Starts from the top of the page: draws the first band, and makes glyphs while the sink
    /// `is_busy` with something else.
    pub fn rewind<S: RowSink>(
        &mut self,
        page: &Page,
        sink: &mut S,
        is_busy: impl Fn(&mut S) -> bool,
    ) -> Result<(), Error> {
        self.player.band.rewind();
        if let Some(first) = page.drawn.first_strip() {
            self.player.cover(page, first, &mut self.typesetter, sink)?;
        }
        let mut runs = page.items.within(&page.geometry.page);
        while is_busy(sink)
            && let Some(run) = runs.next(&page.items)
        {
            if run.get(Run::COUNT) == 0 {
                continue;
            }
            let turn = if run.get(Run::IS_PLAIN) != 0 {
                page.geometry.turn
            } else {
                Turn::NONE
            };
            self.typesetter.set(run, turn, sink)?;
        }
        Ok(())
    }

    /// Comes before the first strip. With `doubles_dots`, a 180 dpi page is given at 360.
    // This and `render_strip` stay out of line, where the fields' offsets are small.
    #[inline(never)]
    pub fn choose_output(
        &mut self,
        page: &Page,
        in_colour: bool,
        doubles_dots: bool,
        gain: Gain,
    ) -> Result<(), Error> {
        let needs_bands = !page.drawn.is_empty();
        self.inks.count = if in_colour && needs_bands { 4 } else { 1 };
        self.doubles_dots = doubles_dots;
        self.clear_strip();
        if needs_bands || page.has_grey_figures {
            self.toner.prepare(page, self.inks.count, gain)?;
        }
        if needs_bands {
            // Later bands need it too, and by then the sheet is in the printer.
            ensure_headroom(page)?;
        }
        Ok(())
    }

    fn strip_start(&mut self) -> Far {
        Far::to(self.strip.as_mut_ptr()).cast()
    }

    fn clear_strip(&mut self) {
        let strip = Area {
            start: self.strip_start(),
            bytes: STRIP_BYTES,
            rows: 1,
            stride: 0,
        };
        fill_area(&strip, 0);
    }

    /// Strips must come in order.
    #[inline(never)]
    pub fn render_strip(
        &mut self,
        page: &Page,
        strip: u16,
        sink: &mut impl RowSink,
    ) -> Result<(), Error> {
        sink.check()?;
        let geometry = &page.geometry;
        let first_row = strip * STRIP_ROWS;
        let is_drawn_on = page.drawn.zones(strip) != 0;
        if is_drawn_on {
            self.player.cover(page, strip, &mut self.typesetter, sink)?;
        }
        self.toner.begin_strip(page, &self.player.band, strip);
        if self.inks.count > 1 || self.doubles_dots {
            return self.render_by_rows(page, strip, sink);
        }
        if !self.draw_plain(page, strip, sink)?.has_ink() && !is_drawn_on {
            return Ok(sink.rows(&self.strip[..1], STRIP_ROWS * geometry.repeat)?);
        }
        if is_drawn_on {
            for (row, dots) in (first_row..).zip(self.strip.chunks_mut(1)) {
                self.toner.tone_row(geometry, row, dots);
                sink.pause();
            }
        }
        sink.strip(&mut self.strip, geometry.repeat)?;
        self.clear_strip();
        Ok(())
    }

    fn render_by_rows(
        &mut self,
        page: &Page,
        strip: u16,
        sink: &mut impl RowSink,
    ) -> Result<(), Error> {
        let geometry = &page.geometry;
        let mut row = strip * STRIP_ROWS;
        let is_drawn_on = page.drawn.zones(strip) != 0;
        let end = row + STRIP_ROWS;
        let plain = self.draw_plain(page, strip, sink)?;
        let has_plain = plain.has_ink();
        let mut text = self.strip_start().plus(MARGIN_BYTES);
        let inks = &mut self.inks;
        let repeat = geometry.repeat << u8::from(self.doubles_dots);
        inks.clear();
        if !self.doubles_dots {
            sink.limit_colours(page.drawn.zones(strip) | page.drawn.zones(strip.wrapping_sub(1)));
        }
        if !has_plain && !is_drawn_on {
            return Ok(sink.rows(inks.rows(), STRIP_ROWS * repeat)?);
        }
        // Only the four inks of an upright page are written over what is there.
        let is_cleared =
            is_drawn_on && (has_plain || geometry.turn.is_landscape) || self.doubles_dots;
        while row < end {
            if !has_plain
                && let Some(rows) = self.toner.flat_rows(geometry, row)
                && sink.repeat(rows * repeat)?
            {
                self.toner.skip(rows);
                row += rows;
                continue;
            }
            if is_cleared {
                inks.clear();
            }
            if is_drawn_on {
                self.toner.tone_row(geometry, row, inks.rows());
            }
            if has_plain {
                // Figures have no ink where there is a band.
                if is_drawn_on && plain.has_letters {
                    inks.keep_colours_from(text, geometry.canvas_bytes);
                }
                inks.add_plain(text, geometry.canvas_bytes, is_drawn_on);
                text = text.plus(CANVAS_ROW_BYTES);
            }
            if self.doubles_dots {
                for row in inks.rows() {
                    stretch::double_dots(row.dots_mut(), geometry.canvas_bytes.into());
                }
            }
            sink.rows(inks.rows(), repeat)?;
            row += 1;
        }
        if has_plain {
            self.toner.forget_last_row();
        }
        Ok(())
    }

    fn draw_plain(
        &mut self,
        page: &Page,
        strip: u16,
        between: &mut impl RowSink,
    ) -> Result<Contents, Error> {
        let geometry = &page.geometry;
        let left = -geometry.origin_column - 8 * MARGIN_BYTES as i16;
        let top = (strip * STRIP_ROWS) as i16;
        let mut plain = PlainStrip {
            page,
            strip,
            surface: Surface::canvas(self.strip_start(), top, left, STRIP_ROWS as i16),
            typesetter: &mut self.typesetter,
            toner: &self.toner,
            between,
        };
        let contents = plain.draw()?;
        if contents.has_ink() {
            self.trim_strip(geometry.canvas_bytes.into());
        }
        Ok(contents)
    }

    fn trim_strip(&mut self, end: usize) {
        hot();
        self.strip.iter_mut().for_each(|row| row.trim(end));
    }
}
