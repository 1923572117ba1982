//! Shutting down, and going to ProDOS 8, with pages waiting. Only the text screen is left by then.

use crate::service::{self, Service};
use crate::{alerts, patches, progress};
use print_words::{Alert, PascalText, TextScreen};
use toolbox_sys::{Far, gsos, record};

const ADD_NOTIFY_PROC: u16 = 0x2034;
const TO_PRODOS_8: u16 = 0x02;
const FROM_PRODOS_8: u16 = 0x04;

/// Only the buttons, as they have no window and their message is written first.
static BEFORE_SHUTDOWN: Alert = Alert(b"//Continue printing/Drop the pages\0");
static BEFORE_PRODOS_8: Alert = Alert(b"//Continue printing/Print them later\0");
const WAIT: u16 = 0;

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
        service::with(|service| service.is_suspended = false);
    } else if service::with(|service| service.is_active()) == Some(true) {
        let question = if event == TO_PRODOS_8 {
            &BEFORE_PRODOS_8
        } else {
            &BEFORE_SHUTDOWN
        };
        if has_pages() {
            TextScreen::with(|screen| let_pages_finish(screen, question));
        }
        service::with(|service| {
            // No block may be cut short.
            while service.machine.line.unsent() != 0 && service.spooler.trouble().is_none() {
                service.step(true);
                service.send_at_full_speed();
            }
            service.release_port();
            service.is_suspended = true;
            if event != TO_PRODOS_8 {
                service.machine.store.remove_file(true);
            }
        });
    }
    patches::watch_for_shutdown(event == FROM_PRODOS_8);
    0
}

fn has_pages() -> bool {
    service::with(|service| service.spooler.queue().pages().next().is_some()) == Some(true)
}

fn let_pages_finish(screen: &mut TextScreen, question: &Alert) {
    let mut obstacle: &[u8] = b"";
    while has_pages() {
        screen.clear();
        service::with(|service| write_count(screen, service));
        screen.write(obstacle);
        if question.choose_on(screen, b"") != WAIT {
            return;
        }
        screen.clear();
        obstacle = service::with(|service| print_until_stopped(screen, service)).unwrap_or(b"");
    }
}

fn write_count(screen: &mut TextScreen, service: &Service) {
    let mut waiting = PascalText::EMPTY;
    waiting.add(b"Pages not printed yet: ");
    waiting.add_number(service.spooler.queue().pages().count() as u16);
    waiting.add(b"\r");
    screen.write(waiting.text());
}

/// Returns what stopped it, which is nothing if that was the end or the user.
fn print_until_stopped(screen: &mut TextScreen, service: &mut Service) -> &'static [u8] {
    service.resume();
    let mut shown = PascalText::EMPTY;
    while service.spooler.needs_line() && screen.take_key() != Some(TextScreen::ESCAPE) {
        service.take_port();
        service.do_idle_work();
        service.send_at_full_speed();
        if let Some(trouble) = alerts::trouble_of(service) {
            return trouble;
        } else if service.is_starved() && service.has_failed_to_read() {
            return b"The rest cannot be read from disk.";
        } else if service.is_starved() {
            return b"There is not enough memory to read the rest from disk.";
        }
        let state = progress::describe(service);
        if core::mem::replace(&mut shown, state).0 != state.0 {
            screen.go_to_top();
            write_count(screen, service);
            screen.write(state.text());
            screen.write(b"\r\rEsc: Stop waiting");
        }
    }
    b""
}
