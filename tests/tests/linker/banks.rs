//! Our corpus together with published crates, which takes several banks.

use crate::cases::{input, run, run_watching};
use corpus::published::{
    self, CATCHING, FIRST, INTERRUPT_HANDLER, MAILBOX, POISON, PUBLISHED, THROUGH_ASSEMBLY,
};
use iigs_link::{Linked, Symbol, omf};
use iigs_tests::cpu::BareMachine;
use iigs_tests::programs::recipe;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

static PROGRAM: LazyLock<Linked> = LazyLock::new(|| {
    let mut recipe = recipe("corpus");
    recipe.features = "published".to_owned();
    recipe.run().unwrap_or_else(|error| panic!("{error}"))
});

fn published_cases() -> Range<u16> {
    FIRST..FIRST + PUBLISHED.len() as u16
}

fn all_cases() -> impl Iterator<Item = u16> {
    (0..corpus::CASES.len() as u16).chain(published_cases())
}

/// Each segment lies somewhere in a bank of its own.
fn load(random: &mut fastrand::Rng) -> (BareMachine, Vec<u32>) {
    let mut banks = Vec::from_iter(2..0x7E);
    random.shuffle(&mut banks);
    let place = |(segment, bank): (omf::Segment, u32)| {
        bank << 16 | random.u32(..=0x1_0000 - segment.length as u32) & !1
    };
    let segments = omf::read_all(&PROGRAM.omf).unwrap();
    let addresses = Vec::from_iter(segments.into_iter().zip(banks).map(place));
    (BareMachine::new(&PROGRAM, &addresses), addresses)
}

fn extents(addresses: &[u32], name: &str) -> Vec<Range<u32>> {
    let extent = |symbol: &Symbol| {
        let start = addresses[symbol.segment] + u32::from(symbol.offset);
        start..start + u32::from(symbol.size)
    };
    PROGRAM
        .symbols
        .iter()
        .filter(|symbol| symbol.name == name)
        .map(extent)
        .collect()
}

#[test]
fn it_has_over_128_kb_of_code_and_runs_in_every_bank() {
    let mut segments = omf::read_all(&PROGRAM.omf).unwrap();
    segments.remove(omf::DATA);
    let bytes: usize = segments.iter().map(|segment| segment.length).sum();
    assert!(bytes > 128 * 1024, "{bytes} bytes");
    let (mut machine, _) = load(&mut fastrand::Rng::with_seed(1));
    let mut banks = BTreeSet::new();
    for case in published_cases() {
        run_watching(&mut machine, case, [1, 2], |at| {
            banks.insert(at >> 16);
            false
        });
    }
    // The machine starts in bank 0.
    banks.remove(&0);
    assert_eq!(banks.len(), segments.len());
}

#[test]
fn every_case_agrees_with_the_host_when_called_by_pointer_or_from_assembly() {
    let mut random = fastrand::Rng::with_seed(65816);
    for _ in 0..4 {
        let (mut machine, addresses) = load(&mut random);
        for case in all_cases() {
            for way in [0, THROUGH_ASSEMBLY, CATCHING] {
                let a = input(&mut random);
                let b = input(&mut random);
                assert_eq!(
                    run(&mut machine, case | way, a, b),
                    published::case(case)(a, b),
                    "case {:#x} on {a:#x}, {b:#x} at {addresses:x?}",
                    case | way
                );
            }
        }
    }
}

#[test]
fn a_panic_in_any_bank_comes_back_to_its_catch_or_else_to_the_entry() {
    let (mut machine, _) = load(&mut fastrand::Rng::with_seed(2));
    for case in published_cases() {
        assert_eq!(run(&mut machine, case | CATCHING, POISON, 5), !POISON);
        let mut frame = [POISON, 5, 0].map(u64::to_le_bytes).concat();
        assert_eq!(machine.call(case | THROUGH_ASSEMBLY, &mut frame).0, 0xFFFF);
        assert_eq!(run(&mut machine, case, 4, 5), published::case(case)(4, 5));
    }
}

#[test]
fn a_handler_in_any_bank_can_interrupt_a_call_between_banks() {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut machine, addresses) = load(&mut random);
    let handler = run(&mut machine, INTERRUPT_HANDLER, 0, 0);
    machine.set_interrupt_handler(handler as u32);
    let crossings = extents(&addresses, "(between banks)");
    let is_crossing = |at: u32| crossings.iter().any(|range| range.contains(&at));
    let mut interrupted = 0;
    for (case, inner) in published_cases().cycle().zip(all_cases()) {
        let [a, b, mail] = [(); 3].map(|()| input(&mut random));
        let mut steps = 0;
        let undisturbed = run_watching(&mut machine, case, [a, b], |at| {
            steps += usize::from(is_crossing(at));
            false
        });
        let expected = published::case(case)(a, b);
        assert_eq!(undisturbed, expected, "case {case:#x} on {a:#x}, {b:#x}");
        if steps == 0 {
            continue;
        }
        machine.lend(
            MAILBOX,
            &[&inner.to_le_bytes()[..], &mail.to_le_bytes()].concat(),
        );
        let due = random.usize(1..=steps);
        let mut step = 0;
        let result = run_watching(&mut machine, case, [a, b], |at| {
            step += usize::from(is_crossing(at));
            is_crossing(at) && step == due
        });
        assert_eq!(result, expected, "case {case:#x}, interrupted");
        let answer = &machine.memory.bytes[MAILBOX as usize + 2..][..8];
        assert_eq!(
            answer,
            published::case(inner)(mail, mail).to_le_bytes(),
            "handler {inner:#x}"
        );
        interrupted += 1;
    }
    assert!(interrupted >= 10, "only {interrupted} calls crossed banks");
}

#[test]
fn a_longer_message_takes_more_work_and_no_more_crossings_to_speak_of() {
    let (mut machine, addresses) = load(&mut fastrand::Rng::with_seed(4));
    let crossings = extents(&addresses, "(between banks)");
    let mut count = |case, length| {
        let mut all = 0_i64;
        let mut crossing = 0;
        run_watching(&mut machine, case, [0x0123_4567_89AB_CDEF, length], |at| {
            all += 1;
            crossing += i64::from(crossings.iter().any(|range| range.contains(&at)));
            false
        });
        (all, crossing)
    };
    // The last two work on dates, and have no message.
    for case in published_cases().rev().skip(2) {
        let short = count(case, 15);
        let long = count(case, 127);
        let work = long.0 - short.0;
        let crossing = long.1 - short.1;
        assert!(
            crossing * 500 < work,
            "case {case:#x}: {crossing} instructions of {work}"
        );
    }
}
