//! Whole pages must not get slower. The stand-ins are far quicker than QuickDraw, so these figures
//! are for comparing one build with another; `make bench` has the real ones.

use crate::support::*;
use iigs_tests::harness::{Drawing, Family, FontId, Machine, PixelMap, Setup};
use virtual_printer::Model;

const SLACK: f64 = 1.15;

/// What a page cost when it was last measured.
struct Cost {
    /// Of the driver's own code, on a line that takes no time.
    million_cycles: f64,
    /// At 57600 baud, where the work has to overlap the sending.
    seconds: f64,
}

fn guard(name: &str, setup: Setup, measured: Cost, print: impl Fn(&mut Machine) -> u16) {
    let [on_instant_line, on_real_line] = [true, false].map(|has_instant_line| {
        let mut machine = boot(Setup {
            has_instant_line,
            skips_waits: has_instant_line,
            ..setup.clone()
        });
        assert_eq!(print(&mut machine), 0);
        assert_eq!(take_pages(&mut machine).len(), 1);
        machine
    });
    let million_cycles = on_instant_line.cycles as f64 / 1e6;
    let seconds = on_real_line.time().as_secs_f64();
    println!("{name}: {million_cycles:.1} million cycles, {seconds:.1} s");
    assert!(million_cycles < measured.million_cycles * SLACK);
    assert!(seconds < measured.seconds * SLACK);
}

#[test]
fn a_page_of_text() {
    const WORDS: &str =
        "Pack my box with five dozen liquor jugs, and watch the quick brown fox jump. ";
    let font = FontId::plain(Family::Serif, 12);
    let line = |number: usize| {
        let words = WORDS.chars().cycle().skip(5 * number).take(90);
        Drawing::Text((14 * (number as i32 + 1), 16), font, BLACK, words.collect())
    };
    let page = Vec::from_iter((0..26).map(line));
    let measured = Cost {
        million_cycles: 79.0,
        seconds: 49.9,
    };
    guard("text", Setup::new(Model::I), measured, |machine| {
        let record = machine.new_record();
        machine.print(record, &[&page])
    });
}

#[test]
fn a_screenful_of_pixels_in_colour() {
    let rings = PixelMap::new(160, 200, |x, y| ((x * x + 2 * y * y) / 4000 % 16) as u8);
    let setup = Setup {
        is_640: false,
        ..Setup::new(Model::Color2500)
    };
    let measured = Cost {
        million_cycles: 122.0,
        seconds: 49.0,
    };
    guard("pixels", setup, measured, |machine| {
        machine.print_pixel_map(&rings, None, true)
    });
}
