//! The two dialogs and the print loop.

use core::num::NonZeroU16;
use toolbox_sys::memory::{dispose_handle, new_handle};
use toolbox_sys::print::{
    PrintRecord, error, pr_close_doc, pr_close_page, pr_error, pr_job_dialog, pr_open_doc,
    pr_open_page, pr_pic_file, pr_stl_dialog, pr_validate,
};
use toolbox_sys::{Far, Handle, Rect, ToolError, tools};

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
    with_record(user, &mut |record| {
        if !(pr_stl_dialog(record) && pr_job_dialog(record)) {
            return Ok(());
        }
        match NonZeroU16::new(print(record, Some(&crate::page::draw), Far::NULL)) {
            Some(code) if code.get() != error::ABORTED => Err(ToolError(code)),
            _ => Ok(()),
        }
    })
}

/// Lends `work` the chosen driver's default record, made condensed.
pub fn with_record(
    user: u16,
    work: &mut dyn FnMut(Handle<PrintRecord>) -> Result<(), ToolError>,
) -> Result<(), ToolError> {
    let size = size_of::<PrintRecord>() as u32;
    let record: Handle<PrintRecord> = new_handle(size, user, MOVABLE, Far::NULL)?.cast();
    // Any tool call can move the record, so its address is read afresh each time.
    record.read().write(PrintRecord::ZERO);
    let outcome = pr_default(record).and_then(|()| {
        let fields = record.read();
        let style = fields.get(PrintRecord::STYLE);
        fields.set(PrintRecord::STYLE, style & !NORMAL_HEIGHT);
        pr_validate(record);
        work(record)
    });
    dispose_handle(record);
    outcome
}

/// A document of one page or none, which is drawn in rPage or in a `frame`. Returns PrError.
pub fn print(record: Handle<PrintRecord>, draw: Option<&dyn Fn(Rect)>, frame: Far<Rect>) -> u16 {
    let port = pr_open_doc(record, Far::NULL);
    if let (0, Some(draw)) = (pr_error(), draw) {
        pr_open_page(port, frame);
        if pr_error() == 0 {
            draw(
                frame
                    .non_null()
                    .map_or(record.read().read().info.page, Far::read),
            );
        }
        pr_close_page(port);
    }
    pr_close_doc(port);
    if pr_error() == 0 {
        pr_pic_file(record, Far::NULL, Far::NULL);
    }
    pr_error()
}
