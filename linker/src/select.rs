//! Translates each MSP430 instruction on its own. The result is right, and `optimise` makes it good.

use crate::error::Error;
use crate::flags::{self, CARRY, Flags, LESS, NEGATIVE, ZERO};
use crate::ir::{A, Arg, Condition, Function, Inst, Op, POINTER, Place, STACK, TEMP, X, Y};
use crate::msp430::{self, Binary, CG, Instruction, Intrinsic, Operand, SP, SR, Unary};
use crate::program::{Kind, PartId, Program, Value};

const ACCUMULATOR: Arg = Arg::Register(A);

pub fn functions(program: &Program) -> Result<Vec<Function>, Error> {
    program
        .ids(Kind::Function)
        .map(|id| {
            function(program, id).map_err(|reason| Error::Untranslatable {
                function: program.parts[id].name.clone(),
                reason,
            })
        })
        .collect()
}

fn function(program: &Program, id: PartId) -> Result<Function, String> {
    let inside = program
        .stored_addresses()
        .filter(|address| address.base == Some(id) && address.offset != 0);
    let table_targets: Vec<u16> = inside.map(|address| address.offset).collect();
    let mut code = msp430::decode(id, &program.parts[id], &table_targets)?;
    flags::hoist_moves(&mut code);
    let live = flags::live_after(&code);

    let has_frame = code.iter().any(mentions_stack_pointer);
    let mut selector = Selector {
        out: Vec::new(),
        live: 0,
        has_frame,
        owed: -2,
        unused_low_data: program.unused_low_data(),
    };
    let mut index = 0;
    while index < code.len() {
        selector.live = live[index];
        let fused =
            live.get(index + 1) == Some(&0) && selector.signed_branch(code[index], code[index + 1]);
        if !fused {
            selector.instruction(code[index])?;
        }
        index += 1 + usize::from(fused);
    }
    let is_hot = code
        .iter()
        .any(|instruction| matches!(instruction, Instruction::Intrinsic(Intrinsic::Hot, _)));
    Ok(Function {
        part: id,
        code: selector.out,
        table_targets,
        is_hot,
    })
}

fn mentions_stack_pointer(instruction: &Instruction) -> bool {
    let is_stack =
        |operand: Operand| matches!(operand, Operand::Register(SP) | Operand::Indexed(SP, _));
    match *instruction {
        Instruction::Binary { source, target, .. } => is_stack(source) || is_stack(target),
        Instruction::Unary { target, .. }
        | Instruction::Call(target)
        | Instruction::JumpThrough(target) => is_stack(target),
        Instruction::Intrinsic(_, registers) => registers.contains(&SP),
        _ => false,
    }
}

struct Selector {
    out: Vec<Inst>,
    /// The flags that are read after the current instruction.
    live: Flags,
    has_frame: bool,
    unused_low_data: u16,
    /// Return addresses and saved registers go on the machine stack. A function with a frame leaves
    /// a hole for them on Rust's stack, so that its offsets to stack arguments stay right. This is
    /// what has yet to be added to the stack pointer.
    owed: i16,
}

impl Selector {
    fn emit(&mut self, op: Op, arg: Arg) {
        self.out.push(Inst::new(op, arg));
    }

    fn emit_sized(&mut self, op: Op, arg: Arg, narrow: bool) {
        self.out.push(Inst { op, arg, narrow });
    }

    fn copy(&mut self, from: Arg, to: Arg) {
        self.emit(Op::Load(A), from);
        self.emit(Op::Store(A), to);
    }

