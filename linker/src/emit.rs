//! Writes the program as ca65 source.

use crate::Error;
use crate::ir::{A, Arg, Condition, Function, Inst, Op, Place, X};
use crate::omf::{CODE, DATA, SEGMENT_NAMES};
use crate::program::{Kind, Part, PartId, Program, Value};
use crate::select::UNUSED_LOW_DATA;
use std::fmt::Write;

pub struct Source {
    pub text: String,
    /// Label, name and segment of everything that belongs in the map.
    pub symbols: Vec<(String, String, usize)>,
}

pub fn source(
    program: &Program,
    functions: &[Function],
    shared: &[Vec<Inst>],
) -> Result<Source, Error> {
    check_sizes(program, functions)?;
    let mut source = Source {
        text: format!(".p816\n.a16\n.i16\n{}", program.definitions),
        symbols: Vec::new(),
    };
    let parts = |kind: Kind| {
        program
            .parts
            .iter()
            .enumerate()
            .filter(move |(_, part)| part.kind == kind)
    };

    source.line(".code");
    for (id, part) in parts(Kind::Procedure) {
        source.symbol(&part_label(id), &part.name, CODE);
        source.line(&String::from_utf8_lossy(&part.bytes));
        source.line(".a16\n.i16");
    }
    for function in functions {
        source.symbol(
            &part_label(function.part),
            &program.parts[function.part].name,
            CODE,
        );
        source.code(function.part, &function.code);
    }
    source.symbol("shared_sequences", "(shared sequences)", CODE);
    for (index, sequence) in shared.iter().enumerate() {
        source.line(&format!("shared{index}:"));
        source.code(0, sequence);
    }
    source.line("code_end:\n.data");
    source.symbol("low_data", "(unused)", DATA);
    source.line(&format!(".res {UNUSED_LOW_DATA}"));
    for (id, part) in parts(Kind::Data) {
        source.symbol(&part_label(id), &part.name, DATA);
        source.data(program, part);
    }
    source.line(".bss");
    source.symbol("runtime_state", "(runtime)", DATA);
    source.line("RUNTIME_STATE");
    source.symbol("rust_stack", "(stack)", DATA);
    source.line("RUST_STACK");
    for (id, part) in parts(Kind::Zeros) {
        source.symbol(&part_label(id), &part.name, DATA);
        source.line(&format!(".res {}", part.bytes.len().next_multiple_of(2)));
    }
    // The address just past the last object must not wrap to zero.
    source.line(".res 2\ndata_end:");
    for (id, part) in parts(Kind::Bank) {
        source.line(&format!("{} = {}", part_label(id), part.name));
    }
    for (name, &address) in &program.exports {
        source.line(&format!("{name} = {}", expression(address)));
    }
    Ok(source)
}

/// A first check that can name the culprit; the stack and assembly are counted after assembling.
fn check_sizes(program: &Program, functions: &[Function]) -> Result<(), Error> {
    let code = functions
        .iter()
        .map(|function| (size(&function.code), &program.parts[function.part].name));
    let data = program
        .parts
        .iter()
        .filter(|part| matches!(part.kind, Kind::Data | Kind::Zeros));
    let segments: [Vec<_>; 2] = [
        code.collect(),
        data.map(|part| (part.bytes.len(), &part.name)).collect(),
    ];
    for (segment, parts) in SEGMENT_NAMES.into_iter().zip(segments) {
        let size: usize = parts.iter().map(|&(size, _)| size).sum();
        if let Some((_, largest)) = parts.into_iter().max().filter(|_| size > 0xFFFF) {
            return Err(Error::SegmentTooLarge {
                segment,
                size,
                largest: largest.clone(),
            });
        }
    }
    Ok(())
}

impl Source {
    fn line(&mut self, line: &str) {
        let _ = writeln!(self.text, "{line}");
    }

    fn symbol(&mut self, label: &str, name: &str, segment: usize) {
        self.line(&format!("\n; {name}\n{label}:"));
        self.symbols
            .push((label.to_owned(), name.to_owned(), segment));
    }

    fn data(&mut self, program: &Program, part: &Part) {
        let mut at = 0;
        while at < part.bytes.len() {
            if let Some(&address) = part.relocations.get(&(at as u16)) {
                let target = match address.base {
                    Some(id) if program.parts[id].kind == Kind::Function && address.offset != 0 => {
                        local_label(id, address.offset)
                    }
                    _ => expression(address),
                };
                self.line(&format!(" .word {target}"));
                at += 2;
            } else {
                let next = part
                    .relocations
                    .range(at as u16..)
                    .next()
                    .map_or(part.bytes.len(), |(&next, _)| next.into());
                let bytes = &part.bytes[at..next.min(at + 16)];
                self.line(&format!(
                    " .byte {}",
                    bytes
                        .iter()
                        .map(u8::to_string)
                        .collect::<Vec<_>>()
                        .join(",")
                ));
                at += bytes.len();
            }
        }
        // LLVM takes the low bit of an aligned address to be zero.
        self.line(&format!(" .res {}", at % 2));
    }

    fn code(&mut self, id: PartId, code: &[Inst]) {
        let is_far = far_jumps(code);
        for ((&inst, switch), is_far) in code.iter().zip(mode_switches(code)).zip(is_far) {
            match switch {
                Some(true) => self.line(" sep #$20\n.a8"),
                Some(false) => self.line(" rep #$20\n.a16"),
                None => {}
            }
            self.line(&spell(id, inst, is_far).0);
        }
        self.line(".a16");
    }
}

fn part_label(id: PartId) -> String {
    format!("part{id}")
}

fn local_label(id: PartId, label: u16) -> String {
    format!("part{id}_{label:x}")
}

fn expression(value: Value) -> String {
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

fn sizes<'a>(code: &'a [Inst], is_far: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
    let switches = mode_switches(code)
        .into_iter()
        .map(|switch| if switch.is_some() { 2 } else { 0 });
    code.iter()
        .zip(is_far)
        .zip(switches)
        .map(|((&inst, &is_far), switch)| spell(0, inst, is_far).1 + switch)
}

/// Which jumps cannot reach with an 8-bit displacement.
fn far_jumps(code: &[Inst]) -> Vec<bool> {
    let mut is_far = vec![false; code.len()];
    loop {
        let ends: Vec<isize> = sizes(code, &is_far)
            .scan(0, |end, size| {
                *end += size as isize;
                Some(*end)
            })
            .collect();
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
fn spell(id: PartId, inst: Inst, is_far: bool) -> (String, usize) {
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
        (Op::Pull, _) => plain("pla"),
        (Op::PushFlags, _) => plain("php"),
        (Op::PullFlags, _) => plain("plp"),
        (Op::ReadFlags, _) => fixed("php; php; pla", 3),
        (Op::Call, Arg::Immediate(address)) => fixed(&format!("jsr {}", expression(address)), 3),
        (Op::Abort, _) => fixed(&format!("jmp {}", &operand[1..]), 3),
        // `rts` adds one to what it pulls.
        (Op::Call, _) => fixed("per *+5; dec a; pha; rts", 6),
        (Op::JumpThrough, _) => fixed("dec a; pha; rts", 3),
        (Op::ErrorIfCarry, _) => fixed("bcs *+5; lda #0", 5),
        (Op::Tool, _) => fixed("jsl $e10000", 4),
        (Op::CallShared(index), _) => fixed(&format!("jsr shared{index}"), 3),
        (Op::JumpShared(index), _) => fixed(&format!("jmp shared{index}"), 3),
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
