//! Sends a stretch of memory behind the program's back, by the transmit interrupt.
//!
//! The handler sits at the very front of the system's interrupt chain, because the firmware's own
//! dispatch takes longer than a byte does. It passes on every interrupt that it has no byte for, so
//! AppleTalk and the other port go on working.

use crate::{Port, scc};
use toolbox_sys::Far;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::misc::{get_vector, set_vector};

toolbox_sys::assembly!("transmitter.s");

const INTERRUPT_MANAGER: u16 = 0x0004;
const FRAME_INTERRUPT: u16 = 0x000C;

unsafe extern "C" {
    fn transmit_interrupt();
    fn transmit_on_frame();
    fn transmit_set_next_frame_handler(next_handler: Far);
    /// Tells the handler its port and where to pass interrupts on to.
    fn transmit_prepare(registers: Far, next_handler: Far);
    /// Sets what to send. Both addresses are in one bank.
    fn transmit_set_span(start: Far, end: u16);
    /// Sends a byte if one is due. Returns 0 if there was nothing left to send.
    safe fn transmit_poll() -> u16;
}

pub struct Transmitter {
    /// Null unless the handler is in the chain.
    next_handler: Far,
    next_frame_handler: Far,
}

impl Transmitter {
    pub const fn new() -> Self {
        Self {
            next_handler: Far::NULL,
            next_frame_handler: Far::NULL,
        }
    }

    pub fn install(&mut self, port: Port) {
        if self.next_handler.is_null() {
            self.next_handler = get_vector(INTERRUPT_MANAGER);
            self.next_frame_handler = get_vector(FRAME_INTERRUPT);
            // SAFETY: the handlers are not in the chain yet, and these are the right addresses.
            unsafe {
                transmit_prepare(port.registers(), self.next_handler);
                transmit_set_next_frame_handler(self.next_frame_handler);
            }
            set_vectors(
                Far::to_code(transmit_interrupt),
                Far::to_code(transmit_on_frame),
            );
        }
    }

    /// Drops whatever is unsent.
    pub fn remove(&mut self, port: Port) {
        if let Some(next_handler) = core::mem::take(&mut self.next_handler).non_null() {
            without_interrupts(|| {
                port.write_register(scc::INTERRUPT_REGISTER, 0);
                // SAFETY: an empty span reads nothing.
                unsafe { transmit_set_span(Far::NULL, 0) };
                set_vectors(next_handler, self.next_frame_handler);
            });
        }
    }

    /// # Safety
    /// The handler must be installed, and the bytes must stay until they have gone or it is removed.
    pub unsafe fn start(&mut self, port: Port, start: Far, length: u16) {
        without_interrupts(|| {
            // SAFETY: passed on from the caller.
            unsafe { transmit_set_span(start, (start.address() as u16).wrapping_add(length)) };
            port.write_register(scc::INTERRUPT_REGISTER, scc::INTERRUPT_ON_TRANSMIT);
            transmit_poll();
        });
    }

    /// Polls for about two ticks, or until nothing is left. A byte then never waits for an interrupt.
    pub fn attend(&mut self) {
        const POLLS: u16 = 600;
        for _ in 0..POLLS {
            if self.is_idle() {
                break;
            }
        }
    }

    /// This also does the sending when the caller has interrupts masked.
    #[inline]
    pub fn is_idle(&mut self) -> bool {
        transmit_poll() == 0
    }
}

fn set_vectors(interrupt: Far, frame: Far) {
    without_interrupts(|| {
        set_vector(INTERRUPT_MANAGER, interrupt);
        set_vector(FRAME_INTERRUPT, frame);
    });
}
