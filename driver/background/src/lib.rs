//! A permanent init that takes coded pages from StyleWriter.RS, and prints them while other
//! programs run.
//!
//! | Module | Is called | To |
//! |---|---|---|
//! | `tasks` | at every tick, and at safe moments | send, and see to memory, the disk and alerts |
//! | `requests` | by the driver | take its pages |
//! | `accessory` | by the Desk Manager | show the queue |
//! | `leaving` | by GS/OS, or by a patch on it | finish before a shutdown or ProDOS 8 |
//!
//! All work on the `service`, which owns the spooler, the line and the `store`. Before it calls
//! the system, a task asks `moment` whether that is safe.

#![no_std]

mod accessory;
mod alerts;
mod heartbeat;
mod leaving;
mod machine;
mod moment;
mod patches;
mod progress;
mod requests;
mod service;
mod store;
mod tasks;

use stylewriter_spool::call::NAME;
use toolbox_sys::Far;
use toolbox_sys::memory::mm_start_up;
use toolbox_sys::misc::{accept_requests, has_requests};

toolbox_sys::assembly!("entries.s");

unsafe extern "C" {
    fn request_entry();
}

/// Before System 6 the driver could not reach it, so it does nothing.
#[unsafe(no_mangle)]
extern "C" fn start_up() -> u16 {
    if has_requests()
        && leaving::install()
        && accept_requests(NAME, mm_start_up(), Far::to_code(request_entry)).is_ok()
    {
        if store::remove_stale_file() {
            alerts::note_lost_pages();
        }
        patches::watch_for_shutdown(true);
        tasks::install();
        accessory::install();
    }
    0
}
