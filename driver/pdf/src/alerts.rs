//! Every alert of PDF.RS's own. `*0` says what has become of the finished pages.

use core::cell::Cell;
use print_front::failure::Failure;
use print_front::{Alert, alert, failures};
use print_imaging::Error;
use toolbox_sys::Shared;
use toolbox_sys::file::error;

failures! {
    DISK_FULL = ABORTED "The disk is full. *0";
    DISK_LOCKED = ABORTED "The disk is locked. *0";
    FOLDER_FULL = ABORTED "The folder has no room for another PDF. Move some of its files away. *0";
    DISK_FAULT = ABORTED "The disk is missing, or cannot be written to. *0";
    NOT_REPLACED = ABORTED "The old file is locked or in use, and was not replaced. *0";
    PORT_FAULT = CONNECTION_FAILED "The port cannot be written to. Check the choice in DC Printer, and the Slots control panel.";
    OUT_OF_MEMORY = OUT_OF_MEMORY "There is not enough memory for this page. *0";
    TOO_LARGE = ABORTED "The document is too long, or a region in it too intricate. *0";
    CANCELLED = ABORTED "Printing was cancelled. *0";
    NO_STANDARD_FILE = ABORTED "Standard File cannot be started, so no file can be chosen.";
    INTERNAL_ERROR = ABORTED "Printing stopped because of an error in PDF.RS. *0";
}

pub static ABOUT: Alert = alert!(note concat!(
    "PDF.RS ",
    env!("CARGO_PKG_VERSION"),
    "\rPrints to a PDF file, or through a port. Written in Rust."
));

static SEQUEL: Alert = alert!(note "Memory ran short, so this job goes on in *0. Its earlier pages are safe in their own file.");

static SUBJECT: Shared<Cell<[u8; 64]>> = Shared::new(Cell::new([0; 64]));

/// As a C string.
pub fn subject() -> &'static [u8] {
    // SAFETY: nothing changes it while an alert is showing.
    unsafe { &*SUBJECT.as_ptr() }
}

/// `name` is the file's, if it has any pages.
pub fn note_saved(name: Option<&[u8]>) {
    SUBJECT.set(match name {
        Some(name) => c_string(&[b"The finished pages are in ", name, b"."]),
        None => c_string(&[b"No file was saved."]),
    });
}

pub fn note_damaged(name: &[u8]) {
    SUBJECT.set(c_string(&[name, b" may be damaged."]));
}

pub fn tell_of_sequel(name: &[u8]) {
    SEQUEL.show(&c_string(&[name]));
}

fn c_string(parts: &[&[u8]]) -> [u8; 64] {
    let mut text = [0; 64];
    for (place, &letter) in text[..63].iter_mut().zip(parts.iter().copied().flatten()) {
        *place = letter;
    }
    text
}

pub fn note_nothing() {
    SUBJECT.set([0; 64]);
}

/// For one of GS/OS's errors.
pub fn of_file(code: u16) -> &'static Failure {
    match code {
        error::VOLUME_FULL => &DISK_FULL,
        error::WRITE_PROTECTED | error::LOCKED => &DISK_LOCKED,
        error::FOLDER_FULL => &FOLDER_FULL,
        error::OUT_OF_MEMORY | 0x0200..=0x02FF => &OUT_OF_MEMORY,
        _ => &DISK_FAULT,
    }
}

pub fn of_imaging(error: Error) -> &'static Failure {
    match error {
        Error::OutOfMemory => &OUT_OF_MEMORY,
        _ => &INTERNAL_ERROR,
    }
}
