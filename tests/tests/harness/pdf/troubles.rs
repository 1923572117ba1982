//! Command-period, a disk that is full or locked, and a page that is past a limit.

use super::job::*;
use super::judge::*;
use super::pages::{END, page};
use crate::for_each_destination;
use crate::support::Trial;
use iigs_tests::harness::{Drawing, Figure, Rect, Verb};
use std::collections::BTreeSet;

for_each_destination!(
    command_period_leaves_the_finished_pages,
    too_intricate_a_region_leaves_the_finished_pages
);

const FILES: [Destination; 3] = [
    Destination::Printed,
    Destination::NewFile,
    Destination::OldFile,
];

fn command_period_leaves_the_finished_pages(destination: Destination) {
    const STEPS: u32 = 6;
    let mut clean = boot(0);
    Job::run(&mut clean, destination);
    let mut finished = BTreeSet::new();
    for step in 0..=STEPS {
        let _trial = Trial(format!("step {step}"));
        let mut machine = boot(step.into());
        machine.cancel_key_at = Some(clean.time() * step / STEPS);
        let job = Job::run(&mut machine, destination);
        let is_too_late = machine.cancel_key_at.take().is_some();
        assert_eq!(is_too_late, job.finished().len() == 3);
        expect_ending(&mut machine, &job, (!is_too_late).then_some(CANCELLED));
        finished.insert(job.finished().len());
    }
    assert_eq!(finished, [0, 1, 2, 3].into());
}

/// From the start of the job, and from the start of its second document.
#[test]
fn the_disk_fills_at_each_block() {
    for (earlier, later) in [(&[] as Documents, &[1, 2][..]), (&[&[1]], &[2, 3])] {
        let mut counts = BTreeSet::new();
        for blocks in 0.. {
            let _trial = Trial(format!("after {earlier:?}, with {blocks} blocks"));
            let mut machine = boot(blocks as u64);
            let mut job =
                Job::choose(&mut machine, FILES[blocks % FILES.len()]).print(&mut machine, earlier);
            machine.disk.leave_free(blocks);
            job.print_document(&mut machine, later, page);
            let count = job.finished().len() - earlier.len();
            expect_ending(&mut machine, &job, (count < 2).then_some(DISK_FULL));
            counts.insert(count);
            if count == 2 {
                break;
            }
        }
        assert_eq!(counts, [0, 1, 2].into());
    }
}

#[test]
fn a_locked_disk_keeps_what_it_has() {
    for destination in FILES {
        for earlier in [&[] as Documents, &[&[1]]] {
            let _trial = Trial(format!("{destination:?}, after {earlier:?}"));
            let mut machine = boot(1);
            let mut job = Job::choose(&mut machine, destination).print(&mut machine, earlier);
            machine.disk.is_locked = true;
            job.print_document(&mut machine, &[2], page);
            assert_eq!(job.finished(), earlier.concat());
            expect_ending(&mut machine, &job, Some(DISK_LOCKED));
        }
    }
}

#[test]
fn a_locked_file_is_not_replaced() {
    let mut machine = boot(1);
    machine.disk.locked_files.insert(CHOSEN.into());
    let job = Job::run(&mut machine, Destination::OldFile);
    assert!(job.finished() == [1, 2] && machine.disk.files[CHOSEN] == OLD_CONTENTS);
    expect_ending(&mut machine, &job, Some(NOT_REPLACED));
}

#[test]
fn the_folder_runs_out_of_names() {
    let mut machine = boot(1);
    let paths = (1..=999).map(|number| format!("*:Printed:Print.{number:03}.pdf"));
    machine
        .disk
        .files
        .extend(paths.map(|path| (path, OLD_CONTENTS.into())));
    let job = Job::run(&mut machine, Destination::Printed);
    assert_eq!(machine.disk.files.len(), 999);
    expect_ending(&mut machine, &job, Some(FOLDER_FULL));
}

fn too_intricate_a_region_leaves_the_finished_pages(destination: Destination) {
    const EDGES: u16 = 1302;
    let row = |v| [v].into_iter().chain(0..EDGES).chain([END]);
    let rows = Vec::from_iter(row(0).chain(row(1)).chain([END]));
    let region = Drawing::Figure(
        Figure::Region,
        Verb::Paint,
        Rect::new(0, 0, 1, EDGES.into()),
        rows,
    );
    let mut machine = boot(1);
    let mut job = Job::choose(&mut machine, destination);
    job.print_document(&mut machine, &[1, 2], |number| {
        let mut drawings = page(number);
        drawings.extend((number == 2).then(|| region.clone()));
        drawings
    });
    assert_eq!(job.finished(), [1]);
    expect_ending(&mut machine, &job, Some(TOO_LARGE));
}
