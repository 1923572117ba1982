//! Tracks which places hold the same value, a constant or known zero bits, and uses that to drop
//! loads and stores and to pick cheaper instructions.

use crate::ir::{A, Arg, C, Condition, Function, Inst, NZ, Op, Place, Places};
use crate::ir::{SLOTS, STACK, Slot, X, Y, bit};
use crate::program::{PartId, Value};
use std::collections::HashMap;

/// Slots, registers, and the value that N and Z describe.
const TRACKED: usize = NZ as usize + 1;
/// The stack is at least this far from each end of its bank.
const LARGEST_FRAME: u16 = 256;

#[derive(Clone, Copy, Default, PartialEq)]
struct Facts {
    constant: Option<Value>,
    zero_bits: u16,
}

impl Facts {
    fn of(value: Value) -> Self {
        Self {
            constant: Some(value),
            zero_bits: value.as_number().map_or(0, |number| !number),
        }
    }

    fn zeros(zero_bits: u16) -> Self {
        Self {
            constant: None,
            zero_bits,
        }
    }

    fn number(self) -> Option<u16> {
        self.constant?.as_number()
    }
}

#[derive(Clone, PartialEq)]
struct State {
    /// For each place, the others that were copied from it or it from them.
    copies: [Places; TRACKED],
    facts: [Facts; TRACKED],
    carry: Option<bool>,
}

impl State {
    const UNKNOWN: Self = Self {
        copies: [0; TRACKED],
        facts: [Facts {
            constant: None,
            zero_bits: 0,
        }; TRACKED],
        carry: None,
    };

    fn facts(&self, arg: Arg) -> Facts {
        match (arg, arg.place()) {
            (Arg::Immediate(value), _) => Facts::of(value),
            (_, Some(place)) => self.facts[usize::from(place)],
            _ => Facts::default(),
        }
    }

    fn holds(&self, place: Place, arg: Arg) -> bool {
        let is_copy =
            |other: Place| other == place || self.copies[usize::from(place)] & bit(other) != 0;
        let constant = self.facts[usize::from(place)].constant;
        arg.place().is_some_and(is_copy)
            || constant.is_some() && constant == self.facts(arg).constant
    }

    fn set(&mut self, place: Place, facts: Facts) {
        self.copies
            .iter_mut()
            .for_each(|copies| *copies &= !bit(place));
        self.copies[usize::from(place)] = 0;
        self.facts[usize::from(place)] = facts;
    }

    fn copy(&mut self, to: Place, from: Arg) {
        if from.place() == Some(to) {
            return;
        }
        self.set(to, self.facts(from));
        if let Some(from) = from.place() {
            let others = self.copies[usize::from(from)] | bit(from);
            self.copies[usize::from(to)] = others;
            for other in (0..=NZ).filter(|&other| others & bit(other) != 0) {
                self.copies[usize::from(other)] |= bit(to);
            }
        }
    }

    /// Keeps what also holds in `other`.
    fn merge(&mut self, other: &Self) {
        for place in 0..TRACKED {
            self.copies[place] &= other.copies[place];
            let mine = &mut self.facts[place];
            let theirs = other.facts[place];
            mine.constant = mine.constant.filter(|_| mine.constant == theirs.constant);
            mine.zero_bits &= theirs.zero_bits;
        }
    }

    fn forget_flags(&mut self) {
        self.set(NZ, Facts::default());
        self.carry = None;
    }

    /// What is known of the result of a 16-bit operation.
    fn result(&self, inst: Inst) -> Facts {
        let a = self.facts[usize::from(A)];
        let arg = self.facts(inst.arg);
        let fold = |operation: fn(u16, u16) -> u16, zero_bits: u16| match (a.number(), arg.number())
        {
            (Some(left), Some(right)) => Facts::of(Value::number(operation(left, right))),
            _ => Facts::zeros(zero_bits),
        };
        match inst.op {
            Op::And => fold(|a, b| a & b, a.zero_bits | arg.zero_bits),
            Op::Ora => fold(|a, b| a | b, a.zero_bits & arg.zero_bits),
            Op::Eor => fold(|a, b| a ^ b, a.zero_bits & arg.zero_bits),
            Op::Asl => Facts::zeros(arg.zero_bits << 1 | 1),
            Op::Lsr => Facts::zeros(arg.zero_bits >> 1 | 0x8000),
            Op::Asr => Facts::zeros((arg.zero_bits as i16 >> 1) as u16),
            Op::Ror if self.carry == Some(false) => Facts::zeros(arg.zero_bits >> 1 | 0x8000),
            Op::Xba => Facts::zeros(a.zero_bits.swap_bytes()),
            _ => Facts::default(),
        }
    }

