//! Decodes MSP430 machine code (TI's SLAU049, chapter 3).

use crate::program::{Part, PartId, Value};

pub const PC: u8 = 0;
pub const SP: u8 = 1;
pub const SR: u8 = 2;
/// The constant generator.
pub const CG: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(u8),
    Immediate(Value),
    Absolute(Value),
    Indexed(u8, Value),
    PostIncrement(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Mov,
    Add,
    Addc,
    Subc,
    Sub,
    Cmp,
    Bit,
    Bic,
    Bis,
    Xor,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Rrc,
    Swpb,
    Rra,
    Sxt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    NotEqual,
    Equal,
    CarryClear,
    CarrySet,
    Negative,
    GreaterOrEqual,
    Less,
}

/// What `toolbox-sys` asks for with inline assembly: a word that is no MSP430 instruction, then two
/// `mov`s whose only job is to name four registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Registers: address, bank, offset, value.
    FarRead,
    FarReadByte,
    /// Never touches the byte after, which may be another device register.
    FarReadDevice,
    FarWrite,
    FarWriteByte,
    /// The value goes on the machine stack.
    Push,
    Pull,
    /// The offset is the call's number, and the value its error.
    Tool,
    /// Adds value:offset to bank:address. LLVM's own 32-bit addition works out the carry by hand.
    AddLong,
    /// Marks its function as one whose speed matters.
    Hot,
}

const FIRST_INTRINSIC: u16 = 0x0101;
const INTRINSICS: [Intrinsic; 10] = [
    Intrinsic::FarRead,
    Intrinsic::FarReadByte,
    Intrinsic::FarReadDevice,
    Intrinsic::FarWrite,
    Intrinsic::FarWriteByte,
    Intrinsic::Push,
    Intrinsic::Pull,
    Intrinsic::Tool,
    Intrinsic::AddLong,
    Intrinsic::Hot,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Marks an offset that something jumps to.
    Label(u16),
    Binary {
        op: Binary,
        byte: bool,
        source: Operand,
        target: Operand,
    },
    Unary {
        op: Unary,
        byte: bool,
        target: Operand,
    },
    Branch(Condition, u16),
    Jump(u16),
    /// To any label whose address is stored in data.
    JumpThrough(Operand),
    Call(Operand),
    Return,
    Push(u8),
    Pop(u8),
    SetCarry(bool),
    Intrinsic(Intrinsic, [u8; 4]),
}

/// The function's instructions, with a label at each jump's target and at each of `table_targets`.
pub fn decode(id: PartId, part: &Part, table_targets: &[u16]) -> Result<Vec<Instruction>, String> {
    let mut decoder = Decoder { id, part, at: 0 };
    let mut placed = Vec::new();
    while usize::from(decoder.at) < part.bytes.len() {
        let at = decoder.at;
        placed.push((
            at,
            decoder
                .instruction()
                .map_err(|reason| format!("{reason} at offset {at}"))?,
        ));
    }
    let mut labels = table_targets.to_vec();
    labels.extend(
        placed
            .iter()
            .filter_map(|(_, instruction)| match instruction {
                Some(Instruction::Branch(_, to) | Instruction::Jump(to)) => Some(*to),
                _ => None,
            }),
    );
    // A block that LLVM knows to be unreachable is empty, and may lie at the very end.
    placed.push((decoder.at, None));
    if let Some(stray) = labels
        .iter()
        .find(|&&label| placed.iter().all(|&(at, _)| at != label))
    {
        return Err(format!(
            "a jump to offset {stray}, which starts no instruction"
        ));
    }
    let label_at = |at: u16| labels.contains(&at).then_some(Instruction::Label(at));
    Ok(placed
        .into_iter()
        .flat_map(|(at, instruction)| [label_at(at), instruction])
        .flatten()
        .collect())
}

struct Decoder<'a> {
    id: PartId,
    part: &'a Part,
    at: u16,
}

