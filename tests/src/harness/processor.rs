//! Runs 65816 code: calls into it, interrupts it, and hands over when it reaches a stand-in.
//!
//! A stand-in's address holds a `nop`. So whenever the host has control the CPU is part way through
//! one, and its registers can be changed freely.

use super::Machine;
use super::board::RUST_STACK_POINTER;
use super::heap::Use;
use super::memory::access;
use crate::cpu::{fetched_address, native_cpu, step};
use w65c816::CPU;

const NOP: u8 = 0xEA;
const JML: u32 = 0x5C;
/// Where the host's calls return to.
const HOME: u32 = 0xFE_0100;
pub const SYSTEM_HANDLER: u32 = 0xFF_BA18;
const FRAME_HANDLER: u32 = 0xFF_BC00;
const NEIGHBOUR_JUMPS: [u32; 2] = [0xFE_0F00, 0xFE_0F04];
pub const VECTORS: [Vector; 2] = [
    Vector {
        number: 0x04,
        jump: 0xE1_0010,
        handler: SYSTEM_HANDLER,
    },
    FRAME_VECTOR,
];
const FRAME_VECTOR: Vector = Vector {
    number: 0x0C,
    jump: 0xE1_0030,
    handler: FRAME_HANDLER,
};
/// `sep #$40`, `bvs`, `clv` and `jml $E10010`: a BRK enters at the first, and an IRQ at the third.
const ROM_ENTRY: (u32, [u8; 8]) = (0xC071, [0xE2, 0x40, 0x70, 0xB8, 0x5C, 0x10, 0x00, 0xE1]);
const ROM_RTI: u32 = 0xC072;
const ROM_IRQ: u32 = 0xC074;
const INTERRUPT_CYCLES: u64 = 7;
const SYSTEM_HANDLER_CYCLES: u64 = 600;

mod flag {
    pub const CARRY: u8 = 0x01;
    pub const MASKED: u8 = 0x04;
    pub const DECIMAL: u8 = 0x08;
    pub const WIDTHS: u8 = 0x30;
    pub const OVERFLOW: u8 = 0x40;
    pub const MODES: u8 = MASKED | DECIMAL | WIDTHS;
}

/// One of SetVector's: a `jml` in memory, and the system's own handler.
pub struct Vector {
    pub number: u16,
    pub jump: u32,
    handler: u32,
}

/// A call from the host.
#[derive(Clone, Copy, Default)]
pub struct Call<'a> {
    pub a: u16,
    pub x: u16,
    pub y: u16,
    /// The direct page, if it is not to stay as it is.
    pub page: Option<u16>,
    /// In the order that they are pushed.
    pub inputs: &'a [u16],
    pub result_words: usize,
    /// A tool finds two return addresses on the stack, and returns its error in A and the carry.
    pub is_tool: bool,
    pub is_8_bit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reply {
    pub error: u16,
    pub result: u32,
}

impl Machine {
    pub(super) fn install_interrupt_entry(&mut self) {
        let memory = &mut self.board.memory;
        memory.map(ROM_ENTRY.0, &ROM_ENTRY.1, access::CODE);
        for Vector { jump, handler, .. } in VECTORS {
            let instruction = (handler << 8 | JML).to_le_bytes();
            self.board.memory.map(jump, &instruction, access::CODE);
            self.add_stand_in(handler);
        }
        self.add_stand_in(HOME);
    }

    pub(super) fn add_stand_in(&mut self, at: u32) {
        self.board.memory.map(at, &[NOP], access::STAND_IN);
    }

    pub(super) fn mask_interrupts(&mut self, is_masked: bool) {
        self.cpu.set_p(if is_masked { flag::MASKED } else { 0 });
    }

    pub(super) fn is_masked(&self) -> bool {
        self.cpu.flags().interrupt_disable
    }

    /// Reports a broken rule.
    pub(super) fn fail(&self, complaint: &str) -> ! {
        panic!(
            "{complaint}, near {} at {:.3?} (seed {})",
            self.program.describe(self.last_instruction),
            self.board.time(),
            self.setup.seed
        )
    }