    fn instruction(&mut self, instruction: Instruction) -> Result<(), String> {
        if self.defer_stack_change(instruction) {
            return Ok(());
        }
        let kept = self.live & !flags::writes(&instruction);
        if self.has_frame && self.owed != 0 {
            self.settle_stack();
        }
        let start = self.out.len();
        match instruction {
            Instruction::Binary {
                op,
                byte,
                source,
                target,
            } => self.binary(op, byte, source, target)?,
            Instruction::Unary { op, byte, target } => self.unary(op, byte, target)?,
            Instruction::Intrinsic(intrinsic, registers) => self.intrinsic(intrinsic, registers),
            Instruction::Label(label) => self.emit(Op::Label(label), Arg::None),
            Instruction::Branch(when, to) => self.emit(Op::Branch(condition(when), to), Arg::None),
            Instruction::Jump(to) => self.emit(Op::Jump(to), Arg::None),
            Instruction::SetCarry(set) => self.emit(Op::SetCarry(set), Arg::None),
            Instruction::Call(Operand::Immediate(address)) => {
                self.emit(Op::Call, Arg::Immediate(address))
            }
            Instruction::Call(through) | Instruction::JumpThrough(through) => {
                let address = self.operand(through, false, X);
                self.emit(Op::Load(A), address);
                let is_call = matches!(instruction, Instruction::Call(_));
                self.emit(
                    if is_call { Op::Call } else { Op::JumpThrough },
                    ACCUMULATOR,
                );
            }
            Instruction::Return | Instruction::Push(_) | Instruction::Pop(_) => {
                unreachable!("deferred")
            }
        }
        self.keep_flags(start, kept);
        Ok(())
    }

    /// Wraps what was emitted since `start` in `php` and `plp` if it spoils any of `flags`.
    fn keep_flags(&mut self, start: usize, flags: Flags) {
        use crate::ir::{C, NZ, bit};
        let needed = if flags & CARRY != 0 { bit(C) } else { 0 }
            | if flags & !CARRY != 0 { bit(NZ) } else { 0 };
        if self.out[start..]
            .iter()
            .any(|inst| inst.writes() & needed != 0)
        {
            self.out.insert(start, Inst::new(Op::PushFlags, Arg::None));
            self.emit(Op::PullFlags, Arg::None);
        }
    }

    /// Handles the instructions of prologues and epilogues, so that each adjusts the stack pointer once.
    fn defer_stack_change(&mut self, instruction: Instruction) -> bool {
        match instruction {
            Instruction::Push(register) => {
                self.emit(Op::Push, Arg::Slot(register));
                self.owed -= 2;
            }
            Instruction::Pop(register) => {
                self.emit(Op::Pull, Arg::None);
                self.emit(Op::Store(A), Arg::Slot(register));
                self.owed += 2;
            }
            Instruction::Return => {
                self.owed += 2;
                if self.has_frame {
                    self.settle_stack();
                }
                self.emit(Op::Return, Arg::None);
            }
            Instruction::Binary {
                op: op @ (Binary::Add | Binary::Sub),
                source: Operand::Immediate(Value { base: None, offset }),
                target: Operand::Register(SP),
                ..
            } => {
                let change = if op == Binary::Add {
                    offset
                } else {
                    offset.wrapping_neg()
                };
                self.owed = self.owed.wrapping_add_unsigned(change);
            }
            _ => return false,
        }
        true
    }

    fn settle_stack(&mut self) {
        // Before the last pops, whose own loads then share an ending with other functions.
        let pops = self
            .out
            .rchunks_exact(2)
            .take_while(|pair| pair[0].op == Op::Pull)
            .count();
        let ending = self.out.split_off(self.out.len() - 2 * pops);
        self.emit(Op::Load(A), Arg::Slot(STACK));
        self.emit(Op::Add, Arg::number(self.owed as u16));
        self.emit(Op::Store(A), Arg::Slot(STACK));
        self.out.extend(ending);
        self.owed = 0;
    }

    /// Emits what an operand needs first, and returns its addressing mode.
    fn operand(&mut self, operand: Operand, byte: bool, index: Place) -> Arg {
        match operand {
            Operand::Register(SR) => {
                self.emit(Op::ReadFlags, Arg::None);
                self.emit(Op::Store(A), Arg::Slot(TEMP));
                Arg::Slot(TEMP)
            }
            Operand::Register(register) => Arg::Slot(register),
            Operand::Immediate(Value { base: None, offset }) if byte => Arg::number(offset & 0xFF),
            Operand::Immediate(value) => Arg::Immediate(value),
            Operand::Absolute(address) => Arg::Absolute(address),
            Operand::PostIncrement(register) => {
                self.copy(Arg::Indirect(register), Arg::Slot(TEMP));
                for _ in 0..if byte { 1 } else { 2 } {
                    self.emit(Op::Inc, Arg::Slot(register));
                }
                Arg::Slot(TEMP)
            }
            Operand::Indexed(register, displacement) => self.indexed(register, displacement, index),
        }
    }

