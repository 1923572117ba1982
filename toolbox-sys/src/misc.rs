//! The Tool Locator and the Miscellaneous Tools.

use crate::{Far, ToolError, tools};

tools! {
    0x0201 fn tl_start_up();
    0x0301 fn tl_shut_down();
    /// A tool set's table: a count, then each function's address less one.
    0x0901 fn get_ts_ptr(user_tool: u16, tool_set: u16) -> Result<Far, ToolError>;
    /// Two lines and two buttons on the text screen, all Pascal strings. 1 for Return, 2 for Esc.
    0x1201 fn tl_text_mount_volume(first: &[u8], second: &[u8], ok: &[u8], cancel: &[u8]) -> u16;
    0x1801 fn start_up_tools<T>(user: u16, reference_kind: u16, tools: &mut StartStop<T>) -> Result<Far, ToolError>;
    0x1901 fn shut_down_tools(reference_kind: u16, tools: Far);

    /// These two came with System 6: see [`has_requests`]. A name is a Pascal string.
    0x1B01 fn accept_requests(name: &[u8], user: u16, procedure: Far) -> Result<(), ToolError>;
    0x1C01 fn send_request(code: u16, how: u16, name: &[u8], input: Far, output: Far) -> Result<(), ToolError>;

    0x0C03 fn read_b_param(parameter: u16) -> u16;
    0x0D03 fn read_time_hex() -> Time;
    0x1003 fn set_vector(vector: u16, handler: Far);
    0x1103 fn get_vector(vector: u16) -> Far;
    0x1203 fn set_heart_beat(task: Far) -> Result<(), ToolError>;
    0x1303 fn del_heart_beat(task: Far);
    0x1603 fn get_addr(variable: u16) -> Far;
    0x2003 fn get_new_id(kind: u16) -> Result<u16, ToolError>;
    0x2103 fn delete_id(user: u16);
    0x2303 fn int_source(action: u16);
    /// Calls 8-bit firmware in bank 0. The four result words are dropped.
    0x2403 fn fw_entry(a: u16, x: u16, y: u16, address: u16) -> FirmwareResult;
    /// Sixtieths of a second. It stands still while interrupts are masked.
    0x2503 fn get_tick() -> u32;
    0x2C03 fn sys_beep();
}

/// For IntSource. Others rely on this interrupt without saying so, so it is never turned off again.
pub const ENABLE_VERTICAL_BLANKING: u16 = 2;

/// A call that a tool set lacks would leave its inputs on the stack.
#[inline]
pub fn has_call(number: u16) -> bool {
    get_ts_ptr(0, number & 0xFF).is_ok_and(|table| table.word(0) > number >> 8)
}

pub fn has_requests() -> bool {
    has_call(0x1C01)
}

/// The year, month, day, hour, minute and second.
pub fn date_and_time() -> [u16; 6] {
    let [[second, minute], [hour, year], [day, month], _] = read_time_hex()
        .0
        .map(|word| word.to_le_bytes().map(u16::from));
    [1900 + year, month + 1, day + 1, hour, minute, second]
}

pub struct Time([u16; 4]);

impl crate::call::Reply for Time {
    #[inline(always)]
    unsafe fn reserve() {
        // SAFETY: passed on from the caller.
        unsafe { FirmwareResult::reserve() };
    }

    #[inline(always)]
    unsafe fn pull(error: u16) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe {
            [
                u16::pull(error),
                u16::pull(error),
                u16::pull(error),
                u16::pull(error),
            ]
        })
    }
}

/// 0, 1 or 3.
pub fn rom_version() -> u8 {
    // SAFETY: every ROM has its version here.
    unsafe { Far::<u8>::at(0xFF_FB59) }.byte(0)
}

pub struct FirmwareResult;

impl crate::call::Reply for FirmwareResult {
    #[inline(always)]
    unsafe fn reserve() {
        // SAFETY: passed on from the caller.
        unsafe { [u32::reserve(), u32::reserve()] };
    }

    #[inline(always)]
    unsafe fn pull(error: u16) -> Self {
        // SAFETY: passed on from the caller.
        unsafe { [u32::pull(error), u32::pull(error)] };
        Self
    }
}

/// What StartUpTools starts. `T` is an array of pairs: a tool set's number and its least version.
#[repr(C, packed(2))]
pub struct StartStop<T> {
    pub flags: u16,
    pub video_mode: u16,
    pub resource_file: u16,
    pub direct_pages: u32,
    pub tool_count: u16,
    pub tools: T,
}

const _: () = assert!(core::mem::offset_of!(StartStop<u16>, tools) == 12);
