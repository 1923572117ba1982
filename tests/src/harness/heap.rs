//! The Memory Manager. It is as awkward as it may be: blocks start at any address, cross banks
//! unless told not to, come full of garbage, and move whenever they are not locked.

use super::Machine;
use super::memory::access;
use std::collections::BTreeMap;
use std::ops::Range;

pub const OUT_OF_MEMORY: u16 = 0x0201;
const EMPTY_HANDLE: u16 = 0x0202;
const BAD_HANDLE: u16 = 0x0206;
const LOCKED: u16 = 0x8000;
const PURGE_LEVEL: u16 = 0x0300;
const WITHIN_A_BANK: u16 = 0x0010;
pub const DRIVER_ID: u16 = 0xA003;
/// What GetNewID gives.
pub const LASTING_ID: u16 = 0xA004;

const BLOCKS: Range<u32> = 0x08_0000..0x80_0000;
const HANDLES: Range<u32> = 0xE1_A000..0xE2_0000 - HANDLE_BYTES;
const HANDLE_BYTES: u32 = 20;
const CYCLES_PER_BYTE_MOVED: u64 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Segment,
    /// From NewHandle.
    DriverBlock,
    /// From NewHandle too, but it outlives the driver. It holds jumps.
    Lasting,
    Picture,
    Region,
    Dialog,
    Font,
    /// The application's, which the driver may only read.
    Shown,
    /// The application's, which the driver may change.
    Lent,
}

#[derive(Clone, Debug)]
struct Block {
    extent: Range<u32>,
    attributes: u16,
    purpose: Use,
}

impl Block {
    fn is_purgeable(&self) -> bool {
        self.attributes & PURGE_LEVEL != 0 && self.attributes & LOCKED == 0
    }

    fn is_purged(&self) -> bool {
        self.extent.start == 0
    }
}

/// Addresses and handles are used in rotation, so that a stale one finds poison.
pub struct Heap {
    blocks: BTreeMap<u32, Block>,
    next_address: u32,
    next_handle: u32,
    /// The most that the driver has had from NewHandle at once.
    pub peak: u32,
}

impl Heap {
    pub fn new() -> Self {
        Self {
            blocks: BTreeMap::new(),
            next_address: BLOCKS.start,
            next_handle: HANDLES.start,
            peak: 0,
        }
    }

    fn bytes_for(&self, purposes: &[Use]) -> u32 {
        self.blocks
            .values()
            .filter(|block| purposes.contains(&block.purpose))
            .map(|block| block.extent.len() as u32)
            .sum()
    }

    pub fn holds(&self, handle: u32, purpose: Use) -> bool {
        self.blocks.get(&handle).map(|block| block.purpose) == Some(purpose)
    }

    pub fn count(&self, purpose: Use) -> usize {
        let blocks = self.blocks.values();
        blocks.filter(|block| block.purpose == purpose).count()
    }

    /// Between documents a driver may keep one block, if the system can take it away.
    pub fn has_leak(&self) -> bool {
        let may_keep = self.blocks.values().any(Block::is_purgeable);
        self.count(Use::DriverBlock) > may_keep.into()
    }

    fn find_room(&mut self, size: u32, attributes: u16, random: &mut fastrand::Rng) -> u32 {
        loop {
            let mut start = self.next_address + random.u32(1..64);
            let next_bank = (start | 0xFFFF) + 1;
            if attributes & WITHIN_A_BANK == 0 {
                if attributes & LOCKED != 0 && size > 1 {
                    start = start.max(next_bank.saturating_sub(random.u32(1..size)));
                }
            } else if start + size > next_bank {
                start = next_bank + random.u32(..=(0x1_0000 - size).min(64));
            }
            let end = start + size;
            let mut extents = self.blocks.values().map(|block| &block.extent);
            match extents.find(|other| other.start <= end && start <= other.end) {
                _ if end >= BLOCKS.end => self.next_address = BLOCKS.start,
                Some(other) => self.next_address = other.end,
                None => {
                    self.next_address = end;
                    return start;
                }
            }
        }
    }
}

