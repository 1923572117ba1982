//! The status and control calls of the guide's appendix B.

use crate::paper::*;
use silentype_core::{BadParameter, Config, Options};

const FIGURE_B_1: [u8; 17] = [
    0, 0, 0x0C, 0, 0xEA, 1, 1, 6, 0, 0x0A, 0x1B, 0x80, 0x0A, 0x80, 2, 0, 2,
];

fn job() -> Job {
    Job::new(Options::DEFAULT)
}

#[test]
fn the_block_is_saved_and_restored() {
    let mut job = job();
    assert_eq!(job.printer.config().to_block(), FIGURE_B_1);
    let setup = "\x1bJ\x05\x1bK\x40\x1bF2\x1bB\x1bW3\x1b.2\x1b^9\x1bC\x1bE\x1b>\x1bL4\x1b?|";
    let block = job.write(setup).printer.config().to_block();
    assert_eq!(block[..11], [2, 0x83, 30, 0, 0x84, 1, 2, 9, 0x86, 4, b'|']);

    let mut restored = self::job();
    restored.printer.set_config(&block).unwrap();
    restored
        .write("a\rb")
        .close()
        .is_like(&job.write("a\rb").close());
}

#[test]
fn a_bad_block_changes_nothing() {
    let mut job = job();
    assert_eq!(job.printer.set_config(&FIGURE_B_1[1..]), Err(BadParameter));
    for (at, value) in [
        (0, 3),
        (1, 8),
        (3, 2),
        (5, 2),
        (6, 16),
        (7, 16),
        (8, 1),
        (9, 16),
        (10, 0x80),
    ] {
        let mut block = FIGURE_B_1;
        block[at] = value;
        assert_eq!(
            job.printer.set_config(&block),
            Err(BadParameter),
            "byte {at}"
        );
    }
    assert_eq!(*job.printer.config(), Config::DEFAULT);
}

#[test]
fn a_warm_reset_keeps_the_parameters_and_a_cold_one_does_not() {
    let mut job = job();
    job.write("\x1bBlost\x1b").printer.warm_reset();
    job.write("a\r\n\x1bG")
        .printer
        .cold_reset(Config::DEFAULT, Options::DEFAULT);
    job.write("b").close().is_like(&print("\x1bBa\r\n\x1bbb"));
}

#[test]
fn intensity_sets_the_size_of_the_dots_from_then_on() {
    let mut job = job();
    let mut page = Expected::default();
    for (line, (burn, dot)) in [
        (0x800u16, 3),
        (0x980, 4),
        (0xA80, 5),
        (0xB00, 6),
        (0xC00, 7),
    ]
    .into_iter()
    .enumerate()
    {
        let [low, high] = burn.to_le_bytes();
        job.printer.set_intensity(&[low, high, 0, 2, 0, 2]).unwrap();
        job.write("Dots #W\r\n");
        page.put(12, 6 * line, Type { dot, ..PLAIN }, "Dots #W");
    }
    assert_eq!(job.printer.config().to_block()[11..], [0, 0x0C, 0, 2, 0, 2]);
    assert_eq!(job.printer.set_intensity(&[0; 5]), Err(BadParameter));
    job.close().shows(&page);
}

#[test]
fn the_width_table_can_be_replaced_and_restored() {
    let mut job = job();
    assert_eq!(job.printer.set_width_table(&[0; 7]), Err(BadParameter));
    job.printer
        .set_width_table(&[0, 0xC0, 0, 0, 0, 0, 0, 0])
        .unwrap();
    job.write("\x1bW1AB\r\n")
        .printer
        .set_width_table(&[])
        .unwrap();
    let mut page = Expected::default();
    page.put(
        12,
        0,
        Type {
            doubled: &[1, 2],
            ..PLAIN
        },
        "AB",
    );
    page.put(
        12,
        6,
        Type {
            doubled: &[3],
            ..PLAIN
        },
        "AB",
    );
    job.write("AB").close().shows(&page);
}

#[test]
fn a_downloaded_font_prints_its_columns() {
    let mut job = job();
    job.printer
        .download_font(&[5, 2, b'A', 2, 0x7F, 0x01, 0x40, 0x1C])
        .unwrap();
    let graphics = [0x1B, b'G', 0xFF, 0x81, 0x14, 0xC0, 0x9C];
    job.write("\x1bF5AZB").close().is_like(&print(graphics));
}

#[test]
fn a_font_that_does_not_fit_is_refused() {
    let mut job = job();
    let mut download = |list: &[u8]| job.printer.download_font(list);
    let too_wide = [3, 8, 65, 1, 1, 1, 1, 1, 1, 1, 1, 1];
    for bad in [
        &too_wide[..],
        &[3, 1, 127, 2, 1, 1],
        &[3, 1, 31, 1, 1],
        &[8, 1, 65, 1, 1],
        &[3, 2, 65, 1, 1],
        &[3],
    ] {
        assert_eq!(download(bad), Err(BadParameter), "{bad:?}");
    }
    assert_eq!(download(&[0, 1, 65, 1, 1]), Ok(()));
    assert_eq!(download(&[3, 1, 65, 1, 1]), Ok(()));
    assert_eq!(download(&[3, 1, 66, 1, 1]), Ok(()), "it replaces the last");
    assert_eq!(
        download(&[4, 1, 65, 1, 1]),
        Err(BadParameter),
        "both slots are taken"
    );
    assert_eq!(download(&[0, 0, 0, 0]), Ok(()));
    assert_eq!(download(&[4, 1, 65, 1, 1]), Ok(()));
    job.write("A").close().shows(&Expected::lines("A"));
}
