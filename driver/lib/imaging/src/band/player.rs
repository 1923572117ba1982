//! The bottlenecks while a picture plays into a band.

use super::buffer::Band;
use super::hatching::Hatching;
use super::lettering::Lettering;
use super::pixels;
use crate::error::{Error, attempt};
use crate::page::Page;
use crate::sink::{DRAWINGS_PER_CHECK, RowSink};
use crate::text::{Typesetter, font_patch};
use crate::texture::Marker;
use print_front::bottleneck::{self, Drawing};
use stylewriter_page::stretch::Edges;
use toolbox_sys::quickdraw::{DirectPage, Port, Region, bottleneck as kind, solid_word, verb};
use toolbox_sys::{Block, Far, Point, Rect};

pub struct Player {
    pub band: Band,
    lettering: Lettering,
    hatching: Hatching,
    drawings: u8,
    /// A pen of one pixel, in the band.
    least_pen: Point,
    edges: Edges,
}

impl Player {
    pub const EMPTY: Self = Self {
        band: Band::EMPTY,
        lettering: Lettering::EMPTY,
        hatching: Hatching::EMPTY,
        drawings: 0,
        least_pen: Point::ZERO,
        edges: Edges::of_values(false),
    };

    /// Takes up to `budget` bytes for the band.
    pub fn prepare(&mut self, page: &Page, budget: u32) -> Result<(), Error> {
        self.least_pen = page.geometry.size_in_band(Point { v: 1, h: 1 });
        if page.has_maps || page.has_textures {
            self.edges = Edges::new(&page.palette);
        }
        if page.has_textures {
            self.hatching.prepare()?;
        }
        self.lettering.prepare(page)?;
        self.band.prepare(page, budget)
    }

    pub fn release(&mut self) {
        font_patch::remove();
        self.lettering.release();
        self.hatching.release();
        self.band.release();
    }

    /// Draws a new band, unless the last one reaches `strip`.
    pub fn cover(
        &mut self,
        page: &Page,
        strip: u16,
        typesetter: &mut Typesetter,
        sink: &mut impl RowSink,
    ) -> Result<(), Error> {
        if strip < self.band.end {
            return Ok(());
        }
        self.band.move_to(page, strip);
        for strip in strip..self.band.end {
            self.band.erase(page, strip);
            sink.pause();
        }
        ensure_headroom(page)?;
        let mut outcome = Ok(());
        font_patch::install();
        let drawn = bottleneck::play(page.picture, &page.geometry.page, &mut |drawing| {
            attempt(&mut outcome, &mut || {
                self.play(page, drawing, typesetter, sink)
            });
        });
        font_patch::remove();
        outcome.and(drawn.map_err(|error| Error::of_tool(error.0.get())))
    }

    /// One drawing of the picture. What lies outside the band is skipped.
    fn play(
        &mut self,
        page: &Page,
        drawing: &mut Drawing,
        typesetter: &mut Typesetter,
        sink: &mut impl RowSink,
    ) -> Result<(), Error> {
        sink.pause();
        self.drawings = self.drawings.wrapping_add(1);
        if self.drawings.is_multiple_of(DRAWINGS_PER_CHECK) {
            sink.check()?;
        }
        let port = drawing.port();
        let band = &self.band.visible;
        if drawing.kind == kind::TEXT {
            return self
                .lettering
                .play(page, drawing, &self.band, typesetter, sink);
        }
        mend_first_pen(port, self.least_pen);
        // A painted polygon is played as lines that make a region, and needs them all.
        let is_outline = port.get(Port::REGION_SAVE) | port.get(Port::POLYGON_SAVE) != 0;
        let bounds = drawing.bounds();
        if !is_outline && !is_needed(page, bounds, band) {
            drawing.move_pen_past();
        } else if drawing.kind == kind::PIXELS {
            pixels::play(page, &self.band, &self.edges, drawing, &bounds, sink)?;
        } else if page.has_textures
            && !is_outline
            && uses_pen(drawing)
            && let Some(texture) = Marker::find(port)
        {
            let texture = texture.get().read();
            self.hatching
                .draw(page, &self.band, &self.edges, &texture, drawing, sink)?;
            drawing.move_pen_past();
        } else if is_outline || !self.fill_plain_rect(page, drawing, bounds) {
            drawing.pass_on();
        }
        Error::unless_allocated(Error::of_tool(drawing.error) != Error::OutOfMemory)
    }

    /// False unless it is a rectangle in solid black or white, with a rectangle for its clip.
    fn fill_plain_rect(&self, page: &Page, drawing: &Drawing, mut rect: Rect) -> bool {
        let port = drawing.port();
        let clip = port.get(Port::CLIP).read().read();
        rect.intersect(&clip.bounds);
        rect.intersect(&self.band.visible);
        usize::from(clip.size) == size_of::<Region>()
            && port.get(Port::PEN_VISIBILITY) >= 0
            && drawing
                .opaque_rect_pattern()
                .and_then(solid_word)
                .is_some_and(|word| self.band.fill(&page.geometry, rect, word))
    }
}

/// Whether any of what lies in `bounds` of the band will be read. Figures are drawn there only
/// where something else needs a band.
fn is_needed(page: &Page, mut bounds: Rect, band: &Rect) -> bool {
    bounds.overlaps(band)
        && (page.items.figure_bytes == 0 || {
            bounds.intersect(band);
            page.geometry.to_canvas(&mut bounds);
            page.drawn.may_touch(&bounds)
        })
}

/// DrawPicture starts with the enlarged pen's width and height swapped, until a picture sets them.
fn mend_first_pen(port: Far<Port>, least: Point) {
    let pen = port.get(Port::PEN_SIZE);
    if pen.v == least.h && pen.h == least.v {
        port.set(Port::PEN_SIZE, least);
    }
}

fn uses_pen(drawing: &Drawing) -> bool {
    let action = drawing.inputs().get(DirectPage::VERB);
    drawing.kind == kind::LINE || matches!(action, verb::FRAME | verb::PAINT)
}

/// DrawPicture enlarges each region and polygon in a block of its own, and System 5's does not
/// survive being refused one.
pub fn ensure_headroom(page: &Page) -> Result<(), Error> {
    const FOR_ANY_PICTURE: u32 = 4096;
    const GROWTH: u32 = 4;
    let mut room = Block::NONE;
    Error::unless_allocated(room.allocate(
        FOR_ANY_PICTURE + GROWTH * u32::from(page.largest_outline),
        0,
    ))
}
