//! The 39 bytes that describe a file or a folder.

use super::blocks::{Blocks, set_word, word};
use super::fork::{Fork, length_at, set_length};
use super::storage;
use crate::file::access;
use crate::{File, Name, Result, Timestamp, name};

pub const ENTRY_SIZE: usize = 39;

mod field {
    pub const FILE_TYPE: usize = 0x10;
    pub const KEY_BLOCK: usize = 0x11;
    pub const BLOCKS_USED: usize = 0x13;
    pub const LENGTH: usize = 0x15;
    pub const CREATED: usize = 0x18;
    pub const CASE_BITS: usize = 0x1C;
    pub const ACCESS: usize = 0x1E;
    pub const AUX_TYPE: usize = 0x1F;
    pub const MODIFIED: usize = 0x21;
    pub const FOLDER_BLOCK: usize = 0x25;
}

/// A file's or a folder's entry in its folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry(pub(super) [u8; ENTRY_SIZE]);

impl Entry {
    /// The name as GS/OS shows it, with its lower-case letters.
    pub fn name(&self) -> String {
        name::decode(&self.0, word(&self.0, field::CASE_BITS))
    }

    pub fn is_folder(&self) -> bool {
        self.storage() == storage::FOLDER
    }

    pub fn is_locked(&self) -> bool {
        let needed = access::WRITE | access::DESTROY;
        self.0[field::ACCESS] & needed != needed
    }

    /// An entry with the attributes of `file`, in the folder whose first block is `folder`.
    pub(super) fn new(name: Name, file: &File, fork: Fork, folder: u16) -> Self {
        let mut bytes = [0; ENTRY_SIZE];
        bytes[..16].copy_from_slice(&name.stored(fork.storage));
        bytes[field::FILE_TYPE] = file.file_type;
        set_word(&mut bytes, field::KEY_BLOCK, fork.key_block);
        bytes[field::CREATED..][..4].copy_from_slice(&file.created.0);
        set_word(&mut bytes, field::CASE_BITS, name.case_bits());
        bytes[field::ACCESS] = file.access;
        set_word(&mut bytes, field::AUX_TYPE, file.aux_type);
        bytes[field::MODIFIED..][..4].copy_from_slice(&file.modified.0);
        set_word(&mut bytes, field::FOLDER_BLOCK, folder);
        let mut entry = Self(bytes);
        entry.set_size(fork.blocks_used, fork.length);
        entry
    }

    pub(super) fn set_size(&mut self, blocks_used: u16, length: usize) {
        set_word(&mut self.0, field::BLOCKS_USED, blocks_used);
        set_length(&mut self.0, field::LENGTH, length);
    }

    pub(super) fn storage(&self) -> u8 {
        self.0[0] >> 4
    }

    pub(super) fn is_file(&self) -> bool {
        !matches!(self.storage(), storage::FOLDER | storage::PASCAL_AREA)
    }

    pub(super) fn fork(&self) -> Fork {
        Fork {
            storage: self.storage(),
            key_block: word(&self.0, field::KEY_BLOCK),
            blocks_used: word(&self.0, field::BLOCKS_USED),
            length: length_at(&self.0, field::LENGTH),
        }
    }

    pub(super) fn read(&self, blocks: &Blocks) -> Result<File> {
        let (data, resources) = if self.storage() == storage::FORKED {
            let [data, resources] = Fork::pair(blocks.get(self.fork().key_block)?);
            (data.read(blocks)?, Some(resources.read(blocks)?))
        } else {
            (self.fork().read(blocks)?, None)
        };
        let timestamp = |at: usize| Timestamp(std::array::from_fn(|i| self.0[at + i]));
        Ok(File {
            file_type: self.0[field::FILE_TYPE],
            aux_type: word(&self.0, field::AUX_TYPE),
            access: self.0[field::ACCESS],
            created: timestamp(field::CREATED),
            modified: timestamp(field::MODIFIED),
            data,
            resources,
        })
    }

    /// Every block of anything but a folder.
    pub(super) fn blocks(&self, blocks: &Blocks) -> Result<Vec<u16>> {
        let fork = self.fork();
        let key = fork.key_block;
        match fork.storage {
            storage::PASCAL_AREA => Ok((key..key.saturating_add(fork.blocks_used)).collect()),
            storage::FORKED => {
                let [data, resources] = Fork::pair(blocks.get(key)?);
                Ok([vec![key], data.blocks(blocks)?, resources.blocks(blocks)?].concat())
            }
            _ => fork.blocks(blocks),
        }
    }
}
