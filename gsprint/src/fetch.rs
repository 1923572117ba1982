//! `gsprint fetch`: copies what PDF.RS has printed, and Check Printer's reports, off a disk image.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use iigs_disk::Image;

use crate::decode::report;
use crate::install::choose_partition;
use crate::serve::output_file::{OutputFile, with_suffix};

const FOLDER: &str = "Printed";
/// Every file that PDF.RS writes names it: in UTF-16, or in format version 2 as plain text.
const PRODUCERS: [&[u8]; 2] = [b"/Producer <FEFF005000440046002E00520053", b"(PDF.RS on"];

const EXAMPLES: &str = "\
The image is not changed. No file is replaced, and one that has been copied is not copied again.

Example:
  gsprint fetch System.hdv -o Printed";

/// Copy a disk image's Printed folder, PDF.RS's files and Check Printer's reports to this computer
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
        "{} has no files in a folder {FOLDER}, and none from PDF.RS or Check Printer elsewhere. Print with PDF.RS first",
        args.image.display()
    );
    Ok(())
}

/// A file that cannot be read is reported after the others have been copied.
pub fn copy_printed(path: &Path, partition: Option<usize>, output: &Path) -> Result<Fetched> {
    let open = || -> Result<_> {
        let image = Image::open(path)?;
        let volume = image.volume(choose_partition(&image, partition)?)?;
        Ok((volume.walk()?, volume))
    };
    let (entries, volume) = open().with_context(|| format!("cannot read {}", path.display()))?;
    let mut fetched = Fetched::default();
    let mut faults = Vec::new();
    for (path, entry) in entries {
        let name = entry.name();
        let is_in_folder = path.eq_ignore_ascii_case(&format!("{FOLDER}/{name}"));
        if entry.is_folder() {
            if is_in_folder {
                eprintln!("gsprint: note: only PDF.RS's own files are copied from {path}");
            }
            continue;
        }
        let data = match volume.read(&path) {
            Ok(file) if is_in_folder || is_from_driver(&file.data) || is_report(&file.data) => {
                file.data
            }
            Err(error) if is_in_folder || is_named_pdf(&name) => {
                faults.push(error.to_string());
                continue;
            }
            _ => continue,
        };
        if is_unfinished_pdf(&name, &data) {
            eprintln!("gsprint: warning: {path} has no ending. Its job may not have finished");
        }
        let wanted = output.join(name);
        if let Some(copy) = find_copy(&wanted, &data) {
            fetched.old.push(copy);
            continue;
        }
        fs::create_dir_all(output).with_context(|| format!("cannot make {}", output.display()))?;
        println!("Saved {}", OutputFile::new(wanted).write(&data)?.display());
        fetched.new += 1;
    }
    ensure!(
        faults.is_empty(),
        "not everything was copied: {}",
        faults.join("; ")
    );
    Ok(fetched)
}

fn is_named_pdf(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".pdf")
}

fn is_from_driver(data: &[u8]) -> bool {
    let names_it = |producer: &[u8]| data.windows(producer.len()).any(|bytes| bytes == producer);
    data.starts_with(b"%PDF-") && PRODUCERS.into_iter().any(names_it)
}

fn is_report(data: &[u8]) -> bool {
    data.starts_with(report::TITLE.as_bytes())
}

fn is_unfinished_pdf(name: &str, data: &[u8]) -> bool {
    is_named_pdf(name) && !data.trim_ascii_end().ends_with(b"%%EOF")
}

/// Among the names that [`OutputFile`] takes.
fn find_copy(wanted: &Path, data: &[u8]) -> Option<PathBuf> {
    let others = (2..).map(|attempt| with_suffix(wanted, &format!(".{attempt}")));
    std::iter::once(wanted.to_owned())
        .chain(others)
        .take_while(|path| path.exists())
        .find(|path| fs::read(path).is_ok_and(|bytes| bytes == data))
}
