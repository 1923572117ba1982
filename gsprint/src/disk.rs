//! `gsprint disk`: writes the drivers in the forms that can travel to a IIGS.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use iigs_disk::distribution::{Program, disk_of};
use iigs_disk::image::two_img;
use iigs_disk::{Name, apple_single, shrinkit};

use crate::programs;

const EXAMPLES: &str = "\
The extension of each FILE chooses its format:
  .po .hdv .dsk   the 800K disk, as plain ProDOS blocks
  .2mg            the 800K disk, in a 2IMG container
  .shk            the disk's files, as a ShrinkIt archive
  .as             one program, as an AppleSingle file

Examples:
  gsprint disk                             write StyleWriter.po
  gsprint disk StyleWriter.2mg StyleWriter.shk
  gsprint disk Silentype.as --program Silentype";

/// Write the distribution disk, or an archive that keeps the drivers' file types
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The files to write
    #[arg(value_name = "FILE", default_value = "StyleWriter.po", value_parser = output_parser())]
    outputs: Vec<Output>,

    /// What an AppleSingle file holds
    #[arg(long, default_value = "StyleWriter.RS", value_parser = program_parser(), ignore_case = true)]
    program: String,

    /// Replace files that exist
    #[arg(short, long)]
    force: bool,
}

#[derive(Clone, Copy)]
enum Format {
    Blocks,
    TwoImg,
    ShrinkIt,
    AppleSingle,
}

#[derive(Clone)]
struct Output {
    path: PathBuf,
    format: Format,
}

fn output_parser() -> impl TypedValueParser<Value = Output> {
    PathBufValueParser::new().try_map(|path| {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("po" | "hdv" | "dsk") => Format::Blocks,
            Some("2mg") => Format::TwoImg,
            Some("shk") => Format::ShrinkIt,
            Some("as") => Format::AppleSingle,
            _ => return Err("the name must end in .po, .hdv, .dsk, .2mg, .shk or .as"),
        };
        Ok(Output { path, format })
    })
}

fn program_parser() -> PossibleValuesParser {
    let add_ons = programs::ADD_ONS.iter().map(|(add_on, _)| add_on.name());
    PossibleValuesParser::new(Program::ALL.map(Program::name).into_iter().chain(add_ons))
}

fn name_in(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub fn run(args: Args) -> Result<()> {
    let files = programs::files();
    for Output { path, format } in &args.outputs {
        let bytes = match format {
            Format::Blocks => disk_of(&files)?.as_bytes().to_vec(),
            Format::TwoImg => two_img::wrap(&disk_of(&files)?),
            Format::ShrinkIt => shrinkit::archive(&files)?,
            Format::AppleSingle => {
                let is_it =
                    |(path, _): &&(String, _)| name_in(path).eq_ignore_ascii_case(&args.program);
                let (path, file) = files.iter().find(is_it).context("no such program")?;
                apple_single::encode(Name::new(name_in(path))?, file)?
            }
        };
        write_whole(path, &bytes, args.force)?;
        println!("Wrote {}", path.display());
    }
    Ok(())
}

/// Writes under another name and renames, so that `path` is never half a file.
pub fn write_whole(path: &Path, bytes: &[u8], may_replace: bool) -> Result<()> {
    let attempt = || {
        let folder = std::path::absolute(path)?.with_file_name("");
        // Unlike a temporary file's, these are the permissions of any new file.
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        file.write_all(bytes)?;
        let renamed = match may_replace {
            true => file.persist(path),
            false => file.persist_noclobber(path),
        };
        renamed.map_err(|failure| failure.error)
    };
    match attempt() {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists; use --force to replace it", path.display())
        }
        result => result
            .map(drop)
            .with_context(|| format!("cannot write {}", path.display())),
    }
}
