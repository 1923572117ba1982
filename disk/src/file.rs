//! A file with everything that GS/OS knows about it except its name.

/// The ProDOS file types that this project writes.
pub mod file_type {
    pub const TEXT: u8 = 0x04;
    pub const BINARY: u8 = 0x06;
    pub const FOLDER: u8 = 0x0F;
    pub const APPLICATION: u8 = 0xB3;
    pub const PERMANENT_INIT: u8 = 0xB6;
    pub const DRIVER: u8 = 0xBB;
}

/// The bits of an access byte.
pub(crate) mod access {
    pub const READ: u8 = 0x01;
    pub const WRITE: u8 = 0x02;
    pub const NEEDS_BACKUP: u8 = 0x20;
    pub const RENAME: u8 = 0x40;
    pub const DESTROY: u8 = 0x80;
    pub const UNLOCKED: u8 = READ | WRITE | NEEDS_BACKUP | RENAME | DESTROY;
}

/// A ProDOS date and time as stored. The default means "no date", which keeps builds reproducible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timestamp(pub [u8; 4]);

/// A file's contents and attributes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub file_type: u8,
    pub aux_type: u16,
    pub access: u8,
    pub created: Timestamp,
    pub modified: Timestamp,
    pub data: Vec<u8>,
    /// The resource fork. An empty fork is not the same as none.
    pub resources: Option<Vec<u8>>,
}

impl File {
    /// An unlocked, undated file with no resource fork.
    pub fn new(file_type: u8, aux_type: u16, data: impl Into<Vec<u8>>) -> Self {
        Self {
            file_type,
            aux_type,
            access: access::UNLOCKED,
            created: Timestamp::default(),
            modified: Timestamp::default(),
            data: data.into(),
            resources: None,
        }
    }

    /// A desktop application. `StartUpTools` opens its resource fork, so it gets an empty one.
    pub fn application(load_file: impl Into<Vec<u8>>) -> Self {
        const GSOS_AWARE_DESKTOP_APPLICATION: u16 = 0xDB03;
        Self {
            resources: Some(crate::resource_fork::empty()),
            ..Self::new(
                file_type::APPLICATION,
                GSOS_AWARE_DESKTOP_APPLICATION,
                load_file,
            )
        }
    }

    /// A Print Manager printer driver.
    pub fn printer_driver(load_file: impl Into<Vec<u8>>) -> Self {
        Self::new(file_type::DRIVER, 0x0001, load_file)
    }

    /// A GS/OS driver for one device.
    pub fn device_driver(load_file: impl Into<Vec<u8>>) -> Self {
        Self::new(file_type::DRIVER, 0x0101, load_file)
    }

    /// A text file, with the carriage returns that end lines on an Apple II.
    pub fn text(text: &str) -> Self {
        let text = text.replace("\r\n", "\r").replace('\n', "\r");
        Self::new(file_type::TEXT, 0, text)
    }

    /// Whether each fork's length fits the three bytes that ProDOS has for it.
    pub(crate) fn fits_prodos(&self) -> bool {
        let mut forks = self.resources.iter().chain([&self.data]);
        forks.all(|fork| fork.len() < 1 << 24)
    }

    /// Whether the types and both forks are equal, whatever the dates and the access.
    pub fn has_same_contents(&self, other: &Self) -> bool {
        (self.file_type, self.aux_type) == (other.file_type, other.aux_type)
            && self.data == other.data
            && self.resources == other.resources
    }
}
