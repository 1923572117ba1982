//! What a driver adds to the front.

use crate::bottleneck::Drawing;
use crate::dialog::{Defaults, Dialog, Purpose};
use crate::document::Document;
use crate::failure::{self, Failure, Outcome};
use toolbox_sys::Rect;
use toolbox_sys::entry::Caller;

/// In ticks. A document that is opened this soon after the last one continues its job, since some
/// applications print each page as a document.
pub const SAME_JOB: u32 = 5 * 60;

/// All that must be given back lives in the implementing type, since a panic drops nothing. After
/// any failure or panic comes [`Driver::stop`].
pub trait Driver {
    const IDLE: Self;
    /// Major and minor, a byte each.
    const VERSION: u16 = u16::from_be_bytes([
        number(env!("CARGO_PKG_VERSION_MAJOR")),
        number(env!("CARGO_PKG_VERSION_MINOR")),
    ]);
    /// For PrDevPrChanged: three Pascal strings.
    const DEVICE_NAMES: &'static [u8];
    /// What a panic is reported as.
    const INTERNAL_ERROR: &'static Failure;
    /// What the print loop's own lack of memory is reported as.
    const OUT_OF_MEMORY: &'static Failure = &failure::OUT_OF_MEMORY;

    /// With these, its dialogs offer to save their choices.
    const DEFAULTS: Option<&'static Defaults> = None;

    /// The C string that `*0` stands for in its alerts.
    fn alert_subject() -> &'static [u8];

    fn dialog(purpose: Purpose) -> Dialog;

    /// Finds out quietly what that dialog should offer.
    fn prepare_print_dialog(&mut self);

    /// The user has pressed Print. False if they think better of it.
    fn confirm_print_dialog(&mut self) -> Outcome<bool> {
        Ok(true)
    }

    /// Finds out quietly what `characteristics` should say.
    fn survey(&mut self);

    /// PrGetPrinterSpecs's answer, which an idle procedure may ask for too.
    fn characteristics() -> u16;

    /// Comes before anything in opening a document that can fail.
    fn prepare_document(&mut self) {}

    fn open_document(&mut self, document: &Document) -> Outcome;

    /// Returns the rectangle that the application is to draw in.
    fn lay_out_page(&mut self, document: &Document, frame: Option<&Rect>) -> Outcome<Rect>;

    /// For a page that is within the range. The printing port is current.
    fn begin_page(&mut self, document: &Document) -> Outcome;

    /// QuickDraw cannot be stopped half way, so a failure here must wait for `print_page`.
    fn record(&mut self, drawing: &mut Drawing);

    fn print_page(&mut self, document: &Document, caller: Caller) -> Outcome;

    fn discard_page(&mut self);

    /// `stop` follows.
    fn close_document(&mut self, document: &Document, went_well: bool);

    /// Gives everything back. It may be called again.
    fn stop(&mut self);
}

const fn number(digits: &str) -> u8 {
    match u8::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("a part of the version is over 255"),
    }
}