    fn indexed(&mut self, register: u8, displacement: Value, index: Place) -> Arg {
        let offset = displacement.offset;
        let cannot_wrap = match displacement.base {
            None if offset == 0 => return Arg::Indirect(register),
            None => offset <= self.unused_low_data || register == SP && offset < 0x8000,
            // From an object's start or before it, the index to any byte of the object is positive.
            Some(_) => offset.wrapping_neg() <= self.unused_low_data,
        };
        if cannot_wrap {
            self.emit(Op::Load(index), Arg::Slot(register));
            return Arg::Indexed(displacement, index);
        }
        self.emit(Op::Load(A), Arg::Slot(register));
        self.emit(Op::Add, Arg::number(offset));
        self.emit(Op::Load(index), ACCUMULATOR);
        Arg::Indexed(
            Value {
                offset: 0,
                ..displacement
            },
            index,
        )
    }

    /// Y serves the stack and X other pointers, so that each tends to keep its value.
    fn operands(&mut self, source: Operand, target: Operand, byte: bool) -> (Arg, Arg) {
        let target_index = if matches!(target, Operand::Indexed(SP, _)) {
            Y
        } else {
            X
        };
        let source_index = match (source, target) {
            (Operand::Indexed(a, near), Operand::Indexed(b, far)) => {
                let is_small = |value: Value| {
                    value
                        .as_number()
                        .is_some_and(|number| number <= self.unused_low_data)
                };
                if a == b && is_small(near) && is_small(far) {
                    target_index
                } else {
                    X + Y - target_index
                }
            }
            (Operand::Indexed(SP, _), _) => Y,
            _ => X,
        };
        (
            self.operand(source, byte, source_index),
            self.operand(target, byte, target_index),
        )
    }

    /// A signed comparison with a constant is an unsigned one once both sign bits are flipped.
    fn signed_branch(&mut self, compare: Instruction, branch: Instruction) -> bool {
        let (
            Instruction::Binary {
                op: Binary::Cmp,
                byte: false,
                source: Operand::Immediate(limit),
                target,
            },
            Instruction::Branch(
                when @ (msp430::Condition::Less | msp430::Condition::GreaterOrEqual),
                to,
            ),
        ) = (compare, branch)
        else {
            return false;
        };
        let Some(number @ 1..) = limit
            .as_number()
            .filter(|_| self.owed == 0 || !self.has_frame)
        else {
            return false;
        };
        let (_, target) = self.operands(Operand::Immediate(limit), target, false);
        self.emit(Op::Load(A), target);
        self.emit(Op::Eor, Arg::number(0x8000));
        self.emit(Op::Cmp, Arg::number(number ^ 0x8000));
        let when = if when == msp430::Condition::Less {
            Condition::CarryClear
        } else {
            Condition::CarrySet
        };
        self.emit(Op::Branch(when, to), Arg::None);
        true
    }

    fn binary(
        &mut self,
        op: Binary,
        byte: bool,
        source: Operand,
        target: Operand,
    ) -> Result<(), String> {
        let start = self.out.len();
        let (source, target) = self.operands(source, target, byte);
        if matches!(op, Binary::Addc | Binary::Subc) {
            self.keep_flags(start, CARRY);
        }
        match op {
            Binary::Mov => {
                self.emit(Op::Load(A), source);
                self.store_result(target, byte);
            }
            Binary::Bic | Binary::Bis => {
                self.emit(Op::Load(A), source);
                if op == Binary::Bic {
                    self.emit(Op::Eor, Arg::number(0xFFFF));
                }
                self.emit(if op == Binary::Bic { Op::And } else { Op::Ora }, target);
                self.store_result(target, byte);
            }
            Binary::Cmp => self.compare(byte, source, target)?,
            Binary::Xor if self.live & LESS != 0 => {
                return Err("a signed jump after `xor`".to_owned());
            }
            Binary::And | Binary::Bit | Binary::Xor => self.logic(op, byte, source, target),
            Binary::Add | Binary::Addc | Binary::Sub | Binary::Subc => {
                self.arithmetic(op, byte, source, target)?
            }
        }
        Ok(())
    }

