//! Reads a value from memory where it is used, instead of parking it in a slot on the way.
//!
//! LLVM loads early, which suits a machine with real registers. Here it costs two more instructions.

use crate::ir::{A, Arg, Function, Inst, NZ, Op, Places, bit};

/// `live_after` must be current.
pub fn loads(function: &mut Function, live_after: &[Places]) {
    let code = &mut function.code;
    let mut is_dropped = vec![false; code.len()];
    // Going backwards, a load is only ever moved past accesses that are in their final places.
    for at in (0..code.len()).rev() {
        if let Some(user) = only_user(&code[at..], &live_after[at..]) {
            code[at + user].arg = code[at].arg;
            is_dropped[at..at + 2].fill(true);
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    code.retain(|_| is_dropped.next() == Some(false));
}

/// If `code` starts by parking a word of memory: the one instruction that reads it, if that could
/// as well read the memory.
fn only_user(code: &[Inst], live_after: &[Places]) -> Option<usize> {
    let [load, park, rest @ ..] = code else {
        return None;
    };
    let (Op::Load(A), Op::Store(A), Arg::Slot(slot)) = (load.op, park.op, park.arg) else {
        return None;
    };
    // What an interrupt shares is named by its absolute address, and so keeps its order.
    let Arg::Indexed(_, index) = load.arg else {
        return None;
    };
    if load.narrow || live_after[1] & (bit(A) | bit(NZ)) != 0 {
        return None;
    }
    let at = rest.iter().position(|&inst| {
        (inst.reads() | inst.writes()) & bit(slot) != 0
            || inst.writes() & bit(index) != 0
            || inst.is_control()
            || may_change(inst, load.arg)
    })?;
    let user = rest[at];
    let has_that_mode = match user.op {
        Op::Load(register) => register != index,
        Op::Push => false,
        _ => user.only_reads_arg(),
    };
    (has_that_mode && user.arg == park.arg && live_after[at + 2] & bit(slot) == 0).then_some(at + 2)
}

fn may_change(inst: Inst, word: Arg) -> bool {
    match (inst.op, inst.arg, word) {
        (Op::Call | Op::Tool, ..) => true,
        _ if !inst.has_side_effect() || inst.only_reads_arg() => false,
        (_, Arg::None | Arg::Register(_), _) => false,
        (_, Arg::Indexed(written, by), Arg::Indexed(read, index)) => {
            by != index || written.base != read.base || written.offset.abs_diff(read.offset) < 2
        }
        _ => true,
    }
}
