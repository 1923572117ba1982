//! The box at the top of the screen that says what is being printed.

use crate::boxes::{BOX_WIDTH, open_box};
use print_words::PascalText;
use toolbox_sys::desktop::{Dialog, close_dialog};
use toolbox_sys::{Block, Far, Rect, quickdraw as qd};

const TOP: i16 = 22;
const LINE_HEIGHT: i16 = 11;
const ASCENT: i16 = 8;
const HEIGHT: i16 = 3 * LINE_HEIGHT + 4;
const RESERVE: u32 = 4096;

pub struct StatusBox {
    /// Null while it is hidden.
    dialog: Dialog,
    /// Closing a window takes memory too, and the application may have used up the rest by then.
    reserve: Block,
    /// The pages of this job's earlier documents.
    pub pages_before: u16,
}

impl StatusBox {
    pub const HIDDEN: Self = Self {
        dialog: Far::NULL,
        reserve: Block::NONE,
        pages_before: 0,
    };

    /// With no memory for the box, printing goes on without it.
    pub fn show(&mut self, first_step: &[u8]) {
        let port = qd::get_port();
        if self.reserve.allocate(RESERVE, 0) {
            self.dialog = open_box(TOP, HEIGHT).unwrap_or_default();
        }
        qd::set_port(port);
        self.write(2, first_step);
        // $11 is the Apple key's symbol in the system font.
        self.write(3, b"Press \x11-period to cancel.");
    }

    pub fn say(&self, destination: &[u8], page: u16, copy: u16) {
        let mut progress = PascalText::EMPTY;
        progress.add(b"Printing page ");
        progress.add_number(self.pages_before.wrapping_add(page));
        if copy > 1 {
            progress.add(b", copy ");
            progress.add_number(copy);
        }
        self.write(1, destination);
        self.write(2, progress.text());
    }

    fn write(&self, line: i16, text: &[u8]) {
        if self.dialog.is_null() || text.is_empty() {
            return;
        }
        let port = qd::get_port();
        let baseline = line * LINE_HEIGHT;
        qd::set_port(self.dialog);
        qd::erase_rect(&Rect::new(
            baseline - ASCENT,
            0,
            baseline - ASCENT + LINE_HEIGHT,
            BOX_WIDTH,
        ));
        qd::move_to(
            (BOX_WIDTH - qd::text_width(Far::to(text.as_ptr()), text.len() as u16)) >> 1,
            baseline,
        );
        qd::draw(text);
        qd::set_port(port);
    }

    pub fn hide(&mut self) {
        self.reserve.free();
        if let Some(dialog) = core::mem::take(&mut self.dialog).non_null() {
            let port = qd::get_port();
            close_dialog(dialog);
            qd::set_port(port);
        }
    }
}
