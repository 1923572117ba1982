//! DiskCopy 4.2 images (Apple II File Type Note $E0/$0005).

use std::fs;
use std::io::{self, Seek, SeekFrom, Write};

use super::container::{Container, Encoding};
use super::extent::Extent;

const HEADER_SIZE: usize = 0x54;
const MAX_NAME_LENGTH: u8 = 63;
const DATA_SIZE: usize = 0x40;
const DATA_CHECKSUM: u64 = 0x48;
const SIGNATURE: usize = 0x52;
/// The format knows only these disks.
const DISK_SIZES: [u64; 4] = [400 << 10, 720 << 10, 800 << 10, 1440 << 10];

pub fn parse(head: &[u8]) -> Option<Container> {
    let header = head.get(..HEADER_SIZE)?;
    let length = u32::from_be_bytes(*header[DATA_SIZE..].first_chunk()?).into();
    let is_disk_copy = header[0] <= MAX_NAME_LENGTH
        && header[SIGNATURE..] == [1, 0]
        && DISK_SIZES.contains(&length);
    let start = HEADER_SIZE as u64;
    is_disk_copy.then_some(Container {
        data: Extent { start, length },
        encoding: Encoding::DiskCopy,
        is_locked: false,
    })
}

pub fn update_checksum(mut file: &fs::File, data: Extent) -> io::Result<()> {
    let data = data.read(file, 0, data.length)?;
    let words = data.as_chunks().0.iter().map(|&w| u16::from_be_bytes(w));
    let checksum = words.fold(0u32, |sum, w| sum.wrapping_add(w.into()).rotate_right(1));
    file.seek(SeekFrom::Start(DATA_CHECKSUM))?;
    file.write_all(&checksum.to_be_bytes())
}
