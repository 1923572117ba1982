//! The user's own KEGS or GSport, which `$KEGS` names. It opens a window.

use iigs_emulator::{AppleFiles, BootVolume};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

/// Where it listens for slot 1's printer.
pub const INCOMING_PORT: u16 = 6501;

#[derive(Clone, Copy, Debug)]
pub enum Line {
    Incoming,
    /// To this port of loopback. GSport has no such setting.
    Remote(u16),
}

/// The discriminant is its number in the settings.
#[derive(Clone, Copy, Debug)]
pub enum Speed {
    Unlimited = 0,
    Normal = 2,
}

/// Dropping it ends the emulator.
pub struct Kegs(Child);

fn program() -> PathBuf {
    let program = env::var_os("KEGS").expect("$KEGS names KEGS's or GSport's program");
    std::path::absolute(program).expect("it is a path")
}

pub fn is_gsport() -> bool {
    let name = program()
        .file_name()
        .unwrap_or_default()
        .to_ascii_lowercase();
    name.to_string_lossy().contains("gsport")
}

impl Kegs {
    /// The boot volume is `hd.hdv` in `folder`.
    pub fn start(folder: &Path, volume: &BootVolume, line: Line, speed: Speed) -> Self {
        let apple = AppleFiles::locate().unwrap_or_else(|error| panic!("{error}"));
        let volume = volume
            .build(&apple)
            .unwrap_or_else(|error| panic!("{error}"));
        let (name, ports) = match line {
            _ if is_gsport() => ("config.txt", "g_serial_type[0] = 0".into()),
            Line::Incoming => (
                "config.kegs",
                "g_serial_cfg[0] = 3\ng_serial_cfg[1] = 0".into(),
            ),
            Line::Remote(port) => (
                "config.kegs",
                format!(
                    "g_serial_cfg[0] = 2\ng_serial_remote_ip[0] = 127.0.0.1\n\
                     g_serial_remote_port[0] = {port}\ng_serial_cfg[1] = 0"
                ),
            ),
        };
        let settings = format!("s7d1 = hd.hdv\ng_limit_speed = {}\n{ports}\n", speed as u8);
        let start = || {
            fs::write(folder.join("hd.hdv"), volume.as_bytes())?;
            fs::write(folder.join("ROM.03"), rom(&apple))?;
            fs::write(folder.join(name), &settings)?;
            Command::new(program())
                .args(["-audio", "0", "-noshm"])
                .current_dir(folder)
                .stdin(Stdio::piped())
                .stdout(fs::File::create(folder.join("kegs.log"))?)
                .spawn()
        };
        Self(start().expect("$KEGS can be started"))
    }
}

/// MAME's second chip has its halves the other way round.
fn rom(apple: &AppleFiles) -> Vec<u8> {
    let chip = |name: &str| {
        let mut unzip = Command::new("unzip");
        unzip
            .arg("-p")
            .arg(apple.folder().join("apple2gs.zip"))
            .arg(name);
        unzip.output().expect("unzip can be run").stdout
    };
    let mut second = chip("341-0748");
    second.rotate_left(0x1_0000);
    [chip("341-0728"), second].concat()
}

impl Drop for Kegs {
    fn drop(&mut self) {
        // Either fails only if it is already gone.
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
