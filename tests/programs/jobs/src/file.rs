//! Reads the file of scripts.

use crate::format::FILE_NAME;
use toolbox_sys::{Far, gsos, record};

const OPEN: u16 = 0x2010;
const READ: u16 = 0x2012;

record! {
    struct Open[8] {
        0 count: u16,
        2 reference: u16,
        4 path: Far,
    }

    struct Read[16] {
        0 count: u16,
        2 reference: u16,
        4 buffer: Far,
        8 requested: u32,
        12 transferred: u32,
    }
}

/// GS/OS closes it when the application quits.
pub struct File(u16);

impl File {
    pub fn open() -> Option<Self> {
        const ON_THE_BOOT_VOLUME: &[u8] = b"*:";
        let mut path = [0; 4 + FILE_NAME.len()];
        path[0] = path.len() as u8 - 2;
        path[2..4].copy_from_slice(ON_THE_BOOT_VOLUME);
        path[4..].copy_from_slice(FILE_NAME.as_bytes());
        let mut open = Open {
            count: 2,
            reference: 0,
            path: Far::to(path.as_ptr()),
        };
        // SAFETY: this is Open's block, and `path` outlives the call.
        (unsafe { gsos::call(OPEN, &mut open) } == 0).then_some(Self(open.reference))
    }

    /// `buffer` must have room for `size` bytes.
    pub fn read(&self, buffer: Far, size: u16) -> Option<()> {
        let mut read = Read {
            count: 4,
            reference: self.0,
            buffer,
            requested: size.into(),
            transferred: 0,
        };
        // SAFETY: this is Read's block.
        (unsafe { gsos::call(READ, &mut read) } == 0).then_some(())
    }

    pub fn word(&self) -> Option<u16> {
        let mut word = 0_u16;
        self.read(Far::to(&raw mut word).cast(), 2)?;
        Some(word)
    }
}
