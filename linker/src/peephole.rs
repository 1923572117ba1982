//! Rewrites of a few neighbouring instructions, and of jumps.

use crate::ir::{A, Arg, C, Function, Inst, NZ, Op, Places, X, Y, bit};

/// Applies the first rule that fits at each position. `live_after` must be current.
pub fn combine(function: &mut Function, live_after: &[Places]) {
    let mut code = Vec::with_capacity(function.code.len());
    let mut at = 0;
    while at < function.code.len() {
        let window = &function.code[at..];
        let live = &live_after[at..];
        let (used, replacement) = rewrite(window, live)
            .or_else(|| coalesce(window, live))
            .unwrap_or((1, vec![window[0]]));
        code.extend(replacement);
        at += used;
    }
    function.code = code;
}

/// How many instructions to replace, and with what.
type Rewrite = Option<(usize, Vec<Inst>)>;

fn rewrite(window: &[Inst], live: &[Places]) -> Rewrite {
    use Op::*;
    const ACCUMULATOR: Arg = Arg::Register(A);
    const ONE: Arg = Arg::number(1);
    const LOW_BYTE: Arg = Arg::number(0xFF);
    const ALL_BITS: Arg = Arg::number(0xFFFF);
    let carry_to_a = [
        Inst::new(Load(A), Arg::number(0)),
        Inst::new(Rol, ACCUMULATOR),
    ];
    let wide: Vec<(Op, Arg)> = window
        .iter()
        .take(7)
        .take_while(|inst| !inst.narrow)
        .map(|inst| (inst.op, inst.arg))
        .collect();
    let dead = |after: usize, places: Places| live[after] & places == 0;
    let one = |used: usize, op: Op, arg: Arg| Some((used, vec![Inst::new(op, arg)]));
    match wide[..] {
        [(op @ (Add | Subtract), Arg::Immediate(step)), ..] if dead(0, bit(C)) => {
            let step = if op == Add {
                step.as_number()?
            } else {
                step.as_number()?.wrapping_neg()
            } as i16;
            let inst = Inst::new(if step > 0 { Inc } else { Dec }, ACCUMULATOR);
            matches!(step, -2 | -1 | 1 | 2).then(|| (1, vec![inst; step.unsigned_abs().into()]))
        }
        [
            (Load(A), from),
            (op @ (Inc | Dec | Asl | Lsr | Rol | Ror), ACCUMULATOR),
            (Store(A), to),
            ..,
        ] if from == to && to.can_be_modified() && dead(2, bit(A)) => one(3, op, to),
        [
            (op @ (Inc | Dec), changed @ Arg::Slot(_)),
            (Load(A), tested),
            ..,
        ] if changed == tested && dead(1, bit(A)) => one(2, op, changed),
        [(Load(A), from), (Load(index @ (X | Y)), ACCUMULATOR), ..] if dead(1, bit(A)) => {
            match from {
                Arg::Immediate(_) | Arg::Slot(_) | Arg::Absolute(_) => one(2, Load(index), from),
                Arg::Indexed(_, other) if other != index => one(2, Load(index), from),
                _ => None,
            }
        }
        [
            (Load(A), Arg::Register(index)),
            (Store(A), to @ (Arg::Slot(_) | Arg::Absolute(_))),
            ..,
        ] if dead(1, bit(A) | bit(NZ)) => one(2, Store(index), to),
        [
            (Load(A), from @ (Arg::Immediate(_) | Arg::Slot(_))),
            (Push, ACCUMULATOR),
            ..,
        ] if dead(1, bit(A) | bit(NZ)) => one(2, Push, from),
        // LLVM finds the carry of a 32-bit sum by comparing its low word with an addend.
        [
            (Add, addend),
            (Store(A), sum),
            (Cmp, compared),
            (ReadFlags, _),
            (Eor, ALL_BITS),
            (And, ONE),
            (Add, high),
        ] if addend == compared
            && sum != addend
            && matches!(sum, Arg::Slot(_))
            && addend.address_places() == 0
            && dead(6, bit(C)) =>
        {
            Some((
                7,
                vec![
                    window[0],
                    window[1],
                    Inst::new(Load(A), high),
                    Inst::new(Adc, Arg::number(0)),
                ],
            ))
        }
        [(ReadFlags, _), (And, ONE), ..] if dead(1, bit(C)) => Some((2, carry_to_a.to_vec())),
        [(ReadFlags, _), (Eor, ALL_BITS), (And, ONE), ..] if dead(2, bit(C)) => {
            Some((3, [&carry_to_a[..], &[Inst::new(Eor, ONE)]].concat()))
        }
        [
            (Add, Arg::Immediate(first)),
            (Add, Arg::Immediate(second)),
            ..,
        ] if dead(1, bit(C)) => one(
            2,
            Add,
            Arg::number(first.as_number()?.wrapping_add(second.as_number()?)),
        ),
        // The second mask clears whatever the first did, once it has been shifted.
        [(And, LOW_BYTE), (Asl, ACCUMULATOR), (And, LOW_BYTE), ..] if dead(2, bit(C)) => {
            Some((1, Vec::new()))
        }
        // The sign is about to be masked off.
        [(Asr, _), (And, Arg::Immediate(mask)), ..] if mask.as_number()? < 0x8000 => {
            one(1, Lsr, ACCUMULATOR)
        }
        [(PushFlags, _), (PullFlags, _), ..] => Some((2, Vec::new())),
        [
            (And, Arg::Immediate(first)),
            (And, Arg::Immediate(second)),
            ..,
        ] => one(
            2,
            And,
            Arg::number(first.as_number()? & second.as_number()?),
        ),
        // An operand that was fetched into a slot only to be used once.
        [
            (Load(A), operand),
            (Store(A), Arg::Slot(slot)),
            (Load(A), other),
            (op @ (Subtract | Sbc | Cmp), used),
            ..,
        ] if used == Arg::Slot(slot)
            && dead(3, bit(slot))
            && !matches!(operand, Arg::Register(_))
            && Inst::new(Load(A), other).reads() & bit(slot) == 0 =>
        {
            Some((4, vec![Inst::new(Load(A), other), Inst::new(op, operand)]))
        }
        [(Store(A), stored), (Load(A), loaded), ..]
            if stored == loaded && stored.place().is_none() && dead(1, bit(NZ)) =>
        {
            matches!(stored, Arg::Absolute(_) | Arg::Indexed(..)).then(|| (2, vec![window[0]]))
        }
        // Only the low byte is stored, so the high one need not be cleared.
        [(And, mask)]
            if mask == Arg::number(0xFF)
                && window.get(1)?.op == Store(A)
                && dead(1, bit(A) | bit(NZ)) =>
        {
            Some((2, vec![window[1]]))
        }
        _ => None,
    }
}

