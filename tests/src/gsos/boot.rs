//! One IIGS, from switching it on until its last job has ended.

use super::job::bytes_of;
use super::monitor::Monitor;
use super::{Driver, Job, Report, format};
use crate::programs;
use iigs_disk::distribution::AddOn;
use iigs_emulator::{AppleFiles, BootVolume, Cable, File, Machine, Port, Rom, Start};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

const BINARY_FILE: u8 = 0x06;
const CONTROL_PANEL_BAUD: u32 = 9600;
/// Emulated seconds that starting up may take.
const START_LIMIT: u32 = 90;
/// The emulated second by which the ROM has set up the Memory Manager and the vectors.
const TOOLBOX_IS_UP: u32 = 8;
const LUA: [&str; 3] = [
    include_str!("monitor.lua"),
    include_str!("user.lua"),
    include_str!("sampler.lua"),
];
/// MAME reads this setting at a reset.
const ACCELERATE: &str =
    "manager.machine.ioport.ports[':a2_config'].fields['CPU type'].user_value = 7
    manager.machine:soft_reset()\n";

static JOBS_APPLICATION: LazyLock<Vec<u8>> = LazyLock::new(|| programs::build("jobs").omf);

static INIT: LazyLock<Vec<u8>> = LazyLock::new(|| match env::var("PRINT_QUEUE") {
    Ok(path) => fs::read(&path).unwrap_or_else(|error| panic!("PRINT_QUEUE={path}: {error}")),
    Err(_) => programs::build("background").omf,
});

/// Where the boot called `name` leaves its pages and screenshots.
pub fn output_folder(name: &str) -> PathBuf {
    let target = env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into());
    programs::workspace().join(target).join("gsos").join(name)
}

#[derive(Clone, Debug)]
pub struct Boot {
    /// The chosen printer driver, if any.
    pub driver: Option<Driver>,
    pub port: Port,
    pub rom: Rom,
    pub megabytes: u8,
    /// A 16 MHz ZipGS.
    pub is_accelerated: bool,
    /// 320 or 640.
    pub mode: u16,
    pub large_fonts: bool,
    /// The outline files that come with the driver.
    pub outlines: bool,
    /// Whether the init that prints in the background is there.
    pub has_init: bool,
    /// The startup disk is filled until only this many blocks are free.
    pub free_blocks: Option<usize>,
    /// More files for the boot volume, by path.
    pub files: Vec<(String, File)>,
    /// The Control Panel's settings, as ReadBRam gives them.
    pub battery_ram: Option<Vec<u8>>,
    /// Runs as the machine starts.
    pub lua: &'static str,
}

impl Default for Boot {
    fn default() -> Self {
        Self::with(Driver::Ours)
    }
}

impl Boot {
    pub fn with(driver: Driver) -> Self {
        Self {
            driver: Some(driver),
            port: Port::Printer,
            rom: Rom::Rom03,
            megabytes: 4,
            is_accelerated: false,
            mode: 640,
            large_fonts: true,
            outlines: true,
            has_init: false,
            free_blocks: None,
            files: Vec::new(),
            battery_ram: None,
            lua: "",
        }
    }

    pub fn in_mode(self, mode: u16) -> Self {
        Self { mode, ..self }
    }

    /// Runs the jobs in turn. It panics if one hangs.
    pub fn run<const N: usize>(&self, name: &str, jobs: [Job; N]) -> [Report; N] {
        let reports = self.run_all(name, jobs.into());
        reports.try_into().expect("each job has a report")
    }

    pub fn run_all(&self, name: &str, mut jobs: Vec<Job>) -> Vec<Report> {
        let volume = self.volume_that_runs(&mut jobs);
        self.start(name, &volume, &jobs, "")
    }

    /// It runs them in any emulator, but only MAME obeys their cues.
    pub fn volume_that_runs(&self, jobs: &mut [Job]) -> BootVolume {
        jobs.iter_mut().for_each(Job::finish);
        let scripts: Vec<Vec<u8>> = jobs.iter().map(Job::script).collect();
        let largest = scripts.iter().map(Vec::len).max().unwrap_or_default();
        let mode = if self.mode == 640 { 0x80 } else { 0 };
        let mut file = bytes_of(&[mode, largest as u16]);
        for script in scripts {
            file.extend(bytes_of(&[script.len() as u16]));
            file.extend(script);
        }
        let mut volume = self.volume(Start::Application(JOBS_APPLICATION.clone()));
        let file = File::new(BINARY_FILE, 0, file);
        volume.files.push((format::FILE_NAME.into(), file));
        volume
    }

