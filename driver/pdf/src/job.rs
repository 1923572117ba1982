//! The driver's top level: which file a document goes to, and what becomes of it when it fails.

use crate::backdrop::Backdrop;
use crate::dialogs::{self, DESTINATION, Destination};
use crate::lettering::Lettering;
use crate::output::Output;
use crate::path::Path;
use crate::{alerts, drawings, standard_file};
use print_front::bottleneck::{self, Drawing};
use print_front::dialog::{Dialog, Purpose};
use print_front::failure::{self, Failure, Outcome};
use print_front::{Document, Driver, Line, SAME_JOB, StatusBox};
use print_pdf::{Colours, Sheet};
use stylewriter_page::geometry::Geometry;
use stylewriter_page::record::Style;
use stylewriter_page::tones::Tones;
use toolbox_sys::entry::{Caller, call_far};
use toolbox_sys::file::{self, error};
use toolbox_sys::misc::{date_and_time, get_tick};
use toolbox_sys::print::document_name;
use toolbox_sys::quickdraw::{self as qd, DirectPage, Port, bottleneck as kind};
use toolbox_sys::{Far, Point, Rect, catch_panic};

const COLOUR_CAPABLE: u16 = 2;
/// Looking at the keyboard takes a millisecond.
const DRAWINGS_PER_CHECK: u8 = 32;

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Job {
    /// Null unless a page is open.
    port: Far<Port>,
    /// The page's first failure.
    outcome: Outcome,
    drawings: u8,
    colour_table: u16,
    tones: Tones,
    /// The Print dialog's choice, until a document takes it.
    chosen: Option<Destination>,
    destination: Destination,
    /// When a document last ended well, and the file's length then.
    ended: Option<(u32, u32)>,
    has_pages: bool,
    /// The file is being written beside `wanted`, which is to be replaced if all goes well.
    is_replacing: bool,
    status: StatusBox,
    sheet: Sheet,
    /// The screen's, and those for bare paper.
    colours: [Colours; 2],
    backdrop: Backdrop,
    path: Path,
    wanted: Path,
    lettering: Lettering,
    pdf: print_pdf::Document<Output>,
}

impl Driver for Job {
    const IDLE: Self = Self {
        port: Far::NULL,
        outcome: Ok(()),
        drawings: 0,
        colour_table: 0,
        tones: Tones::Automatic,
        chosen: None,
        destination: Destination::Printed,
        ended: None,
        has_pages: false,
        is_replacing: false,
        status: StatusBox::HIDDEN,
        sheet: Sheet::NONE,
        colours: [Colours {
            table: [0; 16],
            is_640: false,
        }; 2],
        backdrop: Backdrop::BARE,
        path: Path::NONE,
        wanted: Path::NONE,
        lettering: Lettering::EMPTY,
        pdf: print_pdf::Document::new(Output::CLOSED),
    };
    const VERSION: u16 = 0x0100;
    const DEVICE_NAMES: &'static [u8] = b"\x01=\x03PDF\x01*";
    const INTERNAL_ERROR: &'static Failure = &alerts::INTERNAL_ERROR;

