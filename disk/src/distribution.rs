//! What is handed to a IIGS owner: the drivers, a test program and a Read.Me.

use crate::{BLOCKS_800K, File, Result, Volume, file_type, resource_fork};

pub const VOLUME_NAME: &str = "StyleWriter";
pub const DRIVERS_FOLDER: &str = "System/Drivers";
const READ_ME: &str = include_str!("read_me.txt");

/// One of the project's programs for the IIGS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Program {
    StyleWriter,
    Silentype,
    Spinwriter,
    TestPage,
}

impl Program {
    pub const ALL: [Self; 4] = [
        Self::StyleWriter,
        Self::Silentype,
        Self::Spinwriter,
        Self::TestPage,
    ];

    /// The file's name. The printer driver's lets it sit beside Apple's.
    pub fn name(self) -> &'static str {
        match self {
            Self::StyleWriter => "StyleWriter.RS",
            Self::Silentype => "Silentype",
            Self::Spinwriter => "Spinwriter",
            Self::TestPage => "TestPage",
        }
    }

    /// Where it goes on a volume.
    pub fn path(self) -> String {
        match self {
            Self::TestPage => self.name().into(),
            _ => format!("{DRIVERS_FOLDER}/{}", self.name()),
        }
    }
}

/// A program that changes how one prints, and so is installed only by choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddOn {
    Background,
    Pdf,
}

impl AddOn {
    pub fn name(self) -> &'static str {
        match self {
            Self::Background => "Print.Queue",
            Self::Pdf => "PDF.RS",
        }
    }

    /// Where it goes on a volume.
    pub fn path(self) -> String {
        match self {
            Self::Background => format!("System/System.Setup/{}", self.name()),
            Self::Pdf => format!("{DRIVERS_FOLDER}/{}", self.name()),
        }
    }

    pub fn file(self, load_file: &[u8]) -> File {
        let file = match self {
            Self::Background => File::new(file_type::PERMANENT_INIT, 0, load_file),
            Self::Pdf => File::printer_driver(load_file),
        };
        with_version(file, self.name(), load_file)
    }
}

/// The built programs, as OMF load files.
#[derive(Clone, Copy)]
pub struct Distribution<'a> {
    pub stylewriter: &'a [u8],
    pub silentype: &'a [u8],
    pub spinwriter: &'a [u8],
    pub test_page: &'a [u8],
}

impl Distribution<'_> {
    /// A program with its file type.
    pub fn file(&self, program: Program) -> File {
        let file = match program {
            Program::StyleWriter => File::printer_driver(self.stylewriter),
            Program::Silentype => File::device_driver(self.silentype),
            Program::Spinwriter => File::device_driver(self.spinwriter),
            Program::TestPage => File::application(self.test_page),
        };
        with_version(file, program.name(), self.stylewriter)
    }

    /// Every file by its path.
    pub fn files(&self) -> Vec<(String, File)> {
        let programs = Program::ALL.map(|program| (program.path(), self.file(program)));
        let read_me = ("Read.Me".into(), File::text(READ_ME));
        [read_me].into_iter().chain(programs).collect()
    }

    /// The 800K disk. It holds no dates, so the same programs always give the same bytes.
    pub fn disk(&self) -> Result<Volume> {
        disk_of(&self.files())
    }
}

/// Adds the version that the Finder shows, unless `same_build` has another in its messages.
fn with_version(mut file: File, name: &str, same_build: &[u8]) -> File {
    const VERSION: &[u8] = concat!(" ", env!("CARGO_PKG_VERSION")).as_bytes();
    if same_build
        .windows(VERSION.len())
        .any(|text| text == VERSION)
    {
        file.resources = Some(resource_fork::with_version(name));
    }
    file
}

/// An 800K disk with these files.
pub fn disk_of(files: &[(String, File)]) -> Result<Volume> {
    let mut volume = Volume::format(VOLUME_NAME, BLOCKS_800K)?;
    for (path, file) in files {
        volume.write(path, file)?;
    }
    Ok(volume)
}