/// A value that is parked in a slot and then only copied goes straight to where it ends up.
fn coalesce(window: &[Inst], live: &[Places]) -> Rewrite {
    let Inst {
        op: Op::Store(_) | Op::StoreZero,
        arg: Arg::Slot(parked),
        ..
    } = window[0]
    else {
        return None;
    };
    let touches = |inst: &Inst, slot: u8| (inst.reads() | inst.writes()) & bit(slot) != 0;
    let is_barrier = |inst: &Inst| inst.is_control() || matches!(inst.op, Op::Call | Op::Tool);
    let load = 1 + window[1..]
        .iter()
        .position(|inst| touches(inst, parked) || is_barrier(inst))?;
    let Inst {
        op: Op::Store(A),
        arg: Arg::Slot(home),
        ..
    } = *window.get(load + 1)?
    else {
        return None;
    };
    let between = &window[1..load];
    let can_move = window[load] == Inst::new(Op::Load(A), Arg::Slot(parked))
        && live[load + 1] & (bit(parked) | bit(A) | bit(NZ)) == 0
        && home != crate::ir::STACK
        && !between.iter().any(|inst| touches(inst, home));
    can_move.then(|| {
        (
            load + 2,
            [
                &[Inst {
                    arg: Arg::Slot(home),
                    ..window[0]
                }],
                between,
            ]
            .concat(),
        )
    })
}

/// Threads jumps, and drops jumps to the next instruction, unused labels and unreachable code.
pub fn tidy_jumps(function: &mut Function) {
    let code = &function.code;
    let after_labels = |from: usize| {
        code[from..]
            .iter()
            .find(|inst| !matches!(inst.op, Op::Label(_)))
            .map(|inst| inst.op)
    };
    let first_at =
        |label: u16| after_labels(code.iter().position(|inst| inst.op == Op::Label(label))?);
    let is_next = |at: usize, label: u16| {
        code[at..]
            .iter()
            .take_while(|inst| matches!(inst.op, Op::Label(_)))
            .any(|inst| inst.op == Op::Label(label))
    };
    let threaded = |label: u16| {
        if let Some(Op::Jump(further)) = first_at(label) {
            further
        } else {
            label
        }
    };
    let used: Vec<u16> = code
        .iter()
        .flat_map(|inst| function.jump_targets(inst))
        .chain(&function.table_targets)
        .copied()
        .collect();

    let mut tidied: Vec<Inst> = Vec::with_capacity(code.len());
    let mut at = 0;
    while let Some(&inst) = code.get(at) {
        at += 1;
        let op = match (inst.op, code.get(at).map(|next| next.op)) {
            (Op::Label(label), _) if !used.contains(&label) => continue,
            (Op::Label(_), _) => inst.op,
            _ if tidied.last().is_some_and(|last| !last.falls_through()) => continue,
            (Op::Jump(to) | Op::Branch(_, to), _) if is_next(at, to) => continue,
            (Op::Branch(when, over), Some(Op::Jump(to))) if is_next(at + 1, over) => {
                at += 1;
                Op::Branch(when.opposite(), to)
            }
            (Op::Jump(to), _) if first_at(to) == Some(Op::Return) => Op::Return,
            (Op::Jump(to), _) => Op::Jump(threaded(to)),
            (Op::Branch(when, to), _) => Op::Branch(when, threaded(to)),
            _ => inst.op,
        };
        tidied.push(Inst { op, ..inst });
    }
    function.code = tidied;
}
