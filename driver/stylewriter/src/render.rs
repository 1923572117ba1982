//! Works down a recorded page a strip at a time, and hands its rows to the printer.

use crate::failure::Failure;
use crate::job::Job;
use crate::text::list::Run;
use crate::toner::Toner;
use crate::ui::alerts;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::record::{self, Style};
use stylewriter_page::stretch;
use stylewriter_protocol::{PageSetup, Row};
use stylewriter_raster::{Area, CANVAS_ROW_BYTES, Surface, fill_area, take_row};
use toolbox_sys::entry::{Caller, call_far};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
use toolbox_sys::memory::real_free_mem;
use toolbox_sys::{Block, Far};

/// The application's idle procedure is called every 128 rows.
const STRIPS_PER_IDLE: u16 = 128 / STRIP_ROWS;
const STRIP_BYTES: u16 = STRIP_ROWS * CANVAS_ROW_BYTES;
/// A glyph may start this far to the left of the page.
const MARGIN_BYTES: u16 = 2;
/// For a large strike, QuickDraw's buffers and the least that each of the driver's needs.
const RESERVED: u32 = 160 * 1024;
/// Eleven seconds of the line's time.
const LARGEST_QUEUE: u32 = 60 * 1024;

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Renderer {
    /// Plain text, one bit to a dot.
    strip: Block,
    toner: Toner,
    inks: usize,
    /// A 180 dpi page on a model that has only 360.
    doubles_dots: bool,
    rows: [Row; 4],
}

impl Renderer {
    pub const EMPTY: Self = Self {
        strip: Block::NONE,
        toner: Toner::EMPTY,
        rows: [Row::BLANK; 4],
        inks: 0,
        doubles_dots: false,
    };

    fn rows(&mut self) -> &mut [Row] {
        &mut self.rows[..self.inks]
    }

    #[inline(never)]
    fn clear_rows(&mut self) {
        self.rows().iter_mut().for_each(Row::clear);
    }

    /// Adds a row of the strip in black ink alone, and clears it.
    fn add_text(&mut self, text: Far, bytes: u16, is_over_band: bool) {
        let Some((black, colours)) = self.rows().split_last_mut() else {
            return;
        };
        if is_over_band && !colours.is_empty() {
            for byte in 0..bytes {
                let dots = text.byte(byte);
                if dots != 0 {
                    colours
                        .iter_mut()
                        .for_each(|row| row.dots_mut()[usize::from(byte)] &= !dots);
                }
            }
        }
        take_row(text, &mut black.dots_mut()[..bytes.into()], is_over_band);
    }
}

impl Job {
    /// Shares out the spare memory: a quarter for bands, as Apple's driver takes, and an eighth each
    /// for the queue and the glyphs. The rest is for fonts and for QuickDraw.
    pub fn begin_rendering(&mut self) -> Result<(), Failure> {
        let eighth = real_free_mem().saturating_sub(RESERVED) / 8;
        Failure::unless_allocated(
            self.renderer
                .strip
                .allocate(STRIP_BYTES.into(), WITHIN_A_BANK),
        )?;
        Failure::unless_allocated(
            self.printer
                .session
                .link()
                .start_queue(eighth.min(LARGEST_QUEUE) as u16),
        )?;
        if !self.page.texts.is_empty() {
            self.typesetter.prepare(&self.page, eighth)?;
        }
        self.band.prepare(&self.page, eighth * 2)
    }

    #[inline(never)]
    pub fn end_rendering(&mut self) {
        self.printer.session.link().stop_queue();
        self.renderer.strip.free();
        self.renderer.toner.release();
        self.band.release();
    }

    pub fn print_page(&mut self, number: u16, copy: u16, caller: Caller) -> Result<(), Failure> {
        self.band.rewind();
        self.work_during_reset()?;
        self.begin_sheet()?;
        fill_area(
            &Area {
                start: self.renderer.strip.start(),
                bytes: STRIP_BYTES,
                rows: 1,
                stride: 0,
            },
            0,
        );
        for strip in 0..self.page.geometry.canvas_rows.div_ceil(STRIP_ROWS) {
            if let Some(idle) = self
                .document
                .record
                .idle_procedure
                .non_null()
                .filter(|_| strip % STRIPS_PER_IDLE == 0)
            {
                // SAFETY: the application put its procedure in the record.
                unsafe { call_far(idle, caller) };
                self.band.become_current();
            }
            self.printer.check_cancel()?;
            self.print_strip(strip)?;
            // This takes a tenth of a second, which is free once the line has work.
            if strip == 1 {
                self.status.say(self.printer.name(), number, copy);
            }
        }
        Ok(self.printer.session.end_page()?)
    }

