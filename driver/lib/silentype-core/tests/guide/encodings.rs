//! Text that is not plain ASCII.

use crate::paper::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use silentype_core::Options;

#[test]
fn a_short_letter_gets_its_accent_and_nothing_feeds_backwards() {
    let mut page = Expected::lines("one\n\"cafe\" E");
    page.dot(12 + 4 * 6 + 3, 6, 0, 5);
    page.dot(12 + 4 * 6 + 2, 6, 1, 5);
    print(b"one\r\xD2caf\x8E\xD3 \x83").shows(&page);
    print("\u{FEFF}one\n“café” É").shows(&page);
}

#[test]
fn a_character_survives_a_flush_in_its_middle() {
    let mut job = Job::new(Options::DEFAULT);
    job.write(b"caf\xC3");
    let Ok(()) = job.printer.print_buffer(&mut job.paper);
    job.write(b"\xA9").close().is_like(&print(b"caf\x8E"));
}

#[test]
fn a_letter_is_never_the_escape_character() {
    print(b"\x1B?\"x\xD2B").shows(&Expected::lines("x\"B"));
}

#[test]
fn an_option_forces_the_reading() {
    let forced = |option| Job::new(Options::DEFAULT | option).write("café").close();
    forced(Options::HIGH_ASCII).is_like(&print("cafC)"));
    forced(Options::MAC_ROMAN).is_like(&print("cafV(c)"));
    forced(Options::UTF8).is_like(&print(b"caf\x8E"));
}

#[test]
fn a_combining_accent_goes_on_the_letter_before_it() {
    print("cafe\u{301} c\u{30C}a\u{323}\u{302}").is_like(&print("café čậ"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1980),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn graphics_and_parameters_are_never_read_as_text(
        before in select(vec![&b""[..], b"plot", b"plot\x8D", b"one\x8Dand", b"\xD0\xEC\xEF\xF4"]),
        command in select(vec![&b"\x1BG"[..], b"\x9BG", b"\x9B\xC7", b"@G"]),
        columns in prop::collection::vec(0x80..=0xFFu8, 0..40),
        steps: u8,
    ) {
        let escape = command[0];
        let setup = [0x1B, b'?', escape];
        let after = [0x48, escape, b'H', steps, b'a', 0x8D, b'B'];
        let text = [&setup, before, command, &columns, &after].concat();
        // This $8D fits in a word, so it takes a high-bit escape to show that it is a Return.
        let readings = [Options::HIGH_ASCII, Options::MAC_ROMAN];
        let reading = readings[usize::from(before == b"one\x8Dand" && escape.is_ascii())];
        let mut expected = Job::new(Options::DEFAULT | reading);
        expected.write([&setup, before, command, &columns, &after[..5], b"\rB"].concat());
        print(text).is_like(&expected.close());
    }
}
