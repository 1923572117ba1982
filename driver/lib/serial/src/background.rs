//! A StyleWriter's line for a program that sends while others run.
//!
//! It never turns the chip's interrupt on. Any program may take the interrupt vector at any moment,
//! and an interrupt that nobody clears stops the machine. So the bytes go only as they are polled.

use crate::link::BAUD;
use crate::{Clock, Port, scc};
use toolbox_sys::Far;
use toolbox_sys::entry::without_interrupts;

toolbox_sys::assembly!("polling.s");

const BAUD_CONSTANT: u16 = scc::baud_constant(BAUD);
/// As `polling.s` has it.
const _: () = assert!(scc::MARK_REGISTER == 15 && scc::OPEN_MARK == 0x40);

unsafe extern "C" {
    fn polling_start(bytes: Far, length: u16, port: u16);
    safe fn polling_set_share(bytes: u16);
    safe fn polling_send(most: u16) -> u16;
}

/// A program has one. Its own assembly can call `send_polled` and `send_ticks_share`.
pub struct BackgroundLine {
    pub port: Port,
    pub clock: Clock,
    is_open: bool,
}

impl BackgroundLine {
    pub const CLOSED: Self = Self {
        port: Port::Modem,
        clock: Clock::new(),
        is_open: false,
    };

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// It may be open already. Not in an interrupt.
    pub fn open(&mut self) {
        self.forget();
        self.port.open(BAUD_CONSTANT);
        self.is_open = true;
    }

    /// False if the firmware or another program has set the port up since it was opened.
    pub fn can_send(&self) -> bool {
        self.is_open
            && self.port.is_open_to_a_device()
            && self.port.read_register(scc::BAUD_REGISTERS[0]) == BAUD_CONSTANT as u8
    }

    /// Drops whatever is unsent. A port that another has taken is left as it is. Not in an
    /// interrupt.
    pub fn close(&mut self) {
        let is_ours = self.can_send();
        self.forget();
        if is_ours {
            self.port.close(&mut self.clock);
        }
    }

    /// Counts as closed from now on, without touching the port.
    pub fn forget(&mut self) {
        self.is_open = false;
        // SAFETY: an empty burst reads nothing.
        unsafe { self.start(Far::NULL, 0) };
    }

    /// # Safety
    /// It must be able to send, and the bytes must lie in one bank until it is idle or closed.
    pub unsafe fn start(&mut self, bytes: Far, length: u16) {
        // SAFETY: passed on from the caller.
        without_interrupts(|| unsafe { polling_start(bytes, length, self.port as u16) });
    }

    /// How many bytes `send_ticks_share` may wait for.
    pub fn set_share(&mut self, bytes: u16) {
        polling_set_share(bytes);
    }

    pub fn unsent(&self) -> u16 {
        polling_send(0)
    }

    /// Sends any bytes that are due.
    pub fn is_idle(&mut self) -> bool {
        polling_send(2) == 0
    }
}
