//! The print loop: opening and closing documents and pages.

use crate::failure::{self, Failure};
use crate::job::Job;
use crate::ui::alerts;
use stylewriter_page::record::{self, Style};
use toolbox_sys::entry::Caller;
use toolbox_sys::memory::real_free_mem;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{self as qd, LocInfo, Port};
use toolbox_sys::{Far, Rect};

/// With less free than this, large fonts may not fit.
const LOW_MEMORY: u32 = 512 * 1024;

pub struct Document {
    pub record: PrintRecord,
    /// Where the application draws. Null unless a document is open.
    pub port: Far<Port>,
    pub has_been_open: bool,
    pub colour_table: u16,
    own_port: Port,
    port_before_document: Far<Port>,
    port_before_page: Far<Port>,
    /// Null unless the watch is showing.
    cursor: Far,
    /// In this document, for its range of pages.
    page_number: u16,
}

impl Document {
    pub const CLOSED: Self = Self {
        record: PrintRecord::ZERO,
        port: Far::NULL,
        has_been_open: false,
        colour_table: 0,
        own_port: Port::ZERO,
        port_before_document: Far::NULL,
        port_before_page: Far::NULL,
        cursor: Far::NULL,
        page_number: 0,
    };

    pub fn is_open(&self) -> bool {
        !self.port.is_null()
    }

    pub fn has(&self, style: Style) -> bool {
        Style::of(&self.record).intersects(style)
    }

    pub fn restore_cursor(&mut self) {
        if let Some(cursor) = core::mem::take(&mut self.cursor).non_null() {
            qd::set_cursor(cursor);
        }
    }

    /// Makes the printing port current and fresh, with no pixels for drawing to reach.
    #[inline(never)]
    fn reset_port(&self, frame: &Rect) {
        qd::init_port(self.port);
        qd::set_port(self.port);
        let mut location: LocInfo = self.port.get(Port::LOCATION);
        location.scb = self.record.screen_mode | self.colour_table;
        location.bounds = Rect::new(frame.top, frame.left, frame.top, frame.left);
        shape_port(self.port, &location, frame);
    }
}

/// Sets the current port's pixels, and its rectangle and both its regions to `rect`.
#[inline(never)]
pub fn shape_port(port: Far<Port>, location: &LocInfo, rect: &Rect) {
    qd::set_port_loc(location);
    qd::set_port_rect(rect);
    qd::rect_rgn(port.get(Port::VISIBLE), rect);
    qd::clip_rect(rect);
}

impl Job {
    /// `record` is valid, or zeros if the application gave none. Even after a failure the port is
    /// open, as applications go on drawing until they close the document.
    pub fn open_document(&mut self, record: &PrintRecord, port: Far<Port>) -> Result<(), Failure> {
        self.close_document()?;
        failure::set_error(0);
        let document = &mut self.document;
        (
            document.record,
            document.page_number,
            document.has_been_open,
        ) = (*record, 0, true);
        document.colour_table = qd::get_master_scb() & 15;
        document.port_before_document = qd::get_port();
        let port = port
            .non_null()
            .unwrap_or(Far::to(&raw mut document.own_port));
        if qd::open_port(port).is_err() {
            qd::set_port(document.port_before_document);
            return Err(Failure::OutOfMemory);
        }
        document.port = port;
        document.reset_port(&record.info.page);
        if record.info.device != record::DEVICE {
            return Err(Failure::NoRecord);
        }
        document.cursor = qd::get_cursor_adr();
        qd::wait_cursor();

        if !self.printer.open()? {
            self.status.pages_before = 0;
            self.warn()?;
        }
        if !self.document.has(Style::NO_STATUS_BOX) {
            self.status.show();
        }
        self.printer.connect()
    }

    /// Once for a job, however many documents it is made of.
    fn warn(&mut self) -> Result<(), Failure> {
        if !self.document.has(Style::GAP) {
            alerts::UNSUPPORTED.ask()?;
        }
        if self.document.has(Style::BEST) && real_free_mem() < LOW_MEMORY {
            alerts::LOW_MEMORY.ask()?;
        }
        Ok(())
    }

    pub fn close_document(&mut self) -> Result<(), Failure> {
        if self.document.is_open() {
            self.printer.end_document(failure::error() == 0);
            self.stop();
            self.status.pages_before = self
                .status
                .pages_before
                .wrapping_add(self.document.page_number);
            let port = core::mem::take(&mut self.document.port);
            let current = qd::get_port();
            qd::close_port(port);
            qd::set_port(if current == port {
                self.document.port_before_document
            } else {
                current
            });
        }
        Ok(())
    }

    pub fn open_page(&mut self, frame: Option<&Rect>, caller: Caller) -> Result<(), Failure> {
        self.close_page(caller)?;
        let document = &mut self.document;
        document.port_before_page = qd::get_port();
        if failure::error() != 0 {
            qd::set_port(document.port);
            return Ok(());
        }
        // Clearing the error does not bring back a job that has let go of its port.
        if !self.printer.is_open() {
            qd::set_port(document.port);
            return Err(Failure::Cancelled);
        }
        document.page_number = document.page_number.saturating_add(1);
        self.page.geometry.set(&document.record, frame);
        let paper = record::paper(&document.record);
        if paper.has_short_margin() {
            self.printer.identify()?;
            let length = self.page.geometry.length_in_dots();
            let fitting = self.printer.session.rows_that_fit(length, paper.sheet_dots);
            if fitting < length {
                self.page.geometry.shorten_to(fitting);
            }
        }
        document.reset_port(&self.page.geometry.frame);
        if (document.record.first_page..=document.record.last_page).contains(&document.page_number)
        {
            self.page.begin(document)?;
        }
        Ok(())
    }

    pub fn close_page(&mut self, caller: Caller) -> Result<(), Failure> {
        if !self.page.is_recording {
            return Ok(());
        }
        if failure::error() == 0 {
            self.page.finish(&self.document)?;
            self.print_copies(caller)?;
        }
        self.page.discard(self.document.port);
        qd::set_port(self.document.port_before_page);
        Ok(())
    }

    fn print_copies(&mut self, caller: Caller) -> Result<(), Failure> {
        self.begin_rendering()?;
        let mut copy = 1;
        while copy <= self.document.record.copies {
            if self.document.record.feed == record::MANUAL_FEED {
                alerts::INSERT_SHEET.ask()?;
            }
            match self.print_page(self.document.page_number, copy, caller) {
                Ok(()) => copy += 1,
                Err(Failure::ResendPage) => {}
                Err(failure) => return Err(failure),
            }
        }
        self.end_rendering();
        Ok(())
    }

    /// Finds out quietly whether the printer can print in colour, unless that has been tried.
    pub fn survey_printer(&mut self) -> Result<(), Failure> {
        self.printer.survey();
        Ok(())
    }
}
