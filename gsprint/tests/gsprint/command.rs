//! Runs the real binary in a scratch folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use iigs_disk::{File, Image, Volume};
use tempfile::TempDir;

pub const DRIVER_PATH: &str = "System/Drivers/StyleWriter.RS";

pub struct Scratch {
    folder: TempDir,
    gsprint: fn() -> Command,
}

pub fn host_gsprint() -> Command {
    Command::new(env!("CARGO_BIN_EXE_gsprint"))
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self::running(host_gsprint)
    }

    pub fn running(gsprint: fn() -> Command) -> Self {
        let folder = TempDir::new().unwrap();
        Self { folder, gsprint }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn volume(&self, name: &str) -> Volume {
        Image::open(self.path(name))
            .unwrap()
            .first_volume()
            .unwrap()
    }

    /// The names of all that is in the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|e| e.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        let output = (self.gsprint)()
            .args(shlex::split(arguments).unwrap())
            .current_dir(&self.folder)
            .output()
            .unwrap();
        Outcome {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(0), "{outcome:?}");
        outcome
    }

    #[track_caller]
    pub fn fail(&self, arguments: &str, code: i32, cause: &str) {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(code), "{outcome:?}");
        assert!(outcome.stderr.contains(cause), "{outcome:?}");
    }
}

/// One of the load files that the build script made.
pub fn built(name: &str) -> Vec<u8> {
    fs::read(PathBuf::from(env!("OUT_DIR")).join(name)).unwrap()
}

/// The same with its types, and the resource fork that the distribution disk gives it.
pub fn shipped(name: &str, file_type: u8, aux_type: u16) -> File {
    static DISK: LazyLock<BTreeMap<String, File>> = LazyLock::new(|| {
        let scratch = Scratch::new();
        scratch.succeed("disk");
        files(&scratch.volume("StyleWriter.po"))
    });
    let load_file = built(name);
    let on_disk = DISK.values().find(|file| file.data == load_file).unwrap();
    File {
        resources: on_disk.resources.clone(),
        ..File::new(file_type, aux_type, load_file)
    }
}

/// Every file by its path, in the case in which it is stored.
pub fn files(volume: &Volume) -> BTreeMap<String, File> {
    let entries = volume.walk().unwrap().into_iter();
    entries
        .filter(|(_, entry)| !entry.is_folder())
        .map(|(path, _)| (path.clone(), volume.read(&path).unwrap()))
        .collect()
}
