//! Users' fonts, whole and not.

use crate::dots::{Em, draw};
use iigs_outlines::{convert, is_users_face, supplied_faces, supplied_files};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

fn complaint(file: &[u8]) -> String {
    convert(file).unwrap_err().to_string()
}

/// A TrueType collection of these fonts.
fn collection(fonts: &[&[u8]]) -> Vec<u8> {
    let long = |number: usize| (number as u32).to_be_bytes();
    let mut file = [*b"ttcf", long(0x10000), long(fonts.len())].concat();
    file.resize(12 + 4 * fonts.len(), 0);
    for (number, font) in fonts.iter().enumerate() {
        let start = file.len();
        file[12 + 4 * number..][..4].copy_from_slice(&long(start));
        file.extend(*font);
        for table in 0..usize::from(font[5]) {
            let field: &mut [u8; 4] = file[start + 20 + 16 * table..].first_chunk_mut().unwrap();
            *field = long(start + u32::from_be_bytes(*field) as usize);
        }
    }
    file
}

#[test]
fn the_supplied_faces_have_all_of_mac_roman_but_the_mathematical_signs() {
    let lacking = b"\x7F\xAD\xB0\xB2\xB3\xB6\xB7\xB8\xB9\xBA\xBD\xC3\xC5\xC6\xD7\xF0";
    for (_, face, _) in supplied_faces() {
        let missing =
            (b' '..=0xFF).filter(|&code| draw(&face.bytes, code, Em::of(6, 180), false).is_none());
        assert_eq!(Vec::from_iter(missing), lacking);
        assert!(!is_users_face(&face.bytes));
    }
    let paths = Vec::from_iter(supplied_files().into_iter().map(|(path, _)| path));
    assert_eq!(
        paths[4..8],
        ["", ".B", ".I", ".BI"].map(|end| format!("System/Outlines/Helvetica{end}"))
    );
}

#[test]
fn each_face_gets_its_style_and_its_familys_name() {
    use dejavu::serif::*;
    let faces = convert(&collection(&[
        italic(),
        regular(),
        bold_italic(),
        dejavu::sans::regular(),
        bold(),
    ]))
    .unwrap();
    let paths = Vec::from_iter(
        faces
            .iter()
            .map(|face| face.file(b"3 New York \x8E2 Extended").0),
    );
    assert_eq!(
        paths,
        [".I", "", ".BI", ".B"].map(|end| format!("System/Outlines/NewYork2Exte{end}"))
    );
    assert_eq!(faces[1].bytes, convert(regular()).unwrap()[0].bytes);
    assert!(is_users_face(&faces[1].bytes));
}

#[test]
fn a_font_that_cannot_be_used_is_refused_with_the_cause() {
    let font = dejavu::sans::regular();
    let without = |table: &[u8; 4]| {
        let mut font = font.to_vec();
        let at = font.windows(4).position(|tag| tag == table).unwrap();
        font[at + 3] += 1;
        font
    };
    for (file, cause) in [
        (&b""[..], "not a TrueType or OpenType font"),
        (b"<!DOCTYPE html>", "not a TrueType or OpenType font"),
        (b"wOF2\0\x01\0\0", "WOFF"),
        (b"%!PS-AdobeFont-1.0", "Type 1"),
        (&font[..font.len() / 2], "cut off"),
        (&font[..20], "damaged"),
        (&without(b"glyf"), "no outlines"),
        (&without(b"cmap"), "cmap"),
        (&collection(&[]), "none of the IIGS's letters"),
    ] {
        assert!(complaint(file).contains(cause), "{}", complaint(file));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_font_is_converted_or_refused_without_a_panic(changes: Vec<(Index, u8)>, reach in prop_oneof![Just(400), Just(90_000)]) {
        let mut font = dejavu::serif::regular().to_vec();
        for (place, byte) in changes {
            font[4 + place.index(reach)] = byte;
        }
        for face in convert(&font).unwrap_or_default() {
            prop_assert!((b' '..=0xFF).any(|code| draw(&face.bytes, code, Em::of(6, 180), false).is_some()));
        }
    }
}
