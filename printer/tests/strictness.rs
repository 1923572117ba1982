//! What a StyleWriter refuses, and what it says about it.

mod wire;

use virtual_printer::{Cartridge, Config, Model, Model::*};
use wire::*;

/// Checks that `bad`, sent after a set-up string and `good`, is a fault `at` bytes in.
#[track_caller]
fn refuses(model: Model, good: &[u8], bad: &[u8], at: usize, reason: &str) {
    let before = [&start(model), good].concat();
    let mut printer = print(model, &before);
    assert_eq!(printer.fault(), None);
    printer.feed(NOW, bad);
    let fault = printer.fault().expect("a fault");
    assert!(fault.reason.contains(reason), "{fault}");
    assert_eq!(fault.offset as usize, before.len() + at, "{fault}");
}

/// The models that take `stream` after their set-up string.
fn takers(stream: &[u8]) -> Vec<Model> {
    let takes = |&model: &Model| {
        print(model, &[&start(model), stream].concat())
            .fault()
            .is_none()
    };
    Model::ALL.into_iter().filter(takes).collect()
}

/// Four bytes wide and two rows high.
fn small() -> Vec<u8> {
    rectangle(b'R', [0, 0, 31, 1])
}

#[test]
fn each_model_takes_only_its_own_commands() {
    let colour = &Model::ALL[3..];
    assert_eq!(takers(b"d<"), [I]);
    assert_eq!(takers(b"M"), [I]);
    assert_eq!(takers(b"L"), Model::ALL[2..]);
    assert_eq!(takers(b"m0sAB"), colour);
    assert_eq!(takers(b"m9"), []);
    assert_eq!(takers(b"x"), []);
    assert_eq!(takers(b"\0\xFF\xFF\xFFB\0"), Model::ALL);
    assert_eq!(takers(&immediate(b'H')), Model::ALL[1..]);
    for letter in *b"SpR" {
        assert_eq!(takers(&immediate(letter)), colour);
    }
    assert_eq!(takers(&rectangle(b'c', [0, 0, 7, 0])), colour);
    assert_eq!(takers(&rectangle(b'R', [0, 0, 2919, 0])), colour);
}

#[test]
fn each_model_takes_only_its_own_row_codes() {
    assert_eq!(takers(&[small(), block(b"\xC4\xC0")].concat()), [I]);
    let repeated_byte = takers(&[small(), block(b"\x44\x55")].concat());
    assert_eq!(
        repeated_byte,
        [I, Color1500, Color2200, Color2400, Color2500]
    );
    assert_eq!(
        takers(&[&small()[..], b"G\x01\0\x80G\x01\0\x80"].concat()),
        [I]
    );
    assert_eq!(
        takers(&[small(), block(b"\x04\xFF\xFF\x00\xFF")].concat()),
        Model::ALL
    );
}

#[test]
fn bad_rows() {
    for code in [0x00, 0x3F, 0x40, 0x7F, 0xBF, 0xFF] {
        refuses(I, &small(), &block(&[code]), 3, "not a row code");
    }
    refuses(I, &small(), &block(b"\xC1\x80"), 4, "$80 is not a row code");
    refuses(I, &small(), &block(b"\xC0"), 3, "no row to repeat");
    refuses(
        I,
        &small(),
        &block(b"\x82\xC3"),
        4,
        "longer than the rectangle",
    );
    refuses(I, &small(), &block(b"\x83"), 4, "middle of a row");
    refuses(I, &small(), &block(b"\x04\x01"), 4, "middle of a row");
    refuses(
        I,
        &small(),
        &block(b"\x80\x80\x80"),
        5,
        "past the rectangle",
    );
    refuses(
        I,
        &small(),
        &block(b"\x04\xFF\xFF\xFF\x01"),
        4,
        "FF FF FF inside data",
    );
}

