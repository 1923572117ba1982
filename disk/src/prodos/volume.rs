//! A whole ProDOS volume in memory.

use super::bitmap::Bitmap;
use super::blocks::{BLOCK_SIZE, Blocks};
use super::check;
use super::directory::{Folder, Slot, TOP_FOLDER_BLOCK, VolumeHeader};
use super::entry::Entry;
use super::fork::Fork;
use super::storage;
use crate::{Error, File, Name, Result, file_type};

/// The size of a 3.5-inch disk.
pub const BLOCKS_800K: u16 = 1600;
/// Leaves the top folder its customary four blocks.
const BITMAP_BLOCK: u16 = 6;

/// A ProDOS volume.
///
/// Paths run from the top of the volume, like `System/Drivers/Printer`, and match in any case.
/// An edit touches only the blocks that it must, and a failed edit changes nothing.
#[derive(Clone)]
pub struct Volume {
    blocks: Blocks,
    header: VolumeHeader,
    bitmap: Bitmap,
    /// Whether [`Self::check`] has passed. Edits keep a sound volume sound.
    is_checked: bool,
}

impl Volume {
    /// An empty volume with no boot code.
    pub fn format(name: &str, total_blocks: u16) -> Result<Self> {
        let name = Name::new(name)?;
        let bitmap = Bitmap::new(BITMAP_BLOCK, total_blocks).map_err(|_| {
            Error::Unsupported(format!("{total_blocks} blocks are too few for a volume"))
        })?;
        let mut blocks = Blocks::new(vec![0; usize::from(total_blocks) * BLOCK_SIZE]);
        blocks.transaction(|blocks| {
            Folder::format_top(blocks, name, BITMAP_BLOCK)?;
            (bitmap.own_blocks().end..total_blocks).try_for_each(|n| bitmap.release(blocks, n))
        })?;
        Self::from_bytes(blocks.as_bytes().to_vec())
    }

    /// The volume whose blocks, in order, are at the start of `bytes`.
    pub fn from_bytes(mut bytes: Vec<u8>) -> Result<Self> {
        let top_folder = bytes.as_chunks().0.get(usize::from(TOP_FOLDER_BLOCK));
        let header = top_folder
            .and_then(VolumeHeader::parse)
            .ok_or(Error::NotProdos)?;
        let size = usize::from(header.total_blocks) * BLOCK_SIZE;
        if bytes.len() < size {
            let expected = size as u64;
            let found = bytes.len() as u64;
            return Err(Error::Truncated { expected, found });
        }
        bytes.truncate(size);
        Ok(Self {
            blocks: Blocks::new(bytes),
            bitmap: Bitmap::new(header.bitmap_block, header.total_blocks)?,
            header,
            is_checked: false,
        })
    }

    /// The blocks in order, which is what a `.po` or `.hdv` file holds.
    pub fn as_bytes(&self) -> &[u8] {
        self.blocks.as_bytes()
    }

    pub fn name(&self) -> &str {
        &self.header.name
    }

    pub fn free_blocks(&self) -> usize {
        self.bitmap.free_blocks(&self.blocks).count()
    }

    /// How many more blocks will be in use once `file` is at `path`, not counting its folders'.
    pub(crate) fn growth(&self, path: &str, file: &File) -> Result<isize> {
        let old = match self.entry(path)? {
            Some(entry) => entry.blocks(&self.blocks)?.len(),
            None => 0,
        };
        Ok(blocks_for(file) as isize - old as isize)
    }

    /// Makes this volume start up the way `other` does.
    pub fn copy_boot_code(&mut self, other: &Self) -> Result<()> {
        self.edit(|editor| {
            let code = other.as_bytes().chunks_exact(BLOCK_SIZE);
            for (number, code) in (0..TOP_FOLDER_BLOCK).zip(code) {
                editor.blocks.get_mut(number)?.copy_from_slice(code);
            }
            Ok(())
        })
    }

    /// Fails if the volume is too damaged to write to safely. Every edit checks this first.
    pub fn check(&self) -> Result<()> {
        check::check(&self.blocks, self.bitmap)
    }

    /// Every file and folder with its path, each folder before what it holds.
    pub fn walk(&self) -> Result<Vec<(String, Entry)>> {
        let items = check::walk(&self.blocks)?.into_iter();
        Ok(items.map(|item| (item.path, item.entry)).collect())
    }

    /// The entry at `path`, if there is one.
    pub fn entry(&self, path: &str) -> Result<Option<Entry>> {
        let (folders, name) = split(path);
        let Some(folder) = self.folder(folders)? else {
            return Ok(None);
        };
        Ok(folder.find(&self.blocks, name)?.map(|(_, entry)| entry))
    }

    /// What a folder holds. Nothing, if there is no such folder.
    pub fn list(&self, path: &str) -> Result<Vec<Entry>> {
        let Some(folder) = self.folder(path.split('/'))? else {
            return Ok(Vec::new());
        };
        let entries = folder.entries(&self.blocks)?.into_iter();
        Ok(entries.map(|(_, entry)| entry).collect())
    }

