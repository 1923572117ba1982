//! Sends the core's sheets to a StyleWriter, and makes its troubles into GS/OS errors.

use crate::sheet_copy::SheetCopy;
use gsos_device::{Error, wants_to_stop};
use iigs_serial::{Port, SerialLink};
use silentype_core::Output;
use stylewriter_protocol::{Operator, PageSetup, Row, Session, Stop, Trouble, Way};

/// About three seconds of sending, which is enough to cover the gaps between writes.
const QUEUE_BYTES: u16 = 16_384;

type Connection = Session<SerialLink, Unattended>;

/// A device has no way to ask for help, so any trouble ends the job.
struct Unattended {
    had_trouble: bool,
}

impl Operator for Unattended {
    fn has_cancelled(&mut self) -> bool {
        wants_to_stop()
    }

    fn has_mended(&mut self, _: Trouble) -> bool {
        self.had_trouble = true;
        false
    }
}

pub struct StyleWriter {
    session: Connection,
    row: [Row; 1],
    sheet_copy: SheetCopy,
    sheet_rows: u16,
    has_sheet: bool,
}

impl StyleWriter {
    pub const fn new() -> Self {
        Self {
            session: Session::new(SerialLink::CLOSED, Unattended { had_trouble: false }),
            row: [Row::BLANK],
            sheet_copy: SheetCopy::NONE,
            sheet_rows: 0,
            has_sheet: false,
        }
    }

    pub fn open(&mut self, port: Port) {
        self.session.link().open(port);
    }

    /// Gives up any sheet, then finds and resets the printer. The first lines are laid out while
    /// it gets ready.
    pub fn connect(&mut self, sheet_rows: u16) -> Result<(), Error> {
        self.abandon_sheet();
        self.sheet_rows = sheet_rows;
        // There is no dialog to choose in, so one stopped sheet decides for all that follow.
        self.session.choose_way(self.session.way());
        self.session
            .connect(false)
            .map_err(|stop| self.error_for(stop))
    }

    /// Keeps the line busy during other work.
    #[inline]
    pub fn poll(&mut self) {
        if self.has_sheet {
            self.session.poll();
        }
    }

    pub fn abandon_sheet(&mut self) {
        if core::mem::take(&mut self.has_sheet) {
            self.session.abandon_page();
        }
        self.sheet_copy.discard();
        self.session.link().stop_queue();
    }

    pub fn close(&mut self) {
        self.abandon_sheet();
        self.session.link().close();
    }

    /// Prints `self.row`. The queue and its interrupt are held only while a sheet is in hand.
    fn send(&mut self, count: u16) -> Result<(), Error> {
        if wants_to_stop() {
            return Err(Error::InputOutput);
        }
        if !self.has_sheet {
            if !self.session.link().start_queue(QUEUE_BYTES) {
                return Err(Error::OutOfMemory);
            }
            self.has_sheet = true;
            self.begin_page().map_err(|stop| self.error_for(stop))?;
            // The copy takes time, and only a colour model has been seen to stop in a page of text.
            if self
                .session
                .model()
                .is_some_and(|model| model.family.can_hold_colour)
            {
                self.sheet_copy.begin();
            }
        }
        self.sheet_copy.add(self.row[0].dots_mut(), count);
        let result = self.session.rows(&self.row, count);
        self.or_resend(result)
    }

    fn begin_page(&mut self) -> Result<(), Stop> {
        if self.session.way() != Way::Usual {
            self.session.identify()?;
            let needed = self.session.queue_needed();
            if !self.session.link().start_queue(needed) {
                return Err(Stop::Broken);
            }
        }
        self.session.begin_page(&PageSetup {
            rows: self.sheet_rows,
            ..PageSetup::default()
        })
    }

    fn or_resend(&mut self, mut result: Result<(), Stop>) -> Result<(), Error> {
        while result == Err(Stop::ResendPage) && self.sheet_copy.is_whole() {
            result = self.begin_page().and_then(|()| {
                let print =
                    |row: &Row, count: u16| self.session.rows(core::slice::from_ref(row), count);
                self.sheet_copy.replay(&mut self.row[0], print)
            });
        }
        result.map_err(|stop| self.error_for(stop))
    }

    fn error_for(&mut self, stop: Stop) -> Error {
        match stop {
            _ if core::mem::take(&mut self.session.operator().had_trouble) => Error::OffLine,
            Stop::NoPrinter | Stop::Lost => Error::NoDevice,
            Stop::Cancelled | Stop::Broken | Stop::ResendPage => Error::InputOutput,
        }
    }
}

impl Output for StyleWriter {
    type Error = Error;

    fn rows(&mut self, row: &silentype_core::Row, count: u16) -> Result<(), Error> {
        self.row[0].dots_mut().copy_from_slice(row);
        self.send(count)
    }

    fn blank(&mut self, count: u16) -> Result<(), Error> {
        self.row[0].clear();
        self.send(count)
    }

    fn end_sheet(&mut self) -> Result<(), Error> {
        self.blank(self.sheet_rows)?;
        while let failed @ Err(_) = self.session.end_page() {
            self.or_resend(failed)?;
        }
        self.has_sheet = false;
        self.abandon_sheet();
        Ok(())
    }
}
