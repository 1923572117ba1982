//! Writing files without ever replacing someone else's.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use tempfile::{NamedTempFile, TempPath};

/// A file's length and time of change.
type Stamp = (u64, Option<SystemTime>);

/// A file that is written whole, perhaps several times as a job grows.
pub struct OutputFile {
    wanted: PathBuf,
    /// Where the latest version went, and how to know it again.
    written: Option<(PathBuf, Stamp)>,
}

impl OutputFile {
    pub fn new(wanted: PathBuf) -> Self {
        Self {
            wanted,
            written: None,
        }
    }

    /// Replaces the earlier version if that is untouched and free, and otherwise takes a free name.
    pub fn write(&mut self, contents: &[u8]) -> Result<PathBuf> {
        self.replace_or_create(contents)
            .with_context(|| format!("cannot write {}", self.wanted.display()))
    }

    fn replace_or_create(&mut self, contents: &[u8]) -> io::Result<PathBuf> {
        let mut draft = draft_in(self.wanted.parent().unwrap_or(Path::new(".")))?;
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        // Windows settles a file's time of change only when it is closed.
        let draft = draft.into_temp_path();
        let new_stamp = stamp(&draft)?;
        let path = match &self.written {
            Some((path, old)) if stamp(path).is_ok_and(|now| now == *old) => {
                match draft.persist(path) {
                    Ok(()) => path.clone(),
                    // Windows replaces no file that a viewer has open.
                    Err(refused) => self.take_free_name(refused.path)?,
                }
            }
            _ => self.take_free_name(draft)?,
        };
        self.written = Some((path.clone(), new_stamp));
        Ok(path)
    }

    fn take_free_name(&self, mut draft: TempPath) -> io::Result<PathBuf> {
        let mut path = self.wanted.clone();
        let mut attempt = 1;
        loop {
            match draft.persist_noclobber(&path) {
                Ok(()) => return Ok(path),
                Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => draft = taken.path,
                Err(failed) => return Err(failed.error),
            }
            attempt += 1;
            path = with_suffix(&self.wanted, &format!(".{attempt}"));
        }
    }
}

fn stamp(path: &Path) -> io::Result<Stamp> {
    let metadata = fs::symlink_metadata(path)?;
    Ok((metadata.len(), metadata.modified().ok()))
}

/// A temporary file that gets an ordinary file's permissions, since it will become one.
pub fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".gsprint")
        .make_in(folder, |path| fs::File::create_new(path))
}

/// `path` with `suffix` before its extension.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    name.push(".");
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}
