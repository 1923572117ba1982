//! Finds the disk's data inside a file.

use std::fs;

use super::container::{Container, Encoding};
use super::extent::Extent;
use super::partitions::Contents;
use super::{disk_copy, dos_order, two_img};
use crate::{BLOCK_SIZE, Error, Result};

/// Files that people have in place of an image: how each starts, and what to do about it.
const OTHER_FORMATS: [(&[u8], &str); 5] = [
    (b"WOZ", "a WOZ image; convert it to .po"),
    (b"MComprHD", "a CHD image; convert it with chdman extracthd"),
    (b"PK\x03\x04", "a zip archive; unpack it"),
    (b"\x1F\x8B", "a gzip archive; unpack it"),
    (&crate::shrinkit::MASTER_ID, "a ShrinkIt archive; unpack it"),
];

pub fn container(file: &fs::File, length: u64) -> Result<Container> {
    let whole = Extent { start: 0, length };
    let head = whole.read(file, 0, 3 * BLOCK_SIZE as u64)?;
    if let Some((_, what)) = OTHER_FORMATS.iter().find(|(id, _)| head.starts_with(id)) {
        return Err(Error::Unsupported(format!("it is {what} first")));
    }
    let plain = |encoding| Container {
        data: whole,
        encoding,
        is_locked: false,
    };
    let container = if head.starts_with(two_img::ID) {
        two_img::parse(&head)?
    } else if Contents::of(&head) != Contents::Unknown {
        plain(Encoding::Blocks)
    } else if let Some(container) = disk_copy::parse(&head) {
        container
    } else if length == dos_order::DISK_SIZE {
        plain(Encoding::DosOrder)
    } else {
        plain(Encoding::Blocks)
    };
    let expected = container.data.start + container.data.length;
    let found = length;
    if found < expected {
        return Err(Error::Truncated { expected, found });
    }
    Ok(container)
}
