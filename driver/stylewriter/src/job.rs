//! The driver's top level, which owns each step and passes a page from one to the next.

use crate::printer::{self, Printer};
use crate::sheet::Sheet;
use crate::{alerts, dialogs, port};
use print_front::bottleneck::Drawing;
use print_front::dialog::{Defaults, Dialog, Purpose};
use print_front::failure::{self, Failure, Outcome};
use print_front::{Document, Driver, StatusBox};
use print_imaging::{Budget, Page, Recorder, Renderer, has_outlines};
use stylewriter_journal::Journal;
use stylewriter_page::finish::{Finish, Way};
use stylewriter_page::record::{self, Style};
use stylewriter_protocol::model::Features;
use toolbox_sys::Rect;
use toolbox_sys::entry::Caller;
use toolbox_sys::memory::real_free_mem;

/// With less free than this, large fonts may not fit. Outlines need far less.
const LOW_MEMORY: u32 = 512 * 1024;
/// For a large strike, QuickDraw's buffers and the least that each of the driver's needs.
const RESERVED: u32 = 160 * 1024;
/// Eleven seconds of the line's time.
const LARGEST_QUEUE: u32 = 60 * 1024;

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Job {
    status: StatusBox,
    printer: Printer,
    recorder: Recorder,
    renderer: Renderer,
}

impl Driver for Job {
    const IDLE: Self = Self {
        status: StatusBox::HIDDEN,
        recorder: Recorder::EMPTY,
        renderer: Renderer::EMPTY,
        printer: Printer::CLOSED,
    };
    const DEVICE_NAMES: &'static [u8] = b"\x01=\x04IJ10\x01*";
    const INTERNAL_ERROR: &'static Failure = &alerts::INTERNAL_ERROR;
    const DEFAULTS: Option<&'static Defaults> = Some(&dialogs::DEFAULTS);

    fn alert_subject() -> &'static [u8] {
        port::name()
    }

    fn dialog(purpose: Purpose) -> Dialog {
        dialogs::for_purpose(purpose)
    }

    fn prepare_print_dialog(&mut self) {
        dialogs::choose_default_time();
        self.printer.identify_quickly();
    }

    fn survey(&mut self) {
        self.printer.survey();
    }

    fn characteristics() -> u16 {
        printer::characteristics()
    }

    fn open_document(&mut self, document: &Document) -> Outcome {
        let journal = Journal::take_up(&document.record);
        let may_leave = document.record.feed != record::MANUAL_FEED;
        let waiting = || self.status.show(b"Waiting for the earlier pages");
        let continues = self.printer.open(
            Finish::of(&document.record),
            Way::of(&document.record),
            journal,
            may_leave,
            waiting,
        )?;
        self.status.hide();
        if !continues {
            self.status.pages_before = 0;
            // Check Printer goes from one way to the next with nobody at the keyboard.
            if !journal.is_kept() {
                warn(document)?;
            }
        }
        let cleans = journal.asks_for_cleaning();
        if !document.has(Style::NO_STATUS_BOX) {
            self.status.show(if cleans {
                b"Cleaning the print head"
            } else {
                b"Setting up the printer"
            });
        }
        self.printer.connect()?;
        if journal.is_kept() {
            self.printer.identify()?;
        }
        if cleans {
            self.printer.session.clean_head().map_err(alerts::of_stop)?;
        }
        Ok(())
    }

    fn lay_out_page(&mut self, document: &Document, frame: Option<&Rect>) -> Outcome<Rect> {
        let geometry = &mut self.recorder.page.geometry;
        let paper = record::paper(&document.record);
        let is_turned = document.record.paper_type == record::ENVELOPE
            && self.printer.identify()?.has(Features::TURNS_ENVELOPES);
        geometry.set_turned(&document.record, frame, is_turned);
        if paper.has_short_margin() {
            self.printer.identify()?;
            let length = geometry.length_in_dots();
            let fitting = self.printer.session.rows_that_fit(length, paper.sheet_dots);
            if fitting < length {
                geometry.shorten_to(fitting);
            }
        }
        Ok(geometry.frame)
    }

    fn begin_page(&mut self, document: &Document) -> Outcome {
        self.recorder
            .begin(document.port, document.colour_table, &document.record)
            .map_err(alerts::of_imaging)
    }

    fn record(&mut self, drawing: &mut Drawing) {
        self.recorder.record(drawing);
    }

    fn print_page(&mut self, document: &Document, caller: Caller) -> Outcome {
        let page = self.recorder.finish().map_err(alerts::of_imaging)?;
        share_memory(&mut self.printer, &mut self.renderer, page)?;
        let journal = self.printer.session.link().journal;
        let mut copy = 1;
        while copy <= document.record.copies {
            if document.record.feed == record::MANUAL_FEED {
                alerts::ask(&alerts::INSERT_SHEET)?;
            }
            let way = self.printer.session.way();
            let mut sheet = Sheet::new(&mut self.printer);
            let announce = |model: &str| {
                self.status
                    .say(model.as_bytes(), document.page_number, copy)
            };
            match sheet.print(&mut self.renderer, page, document, caller, announce) {
                Ok(()) => copy += 1,
                Err(_) if sheet.is_to_be_resent() => {}
                failed => {
                    if journal.is_kept() && sheet.has_failed_at_printer() {
                        journal.note_stopped_page();
                    }
                    return failed;
                }
            }
            if self.printer.session.way() != way {
                // Check Printer tries each way by itself.
                if journal.is_kept() {
                    journal.note_stopped_page();
                    return Err(&failure::CANCELLED);
                }
                self.renderer.release();
                share_memory(&mut self.printer, &mut self.renderer, page)?;
            }
        }
        self.discard_page();
        self.renderer.report_outline_faults();
        Ok(())
    }

    fn discard_page(&mut self) {
        self.printer.serial().stop_queue();
        self.renderer.release();
        self.recorder.discard();
    }

    fn close_document(&mut self, document: &Document, went_well: bool) {
        self.printer.end_document(went_well);
        self.status.pages_before = self.status.pages_before.wrapping_add(document.page_number);
    }

    fn stop(&mut self) {
        self.printer.close();
        self.discard_page();
        self.renderer.release_glyphs();
        self.status.hide();
    }
}

/// Bands get a quarter of the spare memory, as in Apple's driver, and the queue and the glyphs an
/// eighth each. The rest is for figures, for fonts and for QuickDraw.
fn share_memory(printer: &mut Printer, renderer: &mut Renderer, page: &Page) -> Outcome {
    let eighth = (real_free_mem() + page.figure_bytes()).saturating_sub(RESERVED) / 8;
    printer.take_memory(eighth.min(LARGEST_QUEUE) as u16)?;
    let budget = Budget {
        glyphs: eighth,
        band: eighth * 2,
    };
    renderer.prepare(page, &budget).map_err(alerts::of_imaging)
}

/// Once for a job, however many documents it is made of.
fn warn(document: &Document) -> Outcome {
    if !document.has(Style::GAP) {
        alerts::ask(&alerts::UNSUPPORTED)?;
    }
    if document.has(Style::BEST) && real_free_mem() < LOW_MEMORY && !has_outlines() {
        alerts::ask(&alerts::LOW_MEMORY)?;
    }
    Ok(())
}
