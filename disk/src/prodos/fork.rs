//! A fork: up to 16 MB of data under none, one or two levels of index blocks.

use super::blocks::{BLOCK_SIZE, Block, Blocks, set_word, word};
use super::storage;
use crate::{Error, Result};

const POINTERS_PER_INDEX: usize = 256;
const POINTERS_PER_MASTER_INDEX: usize = 128;
/// Where a forked file's key block describes the data fork and the resource fork.
const MINI_ENTRIES: [usize; 2] = [0, 256];

/// Where a fork is. A forked file's entry points to one of these whose key block holds two more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork {
    pub storage: u8,
    pub key_block: u16,
    pub blocks_used: u16,
    pub length: usize,
}

/// The blocks of a fork.
struct Layout {
    indexes: Vec<u16>,
    /// Each data block's position in the fork and its number. A sparse fork skips positions.
    data: Vec<(usize, u16)>,
}

impl Fork {
    /// The data fork and the resource fork that a forked file's key block describes.
    pub fn pair(key_block: &Block) -> [Self; 2] {
        MINI_ENTRIES.map(|at| Self {
            storage: key_block[at] & 0x0F,
            key_block: word(key_block, at + 1),
            blocks_used: word(key_block, at + 3),
            length: length_at(key_block, at + 5),
        })
    }

    pub fn write_pair(forks: [Self; 2], key_block: &mut Block) {
        for (fork, at) in forks.into_iter().zip(MINI_ENTRIES) {
            key_block[at] = fork.storage;
            set_word(key_block, at + 1, fork.key_block);
            set_word(key_block, at + 3, fork.blocks_used);
            set_length(key_block, at + 5, fork.length);
        }
    }

    pub fn read(self, blocks: &Blocks) -> Result<Vec<u8>> {
        let mut data = vec![0; self.length];
        for (position, number) in self.layout(blocks)?.data {
            if let Some(part) = data.chunks_mut(BLOCK_SIZE).nth(position) {
                part.copy_from_slice(&blocks.get(number)?[..part.len()]);
            }
        }
        Ok(data)
    }

    /// Every block that belongs to the fork, past its length too.
    pub fn blocks(self, blocks: &Blocks) -> Result<Vec<u16>> {
        let Layout { mut indexes, data } = self.layout(blocks)?;
        indexes.extend(data.into_iter().map(|(_, number)| number));
        Ok(indexes)
    }

    pub fn blocks_needed(length: usize) -> usize {
        let mut level = length.div_ceil(BLOCK_SIZE).max(1);
        let mut total = level;
        while level > 1 {
            level = level.div_ceil(POINTERS_PER_INDEX);
            total += level;
        }
        total
    }

    /// Stores `data` in `room`, which is [`Self::blocks_needed`] cleared blocks.
    pub fn write(blocks: &mut Blocks, data: &[u8], room: &[u16]) -> Result<Self> {
        let data_blocks = data.len().div_ceil(BLOCK_SIZE).max(1);
        // Indexes go before what they point to, the order in which a drive reads them.
        let (mut spare, mut level) = room.split_at(room.len() - data_blocks);
        for (part, &number) in data.chunks(BLOCK_SIZE).zip(level) {
            blocks.get_mut(number)?[..part.len()].copy_from_slice(part);
        }
        let mut storage = storage::SEEDLING;
        while level.len() > 1 {
            let children = level.chunks(POINTERS_PER_INDEX);
            (spare, level) = spare.split_at(spare.len() - children.len());
            for (children, &number) in children.zip(level) {
                let index = blocks.get_mut(number)?;
                for (i, child) in children.iter().enumerate() {
                    [index[i], index[POINTERS_PER_INDEX + i]] = child.to_le_bytes();
                }
            }
            storage += 1;
        }
        Ok(Self {
            storage,
            key_block: level[0],
            blocks_used: room.len() as u16,
            length: data.len(),
        })
    }

    fn layout(self, blocks: &Blocks) -> Result<Layout> {
        let fan_outs: &[usize] = match self.storage {
            storage::SEEDLING => &[],
            storage::SAPLING => &[POINTERS_PER_INDEX],
            storage::TREE => &[POINTERS_PER_MASTER_INDEX, POINTERS_PER_INDEX],
            other => return Err(Error::Damaged(format!("storage type {other} is unknown"))),
        };
        let mut indexes = Vec::new();
        let mut level = vec![(0, self.key_block)];
        for &fan_out in fan_outs {
            for (position, number) in std::mem::take(&mut level) {
                let index = blocks.get(number)?;
                let pointer = |i| u16::from_le_bytes([index[i], index[POINTERS_PER_INDEX + i]]);
                let children = (0..fan_out).map(|i| (position * fan_out + i, pointer(i)));
                level.extend(children.filter(|&(_, child)| child != 0));
                indexes.push(number);
            }
        }
        let data = level;
        Ok(Layout { indexes, data })
    }
}

pub fn length_at(bytes: &[u8], at: usize) -> usize {
    usize::from(word(bytes, at)) | usize::from(bytes[at + 2]) << 16
}

pub fn set_length(bytes: &mut [u8], at: usize, length: usize) {
    bytes[at..at + 3].copy_from_slice(&length.to_le_bytes()[..3]);
}
