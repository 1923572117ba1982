//! A volume's blocks, with range checks and undo.

use std::collections::HashMap;

use crate::{Error, Result};

pub const BLOCK_SIZE: usize = 512;
pub type Block = [u8; BLOCK_SIZE];

pub fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

pub fn set_word(bytes: &mut [u8], at: usize, value: u16) {
    bytes[at..at + 2].copy_from_slice(&value.to_le_bytes());
}

#[derive(Clone)]
pub struct Blocks {
    bytes: Vec<u8>,
    /// What the blocks changed by the current transaction held before it.
    originals: HashMap<u16, Block>,
}

impl Blocks {
    pub fn new(bytes: Vec<u8>) -> Self {
        let originals = HashMap::new();
        Self { bytes, originals }
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn count(&self) -> usize {
        self.bytes.len() / BLOCK_SIZE
    }

    pub fn get(&self, number: u16) -> Result<&Block> {
        let block = self.bytes.as_chunks().0.get(usize::from(number));
        block.ok_or_else(|| Error::Damaged(format!("block {number} is past its end")))
    }

    pub fn get_mut(&mut self, number: u16) -> Result<&mut Block> {
        let original = *self.get(number)?;
        self.originals.entry(number).or_insert(original);
        Ok(&mut self.bytes.as_chunks_mut().0[usize::from(number)])
    }

    /// Runs `edit`, and takes back all that it did if it fails.
    pub fn transaction<T>(&mut self, edit: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = edit(self);
        let originals = std::mem::take(&mut self.originals);
        if result.is_err() {
            for (number, original) in originals {
                self.bytes.as_chunks_mut().0[usize::from(number)] = original;
            }
        }
        result
    }
}
