//! Reads part of a host file.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom};

/// A run of bytes in the host file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub start: u64,
    pub length: u64,
}

impl Extent {
    /// Up to `length` bytes from `offset` on: fewer if the extent or the file ends first.
    pub fn read(self, mut file: &fs::File, offset: u64, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(self.start + offset))?;
        file.take(length.min(self.length.saturating_sub(offset)))
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
