//! Puts the driver's segments at seeded addresses, and marks what is special in them.

use super::memory::{Memory, access};
use iigs_link::{Symbol, omf};
use std::ops::Range;

/// The procedures that keep their state in their own operands.
const SELF_MODIFYING: [&str; 1] = ["transmit_interrupt"];
/// The banks are below the heap's.
const BANKS: Range<u32> = 2..8;
/// In an OMF segment's header.
const BYTE_COUNT: usize = 0x00;
const ALIGNMENT: usize = 0x1C;

pub struct Program {
    pub segments: Vec<Range<u32>>,
    symbols: Vec<Symbol>,
}

impl Program {
    /// With no `symbols`, the code may change any of its operands and Rust's stack goes unchecked.
    pub fn load(
        file: &[u8],
        symbols: &[Symbol],
        memory: &mut Memory,
        random: &mut fastrand::Rng,
    ) -> Option<Self> {
        let segments = omf::read_all(file)?;
        let long = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
        let mut banks = Vec::from_iter(BANKS);
        random.shuffle(&mut banks);
        let mut addresses = Vec::new();
        let mut header = 0;
        for segment in &segments {
            let room = 0x1_0000_u32.checked_sub(segment.length as u32)?;
            let alignment = long(header + ALIGNMENT)?.max(1);
            let bank = banks.get(addresses.len())?;
            addresses.push((bank << 16) + random.u32(..=room) / alignment * alignment);
            header += long(header + BYTE_COUNT)? as usize;
        }
        let code_access = if symbols.is_empty() {
            access::PATCHABLE
        } else {
            access::CODE
        };
        for (index, segment) in segments.iter().enumerate() {
            let access = if index == omf::DATA {
                access::WRITE
            } else {
                code_access
            };
            memory.map(addresses[index], &segment.relocated(&addresses), access);
        }
        let extent =
            |(&start, segment): (&u32, &omf::Segment)| start..start + segment.length as u32;
        let program = Self {
            segments: addresses.iter().zip(&segments).map(extent).collect(),
            symbols: symbols.to_vec(),
        };
        for procedure in SELF_MODIFYING.iter().filter_map(|name| program.find(name)) {
            memory.allow(procedure, access::PATCHABLE);
        }
        Some(program)
    }

    fn extent(&self, symbol: &Symbol) -> Range<u32> {
        let start = self.segments[symbol.segment].start + u32::from(symbol.offset);
        start..start + u32::from(symbol.size)
    }

    pub fn find(&self, name: &str) -> Option<Range<u32>> {
        let symbol = self.symbols.iter().find(|symbol| symbol.name == name)?;
        Some(self.extent(symbol))
    }

    pub fn describe(&self, at: u32) -> String {
        let is_there = |symbol: &&Symbol| self.extent(symbol).contains(&at);
        match self.symbols.iter().find(is_there) {
            Some(symbol) => format!("{}+{}", symbol.name, at - self.extent(symbol).start),
            None => format!("${at:06X}"),
        }
    }

    /// Marks each branch of which one way leads straight to a panic. A byte that only looks like
    /// such a branch does no harm, as it is never fetched as an opcode.
    pub fn mark_checks(&self, memory: &mut Memory) {
        let abort = self.find("abort").expect("the driver can panic").start;
        for at in self.segments.iter().cloned().flatten() {
            let is_conditional_branch = memory.byte(at) & 0x1F == 0x10;
            if is_conditional_branch
                && memory.access(at) == access::CODE
                && [at + 2, short_target(memory, at)]
                    .iter()
                    .any(|&way| leads_to(memory, way, abort))
            {
                memory.allow(at..at + 1, access::CHECK);
            }
        }
    }
}

fn short_target(memory: &Memory, branch: u32) -> u32 {
    (branch + 2).wrapping_add_signed((memory.byte(branch + 1) as i8).into())
}

fn leads_to(memory: &Memory, mut at: u32, goal: u32) -> bool {
    const JMP: u8 = 0x4C;
    const JSR: u8 = 0x20;
    const JSL: u8 = 0x22;
    const BRA: u8 = 0x80;
    const BRL: u8 = 0x82;
    const MOST_JUMPS: usize = 6;
    for _ in 0..MOST_JUMPS {
        let bank = at & 0xFF_0000;
        let operand = u32::from(memory.word(at + 1));
        at = match memory.byte(at) {
            _ if at == goal => break,
            // From another bank, the way goes through a bridge and a gate.
            JMP | JSR => bank | operand,
            JSL => memory.pointer(at + 1) & 0xFF_FFFF,
            BRA => short_target(memory, at),
            BRL => bank | (at + 3 + operand) & 0xFFFF,
            _ => break,
        };
    }
    at == goal
}
