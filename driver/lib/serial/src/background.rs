//! A StyleWriter's line for a program that sends while others run.

use crate::link::BAUD;
use crate::transmitter::{Hooking, Transmitter};
use crate::{Clock, Port, scc};
use toolbox_sys::Far;

pub struct BackgroundLine {
    pub port: Port,
    pub clock: Clock,
    is_open: bool,
    transmitter: Transmitter,
}

impl BackgroundLine {
    pub const CLOSED: Self = Self {
        port: Port::Modem,
        clock: Clock::new(),
        is_open: false,
        transmitter: Transmitter::new(),
    };

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// It may be open already. Not in an interrupt.
    pub fn open(&mut self) {
        self.transmitter.remove(self.port);
        self.is_open = true;
        self.port.open(const { scc::baud_constant(BAUD) });
        self.transmitter.install(self.port, Hooking::Interrupt);
    }

    /// False if another program has hooked the interrupts since it was opened.
    pub fn can_send(&self) -> bool {
        self.is_open && self.transmitter.gets_interrupts()
    }

    /// Drops whatever is unsent. Not in an interrupt.
    pub fn close(&mut self) {
        self.transmitter.remove(self.port);
        if core::mem::take(&mut self.is_open) {
            self.port.close(&mut self.clock);
        }
    }

    /// # Safety
    /// It must be able to send, and the bytes must lie in one bank until it is idle or closed.
    pub unsafe fn start(&mut self, bytes: Far, length: u16) {
        // SAFETY: passed on from the caller.
        unsafe { self.transmitter.start(self.port, bytes, length) };
    }

    pub fn is_idle(&mut self) -> bool {
        self.transmitter.is_idle()
    }
}
