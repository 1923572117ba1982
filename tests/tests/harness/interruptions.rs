//! The user or the application stops the job, at seeded moments.

use crate::for_each_family;
use crate::support::*;
use iigs_tests::harness::{Entry, Machine, NORMAL_SPEED, Setup, w_dev};
use std::time::Duration;
use virtual_printer::Model;

for_each_family!(command_period, pr_set_error);

const OWN_ERROR: u16 = 0x4242;

/// A colour model's two resets are kept ten seconds apart.
#[track_caller]
fn expect_prompt_stop(machine: &Machine, model: Model, moment: Duration) {
    let earliest = moment.max(SECOND * if model.is_colour() { 9 } else { 0 });
    assert!(
        machine.time() < earliest + 3 * SECOND,
        "{:?}",
        machine.time()
    );
}

/// Runs `stop` with moments spread over a job on a printer that is a little slow, so that some
/// fall in each kind of wait. It returns whether the job was stopped.
fn at_seeded_moments(model: Model, stop: impl Fn(&CleanRun, &mut Machine, Duration) -> bool) {
    let mut setup = Setup::new(model);
    setup.printer.drain_rate = Some(3000);
    let small = CleanRun::small(model);
    let clean = CleanRun::new(setup.clone(), small.style, small.drawings);
    let mut random = fastrand::Rng::with_seed(model as u64);
    let count = points(4);
    let mut stopped = 0;
    for turn in 0..count {
        // Little happens in the first two seconds, which are the reset's.
        let share = (turn as f64 + random.f64()) / count as f64;
        let moment = clean.time.mul_f64(share.sqrt());
        let seed = random.u64(..1000);
        let _trial = Trial(format!("at {moment:?} on a {model}, seed {seed}"));
        let mut machine = boot(Setup {
            seed,
            ..setup.clone()
        });
        if stop(&clean, &mut machine, moment) {
            stopped += 1;
            expect_prompt_stop(&machine, model, moment);
            // The sheet must not be left in the printer.
            machine.printer().finish();
            let pages = take_pages(&mut machine);
            assert!(pages.is_empty() || pages == clean.pages);
        } else {
            assert_eq!(take_pages(&mut machine), clean.pages);
        }
        expect_alerts(&mut machine, &[]);
        machine.cancel_key_at = None;
        machine.set_error_at = None;
        clean.expect_next_job_to_work(&mut machine);
    }
    assert!(stopped >= count * 3 / 4, "only {stopped} came in time");
}

fn command_period(model: Model) {
    at_seeded_moments(model, |clean, machine, moment| {
        machine.cancel_key_at = Some(moment);
        let error = clean.print_on(machine);
        let was_read = machine.cancel_key_at.is_none();
        assert_eq!(error, if was_read { ABORTED } else { 0 });
        was_read
    });
}

fn pr_set_error(model: Model) {
    at_seeded_moments(model, |clean, machine, moment| {
        let record = envelope(machine, clean.style);
        let port = machine.open_document(record, 0);
        machine.set_error_at = Some((moment, OWN_ERROR));
        machine.print_page(port, 0, &clean.drawings);
        let error = machine.close_document(record, port);
        let was_set = machine.set_error_at.is_none();
        assert_eq!(error, if was_set { OWN_ERROR } else { 0 });
        was_set
    });
}

/// A reset must not land inside a block, even with a long queue on its way.
#[test]
fn command_period_while_the_line_is_busy() {
    let mut random = fastrand::Rng::with_seed(46);
    for model in [Model::I, Model::II, Model::Color2500] {
        let clean = CleanRun::small(model);
        for _ in 0..points(2) {
            let moment = SECOND * random.u32(300..900) / 100;
            let _trial = Trial(format!("at {moment:?} on a {model}"));
            // A quick CPU gets far ahead of the line.
            let mut machine = boot(Setup {
                cycles_per_second: 3 * NORMAL_SPEED,
                ..Setup::new(model)
            });
            machine.cancel_key_at = Some(moment);
            let record = envelope(&mut machine, w_dev::DEFAULT ^ w_dev::CONDENSED);
            assert_eq!(machine.print(record, &[&noise(250)]), ABORTED);
            expect_prompt_stop(&machine, model, moment);
            assert_eq!(take_pages(&mut machine), []);
            assert_eq!(machine.printer().page_in_progress(), None);
            clean.expect_next_job_to_work(&mut machine);
        }
    }
}

#[test]
fn the_idle_procedure_can_stop_the_job_at_any_of_its_calls() {
    let clean = CleanRun::small(Model::II);
    for call in 0..3 {
        let mut machine = boot(Setup::new(Model::II));
        let record = envelope(&mut machine, clean.style);
        machine.use_idle_procedure(record);
        machine.idle.call_back = Some((call, Entry::SetError, vec![ABORTED]));
        assert_eq!(
            machine.print(record, &[&clean.drawings, &clean.drawings]),
            ABORTED
        );
        assert_eq!(machine.idle.calls, call + 1);
        assert_eq!(take_pages(&mut machine), []);
        clean.expect_next_job_to_work(&mut machine);
    }
}

#[test]
fn an_error_set_between_pages_keeps_the_earlier_and_drops_the_later() {
    let clean = CleanRun::small(Model::I);
    let mut machine = boot(Setup::new(Model::I));
    let record = envelope(&mut machine, clean.style);
    let port = machine.open_document(record, 0);
    machine.print_page(port, 0, &clean.drawings);
    machine.call(Entry::SetError, &[ABORTED]);
    machine.print_page(port, 0, &clean.drawings);
    assert_eq!(machine.close_document(record, port), ABORTED);
    assert_eq!(take_pages(&mut machine), clean.pages);
    clean.expect_next_job_to_work(&mut machine);
}
