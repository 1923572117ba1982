//! The commands that choose the paper and the quality. Where lpstyl has a set-up it is used, as it
//! has printed on the most models. The rest are those of Apple's Macintosh drivers.

use crate::model::{Dialect, Model, Printer};
use stylewriter_page::finish::{Finish, Medium, Quality};

type Bytes = &'static [u8];

/// What is sent once, in this order.
pub type Commands = [Bytes; 6];
pub const NOTHING: Commands = [b""; 6];

pub fn commands(printer: Printer, finish: Finish, cleans: bool) -> Commands {
    let (dialect, quality) = (printer.model.dialect, finish.quality);
    let [opening, passes, closing]: [Bytes; 3] = match dialect {
        Dialect::I => return NOTHING,
        Dialect::II | Dialect::Sw1200 if is_set_up_for_each_page(finish) && !cleans => {
            return NOTHING;
        }
        Dialect::II | Dialect::Sw1200 => [
            if dialect == Dialect::II { b"u" } else { b"Nu" },
            [b"dD", b"nD", b"bD"][quality as usize],
            b"",
        ],
        Dialect::Color1500 | Dialect::Color2200 => [
            match (finish.medium, dialect) {
                (Medium::Plain, _) => b"m2",
                (Medium::Coated, Dialect::Color1500) => b"m1",
                (Medium::Glossy, Dialect::Color1500) => b"m5",
                _ => b"m0",
            },
            [&b"d"[..], b"nZ", b"s"][quality as usize],
            match quality {
                Quality::Normal => b"H",
                _ if dialect == Dialect::Color1500 => b"",
                _ if printer.has_colour => b"H",
                _ => b"B",
            },
        ],
    };
    let cleaning: Bytes = if cleans { b"P" } else { b"" };
    let narrow: Bytes = if finish.is_envelope { b"F" } else { b"" };
    [opening, passes, cleaning, narrow, b"A", closing]
}

/// Whether `!R` follows the commands.
pub fn asks_about_head(printer: Printer, finish: Finish) -> bool {
    printer.model.dialect == Dialect::Color2200
        && !printer.has_colour
        && finish.quality == Quality::Best
}

/// What follows any choice of feed and resolution.
pub fn page_start(model: &Model, finish: Finish) -> Bytes {
    match model.dialect {
        Dialect::II if !is_set_up_for_each_page(finish) => b"",
        Dialect::Sw1200 if !is_set_up_for_each_page(finish) => b"L",
        _ => model.family.page_start,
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

/// On a II or 1200.
fn is_set_up_for_each_page(finish: Finish) -> bool {
    finish.quality == Quality::Normal && !finish.is_envelope
}
