//! Print Manager calls for a script.

use super::{Argument, Job, Place, tool};
use crate::inputs;

pub const RECORD_SIZE: u16 = 0x8C;
const LOCKED: u16 = 0x8000;

/// Offsets in a print record.
pub mod field {
    pub const DEVICE: u16 = 0x02;
    pub const VERTICAL_DPI: u16 = 0x04;
    pub const HORIZONTAL_DPI: u16 = 0x06;
    pub const PAGE: u16 = 0x08;
    pub const PAPER: u16 = 0x10;
    pub const W_DEV: u16 = 0x18;
    pub const FEED: u16 = 0x20;
    pub const PAPER_TYPE: u16 = 0x22;
    pub const FIRST_PAGE: u16 = 0x50;
    pub const LAST_PAGE: u16 = 0x52;
    pub const COPIES: u16 = 0x54;
    pub const IDLE_PROCEDURE: u16 = 0x58;
}

/// The bits of wDev. Flipping one in `DEFAULT` gives what its name says.
pub mod w_dev {
    pub const DEFAULT: u16 = 0x004F;
    pub const AT_180_DPI: u16 = 1 << 0;
    pub const LANDSCAPE: u16 = 1 << 1;
    pub const CONDENSED: u16 = 1 << 2;
    pub const REDUCED: u16 = 1 << 3;
    pub const COLOUR: u16 = 1 << 5;
    pub const NO_GAP: u16 = 1 << 6;
    pub const PIXELS_IN_PAIRS: u16 = 1 << 12;
    pub const KEEP_TEXT_MODE: u16 = 1 << 13;
    pub const NO_LINE_LAYOUT: u16 = 1 << 14;
    pub const NO_STATUS_BOX: u16 = 1 << 15;
}

impl Job {
    /// A job that prints one page with the default settings.
    pub fn printing(name: &str, draw: impl Fn(&mut Self)) -> Self {
        Self::printing_with(name, 0, draw)
    }

    /// The same with these bits of [`w_dev`] flipped.
    pub fn printing_with(name: &str, changes: u16, draw: impl Fn(&mut Self)) -> Self {
        let mut job = Self::new(name);
        job.choose(changes);
        job.document(1, |page, _| draw(page));
        job
    }

    /// The handle of the job's print record, which starts out as the default one.
    pub fn record(&mut self) -> Argument {
        let handle = self.record.unwrap_or_else(|| {
            let size = Argument::Long(RECORD_SIZE.into());
            let inputs = inputs![size, Place::USER_ID.word(), LOCKED, Argument::NULL];
            let handle = self.call_for(2, tool::NEW_HANDLE, inputs);
            self.record = Some(handle);
            self.load_record(&[0; RECORD_SIZE as usize]);
            self.call(tool::PR_DEFAULT, inputs![handle.long()]);
            handle
        });
        handle.long()
    }

    pub fn load_record(&mut self, bytes: &[u8]) {
        let bytes = self.constant(bytes);
        self.write_record(bytes);
    }

    fn write_record(&mut self, from: Place) {
        let (record, size) = (self.record(), Argument::Long(RECORD_SIZE.into()));
        self.call(tool::PTR_TO_HAND, inputs![from, record, size]);
    }

    /// A copy of the print record as it is at this point.
    pub fn read_record(&mut self) -> Place {
        let copy = self.variable(&[0; RECORD_SIZE as usize]);
        let (record, size) = (self.record(), Argument::Long(RECORD_SIZE.into()));
        self.call(tool::HAND_TO_PTR, inputs![record, copy, size]);
        copy
    }

    /// Stores into a [`field`] of the print record, as an application might.
    pub fn set(&mut self, field: u16, value: impl Into<Argument>) {
        let copy = self.read_record();
        self.store(copy.plus(field), value.into());
        self.write_record(copy);
    }

    /// Sets wDev to the default with these bits flipped, and validates the record.
    pub fn choose(&mut self, changes: u16) {
        self.set(field::W_DEV, w_dev::DEFAULT ^ changes);
        self.ask_of_record("changed", tool::PR_VALIDATE);
    }

    /// Makes a call that takes the record and returns a word, and notes that.
    pub fn ask_of_record(&mut self, name: &str, tool: u16) {
        let record = self.record();
        self.note_call(name, 1, tool, &[record]);
    }

    pub fn note_record(&mut self, name: &str) {
        let copy = self.read_record();
        self.note(name, copy, RECORD_SIZE);
    }

    /// The print loop. `draw` gets each page's number, from 1.
    pub fn document(&mut self, pages: i32, draw: impl Fn(&mut Self, i32)) {
        let port = self.open_document(Argument::NULL);
        for number in 1..=pages {
            self.call(tool::PR_OPEN_PAGE, &[port, Argument::NULL]);
            draw(self, number);
            self.call(tool::PR_CLOSE_PAGE, &[port]);
        }
        self.close_document(port);
    }

    /// Starts the clock, and returns the printing port.
    pub fn open_document(&mut self, own_port: Argument) -> Argument {
        let record = self.record();
        self.cue("monitor.note('start')");
        self.call_for(2, tool::PR_OPEN_DOC, &[record, own_port])
            .long()
    }

    pub fn close_document(&mut self, port: Argument) {
        let record = self.record();
        self.call(tool::PR_CLOSE_DOC, &[port]);
        self.call(tool::PR_PIC_FILE, &[record, Argument::NULL, Argument::NULL]);
        self.note_end();
    }

    /// Stops the clock, and notes PrError and the free memory.
    pub fn note_end(&mut self) {
        self.cue("monitor.note('end')");
        self.note_call("error", 1, tool::PR_ERROR, &[]);
        self.note_call("free", 2, tool::REAL_FREE_MEM, &[]);
    }
}