    fn push(&mut self, bytes: &[u8]) {
        let top = self.cpu.s() - bytes.len() as u16;
        self.board.store_bytes(u32::from(top) + 1, bytes);
        self.cpu.set_s(top);
    }

    pub(super) fn push_address(&mut self, address: u32) {
        self.push(&address.to_le_bytes()[..3]);
    }

    fn pull(&mut self, count: u16) -> u32 {
        let top = self.cpu.s();
        self.cpu.set_s(top + count);
        self.memory().long(u32::from(top) + 1) & u32::MAX >> (32 - 8 * count)
    }

    pub(super) fn pull_word(&mut self) -> u16 {
        self.pull(2) as u16
    }

    pub(super) fn pull_long(&mut self) -> u32 {
        self.pull(4)
    }

    pub(super) fn pull_pointer(&mut self) -> u32 {
        self.pull(4) & 0xFF_FFFF
    }

    pub(super) fn pull_address(&mut self) -> u32 {
        self.pull(3)
    }

    /// Fills the space for a result, once the inputs have been pulled.
    pub(super) fn give_word(&mut self, word: u16) {
        let at = u32::from(self.cpu.s()) + 1;
        self.board.store_bytes(at, &word.to_le_bytes());
    }

    pub(super) fn give_long(&mut self, long: u32) {
        let at = u32::from(self.cpu.s()) + 1;
        self.board.store_bytes(at, &long.to_le_bytes());
    }

    fn jump(&mut self, to: u32) {
        self.cpu.set_pbr((to >> 16) as u8);
        self.cpu.set_pc(to as u16);
    }

    /// Ends a stand-in as `rtl` would, with nothing of use in the index registers.
    pub(super) fn return_to(&mut self, pushed_address: u32, error: u16) {
        self.cpu.set_c(error);
        self.cpu.set_x(self.random.u16(..));
        self.cpu.set_y(self.random.u16(..));
        self.cpu
            .set_p(self.cpu.p() & flag::MODES | u8::from(error != 0));
        self.jump(pushed_address + 1);
    }

    pub(super) fn expect_full_native_mode(&self) {
        if self.cpu.p() & (flag::WIDTHS | flag::DECIMAL) != 0 {
            self.fail("the system was called without 16-bit registers");
        }
    }

    /// Calls 65816 code, checks what it must keep, and leaves the registers as they were.
    pub(super) fn call_code(&mut self, target: u32, call: Call) -> Reply {
        let before = self.cpu.clone();
        let widths = if call.is_8_bit { flag::WIDTHS } else { 0 };
        self.cpu.set_p(before.p() & flag::MASKED | widths);
        self.cpu.set_d(call.page.unwrap_or(before.d()));
        for _ in 0..call.result_words {
            self.push(&[0xA5; 2]);
        }
        let kept = |cpu: &CPU| (cpu.d(), cpu.dbr(), cpu.p() & flag::MODES);
        let stack = self.cpu.s();
        let registers = kept(&self.cpu);
        for word in call.inputs {
            self.push(&word.to_le_bytes());
        }
        const DISPATCHER_CALLER: u32 = 0x12_3456;
        if call.is_tool {
            self.push_address(DISPATCHER_CALLER);
        }
        self.push_address(HOME - 1);
        self.cpu.set_c(call.a);
        self.cpu.set_x(call.x);
        self.cpu.set_y(call.y);
        self.jump(target);
        self.run();

        if call.is_tool && self.pull_address() != DISPATCHER_CALLER || self.cpu.s() != stack {
            self.fail("an unbalanced stack");
        }
        if kept(&self.cpu) != registers {
            let now = kept(&self.cpu);
            self.fail(&format!(
                "D, B and P changed from {registers:X?} to {now:X?}"
            ));
        }
        let error = self.cpu.c();
        if call.is_tool && (self.cpu.p() & flag::CARRY != 0) != (error != 0) {
            self.fail("the carry disagrees with the error in A");
        }
        let result = match call.result_words {
            0 => 0,
            words => self.pull(2 * words as u16),
        };
        self.cpu = before;
        Reply { error, result }
    }

