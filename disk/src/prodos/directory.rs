//! Folders: chains of blocks of 13 entries each, of which the very first is a header.

use std::collections::HashSet;

use super::blocks::{BLOCK_SIZE, Block, Blocks, set_word, word};
use super::entry::{ENTRY_SIZE, Entry};
use super::storage;
use crate::file::access;
use crate::{Error, Name, Result, name};

pub const TOP_FOLDER_BLOCK: u16 = 2;
const ENTRIES_PER_BLOCK: usize = 13;
/// The version that GS/OS gives the folders that it makes.
const GSOS_VERSION: u8 = 5;
/// ProDOS 8 refuses a folder whose header lacks this.
const FOLDER_SIGNATURE: u8 = 0x75;

/// Offsets in a folder's blocks. Those from `HEADER` on are for its first block.
mod field {
    pub const PREVIOUS: usize = 0x00;
    pub const NEXT: usize = 0x02;
    pub const HEADER: usize = 0x04;
    pub const SIGNATURE: usize = 0x14;
    pub const VOLUME_CASE_BITS: usize = 0x1A;
    pub const VERSION: usize = 0x20;
    pub const ACCESS: usize = 0x22;
    pub const ENTRY_SIZE: usize = 0x23;
    pub const ENTRIES_PER_BLOCK: usize = 0x24;
    pub const FILE_COUNT: usize = 0x25;
    pub const BITMAP_BLOCK: usize = 0x27;
    pub const TOTAL_BLOCKS: usize = 0x29;
    pub const PARENT_BLOCK: usize = 0x27;
    pub const PARENT_ENTRY: usize = 0x29;
    pub const PARENT_ENTRY_SIZE: usize = 0x2A;
}

/// What the top folder's header says about the whole volume.
#[derive(Clone, Debug)]
pub struct VolumeHeader {
    pub name: String,
    pub is_locked: bool,
    pub bitmap_block: u16,
    pub total_blocks: u16,
}

impl VolumeHeader {
    pub fn parse(block: &Block) -> Option<Self> {
        let is_top_folder =
            has_header(block, storage::VOLUME_HEADER) && word(block, field::PREVIOUS) == 0;
        let case_bits = word(block, field::VOLUME_CASE_BITS);
        is_top_folder.then(|| Self {
            name: name::decode(&block[field::HEADER..], case_bits),
            is_locked: block[field::ACCESS] & access::WRITE == 0,
            bitmap_block: word(block, field::BITMAP_BLOCK),
            total_blocks: word(block, field::TOTAL_BLOCKS),
        })
    }
}

/// The place of one entry.
#[derive(Clone, Copy)]
pub struct Slot {
    block: u16,
    index: usize,
}

impl Slot {
    pub fn get(self, blocks: &Blocks) -> Result<Entry> {
        let block = blocks.get(self.block)?;
        Ok(Entry(std::array::from_fn(|i| block[self.offset() + i])))
    }

    pub fn set(self, blocks: &mut Blocks, entry: &Entry) -> Result<()> {
        blocks.get_mut(self.block)?[self.offset()..][..ENTRY_SIZE].copy_from_slice(&entry.0);
        Ok(())
    }

    fn offset(self) -> usize {
        field::HEADER + self.index * ENTRY_SIZE
    }
}

pub struct Folder {
    /// From the top of the volume, whose own path is empty.
    pub path: String,
    pub chain: Vec<u16>,
    /// The folder's entry in its parent. The top folder has none.
    own_slot: Option<Slot>,
}

impl Folder {
    pub fn top(blocks: &Blocks) -> Result<Self> {
        Self::follow(blocks, String::new(), TOP_FOLDER_BLOCK, None)
    }

    /// Opens the folder whose entry is in one of this folder's slots.
    pub fn child(&self, blocks: &Blocks, slot: Slot) -> Result<Self> {
        let entry = slot.get(blocks)?;
        let path = self.path_of(&entry.name());
        let first = entry.fork().key_block;
        if !entry.is_folder() {
            return Err(Error::NotAFolder(path));
        }
        if first == TOP_FOLDER_BLOCK {
            return Err(Error::Looping(path));
        }
        if !has_header(blocks.get(first)?, storage::FOLDER_HEADER) {
            return Err(Error::Damaged(format!("the folder {path} has no header")));
        }
        Self::follow(blocks, path, first, Some(slot))
    }

    /// Lays out an empty top folder in the blocks up to the bitmap.
    pub fn format_top(blocks: &mut Blocks, name: Name, bitmap_block: u16) -> Result<()> {
        let total_blocks = blocks.count() as u16;
        let block = blocks.get_mut(TOP_FOLDER_BLOCK)?;
        write_header(block, name, storage::VOLUME_HEADER);
        set_word(block, field::VOLUME_CASE_BITS, name.case_bits());
        set_word(block, field::BITMAP_BLOCK, bitmap_block);
        set_word(block, field::TOTAL_BLOCKS, total_blocks);
        (TOP_FOLDER_BLOCK + 1..bitmap_block).try_for_each(|next| link(blocks, next - 1, next))
    }

