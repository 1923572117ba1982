//! The Page Setup and Print dialogs.

use super::{BOX_WIDTH, Line, alerts, centred_box};
use crate::printer::chosen_port;
use iigs_serial::Port;
use stylewriter_page::record::{self, Style};
use toolbox_sys::desktop::{self as desk, Event, event, item};
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Far, Rect, pascal, quickdraw as qd, record};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialog {
    PageSetup,
    Print,
}

/// A row of radio buttons.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Paper,
    Height,
    Layout,
    Size,
    Pages,
    Feed,
    Quality,
    Ink,
}

impl Choice {
    /// Its label, then its buttons' titles.
    fn labels(self) -> &'static [&'static [u8]] {
        match self {
            Self::Paper => &[
                pascal!("Paper:"),
                pascal!("US Letter"),
                pascal!("US Legal"),
                pascal!("A4"),
                pascal!("B5"),
                pascal!("#10 Envelope"),
            ],
            Self::Height => &[pascal!("Height:"), pascal!("Normal"), pascal!("Condensed")],
            Self::Layout => &[
                pascal!("Layout:"),
                pascal!("Portrait"),
                pascal!("Landscape"),
            ],
            Self::Size => &[pascal!("Size:"), pascal!("100%"), pascal!("50%")],
            Self::Pages => &[pascal!("Pages:"), pascal!("All"), pascal!("")],
            Self::Feed => &[pascal!("Feed:"), pascal!("Automatic"), pascal!("Manual")],
            Self::Quality => &[pascal!("Quality:"), pascal!("360 dpi"), pascal!("180 dpi")],
            Self::Ink => &[pascal!("Ink:"), pascal!("Gray"), pascal!("Color")],
        }
    }

    /// The bit that the second button changes from its default.
    fn style(self) -> Style {
        match self {
            Self::Height => Style::NORMAL_HEIGHT,
            Self::Layout => Style::PORTRAIT,
            Self::Size => Style::FULL_SIZE,
            Self::Quality => Style::BEST,
            Self::Ink => Style::COLOUR,
            Self::Paper | Self::Pages | Self::Feed => Style::empty(),
        }
    }

    /// Which button is on.
    #[inline(never)]
    fn get(self, record: &PrintRecord) -> u16 {
        match self {
            Self::Paper => record.paper_type,
            Self::Pages => u16::from(record.last_page != record::LAST_PAGE),
            Self::Feed => u16::from(record.feed == record::MANUAL_FEED),
            _ => u16::from((Style::of(record) ^ Style::DEFAULT).intersects(self.style())),
        }
    }

    #[inline(never)]
    fn set(self, record: &mut PrintRecord, button: u16) {
        let needed_manual_feed = record::paper(record).needs_manual_feed;
        match self {
            Self::Paper => record.paper_type = button,
            // The numbers are read when the dialog closes.
            Self::Pages => record.last_page = record::LAST_PAGE - button,
            Self::Feed => record.feed = record::AUTOMATIC_FEED - button,
            _ if self.get(record) != button => record.style ^= self.style().bits(),
            _ => {}
        }
        if record::paper(record).needs_manual_feed {
            record.feed = record::MANUAL_FEED;
        } else if needed_manual_feed {
            record.feed = record::AUTOMATIC_FEED;
        }
    }

    /// Its label's item. Its buttons follow.
    const fn item(self) -> u16 {
        (self as u16 + 2) * ITEMS_PER_CHOICE
    }
}

const OK: u16 = 1;
const CANCEL: u16 = 2;
const VERSION: u16 = 3;
const TITLE: u16 = 4;
const RULE: u16 = 5;
const COPIES_LABEL: u16 = 6;
const TO_LABEL: u16 = 7;
const COPIES: u16 = 8;
const FIRST_PAGE: u16 = 9;
const LAST_PAGE: u16 = 10;
const ITEMS_PER_CHOICE: u16 = 8;

const LEFT: i16 = 10;
const RIGHT: i16 = BOX_WIDTH - LEFT;
const COLUMNS: [i16; 2] = [74, 180];
const RULE_ROW: i16 = 16;
const MOST_DIGITS: u16 = 3;

unsafe extern "C" {
    fn dialog_filter_entry();
    fn dialog_rule_entry();
}

