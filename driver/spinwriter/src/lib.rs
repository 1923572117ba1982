//! The GS/OS device .SPINWRITER: `spinwriter-core`'s bytes, sent as the ready line allows.

#![no_std]

mod device;
mod heartbeat;
mod sender;
mod settings;

use device::SpinwriterDevice;
use gsos_device::Driver;
use toolbox_sys::Far;

toolbox_sys::assembly!("start.s");

static DRIVER: Driver<SpinwriterDevice> = Driver::new(SpinwriterDevice::new());

#[unsafe(no_mangle)]
extern "C" fn spinwriter_call(_stack: Far, page: u16, call: u16) -> u16 {
    DRIVER.call(page, call)
}

#[unsafe(no_mangle)]
extern "C" fn spinwriter_tick() -> u16 {
    DRIVER.in_background(SpinwriterDevice::tick);
    0
}
