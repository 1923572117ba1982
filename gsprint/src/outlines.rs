//! The part of `gsprint install` that adds outline fonts: those that come with the driver, and the user's own.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use iigs_disk::install::{Change, add_files};
use iigs_disk::{Error, File, Volume};
use iigs_outlines::{FOLDER, Face};
use itertools::Itertools;

const FONTS_FOLDER: &str = "System/Fonts";
const FONT_FILE_TYPE: u8 = 0xC8;
/// It is in the ROM.
const SYSTEM_FAMILY: &[u8] = b"Shaston";
/// No font of text comes near it, and a wrong file is refused before it is read.
const LARGEST_FONT_MB: u64 = 256;
const STYLES: [&str; 4] = ["plain", "bold", "italic", "bold italic"];

#[derive(clap::Args, Default)]
#[group(skip)]
pub struct Args {
    /// Print a IIGS font family from this TrueType or OpenType file. Give it once for each style
    #[arg(long = "font", value_name = "FILE", requires = "family")]
    fonts: Vec<PathBuf>,

    /// The family that --font is for, such as Geneva
    #[arg(long, value_name = "NAME", requires = "fonts")]
    family: Option<String>,

    /// Do not add or update the outlines of Times, Helvetica and Courier
    #[arg(long)]
    pub no_outlines: bool,
}

/// What to say once the image has been saved.
#[derive(Default)]
pub struct Report {
    pub lines: Vec<String>,
    pub warnings: Vec<String>,
}

pub fn add(volume: &mut Volume, args: &Args) -> Result<Report> {
    let mut report = Report::default();
    if let Some(name) = &args.family {
        let family = find_family(volume, name)?;
        for (path, face) in convert_all(&args.fonts)? {
            let file = [face.file(&family)];
            let (with_it, changes) = add_files(volume, &file)?;
            *volume = with_it;
            let line = changes[0].describe(volume, &file[0].0);
            let style = STYLES[usize::from(face.style)];
            let path = path.display();
            report.lines.push(format!("{line}: {style}, from {path}"));
            if !face.left_out.is_empty() {
                report.warnings.push(format!(
                    "these letters of {path} are too large or too intricate, and will print from bitmap fonts: {}",
                    face.left_out.iter().join(" ")
                ));
            }
        }
    }
    if !args.no_outlines {
        add_supplied(volume, &mut report)?;
    }
    Ok(report)
}

/// The driver prints without them, so a volume with no room is no failure.
fn add_supplied(volume: &mut Volume, report: &mut Report) -> Result<()> {
    let mut files: Vec<(String, File)> = iigs_outlines::supplied_files();
    let is_users = |path: &str| {
        volume
            .read(path)
            .is_ok_and(|file| iigs_outlines::is_users_face(&file.data))
    };
    files.retain(|(path, _)| !is_users(path));
    match add_files(volume, &files) {
        Ok((with_them, changes)) => {
            *volume = with_them;
            let change = changes.into_iter().all_equal_value().unwrap_or(Change::Updated);
            report.lines.push(change.describe(volume, FOLDER));
        }
        Err(Error::Full { needed, free, .. }) => report.warnings.push(format!(
            "the outlines of Times, Helvetica and Courier were not added, as they need {}K more room. Those families will print from bitmap fonts",
            (needed - free).div_ceil(2)
        )),
        Err(error) => return Err(error.into()),
    }
    Ok(())
}

fn convert_all(paths: &[PathBuf]) -> Result<Vec<(&Path, Face)>> {
    let mut faces: Vec<(&Path, Face)> = Vec::new();
    for path in paths {
        let converted =
            convert(path).with_context(|| format!("cannot use the font {}", path.display()))?;
        for face in converted {
            if let Some((other, _)) = faces.iter().find(|(_, other)| other.style == face.style) {
                let style = STYLES[usize::from(face.style)];
                bail!(
                    "{} and {} are both {style}",
                    other.display(),
                    path.display()
                );
            }
            faces.push((path, face));
        }
    }
    Ok(faces)
}

fn convert(path: &Path) -> Result<Vec<Face>> {
    let file = fs::metadata(path)?;
    ensure!(file.is_file(), "it is not a file");
    ensure!(
        file.len() <= LARGEST_FONT_MB << 20,
        "it is over {LARGEST_FONT_MB} MB"
    );
    Ok(iigs_outlines::convert(&fs::read(path)?)?)
}

/// Its name as the Font Manager has it. Applications lay text out with the bitmap fonts, so there must be one.
fn find_family(volume: &Volume, name: &str) -> Result<Vec<u8>> {
    let mut families = vec![SYSTEM_FAMILY.to_vec()];
    for entry in volume
        .list(FONTS_FOLDER)?
        .iter()
        .filter(|entry| !entry.is_folder())
    {
        let file = volume.read(&format!("{FONTS_FOLDER}/{}", entry.name()))?;
        if let (FONT_FILE_TYPE, [length, rest @ ..]) = (file.file_type, &file.data[..]) {
            families.extend(rest.get(..usize::from(*length)).map(<[u8]>::to_vec));
        }
    }
    let names = families
        .iter()
        .map(|family| iigs_outlines::from_mac_roman(family));
    let found = names
        .clone()
        .position(|known| known.to_lowercase() == name.trim().to_lowercase());
    let found = found.with_context(|| {
        let names = names.sorted().dedup().join(", ");
        format!("its {FONTS_FOLDER} has no family {name:?}. The families are {names}")
    })?;
    Ok(families.swap_remove(found))
}
