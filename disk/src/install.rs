//! Puts the drivers on someone's own GS/OS volume.

use std::fmt;

use crate::device_settings::{self, Setting};
use crate::distribution::{AddOn, DRIVERS_FOLDER, Distribution, Program};
use crate::printer_setup::{self, Port, PrinterSetup};
use crate::{Error, File, Name, Result, Volume};

const GS_OS: &str = "System/GS.OS";
/// Added by System 5.
const RESOURCE_MANAGER: &str = "System/System.Setup/Resource.Mgr";
/// Dropped by System 6.
const EXPRESS_LOAD: &str = "System/ExpressLoad";
/// The bit of a driver's auxiliary type that the Finder's Inactive box sets.
const INACTIVE: u16 = 0x8000;

/// What to do besides adding or updating the StyleWriter driver.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// More programs to add. Text drivers that are already there are updated in any case.
    pub extras: Vec<Program>,
    /// Whether to make the StyleWriter driver the chosen printer.
    pub select: bool,
    /// The port to choose with it. By default, the port driver that is chosen now.
    pub port: Option<Port>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Added,
    Updated,
    AlreadyCurrent,
}

impl Change {
    /// As a sentence about the file or folder at `path`.
    pub fn describe(self, volume: &Volume, path: &str) -> String {
        let path = format!("/{}/{path}", volume.name());
        match self {
            Self::Added => format!("Added {path}"),
            Self::Updated => format!("Updated {path}"),
            Self::AlreadyCurrent => format!("{path} is up to date"),
        }
    }
}

/// Something that printing needs and that only Apple's disks can supply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    System6,
    PrintManager,
    PortDriver(Port),
    ControlPanel,
}

impl Missing {
    /// The file, and the System 6 disk that has it.
    fn source(self) -> (String, &'static str) {
        match self {
            Self::System6 => (GS_OS.into(), "Install"),
            Self::PrintManager => ("System/Tools/Tool019".into(), "System.Disk"),
            Self::PortDriver(port) => {
                let path = format!("{DRIVERS_FOLDER}/{}", port.driver_name());
                (path, "SystemTools1")
            }
            Self::ControlPanel => ("System/CDevs/DirectConnect".into(), "SystemTools1"),
        }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (path, disk) = self.source();
        let what = match self {
            Self::System6 => {
                return write!(
                    f,
                    "this system is older than System 5: update it with the {disk} disk of Apple's System 6"
                );
            }
            Self::PrintManager => "the Print Manager",
            Self::PortDriver(Port::Printer) => "the printer port's driver",
            Self::PortDriver(Port::Modem) => "the modem port's driver",
            Self::ControlPanel => "the DC Printer control panel",
        };
        write!(f, "{what} is missing: copy {path} from Apple's {disk} disk")
    }
}

/// What [`install`] did and found.
#[derive(Debug)]
pub struct Report {
    pub changes: Vec<(Program, Change)>,
    /// The port, if the driver was selected with one of the built-in ports.
    pub selected: Option<Port>,
    pub missing: Vec<Missing>,
}

/// Whether GS/OS can start from the volume.
pub fn is_system_volume(volume: &Volume) -> Result<bool> {
    volume.contains(GS_OS)
}

/// Whether it starts System 5.0.x, on which the printer driver works.
pub fn is_system_5(volume: &Volume) -> Result<bool> {
    Ok(volume.contains(EXPRESS_LOAD)? && volume.contains(RESOURCE_MANAGER)?)
}

/// Returns a copy of `volume` with the drivers on it.
pub fn install(
    volume: &Volume,
    distribution: &Distribution,
    request: &Request,
) -> Result<(Volume, Report)> {
    let installed = install_with(volume, distribution, request, &Extras::default())?;
    Ok((installed.volume, installed.report))
}

/// What [`install_with`] does besides.
#[derive(Clone, Default)]
pub struct Extras {
    /// Each with its load file. One that is not `wanted` is only updated, if it is there.
    pub add_ons: &'static [(AddOn, &'static [u8])],
    pub wanted: Vec<AddOn>,
    /// Each one's device is added if need be.
    pub settings: Vec<Setting>,
    /// The file name of the driver to select, if it is not StyleWriter.RS.
    pub printer: Option<String>,
}

pub struct Installed {
    pub volume: Volume,
    pub report: Report,
    pub add_ons: Vec<(AddOn, Change)>,
}

pub fn install_with(
    volume: &Volume,
    distribution: &Distribution,
    request: &Request,
    extras: &Extras,
) -> Result<Installed> {
    let mut request = request.clone();
    request.extras.push(Program::StyleWriter);
    install_only(volume, distribution, &request, extras)
}

