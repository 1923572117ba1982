//! Runs a built Print Manager driver on an emulated IIGS that needs nothing of Apple's.
//!
//! | Part | Modules |
//! |---|---|
//! | hardware | `memory`, `scc`, `board`, `processor` |
//! | stand-ins for the system | `tools`, `heap`, `quickdraw`, `fonts`, `dialogs`, `text_screen`, `files`, `standard_file`, `port_driver` |
//! | the program that prints | `application` |
//! | putting it together | `setup`, `loader`, `machine` |
//!
//! Whenever the driver breaks a rule, the harness panics and names the rule and the function.

mod application;
mod board;
mod dialogs;
mod files;
mod fonts;
mod heap;
mod loader;
mod machine;
mod memory;
mod port_driver;
mod processor;
mod quickdraw;
mod scc;
mod setup;
mod standard_file;
mod text_screen;
mod tools;

pub use crate::print_record::{field, w_dev};
pub use application::{Drawing, Entry, Idle, PixelMap, long};
pub use dialogs::{Action, Answer};
pub use files::DISK_FAULT;
pub use fonts::{Family, FontId};
pub use heap::DRIVER_ID;
pub use machine::Machine;
pub use port_driver::PORT_FAULT;
pub use processor::{Reply, SYSTEM_HANDLER};
pub use quickdraw::{Figure, Rect, Verb};
pub use scc::Port;
pub use setup::{NORMAL_SPEED, Setup};
pub use tools::Shortage;
