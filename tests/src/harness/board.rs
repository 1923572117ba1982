//! What the CPU is wired to: memory, the SCC with a printer on its cable, and the video's timing.

use super::Setup;
use super::memory::{Memory, access};
use super::scc::{self, Channel, Port};
use std::collections::VecDeque;
use std::time::Duration;
use virtual_printer::StyleWriter;
use w65c816::{AddressType, Signals, System};

const VERTICAL_BLANK: u32 = 0xE0_C019;
const INTERRUPT_FLAGS: u32 = 0xE0_C046;
const SLOT_REGISTER: u32 = 0xE0_C02D;
/// Two command registers, then two data registers.
const SCC: u32 = 0xE0_C038;
const SCC_END: u32 = SCC + 4;
const PENDING_INTERRUPTS: usize = 3;
const LINES: u64 = 262;
const BLANK_LINES: u64 = 70;
/// Where on its direct page Rust keeps its own stack pointer.
pub const RUST_STACK_POINTER: u32 = 2;

/// The interrupts that are not the driver's.
#[derive(Default)]
pub struct Pending {
    pub frame: bool,
    pub other: bool,
}

pub struct Board {
    pub memory: Memory,
    pub channels: [Channel; 2],
    pub printer: StyleWriter,
    pub cable: Port,
    card: Option<Port>,
    cycles_per_second: u64,
    /// In cycles, as all times here are.
    pub now: u64,
    /// When [`Board::catch_up`] next has work to do.
    pub next_event: u64,
    /// The printer's replies, each with the time that its last bit arrives.
    incoming: VecDeque<(u8, u64)>,
    /// Sent at 230,400 baud, and not yet given to the printer.
    fast_bytes: Vec<u8>,
    is_blanking: bool,
    pub next_blanking_edge: u64,
    other_period: Option<u64>,
    next_other: u64,
    pub pending: Pending,
    pub is_interrupting: bool,
    /// Interrupts of the other device that came before its last had been served.
    pub others_missed: usize,
    /// A broken rule, for the processor to report once the instruction is over.
    pub complaint: Option<String>,
    pub lowest_stack_write: u32,
    /// The variable that holds the direct page of the running Rust code.
    pub rust_page_variable: Option<u32>,
    pub rust_stack_has_moved: bool,
}

impl Board {
    pub fn new(setup: &Setup) -> Self {
        let mut memory = Memory::new();
        for (at, count) in [
            (VERTICAL_BLANK, 1),
            (INTERRUPT_FLAGS, 1),
            (SLOT_REGISTER, 1),
            (SCC, 4),
        ] {
            memory.allow(at..at + count, access::DEVICE);
        }
        let cycles_per_byte = if setup.has_instant_line {
            1
        } else {
            scc::cycles_per_byte(setup.cycles_per_second)
        };
        let mut channels = Port::BOTH.map(|port| Channel::new(port, cycles_per_byte));
        channels[setup.cable as usize].is_sticky = setup.has_sticky_interrupt;
        Self {
            memory,
            channels,
            printer: StyleWriter::new(setup.printer.clone()),
            cable: setup.cable,
            card: setup.card,
            cycles_per_second: setup.cycles_per_second,
            now: 0,
            next_event: 0,
            incoming: VecDeque::new(),
            fast_bytes: Vec::new(),
            is_blanking: false,
            next_blanking_edge: 0,
            other_period: setup.other_interrupts,
            next_other: 0,
            pending: Pending::default(),
            is_interrupting: false,
            others_missed: 0,
            complaint: None,
            lowest_stack_write: u32::MAX,
            rust_page_variable: None,
            rust_stack_has_moved: false,
        }
    }

    pub fn time(&self) -> Duration {
        Duration::from_secs_f64(self.now as f64 / self.cycles_per_second as f64)
    }

    /// Nothing is on its way in either direction.
    pub fn line_is_quiet(&self) -> bool {
        self.incoming.is_empty() && self.channels.iter().all(Channel::is_quiet)
    }

    /// Makes everything happen that is due by `now`.
    pub fn catch_up(&mut self) {
        for port in Port::BOTH {
            while let Some(byte) = self.channels[port as usize].take_sent(self.now) {
                if port == self.cable && self.channels[port as usize].is_fast() {
                    self.fast_bytes.push(byte);
                } else if port == self.cable {
                    self.printer.feed(self.time(), &[byte]);
                }
            }
        }
        if !self.fast_bytes.is_empty() && self.line_is_quiet() {
            let bytes = std::mem::take(&mut self.fast_bytes);
            self.printer.feed_fast(self.time(), &bytes);
        }
        if self.now >= self.next_blanking_edge {
            self.is_blanking ^= true;
            self.pending.frame |= self.is_blanking;
            let lines = if self.is_blanking {
                BLANK_LINES
            } else {
                LINES - BLANK_LINES
            };
            self.next_blanking_edge += self.cycles_per_second * lines / (60 * LINES);
            self.printer.advance(self.time());
        }
        self.carry_replies();
        if let Some(period) = self.other_period.filter(|_| self.now >= self.next_other) {
            self.others_missed += usize::from(self.pending.other);
            self.pending.other = true;
            self.next_other += period;
        }
        self.reschedule();
    }