/// Adds items from the top down. An item keeps the address of its text, a Pascal string.
struct Builder {
    dialog: desk::Dialog,
    top: i16,
    height: i16,
    is_whole: bool,
}

impl Builder {
    #[inline(never)]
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
    #[inline(never)]
    fn field(&mut self, id: u16, text: &'static [u8], left: i16) {
        (self.top, self.height) = (self.top - 2, 13);
        self.add(id, item::EDIT_LINE, text, left, left + 36);
        (self.top, self.height) = (self.top + 2, 9);
    }

    fn choice(&mut self, choice: Choice) {
        let labels = choice.labels();
        self.label(choice.item(), labels[0], LEFT, COLUMNS[0] - 2);
        for (button, label) in (0..).zip(&labels[1..]) {
            if button != 0 && button % 2 == 0 {
                self.top += 11;
            }
            let (left, right) = match (choice, button) {
                (Choice::Pages, 0) => (COLUMNS[0], 130),
                (Choice::Pages, _) => (134, 158),
                (Choice::Paper, 4) => (COLUMNS[0], RIGHT),
                _ => (
                    COLUMNS[usize::from(button % 2)],
                    COLUMNS[usize::from(button % 2)] + 104,
                ),
            };
            self.add(
                choice.item() + 1 + button,
                item::RADIO_BUTTON,
                label,
                left,
                right,
            );
        }
        if choice == Choice::Pages {
            // Tab goes from the first field that was added to the last, and then backwards.
            self.field(LAST_PAGE, pascal!(""), 222);
            self.label(TO_LABEL, pascal!("to"), 202, 220);
            self.field(FIRST_PAGE, pascal!(""), 160);
            self.top += 2;
        }
        self.top += 14;
    }
}

/// Lets the user change a valid record. False if they cancel.
pub fn run(kind: Dialog, record: &mut PrintRecord) -> bool {
    use Choice::*;
    let (choices, height): (&[Choice], i16) = match kind {
        Dialog::PageSetup => (&[Paper, Height, Layout, Size, Feed, Quality], 150),
        Dialog::Print => (&[Pages, Feed, Quality, Ink], 122),
    };
    if kind == Dialog::Print {
        (record.first_page, record.last_page) = (1, record::LAST_PAGE);
    }
    let port = qd::get_port();
    let Ok(dialog) = desk::new_modal_dialog(&centred_box(106 - height / 2, height), true, 0) else {
        alerts::OUT_OF_MEMORY.show();
        return false;
    };
    let is_whole = fill(dialog, kind, choices);
    let is_confirmed = is_whole && converse(dialog, choices, record);
    if is_confirmed && kind == Dialog::Print {
        record.copies = number(dialog, COPIES, 1);
        if Pages.get(record) == 1 {
            let (first, last) = (
                number(dialog, FIRST_PAGE, 1),
                number(dialog, LAST_PAGE, record::LAST_PAGE),
            );
            (record.first_page, record.last_page) = (first.min(last), first.max(last));
        }
    }
    desk::close_dialog(dialog);
    qd::set_port(port);
    if !is_whole {
        alerts::OUT_OF_MEMORY.show();
    }
    is_confirmed
}

/// False if memory ran out.
fn fill(dialog: desk::Dialog, kind: Dialog, choices: &[Choice]) -> bool {
    let mut builder = Builder {
        dialog,
        top: 4,
        height: 9,
        is_whole: true,
    };
    let title = match chosen_port() {
        Some(Port::Printer) => pascal!("StyleWriter / Printer Port"),
        Some(Port::Modem) => pascal!("StyleWriter / Modem Port"),
        None => pascal!("StyleWriter / No Serial Port"),
    };
    builder.label(TITLE, title, LEFT, RIGHT - 36);
    builder.add(VERSION, item::TEXT, pascal!("v1.0"), RIGHT - 30, RIGHT + 4);
    (builder.top, builder.height) = (RULE_ROW, 2);
    builder.add(RULE, item::USER | item::DISABLED, pascal!(""), LEFT, RIGHT);
    (builder.top, builder.height) = (RULE_ROW + 7, 9);
    if kind == Dialog::Print {
        builder.top += 2;
        builder.label(COPIES_LABEL, pascal!("Copies:"), LEFT, COLUMNS[0] - 2);
        builder.field(COPIES, pascal!("1"), COLUMNS[0]);
        builder.top += 17;
    }
    for &choice in choices {
        builder.choice(choice);
    }
    (builder.top, builder.height) = (builder.top + 2, 13);
    builder.add(CANCEL, item::BUTTON, pascal!("Cancel"), 128, 196);
    builder.add(
        OK,
        item::BUTTON,
        if kind == Dialog::Print {
            pascal!("Print")
        } else {
            pascal!("OK")
        },
        214,
        RIGHT - 4,
    );
    builder.is_whole
}

