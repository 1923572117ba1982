//! What the StyleWriter's two dialogs offer.

use crate::{alerts, port};
use iigs_serial::Port;
use print_front::choice;
use print_front::dialog::choice::{HEIGHT, LAYOUT, PAGES, PAPER, SIZE, Setting};
use print_front::dialog::{Choice, Dialog, Purpose};
use stylewriter_page::record::{self, Style};
use stylewriter_page::tones::Tones;
use toolbox_sys::pascal;
use toolbox_sys::print::PrintRecord;

static FEED: Choice = choice!(
    ["Feed:", "Automatic", "Manual"],
    b'm',
    Setting::Other(
        |record| u16::from(record.feed == record::MANUAL_FEED),
        set_feed
    )
);
static QUALITY: Choice = choice!(
    ["Quality:", "360 dpi", "180 dpi"],
    b'q',
    Setting::Bit(Style::BEST)
);
static INK: Choice = choice!(["Ink:", "Gray", "Color"], b'i', Setting::Bit(Style::COLOUR));
static TONES: Choice = choice!(
    ["Tones:", "Auto", "Screen", "Paper"],
    b't',
    Setting::Other(|record| Tones::of(record) as u16, Tones::choose)
);

static PAGE_SETUP: [&Choice; 6] = [&PAPER, &HEIGHT, &LAYOUT, &SIZE, &FEED, &QUALITY];
static PRINT: [&Choice; 5] = [&PAGES, &FEED, &QUALITY, &INK, &TONES];

fn set_feed(record: &mut PrintRecord, button: u16) {
    if !record::paper(record).needs_manual_feed {
        record.feed = record::AUTOMATIC_FEED - button;
    }
}

pub fn for_purpose(purpose: Purpose) -> Dialog {
    Dialog {
        title: match port::chosen() {
            Some(Port::Printer) => pascal!("StyleWriter / Printer Port"),
            Some(Port::Modem) => pascal!("StyleWriter / Modem Port"),
            None => pascal!("StyleWriter / No Serial Port"),
        },
        version: pascal!("v1.0"),
        about: &alerts::ABOUT,
        choices: match purpose {
            Purpose::PageSetup => &PAGE_SETUP,
            Purpose::Print => &PRINT,
        },
    }
}
