//! Stems and heights come out even.

use crate::dots::{Dots, Em, draw};
use iigs_outlines::{Face, convert, supplied_faces};
use std::collections::BTreeSet;

fn upright_faces() -> Vec<(&'static str, Face)> {
    let supplied = supplied_faces()
        .iter()
        .map(|(family, face, _)| (*family, face.clone()));
    let users = [dejavu::sans::regular(), dejavu::serif::bold()]
        .map(|font| ("DejaVu", convert(font).unwrap().remove(0)));
    supplied
        .chain(users)
        .filter(|(_, face)| face.style < 2)
        .collect()
}

fn sizes() -> impl Iterator<Item = Em> {
    let points = (6..=24).chain([30, 36, 48, 72]);
    points.flat_map(|points| [180, 360].map(|dpi| Em::of(points, dpi)))
}

/// The widths of the runs in one row.
fn runs(dots: &Dots, y: i32) -> Vec<i32> {
    let starts = dots
        .inked()
        .filter(|&(x, row)| row == y && dots.at((x - 1, y)) == 0);
    let width = |(x, _)| (x..).take_while(|&x| dots.at((x, y)) != 0).count() as i32;
    starts.map(width).collect()
}

#[test]
fn a_faces_small_letters_have_one_width_of_stem_and_so_do_its_capitals() {
    let mut faults = Vec::new();
    for (family, face) in upright_faces() {
        for em in sizes() {
            let (_, x_top) = draw(&face.bytes, b'x', em, false)
                .unwrap()
                .inked()
                .next()
                .unwrap();
            // The letters, and a row in which they have nothing but stems.
            for (letters, row) in [
                ("hilmnu", (x_top - 1) / 2),
                ("nr", x_top * 2 / 5),
                ("HIT", -(0.18 * em.up).round() as i32),
            ] {
                let widths = letters
                    .bytes()
                    .map(|code| runs(&draw(&face.bytes, code, em, false).unwrap(), row));
                let widths = Vec::from_iter(widths);
                if BTreeSet::from_iter(widths.iter().flatten()).len() != 1 {
                    faults.push(format!(
                        "{family} {}, {em:?}: {letters} have {widths:?}",
                        face.style
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn flat_letters_stand_on_the_baseline_and_reach_one_height() {
    for (family, face) in upright_faces() {
        for em in sizes() {
            for letters in ["xz", "EHILT"] {
                let rows = |code: u8| {
                    let rows = BTreeSet::from_iter(
                        draw(&face.bytes, code, em, false)
                            .unwrap()
                            .inked()
                            .map(|(_, y)| y),
                    );
                    (*rows.first().unwrap(), *rows.last().unwrap())
                };
                let all = BTreeSet::from_iter(letters.bytes().map(rows));
                let (_, bottom) = all.first().unwrap();
                assert_eq!(
                    (all.len(), *bottom),
                    (1, -1),
                    "{family} {}, {em:?}: {letters} {all:?}",
                    face.style
                );
            }
        }
    }
}
