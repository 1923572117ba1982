//! An open document: its print record, and the port that the application draws in.

use crate::failure::{self, Outcome};
use stylewriter_page::record::Style;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{self as qd, LocInfo, Port, shape_port};
use toolbox_sys::{Far, Rect};

pub struct Document {
    pub record: PrintRecord,
    /// Where the application draws. Null unless a document is open.
    pub port: Far<Port>,
    pub colour_table: u16,
    own_port: Port,
    port_before_document: Far<Port>,
    port_before_page: Far<Port>,
    /// Null unless the watch is showing.
    cursor: Far,
    /// In this document, for its range of pages.
    pub page_number: u16,
}

impl Document {
    pub(crate) const CLOSED: Self = Self {
        record: PrintRecord::ZERO,
        port: Far::NULL,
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

    /// The application may lend a `port`.
    pub(crate) fn open(&mut self, record: &PrintRecord, port: Far<Port>) -> Outcome {
        self.record = *record;
        self.page_number = 0;
        self.colour_table = qd::get_master_scb() & 15;
        self.port_before_document = qd::get_port();
        let port = port.non_null().unwrap_or(Far::to(&raw mut self.own_port));
        if qd::open_port(port).is_err() {
            qd::set_port(self.port_before_document);
            return Err(&failure::OUT_OF_MEMORY);
        }
        self.port = port;
        self.reset_port(&record.info.page);
        Ok(())
    }

    pub(crate) fn close(&mut self) {
        let port = core::mem::take(&mut self.port);
        let current = qd::get_port();
        qd::close_port(port);
        qd::set_port(if current == port {
            self.port_before_document
        } else {
            current
        });
    }

    pub(crate) fn enter_page(&mut self) {
        self.port_before_page = qd::get_port();
    }

    pub(crate) fn leave_page(&self) {
        qd::set_port(self.port_before_page);
    }

    /// An application with an idle procedure goes on running its own cursor. HyperCard's would
    /// freeze if it were changed behind its back.
    pub(crate) fn show_watch(&mut self) {
        if self.record.idle_procedure.is_null() {
            self.cursor = qd::get_cursor_adr();
            qd::wait_cursor();
        }
    }

    pub(crate) fn restore_cursor(&mut self) {
        if let Some(cursor) = core::mem::take(&mut self.cursor).non_null() {
            qd::set_cursor(cursor);
        }
    }

    /// Makes the printing port current and fresh, with no pixels for drawing to reach.
    pub(crate) fn reset_port(&self, frame: &Rect) {
        qd::init_port(self.port);
        qd::set_port(self.port);
        let mut location: LocInfo = self.port.get(Port::LOCATION);
        location.scb = self.record.screen_mode | self.colour_table;
        location.bounds = Rect::new(frame.top, frame.left, frame.top, frame.left);
        shape_port(self.port, &location, frame);
    }
}
