//! The two dialogs and the print loop.

use core::num::NonZeroU16;
use toolbox_sys::memory::{dispose_handle, new_handle};
use toolbox_sys::print::{
    PrintRecord, error, pr_close_doc, pr_close_page, pr_error, pr_job_dialog, pr_open_doc,
    pr_open_page, pr_pic_file, pr_stl_dialog, pr_validate,
};
use toolbox_sys::{Far, Handle, ToolError, tools};

// A call that `toolbox-sys` lacks, or whose error it does not check, takes one line.
tools! {
    /// Fails if no printer has been chosen.
    0x0913 fn pr_default(record: Handle<PrintRecord>) -> Result<(), ToolError>;
}

/// In wDev. Without it a pixel is nearly square, and fonts have their true shapes.
const NORMAL_HEIGHT: u16 = 0x0004;
const MOVABLE: u16 = 0;

/// Cancelling is not an error.
pub fn run(user: u16) -> Result<(), ToolError> {
    let size = size_of::<PrintRecord>() as u32;
    let record = new_handle(size, user, MOVABLE, Far::NULL)?.cast();
    let outcome = ask_and_print(record);
    dispose_handle(record);
    outcome
}

fn ask_and_print(record: Handle<PrintRecord>) -> Result<(), ToolError> {
    // Any tool call can move the record, so its address is read afresh each time.
    record.read().write(PrintRecord::ZERO);
    pr_default(record)?;
    let fields = record.read();
    let style = fields.get(PrintRecord::STYLE);
    fields.set(PrintRecord::STYLE, style & !NORMAL_HEIGHT);
    pr_validate(record);
    if !(pr_stl_dialog(record) && pr_job_dialog(record)) {
        return Ok(());
    }

    let port = pr_open_doc(record, Far::NULL);
    if pr_error() == 0 {
        pr_open_page(port, Far::NULL);
        if pr_error() == 0 {
            crate::page::draw(record.read().read().info.page);
        }
        pr_close_page(port);
    }
    pr_close_doc(port);
    if pr_error() == 0 {
        pr_pic_file(record, Far::NULL, Far::NULL);
    }
    match NonZeroU16::new(pr_error()) {
        Some(code) if code.get() != error::ABORTED => Err(ToolError(code)),
        _ => Ok(()),
    }
}