    /// Lays out, in the cleared block `first`, an empty folder whose entry is in `own_slot`.
    pub fn format(blocks: &mut Blocks, name: Name, first: u16, own_slot: Slot) -> Result<()> {
        let block = blocks.get_mut(first)?;
        write_header(block, name, storage::FOLDER_HEADER);
        block[field::SIGNATURE] = FOLDER_SIGNATURE;
        set_word(block, field::PARENT_BLOCK, own_slot.block);
        block[field::PARENT_ENTRY] = own_slot.index as u8 + 1;
        block[field::PARENT_ENTRY_SIZE] = ENTRY_SIZE as u8;
        Ok(())
    }

    pub fn path_of(&self, name: &str) -> String {
        match self.own_slot {
            Some(_) => format!("{}/{name}", self.path),
            None => name.into(),
        }
    }

    pub fn entries(&self, blocks: &Blocks) -> Result<Vec<(Slot, Entry)>> {
        let mut entries = self.slots(blocks)?;
        entries.retain(|(_, entry)| entry.storage() != storage::DELETED);
        Ok(entries)
    }

    pub fn find(&self, blocks: &Blocks, name: &str) -> Result<Option<(Slot, Entry)>> {
        let mut entries = self.entries(blocks)?.into_iter();
        Ok(entries.find(|(_, entry)| entry.name().eq_ignore_ascii_case(name)))
    }

    /// Finds room for one more entry and counts it. A full folder grows by a `new_block`.
    pub fn add_slot(
        &mut self,
        blocks: &mut Blocks,
        name: Name,
        new_block: impl FnOnce(&mut Blocks) -> Result<u16>,
    ) -> Result<Slot> {
        let header = blocks.get_mut(self.chain[0])?;
        let count = word(header, field::FILE_COUNT).saturating_add(1);
        set_word(header, field::FILE_COUNT, count);

        let mut slots = self.slots(blocks)?.into_iter();
        if let Some((slot, _)) = slots.find(|(_, entry)| entry.storage() == storage::DELETED) {
            return Ok(slot);
        }
        let Some(own_slot) = self.own_slot else {
            return Err(Error::TopFolderFull(name.as_str().into()));
        };
        let block = new_block(blocks)?;
        link(blocks, self.chain[self.chain.len() - 1], block)?;
        self.chain.push(block);
        let mut own_entry = own_slot.get(blocks)?;
        own_entry.set_size(self.chain.len() as u16, self.chain.len() * BLOCK_SIZE);
        own_slot.set(blocks, &own_entry)?;
        Ok(Slot { block, index: 0 })
    }

    fn slots(&self, blocks: &Blocks) -> Result<Vec<(Slot, Entry)>> {
        let slots_of = |&block| (0..ENTRIES_PER_BLOCK).map(move |index| Slot { block, index });
        let after_header = self.chain.iter().flat_map(slots_of).skip(1);
        after_header
            .map(|slot| Ok((slot, slot.get(blocks)?)))
            .collect()
    }

    fn follow(blocks: &Blocks, path: String, first: u16, own_slot: Option<Slot>) -> Result<Self> {
        let mut chain = Vec::new();
        let mut seen = HashSet::new();
        let mut next = first;
        while next != 0 {
            if !seen.insert(next) {
                return Err(Error::Looping(
                    own_slot.map_or("at its top".into(), |_| path),
                ));
            }
            chain.push(next);
            next = word(blocks.get(next)?, field::NEXT);
        }
        Ok(Self {
            path,
            chain,
            own_slot,
        })
    }
}

fn has_header(block: &Block, storage_type: u8) -> bool {
    block[field::HEADER] >> 4 == storage_type
        && usize::from(block[field::ENTRY_SIZE]) == ENTRY_SIZE
        && usize::from(block[field::ENTRIES_PER_BLOCK]) == ENTRIES_PER_BLOCK
}

fn write_header(block: &mut Block, name: Name, storage_type: u8) {
    block[field::HEADER..][..16].copy_from_slice(&name.stored(storage_type));
    block[field::VERSION] = GSOS_VERSION;
    block[field::ACCESS] = access::UNLOCKED;
    block[field::ENTRY_SIZE] = ENTRY_SIZE as u8;
    block[field::ENTRIES_PER_BLOCK] = ENTRIES_PER_BLOCK as u8;
}

fn link(blocks: &mut Blocks, previous: u16, next: u16) -> Result<()> {
    set_word(blocks.get_mut(previous)?, field::NEXT, next);
    set_word(blocks.get_mut(next)?, field::PREVIOUS, previous);
    Ok(())
}
