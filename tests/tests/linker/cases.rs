//! Runs one case of the corpus.

use iigs_tests::cpu::BareMachine;

pub fn run(machine: &mut BareMachine, case: u16, a: u64, b: u64) -> u64 {
    run_watching(machine, case, [a, b], |_| false)
}

pub fn run_watching(
    machine: &mut BareMachine,
    case: u16,
    [a, b]: [u64; 2],
    watch: impl FnMut(u32) -> bool,
) -> u64 {
    let mut frame = [a, b, 0].map(u64::to_le_bytes).concat();
    assert_eq!(
        machine.call_watching(case, &mut frame, watch).0,
        0,
        "case {case} panicked on {a:#x}, {b:#x}"
    );
    u64::from_le_bytes(frame[16..].try_into().unwrap())
}

/// Random, but often at the edge of some width.
pub fn input(random: &mut fastrand::Rng) -> u64 {
    let edge = 1_u64 << [0, 7, 8, 15, 16, 31, 32, 63][random.usize(..8)];
    match random.u8(..6) {
        0 => edge.wrapping_sub(random.u64(..2)),
        1 => edge.wrapping_neg(),
        2 => random.u64(..) >> random.u8(..64),
        _ => random.u64(..),
    }
}
