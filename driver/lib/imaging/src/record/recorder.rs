//! Records the drawings that the reader hands on.

use super::fonts::Fonts;
use super::marks::Marks;
use super::picture::OpenPicture;
use super::shapes::{self, Textures};
use super::{pixels, text};
use crate::error::{Error, attempt};
use crate::list::Run;
use crate::page::Page;
use print_front::bottleneck::{self, Drawing};
use print_read::{Clip, Colours, Consumer, FontView, Outline, PixelMap, Reader, Shape, Text};
use stylewriter_page::record::Style;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{self as qd, Port, Region};
use toolbox_sys::{Far, Handle};

pub struct Recorder {
    /// The first failure inside a bottleneck.
    outcome: Result<(), Error>,
    pub page: Page,
    notes: RecordingState,
    reader: Reader,
}

/// What is needed only until the page is closed.
struct RecordingState {
    picture: OpenPicture,
    /// The place of the text that has been begun.
    run: Far<Run>,
    textures: Textures,
    fonts: Fonts,
    marks: Marks,
}

impl Recorder {
    pub const EMPTY: Self = Self {
        outcome: Ok(()),
        page: Page::EMPTY,
        notes: RecordingState {
            picture: OpenPicture::CLOSED,
            run: Far::NULL,
            textures: Textures::NONE,
            fonts: Fonts::NONE,
            marks: Marks::NONE,
        },
        reader: Reader::IDLE,
    };

    /// `port` is current, and the page's geometry is set.
    pub fn begin(
        &mut self,
        port: Far<Port>,
        colour_table: u16,
        record: &PrintRecord,
    ) -> Result<(), Error> {
        self.outcome = Ok(());
        let page = &mut self.page;
        page.style = Style::of(record);
        page.largest_outline = 0;
        page.has_text_for_bands = false;
        page.has_grey_figures = false;
        page.has_maps = false;
        page.has_textures = false;
        page.items.begin();
        page.drawn.clear();
        page.filled.clear();
        self.notes.marks.clear();
        let in_colour = page.style.contains(Style::COLOUR);
        self.reader
            .begin_page(port, colour_table, record, in_colour);
        page.picture = self.notes.picture.open(port, &page.geometry.frame)?;
        bottleneck::install();
        Ok(())
    }

    /// A failure waits for [`Recorder::finish`].
    pub fn record(&mut self, drawing: &mut Drawing) {
        let mut writer = PageWriter {
            page: &mut self.page,
            notes: &mut self.notes,
        };
        attempt(&mut self.outcome, &mut || {
            self.reader.read(drawing, &mut writer)
        });
    }

    pub fn finish(&mut self) -> Result<&Page, Error> {
        self.outcome.and(self.notes.picture.close())?;
        let page = &mut self.page;
        let notes = &mut self.notes;
        self.reader.end_page(&mut PageWriter { page, notes })?;
        if self
            .reader
            .choose_palette(&page.geometry.frame, &mut page.palette)
        {
            notes.marks.palette_changed(page);
        }
        notes.marks.finish(page);
        Ok(page)
    }

    pub fn discard(&mut self) {
        let _ = self.notes.picture.close();
        if let Some(picture) = core::mem::take(&mut self.page.picture).non_null() {
            qd::kill_picture(picture);
        }
        self.page.items.clear();
        self.page.store.clear();
        self.notes.fonts.clear();
        self.notes.textures.clear();
    }
}

struct PageWriter<'a> {
    page: &'a mut Page,
    notes: &'a mut RecordingState,
}

impl PageWriter<'_> {
    fn note_size(&mut self, outline: Handle<Region>) {
        if let Some(outline) = outline.non_null() {
            let size = outline.read().get(Region::SIZE);
            self.page.largest_outline = self.page.largest_outline.max(size);
        }
    }
}

/// A band holds pixel values, so the colours are chosen for the whole page at its end.
impl Consumer for PageWriter<'_> {
    type Error = Error;

    fn shape(
        &mut self,
        shape: &Shape,
        clip: &Clip,
        _: &Colours,
        call: &mut Drawing,
    ) -> Result<(), Error> {
        self.note_size(clip.region);
        if let Outline::Polygon(outline) | Outline::Region(outline) = shape.outline {
            self.note_size(outline);
        }
        let Self { page, notes } = self;
        notes.marks.add_shape(page, shape, clip);
        if shape.paint.flat.is_some() {
            return notes.picture.add(call, clip);
        }
        page.has_textures = true;
        let texture = notes.textures.keep(&shape.paint, &mut page.store)?;
        shapes::add_textured(&notes.picture, shape, texture, clip, call)
    }

    fn pixel_map(
        &mut self,
        map: &PixelMap,
        clip: &Clip,
        _: &Colours,
        call: &mut Drawing,
    ) -> Result<(), Error> {
        self.note_size(clip.region);
        self.note_size(map.mask);
        self.notes.marks.add_map(self.page, map, clip);
        let marker = pixels::keep(self.page, map)?;
        pixels::substitute(call, &marker, map);
        self.notes.picture.add(call, clip)
    }

    fn begin_text(&mut self, text: &Text, clip: &Clip, call: &mut Drawing) -> Result<(), Error> {
        self.note_size(clip.region);
        let Self { page, notes } = self;
        notes.run = text::begin(text, clip, call, &mut notes.fonts, &notes.picture, page)?;
        Ok(())
    }

    fn has_same_letter(&self, font: &FontView, code: u8) -> bool {
        self.notes.fonts.latest_has(font, code)
    }

    fn end_text(&mut self, text: &Text, clip: &Clip, _: &Colours) -> Result<(), Error> {
        let Self { page, notes } = self;
        text::end(notes.run, text, clip, page);
        notes.marks.add_text(page, notes.run, text, clip);
        Ok(())
    }
}