    /// A byte operation clears a register's high byte, and leaves memory's alone.
    fn store_result(&mut self, target: Arg, byte: bool) {
        let to_register = matches!(target, Arg::Slot(_));
        if byte && to_register {
            self.emit(Op::And, Arg::number(0xFF));
        }
        self.emit_sized(Op::Store(A), target, byte && !to_register);
    }

    /// Loads, operates and stores with the flags right for the operand's size.
    fn modify(&mut self, op: Op, arg: Arg, byte: bool, target: Arg) {
        self.emit(Op::Load(A), target);
        if byte {
            self.emit(Op::And, Arg::number(0xFF));
        }
        self.emit_sized(op, arg, byte);
        self.emit_sized(
            Op::Store(A),
            target,
            byte && !matches!(target, Arg::Slot(_)),
        );
    }

    fn compare(&mut self, byte: bool, source: Arg, target: Arg) -> Result<(), String> {
        self.emit(Op::Load(A), target);
        if source == Arg::number(0) && !byte {
            if self.live & CARRY != 0 {
                self.emit(Op::SetCarry(true), Arg::None);
            }
        } else if self.live & (LESS | NEGATIVE) != 0 {
            self.emit_sized(Op::Subtract, source, byte);
            self.fix_sign(byte)?;
        } else if byte && !matches!(source, Arg::Immediate(_)) {
            self.emit_sized(Op::Cmp, source, true);
        } else {
            if byte {
                self.emit(Op::And, Arg::number(0xFF));
            }
            if source != Arg::number(0) || self.live & CARRY != 0 {
                self.emit(Op::Cmp, source);
            }
        }
        Ok(())
    }

    fn fix_sign(&mut self, byte: bool) -> Result<(), String> {
        if self.live & LESS != 0 {
            if self.live & NEGATIVE != 0 {
                return Err("`jn` and a signed jump on one result".to_owned());
            }
            self.emit_sized(
                Op::FixSign {
                    keep_zero: self.live & ZERO != 0,
                },
                Arg::None,
                byte,
            );
        }
        Ok(())
    }

    fn logic(&mut self, op: Binary, byte: bool, source: Arg, target: Arg) {
        self.emit(Op::Load(A), target);
        self.emit(if op == Binary::Xor { Op::Eor } else { Op::And }, source);
        if byte {
            self.emit(Op::And, Arg::number(0xFF));
        }
        if op != Binary::Bit {
            self.emit_sized(
                Op::Store(A),
                target,
                byte && !matches!(target, Arg::Slot(_)),
            );
        }
        self.logic_flags(byte);
    }

    /// The MSP430 sets the carry when a logical result, now in A, is not zero.
    fn logic_flags(&mut self, byte: bool) {
        let needs_carry = self.live & CARRY != 0;
        let needs_byte_sign = byte && self.live & (LESS | NEGATIVE) != 0;
        if needs_carry {
            self.emit(Op::Cmp, Arg::number(1));
        }
        if needs_byte_sign || needs_carry && self.live != CARRY {
            self.emit_sized(Op::Ora, Arg::number(0), needs_byte_sign);
        }
    }

