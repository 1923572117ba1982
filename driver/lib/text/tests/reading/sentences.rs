//! Properties over the Universal Declaration of Human Rights. A reader takes a byte at a time, so
//! how the text is split between writes cannot matter to it.

use crate::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use unicode_normalization::UnicodeNormalization;

const LINE_ENDS: &[&str] = &["\r", "\n", "\r\n"];

/// A paragraph from one of its words on, so that jobs start in many ways, in lines of some width.
fn lines(is_wanted: fn(&str, &str) -> bool) -> impl Strategy<Value = Vec<String>> {
    let paragraphs = include_str!("udhr.txt")
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .filter(|(language, text)| is_wanted(language, text))
        .map(|(_, text)| text.nfc().collect::<String>());
    let paragraphs = select(Vec::from_iter(paragraphs));
    (paragraphs, any::<Index>(), 20..80usize).prop_map(|(text, start, width)| {
        let words = Vec::from_iter(text.split(' '));
        let mut lines: Vec<String> = Vec::new();
        for word in &words[start.index(words.len().div_ceil(2))..] {
            match lines.last_mut() {
                Some(line) if line.len() + word.len() < width => *line += &format!(" {word}"),
                _ => lines.push(word.to_string()),
            }
        }
        lines
    })
}

fn any_lines() -> impl Strategy<Value = Vec<String>> {
    lines(|_, _| true)
}

fn ascii_lines() -> impl Strategy<Value = Vec<String>> {
    lines(|_, text| text.is_ascii())
}

fn mac_roman_lines() -> impl Strategy<Value = Vec<String>> {
    lines(|_, text| in_mac_roman(text).is_some())
}

fn ended(lines: &[String], end: &str) -> String {
    lines.join(end) + end
}

fn as_utf8(text: &str) -> Vec<Piece> {
    pieces(Some(Encoding::Utf8), text.as_bytes())
}

/// What the first release made of any bytes.
fn is_read_as_ascii(bytes: &[u8]) -> Result<(), TestCaseError> {
    let ascii = String::from_iter(bytes.iter().map(|byte| char::from(byte & 0x7F)));
    prop_assert_eq!(read(bytes), ascii);
    prop_assert_eq!(
        pieces(None, bytes),
        Vec::from_iter(bytes.iter().copied().map(Piece::Byte))
    );
    Ok(())
}

fn with_high_bit(text: &str, is_high: impl Fn(u8) -> bool) -> Vec<u8> {
    Vec::from_iter(text.bytes().map(|byte| byte | u8::from(is_high(byte)) << 7))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1948),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn plain_text_may_have_high_bit_returns(
        lines in ascii_lines(),
        end in select(&["\r", "\r\n", "\r\r", "\r\t", "\r  ", "\r\x0C"][..]),
    ) {
        is_read_as_ascii(&with_high_bit(&ended(&lines, end), |byte| byte < b' '))?;
    }

    #[test]
    fn plain_text_may_have_any_high_bit_controls(
        lines in ascii_lines(),
        start in select(&["\x1BB", "\x1Be", "\x1B=", "1.\t", "\r\n", "TITLE\n", "\x0CTitle "][..]),
        end in select(&["\r", "\n", "\x0C", "\t", "\x1Bb\r"][..]),
    ) {
        let text = start.to_owned() + &ended(&lines, end);
        is_read_as_ascii(&with_high_bit(&text, |byte| byte < b' '))?;
    }

    #[test]
    fn high_bit_text_may_have_plain_controls_and_blanks(
        lines in ascii_lines(),
        end in select(LINE_ENDS),
        first_high in select(&[0, b' ', b'!'][..]),
        in_capitals: bool,
    ) {
        let text = ended(&lines, end);
        let text = if in_capitals { text.to_uppercase() } else { text };
        is_read_as_ascii(&with_high_bit(&text, |byte| byte >= first_high))?;
    }

    #[test]
    fn prompts_and_answers_may_differ_in_the_high_bit(
        lines in ascii_lines(),
        prompt in select(&["Name? ", "> ", "Text: "][..]),
        prompt_is_high: bool,
        return_is_high: bool,
    ) {
        let exchange = |line: &String| [
            with_high_bit(prompt, |_| prompt_is_high),
            with_high_bit(line, |_| !prompt_is_high),
            with_high_bit("\r", |_| return_is_high),
        ].concat();
        is_read_as_ascii(&Vec::from_iter(lines.iter().flat_map(exchange)))?;
    }

    #[test]
    fn mac_roman_reads_as_its_unicode_does(
        lines in mac_roman_lines(),
        end in select(LINE_ENDS),
        in_capitals: bool,
    ) {
        let text = ended(&lines, end);
        let text = if in_capitals { text.to_uppercase() } else { text };
        prop_assert_eq!(pieces(None, &in_mac_roman(&text).unwrap()), as_utf8(&text), "{}", text);
    }

    #[test]
    fn mac_roman_may_start_with_or_hold_any_character(
        lines in mac_roman_lines(),
        code in 0x80..=0xFFu8,
        gap in select(&["\t", " "][..]),
        place: Index,
    ) {
        let mut bytes = in_mac_roman(&ended(&lines, "\r")).unwrap();
        let word_starts = (0..bytes.len()).filter(|&at| at == 0 || bytes[at - 1] <= b' ');
        for at in [*place.get(&Vec::from_iter(word_starts)), 0] {
            bytes.splice(at..at, [code, gap.as_bytes()[0]]);
            prop_assert_eq!(read(&bytes), read_as(Some(Encoding::MacRoman), &bytes));
        }
    }

    #[test]
    fn utf8_is_known_in_any_script_and_form(
        lines in any_lines(),
        start in select(&["", "\u{FEFF}", "•\t", "🙂 "][..]),
        end in select(LINE_ENDS),
        is_decomposed: bool,
        in_capitals: bool,
    ) {
        let text = start.to_owned() + &ended(&lines, end);
        let text = if in_capitals { text.to_uppercase() } else { text };
        let text = if is_decomposed { text.nfd().collect() } else { text };
        prop_assert_eq!(pieces(None, text.as_bytes()), as_utf8(&text), "{}", text);
    }

    #[test]
    fn a_flush_after_every_byte_spoils_neither_utf8_nor_high_bit_text(
        any in any_lines(),
        ascii in ascii_lines(),
    ) {
        let marked = "\u{FEFF}".to_owned() + &ended(&any, "\n");
        prop_assert_eq!(flushed_pieces(None, marked.as_bytes(), true), as_utf8(&marked));
        let bytes = high(&ended(&ascii, "\r"));
        prop_assert_eq!(flushed_pieces(None, &bytes, true), pieces(Some(Encoding::HighAscii), &bytes));
    }

    #[test]
    fn every_character_leaves_its_plain_letter_or_a_mark(lines in any_lines()) {
        for character in lines.concat().chars() {
            let spelt = read_as(Some(Encoding::Utf8), character.to_string().as_bytes());
            match character.nfd().next().unwrap() {
                plain if plain.is_ascii() => prop_assert_eq!(spelt, plain.to_string()),
                '\u{300}'..='\u{36F}' => prop_assert_eq!(spelt, ""),
                'À'..='ʯ' => prop_assert!(spelt.starts_with(char::is_alphabetic), "{}", character),
                _ => prop_assert_ne!(spelt, "", "{}", character),
            }
        }
    }
}
