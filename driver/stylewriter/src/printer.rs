//! The printer at the end of the chosen port, across documents.

use crate::link::NotedLink;
use crate::{alerts, port};
use core::cell::Cell;
use iigs_serial::{Owner, Port, SerialLink};
use print_front::failure::{self, Outcome};
use stylewriter_journal::Journal;
use stylewriter_protocol::{Finish, Model, Need, Operator, SECOND, Session, Stop, Trouble, model};
use toolbox_sys::Shared;
use toolbox_sys::misc::get_tick;
use toolbox_sys::print::pr_dev_is_it_safe;

/// Some applications print each page as a document. One that comes this soon is the same job.
const SAME_JOB: u32 = 5 * SECOND as u32;

/// PrGetPrinterSpecs's answers.
const CANNOT_DETERMINE: u16 = 0;
const BLACK_ONLY: u16 = 1;
const COLOUR_CAPABLE: u16 = 2;

static LAST_HEARD: Shared<Cell<Option<model::Printer>>> = Shared::new(Cell::new(None));

pub fn last_heard() -> Option<model::Printer> {
    LAST_HEARD.get()
}

pub fn characteristics() -> u16 {
    match last_heard() {
        None => CANNOT_DETERMINE,
        Some(printer) if printer.has_colour => COLOUR_CAPABLE,
        Some(_) => BLACK_ONLY,
    }
}

/// Whoever is at the keyboard.
pub struct User {
    /// Leaves the keyboard alone, outside a job.
    is_absent: bool,
}

impl Operator for User {
    fn has_cancelled(&mut self) -> bool {
        !self.is_absent && failure::is_cancelled()
    }

    fn has_mended(&mut self, trouble: Trouble) -> bool {
        let is_paper = trouble == Trouble::OutOfPaper;
        self.meet(if is_paper {
            Need::Paper
        } else {
            Need::ReadyLight
        })
        .is_ok()
    }

    fn meet(&mut self, need: Need) -> Result<(), Stop> {
        alerts::ask(alerts::of_need(need)).map_err(|_| Stop::Cancelled)
    }
}

pub type Connection = Session<NotedLink, User>;

pub struct Printer {
    pub session: Connection,
    /// The user has agreed to grey, for this job.
    accepts_grey: bool,
    is_open: bool,
    continues_job: bool,
    has_surveyed: bool,
    /// Where, how and when a document last ended well.
    last_port: Option<Port>,
    finish: Finish,
    ended_at: u32,
    port: Port,
}

impl Printer {
    pub const CLOSED: Self = Self {
        session: Session::new(NotedLink::CLOSED, User { is_absent: false }),
        accepts_grey: false,
        is_open: false,
        continues_job: false,
        has_surveyed: false,
        last_port: None,
        finish: Finish::USUAL,
        ended_at: 0,
        port: Port::Modem,
    };

    pub fn serial(&mut self) -> &mut SerialLink {
        &mut self.session.link().serial
    }

    /// Takes the port, if it is free. True if this document continues the last one's job.
    pub fn open(&mut self, finish: Finish, journal: Journal) -> Outcome<bool> {
        let last_port = self.last_port.take();
        self.take_port()?;
        // A printer is set up only once after each reset.
        self.continues_job = core::mem::replace(&mut self.finish, finish) == finish
            && last_port == Some(self.port)
            && get_tick().wrapping_sub(self.ended_at) < SAME_JOB
            && !journal.is_kept();
        self.accepts_grey = self.accepts_grey && self.continues_job || journal.is_kept();
        self.is_open = true;
        self.session.link().journal = journal;
        self.session.choose(finish);
        Ok(self.continues_job)
    }

    fn take_port(&mut self) -> Outcome {
        let port = port::chosen().ok_or(&alerts::PORT_UNUSABLE)?;
        let owners = Port::owners();
        match owners[port as usize] {
            Some(Owner::Card) => return Err(&alerts::PORT_HAS_CARD),
            Some(Owner::AppleTalk) => return Err(&alerts::PORT_HAS_APPLETALK),
            None if port.is_claimed() => return Err(&alerts::PORT_IS_CLAIMED),
            None if port.is_open_to_a_device() => return Err(&alerts::PORT_IS_OPEN),
            None if !pr_dev_is_it_safe() => return Err(&alerts::PORT_UNUSABLE),
            None => self.port = port,
        }
        self.serial().open(port);
        port.mark_as_in_print_loop();
        if owners.contains(&Some(Owner::AppleTalk)) {
            self.serial().give_way_to_appletalk();
        }
        Ok(())
    }

    pub fn connect(&mut self) -> Outcome {
        self.session
            .connect(self.continues_job)
            .map_err(alerts::of_stop)
    }

    pub fn identify(&mut self) -> Outcome<&'static Model> {
        let printer = model::Printer {
            model: self.session.identify().map_err(alerts::of_stop)?,
            has_colour: self.session.has_colour_cartridge(),
        };
        LAST_HEARD.set(Some(printer));
        self.session.link().journal.set_printer(printer);
        Ok(printer.model)
    }

    /// False if it cannot, once the user has agreed to that.
    pub fn prints_colour(&mut self) -> Outcome<bool> {
        let has_colour = self.session.has_colour_cartridge();
        if !has_colour && !core::mem::replace(&mut self.accepts_grey, true) {
            alerts::ask(&alerts::NO_COLOUR)?;
        }
        Ok(has_colour)
    }

    /// Lets the next document continue the job, if this one `went_well`.
    pub fn end_document(&mut self, went_well: bool) {
        if went_well && core::mem::take(&mut self.is_open) {
            (self.last_port, self.ended_at) = (Some(self.port), get_tick());
        }
    }

    pub fn close(&mut self) {
        if core::mem::take(&mut self.is_open) {
            self.session.abandon_page();
        }
        self.session.link().journal = Journal::NONE;
        self.serial().close();
    }

    /// A printer that is off is looked for only once, as an application may ask often.
    pub fn survey(&mut self) {
        if self.is_open {
            let _ = self.identify();
        } else if !core::mem::replace(&mut self.has_surveyed, true) && last_heard().is_none() {
            self.glance();
        }
    }

    /// Learns what the printer is, if it can at once and outside a job.
    pub fn glance(&mut self) {
        if !self.is_open && self.take_port().is_ok() {
            (self.session.operator().is_absent, self.last_port) = (true, None);
            LAST_HEARD.set(self.session.glance());
            self.session.operator().is_absent = false;
            self.close();
        }
    }
}
