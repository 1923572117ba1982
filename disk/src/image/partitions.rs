//! Divides a disk into partitions: by its Apple Partition Map (Inside Macintosh: Devices,
//! chapter 3), by a MicroDrive's table, or every 32 MB as CFFA cards do.

use std::{fmt, fs};

use super::container::Container;
use super::extent::Extent;
use crate::prodos::{TOP_FOLDER_BLOCK, VolumeHeader};
use crate::{Error, Result};

const BLOCK_SIZE: u64 = crate::BLOCK_SIZE as u64;
const CARD_PARTITION_SIZE: u64 = 0x1_0000 * BLOCK_SIZE;
const MAX_MAP_ENTRIES: u64 = 256;

/// An entry of an Apple Partition Map.
mod map_entry {
    pub const SIGNATURE: &[u8] = b"PM";
    pub const ENTRY_COUNT: usize = 0x04;
    pub const FIRST_BLOCK: usize = 0x08;
    pub const BLOCK_COUNT: usize = 0x0C;
    pub const TYPE: usize = 0x30;
    /// The types that hold no volume, by how they start.
    pub const OVERHEAD: [&str; 3] = ["apple_partition_map", "apple_driver", "apple_free"];
}

/// Block 0 of a MicroDrive, as CiderPress2's notes describe it.
mod micro_drive {
    pub const SIGNATURE: &[u8] = &[0xCA, 0xCC];
    /// Where each of its two lists has its count and its first blocks. The lengths follow those.
    pub const LISTS: [(usize, usize); 2] = [(0x0C, 0x20), (0x0D, 0x80)];
    pub const LIST_LENGTH: usize = 8;
    /// The top byte of a length chooses between two drives.
    pub const LENGTH_MASK: u64 = 0xFF_FFFF;
}

/// The file system in a partition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    Prodos { name: String },
    Hfs,
    Unknown,
}

impl Contents {
    /// Judges by the first three blocks. ProDOS and HFS both keep their header in the third.
    pub(super) fn of(head: &[u8]) -> Self {
        let Some(block) = head.as_chunks().0.get(usize::from(TOP_FOLDER_BLOCK)) else {
            return Self::Unknown;
        };
        match VolumeHeader::parse(block) {
            Some(VolumeHeader { name, .. }) => Self::Prodos { name },
            None if block.starts_with(b"BD") || block.starts_with(b"H+") => Self::Hfs,
            None => Self::Unknown,
        }
    }
}

/// A part of an image that can hold a volume.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    /// From 1.
    pub number: usize,
    pub contents: Contents,
    pub(super) extent: Extent,
}

impl Partition {
    pub fn is_prodos(&self) -> bool {
        matches!(self.contents, Contents::Prodos { .. })
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let holds = match &self.contents {
            Contents::Prodos { name } => name,
            Contents::Hfs => "HFS",
            Contents::Unknown => "not ProDOS",
        };
        write!(f, "{} ({holds})", self.number)
    }
}

/// As in "1 (Games), 2 (HFS)". A card's unformatted end is left out.
pub fn list<'a>(partitions: impl IntoIterator<Item = &'a Partition>) -> String {
    let mut partitions = Vec::from_iter(partitions);
    if let Some(last) = partitions
        .iter()
        .rposition(|p| p.contents != Contents::Unknown)
    {
        partitions.truncate(last + 1);
    }
    Vec::from_iter(partitions.iter().map(ToString::to_string)).join(", ")
}

/// The partitions, and whether a table gave them.
pub(super) fn find(file: &fs::File, container: &Container) -> Result<(Vec<Partition>, bool)> {
    let contents = |extent| -> Result<_> {
        let head = container.encoding.read(file, extent, 3 * BLOCK_SIZE)?;
        Ok(Contents::of(&head))
    };
    let disk = container.data;
    let head = disk.read(file, 0, 2 * BLOCK_SIZE)?;
    let may_have_table =
        head.len() as u64 == 2 * BLOCK_SIZE && contents(disk)? == Contents::Unknown;
    let table = match head
        .split_at_checked(BLOCK_SIZE as usize)
        .filter(|_| may_have_table)
    {
        Some((_, entry)) if entry.starts_with(map_entry::SIGNATURE) => {
            Some(mapped(file, disk, long(entry, map_entry::ENTRY_COUNT))?)
        }
        Some((table, _)) if table.starts_with(micro_drive::SIGNATURE) => {
            Some(of_micro_drive(table, disk)?)
        }
        _ => None,
    };
    let has_table = table.is_some();
    let extents = table.unwrap_or_else(|| every_32_mb(disk));
    let partition = |(extent, number)| {
        Ok(Partition {
            number,
            contents: contents(extent)?,
            extent,
        })
    };
    let partitions: Result<_> = extents.into_iter().zip(1..).map(partition).collect();
    Ok((partitions?, has_table))
}

