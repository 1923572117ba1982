//! Reads the file of scripts.

use toolbox_sys::{Far, file, path};

/// GS/OS closes it when the application quits.
pub struct File(file::File);

impl File {
    pub fn open() -> Option<Self> {
        const _: () = assert!(matches!(crate::format::FILE_NAME.as_bytes(), b"Scripts"));
        file::File::open(path!("*:Scripts")).ok().map(Self)
    }

    /// `buffer` must have room for `size` bytes.
    pub fn read(&self, buffer: Far, size: u16) -> Option<()> {
        self.0.read(buffer, size.into()).ok()
    }

    pub fn word(&self) -> Option<u16> {
        let mut word = 0_u16;
        self.read(Far::to(&raw mut word).cast(), 2)?;
        Some(word)
    }
}
