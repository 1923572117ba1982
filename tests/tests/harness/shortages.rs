//! Every tool call that can fail, and every check that can panic, fails in turn.

use crate::for_each_family;
use crate::support::*;
use iigs_tests::harness::{Machine, PixelMap, Setup, Shortage};
use std::collections::BTreeSet;
use virtual_printer::{Model, Page};

for_each_family!(each_call_fails_once);

/// What a job must come to when one call of `name` has failed.
fn expect_outcome(machine: &mut Machine, name: &str, error: u16, clean: &[Page]) {
    let pages = take_pages(machine);
    match (name, error) {
        // The screen font stands in for the large one.
        ("InstallWithStats", 0) => assert_eq!(pages.len(), 1),
        // A smaller block, no status box, no patch or hook, no port's name in a prompt, or a
        // question on the text screen.
        (
            "AlertWindow" | "NewHandle" | "GetNewID" | "NewModalDialog" | "GetTSPtr"
            | "PrGetPortDvrName",
            0,
        ) => {
            assert_eq!(pages, clean);
        }
        ("PrGetPortDvrName", PORT_NOT_ON) => {
            return expect_alerts(machine, &[alert::PORT_UNUSABLE]);
        }
        (_, OUT_OF_MEMORY) => {
            assert_eq!(pages, []);
            return expect_alerts(machine, &[alert::OUT_OF_MEMORY]);
        }
        _ => panic!("the job ended with ${error:04X} and {:?}", machine.alerts),
    }
    expect_alerts(machine, &[]);
}

fn fail_each_call(
    clean: &CleanRun,
    model: Model,
    job: impl Fn(&mut Machine) -> u16,
) -> BTreeSet<&str> {
    let mut machine = boot(Setup::new(model));
    assert_eq!(job(&mut machine), 0);
    let pages = take_pages(&mut machine);
    for (index, &name) in machine.fallible_calls.iter().enumerate() {
        let _trial = Trial(format!("{name} as call {index}"));
        let mut machine = boot(seeded(model, index as u64));
        machine.shortage = Shortage::At(index);
        let error = job(&mut machine);
        assert_eq!(machine.fallible_calls[index], name);
        expect_outcome(&mut machine, name, error, &pages);
        clean.expect_next_job_to_work(&mut machine);
    }
    BTreeSet::from_iter(machine.fallible_calls)
}

fn each_call_fails_once(model: Model) {
    let clean = CleanRun::small(model);
    let names = fail_each_call(&clean, model, |machine| clean.print_on(machine));
    for name in ["NewHandle", "OpenPort", "DrawPicture", "InstallWithStats"] {
        assert!(names.contains(name), "the job never calls {name}");
    }
}

#[test]
fn each_call_of_pr_pixel_map_fails_once() {
    let (clean, map) = (
        CleanRun::small(Model::I),
        PixelMap::new(4, 2, |x, _| x as u8),
    );
    fail_each_call(&clean, Model::I, |machine| {
        machine.print_pixel_map(&map, None, false)
    });
}

#[test]
fn memory_runs_out_for_good_at_each_call() {
    let model = Model::Color1500;
    let clean = CleanRun::small(model);
    let mut machine = boot(Setup::new(model));
    clean.print_on(&mut machine);
    for (index, name) in machine.fallible_calls.iter().enumerate() {
        let _trial = Trial(format!("from {name}, call {index}"));
        let mut machine = boot(seeded(model, index as u64));
        machine.shortage = Shortage::From(index);
        match clean.print_on(&mut machine) {
            0 => assert_eq!(take_pages(&mut machine), clean.pages),
            PORT_NOT_ON => expect_alerts(&mut machine, &[alert::PORT_UNUSABLE]),
            OUT_OF_MEMORY => expect_alerts(&mut machine, &[alert::OUT_OF_MEMORY]),
            error => panic!("the job ended with ${error:04X}"),
        }
        machine.shortage = Shortage::Never;
        clean.expect_next_job_to_work(&mut machine);
    }
}

#[test]
fn a_page_with_too_little_memory_is_refused_and_never_half_printed() {
    let clean = CleanRun::small(Model::I);
    let mut errors = BTreeSet::new();
    for kilobytes in (0..100).step_by(4) {
        let _trial = Trial(format!("{kilobytes} KB"));
        let mut machine = boot(Setup::new(Model::I));
        machine.setup.free_memory = kilobytes << 10;
        let error = clean.print_on(&mut machine);
        expect_outcome(&mut machine, "NewHandle", error, &clean.pages);
        assert_eq!(machine.printer().resets(), 1);
        errors.insert(error);
    }
    assert_eq!(errors, [0, OUT_OF_MEMORY].into());
}

/// The first and the last time that the job passes each check.
#[test]
fn each_check_panics() {
    for model in [Model::I, Model::Color2500] {
        let clean = CleanRun::small(model);
        let start = |panic_at| {
            let mut machine = boot(Setup::new(model));
            let record = envelope(&mut machine, clean.style);
            machine.watch_checks(panic_at);
            let error = machine.print(record, &[&clean.drawings]);
            (machine, error)
        };
        let (watched, _) = start(None);
        let passed = &watched.checks_passed;
        let checks = BTreeSet::from_iter(passed);
        assert!(checks.len() >= 5, "only {} checks were found", checks.len());
        let turns = checks.into_iter().flat_map(|check| {
            let is_it = |other| other == check;
            [
                passed.iter().position(is_it),
                passed.iter().rposition(is_it),
            ]
        });
        for turn in BTreeSet::from_iter(turns.flatten()) {
            let _trial = Trial(format!("{} on a {model}", watched.describe(passed[turn])));
            let (mut machine, error) = start(Some(turn));
            expect_alerts(&mut machine, &[alert::INTERNAL_ERROR]);
            assert_eq!(error, ABORTED);
            machine.printer().finish();
            clean.expect_next_job_to_work(&mut machine);
        }
    }
}
