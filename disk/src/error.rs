//! What can be wrong with an image, in words for its owner.

/// Why an image could not be read or changed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    Unsupported(String),
    #[error("it holds no ProDOS volume")]
    NotProdos,
    #[error("it is an HFS volume, and GS/OS starts only from ProDOS volumes")]
    Hfs,
    #[error("the volume {0} is not a GS/OS system volume: it has no System/GS.OS")]
    NotSystem(String),
    #[error("the image is truncated: it should hold {expected} bytes but has {found}")]
    Truncated { expected: u64, found: u64 },
    #[error("the volume is damaged: {0}")]
    Damaged(String),
    #[error("the volume is damaged: the folder {0} loops back on itself")]
    Looping(String),
    #[error("the volume is full: {}", shortage(path, *needed, *free))]
    Full {
        path: String,
        needed: usize,
        free: usize,
    },
    #[error("the top folder is full: there is no room in it for {0}")]
    TopFolderFull(String),
    #[error("{0} is locked")]
    Locked(String),
    #[error("{0} was not found")]
    NotFound(String),
    #[error("{0} is a file, not a folder")]
    NotAFolder(String),
    #[error("{0} is not a file")]
    NotAFile(String),
    #[error("{0:?} is not a ProDOS name: up to 15 letters, digits and periods, a letter first")]
    BadName(String),
    #[error("{0} is over ProDOS's limit of 16 MB for a fork")]
    TooLarge(String),
}

fn shortage(what: &str, needed: usize, free: usize) -> String {
    let blocks = |count: usize| match count {
        1 => "1 block".to_owned(),
        _ => format!("{count} blocks"),
    };
    let verb = if free == 1 { "is" } else { "are" };
    let short = needed.saturating_sub(free);
    format!(
        "{what} needs {}, and {free} {verb} free. Remove at least {} ({}K) of files, or use a larger volume",
        blocks(needed),
        blocks(short),
        short.div_ceil(2)
    )
}

pub type Result<T> = std::result::Result<T, Error>;
