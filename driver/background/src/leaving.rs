//! Shutting down, and going to ProDOS 8, with pages waiting. Only the text screen is left by then.

use crate::service::{self, Service};
use crate::{alerts, watch};
use print_words::Line;
use toolbox_sys::misc::tl_text_mount_volume;
use toolbox_sys::{Far, gsos, pascal, record};

const ADD_NOTIFY_PROC: u16 = 0x2034;
const TO_PRODOS_8: u16 = 0x02;
const FROM_PRODOS_8: u16 = 0x04;
const RETURN: u16 = 1;

unsafe extern "C" {
    fn notification_task();
}

record! {
    struct Notification[6] {
        0 count: u16,
        2 task: Far,
    }
}

pub fn install() -> bool {
    let mut block = Notification {
        count: 1,
        task: Far::to_code(notification_task),
    };
    // SAFETY: this is AddNotifyProc's block.
    unsafe { gsos::call(ADD_NOTIFY_PROC, &mut block) == 0 }
}

#[unsafe(no_mangle)]
extern "C" fn on_notification(_stack: Far, _page: u16, event: u16) -> u16 {
    if event == FROM_PRODOS_8 {
        service::with(|service| {
            service.is_suspended = false;
            watch::set(service.machine.store.has_file());
        });
    } else if service::with(|service| service.is_active()) == Some(true) {
        let_pages_finish(event == TO_PRODOS_8);
        service::with(|service| {
            // No block may be cut short.
            while !service.machine.line.is_idle() && service.spooler.trouble().is_none() {
                service.step(true);
            }
            service.release_port();
            service.is_suspended = true;
            if event != TO_PRODOS_8 {
                service.machine.store.remove_file(true);
            }
        });
        watch::set(false);
    }
    0
}

fn let_pages_finish(are_kept: bool) {
    let otherwise = if are_kept {
        pascal!("Later")
    } else {
        pascal!("Drop them")
    };
    let mut question = pascal!("Press Return to wait, or Esc.");
    while let Some(count @ 1..) = service::with(|service| service.spooler.queue().pages().count()) {
        let mut waiting = Line::EMPTY;
        waiting.add(b"Pages not printed yet: ");
        waiting.add_number(count as u16);
        if tl_text_mount_volume(waiting.as_pascal(), question, pascal!("Wait"), otherwise) != RETURN
        {
            return;
        }
        question = service::with(print_until_stopped)
            .flatten()
            .unwrap_or(question);
    }
}

/// Returns what stopped it, unless that was the end or the user.
fn print_until_stopped(service: &mut Service) -> Option<&'static [u8]> {
    service.resume();
    while service.spooler.needs_line() && !takes_escape() {
        service.tend();
        if service.is_starved() {
            return Some(pascal!("The rest cannot be read from disk."));
        } else if alerts::trouble_of(service).is_some() {
            return Some(pascal!("The StyleWriter needs attention."));
        }
    }
    None
}

fn takes_escape() -> bool {
    const ESCAPE: u8 = 0x9B;
    const CLEAR_KEY: u16 = 0x10;
    // SAFETY: these are the keyboard's switches.
    let keyboard: Far = unsafe { Far::at(0xE0_C000) };
    let is_down = keyboard.device_byte(0) == ESCAPE;
    if is_down {
        keyboard.device_byte(CLEAR_KEY);
    }
    is_down
}
