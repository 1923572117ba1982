//! What the dialogs and the status box share.

use print_words::has_room_for_window;
use toolbox_sys::Rect;
use toolbox_sys::desktop::{Dialog, new_modal_dialog};
use toolbox_sys::quickdraw::{MODE_640, get_master_scb};

/// Every box is this wide, which fits the 320-mode screen.
pub const BOX_WIDTH: i16 = 296;

/// `None` if there is no memory for it.
pub fn open_box(top: i16, height: i16) -> Option<Dialog> {
    has_room_for_window().then(|| new_modal_dialog(&centred_box(top, height), true, 0).ok())?
}

fn centred_box(top: i16, height: i16) -> Rect {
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
