//! Every alert of the StyleWriter's own. `*0` is the port's name.

use crate::{background, port};
use print_front::failure::{self, Failure, Outcome};
use print_front::{Alert, alert, failures};
use print_imaging::Error;
use stylewriter_protocol::{Need, Stop};

failures! {
    NO_PRINTER = ABORTED "No StyleWriter answers on the *0. Check its cable, and switch it off and on.";
    LOST = ABORTED "A serious problem: the StyleWriter has stopped answering or printing. Check its cable and power.";
    BROKEN = ABORTED "A serious problem: the StyleWriter reports a fault. Switch it off and on, then print again.";
    PORT_HAS_CARD = PORT_NOT_ON "The *0's slot is set to Your Card. Change that in the Slots control panel.";
    PORT_HAS_APPLETALK = PORT_NOT_ON "The *0 is in use by AppleTalk. Choose the other port in DC Printer.";
    PORT_IS_CLAIMED = PORT_NOT_ON "The *0 is in use by another program. Quit that, or choose the other port in DC Printer.";
    PORT_IS_OPEN = PORT_NOT_ON "The *0 is in use by another printer driver.";
    PORT_UNUSABLE = PORT_NOT_ON "The *0 is not available. Choose a built-in serial port in DC Printer.";
    INTERNAL_ERROR = ABORTED "Printing stopped because of an error in the StyleWriter driver.";
}

static NEED: Alert = alert!(question "*0");
pub static INSERT_SHEET: Alert =
    alert!(question "Insert a sheet of paper, and press the Ready button if there is one.");
pub static UNSUPPORTED: Alert = alert!(question "This document asks for no gaps between pages, which the StyleWriter does not support.");
pub static LOW_MEMORY: Alert =
    alert!(question "Memory is low. Large fonts may not fit, and text may print less sharply.");
pub static NO_COLOUR: Alert =
    alert!(question "This StyleWriter has no color cartridge in it. Continue to print in gray.");
/// `*0` is one of the two that follow.
pub static DROPPED_CHOICES: Alert = alert!(question "*0 cannot use this job's mode, paper kind, envelope, feed or 180 dpi. Continue without?");
pub const WAS_CHOSEN: &[u8] = b"The cautious way of printing\0";
pub const PAGE_STOPPED: &[u8] = b"The page stopped, and is resent the cautious way. That\0";
pub static OLD_INIT: Alert = alert!(note "Your Print.Queue is an old one that can crash, so jobs are printed now. Replace it in System.Setup, and restart.");
pub static ABOUT: Alert = alert!(note concat!(
    "StyleWriter.RS ",
    env!("CARGO_PKG_VERSION"),
    "\rFor the StyleWriter I, II and 1200, and the Color 1500 to 2500. Written in Rust."
));

/// Cancelled unless the user continues.
pub fn ask(question: &Alert) -> Outcome {
    if question.show(port::name()) {
        Ok(())
    } else {
        Err(&failure::CANCELLED)
    }
}

/// False unless the user continues.
pub fn ask_to_meet(need: Need) -> bool {
    NEED.show(print_words::of_need(need))
}

pub fn of_stop(stop: Stop) -> &'static Failure {
    match stop {
        Stop::Cancelled | Stop::ResendPage => &failure::CANCELLED,
        Stop::NoPrinter => &NO_PRINTER,
        Stop::Lost if background::LACKED_MEMORY.take() => &failure::OUT_OF_MEMORY,
        Stop::Lost => &LOST,
        Stop::Broken => &BROKEN,
    }
}

pub fn of_imaging(error: Error) -> &'static Failure {
    match error {
        Error::OutOfMemory => &failure::OUT_OF_MEMORY,
        Error::BadPicture => &failure::BAD_PICTURE,
        Error::Panic => &INTERNAL_ERROR,
        Error::Halted => &failure::CANCELLED,
    }
}
