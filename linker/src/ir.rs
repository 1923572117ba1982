//! 65816 instructions, and what each one reads and writes.

use crate::program::{PartId, Program, Value};

/// A word of the direct page. Slot n holds the MSP430's register n.
pub type Slot = u8;
/// The slots of the program counter, the status register and the constant generator are free.
pub const TEMP: Slot = 0;
pub const STACK: Slot = 1;
/// Two slots: a long address.
pub const POINTER: Slot = 2;
pub const SLOTS: u8 = 16;

/// A slot, a CPU register or a flag.
pub type Place = u8;
pub const A: Place = 16;
pub const X: Place = 17;
pub const Y: Place = 18;
/// The negative and zero flags.
pub const NZ: Place = 19;
/// The carry and overflow flags.
pub const C: Place = 20;

/// A bit for each [`Place`].
pub type Places = u32;

pub const fn bit(place: Place) -> Places {
    1 << place
}

/// r12 to r15, which carry arguments and results.
pub const ARGUMENTS: Places = 0xF000;
/// The stack pointer and r4 to r10.
pub const CALLEE_SAVED: Places = 0x07F2;
const CPU: Places = bit(A) | bit(X) | bit(Y) | bit(NZ) | bit(C);

pub type Label = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Condition {
    Equal,
    NotEqual,
    CarryClear,
    CarrySet,
    Minus,
    Plus,
}

impl Condition {
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::CarryClear => Self::CarrySet,
            Self::CarrySet => Self::CarryClear,
            Self::Minus => Self::Plus,
            Self::Plus => Self::Minus,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Arg {
    None,
    /// A, X or Y.
    Register(Place),
    Immediate(Value),
    Slot(Slot),
    Absolute(Value),
    /// Indexed by X or Y.
    Indexed(Value, Place),
    Indirect(Slot),
    Long(Slot),
    LongY(Slot),
}

impl Arg {
    pub const fn number(number: u16) -> Self {
        Self::Immediate(Value::number(number))
    }

    /// The place that this names outright.
    pub fn place(self) -> Option<Place> {
        match self {
            Self::Register(place) | Self::Slot(place) => Some(place),
            _ => None,
        }
    }

    /// What is needed to form the address.
    pub fn address_places(self) -> Places {
        match self {
            Self::Indexed(_, index) => bit(index),
            Self::Indirect(slot) => bit(slot),
            Self::Long(slot) => bit(slot) | bit(slot + 1),
            Self::LongY(slot) => bit(slot) | bit(slot + 1) | bit(Y),
            _ => 0,
        }
    }

    /// Whether `stz`, `inc` and the shifts have this addressing mode.
    pub fn can_be_modified(self) -> bool {
        matches!(
            self,
            Self::Slot(_) | Self::Absolute(_) | Self::Indexed(_, X)
        )
    }

