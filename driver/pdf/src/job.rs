//! The driver's top level: it takes the print loop's calls, and stops the job at its first failure.

use crate::destination::Request;
use crate::filing::Filing;
use crate::output::{Output, Pdf};
use crate::page::Page;
use crate::{alerts, dialogs};
use print_front::bottleneck::Drawing;
use print_front::dialog::{Defaults, Dialog, Purpose};
use print_front::failure::{self, Failure, Outcome};
use print_front::{Document, Driver, PascalText, StatusBox};
use print_pdf::Sheet;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::record::Style;
use toolbox_sys::entry::{Caller, call_far};
use toolbox_sys::{Rect, catch_panic};

const COLOUR_CAPABLE: u16 = 2;
/// Looking at the keyboard takes a millisecond.
const DRAWINGS_PER_CHECK: u8 = 32;

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Job {
    /// The page's first failure.
    outcome: Outcome,
    drawings: u8,
    has_shown_print_dialog: bool,
    status: StatusBox,
    sheet: Sheet,
    request: Request,
    filing: Filing,
    page: Page,
    pdf: Pdf,
}

impl Driver for Job {
    const IDLE: Self = Self {
        outcome: Ok(()),
        drawings: 0,
        has_shown_print_dialog: false,
        status: StatusBox::HIDDEN,
        sheet: Sheet::NONE,
        request: Request::NONE,
        filing: Filing::NONE,
        page: Page::CLOSED,
        pdf: Pdf::new(Output::CLOSED),
    };
    const DEVICE_NAMES: &'static [u8] = b"\x01=\x03PDF\x01*";
    const INTERNAL_ERROR: &'static Failure = &alerts::INTERNAL_ERROR;
    const OUT_OF_MEMORY: &'static Failure = &alerts::OUT_OF_MEMORY;
    const DEFAULTS: Option<&'static Defaults> = Some(&dialogs::DEFAULTS);

    fn alert_subject() -> &'static [u8] {
        alerts::subject()
    }

    fn dialog(purpose: Purpose) -> Dialog {
        dialogs::for_purpose(purpose)
    }

    fn prepare_print_dialog(&mut self) {
        if !core::mem::replace(&mut self.has_shown_print_dialog, true) {
            dialogs::choose_default_destination();
        }
        self.request.forget_choice();
        self.filing.end_job();
    }

    fn confirm_print_dialog(&mut self) -> Outcome<bool> {
        self.request.confirm()
    }

    fn survey(&mut self) {}

    fn characteristics() -> u16 {
        COLOUR_CAPABLE
    }

    fn prepare_document(&mut self) {
        let is_same_job = self.filing.choose(&mut self.request);
        if !is_same_job {
            self.status.pages_before = 0;
        }
    }

    fn open_document(&mut self, document: &Document) -> Outcome {
        self.filing.open(&mut self.pdf)?;
        if !document.has(Style::NO_STATUS_BOX) {
            self.status.show(b"");
        }
        self.pdf.medium().check()
    }

    fn lay_out_page(&mut self, document: &Document, frame: Option<&Rect>) -> Outcome<Rect> {
        let frame = Geometry::frame_for(&document.record, frame);
        self.sheet = Sheet::new(&document.record, &frame);
        Ok(frame)
    }

    fn begin_page(&mut self, document: &Document) -> Outcome {
        let mut place = PascalText::EMPTY;
        place.add(b"To ");
        place.add(self.filing.place());
        self.status.say(place.text(), document.page_number, 1);
        self.outcome = Ok(());
        self.pdf.begin_page(&self.sheet);
        self.page.open(document);
        Ok(())
    }

    fn record(&mut self, drawing: &mut Drawing) {
        if self.outcome.is_err() {
            return drawing.pass_on();
        }
        self.outcome = Err(&alerts::INTERNAL_ERROR);
        catch_panic(&mut || self.outcome = self.take(drawing));
    }

    fn print_page(&mut self, document: &Document, caller: Caller) -> Outcome {
        self.outcome?;
        self.page.finish(&mut self.pdf)?;
        if let Some(idle) = { document.record.idle_procedure }.non_null() {
            // SAFETY: the application put its procedure in the record.
            unsafe { call_far(idle, caller) };
        }
        self.check_for_cancel()?;
        self.check()?;
        let tail = self.pdf.end_page(document.record.copies);
        self.pdf.medium().reserve(tail);
        self.check()?;
        self.pdf.keep_page();
        self.filing.note_page();
        self.page.report_outline_faults();
        Ok(())
    }

    fn discard_page(&mut self) {
        self.page.close();
    }

    fn close_document(&mut self, document: &Document, went_well: bool) {
        let outcome = self.filing.close(&mut self.pdf, went_well);
        self.status.pages_before = self.status.pages_before.wrapping_add(document.page_number);
        if let Err(failure) = outcome {
            failure.report(alerts::subject());
        }
    }

    fn stop(&mut self) {
        self.page.close();
        self.page.forget_fonts();
        self.filing.stop(&mut self.pdf);
        self.status.hide();
    }
}

impl Job {
    fn check(&mut self) -> Outcome {
        self.pdf.medium().check()?;
        if self.pdf.is_over_limit() {
            Err(&alerts::TOO_LARGE)
        } else {
            Ok(())
        }
    }

    /// An application that cancels tells the user itself.
    fn check_for_cancel(&self) -> Outcome {
        match failure::is_cancelled() {
            true if failure::was_cancelled_by_key() => Err(&alerts::CANCELLED),
            true => Err(&failure::CANCELLED),
            false => Ok(()),
        }
    }

    fn take(&mut self, drawing: &mut Drawing) -> Outcome {
        self.page.draw(&mut self.pdf, drawing)?;
        self.drawings = self.drawings.wrapping_add(1);
        if self.drawings.is_multiple_of(DRAWINGS_PER_CHECK) {
            self.check_for_cancel()?;
        }
        self.check()
    }
}