    /// Until the code returns to the host.
    fn run(&mut self) {
        loop {
            let cycles = step(&mut self.cpu, &mut self.board);
            self.board.now += cycles;
            self.cycles += cycles;
            if self.board.now >= self.board.next_event {
                self.catch_up();
            }
            if self.board.rust_stack_has_moved {
                self.check_rust_stack();
            }
            if self.setup.appletalk.is_some() {
                self.masked_for = if self.is_masked() {
                    self.masked_for + cycles
                } else {
                    0
                };
                self.longest_masked = self.longest_masked.max(self.masked_for);
            }
            let at = fetched_address(&self.cpu);
            if self.board.is_interrupting && !self.is_masked() {
                self.drop_fetched_instruction();
                self.interrupt(at);
                continue;
            }
            match self.board.memory.access(at) {
                access::CODE | access::PATCHABLE => self.last_instruction = at,
                access::JUMPS => {}
                access::CHECK => self.pass_check(at),
                access::STAND_IN if at == HOME => return,
                access::STAND_IN if at == SYSTEM_HANDLER => self.handle_interrupt(),
                access::STAND_IN if at == FRAME_HANDLER => self.handle_frame(),
                access::STAND_IN => self.stand_in(at),
                _ => self.fail(&format!("the CPU ran into ${at:06X}, which is no opcode")),
            }
        }
    }

    fn catch_up(&mut self) {
        self.board.catch_up();
        self.report_complaint();
        if self.board.now > self.deadline {
            self.fail("a hang");
        }
    }

    pub(super) fn report_complaint(&self) {
        if let Some(complaint) = &self.board.complaint {
            self.fail(complaint);
        }
    }

    /// Lets time go by inside the system, with interrupts coming as they do.
    pub(super) fn spend(&mut self, mut cycles: u64) {
        loop {
            if self.board.is_interrupting && !self.is_masked() {
                let registers = |cpu: &CPU| {
                    let words = [cpu.c(), cpu.x(), cpu.y(), cpu.s(), cpu.d()];
                    (words, cpu.dbr(), cpu.p())
                };
                let before = registers(&self.cpu);
                self.interrupt(HOME);
                self.run();
                if registers(&self.cpu) != before {
                    self.fail("an interrupt changed a register");
                }
            }
            if cycles == 0 {
                return;
            }
            let stride = cycles.min(self.board.next_event.saturating_sub(self.board.now));
            self.board.now += stride;
            cycles -= stride;
            if self.board.now >= self.board.next_event {
                self.catch_up();
            }
        }
    }

    fn drop_fetched_instruction(&mut self) {
        let old = std::mem::replace(&mut self.cpu, native_cpu());
        self.cpu.set_p(old.p());
        self.cpu.set_c(old.c());
        self.cpu.set_x(old.x());
        self.cpu.set_y(old.y());
        self.cpu.set_s(old.s());
        self.cpu.set_d(old.d());
        self.cpu.set_dbr(old.dbr());
    }

    fn interrupt(&mut self, resume_at: u32) {
        if self.board.channels.iter().any(|port| port.pointer != 0) {
            self.fail("an interrupt parted an SCC register's number from its value");
        }
        self.push_address(resume_at);
        self.push(&[self.cpu.p()]);
        self.cpu.set_p(self.cpu.p() & !flag::DECIMAL | flag::MASKED);
        self.board.now += INTERRUPT_CYCLES;
        self.jump(ROM_IRQ);
    }

