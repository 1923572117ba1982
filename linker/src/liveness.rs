//! Finds which places are read later, within functions and across calls.

use crate::ir::{ARGUMENTS, CALLEE_SAVED, Function, Inst, Op, Places, STACK, bit, pointed_to};
use crate::program::{Kind, Program};
use std::collections::HashMap;

/// The 64-bit helpers take their first operand in r8 to r11.
const WIDE_ARGUMENTS: Places = 0xFF00;

/// For each part, the argument slots that it reads and the result slots that a caller reads.
pub struct Contracts {
    arguments: Vec<Places>,
    results: Vec<Places>,
}

impl Contracts {
    pub fn find(program: &Program, functions: &[Function]) -> Self {
        let arguments = program.parts.iter().map(|part| match part.kind {
            Kind::Procedure if part.name.starts_with("__mspabi_") => helper_arguments(&part.name),
            Kind::Procedure => ARGUMENTS,
            _ => 0,
        });
        let mut contracts = Self {
            arguments: arguments.collect(),
            results: vec![0; program.parts.len()],
        };
        let code = functions.iter().flat_map(|function| &function.code);
        for id in pointed_to(program, code.copied()) {
            contracts.results[id] = ARGUMENTS;
        }
        loop {
            let before = (contracts.arguments.clone(), contracts.results.clone());
            for function in functions {
                let live = contracts.liveness(function);
                contracts.arguments[function.part] |= live.at_entry & ARGUMENTS;
                for (inst, after) in function.code.iter().zip(live.after) {
                    if let Some(callee) = inst.callee() {
                        contracts.results[callee] |= after & ARGUMENTS;
                    }
                }
            }
            if before == (contracts.arguments.clone(), contracts.results.clone()) {
                return contracts;
            }
        }
    }

    fn reads(&self, function: &Function, inst: Inst) -> Places {
        inst.reads()
            | match inst.op {
                Op::Call => {
                    inst.callee()
                        .map_or(ARGUMENTS, |callee| self.arguments[callee])
                        | bit(STACK)
                }
                Op::Return => self.results[function.part] | CALLEE_SAVED,
                _ => 0,
            }
    }

    /// An instruction that nothing needs makes nothing live.
    pub fn liveness(&self, function: &Function) -> Liveness {
        let mut at_label: HashMap<u16, Places> = HashMap::new();
        let mut after = vec![0; function.code.len()];
        loop {
            let mut live = 0;
            let mut changed = false;
            for (index, inst) in function.code.iter().enumerate().rev() {
                if !inst.falls_through() {
                    live = 0;
                }
                for label in function.jump_targets(inst) {
                    live |= at_label.get(label).copied().unwrap_or(0);
                }
                // An interrupt's entry puts its own frame below the stack pointer.
                live |= bit(STACK);
                changed |= after[index] != live;
                after[index] = live;
                if is_needed(*inst, live) {
                    live = live & !inst.writes() | self.reads(function, *inst);
                }
                if let Op::Label(label) = inst.op {
                    at_label.insert(label, live);
                }
            }
            if !changed {
                return Liveness {
                    at_entry: live,
                    after,
                };
            }
        }
    }
}

pub struct Liveness {
    pub at_entry: Places,
    pub after: Vec<Places>,
}

pub fn is_needed(inst: Inst, live_after: Places) -> bool {
    inst.has_side_effect() || inst.writes() & live_after != 0
}

fn helper_arguments(name: &str) -> Places {
    match name.trim_start_matches("__mspabi_") {
        "mpyi" | "divi" | "divu" | "remi" | "remu" => bit(12) | bit(13),
        "mpyll" | "divlli" | "divull" | "remlli" | "remull" => WIDE_ARGUMENTS,
        _ => ARGUMENTS,
    }
}
