//! Makes a hard disk that starts GS/OS and can print, out of Apple's floppies.

use iigs_disk::distribution::DRIVERS_FOLDER;
use iigs_disk::printer_setup::{self, PrinterSetup};
use iigs_disk::{File, Name, Volume};

use crate::apple_files::{FONTS, SYSTEM_DISK, SYSTEM_TOOLS_1, SYSTEM_TOOLS_2, SYSTEM_TOOLS_3};
use crate::{AppleFiles, Error, Port, Result};

/// Apple's drivers, which every boot volume has, for [`BootVolume::printer`].
pub const APPLE_STYLEWRITER: &str = "StyleWriter";
pub const APPLE_IMAGEWRITER: &str = "ImageWriter";

const VOLUME_NAME: &str = "HD";
const START: &str = "System/Start";
const TEACH: &str = "Teach";

// These lists name files, or folders with all that they hold.
const FROM_SYSTEM_DISK: &[&str] = &["ProDOS", "System", "Icons", "Basic.System"];
/// With this driver the Finder polls the empty 5.25-inch drives.
const UNWANTED: &[&str] = &["System/Drivers/AppleDisk5.25"];
const FROM_SYSTEM_TOOLS_1: &[&str] = &[
    "System/Finder",
    "System/CDevs/DirectConnect",
    "System/CDevs/Modem",
    "System/CDevs/Slots",
    "System/Drivers/Printer",
    "System/Drivers/Modem",
    "System/Drivers/StyleWriter",
    "System/Drivers/ImageWriter",
    "System/Fonts",
    "System/Tools",
];
const TEACH_AND_DOCUMENTS: &[&str] = &[TEACH, "Read.Me", "Shortcuts", "Whats.New"];
const LARGE_FONTS: &[&str] = &["System/Fonts"];

/// The program that GS/OS starts.
#[derive(Clone, Debug, Default)]
pub enum Start {
    #[default]
    Finder,
    Teach,
    /// A desktop application's load file. It is given an empty resource fork.
    Application(Vec<u8>),
}

/// What to put on the 32 MB volume `:HD`.
///
/// It always has the Finder, the Control Panels with DC Printer, Apple's port, StyleWriter and
/// ImageWriter drivers and, at its top, Teach with the documents Read.Me, Shortcuts and Whats.New.
#[derive(Clone, Debug)]
pub struct BootVolume {
    /// Files for `System/Drivers` by name: see [`File::printer_driver`] and [`File::device_driver`].
    pub drivers: Vec<(String, File)>,
    /// The file name of the chosen printer driver. With `None` no printer has been chosen yet.
    pub printer: Option<String>,
    pub port: Port,
    /// Whether to add the 27 to 96-point fonts of the Fonts disk.
    pub large_fonts: bool,
    /// More files by path. They are written last, so they can replace any other.
    pub files: Vec<(String, File)>,
    pub start: Start,
}

impl Default for BootVolume {
    fn default() -> Self {
        Self {
            drivers: Vec::new(),
            printer: None,
            port: Port::Printer,
            large_fonts: true,
            files: Vec::new(),
            start: Start::Finder,
        }
    }
}

impl BootVolume {
    pub fn build(&self, apple: &AppleFiles) -> Result<Volume> {
        let mut volume = self.system(apple)?;
        match &self.start {
            Start::Finder => {} // the system disk's own
            Start::Teach => volume.write(START, &volume.read(TEACH)?)?,
            Start::Application(code) => volume.write(START, &File::application(&code[..]))?,
        }
        for (name, file) in &self.drivers {
            volume.write(&format!("{DRIVERS_FOLDER}/{name}"), file)?;
        }
        if let Some(printer) = &self.printer {
            let mut setup = PrinterSetup::default();
            setup.select(Name::new(printer)?, self.port);
            volume.write(printer_setup::PATH, &setup.to_file())?;
        }
        for (path, file) in &self.files {
            volume.write(path, file)?;
        }
        if let Some(printer) = &self.printer
            && !volume.contains(&format!("{DRIVERS_FOLDER}/{printer}"))?
        {
            let reason = format!("the chosen printer driver {printer} is not on the boot volume");
            return Err(Error::BadSetting(reason));
        }
        Ok(volume)
    }

    /// Apple's part of the volume.
    fn system(&self, apple: &AppleFiles) -> Result<Volume> {
        let mut volume = Volume::format(VOLUME_NAME, u16::MAX)?;
        volume.copy_boot_code(apple.disk(SYSTEM_DISK)?)?;
        let mut copy = |disk, wanted| copy(apple.disk(disk)?, wanted, &mut volume);
        copy(SYSTEM_DISK, FROM_SYSTEM_DISK)?;
        copy(SYSTEM_TOOLS_1, FROM_SYSTEM_TOOLS_1)?;
        match apple.disk(SYSTEM_TOOLS_2)?.contains(TEACH)? {
            true => copy(SYSTEM_TOOLS_2, TEACH_AND_DOCUMENTS)?,
            false => copy(SYSTEM_TOOLS_3, TEACH_AND_DOCUMENTS)?,
        }
        if self.large_fonts {
            copy(FONTS, LARGE_FONTS)?;
        }
        Ok(volume)
    }
}

fn copy(from: &Volume, wanted: &[&str], to: &mut Volume) -> Result<()> {
    for (path, entry) in from.walk()? {
        let is_listed = |list: &[&str]| list.iter().any(|listed| is_within(&path, listed));
        if !entry.is_folder() && is_listed(wanted) && !is_listed(UNWANTED) && !to.contains(&path)? {
            to.write(&path, &from.read(&path)?)?;
        }
    }
    Ok(())
}

/// Whether `path` is `listed` or lies in it.
fn is_within(path: &str, listed: &str) -> bool {
    let mut names = path.split('/');
    let mut wanted = listed.split('/');
    wanted.all(|wanted| names.next().is_some_and(|n| n.eq_ignore_ascii_case(wanted)))
}
