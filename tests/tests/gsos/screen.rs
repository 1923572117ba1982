//! Random pages must print as the screen shows them. `RANDOM_PAGES=7,100..600` picks other seeds.

use crate::samples::seeds;
use iigs_tests::gsos::{Boot, Driver};
use iigs_tests::random_pages::{Batch, PAGES_PER_BATCH};
use std::collections::BTreeSet;

const USUAL_SEEDS: &str = "0..32,40..44";
/// So that a job which hangs takes few others with it.
const BATCHES_PER_BOOT: usize = 14;

fn batch_numbers() -> BTreeSet<u64> {
    let seeds = seeds("RANDOM_PAGES", USUAL_SEEDS).into_iter();
    seeds.map(|seed| seed / PAGES_PER_BATCH).collect()
}

fn paper_shows_what_the_screen_shows(driver: Driver, mode: u16) {
    let numbers = batch_numbers().into_iter();
    let batches = Vec::from_iter(numbers.map(Batch::new).filter(|batch| batch.mode == mode));
    let mut failures = 0;
    for batches in batches.chunks(BATCHES_PER_BOOT) {
        let jobs = batches.iter().map(|batch| batch.job.clone()).collect();
        let name = format!("screen-{driver:?}-{}", batches[0].job.name).to_lowercase();
        let reports = Boot::with(driver).in_mode(mode).run_all(&name, jobs);
        let pdfs = reports[reports.len() - 1].pdfs();
        let mut pages = pdfs
            .iter()
            .flat_map(|pdf| (1..=pdf.pages()).map(move |page| (pdf, page)));
        for (batch, report) in batches.iter().zip(&reports) {
            let complaints = match driver {
                Driver::Pdf => batch.judge_pdf(report, &mut pages),
                _ => batch.judge(report),
            };
            complaints
                .iter()
                .for_each(|complaint| println!("{complaint}"));
            failures += complaints.len();
        }
    }
    assert_eq!(
        failures,
        0,
        "of {} pages",
        batches.len() as u64 * PAGES_PER_BATCH
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn random_pages_in_640_mode() {
    paper_shows_what_the_screen_shows(Driver::Ours, 640);
}

#[test]
#[ignore = "needs Apple's files"]
fn random_pages_in_320_mode() {
    paper_shows_what_the_screen_shows(Driver::Ours, 320);
}

#[test]
#[ignore = "needs Apple's files"]
fn random_pdfs_in_640_mode() {
    paper_shows_what_the_screen_shows(Driver::Pdf, 640);
}

#[test]
#[ignore = "needs Apple's files"]
fn random_pdfs_in_320_mode() {
    paper_shows_what_the_screen_shows(Driver::Pdf, 320);
}
