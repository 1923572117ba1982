//! Runs a job once for each thing in it that can be made to fail.

use crate::support::Trial;
use iigs_tests::harness::{Machine, Shortage};
use std::collections::BTreeSet;

/// `start` is given a seed, and `judge` the call's name and the job's result, once the shortage is
/// over. Returns the calls' names.
pub fn fail_each_call<T>(
    shortage: fn(usize) -> Shortage,
    start: impl Fn(u64) -> Machine,
    job: impl Fn(&mut Machine) -> T,
    judge: impl Fn(&mut Machine, &str, T),
) -> BTreeSet<&'static str> {
    let mut clean = start(1);
    job(&mut clean);
    for (index, &name) in clean.fallible_calls.iter().enumerate() {
        let _trial = Trial(format!("{name}, {:?}", shortage(index)));
        let mut machine = start(index as u64);
        machine.shortage = shortage(index);
        let result = job(&mut machine);
        assert_eq!(machine.fallible_calls[index], name);
        machine.shortage = Shortage::Never;
        judge(&mut machine, name, result);
    }
    BTreeSet::from_iter(clean.fallible_calls)
}

/// The first and the last time that the job passes each check. `run` starts a machine, hands its
/// argument to `watch_checks`, and does the job.
pub fn panic_at_each_check<T>(
    run: impl Fn(Option<usize>) -> (Machine, T),
    judge: impl Fn(&mut Machine, T),
) {
    let (watched, _) = run(None);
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
        let _trial = Trial(format!("{}, check {turn}", watched.describe(passed[turn])));
        let (mut machine, result) = run(Some(turn));
        judge(&mut machine, result);
    }
}
