//! Random pages must print as the screen shows them, and the judge must object to spoilt ones.
//! `RANDOM_PAGES=7,100..600` picks other seeds.

use crate::samples::seeds;
use iigs_tests::gsos::{Boot, Driver, output_folder};
use iigs_tests::random_pages::{Batch, Judgement, PAGES_PER_BATCH};
use std::collections::BTreeSet;

const USUAL_SEEDS: &str = "0..36";
/// Between them these have every kind of drawing.
const SPOILT_SEEDS: [u64; 6] = [7, 11, 20, 32, 35, 74];
/// So that a job which hangs takes few others with it.
const BATCHES_PER_BOOT: usize = 7;

/// Among the first 500. Each row is for a limit that `docs/testing.md` states, in its order.
const KNOWN_TO_DIFFER: [(&[u64], &[u64]); 7] = [
    (&[18, 26, 427], &[18, 26, 427]),
    (&[232, 308], &[308]),
    (&[], &[60]),
    (&[61, 235, 259, 458], &[15, 259, 385, 458]),
    (&[86, 125, 140, 194], &[79, 108, 140, 194, 485]),
    (&[89, 287, 400, 411], &[89, 475]),
    (&[], &[30, 46, 175, 279, 287, 377, 416, 468]),
];

fn is_known_to_differ(driver: Driver, seed: u64) -> bool {
    KNOWN_TO_DIFFER
        .iter()
        .any(|(on_paper, in_pdf)| match driver {
            Driver::Pdf => in_pdf.contains(&seed),
            _ => on_paper.contains(&seed),
        })
}

/// It panics unless the pages that were not spoilt match their screens.
fn print_and_judge(name: &str, driver: Driver, batches: &[Batch]) -> Vec<Judgement> {
    let mut judgements = Vec::new();
    for batches in batches.chunks(BATCHES_PER_BOOT) {
        let jobs = batches.iter().map(|batch| batch.job.clone()).collect();
        let name = format!("{name}-{driver:?}-{}", batches[0].job.name).to_lowercase();
        let boot = Boot::with(driver).in_mode(batches[0].mode);
        let reports = boot.run_all(&name, jobs);
        let pdfs = reports[reports.len() - 1].pdfs();
        let mut pages = pdfs
            .iter()
            .flat_map(|pdf| (1..=pdf.pages()).map(move |page| (pdf, page)));
        for (batch, report) in batches.iter().zip(&reports) {
            let printed = match driver {
                Driver::Pdf => batch.in_pdf(report, &mut pages),
                _ => Batch::on_paper(report),
            };
            let screens = report.notes("screen");
            judgements.extend(batch.judge(&screens, &printed, &output_folder(&name)));
        }
    }
    let mut surprises = Vec::new();
    for Judgement {
        seed, complaint, ..
    } in &judgements
    {
        complaint
            .iter()
            .for_each(|complaint| println!("{complaint}"));
        surprises
            .extend((complaint.is_some() != is_known_to_differ(driver, *seed)).then_some(*seed));
    }
    assert_eq!(surprises, [], "these seeds differ, or no longer do");
    judgements
}

fn paper_shows_what_the_screen_shows(driver: Driver, mode: u16) {
    let seeds = seeds("RANDOM_PAGES", USUAL_SEEDS).into_iter();
    let numbers = BTreeSet::from_iter(seeds.map(|seed| seed / PAGES_PER_BATCH));
    let batches = numbers.into_iter().map(Batch::new);
    let batches = Vec::from_iter(batches.filter(|batch| batch.mode == mode));
    print_and_judge("screen", driver, &batches);
}

fn the_judge_objects_to_each_spoilt_drawing(driver: Driver) {
    const KINDS: usize = 13;
    let mut verdicts = Vec::new();
    for mode in [320, 640] {
        let mut batches = Vec::from(SPOILT_SEEDS.map(Batch::spoilt));
        batches.retain(|batch| batch.mode == mode);
        let judgements = print_and_judge("spoilt", driver, &batches);
        verdicts.extend(judgements.into_iter().flat_map(|page| page.verdicts));
    }
    let missed = Vec::from_iter(verdicts.iter().filter(|verdict| !verdict.was_noticed));
    assert!(missed.is_empty(), "{missed:#?}");
    let kinds = BTreeSet::from_iter(verdicts.iter().map(|verdict| verdict.kind));
    assert_eq!(kinds.len(), KINDS, "{kinds:?}");
    println!("{driver:?}: the judge objected to all {}", verdicts.len());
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

#[test]
#[ignore = "needs Apple's files"]
fn spoilt_pages_are_noticed() {
    the_judge_objects_to_each_spoilt_drawing(Driver::Ours);
}

#[test]
#[ignore = "needs Apple's files"]
fn spoilt_pdfs_are_noticed() {
    the_judge_objects_to_each_spoilt_drawing(Driver::Pdf);
}
