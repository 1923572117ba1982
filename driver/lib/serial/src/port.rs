//! One of the two serial ports: setting it up, and single bytes.

use crate::{Clock, scc};
use toolbox_sys::Far;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::misc::fw_entry;

/// In a slot's firmware: the low byte of the Pascal initialisation routine's address.
const PASCAL_INIT: u16 = 0x0D;
/// A byte takes under a tick at 1200 baud, and 12 at 50.
const BYTE_LIMIT: u16 = 30;

/// The discriminant is the offset of the port's command register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Modem,
    Printer,
}

impl Port {
    pub fn slot(self) -> u16 {
        2 - self as u16
    }

    pub fn other(self) -> Self {
        if self == Self::Printer {
            Self::Modem
        } else {
            Self::Printer
        }
    }

    pub(crate) fn registers(self) -> Far {
        // SAFETY: the SCC's registers are at this address in every IIGS.
        unsafe { Far::at(scc::REGISTERS | self as u32) }
    }

    /// Whether any driver has called [`Port::open`] and not yet [`Port::close`].
    pub fn is_open(self) -> bool {
        matches!(
            self.read_register(scc::MARK_REGISTER),
            scc::OPEN_MARK | scc::PRINT_LOOP_MARK
        )
    }

    /// The same, but for a Print Manager driver.
    pub fn is_open_to_a_device(self) -> bool {
        self.read_register(scc::MARK_REGISTER) == scc::OPEN_MARK
    }

    pub fn mark_as_in_print_loop(self) {
        self.write_register(scc::MARK_REGISTER, scc::PRINT_LOOP_MARK);
    }

    /// The system's interrupt handler uses the chip too, so the two writes must not be parted.
    pub fn write_register(self, register: u8, value: u8) {
        without_interrupts(|| {
            self.registers().set_byte(0, register);
            self.registers().set_byte(0, value);
        });
    }

    pub fn read_register(self, register: u8) -> u8 {
        without_interrupts(|| {
            self.registers().set_byte(0, register);
            self.status()
        })
    }

    #[cfg(feature = "stylewriter")]
    pub(crate) fn has_transmit_interrupt(self) -> bool {
        Self::Printer.read_register(scc::PENDING_REGISTER) & scc::TRANSMIT_PENDING[self as usize]
            != 0
    }

    /// Read register 0.
    #[inline]
    pub fn status(self) -> u8 {
        self.registers().device_byte(0)
    }

    /// Takes the port over, with [`scc::baud_constant`]'s result. The channel is not reset, which
    /// would turn the line's driver off: a printer may hear that as a byte.
    pub fn open(self, baud_constant: u16) {
        let [low, high] = baud_constant.to_le_bytes();
        // Reading puts the register pointer back to 0, wherever it was left.
        self.status();
        self.write_register(scc::MASTER_REGISTER, scc::INTERRUPTS_ON);
        self.write_registers(&scc::FORMAT);
        self.write_clocks(scc::GENERATOR_CLOCKS);
        self.write_register(scc::BAUD_REGISTERS[0], low);
        self.write_register(scc::BAUD_REGISTERS[1], high);
        self.write_registers(&scc::SWITCH_ON);
        self.turn_off_interrupts();
        (0..scc::RECEIVER_BYTES).for_each(|_| _ = self.receive());
    }

    /// Turns its interrupts off, and clears any that is pending.
    pub(crate) fn turn_off_interrupts(self) {
        self.write_register(scc::INTERRUPT_REGISTER, 0);
        for command in scc::RESET_PENDING {
            self.registers().set_byte(0, command);
        }
    }

    fn write_clocks(self, sources: u8) {
        let crystal = if self == Self::Printer {
            scc::CRYSTAL
        } else {
            0
        };
        self.write_register(scc::CLOCK_REGISTER, sources | crystal);
    }

    /// Sends at 230,400 baud, and goes back to the port's own speed.
    pub fn send_fast(self, bytes: &[u8], clock: &mut Clock) {
        self.finish_sending(clock);
        self.write_clocks(scc::UNDIVIDED_CLOCKS);
        self.send(bytes, clock);
        self.finish_sending(clock);
        self.write_clocks(scc::GENERATOR_CLOCKS);
    }

    fn finish_sending(self, clock: &mut Clock) {
        let start = clock.now();
        while self.read_register(1) & scc::ALL_SENT == 0
            && clock.now().wrapping_sub(start) < BYTE_LIMIT
        {}
    }

    fn write_registers(self, settings: &[[u8; 2]]) {
        for &[register, value] in settings {
            self.write_register(register, value);
        }
    }

    /// Lets the last byte leave, then has the firmware put back the Control Panel's settings. The
    /// chip's own cannot be read.
    pub fn close(self, clock: &mut Clock) {
        self.finish_sending(clock);
        if self.is_given_to_a_card() {
            // The slot's firmware is now the card's, so only the mark is taken off.
            return self.write_register(scc::MARK_REGISTER, 0);
        }
        self.drop_leftover_claim();
        self.call_firmware(PASCAL_INIT, [0, 0xC0 + self.slot(), self.slot() << 4]);
    }

    /// `entry` is the place in the slot's page that holds the low byte of the routine's address.
    pub(crate) fn call_firmware(self, entry: u16, [a, x, y]: [u16; 3]) {
        let page = (0xC0 + self.slot()) << 8;
        // SAFETY: the slot's firmware is only read.
        let firmware: Far = unsafe { Far::at(page.into()) };
        fw_entry(a, x, y, page | u16::from(firmware.device_byte(entry)));
    }

    /// False if the transmitter is still busy.
    #[inline]
    pub fn try_send(self, byte: u8) -> bool {
        let is_empty = self.status() & scc::TRANSMITTER_EMPTY != 0;
        if is_empty {
            self.registers().set_byte(scc::DATA_OFFSET, byte);
        }
        is_empty
    }

    /// Gives up on a transmitter that has stopped; the missing reply then reports it.
    pub fn send(self, bytes: &[u8], clock: &mut Clock) {
        // An overrun stays latched until it is cleared. That drops a waiting byte in MAME, so it is
        // done before a question and not after each byte of the reply.
        self.registers().set_byte(0, scc::RESET_ERRORS);
        let start = clock.now();
        for &byte in bytes {
            while !self.try_send(byte) && clock.now().wrapping_sub(start) < BYTE_LIMIT {}
        }
    }

    pub fn receive(self) -> Option<u8> {
        (self.status() & scc::RECEIVED != 0).then(|| self.registers().device_byte(scc::DATA_OFFSET))
    }
}
