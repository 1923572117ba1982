//! GS/OS calls.

use crate::Far;

pub const D_INFO: u16 = 0x202C;
pub const D_STATUS: u16 = 0x202D;

/// Makes the call `number`, and returns its error code.
///
/// # Safety
/// `parameters` must be that call's parameter block, with its count set.
pub unsafe fn call<T>(number: u16, parameters: &mut T) -> u16 {
    unsafe extern "C" {
        fn call_gsos(number: u16, parameters: Far) -> u16;
    }
    // SAFETY: passed on from the caller.
    unsafe { call_gsos(number, Far::to(&raw mut *parameters).cast()) }
}
