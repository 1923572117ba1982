//! The Print Manager.

use crate::quickdraw::{LocInfo, Port};
use crate::{Far, Handle, Rect, ToolError, record, tools};

pub mod error {
    pub const ABORTED: u16 = 0x0080;
    pub const OUT_OF_MEMORY: u16 = 0x0201;
    pub const PORT_NOT_ON: u16 = 0x1302;
    pub const NO_PRINT_RECORD: u16 = 0x1303;
    pub const CONNECTION_FAILED: u16 = 0x1308;
    pub const CALL_NOT_SUPPORTED: u16 = 0x130A;
    /// A call of the print loop came with no document open.
    pub const BOZO: u16 = 0x13FF;
}

record! {
    #[derive(Debug, PartialEq, Eq)]
    pub struct PrintInfo[14] {
        0x00 device: u16,
        0x02 vertical_dpi: u16,
        0x04 horizontal_dpi: u16,
        0x06 page: Rect,
    }

    pub struct PrintRecord[0x8C] {
        0x00 version: u16,
        0x02 info: PrintInfo,
        0x10 paper: Rect,
        0x18 style as STYLE: u16,
        0x1A screen_mode: u16,
        0x1C private_a: [u16; 2],
        0x20 feed: u16,
        0x22 paper_type: u16,
        0x24 carriage_width: u16,
        0x26 reduction: u16,
        0x28 private_b: u16,
        0x2A print_time_info: PrintInfo,
        0x38 band_info: [u16; 12],
        0x50 first_page: u16,
        0x52 last_page: u16,
        0x54 copies: u16,
        0x56 document_loop: u8,
        0x57 from_user: u8,
        0x58 idle_procedure: Far,
        0x5C spool_file: [u16; 4],
        0x64 private_x: [u16; 19],
        0x8A reserved: u16,
    }

    pub struct PrintStatus[0x1C] {
        0x00 total_pages: u16,
        0x02 page: u16,
        0x04 total_copies: u16,
        0x06 copy: u16,
        0x08 total_bands: u16,
        0x0A band: u16,
        0x0C page_dirty: u16,
        0x0E imaging: u16,
        0x10 record: Handle<PrintRecord>,
        0x14 port: Far<Port>,
        0x18 picture: u32,
    }
}

tools! {
    0x0913 fn pr_default(record: Handle<PrintRecord>);
    0x0A13 fn pr_validate(record: Handle<PrintRecord>) -> bool;
    0x0B13 fn pr_stl_dialog(record: Handle<PrintRecord>) -> bool;
    0x0C13 fn pr_job_dialog(record: Handle<PrintRecord>) -> bool;
    0x0D13 fn pr_pixel_map(source: &LocInfo, rect: &Rect, in_colour: bool);
    0x0E13 fn pr_open_doc(record: Handle<PrintRecord>, port: Far<Port>) -> Far<Port>;
    0x0F13 fn pr_close_doc(port: Far<Port>);
    0x1013 fn pr_open_page(port: Far<Port>, frame: Far<Rect>);
    0x1113 fn pr_close_page(port: Far<Port>);
    0x1213 fn pr_pic_file(record: Handle<PrintRecord>, port: Far<Port>, status: Far<PrintStatus>);
    0x1413 fn pr_error() -> u16;
    0x1513 fn pr_set_error(error: u16);
    /// The printer's type is in the high word.
    0x1813 fn pr_get_printer_specs() -> u32;
    0x1913 fn pr_dev_pr_changed(names: &[u8]);
    0x2313 fn pr_driver_ver() -> u16;
    /// A Pascal string.
    0x2913 fn pr_get_port_dvr_name() -> Result<Far, ToolError>;
    0x3013 fn pr_dev_is_it_safe() -> bool;
    0x3613 fn pr_get_doc_name() -> Result<Far, ToolError>;
    0x3813 fn pr_get_pg_orientation(record: Handle<PrintRecord>) -> u16;
}

/// A Pascal string, if the application has given one. The call came with System 5.0.3.
pub fn document_name() -> Option<Far> {
    crate::misc::has_call(0x3613)
        .then(pr_get_doc_name)?
        .ok()?
        .non_null()
}
