//! Alerts, each a script for AlertWindow: its size, its icon, the message and the buttons.

use toolbox_sys::Far;
use toolbox_sys::desktop::alert_window;
use toolbox_sys::quickdraw as qd;

pub struct Alert(pub &'static [u8]);

/// A `stop` or a `note` has an OK button, and a `question` has Continue and Cancel.
#[macro_export]
macro_rules! alert {
    (stop $message:literal) => {
        $crate::Alert(concat!("42/", $message, "/^#0\0").as_bytes())
    };
    (note $message:literal) => {
        $crate::Alert(concat!("43/", $message, "/^#0\0").as_bytes())
    };
    (question $message:literal) => {
        $crate::Alert(concat!("44/", $message, "/^#6/#1\0").as_bytes())
    };
}

impl Alert {
    /// `subject` is the C string for `*0`. True if the user chooses the first button.
    pub fn show(&self, subject: &[u8]) -> bool {
        self.choose(subject) == Some(0)
    }

    /// The button's number, from 0. `None` if the alert could not be shown.
    pub fn choose(&self, subject: &[u8]) -> Option<u16> {
        let port = qd::get_port();
        let substitutions = [Far::to(subject.as_ptr())];
        let button = with_arrow(|| alert_window(0, Far::to(&substitutions).cast(), self.0));
        qd::set_port(port);
        button.ok()
    }
}

/// Shows the arrow meanwhile, in place of whatever cursor the application has.
pub fn with_arrow<R>(during: impl FnOnce() -> R) -> R {
    let cursor = qd::get_cursor_adr();
    qd::init_cursor();
    let result = during();
    qd::set_cursor(cursor);
    result
}
