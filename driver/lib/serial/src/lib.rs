//! The IIGS's serial ports, driven directly, and a StyleWriter link over them.

#![no_std]

#[cfg(feature = "stylewriter")]
mod background;
mod clock;
#[cfg(feature = "stylewriter")]
pub mod coding;
#[cfg(feature = "stylewriter")]
mod hooks;
#[cfg(feature = "stylewriter")]
mod link;
mod owners;
mod port;
pub mod scc;
#[cfg(feature = "stylewriter")]
mod transmitter;

#[cfg(feature = "stylewriter")]
pub use background::BackgroundLine;
pub use clock::Clock;
#[cfg(feature = "stylewriter")]
pub use link::SerialLink;
pub use owners::Owner;
pub use port::Port;
