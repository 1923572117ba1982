//! Finds the instructions that lie in loops.

use crate::ir::{Function, Inst, Op};

/// Past this many instructions, a backward jump is more often a shared exit than a hot loop.
const LONGEST_TIGHT_LOOP: usize = 160;

pub fn tight(function: &Function) -> Vec<bool> {
    shorter_than(LONGEST_TIGHT_LOOP, function)
}

pub fn all(function: &Function) -> Vec<bool> {
    shorter_than(usize::MAX, function)
}

fn shorter_than(limit: usize, function: &Function) -> Vec<bool> {
    let mut hot = vec![false; function.code.len()];
    for (end, inst) in function.code.iter().enumerate() {
        for &label in function.jump_targets(inst) {
            let start = function.code[..end]
                .iter()
                .position(|inst| inst.op == Op::Label(label));
            if let Some(start) = start
                .filter(|&start| length(&function.code[start..end]) < limit)
                .filter(|&start| reaches(function, start, end))
            {
                hot[start..=end].fill(true);
            }
        }
    }
    hot
}

/// In instructions. A tool call takes as long as any tight loop.
fn length(code: &[Inst]) -> usize {
    let tool_calls = code.iter().filter(|inst| inst.op == Op::Tool).count();
    code.len() + tool_calls * LONGEST_TIGHT_LOOP
}

/// Whether control can pass from `start` to `end` without leaving the instructions between them.
fn reaches(function: &Function, start: usize, end: usize) -> bool {
    let mut wanted: Vec<u16> = Vec::new();
    let mut running = true;
    for inst in &function.code[start..end] {
        running |= matches!(inst.op, Op::Label(label) if wanted.contains(&label));
        if running {
            wanted.extend(function.jump_targets(inst));
            running = inst.falls_through();
        }
    }
    running
}
