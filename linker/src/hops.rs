//! Saves space on jumps that are too far for a short branch.
//!
//! Such a jump takes 3 or 5 bytes. Where another to the same place is near, a 2-byte branch goes to that.

use crate::ir::{Arg, Function, Inst, Label, Op};
use crate::loops;
use crate::spell::{ends, far_jumps};
use std::collections::HashMap;

/// A short branch's reach, less the length of the jump that it goes to.
const REACH: isize = 120;

pub fn shorten_far_jumps(function: &mut Function) {
    if function.is_hot {
        return;
    }
    let is_far = far_jumps(&function.code);
    let ends = ends(&function.code, &is_far);
    let is_in_loop = loops::tight(function);
    // For each destination, the latest far jump to it: its new label, and where it ends.
    let mut latest: HashMap<Label, (Label, isize)> = HashMap::new();
    // The MSP430's labels are even.
    let mut new_labels = (1..).step_by(2);
    let mut new_label = || new_labels.next().expect("there is no end to them");
    let mut code = Vec::new();
    for (index, inst) in function.code.iter().enumerate() {
        let (when, to) = match inst.op {
            Op::Branch(when, to) if is_far[index] => (Some(when), to),
            Op::Jump(to) if is_far[index] => (None, to),
            _ => {
                code.push(*inst);
                continue;
            }
        };
        let is_near = |(_, end): &&(Label, isize)| !is_in_loop[index] && ends[index] - end < REACH;
        let ops = if let Some(&(hop, _)) = latest.get(&to).filter(is_near) {
            vec![when.map_or(Op::Jump(hop), |when| Op::Branch(when, hop))]
        } else {
            let hop = new_label();
            latest.insert(to, (hop, ends[index]));
            let mut ops = vec![Op::Label(hop), Op::Jump(to)];
            if let Some(when) = when {
                let past = new_label();
                ops.insert(0, Op::Branch(when.opposite(), past));
                ops.push(Op::Label(past));
            }
            ops
        };
        code.extend(ops.into_iter().map(|op| Inst::new(op, Arg::None)));
    }
    function.code = code;
}