    fn own_bit(self) -> Places {
        self.place().map_or(0, bit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// Into A, X or Y. From a register, it is a transfer.
    Load(Place),
    Store(Place),
    StoreZero,
    /// `clc`, `adc`.
    Add,
    /// `sec`, `sbc`.
    Subtract,
    Adc,
    Sbc,
    And,
    Ora,
    Eor,
    Cmp,
    Inc,
    Dec,
    Asl,
    Lsr,
    Rol,
    Ror,
    /// A shift of A to the right that keeps the sign.
    Asr,
    Xba,
    /// After an addition or subtraction, makes N mean "less" in spite of overflow.
    FixSign {
        keep_zero: bool,
    },
    SetCarry(bool),
    Push,
    Pull,
    PushFlags,
    PullFlags,
    /// Copies the flags to A, where C and Z have the same bits as on the MSP430.
    ReadFlags,
    /// To an immediate address, or to the one in A.
    Call,
    /// To an immediate address, whose return is then the caller's own.
    TailCall,
    /// The tool call whose number is in X.
    Tool,
    /// Clears A unless the carry is set: some tools leave a value there when nothing is wrong.
    ErrorIfCarry,
    /// Runs a sequence that `outline` moved out, by its number.
    CallShared(usize),
    JumpShared(usize),
    Label(Label),
    Branch(Condition, Label),
    Jump(Label),
    /// To the table target whose address is in A.
    JumpThrough,
    /// A panic: jumps to the immediate address, and never comes back.
    Abort,
    Return,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Inst {
    pub op: Op,
    pub arg: Arg,
    /// Runs with an 8-bit accumulator. Such an instruction never writes a slot.
    pub narrow: bool,
}

impl Inst {
    pub const fn new(op: Op, arg: Arg) -> Self {
        Self {
            op,
            arg,
            narrow: false,
        }
    }

    /// Whether the argument's value is an input, so that any equal value would serve.
    pub fn only_reads_arg(self) -> bool {
        use Op::*;
        matches!(
            self.op,
            Load(_) | Add | Subtract | Adc | Sbc | And | Ora | Eor | Cmp | Push
        )
    }

    /// Calls and returns also read what their function's contract says.
    pub fn reads(self) -> Places {
        use Op::*;
        let arg = self.arg.own_bit();
        self.arg.address_places()
            | match self.op {
                Load(A) if self.narrow => arg | bit(A),
                Load(_) | Push | Inc | Dec | Asl | Lsr | Asr | Call => arg,
                Store(register) => bit(register),
                Add | Subtract | And | Ora | Eor | Cmp => arg | bit(A),
                Adc | Sbc => arg | bit(A) | bit(C),
                Rol | Ror => arg | bit(C),
                Xba | JumpThrough => bit(A),
                ErrorIfCarry => bit(A) | bit(C),
                FixSign { .. } => bit(A) | bit(C) | bit(NZ),
                PushFlags | ReadFlags => bit(NZ) | bit(C),
                Tool => bit(X) | bit(STACK),
                Branch(Condition::CarryClear | Condition::CarrySet, _) => bit(C),
                Branch(..) => bit(NZ),
                StoreZero | SetCarry(_) | Pull | PullFlags | Label(_) | Jump(_) | Abort
                | Return => 0,
                CallShared(_) | JumpShared(_) | TailCall => Places::MAX,
            }
    }

    pub fn writes(self) -> Places {
        use Op::*;
        let arg = self.arg.own_bit();
        match self.op {
            Load(register) => bit(register) | bit(NZ),
            Store(_) | StoreZero => arg,
            Add | Subtract | Adc | Sbc => bit(A) | bit(NZ) | bit(C),
            And | Ora | Eor | Xba | FixSign { .. } | Pull | ReadFlags | ErrorIfCarry => {
                bit(A) | bit(NZ)
            }
            Cmp | PullFlags => bit(NZ) | bit(C),
            Inc | Dec => arg | bit(NZ),
            Asl | Lsr | Rol | Ror | Asr => arg | bit(NZ) | bit(C),
            SetCarry(_) => bit(C),
            Call | CallShared(_) => 0xFFFF & !CALLEE_SAVED | CPU,
            // What a tool calls back has a direct page of its own.
            Tool => CPU,
            Push | PushFlags | Label(_) | Branch(..) | Jump(_) | JumpThrough | JumpShared(_)
            | TailCall | Abort | Return => 0,
        }
    }

    /// Whether it matters even if nothing reads the places that it writes.
    pub fn has_side_effect(self) -> bool {
        use Op::*;
        match self.op {
            Store(_) | StoreZero | Inc | Dec | Asl | Lsr | Rol | Ror => self.arg.place().is_none(),
            // A narrow load reads a device.
            Load(_) => self.narrow,
            Add | Subtract | Adc | Sbc | And | Ora | Eor | Cmp | Asr | Xba => false,
            FixSign { .. } | SetCarry(_) | ReadFlags | ErrorIfCarry => false,
            _ => true,
        }
    }

    pub fn falls_through(self) -> bool {
        !matches!(
            self.op,
            Op::Jump(_)
                | Op::JumpThrough
                | Op::JumpShared(_)
                | Op::TailCall
                | Op::Abort
                | Op::Return
        )
    }

    pub fn is_control(self) -> bool {
        !self.falls_through() || matches!(self.op, Op::Label(_) | Op::Branch(..))
    }

    /// The function that this calls by name.
    pub fn callee(self) -> Option<PartId> {
        match (self.op, self.arg) {
            (Op::Call, Arg::Immediate(address)) => address.base,
            _ => None,
        }
    }

    /// The same, or the part that a panic or a tail call jumps to.
    pub fn destination(self) -> Option<PartId> {
        match (self.op, self.arg) {
            (Op::Call | Op::TailCall | Op::Abort, Arg::Immediate(address)) => address.base,
            _ => None,
        }
    }
}

/// The parts whose address is taken by `code`, by data or by assembly.
pub fn pointed_to(
    program: &Program,
    code: impl Iterator<Item = Inst>,
) -> impl Iterator<Item = PartId> {
    let in_code = code.filter_map(|inst| match inst.arg {
        Arg::Immediate(address) if inst.destination().is_none() => Some(address),
        _ => None,
    });
    let addresses = program.stored_addresses().chain(in_code);
    addresses
        .filter(|address| address.offset == 0)
        .filter_map(|address| address.base)
}

#[derive(Clone)]
pub struct Function {
    pub part: PartId,
    pub code: Vec<Inst>,
    /// The labels that a jump table names.
    pub table_targets: Vec<Label>,
    /// Its source says that speed matters more than size.
    pub is_hot: bool,
}

impl Function {
    /// The labels that `inst` can jump to.
    pub fn jump_targets<'a>(&'a self, inst: &'a Inst) -> &'a [Label] {
        match &inst.op {
            Op::Branch(_, label) | Op::Jump(label) => std::slice::from_ref(label),
            Op::JumpThrough => &self.table_targets,
            _ => &[],
        }
    }
}
