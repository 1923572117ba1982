//! One channel of the Z8530, as far as asynchronous sending and receiving go.

use std::collections::VecDeque;

const RECEIVER_BYTES: usize = 3;
/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: u64 = 10;
const BAUD: u64 = 57_600;

/// The discriminant is the offset of the channel's command register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Modem,
    Printer,
}

impl Port {
    pub const BOTH: [Self; 2] = [Self::Modem, Self::Printer];

    pub fn slot(self) -> u16 {
        2 - self as u16
    }

    /// The write registers as the slot's firmware leaves them.
    fn firmware_settings(self) -> [u8; 16] {
        let (clocks, baud) = match self {
            Self::Printer => (0xD2, 0x0A),
            Self::Modem => (0x52, 0x5E),
        };
        [
            0, 0, 0, 0xC1, 0x44, 0x6A, 0, 0, 0, 0, 0, clocks, baud, 0, 0x01, 0,
        ]
    }
}

pub fn cycles_per_byte(cycles_per_second: u64) -> u64 {
    cycles_per_second * BITS_PER_BYTE / BAUD
}

pub struct Channel {
    port: Port,
    registers: [u8; 16],
    /// The register that the next access reaches.
    pub pointer: usize,
    holding: Option<u8>,
    /// With the cycle at which its last bit leaves.
    shifting: Option<(u8, u64)>,
    cycles_per_byte: u64,
    has_emptied: bool,
    /// As in KEGS, only the command for it clears the transmit interrupt.
    pub is_sticky: bool,
    received: VecDeque<u8>,
    /// Bytes that came while the receiver was full.
    pub overruns: usize,
    pub accesses: usize,
}

impl Channel {
    pub fn new(port: Port, cycles_per_byte: u64) -> Self {
        Self {
            port,
            registers: port.firmware_settings(),
            pointer: 0,
            holding: None,
            shifting: None,
            cycles_per_byte,
            has_emptied: false,
            is_sticky: false,
            received: VecDeque::new(),
            overruns: 0,
            accesses: 0,
        }
    }

    pub fn initialise_by_firmware(&mut self) -> Result<(), String> {
        self.registers = self.port.firmware_settings();
        self.expect_silence("the firmware's settings came back")
    }

    pub fn has_firmware_settings(&self) -> bool {
        self.registers == self.port.firmware_settings()
    }

    fn expect_silence(&self, event: &str) -> Result<(), String> {
        match self.shifting {
            Some(_) => Err(format!("{event} while a byte was still leaving")),
            None => Ok(()),
        }
    }

    /// 57600 baud from the generator, 8 bits, no parity, one stop bit and no handshake.
    fn suits_a_stylewriter(&self) -> bool {
        let crystal = if self.port == Port::Printer { 0x80 } else { 0 };
        let wanted = [
            (3, 0xE1, 0xC1),
            (4, 0xCD, 0x44),
            (5, 0x78, 0x68),
            (11, 0xF8, if self.is_fast() { 0 } else { 0x50 } | crystal),
            (12, 0xFF, 0),
            (13, 0xFF, 0),
            (14, 0x1B, 0x01),
        ];
        wanted
            .iter()
            .all(|&(register, mask, value)| self.registers[register] & mask == value)
    }

    pub fn is_interrupting(&self) -> bool {
        self.has_emptied && self.interrupts_on_transmit()
    }

    /// It stays so while it is disabled, and the ROM may then take it for AppleTalk's.
    pub fn has_interrupt_pending(&self) -> bool {
        self.has_emptied
    }

    /// Both clocks come straight from the crystal.
    pub fn is_fast(&self) -> bool {
        self.registers[11] & 0x78 == 0
    }

    fn interrupts_on_transmit(&self) -> bool {
        self.registers[1] & 0x02 != 0
    }

    pub fn is_quiet(&self) -> bool {
        self.shifting.is_none()
    }

    pub fn read_command(&mut self) -> Result<u8, String> {
        match std::mem::take(&mut self.pointer) {
            0 => Ok(u8::from(!self.received.is_empty()) | u8::from(self.holding.is_none()) << 2),
            1 => Ok(u8::from(self.shifting.is_none())),
            register @ (12 | 13 | 15) => Ok(self.registers[register]),
            register => Err(format!("the harness has no SCC read register {register}")),
        }
    }

    pub fn write_command(&mut self, byte: u8) -> Result<(), String> {
        /// Both channels share register 9. Technical Note 18 says what may be written to it.
        const SYSTEM_BITS: u8 = 0x0A;
        const POINT_HIGH: u8 = 1;
        const RESET_TRANSMIT_INTERRUPT: u8 = 5;
        match std::mem::take(&mut self.pointer) {
            0 => {
                let command = byte >> 3 & 7;
                self.pointer = usize::from(byte & if command == POINT_HIGH { 15 } else { 7 });
                self.has_emptied &= command != RESET_TRANSMIT_INTERRUPT;
            }
            9 if byte != SYSTEM_BITS => {
                return Err(format!(
                    "${byte:02X} in WR9 resets a channel or upsets the other"
                ));
            }
            9 => {}
            11 => {
                self.registers[11] = byte;
                return self.expect_silence("the clocks were changed");
            }
            register => self.registers[register] = byte,
        }
        Ok(())
    }

    pub fn read_data(&mut self) -> u8 {
        self.received.pop_front().unwrap_or(0)
    }

    pub fn write_data(&mut self, byte: u8, now: u64) -> Result<(), String> {
        if !self.suits_a_stylewriter() {
            return Err("a byte was sent with the port not set to 57600 8N1".into());
        }
        if self.holding.replace(byte).is_some() {
            return Err("a byte was written over one that had not left".into());
        }
        self.has_emptied &= self.is_sticky;
        if self.shifting.is_none() {
            self.start_shifting(now);
        }
        Ok(())
    }

    fn start_shifting(&mut self, now: u64) {
        self.shifting = self
            .holding
            .take()
            .map(|byte| (byte, now + self.cycles_per_byte));
        self.has_emptied |= self.shifting.is_some() && self.interrupts_on_transmit();
    }

    pub fn next_departure(&self) -> Option<u64> {
        self.shifting.map(|(_, gone_at)| gone_at)
    }

    /// A byte that has left by `now`.
    pub fn take_sent(&mut self, now: u64) -> Option<u8> {
        let (byte, gone_at) = self.shifting.filter(|&(_, gone_at)| gone_at <= now)?;
        self.start_shifting(gone_at);
        Some(byte)
    }

    pub fn receive(&mut self, byte: u8) {
        if !self.suits_a_stylewriter() || self.is_fast() {
            return;
        }
        if self.received.len() == RECEIVER_BYTES {
            self.received.pop_back();
            self.overruns += 1;
        }
        self.received.push_back(byte);
    }
}
