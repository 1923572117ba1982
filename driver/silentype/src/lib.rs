//! The GS/OS device .SILENTYPE: `silentype-core`'s pages, printed on a StyleWriter.

#![no_std]

mod device;
mod settings;
mod sheet_copy;
mod stylewriter;
mod video;

use device::SilentypeDevice;
use gsos_device::Driver;
use toolbox_sys::Far;

toolbox_sys::assembly!("start.s");

static DRIVER: Driver<SilentypeDevice> = Driver::new(SilentypeDevice::new());

#[unsafe(no_mangle)]
extern "C" fn silentype_call(_stack: Far, page: u16, call: u16) -> u16 {
    DRIVER.call(page, call)
}
