//! Sends a stretch of memory behind the program's back, by the transmit interrupt.
//!
//! The handler sits at the very front of the system's interrupt chain, because the firmware's own
//! dispatch takes longer than a byte does. It passes on every interrupt that it has no byte for. It
//! would delay AppleTalk too much, so beside that it is only polled.

use crate::hooks::Hooks;
use crate::{Port, scc};
use toolbox_sys::Far;
use toolbox_sys::entry::without_interrupts;

toolbox_sys::assembly!("transmitter.s");

unsafe extern "C" {
    fn transmit_interrupt();
    fn transmit_on_frame();
    fn transmit_set_next_frame_handler(next_handler: Far);
    /// Tells the handler its port and where to pass interrupts on to.
    fn transmit_prepare(registers: Far, next_handler: Far);
    /// From now until the next `transmit_prepare`, the interrupt is cleared before each byte.
    safe fn transmit_clear_each_time();
    /// Sets what to send. Both addresses are in one bank.
    fn transmit_set_span(start: Far, end: u16);
    /// Sends a byte if one is due. Returns 0 if there was nothing left to send.
    safe fn transmit_poll() -> u16;
}

pub struct Transmitter {
    hooks: Hooks,
    is_installed: bool,
    knows_the_chip: bool,
}

impl Transmitter {
    pub const fn new() -> Self {
        Self {
            hooks: Hooks::NONE,
            is_installed: false,
            knows_the_chip: false,
        }
    }

    pub fn install(&mut self, port: Port, may_hook: bool) {
        self.is_installed = true;
        self.knows_the_chip = false;
        // SAFETY: the handlers are not in the chain yet, and these are the right addresses.
        let prepare = |[interrupt, frame]: [Far; 2]| unsafe {
            transmit_prepare(port.registers(), interrupt);
            transmit_set_next_frame_handler(frame);
        };
        prepare([Far::NULL; 2]);
        if may_hook {
            let handlers = [
                Far::to_code(transmit_interrupt),
                Far::to_code(transmit_on_frame),
            ];
            self.hooks.insert(handlers, prepare);
        }
    }

    /// Drops whatever is unsent.
    pub fn remove(&mut self, port: Port) {
        if core::mem::take(&mut self.is_installed) {
            port.turn_off_interrupts();
            // SAFETY: an empty span reads nothing.
            without_interrupts(|| unsafe { transmit_set_span(Far::NULL, 0) });
            self.hooks.remove();
        }
    }

    /// False if the bytes will go only as they are polled for.
    ///
    /// # Safety
    /// The handler must be installed, and the bytes must stay until they have gone or it is removed.
    pub unsafe fn start(&mut self, port: Port, start: Far, length: u16) -> bool {
        let interrupts = self.hooks.is_first();
        let end = (start.address() as u16).wrapping_add(length);
        without_interrupts(|| {
            // SAFETY: passed on from the caller.
            unsafe { transmit_set_span(start, end) };
            if interrupts {
                port.write_register(scc::INTERRUPT_REGISTER, scc::INTERRUPT_ON_TRANSMIT);
                transmit_poll();
                if !core::mem::replace(&mut self.knows_the_chip, true) {
                    Self::examine(port);
                }
            }
        });
        interrupts
    }

    /// Sends a byte when one is asked for, and looks whether that ended the asking. Clearing the
    /// interrupt every time would slow a chip that has no need of it.
    fn examine(port: Port) {
        /// Longer than a byte takes, on any accelerator.
        const POLLS: u16 = 20_000;
        let is_empty = || port.status() & scc::TRANSMITTER_EMPTY != 0;
        (0..POLLS).find(|_| is_empty());
        transmit_poll();
        if port.has_transmit_interrupt() && !is_empty() {
            transmit_clear_each_time();
        }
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
