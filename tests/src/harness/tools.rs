//! The tool dispatcher, and the stand-ins that need no file of their own: the Tool Locator, the
//! Miscellaneous Tools, the Print Manager, and GS/OS's devices.

use super::application::IDLE_PROCEDURE;
use super::heap::{LASTING_ID, OUT_OF_MEMORY};
use super::memory::access;
use super::processor::VECTORS;
use super::standard_file::PUT_FILE;
use super::{Entry, Machine, Port, fonts, long};

const DISPATCHER: u32 = 0xE1_0000;
const GSOS: u32 = 0xE1_00B0;
const PORT_DRIVER_NAME: u32 = 0xE1_1700;
const DOCUMENT_NAME: (u32, &[u8]) = (0xE1_1740, b"\x06Report");
/// The start of the Print Manager's table of calls, which is their count.
const PRINT_MANAGER_TABLE: (u32, u8) = (0xE1_1780, 0x38);
/// In a slot's firmware: the place that gives the Pascal initialisation routine's, and that one.
const PASCAL_INIT: (u32, u8) = (0x0D, 0x45);
const EXTENDED_ENTRY: (u32, u8) = (0x12, 0x49);
const SERIAL_FLAGS: u32 = 0xE1_0104;
const ROM_VERSION: u32 = 0xFF_FB59;
const DISPATCH_CYCLES: u64 = 150;

const GET_TICK: u16 = 0x2503;
const GET_OS_EVENT: u16 = 0x1606;
const ALERT_WINDOW: u16 = 0x590E;
const NEW_MODAL_DIALOG: u16 = 0x0A15;
/// A loop that reads the clock this often, this many times running, is only waiting.
const WAITING_CYCLES: u64 = 8000;
const WAITING_READS: u64 = 3;

/// Which of the calls that can fail do so. They are counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shortage {
    #[default]
    Never,
    At(usize),
    /// That call, and each later one that needs the same thing: memory, the disk or the port.
    From(usize),
}

#[derive(Default)]
pub struct SystemState {
    pub ticks: u32,
    /// How many from GetNewID have not been deleted.
    pub ids: usize,
    /// The driver's count of cycles when it last read the clock, and its reads in this wait.
    clock_read_at: u64,
    clock_reads: u64,
    /// The driver has emptied the queue of keys, and is waiting for an answer on the text screen.
    pub awaits_key: bool,
}

impl Machine {
    pub(super) fn install_tools(&mut self) {
        self.add_stand_in(DISPATCHER);
        self.add_stand_in(GSOS);
        self.install_text_screen();
        // Close to a wrap of the low word, which is all that the driver keeps.
        self.system.ticks = 0x1_0000 - self.random.u32(..240);
        let flags = self.setup.claimed.map_or(0, |port| 7 << (3 * port as u8));
        self.board.memory.map(SERIAL_FLAGS, &[flags], access::READ);
        self.board
            .memory
            .map(ROM_VERSION, &[self.setup.rom], access::READ);
        let memory = &mut self.board.memory;
        memory.map(DOCUMENT_NAME.0, DOCUMENT_NAME.1, access::READ);
        memory.map(
            PRINT_MANAGER_TABLE.0,
            &[PRINT_MANAGER_TABLE.1, 0],
            access::READ,
        );
        for port in Port::BOTH {
            for (offset, entry) in [PASCAL_INIT, EXTENDED_ENTRY] {
                let at = (0xC0 + u32::from(port.slot())) << 8 | offset;
                self.board.memory.map(at, &[entry], access::READ);
            }
        }
    }

    pub(super) fn stand_in(&mut self, at: u32) {
        self.expect_full_native_mode();
        let caller = self.pull_address();
        let outcome = match at {
            DISPATCHER => self.dispatch(self.cpu.x()),
            GSOS => self.gsos(),
            IDLE_PROCEDURE => self.idle_procedure(),
            fonts::INSTALL_WITH_STATS => {
                let dispatchers_caller = self.pull_address();
                let outcome = self.install_with_stats();
                self.push_address(dispatchers_caller);
                outcome
            }
            _ => self.standard_bottleneck(at),
        };
        self.report_complaint();
        self.return_to(caller, outcome.err().unwrap_or(0));
    }

    fn dispatch(&mut self, number: u16) -> Result<(), u16> {
        if !matches!(number, GET_TICK | GET_OS_EVENT) {
            self.system.clock_reads = 0;
        }
        self.spend(DISPATCH_CYCLES);
        if matches!(number, ALERT_WINDOW | NEW_MODAL_DIALOG | PUT_FILE)
            && !self.has_room_for_window()
        {
            self.fail("a hang, in a window that was opened without 32 KB free");
        }
        match number & 0xFF {
            0x06 if self.shows_text_screen() => self.read_text_screen(number),
            0x01 | 0x03 => self.miscellaneous(number),
            0x02 => self.memory_manager(number),
            0x04 | 0x12 => self.quickdraw(number),
            0x06 | 0x0E | 0x15 => self.desktop(number),
            0x13 => self.print_manager(number),
            0x17 => self.standard_file_call(number),
            0x1B => self.font_manager(number),
            _ => self.lack_stand_in(number),
        }
    }

