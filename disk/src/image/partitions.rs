//! Divides a disk into partitions: by its Apple Partition Map (Inside Macintosh: Devices,
//! chapter 3), or every 32 MB as CFFA cards do.

use std::fs;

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

pub(super) fn find(file: &fs::File, container: &Container) -> Result<Vec<Partition>> {
    let contents = |extent| -> Result<_> {
        let head = container.encoding.read(file, extent, 3 * BLOCK_SIZE)?;
        Ok(Contents::of(&head))
    };
    let disk = container.data;
    let first_entry = disk.read(file, BLOCK_SIZE, BLOCK_SIZE)?;
    let has_map = first_entry.starts_with(map_entry::SIGNATURE)
        && first_entry.len() as u64 == BLOCK_SIZE
        && contents(disk)? == Contents::Unknown;
    let extents = match has_map {
        true => mapped(file, disk, long(&first_entry, map_entry::ENTRY_COUNT))?,
        false => every_32_mb(disk),
    };
    let partition = |(extent, number)| {
        Ok(Partition {
            number,
            contents: contents(extent)?,
            extent,
        })
    };
    extents.into_iter().zip(1..).map(partition).collect()
}

fn every_32_mb(disk: Extent) -> Vec<Extent> {
    let offsets = (0..disk.length).step_by(CARD_PARTITION_SIZE as usize);
    offsets
        .map(|offset| part_of(disk, offset, CARD_PARTITION_SIZE))
        .collect()
}

fn mapped(file: &fs::File, disk: Extent, entry_count: u64) -> Result<Vec<Extent>> {
    let damaged = |what: &str| Error::Unsupported(format!("its partition map {what}"));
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
        // Writing to one of two overlapping partitions would harm the other.
        if extents
            .iter()
            .chain([&map])
            .any(|&other| overlap(extent, other))
        {
            return Err(damaged("has partitions that overlap"));
        }
        extents.push(extent);
    }
    Ok(extents)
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
