//! `gsprint serve`: a virtual printer on a socket or a serial port, which saves each job as a file.

mod command_runner;
mod connection;
pub mod device;
pub mod document;
mod jobs;
pub mod language;
pub mod output_file;
mod responder;
mod router;
mod server;
mod telnet;

use std::net::TcpListener;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use virtual_printer::{Cartridge, Model, Paper};

use command_runner::CommandLine;
use device::{PrinterKind, Settings};
use document::Format;
pub use server::Server;

const DEFAULT_ADDRESS: &str = "127.0.0.1:6816";

const EXAMPLES: &str = "\
Examples:
  gsprint serve                            wait for MAME on 127.0.0.1:6816
  gsprint serve --connect 6501 --model 2400
                                           attach to the printer port of KEGS or GSport
  gsprint serve --run lp                   print each job on this computer's printer too
  gsprint serve --serial /dev/ttyUSB0 --model 2400 -o Printed
                                           print in colour from a real IIGS";

/// Be a printer: save each job from a real or emulated IIGS as a PDF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Wait for an emulator on this PORT (of loopback) or HOST:PORT [default: 127.0.0.1:6816]
    #[arg(long, value_name = "ADDRESS", value_parser = connection::parse_address, group = "connection")]
    listen: Option<String>,

    /// Connect to an emulator that listens on this PORT (of loopback) or HOST:PORT
    #[arg(long, value_name = "ADDRESS", value_parser = connection::parse_address, group = "connection")]
    connect: Option<String>,

    /// Open this serial device, cabled to a real IIGS
    #[arg(long, value_name = "DEVICE", group = "connection")]
    serial: Option<String>,

    /// The serial device's speed [default: 57600, or 1200 for a Spinwriter]
    #[arg(long, requires = "serial", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,

    /// The printer to be
    #[arg(long, default_value = "I", value_parser = PrinterKind::parser(), ignore_case = true)]
    model: PrinterKind,

    /// Fit a colour model with a black cartridge
    #[arg(long)]
    black_cartridge: bool,

    /// The paper [default: the one that suits each page]
    #[arg(long, value_parser = device::paper_parser(), ignore_case = true)]
    paper: Option<Paper>,

    /// The folder to save jobs in
    #[arg(short, long, value_name = "FOLDER", default_value = ".")]
    output: PathBuf,

    /// Save a PNG for each page instead of a PDF for each job
    #[arg(long)]
    png: bool,

    /// Turn every page, so that those printed in landscape are upright
    #[arg(long)]
    landscape: bool,

    /// Run this on each finished file, whose name is added as the last argument. No shell is used
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse)]
    run: Option<CommandLine>,

    /// Save an unfinished page after this much silence. With --run or a Spinwriter, it ends a job
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    idle: Duration,

    /// Stop when the line drops, and fail if a job had a fault or could not be saved
    #[arg(long)]
    once: bool,
}

fn parse_seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

/// What a [`Server`] is and where it puts its jobs.
pub struct Options {
    pub printer: Settings,
    pub folder: PathBuf,
    pub format: Format,
    pub is_landscape: bool,
    pub command: Option<CommandLine>,
    pub idle: Duration,
    /// Whether to return when the line first drops.
    pub once: bool,
}

impl Options {
    /// A StyleWriter I that saves PDFs in `folder` and never stops.
    pub fn new(folder: PathBuf) -> Self {
        Self {
            printer: Settings::new(PrinterKind::StyleWriter(Model::I)),
            folder,
            format: Format::Pdf,
            is_landscape: false,
            command: None,
            idle: Duration::from_secs(5),
            once: false,
        }
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut options = Options::new(args.output);
    options.printer = Settings {
        paper: args.paper,
        ..Settings::new(args.model)
    };
    if args.black_cartridge {
        options.printer.cartridge = Cartridge::Black;
    }
    if args.png {
        options.format = Format::Png;
    }
    options.is_landscape = args.landscape;
    options.command = args.run;
    options.idle = args.idle;
    options.once = args.once;
    let mut server = Server::new(options)?;

    if let Some(device) = args.serial {
        server.serial(&device, args.baud.unwrap_or(args.model.baud()))?;
    } else if let Some(address) = args.connect {
        server.connect(&address)?;
    } else {
        let address = args.listen.as_deref().unwrap_or(DEFAULT_ADDRESS);
        let listener =
            TcpListener::bind(address).with_context(|| format!("cannot listen on {address}"))?;
        server.listen(&listener)?;
    }
    server.finish()
}