    pub(super) fn lack_stand_in(&self, number: u16) -> ! {
        self.fail(&format!(
            "the harness has no stand-in for call ${number:04X}"
        ))
    }

    /// Technical Note 51 promises nothing without it.
    fn has_room_for_window(&self) -> bool {
        let is_short = matches!(self.shortage, Shortage::From(_))
            && matches!(self.failed_call, Some((_, OUT_OF_MEMORY)));
        !is_short && self.free_memory() >= 32 * 1024
    }

    /// Starts a call that needs memory, once its inputs have been pulled.
    pub(super) fn may_fail(&mut self, name: &'static str) -> Result<(), u16> {
        self.may_fail_with(name, OUT_OF_MEMORY)
            .inspect_err(|_| self.purge())
    }

    pub(super) fn may_fail_with(&mut self, name: &'static str, error: u16) -> Result<(), u16> {
        self.move_unlocked_blocks();
        let index = self.fallible_calls.len();
        self.fallible_calls.push(name);
        match self.shortage {
            Shortage::At(call) | Shortage::From(call) if index == call => {
                self.failed_call = Some((name, error));
                Err(error)
            }
            Shortage::From(_) if self.failed_call.is_some_and(|call| call.1 == error) => Err(error),
            _ => Ok(()),
        }
    }

    fn miscellaneous(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // GetTSPtr
            0x0901 => {
                let table = match (self.pull_word(), self.pull_word()) {
                    (0x13, 0) => PRINT_MANAGER_TABLE.0,
                    (0x1B, 0) => fonts::TOOL_TABLE,
                    // The Tool Locator's own is withheld, so the driver looks for no init.
                    (0x01, 0) => return Err(0x0001),
                    _ => self.lack_stand_in(number),
                };
                self.may_fail("GetTSPtr")?;
                self.give_long(table);
            }
            0x0F01 => {
                let _version = self.pull_word();
                let _tool_set = self.pull_word();
                self.may_fail("LoadOneTool")?;
            }
            // ReadTimeHex: a Monday, 15 September 1986, at 13:45:30
            0x0D03 => {
                let at = u32::from(self.cpu.s()) + 1;
                self.board.store_bytes(at, &[30, 45, 13, 86, 14, 8, 0, 2]);
            }
            // ReadBParam
            0x0C03 => {
                let parameter = self.pull_word();
                let appletalk = self.setup.appletalk;
                let is_on = |port| self.setup.rom == 3 && appletalk == Some(port);
                self.give_word(match parameter {
                    0x00 => 2 * u16::from(is_on(Port::Printer)),
                    0x0C => 2 * u16::from(is_on(Port::Modem)),
                    0x05 | 0x11 => 0,
                    0x27 => appletalk.is_none().into(),
                    _ => self.lack_stand_in(number),
                });
            }
            // GetAddr
            0x1603 if self.pull_word() == 0x000E => self.give_long(SERIAL_FLAGS),
            // GetNewID
            0x2003 if self.pull_word() == LASTING_ID & 0xF000 => {
                self.may_fail("GetNewID")?;
                self.system.ids += 1;
                self.give_word(LASTING_ID);
            }
            // DeleteID
            0x2103 if self.pull_word() == LASTING_ID => self.system.ids -= 1,
            // SetVector
            0x1003 => {
                let handler = self.pull_long();
                let vector = self.pull_vector();
                let memory = &mut self.board.memory;
                memory.set_bytes(vector, &handler.to_le_bytes()[..3]);
            }
            // GetVector
            0x1103 => {
                let vector = self.pull_vector();
                self.give_long(self.memory().pointer(vector));
            }
            // FWEntry
            0x2403 => self.call_port_firmware(),
            GET_TICK => {
                self.skip_wait();
                self.give_long(self.system.ticks);
            }
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }

    /// Returns where the handler's address is kept.
    fn pull_vector(&mut self) -> u32 {
        let number = self.pull_word();
        match VECTORS.iter().find(|vector| vector.number == number) {
            Some(vector) => vector.jump + 1,
            None => self.fail(&format!("the harness has no vector ${number:04X}")),
        }
    }

