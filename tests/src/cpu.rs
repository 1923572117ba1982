//! A bare 65816 with 16 MB of memory, for programs that call no tools.

use iigs_link::{Linked, omf};
use w65c816::{AddressType, CPU, Signals, System};

const STACK_TOP: u16 = 0x1FFF;
const STACK_BYTES: u16 = 0x1000;
/// Where a call returns to.
const HOME: u32 = 0x00_0300;
const MOST_CYCLES: u64 = 50_000_000;
/// What the registers that a callee must keep hold on entry.
const CALLER_PAGE: u16 = 0x2345;
const CALLER_BANK: u8 = 0x7E;

pub struct Memory {
    pub bytes: Vec<u8>,
    writable: Vec<std::ops::Range<u32>>,
    is_interrupting: bool,
}

impl System for Memory {
    fn read(&mut self, address: u32, _: AddressType, _: &Signals) -> u8 {
        self.bytes[address as usize]
    }

    fn write(&mut self, address: u32, byte: u8, _: AddressType, _: &Signals) {
        assert!(
            self.writable.iter().any(|range| range.contains(&address)),
            "a stray write to ${address:06X}"
        );
        self.bytes[address as usize] = byte;
    }

    fn irq(&mut self) -> bool {
        self.is_interrupting
    }
}

/// Holds the reset line for one cycle, and is full of `nop`s.
struct PowerOn(bool);

impl System for PowerOn {
    fn read(&mut self, _: u32, _: AddressType, _: &Signals) -> u8 {
        0xEA
    }

    fn write(&mut self, _: u32, _: u8, _: AddressType, _: &Signals) {}

    fn res(&mut self) -> bool {
        std::mem::take(&mut self.0)
    }
}

/// A CPU in native mode whose next [`step`] finishes a `nop` and fetches from its program counter.
pub fn native_cpu() -> CPU {
    let mut cpu = CPU::new();
    let mut power = PowerOn(true);
    for _ in 0..3 {
        step(&mut cpu, &mut power);
    }
    cpu.set_e(false);
    cpu.set_p(0);
    cpu
}

/// Finishes the current instruction and fetches the next one's opcode. Returns the cycles taken.
///
/// The crate's CPU takes an interrupt whenever `System::irq` says so, even with the I flag set.
pub fn step(cpu: &mut CPU, system: &mut dyn System) -> u64 {
    for cycles in 1..=16 {
        cpu.cycle(system);
        if cpu.tcu() == 0 {
            return cycles;
        }
    }
    panic!("the CPU stopped at ${:06X}", fetched_address(cpu));
}

/// Where the instruction that [`step`] has just fetched lies.
pub fn fetched_address(cpu: &CPU) -> u32 {
    u32::from(cpu.pbr()) << 16 | u32::from(cpu.pc().wrapping_sub(1))
}

pub struct BareMachine {
    pub memory: Memory,
    entry: u32,
}

impl BareMachine {
    /// Loads the program's segments at `addresses`.
    pub fn new(program: &Linked, addresses: impl AsRef<[u32]>) -> Self {
        let addresses = addresses.as_ref();
        let mut bytes = vec![0xDB; 1 << 24];
        let segments = omf::read_all(&program.omf).expect("the linker reads its own files");
        for (segment, &address) in segments.iter().zip(addresses) {
            assert!(
                (address & 0xFFFF) as usize + segment.length <= 0x1_0000,
                "a segment cannot cross a bank"
            );
            bytes[address as usize..][..segment.length]
                .copy_from_slice(&segment.relocated(addresses));
        }
        let data = addresses[omf::DATA]..addresses[omf::DATA] + segments[omf::DATA].length as u32;
        let stack = u32::from(STACK_TOP - STACK_BYTES)..u32::from(STACK_TOP) + 1;
        Self {
            memory: Memory {
                bytes,
                writable: vec![data, stack],
                is_interrupting: false,
            },
            entry: addresses[omf::CODE],
        }
    }

    /// Puts `bytes` at `address`, and lets the program write there.
    pub fn lend(&mut self, address: u32, bytes: &[u8]) {
        self.memory.bytes[address as usize..][..bytes.len()].copy_from_slice(bytes);
        self.memory
            .writable
            .push(address..address + bytes.len() as u32);
    }

    pub fn set_interrupt_handler(&mut self, address: u32) {
        const JML: u32 = 0x5C;
        const JUMP: u16 = 0x0400;
        const VECTOR: usize = 0xFFEE;
        let bytes = &mut self.memory.bytes;
        bytes[VECTOR..][..2].copy_from_slice(&JUMP.to_le_bytes());
        bytes[JUMP.into()..][..4].copy_from_slice(&(address << 8 | JML).to_le_bytes());
    }

    /// Calls the program's start with `x`, and `frame` on the stack, which it may change.
    /// Returns A and the cycles taken.
    pub fn call(&mut self, x: u16, frame: &mut [u8]) -> (u16, u64) {
        self.call_watching(x, frame, |_| false)
    }

    /// The same. `watch` is told each instruction's address, and can ask for an interrupt there.
    pub fn call_watching(
        &mut self,
        x: u16,
        frame: &mut [u8],
        mut watch: impl FnMut(u32) -> bool,
    ) -> (u16, u64) {
        let frame_at = usize::from(STACK_TOP) + 1 - frame.len();
        self.memory.bytes[frame_at..][..frame.len()].copy_from_slice(frame);
        self.memory.bytes[frame_at - 3..frame_at].copy_from_slice(&(HOME - 1).to_le_bytes()[..3]);
        let mut cpu = native_cpu();
        cpu.set_s(frame_at as u16 - 4);
        cpu.set_d(CALLER_PAGE);
        cpu.set_dbr(CALLER_BANK);
        cpu.set_x(x);
        cpu.set_pbr((self.entry >> 16) as u8);
        cpu.set_pc(self.entry as u16);
        let mut cycles = 0;
        while fetched_address(&cpu) != HOME {
            self.memory.is_interrupting = watch(fetched_address(&cpu));
            cycles += step(&mut cpu, &mut self.memory);
            assert!(
                cycles < MOST_CYCLES,
                "the program ran away, at ${:06X}",
                fetched_address(&cpu)
            );
        }
        assert_eq!(
            (cpu.s(), cpu.d(), cpu.dbr()),
            (frame_at as u16 - 1, CALLER_PAGE, CALLER_BANK),
            "S, D and B"
        );
        frame.copy_from_slice(&self.memory.bytes[frame_at..][..frame.len()]);
        (cpu.c(), cycles)
    }
}
