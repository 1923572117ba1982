//! The rules that the sample programs do not reach.

use crate::paper::*;
use silentype_core::{Config, Mode, Options};

fn config_after(text: impl AsRef<[u8]>) -> Config {
    *Job::new(Options::DEFAULT).write(text).printer.config()
}

#[test]
fn cr_does_not_feed_and_lf_does_not_return() {
    strictly("a\r b\nc\r\nd").shows(&Expected::lines("ab\n  c\nd"));
    print("\x1bea\r b\nc\r\nd").shows(&Expected::lines("ab\n  c\nd"));
}

#[test]
fn an_expanded_return_double_spaces_basic() {
    print("\x1bEa\r\nb\r\x1bec\r\nd").shows(&Expected::lines("a\n\nb\nc\nd"));
}

#[test]
fn plain_files_print_by_default() {
    let page = Expected::lines("one\n\ntwo     three\nfour");
    for end in ["\r", "\n", "\r\n", "\n\r"] {
        for high in [0, 0x80] {
            let text = ["one", "", "two\tthree", "four"].join(end);
            print(text.bytes().map(|byte| byte | high).collect::<Vec<_>>()).shows(&page);
        }
    }
}

#[test]
fn a_lone_cr_overprints_once_the_job_has_sent_a_pair() {
    print("a\r\nb\r c").shows(&Expected::lines("a\nbc"));
}

#[test]
fn unknown_controls_and_sequences_are_ignored() {
    strictly("a\0\x07\t\x0b\x7f\x1bZb").shows(&Expected::lines("ab"));
}

#[test]
fn a_reverse_line_feed_goes_back_a_line() {
    strictly("a\r\nb\x0ec").shows(&Expected::lines("ac\nb"));
}

#[test]
fn a_form_feed_is_ten_lines_or_as_set_modulo_16() {
    strictly("a\x0cb").shows(&Expected::lines(&format!("a{}b", "\n".repeat(10))));
    strictly("\x1bL\x13a\x0cb").shows(&Expected::lines("a\n\n\nb"));
}

#[test]
fn lines_hold_80_96_and_60_characters_and_83_at_most() {
    for (setup, left, font, count) in [
        ("", 12, 0, 80),
        ("\x1bF1", 12, 1, 96),
        ("\x1bF2", 12, 2, 60),
        ("\x1bJ\0\x1bKR", 0, 0, 83),
    ] {
        let mut page = Expected::default();
        let full = "M".repeat(count);
        for (y, text) in [(0, &full[..]), (6, &full), (12, "M")] {
            page.put(left, y, Type { font, ..PLAIN }, text);
        }
        print(format!("{setup}{full}\r\n{full}M")).shows(&page);
    }
}

#[test]
fn the_widest_character_is_whole_at_any_offset() {
    let style = Type {
        font: 2,
        doubled: &[1, 2, 3, 4, 5, 6, 7],
        bold: true,
        gap: 0,
        dot: 5,
    };
    let mut page = Expected::default();
    page.put(12, 0, style, "MMMMMMMM");
    print("\x1bF2\x1bW7\x1bB\x1b.0MMMMMMMM").shows(&page);
}

#[test]
fn clipping_can_be_turned_off_again() {
    print("\x1bK\x04\x1bCabcde\r\n\x1bcabcde").shows(&Expected::lines("abc\nabc\nde"));
}

#[test]
fn parameters_wrap_around() {
    let config = config_after("\x1b^\x19\x1b.\x22\x1bW\x0b\x1bF\x09\x1bL\x1f");
    let values = [
        config.line_steps,
        config.character_gap,
        config.width,
        config.font,
        config.form_lines,
    ];
    assert_eq!(values, [9, 2, 3, 1, 15]);
    assert_eq!(config_after("\x1bW7\x1bw").width, 0);
    assert_eq!(config_after("\x1bF1\x1bF5").font, 1, "there is no font 5");
    print(b"a\x1bV\x16b\x1bV\xEFc\x1bV\xF0d").is_like(&print("a\x1bV\x06b\x1bV\x0fcd"));
}

