//! One document of Check Printer's, and what came of it.

use crate::{job, rulers};
use stylewriter_journal::Journal;
use stylewriter_page::finish::{Medium, Quality, Way};
use stylewriter_page::record::{DEVICE, Style};
use stylewriter_page::tones::Tones;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Far, Handle, Rect};

pub struct Trial {
    /// `None` for a cleaning of the head.
    pub way: Option<Way>,
    pub journal: Journal,
    /// PrError.
    pub error: u16,
}

impl Trial {
    /// Prints the page that way, or cleans the head.
    pub fn run(handle: Handle<PrintRecord>, journal: Journal, way: Option<Way>) -> Self {
        let mut record = handle.read().read();
        if record.info.device == DEVICE {
            record.style |= Style::COLOUR.bits();
            Tones::choose(&mut record, Tones::Screen as u16);
            // The user may have saved other defaults for the Print dialog.
            Quality::choose(&mut record, Quality::Normal as u16);
            Medium::choose(&mut record, Medium::Plain as u16);
            Way::choose(&mut record, way.unwrap_or_default() as u16);
            journal.name_in(&mut record);
            handle.read().write(record);
        }
        if way.is_none() {
            journal.ask_for_cleaning();
        }
        // Twice as many pixels across make them nearly square.
        let dpi = [2 * record.info.horizontal_dpi, record.info.vertical_dpi];
        let page = record.info.page;
        let frame = Rect::new(0, 0, page.bottom, 2 * page.right);
        let mut trial = Self {
            way,
            journal,
            error: 0,
        };
        let draw = |frame: Rect| rulers::draw(frame, dpi, journal.printer(), trial.name());
        trial.error = job::print(handle, way.and(Some(&draw)), Far::to(&raw const frame));
        trial
    }

    pub fn name(&self) -> &'static [u8] {
        match self.way {
            None => b"Cleaning",
            Some(Way::Usual) => b"Usual way",
            Some(_) => b"Cautious way",
        }
    }

    pub fn outcome(&self) -> &'static [u8] {
        match (self.way, self.error) {
            (None, 0) => b"the head was cleaned",
            (None, _) => b"it did not end",
            (_, 0) => b"printed",
            _ if self.journal.has_stopped_page() => b"stopped",
            _ => b"not printed",
        }
    }

    /// Not if the user has cancelled, or the page never got as far as a printer.
    pub fn leads_to_cautious_way(&self) -> bool {
        self.journal.driver_knows_ways() && (self.error == 0 || self.journal.has_stopped_page())
    }
}
