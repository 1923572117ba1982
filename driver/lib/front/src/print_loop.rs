//! The print loop: opening and closing documents and pages.

use crate::bottleneck::Drawing;
use crate::document::Document;
use crate::driver::Driver;
use crate::failure::{self, Outcome};
use stylewriter_page::record;
use toolbox_sys::entry::Caller;
use toolbox_sys::memory::has_room_for;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{self as qd, Port};
use toolbox_sys::{Far, Rect, catch_panic};

/// Technical Note 51 asks for this much for QuickDraw. With none, OpenPicture stops the machine.
fn check_room<D: Driver>() -> Outcome {
    has_room_for(16 * 1024)
        .then_some(())
        .ok_or(D::OUT_OF_MEMORY)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    NeverOpened,
    /// Any document that is still open has failed, and what is drawn in it goes nowhere.
    Stopped,
    BetweenPages,
    InPage,
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct PrintLoop<D> {
    pub state: State,
    pub document: Document,
    pub driver: D,
}

impl<D: Driver> PrintLoop<D> {
    pub const NEW: Self = Self {
        state: State::NeverOpened,
        driver: D::IDLE,
        document: Document::CLOSED,
    };

    /// `record` is valid, or zeros if the application gave none. Even after a failure the port is
    /// open, as applications go on drawing until they close the document.
    pub fn open_document(&mut self, record: &PrintRecord, port: Far<Port>) -> Outcome {
        self.close_document()?;
        failure::set_error(0);
        self.state = State::Stopped;
        self.driver.prepare_document();
        self.document.open(record, port).or(Err(D::OUT_OF_MEMORY))?;
        if record.info.device != record::DEVICE {
            return Err(&failure::NO_RECORD);
        }
        check_room::<D>()?;
        self.document.show_watch();
        self.state = State::BetweenPages;
        self.driver.open_document(&self.document)
    }

    pub fn close_document(&mut self) -> Outcome {
        if self.document.is_open() {
            let went_well = failure::error() == 0;
            // The port must be closed even after a panic, as no later call will do it.
            let has_returned =
                catch_panic(&mut || self.driver.close_document(&self.document, went_well));
            self.stop();
            self.document.close();
            if !has_returned {
                return Err(D::INTERNAL_ERROR);
            }
        }
        Ok(())
    }

    pub fn open_page(&mut self, frame: Option<&Rect>, caller: Caller) -> Outcome {
        self.close_page(caller)?;
        let document = &mut self.document;
        document.enter_page();
        // Clearing the error does not bring back a job that has stopped.
        if failure::error() != 0 || self.state == State::Stopped {
            qd::set_port(document.port);
            return if failure::error() == 0 {
                Err(&failure::CANCELLED)
            } else {
                Ok(())
            };
        }
        check_room::<D>().inspect_err(|_| qd::set_port(document.port))?;
        document.page_number = document.page_number.saturating_add(1);
        document.reset_port(&self.driver.lay_out_page(document, frame)?);
        if (document.record.first_page..=document.record.last_page).contains(&document.page_number)
        {
            self.driver.begin_page(document)?;
            self.state = State::InPage;
        }
        Ok(())
    }

    pub fn record(&mut self, drawing: &mut Drawing) {
        if self.state == State::InPage {
            self.driver.record(drawing);
        } else {
            drawing.pass_on();
        }
    }

    pub fn close_page(&mut self, caller: Caller) -> Outcome {
        if self.state == State::InPage {
            self.state = State::BetweenPages;
            if failure::error() == 0 {
                self.driver.print_page(&self.document, caller)?;
            }
            self.driver.discard_page();
            self.document.leave_page();
        }
        Ok(())
    }

    /// Gives back all but the printing port, in which the application may still draw.
    pub fn stop(&mut self) {
        if self.state != State::NeverOpened {
            self.state = State::Stopped;
        }
        self.driver.stop();
        self.document.restore_cursor();
    }
}
