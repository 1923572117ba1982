//! The command that installs the IIGS printer drivers and turns their output into PDF.

mod decode;
mod disk;
mod emulate;
mod fetch;
mod install;
mod installer;
mod outlines;
mod programs;
mod serve;
mod writers;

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
enum Command {
    Install(install::Args),
    Disk(disk::Args),
    Emulate(emulate::Args),
    Fetch(fetch::Args),
    Serve(serve::Args),
    Decode(decode::Args),
}

fn run(cli: Cli) -> anyhow::Result<()> {
    match cli.command {
        Command::Install(args) => install::run(args),
        Command::Disk(args) => disk::run(args),
        Command::Emulate(args) => emulate::run(args),
        Command::Fetch(args) => fetch::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Decode(args) => decode::run(args),
    }
}

/// Exits with 0 on success, 1 on failure and (through clap) 2 on a bad command line.
fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("gsprint: {error:#}");
            ExitCode::FAILURE
        }
    }
}
