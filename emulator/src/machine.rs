//! The IIGS to emulate, and the folder and the options that make MAME do so.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, Image, Volume};
use tempfile::TempDir;

use crate::apple_files::IIE_ROMS;
use crate::{AppleFiles, Cable, Emulator, Error, Result, hard_disk, serial};

const PRELUDE: &str = include_str!("prelude.lua");
const MEGABYTES: std::ops::RangeInclusive<u8> = 1..=8;
/// MAME's names for the 3.5-inch drives.
const FLOPPY_DRIVES: [&str; 2] = ["-flop3", "-flop4"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rom {
    Rom01,
    #[default]
    Rom03,
}

impl Rom {
    fn mame_system(self) -> &'static str {
        match self {
            Self::Rom01 => "apple2gsr1",
            Self::Rom03 => "apple2gs",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Display {
    /// A window, sound and the speed of a real IIGS.
    Window,
    /// No window, no sound, and as fast as the host can go. Screenshots still work.
    #[default]
    Headless,
}

/// A IIGS with a hard disk in slot 7.
#[derive(Clone, Debug)]
pub struct Machine {
    pub rom: Rom,
    /// RAM, from 1 to 8.
    pub megabytes: u8,
    pub display: Display,
    /// At most one for each port.
    pub cables: Vec<Cable>,
    /// More images, which the IIGS may write to: up to two 800K disks and one hard disk.
    pub disks: Vec<PathBuf>,
    /// Lua that runs once, as the machine starts, in [`Emulator::folder`].
    pub script: String,
    /// Emulated seconds after which MAME quits.
    pub seconds_limit: Option<u32>,
    /// Passed to MAME last.
    pub mame_options: Vec<OsString>,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            rom: Rom::Rom03,
            megabytes: 4,
            display: Display::Headless,
            cables: Vec::new(),
            disks: Vec::new(),
            script: String::new(),
            seconds_limit: None,
            mame_options: Vec::new(),
        }
    }
}

impl Machine {
    /// Starts from a throw-away copy of `volume`.
    pub fn start(&self, apple: &AppleFiles, volume: &Volume) -> Result<Emulator> {
        let folder = TempDir::with_prefix("iigs-")?;
        let image = folder.path().join("boot.hdv");
        fs::write(&image, volume.as_bytes())?;
        self.launch(apple, folder, &image)
    }

    /// Starts from a `.hdv` or `.2mg` file, which keeps what the IIGS writes.
    pub fn start_from_image(&self, apple: &AppleFiles, image: &Path) -> Result<Emulator> {
        self.launch(apple, TempDir::with_prefix("iigs-")?, image)
    }

    fn launch(&self, apple: &AppleFiles, folder: TempDir, image: &Path) -> Result<Emulator> {
        let image = std::path::absolute(image)?;
        let drives = Drives::new(&image, &self.disks)?;
        let mut options = self.options(apple)?;
        options.extend(drives.options);
        options.extend(self.mame_options.iter().cloned());

        let system = self.rom.mame_system();
        let write = |path: &str, contents: &[u8]| {
            let path = folder.path().join(path);
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(path, contents)
        };
        // MAME looks for the IIe's keyboard ROM only in sets that bear the IIGS's name.
        write(
            "roms/apple2gs.zip",
            &fs::read(apple.folder().join(IIE_ROMS))?,
        )?;
        let card_rom = hard_disk::rom(drives.hard_disk_sizes);
        write(&format!("roms/{}", hard_disk::ROM_PATH), &card_rom)?;
        let settings = serial::settings(system, &self.cables)?;
        write(&format!("cfg/{system}.cfg"), settings.as_bytes())?;
        write("prelude.lua", PRELUDE.as_bytes())?;
        write("script.lua", self.script.as_bytes())?;
        Emulator::spawn(folder, image, &options, self.display)
    }

    fn options(&self, apple: &AppleFiles) -> Result<Vec<OsString>> {
        if !MEGABYTES.contains(&self.megabytes) {
            let reason = format!("a IIGS has 1 to 8 MB of RAM, not {}", self.megabytes);
            return Err(Error::BadSetting(reason));
        }
        let mut words = format!(
            "{} -ramsize {}M -noreadconfig -skip_gameinfo -cfg_directory cfg \
             -nvram_directory nvram -snapshot_directory . {}",
            self.rom.mame_system(),
            self.megabytes,
            match self.display {
                Display::Window => "-window -nomaximize -mouse",
                Display::Headless => "-video none -sound none -nothrottle",
            }
        );
        if !self.script.is_empty() {
            words += " -autoboot_script prelude.lua";
        }
        if let Some(seconds) = self.seconds_limit {
            words += &format!(" -seconds_to_run {seconds}");
        }
        let mut options: Vec<OsString> = words.split(' ').map(Into::into).collect();
        let mut rom_path = OsString::from("roms;");
        rom_path.push(apple.folder());
        options.extend(["-rompath".into(), rom_path]);
        options.extend(hard_disk::CARD_OPTIONS.map(Into::into));
        options.extend(serial::options(&self.cables)?.into_iter().map(Into::into));
        Ok(options)
    }
}

/// Which image is in which drive.
struct Drives {
    options: Vec<OsString>,
    hard_disk_sizes: [u16; 2],
}

impl Drives {
    fn new(boot_image: &Path, others: &[PathBuf]) -> Result<Self> {
        let mut drives = Self {
            options: vec!["-hard1".into(), boot_image.into()],
            hard_disk_sizes: [hard_disk_size(boot_image)?, 0],
        };
        let mut floppy_drives = FLOPPY_DRIVES.into_iter();
        for image in others {
            let drive = match inspect(image)?.0 {
                BLOCKS_800K => floppy_drives.next(),
                _ if drives.hard_disk_sizes[1] == 0 => {
                    drives.hard_disk_sizes[1] = hard_disk_size(image)?;
                    Some("-hard2")
                }
                _ => None,
            };
            let drive = drive.ok_or_else(|| {
                Error::BadSetting(format!(
                    "no drive is left for {}: there is room for two 800K disks and one hard disk",
                    image.display()
                ))
            })?;
            let image = std::path::absolute(image)?;
            drives.options.extend([drive.into(), image.into()]);
        }
        Ok(drives)
    }
}

/// An image's size in blocks, and whether the hard-disk card can use it as it is.
fn inspect(path: &Path) -> Result<(u16, bool)> {
    let inspect = || {
        let image = Image::open(path)?;
        let blocks = image.first_volume()?.as_bytes().len() / BLOCK_SIZE;
        Ok((blocks as u16, image.is_plain()))
    };
    inspect().map_err(|cause| Error::BadImage {
        path: path.into(),
        cause,
    })
}

fn hard_disk_size(path: &Path) -> Result<u16> {
    match inspect(path)? {
        (blocks, true) => Ok(blocks),
        (_, false) => Err(Error::BadSetting(format!(
            "{} cannot be a hard disk: it must be plain ProDOS blocks or a .2mg of them",
            path.display()
        ))),
    }
}
