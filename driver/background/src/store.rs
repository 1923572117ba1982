//! Keeps chunks in spare memory, and then in a file on the startup disk.
//!
//! The file is open only during one transfer, so no application's close-all can take it.

use stylewriter_spool::{CHUNK_BYTES, Chunk, MOST_CHUNKS};
use toolbox_sys::file::{self, File, file_type};
use toolbox_sys::memory::attributes::{LOCKED, WITHIN_A_BANK};
use toolbox_sys::memory::{block_move, dispose_handle, new_own_handle, real_free_mem, total_mem};
use toolbox_sys::{Far, Handle, path};

/// Applications are left this much, or a third of all memory if that is more.
const LEAST_RESERVE: u32 = 512 * 1024;
/// The disk is left this many blocks, for the user's own files.
const RESERVED_BLOCKS: u32 = 200;
/// One is being sent, and the next is ready. These are taken however little memory is left.
pub const WORKING_CHUNKS: u16 = 2;

#[derive(Clone, Copy)]
struct Entry {
    /// Null if it is only in the file.
    memory: Handle,
    /// Its place in the file, from 1. 0 if it is only in memory.
    slot: u16,
    length: u16,
}

const NOTHING: Entry = Entry {
    memory: Far::NULL,
    slot: 0,
    length: 0,
};

pub struct ChunkStore {
    in_memory: u16,
    in_file: u16,
    /// How many the file has. 0 if there is no file.
    slots: u16,
    entries: [Entry; MOST_CHUNKS as usize],
    is_taken: [bool; MOST_CHUNKS as usize],
}

fn queue_file() -> Far {
    path!("*:System:Waiting.Pages")
}

/// For a file that a power cut or a reset has left. True if there was one.
pub fn remove_stale_file() -> bool {
    file::quietly(|| {
        let _ = file::unlock(queue_file());
        file::destroy(queue_file()).is_ok()
    })
}

pub fn memory_is_spare() -> bool {
    real_free_mem() > LEAST_RESERVE.max(total_mem() / 3)
}

fn offset_of(slot: u16) -> u32 {
    u32::from(slot - 1) * u32::from(CHUNK_BYTES)
}

impl ChunkStore {
    pub const EMPTY: Self = Self {
        in_memory: 0,
        in_file: 0,
        slots: 0,
        entries: [NOTHING; MOST_CHUNKS as usize],
        is_taken: [false; MOST_CHUNKS as usize],
    };

    fn entry(&mut self, chunk: Chunk) -> &mut Entry {
        &mut self.entries[usize::from(chunk % MOST_CHUNKS)]
    }

    /// `None` while it is not in memory.
    pub fn bytes(&self, chunk: Chunk) -> Option<(Far, u16)> {
        let entry = &self.entries[usize::from(chunk % MOST_CHUNKS)];
        Some((entry.memory.non_null()?.read(), entry.length))
    }

    pub fn has_file(&self) -> bool {
        self.slots != 0
    }

    /// False if there is no room for it.
    pub fn put(&mut self, chunk: Chunk, bytes: Far, length: u16) -> bool {
        *self.entry(chunk) = Entry { length, ..NOTHING };
        let is_spare = memory_is_spare();
        is_spare && self.copy(chunk, bytes)
            || self.write(chunk, bytes)
            || self.in_memory < WORKING_CHUNKS && self.copy(chunk, bytes)
    }

    fn allocate(&mut self, chunk: Chunk) -> Option<Far> {
        let entry = self.entry(chunk);
        entry.memory = new_own_handle(entry.length.into(), LOCKED | WITHIN_A_BANK).ok()?;
        let start = entry.memory.read();
        self.in_memory += 1;
        Some(start)
    }

    fn copy(&mut self, chunk: Chunk, bytes: Far) -> bool {
        let length = self.entry(chunk).length.into();
        self.allocate(chunk)
            .map(|to| block_move(bytes, to, length))
            .is_some()
    }

    fn write(&mut self, chunk: Chunk, bytes: Far) -> bool {
        let Some(index) = self.is_taken.iter().position(|is_taken| !is_taken) else {
            return false;
        };
        let slot = index as u16 + 1;
        let length = self.entry(chunk).length;
        let written = file::quietly(|| {
            let grows = slot > self.slots;
            if grows && file::free_blocks_on_startup_disk()? < RESERVED_BLOCKS {
                return Err(file::error::VOLUME_FULL);
            }
            if self.slots == 0 {
                // One that could not be removed at start-up may be there.
                let _ = file::destroy(queue_file());
                file::create(queue_file(), file_type::NONE)?;
            }
            self.slots = self.slots.max(slot);
            File::with(queue_file(), |file| {
                file.set_length(offset_of(self.slots + 1))?;
                file.seek(offset_of(slot))?;
                file.write(bytes, length.into())
            })
        });
        if written.is_ok() {
            self.entry(chunk).slot = slot;
            self.is_taken[index] = true;
            self.in_file += 1;
        }
        written.is_ok()
    }

    /// Brings it into memory.
    pub fn fetch(&mut self, chunk: Chunk) -> file::Result {
        let Entry {
            memory,
            slot,
            length,
        } = *self.entry(chunk);
        if !memory.is_null() {
            return Ok(());
        }
        let to = self.allocate(chunk).ok_or(file::error::OUT_OF_MEMORY)?;
        let read = |file: File| {
            file.seek(offset_of(slot))
                .and_then(|()| file.read(to, length.into()))
        };
        file::quietly(|| File::with(queue_file(), read)).inspect_err(|_| self.free(chunk))
    }

    /// Frees its memory if it is in the file, or if it `may_write` it there. True if it did.
    pub fn evict(&mut self, chunk: Chunk, may_write: bool) -> bool {
        let is_safe = |store: &mut Self, bytes| {
            store.entry(chunk).slot != 0 || may_write && store.write(chunk, bytes)
        };
        let can_go = self
            .bytes(chunk)
            .is_some_and(|(bytes, _)| is_safe(self, bytes));
        if can_go {
            self.free(chunk);
        }
        can_go
    }

    pub fn holds_spare_memory(&self) -> bool {
        self.in_memory > WORKING_CHUNKS
    }

    fn free(&mut self, chunk: Chunk) {
        if let Some(memory) = core::mem::take(&mut self.entry(chunk).memory).non_null() {
            dispose_handle(memory);
            self.in_memory -= 1;
        }
    }

    pub fn discard(&mut self, chunk: Chunk) {
        self.free(chunk);
        if let slot @ 1.. = core::mem::take(&mut self.entry(chunk).slot) {
            self.is_taken[usize::from(slot - 1)] = false;
            self.in_file -= 1;
        }
    }

    /// If nothing is left in it, or `at_any_cost`.
    pub fn remove_file(&mut self, at_any_cost: bool) {
        if self.has_file()
            && (self.in_file == 0 || at_any_cost)
            && let Ok(()) | Err(file::error::FILE_NOT_FOUND) =
                file::quietly(|| file::destroy(queue_file()))
        {
            self.slots = 0;
        }
    }
}
