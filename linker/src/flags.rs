//! Finds which of the MSP430's flags are read after each instruction.
//!
//! `mov` leaves the flags alone and `lda` does not, so keeping them costs code. Few need keeping.

use crate::msp430::{Binary, Condition, Instruction, Operand, SR, Unary};

pub type Flags = u8;
pub const CARRY: Flags = 1;
pub const ZERO: Flags = 2;
pub const NEGATIVE: Flags = 4;
/// N xor V, which the translation keeps in the 65816's N.
pub const LESS: Flags = 8;
const ALL: Flags = 15;

fn reads(instruction: &Instruction) -> Flags {
    match *instruction {
        // LLVM only ever takes these two bits from the status register.
        Instruction::Binary {
            source: Operand::Register(SR),
            ..
        }
        | Instruction::Binary {
            target: Operand::Register(SR),
            ..
        } => CARRY | ZERO,
        Instruction::Binary {
            op: Binary::Addc | Binary::Subc,
            ..
        }
        | Instruction::Unary { op: Unary::Rrc, .. } => CARRY,
        Instruction::Branch(Condition::Equal | Condition::NotEqual, _) => ZERO,
        Instruction::Branch(Condition::CarryClear | Condition::CarrySet, _) => CARRY,
        Instruction::Branch(Condition::Negative, _) => NEGATIVE,
        Instruction::Branch(..) => LESS,
        _ => 0,
    }
}

pub fn writes(instruction: &Instruction) -> Flags {
    match instruction {
        Instruction::Binary {
            op: Binary::Mov | Binary::Bic | Binary::Bis,
            ..
        }
        | Instruction::Unary {
            op: Unary::Swpb, ..
        } => 0,
        Instruction::Binary { .. }
        | Instruction::Unary { .. }
        | Instruction::Call(_)
        | Instruction::Intrinsic(..) => ALL,
        Instruction::SetCarry(_) => CARRY,
        _ => 0,
    }
}

/// For each instruction, the flags that are read later.
pub fn live_after(code: &[Instruction]) -> Vec<Flags> {
    let mut at_label = std::collections::HashMap::new();
    let mut after = vec![0; code.len()];
    loop {
        let mut live = 0;
        let mut changed = false;
        for (index, instruction) in code.iter().enumerate().rev() {
            let at = |label: u16| at_label.get(&label).copied().unwrap_or(0);
            live = match *instruction {
                Instruction::Branch(_, to) => live | at(to),
                Instruction::Jump(to) => at(to),
                Instruction::Return | Instruction::JumpThrough(_) => 0,
                _ => live,
            };
            changed |= after[index] != live;
            after[index] = live;
            live = live & !writes(instruction) | reads(instruction);
            if let Instruction::Label(label) = *instruction {
                at_label.insert(label, live);
            }
        }
        if !changed {
            return after;
        }
    }
}

/// Moves each `mov` that stands between a comparison and its jump to before the comparison.
pub fn hoist_moves(code: &mut [Instruction]) {
    let live = live_after(code);
    for index in 1..code.len() {
        if live[index] & !CARRY != 0 && can_swap(&code[index - 1], &code[index]) {
            code.swap(index - 1, index);
        }
    }
}

fn can_swap(first: &Instruction, second: &Instruction) -> bool {
    let (
        &Instruction::Binary {
            op,
            source: first_source,
            target: first_target,
            ..
        },
        &Instruction::Binary {
            op: Binary::Mov,
            source,
            target,
            ..
        },
    ) = (first, second)
    else {
        return false;
    };
    let first_changes_target = !matches!(op, Binary::Cmp | Binary::Bit);
    let disturbs = |written: Operand, other: Operand| match (written, other) {
        (Operand::Register(a), Operand::Register(b) | Operand::Indexed(b, _)) => a == b,
        (_, Operand::Register(_) | Operand::Immediate(_))
        | (Operand::Register(_), Operand::Absolute(_)) => false,
        _ => true,
    };
    let is_special =
        |operand: Operand| matches!(operand, Operand::PostIncrement(_) | Operand::Register(SR));
    writes(first) == ALL
        && !is_special(first_source)
        && !is_special(first_target)
        && !is_special(source)
        && !disturbs(target, first_source)
        && !disturbs(target, first_target)
        && !(first_changes_target
            && (disturbs(first_target, source) || disturbs(first_target, target)))
}
