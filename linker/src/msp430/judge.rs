//! Checks the decoder against LLVM's disassembler, on every function of every product.

use super::*;
use crate::Build;
use crate::program::{Kind, Program, readable_name};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

const PRODUCTS: [&str; 6] = [
    "stylewriter",
    "pdf",
    "background",
    "silentype",
    "spinwriter",
    "testpage",
];
/// cargo-binutils' command only runs the second, from rustup's llvm-tools if those are installed.
const DISASSEMBLERS: [&str; 2] = ["rust-objdump", "llvm-objdump"];

/// A function as the disassembler lists it.
struct Listed {
    part: Part,
    /// Each instruction's offset and text.
    lines: Vec<(u16, String)>,
}

fn disassemble(archive: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, archive).unwrap();
    let listing = DISASSEMBLERS.iter().find_map(|&tool| {
        crate::tool::run(tool, Command::new(tool).arg("-drz").arg(file.path())).ok()
    });
    listing.expect("install cargo-binutils with rustup's llvm-tools, or else LLVM")
}

fn read_function(section: &str) -> Listed {
    let name = readable_name(section.split(':').next().unwrap());
    let mut bytes = Vec::new();
    let mut relocations = BTreeMap::new();
    let mut lines = Vec::new();
    for (at, rest) in section
        .lines()
        .filter_map(|line| line.trim().split_once(": "))
    {
        let Ok(at) = u16::from_str_radix(at, 16) else {
            continue;
        };
        let (first, text) = rest.split_once('\t').unwrap();
        if first.contains("R_MSP430") {
            // The listing shows each address as 0.
            relocations.insert(
                at,
                Value {
                    base: Some(0),
                    offset: 0,
                },
            );
        } else {
            let hex = first.split_whitespace();
            bytes.extend(hex.map(|byte| u8::from_str_radix(byte, 16).unwrap()));
            lines.push((at, without_alias(text)));
        }
    }
    let part = Part {
        name,
        kind: Kind::Function,
        bytes,
        relocations,
        helper_uses: None,
    };
    Listed { part, lines }
}

/// The emulated instructions of TI's SLAU049, table 3-17.
fn without_alias(text: &str) -> String {
    let (mnemonic, operands) = text.split_once('\t').unwrap_or((text, ""));
    let (name, size) = mnemonic.split_at(mnemonic.find('.').unwrap_or(mnemonic.len()));
    let (name, source) = match name {
        "clr" => ("mov", "#0, "),
        "inc" => ("add", "#1, "),
        "incd" => ("add", "#2, "),
        "dec" => ("sub", "#1, "),
        "decd" => ("sub", "#2, "),
        "adc" => ("addc", "#0, "),
        "sbc" => ("subc", "#0, "),
        "tst" => ("cmp", "#0, "),
        "inv" => ("xor", "#65535, "),
        _ => (name, ""),
    };
    let operands = operands.replace("#-1,", "#65535,");
    format!("{name}{size} {source}{operands}").trim().to_owned()
}

fn operand_text(operand: Operand) -> String {
    match operand {
        Operand::Register(register) => format!("r{register}"),
        Operand::Immediate(value) => format!("#{}", value.offset),
        Operand::Absolute(address) => format!("&{}", address.offset),
        Operand::Indexed(register, index) => format!("{}(r{register})", index.offset.cast_signed()),
        Operand::PostIncrement(register) => format!("@r{register}+"),
    }
}