    fn arithmetic(
        &mut self,
        op: Binary,
        byte: bool,
        source: Arg,
        target: Arg,
    ) -> Result<(), String> {
        let is_signed = self.live & LESS != 0;
        if is_signed && self.live & ZERO != 0 && op != Binary::Sub {
            return Err("a signed jump and a zero test on one sum".to_owned());
        }
        let doubles = source == target && !is_signed;
        let (op, arg) = match op {
            Binary::Add if doubles => (Op::Asl, ACCUMULATOR),
            Binary::Addc if doubles => (Op::Rol, ACCUMULATOR),
            Binary::Add => (Op::Add, source),
            Binary::Addc => (Op::Adc, source),
            Binary::Sub => (Op::Subtract, source),
            _ => (Op::Sbc, source),
        };
        if byte && self.live & !ZERO == 0 && (self.live == 0 || matches!(target, Arg::Slot(_))) {
            self.emit(Op::Load(A), target);
            self.emit(op, arg);
            self.store_result(target, true);
            return Ok(());
        }
        self.modify(op, arg, byte, target);
        self.fix_sign(byte)
    }

    fn unary(&mut self, op: Unary, byte: bool, target: Operand) -> Result<(), String> {
        if self.live & LESS != 0 && op == Unary::Rrc {
            return Err("a signed jump after `rrc`".to_owned());
        }
        let start = self.out.len();
        let target = self.operand(target, byte, X);
        match op {
            Unary::Rrc => {
                self.keep_flags(start, CARRY);
                self.modify(Op::Ror, ACCUMULATOR, byte, target);
            }
            Unary::Rra => self.modify(Op::Asr, ACCUMULATOR, byte, target),
            Unary::Swpb => self.modify(Op::Xba, Arg::None, false, target),
            Unary::Sxt => {
                self.emit(Op::Load(A), target);
                self.emit(Op::And, Arg::number(0xFF));
                self.emit(Op::Eor, Arg::number(0x80));
                self.emit(Op::Subtract, Arg::number(0x80));
                self.emit(Op::Store(A), target);
                self.logic_flags(false);
            }
        }
        Ok(())
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, [address, bank, offset, value]: [u8; 4]) {
        let is_unnamed = value == CG;
        let offset = Arg::Slot(offset);
        let value = if is_unnamed {
            Arg::number(0)
        } else {
            Arg::Slot(value)
        };
        match intrinsic {
            // Room for a result: anything will do.
            Intrinsic::Push if is_unnamed => return self.emit(Op::Push, Arg::None),
            Intrinsic::Push => return self.emit(Op::Push, value),
            Intrinsic::AddLong => {
                for (op, sum, addend) in [(Op::Add, address, offset), (Op::Adc, bank, value)] {
                    self.emit(Op::Load(A), Arg::Slot(sum));
                    self.emit(op, addend);
                    self.emit(Op::Store(A), Arg::Slot(sum));
                }
                return;
            }
            Intrinsic::Hot => return,
            Intrinsic::Pull => self.emit(Op::Pull, Arg::None),
            Intrinsic::Tool => {
                self.emit(Op::Load(X), offset);
                self.emit(Op::Tool, Arg::None);
                self.emit(Op::ErrorIfCarry, Arg::None);
            }
            _ => {
                self.copy(Arg::Slot(address), Arg::Slot(POINTER));
                self.copy(Arg::Slot(bank), Arg::Slot(POINTER + 1));
                self.emit(Op::Load(Y), offset);
                let far = Arg::LongY(POINTER);
                if matches!(intrinsic, Intrinsic::FarWrite | Intrinsic::FarWriteByte) {
                    self.emit(Op::Load(A), value);
                    return self.emit_sized(
                        Op::Store(A),
                        far,
                        intrinsic == Intrinsic::FarWriteByte,
                    );
                }
                self.emit_sized(Op::Load(A), far, intrinsic == Intrinsic::FarReadDevice);
                if intrinsic != Intrinsic::FarRead {
                    self.emit(Op::And, Arg::number(0xFF));
                }
            }
        }
        self.emit(Op::Store(A), value);
    }
}

fn condition(when: msp430::Condition) -> Condition {
    match when {
        msp430::Condition::NotEqual => Condition::NotEqual,
        msp430::Condition::Equal => Condition::Equal,
        msp430::Condition::CarryClear => Condition::CarryClear,
        msp430::Condition::CarrySet => Condition::CarrySet,
        msp430::Condition::Negative | msp430::Condition::Less => Condition::Minus,
        msp430::Condition::GreaterOrEqual => Condition::Plus,
    }
}