    /// A printer needs two seconds after a reset, which is time enough to draw a band or load a font.
    fn work_during_reset(&mut self) -> Result<(), Failure> {
        if let Some(first) = self.page.drawn.first_strip() {
            self.cover_strip(first)?;
        }
        let mut runs = self.page.texts.within(&self.page.geometry.page);
        while self.printer.session.is_resetting()
            && let Some(run) = runs.next(&self.page.texts)
        {
            let turn = if run.get(Run::IS_PLAIN) != 0 {
                self.page.geometry.turn
            } else {
                Default::default()
            };
            self.typesetter.set(run, turn, &mut self.printer)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn begin_sheet(&mut self) -> Result<(), Failure> {
        let Self {
            printer,
            page,
            renderer,
            document,
            ..
        } = self;
        let model = printer.identify()?;
        let wants_colour = document.has(Style::COLOUR);
        let in_colour = wants_colour && printer.session.has_colour_cartridge();
        if wants_colour && !in_colour && !core::mem::replace(&mut printer.accepts_grey, true) {
            alerts::NO_COLOUR.ask()?;
        }
        let needs_bands = !page.drawn.is_empty();
        renderer.inks = if in_colour && needs_bands { 4 } else { 1 };
        if needs_bands {
            renderer.toner.prepare(page, renderer.inks)?;
        }
        let geometry = &page.geometry;
        renderer.doubles_dots = geometry.is_draft && !model.family.has_feed_and_draft;
        let rows = (geometry.canvas_rows * geometry.repeat) << u8::from(renderer.doubles_dots);
        Ok(printer.session.begin_page(&PageSetup {
            rows: printer
                .session
                .rows_that_fit(rows, record::paper(&document.record).sheet_dots),
            half_resolution: geometry.is_draft,
            manual_feed: document.record.feed == record::MANUAL_FEED,
            best_black: !geometry.is_draft && !in_colour,
        })?)
    }

    #[inline(never)]
    fn print_strip(&mut self, strip: u16) -> Result<(), Failure> {
        let first_row = strip * STRIP_ROWS;
        let is_drawn_on = self.page.drawn.zones(strip) != 0;
        if is_drawn_on {
            self.cover_strip(strip)?;
        }
        let has_text = self.draw_plain_text(first_row)?;
        let Self {
            renderer,
            page,
            band,
            printer,
            ..
        } = self;
        let repeat = page.geometry.repeat << u8::from(renderer.doubles_dots);
        renderer.clear_rows();
        if !is_drawn_on && !has_text {
            return Ok(printer.session.rows(renderer.rows(), STRIP_ROWS * repeat)?);
        }
        renderer.toner.begin_strip(page, band, strip);
        let mut text = renderer.strip.start::<u8>().plus(MARGIN_BYTES);
        for row in first_row..first_row + STRIP_ROWS {
            if is_drawn_on && has_text || renderer.doubles_dots {
                renderer.clear_rows();
            }
            if is_drawn_on {
                renderer
                    .toner
                    .tone_row(&page.geometry, row, &mut renderer.rows[..renderer.inks]);
            }
            if has_text {
                renderer.add_text(text, page.geometry.canvas_bytes, is_drawn_on);
                text = text.plus(CANVAS_ROW_BYTES);
            }
            if renderer.doubles_dots {
                let bytes = usize::from(page.geometry.canvas_bytes);
                renderer
                    .rows()
                    .iter_mut()
                    .for_each(|row| stretch::double_dots(row.dots_mut(), bytes));
            }
            printer.session.rows(renderer.rows(), repeat)?;
        }
        Ok(())
    }

    /// False if the strip has none.
    #[inline(never)]
    fn draw_plain_text(&mut self, first_row: u16) -> Result<bool, Failure> {
        let geometry = &self.page.geometry;
        let area = geometry.under(
            (first_row, first_row + STRIP_ROWS),
            (0, geometry.canvas_bytes),
        );
        let left = -geometry.origin_column - 8 * MARGIN_BYTES as i16;
        let mut surface = Surface::canvas(
            self.renderer.strip.start(),
            first_row as i16,
            left,
            STRIP_ROWS as i16,
        );
        let (mut runs, mut has_text) = (self.page.texts.within(&area), false);
        while let Some(run) = runs.next(&self.page.texts) {
            if run.get(Run::IS_PLAIN) != 0 {
                self.typesetter.set(run, geometry.turn, &mut self.printer)?;
                has_text |= self
                    .typesetter
                    .draw(run, &area, &mut surface, &mut self.printer)?;
            }
        }
        Ok(has_text)
    }
}
