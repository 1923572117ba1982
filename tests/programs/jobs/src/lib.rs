//! Starts the desktop's tools, then runs the scripts in a file: see [`format`].
//!
//! A script makes tool calls at about the cost of compiled code, so it can stand for any
//! application that prints. `tests/src/gsos` writes the scripts and watches them run.

#![no_std]

mod file;
pub mod format;
mod interpreter;

use toolbox_sys::Block;
use toolbox_sys::memory::{attributes, mm_shut_down, mm_start_up};
use toolbox_sys::misc::{StartStop, shut_down_tools, start_up_tools, tl_shut_down, tl_start_up};
use toolbox_sys::quickdraw::init_cursor;

toolbox_sys::application!(main);

const TOOL_SETS: [u16; 15] = [3, 4, 5, 6, 11, 14, 15, 16, 18, 20, 21, 22, 27, 28, 19];

/// It can only give up in silence; the monitor notices that no script starts.
fn main() {
    tl_start_up();
    let user = mm_start_up();
    run_scripts(user);
    mm_shut_down(user);
    tl_shut_down();
}

fn run_scripts(user: u16) -> Option<()> {
    let file = file::File::open()?;
    let mut tools = StartStop {
        flags: 0,
        video_mode: file.word()?,
        resource_file: 0,
        direct_pages: 0,
        tool_count: TOOL_SETS.len() as u16,
        tools: TOOL_SETS.map(|number| [number, 0]),
    };
    let mut block = Block::NONE;
    let has_room = block.allocate(file.word()?.into(), attributes::WITHIN_A_BANK);
    let script = has_room.then(|| block.start())?;
    let started = start_up_tools(user, 0, &mut tools).ok()?;
    init_cursor();
    while file
        .word()
        .and_then(|size| file.read(script, size))
        .is_some()
    {
        script.set_word(format::header::USER, user);
        interpreter::run(script);
    }
    shut_down_tools(0, started);
    Some(())
}