/// As the disassembler would list an instruction of `size` bytes at `at`.
fn texts(instruction: Option<Instruction>, at: u16, size: u16) -> Vec<String> {
    let name = |op: &dyn std::fmt::Debug, byte: bool| {
        format!("{op:?}{}", if byte { ".b" } else { "" }).to_lowercase()
    };
    let distance = |to: u16| format!("${:+}", to.wrapping_sub(at).cast_signed());
    let Some(instruction) = instruction else {
        return vec!["nop".into()];
    };
    vec![match instruction {
        Instruction::Binary {
            op,
            byte,
            source,
            target,
        } => {
            format!(
                "{} {}, {}",
                name(&op, byte),
                operand_text(source),
                operand_text(target)
            )
        }
        Instruction::Unary { op, byte, target } => {
            format!("{} {}", name(&op, byte), operand_text(target))
        }
        Instruction::Branch(when, to) => {
            let mnemonic = match when {
                Condition::NotEqual => "jne",
                Condition::Equal => "jeq",
                Condition::CarryClear => "jlo",
                Condition::CarrySet => "jhs",
                Condition::Negative => "jn",
                Condition::GreaterOrEqual => "jge",
                Condition::Less => "jl",
            };
            format!("{mnemonic} {}", distance(to))
        }
        Instruction::Jump(to) if size == 2 => format!("jmp {}", distance(to)),
        Instruction::Jump(to) => format!("br #{to}"),
        Instruction::JumpThrough(source) => format!("br {}", operand_text(source)),
        Instruction::Call(source) => format!("call {}", operand_text(source)),
        Instruction::Return => "ret".into(),
        Instruction::Push(register) => format!("push r{register}"),
        Instruction::Pop(register) => format!("pop r{register}"),
        Instruction::SetCarry(is_set) => if is_set { "setc" } else { "clrc" }.into(),
        Instruction::Intrinsic(_, [a, b, c, d]) => {
            let name_two = |from: u8, to: u8| match (from, to) {
                (CG, CG) => "nop".into(),
                (CG, _) => format!("mov #0, r{to}"),
                _ => format!("mov r{from}, r{to}"),
            };
            return vec!["<unknown>".into(), name_two(a, b), name_two(c, d)];
        }
        Instruction::Label(_) => unreachable!("labels are added after decoding"),
    }]
}

/// The first difference.
fn compare(Listed { part, lines }: &Listed) -> Result<(), String> {
    let mut decoder = Decoder { id: 0, part, at: 0 };
    let mut lines = lines.iter();
    while let Some(&(listed_at, _)) = lines.as_slice().first() {
        let at = decoder.at;
        let ours = texts(decoder.instruction()?, at, decoder.at - at);
        let theirs = Vec::from_iter(lines.by_ref().take(ours.len()).map(|(_, text)| {
            // The decoder takes a plain indirection for an index of 0.
            match text.split_once('@').filter(|(_, rest)| !rest.contains('+')) {
                Some((before, rest)) => {
                    let (register, after) = rest.split_at(rest.find(',').unwrap_or(rest.len()));
                    format!("{before}0({register}){after}")
                }
                None => text.clone(),
            }
        }));
        if at != listed_at || ours != theirs {
            return Err(format!(
                "{ours:?} at {at} is listed as {theirs:?} at {listed_at}"
            ));
        }
    }
    Ok(())
}

#[test]
fn every_function_of_every_product_is_decoded_as_llvm_lists_it() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for product in PRODUCTS {
        let archive = Build::new(&workspace, product).archive().unwrap();
        let program = Program::load(&archive).unwrap();
        let linked = BTreeSet::from_iter(
            program
                .ids(Kind::Function)
                .map(|id| &program.parts[id].name),
        );
        let listing = disassemble(&archive);
        let mut checked = BTreeSet::new();
        for listed in listing
            .split("Disassembly of section ")
            .skip(1)
            .map(read_function)
        {
            if let Some(&name) = linked.get(&listed.part.name) {
                assert_eq!(compare(&listed), Ok(()), "{name} in {product}");
                checked.insert(name);
            }
        }
        assert!(checked.len() > 20 && checked == linked, "{product}");
    }
}

#[test]
fn a_change_of_any_bit_of_an_instruction_is_noticed() {
    const LISTING: &str = ".text.f:\n 0: 1c 4a f0 02 \tmov\t752(r10), r12\n 4: fd 27 \tjeq\t$-4\n";
    assert_eq!(compare(&read_function(LISTING)), Ok(()));
    for bit in 0..48 {
        let mut listed = read_function(LISTING);
        listed.part.bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(compare(&listed).is_err(), "bit {bit}");
    }
}
