//! ProDOS disk images, with the forked files and lower-case names of GS/OS.
//!
//! There are three layers. An [`Image`] is a host file: it finds the partitions behind a
//! container's header or a partition map. A [`Volume`] is one ProDOS file system, held in memory.
//! A [`File`] is what goes in and out of a volume or an archive. On top of them, [`distribution`]
//! makes the project's disk and [`install`] puts its drivers on a user's.
//!
//! The ProDOS code is our own because a2kit 4.4 has no storage type for forked files, which every
//! GS/OS system disk holds, and so cannot tell which blocks they use.

pub mod apple_single;
pub mod device_settings;
pub mod distribution;
mod error;
mod file;
pub mod image;
pub mod install;
mod name;
pub mod printer_setup;
mod prodos;
pub mod resource_fork;
pub mod shrinkit;

pub use error::{Error, Result};
pub use file::{File, Timestamp, file_type};
pub use image::Image;
pub use name::Name;
pub use prodos::{BLOCK_SIZE, BLOCKS_800K, Entry, Volume};
