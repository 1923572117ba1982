//! Sixteen megabytes, and what the driver may do with each byte.

use std::ops::Range;

const SIZE: usize = 1 << 24;
/// What nobody's memory reads as.
pub const POISON: u8 = 0xDB;

/// Plain bytes, so that the host can leave the untouched part of the map unallocated.
pub mod access {
    pub const NONE: u8 = 0;
    pub const READ: u8 = 1;
    pub const WRITE: u8 = 2;
    pub const STACK: u8 = 3;
    pub const DEVICE: u8 = 4;
    pub const CODE: u8 = 5;
    /// Code that may change its own operands, and a byte of it that has been changed.
    pub const PATCHABLE: u8 = 6;
    pub const PATCHED: u8 = 7;
    /// A branch of which one way leads to a panic.
    pub const CHECK: u8 = 8;
    /// The host takes over when the CPU gets here.
    pub const STAND_IN: u8 = 9;
    /// It may be both written and run.
    pub const JUMPS: u8 = 10;
}

/// Its own methods are the system's, and may write anywhere.
pub struct Memory {
    /// The contents, then each byte's access. Allocators hand out so large a block without
    /// clearing it page by page, which makes a machine ten times as quick to start.
    bytes: Box<[u8; 2 * SIZE]>,
}

impl Memory {
    pub fn new() -> Self {
        let bytes = vec![access::NONE; 2 * SIZE].try_into();
        Self {
            bytes: bytes.expect("it is that long"),
        }
    }

    #[inline(always)]
    pub fn access(&self, at: u32) -> u8 {
        self.bytes[SIZE + at as usize % SIZE]
    }

    pub fn allow(&mut self, range: Range<u32>, access: u8) {
        self.bytes[SIZE..][range.start as usize..range.end as usize].fill(access);
    }

    pub fn map(&mut self, at: u32, bytes: &[u8], access: u8) {
        self.allow(at..at + bytes.len() as u32, access);
        self.set_bytes(at, bytes);
    }

    #[inline(always)]
    pub fn byte(&self, at: u32) -> u8 {
        if self.access(at) == access::NONE {
            POISON
        } else {
            self.bytes[at as usize % SIZE]
        }
    }

    #[inline(always)]
    pub fn word(&self, at: u32) -> u16 {
        u16::from_le_bytes([self.byte(at), self.byte(at + 1)])
    }

    pub fn long(&self, at: u32) -> u32 {
        u32::from(self.word(at + 2)) << 16 | u32::from(self.word(at))
    }

    pub fn pointer(&self, at: u32) -> u32 {
        self.long(at) & 0xFF_FFFF
    }

    pub fn bytes(&self, at: u32, count: u32) -> Vec<u8> {
        (at..at + count).map(|at| self.byte(at)).collect()
    }

    pub fn pascal_string(&self, at: u32) -> String {
        text(&self.bytes(at + 1, self.byte(at).into()))
    }

    pub fn c_string(&self, at: u32) -> String {
        let length = (0..256).find(|length| self.byte(at + length) == 0);
        text(&self.bytes(at, length.expect("a C string has no end")))
    }

    #[inline(always)]
    pub fn set_byte(&mut self, at: u32, byte: u8) {
        self.bytes[at as usize % SIZE] = byte;
    }

    pub fn set_bytes(&mut self, at: u32, bytes: &[u8]) {
        self.bytes[at as usize..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn set_word(&mut self, at: u32, word: u16) {
        self.set_bytes(at, &word.to_le_bytes());
    }

    pub fn set_long(&mut self, at: u32, long: u32) {
        self.set_bytes(at, &long.to_le_bytes());
    }

    pub fn copy(&mut self, from: u32, to: u32, count: u32) {
        let from = from as usize;
        self.bytes
            .copy_within(from..from + count as usize, to as usize);
    }
}

pub fn text(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

pub fn little_endian(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}
