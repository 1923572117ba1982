//! What a driver can find out about a port, and about the user, without calling GS/OS.

use crate::Error;
use iigs_serial::Port;
use toolbox_sys::Far;

const SWITCHES: u32 = 0xE0_C000;
const KEY: u16 = 0x00;
const CLEAR_KEY: u16 = 0x10;
const MODIFIERS: u16 = 0x25;
const NEW_KEY: u8 = 0x80;
const COMMAND_KEY: u8 = 0x80;
const CONTROL_C: u8 = 0x03;

/// Settings name a port by its slot.
pub fn port_in_slot(slot: u8) -> Result<Port, Error> {
    match slot {
        1 => Ok(Port::Printer),
        2 => Ok(Port::Modem),
        _ => Err(Error::BadParameter),
    }
}

/// False if a card, AppleTalk, another program or another of these drivers has the port.
pub fn is_free(port: Port) -> bool {
    !(port.is_given_to_a_card()
        || port.is_set_to_appletalk()
        || port.is_claimed()
        || port.is_open())
}

/// Takes a Command-period or a Control-C from the keyboard, and leaves any other key there.
pub fn wants_to_stop() -> bool {
    // SAFETY: these are the keyboard's switches, and only `CLEAR_KEY` changes anything.
    let switches: Far = unsafe { Far::at(SWITCHES) };
    let key = switches.device_byte(KEY) ^ NEW_KEY;
    let stop =
        key == CONTROL_C || key == b'.' && switches.device_byte(MODIFIERS) & COMMAND_KEY != 0;
    if stop {
        switches.device_byte(CLEAR_KEY);
    }
    stop
}