    /// Starts another program, and has `lua` use it. `job` gives only the printer and the limit.
    pub fn operate(&self, start: Start, job: Job, lua: &str) -> Report {
        let task = format!(
            "iigs.at({TOOLBOX_IS_UP}, function() monitor.start_task(function()
                monitor.begin_job() user.watch_tools() {lua}
                monitor.end_job()
            end) end)"
        );
        let name = job.name.clone();
        let mut reports = self.start(&name, &self.volume(start), &[job], &task);
        reports.remove(0)
    }

    fn volume(&self, start: Start) -> BootVolume {
        let file = |driver: Driver| {
            let file = File::printer_driver(driver.built()?.0.clone());
            Some((driver.file_name().into(), file))
        };
        let init = || (AddOn::Background.path(), AddOn::Background.file(&INIT));
        BootVolume {
            drivers: self.driver.and_then(file).into_iter().collect(),
            printer: self.driver.map(|driver| driver.file_name().into()),
            port: self.port,
            large_fonts: self.large_fonts,
            files: Some(iigs_outlines::supplied_files())
                .filter(|_| self.outlines)
                .into_iter()
                .flatten()
                .chain(self.files.iter().cloned())
                .chain(self.has_init.then(init))
                .collect(),
            start,
        }
    }

    fn start(&self, name: &str, volume: &BootVolume, jobs: &[Job], task: &str) -> Vec<Report> {
        let folder = output_folder(name);
        // There is none the first time.
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder).expect("the target folder can be written");
        let monitor = Monitor::new(&folder).expect("the monitor's socket and pipes can be made");
        let mut mame_options = Vec::new();
        if let Some(bytes) = &self.battery_ram {
            for system in ["apple2gs", "apple2gsr1"].map(|name| folder.join(name)) {
                let written =
                    fs::create_dir(&system).and_then(|()| fs::write(system.join("rtc"), bytes));
                written.expect("the target folder can be written");
            }
            mame_options = vec!["-nvram_directory".into(), folder.clone().into()];
        }
        let mut cable = Cable::stylewriter(self.port, monitor.tcp_port());
        if self.driver == Some(Driver::Pdf) {
            cable.baud = CONTROL_PANEL_BAUD;
        }
        let accelerator = if self.is_accelerated { ACCELERATE } else { "" };
        let settings = settings(&folder, jobs);
        let machine = Machine {
            mame_options,
            rom: self.rom,
            megabytes: self.megabytes,
            cables: vec![cable],
            script: [accelerator, &settings, &LUA.concat(), self.lua, task].concat(),
            ..Machine::default()
        };
        let start = || {
            let files = AppleFiles::locate()?;
            let mut volume = volume.build(&files)?;
            if let Some(blocks) = self.free_blocks {
                fill(&mut volume, blocks)?;
            }
            machine.start(&files, &volume)
        };
        let emulator = start().unwrap_or_else(|error| panic!("{error}"));
        monitor.watch(emulator, jobs)
    }
}

fn fill(volume: &mut iigs_disk::Volume, free_blocks: usize) -> iigs_disk::Result<()> {
    for number in 0.. {
        let extra @ 1.. = volume.free_blocks().saturating_sub(free_blocks) else {
            break;
        };
        // A file's index takes some too.
        let blocks = (extra * 9 / 10).clamp(1, 30_000);
        let file = File::new(BINARY_FILE, 0, vec![1; blocks * iigs_disk::BLOCK_SIZE]);
        volume.write(&format!("Filler/F{number}"), &file)?;
    }
    Ok(())
}

/// What `monitor.lua` needs to know.
fn settings(folder: &Path, jobs: &[Job]) -> String {
    let mut lua = format!("FOLDER, START_LIMIT, JOBS = {folder:?}, {START_LIMIT}, {{}}\n");
    for job in jobs {
        let cue = |lua: &String| format!("function() {lua} end,\n");
        let cues: String = job.cues.iter().map(cue).collect();
        let name = &job.name;
        let limit = job.limit;
        let _ = writeln!(
            lua,
            "table.insert(JOBS, {{ name = {name:?}, limit = {limit}, cues = {{ {cues} }} }})"
        );
    }
    lua
}
