//! A StyleWriter's replies, its buffer, and the troubles that a test can give it.

mod wire;

use std::time::Duration;

use virtual_printer::{Cartridge, Config, Model, Model::*, StyleWriter, Trouble};
use wire::*;

const SECOND: Duration = Duration::from_secs(1);

/// Prints one block of [`hundred_bytes`] a second.
fn slow(model: Model) -> Config {
    Config {
        drain_rate: Some(100),
        ..Config::new(model)
    }
}

/// Sends a page of three blocks, with `trouble` beginning in the second.
fn interrupted(model: Model, trouble: Trouble) -> StyleWriter {
    let mut printer = StyleWriter::new(model);
    printer.inject(170, trouble);
    printer.feed(NOW, &page(model, 3));
    assert_eq!(printer.pages(), []);
    printer
}

#[track_caller]
fn assert_clean_page(printer: &StyleWriter) {
    let model = printer.config().model;
    assert_eq!(printer.fault(), None);
    assert_eq!(printer.pages(), print(model, &page(model, 3)).pages());
}

#[test]
fn each_model_names_itself_and_its_buffer() {
    for (model, query, reply, capacity) in [
        (I, "12B", &b"IJ10\r\x01\x00\xA0"[..], 8192),
        (II, "12BH", b"SW\r\x08\x00\xF8\x01", 61440),
        (Sw1200, "B", b"SW3\r\xF8", 61440),
        (Color1500, "pB", b"CS\r\x04\x87", 32512),
        (Color2200, "pB", b"CS\r\x02\xA3", 39680),
        (Color2400, "pBH", b"CS\r\x01\xF8\x81", 61440),
        (Color2500, "pB", b"CS\r\x05\x80", 30720),
    ] {
        let mut printer = print(model, &[&start(model)[..], b"?"].concat());
        assert_eq!(
            (&ask(&mut printer, query)[..], printer.config().capacity()),
            (reply, capacity)
        );
    }
}

#[test]
fn the_identity_and_the_cartridge_can_be_changed() {
    let config = Config {
        ident: Some(b"NEW\r".into()),
        sub_model: Some(3),
        cartridge: Cartridge::Black,
        ..Config::new(Color1500)
    };
    assert_eq!(ask(&mut print(config, b"?D"), "pHB"), b"NEW\r\x03\x01\x9F");
}

#[test]
fn only_the_i_needs_a_reset_before_it_names_itself() {
    assert_eq!(print(I, b"?").take_replies(), b"");
    assert_eq!(print(II, b"?").take_replies(), b"SW\r");
}

#[test]
fn a_reset_takes_its_time() {
    let config = |model| Config {
        reset_time: SECOND,
        ..Config::new(model)
    };
    let mut printer = print(config(II), &immediate(b'I'));
    assert_eq!(ask(&mut printer, "1"), [0x01]);
    printer.advance(SECOND);
    assert_eq!(ask(&mut printer, "1"), [0x08]);
    assert!(
        print(config(II), &start(II))
            .fault()
            .unwrap()
            .reason
            .contains("still resetting")
    );
    assert_eq!(print(config(I), &start(I)).fault(), None);
}

#[test]
fn the_buffer_drains_at_its_rate_however_finely_time_is_sliced() {
    let mut printer = print(slow(I), &page(I, 3));
    assert_eq!(
        (printer.buffered(), ask(&mut printer, "B")),
        (300, vec![0xA0 - 5])
    );
    (1..=1500).for_each(|millis| printer.advance(Duration::from_millis(millis)));
    assert_eq!(
        (
            printer.buffered(),
            printer.page_in_progress().unwrap().height()
        ),
        (150, 97)
    );
    printer.advance(3 * SECOND);
    assert_eq!(ask(&mut printer, "B"), [0xA0]);
    assert_clean_page(&printer);
}

#[test]
fn idle_time_is_not_saved_up() {
    let mut printer = StyleWriter::new(slow(II));
    printer.feed(100 * SECOND, &page(II, 3));
    printer.advance(101 * SECOND);
    assert_eq!(
        (printer.buffered(), ask(&mut printer, "1")),
        (200, vec![0x01])
    );
}

#[test]
fn one_byte_too_many_overflows() {
    let filled = [
        page(I, 41),
        page(I, 40)[4..].into(),
        rectangle(b'R', [0, 0, 7, 99]),
    ]
    .concat();
    let with_rows = |rows| {
        print(
            slow(I),
            &[filled.clone(), block(&vec![0xC1; rows])].concat(),
        )
    };
    assert_eq!(
        (with_rows(89).fault(), with_rows(89).buffered()),
        (None, 8192)
    );
    let fault = with_rows(90).take_fault().unwrap();
    assert_eq!(
        fault.reason,
        "buffer overflow: 93 bytes came with room for 92"
    );
    assert_eq!(fault.offset as usize, filled.len());
}

