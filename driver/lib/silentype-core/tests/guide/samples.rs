//! The guide's sample programs, as the bytes that BASIC sends for them. The words are our own.

use crate::paper::*;

#[test]
fn the_alphabet_wraps_at_the_right_margin() {
    let spaced: String = (65..=122u8).flat_map(|code| [code.into(), ' ']).collect();
    print(&spaced).shows(&Expected::lines(&format!(
        "{}\n{}",
        &spaced[..80],
        &spaced[80..]
    )));
}

#[test]
fn two_print_statements() {
    print("On paper\r\n+004745.000\r\n").shows(&Expected::lines("On paper\n+004745.000"));
}

#[test]
fn backspace_overstrikes() {
    let mut page = Expected::lines("Slashed:\nno zero");
    page.put(12, 6, PLAIN, " /    /");
    print("Slashed:\r\nno\x08/ zero\x08/\r\n").shows(&page);
}

#[test]
fn a_digit_serves_as_a_small_parameter() {
    print("\x1bW3Hi, Mom").is_like(&print("\x1bW\x03Hi, Mom"));
}

#[test]
fn the_escape_character_can_be_a_bar() {
    print("\x1b?||Bbold|b \x1bB").is_like(&print("\x1bBbold\x1bb B"));
}

#[test]
fn interline_spacing_from_4_to_9() {
    let mut text = "Spacing:\r\n".to_string();
    let mut page = Expected::lines("Spacing:");
    let mut y = 6;
    for steps in 4..=9 {
        text += &format!("\x1b^{steps}now {steps}\r\n");
        page.put(12, y, PLAIN, &format!("now {steps}"));
        y += steps;
    }
    print(text).shows(&page);
}

#[test]
fn margins_of_10_and_66() {
    let mut page = Expected::default();
    page.put(60, 0, PLAIN, &"x".repeat(57));
    page.put(60, 6, PLAIN, "xxx");
    print(format!("\x1bJ\x0a\x1bK\x42{}", "x".repeat(60))).shows(&page);
}

#[test]
fn the_left_margin_from_10_to_30() {
    let mut text = "Margins:\r\n\r\n".to_string();
    let mut page = Expected::lines("Margins:");
    for (line, margin) in (2..).zip((10..=30u8).step_by(5)) {
        text += &format!("\x1bJ{}at {margin}.\r\n", char::from(margin));
        page.put(
            6 * usize::from(margin),
            6 * line,
            PLAIN,
            &format!("at {margin}."),
        );
    }
    print(text).shows(&page);
}

#[test]
fn intercharacter_spacing_from_0_to_4() {
    let mut text = "Gaps:\r\n".to_string();
    let mut page = Expected::lines("Gaps:");
    for gap in 0..=4 {
        text += &format!("\x1b.{gap}\r\ngap of {gap}.\r\n");
        page.put(
            12,
            12 + 12 * gap,
            Type { gap, ..PLAIN },
            &format!("gap of {gap}."),
        );
    }
    print(text).shows(&page);
}

#[test]
fn boldface_in_the_middle_of_a_line() {
    let mut page = Expected::default();
    let x = page.put(12, 0, PLAIN, "some ");
    let x = page.put(
        x,
        0,
        Type {
            bold: true,
            ..PLAIN
        },
        "bold letters",
    );
    page.put(x, 0, PLAIN, " here.");
    print("some \x1bBbold letters\x1bb here.\r\n").shows(&page);
}

const FIGURE_3_3: [&[usize]; 8] = [
    &[],
    &[3],
    &[1, 5],
    &[2, 4],
    &[2, 3, 4],
    &[1, 3, 5],
    &[1, 2, 4, 5],
    &[1, 2, 3, 4, 5],
];

#[test]
fn widths_from_0_to_7() {
    let mut text = "Wide:\r\n".to_string();
    let mut page = Expected::lines("Wide:");
    for (width, doubled) in FIGURE_3_3.into_iter().enumerate() {
        text += &format!("\x1bW{width}\r\nWidth number {width}.\r\n");
        page.put(
            12,
            12 + 12 * width,
            Type { doubled, ..PLAIN },
            &format!("Width number {width}."),
        );
    }
    print(text).shows(&page);
}

