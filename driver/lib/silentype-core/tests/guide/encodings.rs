//! Text that is not plain ASCII.

use crate::paper::*;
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
