//! The Spinwriter's motions, its ready line, and what it refuses.

use std::time::Duration;

use virtual_printer::spinwriter::{BUSY_LEVEL, CAPACITY, Config};
use virtual_printer::{Paper, Spinwriter};

fn typed(stream: &str) -> Spinwriter {
    let mut printer = Spinwriter::default();
    printer.feed(Duration::ZERO, stream.as_bytes());
    printer.finish();
    printer
}

#[track_caller]
fn strikes(stream: &str) -> Vec<(char, i32, i32)> {
    let printer = typed(stream);
    assert_eq!(printer.fault(), None);
    let strikes = printer.sheets().iter().flat_map(|sheet| &sheet.strikes);
    strikes
        .map(|strike| (strike.character.into(), strike.x, strike.y))
        .collect()
}

#[test]
fn it_starts_at_ten_characters_and_six_lines_to_the_inch() {
    assert_eq!(
        strikes("a b\nc\rd\x08_"),
        [
            ('a', 0, 0),
            ('b', 24, 0),
            ('c', 36, 8),
            ('d', 0, 8),
            ('_', 0, 8)
        ]
    );
}

#[test]
fn pitch_and_line_spacing_cover_their_ranges_in_either_case() {
    assert_eq!(
        strikes("\x1B]@ab\x1B]Ocd"),
        [('a', 0, 0), ('b', 0, 0), ('c', 0, 0), ('d', 15, 0)]
    );
    assert_eq!(strikes("\x1B]P\na\x1B]_\nb"), [('a', 0, 1), ('b', 12, 17)]);
    assert_eq!(
        strikes("\x1B]a\x1B]p \na\x1B= \nb"),
        [('a', 1, 1), ('b', 14, 9)]
    );
}

#[test]
fn the_paper_moves_both_ways() {
    assert_eq!(
        strikes("\x1BZCa\x1B9b\x1BXBc\x1B[Ad"),
        [('a', 0, 24), ('b', 12, 16), ('c', 24, 0), ('d', 36, 264)]
    );
}

#[test]
fn in_reverse_it_strikes_and_then_moves_left() {
    let stream = "one\n\x1B<\x08\x08 \x1B> \x1B<owt\x1B>\r\nsix";
    assert_eq!(
        strikes("  \x1B<cba\x1B>d"),
        [('c', 24, 0), ('b', 12, 0), ('a', 0, 0), ('d', 0, 0)]
    );
    let printer = typed(stream);
    assert_eq!(printer.sheets()[0].text(12, 8), "one\n   two\nsix\n");
    assert_eq!(
        printer.sheets()[0]
            .strikes
            .iter()
            .filter(|strike| strike.reverse)
            .count(),
        3
    );
}

#[test]
fn sheets_end_with_a_form_feed_or_after_66_lines() {
    let printer = typed(&format!("a{}b\x0C\x0Cc\r\n\x0C", "\n".repeat(67)));
    let texts: Vec<_> = printer
        .sheets()
        .iter()
        .map(|sheet| sheet.text(12, 8))
        .collect();
    assert_eq!(texts, ["a\n", "\n b\n", "", "  c\n"]);
}

#[test]
fn the_form_length_follows_the_paper() {
    let mut printer = Spinwriter::new(Config {
        paper: Paper::A4,
        ..Config::default()
    });
    printer.feed(Duration::ZERO, &[b'\n'; 71]);
    assert_eq!((printer.sheets().len(), printer.position()), (1, (0, 8)));
}

#[test]
fn it_rings_answers_polls_and_ignores_the_high_bit() {
    let mut printer = Spinwriter::default();
    printer.feed(Duration::ZERO, b"\x07\0\x7F\xC1\x03");
    assert_eq!((printer.bells(), printer.take_replies()), (1, vec![0x06]));
    assert_eq!(printer.sheet_in_progress().text(12, 8), "A\n");
}

#[test]
fn it_notes_which_set_of_the_thimble_struck() {
    let printer = typed("a\x0Eb\x0Fc");
    let shifted = printer.sheets()[0]
        .strikes
        .iter()
        .map(|strike| strike.shifted);
    assert_eq!(
        (shifted.collect(), printer.fault()),
        (vec![false, true, false], None)
    );
}

#[test]
fn faults_have_an_offset_and_a_reason() {
    for (stream, offset, reason) in [
        ("a\t", 1, "a tab"),
        ("a\x1BPA", 1, "a tab"),
        ("a\x01", 1, "$01"),
        ("a\x1B!", 1, "ESC $21"),
        ("a\x1B]1", 1, "not an operand"),
        ("a\x1B]", 1, "ends in the middle"),
        ("a\x1B9", 1, "past the top"),
        ("\x1B<ab", 3, "left stop"),
        (&"x".repeat(137), 136, "right stop"),
        (" \x1B<\ra", 4, "direction must be set again"),
    ] {
        let fault = typed(stream).take_fault().expect(reason);
        assert!(
            fault.offset == offset && fault.reason.contains(reason),
            "{fault}"
        );
    }
}

#[test]
fn the_ready_line_drops_before_the_buffer_overflows() {
    let mut printer = Spinwriter::new(Config {
        drain_rate: Some(50),
        ..Config::default()
    });
    let start = Duration::from_secs(60);
    printer.feed(start, &[0; BUSY_LEVEL - 1]);
    assert!(printer.is_ready());
    printer.feed(start, &[0; CAPACITY - BUSY_LEVEL + 1]);
    assert!(!printer.is_ready() && printer.fault().is_none());
    printer.feed(start, b"a");
    assert!(printer.fault().unwrap().reason.contains("overflow"));
    printer.advance(start + Duration::from_millis(640));
    assert!(!printer.is_ready());
    printer.advance(start + Duration::from_millis(660));
    assert!(printer.is_ready());
}

#[test]
fn off_line_it_holds_what_it_has() {
    let mut printer = Spinwriter::default();
    printer.set_online(false);
    printer.feed(Duration::ZERO, b"a\x0C");
    assert!(!printer.is_ready() && printer.sheets().is_empty());
    printer.set_online(true);
    assert_eq!(printer.sheets()[0].text(12, 8), "a\n");
}

#[test]
fn characters_are_drawn_inside_their_cells_at_either_pitch() {
    for (pitch, cell) in [("L", 36), ("J", 30)] {
        let page = typed(&format!("\x1B]{pitch}\n\n     H")).sheets()[0].to_page(Paper::Letter);
        let ink = page.ink_bounds().unwrap();
        let left = 90 + 5 * cell;
        assert!(
            ink.left >= left && ink.right <= left + cell && ink.right - ink.left > cell / 2,
            "{ink:?}"
        );
        assert!(ink.top >= 120 && ink.bottom == 166, "{ink:?}");
    }
}
