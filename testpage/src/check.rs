//! Check Printer: a page, a report and perhaps a cleaning, all through the driver.

use crate::file::File;
use crate::text::Text;
use crate::{alert, job, report, rulers};
use stylewriter_journal::Journal;
use stylewriter_page::record::Style;
use stylewriter_page::tones::Tones;
use toolbox_sys::print::{PrintRecord, error, pr_stl_dialog};
use toolbox_sys::{Block, Far, Handle, Rect, ToolError};

/// Enough for six minutes of asking a printer that is full.
const MOST_ENTRIES: u16 = 32_000;
const FEWEST_ENTRIES: u16 = 2000;
const NO_MEMORY: ToolError = ToolError(core::num::NonZeroU16::new(error::OUT_OF_MEMORY).unwrap());

pub fn run(user: u16) -> Result<(), ToolError> {
    job::with_record(user, &mut |record| {
        if !pr_stl_dialog(record) {
            return Ok(());
        }
        let mut memory = Block::NONE;
        let spare = toolbox_sys::memory::real_free_mem() / 8;
        let wanted = Journal::bytes_for(MOST_ENTRIES).min(spare);
        let bytes = memory.allocate_up_to(wanted, Journal::bytes_for(FEWEST_ENTRIES), 0);
        if bytes == 0 {
            return Err(NO_MEMORY);
        }
        let mut cleans = false;
        loop {
            // SAFETY: the record is not used once the block has gone.
            cleans = check(
                record,
                unsafe { Journal::new(memory.start(), bytes) },
                cleans,
            );
            if !cleans {
                return Ok(());
            }
        }
    })
}

/// Prints the page or cleans the head, and reports. True if the user then asks for a cleaning.
fn check(handle: Handle<PrintRecord>, journal: Journal, cleans: bool) -> bool {
    let mut record = handle.read().read();
    let is_stylewriter = record.info.device == stylewriter_page::record::DEVICE;
    if is_stylewriter {
        record.style |= Style::COLOUR.bits();
        Tones::choose(&mut record, Tones::Screen as u16);
        journal.name_in(&mut record);
        handle.read().write(record);
    }
    if cleans {
        journal.ask_for_cleaning();
    }
    // Twice as many pixels across make them nearly square.
    let (page, dpi) = (
        record.info.page,
        [2 * record.info.horizontal_dpi, record.info.vertical_dpi],
    );
    let frame = Rect::new(0, 0, page.bottom, 2 * page.right);
    let draw = |frame: Rect| rulers::draw(frame, dpi, journal.printer());
    let error = job::print(
        handle,
        (!cleans).then_some(&draw),
        Far::to(&raw const frame),
    );

    let mut outcome = Text::default();
    match journal.printer() {
        Some(printer) => report::name(&mut outcome, printer).add(b" answered."),
        None if journal.is_taken_up() => outcome.add(b"No StyleWriter answered."),
        None => outcome.add(b"StyleWriter.RS is not chosen in DC Printer."),
    };
    outcome.add(match (cleans, error) {
        (false, 0) => b" The page was printed.\r",
        (false, _) => b" The page was not printed.\r",
        (true, 0) => b" The head was cleaned.\r",
        (true, _) => b" The cleaning did not end.\r",
    });
    match File::save_new(&|file| report::write(file, journal, error)) {
        Ok(place) => outcome.add(b"The report is ").add(place.bytes()),
        Err(code) => outcome
            .add(b"The report was not saved: GS/OS error ")
            .hex(code),
    };
    let can_clean = journal
        .printer()
        .is_some_and(|printer| !printer.model.is_first());
    alert::tell(outcome, can_clean)
}
