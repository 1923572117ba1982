//! Saves space by moving sequences that recur into subroutines.
//!
//! A call costs 12 cycles, so loops are left alone, and so are small functions that a loop calls
//! and those that are marked as hot.

use crate::ir::{Arg, Function, Inst, Op, X, bit};
use crate::loops;
use crate::spell::size;
use std::collections::{BTreeMap, BTreeSet};

const LONGEST: usize = 28;
/// In instructions.
const SMALL_FUNCTION: usize = 50;
const CALL_BYTES: usize = 3;
/// A sequence must save this many bytes in all to be worth its cycles.
const LEAST_SAVING: usize = 2;

/// A sequence's place: function and index.
type Site = (usize, usize);

/// Returns the sequences that `CallShared` and `JumpShared` now name.
pub fn share_repeats(functions: &mut [Function]) -> Vec<Vec<Inst>> {
    let hot = hot_instructions(functions);
    let mut sites: BTreeMap<&[Inst], Vec<Site>> = BTreeMap::new();
    for (number, function) in functions.iter().enumerate() {
        for start in 0..function.code.len() {
            for end in start + 2..=function.code.len().min(start + LONGEST) {
                let sequence = &function.code[start..end];
                let is_cold = !hot[number][start..end].contains(&true);
                let is_callable = start == 0 && is_opening(sequence)
                    || sequence.iter().all(|&inst| can_be_called(inst));
                let is_cheap = ends_in_call(sequence) && sequence[0].op != Op::Push;
                if is_ending(sequence) || (is_cold || is_cheap) && is_callable {
                    sites.entry(sequence).or_default().push((number, start));
                }
            }
        }
    }
    let mut queue: BTreeSet<(usize, &[Inst])> = sites
        .iter()
        .filter(|(_, at)| at.len() > 1)
        .map(|(&sequence, at)| (saving(sequence, at.len()), sequence))
        .collect();

    let mut taken: Vec<Vec<bool>> = functions
        .iter()
        .map(|function| vec![false; function.code.len()])
        .collect();
    let mut shared: Vec<Vec<Inst>> = Vec::new();
    let mut replaced: BTreeMap<Site, usize> = BTreeMap::new();
    while let Some((expected @ LEAST_SAVING.., sequence)) = queue.pop_last() {
        let mut free: Vec<Site> = Vec::new();
        for &(number, start) in &sites[sequence] {
            let overlaps = free
                .last()
                .is_some_and(|&(last, at)| last == number && at + sequence.len() > start);
            if !overlaps && !taken[number][start..start + sequence.len()].contains(&true) {
                free.push((number, start));
            }
        }
        let actual = saving(sequence, free.len());
        if actual < expected {
            queue.insert((actual, sequence));
            continue;
        }
        for (number, start) in free {
            taken[number][start..start + sequence.len()].fill(true);
            replaced.insert((number, start), shared.len());
        }
        shared.push(sequence.to_vec());
    }

    for (&(number, start), &index) in replaced.iter().rev() {
        let op = if is_ending(&shared[index]) {
            Op::JumpShared(index)
        } else {
            Op::CallShared(index)
        };
        functions[number].code.splice(
            start..start + shared[index].len(),
            [Inst::new(op, Arg::None)],
        );
    }
    for sequence in shared.iter_mut().filter(|sequence| !is_ending(sequence)) {
        if is_opening(sequence) {
            // The return address waits in X, which holds nothing when a function starts.
            sequence.insert(0, Inst::new(Op::Pull, Arg::Register(X)));
            sequence.push(Inst::new(Op::Push, Arg::Register(X)));
        }
        sequence.push(Inst::new(Op::Return, Arg::None));
    }
    let own = functions.iter_mut().map(|function| &mut function.code);
    own.chain(&mut shared).for_each(make_tail_calls);
    shared
}

fn make_tail_calls(code: &mut Vec<Inst>) {
    code.dedup_by(|next, inst| {
        let is_tail = inst.callee().is_some() && next.op == Op::Return;
        if is_tail {
            inst.op = Op::TailCall;
        }
        is_tail
    });
}

/// Such a sequence jumps to its callee, and so costs only 4 cycles.
fn ends_in_call(sequence: &[Inst]) -> bool {
    sequence.last().is_some_and(|last| last.callee().is_some())
}

/// Each call is also one more relocation.
fn saving(sequence: &[Inst], uses: usize) -> usize {
    let bytes = size(sequence);
    // So is each address in it.
    let has_address = |inst: &&Inst| inst.callee().is_some();
    let bytes = bytes + sequence.iter().filter(has_address).count();
    let to_return = usize::from(!ends_in_call(sequence) && !is_ending(sequence));
    let each_use = CALL_BYTES + usize::from(!is_ending(sequence));
    (uses * bytes).saturating_sub(uses * each_use + bytes + to_return)
}

/// The end of a function can be jumped to, which costs only 4 cycles.
fn is_ending(sequence: &[Inst]) -> bool {
    sequence.split_last().is_some_and(|(last, rest)| {
        last.op == Op::Return && !rest.iter().any(|inst| inst.is_control())
    })
}

/// The start of a function that saves registers.
fn is_opening(sequence: &[Inst]) -> bool {
    let leaves_x = |inst: &Inst| (inst.reads() | inst.writes()) & bit(X) == 0;
    let is_movable = |inst: &Inst| leaves_x(inst) && (inst.op == Op::Push || can_be_called(*inst));
    sequence[0].op == Op::Push && sequence.iter().all(is_movable)
}

/// A return address would be in the way of anything that uses the machine stack.
fn can_be_called(inst: Inst) -> bool {
    !inst.is_control()
        && !matches!(
            inst.op,
            Op::Push | Op::Pull | Op::PushFlags | Op::PullFlags | Op::Tool
        )
}

/// Marks innermost loops, and the whole of each small function that one of them calls.
fn hot_instructions(functions: &[Function]) -> Vec<Vec<bool>> {
    let mut hot: Vec<Vec<bool>> = functions.iter().map(loops::tight).collect();
    let in_loops = functions
        .iter()
        .zip(&hot)
        .flat_map(|(function, hot)| function.code.iter().zip(hot));
    let called: BTreeSet<usize> = in_loops
        .filter_map(|(inst, &hot)| inst.callee().filter(|_| hot))
        .collect();
    for (function, hot) in functions.iter().zip(&mut hot) {
        if function.is_hot
            || called.contains(&function.part) && function.code.len() < SMALL_FUNCTION
        {
            hot.fill(true);
        }
    }
    hot
}