#[test]
fn direction_is_recorded() {
    assert_eq!(config_after("\x1b>").mode, Mode::UNIDIRECTIONAL);
    assert_eq!(config_after("\x1b>\x1b<").mode, Mode::empty());
}

#[test]
fn margins_go_by_the_current_width_and_then_stay() {
    let margins = |text: &str| (config_after(text).left, config_after(text).right);
    assert_eq!(margins("\x1bJ\x02\x1bK\x51"), (12, 490));
    assert_eq!(margins("\x1bF2\x1bJ\x0a\x1bF1"), (80, 490));
    assert_eq!(
        margins("\x1bJ\x53\x1bK\x53\x1bF2\x1bK\x50"),
        (12, 490),
        "beyond the paper"
    );
}

#[test]
fn crossed_margins_leave_one_character_at_the_lower() {
    let mut page = Expected::default();
    page.put(60, 0, PLAIN, "a");
    page.put(60, 6, PLAIN, "b");
    print("\x1bK\x0a\x1bJ\x14ab").shows(&page);
    print("\x1bJ\x14\x1bK\x0aab").shows(&page);
}

#[test]
fn changing_a_margin_returns_the_head() {
    print("a\x1bK\x40 b").shows(&Expected::lines("ab"));
}

#[test]
fn a_horizontal_tab_past_a_margin_is_ignored() {
    print(b"a\x1bH\xF9b\x1bH\x30c").shows(&Expected::lines("ab        c"));
    print(b"\x1bK\x0aa\x1bH\x7Fb").shows(&Expected::lines("ab"));
}

#[test]
fn backspace_goes_by_the_last_character_or_a_new_font() {
    let mut page = Expected::default();
    page.put(
        12,
        0,
        Type {
            bold: true,
            ..PLAIN
        },
        "a",
    );
    page.put(12, 0, PLAIN, "-bc");
    page.put(25, 0, Type { font: 1, ..PLAIN }, "/");
    print("\x08\x1bBa\x1bb\x08-bc\x1bF1\x08/").shows(&page);
}

#[test]
fn restoring_the_defaults_drops_the_buffer_unless_it_was_printed() {
    assert_eq!(
        config_after("\x1bB\x1bC\x1bE\x1bF1\x1bJ\x09\x1b?||="),
        Config::DEFAULT
    );
    print("lost\x1b=kept").shows(&Expected::lines("kept"));
    print("a\x06lost\x1b=b").shows(&Expected::lines("ab"));
    strictly("a\r\n\x1bJ\x20\x1b=b").shows(&Expected::lines("a\nb"));
}

#[test]
fn a_full_buffer_prints_itself() {
    let text = format!("{}\x1b=", "a\x08".repeat(120));
    print(text).shows(&Expected::lines("a"));
}

#[test]
fn raw_graphics_move_and_print_both_ways() {
    let mut page = Expected::default();
    for (x, y, row) in [
        (12, 0, 0),
        (77, 0, 0),
        (77, 4, 6),
        (76, 4, 0),
        (73, 64, 0),
        (12, 63, 0),
    ] {
        page.dot(x, y, row, 5);
    }
    page.put(13, 63, PLAIN, "a");
    let moves = [
        0xC0, 0x10, 0x46, 0xC0, 0x24, 0x47, 0x43, 0x81, 0xC0, 0x03, 0x34, 0x20, 0x44,
    ];
    print(
        [
            b"\x1bG",
            &moves[..],
            &[0xC0, 0x43, 0x31, 0x41, 0xC0, 0x48, b'a'],
        ]
        .concat(),
    )
    .shows(&page);
}

#[test]
fn bands_of_graphics_four_steps_apart_meet() {
    let band = [&[0x40][..], &[0xFF; 600], &[0x24]].concat();
    let paper = print([b"\x1bG", &band.repeat(3)[..]].concat());
    assert_eq!(paper.ink(0).len(), 3 * 35 * (498 - 12) * 5);
    assert_eq!(paper.sheets[0].len(), 3 * 35);
}
