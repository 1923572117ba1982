//! Letters from outline files, whole and damaged. `outlines/tests` judges their shapes.

use crate::support::*;
use crate::trials::fail_each_call;
use iigs_tests::harness::{Drawing, Family, FontId, Machine, Setup, Shortage, w_dev};
use print_outline::format::{self, Header};
use std::sync::LazyLock;
use virtual_printer::{Model, Page};

pub const PATH: &str = "*:System:Outlines:Serif";
pub const STRIKES_USED: &str = "printed from bitmap fonts";

/// Not the font that the harness makes its strikes from, so that the two are easily told apart.
pub static FILE: LazyLock<Vec<u8>> =
    LazyLock::new(|| iigs_outlines::supplied_faces()[4].1.bytes.clone());

fn words(text: &str) -> Vec<Drawing> {
    vec![Drawing::Text(
        (14, 8),
        FontId::plain(Family::Serif, 10),
        BLACK,
        text.into(),
    )]
}

fn with_file(seed: u64, file: &[u8]) -> Machine {
    let mut machine = boot(seeded(Model::I, seed));
    machine.disk.add_file(PATH, file.into());
    machine
}

fn print(machine: &mut Machine, pages: usize) -> u16 {
    let record = envelope(machine, DRAFT);
    machine.print(record, &vec![&words("Quay &")[..]; pages])
}

/// From the outlines, and from the strikes.
static CLEAN: LazyLock<[Page; 2]> = LazyLock::new(|| {
    let pages = [with_file(1, &FILE), machine()]
        .map(|mut machine| print_well(&mut machine, DRAFT, &[&words("Quay &")]).remove(0));
    assert_ne!(pages[0], pages[1]);
    pages
});

#[test]
fn a_damaged_file_gets_one_alert_and_the_strikes() {
    let mut random = fastrand::Rng::with_seed(1);
    for seed in 0..points(16) as u64 {
        let mut file = FILE.clone();
        let place = random.usize(..[Header::SUMMED.into(), file.len()][seed as usize / 2 % 2]);
        match seed % 2 {
            0 => file[place] ^= random.u8(1..),
            _ => file.truncate(place),
        }
        let _trial = Trial(format!("seed {seed}, at {place}"));
        let mut machine = with_file(seed, &file);
        assert_eq!(print(&mut machine, 2), 0);
        let is_later_version = seed % 2 == 0 && (4..6).contains(&place) && file[4..6] != [0, 0];
        expect_alerts(
            &mut machine,
            &[["Serif is damaged", "Serif needs a newer driver"][usize::from(is_later_version)]],
        );
        assert_eq!(
            take_pages(&mut machine),
            [CLEAN[1].clone(), CLEAN[1].clone()]
        );
    }
}

#[test]
fn nonsense_with_the_right_checksum_harms_nothing() {
    for seed in 0..points(8) as u64 {
        let mut file = FILE.clone();
        let mut random = fastrand::Rng::with_seed(seed);
        let summed = usize::from(Header::SUMMED);
        for _ in 0..[30, 1000, 20_000][seed as usize % 3] {
            let place = random.usize(summed + 2..file.len());
            file[place] = random.u8(..);
        }
        let sum = format::checksum(
            file[summed..]
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(u16::from_le_bytes),
        );
        file[summed - 2..summed].copy_from_slice(&sum.to_le_bytes());
        let _trial = Trial(format!("seed {seed}"));
        let mut machine = with_file(seed, &file);
        assert_eq!(print(&mut machine, 1), 0);
        assert_eq!(take_pages(&mut machine).len(), 1);
    }
}

#[test]
fn whichever_call_fails_the_page_has_outlines_or_an_alert_says_why_not() {
    let start = |seed| with_file(seed, &FILE);
    let names = fail_each_call(
        Shortage::At,
        start,
        |machine| print(machine, 1),
        |machine, name, error| {
            let alerts = take_alerts(machine);
            let pages = take_pages(machine);
            match &alerts[..] {
                // The font cannot be told from an application's own, and prints as one.
                [] if name == "InstallWithStats" => assert_eq!((error, pages.len()), (0, 1)),
                [] => assert_eq!((error, &pages[..]), (0, &CLEAN[..1])),
                [alert] if alert.contains(STRIKES_USED) => {
                    assert_eq!((error, &pages[..]), (0, &CLEAN[1..]))
                }
                [_] => assert!(error != 0 && pages.is_empty(), "{alerts:?}"),
                _ => panic!("{alerts:?}"),
            }
        },
    );
    assert!(names.contains("Open") && names.contains("Read"));
}

#[test]
fn a_file_that_is_purged_between_pages_is_read_again() {
    let pages = [words("Qu"), words("ay")];
    let clean = print_well(&mut with_file(1, &FILE), DRAFT, &[&pages[0], &pages[1]]);
    let mut machine = with_file(2, &FILE);
    let record = envelope(&mut machine, DRAFT);
    let port = machine.open_document(record, 0);
    for page in &pages {
        machine.print_page(port, 0, page);
        machine.purge();
    }
    assert_eq!(machine.close_document(record, port), 0);
    assert_eq!(take_pages(&mut machine), clean);
    let reads = machine
        .fallible_calls
        .iter()
        .filter(|&&name| name == "Read");
    assert_eq!(reads.count(), 4);
}

#[test]
fn with_outlines_there_is_no_warning_of_low_memory() {
    for (mut machine, alerts) in [
        (boot(Setup::new(Model::I)), &[alert::LOW_MEMORY][..]),
        (with_file(1, &FILE), &[]),
    ] {
        machine.setup.free_memory = 150 << 10;
        let record = envelope(&mut machine, w_dev::DEFAULT);
        assert_eq!(machine.print(record, &[&words("Q")]), 0);
        expect_alerts(&mut machine, alerts);
    }
}
