//! Shares the functions out among banks, so that the busiest calls stay within one.

use crate::error::Error;
use crate::ir::{Function, Inst, Op, pointed_to};
use crate::omf::{self, LARGEST_SEGMENT, MOST_SEGMENTS};
use crate::program::{PartId, Program};
use crate::spell::{HOME, full_size};
use crate::{hops, loops, outline};
use std::cmp::Reverse;
use std::collections::BTreeSet;

const BRIDGE_BYTES: usize = 5;
const GATE_BYTES: usize = 4;
/// Room in each bank for copies of all the runtime's helpers, and for calling pointers.
const HELPER_BYTES: usize = 2048;

/// How busy a call is thought to be. Half of that passes on to the callee's own calls.
type Weight = u8;
const IN_TIGHT_LOOP: Weight = 16;
const IN_LOOP: Weight = 4;

pub struct Bank {
    pub functions: Vec<Function>,
    /// The sequences that its `CallShared` and `JumpShared` name.
    pub shared: Vec<Vec<Inst>>,
}

impl Bank {
    fn of(mut functions: Vec<Function>) -> Self {
        let shared = outline::share_repeats(&mut functions);
        functions.iter_mut().for_each(hops::shorten_far_jumps);
        Self { functions, shared }
    }

    fn sequences(&self) -> impl Iterator<Item = &Vec<Inst>> {
        let own = self.functions.iter().map(|function| &function.code);
        own.chain(&self.shared)
    }

    /// With a gate for each function, and a bridge to each that it calls and lacks.
    fn most_bytes(&self) -> usize {
        let own = BTreeSet::from_iter(self.functions.iter().map(|function| function.part));
        let called = BTreeSet::from_iter(self.code().filter_map(Inst::destination));
        let code: usize = self.sequences().map(|code| full_size(code)).sum();
        code + own.len() * GATE_BYTES + called.difference(&own).count() * BRIDGE_BYTES
    }

    pub fn code(&self) -> impl Iterator<Item = Inst> {
        self.sequences().flatten().copied()
    }
}

/// The first is the home bank, which also holds `assembly_bytes` of procedures.
pub fn share_out(
    program: &Program,
    functions: Vec<Function>,
    assembly_bytes: usize,
) -> Result<Vec<Bank>, Error> {
    let sizes: Vec<usize> = functions.iter().map(bytes_with_crossings).collect();
    // Outlining has never been seen to save a half.
    if sizes.iter().sum::<usize>() < 2 * LARGEST_SEGMENT {
        let only = Bank::of(functions.clone());
        let bytes: usize = only.sequences().map(|code| full_size(code)).sum();
        if assembly_bytes + bytes <= LARGEST_SEGMENT {
            return Ok(vec![only]);
        }
    }

    // Each bank has its own shared sequences and bridges, so the fewer the better.
    for percent in [84, 88, 92] {
        let hoped_for = Vec::from_iter(sizes.iter().map(|size| size * percent / 100));
        let banks = group(program, &functions, &hoped_for, assembly_bytes)?;
        let fits = |(id, bank): (usize, &Bank)| {
            bank.most_bytes() + if id == HOME { assembly_bytes } else { 0 } <= Groups::CAPACITY
        };
        if banks.iter().enumerate().all(fits) {
            return Ok(banks);
        }
    }
    group(program, &functions, &sizes, assembly_bytes)
}

