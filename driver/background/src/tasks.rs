//! What the system calls by itself: at every tick, at safe moments, and when memory runs out.

use crate::alerts;
use crate::moment::{self, STACK_FOR_ALERTS, STACK_FOR_FILES};
use crate::service::{self, Service};
use core::cell::Cell;
use stylewriter_spool::CHUNK_BYTES;
use toolbox_sys::{Far, Shared, record, tools};

/// In ticks.
const BUSY_PERIOD: u16 = 30;
const IDLE_PERIOD: u16 = 60;

/// `scheduled_task` clears it, even when it does nothing else.
#[unsafe(no_mangle)]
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

/// Between bursts.
#[unsafe(no_mangle)]
extern "C" fn on_tick() -> u16 {
    if service::with(Service::step_in_interrupt) == Some(true) && !IS_SCHEDULED.get() {
        IS_SCHEDULED.set(sch_add_task(Far::to_code(scheduled_task)));
    }
    0
}

/// Returns the ticks until it is next wanted.
#[unsafe(no_mangle)]
extern "C" fn on_system_task(stack: Far) -> u16 {
    let is_active = service::with(|service| service.is_active()) == Some(true);
    if !(is_active || alerts::has_news()) || !moment::can_call_system(stack, STACK_FOR_FILES) {
        return IDLE_PERIOD;
    }
    let is_user_busy = moment::has_modal_window();
    if is_active {
        service::with(|service| {
            if service.has_been_left_alone(is_user_busy) {
                service.take_port();
            }
            service.do_idle_work();
        });
    }
    if !is_user_busy && alerts::has_news() {
        if moment::can_call_system(stack, STACK_FOR_ALERTS) && alerts::can_interrupt() {
            alerts::tell();
        } else {
            alerts::beep();
        }
    }
    BUSY_PERIOD
}

/// It comes at the end of any system call, even one in an interrupt. That call's maker may count on
/// its memory staying put.
#[unsafe(no_mangle)]
extern "C" fn on_schedule(stack: Far) -> u16 {
    if moment::can_call_system(stack, STACK_FOR_FILES) && moment::can_leave_memory_in_place() {
        service::with(|service| service.is_active().then(|| service.do_idle_work()));
        alerts::beep();
    }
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
    let give_back = |service: &mut Service| {
        if service.is_active() && moment::can_call_system(stack.cast(), STACK_FOR_FILES) {
            service.give_back(u16::MAX)
        } else {
            0
        }
    };
    service::with(give_back).unwrap_or(0) * (CHUNK_BYTES / 1024)
}
