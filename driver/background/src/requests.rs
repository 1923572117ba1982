//! The driver's calls.

use crate::alerts;
use crate::service::{self, Service};
use iigs_serial::Port;
use stylewriter_spool::CHUNK_BYTES;
use stylewriter_spool::call::{Call, REQUEST, reply, verb};
use toolbox_sys::{Far, record};

const ACCEPTED: u16 = 0x8000;

record! {
    /// From the second byte of the return address.
    struct Request[12] {
        0 return_address: u16,
        2 output: Far,
        6 input as INPUT: Far<Call>,
        10 code as CODE: u16,
    }
}

#[unsafe(no_mangle)]
extern "C" fn on_request(stack: Far<Request>) -> u16 {
    let request = stack.plus(1);
    if request.get(Request::CODE) != REQUEST {
        return 0;
    }
    let mut call = request.get(Request::INPUT).read();
    // These may come from a Print dialog, which must not disturb anything.
    let is_question = matches!(call.verb, verb::SURVEY | verb::IS_UP_TO_DATE);
    let outcome = service::with(|service| {
        let outcome = obey(service, &mut call);
        // The driver's application calls no SystemTask meanwhile.
        if service.is_active() {
            if !is_question {
                service.take_port();
            }
            service.do_idle_work();
            if outcome == Err(reply::WAIT) && !is_question {
                service.send_at_full_speed();
            }
        }
        outcome
    });
    call.reply = outcome
        .unwrap_or(Err(reply::LOST))
        .err()
        .unwrap_or(reply::DONE);
    let is_greeting = call.verb == verb::IDENTIFY
        && service::with(|service| service.spooler.queue().is_empty()) == Some(true);
    if call.reply == reply::WAIT && !is_question && !is_greeting && !alerts::get_going() {
        call.reply = reply::CANCELLED;
    } else if !is_question && call.verb != verb::ABANDON {
        alerts::tell();
    }
    request.get(Request::INPUT).write(call);
    ACCEPTED
}

fn obey(service: &mut Service, call: &mut Call) -> Result<(), u16> {
    let spooler = &mut service.spooler;
    match call.verb {
        verb::SURVEY => {
            let printer = spooler.printer().filter(|_| service.machine.line.is_open());
            call.set_printer(printer.ok_or(reply::WAIT)?);
            call.slot = service.port().slot();
        }
        verb::BEGIN_DOCUMENT => {
            let port = if call.slot == 1 {
                Port::Printer
            } else {
                Port::Modem
            };
            if port != service.port() {
                release(service)?;
                service.machine.line.port = port;
            }
            service.spooler.begin_document(call.flag != 0);
        }
        verb::IDENTIFY => call.set_printer(spooler.identify()?),
        verb::BEGIN_PAGE => {
            spooler.choose_way(call.way());
            spooler.begin_page(call.printer().ok_or(reply::LOST)?, call.finish())?
        }
        verb::ADD if (1..=CHUNK_BYTES).contains(&{ call.length }) => {
            spooler.add(|chunk| service.machine.store.put(chunk, call.bytes, call.length))?;
        }
        verb::END_PAGE => spooler.end_page()?,
        verb::ABANDON => spooler.abandon(call.flag != 0),
        verb::RELEASE => release(service)?,
        verb::IS_UP_TO_DATE => {}
        _ => return Err(reply::LOST),
    }
    Ok(())
}

fn release(service: &mut Service) -> Result<(), u16> {
    if service.spooler.needs_line() {
        return Err(reply::WAIT);
    }
    service.release_port();
    Ok(())
}
