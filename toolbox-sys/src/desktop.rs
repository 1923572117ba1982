//! The Event, Window and Dialog Managers.

use crate::quickdraw::Port;
use crate::{Far, Point, Rect, ToolError, record, tools};

pub mod event {
    pub const MOUSE_DOWN: u16 = 1;
    pub const KEY_DOWN: u16 = 3;
    pub const AUTO_KEY: u16 = 5;
    pub const UPDATE: u16 = 6;
    pub const KEY_DOWN_MASK: u16 = 1 << KEY_DOWN;
    pub const COMMAND_KEY: u16 = 0x0100;
}

bitflags::bitflags! {
    /// The keys that were down at an [`Event`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Modifiers: u16 {
        const COMMAND = event::COMMAND_KEY;
    }
}

pub mod item {
    pub const BUTTON: u16 = 0x0A;
    pub const CHECK_BOX: u16 = 0x0B;
    pub const RADIO_BUTTON: u16 = 0x0C;
    pub const TEXT: u16 = 0x0F;
    pub const EDIT_LINE: u16 = 0x11;
    /// Drawn by a procedure of the program's.
    pub const USER: u16 = 0x14;
    /// Added to a kind: ModalDialog does not report clicks on it.
    pub const DISABLED: u16 = 0x8000;
}

record! {
    pub struct Event[16] {
        0x00 what as WHAT: u16,
        0x02 message as MESSAGE: u32,
        0x06 when: u32,
        0x0A place: Point,
        0x0E modifiers as MODIFIERS: u16,
    }
}

pub type Dialog = Far<Port>;

tools! {
    0x0606 fn em_status() -> Result<bool, ToolError>;
    0x0A06 fn get_next_event(mask: u16, event: &mut Event) -> bool;
    0x1606 fn get_os_event(mask: u16, event: &mut Event) -> bool;

    0x060E fn wind_status() -> Result<bool, ToolError>;
    /// `script` and each substitution are C strings. Returns the button's number, from 0.
    0x590E fn alert_window(flags: u16, substitutions: Far, script: &[u8]) -> Result<u16, ToolError>;

    0x0A15 fn new_modal_dialog(bounds: &Rect, visible: bool, reference: u32) -> Result<Dialog, ToolError>;
    0x0C15 fn close_dialog(dialog: Dialog);
    0x0D15 fn new_d_item(dialog: Dialog, id: u16, rect: &Rect, kind: u16, text: Far, value: u16, flags: u16, colours: Far) -> Result<(), ToolError>;
    0x0F15 fn modal_dialog(filter: Far) -> Result<u16, ToolError>;
    0x1F15 fn get_i_text(dialog: Dialog, id: u16, text: Far);
    0x2E15 fn get_d_item_value(dialog: Dialog, id: u16) -> u16;
    0x2F15 fn set_d_item_value(value: u16, dialog: Dialog, id: u16);
}
