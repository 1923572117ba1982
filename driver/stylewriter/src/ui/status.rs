//! The box at the top of the screen that says what is being printed.

use super::{BOX_WIDTH, Line, centred_box};
use toolbox_sys::desktop::{Dialog, close_dialog, new_modal_dialog};
use toolbox_sys::{Far, Rect, quickdraw as qd};

const TOP: i16 = 22;
const LINE_HEIGHT: i16 = 11;
const HEIGHT: i16 = 3 * LINE_HEIGHT + 4;

pub struct StatusBox {
    /// Null while it is hidden.
    dialog: Dialog,
    /// The pages of this job's earlier documents.
    pub pages_before: u16,
}

impl StatusBox {
    pub const HIDDEN: Self = Self {
        dialog: Far::NULL,
        pages_before: 0,
    };

    /// With no memory for the box, printing goes on without it.
    pub fn show(&mut self) {
        let port = qd::get_port();
        self.dialog = new_modal_dialog(&centred_box(TOP, HEIGHT), true, 0).unwrap_or_default();
        qd::set_port(port);
        self.say("", 0, 0);
    }

    /// `model` is empty until it is known, `page` is 0 before the first, and `copy` is 0 while the
    /// application draws.
    #[inline(never)]
    pub fn say(&self, model: &str, page: u16, copy: u16) {
        if self.dialog.is_null() {
            return;
        }
        let mut progress = Line::EMPTY;
        if page == 0 {
            progress.add(b"Setting up the printer");
        } else {
            progress.add(if copy == 0 {
                b"Preparing page "
            } else {
                b"Printing page "
            });
            progress.add_number(self.pages_before.wrapping_add(page));
        }
        if copy > 1 {
            progress.add(b", copy ");
            progress.add_number(copy);
        }
        let port = qd::get_port();
        qd::set_port(self.dialog);
        qd::erase_rect(&Rect::new(0, 0, HEIGHT, BOX_WIDTH));
        // $11 is the Apple key's symbol in the system font.
        for (line, text) in (1..).zip([
            model.as_bytes(),
            progress.text(),
            b"Press \x11-period to cancel.",
        ]) {
            qd::move_to(
                (BOX_WIDTH - qd::text_width(Far::to(text.as_ptr()), text.len() as u16)) >> 1,
                line * LINE_HEIGHT,
            );
            qd::draw(text);
        }
        qd::set_port(port);
    }

    pub fn hide(&mut self) {
        if let Some(dialog) = core::mem::take(&mut self.dialog).non_null() {
            let port = qd::get_port();
            close_dialog(dialog);
            qd::set_port(port);
        }
    }
}
