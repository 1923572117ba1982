//! The Apple IIGS toolbox for no_std Rust that `iigs-link` builds.
//!
//! A Rust pointer is 16 bits and stays in the program's data bank. All that is the system's is
//! reached through [`Far`]. Each tool set is a module whose calls come from one [`tools!`] table.
//!
//! As a `-sys` crate, this trusts addresses as the toolbox does: making a `Far` from a number is
//! `unsafe`, but nothing stops the use of one whose handle has been disposed of.
//!
//! The crate compiles on a host, so that code can be checked there; its calls then panic.

#![no_std]
#![cfg_attr(target_arch = "msp430", feature(asm_experimental_arch))]

pub mod call;
pub mod desktop;
pub mod entry;
pub mod far;
pub mod file;
pub mod font;
pub mod geometry;
pub mod gsos;
pub mod memory;
pub mod misc;
pub mod print;
pub mod quickdraw;

#[doc(hidden)]
pub mod intrinsics;

pub use call::ToolError;
pub use entry::{Loan, Shared, catch_panic};
pub use far::{Far, Field};
pub use geometry::{Point, Rect};
pub use intrinsics::{add_long, hot};
pub use memory::{Block, Handle};
