//! What each job starts with: the port, the paper, the options and the guide's block.

use gsos_device::{Error, StoredSettings, port_in_slot};
use iigs_serial::Port;
use silentype_core::{BLOCK_BYTES, Config, Options};

const BLOCK_AT: usize = 3;
const BYTES: usize = BLOCK_AT + BLOCK_BYTES;

/// The printable rows of US Letter, US Legal and A4 on every model.
const SHEET_ROWS: [u16; 3] = [3776, 4856, 4026];

pub static STORED: StoredSettings<BYTES> = StoredSettings::new({
    let mut bytes = [0; BYTES];
    let (ours, block) = bytes.split_at_mut(BLOCK_AT);
    ours.copy_from_slice(&[1, 0, Options::DEFAULT.bits()]);
    block.copy_from_slice(&Config::DEFAULT.to_block());
    bytes
});

pub struct Settings {
    pub port: Port,
    pub sheet_rows: u16,
    pub options: Options,
    pub config: Config,
}

impl Settings {
    pub fn stored() -> Result<Self, Error> {
        Self::from_bytes(&STORED.get())
    }

    pub fn from_bytes(
        &[slot, paper, options, ref block @ ..]: &[u8; BYTES],
    ) -> Result<Self, Error> {
        Ok(Self {
            port: port_in_slot(slot)?,
            sheet_rows: *SHEET_ROWS
                .get(usize::from(paper))
                .ok_or(Error::BadParameter)?,
            options: Options::from_bits(options).ok_or(Error::BadParameter)?,
            config: Config::from_block(block).map_err(|_| Error::BadParameter)?,
        })
    }
}
