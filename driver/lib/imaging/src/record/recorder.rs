//! The bottlenecks while the application draws.

use super::fonts::Fonts;
use super::marks::Marks;
use super::view::View;
use super::{pixels, text};
use crate::error::{Error, attempt};
use crate::page::Page;
use print_front::bottleneck::{self, Drawing};
use stylewriter_page::record::Style;
use stylewriter_page::tones::Tones;
use toolbox_sys::Far;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{self as qd, DirectPage, Port, Region, bottleneck as kind, verb};

/// An open picture hides the pen once. Any more, and nothing is drawn or recorded.
const PEN_IN_PICTURE: i16 = -1;

pub struct Recorder {
    /// Null unless the picture is open.
    port: Far<Port>,
    colour_table: u16,
    tones: Tones,
    /// The first failure inside a bottleneck.
    outcome: Result<(), Error>,
    /// What tells a document from a painting: text, lines or erasing, and the area of pixel maps.
    has_penwork: bool,
    map_pixels: u32,
    pub page: Page,
    fonts: Fonts,
    marks: Marks,
}

impl Recorder {
    pub const EMPTY: Self = Self {
        port: Far::NULL,
        colour_table: 0,
        tones: Tones::Automatic,
        outcome: Ok(()),
        has_penwork: false,
        map_pixels: 0,
        page: Page::EMPTY,
        fonts: Fonts::NONE,
        marks: Marks::NONE,
    };

    /// `port` is current, and the page's geometry is set.
    pub fn begin(
        &mut self,
        port: Far<Port>,
        colour_table: u16,
        record: &PrintRecord,
    ) -> Result<(), Error> {
        (self.outcome, self.colour_table, self.tones) = (Ok(()), colour_table, Tones::of(record));
        (self.has_penwork, self.map_pixels) = (false, 0);
        let page = &mut self.page;
        (page.style, page.largest_outline) = (Style::of(record), 0);
        (page.has_text_for_bands, page.has_maps) = (false, false);
        page.drawn.clear();
        self.marks.clear();
        self.read_palette(false);
        self.page.picture =
            qd::open_picture(&self.page.geometry.frame).map_err(|_| Error::OutOfMemory)?;
        self.port = port;
        bottleneck::install();
        Ok(())
    }

    /// True if the colours have changed.
    fn read_palette(&mut self, is_painting: bool) -> bool {
        let (mut table, is_640) = ([0; 16], self.page.geometry.is_640);
        qd::get_color_table(self.colour_table, &mut table);
        self.tones.apply(
            &mut table,
            is_640,
            self.page.style.contains(Style::COLOUR),
            is_painting,
        );
        self.page.palette.set(&table, is_640)
    }

    pub fn finish(&mut self) -> Result<&Page, Error> {
        let (closed, geometry) = (self.stop_recording(), &self.page.geometry);
        let is_painting =
            !geometry.is_640 && (!self.has_penwork || self.map_pixels >= geometry.frame.area() / 4);
        if self.read_palette(is_painting) {
            self.marks.palette_changed(&mut self.page);
        }
        self.outcome.and(closed).map(|()| &self.page)
    }

    fn stop_recording(&mut self) -> Result<(), Error> {
        let Some(port) = core::mem::take(&mut self.port).non_null() else {
            return Ok(());
        };
        qd::set_port(port);
        qd::set_graf_procs(Far::NULL);
        qd::close_picture().map_err(|error| Error::of_tool(error.0.get()))
    }

    pub fn discard(&mut self) {
        let _ = self.stop_recording();
        if let Some(picture) = core::mem::take(&mut self.page.picture).non_null() {
            qd::kill_picture(picture);
        }
        self.page.texts.clear();
        self.page.store.clear();
        self.fonts.clear();
    }

    /// A failure waits for [`Recorder::finish`].
    pub fn record(&mut self, drawing: &mut Drawing) {
        let mut outcome = self.outcome;
        attempt(&mut outcome, &mut || self.take(drawing));
        self.outcome = outcome;
    }

    fn take(&mut self, drawing: &mut Drawing) -> Result<(), Error> {
        let port = drawing.port();
        if port.get(Port::PEN_VISIBILITY) < PEN_IN_PICTURE || port.get(Port::PICTURE_SAVE) == 0 {
            drawing.pass_on();
            return Ok(());
        }
        let clip_region = port.get(Port::CLIP).read();
        let clip_is_rect = usize::from(clip_region.get(Region::SIZE)) == size_of::<Region>();
        let (own_clip, port_rect) = (clip_region.get(Region::BOUNDS), port.get(Port::RECT));
        let mut clip = own_clip;
        clip.intersect(&port_rect);
        // A wide-open clip would overflow when the picture is enlarged, and hide everything.
        let is_trimmed = clip_is_rect && !clip.is_empty() && !port_rect.contains(&own_clip);
        if is_trimmed {
            clip_region.set(Region::BOUNDS, clip);
        }
        let view = View {
            port_rect,
            clip,
            clip_is_rect,
        };
        self.note_size(clip_region);
        let noted = self.note(drawing, &view);
        if is_trimmed {
            port.get(Port::CLIP).read().set(Region::BOUNDS, own_clip);
        }
        noted.and(Error::unless_allocated(
            Error::of_tool(drawing.error) != Error::OutOfMemory,
        ))
    }

    fn note(&mut self, drawing: &mut Drawing, view: &View) -> Result<(), Error> {
        if drawing.kind == kind::TEXT {
            self.has_penwork = true;
            if let Some(run) = text::record(drawing, view, &mut self.fonts, &mut self.page)? {
                self.marks
                    .add_text(&mut self.page, run, drawing.port(), view);
            }
            return Ok(());
        }
        self.marks.add_shape(&mut self.page, drawing, view);
        if drawing.kind == kind::PIXELS {
            self.note_size(drawing.inputs().get(DirectPage::REGION_C).read());
            let area = pixels::record(drawing, view, &mut self.page)?;
            self.map_pixels = self.map_pixels.saturating_add(area);
            return Ok(());
        }
        self.has_penwork |= drawing.kind == kind::LINE
            || matches!(
                drawing.inputs().get(DirectPage::VERB),
                verb::FRAME | verb::ERASE
            );
        if let Some(outline) = drawing.outline() {
            self.note_size(outline);
        }
        drawing.pass_on();
        Ok(())
    }

    fn note_size(&mut self, outline: Far<Region>) {
        self.page.largest_outline = self.page.largest_outline.max(outline.get(Region::SIZE));
    }
}
