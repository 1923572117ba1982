//! What PDF.RS's two dialogs offer.

use crate::alerts;
use crate::destination::{DESTINATION, Destination};
use print_front::choice;
use print_front::dialog::choice::{HEIGHT, LAYOUT, PAGES, PAPER, SIZE, Setting, TONES};
use print_front::dialog::{Choice, Defaults, Dialog, Purpose};
use toolbox_sys::{pascal, path};

static TO: Choice = choice!(
    [
        "To:",
        "The folder Printed",
        "A file of my choice",
        "The port"
    ],
    b'd',
    Setting::Other(
        |_| DESTINATION.get() as u16,
        |_, button| choose_destination(button)
    )
);

static PAGE_SETUP: [&Choice; 4] = [&PAPER, &HEIGHT, &LAYOUT, &SIZE];
static PRINT: [&Choice; 3] = [&PAGES, &TO, &TONES];

pub static DEFAULTS: Defaults = Defaults::new(
    || path!("*:System:Drivers:PDF.Def"),
    &[&PAPER, &HEIGHT, &LAYOUT, &SIZE, &TONES],
);

/// No print record holds this choice.
pub fn choose_default_destination() {
    choose_destination(DEFAULTS.button(&TO).unwrap_or(0));
}

fn choose_destination(button: u16) {
    DESTINATION.set(match button {
        0 => Destination::Printed,
        1 => Destination::ChosenFile,
        _ => Destination::Port,
    });
}

pub fn for_purpose(purpose: Purpose) -> Dialog {
    Dialog {
        title: pascal!("PDF"),
        version: pascal!(concat!(
            "v",
            env!("CARGO_PKG_VERSION_MAJOR"),
            ".",
            env!("CARGO_PKG_VERSION_MINOR")
        )),
        about: &alerts::ABOUT,
        choices: match purpose {
            Purpose::PageSetup => &PAGE_SETUP,
            Purpose::Print => &PRINT,
        },
    }
}