    /// For the instruction that follows `inst`, whose operand may be a `number`.
    fn carry_after(&self, inst: Inst, number: Option<u16>) -> Option<bool> {
        match inst.op {
            Op::Branch(Condition::CarryClear, _) => Some(true),
            Op::Branch(Condition::CarrySet, _) => Some(false),
            // An address in the stack never wraps around.
            Op::Add if self.holds(A, Arg::Slot(STACK)) => number
                .map(u16::cast_signed)
                .filter(|offset| offset.unsigned_abs() <= LARGEST_FRAME)
                .map(i16::is_negative),
            _ => None,
        }
    }

    fn step(&mut self, inst: Inst) {
        let mut unknown = inst.writes();
        let changed = match (inst.op, inst.arg.place()) {
            (Op::Load(_), _) if inst.narrow => None,
            (Op::Load(register), _) => {
                self.copy(register, inst.arg);
                Some(register)
            }
            (Op::Store(register), Some(slot)) => return self.copy(slot, Arg::Register(register)),
            (Op::StoreZero, Some(slot)) => return self.set(slot, Facts::of(Value::number(0))),
            (Op::SetCarry(set), _) => return self.carry = Some(set),
            _ if inst.narrow && unknown & bit(A) != 0 => {
                self.set(
                    A,
                    Facts::zeros(self.facts[usize::from(A)].zero_bits & 0xFF00),
                );
                unknown &= !bit(A);
                None
            }
            // `xba` sets the flags from one byte.
            (Op::Xba, _) => {
                self.set(A, self.result(inst));
                unknown &= !bit(A);
                None
            }
            (Op::Add | Op::Subtract | Op::Adc | Op::Sbc | Op::And | Op::Ora | Op::Eor, _) => {
                self.set(A, self.result(inst));
                Some(A)
            }
            (Op::Inc | Op::Dec | Op::Asl | Op::Lsr | Op::Rol | Op::Ror | Op::Asr, Some(place)) => {
                self.set(place, self.result(inst));
                Some(place)
            }
            _ => None,
        };
        if let Some(place) = changed {
            self.copy(NZ, Arg::Register(place));
            unknown &= !(bit(place) | bit(NZ));
        }
        for place in (0..=NZ).filter(|&place| unknown & bit(place) != 0) {
            self.set(place, Facts::default());
        }
        if unknown & bit(C) != 0 {
            self.carry = None;
        }
    }

    /// The same operand from the lowest slots that hold it, so that copies to other slots die.
    fn earliest(&self, inst: Inst) -> Arg {
        let first = |slot: Slot| {
            (0..slot)
                .find(|&other| self.holds(other, Arg::Slot(slot)))
                .unwrap_or(slot)
        };
        let pair = |slot: Slot| {
            let same = |&low: &Slot| {
                self.holds(low, Arg::Slot(slot)) && self.holds(low + 1, Arg::Slot(slot + 1))
            };
            (4..SLOTS - 1).find(same).unwrap_or(slot)
        };
        // The scratch slots are written only to be read at once, and should not be kept alive.
        let lasting = |slot: Slot| {
            Some(first(slot))
                .filter(|&other| other == 1 || other >= 4)
                .unwrap_or(slot)
        };
        match inst.arg {
            Arg::Slot(slot) if inst.only_reads_arg() => match self.facts(inst.arg).constant {
                Some(value) if !inst.narrow => Arg::Immediate(value),
                _ => Arg::Slot(lasting(slot)),
            },
            Arg::Indirect(slot) => Arg::Indirect(lasting(slot)),
            Arg::LongY(slot) if self.holds(Y, Arg::number(0)) => Arg::Long(pair(slot)),
            Arg::LongY(slot) => Arg::LongY(pair(slot)),
            Arg::Long(slot) => Arg::Long(pair(slot)),
            other => other,
        }
    }

