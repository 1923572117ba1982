//! Renders one copy of a page to the printer.

use crate::alerts;
use crate::printer::Printer;
use print_front::Document;
use print_front::failure::{Failure, Outcome};
use print_imaging::{Error, Halt, Page, Pause, Renderer, RowSink};
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_page::record::{self, Style};
use stylewriter_protocol::{Operator, PageSetup, Row, Rules, Stop, model};
use toolbox_sys::entry::{Caller, call_far};

/// The application's idle procedure is called every 128 rows.
const STRIPS_PER_IDLE: u16 = 128 / STRIP_ROWS;

pub struct Sheet<'a> {
    printer: &'a mut Printer,
    /// Why it halted the renderer.
    stop: Option<Stop>,
}

impl Pause for Sheet<'_> {
    fn pause(&mut self) {
        self.printer.session.poll();
    }
}

impl RowSink for Sheet<'_> {
    fn rows(&mut self, inks: &[Row], count: u16) -> Result<(), Halt> {
        let outcome = self.printer.session.rows(inks, count);
        outcome.map_err(|stop| self.halt(stop))
    }

    fn limit_colours(&mut self, zones: u16) {
        self.printer.session.limit_colours(zones);
    }

    fn strip(&mut self, rows: &mut [Row], count: u16) -> Result<(), Halt> {
        let outcome = self.printer.session.strip(rows, count);
        outcome.map_err(|stop| self.halt(stop))
    }

    fn repeat(&mut self, count: u16) -> Result<bool, Halt> {
        let outcome = self.printer.session.repeat(count);
        outcome.map_err(|stop| self.halt(stop))
    }

    fn check(&mut self) -> Result<(), Halt> {
        if self.printer.session.operator().has_cancelled() {
            Err(Halt)
        } else {
            Ok(())
        }
    }
}

impl<'a> Sheet<'a> {
    pub fn new(printer: &'a mut Printer) -> Self {
        Self {
            printer,
            stop: None,
        }
    }

    /// After a failure: whether the printer only needs the page to be begun again.
    pub fn is_to_be_resent(&self) -> bool {
        self.stop == Some(Stop::ResendPage)
    }

    /// After a failure: whether the printer gave up on the page.
    pub fn has_failed_at_printer(&self) -> bool {
        matches!(self.stop, Some(Stop::Lost | Stop::Broken))
    }

    fn halt(&mut self, stop: Stop) -> Halt {
        self.stop = Some(stop);
        Halt
    }

    fn failure(&self, error: Error) -> &'static Failure {
        self.stop.map_or(alerts::of_imaging(error), alerts::of_stop)
    }

    /// `announce` is given the model's name, once there is time to show it.
    pub fn print(
        &mut self,
        renderer: &mut Renderer,
        page: &Page,
        document: &Document,
        caller: Caller,
        announce: impl Fn(&str),
    ) -> Outcome {
        // A printer needs two seconds after a reset, which is time enough to draw a band or load a font.
        let rewound = renderer.rewind(page, self, |sheet| sheet.printer.is_resetting());
        rewound.map_err(alerts::of_imaging)?;
        let model = self.printer.identify()?;
        let in_colour = document.has(Style::COLOUR) && self.printer.prints_colour()?;
        let geometry = &page.geometry;
        let manual_feed = document.record.feed == record::MANUAL_FEED;
        self.printer
            .check_choices(model, manual_feed || geometry.is_draft)?;
        let rules = Rules::of(self.printer.session.way());
        let doubles_dots = geometry.is_draft && !rules.has_feed_and_draft(model);
        renderer
            .choose_output(page, in_colour, doubles_dots, model.gain)
            .map_err(alerts::of_imaging)?;

        let session = &self.printer.session;
        let rows = (geometry.canvas_rows * geometry.repeat) << u8::from(doubles_dots);
        let is_turned = geometry.turn.is_landscape == document.has(Style::PORTRAIT);
        let length = if is_turned {
            record::ENVELOPE_LENGTH
        } else {
            record::paper(&document.record).sheet_dots
        };
        let setup = PageSetup {
            rows: session.rows_that_fit(rows, length),
            half_resolution: geometry.is_draft && !doubles_dots,
            manual_feed,
            best_black: false,
        };
        let printer = model::Printer {
            model,
            has_colour: in_colour,
        };
        self.stop = self.printer.begin_page(&setup, printer).err();
        self.stop.map(alerts::of_stop).map_or(Ok(()), Err)?;
        for strip in 0..page.strips() {
            let idle = document.record.idle_procedure;
            if !idle.is_null() && strip % STRIPS_PER_IDLE == 0 {
                let called = renderer.lend_quickdraw(|| {
                    // SAFETY: the application put its procedure in the record.
                    unsafe { call_far(idle, caller) };
                });
                called.map_err(alerts::of_imaging)?;
            }
            renderer
                .render_strip(page, strip, self)
                .map_err(|error| self.failure(error))?;
            // This takes a tenth of a second, which is free once the line has work.
            if strip == 1 {
                announce(model.name);
            }
        }
        self.stop = self.printer.end_page().err();
        self.stop.map(alerts::of_stop).map_or(Ok(()), Err)
    }
}
