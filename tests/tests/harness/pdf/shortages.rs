//! Every call that can fail, and every check that can panic, fails in turn.

use super::job::*;
use super::judge::*;
use super::pages::{SAMPLER, page};
use crate::for_each_destination;
use crate::outlines::STRIKES_USED;
use crate::support::take_alerts;
use crate::trials::{fail_each_call, panic_at_each_check};
use iigs_tests::harness::{Machine, Shortage};

for_each_destination!(each_call_fails_once);

const FAILURES: [Failure; 5] = [
    NO_MEMORY,
    DISK_FAULT,
    BAD_PORT,
    NO_STANDARD_FILE,
    NOT_REPLACED,
];

/// What the job said, if anything.
fn failure_told(machine: &Machine) -> Option<Failure> {
    let alert = machine.alerts.last()?;
    let failure = FAILURES.iter().find(|failure| failure.is_told_by(alert));
    Some(*failure.unwrap_or_else(|| panic!("the alerts were {:?}", machine.alerts)))
}

/// A disk that fails while the file is ended may leave it in any state. False if the job said no such thing.
fn expect_damage_to_be_named(machine: &mut Machine) -> bool {
    let alert = machine.alerts.last().unwrap().clone();
    let is_named = |path: &String| {
        alert.ends_with(&format!(
            " {} may be damaged.",
            path.rsplit(':').next().unwrap()
        ))
    };
    let has_said_so = machine.disk.files.keys().any(is_named);
    if has_said_so {
        machine
            .disk
            .files
            .retain(|path, file| !is_named(path) && file != OLD_CONTENTS);
        take_alerts(machine);
        expect_next_job_to_work(machine);
    }
    has_said_so
}

fn judge(machine: &mut Machine, job: &Job) {
    // An outline file could not be looked for, which is no reason to stop.
    machine.alerts.retain(|alert| !alert.contains(STRIKES_USED));
    if !job.is_confirmed {
        // A dialog that the Dialog Manager gives up on counts as cancelled.
        let is_cancelled = matches!(machine.failed_call, Some(("ModalDialog", _)));
        assert_eq!(take_alerts(machine).len(), usize::from(!is_cancelled));
        machine.disk.files.retain(|_, file| file != OLD_CONTENTS);
        return expect_next_job_to_work(machine);
    }
    let failure = failure_told(machine);
    assert!(failure.is_some() || job.finished() == TWO_DOCUMENTS.concat());
    if failure == Some(DISK_FAULT) && expect_damage_to_be_named(machine) {
        return;
    }
    expect_ending(machine, job, failure);
}

fn each_call_fails_once(destination: Destination) {
    let job = |machine: &mut Machine| Job::run(machine, destination);
    let names = fail_each_call(Shortage::At, boot, job, |machine, _, job| {
        judge(machine, &job)
    });
    assert!(names.contains("NewHandle") && names.contains("InstallWithStats"));
}

#[test]
fn memory_or_the_disk_is_lost_for_good_at_each_call() {
    let job = |machine: &mut Machine| Job::run(machine, Destination::Printed);
    fail_each_call(Shortage::From, boot, job, |machine, _, job| {
        // A file with no pages cannot be removed from a disk that has gone.
        if job.finished().is_empty() && failure_told(machine) == Some(DISK_FAULT) {
            machine.disk.files.clear();
        }
        judge(machine, &job)
    });
}

#[test]
fn each_check_panics() {
    let run = |panic_at| {
        let mut machine = boot(1);
        let mut job = Job::choose(&mut machine, Destination::OldFile);
        machine.watch_checks(panic_at);
        job.print_document(&mut machine, &[1, SAMPLER], page);
        (machine, job)
    };
    panic_at_each_check(run, |machine, job| {
        expect_ending(machine, &job, Some(INTERNAL_ERROR))
    });
}
