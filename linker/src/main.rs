//! The command-line front end.

use clap::Parser;
use iigs_link::Build;
use std::path::PathBuf;
use std::process::ExitCode;

/// Builds a no_std Rust package into an Apple IIGS load file, with a listing and a map.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  iigs-link testpage -o dist/TestPage"
)]
struct Args {
    /// The package, in the workspace of --manifest-dir
    package: String,
    /// The OMF file to write
    #[arg(short, long)]
    output: PathBuf,
    /// Where to write NOTES.lst and NOTES.map [default: beside the output]
    #[arg(long)]
    notes: Option<PathBuf>,
    /// The folder of the workspace's Cargo.toml
    #[arg(long, default_value = ".")]
    manifest_dir: PathBuf,
    /// Cargo's target folder [default: target/iigs in the workspace]
    #[arg(long)]
    target_dir: Option<PathBuf>,
    /// rustc's optimisation level
    #[arg(long, default_value = "s")]
    opt_level: String,
    /// The package's features to turn on, with commas between
    #[arg(long, default_value = "")]
    features: String,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let mut build = Build::new(&args.manifest_dir, &args.package);
    build.opt_level = args.opt_level;
    build.features = args.features;
    if let Some(folder) = args.target_dir {
        build.target_dir = folder;
    }
    let notes = args.notes.as_ref().unwrap_or(&args.output);
    match build
        .run()
        .and_then(|linked| linked.save(&args.output, notes))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("iigs-link: {error}");
            ExitCode::FAILURE
        }
    }
}