    fn alert_subject() -> &'static [u8] {
        alerts::subject()
    }

    fn dialog(purpose: Purpose) -> Dialog {
        dialogs::for_purpose(purpose)
    }

    fn prepare_print_dialog(&mut self) {
        (self.chosen, self.ended) = (None, None);
    }

    fn confirm_print_dialog(&mut self) -> Outcome<bool> {
        let destination = DESTINATION.get();
        let is_sure =
            destination != Destination::ChosenFile || standard_file::choose(&mut self.wanted)?;
        self.chosen = is_sure.then_some(destination);
        Ok(is_sure)
    }

    fn survey(&mut self) {}

    fn characteristics() -> u16 {
        COLOUR_CAPABLE
    }

    fn open_document(&mut self, document: &Document) -> Outcome {
        let earlier = self
            .ended
            .take()
            .filter(|(at, _)| get_tick().wrapping_sub(*at) < SAME_JOB);
        if earlier.is_none() {
            self.destination = self.chosen.take().unwrap_or(Destination::Printed);
            (self.status.pages_before, self.has_pages) = (0, false);
        }
        self.has_pages &= self.pdf.medium().take_back_index();
        alerts::note_saved(self.has_pages.then(|| self.path.end(1)));
        match earlier {
            Some((_, length)) if self.has_pages => {
                self.pdf.medium().open_file(self.path.as_string(), length)?
            }
            _ => self.begin_pdf()?,
        }
        if !document.has(Style::NO_STATUS_BOX) {
            self.status.show(b"");
        }
        self.pdf.medium().check()
    }

    fn lay_out_page(&mut self, document: &Document, frame: Option<&Rect>) -> Outcome<Rect> {
        let frame = Geometry::frame_for(&document.record, frame);
        self.sheet = Sheet::new(&document.record, &frame);
        Ok(frame)
    }

    fn begin_page(&mut self, document: &Document) -> Outcome {
        let mut place = Line::EMPTY;
        place.add(b"To ");
        place.add(match self.destination {
            Destination::Port => b"the port",
            _ if self.is_replacing => self.wanted.end(2),
            _ => self.path.end(2),
        });
        self.status.say(place.text(), document.page_number, 1);
        (self.port, self.outcome) = (document.port, Ok(()));
        (self.colour_table, self.tones) = (document.colour_table, Tones::of(&document.record));
        self.colours = [Colours {
            table: [0xFFFF; 16],
            is_640: document.record.screen_mode != 0,
        }; 2];
        self.backdrop = Backdrop::BARE;
        self.pdf.begin_page(&self.sheet);
        bottleneck::install();
        Ok(())
    }

    fn record(&mut self, drawing: &mut Drawing) {
        // The application is making a region, a polygon or a picture, or has hidden the pen.
        if drawing.port().get(Port::PEN_VISIBILITY) < 0 || self.outcome.is_err() {
            return drawing.pass_on();
        }
        self.outcome = Err(&alerts::INTERNAL_ERROR);
        catch_panic(&mut || self.outcome = self.take(drawing));
    }

    fn print_page(&mut self, document: &Document, caller: Caller) -> Outcome {
        self.outcome?;
        if let Some(idle) = { document.record.idle_procedure }.non_null() {
            // SAFETY: the application put its procedure in the record.
            unsafe { call_far(idle, caller) };
        }
        self.check_for_cancel()?;
        self.check()?;
        let tail = self.pdf.end_page(document.record.copies);
        self.pdf.medium().reserve(tail);
        self.check()?;
        self.pdf.keep_page();
        if !self.pdf.medium().is_port() {
            self.has_pages = true;
            alerts::note_saved(Some(self.path.end(1)));
        }
        Ok(())
    }

    fn discard_page(&mut self) {
        if let Some(port) = core::mem::take(&mut self.port).non_null() {
            port.set(Port::PROCS, Far::NULL);
        }
        self.lettering.release();
    }

    fn close_document(&mut self, document: &Document, went_well: bool) {
        let went_well = went_well && self.pdf.medium().is_open();
        let outcome = self.end_pdf().and_then(|length| {
            if went_well {
                self.replace()?;
                self.ended = Some((get_tick(), length));
            }
            Ok(())
        });
        self.status.pages_before = self.status.pages_before.wrapping_add(document.page_number);
        if let Err(failure) = outcome {
            failure.report(alerts::subject());
        }
    }

    fn stop(&mut self) {
        self.discard_page();
        // The failure that brought this about is the one to tell of.
        let _ = self.end_pdf();
        if self.ended.is_some() && self.has_pages {
            self.pdf.medium().set_index_aside();
        } else {
            self.pdf.medium().release_index();
        }
        self.status.hide();
    }
}

