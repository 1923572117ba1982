//! Lays a dialog's items out, from the top down.

use super::choice::{Choice, Setting};
use crate::boxes::BOX_WIDTH;
use toolbox_sys::desktop::{self as desk, item};
use toolbox_sys::{Far, Rect, pascal, quickdraw as qd};

pub const OK: u16 = 1;
pub const CANCEL: u16 = 2;
pub const VERSION: u16 = 3;
const TITLE: u16 = 4;
const RULE: u16 = 5;
const COPIES_LABEL: u16 = 6;
const TO_LABEL: u16 = 7;
pub const COPIES: u16 = 8;
pub const FIRST_PAGE: u16 = 9;
pub const LAST_PAGE: u16 = 10;
pub const AS_DEFAULT: u16 = 11;
pub const ITEMS_PER_CHOICE: u16 = 8;
/// The first choice's label. Its buttons follow.
pub const FIRST_CHOICE: u16 = 2 * ITEMS_PER_CHOICE;

const LEFT: i16 = 10;
const RIGHT: i16 = BOX_WIDTH - LEFT;
const FIRST_COLUMN: i16 = 74;
const RULE_ROW: i16 = 16;
const COPIES_HEIGHT: i16 = 17;
/// If the first is longer, each button gets a row.
const LONGEST_TITLE: usize = 16;
/// Between choices. A Print dialog has less, as the longest would not fit the screen otherwise.
const GAP: i16 = 3;
const PRINT_GAP: i16 = 1;
const MOST_DIGITS: u16 = 3;

unsafe extern "C" {
    fn dialog_rule_entry();
}

/// An item keeps the address of its text, a Pascal string.
pub struct Builder {
    dialog: desk::Dialog,
    top: i16,
    height: i16,
    gap: i16,
    is_whole: bool,
}

/// Where each button of a row starts, and where the row ends.
fn columns(choice: &Choice) -> &'static [i16] {
    match (&choice.setting, choice.buttons()) {
        (Setting::Pages, _) => &[FIRST_COLUMN, 134, 160],
        _ if choice.is_beside_copies() => &[124, 232, BOX_WIDTH],
        _ if choice.labels[1].len() > LONGEST_TITLE => &[FIRST_COLUMN, RIGHT],
        (_, 3) => &[FIRST_COLUMN, 144, 222, BOX_WIDTH],
        _ => &[FIRST_COLUMN, 180, RIGHT],
    }
}

/// Of a dialog with these choices, and with a field for the copies or without.
pub fn height(choices: &[&Choice], has_copies: bool) -> i16 {
    let gap = if has_copies { PRINT_GAP } else { GAP };
    let rows = |choice: &&Choice| {
        gap + 11 * choice.buttons().div_ceil(columns(choice).len() as u16 - 1) as i16
    };
    let choices = choices.iter().filter(|choice| !choice.is_beside_copies());
    choices.map(rows).sum::<i16>() + if has_copies { 66 } else { 44 }
}

impl Builder {
    /// Starts with the title and the version, over a rule.
    pub fn new(dialog: desk::Dialog, title: &'static [u8], version: &'static [u8]) -> Self {
        let mut builder = Self {
            dialog,
            top: 4,
            height: 9,
            gap: GAP,
            is_whole: true,
        };
        builder.label(TITLE, title, LEFT, RIGHT - 36);
        builder.add(VERSION, item::TEXT, version, RIGHT - 30, RIGHT + 4);
        builder.top = RULE_ROW;
        builder.height = 2;
        builder.add(RULE, item::USER | item::DISABLED, pascal!(""), LEFT, RIGHT);
        builder.top = RULE_ROW + 7;
        builder.height = 9;
        builder
    }

    pub fn copies(&mut self) {
        self.gap = PRINT_GAP;
        self.top += 2;
        self.label(COPIES_LABEL, pascal!("Copies:"), LEFT, FIRST_COLUMN - 2);
        self.field(COPIES, pascal!("1"), FIRST_COLUMN);
        self.top += COPIES_HEIGHT;
    }

    /// It shares the buttons' row.
    pub fn offer_to_save(&mut self) {
        self.top += 4;
        self.add(
            AS_DEFAULT,
            item::CHECK_BOX,
            pascal!("As default"),
            LEFT,
            120,
        );
        self.top -= 4;
    }

    /// Ends with the buttons. False if memory ran out along the way.
    pub fn finish(mut self, confirmation: &'static [u8]) -> bool {
        self.top += 2;
        self.height = 13;
        self.add(CANCEL, item::BUTTON, pascal!("Cancel"), 128, 196);
        self.add(OK, item::BUTTON, confirmation, 214, RIGHT - 4);
        self.is_whole
    }

    fn add(&mut self, id: u16, kind: u16, text: &'static [u8], left: i16, right: i16) {
        let descriptor = if id == RULE {
            Far::to_code(dialog_rule_entry)
        } else {
            Far::to(text.as_ptr())
        };
        let rect = Rect::new(self.top, left, self.top + self.height, right);
        let value = if kind == item::EDIT_LINE {
            MOST_DIGITS
        } else {
            0
        };
        let family = id / ITEMS_PER_CHOICE;
        let flags = if kind == item::RADIO_BUTTON {
            family
        } else {
            0
        };
        self.is_whole &= desk::new_d_item(
            self.dialog,
            id,
            &rect,
            kind,
            descriptor,
            value,
            flags,
            Far::NULL,
        )
        .is_ok();
    }

    fn label(&mut self, id: u16, text: &'static [u8], left: i16, right: i16) {
        self.add(id, item::TEXT | item::DISABLED, text, left, right);
    }

    /// A box for a number, which is taller than the text beside it.
    fn field(&mut self, id: u16, text: &'static [u8], left: i16) {
        self.top -= 2;
        self.height = 13;
        self.add(id, item::EDIT_LINE, text, left, left + 36);
        self.top += 2;
        self.height = 9;
    }

    pub fn choice(&mut self, id: u16, choice: &Choice) {
        let columns = columns(choice);
        if choice.is_beside_copies() {
            self.top -= COPIES_HEIGHT;
        } else {
            self.label(id, choice.labels[0], LEFT, FIRST_COLUMN - 2);
        }
        for (button, label) in (0..).zip(&choice.labels[1..]) {
            let column = usize::from(button) % (columns.len() - 1);
            if button != 0 && column == 0 {
                self.top += 11;
            }
            let is_alone = column == 0 && button + 1 == choice.buttons();
            let left = columns[column];
            let right = if is_alone {
                RIGHT
            } else {
                columns[column + 1] - 2
            };
            self.add(id + 1 + button, item::RADIO_BUTTON, label, left, right);
        }
        if matches!(choice.setting, Setting::Pages) {
            // Tab goes from the first field that was added to the last, and then backwards.
            self.field(LAST_PAGE, pascal!(""), 222);
            self.label(TO_LABEL, pascal!("to"), 202, 220);
            self.field(FIRST_PAGE, pascal!(""), 160);
            self.top += 2;
        }
        self.top += if choice.is_beside_copies() {
            COPIES_HEIGHT
        } else {
            11 + self.gap
        };
    }
}

#[unsafe(no_mangle)]
extern "C" fn dialog_rule() -> u16 {
    qd::paint_rect(&Rect::new(RULE_ROW, LEFT, RULE_ROW + 1, RIGHT));
    0
}
