//! What the dialogs and the status box share.

use toolbox_sys::Rect;
use toolbox_sys::quickdraw::{MODE_640, get_cursor_adr, get_master_scb, init_cursor, set_cursor};

/// Every box is this wide, which fits the 320-mode screen.
pub const BOX_WIDTH: i16 = 296;

pub fn centred_box(top: i16, height: i16) -> Rect {
    let middle = if get_master_scb() & MODE_640 != 0 {
        320
    } else {
        160
    };
    Rect::new(
        top,
        middle - BOX_WIDTH / 2,
        top + height,
        middle + BOX_WIDTH / 2,
    )
}

/// A line of text that is built up in pieces, as a Pascal string. What does not fit is dropped.
pub struct Line(pub(crate) [u8; 40]);

impl Line {
    pub const EMPTY: Self = Self([0; 40]);

    pub fn add(&mut self, text: &[u8]) {
        for &letter in text {
            let [length, letters @ ..] = &mut self.0;
            if let Some(place) = letters.get_mut(usize::from(*length)) {
                *place = letter;
                *length += 1;
            }
        }
    }

    pub fn add_number(&mut self, number: u16) {
        if number >= 10 {
            self.add_number(number / 10);
        }
        self.add(&[b'0' + (number % 10) as u8]);
    }

    pub fn text(&self) -> &[u8] {
        self.0.get(1..=usize::from(self.0[0])).unwrap_or_default()
    }
}

/// Shows the arrow meanwhile, in place of whatever cursor the application has.
pub fn with_arrow<R>(during: impl FnOnce() -> R) -> R {
    let cursor = get_cursor_adr();
    init_cursor();
    let result = during();
    set_cursor(cursor);
    result
}
