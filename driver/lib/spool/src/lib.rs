//! Pages that wait for a StyleWriter, and the sending of them. Pure: it runs on a host too.
//!
//! | Part | Module |
//! |---|---|
//! | what the driver asks of the init | [`call`] |
//! | what the machine supplies | `machine` |
//! | the pages, each a series of chunks | `queue` |
//! | a page's blocks for the cautious way | `recoder` |
//! | the protocol's sender, stepped without waiting | `spooler` |

#![no_std]
#![forbid(unsafe_code)]

pub mod call;
mod machine;
mod queue;
mod recoder;
mod spooler;

/// The name that programs may know it by.
pub use machine::SerialLine as Line;
pub use machine::{BlockMemory, CHUNK_BYTES, Chunk, MOST_CHUNKS, SerialLine, Store};
pub use queue::{Page, Queue};
pub use spooler::{Spooler, Trouble};
