//! One emulated IIGS with the driver loaded, and what can be asked of it.

use super::board::Board;
use super::dialogs::Dialog;
use super::files::{Disk, USUAL_PREFERENCES};
use super::heap::{Heap, Use};
use super::loader::Program;
use super::memory::{Memory, access};
use super::port_driver::PortDriver;
use super::quickdraw::{APPLICATION_CURSOR, QuickDraw, USUAL_BUFFERS, WATCH, port};
use super::standard_file::StandardFile;
use super::tools::SystemState;
use super::{Action, Answer, FontId, Idle, Port, Setup, Shortage, application};
use crate::cpu::native_cpu;
use iigs_link::Symbol;
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::time::Duration;
use virtual_printer::StyleWriter;
use w65c816::CPU;

/// The driver has promised to use no more than this of the application's stack.
const STACK_BYTES: u16 = 1024;

pub struct Machine {
    pub setup: Setup,
    pub disk: Disk,
    pub port_driver: PortDriver,
    pub standard_file: StandardFile,

    // What is going to happen.
    /// By some words of the alert. In any other, the user just clicks the first button.
    pub answers: Vec<(&'static str, Answer)>,
    pub actions: VecDeque<Action>,
    pub cancel_key_at: Option<Duration>,
    /// A heartbeat task calls PrSetError with this error.
    pub set_error_at: Option<(Duration, u16)>,
    pub troubles_end_at: Option<Duration>,
    /// Another program hooks the interrupts once the driver has.
    pub neighbour_comes_when_hooked: bool,
    pub shortage: Shortage,
    pub idle: Idle,

    // What has happened.
    pub alerts: Vec<String>,
    /// What dialogs and the status box have said.
    pub dialog_texts: Vec<String>,
    /// The radio buttons that were on when the user last looked.
    pub chosen_buttons: Vec<String>,
    /// What PrDevPrChanged was given.
    pub device_names: Vec<String>,
    pub fallible_calls: Vec<&'static str>,
    /// The name and the error of the call that the shortage began with.
    pub failed_call: Option<(&'static str, u16)>,
    /// How often the Font Manager was left to scale a font.
    pub fonts_scaled: usize,
    /// The other device's interrupts, and those of them that came by way of the driver's hook.
    pub others_served: usize,
    pub others_passed_on: usize,
    /// Of 65816 code, which leaves out the stand-ins and skipped waits.
    pub cycles: u64,
    pub rust_stack_used: u32,
    /// In cycles of the driver's code, if AppleTalk is on.
    pub longest_masked: u64,
    /// The addresses of the checks that could have panicked, once they are being watched.
    pub checks_passed: Vec<u32>,

    pub(super) cpu: CPU,
    pub(super) board: Board,
    pub(super) program: Program,
    pub(super) heap: Heap,
    pub(super) system: SystemState,
    pub(super) graphics: QuickDraw,
    /// The handle and the state of each that is in memory.
    pub(super) fonts: BTreeMap<FontId, (u32, u16)>,
    /// By their ports.
    pub(super) dialogs: BTreeMap<u32, Dialog>,
    pub(super) front_dialog: u32,
    /// The application's own port.
    pub(super) window: u32,
    pub(super) random: fastrand::Rng,
    pub(super) rust_stack: Option<Range<u32>>,
    pub(super) panic_at: Option<usize>,
    pub(super) last_instruction: u32,
    pub(super) masked_for: u64,
    pub(super) deadline: u64,
    stack_top: u16,
}

impl Machine {
    /// `None` if `file` is no load file of this toolchain's. `symbols` may be empty, at the cost
    /// of the checks on Rust's stack and on writes to code.
    pub fn load(file: &[u8], symbols: &[Symbol], setup: Setup) -> Option<Self> {
        let mut random = fastrand::Rng::with_seed(setup.seed);
        let mut board = Board::new(&setup);
        let program = Program::load(file, symbols, &mut board.memory, &mut random)?;
        board.rust_page_variable = program.find("(runtime)").map(|state| state.start);
        let mut machine = Self {
            disk: Disk::new(),
            port_driver: PortDriver::default(),
            standard_file: StandardFile::default(),
            answers: Vec::new(),
            actions: VecDeque::new(),
            cancel_key_at: None,
            set_error_at: None,
            troubles_end_at: None,
            neighbour_comes_when_hooked: false,
            longest_masked: 0,
            masked_for: 0,
            shortage: Shortage::Never,
            idle: Idle::default(),
            alerts: Vec::new(),
            dialog_texts: Vec::new(),
            chosen_buttons: Vec::new(),
            device_names: Vec::new(),
            fallible_calls: Vec::new(),
            failed_call: None,
            fonts_scaled: 0,
            others_served: 0,
            others_passed_on: 0,
            cycles: 0,
            rust_stack_used: 0,
            checks_passed: Vec::new(),
            cpu: native_cpu(),
            board,
            heap: Heap::new(),
            system: SystemState::default(),
            graphics: QuickDraw::new(),
            fonts: BTreeMap::new(),
            dialogs: BTreeMap::new(),
            front_dialog: 0,
            window: 0,
            rust_stack: program.find("(stack)"),
            panic_at: None,
            last_instruction: 0,
            deadline: 0,
            stack_top: random.u16(0x1000..0x2000),
            random,
            program,
            setup,
        };
        machine.start_up();
        Some(machine)
    }

    fn start_up(&mut self) {
        self.install_interrupt_entry();
        self.install_tools();
        self.install_quickdraw();
        self.install_font_manager();
        for segment in self.program.segments.clone() {
            self.add_handle(segment, 0, Use::Segment);
        }
        (_, self.window) = self.allocate_locked(&[0; port::BYTES as usize], Use::Shown);
        self.open_port(self.window);
        let end = u32::from(self.stack_top) + 1;
        let stack = end - u32::from(STACK_BYTES)..end;
        self.board.memory.allow(stack, access::STACK);
        self.cpu.set_s(self.stack_top);
        self.cpu.set_d(application::PAGE);
        self.cpu.set_dbr(application::BANK);
        self.mask_interrupts(self.setup.is_masked);
    }

    pub(super) fn memory(&self) -> &Memory {
        &self.board.memory
    }

    pub(super) fn renew_patience(&mut self) {
        self.deadline = self.board.now + self.setup.patience * self.setup.cycles_per_second;
    }

    pub fn printer(&mut self) -> &mut StyleWriter {
        &mut self.board.printer
    }

    pub fn plug_into(&mut self, port: Port) {
        self.board.cable = port;
    }

    pub fn time(&self) -> Duration {
        self.board.time()
    }

    /// The user or the application takes a while.
    pub fn let_pass(&mut self, time: Duration) {
        let cycles = (time.as_secs_f64() * self.setup.cycles_per_second as f64) as u64;
        self.renew_patience();
        self.deadline += cycles;
        self.spend(cycles);
    }

    /// Starts to fill [`Machine::checks_passed`]. The check with index `panic_at` there will fail.
    pub fn watch_checks(&mut self, panic_at: Option<usize>) {
        self.program.mark_checks(&mut self.board.memory);
        self.panic_at = panic_at;
    }

    /// The function that holds an address, and the offset in it.
    pub fn describe(&self, address: u32) -> String {
        self.program.describe(address)
    }

    pub fn scc_accesses(&self, port: Port) -> usize {
        self.board.channels[port as usize].accesses
    }

    pub fn receiver_overruns(&self) -> usize {
        self.board.channels.iter().map(|port| port.overruns).sum()
    }

    pub fn others_missed(&self) -> usize {
        self.board.others_missed
    }

    pub fn shows_watch(&self) -> bool {
        self.graphics.cursor == WATCH
    }

    /// The most of the application's stack that has been in use, leaving out the tools' own.
    pub fn machine_stack_used(&self) -> u32 {
        (u32::from(self.stack_top) + 1).saturating_sub(self.board.lowest_stack_write)
    }

    pub fn most_memory_held(&self) -> u32 {
        self.heap.peak
    }

    /// The driver can be unloaded after any call, so the system must not point into it then.
    pub(super) fn expect_no_hooks(&self) {
        if self.is_hooked() {
            self.fail("an interrupt hook was left behind");
        }
        if self.font_manager_is_patched() {
            self.fail("the patch of InstallWithStats was left behind");
        }
    }

    /// Between documents, everything is as the driver found it.
    pub fn expect_tidy(&self) {
        let heap = &self.heap;
        let graphics = &self.graphics;
        let is_set_back = |port: &super::scc::Channel| port.has_firmware_settings();
        let untidiness = [
            (heap.has_leak(), "a leaked handle"),
            (!self.disk.open_files.is_empty(), "a file was left open"),
            (
                self.disk.preferences != USUAL_PREFERENCES,
                "GS/OS's preferences were left changed",
            ),
            (self.port_driver.is_open, "the port driver was left open"),
            (
                self.standard_file.is_started_by_driver,
                "Standard File was left started",
            ),
            (
                self.vectors_are_bare() && self.jumps_left() != 0,
                "leaked jumps",
            ),
            (self.system.ids != self.jumps_left(), "a leaked ID"),
            (heap.count(Use::Picture) != 0, "a leaked picture"),
            (!self.dialogs.is_empty(), "a leaked dialog"),
            (graphics.ports.len() != 1, "a leaked port"),
            (
                graphics.current != self.window,
                "another port was left current",
            ),
            (
                graphics.cursor != APPLICATION_CURSOR,
                "another cursor was left showing",
            ),
            (
                graphics.buffers != USUAL_BUFFERS,
                "QuickDraw's buffers were left resized",
            ),
            (
                !self.board.channels.iter().all(is_set_back),
                "a serial port's settings were left changed",
            ),
        ];
        if let Some((_, complaint)) = untidiness.iter().find(|(is_so, _)| *is_so) {
            self.fail(complaint);
        }
    }
}
