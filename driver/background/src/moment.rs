//! Whether the program that the init has broken into can bear what the init is about to do.

use toolbox_sys::desktop::{em_status, wind_status};
use toolbox_sys::memory::find_handle;
use toolbox_sys::quickdraw::qd_status;
use toolbox_sys::{Far, ToolError, tools};

/// The system counts the interrupts that it is serving here. It is only read.
const INTERRUPT_DEPTH: u32 = 0xE1_00CB;
/// The top bit is set while GS/OS is in a call.
const GSOS_IS_BUSY: u32 = 0xE1_00BF;
/// Below this lie the zero page, the interrupts' stack and the text screen.
const FIRST_PROGRAM_STACK: u16 = 0x0800;
/// A program's stack and its direct page share a block, with the direct page at the bottom.
const DIRECT_PAGE: u16 = 256;

/// Bytes of the program's stack that the system's calls may take.
pub const STACK_FOR_FILES: u16 = 384;
pub const STACK_FOR_ALERTS: u16 = 768;

tools! {
    0x1C02 fn max_block() -> u32;
    0x0610 fn ctl_status() -> Result<bool, ToolError>;
    0x150E fn front_window() -> Far;
    0x2C0E fn get_w_frame(window: Far) -> u16;
}

/// Whether GS/OS and the toolbox can be called, with `needed` bytes below `stack`.
pub fn can_call_system(stack: Far, needed: u16) -> bool {
    // SAFETY: both are the system's own variables, and are only read.
    let flag = |address: u32| unsafe { Far::<u8>::at(address) }.device_byte(0);
    let top = stack.address() as u16;
    flag(INTERRUPT_DEPTH) == 0
        && flag(GSOS_IS_BUSY) & 0x80 == 0
        && top >= FIRST_PROGRAM_STACK
        && find_handle(stack)
            .non_null()
            .is_some_and(|block| top - block.read().address() as u16 >= DIRECT_PAGE + needed)
}

/// Whether a chunk and an open file fit without the Memory Manager moving or purging anything.
/// MaxBlock counts the special banks too, but they have no free stretch as long as this.
pub fn can_leave_memory_in_place() -> bool {
    max_block() >= 48 * 1024
}

pub fn has_desktop() -> bool {
    qd_status() && [em_status(), wind_status(), ctl_status()] == [Ok(true); 3]
}

/// The user is then in the middle of something, and the toolbox may be too.
pub fn has_modal_window() -> bool {
    const ALERT_FRAME: u16 = 0x2000;
    has_desktop()
        && front_window()
            .non_null()
            .is_some_and(|window| get_w_frame(window) & ALERT_FRAME != 0)
}
