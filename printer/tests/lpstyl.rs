//! The checker accepts what lpstyl sent, and objects to each way of spoiling that.

mod wire;

use virtual_printer::stylewriter::{Command, Located};
use virtual_printer::{Config, Model, StyleWriter};
use wire::*;

const FOR_I: &[u8] = include_bytes!("captures/lpstyl-I.bin");
const FOR_II: &[u8] = include_bytes!("captures/lpstyl-II.bin");
const FOR_COLOUR: &[u8] = include_bytes!("captures/lpstyl-2400.bin");
const WAIT: &[u8] = b"\xFF\xFF\xFF1\xFF\xFF\xFF2\xFF\xFF\xFFB";

/// Of a stream that prints all the same.
#[track_caller]
fn departure(config: impl Into<Config>, stream: &[u8]) -> String {
    let mut printer = StyleWriter::new(config);
    printer.feed(NOW, stream);
    assert_eq!(printer.fault(), None);
    let departure = printer.departure_from_lpstyl();
    departure
        .map(|fault| fault.reason.clone())
        .unwrap_or_default()
}

#[track_caller]
fn assert_objects(config: impl Into<Config>, stream: &[u8], words: &str) {
    let reason = departure(config, stream);
    assert!(reason.contains(words), "{reason:?} does not say {words:?}");
}

fn replaced(stream: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = stream
        .windows(old.len())
        .position(|bytes| bytes == old)
        .unwrap();
    [&stream[..at], new, &stream[at + old.len()..]].concat()
}

fn commands(model: Model, stream: &[u8]) -> Vec<Located> {
    let mut printer = StyleWriter::new(Config {
        log: true,
        ..Config::new(model)
    });
    printer.feed(NOW, stream);
    printer.take_log()
}

/// lpstyl's stream for a page of black rectangles, each given by its right edge, its rows and its blocks.
fn page_of(model: Model, rectangles: &[(u16, u16, &[&[u8]])]) -> Vec<u8> {
    let set_up: &[u8] = if model.is_colour() {
        b"\xFF\xFF\xFFpD\xFF\xFF\xFFHm0nZAHL"
    } else {
        b"nuA"
    };
    let mut stream = [&immediate(b'I'), WAIT, b"?", set_up, WAIT].concat();
    let mut top = 0;
    for &(right, rows, blocks) in rectangles {
        stream.extend(rectangle(b'R', [0, top, right, top + rows - 1]));
        blocks.iter().for_each(|data| stream.extend(block(data)));
        if top == 0 {
            stream.extend([WAIT, &immediate(b'2')].concat());
        }
        stream.extend(WAIT);
        top += rows;
    }
    [&stream, END_PAGE].concat()
}

#[test]
fn lpstyls_captures_pass_on_every_model_and_apples_do_not() {
    for model in Model::ALL {
        let capture = match model {
            Model::I => FOR_I,
            _ if model.is_colour() => FOR_COLOUR,
            _ => FOR_II,
        };
        assert_eq!(departure(model, capture), "", "{model}");
    }
    let two_pages = include_bytes!("captures/lpstyl-2500-two-pages.bin");
    assert_eq!(departure(Model::Color2500, two_pages), "");
    assert_objects(
        Model::I,
        include_bytes!("captures/apple-text-360.bin"),
        "set-up",
    );
}

#[test]
fn another_set_up_is_objected_to() {
    assert_objects(
        Model::Color2400,
        &replaced(FOR_COLOUR, b"m0", b"m2"),
        "set-up",
    );
    assert_objects(
        Model::Color2400,
        &replaced(FOR_COLOUR, b"nZAH", b"sAB"),
        "set-up",
    );
    assert_objects(Model::II, &replaced(FOR_II, b"nuA", b"unDA"), "set-up");
    assert_objects(Model::I, &replaced(FOR_I, b"nuA", b"Anu"), "set-up");
    assert_objects(Model::II, &FOR_II[4..], "set-up");
}

#[test]
fn any_question_that_is_left_out_inside_a_page_is_missed() {
    let log = commands(Model::I, FOR_I);
    let page = log
        .iter()
        .skip_while(|at| at.command != Command::Setup(b'A'));
    let page = page.take_while(|at| at.command != Command::EndPage);
    let questions = Vec::from_iter(page.filter(|at| matches!(at.command, Command::Immediate(_))));
    assert!(questions.len() > 15);
    for question in questions {
        let at = question.offset as usize;
        assert_objects(
            Model::I,
            &[&FOR_I[..at], &FOR_I[at + 4..]].concat(),
            "it has not",
        );
    }
}

#[test]
fn a_block_or_a_page_that_does_not_wait_is_objected_to() {
    let slow = Config {
        drain_rate: Some(100),
        ..Config::new(Model::II)
    };
    assert_objects(slow, FOR_II, "empty buffer");
    let again = &FOR_II[FOR_II.windows(3).position(|bytes| bytes == b"nuA").unwrap()..];
    assert_eq!(departure(Model::II, &[FOR_II, again].concat()), "");
    let hasty = &FOR_II[..FOR_II.len() - WAIT.len()];
    assert_objects(Model::II, &[hasty, again].concat(), "page before");
}

#[test]
fn other_rectangles_and_blocks_are_objected_to() {
    let blank: &[u8] = &[0x80];
    assert_eq!(
        departure(Model::II, &page_of(Model::II, &[(2879, 1, &[blank])])),
        ""
    );
    for (rectangles, words) in [
        (&[(1311, 1, &[blank][..])][..], "full width"),
        (&[(2879, 2, &[blank, blank])], "does not fill"),
        (&[(2879, 1, &[blank]), (2879, 1, &[blank])], "had room"),
    ] {
        assert_objects(Model::II, &page_of(Model::II, rectangles), words);
    }
    let page = page_of(Model::II, &[(2879, 1, &[blank])]);
    assert_objects(
        Model::II,
        &replaced(&page, b"G", b"\xFF\xFF\xFFBG"),
        "between",
    );
}

#[test]
fn other_codes_for_the_same_dots_are_objected_to() {
    let model = Model::Color2400;
    let with = |start: &[u8]| {
        let row = [start, b"\xBE\xBE\xBE\xBE\xBE\xB4"].concat();
        page_of(model, &[(2919, 1, &[&row])])
    };
    assert_eq!(departure(model, &with(b"\x01\x55\x81\x01\x55")), "");
    for start in [
        &b"\x03\x55\x00\x55"[..],
        b"\x03\x55\xFF\x55",
        b"\x43\x55",
        b"\x01\x55\x02\x55\x55",
        b"\x83",
    ] {
        assert_objects(model, &with(start), "codes");
    }
}
