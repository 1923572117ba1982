//! Seeded properties: any picture survives coding, and no input makes a printer panic.

mod wire;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use virtual_printer::{Bounds, Framing, Ink, Model, Paper, Spinwriter, StyleWriter};
use wire::*;

/// Codes one plane as lpstyl would, but with a code for each run and each other byte.
fn code(plane: &[u8]) -> Vec<u8> {
    if plane.iter().all(|&byte| byte == 0) {
        return vec![0x80];
    }
    let runs = plane.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(62));
    runs.flat_map(|run| match (run[0], run.len() as u8) {
        (0x00, count) => vec![0x80 + count],
        (0xFF, count) => vec![0xC0 + count],
        (_, count) => [&[count], run].concat(),
    })
    .collect()
}

/// Rows of four planes, each 80 bytes wide.
fn picture() -> impl Strategy<Value = Vec<Vec<Vec<u8>>>> {
    let run = (prop_oneof![Just(0), Just(0xFF), any::<u8>()], 1..70_usize);
    let plane = vec(run, 0..4).prop_map(|runs| {
        let bytes = runs.into_iter().flat_map(|(byte, count)| vec![byte; count]);
        bytes.chain(std::iter::repeat(0)).take(80).collect()
    });
    vec(vec(plane, 4), 1..20)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_picture_decodes_to_itself(
        model in select(&Model::ALL[..]),
        rows in picture(),
        (indent, rectangle_rows, block_rows, chunk) in (0..280_u16, 1..9_usize, 1..5_usize, 1..99_usize),
    ) {
        let (letter, inks) = if model.is_colour() { (b'c', &Ink::ALL[..]) } else { (b'R', &Ink::ALL[3..]) };
        let mut stream = start(model);
        for (index, band) in rows.chunks(rectangle_rows).enumerate() {
            let top = (index * rectangle_rows) as u16;
            stream.extend(rectangle(letter, [indent * 8, top, indent * 8 + 639, top + band.len() as u16 - 1]));
            let coded: Vec<Vec<u8>> = (0..band.len())
                .map(|y| inks.iter().flat_map(|&ink| {
                    let mut plane = band[y][ink as usize].clone();
                    if model != Model::I && y > 0 {
                        plane.iter_mut().zip(&band[y - 1][ink as usize]).for_each(|(byte, above)| *byte ^= above);
                    }
                    code(&plane)
                }).collect())
                .collect();
            for group in coded.chunks(block_rows) {
                stream.extend([block(&group.concat()), immediate(b'B')].concat());
            }
        }
        stream.extend(END_PAGE);

        let mut printer = StyleWriter::new(model);
        stream.chunks(chunk).for_each(|bytes| printer.feed(NOW, bytes));
        prop_assert_eq!(printer.fault(), None);
        let page = &printer.pages()[0];
        prop_assert_eq!(page.height(), rows.len());
        for (y, planes) in rows.iter().enumerate() {
            for &ink in inks {
                let mut expected = [&vec![0; indent.into()][..], &planes[ink as usize]].concat();
                expected.resize(page.width() / 8, 0);
                prop_assert_eq!(page.row(ink, y), expected);
            }
        }
    }

    #[test]
    fn after_any_damage_the_next_job_prints(
        model in select(&Model::ALL[..]),
        damage in vec((any::<Index>(), prop_oneof![any::<u8>(), select(&b"\xFFRcG\x0C\0"[..])]), 1..6),
        length in any::<Index>(),
    ) {
        let mut stream = page(model, 1).repeat(2);
        for (place, byte) in damage {
            *place.get_mut(&mut stream) = byte;
        }
        stream.truncate(length.index(stream.len()) + 1);
        let mut printer = print(model, &stream);
        prop_assert!(printer.fault().is_none_or(|fault| fault.offset <= stream.len() as u64));
        // A driver's first query brings the printer back into step, whatever it was reading.
        printer.feed(NOW, &[&b"\0\xFF\xFF\xFFB\0"[..], &page(model, 2)].concat());
        let clean = print(model, &page(model, 2));
        prop_assert_eq!(printer.pages().last(), clean.pages().last());
        for sheet in printer.take_sheets() {
            prop_assert!(Paper::guess(&sheet.page).holds(&sheet.page));
            prop_assert!(sheet.page.to_png(Framing::Bare).starts_with(b"\x89PNG"));
        }
    }

    #[test]
    fn a_spinwriter_never_strikes_off_its_form(
        stream in vec(prop_oneof![any::<u8>(), select(&b"\x1B\x1B\x1B]<>9XZ[\n\r\x08 O_"[..])], 0..2000),
    ) {
        let mut printer = Spinwriter::default();
        printer.feed(NOW, &stream);
        printer.finish();
        for strike in printer.sheets().iter().flat_map(|sheet| &sheet.strikes) {
            prop_assert!((0..=1632).contains(&strike.x) && (0..528).contains(&strike.y));
        }
    }
}

#[test]
fn dots_and_bounds_stop_at_the_rectangles_right_edge() {
    let stream = [
        start(Model::I),
        rectangle(b'R', [16, 0, 27, 2]),
        block(b"\x80\x01\x1F\xC1\x80"),
        END_PAGE.into(),
    ];
    let printer = print(Model::I, &stream.concat());
    let page = &printer.pages()[0];
    assert_eq!(
        page.ink_bounds(),
        Some(Bounds {
            left: 19,
            top: 1,
            right: 28,
            bottom: 2
        })
    );
    assert_eq!((page.count(Ink::Black), page.count(Ink::Cyan)), (9, 0));
    assert!(page.dot(Ink::Black, 19, 1) && !page.is_inked(18, 1) && !page.is_inked(9999, 9999));
}