fn converse(dialog: desk::Dialog, choices: &[Choice], record: &mut PrintRecord) -> bool {
    /// Keeps the Dialog Manager's own handling of Return, and of cut and paste.
    const AND_STANDARD_FILTER: u32 = 0x8000_0000;
    loop {
        for choice in choices {
            let button = choice.item() + 1 + choice.get(record);
            if desk::get_d_item_value(dialog, button) == 0 {
                desk::set_d_item_value(1, dialog, button);
            }
        }
        match desk::modal_dialog(Far::to_code(dialog_filter_entry).plus_long(AND_STANDARD_FILTER))
            .unwrap_or(CANCEL)
        {
            OK => return true,
            CANCEL => return false,
            VERSION => alerts::ABOUT.show(),
            FIRST_PAGE | LAST_PAGE => Choice::Pages.set(record, 1),
            hit => {
                // A key equivalent counts as a hit on the label, and picks the other button.
                if let Some(choice) = choices
                    .iter()
                    .find(|choice| choice.item() == hit & !(ITEMS_PER_CHOICE - 1))
                {
                    choice.set(
                        record,
                        (hit % ITEMS_PER_CHOICE)
                            .checked_sub(1)
                            .unwrap_or(choice.get(record) ^ 1),
                    );
                }
            }
        }
    }
}

/// What is typed in a field, or `otherwise` if that is no positive number.
#[inline(never)]
fn number(dialog: desk::Dialog, id: u16, otherwise: u16) -> u16 {
    let mut line = Line::EMPTY;
    desk::get_i_text(dialog, id, Far::to(line.0.as_mut_ptr()));
    let digits = line.text().iter().filter(|letter| letter.is_ascii_digit());
    match digits.fold(0, |number: u16, digit| {
        number.wrapping_mul(10).wrapping_add((digit - b'0').into())
    }) {
        0 => otherwise,
        number => number,
    }
}

record! {
    /// From the second byte of the return address.
    struct FilterCall[10] {
        0 return_address: u16,
        2 hit as HIT: Far<u16>,
        6 event as EVENT: Far<Event>,
    }
}

/// Returns 1 if a key stands for an item.
#[unsafe(no_mangle)]
extern "C" fn dialog_filter(stack: Far<FilterCall>) -> u16 {
    const ESCAPE: u8 = 0x1B;
    const LOWER_CASE: u8 = 0x20;
    let call = stack.plus(1);
    let key = call.get(FilterCall::EVENT);
    if !matches!(key.get(Event::WHAT), event::KEY_DOWN | event::AUTO_KEY) {
        return 0;
    }
    let (letter, has_command) = (
        key.get(Event::MESSAGE) as u8,
        key.get(Event::MODIFIERS) & event::COMMAND_KEY != 0,
    );
    let hit = match (letter, letter | LOWER_CASE) {
        (ESCAPE, _) => CANCEL,
        (b'.', _) if has_command => CANCEL,
        (b'?', _) => VERSION,
        (..b' ' | b'0'..=b'9' | 0x7F, _) => return 0,
        (_, b'h') => Choice::Height.item(),
        (_, b'm') => Choice::Feed.item(),
        (_, b'l') => Choice::Layout.item(),
        (_, b'r') => Choice::Size.item(),
        (_, b'q') => Choice::Quality.item(),
        (_, b'i') => Choice::Ink.item(),
        _ if has_command => return 0,
        // The fields take digits only.
        _ => TITLE,
    };
    call.get(FilterCall::HIT).write(hit);
    1
}

#[unsafe(no_mangle)]
extern "C" fn dialog_rule() -> u16 {
    qd::paint_rect(&Rect::new(RULE_ROW, LEFT, RULE_ROW + 1, RIGHT));
    0
}
