//! TestPage: a GS/OS application that prints one page through the chosen printer driver.
//!
//! Build it with `cargo run -p iigs-link -- testpage -o TestPage`, and give it file type $B3 and
//! a resource fork, which may be empty.

#![no_std]

mod alert;
mod job;
mod page;

use toolbox_sys::Far;
use toolbox_sys::memory::{mm_shut_down, mm_start_up};
use toolbox_sys::misc::{StartStop, shut_down_tools, start_up_tools, tl_shut_down, tl_start_up};
use toolbox_sys::quickdraw::{MODE_640, init_cursor};

toolbox_sys::application!(main);

/// The Print Manager, last, and the tool sets that it needs.
const TOOL_SETS: [u16; 14] = [3, 4, 6, 11, 14, 15, 16, 18, 20, 21, 22, 27, 28, 19];
const ANY_VERSION: u16 = 0;
const BY_POINTER: u16 = 0;

fn main() {
    tl_start_up();
    let user = mm_start_up();
    let mut tools = StartStop {
        flags: 0,
        video_mode: MODE_640,
        resource_file: 0,
        direct_pages: 0,
        tool_count: TOOL_SETS.len() as u16,
        tools: TOOL_SETS.map(|number| [number, ANY_VERSION]),
    };
    match start_up_tools(user, BY_POINTER, &mut tools) {
        Ok(_) => {
            init_cursor();
            if let Err(error) = job::run(user) {
                alert::report(error);
            }
        }
        Err(error) => alert::report_as_text(error),
    }
    shut_down_tools(BY_POINTER, Far::to(&raw const tools).cast());
    mm_shut_down(user);
    tl_shut_down();
}
