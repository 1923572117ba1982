//! Keeps gsprint off an image that another program is writing.
//!
//! Saving an image replaces its file. An emulator that had it open would go on writing to the old
//! one, which no longer has a name, and all that its user then saved would be lost.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail};

/// Keeps other gsprints off the image until the result is dropped, since two writers would ruin it.
#[cfg(not(windows))]
pub fn lock(image: &Path) -> Result<Option<fs::File>> {
    // Opening a pipe would wait for its other end.
    if !fs::metadata(image)?.is_file() {
        return Ok(None);
    }
    let file = fs::File::open(image)?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => bail!("it is in use by another gsprint"),
        // A file system without locks is no reason not to run.
        Ok(()) | Err(fs::TryLockError::Error(_)) => Ok(Some(file)),
    }
}

/// Windows replaces no file that is open, even for reading, so this only checks that it is not.
/// A lock would stop gsprint's own reading and renaming.
#[cfg(windows)]
pub fn lock(image: &Path) -> Result<Option<fs::File>> {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARING_VIOLATION: i32 = 32;
    match fs::File::options().read(true).share_mode(0).open(image) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => {
            bail!("another program has it open. Quit that first")
        }
        _ => Ok(None),
    }
}

pub fn ensure_none(path: &Path) -> Result<()> {
    match find(path) {
        Some(name) => bail!("{name} has it open. Quit that first"),
        None => Ok(()),
    }
}

/// The name of one such program. Other users' programs cannot be seen.
#[cfg(target_os = "linux")]
fn find(path: &Path) -> Option<String> {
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

#[cfg(all(unix, not(target_os = "linux")))]
use find_with_lsof as find;

/// macOS has no `/proc`, but comes with lsof.
#[cfg(all(unix, any(test, not(target_os = "linux"))))]
fn find_with_lsof(path: &Path) -> Option<String> {
    let mut lsof = std::process::Command::new("lsof");
    let output = lsof.args(["-F", "ca", "--"]).arg(path).output().ok()?;
    // Each program's name follows a c, and then each of its descriptors' access follows an a.
    let mut name = None;
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        match line.split_at_checked(1) {
            Some(("c", command)) => name = Some(command.to_owned()),
            Some(("a", "w" | "u")) => return name,
            _ => {}
        }
    }
    None
}

/// [`lock`] has looked already.
#[cfg(not(unix))]
fn find(_: &Path) -> Option<String> {
    None
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn lsof_finds_a_writer_but_not_a_reader() {
        let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        for (reads, writes) in [(true, false), (false, true), (true, true)] {
            let mut options = fs::File::options();
            let _open = options.read(reads).write(writes).open(&path).unwrap();
            let is_this_program = find_with_lsof(&path).map(|name| name.starts_with("gsprint"));
            assert_eq!(is_this_program, writes.then_some(true), "is lsof missing?");
        }
    }
}