impl Use {
    fn access(self) -> u8 {
        match self {
            Self::DriverBlock | Self::Region | Self::Lent => access::WRITE,
            Self::Lasting => access::JUMPS,
            _ => access::READ,
        }
    }
}

impl Machine {
    pub(super) fn add_handle(&mut self, extent: Range<u32>, attributes: u16, purpose: Use) -> u32 {
        let heap = &mut self.heap;
        let handle = loop {
            heap.next_handle += HANDLE_BYTES;
            if !HANDLES.contains(&heap.next_handle) {
                heap.next_handle = HANDLES.start;
            }
            if !heap.blocks.contains_key(&heap.next_handle) {
                break heap.next_handle;
            }
        };
        let owner = match purpose {
            Use::Segment | Use::DriverBlock => DRIVER_ID,
            Use::Lasting => LASTING_ID,
            _ => 0x1001,
        };
        let memory = &mut self.board.memory;
        memory.allow(handle..handle + HANDLE_BYTES, access::READ);
        memory.set_long(handle, extent.start);
        memory.set_word(handle + 4, attributes);
        memory.set_word(handle + 6, owner);
        memory.set_long(handle + 8, extent.len() as u32);
        let block = Block {
            extent,
            attributes,
            purpose,
        };
        heap.blocks.insert(handle, block);
        handle
    }

    fn allocate_with(&mut self, bytes: &[u8], attributes: u16, purpose: Use) -> u32 {
        let size = bytes.len() as u32;
        let start = self.heap.find_room(size, attributes, &mut self.random);
        self.board.memory.map(start, bytes, purpose.access());
        self.add_handle(start..start + size, attributes, purpose)
    }

    /// Returns the handle of a block that can move.
    pub(super) fn allocate(&mut self, bytes: &[u8], purpose: Use) -> u32 {
        self.allocate_with(bytes, 0, purpose)
    }

    /// Returns the handle and the address.
    pub(super) fn allocate_locked(&mut self, bytes: &[u8], purpose: Use) -> (u32, u32) {
        let handle = self.allocate_with(bytes, LOCKED, purpose);
        (handle, self.memory().pointer(handle))
    }

    pub(super) fn dispose(&mut self, handle: u32, purpose: Use) {
        if !self.heap.holds(handle, purpose) {
            self.fail(&format!(
                "${handle:06X} was disposed of, but is no {purpose:?}"
            ));
        }
        let block = self.heap.blocks.remove(&handle).expect("it is held");
        let memory = &mut self.board.memory;
        memory.allow(block.extent, access::NONE);
        memory.allow(handle..handle + HANDLE_BYTES, access::NONE);
    }

    /// Every stand-in whose original can allocate calls this.
    pub(super) fn move_unlocked_blocks(&mut self) {
        let mut movable = self.heap.blocks.clone();
        movable.retain(|_, block| block.attributes & LOCKED == 0 && block.purpose != Use::Segment);
        for (handle, block) in movable.into_iter().filter(|(_, block)| !block.is_purged()) {
            self.move_block(handle, block.extent.len() as u32);
        }
    }

    fn move_block(&mut self, handle: u32, size: u32) {
        let Block {
            extent, attributes, ..
        } = self.heap.blocks[&handle].clone();
        let start = self.heap.find_room(size, attributes, &mut self.random);
        self.board
            .memory
            .copy(extent.start, start, size.min(extent.len() as u32));
        self.set_extent(handle, start..start + size);
    }

    fn set_extent(&mut self, handle: u32, extent: Range<u32>) {
        let block = self.heap.blocks.get_mut(&handle).expect("it is held");
        let memory = &mut self.board.memory;
        memory.allow(block.extent.clone(), access::NONE);
        memory.allow(extent.clone(), block.purpose.access());
        memory.set_long(handle, extent.start);
        memory.set_long(handle + 8, extent.len() as u32);
        block.extent = extent;
    }

    /// Takes what the driver has made purgeable, as happens before any request is refused.
    pub fn purge(&mut self) {
        let mut purgeable = self.heap.blocks.clone();
        purgeable.retain(|_, block| block.is_purgeable());
        for handle in purgeable.into_keys() {
            self.set_extent(handle, 0..0);
        }
    }

