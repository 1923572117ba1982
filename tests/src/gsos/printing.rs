//! Print Manager calls for a script.

use super::{Argument, Job, Place, tool};
use crate::inputs;
use crate::print_record::{RECORD_SIZE, field, w_dev};

const LOCKED: u16 = 0x8000;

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
        let record = self.record();
        let size = Argument::Long(RECORD_SIZE.into());
        self.call(tool::PTR_TO_HAND, inputs![from, record, size]);
    }

    /// A copy of the print record as it is at this point.
    pub fn read_record(&mut self) -> Place {
        let copy = self.variable(&[0; RECORD_SIZE as usize]);
        let record = self.record();
        let size = Argument::Long(RECORD_SIZE.into());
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
