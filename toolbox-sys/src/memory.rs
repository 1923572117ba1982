//! The Memory Manager.

use crate::{Far, Shared, ToolError, tools};
use core::cell::Cell;

/// The address of a block's address.
pub type Handle<T = u8> = Far<Far<T>>;

bitflags::bitflags! {
    /// What is asked of a new block. The calls take its bits.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Attributes: u16 {
        const LOCKED = attributes::LOCKED;
        const FIXED = attributes::FIXED;
        const WITHIN_A_BANK = attributes::WITHIN_A_BANK;
        const NO_SPECIAL_MEMORY = attributes::NO_SPECIAL_MEMORY;
        const PAGE_ALIGNED = 0x0004;
        const IN_THE_GIVEN_BANK = 0x0001;
        /// What a stack or a direct page needs, with bank 0 given.
        const DIRECT_PAGE = Self::LOCKED.bits() | Self::FIXED.bits() | Self::PAGE_ALIGNED.bits()
            | Self::IN_THE_GIVEN_BANK.bits();
    }
}

pub mod attributes {
    pub const LOCKED: u16 = 0x8000;
    pub const FIXED: u16 = 0x4000;
    pub const WITHIN_A_BANK: u16 = 0x0010;
    /// Keeps out of the banks that are scarce or slow.
    pub const NO_SPECIAL_MEMORY: u16 = 0x0008;
}

tools! {
    /// Returns the ID of the program that calls it.
    0x0202 fn mm_start_up() -> u16;
    0x0302 fn mm_shut_down(user: u16);
    0x0902 fn new_handle(size: u32, user: u16, attributes: u16, location: Far) -> Result<Handle, ToolError>;
    0x1002 fn dispose_handle<T>(handle: Handle<T>);
    0x1802 fn get_handle_size<T>(handle: Handle<T>) -> Result<u32, ToolError>;
    0x1902 fn set_handle_size<T>(size: u32, handle: Handle<T>) -> Result<(), ToolError>;
    0x1A02 fn find_handle(inside: Far) -> Handle;
    0x1D02 fn total_mem() -> u32;
    0x2002 fn h_lock<T>(handle: Handle<T>);
    0x2202 fn h_unlock<T>(handle: Handle<T>);
    0x2402 fn set_purge<T>(level: u16, handle: Handle<T>);
    0x2B02 fn block_move(from: Far, to: Far, count: u32);
    /// Counts what can be purged as free.
    0x2F02 fn real_free_mem() -> u32;
}

/// Where a handle's record keeps its attributes, and its owner's ID.
pub const HANDLE_ATTRIBUTES: u16 = 4;
pub const HANDLE_OWNER: u16 = 6;

/// The ID of this program's data.
pub fn own_id() -> u16 {
    /// FindHandle searches every block, so it is asked only once.
    static OWNER: Shared<Cell<u16>> = Shared::new(Cell::new(0));
    if OWNER.get() == 0 {
        OWNER.set(find_handle(Far::to(OWNER.as_ptr()).cast()).word(HANDLE_OWNER));
    }
    OWNER.get()
}

/// A block that goes when this program is unloaded.
pub fn new_own_handle(size: u32, attributes: u16) -> Result<Handle, ToolError> {
    new_handle(
        size,
        own_id(),
        attributes | attributes::NO_SPECIAL_MEMORY,
        Far::NULL,
    )
}

/// Whether a block of `size` can be had. Only trying tells, as memory may be in pieces.
pub fn has_room_for(size: u32) -> bool {
    new_handle(size, own_id(), 0, Far::NULL)
        .map(dispose_handle)
        .is_ok()
}

/// A locked block of the program's own, which is disposed of when dropped.
#[derive(Default)]
pub struct Block {
    handle: Handle,
    start: Far,
}

impl Block {
    /// Holds nothing.
    pub const NONE: Self = Self {
        handle: Far::NULL,
        start: Far::NULL,
    };

    /// Gives back what is held, and takes `size` bytes instead. False if there is no room.
    #[must_use]
    pub fn allocate(&mut self, size: u32, attributes: u16) -> bool {
        self.free();
        if let Ok(handle) = new_own_handle(size, attributes | attributes::LOCKED) {
            self.handle = handle;
            self.start = handle.read();
        }
        self.is_held()
    }

    pub fn free(&mut self) {
        if self.is_held() {
            dispose_handle(self.handle);
            self.handle = Far::NULL;
            self.start = Far::NULL;
        }
    }

    pub fn is_held(&self) -> bool {
        !self.handle.is_null()
    }

    pub fn start<T>(&self) -> Far<T> {
        self.start.cast()
    }

    pub fn handle<T>(&self) -> Handle<T> {
        self.handle.cast()
    }

    /// Tries `wanted` bytes, then half as many and so on down to `least`. Returns the size, or 0.
    pub fn allocate_up_to(&mut self, mut wanted: u32, least: u32, attributes: u16) -> u32 {
        loop {
            let size = wanted.max(least);
            if self.allocate(size, attributes) {
                return size;
            }
            if size == least {
                return 0;
            }
            wanted /= 2;
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        self.free();
    }
}
