//! Boots GS/OS in MAME, with a serial port on a socket for a virtual printer.
//!
//! [`AppleFiles`] finds the user's ROMs and system disks, [`BootVolume`] describes the hard disk
//! to make from them, and [`Machine`] describes the IIGS to start from it.
//!
//! ```no_run
//! use std::{net::TcpListener, time::Duration};
//! use iigs_emulator::{AppleFiles, BootVolume, Cable, Machine, Port, Start};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let files = AppleFiles::locate()?;
//! let volume = BootVolume {
//!     printer: Some(iigs_emulator::APPLE_STYLEWRITER.into()),
//!     start: Start::Teach,
//!     ..BootVolume::default()
//! };
//! let printer = TcpListener::bind("127.0.0.1:0")?; // accept on it in another thread
//! let machine = Machine {
//!     cables: vec![Cable::stylewriter(Port::Printer, printer.local_addr()?.port())],
//!     script: r#"iigs.at(60, function() iigs.screenshot("teach") iigs.quit() end)"#.into(),
//!     ..Machine::default()
//! };
//! let mut emulator = machine.start(&files, &volume.build(&files)?)?;
//! emulator.wait(Duration::from_secs(120))?;
//! std::fs::copy(emulator.screenshot("teach"), "teach.png")?;
//! # Ok(()) }
//! ```
//!
//! `src/prelude.lua` lists what a script can call besides MAME's own interface.

mod apple_files;
mod boot_volume;
mod error;
mod hard_disk;
mod machine;
mod mame;
mod serial;

pub use apple_files::AppleFiles;
pub use boot_volume::{APPLE_IMAGEWRITER, APPLE_STYLEWRITER, BootVolume, Start};
pub use error::{Error, Result};
pub use iigs_disk::printer_setup::Port;
pub use iigs_disk::{File, Volume};
pub use machine::{Display, Machine, Rom};
pub use mame::Emulator;
pub use serial::Cable;
