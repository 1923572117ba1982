//! The printer at the end of the chosen port, across documents.

use crate::{alerts, port};
use core::cell::Cell;
use iigs_serial::{Owner, Port, SerialLink};
use print_front::failure::{self, Outcome};
use stylewriter_protocol::{Model, Operator, SECOND, Session, Trouble};
use toolbox_sys::Shared;
use toolbox_sys::misc::get_tick;
use toolbox_sys::print::pr_dev_is_it_safe;

/// Some applications print each page as a document. One that comes this soon is the same job.
const SAME_JOB: u32 = 5 * SECOND as u32;

/// PrGetPrinterSpecs's answers.
const CANNOT_DETERMINE: u16 = 0;
const BLACK_ONLY: u16 = 1;
const COLOUR_CAPABLE: u16 = 2;

/// `None` until a printer has been looked for.
static CHARACTERISTICS: Shared<Cell<Option<u16>>> = Shared::new(Cell::new(None));

pub fn characteristics() -> u16 {
    CHARACTERISTICS.get().unwrap_or(CANNOT_DETERMINE)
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
        let question = match trouble {
            Trouble::OutOfPaper => &alerts::OUT_OF_PAPER,
            Trouble::NotReady => &alerts::NOT_READY,
        };
        alerts::ask(question).is_ok()
    }
}

pub type Connection = Session<SerialLink, User>;

pub struct Printer {
    pub session: Connection,
    /// The user has agreed to grey, for this job.
    accepts_grey: bool,
    is_open: bool,
    continues_job: bool,
    /// Where and when a document last ended well.
    last_port: Option<Port>,
    ended_at: u32,
    port: Port,
}

impl Printer {
    pub const CLOSED: Self = Self {
        session: Session::new(SerialLink::CLOSED, User { is_absent: false }),
        accepts_grey: false,
        is_open: false,
        continues_job: false,
        last_port: None,
        ended_at: 0,
        port: Port::Modem,
    };

    /// Takes the port, if it is free. True if this document continues the last one's job.
    pub fn open(&mut self) -> Outcome<bool> {
        self.port = port::chosen().ok_or(&alerts::PORT_UNUSABLE)?;
        self.continues_job = self.last_port.take() == Some(self.port)
            && get_tick().wrapping_sub(self.ended_at) < SAME_JOB;
        match self.port.owner() {
            Some(Owner::Card) => return Err(&alerts::PORT_HAS_CARD),
            Some(Owner::AppleTalk) => return Err(&alerts::PORT_HAS_APPLETALK),
            None => {}
        }
        if self.port.is_open_to_a_device() {
            return Err(&alerts::PORT_IS_OPEN);
        }
        if !pr_dev_is_it_safe() {
            return Err(&alerts::PORT_UNUSABLE);
        }
        self.accepts_grey &= self.continues_job;
        self.is_open = true;
        self.session.link().open(self.port);
        self.port.mark_as_in_print_loop();
        Ok(self.continues_job)
    }

    pub fn connect(&mut self) -> Outcome {
        self.session
            .connect(self.continues_job)
            .map_err(alerts::of_stop)
    }

    pub fn identify(&mut self) -> Outcome<&'static Model> {
        let model = self.session.identify().map_err(alerts::of_stop)?;
        CHARACTERISTICS.set(Some(if self.session.has_colour_cartridge() {
            COLOUR_CAPABLE
        } else {
            BLACK_ONLY
        }));
        Ok(model)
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
        self.session.link().close();
    }

    /// A printer that is off is looked for only once, as that takes four seconds.
    pub fn survey(&mut self) {
        if self.is_open {
            let _ = self.identify();
        } else if CHARACTERISTICS.get().is_none() {
            CHARACTERISTICS.set(Some(CANNOT_DETERMINE));
            self.session.operator().is_absent = true;
            let _ = self
                .open()
                .and_then(|_| self.connect())
                .and_then(|()| self.identify());
            self.close();
            self.session.operator().is_absent = false;
        }
    }
}