    fn pull_own_handle(&mut self) -> u32 {
        let handle = self.pull_pointer();
        if !self.heap.holds(handle, Use::DriverBlock) {
            self.fail(&format!(
                "${handle:06X} was used as a handle of the driver's"
            ));
        }
        handle
    }

    fn find_memory(&mut self, size: u32) -> Result<(), u16> {
        self.purge_fonts();
        if size > self.free_memory() {
            self.purge();
        }
        if size > self.free_memory() {
            Err(OUT_OF_MEMORY)
        } else {
            Ok(())
        }
    }

    pub(super) fn free_memory(&self) -> u32 {
        let used = self.heap.bytes_for(&[Use::DriverBlock, Use::Font]);
        self.setup.free_memory.saturating_sub(used)
    }

    fn new_handle(&mut self, size: u32, owner: u16, attributes: u16) -> Result<u32, u16> {
        let purpose = match owner {
            DRIVER_ID => Use::DriverBlock,
            LASTING_ID => Use::Lasting,
            _ => self.fail("a block was asked for in another's name"),
        };
        self.may_fail("NewHandle")?;
        self.find_memory(size)?;
        if attributes & WITHIN_A_BANK != 0 && size > 0x1_0000 {
            return Err(OUT_OF_MEMORY);
        }
        let garbage = vec![self.random.u8(1..); size as usize];
        let handle = self.allocate_with(&garbage, attributes, purpose);
        self.heap.peak = self.heap.peak.max(self.heap.bytes_for(&[Use::DriverBlock]));
        Ok(handle)
    }

    pub(super) fn memory_manager(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // NewHandle
            0x0902 => {
                let _location = self.pull_long();
                let attributes = self.pull_word();
                let owner = self.pull_word();
                let size = self.pull_long();
                let handle = self.new_handle(size, owner, attributes)?;
                self.give_long(handle);
            }
            // DisposeHandle
            0x1002 => {
                let handle = self.pull_pointer();
                let is_lasting = self.heap.holds(handle, Use::Lasting);
                self.dispose(
                    handle,
                    if is_lasting {
                        Use::Lasting
                    } else {
                        Use::DriverBlock
                    },
                );
            }
            // GetHandleSize
            0x1802 => {
                let handle = self.pull_pointer();
                let block = self.heap.blocks.get(&handle).ok_or(BAD_HANDLE)?;
                self.give_long(block.extent.len() as u32);
            }
            0x1902 => {
                let handle = self.pull_own_handle();
                let size = self.pull_long();
                self.may_fail("SetHandleSize")?;
                let block = self.heap.blocks[&handle].clone();
                if block.is_purged() {
                    return Err(EMPTY_HANDLE);
                }
                self.find_memory(size.saturating_sub(block.extent.len() as u32))?;
                self.move_block(handle, size);
            }
            // HUnlock
            0x2202 => {
                let handle = self.pull_own_handle();
                self.heap
                    .blocks
                    .get_mut(&handle)
                    .expect("it is held")
                    .attributes &= !LOCKED;
            }
            // SetPurge
            0x2402 => {
                let handle = self.pull_own_handle();
                let level = self.pull_word();
                let block = self.heap.blocks.get_mut(&handle).expect("it is held");
                block.attributes = block.attributes & !PURGE_LEVEL | level << 8;
            }
            // FindHandle
            0x1A02 => {
                let at = self.pull_pointer();
                let mut blocks = self.heap.blocks.iter();
                let found = blocks.find(|(_, block)| block.extent.contains(&at));
                self.give_long(found.map_or(0, |(&handle, _)| handle));
            }
            // BlockMove
            0x2B02 => {
                let count = self.pull_long();
                let to = self.pull_pointer();
                let from = self.pull_pointer();
                let bytes = self.memory().bytes(from, count);
                self.board.store_bytes(to, &bytes);
                self.spend(CYCLES_PER_BYTE_MOVED * u64::from(count));
            }
            // RealFreeMem
            0x2F02 => self.give_long(self.free_memory()),
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }
}