    /// A cheaper instruction with the same effect on what is `live`; `None` if none is needed.
    fn improve(&self, inst: Inst, live: Places) -> Option<Inst> {
        let a = self.facts[usize::from(A)];
        let flags_follow = |arg: Arg| live & bit(NZ) == 0 || self.holds(NZ, arg);
        let number = self.facts(inst.arg).number();
        let wide = |op: Op, arg: Arg| Some(Inst::new(op, arg));
        if inst.narrow {
            let is_byte = |facts: Facts| facts.zero_bits >= 0xFF00;
            return match inst.op {
                Op::Cmp if is_byte(a) && is_byte(self.facts(inst.arg)) => wide(Op::Cmp, inst.arg),
                Op::Ror if is_byte(a) && self.carry == Some(false) => wide(Op::Lsr, inst.arg),
                Op::Asr if a.zero_bits >= 0xFF80 => wide(Op::Lsr, inst.arg),
                Op::Store(A) if a.zero_bits & 0xFF == 0xFF && inst.arg.can_be_modified() => {
                    Some(Inst {
                        op: Op::StoreZero,
                        ..inst
                    })
                }
                _ => Some(inst),
            };
        }
        let is_identity = match (inst.op, number) {
            (Op::And, Some(mask)) => mask | a.zero_bits == 0xFFFF,
            (Op::Ora | Op::Eor, Some(0)) => true,
            (Op::Add | Op::Subtract, Some(0)) => live & bit(C) == 0,
            _ => false,
        };
        match inst.op {
            _ if is_identity && flags_follow(Arg::Register(A)) => None,
            Op::Load(register) if self.holds(register, inst.arg) && flags_follow(inst.arg) => None,
            Op::Load(register) => {
                let holder = [A, X, Y]
                    .into_iter()
                    .find(|&other| other != register && self.holds(other, inst.arg));
                // A constant's transfer would keep an unrelated load alive.
                wide(
                    inst.op,
                    holder
                        .filter(|_| number.is_none())
                        .map_or(inst.arg, Arg::Register),
                )
            }
            Op::Store(register) if self.holds(register, inst.arg) => None,
            Op::Store(A) if a.number() == Some(0) && inst.arg.can_be_modified() => {
                wide(Op::StoreZero, inst.arg)
            }
            Op::Push if number.is_none() && self.holds(A, inst.arg) => {
                wide(Op::Push, Arg::Register(A))
            }
            Op::Ror if self.carry == Some(false) => wide(Op::Lsr, inst.arg),
            Op::Asr if a.zero_bits & 0x8000 != 0 => wide(Op::Lsr, inst.arg),
            Op::And | Op::Ora | Op::Eor => match self.result(inst).constant {
                Some(value) => wide(Op::Load(A), Arg::Immediate(value)),
                None => Some(inst),
            },
            _ => Some(inst),
        }
    }
}

/// What holds at each label, whichever way it is reached.
fn states_at_labels(function: &Function) -> HashMap<u16, State> {
    let mut at_label: HashMap<u16, State> = HashMap::new();
    loop {
        let mut changed = false;
        let mut current = Some(State::UNKNOWN);
        for inst in &function.code {
            let falls_into = if let Op::Label(label) = inst.op {
                Some(label)
            } else {
                None
            };
            if let Some(state) = &mut current {
                state.step(*inst);
                for &label in function.jump_targets(inst).iter().chain(&falls_into) {
                    let mut merged = state.clone();
                    merged.forget_flags();
                    if let Some(known) = at_label.get(&label) {
                        merged.merge(known);
                    }
                    changed |= at_label.get(&label) != Some(&merged);
                    at_label.insert(label, merged);
                }
            }
            if let Some(label) = falls_into {
                current = at_label.get(&label).cloned();
            } else if !inst.falls_through() {
                current = None;
            }
        }
        if !changed {
            return at_label;
        }
    }
}