    fn carry_replies(&mut self) {
        while let Some(byte) = self.printer.take_reply() {
            let start = self.incoming.back().map_or(self.now, |&(_, at)| at);
            self.incoming
                .push_back((byte, start + scc::cycles_per_byte(self.cycles_per_second)));
        }
        while let Some(&(byte, _)) = self.incoming.front().filter(|&&(_, at)| at <= self.now) {
            self.incoming.pop_front();
            self.channels[self.cable as usize].receive(byte);
        }
    }

    pub fn reschedule(&mut self) {
        let [modem, printer] = &self.channels;
        self.is_interrupting = self.pending.frame
            || self.pending.other
            || modem.is_interrupting()
            || printer.is_interrupting();
        self.next_event = [
            modem.next_departure(),
            printer.next_departure(),
            self.incoming.front().map(|&(_, at)| at),
            self.other_period.map(|_| self.next_other),
            self.complaint.as_ref().map(|_| self.now),
        ]
        .into_iter()
        .flatten()
        .fold(self.next_blanking_edge, u64::min);
    }

    fn complain(&mut self, complaint: String) {
        self.complaint.get_or_insert(complaint);
        self.next_event = self.now;
    }

    fn channel(&mut self, register: u32) -> &mut Channel {
        let channel = &mut self.channels[register as usize % 2];
        channel.accesses += 1;
        channel
    }

    fn read_device(&mut self, at: u32) -> u8 {
        match at {
            VERTICAL_BLANK => u8::from(self.is_blanking) << 7,
            INTERRUPT_FLAGS => u8::from(self.pending.frame) << 3,
            SLOT_REGISTER => self.card.map_or(0, |port| 1 << port.slot()),
            _ if at >= SCC + 2 => self.channel(at).read_data(),
            _ if at == SCC + 1 && self.channels[1].pointer == PENDING_INTERRUPTS => {
                self.channels[1].pointer = 0;
                let [modem, printer] = self.channels.each_ref().map(Channel::has_interrupt_pending);
                u8::from(modem) << 1 | u8::from(printer) << 4
            }
            _ => self.channel(at).read_command().unwrap_or_else(|complaint| {
                self.complain(complaint);
                0
            }),
        }
    }

    fn write_scc(&mut self, at: u32, byte: u8) {
        let now = self.now;
        let outcome = if at >= SCC + 2 {
            self.channel(at).write_data(byte, now)
        } else if at == SCC + 1
            && (self.channels[1].pointer, byte.into()) == (0, PENDING_INTERRUPTS)
        {
            // That register serves both ports.
            self.channels[1].write_command(byte)
        } else {
            self.channel(at).write_command(byte)
        };
        self.complaint = self.complaint.take().or(outcome.err());
        self.reschedule();
    }

    /// A write by the driver, or by a tool to a place that the driver named.
    #[inline(always)]
    pub fn store(&mut self, at: u32, byte: u8) {
        match self.memory.access(at) {
            access::WRITE | access::JUMPS => {}
            access::STACK => {
                self.lowest_stack_write = self.lowest_stack_write.min(at);
                if let Some(variable) = self.rust_page_variable {
                    self.rust_stack_has_moved |=
                        at == u32::from(self.memory.word(variable)) + RUST_STACK_POINTER;
                }
            }
            _ => return self.store_elsewhere(at, byte),
        }
        self.memory.set_byte(at, byte);
    }

    fn store_elsewhere(&mut self, at: u32, byte: u8) {
        // A long store and a long jump are the same size, so either may replace the other.
        let is_long = |opcode: u8| matches!(opcode, 0x8F | 0x5C);
        match self.memory.access(at) {
            access::PATCHABLE if is_long(byte) && is_long(self.memory.byte(at)) => {
                self.memory.map(at, &[byte], access::PATCHABLE)
            }
            access::PATCHABLE | access::PATCHED => self.memory.map(at, &[byte], access::PATCHED),
            _ if (SCC..SCC_END).contains(&at) => self.write_scc(at, byte),
            _ => self.complain(format!("a stray write to ${at:06X}")),
        }
    }

    pub fn store_bytes(&mut self, at: u32, bytes: &[u8]) {
        for (at, &byte) in (at..).zip(bytes) {
            self.store(at, byte);
        }
    }
}

impl System for Board {
    fn read(&mut self, at: u32, kind: AddressType, _: &Signals) -> u8 {
        if self.memory.access(at) == access::DEVICE && kind != AddressType::Invalid {
            self.read_device(at)
        } else {
            self.memory.byte(at)
        }
    }

    fn write(&mut self, at: u32, byte: u8, _: AddressType, _: &Signals) {
        self.store(at, byte);
    }
}
