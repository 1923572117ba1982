//! Which file a document goes to, and what becomes of that file when the document ends or fails.

use crate::alerts;
use crate::destination::{Destination, Request};
use crate::output::Pdf;
use crate::path::Path;
use print_front::SAME_JOB;
use print_front::failure::Outcome;
use toolbox_sys::file::{self, error};
use toolbox_sys::misc::{date_and_time, get_tick};
use toolbox_sys::print::document_name;

/// The Print Manager's name for a document that the application has not named.
const UNNAMED: &[u8] = b"Unknown";

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Filing {
    destination: Destination,
    /// When the job's last document ended well.
    ended_at: Option<u32>,
    has_pages: bool,
    /// The file is being written beside `wanted`, which is to be replaced if all goes well.
    is_replacing: bool,
    path: Path,
    wanted: Path,
}

impl Filing {
    pub const NONE: Self = Self {
        destination: Destination::Printed,
        ended_at: None,
        has_pages: false,
        is_replacing: false,
        path: Path::NONE,
        wanted: Path::NONE,
    };

    /// The next document starts a job, however soon it comes.
    pub fn end_job(&mut self) {
        self.ended_at = None;
    }

    /// Settles where the next document goes. True if it continues the last one's job.
    pub fn choose(&mut self, request: &mut Request) -> bool {
        let chosen = request.take();
        let is_recent = |at| get_tick().wrapping_sub(at) < SAME_JOB;
        let is_same_job = self.ended_at.take().is_some_and(is_recent) && chosen.is_none();
        if !is_same_job {
            self.destination = chosen.unwrap_or(Destination::Printed);
            self.wanted.clone_from(&request.path);
            self.has_pages = false;
        }
        if self.destination == Destination::Port {
            alerts::note_nothing();
        } else {
            alerts::note_saved(self.has_pages.then(|| self.path.end(1)));
        }
        is_same_job
    }

    /// Starts a PDF, or goes on with the last.
    pub fn open(&mut self, pdf: &mut Pdf) -> Outcome {
        if self.has_pages && pdf.medium().take_back_index() {
            let length = pdf.roll_back();
            pdf.medium().open_file(self.path.as_string(), length)
        } else {
            self.begin_pdf(pdf)
        }
    }

    /// For the status box.
    pub fn place(&self) -> &[u8] {
        match self.destination {
            Destination::Port => b"the port",
            _ if self.is_replacing => self.wanted.end(2),
            _ => self.path.end(2),
        }
    }

    pub fn note_page(&mut self) {
        if self.destination != Destination::Port {
            self.has_pages = true;
            alerts::note_saved(Some(self.path.end(1)));
        }
    }

    pub fn close(&mut self, pdf: &mut Pdf, went_well: bool) -> Outcome {
        let went_well = went_well && pdf.medium().is_open();
        self.end_pdf(pdf)?;
        if went_well {
            self.replace_wanted()?;
            self.ended_at = Some(get_tick());
        }
        Ok(())
    }

    pub fn stop(&mut self, pdf: &mut Pdf) {
        // The failure that brought this about is the one to tell of.
        let _ = self.end_pdf(pdf);
        if self.ended_at.is_some() && self.has_pages {
            pdf.medium().set_index_aside();
        } else {
            pdf.medium().release_index();
        }
    }

    fn begin_pdf(&mut self, pdf: &mut Pdf) -> Outcome {
        pdf.medium().release_index();
        self.is_replacing = false;
        // The job has a file already, but that cannot be added to without its index.
        let is_sequel = core::mem::take(&mut self.has_pages);
        if self.destination == Destination::Port {
            pdf.medium().open_port()?;
        } else {
            self.create_file(is_sequel).map_err(alerts::of_file)?;
            let opened = pdf.medium().open_file(self.path.as_string(), 0);
            opened.inspect_err(|_| {
                // No PDF has been begun, so none must be ended.
                let _ = pdf.medium().close();
                self.remove_file();
            })?;
        }
        if is_sequel {
            alerts::tell_of_sequel(self.path.end(1));
        }
        let name = document_name();
        let letters =
            (1..=name.map_or(0, |name| name.byte(0))).filter_map(|at| Some(name?.byte(at.into())));
        let is_named = letters.clone().ne(UNNAMED.iter().copied());
        pdf.begin(letters.filter(|_| is_named), &date_and_time());
        Ok(())
    }

    fn create_file(&mut self, is_sequel: bool) -> file::Result {
        if self.destination == Destination::Printed {
            return self.path.create_in_printed();
        }
        self.path.clone_from(&self.wanted);
        if !is_sequel {
            match self.path.create() {
                Err(error::DUPLICATE_NAME) => self.is_replacing = true,
                created => return created,
            }
        }
        self.path.create_beside()
    }

    fn remove_file(&self) {
        // If it cannot be removed, it is only an empty file.
        let _ = file::quietly(|| file::destroy(self.path.as_string()));
    }

    /// Leaves the pages that were kept as a whole PDF.
    fn end_pdf(&mut self, pdf: &mut Pdf) -> Outcome {
        if !pdf.medium().is_open() {
            return Ok(());
        }
        // One fault of the disk's must not cost all the pages.
        let ended = write_ending(pdf).or_else(|_| write_ending(pdf));
        let outcome = ended.and(pdf.medium().close());
        if self.has_pages {
            if outcome.is_err() && pdf.medium().has_written {
                alerts::note_damaged(self.path.end(1));
            }
        } else if self.destination != Destination::Port {
            self.remove_file();
        }
        outcome
    }

    fn replace_wanted(&mut self) -> Outcome {
        if self.has_pages && core::mem::take(&mut self.is_replacing) {
            let new = self.path.as_string();
            let old = self.wanted.as_string();
            file::destroy(old).map_err(|_| &alerts::NOT_REPLACED)?;
            file::rename(new, old).map_err(alerts::of_file)?;
            self.path.clone_from(&self.wanted);
        }
        Ok(())
    }
}

/// Drops what follows the last page that was kept, and ends the PDF there.
fn write_ending(pdf: &mut Pdf) -> Outcome {
    let kept = pdf.roll_back();
    let position = pdf.medium().go_back(kept);
    pdf.go_on_at(position);
    if !pdf.has_new_pages() {
        return pdf.medium().cut();
    }
    pdf.finish();
    pdf.medium().cut()?;
    pdf.keep_ending();
    Ok(())
}
