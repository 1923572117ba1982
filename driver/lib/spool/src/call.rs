//! The request that the driver sends to the init. No call waits: the driver asks again.

use stylewriter_protocol::model::{MODELS, Printer};
use stylewriter_protocol::{Finish, Medium, Quality, Way};
use toolbox_sys::{Far, pascal, record};

pub const NAME: &[u8] = pascal!("StyleWriter.RS~Background~");
/// A change to [`Call`] needs a new code, so that an older init does not accept it.
pub const REQUEST: u16 = 0x8000;
/// In the finish. An older driver leaves it 0, which is the usual way.
const WAY_BYTE: usize = 3;

pub mod verb {
    /// Gives the printer if the init has the port, and otherwise `WAIT`.
    pub const SURVEY: u16 = 0;
    /// Takes the slot. The flag says that it continues the last document's job.
    pub const BEGIN_DOCUMENT: u16 = 1;
    /// Gives the printer.
    pub const IDENTIFY: u16 = 2;
    /// Takes the printer, the finish and the way. The flag says that it is in colour.
    pub const BEGIN_PAGE: u16 = 3;
    /// Takes the bytes.
    pub const ADD: u16 = 4;
    pub const END_PAGE: u16 = 5;
    /// Drops the unfinished page. The flag says to drop the rest of its job too.
    pub const ABANDON: u16 = 6;
    /// Is done once all has been printed, and the port is free.
    pub const RELEASE: u16 = 7;
    /// Is done at once by an init that knows the cautious way. An older one answers `LOST`.
    pub const IS_UP_TO_DATE: u16 = 8;
}

pub mod reply {
    pub const DONE: u16 = 0;
    pub const WAIT: u16 = 1;
    pub const CANCELLED: u16 = 2;
    /// There was no room to keep the page, and the printer needs it again.
    pub const RESEND: u16 = 3;
    pub const NO_PRINTER: u16 = 4;
    pub const NO_MEMORY: u16 = 5;
    pub const LOST: u16 = 6;
}

record! {
    pub struct Call[20] {
        0 verb: u16,
        2 reply: u16,
        4 flag: u16,
        6 slot: u16,
        8 model: u8,
        9 has_colour: u8,
        10 finish: [u8; 4],
        14 bytes: Far,
        18 length: u16,
    }
}

impl Call {
    pub fn printer(&self) -> Option<Printer> {
        MODELS.get(usize::from(self.model)).map(|model| Printer {
            model,
            has_colour: self.has_colour != 0,
        })
    }

    pub fn set_printer(&mut self, printer: Printer) {
        let place = MODELS
            .iter()
            .position(|model| core::ptr::eq(model, printer.model));
        self.model = place.unwrap_or(MODELS.len()) as u8;
        self.has_colour = printer.has_colour.into();
    }

    pub fn finish(&self) -> Finish {
        let [quality, medium, is_envelope, _] = self.finish.map(usize::from);
        Finish {
            quality: Quality::ALL.get(quality).copied().unwrap_or_default(),
            medium: Medium::ALL.get(medium).copied().unwrap_or_default(),
            is_envelope: is_envelope != 0,
        }
    }

    pub fn set_finish(&mut self, finish: Finish) {
        self.finish = [
            finish.quality as u8,
            finish.medium as u8,
            finish.is_envelope.into(),
            self.finish[WAY_BYTE],
        ];
    }

    pub fn way(&self) -> Way {
        Way::numbered(self.finish[WAY_BYTE].into())
    }

    pub fn set_way(&mut self, way: Way) {
        self.finish[WAY_BYTE] = way as u8;
    }
}