    fn call_port_firmware(&mut self) {
        let inputs = [(); 4].map(|()| self.pull_word());
        if inputs[0] as u8 == EXTENDED_ENTRY.1 {
            // GetModeBits, of firmware that nobody has used.
            let list = u32::from_le_bytes([inputs[3], inputs[2], inputs[1], 0].map(|at| at as u8));
            if self.memory().bytes(list, 2) != [3, 0] {
                self.fail("the port's firmware was asked for more than its mode");
            }
            return self.board.store_bytes(list + 2, &[0; 6]);
        }
        let Some(port) = Port::BOTH.into_iter().find(|port| {
            let page = 0xC0 + port.slot();
            inputs[..3] == [page << 8 | u16::from(PASCAL_INIT.1), port.slot() << 4, page]
        }) else {
            self.fail("FWEntry was not given a port's Pascal initialisation");
        };
        if self.setup.card == Some(port) || self.setup.appletalk == Some(port) {
            self.fail("a port that belongs to another was initialised");
        }
        if self.board.channels[port as usize].has_interrupt_pending() {
            self.fail("a port was given back with an interrupt pending");
        }
        if let Err(complaint) = self.board.channels[port as usize].initialise_by_firmware() {
            self.fail(&complaint);
        }
        self.board.reschedule();
    }

    /// To the driver this is a GetTick that took long, at a time when nothing could be missed.
    fn skip_wait(&mut self) {
        let system = &mut self.system;
        let since = self.cycles - std::mem::replace(&mut system.clock_read_at, self.cycles);
        if !self.setup.skips_waits || !self.board.line_is_quiet() || since > WAITING_CYCLES {
            system.clock_reads = 0;
            return;
        }
        system.clock_reads += 1;
        let reads = system.clock_reads;
        if reads >= WAITING_READS {
            // With no ticks, the driver has to see every edge of the blanking.
            let edges = if self.is_masked() { 1 } else { reads.min(12) };
            for _ in 0..edges {
                if self.board.line_is_quiet() {
                    self.spend(self.board.next_blanking_edge.saturating_sub(self.board.now));
                }
            }
            self.system.clock_read_at = self.cycles;
        }
    }

    fn print_manager(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // PrValidate
            0x0A13 => {
                let record = self.pull_long();
                let reply = self.enter_driver(Entry::Validate, &long(record));
                self.give_word(reply.result as u16);
                if reply.error != 0 {
                    return Err(reply.error);
                }
            }
            // PrDevPrChanged
            0x1913 => {
                let mut at = self.pull_pointer();
                for _ in 0..3 {
                    self.device_names.push(self.memory().pascal_string(at));
                    at += 1 + u32::from(self.memory().byte(at));
                }
            }
            // PrGetPortDvrName
            0x2913 => {
                self.may_fail("PrGetPortDvrName")?;
                let name = self.setup.port_driver.as_bytes();
                let name = [&[name.len() as u8], name].concat();
                self.board.memory.map(PORT_DRIVER_NAME, &name, access::READ);
                self.give_long(PORT_DRIVER_NAME);
            }
            0x1C13 | 0x1E13 | 0x1F13 => self.port_driver_call(number)?,
            // PrGetDocName
            0x3613 => self.give_long(DOCUMENT_NAME.0),
            // PrDevIsItSafe
            0x3013 => self.give_word(self.setup.port_driver_is_safe.into()),
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }

    /// The devices are a disk, the console and, if it is on, AppleTalk.
    fn gsos(&mut self) -> Result<(), u16> {
        const D_INFO: u16 = 0x202C;
        const D_STATUS: u16 = 0x202D;
        const IDS: [u16; 3] = [0x0003, 0x000A, 0x001D];
        const GET_PORT: u16 = 0x8001;
        const BAD_COUNT: u16 = 0x04;
        const NO_SUCH_DEVICE: u16 = 0x11;
        const BAD_CODE: u16 = 0x21;
        let number = self.pull_word();
        let block = self.pull_pointer();
        if !matches!(number, D_INFO | D_STATUS) {
            return self.file_call(number, block);
        }
        let [count, device, code] = [0, 2, 4].map(|at| self.memory().word(block + at));
        let id = IDS
            [..2 + usize::from(self.setup.appletalk.is_some() && self.setup.has_appletalk_driver)]
            .get(usize::from(device).wrapping_sub(1))
            .ok_or(NO_SUCH_DEVICE)?;
        match (number, self.setup.appletalk) {
            (D_INFO, _) if count == 8 => {
                let name = self.memory().pointer(block + 4);
                self.board.store_bytes(name + 2, b"\x07\0.DEVICE");
                self.board.store_bytes(block + 20, &id.to_le_bytes());
            }
            (D_INFO, _) => return Err(BAD_COUNT),
            (D_STATUS, Some(port)) if (count, *id, code) == (5, IDS[2], GET_PORT) => {
                let list = self.memory().pointer(block + 6);
                self.board.store_bytes(list, &port.slot().to_le_bytes());
            }
            _ => return Err(BAD_CODE),
        }
        Ok(())
    }
}
