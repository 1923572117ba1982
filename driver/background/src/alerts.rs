//! Tells the user of a trouble, and does as they choose.

use crate::service::{self, Service};
use core::cell::Cell;
use print_words::{Alert, alert, of_need};
use stylewriter_protocol::Stop;
use stylewriter_spool::Trouble;
use toolbox_sys::Shared;
use toolbox_sys::desktop::wind_status;
use toolbox_sys::misc::sys_beep;
use toolbox_sys::quickdraw::qd_status;

/// `*0` is the trouble.
static CHOICE: Alert = Alert(b"54/*0/^#6/Later/Cancel Job\0");
const CONTINUE: u16 = 0;
const CANCEL_JOB: u16 = 2;
static PAUSED: Alert = alert!(question "Background printing is paused, and this document has to wait for it. Continue resumes it.");

/// An alert lets the desk's tasks run, and they must not raise another.
static IS_SHOWING: Shared<Cell<bool>> = Shared::new(Cell::new(false));

/// As a C string.
pub fn trouble_of(service: &Service) -> Option<&'static [u8]> {
    Some(match service.spooler.trouble() {
        Some(Trouble::Needs(need)) => of_need(need),
        Some(Trouble::Stopped(Stop::Broken)) => b"The StyleWriter reports a fault. Switch it off and on, and Continue prints the page again.\0",
        Some(Trouble::Stopped(_)) => b"The StyleWriter does not answer. Check its cable and power, and Continue prints the page again.\0",
        Some(Trouble::OtherPrinter) => b"The waiting pages were made for another StyleWriter or cartridge. Put that back.\0",
        None if service.cannot_read() => b"The waiting pages cannot be read from the startup disk. Put it in a drive.\0",
        None => return None,
    })
}

/// Raises a trouble that the user has not been told of.
pub fn tell() {
    let untold = |service: &mut Service| trouble_of(service).filter(|_| !service.has_told);
    let Some(trouble) = service::with(untold).flatten() else {
        return;
    };
    if IS_SHOWING.replace(true) {
        return;
    }
    let has_desktop = qd_status() && wind_status() == Ok(true);
    if let Some(button) = has_desktop.then(|| CHOICE.choose(trouble)).flatten() {
        service::with(|service| match button {
            CONTINUE => service.resume(),
            CANCEL_JOB => service.cancel_job(),
            _ => service.has_told = true,
        });
    }
    IS_SHOWING.set(false);
}

/// Beeps for a trouble that no alert can be shown for, once.
pub fn beep(service: &Service) {
    static HAS_BEEPED: Shared<Cell<bool>> = Shared::new(Cell::new(false));
    let has_trouble = trouble_of(service).is_some();
    if !HAS_BEEPED.replace(has_trouble) && has_trouble {
        sys_beep();
    }
}

/// For a driver that waits, and so keeps the user from the accessory. False if they give up.
pub fn get_going() -> bool {
    if service::with(|service| service.has_told || service.spooler.is_paused) == Some(true) {
        if !PAUSED.show(b"\0") {
            return false;
        }
        service::with(Service::resume);
    }
    true
}
