//! The port that is chosen in the Control Panel.

use iigs_serial::Port;
use toolbox_sys::print::pr_get_port_dvr_name;

/// The built-in port that the chosen port driver's name starts like, as Apple's driver decides it.
pub fn chosen() -> Option<Port> {
    const LOWER_CASE: u16 = 0x2020;
    match &(pr_get_port_dvr_name().ok()?.non_null()?.word(1) | LOWER_CASE).to_le_bytes() {
        b"pr" => Some(Port::Printer),
        b"mo" => Some(Port::Modem),
        _ => None,
    }
}

/// As a C string.
pub fn name() -> &'static [u8] {
    match chosen() {
        Some(Port::Printer) => b"Printer Port\0",
        Some(Port::Modem) => b"Modem Port\0",
        None => b"chosen port\0",
    }
}
