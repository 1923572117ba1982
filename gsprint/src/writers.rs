//! Finds other programs that have a file open for writing.
//!
//! Saving an image replaces its file. An emulator that had it open would go on writing to the old
//! one, which no longer has a name, and all that its user then saved would be lost.

use std::path::Path;

use anyhow::{Result, bail};

pub fn ensure_none(path: &Path) -> Result<()> {
    match find(path) {
        Some(name) => bail!("{name} has it open. Quit that first"),
        None => Ok(()),
    }
}

/// The name of one such program. Other users' programs cannot be seen.
#[cfg(target_os = "linux")]
fn find(path: &Path) -> Option<String> {
    use std::fs;
    use std::os::unix::fs::MetadataExt;

    /// A descriptor's link has the permissions that the file was opened with.
    const OWNER_WRITES: u32 = 0o200;
    let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    let wanted = identity(path)?;
    let is_writing = |link: fs::DirEntry| {
        let is_writable = link
            .metadata()
            .is_ok_and(|link| link.mode() & OWNER_WRITES != 0);
        is_writable && identity(&link.path()) == Some(wanted)
    };
    let mut processes = fs::read_dir("/proc")
        .ok()?
        .flatten()
        .map(|entry| entry.path());
    let writer = processes.find(|process| {
        let links = fs::read_dir(process.join("fd"));
        links.into_iter().flatten().flatten().any(is_writing)
    })?;
    let name = fs::read_to_string(writer.join("comm")).ok()?;
    Some(name.trim().into())
}

#[cfg(not(target_os = "linux"))]
fn find(_: &Path) -> Option<String> {
    None
}