    fn folder<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<Option<Folder>> {
        let mut folder = Folder::top(&self.blocks)?;
        for name in names {
            match folder.find(&self.blocks, name)? {
                Some((slot, entry)) if entry.is_folder() => {
                    folder = folder.child(&self.blocks, slot)?;
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(folder))
    }

    pub fn contains(&self, path: &str) -> Result<bool> {
        Ok(self.entry(path)?.is_some())
    }

    pub fn read(&self, path: &str) -> Result<File> {
        let entry = self.entry(path)?;
        let entry = entry.ok_or_else(|| Error::NotFound(path.into()))?;
        if !entry.is_file() {
            return Err(Error::NotAFile(path.into()));
        }
        let file = entry.read(&self.blocks);
        file.map_err(|error| check::in_file(error, path))
    }

    /// Adds or replaces a file, and makes the folders that lead to it.
    pub fn write(&mut self, path: &str, file: &File) -> Result<()> {
        self.edit(|editor| editor.write(path, file))
    }

    fn edit(&mut self, edit: impl FnOnce(&mut Editor) -> Result<()>) -> Result<()> {
        if self.header.is_locked {
            return Err(Error::Locked(format!("the volume {}", self.name())));
        }
        if !self.is_checked {
            self.check()?;
            self.is_checked = true;
        }
        let bitmap = self.bitmap;
        self.blocks
            .transaction(|blocks| edit(&mut Editor { blocks, bitmap }))
    }
}

fn blocks_for(file: &File) -> usize {
    let resources = file.resources.as_ref();
    Fork::blocks_needed(file.data.len())
        + resources.map_or(0, |fork| 1 + Fork::blocks_needed(fork.len()))
}

/// The folders of a path, and its last name.
fn split(path: &str) -> (impl Iterator<Item = &str>, &str) {
    let mut names = path.split('/');
    let last = names.next_back().unwrap_or_default();
    (names, last)
}

/// A checked volume inside a transaction.
struct Editor<'a> {
    blocks: &'a mut Blocks,
    bitmap: Bitmap,
}

impl Editor<'_> {
    fn write(&mut self, path: &str, file: &File) -> Result<()> {
        let (folders, name) = split(path);
        let name = Name::new(name)?;
        let mut folder = Folder::top(self.blocks)?;
        for name in folders {
            let slot = match folder.find(self.blocks, name)? {
                Some((slot, _)) => slot,
                None => self.add_folder(&mut folder, Name::new(name)?)?,
            };
            folder = folder.child(self.blocks, slot)?;
        }
        let slot = match folder.find(self.blocks, name.as_str())? {
            Some((slot, old)) => self.release(&old, path).map(|()| slot)?,
            None => self.add_slot(&mut folder, name)?,
        };
        let fork = self.store(file, path)?;
        slot.set(self.blocks, &Entry::new(name, file, fork, folder.chain[0]))
    }

    fn add_slot(&mut self, folder: &mut Folder, name: Name) -> Result<Slot> {
        let bitmap = self.bitmap;
        let path = folder.path.clone();
        let new_block = |blocks: &mut Blocks| Ok(bitmap.allocate(blocks, 1, &path)?[0]);
        folder.add_slot(self.blocks, name, new_block)
    }

    fn add_folder(&mut self, parent: &mut Folder, name: Name) -> Result<Slot> {
        let slot = self.add_slot(parent, name)?;
        let path = parent.path_of(name.as_str());
        let key_block = self.bitmap.allocate(self.blocks, 1, &path)?[0];
        Folder::format(self.blocks, name, key_block, slot)?;
        let fork = Fork {
            storage: storage::FOLDER,
            key_block,
            blocks_used: 1,
            length: BLOCK_SIZE,
        };
        let attributes = File::new(file_type::FOLDER, 0, []);
        let entry = Entry::new(name, &attributes, fork, parent.chain[0]);
        slot.set(self.blocks, &entry)?;
        Ok(slot)
    }

    fn release(&mut self, entry: &Entry, path: &str) -> Result<()> {
        if !entry.is_file() {
            return Err(Error::NotAFile(path.into()));
        }
        if entry.is_locked() {
            return Err(Error::Locked(path.into()));
        }
        let mut numbers = entry.blocks(self.blocks)?.into_iter();
        numbers.try_for_each(|number| self.bitmap.release(self.blocks, number))
    }

    fn store(&mut self, file: &File, path: &str) -> Result<Fork> {
        if !file.fits_prodos() {
            return Err(Error::TooLarge(path.into()));
        }
        let for_data = Fork::blocks_needed(file.data.len());
        let Some(resources) = &file.resources else {
            let room = self.bitmap.allocate(self.blocks, for_data, path)?;
            return Fork::write(self.blocks, &file.data, &room);
        };
        let needed = blocks_for(file);
        let room = self.bitmap.allocate(self.blocks, needed, path)?;
        let forks = [
            Fork::write(self.blocks, &file.data, &room[1..=for_data])?,
            Fork::write(self.blocks, resources, &room[1 + for_data..])?,
        ];
        Fork::write_pair(forks, self.blocks.get_mut(room[0])?);
        Ok(Fork {
            storage: storage::FORKED,
            key_block: room[0],
            blocks_used: needed as u16,
            length: BLOCK_SIZE,
        })
    }
}