impl Decoder<'_> {
    fn word(&mut self) -> Result<Value, String> {
        let at = self.at;
        let bytes = self.part.bytes[usize::from(at)..]
            .first_chunk()
            .ok_or("half an instruction")?;
        self.at += 2;
        Ok(self
            .part
            .relocations
            .get(&at)
            .copied()
            .unwrap_or(Value::number(u16::from_le_bytes(*bytes))))
    }

    /// `None` for a no-op.
    fn instruction(&mut self) -> Result<Option<Instruction>, String> {
        let word = self.word()?.offset;
        let decoded = match word {
            0x4303 => return Ok(None),
            0x0000..0x1000 => self.intrinsic(word)?,
            0x1000..0x1300 => self.one_operand(word)?,
            0x2000..0x4000 => Some(self.jump(word)),
            0x4000.. => self.two_operands(word)?,
            _ => None,
        };
        decoded
            .map(Some)
            .ok_or_else(|| format!("the instruction ${word:04X}"))
    }

    fn intrinsic(&mut self, word: u16) -> Result<Option<Instruction>, String> {
        let Some(&intrinsic) = INTRINSICS.get(usize::from(word.wrapping_sub(FIRST_INTRINSIC)))
        else {
            return Ok(None);
        };
        let first = self.word()?.offset;
        let second = self.word()?.offset;
        let registers = [first >> 8, first, second >> 8, second].map(|field| field as u8 & 15);
        Ok(Some(Instruction::Intrinsic(intrinsic, registers)))
    }

    fn jump(&self, word: u16) -> Instruction {
        use Condition::*;
        let words = (word << 6) as i16 >> 6;
        let to = self.at.wrapping_add_signed(words * 2);
        let conditions = [
            NotEqual,
            Equal,
            CarryClear,
            CarrySet,
            Negative,
            GreaterOrEqual,
            Less,
        ];
        conditions
            .get(usize::from(word >> 10 & 7))
            .map_or(Instruction::Jump(to), |&when| Instruction::Branch(when, to))
    }

    fn one_operand(&mut self, word: u16) -> Result<Option<Instruction>, String> {
        let byte = word & 0x40 != 0;
        let target = self.source(word as u8 & 15, word >> 4 & 3)?;
        let unary = |op: Unary| Some(Instruction::Unary { op, byte, target });
        Ok(match (word >> 7 & 7, target) {
            (5, _) => Some(Instruction::Call(target)),
            (4, Operand::Register(register @ 4..)) if !byte => Some(Instruction::Push(register)),
            (_, Operand::Register(..4) | Operand::Immediate(_) | Operand::PostIncrement(_)) => None,
            (0, _) => unary(Unary::Rrc),
            (1, _) => unary(Unary::Swpb),
            (2, _) => unary(Unary::Rra),
            (3, _) => unary(Unary::Sxt),
            _ => None,
        })
    }

    fn two_operands(&mut self, word: u16) -> Result<Option<Instruction>, String> {
        use Binary::*;
        use Operand::*;
        let source = self.source((word >> 8) as u8 & 15, word >> 4 & 3)?;
        let target = match (word as u8 & 15, word & 0x80 != 0) {
            (register, false) => Register(register),
            (register, true) => self.source(register, 1)?,
        };
        let op = match word >> 12 {
            4 => Mov,
            5 => Add,
            6 => Addc,
            7 => Subc,
            8 => Sub,
            9 => Cmp,
            11 => Bit,
            12 => Bic,
            13 => Bis,
            14 => Xor,
            15 => And,
            _ => return Ok(None),
        };
        Ok(match (op, source, target) {
            (Mov, PostIncrement(SP), Register(PC)) => Some(Instruction::Return),
            (Mov, PostIncrement(SP), Register(register @ 4..)) => Some(Instruction::Pop(register)),
            (Mov, Immediate(to), Register(PC)) => {
                (to.base == Some(self.id)).then_some(Instruction::Jump(to.offset))
            }
            (Mov, _, Register(PC)) => Some(Instruction::JumpThrough(source)),
            (Bic | Bis, Immediate(bit), Register(SR)) if bit == Value::number(1) => {
                Some(Instruction::SetCarry(op == Bis))
            }
            (_, _, Register(SR)) if op != Bit => None,
            (_, _, Register(PC | CG) | Immediate(_)) | (_, Register(PC) | PostIncrement(SP), _) => {
                None
            }
            _ => Some(Instruction::Binary {
                op,
                byte: word & 0x40 != 0,
                source,
                target,
            }),
        })
    }

    fn source(&mut self, register: u8, mode: u16) -> Result<Operand, String> {
        let constant = |number: u16| Operand::Immediate(Value::number(number));
        Ok(match (register, mode) {
            (CG, 3) => constant(0xFFFF),
            (CG, _) => constant(mode),
            (_, 0) => Operand::Register(register),
            (SR, 1) => Operand::Absolute(self.word()?),
            (SR, _) => constant(1 << mode),
            (PC, 3) => Operand::Immediate(self.word()?),
            (PC, _) => return Err("an operand relative to the program counter".to_owned()),
            (_, 1) => Operand::Indexed(register, self.word()?),
            (_, 2) => Operand::Indexed(register, Value::number(0)),
            _ => Operand::PostIncrement(register),
        })
    }
}

#[cfg(test)]
mod judge;
