//! `gsprint decode`: a recorded stream as a PDF, as PNGs or as a list of commands, and what
//! is unusual in an owner's report.

mod differences;
mod guess;
pub mod report;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use virtual_printer::Paper;

use crate::serve::device::{self, Device, Event, PrinterKind, Settings, Sheet};
use crate::serve::document::{Document, Format, MOST_PAGES};
use crate::serve::language::Language;

const MEGABYTE: u64 = 1 << 20;
/// Three hours of the serial line.
const LARGEST_CAPTURE: u64 = 64 * MEGABYTE;

const EXAMPLES: &str = "\
Examples:
  gsprint decode job.bin -o job.pdf
  gsprint decode job.bin --model spinwriter -o job.png
  gsprint decode job.bin --list | less
  gsprint decode Report.1";

/// Turn a recording of what a IIGS sent to its printer into a PDF, or read a Check Printer report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The bytes that the computer sent or a report (at most 64 MB), or - for standard input
    capture: PathBuf,

    /// A new .pdf or .png file. Further PNG pages add -p2, -p3 and so on to the name
    #[arg(short, long, value_name = "FILE", value_parser = parse_output)]
    output: Option<Output>,

    /// The printer that it was meant for [default: the StyleWriter that suits it best]
    #[arg(long, value_parser = PrinterKind::parser(), ignore_case = true)]
    model: Option<PrinterKind>,

    /// The paper [default: the one that suits each page]
    #[arg(long, value_parser = device::paper_parser(), ignore_case = true)]
    paper: Option<Paper>,

    /// Turn every page, so that those printed in landscape are upright
    #[arg(long)]
    landscape: bool,

    /// List the commands and their offsets on standard output
    #[arg(long)]
    list: bool,
}

#[derive(Clone)]
struct Output {
    path: PathBuf,
    format: Format,
}

fn parse_output(text: &str) -> Result<Output> {
    let path = PathBuf::from(text);
    let extension = path.extension().unwrap_or_default();
    let format = [Format::Pdf, Format::Png]
        .into_iter()
        .find(|format| extension.eq_ignore_ascii_case(format.extension()))
        .context("the name must end in .pdf or .png")?;
    Ok(Output { path, format })
}

pub fn run(args: Args) -> Result<()> {
    if let Some(Output { path, .. }) = &args.output {
        ensure!(
            path.symlink_metadata().is_err(),
            "{} already exists",
            path.display()
        );
    }
    let name = args.capture.display();
    let stream = read_capture(&args.capture).with_context(|| format!("cannot read {name}"))?;
    if let Some(text) = report::recognise(&stream) {
        return read_report(&text, &args).with_context(|| name.to_string());
    }
    if args.output.is_none() && !args.list {
        let message = "a recording needs --output <FILE> or --list\n";
        clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, message).exit();
    }
    ensure!(!stream.is_empty(), "{name} is empty");
    if let Some(language) =
        Language::of(&stream).filter(|_| args.model != Some(PrinterKind::Spinwriter))
    {
        bail!("{name}: {}", language.complaint());
    }
    let kind = match args.model {
        Some(kind) => kind,
        None => {
            let model = guess::model(&stream).with_context(|| {
                format!(
                    "{name} has no StyleWriter commands; for a Spinwriter add --model spinwriter"
                )
            })?;
            eprintln!("Decoding for a {model}; --model chooses another printer");
            PrinterKind::StyleWriter(model)
        }
    };

    let mut decoder = Decoder {
        device: Device::new(Settings {
            paper: args.paper,
            list: args.list,
            ..Settings::new(kind)
        }),
        listing: args.list.then(|| BufWriter::new(io::stdout())),
        document: args
            .output
            .map(|output| Document::new(output.path, output.format, args.landscape)),
    };
    let outcome = decoder.decode(&stream).with_context(|| name.to_string());
    // The pages before a fault are worth having.
    let pages = decoder.save()?;
    outcome?;
    ensure!(pages != Some(0), "{name} holds no page");
    Ok(())
}

fn read_report(text: &str, args: &Args) -> Result<()> {
    ensure!(
        args.output.is_none() && args.paper.is_none() && !args.list && !args.landscape,
        "a report is already a list, and holds no page: leave out --output, --paper, --landscape and --list"
    );
    let model = match args.model {
        Some(PrinterKind::Spinwriter) => bail!("a report is about a StyleWriter"),
        Some(PrinterKind::StyleWriter(model)) => Some(model),
        None => None,
    };
    let trials = report::parse(text)?;
    let descriptions = Vec::from_iter(
        trials
            .iter()
            .map(|trial| differences::describe(trial, model)),
    );
    let _ = write!(io::stdout(), "{}", descriptions.join("\n"));
    Ok(())
}

fn read_capture(path: &Path) -> Result<Vec<u8>> {
    let too_large = || anyhow!("it is larger than {} MB", LARGEST_CAPTURE / MEGABYTE);
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        ensure!(file.metadata()?.len() <= LARGEST_CAPTURE, too_large());
        Box::new(file)
    };
    let mut stream = Vec::new();
    let length = source.take(LARGEST_CAPTURE + 1).read_to_end(&mut stream)?;
    ensure!(length as u64 <= LARGEST_CAPTURE, too_large());
    Ok(stream)
}

struct Decoder {
    device: Device,
    listing: Option<BufWriter<io::Stdout>>,
    document: Option<Document>,
}

impl Decoder {
    /// Stops at the first fault, and keeps the sheet that was in the printer then.
    fn decode(&mut self, stream: &[u8]) -> Result<()> {
        for &byte in stream {
            let events = self.device.feed(Duration::ZERO, byte);
            self.handle(events)?;
            self.device.take_replies();
        }
        let events = self.device.finish();
        self.handle(events)
    }

    fn handle(&mut self, events: Vec<Event>) -> Result<()> {
        for event in events {
            match event {
                Event::Command(line) => self.list(|listing| writeln!(listing, "{line}"))?,
                Event::Sheet(sheet) => self.add(&sheet)?,
                Event::Reset => {}
                Event::Fault(fault) => {
                    if let Some(sheet) = self.device.unfinished_sheet() {
                        self.add(&sheet)?;
                    }
                    bail!(fault);
                }
            }
        }
        Ok(())
    }

    fn list(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self
            .listing
            .as_mut()
            .map_or(Ok(()), |listing| write(listing))
        {
            // A pager or `head` has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.listing = None,
            outcome => outcome.context("cannot write the listing")?,
        }
        Ok(())
    }

    fn add(&mut self, sheet: &Sheet) -> Result<()> {
        let Some(document) = &mut self.document else {
            return Ok(());
        };
        ensure!(
            document.pages() < MOST_PAGES,
            "it has more than {MOST_PAGES} pages"
        );
        document.add(sheet);
        if let Some(warning) = sheet.warning() {
            eprintln!("gsprint: page {} {warning}", document.pages());
        }
        if !sheet.complete {
            eprintln!("gsprint: page {} is cut off", document.pages());
        }
        Ok(())
    }

    /// Returns how many pages there were, if they were wanted.
    fn save(&mut self) -> Result<Option<usize>> {
        let flushed = self.list(|listing| listing.flush());
        if let Some(document) = self
            .document
            .as_mut()
            .filter(|document| document.pages() > 0)
        {
            let paths = document.save(None)?;
            let what = match document.pages() / paths.len() {
                1 => "1 page".to_owned(),
                pages => format!("{pages} pages"),
            };
            for path in paths {
                let _ = writeln!(io::stdout(), "Saved {what} in {}", path.display());
            }
        }
        flushed.map(|()| self.document.as_ref().map(Document::pages))
    }
}
