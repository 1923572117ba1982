//! The printer at the end of the chosen port, across documents.

use crate::failure::{self, Failure};
use crate::ui::alerts;
use core::cell::Cell;
use iigs_serial::{Port, SerialLink};
use stylewriter_protocol::{Model, Operator, SECOND, Session, Trouble};
use toolbox_sys::Shared;
use toolbox_sys::desktop::{Event, event, get_os_event};
use toolbox_sys::misc::get_tick;
use toolbox_sys::print::{pr_dev_is_it_safe, pr_get_port_dvr_name};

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

/// The built-in port that the chosen port driver's name starts like, as Apple's driver decides it.
#[inline(never)]
pub fn chosen_port() -> Option<Port> {
    const LOWER_CASE: u16 = 0x2020;
    match &(pr_get_port_dvr_name().ok()?.non_null()?.word(1) | LOWER_CASE).to_le_bytes() {
        b"pr" => Some(Port::Printer),
        b"mo" => Some(Port::Modem),
        _ => None,
    }
}

/// Whoever is at the keyboard.
pub struct User {
    /// Leaves the keyboard alone, outside a job.
    is_absent: bool,
}

impl Operator for User {
    #[inline(never)]
    fn has_cancelled(&mut self) -> bool {
        let mut key = Event::ZERO;
        !self.is_absent
            && (failure::error() != 0
                || get_os_event(event::KEY_DOWN_MASK, &mut key)
                    && key.message as u8 == b'.'
                    && key.modifiers & event::COMMAND_KEY != 0)
    }

    fn has_mended(&mut self, trouble: Trouble) -> bool {
        if trouble == Trouble::OutOfPaper {
            &alerts::OUT_OF_PAPER
        } else {
            &alerts::NOT_READY
        }
        .ask()
        .is_ok()
    }
}

pub struct Printer {
    pub session: Session<SerialLink, User>,
    /// The user has agreed to grey, for this job.
    pub accepts_grey: bool,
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
    #[inline(never)]
    pub fn open(&mut self) -> Result<bool, Failure> {
        self.port = chosen_port().ok_or(Failure::PortUnusable)?;
        self.continues_job = self.last_port.take() == Some(self.port)
            && get_tick().wrapping_sub(self.ended_at) < SAME_JOB;
        if let Some(owner) = self.port.owner() {
            return Err(owner.into());
        }
        if self.port.is_open_to_a_device() {
            return Err(Failure::PortIsOpen);
        }
        if !pr_dev_is_it_safe() {
            return Err(Failure::PortUnusable);
        }
        self.accepts_grey &= self.continues_job;
        self.is_open = true;
        self.session.link().open(self.port);
        self.port.mark_as_in_print_loop();
        Ok(self.continues_job)
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn connect(&mut self) -> Result<(), Failure> {
        Ok(self.session.connect(self.continues_job)?)
    }

    #[inline(never)]
    pub fn identify(&mut self) -> Result<&'static Model, Failure> {
        let model = self.session.identify()?;
        CHARACTERISTICS.set(Some(if self.session.has_colour_cartridge() {
            COLOUR_CAPABLE
        } else {
            BLACK_ONLY
        }));
        Ok(model)
    }

    pub fn name(&self) -> &'static str {
        self.session.model().map_or("", |model| model.name)
    }

    pub fn check_cancel(&mut self) -> Result<(), Failure> {
        if self.session.operator().has_cancelled() {
            Err(Failure::Cancelled)
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    pub fn poll(&mut self) {
        self.session.poll();
    }

    /// Lets the next document continue the job, if this one `went_well`.
    pub fn end_document(&mut self, went_well: bool) {
        if went_well && core::mem::take(&mut self.is_open) {
            (self.last_port, self.ended_at) = (Some(self.port), get_tick());
        }
    }

    #[inline(never)]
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
