//! GS/OS's files, on one disk in the host's memory.

use super::Machine;
use super::memory::text;
use std::collections::{BTreeMap, BTreeSet};

pub const DISK_FAULT: u16 = 0x27;
const WRITE_PROTECTED: u16 = 0x2B;
const BAD_REFERENCE: u16 = 0x43;
const FOLDER_NOT_FOUND: u16 = 0x44;
const FILE_NOT_FOUND: u16 = 0x46;
const DUPLICATE_NAME: u16 = 0x47;
const VOLUME_FULL: u16 = 0x48;
const END_OF_FILE: u16 = 0x4C;
const OUT_OF_RANGE: u16 = 0x4D;
const FILE_LOCKED: u16 = 0x4E;
const FILE_IS_OPEN: u16 = 0x50;
const OUT_OF_MEMORY: u16 = 0x54;

const FOLDER_TYPE: u16 = 0x0F;
const MOST_BLOCKS: usize = 0xFFFF;
const BLOCK_BYTES: usize = 512;
pub const USUAL_PREFERENCES: u16 = 0x8000;

/// A path has colons between its names, and starts with `*`.
pub struct Disk {
    pub files: BTreeMap<String, Vec<u8>>,
    pub locked_files: BTreeSet<String>,
    pub is_locked: bool,
    /// Only the files' contents take any.
    blocks: usize,
    folders: BTreeSet<String>,
    pub(super) open_files: BTreeMap<u16, OpenFile>,
    last_reference: u16,
    pub(super) preferences: u16,
}

pub(super) struct OpenFile {
    path: String,
    mark: usize,
}

impl Disk {
    pub(super) fn new() -> Self {
        Self {
            files: BTreeMap::new(),
            locked_files: BTreeSet::new(),
            is_locked: false,
            blocks: MOST_BLOCKS,
            folders: ["*", "*:System:Drivers"].map(String::from).into(),
            open_files: BTreeMap::new(),
            last_reference: 0,
            preferences: USUAL_PREFERENCES,
        }
    }

    /// With its folder.
    pub fn add_file(&mut self, path: &str, contents: Vec<u8>) {
        let (folder, _) = path.rsplit_once(':').unwrap_or_default();
        self.folders.insert(folder.into());
        self.files.insert(path.into(), contents);
    }

    /// Unlocks it, and gives it all the room that it started with.
    pub fn mend(&mut self) {
        self.is_locked = false;
        self.blocks = MOST_BLOCKS;
    }

    pub fn leave_free(&mut self, blocks: usize) {
        self.blocks = self.blocks_used() + blocks;
    }

    fn blocks_used(&self) -> usize {
        let files = self.files.values();
        files.map(|file| file.len().div_ceil(BLOCK_BYTES)).sum()
    }

    fn check_new_name(&self, path: &str) -> Result<(), u16> {
        let (folder, _) = path.rsplit_once(':').unwrap_or_default();
        refuse_if(!self.folders.contains(folder), FOLDER_NOT_FOUND)?;
        let is_taken = self.files.contains_key(path) || self.folders.contains(path);
        refuse_if(is_taken, DUPLICATE_NAME)?;
        refuse_if(self.is_locked, WRITE_PROTECTED)
    }

    fn check_closed_file(&self, path: &str) -> Result<(), u16> {
        refuse_if(!self.files.contains_key(path), FILE_NOT_FOUND)?;
        let is_open = self.open_files.values().any(|file| file.path == path);
        refuse_if(is_open, FILE_IS_OPEN)
    }

    fn check_change(&self, path: &str) -> Result<(), u16> {
        refuse_if(self.locked_files.contains(path), FILE_LOCKED)?;
        refuse_if(self.is_locked, WRITE_PROTECTED)
    }

    fn create(&mut self, path: String, file_type: u16) -> Result<(), u16> {
        self.check_new_name(&path)?;
        if file_type == FOLDER_TYPE {
            self.folders.insert(path);
        } else {
            self.files.insert(path, Vec::new());
        }
        Ok(())
    }

    fn remove(&mut self, path: &str) -> Result<Vec<u8>, u16> {
        self.check_closed_file(path)?;
        self.check_change(path)?;
        self.files.remove(path).ok_or(FILE_NOT_FOUND)
    }

    fn open(&mut self, path: String) -> Result<u16, u16> {
        if !self.folders.contains(&path) {
            self.check_closed_file(&path)?;
        }
        self.last_reference += 1;
        let file = OpenFile { path, mark: 0 };
        self.open_files.insert(self.last_reference, file);
        Ok(self.last_reference)
    }

    /// Its contents and its mark, if it may be changed.
    fn writable(&mut self, reference: u16) -> Result<(&mut Vec<u8>, &mut usize), u16> {
        self.check_change(&self.open_files.get(&reference).ok_or(BAD_REFERENCE)?.path)?;
        let file = self.open_files.get_mut(&reference).expect("it is open");
        let contents = self.files.get_mut(&file.path).expect("it is open");
        Ok((contents, &mut file.mark))
    }

