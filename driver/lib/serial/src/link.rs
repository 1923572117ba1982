//! A StyleWriter's [`Link`] over a serial port.

use crate::transmitter::Transmitter;
use crate::{Clock, Port, coding, scc};
use stylewriter_protocol::{Link, Row, SECOND, SMALLEST_QUEUE, Ticks};
use toolbox_sys::memory::{attributes::WITHIN_A_BANK, block_move};
use toolbox_sys::{Block, Far};

pub(crate) const BAUD: u32 = 57_600;
/// Twice what the longest burst takes.
const BURST_LIMIT: Ticks = 3 * SECOND;

/// Questions need only [`SerialLink::open`]. Pages need [`SerialLink::start_queue`] too, which
/// hooks the interrupt chain: call [`SerialLink::stop_queue`] before the program can be unloaded.
pub struct SerialLink {
    port: Port,
    is_open: bool,
    is_beside_appletalk: bool,
    clock: Clock,
    transmitter: Transmitter,
    queue: Block,
    queue_size: u16,
}

impl SerialLink {
    pub const CLOSED: Self = Self {
        port: Port::Modem,
        is_open: false,
        is_beside_appletalk: false,
        clock: Clock::new(),
        transmitter: Transmitter::new(),
        queue: Block::NONE,
        queue_size: 0,
    };

    pub fn open(&mut self, port: Port) {
        self.port = port;
        self.is_open = true;
        self.is_beside_appletalk = port.other().is_set_to_appletalk();
        port.open(const { scc::baud_constant(BAUD) });
    }

    /// For a caller that knows better than the Control Panel's settings that it is on.
    pub fn give_way_to_appletalk(&mut self) {
        self.is_beside_appletalk = true;
    }

    pub fn queue(&self) -> Far {
        self.queue.start()
    }

    /// Gives everything back. It does nothing if the link is closed.
    pub fn close(&mut self) {
        self.stop_queue();
        if core::mem::take(&mut self.is_open) {
            self.port.close(&mut self.clock);
        }
    }

    /// Takes `wanted` bytes for the queue, or fewer if it must. False if even the least is too much.
    #[must_use]
    pub fn start_queue(&mut self, wanted: u16) -> bool {
        if self.take_memory(wanted, SMALLEST_QUEUE) {
            self.transmitter
                .install(self.port, !self.is_beside_appletalk);
        }
        self.queue.is_held()
    }

    /// A queue from which nothing is sent. `stop_queue` frees it.
    #[must_use]
    pub fn take_memory(&mut self, wanted: u16, least: u16) -> bool {
        self.stop_queue();
        self.queue_size =
            self.queue
                .allocate_up_to(wanted.into(), least.into(), WITHIN_A_BANK) as u16;
        self.queue.is_held()
    }

    pub fn stop_queue(&mut self) {
        self.transmitter.remove(self.port);
        self.queue.free();
    }
}

impl Link for SerialLink {
    fn now(&mut self) -> Ticks {
        self.clock.now()
    }

    fn receive(&mut self) -> Option<u8> {
        self.port.receive()
    }

    fn send(&mut self, bytes: &[u8]) {
        self.port.send(bytes, &mut self.clock);
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        self.port.send_fast(bytes, &mut self.clock);
    }

    fn queue_size(&self) -> u16 {
        self.queue_size
    }

    fn put(&mut self, at: u16, byte: u8) {
        self.queue.start::<u8>().set_byte(at, byte);
    }

    fn start_sending(&mut self, start: u16, end: u16) {
        // SAFETY: `start_queue` installed the handler, and `stop_queue` removes it before it frees the queue.
        if unsafe {
            self.transmitter
                .start(self.port, self.queue().plus(start), end - start)
        } {
            return;
        }
        // All of it goes now, as no printer is known to bear a pause inside a block.
        let began = self.now();
        while !self.is_idle() && self.now().wrapping_sub(began) < BURST_LIMIT {
            self.transmitter.attend();
        }
    }

    fn is_idle(&mut self) -> bool {
        self.transmitter.is_idle()
    }

    fn pass_time(&mut self) {
        self.transmitter.attend();
    }

    fn encode(&mut self, at: u16, row: &[u8], repeats: bool) -> u16 {
        // SAFETY: the outbox keeps room for the longest code after `at`.
        at + unsafe { coding::encode(row, repeats, self.queue.start::<u8>().plus(at)) }
    }

    fn advance(previous: &mut Row, row: &Row, difference: &mut Row) -> bool {
        coding::advance(previous, row, difference)
    }

    fn advance_in(previous: &mut Row, row: &Row, difference: &mut Row, zones: u16) -> bool {
        coding::advance_in(previous, row, difference, zones)
    }

    fn differ_in(one: &Row, other: &Row, zones: u16) -> bool {
        coding::differ_in(one, other, zones)
    }

    fn differ(one: &Row, other: &Row) -> bool {
        coding::differ(one, other)
    }

    fn copy(&mut self, from: u16, to: u16, count: u16) -> bool {
        block_move(self.queue().plus(from), self.queue().plus(to), count.into());
        true
    }
}
