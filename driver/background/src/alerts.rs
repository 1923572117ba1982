//! Tells the user of a trouble, and does as they choose.

use crate::moment;
use crate::service::{self, Service};
use core::cell::Cell;
use print_words::{Alert, alert, of_need};
use stylewriter_protocol::Stop;
use stylewriter_spool::Trouble;
use toolbox_sys::Shared;
use toolbox_sys::memory::real_free_mem;
use toolbox_sys::misc::sys_beep;

/// `*0` is the trouble. The user may be typing, so no plain key may drop the job: Esc chooses a
/// button that starts with "Cancel", and a letter one that alone starts with it.
static CHOICE: Alert = Alert(b"74/*0/^#6/Clear Job/Later\0");
const CONTINUE: u16 = 0;
const CLEAR_JOB: u16 = 1;
static PAUSED: Alert = alert!(question "Background printing is paused, and this document has to wait for it. Continue resumes it.");
static LOST: Alert = alert!(note "Pages were still waiting to print when the computer was last switched off or reset. They were lost, so print them again.");
static DROPPED_CHOICES: Alert = alert!(note "A page stopped, so its job is being printed the cautious way. That way cannot use its mode, paper kind or envelope.");

/// What the user has yet to be told, and need do nothing about now.
static NOTE: Shared<Cell<Option<&Alert>>> = Shared::new(Cell::new(None));
/// An alert lets the desk's tasks run, and they must not raise another.
static IS_SHOWING: Shared<Cell<bool>> = Shared::new(Cell::new(false));
static HAS_BEEPED: Shared<Cell<bool>> = Shared::new(Cell::new(false));

/// As a C string.
pub fn trouble_of(service: &Service) -> Option<&'static [u8]> {
    Some(match service.spooler.trouble() {
        Some(Trouble::Needs(need)) => of_need(need),
        Some(Trouble::Stopped(Stop::Broken)) => b"The StyleWriter reports a fault. Switch it off and on, and Continue prints the page again.\0",
        Some(Trouble::Stopped(_)) => b"The StyleWriter does not answer. Check its cable and power, and Continue prints the page again.\0",
        Some(Trouble::OtherPrinter) => b"The waiting pages were made for another StyleWriter or cartridge. Put that back.\0",
        None if service.cannot_read() => b"The waiting pages cannot be read from the startup disk. Put it in a drive.\0",
        None if service.lacks_memory() => b"The waiting pages need more memory to print. Close some documents, or quit this program.\0",
        None => return None,
    })
}

fn untold_trouble() -> Option<&'static [u8]> {
    service::with(|service| {
        let trouble = trouble_of(service);
        // Some troubles pass by themselves.
        service.has_told &= trouble.is_some();
        trouble.filter(|_| !service.has_told)
    })?
}

pub fn note_lost_pages() {
    NOTE.set(Some(&LOST));
}

pub fn has_news() -> bool {
    if NOTE.get().is_none()
        && service::with(|service| service.spooler.take_dropped_choices()) == Some(true)
    {
        NOTE.set(Some(&DROPPED_CHOICES));
    }
    !IS_SHOWING.get() && (NOTE.get().is_some() || untold_trouble().is_some())
}

/// An alert that nobody is waiting for must not take the last of a program's memory.
pub fn can_interrupt() -> bool {
    moment::has_desktop() && real_free_mem() >= 48 * 1024
}

/// Raises what the user has not been told.
pub fn tell() {
    if !has_news() || !moment::has_desktop() {
        return;
    }
    IS_SHOWING.set(true);
    if let Some(note) = NOTE.take() {
        note.show(b"\0");
    }
    if let Some(button) = untold_trouble().and_then(|trouble| CHOICE.choose(trouble)) {
        service::with(|service| match button {
            CONTINUE => service.resume(),
            CLEAR_JOB => service.cancel_job(),
            _ => service.has_told = true,
        });
    }
    IS_SHOWING.set(false);
    HAS_BEEPED.set(false);
}

/// Beeps for a trouble that no alert can be shown for, once.
pub fn beep() {
    let has_trouble = untold_trouble().is_some();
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
