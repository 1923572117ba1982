//! What the StyleWriter's two dialogs offer.

use crate::background::{self, IS_DECLINED};
use crate::{alerts, port, printer};
use iigs_serial::Port;
use print_front::choice;
use print_front::dialog::choice::{HEIGHT, LAYOUT, PAGES, PAPER, SIZE, Setting, TONES};
use print_front::dialog::{Choice, Defaults, Dialog, Purpose};
use stylewriter_page::finish::{Medium, Quality, Way};
use stylewriter_page::record::{self, Style};
use stylewriter_protocol::model::Features;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{pascal, path};

static FEED: Choice = choice!(
    ["Feed:", "Automatic", "Manual"],
    b'm',
    Setting::Other(
        |record| u16::from(record.feed == record::MANUAL_FEED),
        set_feed
    )
);
static RESOLUTION: Choice = choice!(
    ["Quality:", "360 dpi", "180 dpi"],
    b'q',
    Setting::Bit(Style::BEST)
);
static INK: Choice = choice!(["Ink:", "Gray", "Color"], b'i', Setting::Bit(Style::COLOUR));
static QUALITY: Choice = choice!(
    ["Mode:", "Draft", "Normal", "Best"],
    b'd',
    Setting::Other(|record| Quality::of(record) as u16, Quality::choose)
);
static MEDIUM: Choice = choice!(
    ["Paper:", "Plain", "Coated", "Glossy", "Film"],
    b'p',
    Setting::Other(|record| Medium::of(record) as u16, Medium::choose)
);
static WAY: Choice = choice!(
    ["Way:", "Usual", "Cautious"],
    b'w',
    Setting::Other(|record| Way::of(record) as u16, Way::choose)
);

static WHEN: Choice = choice!(
    ["", "Background", "Now"],
    b'b',
    Setting::Other(
        |_| IS_DECLINED.get().into(),
        |_, button| IS_DECLINED.set(button != 0)
    )
);

static PAGE_SETUP: [&Choice; 6] = [&PAPER, &HEIGHT, &LAYOUT, &SIZE, &FEED, &RESOLUTION];
/// The first needs the init, and the last three are not on every model.
static PRINT: [&Choice; 9] = [
    &WHEN,
    &PAGES,
    &FEED,
    &RESOLUTION,
    &TONES,
    &WAY,
    &QUALITY,
    &INK,
    &MEDIUM,
];

pub static DEFAULTS: Defaults = Defaults::new(
    || path!("*:System:Drivers:StyleWriter.Def"),
    &[
        &PAPER,
        &HEIGHT,
        &LAYOUT,
        &SIZE,
        &FEED,
        &RESOLUTION,
        &TONES,
        &WAY,
        &QUALITY,
        &INK,
        &MEDIUM,
    ],
);

/// No print record holds this choice.
pub fn choose_default_time() {
    IS_DECLINED.set(DEFAULTS.button(&WHEN) == Some(1));
}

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
        version: pascal!(concat!(
            "v",
            env!("CARGO_PKG_VERSION_MAJOR"),
            ".",
            env!("CARGO_PKG_VERSION_MINOR")
        )),
        about: &alerts::ABOUT,
        choices: match purpose {
            Purpose::PageSetup => &PAGE_SETUP,
            Purpose::Print => {
                let end = match printer::last_heard().map(|printer| printer.model) {
                    Some(model) if !model.has(Features::QUALITIES) => 6,
                    Some(model) if !model.family.can_hold_colour => 7,
                    _ => 9,
                };
                &PRINT[usize::from(!background::has_usable_init())..end]
            }
        },
    }
}