/// LLVM calls the part `multiply` even for a constant factor. Shifts and adds are ten times as fast.
pub fn expand_multiplications(function: &mut Function, multiply: PartId) {
    const MOST_STEPS: u32 = 10;
    let at_label = states_at_labels(function);
    let mut state = State::UNKNOWN;
    for inst in std::mem::take(&mut function.code) {
        if let Op::Label(label) = inst.op {
            state = at_label.get(&label).cloned().unwrap_or(State::UNKNOWN);
        }
        let factor = state
            .facts(Arg::Slot(13))
            .number()
            .filter(|&factor| factor != 0 && inst.callee() == Some(multiply));
        state.step(inst);
        let Some(factor) =
            factor.filter(|factor| factor.ilog2() + factor.count_ones() <= MOST_STEPS)
        else {
            function.code.push(inst);
            continue;
        };
        let operand = Arg::Slot(12);
        function.code.push(Inst::new(Op::Load(A), operand));
        for place in (0..factor.ilog2()).rev() {
            function.code.push(Inst::new(Op::Asl, Arg::Register(A)));
            function
                .code
                .extend((factor >> place & 1 != 0).then_some(Inst::new(Op::Add, operand)));
        }
        function.code.push(Inst::new(Op::Store(A), operand));
    }
}

/// Drops the `clc` or `sec` of each sum whose carry is already known. It comes after all other
/// passes, which do not expect a carry to last.
pub fn reuse_carries(function: &mut Function) {
    let at_label = states_at_labels(function);
    let mut state = State::UNKNOWN;
    for inst in &mut function.code {
        if let Op::Label(label) = inst.op {
            state = at_label.get(&label).cloned().unwrap_or(State::UNKNOWN);
        }
        let number = match inst.arg {
            Arg::Immediate(value) if !inst.narrow => value.as_number(),
            _ => None,
        };
        let carry_before = state.carry;
        let carry_after = state.carry_after(*inst, number);
        state.step(*inst);
        state.carry = carry_after.or(state.carry);
        match (inst.op, carry_before, number) {
            (Op::Add, Some(false), _) => inst.op = Op::Adc,
            (Op::Add, Some(true), Some(number @ 1..)) => {
                *inst = Inst::new(Op::Adc, Arg::number(number - 1));
            }
            (Op::Subtract, Some(true), _) => inst.op = Op::Sbc,
            _ => {}
        }
    }
}

/// Rewrites the function. Each rewrite leaves every place but dead flags with the value that it had.
pub fn simplify(function: &mut Function, live_after: &[Places], propagate_copies: bool) {
    let at_label = states_at_labels(function);
    let mut state = State::UNKNOWN;
    let mut code = Vec::with_capacity(function.code.len());
    let mut rest = function
        .code
        .iter()
        .copied()
        .zip(live_after.iter().copied())
        .peekable();
    while let Some((mut inst, mut live)) = rest.next() {
        if let Op::Label(label) = inst.op {
            state = at_label.get(&label).cloned().unwrap_or(State::UNKNOWN);
        }
        // `lda u`, `adc t` with t already in A is `adc u`.
        let commutes = |(next, _): &(Inst, Places)| {
            inst.op == Op::Load(A)
                && !matches!(inst.arg, Arg::Register(_))
                && !inst.narrow
                && !next.narrow
                && matches!(next.op, Op::Add | Op::Adc | Op::And | Op::Ora | Op::Eor)
                && matches!(next.arg, Arg::Slot(_))
                && state.holds(A, next.arg)
        };
        if let Some((next, live_after_next)) = rest.next_if(commutes) {
            inst.op = next.op;
            live = live_after_next;
        }
        let mut improved = state.improve(inst, live);
        if propagate_copies && let Some(inst) = &mut improved {
            inst.arg = state.earliest(*inst);
        }
        if let Some(inst) = improved {
            state.step(inst);
            code.push(inst);
        }
    }
    function.code = code;
}
