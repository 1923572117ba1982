//! Check Printer: a page each way, a report and perhaps a cleaning, all through the driver.

use crate::file::File;
use crate::text::Text;
use crate::trial::Trial;
use crate::{alert, job, report};
use stylewriter_journal::Journal;
use stylewriter_page::finish::Way;
use stylewriter_protocol::model::Features;
use toolbox_sys::print::{error, pr_stl_dialog};
use toolbox_sys::{Block, ToolError};

/// Enough for six minutes of asking a printer that is full.
const MOST_ENTRIES: u16 = 32_000;
const FEWEST_ENTRIES: u16 = 2000;
const NO_MEMORY: ToolError = ToolError(core::num::NonZeroU16::new(error::OUT_OF_MEMORY).unwrap());

pub fn run(user: u16) -> Result<(), ToolError> {
    job::with_record(user, &mut |record| {
        if !pr_stl_dialog(record) {
            return Ok(());
        }
        // Each way has its own, so that a long first try leaves room for the second.
        let mut memory = [Block::NONE; 2];
        let spare = toolbox_sys::memory::real_free_mem() / 16;
        let wanted = Journal::bytes_for(MOST_ENTRIES).min(spare);
        let sizes = memory
            .each_mut()
            .map(|block| block.allocate_up_to(wanted, Journal::bytes_for(FEWEST_ENTRIES), 0));
        if sizes.contains(&0) {
            return Err(NO_MEMORY);
        }
        let run = |index: usize, way| {
            // SAFETY: the record is not used once the blocks have gone.
            let journal = unsafe { Journal::new(memory[index].start(), sizes[index]) };
            Trial::run(record, journal, way)
        };
        let usual = run(0, Some(Way::Usual));
        let mut cleans = if usual.leads_to_cautious_way() {
            tell(&[usual, run(1, Some(Way::Cautious))])
        } else {
            tell(&[usual])
        };
        while cleans {
            cleans = tell(&[run(0, None)]);
        }
        Ok(())
    })
}

/// Saves the report, and says how it went. True if the user then asks for a cleaning.
fn tell(trials: &[Trial]) -> bool {
    let journal = trials[0].journal;
    let mut outcome = Text::default();
    match journal.printer() {
        Some(printer) => report::name(&mut outcome, printer).add(b" answered."),
        None if journal.is_taken_up() => outcome.add(b"No StyleWriter answered."),
        None => outcome.add(b"StyleWriter.RS is not chosen in DC Printer."),
    };
    for trial in trials {
        outcome
            .add(b" ")
            .add(trial.name())
            .add(b": ")
            .add(trial.outcome())
            .add(b".");
    }
    match File::save_new(&|file| report::write(file, trials)) {
        Ok(place) => outcome.add(b"\rThe report is ").add(place.bytes()),
        Err(code) => outcome
            .add(b"\rThe report was not saved: GS/OS error ")
            .hex(code),
    };
    let can_clean = journal
        .printer()
        .is_some_and(|printer| printer.model.has(Features::CLEANS_HEAD));
    alert::tell(outcome, can_clean)
}
