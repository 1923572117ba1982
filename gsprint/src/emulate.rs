//! `gsprint emulate`: GS/OS in MAME, with the driver chosen and a virtual printer attached.

use std::ffi::OsString;
use std::fs;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use iigs_disk::distribution::{AddOn, Program};
use iigs_disk::install::{Extras, Request};
use iigs_emulator::{
    APPLE_STYLEWRITER, AppleFiles, BootVolume, Cable, Display, Emulator, Machine, Port, Rom,
};

use crate::programs::{self, ADD_ONS};
use crate::serve::device::{PrinterKind, Settings};
use crate::serve::document::Format;
use crate::serve::output_file::OutputFile;
use crate::serve::{Options, Server};
use crate::{disk, fetch, install, writers};

const BOOT_IMAGE: &str = "gsprint.hdv";
/// MAME closes the line a moment before it quits, but also when it is reset.
const TIME_TO_QUIT: Duration = Duration::from_secs(2);

const EXAMPLES: &str = "\
The folder of Apple's files needs MAME's ROM sets apple2gs.zip and apple2e.zip, and 800K images of
System 6.0.1's System.Disk, SystemTools1, SystemTools2 and Fonts, under any names.

Examples:
  gsprint emulate --files iigs --model 2400
                                           start the Finder; what you print becomes a PDF here
  gsprint emulate --model 2400 --disk Paint.2mg -o Printed
                                           print in colour from a program of your own";

/// Start GS/OS in MAME with the driver chosen, and save what it prints as PDF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder of Apple's ROMs and system disks [default: $IIGS_FILES, or ~/.cache/iigs]
    #[arg(long, value_name = "FOLDER")]
    files: Option<PathBuf>,

    /// The folder to save jobs in
    #[arg(short, long, value_name = "FOLDER", default_value = ".")]
    output: PathBuf,

    /// The hard disk, made on the first run and kept [default: gsprint.hdv in the output folder]
    #[arg(long, value_name = "IMAGE")]
    boot: Option<PathBuf>,

    /// Mount another ProDOS image: up to two of 800K and one of any other size
    #[arg(long, value_name = "IMAGE")]
    disk: Vec<PathBuf>,

    /// The printer to attach
    #[arg(long, default_value = "I", value_parser = PrinterKind::parser(), ignore_case = true)]
    model: PrinterKind,

    /// The printer driver to choose
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    driver: Driver,

    /// Turn every page, so that those printed in landscape are upright
    #[arg(long)]
    landscape: bool,

    /// Save a PNG for each page instead of a PDF for each job
    #[arg(long)]
    png: bool,

    /// The port that the printer is on
    #[arg(long, default_value = "printer", value_parser = install::port_parser(), ignore_case = true)]
    port: Port,

    /// The ROM version: 01 or 03
    #[arg(long, default_value = "03", value_parser = parse_rom)]
    rom: Rom,

    /// Megabytes of RAM
    #[arg(long, value_name = "MB", default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..=8))]
    ram: u8,

    /// Work the keyboard and the mouse from this Lua script
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,

    /// Run with no window, as fast as possible, until the script quits
    #[arg(long, requires = "script")]
    headless: bool,

    /// More options for MAME
    #[arg(last = true, value_name = "MAME OPTIONS")]
    mame_options: Vec<OsString>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Driver {
    /// StyleWriter.RS
    #[default]
    Rs,
    /// Apple's StyleWriter driver, which prints only on --model I
    Apple,
    /// PDF.RS, whose files are copied to the output folder at the end
    Pdf,
}

impl Driver {
    fn file_name(self) -> &'static str {
        match self {
            Self::Rs => Program::StyleWriter.name(),
            Self::Apple => APPLE_STYLEWRITER,
            Self::Pdf => AddOn::Pdf.name(),
        }
    }
}

fn parse_rom(text: &str) -> Result<Rom> {
    Ok(match text {
        "1" | "01" => Rom::Rom01,
        "3" | "03" => Rom::Rom03,
        _ => bail!("expected 01 or 03"),
    })
}