fn every_32_mb(disk: Extent) -> Vec<Extent> {
    let offsets = (0..disk.length).step_by(CARD_PARTITION_SIZE as usize);
    offsets
        .map(|offset| part_of(disk, offset, CARD_PARTITION_SIZE))
        .collect()
}

fn mapped(file: &fs::File, disk: Extent, entry_count: u64) -> Result<Vec<Extent>> {
    if entry_count > MAX_MAP_ENTRIES {
        return Err(damaged(&format!("has over {MAX_MAP_ENTRIES} entries")));
    }
    let map = part_of(disk, 0, (1 + entry_count) * BLOCK_SIZE);
    let mut extents = Vec::new();
    for number in 1..=entry_count {
        let entry = disk.read(file, number * BLOCK_SIZE, BLOCK_SIZE)?;
        if entry.len() as u64 != BLOCK_SIZE || !entry.starts_with(map_entry::SIGNATURE) {
            return Err(damaged(&format!("is damaged at entry {number}")));
        }
        let kind = entry[map_entry::TYPE..].to_ascii_lowercase();
        if map_entry::OVERHEAD
            .iter()
            .any(|k| kind.starts_with(k.as_bytes()))
        {
            continue;
        }
        let bytes = |field| long(&entry, field) * BLOCK_SIZE;
        let extent = part_of(
            disk,
            bytes(map_entry::FIRST_BLOCK),
            bytes(map_entry::BLOCK_COUNT),
        );
        extents.push(extent);
    }
    apart(extents, map)
}

fn of_micro_drive(table: &[u8], disk: Extent) -> Result<Vec<Extent>> {
    use micro_drive::{LENGTH_MASK, LIST_LENGTH, LISTS};
    let number = |at: usize| u64::from(u32::from_le_bytes(std::array::from_fn(|i| table[at + i])));
    let mut extents = Vec::new();
    for (count_at, list_at) in LISTS {
        let count = usize::from(table[count_at]);
        if count > LIST_LENGTH {
            return Err(damaged(&format!(
                "has a list of over {LIST_LENGTH} entries"
            )));
        }
        extents.extend((list_at..).step_by(4).take(count).map(|at| {
            let blocks = number(at + 4 * LIST_LENGTH) & LENGTH_MASK;
            part_of(disk, number(at) * BLOCK_SIZE, blocks * BLOCK_SIZE)
        }));
    }
    apart(extents, part_of(disk, 0, BLOCK_SIZE))
}

/// Writing to one of two overlapping partitions would harm the other.
fn apart(extents: Vec<Extent>, table: Extent) -> Result<Vec<Extent>> {
    for (index, &extent) in extents.iter().enumerate() {
        let mut others = extents[..index].iter().chain([&table]);
        if others.any(|&other| overlap(extent, other)) {
            return Err(damaged("has partitions that overlap"));
        }
    }
    Ok(extents)
}

fn damaged(what: &str) -> Error {
    Error::Unsupported(format!("its partition map {what}"))
}

/// As much of the given range as the disk holds.
fn part_of(disk: Extent, offset: u64, length: u64) -> Extent {
    Extent {
        start: disk.start + offset.min(disk.length),
        length: length.min(disk.length.saturating_sub(offset)),
    }
}

fn overlap(a: Extent, b: Extent) -> bool {
    a.start.max(b.start) < (a.start + a.length).min(b.start + b.length)
}

fn long(entry: &[u8], at: usize) -> u64 {
    u32::from_be_bytes(std::array::from_fn(|i| entry[at + i])).into()
}
