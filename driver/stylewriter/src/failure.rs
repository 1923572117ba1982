//! Why a job ends early, what the user is told, and the error that the application sees.

use crate::ui::alerts::{self, Alert};
use core::cell::Cell;
use iigs_serial::Owner;
use stylewriter_protocol::Stop;
use toolbox_sys::Shared;
use toolbox_sys::print::error;

/// What PrError returns. It is apart from the job, so that an idle procedure can set it.
static ERROR: Shared<Cell<u16>> = Shared::new(Cell::new(0));

pub fn error() -> u16 {
    ERROR.get()
}

pub fn set_error(error: u16) {
    ERROR.set(error);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Cancelled,
    NoPrinter,
    Lost,
    Broken,
    /// Not a failure of the job: the page must be begun again.
    ResendPage,
    OutOfMemory,
    PortHasCard,
    PortHasAppleTalk,
    /// By one of the character devices.
    PortIsOpen,
    /// The port driver is not for a built-in port, or says that its port is off.
    PortUnusable,
    NoRecord,
    NoDocument,
    BadPicture,
    Panic,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Cancelled => Self::Cancelled,
            Stop::NoPrinter => Self::NoPrinter,
            Stop::Lost => Self::Lost,
            Stop::Broken => Self::Broken,
            Stop::ResendPage => Self::ResendPage,
        }
    }
}

impl From<Owner> for Failure {
    fn from(owner: Owner) -> Self {
        if owner == Owner::Card {
            Self::PortHasCard
        } else {
            Self::PortHasAppleTalk
        }
    }
}

impl Failure {
    /// For a call that says only whether it got its memory.
    pub fn unless_allocated(succeeded: bool) -> Result<(), Self> {
        if succeeded {
            Ok(())
        } else {
            Err(Self::OutOfMemory)
        }
    }

    /// For a QuickDraw error code.
    pub fn of_tool(code: u16) -> Self {
        const MEMORY_MANAGER: u16 = 2;
        if code >> 8 == MEMORY_MANAGER {
            Self::OutOfMemory
        } else {
            Self::BadPicture
        }
    }

    /// Tells the user and sets the error, unless the application has set one of its own.
    pub fn report(self) {
        let (alert, code): (Option<&Alert>, u16) = match self {
            Self::Cancelled | Self::ResendPage => (None, error::ABORTED),
            Self::NoPrinter => (Some(&alerts::NO_PRINTER), error::ABORTED),
            Self::Lost => (Some(&alerts::LOST), error::ABORTED),
            Self::Broken => (Some(&alerts::BROKEN), error::ABORTED),
            Self::OutOfMemory => (Some(&alerts::OUT_OF_MEMORY), error::OUT_OF_MEMORY),
            Self::PortHasCard => (Some(&alerts::PORT_HAS_CARD), error::PORT_NOT_ON),
            Self::PortHasAppleTalk => (Some(&alerts::PORT_HAS_APPLETALK), error::PORT_NOT_ON),
            Self::PortIsOpen => (Some(&alerts::PORT_IS_OPEN), error::PORT_NOT_ON),
            Self::PortUnusable => (Some(&alerts::PORT_UNUSABLE), error::PORT_NOT_ON),
            Self::NoRecord => (None, error::NO_PRINT_RECORD),
            Self::NoDocument => (None, error::BOZO),
            Self::BadPicture => (Some(&alerts::BAD_PICTURE), error::ABORTED),
            Self::Panic => (Some(&alerts::INTERNAL_ERROR), error::ABORTED),
        };
        if let Some(alert) = alert {
            alert.show();
        }
        if self::error() == 0 {
            set_error(code);
        }
    }
}
