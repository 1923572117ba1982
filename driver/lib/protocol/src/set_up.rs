//! The commands that choose the paper and the quality. Where lpstyl has a set-up it is used, as it
//! has printed on the most models. The rest are those of Apple's Macintosh drivers.

use crate::model::{Features, Letters, Model, Printer};
use stylewriter_page::finish::{Finish, Quality};

type Bytes = &'static [u8];

/// What is sent once, in this order.
pub type Commands = [Bytes; 6];
pub const NOTHING: Commands = [b""; 6];

pub fn commands(printer: Printer, finish: Finish, cleans: bool) -> Commands {
    let model = printer.model;
    let is_left_to_pages = is_usual(finish) && !cleans && model.has(Features::SET_UP_BY_PAGE);
    if is_left_to_pages || !model.has(Features::QUALITIES) {
        return NOTHING;
    }
    let facts = model.facts();
    let quality = finish.quality as usize;
    [
        bytes(&facts.opening[finish.medium as usize]),
        bytes(&facts.passes[quality]),
        if cleans { b"P" } else { b"" },
        if finish.is_envelope { b"F" } else { b"" },
        b"A",
        bytes(&facts.closing[usize::from(printer.has_colour)][quality]),
    ]
}

#[inline(never)]
fn bytes(letters: &'static Letters) -> Bytes {
    match letters {
        [0, _] => b"",
        [first, 0] => core::slice::from_ref(first),
        _ => letters,
    }
}

/// Whether `!R` follows the commands.
pub fn asks_about_head(printer: Printer, finish: Finish) -> bool {
    !printer.has_colour
        && finish.quality == Quality::Best
        && printer.model.has(Features::HEAD_QUESTION)
}

/// What follows any choice of feed and resolution.
pub fn page_start(model: &Model, finish: Finish) -> Bytes {
    if model.has(Features::SET_UP_BY_PAGE) && !is_usual(finish) {
        bytes(&model.facts().page_start)
    } else {
        model.family.page_start
    }
}

/// What lpstyl starts each page with.
pub fn cautious_page_start(model: &Model) -> Bytes {
    if model.family.can_hold_colour {
        b"L"
    } else {
        b"nuA"
    }
}

fn is_usual(finish: Finish) -> bool {
    finish.quality == Quality::Normal && !finish.is_envelope
}
