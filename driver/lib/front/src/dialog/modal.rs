//! Runs a dialog, and reads the user's choices into the print record.

use super::choice::{Choice, PAGES};
use super::defaults::Defaults;
use super::items::{
    self, AS_DEFAULT, Builder, CANCEL, COPIES, FIRST_CHOICE, FIRST_PAGE, ITEMS_PER_CHOICE,
    LAST_PAGE, OK, VERSION,
};
use crate::boxes::open_box;
use crate::failure;
use print_words::{Alert, PascalText, with_arrow};
use stylewriter_page::record;
use toolbox_sys::desktop::Modifiers;
use toolbox_sys::desktop::{self as desk, Event, event};
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Far, pascal, quickdraw as qd, record};

/// With a letter, this stands in for the item that was hit.
const KEY: u16 = 0x0100;
const AS_DEFAULT_KEY: u16 = KEY | b's' as u16;
const NO_SUBJECT: &[u8] = b"\0";

unsafe extern "C" {
    fn dialog_filter_entry();
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    PageSetup,
    Print,
}

pub struct Dialog {
    /// Pascal strings.
    pub title: &'static [u8],
    pub version: &'static [u8],
    /// What a click on the version shows.
    pub about: &'static Alert,
    pub choices: &'static [&'static Choice],
}

impl Dialog {
    /// Lets the user change a valid record. False if they cancel.
    pub(crate) fn run(
        &self,
        purpose: Purpose,
        defaults: Option<&Defaults>,
        record: &mut PrintRecord,
    ) -> bool {
        let is_print = purpose == Purpose::Print;
        if is_print {
            record.first_page = 1;
            record.last_page = record::LAST_PAGE;
        }
        let port = qd::get_port();
        let height = items::height(self.choices, is_print);
        let Some(window) = open_box(106 - height / 2, height) else {
            failure::OUT_OF_MEMORY.show(NO_SUBJECT);
            return false;
        };
        let is_whole = self.fill(window, is_print, defaults.is_some());
        let is_confirmed =
            is_whole && with_arrow(|| self.run_until_dismissed(window, defaults.is_some(), record));
        let to_save =
            defaults.filter(|_| is_confirmed && desk::get_d_item_value(window, AS_DEFAULT) != 0);
        if is_confirmed && is_print {
            read_numbers(window, record);
        }
        desk::close_dialog(window);
        qd::set_port(port);
        if let Some(defaults) = to_save {
            defaults.save(self.choices, record);
        }
        if !is_whole {
            failure::OUT_OF_MEMORY.show(NO_SUBJECT);
        }
        is_confirmed
    }

    /// Each with its label's item.
    fn choices(&self) -> impl Iterator<Item = (u16, &'static Choice)> {
        let ids = (0..).map(|index| FIRST_CHOICE + index * ITEMS_PER_CHOICE);
        ids.zip(self.choices.iter().copied())
    }

    /// False if memory ran out.
    fn fill(&self, window: desk::Dialog, is_print: bool, can_save: bool) -> bool {
        let mut builder = Builder::new(window, self.title, self.version);
        if is_print {
            builder.copies();
        }
        for (id, choice) in self.choices() {
            builder.choice(id, choice);
        }
        if can_save {
            builder.offer_to_save();
        }
        builder.finish(if is_print {
            pascal!("Print")
        } else {
            pascal!("OK")
        })
    }

    fn run_until_dismissed(
        &self,
        window: desk::Dialog,
        can_save: bool,
        record: &mut PrintRecord,
    ) -> bool {
        /// Keeps the Dialog Manager's own handling of Return, and of cut and paste.
        const AND_STANDARD_FILTER: u32 = 0x8000_0000;
        let filter = Far::to_code(dialog_filter_entry).plus_long(AND_STANDARD_FILTER);
        let mut hit = 0;
        loop {
            for (id, choice) in self.choices() {
                if hit == KEY | u16::from(choice.key) {
                    choice.set(record, (choice.get(record) + 1) % choice.buttons());
                } else if (id + 1..=id + choice.buttons()).contains(&hit) {
                    choice.set(record, hit - id - 1);
                }
            }
            for (id, choice) in self.choices() {
                let button = id + 1 + choice.get(record);
                if desk::get_d_item_value(window, button) == 0 {
                    desk::set_d_item_value(1, window, button);
                }
            }
            hit = desk::modal_dialog(filter).unwrap_or(CANCEL);
            match hit {
                OK | CANCEL => return hit == OK,
                VERSION => _ = self.about.show(NO_SUBJECT),
                AS_DEFAULT | AS_DEFAULT_KEY if can_save => {
                    let is_checked = desk::get_d_item_value(window, AS_DEFAULT) != 0;
                    desk::set_d_item_value((!is_checked).into(), window, AS_DEFAULT);
                }
                FIRST_PAGE | LAST_PAGE => PAGES.set(record, 1),
                _ => {}
            }
        }
    }
}

fn read_numbers(window: desk::Dialog, record: &mut PrintRecord) {
    record.copies = number(window, COPIES, 1);
    if PAGES.get(record) == 1 {
        let first = number(window, FIRST_PAGE, 1);
        let last = number(window, LAST_PAGE, record::LAST_PAGE);
        record.first_page = first.min(last);
        record.last_page = first.max(last);
    }
}

/// What is typed in a field, or `otherwise` if that is no positive number.
fn number(dialog: desk::Dialog, id: u16, otherwise: u16) -> u16 {
    let mut line = PascalText::EMPTY;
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
    let letter = key.get(Event::MESSAGE) as u8;
    let has_command =
        Modifiers::from_bits_retain(key.get(Event::MODIFIERS)).contains(Modifiers::COMMAND);
    let hit = match (letter, letter | LOWER_CASE) {
        (ESCAPE, _) => CANCEL,
        (b'.', _) if has_command => CANCEL,
        (b'?', _) => VERSION,
        (..b' ' | b'0'..=b'9' | 0x7F, _) => return 0,
        (_, b'c' | b'v' | b'x') if has_command => return 0,
        // Whatever it is, it must not reach the fields, which take digits only.
        (_, lower) => KEY | u16::from(lower),
    };
    call.get(FilterCall::HIT).write(hit);
    1
}
