//! What PDF.RS's two dialogs offer.

use crate::alerts;
use crate::destination::{DESTINATION, Destination};
use print_front::choice;
use print_front::dialog::choice::{HEIGHT, LAYOUT, PAGES, PAPER, SIZE, Setting, TONES};
use print_front::dialog::{Choice, Dialog, Purpose};
use toolbox_sys::pascal;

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
        |_, button| DESTINATION.set(match button {
            0 => Destination::Printed,
            1 => Destination::ChosenFile,
            _ => Destination::Port,
        })
    )
);

static PAGE_SETUP: [&Choice; 4] = [&PAPER, &HEIGHT, &LAYOUT, &SIZE];
static PRINT: [&Choice; 3] = [&PAGES, &TO, &TONES];

pub fn for_purpose(purpose: Purpose) -> Dialog {
    Dialog {
        title: pascal!("PDF"),
        version: pascal!("v1.0"),
        about: &alerts::ABOUT,
        choices: match purpose {
            Purpose::PageSetup => &PAGE_SETUP,
            Purpose::Print => &PRINT,
        },
    }
}
