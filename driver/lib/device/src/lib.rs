//! What GS/OS asks of a character device driver that prints on a serial port.
//!
//! A driver implements [`Device`], keeps it in a static [`Driver`], and has one assembly file:
//!
//! ```text
//! .proc start
//!         DEVICE_DRIVER "NAME", call      ; extern "C" fn(Far, page: u16, call: u16) -> u16
//! .endproc
//! ```
//!
//! The file has type $BB and auxiliary type $0101. GS/OS is busy while it calls a driver, so a
//! driver can use the toolbox but not GS/OS.

#![no_std]

mod driver;
mod error;
mod port;
mod request;
mod settings;
mod stack;

pub use driver::Driver;
pub use error::Error;
pub use port::{is_free, port_in_slot, wants_to_stop};
pub use request::Request;
pub use settings::StoredSettings;

toolbox_sys::assembly!("header.s");
// GS/OS wants a digit for the major version, two for the minor, and 0 for a final release.
toolbox_sys::assembly!(
    source = concat!(
        "DEVICE_VERSION = $",
        env!("CARGO_PKG_VERSION_MAJOR"),
        " << 12 | $",
        env!("CARGO_PKG_VERSION_MINOR"),
        " << 4\n"
    )
);

bitflags::bitflags! {
    /// The word that status call 0 returns.
    #[derive(Clone, Copy)]
    pub struct Status: u16 {
        const OPEN = 0x0001;
        const ON_LINE = 0x0010;
        const BACKGROUND_BUSY = 0x2000;
    }
}

/// The codes of a driver's own status and control calls start here.
pub const FIRST_OWN_CODE: u16 = 0x8000;

/// A printer. [`Driver`] makes only the calls that suit its state: `open` while it is closed;
/// `write`, `flush`, `finish` and `eject` while it is open; and the others at any time.
pub trait Device {
    fn is_open(&self) -> bool;

    /// After an error, `release` is called.
    fn open(&mut self) -> Result<(), Error>;

    fn write(&mut self, text: &mut Request) -> Result<(), Error>;

    fn flush(&mut self) -> Result<(), Error>;

    /// Prints what is left of a job. `release` follows, whatever the result.
    fn finish(&mut self) -> Result<(), Error>;

    /// Gives back all that is held and closes, from any state, without printing.
    fn release(&mut self);

    /// Drops what is unprinted, clears any error and takes up the stored settings.
    fn reset(&mut self) -> Result<(), Error>;

    fn eject(&mut self) -> Result<(), Error>;

    /// The bits other than [`Status::OPEN`].
    fn condition(&mut self) -> Status;

    fn get_settings(&self, list: &mut Request) -> Result<(), Error>;

    fn set_settings(&mut self, list: &mut Request) -> Result<(), Error>;

    /// `number` counts from [`FIRST_OWN_CODE`].
    fn status(&mut self, number: u16, list: &mut Request) -> Result<(), Error>;

    /// `number` counts from [`FIRST_OWN_CODE`].
    fn control(&mut self, number: u16, list: &mut Request) -> Result<(), Error>;

    fn require_open(&self) -> Result<(), Error> {
        self.is_open().then_some(()).ok_or(Error::NotOpen)
    }
}
