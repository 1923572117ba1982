//! All that the driver holds, and the one way to get at it.

use crate::band::Band;
use crate::document::Document;
use crate::failure::{self, Failure};
use crate::printer::Printer;
use crate::recorder::Page;
use crate::render::Renderer;
use crate::text::Typesetter;
use crate::ui::status::StatusBox;
use core::cell::RefCell;
use toolbox_sys::print::error;
use toolbox_sys::{Loan, Shared, catch_panic};

pub struct Job {
    pub document: Document,
    pub status: StatusBox,
    pub page: Page,
    pub band: Band,
    pub typesetter: Typesetter,
    pub renderer: Renderer,
    pub printer: Printer,
}

pub static JOB: Shared<RefCell<Job>> = Shared::new(RefCell::new(Job {
    document: Document::CLOSED,
    status: StatusBox::HIDDEN,
    page: Page::EMPTY,
    band: Band::EMPTY,
    typesetter: Typesetter::EMPTY,
    renderer: Renderer::EMPTY,
    printer: Printer::CLOSED,
}));

/// The job, while QuickDraw plays its picture and calls the bottlenecks.
pub static PLAYING: Loan<Job> = Loan::none();

pub type Step<'a> = &'a mut dyn FnMut(&mut Job) -> Result<(), Failure>;

/// Runs one step of the print loop. If it fails or panics, the job stops and the user is told.
/// Returns the driver's error.
pub fn run(step: Step) -> u16 {
    // An idle procedure has called back into the print loop.
    let Ok(mut job) = JOB.try_borrow_mut() else {
        return error::BOZO;
    };
    if let Err(failure) = job.attempt(step) {
        job.stop();
        failure.report();
    }
    failure::error()
}

impl Job {
    /// Turns a panic into a failure.
    #[inline(never)]
    pub fn attempt(&mut self, step: Step) -> Result<(), Failure> {
        let mut outcome = Err(Failure::Panic);
        catch_panic(&mut || outcome = step(self));
        outcome
    }

    /// Gives back all but the printing port, in which the application may still draw.
    #[inline(never)]
    pub fn stop(&mut self) {
        PLAYING.cancel();
        self.printer.close();
        self.end_rendering();
        self.page.discard(self.document.port);
        self.typesetter.release();
        self.status.hide();
        self.document.restore_cursor();
    }
}
