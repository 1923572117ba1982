//! What each job starts with: the port, its speed, and the core's settings.

use gsos_device::{Error, StoredSettings, port_in_slot};
use iigs_serial::{Port, scc::baud_constant};
use spinwriter_core::{SETTINGS_BYTES, Settings as Layout};

const LAYOUT_AT: usize = 2;
const BYTES: usize = LAYOUT_AT + SETTINGS_BYTES;

const SPEEDS: [u16; 8] = [
    baud_constant(110),
    baud_constant(150),
    baud_constant(300),
    baud_constant(600),
    baud_constant(1200),
    baud_constant(2400),
    baud_constant(4800),
    baud_constant(9600),
];
const AT_1200_BAUD: u8 = 4;

pub static STORED: StoredSettings<BYTES> = StoredSettings::new({
    let mut bytes = [0; BYTES];
    let (line, layout) = bytes.split_at_mut(LAYOUT_AT);
    line.copy_from_slice(&[1, AT_1200_BAUD]);
    layout.copy_from_slice(&Layout::DEFAULT.to_bytes());
    bytes
});

pub struct Settings {
    pub port: Port,
    pub baud_constant: u16,
    pub layout: Layout,
}

impl Settings {
    pub fn stored() -> Result<Self, Error> {
        Self::from_bytes(&STORED.get())
    }

    pub fn from_bytes(&[slot, speed, ref layout @ ..]: &[u8; BYTES]) -> Result<Self, Error> {
        Ok(Self {
            port: port_in_slot(slot)?,
            baud_constant: *SPEEDS.get(usize::from(speed)).ok_or(Error::BadParameter)?,
            layout: Layout::from_bytes(layout).map_err(|_| Error::BadParameter)?,
        })
    }
}
