//! Where the disk's data lies inside a file, and in what form.

use std::{fs, io};

use super::dos_order;
use super::extent::Extent;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Blocks,
    DosOrder,
    /// Blocks under a checksum.
    DiskCopy,
}

impl Encoding {
    /// Up to `limit` bytes from the start of `extent`, in block order.
    pub fn read(self, file: &fs::File, extent: Extent, limit: u64) -> io::Result<Vec<u8>> {
        match self {
            Self::DosOrder => Ok(dos_order::swap(&extent.read(
                file,
                0,
                dos_order::DISK_SIZE,
            )?)),
            Self::Blocks | Self::DiskCopy => extent.read(file, 0, limit),
        }
    }
}

pub struct Container {
    pub data: Extent,
    pub encoding: Encoding,
    pub is_locked: bool,
}
