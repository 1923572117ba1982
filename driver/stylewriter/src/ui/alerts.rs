//! Every alert, as a script for AlertWindow: its size, its icon, the message and the buttons.
//! `*0` is the port's name.

use crate::failure::Failure;
use iigs_serial::Port;
use toolbox_sys::Far;
use toolbox_sys::desktop::alert_window;
use toolbox_sys::quickdraw as qd;

pub struct Alert(&'static [u8]);

macro_rules! alerts {
    ($($name:ident = $kind:ident $message:literal;)*) => {$(
        pub static $name: Alert = Alert(alerts!($kind $message).as_bytes());
    )*};
    (stop $message:literal) => { concat!("42/", $message, "/^#0\0") };
    (note $message:literal) => { concat!("43/", $message, "/^#0\0") };
    (question $message:literal) => { concat!("44/", $message, "/^#6/#1\0") };
}

alerts! {
    NO_PRINTER = stop "No StyleWriter answers on the *0. Check that it is connected and switched on.";
    LOST = stop "A serious problem: the StyleWriter has stopped answering or printing. Check its cable and power.";
    BROKEN = stop "A serious problem: the StyleWriter reports a jam or a fault. Clear it, then print again.";
    OUT_OF_MEMORY = stop "There is not enough memory to print this page.";
    PORT_HAS_CARD = stop "The *0's slot is set to Your Card. Change that in the Slots control panel.";
    PORT_HAS_APPLETALK = stop "The *0 is in use by AppleTalk. Choose the other port in DC Printer.";
    PORT_IS_OPEN = stop "The *0 is in use by another printer driver.";
    PORT_UNUSABLE = stop "The *0 is not available. Choose a built-in serial port in DC Printer.";
    BAD_PICTURE = stop "QuickDraw could not draw this page.";
    INTERNAL_ERROR = stop "Printing stopped because of an error in the StyleWriter driver.";
    OUT_OF_PAPER = question "The StyleWriter is out of paper. Add some, and press its Ready button if it has one.";
    NOT_READY = question "The StyleWriter is not ready. Check that its Ready light is on and its door is shut.";
    INSERT_SHEET = question "Insert a sheet of paper, and press the Ready button if there is one.";
    UNSUPPORTED = question "This document asks for no gaps between pages, which the StyleWriter does not support.";
    LOW_MEMORY = question "Memory is low. Large fonts may not fit, and text may print less sharply.";
    NO_COLOUR = question "This StyleWriter has no color cartridge in it. Continue to print in gray.";
    ABOUT = note "StyleWriter.RS 1.0\rFor the StyleWriter I, II and 1200, and the Color 1500 to 2500. Written in Rust.";
}

impl Alert {
    /// Cancelled unless the user chooses the first button.
    #[inline(never)]
    pub fn ask(&self) -> Result<(), Failure> {
        let (port, cursor) = (qd::get_port(), qd::get_cursor_adr());
        let substitutions = [Far::to(port_name().as_ptr())];
        qd::init_cursor();
        let button = alert_window(0, Far::to(&substitutions).cast(), self.0);
        qd::set_cursor(cursor);
        qd::set_port(port);
        if button == Ok(0) {
            Ok(())
        } else {
            Err(Failure::Cancelled)
        }
    }

    pub fn show(&self) {
        let _ = self.ask();
    }
}

/// As a C string.
fn port_name() -> &'static [u8] {
    match crate::printer::chosen_port() {
        Some(Port::Printer) => b"Printer Port\0",
        Some(Port::Modem) => b"Modem Port\0",
        None => b"chosen port\0",
    }
}
