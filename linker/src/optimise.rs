//! Runs the passes until they find nothing more.

use crate::ir::{Function, Op};
use crate::liveness::{Contracts, is_needed};
use crate::program::{Kind, Program};
use crate::{forward, peephole, values};

/// Passes can undo each other, so the search for a fixed point has an end.
const MOST_ROUNDS: usize = 8;

pub fn all(program: &Program, functions: &mut [Function]) {
    for function in functions.iter_mut() {
        end_at_abort(program, function);
        if let Some(multiply) = program
            .parts
            .iter()
            .position(|part| part.name == "__mspabi_mpyi")
        {
            values::expand_multiplications(function, multiply);
        }
    }
    let contracts = Contracts::find(program, functions);
    for function in functions {
        for round in 0..MOST_ROUNDS {
            let before = function.code.clone();
            peephole::tidy_jumps(function);
            // Copies are propagated only once the stores that die anyway have gone.
            values::simplify(function, &contracts.liveness(function).after, round > 0);
            drop_dead(&contracts, function);
            peephole::combine(function, &contracts.liveness(function).after);
            drop_dead(&contracts, function);
            forward::loads(function, &contracts.liveness(function).after);
            if round > 0 && before == function.code {
                break;
            }
        }
        values::reuse_carries(function);
    }
}

fn drop_dead(contracts: &Contracts, function: &mut Function) {
    let mut live = contracts.liveness(function).after.into_iter();
    function
        .code
        .retain(|&inst| live.next().is_some_and(|after| is_needed(inst, after)));
}

/// `abort` never returns, so what follows a call to it should not inherit its ignorance.
fn end_at_abort(program: &Program, function: &mut Function) {
    for inst in &mut function.code {
        let part = inst.callee().map(|callee| &program.parts[callee]);
        if part.is_some_and(|part| part.kind == Kind::Procedure && part.name == "abort") {
            inst.op = Op::Abort;
        }
    }
}