#[test]
fn a_reset_cuts_off_a_page_that_is_still_printing() {
    let mut printer = print(slow(II), &page(II, 3));
    printer.feed(2 * SECOND, &immediate(b'I'));
    assert_eq!(
        (
            printer.resets(),
            printer.pages_lost(),
            printer.pages().len()
        ),
        (2, 1, 0)
    );
    assert_eq!(printer.cut_pages()[0].height(), 194);
}

#[test]
fn a_i_carries_on_when_paper_is_loaded() {
    let mut printer = interrupted(I, Trouble::OutOfPaper);
    assert_eq!(ask(&mut printer, "2"), [0x04]);
    printer.clear(Trouble::OutOfPaper);
    assert_eq!(ask(&mut printer, "2"), [0]);
    assert_clean_page(&printer);
}

#[test]
fn a_ii_or_1200_out_of_paper_needs_a_reset_and_the_page_again() {
    for model in [II, Sw1200] {
        let mut printer = interrupted(model, Trouble::OutOfPaper);
        printer.clear_all();
        assert_eq!(
            (ask(&mut printer, "2"), printer.pages().len()),
            (vec![0x04], 0)
        );
        printer.feed(NOW, &page(model, 3));
        assert_clean_page(&printer);
    }
}

#[test]
fn a_colour_model_out_of_paper_needs_paper_and_then_a_resume() {
    for &model in &Model::ALL[3..] {
        let mut printer = interrupted(model, Trouble::OutOfPaper);
        assert_eq!(ask(&mut printer, "S2"), [0x04]);
        printer.clear_all();
        assert_eq!(ask(&mut printer, "2S2"), [0x04, 0]);
        assert_clean_page(&printer);
    }
}

#[test]
fn an_empty_tray_shows_only_with_the_first_block() {
    let mut printer = StyleWriter::new(Color2200);
    printer.inject(0, Trouble::OutOfPaper);
    printer.feed(
        NOW,
        &[start(Color2200), rectangle(b'R', [0, 0, 7, 99])].concat(),
    );
    assert_eq!(ask(&mut printer, "2B"), [0, 0xA2]);
    printer.feed(NOW, &hundred_bytes());
    assert_eq!(ask(&mut printer, "2"), [0x04]);
}

#[test]
fn a_printer_that_is_not_ready_pauses() {
    for (model, status) in [(I, 0x00), (II, 0x02), (Color1500, 0x02), (Color2500, 0x40)] {
        let mut printer = interrupted(model, Trouble::NotReady);
        assert_eq!(
            (ask(&mut printer, "1"), printer.buffered()),
            (vec![status], 200)
        );
        printer.clear_all();
        assert_clean_page(&printer);
    }
}

#[test]
fn a_jam_needs_freeing_and_then_a_reset() {
    let mut printer = interrupted(I, Trouble::Jam);
    assert_eq!(ask(&mut printer, "2I2"), [0x08, 0x08]);
    printer.clear_all();
    assert_eq!(ask(&mut printer, "2"), [0x08]);
    printer.feed(NOW, &page(I, 3));
    assert_clean_page(&printer);
}

#[test]
fn after_lost_data_only_a_reset_will_do() {
    for trouble in [Trouble::CablePulled, Trouble::SwitchedOff] {
        let reconnected = || {
            let mut printer = interrupted(I, trouble);
            assert_eq!(ask(&mut printer, "12B"), []);
            printer.clear_all();
            printer
        };
        let mut printer = reconnected();
        assert_eq!(ask(&mut printer, "B"), [0xA0]);
        printer.feed(NOW, &page(I, 3));
        assert_clean_page(&printer);

        let mut printer = reconnected();
        printer.feed(NOW, &hundred_bytes());
        assert!(printer.fault().unwrap().reason.contains("without a reset"));
    }
}

#[test]
fn losing_only_queries_does_no_harm() {
    let stream = page(I, 3);
    let (before, after) = stream.split_at(stream.len() - 1 - hundred_bytes().len());
    let mut printer = print(I, before);
    printer.inject(printer.received() + 2, Trouble::CablePulled);
    assert_eq!(ask(&mut printer, "B12"), []);
    printer.clear_all();
    printer.feed(NOW, after);
    assert_clean_page(&printer);
}

#[test]
fn a_late_reply_holds_up_the_next_ones() {
    let mut printer = StyleWriter::new(I);
    printer.inject(4, Trouble::LateReply(SECOND));
    assert_eq!(ask(&mut printer, "1B2"), [0x01]);
    printer.advance(SECOND);
    assert_eq!(ask(&mut printer, "1"), [0xA0, 0x00, 0x01]);
}

#[test]
fn a_garbled_or_lost_reply_happens_once() {
    let mut printer = StyleWriter::new(I);
    printer.inject(0, Trouble::GarbledReply(0x55));
    printer.inject(8, Trouble::LostReply);
    assert_eq!(ask(&mut printer, "IB21"), [0x55, 0x01]);
    assert_eq!(printer.troubles(), []);
}
