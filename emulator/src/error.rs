//! Why the emulator could not start or finish.

use std::path::PathBuf;
use std::time::Duration;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "{} lacks {}; put them there, or set IIGS_FILES to the folder that has them",
        folder.display(),
        missing.join(", ")
    )]
    MissingFiles {
        folder: PathBuf,
        missing: Vec<String>,
    },
    #[error(
        "MAME was not found; install it with `sudo apt-get install mame` or `brew install mame`, \
         or set MAME to its path"
    )]
    MameNotFound,
    #[error("MAME failed ({status}):\n{log}")]
    MameFailed { status: String, log: String },
    #[error("MAME was still running after {0:?}, and was stopped")]
    TimedOut(Duration),
    #[error("{0}")]
    BadSetting(String),
    #[error("{}: {cause}", path.display())]
    BadImage {
        path: PathBuf,
        cause: iigs_disk::Error,
    },
    #[error(transparent)]
    Disk(#[from] iigs_disk::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

pub type Result<T> = std::result::Result<T, Error>;
