//! Spells instructions and labels for ca65, and so knows their sizes.

use crate::ir::{A, Arg, Condition, Inst, Op, Place, X};
use crate::program::{PartId, Value};

/// A bank of code, counting from [`HOME`].
pub type BankId = usize;
/// The bank that holds the entry and all assembly, and that every function pointer points into.
pub const HOME: BankId = 0;

/// The source of one function or shared sequence.
pub fn lines(id: PartId, bank: BankId, code: &[Inst]) -> Vec<String> {
    let mut lines = Vec::new();
    for ((&inst, switch), is_far) in code.iter().zip(mode_switches(code)).zip(far_jumps(code)) {
        match switch {
            Some(true) => lines.push(" sep #$20\n.a8".to_owned()),
            Some(false) => lines.push(" rep #$20\n.a16".to_owned()),
            None => {}
        }
        lines.push(spell(id, bank, inst, is_far).0);
    }
    lines.push(".a16".to_owned());
    lines
}

/// Where code in `bank` finds a part: the part itself, a copy of it, or a bridge to it.
pub fn label_in(id: PartId, bank: BankId) -> String {
    if bank == HOME {
        part_label(id)
    } else {
        format!("part{id}_in{bank}")
    }
}

pub fn part_label(id: PartId) -> String {
    format!("part{id}")
}

pub fn local_label(id: PartId, label: u16) -> String {
    format!("part{id}_{label:x}")
}

pub fn expression(value: Value) -> String {
    match value {
        Value { base: None, offset } => format!("${offset:x}"),
        Value {
            base: Some(id),
            offset: 0,
        } => part_label(id),
        Value {
            base: Some(id),
            offset,
        } => format!(".loword({}+${offset:x})", part_label(id)),
    }
}

/// Before each instruction, the accumulator's new width if it must change: `true` is 8 bits.
fn mode_switches(code: &[Inst]) -> Vec<Option<bool>> {
    let mut narrow = false;
    let switch = |inst: &Inst| {
        let either_will_do =
            matches!(inst.op, Op::Load(index) if index != A) || matches!(inst.op, Op::SetCarry(_));
        let changes = !either_will_do && inst.narrow != narrow;
        narrow ^= changes;
        changes.then_some(narrow)
    };
    code.iter().map(switch).collect()
}

/// In bytes, with short jumps.
pub fn size(code: &[Inst]) -> usize {
    sizes(code, &vec![false; code.len()]).sum()
}

/// In bytes, with each jump as long as it must be.
pub fn full_size(code: &[Inst]) -> usize {
    sizes(code, &far_jumps(code)).sum()
}

fn sizes<'a>(code: &'a [Inst], is_far: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
    let switches = mode_switches(code)
        .into_iter()
        .map(|switch| if switch.is_some() { 2 } else { 0 });
    code.iter()
        .zip(is_far)
        .zip(switches)
        .map(|((&inst, &is_far), switch)| spell(0, HOME, inst, is_far).1 + switch)
}

/// In bytes from the start: where each instruction ends.
pub fn ends(code: &[Inst], is_far: &[bool]) -> Vec<isize> {
    let add = |end: &mut isize, size: usize| {
        *end += size as isize;
        Some(*end)
    };
    sizes(code, is_far).scan(0, add).collect()
}

/// Which jumps cannot reach with an 8-bit displacement.
pub fn far_jumps(code: &[Inst]) -> Vec<bool> {
    let mut is_far = vec![false; code.len()];
    loop {
        let ends = ends(code, &is_far);
        let before = is_far.clone();
        for (index, inst) in code.iter().enumerate() {
            if let Op::Branch(_, label) | Op::Jump(label) = inst.op
                && let Some(target) = code.iter().position(|inst| inst.op == Op::Label(label))
            {
                is_far[index] |= i8::try_from(ends[target] - ends[index]).is_err();
            }
        }
        if before == is_far {
            return is_far;
        }
    }
}

fn register_letter(register: Place) -> char {
    match register {
        A => 'a',
        X => 'x',
        _ => 'y',
    }
}

fn branch(when: Condition) -> &'static str {
    match when {
        Condition::Equal => "beq",
        Condition::NotEqual => "bne",
        Condition::CarryClear => "bcc",
        Condition::CarrySet => "bcs",
        Condition::Minus => "bmi",
        Condition::Plus => "bpl",
    }
}

