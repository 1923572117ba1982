//! Alerts, each a script for AlertWindow: its size, its icon, the message and the buttons.

use crate::boxes::with_arrow;
use toolbox_sys::Far;
use toolbox_sys::desktop::alert_window;
use toolbox_sys::quickdraw as qd;

pub struct Alert(#[doc(hidden)] pub &'static [u8]);

/// A `stop` or a `note` has an OK button, and a `question` has Continue and Cancel.
#[macro_export]
macro_rules! alert {
    (stop $message:literal) => {
        $crate::alert::Alert(concat!("42/", $message, "/^#0\0").as_bytes())
    };
    (note $message:literal) => {
        $crate::alert::Alert(concat!("43/", $message, "/^#0\0").as_bytes())
    };
    (question $message:literal) => {
        $crate::alert::Alert(concat!("44/", $message, "/^#6/#1\0").as_bytes())
    };
}

impl Alert {
    /// `subject` is the C string for `*0`. True if the user chooses the first button.
    pub fn show(&self, subject: &[u8]) -> bool {
        let port = qd::get_port();
        let substitutions = [Far::to(subject.as_ptr())];
        let button = with_arrow(|| alert_window(0, Far::to(&substitutions).cast(), self.0));
        qd::set_port(port);
        button == Ok(0)
    }
}
