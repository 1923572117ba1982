//! What the spooler needs of the machine that it runs on.

/// The most in a chunk, which is whole commands.
pub const CHUNK_BYTES: u16 = 8192;
/// A power of two.
pub const MOST_CHUNKS: u16 = 1024;

/// Chunks are numbered as they come, and the numbers wrap.
pub type Chunk = u16;

/// It is only read in an interrupt.
pub trait Store {
    /// `None` while it is not in memory.
    fn length(&self, chunk: Chunk) -> Option<u16>;

    fn byte(&self, chunk: Chunk, at: u16) -> u8;
}

/// None of these waits for longer than a few bytes take.
pub trait SerialLine: Store {
    fn receive(&mut self) -> Option<u8>;

    fn send(&mut self, bytes: &[u8]);

    /// At 230,400 baud.
    fn send_fast(&mut self, bytes: &[u8]);

    fn start_sending(&mut self, chunk: Chunk, start: u16, end: u16);

    fn is_idle(&mut self) -> bool;
}

/// Memory for one block of a page that is sent the cautious way. It is used only by
/// [`Spooler::recode`](crate::Spooler::recode), and so never in an interrupt.
pub trait BlockMemory: Store {
    /// Up to 35,000 bytes, which must stay where they are. If this is false it is asked again.
    fn take(&mut self, bytes: u16) -> bool;

    /// Nothing is being sent from it.
    fn give_back(&mut self);

    fn put(&mut self, at: u16, byte: u8);

    /// Has the [`SerialLine`], which is idle, send its first `length` bytes. If this is false it is
    /// asked again.
    fn start_sending_block(&mut self, length: u16) -> bool;
}