/// An instruction's source and its size in bytes.
fn spell(id: PartId, bank: BankId, inst: Inst, is_far: bool) -> (String, usize) {
    let immediate_size = if inst.narrow { 1 } else { 2 };
    let sign_bit = if inst.narrow { "$80" } else { "$8000" };
    let (operand, operand_size) = match inst.arg {
        Arg::None => (String::new(), 0),
        Arg::Register(register) => (register_letter(register).to_string(), 0),
        Arg::Immediate(value) => (format!("#{}", expression(value)), immediate_size),
        Arg::Slot(slot) => (format!("r{slot}"), 1),
        Arg::Absolute(address) => (format!("a:{}", expression(address)), 2),
        Arg::Indexed(address, index) => (
            format!("a:{},{}", expression(address), register_letter(index)),
            2,
        ),
        Arg::Indirect(slot) => (format!("(r{slot})"), 1),
        Arg::Long(slot) => (format!("[r{slot}]"), 1),
        Arg::LongY(slot) => (format!("[r{slot}],y"), 1),
    };
    let plain = |mnemonic: &str| (format!(" {mnemonic} {operand}"), 1 + operand_size);
    let fixed = |text: &str, size: usize| (format!(" {}", text.replace("; ", "\n ")), size);
    // A `brl`, which unlike `jmp` needs no relocation. It wraps within the bank, as ca65's would not.
    let jump = |to: &str| fixed(&format!(".byte $82; .word .loword({to} - (* + 2))"), 3);
    let callee = |address: Value| match address {
        Value {
            base: Some(id),
            offset: 0,
        } => label_in(id, bank),
        _ => expression(address),
    };
    match (inst.op, inst.arg) {
        (Op::Load(to), Arg::Register(_)) => fixed(&format!("t{operand}{}", register_letter(to)), 1),
        (Op::Load(register), _) => plain(&format!("ld{}", register_letter(register))),
        (Op::Store(register), _) => plain(&format!("st{}", register_letter(register))),
        (Op::StoreZero, _) => plain("stz"),
        (Op::Add, _) => fixed(&format!("clc; adc {operand}"), 2 + operand_size),
        (Op::Subtract, _) => fixed(&format!("sec; sbc {operand}"), 2 + operand_size),
        (Op::Adc, _) => plain("adc"),
        (Op::Sbc, _) => plain("sbc"),
        (Op::And, _) => plain("and"),
        (Op::Ora, _) => plain("ora"),
        (Op::Eor, _) => plain("eor"),
        (Op::Cmp, _) => plain("cmp"),
        (Op::Inc, _) => plain("inc"),
        (Op::Dec, _) => plain("dec"),
        (Op::Asl, _) => plain("asl"),
        (Op::Lsr, _) => plain("lsr"),
        (Op::Rol, _) => plain("rol"),
        (Op::Ror, _) => plain("ror"),
        (Op::Asr, _) => fixed(&format!("cmp #{sign_bit}; ror a"), 2 + immediate_size),
        (Op::Xba, _) => plain("xba"),
        // After an overflow the operands were not equal, whatever the flipped result is.
        (Op::FixSign { keep_zero }, _) => {
            let (not_zero, skipped) = if keep_zero { ("; ora #1", 2) } else { ("", 1) };
            let size = 2 + skipped * (1 + immediate_size);
            fixed(&format!("bvc *+{size}; eor #{sign_bit}{not_zero}"), size)
        }
        (Op::SetCarry(set), _) => plain(if set { "sec" } else { "clc" }),
        (Op::Push, Arg::Immediate(value)) => fixed(&format!("pea {}", expression(value)), 3),
        (Op::Push, Arg::Slot(_)) => fixed(&format!("pei ({operand})"), 2),
        (Op::Push, Arg::None) => plain("pha"),
        (Op::Push, _) => fixed(&format!("ph{operand}"), 1),
        (Op::Pull, Arg::Register(_)) => fixed(&format!("pl{operand}"), 1),
        (Op::Pull, _) => plain("pla"),
        (Op::PushFlags, _) => plain("php"),
        (Op::PullFlags, _) => plain("plp"),
        (Op::ReadFlags, _) => fixed("php; php; pla", 3),
        (Op::Call, Arg::Immediate(address)) => fixed(&format!("jsr {}", callee(address)), 3),
        (Op::Abort | Op::TailCall, Arg::Immediate(address)) => jump(&callee(address)),
        (Op::Abort | Op::TailCall, _) => unreachable!("it was a call by name"),
        (Op::Call, _) if bank != HOME => fixed(&format!("jsr call_pointer_in{bank}"), 3),
        // `rts` adds one to what it pulls.
        (Op::Call, _) => fixed("per *+5; dec a; pha; rts", 6),
        (Op::JumpThrough, _) => fixed("dec a; pha; rts", 3),
        (Op::ErrorIfCarry, _) => fixed("bcs *+5; lda #0", 5),
        (Op::Tool, _) => fixed("jsl $e10000", 4),
        (Op::CallShared(index), _) => fixed(&format!("jsr shared{index}_in{bank}"), 3),
        (Op::JumpShared(index), _) => jump(&format!("shared{index}_in{bank}")),
        (Op::Label(label), _) => (format!("{}:", local_label(id, label)), 0),
        (Op::Branch(when, to), _) if is_far => fixed(
            &format!(
                "{} *+5; brl {}",
                branch(when.opposite()),
                local_label(id, to)
            ),
            5,
        ),
        (Op::Branch(when, to), _) => fixed(&format!("{} {}", branch(when), local_label(id, to)), 2),
        (Op::Jump(to), _) if is_far => fixed(&format!("brl {}", local_label(id, to)), 3),
        (Op::Jump(to), _) => fixed(&format!("bra {}", local_label(id, to)), 2),
        (Op::Return, _) => plain("rts"),
    }
}
