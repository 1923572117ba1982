//! The 2IMG ("Universal Disk Image") container of `.2mg` files.

use super::container::{Container, Encoding};
use super::dos_order;
use super::extent::Extent;
use crate::{BLOCK_SIZE, Error, Result, Volume};

pub(super) const ID: &[u8] = b"2IMG";
const CREATOR: &[u8] = b"GSPR";
const HEADER_SIZE: usize = 64;
const VERSION: u16 = 1;
const DOS_ORDER: u32 = 0;
const BLOCK_ORDER: u32 = 1;
const LOCKED: u32 = 1 << 31;

mod field {
    pub const CREATOR: usize = 0x04;
    pub const HEADER_SIZE: usize = 0x08;
    pub const VERSION: usize = 0x0A;
    pub const ORDER: usize = 0x0C;
    pub const FLAGS: usize = 0x10;
    pub const BLOCKS: usize = 0x14;
    pub const DATA_START: usize = 0x18;
    pub const DATA_LENGTH: usize = 0x1C;
}

/// The contents of a `.2mg` file that holds `volume`.
pub fn wrap(volume: &Volume) -> Vec<u8> {
    let data = volume.as_bytes();
    let mut image = vec![0; HEADER_SIZE];
    let mut put = |at: usize, bytes: &[u8]| image[at..at + bytes.len()].copy_from_slice(bytes);
    let long = |value: usize| (value as u32).to_le_bytes();
    put(0, ID);
    put(field::CREATOR, CREATOR);
    put(field::HEADER_SIZE, &(HEADER_SIZE as u16).to_le_bytes());
    put(field::VERSION, &VERSION.to_le_bytes());
    put(field::ORDER, &BLOCK_ORDER.to_le_bytes());
    put(field::BLOCKS, &long(data.len() / BLOCK_SIZE));
    put(field::DATA_START, &long(HEADER_SIZE));
    put(field::DATA_LENGTH, &long(data.len()));
    image.extend(data);
    image
}

pub(super) fn parse(head: &[u8]) -> Result<Container> {
    if head.len() < HEADER_SIZE {
        let expected = HEADER_SIZE as u64;
        let found = head.len() as u64;
        return Err(Error::Truncated { expected, found });
    }
    let long = |at: usize| u32::from_le_bytes(std::array::from_fn(|i| head[at + i]));
    let length = match long(field::DATA_LENGTH) {
        // Some emulators fill in only the block count.
        0 => u64::from(long(field::BLOCKS)) * BLOCK_SIZE as u64,
        length => length.into(),
    };
    let encoding = match long(field::ORDER) {
        DOS_ORDER if length == dos_order::DISK_SIZE => Encoding::DosOrder,
        // Only 5.25-inch disks have a DOS order, whatever the header says.
        DOS_ORDER | BLOCK_ORDER => Encoding::Blocks,
        _ => {
            let reason = "it is a 2IMG file of nibbles, not blocks; convert it to .po first";
            return Err(Error::Unsupported(reason.into()));
        }
    };
    let start = long(field::DATA_START).into();
    Ok(Container {
        data: Extent { start, length },
        encoding,
        is_locked: long(field::FLAGS) & LOCKED != 0,
    })
}
