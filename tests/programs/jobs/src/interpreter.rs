//! Runs one script.

use crate::format::{header, hook, op};
use toolbox_sys::call::Argument;
use toolbox_sys::desktop::{Event, get_next_event};
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::intrinsics::{pull, push, tool};
use toolbox_sys::misc::get_ts_ptr;
use toolbox_sys::{Far, font, gsos};

toolbox_sys::assembly!("hooks.s");

unsafe extern "C" {
    fn idle();
    fn cancelling_idle();
    fn font_renderer();
    fn game_handler();
    fn tool_calling_task();
    fn chain_font_renderer(next: Far);
}

/// The registers of the empty slot 2, which `monitor.lua` watches.
const MONITOR: u32 = 0xE0_C0A0;
const CUE: u16 = 0;
const SCRIPT_ADDRESS: u16 = 2;
const SYSTEM_TASK: u16 = 0x1905;
const IS_BUSY: u16 = 0;
const UNWATCHED: u16 = 15;

#[inline(never)]
pub fn run(script: Far) {
    // SAFETY: nothing else answers at these addresses.
    let monitor: Far = unsafe { Far::at(MONITOR) };
    monitor.plus(SCRIPT_ADDRESS).cast().write(script);
    let mut at = script.word(header::START);
    loop {
        let code = script.word(at);
        let operand = script.word(at + 2);
        at += 4;
        // SAFETY: the host writes each call's whole stack picture, so the stack balances by the end.
        unsafe {
            match code {
                op::PUSH => push(operand),
                op::PUSH_ADDRESS => script.plus(operand).push(),
                op::CALL_TOOL => script.set_word(header::ERROR, tool(operand)),
                op::LOAD => push(script.word(operand)),
                op::STORE => script.set_word(operand, pull()),
                op::PUSH_HOOK => hook_address(operand).push(),
                op::CUE => monitor.set_word(CUE, operand),
                op::WAIT => wait(monitor),
                op::WAIT_MASKED => without_interrupts(|| wait(monitor)),
                op::GET_EVENTS => {
                    while monitor.device_byte(IS_BUSY) != 0 {
                        get_next_event(u16::MAX, &mut { Event::ZERO });
                    }
                }
                op::IDLE => {
                    let laps: Far<u32> = script.plus(operand).cast();
                    while monitor.device_byte(IS_BUSY) != 0 {
                        tool(SYSTEM_TASK);
                        laps.write(laps.read() + 1);
                    }
                }
                op::CALL_SYSTEM => {
                    let mut block: [u16; 8] = script.plus(operand + 2).cast().read();
                    script.set_word(header::ERROR, gsos::call(script.word(operand), &mut block));
                    script.plus(operand + 2).cast().write(block);
                }
                _ => return,
            }
        }
    }
}

/// Each look at the monitor runs Lua, which would take most of the host's time.
fn wait(monitor: Far) {
    while monitor.device_byte(IS_BUSY) != 0 {
        (0..50).for_each(|_| _ = monitor.device_byte(UNWATCHED));
    }
}

fn hook_address(number: u16) -> Far {
    match number {
        hook::IDLE => Far::to_code(idle),
        hook::CANCELLING_IDLE => Far::to_code(cancelling_idle),
        hook::GAME_HANDLER => Far::to_code(game_handler),
        hook::TOOL_CALLING_TASK => Far::to_code(tool_calling_task),
        _ => {
            let table = get_ts_ptr(0, font::TOOL_SET).unwrap_or_default();
            let entry: Far<Far> = table.plus(font::INSTALL_WITH_STATS_ENTRY).cast();
            // SAFETY: the table holds the address, less one, of the routine to go on to.
            unsafe { chain_font_renderer(entry.read().plus(1)) };
            Far::to_code(font_renderer).minus(1)
        }
    }
}
