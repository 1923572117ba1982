//! GS/OS's files. A path is a string that starts with its length as a word.

use crate::{Far, gsos, record};

pub mod error {
    pub const WRITE_PROTECTED: u16 = 0x2B;
    pub const FILE_NOT_FOUND: u16 = 0x46;
    pub const DUPLICATE_NAME: u16 = 0x47;
    pub const VOLUME_FULL: u16 = 0x48;
    pub const FOLDER_FULL: u16 = 0x49;
    pub const LOCKED: u16 = 0x4E;
    pub const OUT_OF_MEMORY: u16 = 0x54;
}

pub mod file_type {
    pub const NONE: u16 = 0x00;
    pub const TEXT: u16 = 0x04;
    pub const BINARY: u16 = 0x06;
    pub const FOLDER: u16 = 0x0F;
}

const CREATE: u16 = 0x2001;
const DESTROY: u16 = 0x2002;
const CHANGE_PATH: u16 = 0x2004;
const SET_FILE_INFO: u16 = 0x2005;
/// Only this ProDOS 16 form of the call tells the size of a volume.
const GET_FILE_INFO: u16 = 0x0006;
const SET_PREFERENCES: u16 = 0x200C;
const GET_PREFERENCES: u16 = 0x200F;
const OPEN: u16 = 0x2010;
const READ: u16 = 0x2012;
const WRITE: u16 = 0x2013;
const CLOSE: u16 = 0x2014;
const SET_MARK: u16 = 0x2016;
const SET_END: u16 = 0x2018;

const FULL_ACCESS: u16 = 0xC3;

/// The error is GS/OS's code.
pub type Result<T = ()> = core::result::Result<T, u16>;

record! {
    struct Creation[10] {
        0 count: u16,
        2 path: Far,
        6 access: u16,
        8 file_type: u16,
    }

    struct Information[26] {
        0 path: Far,
        4 access_and_type: [u16; 2],
        8 total_blocks: u32,
        12 storage_and_dates: [u16; 5],
        22 blocks: u32,
    }

    struct Renaming[10] {
        0 count: u16,
        2 from: Far,
        6 to: Far,
    }

    struct Opening[8] {
        0 count: u16,
        2 reference: u16,
        4 path: Far,
    }

    struct Transfer[16] {
        0 count: u16,
        2 reference: u16,
        4 bytes: Far,
        8 requested: u32,
        12 transferred: u32,
    }

    struct Position[10] {
        0 count: u16,
        2 reference: u16,
        4 base: u16,
        6 offset: u32,
    }
}

/// A constant path.
#[macro_export]
macro_rules! path {
    ($text:literal) => {{
        static BYTES: [u8; $text.len() + 2] = {
            let mut bytes = [0; $text.len() + 2];
            bytes[0] = $text.len() as u8;
            bytes.split_at_mut(2).1.copy_from_slice($text.as_bytes());
            bytes
        };
        $crate::Far::to(BYTES.as_ptr())
    }};
}

fn call<T>(number: u16, block: &mut T) -> Result {
    // SAFETY: each caller here passes its call's own block.
    match unsafe { gsos::call(number, block) } {
        0 => Ok(()),
        error => Err(error),
    }
}

/// It fails if the name is taken.
pub fn create(path: Far, file_type: u16) -> Result {
    call(
        CREATE,
        &mut Creation {
            count: 3,
            path,
            access: FULL_ACCESS,
            file_type,
        },
    )
}

pub fn unlock(path: Far) -> Result {
    call(
        SET_FILE_INFO,
        &mut Creation {
            count: 2,
            path,
            access: FULL_ACCESS,
            ..Creation::ZERO
        },
    )
}

pub fn destroy(path: Far) -> Result {
    call(
        DESTROY,
        &mut Creation {
            count: 1,
            path,
            ..Creation::ZERO
        },
    )
}

/// It fails if the name is taken.
pub fn rename(from: Far, to: Far) -> Result {
    call(CHANGE_PATH, &mut Renaming { count: 2, from, to })
}

pub fn free_blocks_on_startup_disk() -> Result<u32> {
    let mut information = Information {
        path: Far::to(crate::pascal!("*/").as_ptr()),
        ..Information::ZERO
    };
    call(GET_FILE_INFO, &mut information)?;
    Ok(information.total_blocks.saturating_sub(information.blocks))
}

/// Meanwhile GS/OS reports a missing or faulty disk as an error, and shows no dialog.
pub fn quietly<R>(during: impl FnOnce() -> R) -> R {
    const NO_DIALOGS: u16 = 0x2000;
    let mut preferences = [1, 0];
    let is_known = call(GET_PREFERENCES, &mut preferences).is_ok();
    let _ = call(SET_PREFERENCES, &mut [1, NO_DIALOGS]);
    let result = during();
    if is_known {
        let _ = call(SET_PREFERENCES, &mut preferences);
    }
    result
}

/// An open file. Dropping it does not close it.
#[derive(Clone, Copy)]
pub struct File(u16);

impl File {
    pub fn open(path: Far) -> Result<Self> {
        let mut opening = Opening {
            count: 2,
            path,
            ..Opening::ZERO
        };
        call(OPEN, &mut opening).map(|()| Self(opening.reference))
    }

    /// Opens it for `work` alone.
    pub fn with(path: Far, work: impl FnOnce(Self) -> Result) -> Result {
        let file = Self::open(path)?;
        work(file).and(file.close())
    }

    pub fn close(self) -> Result {
        call(CLOSE, &mut [1, self.0])
    }

    pub fn read(self, into: Far, count: u32) -> Result {
        self.transfer(READ, into, count)
    }

    pub fn write(self, bytes: Far, count: u32) -> Result {
        self.transfer(WRITE, bytes, count)
    }

    fn transfer(self, number: u16, bytes: Far, requested: u32) -> Result {
        call(
            number,
            &mut Transfer {
                count: 4,
                reference: self.0,
                bytes,
                requested,
                ..Transfer::ZERO
            },
        )
    }

    pub fn seek(self, offset: u32) -> Result {
        self.place(SET_MARK, offset)
    }

    pub fn set_length(self, length: u32) -> Result {
        self.place(SET_END, length)
    }

    fn place(self, number: u16, offset: u32) -> Result {
        call(
            number,
            &mut Position {
                count: 3,
                reference: self.0,
                offset,
                ..Position::ZERO
            },
        )
    }
}
