//! The settings that each job starts with.

use crate::{Error, Request};
use core::cell::Cell;
use toolbox_sys::Shared;

/// GS/OS's configuration parameters. The label lets them be found and changed in the driver's
/// file, so check them whenever they are used.
#[repr(C)]
pub struct StoredSettings<const N: usize> {
    label: [u8; 9],
    bytes: Shared<Cell<[u8; N]>>,
}

impl<const N: usize> StoredSettings<N> {
    pub const fn new(bytes: [u8; N]) -> Self {
        Self {
            label: *b"SETTINGS:",
            bytes: Shared::new(Cell::new(bytes)),
        }
    }

    pub fn get(&self) -> [u8; N] {
        self.bytes.get()
    }

    /// The list is a word that counts the bytes, and then the bytes.
    pub fn report(&self, list: &mut Request) -> Result<(), Error> {
        list.give_word(N as u16)?;
        list.give(&self.get())
    }

    /// Takes a list like that of `report`, if `check` passes it.
    pub fn replace<T>(
        &self,
        list: &mut Request,
        check: impl FnOnce(&[u8; N]) -> Result<T, Error>,
    ) -> Result<(), Error> {
        let mut bytes = [0; N];
        if list.take(&mut [0; 2]) != (N as u16).to_le_bytes() || list.take(&mut bytes).len() != N {
            return Err(Error::BadParameter);
        }
        check(&bytes).map(|_| self.bytes.set(bytes))
    }
}
