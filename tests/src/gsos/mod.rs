//! Runs print jobs on real GS/OS in MAME, with a virtual StyleWriter on the serial port.
//!
//! A [`Job`] is a script of tool calls for the application in `tests/programs/jobs`. A [`Boot`]
//! starts a IIGS, runs several, and gives a [`Report`] of each. Pages and screenshots are also
//! saved in `gsos/` in cargo's target folder.
//!
//! ```no_run
//! use iigs_tests::gsos::{Boot, Job};
//!
//! let job = Job::printing("box", |page| page.frame_rect([10, 10, 50, 90]));
//! let [report] = Boot::default().run("example", [job]);
//! assert!(report.page().ink_bounds().is_some());
//! ```
//!
//! Inside MAME, `monitor.lua` watches the application, and `user.lua` reads the screen and works
//! the mouse and keys. The emulation stands still while the printer answers a query, so emulated
//! times do not depend on how busy the host is.

pub mod applications;
mod boot;
mod drawing;
mod driver;
#[path = "../../programs/jobs/src/format.rs"]
mod format;
pub mod ink;
mod job;
pub mod kegs;
mod monitor;
pub mod pages;
mod printing;
mod report;
pub mod tool;

pub use crate::print_record::{RECORD_SIZE, field, w_dev};
pub use boot::{Boot, output_folder};
pub use drawing::{Font, PixelMap, Rect};
pub use driver::Driver;
pub use format::hook;
pub use job::{Argument, Job, Place};
pub use report::{Record, Report};
pub use toolbox_sys::font::{family, style};
