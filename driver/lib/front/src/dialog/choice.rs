//! Rows of radio buttons, and those that every driver has.

use stylewriter_page::record::{self, Style};
use stylewriter_page::tones::Tones;
use toolbox_sys::print::PrintRecord;

pub struct Choice {
    /// Pascal strings: its label, then its buttons' titles.
    pub labels: &'static [&'static [u8]],
    /// The lower-case letter that picks the next button, or 0.
    pub key: u8,
    pub setting: Setting,
}

/// Where in the record a choice is kept.
pub enum Setting {
    /// The second button changes this bit from its default.
    Bit(Style),
    /// Which button is on, and how to turn one on.
    Other(fn(&PrintRecord) -> u16, fn(&mut PrintRecord, u16)),
    /// All pages, or those that are typed.
    Pages,
}

impl Choice {
    /// One with no label shares the row of the copies, and so must come first.
    pub(crate) fn is_beside_copies(&self) -> bool {
        self.labels[0] == [0]
    }

    pub fn buttons(&self) -> u16 {
        self.labels.len() as u16 - 1
    }

    pub fn get(&self, record: &PrintRecord) -> u16 {
        match self.setting {
            Setting::Bit(bit) => u16::from((Style::of(record) ^ Style::DEFAULT).intersects(bit)),
            Setting::Other(get, _) => get(record),
            Setting::Pages => u16::from(record.last_page != record::LAST_PAGE),
        }
    }

    pub fn set(&self, record: &mut PrintRecord, button: u16) {
        match self.setting {
            Setting::Bit(bit) if self.get(record) != button => record.style ^= bit.bits(),
            Setting::Bit(_) => {}
            Setting::Other(_, set) => set(record, button),
            // The numbers are read when the dialog closes.
            Setting::Pages => record.last_page = record::LAST_PAGE - button,
        }
    }
}

/// A [`Choice`], from its label, its buttons' titles, its key and its setting.
#[macro_export]
macro_rules! choice {
    ([$($label:literal),*], $key:expr, $setting:expr) => {
        $crate::dialog::Choice { labels: &[$(toolbox_sys::pascal!($label)),*], key: $key, setting: $setting }
    };
}

pub static PAPER: Choice = choice!(
    [
        "Paper:",
        "US Letter",
        "US Legal",
        "A4",
        "B5",
        "#10 Envelope"
    ],
    0,
    Setting::Other(|record| record.paper_type, set_paper)
);
pub static HEIGHT: Choice = choice!(
    ["Height:", "Normal", "Condensed"],
    b'h',
    Setting::Bit(Style::NORMAL_HEIGHT)
);
pub static LAYOUT: Choice = choice!(
    ["Layout:", "Portrait", "Landscape"],
    b'l',
    Setting::Bit(Style::PORTRAIT)
);
pub static SIZE: Choice = choice!(
    ["Size:", "100%", "50%"],
    b'r',
    Setting::Bit(Style::FULL_SIZE)
);
pub static TONES: Choice = choice!(
    ["Tones:", "Auto", "Screen", "Paper"],
    b't',
    Setting::Other(|record| Tones::of(record) as u16, Tones::choose)
);
pub static PAGES: Choice = choice!(["Pages:", "All", ""], 0, Setting::Pages);

fn set_paper(record: &mut PrintRecord, paper_type: u16) {
    if record::paper(record).needs_manual_feed {
        record.feed = record::AUTOMATIC_FEED;
    }
    record.paper_type = paper_type;
    if record::paper(record).needs_manual_feed {
        record.feed = record::MANUAL_FEED;
    }
}