pub fn run(args: Args) -> Result<()> {
    let apple = AppleFiles::in_folder(
        args.files
            .clone()
            .unwrap_or_else(AppleFiles::default_folder),
    )?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let machine = machine(&args, listener.local_addr()?.port())?;
    let mut server = Server::new(Options {
        printer: Settings::new(args.model),
        format: if args.png { Format::Png } else { Format::Pdf },
        is_landscape: args.landscape,
        once: true,
        ..Options::new(args.output.clone())
    })?;

    let image = args.boot.unwrap_or_else(|| args.output.join(BOOT_IMAGE));
    prepare_boot_image(&image, &apple, args.port, args.driver)?;
    let _lock = writers::lock(&image)?;
    let emulator = machine.start_from_image(&apple, &image)?;
    if !args.headless {
        eprintln!(
            "MAME warns about a ROM because the hard-disk card's is gsprint's own: press a key.\n\
             Open HD for TestPage and Teach. Scroll Lock turns MAME's own keys on and off:\n\
             with them on, F10 switches fast-forward on and off.\n\
             To stop, choose Shut Down in the Finder, then press MAME's Esc, or Control-C here."
        );
    }
    let (emulator, ending) = serve_until_mame_quits(&mut server, &listener, emulator)?;
    // A script that failed is the one whose screenshots are wanted.
    keep_screenshots(emulator.folder(), &args.output)?;
    ending?;
    let fetched = fetch::copy_printed(&image, None, &args.output)?;
    if !server.has_saved() && fetched.new == 0 {
        eprintln!("Nothing was printed on the {} port", args.port);
    }
    server.finish()
}

/// MAME puts those that are taken by hand in a folder of their own.
fn keep_screenshots(from: &Path, output: &Path) -> Result<()> {
    let mut paths = Vec::from_iter(fs::read_dir(from)?.flatten().map(|entry| entry.path()));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            keep_screenshots(&path, output)?;
        } else if let Some(name) = path
            .file_name()
            .filter(|_| path.extension() == Some("png".as_ref()))
        {
            let kept = OutputFile::new(output.join(name)).write(&fs::read(&path)?)?;
            println!("Saved a screenshot in {}", kept.display());
        }
    }
    Ok(())
}

fn machine(args: &Args, tcp_port: u16) -> Result<Machine> {
    let read = |path: &Path| {
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
    };
    Ok(Machine {
        rom: args.rom,
        megabytes: args.ram,
        display: if args.headless {
            Display::Headless
        } else {
            Display::Window
        },
        cables: vec![Cable {
            port: args.port,
            tcp_port,
            baud: args.model.baud(),
        }],
        disks: args.disk.clone(),
        script: args
            .script
            .as_deref()
            .map(read)
            .transpose()?
            .unwrap_or_default(),
        seconds_limit: None,
        mame_options: args.mame_options.clone(),
    })
}

/// Makes the boot volume if need be. One that exists keeps the documents that were saved on it.
fn prepare_boot_image(image: &Path, apple: &AppleFiles, port: Port, driver: Driver) -> Result<()> {
    if !image.exists() {
        let volume = BootVolume::default().build(apple)?;
        disk::write_whole(image, volume.as_bytes(), false)?;
        eprintln!("Made the boot volume {}", image.display());
    }
    let request = Request {
        extras: Program::ALL.into(),
        select: true,
        port: Some(port),
    };
    let extras = Extras {
        add_ons: &ADD_ONS,
        wanted: Vec::from_iter(programs::is_carried(AddOn::Pdf).then_some(AddOn::Pdf)),
        printer: Some(driver.file_name().into()),
        ..Extras::default()
    };
    install::install_on(image, None, &request, &extras, &Default::default()).map(drop)
}

fn serve_until_mame_quits(
    server: &mut Server,
    listener: &TcpListener,
    mut emulator: Emulator,
) -> Result<(Emulator, iigs_emulator::Result<()>)> {
    let address = listener.local_addr()?;
    let (sender, outcome) = mpsc::channel();
    thread::spawn(move || {
        let result = emulator.wait(Duration::MAX);
        sender.send((emulator, result)).ok();
        // Wakes the server if it is still waiting for MAME to call.
        TcpStream::connect(address).ok();
    });
    loop {
        server.listen(listener)?;
        if let Ok(result) = outcome.recv_timeout(TIME_TO_QUIT) {
            return Ok(result);
        }
    }
}
