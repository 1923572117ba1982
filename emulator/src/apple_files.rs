//! The user's own copies of Apple's ROMs and System 6 disks.

use std::path::{Path, PathBuf};
use std::{env, fs};

use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, Image, Volume};

use crate::{Error, Result};

/// MAME's ROM sets. The IIGS borrows its keyboard's ROM from the IIe.
const IIGS_ROMS: &str = "apple2gs.zip";
pub(crate) const IIE_ROMS: &str = "apple2e.zip";

pub(crate) const SYSTEM_DISK: &str = "System.Disk";
pub(crate) const SYSTEM_TOOLS_1: &str = "SystemTools1";
pub(crate) const SYSTEM_TOOLS_2: &str = "SystemTools2";
/// Only System 6.0.4 has it.
pub(crate) const SYSTEM_TOOLS_3: &str = "SystemTools3";
pub(crate) const FONTS: &str = "Fonts";

/// A folder that holds the ROM sets and the system disks.
///
/// Disks are known by their volume names, so their files can have any name and container.
pub struct AppleFiles {
    folder: PathBuf,
    disks: Vec<Volume>,
}

impl AppleFiles {
    /// `$IIGS_FILES`, or else `~/.cache/iigs`.
    pub fn default_folder() -> PathBuf {
        match env::var_os("IIGS_FILES").filter(|folder| !folder.is_empty()) {
            Some(folder) => folder.into(),
            None => env::home_dir().unwrap_or_default().join(".cache/iigs"),
        }
    }

    /// The files in [`Self::default_folder`].
    pub fn locate() -> Result<Self> {
        Self::in_folder(Self::default_folder())
    }

    /// Fails with a list of all that is missing.
    pub fn in_folder(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = std::path::absolute(folder)?;
        let disks = floppies(&folder);
        let files = Self { folder, disks };
        let roms = [IIGS_ROMS, IIE_ROMS]
            .into_iter()
            .filter(|name| !files.folder.join(name).is_file())
            .map(|name| format!("MAME's ROM set {name}"));
        let disks = [SYSTEM_DISK, SYSTEM_TOOLS_1, SYSTEM_TOOLS_2, FONTS]
            .into_iter()
            .filter(|name| files.disk(name).is_err())
            .map(describe_disk);
        let missing: Vec<String> = roms.chain(disks).collect();
        match missing.is_empty() {
            true => Ok(files),
            false => Err(files.lacks(missing)),
        }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The disk with this volume name.
    pub fn disk(&self, name: &str) -> Result<&Volume> {
        let mut disks = self.disks.iter();
        let disk = disks.find(|disk| disk.name().eq_ignore_ascii_case(name));
        disk.ok_or_else(|| self.lacks(vec![describe_disk(name)]))
    }

    fn lacks(&self, missing: Vec<String>) -> Error {
        let folder = self.folder.clone();
        Error::MissingFiles { folder, missing }
    }
}

fn describe_disk(name: &str) -> String {
    format!("an 800K image of System 6.0.1's disk {name}")
}

/// The readable 800K ProDOS images in a folder, in the order of their file names.
fn floppies(folder: &Path) -> Vec<Volume> {
    let size = u64::from(BLOCKS_800K) * BLOCK_SIZE as u64;
    let with_any_header = size..2 * size;
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| fs::metadata(path).is_ok_and(|m| with_any_header.contains(&m.len())));
    paths.sort();
    let volume = |path| Image::open(path).ok()?.first_volume().ok();
    paths.into_iter().filter_map(volume).collect()
}
