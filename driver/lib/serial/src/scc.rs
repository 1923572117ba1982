//! Facts about the Zilog 8530, from its data sheet and Apple IIGS Technical Note 18.

/// Channel B's command register. Channel A's follows it, then the two data registers.
pub const REGISTERS: u32 = 0xE0_C038;
pub const DATA_OFFSET: u16 = 2;

/// Bits of read register 0.
pub const RECEIVED: u8 = 0x01;
pub const TRANSMITTER_EMPTY: u8 = 0x04;
pub const CLEAR_TO_SEND: u8 = 0x20;
/// In read register 1: the last bit has left.
pub const ALL_SENT: u8 = 0x01;

/// A command for write register 0.
pub const RESET_ERRORS: u8 = 0x30;
/// Those that clear a transmit interrupt and a status interrupt.
pub const RESET_PENDING: [u8; 2] = [0x28, 0x10];
pub const RECEIVER_BYTES: u8 = 3;

/// Channel A's read register 3 shows the interrupts of both. The bits are B's and A's.
pub const PENDING_REGISTER: u8 = 3;
pub const TRANSMIT_PENDING: [u8; 2] = [0x02, 0x10];

pub const INTERRUPT_REGISTER: u8 = 1;
pub const INTERRUPT_ON_TRANSMIT: u8 = 0x02;

/// Both channels share register 9, and the system needs its low bits to stay as they are here.
pub const MASTER_REGISTER: u8 = 9;
pub const INTERRUPTS_ON: u8 = 0x0A;

/// The crystal is wired to channel A.
pub const CLOCK_REGISTER: u8 = 11;
pub const CRYSTAL: u8 = 0x80;
pub const GENERATOR_CLOCKS: u8 = 0x50;
/// Both come straight from the crystal, for 230,400 baud.
pub const UNDIVIDED_CLOCKS: u8 = 0x00;

/// The low and the high byte of 115,200 / baud - 2.
pub const BAUD_REGISTERS: [u8; 2] = [12, 13];

/// One of the few registers that can be read back, so drivers in separate files use it to tell each
/// other that a port is open. The mark enables an interrupt that only the synchronous modes raise.
/// A reset leaves $F8 there and the firmware 0.
pub const MARK_REGISTER: u8 = 15;
pub const OPEN_MARK: u8 = 0x40;
/// The Print Manager's driver can be unloaded with its port open, so it has a mark that it ignores.
pub const PRINT_LOOP_MARK: u8 = 0x50;

/// Registers and values for 8 bits, no parity and one stop bit, with no interrupts or handshake.
pub const FORMAT: [[u8; 2]; 6] = [
    [4, 0x44],
    [3, 0xC0],
    [5, 0x62],
    [10, 0x00],
    [1, 0x00],
    [MARK_REGISTER, OPEN_MARK],
];
/// The generator, the receiver and the transmitter.
pub const SWITCH_ON: [[u8; 2]; 3] = [[14, 0x01], [3, 0xC1], [5, 0x6A]];

pub const fn baud_constant(baud: u32) -> u16 {
    (115_200 / baud - 2) as u16
}

/// Whole values of registers 9 and 11, for programs that set a channel up by themselves.
pub const RESET_CHANNEL_A: u8 = 0x80 | INTERRUPTS_ON;
pub const RESET_CHANNEL_B: u8 = 0x40 | INTERRUPTS_ON;
pub const CLOCKS_A: u8 = CRYSTAL | GENERATOR_CLOCKS;
pub const CLOCKS_B: u8 = GENERATOR_CLOCKS;
