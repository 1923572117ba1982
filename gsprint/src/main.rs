//! The command that installs the IIGS printer drivers and turns their output into PDF.

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Installs StyleWriter drivers for the Apple IIGS, and prints from any IIGS to PDF.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

fn run(cli: Cli) -> anyhow::Result<()> {
    match cli.command {}
}

/// Exits with 0 on success, 1 on failure and (through clap) 2 on a bad command line.
fn main() -> ExitCode {
    match Cli::try_parse().map(run) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            eprintln!("gsprint: {error:#}");
            ExitCode::FAILURE
        }
        Err(usage) => usage.exit(),
    }
}