impl Job {
    fn begin_pdf(&mut self) -> Outcome {
        self.pdf.medium().release_index();
        self.is_replacing = false;
        if self.destination == Destination::Port {
            alerts::note_nothing();
            self.pdf.medium().open_port()?;
        } else {
            file::quietly(|| self.create_file()).map_err(alerts::of_file)?;
            let opened = self.pdf.medium().open_file(self.path.as_string(), 0);
            opened.inspect_err(|_| self.remove_file())?;
        }
        let title = document_name();
        let letters = (1..=title.map_or(0, |title| title.byte(0)))
            .filter_map(|at| Some(title?.byte(at.into())));
        self.pdf.begin(letters, &date_and_time());
        Ok(())
    }

    fn create_file(&mut self) -> file::Result {
        if self.destination == Destination::Printed {
            return self.path.create_in_printed();
        }
        self.path.clone_from(&self.wanted);
        let created = self.path.create();
        self.is_replacing = created == Err(error::DUPLICATE_NAME);
        if self.is_replacing {
            self.path.create_beside()
        } else {
            created
        }
    }

    fn remove_file(&self) {
        // If it cannot be removed, it is only an empty file.
        let _ = file::quietly(|| file::destroy(self.path.as_string()));
    }

    /// Leaves the pages that were kept as a whole PDF, and returns its length.
    fn end_pdf(&mut self) -> Outcome<u32> {
        let (is_port, mut length) = (self.pdf.medium().is_port(), 0);
        if !self.pdf.medium().is_open() {
            return Ok(0);
        }
        if !is_port {
            length = self.pdf.roll_back();
            self.pdf.medium().go_back(length);
        }
        if self.pdf.has_new_pages() {
            length = self.pdf.finish();
        }
        let closed = self.pdf.medium().close();
        if !is_port && !self.has_pages {
            self.remove_file();
        }
        closed.map(|()| length)
    }

    fn replace(&mut self) -> Outcome {
        if self.has_pages && core::mem::take(&mut self.is_replacing) {
            let (new, old) = (self.path.as_string(), self.wanted.as_string());
            file::destroy(old)
                .and_then(|()| file::rename(new, old))
                .map_err(|_| &alerts::NOT_REPLACED)?;
            self.path.clone_from(&self.wanted);
        }
        Ok(())
    }

    fn check(&mut self) -> Outcome {
        self.pdf.medium().check()?;
        if self.pdf.is_over_limit() {
            Err(&alerts::TOO_LARGE)
        } else {
            Ok(())
        }
    }

    /// An application that cancels tells the user itself.
    fn check_for_cancel(&self) -> Outcome {
        match failure::is_cancelled() {
            true if failure::was_cancelled_by_key() => Err(&alerts::CANCELLED),
            true => Err(&failure::CANCELLED),
            false => Ok(()),
        }
    }

    fn take(&mut self, drawing: &mut Drawing) -> Outcome {
        self.read_colours();
        let is_as_on_screen = self.tones != Tones::Paper
            && (drawing.kind == kind::PIXELS || self.backdrop.lies_under(drawing));
        let colours = &self.colours[usize::from(!is_as_on_screen)];
        match drawing.kind {
            kind::TEXT => self
                .lettering
                .draw(&mut self.pdf, drawing, colours)
                .map_err(alerts::of_imaging)?,
            kind::PIXELS => {
                self.backdrop.add(drawing);
                drawings::pixels(&mut self.pdf, drawing, colours);
            }
            _ => {
                let Rect { bottom, right, .. } = drawing.inputs().get(DirectPage::SHAPE);
                drawings::shape(&mut self.pdf, drawing, colours);
                if drawing.kind == kind::LINE {
                    drawing.port().set(
                        Port::PEN,
                        Point {
                            v: bottom,
                            h: right,
                        },
                    );
                }
            }
        }
        self.drawings = self.drawings.wrapping_add(1);
        if self.drawings.is_multiple_of(DRAWINGS_PER_CHECK) {
            self.check_for_cancel()?;
        }
        self.check()
    }

    /// An application may change them at any time.
    fn read_colours(&mut self) {
        let (table, [screen, pens]) = (
            qd::colour_table(self.colour_table).read(),
            &mut self.colours,
        );
        if screen.table != table {
            (screen.table, pens.table) = (table, table);
            self.tones.apply(&mut pens.table, pens.is_640, true, false);
        }
    }
}