#[test]
fn bad_blocks_and_prefixes() {
    refuses(I, b"", &block(b"\x80"), 0, "outside any rectangle");
    refuses(I, &small(), b"G\0\0", 0, "a block of 0 bytes");
    refuses(I, &small(), b"G\x01\0\xC4\x0C", 4, "no closing $00");
    refuses(I, b"", b"\xFF\xFFB", 0, "broken FF FF FF prefix");
    refuses(I, b"", b"\xFF\xFF\xFF\xFF", 0, "broken FF FF FF prefix");
    for (model, limit) in [
        (I, 0x2000_u16),
        (II, 0x4000),
        (Sw1200, 0x4000),
        (Color2500, 0x8000),
    ] {
        let header = |length: u16| [&b"G"[..], &length.to_le_bytes()].concat();
        refuses(
            model,
            &small(),
            &header(limit),
            0,
            &format!("takes 1 to {}", limit - 1),
        );
        assert!(takers(&[small(), header(limit - 1)].concat()).contains(&model));
    }
}

#[test]
fn bad_rectangles() {
    let full = [small(), block(b"\x80\x80")].concat();
    let black = |sides| rectangle(b'R', sides);
    refuses(II, b"", &black([0, 1, 7, 1]), 0, "gap: row 0 is next");
    refuses(II, &full, &black([0, 3, 7, 3]), 0, "gap: row 2 is next");
    refuses(II, &full, &black([0, 1, 7, 3]), 0, "overlaps");
    refuses(II, b"", &black([8, 0, 7, 0]), 0, "inside out");
    refuses(II, b"", &black([4, 0, 11, 0]), 0, "byte boundary");
    refuses(II, b"", &black([0, 0, 7, 4950]), 0, "printable area");
    refuses(I, b"d<", &black([0, 0, 1440, 0]), 0, "printable area");
    refuses(
        II,
        &small(),
        END_PAGE,
        0,
        "rows 0 to 1 of the rectangle never came",
    );
    refuses(II, &small(), &black([0, 2, 7, 2]), 0, "never came");
    refuses(
        Color2400,
        &full,
        &rectangle(b'c', [0, 2, 7, 2]),
        0,
        "mixes black and colour",
    );
}

#[test]
fn commands_out_of_order() {
    refuses(
        II,
        &immediate(b'I'),
        &small(),
        0,
        "before any set-up string",
    );
    refuses(II, &small(), b"A", 0, "middle of a page");
    refuses(
        Color2400,
        &immediate(b'I'),
        &immediate(b'H'),
        0,
        "D before !H",
    );
    let page = [small(), block(b"\x80\x80"), END_PAGE.into()].concat();
    refuses(Color2400, &page, &small(), 0, "does not start with L");
}

#[test]
fn colour_needs_a_colour_cartridge() {
    let config = Config {
        cartridge: Cartridge::Black,
        ..Config::new(Color2400)
    };
    let printer = print(
        config,
        &[start(Color2400), rectangle(b'c', [0, 0, 7, 0])].concat(),
    );
    assert!(
        printer
            .fault()
            .unwrap()
            .reason
            .contains("no colour cartridge")
    );
}

#[test]
fn a_stream_may_not_end_inside_a_page() {
    let whole = page(I, 2);
    for (missing, reason, rows) in [
        (1, "middle of a page", 194),
        (9, "middle of this command", 97),
    ] {
        let mut printer = print(I, &whole[..whole.len() - missing]);
        printer.finish();
        assert!(printer.fault().unwrap().reason.contains(reason));
        assert_eq!(
            (printer.pages().len(), printer.cut_pages()[0].height()),
            (0, rows)
        );
    }
}

#[test]
fn after_a_fault_it_reports_an_error_until_a_reset_and_then_prints() {
    let half = &page(II, 2)[..150];
    let mut printer = print(II, &[half, &immediate(b'2'), b"?junk"].concat());
    let first = printer.fault().cloned().unwrap();
    assert_eq!(printer.take_replies(), [0x10]);
    printer.feed(NOW, &page(II, 1));
    assert_eq!(ask(&mut printer, "2"), [0]);
    assert_eq!(printer.fault(), Some(&first));
    let sheets = printer.take_sheets();
    assert_eq!(
        sheets
            .iter()
            .map(|sheet| sheet.complete)
            .collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn cancelling_is_no_fault() {
    let apple = b"\xFF\xFF\xFFB\xFF\xFF\xFFIAd<\x0C";
    let mut printer = print(
        I,
        &[&start(I)[..], &small(), &block(b"\xC4"), apple].concat(),
    );
    printer.finish();
    assert_eq!(printer.fault(), None);
    assert_eq!(
        (
            printer.pages().len(),
            printer.cut_pages().len(),
            printer.pages_lost()
        ),
        (0, 1, 0)
    );
}
