//! Virtual printers: bytes in, pages out.
//!
//! A printer here does no I/O and reads no clock. The caller hands it bytes and the time, and
//! collects replies and [`Page`]s. It is strict: the first thing that a real printer would choke
//! on, or that no working driver is known to send, becomes a [`Fault`].
//!
//! ```
//! use std::time::Duration;
//! use virtual_printer::{Model, StyleWriter};
//!
//! let mut printer = StyleWriter::new(Model::I);
//! printer.feed(Duration::ZERO, b"\xFF\xFF\xFFI?");
//! assert_eq!(printer.take_replies(), b"IJ10\r");
//!
//! // One row, eight dots wide, of which the first is inked.
//! printer.feed(Duration::ZERO, b"nuAR\0\0\0\0\x07\0\0\0G\x02\0\x01\x80\0\x0C");
//! assert_eq!(printer.fault(), None);
//! assert!(printer.pages()[0].is_inked(0, 0));
//! ```

#![forbid(unsafe_code)]

mod fault;
mod page;
mod paper;
mod pdf_file;
mod pixels;
mod png_file;
pub mod spinwriter;
pub mod stylewriter;

pub use fault::Fault;
pub use page::{Bounds, Ink, Page};
pub use paper::Paper;
pub use pdf_file::Pdf;
pub use pixels::Framing;
pub use spinwriter::{Spinwriter, Strike, TypedSheet};
pub use stylewriter::{Cartridge, Config, Model, Quirk, StyleWriter, Temperament, Trouble};