#[test]
fn a_wide_listing_is_clipped() {
    let line = "20 PRINT#1;\"a statement that is too long for the margins\"";
    let mut page = Expected::default();
    let wide = Type {
        doubled: FIGURE_3_3[7],
        ..PLAIN
    };
    page.put(12, 6, wide, &line[..43]);
    page.put(12, 12, wide, "70 END");
    print(format!("\x1bC\x1bW7\r\n{line}\r\n70 END\r\n")).shows(&page);
}

#[test]
fn underlining_with_horizontal_and_vertical_tabs() {
    let underlined = |word: &str| {
        let back = [0x1B, b'H', (256 - 6 * word.len()) as u8];
        [
            word.as_bytes(),
            &back,
            b"\x1bV1",
            &vec![b'_'; word.len()],
            b"\x1bV\xFF",
        ]
        .concat()
    };
    let text = [
        b"A ",
        &underlined("line")[..],
        b" of ",
        &underlined("underlined"),
        b" words.\r\n",
    ];
    let mut page = Expected::lines("A line of underlined words.");
    page.put(12, 1, PLAIN, "  ____    __________");
    print(text.concat()).shows(&page);
}

#[test]
fn hello_steps_down_and_up_again() {
    let mut text = b"\x1b>Tabs:\r\n".to_vec();
    let mut page = Expected::lines("Tabs:");
    let mut y = 6;
    for _ in 0..2 {
        for i in 1..=10 {
            text.extend(b"hello\x1bV");
            text.push(if i < 6 { b'2' } else { 254 });
            page.put(12 + 30 * (i - 1), y, PLAIN, "hello");
            y = if i < 6 { y + 2 } else { y - 2 };
        }
        text.extend(b"\r\n");
        y += 6;
    }
    print(text).shows(&page);
}

#[test]
fn a_superscript_on_the_first_line_moves_the_page_down() {
    let mut page = Expected::default();
    page.put(12, 4, PLAIN, "x");
    page.put(18, 0, PLAIN, "2");
    print(b"x\x1bV\xFC2\x1bV4").shows(&page);
}

#[test]
fn three_fonts_in_one_sentence() {
    let mut page = Expected::default();
    let mut x = 12;
    for (font, words) in [
        (2, "All"),
        (0, " three "),
        (1, "fonts in one"),
        (2, " sentence."),
    ] {
        x = page.put(x, 0, Type { font, ..PLAIN }, words);
    }
    print("\x1bF2All\x1bF0 three \x1bF1fonts in one\x1bF2 sentence.\r\n").shows(&page);
}

#[test]
fn every_character_of_every_font_prints_and_is_unlike_the_others() {
    for font in 0..3 {
        let mut text = format!("\x1bF{font}");
        let mut page = Expected::default();
        for (line, codes) in (32..127).collect::<Vec<u8>>().chunks(48).enumerate() {
            let codes = str::from_utf8(codes).unwrap();
            text += &format!("{codes}\r\n");
            page.put(12, 6 * line, Type { font, ..PLAIN }, codes);
        }
        print(text).shows(&page);
        let shapes: std::collections::BTreeSet<_> =
            (32..127).map(|code| glyph(font, code)).collect();
        assert_eq!(shapes.len(), 95);
        assert_eq!(glyph(font, b'A').len(), [5, 4, 7][font]);
    }
}

#[test]
fn the_columns_of_figure_4_10() {
    let mut page = Expected::default();
    for (x, rows) in [
        (12, &[0, 1, 2, 3, 4, 5, 6][..]),
        (13, &[6]),
        (14, &[2, 3, 4]),
    ] {
        rows.iter().for_each(|&row| page.dot(x, 0, row, 5));
    }
    print([0x1B, b'G', 255, 129, 156]).shows(&page);
}
