//! The IIGS's serial ports, driven directly, and a StyleWriter link over them.

#![no_std]

mod background;
mod clock;
pub mod coding;
mod hooks;
mod link;
mod owners;
mod port;
pub mod scc;
mod transmitter;

pub use background::BackgroundLine;
pub use clock::Clock;
pub use link::SerialLink;
pub use owners::Owner;
pub use port::Port;
