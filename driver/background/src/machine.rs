//! What the spooler is given to work with: the serial line, the chunks, and a block's memory.

use crate::store::ChunkStore;
use iigs_serial::BackgroundLine;
use stylewriter_spool::{BlockMemory, Chunk, SerialLine, Store};
use toolbox_sys::Block;
use toolbox_sys::memory::attributes::WITHIN_A_BANK;

pub struct Machine {
    pub line: BackgroundLine,
    pub store: ChunkStore,
    block: Block,
}

impl Machine {
    pub const IDLE: Self = Self {
        line: BackgroundLine::CLOSED,
        store: ChunkStore::EMPTY,
        block: Block::NONE,
    };
}

impl Store for Machine {
    fn length(&self, chunk: Chunk) -> Option<u16> {
        self.store.bytes(chunk).map(|(_, length)| length)
    }

    fn byte(&self, chunk: Chunk, at: u16) -> u8 {
        self.store
            .bytes(chunk)
            .map_or(0, |(bytes, _)| bytes.byte(at))
    }
}

impl SerialLine for Machine {
    fn receive(&mut self) -> Option<u8> {
        self.line.port.receive()
    }

    fn send(&mut self, bytes: &[u8]) {
        self.line.port.send(bytes, &mut self.line.clock);
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        self.line.port.send_fast(bytes, &mut self.line.clock);
    }

    fn start_sending(&mut self, chunk: Chunk, start: u16, end: u16) {
        if let Some((bytes, _)) = self.store.bytes(chunk) {
            // SAFETY: `step` has seen that it can send, and the chunk in hand is never let go.
            unsafe { self.line.start(bytes.plus(start), end - start) };
        }
    }

    fn is_idle(&mut self) -> bool {
        self.line.is_idle()
    }
}

impl BlockMemory for Machine {
    fn take(&mut self, bytes: u16) -> bool {
        self.block.allocate(bytes.into(), WITHIN_A_BANK)
    }

    fn give_back(&mut self) {
        self.block.free();
    }

    fn put(&mut self, at: u16, byte: u8) {
        self.block.start::<u8>().set_byte(at, byte);
    }

    fn start_sending_block(&mut self, length: u16) -> bool {
        let can_send = self.line.can_send();
        if can_send {
            // SAFETY: the spooler keeps the block until the line is idle or closed.
            unsafe { self.line.start(self.block.start(), length) };
        }
        can_send
    }
}
