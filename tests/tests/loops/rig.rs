//! Runs the loops on the emulated 65816, beside a copy of memory for their twins.

use iigs_link::{Linked, omf};
use iigs_tests::cpu::BareMachine;
use iigs_tests::programs::build;
use loops::{NEAR_BYTES, routine};
use std::ops::Range;
use std::sync::LazyLock;
use toolbox_sys::Far;
use toolbox_sys::far::bytes_of;

pub static PROGRAM: LazyLock<Linked> = LazyLock::new(|| build("loops"));

/// Three banks for far arguments. Things that must lie within one go in the first.
pub const HOME_BANK: u32 = 0x05_0000;
const BANK: u32 = 0x1_0000;
const FAR: Range<usize> = HOME_BANK as usize..(HOME_BANK + 3 * BANK) as usize;

pub fn far<T>(address: u32) -> Far<T> {
    // SAFETY: on a host it is only a number.
    unsafe { Far::at(address) }
}

/// A place for `size` bytes within a bank, often at its start or its end.
pub fn within_a_bank(rng: &mut fastrand::Rng, size: usize) -> u32 {
    let last = BANK - size as u32;
    HOME_BANK + [0, last, rng.u32(..=last)][rng.usize(..3)]
}

/// A place for `size` bytes that usually cross from one bank to the next.
pub fn across_banks(rng: &mut fastrand::Rng, size: usize) -> u32 {
    HOME_BANK + 2 * BANK - rng.u32(..=size as u32)
}

/// Runs of white, of black and of other bytes, each up to `longest` long.
pub fn runs(rng: &mut fastrand::Rng, length: usize, longest: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let byte = [0x00, 0x00, 0xFF, rng.u8(..), rng.u8(..)][rng.usize(..5)];
        bytes.extend(vec![byte; rng.usize(1..=longest)]);
    }
    bytes.truncate(length);
    bytes
}

pub struct Rig {
    machine: BareMachine,
    /// What far and near memory should hold. A twin works on these.
    pub far: Vec<u8>,
    pub near: Vec<u8>,
    near_at: usize,
    overhead: u64,
}

impl Rig {
    /// Memory starts as noise, so that a stray write shows.
    pub fn new(rng: &mut fastrand::Rng) -> Self {
        // Near addresses are over $8000, so that treating one as signed shows.
        let addresses = [0x02_1235, 0x03_C000];
        let mut rig = Self {
            machine: BareMachine::new(&PROGRAM, addresses),
            far: vec![0; FAR.end],
            near: vec![0; NEAR_BYTES],
            near_at: addresses[omf::DATA] as usize
                + usize::from(PROGRAM.symbol("NEAR").unwrap().offset),
            overhead: 0,
        };
        rng.fill(&mut rig.far[FAR]);
        rng.fill(&mut rig.near);
        rig.machine.lend(HOME_BANK, &rig.far[FAR]);
        rig.overhead = rig.call(routine::NOTHING, 0, [0; 3]).1;
        rig
    }

    pub fn near_address(&self, offset: u16) -> Far {
        far(self.near_at as u32 + u32::from(offset))
    }

    pub fn put_far(&mut self, address: u32, bytes: &[u8]) {
        self.far[address as usize..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn put_near(&mut self, offset: u16, bytes: &[u8]) {
        self.near[offset.into()..][..bytes.len()].copy_from_slice(bytes);
    }

    /// Runs the assembly on a copy of `far` and `near`. Returns its result and its cycles.
    pub fn call(&mut self, routine: u16, address: u32, words: [u16; 3]) -> (u16, u64) {
        let memory = &mut self.machine.memory.bytes;
        memory[FAR].copy_from_slice(&self.far[FAR]);
        memory[self.near_at..][..NEAR_BYTES].copy_from_slice(&self.near);
        let mut frame = [bytes_of(&address), bytes_of(&words)].concat();
        let (result, cycles) = self.machine.call(routine, &mut frame);
        (result, cycles - self.overhead)
    }

    pub fn far_after_call(&self, address: usize) -> u8 {
        self.machine.memory.bytes[address]
    }

    pub fn near_after_call(&self) -> &[u8] {
        &self.machine.memory.bytes[self.near_at..][..NEAR_BYTES]
    }

    /// Checks that the assembly left memory just as its twin has.
    #[track_caller]
    pub fn assert_same_memory(&self, round: usize) {
        for (start, assembly, twin) in [
            (FAR.start, &self.machine.memory.bytes[FAR], &self.far[FAR]),
            (self.near_at, self.near_after_call(), &self.near[..]),
        ] {
            if assembly != twin {
                let at = assembly
                    .iter()
                    .zip(twin)
                    .position(|(one, other)| one != other)
                    .unwrap();
                panic!(
                    "round {round}: ${:06X} holds ${:02X}, and the twin has ${:02X}",
                    start + at,
                    assembly[at],
                    twin[at]
                );
            }
        }
    }
}
