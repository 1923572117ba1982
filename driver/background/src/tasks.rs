//! What the system calls by itself: every few ticks, at safe moments, and when memory runs out.

use crate::{alerts, service};
use core::cell::Cell;
use stylewriter_protocol::{SECOND, Ticks};
use stylewriter_spool::CHUNK_BYTES;
use toolbox_sys::{Far, Shared, record, tools};

/// In ticks.
const BUSY_PERIOD: u16 = 20;
const IDLE_PERIOD: u16 = 60;
/// Without a SystemTask for this long, the Scheduler stands in for the run queue.
const NEGLECT: Ticks = SECOND;
/// While this byte is not 0, the Memory Manager moves and purges nothing (Technical Note 57).
const HOLDS_MEMORY: u32 = 0xE1_00CB;

static IS_SCHEDULED: Shared<Cell<bool>> = Shared::new(Cell::new(false));

unsafe extern "C" {
    fn run_queue_task();
    fn scheduled_task();
    fn out_of_memory_task();
}

tools! {
    0x0C02 fn add_to_oom_queue(task: Far);
    0x1F05 fn add_to_run_queue(task: Far);
    0x0907 fn sch_add_task(task: Far) -> bool;
}

pub fn install() {
    add_to_run_queue(Far::to_code(run_queue_task));
    add_to_oom_queue(Far::to_code(out_of_memory_task));
}

#[unsafe(no_mangle)]
extern "C" fn on_tick() -> u16 {
    service::with(|service| {
        service.step(false);
        if service.now.wrapping_sub(service.tended_at) > NEGLECT && !IS_SCHEDULED.get() {
            IS_SCHEDULED.set(sch_add_task(Far::to_code(scheduled_task)));
        }
    });
    0
}

/// Returns the ticks until it is next wanted.
#[unsafe(no_mangle)]
extern "C" fn on_system_task() -> u16 {
    let tend = |service: &mut service::Service| service.is_active().then(|| service.tend());
    if service::with(tend).flatten().is_none() {
        return IDLE_PERIOD;
    }
    alerts::tell();
    BUSY_PERIOD
}

/// It comes at the end of any system call, whose caller may count on its memory staying put.
#[unsafe(no_mangle)]
extern "C" fn on_schedule() -> u16 {
    // SAFETY: the count is put back as it was.
    let holds: Far = unsafe { Far::at(HOLDS_MEMORY) };
    holds.set_byte(0, holds.device_byte(0).wrapping_add(1));
    service::with(|service| {
        if service.is_active() {
            service.tend();
            alerts::beep(service);
        }
    });
    holds.set_byte(0, holds.device_byte(0).wrapping_sub(1));
    IS_SCHEDULED.set(false);
    0
}

record! {
    /// From the second byte of the return address.
    struct Shortage[8] {
        0 return_address: u16,
        2 stage as STAGE: u16,
        4 bytes as BYTES: u32,
    }
}

/// Returns the kilobytes that it freed. They lie among other blocks, so all that can go does.
#[unsafe(no_mangle)]
extern "C" fn on_out_of_memory(stack: Far<Shortage>) -> u16 {
    const AFTER_PURGING: u16 = 1;
    if stack.plus(1).get(Shortage::STAGE) != AFTER_PURGING {
        return 0;
    }
    let give_back = |service: &mut service::Service| {
        if service.is_active() {
            service.give_back(u16::MAX)
        } else {
            0
        }
    };
    service::with(give_back).unwrap_or(0) * (CHUNK_BYTES / 1024)
}
