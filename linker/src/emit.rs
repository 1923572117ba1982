//! Writes the program as ca65 source.

use crate::banks::Bank;
use crate::error::Error;
use crate::ir::{Arg, Inst, Op, pointed_to};
use crate::omf::{self, DATA};
use crate::program::{Kind, Part, PartId, Program};
use crate::spell::{self, BankId, HOME, expression, label_in, local_label, part_label};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

pub struct Source {
    pub text: String,
    /// Label, name and segment of everything that belongs in the map.
    pub symbols: Vec<(String, String, usize)>,
    pub segments: usize,
}

/// The hand-written procedures alone. Assembling this prints their size.
pub fn assembly(program: &Program) -> String {
    let mut source = Source::new(program, 1);
    source.line(".autoimport on");
    source.procedures(program, HOME, program.ids(Kind::Procedure));
    source.line(".out .string(* - part0)");
    source.text
}

pub fn source(program: &Program, banks: &[Bank]) -> Result<Source, Error> {
    check_data_size(program)?;
    let mut source = Source::new(program, banks.len());
    let crossings = Crossings::find(program, banks);
    for (id, bank) in banks.iter().enumerate() {
        source.bank(program, id, bank, &crossings);
    }
    source.line(".data");
    source.symbol("low_data", "(unused)", DATA);
    source.line(&format!(".res {}", program.unused_low_data()));
    for id in program.ids(Kind::Data) {
        source.symbol(&part_label(id), &program.parts[id].name, DATA);
        source.data(program, &program.parts[id]);
    }
    source.line(".bss");
    source.symbol("runtime_state", "(runtime)", DATA);
    source.line("RUNTIME_STATE");
    source.symbol("rust_stack", "(stack)", DATA);
    source.line("RUST_STACK");
    for id in program.ids(Kind::Zeros) {
        let part = &program.parts[id];
        source.symbol(&part_label(id), &part.name, DATA);
        source.line(&format!(".res {}", part.bytes.len().next_multiple_of(2)));
    }
    // The address just past the last object must not wrap to zero.
    source.line(".res 2\ndata_end:");
    for id in program.ids(Kind::Bank) {
        source.line(&format!("{} = {}", part_label(id), program.parts[id].name));
    }
    for (name, &address) in &program.exports {
        source.line(&format!("{name} = {}", expression(address)));
    }
    Ok(source)
}

/// A first check that can name the culprit; the stack is counted after assembling.
fn check_data_size(program: &Program) -> Result<(), Error> {
    let ids = program.ids(Kind::Data).chain(program.ids(Kind::Zeros));
    let parts: Vec<&Part> = ids.map(|id| &program.parts[id]).collect();
    let size = parts.iter().map(|part| part.bytes.len()).sum();
    match parts.iter().max_by_key(|part| part.bytes.len()) {
        Some(largest) if size > 0xFFFF => Err(Error::SegmentTooLarge {
            segment: omf::SEGMENT_NAMES[DATA],
            size,
            largest: largest.name.clone(),
        }),
        _ => Ok(()),
    }
}

/// What each bank needs in order to reach the others. All calls are `jsr`s. One to another bank
/// goes to a *bridge*, which does a `jsl` to the callee's *gate*.
struct Crossings {
    /// For each bank: the runtime's procedures that it has copies of, and the parts that it has
    /// bridges to, each with its own bank.
    copies: Vec<BTreeSet<PartId>>,
    bridges: Vec<BTreeMap<PartId, BankId>>,
}

impl Crossings {
    fn find(program: &Program, banks: &[Bank]) -> Self {
        let mut homes = vec![HOME; program.parts.len()];
        for (id, bank) in banks.iter().enumerate() {
            for function in &bank.functions {
                homes[function.part] = id;
            }
        }
        let mut crossings = Self {
            copies: vec![BTreeSet::new(); banks.len()],
            bridges: vec![BTreeMap::new(); banks.len()],
        };
        let mut wanted = Vec::new();
        for (id, bank) in banks.iter().enumerate() {
            wanted.extend(
                bank.code()
                    .filter_map(Inst::destination)
                    .map(|part| (id, part)),
            );
            wanted.extend(pointed_to(program, bank.code()).map(|part| (HOME, part)));
        }
        while let Some((bank, id)) = wanted.pop() {
            if homes[id] == bank {
                continue;
            }
            if !program.can_copy(id) {
                crossings.bridges[bank].insert(id, homes[id]);
            } else if crossings.copies[bank].insert(id) {
                wanted.extend(program.procedures_used_by(id).map(|used| (bank, used)));
            }
        }
        crossings
    }

