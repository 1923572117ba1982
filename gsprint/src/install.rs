//! `gsprint install`: puts the drivers on the user's own GS/OS volume.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use iigs_disk::Image;
use iigs_disk::device_settings::{self, Setting};
use iigs_disk::distribution::{AddOn, Program};
use iigs_disk::image::{Partition, list};
use iigs_disk::install::{self, Change, Extras, Installed, Request};
use iigs_disk::printer_setup::{self, Port, PrinterSetup};

use crate::programs::{self, ADD_ONS, DISTRIBUTION};
use crate::{outlines, writers};

const EXAMPLES: &str = "\
Examples:
  gsprint install System.hdv --select      add the driver and make it the printer
  gsprint install System.hdv --pdf --select
                                           print to PDF files instead
  gsprint install System.hdv --pdf --select --no-stylewriter
                                           the same, with nothing for a StyleWriter
  gsprint install card.img --partition 2 --all
                                           add every driver, on a card's second volume
  gsprint install System.hdv --set spinwriter.port=modem --set spinwriter.speed=300
                                           add a text driver, or change the one that is there
  gsprint install System.hdv --font DejaVuSans.ttf --font DejaVuSans-Bold.ttf --family Geneva
                                           print Geneva from a font of your own

Quit any emulator that has the image open first.";

/// Add or update the drivers on your own GS/OS disk image
#[derive(clap::Args)]
#[command(after_help = format!("Settings:\n{}\n\n{EXAMPLES}", device_settings::describe_all()))]
pub struct Args {
    /// A .po, .hdv, .2mg, .dsk or DiskCopy file, or the image of a card or a partitioned hard disk
    image: PathBuf,

    /// Make StyleWriter.RS the chosen printer, or PDF.RS with --pdf
    #[arg(long)]
    select: bool,

    /// The port to choose with it [default: the one chosen now, or printer]
    #[arg(long, requires = "select", value_parser = port_parser(), ignore_case = true)]
    port: Option<Port>,

    /// The partition, counting from 1 [default: the only one that has GS/OS]
    #[arg(long, value_name = "NUMBER")]
    partition: Option<usize>,

    /// Also add the init that prints in the background
    #[arg(long)]
    background: bool,

    /// Also add PDF.RS, which prints to a PDF file
    #[arg(long)]
    pdf: bool,

    /// Add neither StyleWriter.RS nor its outlines. One that is there is still updated
    #[arg(long, requires = "pdf", conflicts_with = "background")]
    no_stylewriter: bool,

    /// Also add the .SILENTYPE text driver
    #[arg(long)]
    silentype: bool,

    /// Also add the .SPINWRITER text driver
    #[arg(long)]
    spinwriter: bool,

    /// Also add PDF.RS and both text drivers
    #[arg(long)]
    all: bool,

    /// Change a text driver's setting, and add the driver if need be. Updates keep its settings
    #[arg(long = "set", value_name = "DRIVER.SETTING=VALUE")]
    settings: Vec<Setting>,

    #[command(flatten)]
    outlines: outlines::Args,
}

pub fn port_parser() -> impl TypedValueParser<Value = Port> {
    PossibleValuesParser::new(["printer", "modem"])
        .try_map(|name| Port::named(&name).ok_or("no such port"))
}

pub fn run(mut args: Args) -> Result<()> {
    args.outlines.no_outlines |= args.no_stylewriter;
    let programs = [
        (!args.no_stylewriter).then_some(Program::StyleWriter),
        (args.silentype || args.all).then_some(Program::Silentype),
        (args.spinwriter || args.all).then_some(Program::Spinwriter),
    ];
    let add_ons = [
        args.background.then_some(AddOn::Background),
        (args.pdf || args.all && programs::is_carried(AddOn::Pdf)).then_some(AddOn::Pdf),
    ];
    let driver = if args.pdf {
        AddOn::Pdf.name()
    } else {
        Program::StyleWriter.name()
    };
    let request = Request {
        extras: programs.into_iter().flatten().collect(),
        select: args.select,
        port: args.port,
    };
    let extras = Extras {
        add_ons: &ADD_ONS,
        wanted: add_ons.into_iter().flatten().collect(),
        settings: args.settings,
        printer: Some(driver.into()),
    };
    let (installed, outlines) = install_on(
        &args.image,
        args.partition,
        &request,
        &extras,
        &args.outlines,
    )?;
    describe(&installed, &outlines, driver, args.select)
}

