//! Every tool call that can fail, and every check that can panic, fails in turn.

use crate::for_each_family;
use crate::outlines::STRIKES_USED;
use crate::support::*;
use crate::trials::{fail_each_call, panic_at_each_check};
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
        // The saved defaults or an outline file could not be looked for.
        ("Open" | "Open's buffer", 0) => {
            assert_eq!(pages, clean);
            machine.alerts.retain(|alert| !alert.contains(STRIKES_USED));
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

fn fail_each_call_once(
    clean: &CleanRun,
    model: Model,
    job: impl Fn(&mut Machine) -> u16,
) -> BTreeSet<&str> {
    let mut machine = boot(Setup::new(model));
    assert_eq!(job(&mut machine), 0);
    let pages = take_pages(&mut machine);
    let start = |seed| boot(seeded(model, seed));
    fail_each_call(Shortage::At, start, job, |machine, name, error| {
        expect_outcome(machine, name, error, &pages);
        clean.expect_next_job_to_work(machine);
    })
}

fn each_call_fails_once(model: Model) {
    let clean = CleanRun::small(model);
    let names = fail_each_call_once(&clean, model, |machine| clean.print_on(machine));
    for name in ["NewHandle", "OpenPort", "DrawPicture", "InstallWithStats"] {
        assert!(names.contains(name), "the job never calls {name}");
    }
}

#[test]
fn each_call_of_pr_pixel_map_fails_once() {
    let clean = CleanRun::small(Model::I);
    let map = PixelMap::new(4, 2, |x, _| x as u8);
    fail_each_call_once(&clean, Model::I, |machine| {
        machine.print_pixel_map(&map, None, false)
    });
}

#[test]
fn memory_runs_out_for_good_at_each_call() {
    let model = Model::Color1500;
    let clean = CleanRun::small(model);
    let start = |seed| boot(seeded(model, seed));
    let job = |machine: &mut Machine| clean.print_on(machine);
    fail_each_call(Shortage::From, start, job, |machine, _, error| {
        machine.alerts.retain(|alert| !alert.contains(STRIKES_USED));
        match error {
            0 => assert_eq!(take_pages(machine), clean.pages),
            PORT_NOT_ON => expect_alerts(machine, &[alert::PORT_UNUSABLE]),
            OUT_OF_MEMORY => expect_alerts(machine, &[alert::OUT_OF_MEMORY]),
            error => panic!("the job ended with ${error:04X}"),
        }
        clean.expect_next_job_to_work(machine);
    });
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
        // Without 16 KB beside the system font, the document is refused before the printer is woken.
        assert_eq!(machine.printer().resets(), (kilobytes > 16).into());
        errors.insert(error);
    }
    assert_eq!(errors, [0, OUT_OF_MEMORY].into());
}

#[test]
fn each_check_panics() {
    for model in [Model::I, Model::Color2500] {
        let clean = CleanRun::small(model);
        let _trial = Trial(format!("on a {model}"));
        let run = |panic_at| {
            let mut machine = boot(Setup::new(model));
            let record = envelope(&mut machine, clean.style);
            machine.watch_checks(panic_at);
            let error = machine.print(record, &[&clean.drawings]);
            (machine, error)
        };
        panic_at_each_check(run, |machine, error| {
            expect_alerts(machine, &[alert::INTERNAL_ERROR]);
            assert_eq!(error, ABORTED);
            machine.printer().finish();
            clean.expect_next_job_to_work(machine);
        });
    }
}
