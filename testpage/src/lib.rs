//! TestPage: a GS/OS application that prints one page through the chosen printer driver, or checks
//! a StyleWriter and saves a report.
//!
//! Build it with `cargo run -p iigs-link -- testpage -o TestPage`, and give it file type $B3 and
//! a resource fork, which may be empty.

#![no_std]

mod alert;
mod check;
mod file;
mod job;
mod page;
mod report;
mod rulers;
mod text;
mod trial;

use alert::Task;
use toolbox_sys::memory::{mm_shut_down, mm_start_up};
use toolbox_sys::misc::{StartStop, shut_down_tools, start_up_tools, tl_shut_down, tl_start_up};
use toolbox_sys::quickdraw::{MODE_640, init_cursor};
use toolbox_sys::{Far, ToolError};

toolbox_sys::application!(main);
toolbox_sys::assembly!("stack.s");

/// The Print Manager, last, and the tool sets that it needs.
const TOOL_SETS: [u16; 14] = [3, 4, 6, 11, 14, 15, 16, 18, 20, 21, 22, 27, 28, 19];
const ANY_VERSION: u16 = 0;
const BY_POINTER: u16 = 0;

const MODE_320: u16 = 0;

fn main() {
    tl_start_up();
    let user = mm_start_up();
    let mut task = None;
    on_desktop(user, MODE_640, &mut || {
        task = alert::ask_for_task();
        if task == Some(Task::Print) {
            job::run(user)
        } else {
            Ok(())
        }
    });
    if task == Some(Task::Check) {
        // Only this mode has enough colours for a pure patch of each ink.
        on_desktop(user, MODE_320, &mut || check::run(user));
    }
    mm_shut_down(user);
    tl_shut_down();
}

fn on_desktop(user: u16, video_mode: u16, work: &mut dyn FnMut() -> Result<(), ToolError>) {
    let mut tools = StartStop {
        flags: 0,
        video_mode,
        resource_file: 0,
        direct_pages: 0,
        tool_count: TOOL_SETS.len() as u16,
        tools: TOOL_SETS.map(|number| [number, ANY_VERSION]),
    };
    match start_up_tools(user, BY_POINTER, &mut tools) {
        Ok(_) => {
            init_cursor();
            if let Err(error) = work() {
                alert::report(error);
            }
        }
        Err(error) => alert::report_as_text(error),
    }
    shut_down_tools(BY_POINTER, Far::to(&raw const tools).cast());
}
