//! Alerts, each a script for AlertWindow: its size, its icon, the message and the buttons.

use crate::TextScreen;
use toolbox_sys::Far;
use toolbox_sys::desktop::alert_window;
use toolbox_sys::memory::has_room_for;
use toolbox_sys::quickdraw as qd;

const CONTROL_X: u8 = 0x18;

pub struct Alert(pub &'static [u8]);

/// A `stop` or a `note` has an OK button, and a `question` has Continue and Cancel.
#[macro_export]
macro_rules! alert {
    (stop $message:expr) => {
        $crate::Alert(concat!("42/", $message, "/^#0\0").as_bytes())
    };
    (note $message:expr) => {
        $crate::Alert(concat!("43/", $message, "/^#0\0").as_bytes())
    };
    (question $message:expr) => {
        $crate::Alert(concat!("44/", $message, "/^#6/#1\0").as_bytes())
    };
}

impl Alert {
    /// `subject` is the C string for `*0`. True if the user chooses the first button.
    pub fn show(&self, subject: &[u8]) -> bool {
        self.choose(subject) == Some(0)
    }

    /// The button's number, from 0. With no memory for a window it asks on the text screen, so
    /// there is always an answer.
    pub fn choose(&self, subject: &[u8]) -> Option<u16> {
        let in_window = has_room_for_window().then(|| self.choose_in_window(subject));
        in_window
            .flatten()
            .or_else(|| Some(TextScreen::with(|screen| self.choose_on(screen, subject))))
    }

    fn choose_in_window(&self, subject: &[u8]) -> Option<u16> {
        let port = qd::get_port();
        let substitutions = [Far::to(subject.as_ptr())];
        let button = with_arrow(|| alert_window(0, Far::to(&substitutions).cast(), self.0));
        qd::set_port(port);
        button.ok()
    }

    /// Below what is there. Return stands for the first button and Esc for the last. One between
    /// them takes Control-X, which a user who is still typing will not press by chance.
    pub fn choose_on(&self, screen: &mut TextScreen, subject: &[u8]) -> u16 {
        let mut parts = self.0.split(|&letter| letter == b'/').skip(1);
        let mut message = parts.next().unwrap_or_default();
        while let Some(at) = message.iter().position(|&letter| letter == b'*') {
            screen.write(&message[..at]);
            screen.write(subject);
            message = message.get(at + 2..).unwrap_or_default();
        }
        screen.write(message);
        screen.write(b"\r");
        let mut last = 0;
        for (number, button) in (0..).zip(parts) {
            last = number;
            screen.write(match (number, button.last()) {
                (0, _) => b"\rReturn: ",
                (_, Some(0)) => b"\rEsc: ",
                _ => b"\rControl-X: ",
            });
            screen.write(label_of(button));
        }
        // Keys that were typed ahead were not meant for this.
        while screen.take_key().is_some() {}
        loop {
            match screen.take_key() {
                Some(b'\r') => return 0,
                Some(CONTROL_X) if last == 2 => return 1,
                Some(TextScreen::ESCAPE) => return last,
                _ => {}
            }
        }
    }
}

fn label_of(button: &[u8]) -> &[u8] {
    match button {
        [b'^', rest @ ..] => label_of(rest),
        [b'#', b'0', ..] => b"OK",
        [b'#', b'1', ..] => b"Cancel",
        [b'#', b'6', ..] => b"Continue",
        _ => button,
    }
}

/// With less memory the Window Manager may hang instead of failing (Technical Note 51).
pub fn has_room_for_window() -> bool {
    has_room_for(32 * 1024)
}

/// Shows the arrow meanwhile, in place of whatever cursor the application has.
pub fn with_arrow<R>(during: impl FnOnce() -> R) -> R {
    let cursor = qd::get_cursor_adr();
    qd::init_cursor();
    let result = during();
    qd::set_cursor(cursor);
    result
}
