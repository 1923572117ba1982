//! The open page, which writes each drawing as the reader hands it on.

use crate::output::Pdf;
use crate::{alerts, drawings, lettering};
use core::cell::UnsafeCell;
use print_front::Document;
use print_front::bottleneck::{self, Drawing};
use print_front::failure::Outcome;
use print_imaging::{Error, GlyphMaker};
use print_read::{Clip, Colours, Consumer, FontView, PixelMap, Reader, Shape, Text};
use toolbox_sys::quickdraw::{Port, mode};
use toolbox_sys::{Far, Rect, Shared};

pub struct Page {
    /// Null unless the page is open.
    port: Far<Port>,
}

/// These lie apart from the job, as no one thing can be over 32 KB.
static PARTS: Shared<UnsafeCell<(Reader, PageTools)>> =
    Shared::new(UnsafeCell::new((Reader::IDLE, PageTools::NONE)));

#[repr(C)]
struct PageTools {
    /// Of the font that the glyph maker has chosen.
    checksum: u32,
    colours: print_pdf::Colours,
    glyph_maker: GlyphMaker,
}

impl PageTools {
    const NONE: Self = Self {
        checksum: 0,
        colours: print_pdf::Colours {
            table: [0; 16],
            is_640: false,
        },
        glyph_maker: GlyphMaker::EMPTY,
    };
}

impl Page {
    pub const CLOSED: Self = Self { port: Far::NULL };

    fn parts(&mut self) -> &mut (Reader, PageTools) {
        // SAFETY: the driver has only one page, and only this lends out its parts.
        unsafe { &mut *PARTS.get() }
    }

    pub fn open(&mut self, document: &Document) {
        self.port = document.port;
        let (reader, tools) = self.parts();
        tools.colours.is_640 = document.record.screen_mode != 0;
        reader.begin_page(document.port, document.colour_table, &document.record, true);
        bottleneck::install();
    }

    pub fn draw(&mut self, pdf: &mut Pdf, drawing: &mut Drawing) -> Outcome {
        let (reader, tools) = self.parts();
        let drawn = reader.read(drawing, &mut PageWriter { pdf, tools });
        drawn.map_err(alerts::of_imaging)
    }

    pub fn finish(&mut self, pdf: &mut Pdf) -> Outcome {
        let (reader, tools) = self.parts();
        let drawn = reader.end_page(&mut PageWriter { pdf, tools });
        drawn.map_err(alerts::of_imaging)
    }

    pub fn close(&mut self) {
        if let Some(port) = core::mem::take(&mut self.port).non_null() {
            port.set(Port::PROCS, Far::NULL);
        }
        self.parts().1.glyph_maker.end_page();
    }

    pub fn report_outline_faults(&mut self) {
        self.parts().1.glyph_maker.report_outline_faults();
    }

    /// At the end of a document.
    pub fn forget_fonts(&mut self) {
        self.parts().1.glyph_maker.release();
    }
}

struct PageWriter<'a> {
    pdf: &'a mut Pdf,
    tools: &'a mut PageTools,
}

fn visible_part(mut rect: Rect, clip: &Clip) -> Rect {
    rect.intersect(&clip.bounds);
    rect
}

impl Consumer for PageWriter<'_> {
    type Error = Error;

    fn shape(
        &mut self,
        shape: &Shape,
        clip: &Clip,
        colours: &Colours,
        _: &mut Drawing,
    ) -> Result<(), Error> {
        let mut draw = |place: Rect, bounds: Rect| {
            self.tools.colours.table = *colours.at(place, clip);
            drawings::clip(self.pdf, clip, bounds);
            drawings::shape(self.pdf, shape, &self.tools.colours);
        };
        let place = visible_part(shape.bounds, clip);
        draw(place, clip.bounds);
        // In any other mode, a second time would not replace the first.
        if shape.paint.mode & !mode::NOT == mode::COPY {
            for part in colours.parts_on_maps(place, clip) {
                draw(part, part);
            }
        }
        Ok(())
    }

    fn pixel_map(
        &mut self,
        map: &PixelMap,
        clip: &Clip,
        colours: &Colours,
        _: &mut Drawing,
    ) -> Result<(), Error> {
        self.tools.colours.table = *colours.at(visible_part(map.target, clip), clip);
        drawings::clip(self.pdf, clip, clip.bounds);
        drawings::pixel_map(self.pdf, map, &self.tools.colours);
        Ok(())
    }

    fn begin_text(&mut self, text: &Text, clip: &Clip, call: &mut Drawing) -> Result<(), Error> {
        drawings::clip(self.pdf, clip, clip.bounds);
        let codes = text.letters().iter().map(|letter| letter.code);
        self.tools.checksum = self
            .tools
            .glyph_maker
            .choose(call.port(), text.font, codes)?;
        Ok(())
    }

    fn has_same_letter(&self, font: &FontView, code: u8) -> bool {
        self.tools.glyph_maker.has_same_letter(font, code)
    }

    fn end_text(&mut self, text: &Text, clip: &Clip, colours: &Colours) -> Result<(), Error> {
        let PageTools {
            checksum,
            glyph_maker,
            ..
        } = self.tools;
        lettering::write(self.pdf, text, clip, colours, glyph_maker, *checksum)
    }
}
