//! What must hold after any job of PDF.RS's, however it ended.

use super::job::*;
use super::pages::{SAMPLER, Seen, TEXT_HEIGHT, WIDTH, page, read};
use crate::support::{ABORTED, SECOND, expect_alerts};
use iigs_tests::harness::Machine;
use std::sync::LazyLock;

/// Words of an alert, and the error that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure(&'static str, u16);

pub const DISK_FULL: Failure = Failure("disk is full", ABORTED);
pub const DISK_LOCKED: Failure = Failure("disk is locked", ABORTED);
pub const FOLDER_FULL: Failure = Failure("no room for another PDF", ABORTED);
pub const NOT_REPLACED: Failure = Failure("was not replaced", ABORTED);
pub const BAD_PORT: Failure = Failure("port cannot be written to", 0x1308);
pub const CANCELLED: Failure = Failure("was cancelled", ABORTED);
pub const TOO_LARGE: Failure = Failure("too intricate", ABORTED);
pub const NO_MEMORY: Failure = Failure("not enough memory", 0x0201);
pub const DISK_FAULT: Failure = Failure("disk is missing", ABORTED);
pub const NO_STANDARD_FILE: Failure = Failure("Standard File", ABORTED);
pub const INTERNAL_ERROR: Failure = Failure("an error in PDF.RS", ABORTED);

impl Failure {
    pub fn is_told_by(self, alert: &str) -> bool {
        alert.contains(self.0)
    }
}

static CLEAN: LazyLock<Vec<Seen>> = LazyLock::new(|| {
    let mut machine = boot(1);
    Job::choose(&mut machine, Destination::Printed).print(&mut machine, &[&[1, 2, 3, SAMPLER]]);
    read(&machine.disk.files[FIRST_PRINTED])
});

/// The file is whole, and has just these pages.
fn expect_pages(machine: &Machine, file: &[u8], numbers: &[usize]) {
    let pages = read(file);
    assert_eq!(
        Vec::from_iter(pages.iter().map(|page| page.text.clone())),
        Vec::from_iter(numbers.iter().map(|number| format!("Page {number}")))
    );
    for (page, number) in pages.iter().zip(numbers) {
        // Without a large strike, the screen font gives the first line's glyphs.
        let skipped = if matches!(machine.failed_call, Some(("InstallWithStats", _))) {
            WIDTH * TEXT_HEIGHT
        } else {
            0
        };
        let is_same = page.pixels[skipped..] == CLEAN[number - 1].pixels[skipped..];
        assert!(is_same, "page {number} looks different");
    }
}

fn expect_streams(machine: &mut Machine, job: &Job, failure: Option<Failure>) {
    let mut streams = std::mem::take(&mut machine.port_driver.streams);
    assert!(streams.len() <= job.documents.len() && machine.disk.files.is_empty());
    streams.resize(job.documents.len(), Vec::new());
    for (index, (stream, finished)) in streams.iter().zip(&job.documents).enumerate() {
        // What has been sent cannot be taken back, and a port that fails takes no ending.
        let has_failed = failure == Some(BAD_PORT) && index + 1 == streams.len();
        if stream.ends_with(b"%%EOF\n") || !finished.is_empty() && !has_failed {
            expect_pages(machine, stream, finished);
        }
    }
}

fn expect_file(machine: &mut Machine, job: &Job, alert: Option<&str>) {
    let mut files = std::mem::take(&mut machine.disk.files);
    let is_old_kept = files.extract_if(.., |_, file| file == OLD_CONTENTS).count() != 0;
    assert!(machine.port_driver.streams.is_empty());
    assert_eq!(
        files.len(),
        job.finished().len().min(1),
        "{:?} after {alert:?}",
        files.keys()
    );
    if job.destination == Destination::OldFile {
        // The new file is whole by then, and the alert says under which name.
        let was_not_renamed = matches!(machine.failed_call, Some(("ChangePath", _)));
        assert!(
            is_old_kept || files.contains_key(CHOSEN) || was_not_renamed,
            "the old file is lost"
        );
    }
    let Some((path, file)) = files.pop_first() else {
        assert!(
            !alert.is_some_and(|alert| alert.contains("pages are in")),
            "{alert:?}"
        );
        return;
    };
    match (alert, job.destination) {
        (Some(alert), _) => {
            let name = path.rsplit(':').next().unwrap();
            assert!(
                alert.contains(&format!("pages are in {name}.")),
                "{path}: {alert}"
            );
        }
        (None, Destination::Printed) => assert_eq!(path, FIRST_PRINTED),
        (None, _) => assert_eq!(path, CHOSEN),
    }
    expect_pages(machine, &file, &job.finished());
}

/// With the trouble over, a job with no Print dialog goes to the folder.
pub fn expect_next_job_to_work(machine: &mut Machine) {
    machine.let_pass(6 * SECOND);
    machine.disk.mend();
    let record = machine.new_record();
    assert_eq!(machine.print(record, &[&page(1)]), 0);
    expect_alerts(machine, &[]);
    assert_eq!(Vec::from_iter(machine.disk.files.keys()), [FIRST_PRINTED]);
    expect_pages(machine, &machine.disk.files[FIRST_PRINTED], &[1]);
}

/// Checks the alert, the error, what is left of the pages, and the next job. It empties the disk.
pub fn expect_ending(machine: &mut Machine, job: &Job, failure: Option<Failure>) {
    let alert = machine.alerts.last().cloned();
    expect_alerts(machine, failure.map(|failure| failure.0).as_slice());
    assert_eq!(job.error, failure.map_or(0, |failure| failure.1));
    if job.destination == Destination::Port {
        expect_streams(machine, job, failure);
    } else {
        expect_file(machine, job, alert.as_deref());
    }
    expect_next_job_to_work(machine);
}
