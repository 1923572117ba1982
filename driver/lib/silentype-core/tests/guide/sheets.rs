//! How the roll becomes sheets.

use crate::paper::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use silentype_core::{Options, REVERSE_STEPS};

#[test]
fn a_sheet_holds_72_lines_and_builds_each_row_of_dots_once() {
    let lines: Vec<String> = (0..75).map(|n| format!("|{n}")).collect();
    let mut paper = print(lines.join("\r"));
    assert_eq!(paper.built, 75 * 7);
    let second = paper.sheets.split_off(1);
    paper.shows(&Expected::lines(&lines[..72].join("\n")));
    paper.sheets = second;
    paper.shows(&Expected::lines(&lines[72..].join("\n")));
}

#[test]
fn white_paper_makes_no_sheet() {
    assert!(print("  \r\x0c\r\r").sheets.is_empty());
    assert_eq!(print("a\r".repeat(72)).sheets.len(), 1);
    let paper = print(format!("a{}a", "\r".repeat(500)));
    assert_eq!(paper.sheets.len(), 2);
    assert_eq!(paper.ink(0), paper.ink(1));
}

#[test]
fn a_form_feed_can_start_a_sheet() {
    let by_option = Job::new(Options::FORM_FEED_EJECTS)
        .write("a\x0c\x0ca\x0c")
        .close();
    assert_eq!(by_option.sheets.len(), 2);
    assert_eq!(by_option.ink(0), by_option.ink(1));
    print("\x1bSa\x0ca").is_like(&by_option);
    print("\x1bS\x1bsa\x0ca").is_like(&print("a\x0ca"));
}

#[test]
fn a_line_takes_its_subscript_to_the_next_sheet() {
    let paper = print(format!("a{}|\x1bV3|", "\r".repeat(71)));
    assert_eq!(paper.ink(0), print("a").ink(0));
    assert_eq!(paper.ink(1).len(), 2 * 7 * 25);
}

#[test]
fn reverse_feeds_stop_at_the_stated_distance() {
    assert_eq!(REVERSE_STEPS, 5 * 6);
    let expected = Expected::lines("\n\n\nb\n\n\n\n\n a");
    for back in [5, 9] {
        strictly(format!("{} a\r{}b", "\n".repeat(8), "\x0e".repeat(back))).shows(&expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1980),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_line_is_cut_and_no_dot_is_lost(spacings in prop::collection::vec(4..16u8, 100..200)) {
        let text: Vec<u8> = spacings.iter().flat_map(|&steps| [0x1B, b'^', steps, b'|', b'\r']).collect();
        let paper = print(text);
        let dots: Vec<usize> = (0..paper.sheets.len()).map(|sheet| paper.ink(sheet).len()).collect();
        prop_assert!(dots.len() > 1 && dots.iter().all(|dots| dots % (7 * 25) == 0));
        prop_assert_eq!(dots.iter().sum::<usize>(), spacings.len() * 7 * 25);
    }

    #[test]
    fn any_bytes_stay_on_the_sheet_and_leave_nothing_behind(
        bytes in prop::collection::vec(prop_oneof![6 => any::<u8>(), 1 => Just(0x1B)], 0..3000),
        burn in 8..13u8,
    ) {
        let mut job = Job::new(Options::DEFAULT);
        job.printer.set_intensity(&[0, burn, 0, 0, 0, 0]).unwrap();
        let paper = job.write(bytes).close();
        let outside = |row: &[u8; 360]| row[..24].iter().chain(&row[336..]).any(|&byte| byte != 0);
        prop_assert!(!paper.sheets.iter().flatten().any(outside));
        job.printer.cold_reset(silentype_core::Config::DEFAULT, Options::DEFAULT);
        job.write("a").close().shows(&Expected::lines("a"));
    }
}

#[test]
fn lines_that_always_overlap_are_cut_without_losing_the_rest() {
    let paper = print(format!("\x1b^2{}", "|\r".repeat(600)));
    let rows: usize = paper.sheets.iter().map(Vec::len).sum();
    assert_eq!(paper.sheets.len(), 3);
    assert!((10_517..10_530).contains(&rows), "{rows}");
}
