//! Times Apple's driver and ours on real GS/OS, profiles ours, and makes the pictures for the docs.

mod cases;
mod image;
mod pictures;
mod profile;
mod table;

use cases::{CASES, Case};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use iigs_emulator::AppleFiles;
use std::process::ExitCode;

/// Prints pages through Apple's driver and ours in MAME, and compares the emulated times.
///
/// It exits with 1 if a target is missed.
#[derive(Parser)]
struct Arguments {
    /// The pages to time; all of them by default
    #[arg(value_parser = page_names())]
    pages: Vec<String>,
    /// Take Apple's figures from the last run that measured them
    #[arg(long)]
    skip_apple: bool,
    /// Time only Apple's driver
    #[arg(long, conflicts_with = "skip_apple")]
    skip_ours: bool,
    /// Show where our driver's time goes on this page
    #[arg(long, value_name = "PAGE", value_parser = page_names(), exclusive = true)]
    profile: Option<String>,
    /// Make the pictures in docs/images instead
    #[arg(long, exclusive = true)]
    pictures: bool,
}

fn page_names() -> PossibleValuesParser {
    PossibleValuesParser::new(CASES.iter().map(|case| case.name))
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Err(error) = AppleFiles::locate() {
        eprintln!("bench: {error}");
        return ExitCode::FAILURE;
    }
    if let Some(page) = &arguments.profile {
        profile::print(Case::named(page));
        return ExitCode::SUCCESS;
    }
    if arguments.pictures {
        pictures::make();
        return ExitCode::SUCCESS;
    }
    let is_wanted = |case: &&Case| {
        arguments.pages.is_empty() || arguments.pages.iter().any(|page| page == case.name)
    };
    let cases = CASES.iter().filter(is_wanted);
    match table::print(cases, !arguments.skip_apple, !arguments.skip_ours) {
        true => ExitCode::SUCCESS,
        false => ExitCode::FAILURE,
    }
}
