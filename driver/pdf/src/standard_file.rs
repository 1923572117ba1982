//! Asks for a file's name, even in an application that has not started Standard File.

use crate::alerts;
use crate::path::Path;
use print_front::failure::Outcome;
use toolbox_sys::memory::{Attributes, dispose_handle, new_handle, own_id};
use toolbox_sys::quickdraw::{self as qd, MODE_640};
use toolbox_sys::{Far, ToolError, pascal, path, record, tools};

const TOOL_SET: u16 = 0x17;
const BY_POINTER: u16 = 0;

record! {
    struct Reply[20] {
        0 is_good: u16,
        2 types: [u16; 3],
        8 name_kind: u16,
        10 name: Far,
        14 path_kind: u16,
        16 path: Far,
    }
}

tools! {
    0x0F01 fn load_one_tool(tool_set: u16, version: u16) -> Result<(), ToolError>;
    0x0217 fn sf_start_up(user: u16, direct_page: u16) -> Result<(), ToolError>;
    0x0317 fn sf_shut_down();
    0x0617 fn sf_status() -> Result<bool, ToolError>;
    0x0F17 fn sf_put_file_2(h: i16, v: i16, prompt_kind: u16, prompt: &[u8], name_kind: u16, name: Far, reply: &mut Reply) -> Result<(), ToolError>;
}

/// False if the user cancels.
pub fn choose(path: &mut Path) -> Outcome<bool> {
    let failure = |_| &alerts::NO_STANDARD_FILE;
    // It does nothing if the tool set is there.
    load_one_tool(TOOL_SET, 0).map_err(failure)?;
    if sf_status() == Ok(true) {
        return ask(path);
    }
    let page =
        new_handle(256, own_id(), Attributes::DIRECT_PAGE.bits(), Far::NULL).map_err(failure)?;
    let outcome = sf_start_up(own_id(), page.read().address() as u16)
        .map_err(failure)
        .and_then(|()| ask(path));
    sf_shut_down();
    dispose_handle(page);
    outcome
}

fn ask(path: &mut Path) -> Outcome<bool> {
    if !print_front::has_room_for_window() {
        return Err(&print_front::failure::OUT_OF_MEMORY);
    }
    let mut name = [0_u16; 34];
    name[0] = size_of_val(&name) as u16;
    let mut reply = Reply {
        name: Far::to(name.as_mut_ptr()).cast(),
        path: path.as_buffer(),
        ..Reply::ZERO
    };
    let port = qd::get_port();
    let left = if qd::get_master_scb() & MODE_640 != 0 {
        160
    } else {
        24
    };
    let prompt = pascal!("Save the PDF as:");
    let suggestion = path!("Print.pdf");
    let outcome = print_front::with_arrow(|| {
        sf_put_file_2(
            left, 36, BY_POINTER, prompt, BY_POINTER, suggestion, &mut reply,
        )
    });
    qd::set_port(port);
    outcome.map_err(|_| &alerts::NO_STANDARD_FILE)?;
    Ok(reply.is_good != 0)
}
