//! .SPINWRITER, with a printer that is as slow as a real one.

use crate::prose;
use crate::script::*;
use devices::Action::*;
use iigs_emulator::Port;
use std::time::Duration;
use virtual_printer::{Paper, Spinwriter, spinwriter::Config};

const GET_QUEUE: u16 = 0x8000;
const SET_MODE: u16 = 0x8000;
const SET_PITCH: u16 = 0x8001;
const SET_CHARACTERS_PER_INCH: u16 = 0x8002;
const SET_SPACING: u16 = 0x8003;

const ON_THE_PRINTER_PORT: &str = "spinwriter.port = 0xE0C039";

/// What a printer that is never slow makes of `bytes`.
pub fn typed(bytes: &[u8]) -> Spinwriter {
    let mut printer = Spinwriter::default();
    printer.feed(Duration::ZERO, bytes);
    printer.finish();
    assert_eq!(printer.fault(), None);
    printer
}

#[test]
#[ignore = "needs Apple's files"]
fn a_two_page_file_prints_as_fast_as_the_ready_line_allows() {
    let lines = prose(66 + 10, 26);
    let mut script = Script::new();
    let wire = script.plug_recorder(Port::Printer, 1200);
    script.lua(ON_THE_PRINTER_PORT);
    script.choose(SPINWRITER);
    script.call(Open);
    let write = script.write_file(lines.join("\r"), 512);
    let close = script.call(Close);

    let run = script.run();
    let wire = wire.join().unwrap();
    assert_eq!(wire.len(), run.byte_times.len());
    let mut printer = Spinwriter::new(Config {
        drain_rate: Some(55),
        ..Config::default()
    });
    for (&time, &byte) in run.byte_times.iter().zip(&wire) {
        printer.feed(time, &[byte]);
    }
    printer.finish();
    assert_eq!(printer.fault(), None);
    let sheets: Vec<String> = printer
        .sheets()
        .iter()
        .map(|sheet| sheet.text(12, 8))
        .collect();
    assert_eq!(
        sheets,
        [&lines[..66], &lines[66..]].map(|page| page.join("\n") + "\n")
    );
    keep(
        "spinwriter-text",
        &printer.sheets()[0].to_page(Paper::Letter),
    );
    assert!(
        printer.sheets()[0]
            .strikes
            .iter()
            .any(|strike| strike.reverse)
    );
    assert!(
        run[close].sent < 50,
        "a standard write returned with text unsent"
    );
    assert!(
        run[write].seconds < wire.len() as f64 / 55.0,
        "the printer was kept waiting"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn word_processing_prints_behind_the_caller_and_outlasts_an_empty_printer() {
    let mut script = Script::new();
    let wire = script.plug_recorder(Port::Printer, 1200);
    script.lua(ON_THE_PRINTER_PORT);
    script.choose(SPINWRITER);
    let unloaded = script.step(Idle, 120, &[]);
    let before = script.call(Audit);
    script.control(SET_MODE, &[1, 0]);
    script.fails_with(0x23);
    script.call(Open);
    script.control(SET_MODE, &[1, 0]);
    script.control(SET_CHARACTERS_PER_INCH, &[7, 0]);
    script.fails_with(0x22);
    script.control(SET_SPACING, &[17, 0]);
    script.fails_with(0x22);
    script.control(SET_PITCH, &[10, 0]);
    script.write("This  is a  test line.\r\x0c");
    script.control(SET_PITCH, &[12, 0]);
    let lines = prose(12, 60);
    script.write(lines.join("\r") + "\r");
    let behind = script.step(Idle, 120, &[]);
    let busy = script.status(GET_STATUS, 2);

    script.lua("spinwriter.online = false");
    let stalled = script.call(Flush);
    script.fails_with(0x2F);
    let off_line = script.status(GET_STATUS, 2);
    script.lua("spinwriter.online = true");
    script.call(Flush);

    // The longest write that there can be room for. It is dropped unprinted.
    script.lua("spinwriter.online = false");
    let longest = script.write([b' '; 8192]);
    let queue = script.status(GET_QUEUE, 4);
    script.lua("spinwriter.online = true");
    script.control(RESET, &[]);
    script.call(Close);
    let after = script.call(Audit);

    let run = script.run();
    let share = 100 - 100 * run[behind].number() / run[unloaded].number();
    let seconds = run[longest].seconds;
    let sent = run[behind].sent;
    println!(
        "8192 bytes queued in {seconds:.3} s; {sent} sent in 2 s, with {share}% of the processor"
    );
    assert_eq!(run[longest].number(), 8192);
    assert!(seconds < 0.1);
    assert!(run[queue].number() & 0xFFFF > 8000);
    assert!(sent >= 2 * 55 && share < 25);
    assert_eq!(
        [run[busy].number(), run[off_line].number()],
        [0x2011, 0x2001]
    );
    assert!((10.0..11.0).contains(&run[stalled].seconds));
    assert_eq!(run[before].result, run[after].result);

    let printer = typed(&wire.join().unwrap());
    assert_eq!(printer.bells(), 2);
    let strikes = printer.sheets()[0].in_reading_order();
    let word_starts = [0, 4, 6, 7, 11].map(|letter| strikes[letter].x);
    assert_eq!(word_starts, [0, 55, 90, 115, 170]);
    assert_eq!(printer.sheets()[1].text(12, 8), lines.join("\n") + "\n");
}