/// An image that needs no change is not rewritten.
pub fn install_on(
    path: &Path,
    partition: Option<usize>,
    request: &Request,
    extras: &Extras,
    outlines: &outlines::Args,
) -> Result<(Installed, outlines::Report)> {
    let attempt = || -> Result<_> {
        for &add_on in &extras.wanted {
            ensure!(
                programs::is_carried(add_on),
                "this gsprint was built without {}",
                add_on.name()
            );
        }
        let _lock = writers::lock(path)?;
        let image = Image::open(path)?;
        let partition = choose_partition(&image, partition)?.clone();
        let others = image.is_partitioned().then(|| list(image.partitions()));
        let edit = || -> Result<_> {
            let before = image.volume(&partition)?;
            let mut installed = install::install_only(&before, &DISTRIBUTION, request, extras)?;
            let outlines = outlines::add(&mut installed.volume, outlines)?;
            if installed.volume.as_bytes() != before.as_bytes() {
                writers::ensure_none(path)?;
                image.save(&partition, &installed.volume)?;
            }
            Ok((installed, outlines))
        };
        edit().map_err(|error| match others {
            Some(all) => anyhow!(
                "partition {}: {error:#}. The partitions are {all}",
                partition.number
            ),
            None => error,
        })
    };
    attempt().with_context(|| format!("{} was not changed", path.display()))
}

/// By default, the only one that has GS/OS.
pub fn choose_partition(image: &Image, number: Option<usize>) -> Result<&Partition> {
    let all = image.partitions();
    if let Some(number) = number {
        let found = all.iter().find(|partition| partition.number == number);
        return found.with_context(|| format!("it has no partition {number}, only {}", list(all)));
    }
    let mut candidates: Vec<_> = all.iter().filter(|p| p.is_prodos()).collect();
    if candidates.len() > 1 {
        // One that cannot be read may be the startup volume, so it must not be passed over.
        candidates.retain(|partition| {
            let volume = image.volume(partition);
            volume
                .and_then(|v| install::is_system_volume(&v))
                .unwrap_or(true)
        });
    }
    match candidates[..] {
        [only] => Ok(only),
        [] => bail!(
            "none of its partitions is a GS/OS system volume: {}",
            list(all)
        ),
        _ => bail!("choose a partition with --partition: {}", list(candidates)),
    }
}

fn describe(
    Installed {
        volume,
        report,
        add_ons,
    }: &Installed,
    outlines: &outlines::Report,
    driver: &str,
    is_selected: bool,
) -> Result<()> {
    let tell = |path: String, change: Change| println!("{}", change.describe(volume, &path));
    for &(program, change) in &report.changes {
        tell(program.path(), change);
        let settings = device_settings::describe(program, &volume.read(&program.path())?.data);
        if !settings.is_empty() {
            println!("  {settings}");
        }
    }
    add_ons
        .iter()
        .for_each(|&(add_on, change)| tell(add_on.path(), change));
    outlines.lines.iter().for_each(|line| println!("{line}"));
    match report.selected {
        Some(port) => println!("The printer is {driver} on the {port} port"),
        None if is_selected => {
            let setup = PrinterSetup::parse(&volume.read(printer_setup::PATH)?.data);
            let port = setup
                .context("the chosen printer cannot be read back")?
                .port_driver();
            println!("The printer is {driver}, and the port is still {port}");
            if driver == Program::StyleWriter.name() {
                eprintln!(
                    "gsprint: warning: {driver} prints only through a built-in port. Run again with --port printer or --port modem"
                );
            }
        }
        None if report
            .changes
            .contains(&(Program::StyleWriter, Change::Added))
            || add_ons.contains(&(AddOn::Pdf, Change::Added)) =>
        {
            println!("Choose {driver} in the DC Printer control panel, or run again with --select");
        }
        None => {}
    }
    for warning in &outlines.warnings {
        eprintln!("gsprint: warning: {warning}");
    }
    for missing in &report.missing {
        eprintln!("gsprint: warning: {missing}");
    }
    if install::is_system_5(volume)? {
        eprintln!(
            "gsprint: note: this is System 5.0.x. {driver} prints on it, but is tested mostly on System 6"
        );
        if add_ons
            .iter()
            .any(|&(add_on, _)| add_on == AddOn::Background)
        {
            eprintln!("gsprint: warning: printing in the background needs System 6");
        }
    }
    Ok(())
}
