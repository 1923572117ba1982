//! Each temperament does to a careless driver what its source describes.

mod wire;

use std::time::Duration;

use virtual_printer::{Config, Model, Model::*, StyleWriter, Temperament, Temperament::*, Trouble};
use wire::*;

fn moody(model: Model, temperament: Temperament) -> StyleWriter {
    StyleWriter::new(Config {
        temperaments: vec![temperament],
        ..Config::new(model)
    })
}

fn ask_at(printer: &mut StyleWriter, seconds: u64, letters: &str) -> Vec<u8> {
    printer.advance(Duration::from_secs(seconds));
    ask(printer, letters)
}

#[test]
fn busy_until_the_form_feed() {
    let mut printer = moody(II, BusyUntilFormFeed);
    let stream = page(II, 2);
    printer.feed(NOW, &stream[..stream.len() - 1]);
    assert_eq!(ask(&mut printer, "1B"), [0x01, 0xF8]);
    printer.feed(NOW, END_PAGE);
    assert_eq!(ask(&mut printer, "1"), [0x09]);
}

#[test]
fn asleep_at_first_and_after_a_cut_page() {
    let mut printer = moody(Color2500, AsleepUntilReset);
    assert_eq!(ask(&mut printer, "B1IB"), [0x80]);
    let stream = page(Color2500, 2);
    printer.feed(NOW, &stream[..stream.len() - 1]);
    assert_eq!(ask(&mut printer, "IB"), []);
    assert_eq!(ask(&mut printer, "IB"), [0x80]);
}

#[test]
fn dark_after_two_resets_within_ten_seconds() {
    let mut printer = moody(Color2500, DarkAfterTwoResets);
    let replies = [0, 10, 19, 60].map(|seconds| ask_at(&mut printer, seconds, "IB").len());
    assert_eq!((replies, printer.is_dark()), ([1, 1, 0, 0], true));
}

#[test]
fn slow_to_wake() {
    for (model, seconds) in [(I, 8), (II, 3)] {
        let mut printer = moody(model, SlowToWake);
        assert_eq!(ask(&mut printer, "I2"), []);
        assert_eq!(ask_at(&mut printer, seconds - 1, "2"), []);
        assert_eq!(ask_at(&mut printer, seconds, "2"), [0]);
    }
}

#[test]
fn no_reply_to_r() {
    assert_eq!(ask(&mut moody(Color2400, NoReplyToR), "R2"), [0]);
}

#[test]
fn the_alarm_is_harmless_or_stops_the_page() {
    for (temperament, pages_at_once, pages_after_resume) in [
        (Harmless80, 1, 1),
        (StoppedWith80, 0, 1),
        (StuckWith80, 0, 0),
    ] {
        let mut printer = moody(Color2500, temperament);
        printer.feed(NOW, &page(Color2500, 3));
        assert_eq!(
            (ask(&mut printer, "2"), printer.pages().len()),
            (vec![0x80], pages_at_once)
        );
        ask(&mut printer, "S");
        assert_eq!(printer.pages().len(), pages_after_resume);
    }
}

#[test]
fn only_a_fast_reset_brings_back_a_fast_printer_and_a_slow_one_hears_noise() {
    let mut printer = moody(II, LeftAt230400);
    assert_eq!(ask(&mut printer, "IB"), []);
    printer.feed_fast(NOW, &immediate(b'I'));
    assert_eq!(
        (ask(&mut printer, "B"), printer.fault()),
        (vec![0xF8], None)
    );
    printer.feed_fast(NOW, &immediate(b'I'));
    assert!(printer.fault().unwrap().reason.contains("230,400"));
}

#[test]
fn each_fault_has_its_bit_until_it_is_mended_and_resumed() {
    for (trouble, bit) in [
        (Trouble::OutOfInk, 0x02),
        (Trouble::Jam, 0x08),
        (Trouble::NoCartridge, 0x20),
        (Trouble::WrongPaper, 0x40),
    ] {
        let mut printer = StyleWriter::new(Color2400);
        printer.inject(170, trouble);
        printer.feed(NOW, &page(Color2400, 3));
        assert_eq!(ask(&mut printer, "2S2"), [bit, bit]);
        printer.clear(trouble);
        assert_eq!(
            (ask(&mut printer, "2S2"), printer.pages().len()),
            (vec![bit, 0], 1)
        );
    }
}

#[test]
fn a_2500_refuses_a_rectangle_of_2916_dots() {
    let stream = [start(Color2500), rectangle(b'R', [0, 0, 2915, 0])].concat();
    let printer = print(Color2500, &stream);
    assert!(
        printer
            .fault()
            .unwrap()
            .reason
            .contains("whole number of bytes")
    );
    assert_eq!(print(Color2200, &stream).fault(), None);
}