/// Like [`install_with`], but StyleWriter.RS is added only if it is among the request's extras.
pub fn install_only(
    volume: &Volume,
    distribution: &Distribution,
    request: &Request,
    extras: &Extras,
) -> Result<Installed> {
    volume.check()?;
    if !is_system_volume(volume)? {
        return Err(Error::NotSystem(volume.name().into()));
    }
    let mut programs = Vec::new();
    let mut files = Vec::new();
    for program in Program::ALL {
        if let Some(file) = wanted_file(volume, distribution, request, extras, program)? {
            programs.push(program);
            files.push((program.path(), file));
        }
    }
    let mut add_ons = Vec::new();
    for &(add_on, load_file) in extras.add_ons {
        let path = add_on.path();
        let mut file = add_on.file(load_file);
        if !extras.wanted.contains(&add_on) {
            if !volume.contains(&path)? {
                continue;
            }
            file.aux_type |= volume.read(&path)?.aux_type & INACTIVE;
        }
        add_ons.push(add_on);
        files.push((path, file));
    }
    let setup = read_setup(volume);
    let current_port = setup.as_ref().ok().and_then(PrinterSetup::serial_port);
    let port = request.port.or(current_port).unwrap_or_default();
    let keeps_port = match &setup {
        Ok(setup) if request.port.is_none() && current_port.is_none() => {
            has_port_driver(volume, setup)?
        }
        _ => false,
    };
    if request.select {
        let mut setup = setup?;
        let printer = extras
            .printer
            .as_deref()
            .unwrap_or(Program::StyleWriter.name());
        let path = format!("{DRIVERS_FOLDER}/{printer}");
        if !volume.contains(&path)? && files.iter().all(|file| file.0 != path) {
            return Err(Error::NotFound(path));
        }
        match keeps_port {
            true => setup.select_printer(Name::new(printer)?),
            false => setup.select(Name::new(printer)?, port),
        }
        files.push((printer_setup::PATH.into(), setup.to_file()));
    }

    let (volume, changes) = add_files(volume, &files)?;
    let mut changes = changes.into_iter();
    let report = Report {
        changes: programs.into_iter().zip(&mut changes).collect(),
        selected: (request.select && !keeps_port).then_some(port),
        missing: missing(&volume, (!keeps_port).then_some(port), request.select)?,
    };
    Ok(Installed {
        volume,
        report,
        add_ons: add_ons.into_iter().zip(changes).collect(),
    })
}

fn wanted_file(
    volume: &Volume,
    distribution: &Distribution,
    request: &Request,
    extras: &Extras,
    program: Program,
) -> Result<Option<File>> {
    let mut settings = extras
        .settings
        .iter()
        .filter(|s| s.program() == program)
        .peekable();
    let is_asked_for = request.extras.contains(&program)
        || program == Program::StyleWriter && volume.contains(&program.path())?
        || settings.peek().is_some();
    let is_device = matches!(program, Program::Silentype | Program::Spinwriter);
    let mut file = distribution.file(program);
    if is_device && volume.contains(&program.path())? {
        let old = volume.read(&program.path())?;
        device_settings::carry_over(program, &old.data, &mut file.data);
        if !is_asked_for {
            file.aux_type |= old.aux_type & INACTIVE;
        }
    } else if !is_asked_for {
        return Ok(None);
    }
    match settings.all(|setting| setting.apply(&mut file.data)) {
        true => Ok(Some(file)),
        false => Err(Error::Unsupported(format!(
            "this {} has no settings",
            program.name()
        ))),
    }
}

/// Returns a copy of the volume with these files on it, by their paths.
pub fn add_files(before: &Volume, files: &[(String, File)]) -> Result<(Volume, Vec<Change>)> {
    let mut volume = before.clone();
    let changes = files
        .iter()
        .map(|(path, file)| put(&mut volume, path, file));
    match changes.collect() {
        Err(Error::Full { .. }) => {
            let growth = files.iter().map(|(path, file)| before.growth(path, file));
            let free = before.free_blocks();
            Err(Error::Full {
                path: "the installation".into(),
                needed: growth.sum::<Result<isize>>()?.max(free as isize + 1) as usize,
                free,
            })
        }
        changes => changes.map(|changes| (volume, changes)),
    }
}

fn put(volume: &mut Volume, path: &str, file: &File) -> Result<Change> {
    let change = match volume.contains(path)? {
        true if volume.read(path)?.has_same_contents(file) => return Ok(Change::AlreadyCurrent),
        true => Change::Updated,
        false => Change::Added,
    };
    volume.write(path, file)?;
    Ok(change)
}

fn read_setup(volume: &Volume) -> Result<PrinterSetup> {
    let data = match volume.read(printer_setup::PATH) {
        Err(Error::NotFound(_)) => return Ok(PrinterSetup::default()),
        file => file?.data,
    };
    PrinterSetup::parse(&data).ok_or_else(|| {
        Error::Unsupported(format!(
            "{} is not in System 6's format; choose the printer in the DC Printer control panel",
            printer_setup::PATH
        ))
    })
}

fn has_port_driver(volume: &Volume, setup: &PrinterSetup) -> Result<bool> {
    let name = setup.port_driver();
    Ok(Name::new(&name).is_ok() && volume.contains(&format!("{DRIVERS_FOLDER}/{name}"))?)
}

fn missing(volume: &Volume, port: Option<Port>, is_selected: bool) -> Result<Vec<Missing>> {
    let mut missing = Vec::new();
    if !volume.contains(RESOURCE_MANAGER)? {
        missing.push(Missing::System6);
    }
    let needed = [Some(Missing::PrintManager), port.map(Missing::PortDriver)];
    let for_choosing = (!is_selected).then_some(Missing::ControlPanel);
    for part in needed.into_iter().flatten().chain(for_choosing) {
        if !volume.contains(&part.source().0)? {
            missing.push(part);
        }
    }
    Ok(missing)
}