    fn gates(&self, bank: BankId) -> BTreeSet<PartId> {
        let bridges = self.bridges.iter().flatten();
        bridges
            .filter(|(_, to)| **to == bank)
            .map(|(&id, _)| id)
            .collect()
    }
}

/// The long address of `label`.
fn long(bank: BankId, label: &str) -> String {
    let segment = omf::segment_name(omf::code_segment(bank)).to_uppercase();
    format!("{label} + ({segment}_BANK << 16)")
}

impl Source {
    fn new(program: &Program, banks: usize) -> Self {
        Self {
            text: format!(".p816\n.a16\n.i16\n{}", program.definitions),
            symbols: Vec::new(),
            segments: banks + 1,
        }
    }

    fn line(&mut self, line: &str) {
        let _ = writeln!(self.text, "{line}");
    }

    fn symbol(&mut self, label: &str, name: &str, segment: usize) {
        self.line(&format!("\n; {name}\n::{label}:"));
        self.symbols
            .push((label.to_owned(), name.to_owned(), segment));
    }

    fn procedures(&mut self, program: &Program, bank: BankId, ids: impl Iterator<Item = PartId>) {
        for id in ids {
            let part = &program.parts[id];
            self.symbol(&label_in(id, bank), &part.name, omf::code_segment(bank));
            self.line(&String::from_utf8_lossy(&part.bytes));
            self.line(".a16\n.i16");
        }
    }

    fn bank(&mut self, program: &Program, id: BankId, bank: &Bank, crossings: &Crossings) {
        let segment = omf::code_segment(id);
        let name = omf::segment_name(segment);
        self.line(&format!(".segment \"{}\"", name.to_uppercase()));
        if id == HOME {
            self.procedures(program, id, program.ids(Kind::Procedure));
        } else {
            // In a scope of their own, the copies call each other and not the originals.
            self.line(&format!(
                ".importzp {}_BANK\n.scope {name}",
                name.to_uppercase()
            ));
            self.procedures(program, id, crossings.copies[id].iter().copied());
            self.line(".endscope");
        }
        for function in &bank.functions {
            let part = function.part;
            self.symbol(&label_in(part, id), &program.parts[part].name, segment);
            self.line(&spell::lines(part, id, &function.code).join("\n"));
        }
        self.symbol(&format!("shared_in{id}"), "(shared sequences)", segment);
        for (index, sequence) in bank.shared.iter().enumerate() {
            self.line(&format!("shared{index}_in{id}:"));
            self.line(&spell::lines(0, id, sequence).join("\n"));
        }
        if self.segments > 2 {
            self.symbol(&format!("bridges_in{id}"), "(between banks)", segment);
            self.crossings(id, crossings);
        }
        self.line(&format!("{name}_end:"));
    }

    fn crossings(&mut self, bank: BankId, crossings: &Crossings) {
        for (&id, &to) in &crossings.bridges[bank] {
            let gate = long(to, &format!("gate{id}"));
            self.line(&format!("{}: jsl {gate}\n rts", label_in(id, bank)));
        }
        for id in crossings.gates(bank) {
            self.line(&format!("gate{id}: jsr {}\n rtl", label_in(id, bank)));
        }
        if bank == HOME {
            self.line("pointer_gate:");
            let call = Inst::new(Op::Call, Arg::None);
            self.line(&spell::lines(0, HOME, &[call]).join("\n"));
            self.line(" rtl");
        } else {
            let gate = long(HOME, "pointer_gate");
            self.line(&format!("call_pointer_in{bank}: jsl {gate}\n rts"));
        }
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
}