/// With each function taken to have that size.
fn group(
    program: &Program,
    functions: &[Function],
    sizes: &[usize],
    assembly_bytes: usize,
) -> Result<Vec<Bank>, Error> {
    let code = functions.iter().flat_map(|function| &function.code);
    let pointed_to: BTreeSet<PartId> = pointed_to(program, code.copied()).collect();
    let mut groups = Groups::new(program.parts.len());
    groups.bytes[ENTRY] = assembly_bytes + pointed_to.len() * BRIDGE_BYTES;
    for (function, &size) in functions.iter().zip(sizes) {
        if size > Groups::CAPACITY {
            return Err(Error::SegmentTooLarge {
                segment: omf::SEGMENT_NAMES[omf::CODE],
                size,
                largest: program.parts[function.part].name.clone(),
            });
        }
        groups.leaders[function.part] = function.part;
        groups.bytes[function.part] = size;
    }
    for (_, caller, callee) in calls(program, functions, &pointed_to) {
        groups.try_to_join(caller, callee);
    }

    let mut members = vec![(ENTRY, Vec::new())];
    for function in functions.iter().cloned() {
        let mut leaders = members.iter().map(|(leader, _)| *leader);
        let bank = leaders.position(|leader| groups.try_to_join(leader, function.part));
        match bank {
            Some(bank) => members[bank].1.push(function),
            None => members.push((function.part, vec![function])),
        }
    }
    if members.len() >= MOST_SEGMENTS {
        return Err(Error::TooManyBanks(members.len()));
    }
    Ok(members.into_iter().map(|(_, all)| Bank::of(all)).collect())
}

/// `start`, which stands for all that must be in the home bank.
const ENTRY: PartId = 0;

/// The most that a function can add to its bank.
fn bytes_with_crossings(function: &Function) -> usize {
    let callees: BTreeSet<PartId> = function
        .code
        .iter()
        .filter_map(|inst| inst.destination())
        .collect();
    full_size(&function.code) + GATE_BYTES + callees.len() * BRIDGE_BYTES
}

/// Each caller and callee that would be better off in one bank, the busiest first.
fn calls(
    program: &Program,
    functions: &[Function],
    pointed_to: &BTreeSet<PartId>,
) -> Vec<(Weight, PartId, PartId)> {
    let mut calls = Vec::new();
    for function in functions {
        let loops = loops::tight(function).into_iter().zip(loops::all(function));
        for (inst, (is_tight, is_in_loop)) in function.code.iter().zip(loops) {
            let weight = match () {
                _ if is_tight || function.is_hot => IN_TIGHT_LOOP,
                _ if is_in_loop => IN_LOOP,
                _ => 0,
            };
            if inst.op == Op::Call && !inst.callee().is_some_and(|id| program.can_copy(id)) {
                calls.push((weight, function.part, inst.callee().unwrap_or(ENTRY)));
            }
        }
        // Nothing tells which loop calls a pointer, but its function may say that one does.
        if pointed_to.contains(&function.part) {
            let weight = if function.is_hot { IN_TIGHT_LOOP } else { 1 };
            calls.push((weight, ENTRY, function.part));
        }
    }
    let mut inherited: Vec<Weight> = vec![0; program.parts.len()];
    for _ in 0..Weight::BITS {
        for &(weight, caller, callee) in calls.iter().filter(|call| call.2 != ENTRY) {
            inherited[callee] = inherited[callee].max((weight + inherited[caller]) / 2);
        }
    }
    for (weight, caller, _) in &mut calls {
        *weight += inherited[*caller];
    }
    calls.sort_by_key(|&(weight, ..)| Reverse(weight));
    calls
}

/// Sets of parts that are to share a bank.
struct Groups {
    /// For each part, another of its group, or itself if it leads the group.
    leaders: Vec<PartId>,
    /// For each leader, its group's size.
    bytes: Vec<usize>,
}

impl Groups {
    const CAPACITY: usize = LARGEST_SEGMENT - HELPER_BYTES;

    fn new(parts: usize) -> Self {
        Self {
            leaders: vec![ENTRY; parts],
            bytes: vec![0; parts],
        }
    }

    fn leader(&self, mut part: PartId) -> PartId {
        while self.leaders[part] != part {
            part = self.leaders[part];
        }
        part
    }

    /// False if the two groups would not fit in one bank.
    fn try_to_join(&mut self, first: PartId, second: PartId) -> bool {
        let first = self.leader(first);
        let second = self.leader(second);
        let bytes = self.bytes[first] + self.bytes[second];
        if first != second && bytes <= Self::CAPACITY {
            self.leaders[second] = first;
            self.bytes[first] = bytes;
        }
        self.leader(second) == first
    }
}
