//! The open page: which colours each drawing gets, and what writes it.

use crate::backdrop::Backdrop;
use crate::lettering::Lettering;
use crate::output::Pdf;
use crate::{alerts, drawings};
use print_front::Document;
use print_front::bottleneck::{self, Drawing};
use print_front::failure::Outcome;
use print_pdf::Colours;
use stylewriter_page::tones::Tones;
use toolbox_sys::Far;
use toolbox_sys::quickdraw::{self as qd, Port, bottleneck as kind};

const UNREAD: Colours = Colours {
    table: [0; 16],
    is_640: false,
};

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Page {
    /// Null unless the page is open.
    port: Far<Port>,
    colour_table: u16,
    tones: Tones,
    on_screen: Colours,
    on_paper: Colours,
    backdrop: Backdrop,
    lettering: Lettering,
}

impl Page {
    pub const CLOSED: Self = Self {
        port: Far::NULL,
        colour_table: 0,
        tones: Tones::Automatic,
        on_screen: UNREAD,
        on_paper: UNREAD,
        backdrop: Backdrop::BARE,
        lettering: Lettering::EMPTY,
    };

    pub fn open(&mut self, document: &Document) {
        self.port = document.port;
        self.colour_table = document.colour_table;
        self.tones = Tones::of(&document.record);
        self.on_screen = Colours {
            table: [0xFFFF; 16],
            is_640: document.record.screen_mode != 0,
        };
        self.on_paper = self.on_screen;
        self.backdrop = Backdrop::BARE;
        bottleneck::install();
    }

    pub fn close(&mut self) {
        if let Some(port) = core::mem::take(&mut self.port).non_null() {
            port.set(Port::PROCS, Far::NULL);
        }
        self.lettering.release();
    }

    pub fn draw(&mut self, pdf: &mut Pdf, drawing: &mut Drawing) -> Outcome {
        self.read_colours();
        let is_as_on_screen = self.tones != Tones::Paper
            && (drawing.kind == kind::PIXELS || self.backdrop.lies_under(drawing));
        let colours = if is_as_on_screen {
            &self.on_screen
        } else {
            &self.on_paper
        };
        match drawing.kind {
            kind::TEXT => self
                .lettering
                .draw(pdf, drawing, colours)
                .map_err(alerts::of_imaging)?,
            kind::PIXELS => {
                self.backdrop.add(drawing);
                drawings::pixels(pdf, drawing, colours);
            }
            _ => drawings::shape(pdf, drawing, colours),
        }
        Ok(())
    }

    /// An application may change them at any time.
    fn read_colours(&mut self) {
        let table = qd::colour_table(self.colour_table).read();
        if self.on_screen.table != table {
            self.on_screen.table = table;
            self.on_paper.table = table;
            self.tones
                .apply(&mut self.on_paper.table, self.on_paper.is_640, true, false);
        }
    }
}
