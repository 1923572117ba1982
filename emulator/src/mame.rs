//! The MAME process.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

use iigs_disk::{Image, Volume};
use tempfile::TempDir;

use crate::{Display, Error, Result};

/// Debian puts MAME in a folder that is not on every PATH.
const PROGRAMS: [&str; 2] = ["mame", "/usr/games/mame"];
const LOG: &str = "mame.log";
const POLL_INTERVAL: Duration = Duration::from_millis(50);
// Files that prelude.lua leaves.
const STOPPED: &str = "stopped";
const SCRIPT_ERROR: &str = "script-error";

/// A running or finished MAME. Dropping it ends MAME and deletes its folder.
pub struct Emulator {
    mame: Child,
    folder: TempDir,
    boot_image: PathBuf,
}

impl Emulator {
    pub(crate) fn spawn(
        folder: TempDir,
        boot_image: PathBuf,
        options: &[OsString],
        display: Display,
    ) -> Result<Self> {
        let log = fs::File::create(folder.path().join(LOG))?;
        for program in programs()? {
            let mut command = Command::new(program);
            command.args(options).current_dir(folder.path());
            command.stdin(Stdio::null());
            command.stdout(log.try_clone()?).stderr(log.try_clone()?);
            // Otherwise SDL swallows Control-C, and MAME outlives its caller.
            command.env("SDL_NO_SIGNAL_HANDLERS", "1");
            if display == Display::Headless {
                command.envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")]);
            }
            match command.spawn() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                result => {
                    return Ok(Self {
                        mame: result?,
                        folder,
                        boot_image,
                    });
                }
            }
        }
        Err(Error::MameNotFound)
    }

    /// MAME's working folder, where a script's own files and the screenshots are.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The PNG file that `iigs.screenshot(name)` writes.
    pub fn screenshot(&self, name: &str) -> PathBuf {
        self.folder().join(format!("{name}.png"))
    }

    /// What MAME and the script have printed.
    pub fn log(&self) -> String {
        let log = fs::read(self.folder().join(LOG)).unwrap_or_default();
        String::from_utf8_lossy(&log).into_owned()
    }

    /// The boot volume with whatever the IIGS wrote to it. Read it once MAME has quit.
    pub fn boot_volume(&self) -> Result<Volume> {
        Ok(Image::open(&self.boot_image)?.first_volume()?)
    }

    /// Whether MAME has quit. Fails if it could not start, or if the script raised an error.
    pub fn has_quit(&mut self) -> Result<bool> {
        match self.mame.try_wait()? {
            Some(status) => self.judge(status).map(|()| true),
            None => Ok(false),
        }
    }

    /// Waits for MAME to quit, and ends it if that takes longer than `timeout` on the host's clock.
    pub fn wait(&mut self, timeout: Duration) -> Result<()> {
        let start = Instant::now();
        while !self.has_quit()? {
            if start.elapsed() > timeout {
                self.stop();
                return Err(Error::TimedOut(timeout));
            }
            thread::sleep(POLL_INTERVAL);
        }
        Ok(())
    }

    fn judge(&self, status: ExitStatus) -> Result<()> {
        let script_error = fs::read_to_string(self.folder().join(SCRIPT_ERROR));
        // MAME 0.251 can crash while it tears down a script's memory taps, after all its work.
        let ran_to_its_end = status.success() || self.folder().join(STOPPED).exists();
        let status = match script_error {
            Ok(message) => message,
            Err(_) if ran_to_its_end => return Ok(()),
            Err(_) => status.to_string(),
        };
        let log = self.log().trim_end().into();
        Err(Error::MameFailed { status, log })
    }

    fn stop(&mut self) {
        // Either fails only if MAME is already gone.
        self.mame.kill().ok();
        self.mame.wait().ok();
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        self.stop();
    }
}

fn programs() -> io::Result<Vec<PathBuf>> {
    Ok(match env::var_os("MAME").map(PathBuf::from) {
        // MAME runs in a folder of its own, where a relative path would mean something else.
        Some(path) if path.components().count() > 1 => vec![std::path::absolute(path)?],
        Some(name) => vec![name],
        None => PROGRAMS.map(PathBuf::from).into(),
    })
}
