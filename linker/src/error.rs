//! What can stop a build.

use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{tool} is missing; install it with: {install}")]
    MissingTool {
        tool: &'static str,
        install: &'static str,
    },
    #[error("{tool} failed:\n{output}")]
    ToolFailed { tool: &'static str, output: String },
    #[error("not a static library for the MSP430: {0}")]
    BadInput(String),
    #[error("cannot translate `{function}`: {reason}")]
    Untranslatable { function: String, reason: String },
    #[error("there is no `.proc start`: include the program's entry with `toolbox_sys::assembly!`")]
    NoEntry,
    #[error(
        "the {segment} segment needs {size} bytes and the limit is 64 KB; its largest part is `{largest}`"
    )]
    SegmentTooLarge {
        segment: &'static str,
        size: usize,
        largest: String,
    },
    #[error("the code needs {0} banks and the limit is 11")]
    TooManyBanks(usize),
    #[error(
        "`{0}` uses part of an address; only whole 16-bit addresses, CODE_BANK and DATA_BANK can be relocated"
    )]
    NotRelocatable(String),
    #[error("{path}: {source}")]
    File {
        path: PathBuf,
        source: std::io::Error,
    },
}

impl Error {
    pub(crate) fn file(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        let path = path.to_owned();
        |source| Self::File { path, source }
    }
}

impl From<object::Error> for Error {
    fn from(error: object::Error) -> Self {
        Self::BadInput(error.to_string())
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    std::fs::read(path).map_err(Error::file(path))
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(Error::file(folder))?;
    }
    std::fs::write(path, bytes).map_err(Error::file(path))
}
