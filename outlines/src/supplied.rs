//! The twelve faces that come with the driver. They are PDFium's.

use crate::encode::Face;
use crate::font::read_bare_cff;
use iigs_disk::File;
use print_outline::format::{FOLDER, Header, INDEX, SIGNATURE};
use std::mem::offset_of;
use std::sync::LazyLock;
use typst_assets::pdf::*;

const LICENCE: &str = include_str!("licence.txt");

/// Each family's plain, bold, italic and bold italic.
const SOURCES: [(&str, [&[u8]; 4]); 3] = [
    (
        "Times",
        [SERIF, SERIF_BOLD, SERIF_ITALIC, SERIF_BOLD_ITALIC],
    ),
    (
        "Helvetica",
        [SANS, SANS_BOLD, SANS_ITALIC, SANS_BOLD_ITALIC],
    ),
    (
        "Courier",
        [FIXED, FIXED_BOLD, FIXED_ITALIC, FIXED_BOLD_ITALIC],
    ),
];

/// Each with its family's name, and the compact font that it was made from.
pub fn supplied_faces() -> &'static [(&'static str, Face, &'static [u8])] {
    static FACES: LazyLock<Vec<(&str, Face, &[u8])>> = LazyLock::new(|| {
        let mut faces = Vec::new();
        for (family, sources) in SOURCES {
            for (style, source) in (0..).zip(sources) {
                let font = read_bare_cff(source, style).expect("the tests read these fonts");
                let face = Face::new(&font, true).expect("the tests convert these fonts");
                faces.push((family, face, source));
            }
        }
        faces
    });
    &FACES
}

/// By their paths on a startup disk, with their licence.
pub fn supplied_files() -> Vec<(String, File)> {
    let faces = supplied_faces().iter();
    let files = faces.map(|(family, face, _)| face.file(family.as_bytes()));
    // No face's file has such an ending.
    let licence = (format!("{FOLDER}/Licence.Txt"), File::text(LICENCE));
    files.chain([licence]).collect()
}

/// False for a face that came with the driver, and for anything that is not an outline file.
pub fn is_users_face(file: &[u8]) -> bool {
    file.starts_with(&SIGNATURE)
        && file.get(offset_of!(Header, is_supplied)..INDEX.into()) == Some(&[0, 0])
}
