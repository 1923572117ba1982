//! The driver's calls to the init that prints in the background.

use core::cell::Cell;
use print_front::failure;
use stylewriter_protocol::Stop;
use stylewriter_protocol::model::Printer;
use stylewriter_spool::call::{Call, NAME, REQUEST, reply, verb};
use toolbox_sys::misc::{has_requests, send_request};
use toolbox_sys::{Far, Shared};

const TO_ONE_BY_NAME: u16 = 0x8001;

/// The Print dialog's choice, which lasts until the next.
pub static IS_DECLINED: Shared<Cell<bool>> = Shared::new(Cell::new(false));
/// The last call failed for want of memory.
pub static LACKED_MEMORY: Shared<Cell<bool>> = Shared::new(Cell::new(false));

pub const fn call(verb: u16, flag: bool) -> Call {
    Call {
        verb,
        flag: flag as u16,
        ..Call::ZERO
    }
}

/// False if there is no init.
pub fn send(call: &mut Call) -> bool {
    has_requests()
        && send_request(
            REQUEST,
            TO_ONE_BY_NAME,
            NAME,
            Far::to(&raw mut *call).cast(),
            Far::NULL,
        )
        .is_ok()
}

/// `None` if there is no init. Otherwise the slot that it holds, if any, and the printer there.
pub fn survey() -> Option<Option<(u16, Printer)>> {
    let mut call = call(verb::SURVEY, false);
    send(&mut call).then(|| {
        call.printer()
            .filter(|_| call.reply == reply::DONE)
            .map(|printer| (call.slot, printer))
    })
}

/// False if there is none, or only the oldest one. That can crash beside other programs, and
/// knows no cautious way.
pub fn has_usable_init() -> bool {
    let mut call = call(verb::IS_UP_TO_DATE, false);
    send(&mut call) && call.reply == reply::DONE
}

/// Asks until it is done, or the user cancels.
pub fn call_until_done(call: &mut Call) -> Result<(), Stop> {
    loop {
        if !send(call) {
            return Err(Stop::Lost);
        }
        LACKED_MEMORY.set(call.reply == reply::NO_MEMORY);
        return match call.reply {
            reply::DONE => Ok(()),
            reply::WAIT if !failure::is_cancelled() => continue,
            reply::WAIT | reply::CANCELLED => Err(Stop::Cancelled),
            reply::RESEND => Err(Stop::ResendPage),
            reply::NO_PRINTER => Err(Stop::NoPrinter),
            _ => Err(Stop::Lost),
        };
    }
}
