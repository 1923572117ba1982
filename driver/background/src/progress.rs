//! One line that says how printing stands.

use crate::alerts;
use crate::service::Service;
use print_words::PascalText;

pub fn describe(service: &Service) -> PascalText {
    let spooler = &service.spooler;
    let mut line = PascalText::EMPTY;
    match spooler.queue().pages().next() {
        _ if alerts::trouble_of(service).is_some() => line.add(b"The printer needs attention."),
        _ if spooler.is_paused => line.add(b"Paused."),
        None => line.add(b"Nothing is waiting."),
        Some(_) if !service.machine.line.is_open() => line.add(b"The port is in use."),
        Some(page) => {
            let sent = spooler.unsent().wrapping_sub(page.first);
            let all = page.end.wrapping_sub(page.first);
            line.add(b"Printing page ");
            line.add_number(page.number);
            if sent <= all {
                line.add(b": ");
                line.add_number((u32::from(sent) * 100 / u32::from(all.max(1))) as u16);
                line.add(b"%");
            }
        }
    }
    line
}
