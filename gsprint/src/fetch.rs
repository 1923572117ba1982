//! `gsprint fetch`: copies what PDF.RS has printed off a disk image.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use iigs_disk::Image;

use crate::install::choose_partition;
use crate::serve::own_file::{OwnFile, with_suffix};

const FOLDER: &str = "Printed";

const EXAMPLES: &str = "\
The image is not changed. No file is replaced, and one that has been copied is not copied again.

Example:
  gsprint fetch System.hdv -o ~/Printed";

/// Copy the files in a disk image's Printed folder to this computer
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The IIGS's startup disk, in any format that `install` takes
    image: PathBuf,

    /// The folder to copy them to
    #[arg(short, long, value_name = "FOLDER", default_value = ".")]
    output: PathBuf,

    /// The partition, counting from 1 [default: the only one that has GS/OS]
    #[arg(long, value_name = "NUMBER")]
    partition: Option<usize>,
}

#[derive(Default)]
pub struct Fetched {
    pub new: usize,
    /// The copies that were there already.
    old: Vec<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let Fetched { new, old } = copy_printed(&args.image, args.partition, &args.output)?;
    for path in &old {
        println!("{} is up to date", path.display());
    }
    ensure!(
        new + old.len() != 0,
        "{} has no files in a folder {FOLDER}. Print with PDF.RS first",
        args.image.display()
    );
    Ok(())
}

/// A file that cannot be read is reported after the others have been copied.
pub fn copy_printed(path: &Path, partition: Option<usize>, output: &Path) -> Result<Fetched> {
    let open = || -> Result<_> {
        let image = Image::open(path)?;
        let volume = image.volume(choose_partition(&image, partition)?)?;
        Ok((volume.list(FOLDER)?, volume))
    };
    let (entries, volume) = open().with_context(|| format!("cannot read {}", path.display()))?;
    let (mut fetched, mut faults) = (Fetched::default(), Vec::new());
    for entry in entries {
        let name = entry.name();
        if entry.is_folder() {
            eprintln!("gsprint: note: the folder {FOLDER}/{name} is not copied");
            continue;
        }
        let data = match volume.read(&format!("{FOLDER}/{name}")) {
            Ok(file) => file.data,
            Err(error) => {
                faults.push(error.to_string());
                continue;
            }
        };
        if is_unfinished_pdf(&name, &data) {
            eprintln!(
                "gsprint: warning: {FOLDER}/{name} has no ending. Its job may not have finished"
            );
        }
        let wanted = output.join(name);
        if let Some(copy) = find_copy(&wanted, &data) {
            fetched.old.push(copy);
            continue;
        }
        fs::create_dir_all(output).with_context(|| format!("cannot make {}", output.display()))?;
        println!("Saved {}", OwnFile::new(wanted).write(&data)?.display());
        fetched.new += 1;
    }
    ensure!(
        faults.is_empty(),
        "not everything was copied: {}",
        faults.join("; ")
    );
    Ok(fetched)
}

fn is_unfinished_pdf(name: &str, data: &[u8]) -> bool {
    let is_pdf = name.to_ascii_lowercase().ends_with(".pdf");
    is_pdf && !data.trim_ascii_end().ends_with(b"%%EOF")
}

/// Among the names that [`OwnFile`] takes.
fn find_copy(wanted: &Path, data: &[u8]) -> Option<PathBuf> {
    let others = (2..).map(|attempt| with_suffix(wanted, &format!(".{attempt}")));
    std::iter::once(wanted.to_owned())
        .chain(others)
        .take_while(|path| path.exists())
        .find(|path| fs::read(path).is_ok_and(|bytes| bytes == data))
}