    /// The end of the interrupt chain. It serves one source at a time, as the firmware does.
    fn handle_interrupt(&mut self) {
        if self.cpu.p() & flag::OVERFLOW != 0 {
            self.fail("an interrupt was passed on as a BRK");
        }
        let mut cycles = SYSTEM_HANDLER_CYCLES;
        if std::mem::take(&mut self.board.pending.other) {
            self.others_served += 1;
            self.others_passed_on += usize::from(self.is_hooked());
        } else if std::mem::take(&mut self.board.pending.frame) {
            cycles /= 2;
            self.spend(cycles);
            let call = Call {
                is_8_bit: true,
                ..Call::default()
            };
            self.call_code(FRAME_VECTOR.jump, call);
        } else {
            self.fail("an interrupt that nobody claimed");
        }
        self.board.reschedule();
        self.spend(cycles);
        self.jump(ROM_RTI);
    }

    fn handle_frame(&mut self) {
        self.system.ticks = self.system.ticks.wrapping_add(1);
        if self.neighbour_comes_when_hooked && self.is_hooked() {
            self.neighbour_comes_when_hooked = false;
            self.toggle_neighbour();
        }
        self.run_heartbeat();
        let caller = self.pull_address();
        self.jump(caller + 1);
    }

    /// Whether an interrupt can reach the driver's code.
    pub(super) fn is_hooked(&self) -> bool {
        VECTORS
            .iter()
            .any(|vector| self.chain(vector).last() != Some(&vector.handler))
    }

    /// Where a vector leads, through any blocks that hold only a jump.
    fn chain(&self, vector: &Vector) -> Vec<u32> {
        let mut chain = vec![self.memory().pointer(vector.jump + 1)];
        while let Some(&at) = chain
            .last()
            .filter(|&&at| self.memory().access(at) == access::JUMPS)
        {
            let next = self.memory().pointer(at + 1);
            if chain.contains(&next) {
                self.fail("an interrupt chain runs in a circle");
            }
            chain.push(next);
        }
        chain
    }

    /// Another program goes to the front of both chains, or puts back what it found there.
    pub fn toggle_neighbour(&mut self) {
        for (vector, jump) in VECTORS.iter().zip(NEIGHBOUR_JUMPS) {
            let memory = &mut self.board.memory;
            let first = if memory.access(jump) == access::JUMPS {
                let found = memory.pointer(jump + 1);
                memory.allow(jump..jump + 4, access::NONE);
                found
            } else {
                let instruction = memory.pointer(vector.jump + 1) << 8 | JML;
                memory.map(jump, &instruction.to_le_bytes(), access::JUMPS);
                jump
            };
            memory.set_bytes(vector.jump + 1, &first.to_le_bytes()[..3]);
        }
    }

    pub fn neighbour_is_first(&self) -> bool {
        VECTORS.map(|vector| self.chain(&vector)[0]) == NEIGHBOUR_JUMPS
    }

    /// The blocks of jumps that the driver has left behind.
    pub fn jumps_left(&self) -> usize {
        self.heap.count(Use::Lasting)
    }

    /// Whether nothing at all has been put in front of the system's handlers.
    pub(super) fn vectors_are_bare(&self) -> bool {
        VECTORS
            .iter()
            .all(|vector| self.chain(vector) == [vector.handler])
    }

    fn check_rust_stack(&mut self) {
        self.board.rust_stack_has_moved = false;
        let (Some(variable), Some(stack)) = (self.board.rust_page_variable, &self.rust_stack)
        else {
            return;
        };
        let page = u32::from(self.memory().word(variable));
        let pointer = self.memory().word(page + RUST_STACK_POINTER);
        let depth = u32::from((stack.end as u16).wrapping_sub(pointer));
        if depth > stack.end - stack.start {
            self.fail("Rust's stack overflowed");
        }
        self.rust_stack_used = self.rust_stack_used.max(depth);
    }

    /// Counts a check that could panic, and makes it fail if its turn has come.
    fn pass_check(&mut self, at: u32) {
        self.last_instruction = at;
        if self.panic_at == Some(self.checks_passed.len()) {
            let abort = self.program.find("abort").expect("checks lead there");
            self.drop_fetched_instruction();
            self.jump(abort.start);
        }
        self.checks_passed.push(at);
    }
}