    /// As much is written as there is room for.
    fn write(&mut self, reference: u16, bytes: &[u8]) -> Result<(), u16> {
        let free = self.blocks.saturating_sub(self.blocks_used()) * BLOCK_BYTES;
        let (contents, mark) = self.writable(reference)?;
        let room = contents.len().next_multiple_of(BLOCK_BYTES) + free - *mark;
        let part = &bytes[..bytes.len().min(room)];
        contents.resize(contents.len().max(*mark + part.len()), 0);
        contents[*mark..][..part.len()].copy_from_slice(part);
        *mark += part.len();
        refuse_if(part.len() < bytes.len(), VOLUME_FULL)
    }

    /// As much is read as there is.
    fn read(&mut self, reference: u16, wanted: usize) -> Result<Vec<u8>, u16> {
        let file = self.open_files.get_mut(&reference).ok_or(BAD_REFERENCE)?;
        let rest = &self.files[&file.path][file.mark..];
        refuse_if(rest.is_empty(), END_OF_FILE)?;
        let bytes = &rest[..wanted.min(rest.len())];
        file.mark += bytes.len();
        Ok(bytes.into())
    }

    fn seek(&mut self, reference: u16, offset: usize) -> Result<(), u16> {
        let file = self.open_files.get_mut(&reference).ok_or(BAD_REFERENCE)?;
        refuse_if(offset > self.files[&file.path].len(), OUT_OF_RANGE)?;
        file.mark = offset;
        Ok(())
    }
}

fn refuse_if(is_so: bool, error: u16) -> Result<(), u16> {
    if is_so { Err(error) } else { Ok(()) }
}

impl Machine {
    /// The path whose address is at `field`.
    fn path(&self, field: u32) -> String {
        let memory = self.memory();
        let at = memory.pointer(field);
        text(&memory.bytes(at + 2, memory.word(at).into()))
    }

    pub(super) fn file_call(&mut self, number: u16, block: u32) -> Result<(), u16> {
        let [count, reference, base] = [0, 2, 4].map(|at| self.memory().word(block + at));
        let offset = self.memory().long(block + 6) as usize;
        match (number, count) {
            (0x2001, 3) => {
                self.may_fail_with("Create", DISK_FAULT)?;
                let file_type = self.memory().word(block + 8);
                self.disk.create(self.path(block + 2), file_type)?;
            }
            (0x2002, 1) => {
                self.may_fail_with("Destroy", DISK_FAULT)?;
                self.disk.remove(&self.path(block + 2))?;
            }
            (0x2004, 2) => {
                self.may_fail_with("ChangePath", DISK_FAULT)?;
                let to = self.path(block + 6);
                self.disk.check_new_name(&to)?;
                let contents = self.disk.remove(&self.path(block + 2))?;
                self.disk.files.insert(to, contents);
            }
            // SetSysPrefs and GetSysPrefs
            (0x200C, 1) => self.disk.preferences = self.memory().word(block + 2),
            (0x200F, 1) => {
                let preferences = self.disk.preferences.to_le_bytes();
                self.board.store_bytes(block + 2, &preferences);
            }
            (0x2010, 2) => {
                self.may_fail("Open's buffer").or(Err(OUT_OF_MEMORY))?;
                self.may_fail_with("Open", DISK_FAULT)?;
                let reference = self.disk.open(self.path(block + 4))?;
                self.board.store_bytes(block + 2, &reference.to_le_bytes());
            }
            (0x2012, 4) => {
                self.may_fail_with("Read", DISK_FAULT)?;
                let to = self.memory().pointer(block + 4);
                let wanted = self.memory().long(block + 8);
                let bytes = self.disk.read(reference, wanted as usize)?;
                self.board.store_bytes(to, &bytes);
                self.board
                    .store_bytes(block + 12, &(bytes.len() as u32).to_le_bytes());
            }
            (0x2013, 4) => {
                self.may_fail_with("Write", DISK_FAULT)?;
                let memory = self.memory();
                let bytes = memory.bytes(memory.pointer(block + 4), memory.long(block + 8));
                self.disk.write(reference, &bytes)?;
                let written = bytes.len() as u32;
                self.board.store_bytes(block + 12, &written.to_le_bytes());
            }
            // A driver can do no more than ask, so even a Close that fails counts.
            (0x2014, 1) => {
                if self.disk.open_files.remove(&reference).is_none() {
                    self.fail("a file was closed that is not open");
                }
                self.may_fail_with("Close", DISK_FAULT)?;
            }
            (0x2016, 3) if base == 0 => {
                self.may_fail_with("SetMark", DISK_FAULT)?;
                self.disk.seek(reference, offset)?;
            }
            (0x2018, 3) if base == 0 => {
                self.may_fail_with("SetEOF", DISK_FAULT)?;
                let (contents, mark) = self.disk.writable(reference)?;
                contents.resize(offset, 0);
                *mark = offset.min(*mark);
            }
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }
}
