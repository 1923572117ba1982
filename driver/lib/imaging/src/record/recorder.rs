//! The bottlenecks while the application draws.
//!
//! Black text that nothing later paints over is *plain*: it can be added to the finished rows,
//! without QuickDraw. Everything else marks the parts of the page that need a band.

use super::text;
use super::view::View;
use crate::error::{Error, attempt};
use crate::page::Page;
use crate::text::list::Run;
use print_front::bottleneck::{self, Drawing};
use stylewriter_page::coverage::Coverage;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{
    self as qd, DirectPage, Pattern, Port, Region, bottleneck as kind, mode, verb,
};
use toolbox_sys::{Far, Rect};

/// In band pixels: more than QuickDraw's rounding can differ from ours.
const ROUNDING: i16 = 4;
/// An open picture hides the pen once. Any more, and nothing is drawn or recorded.
const PEN_IN_PICTURE: i16 = -1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Paint {
    /// It makes no difference whether this comes before black text or after.
    Black,
    /// Needs no band unless something else does.
    White,
    Other,
}

pub struct Recorder {
    /// Null unless the picture is open.
    port: Far<Port>,
    colour_table: u16,
    /// The first failure inside a bottleneck.
    outcome: Result<(), Error>,
    pub page: Page,
    /// Where plain text lies.
    written: Coverage,
}

impl Recorder {
    pub const EMPTY: Self = Self {
        port: Far::NULL,
        colour_table: 0,
        outcome: Ok(()),
        page: Page::EMPTY,
        written: Coverage::NOTHING,
    };

    /// `port` is current, and the page's geometry is set.
    pub fn begin(&mut self, port: Far<Port>, colour_table: u16, style: Style) -> Result<(), Error> {
        (self.outcome, self.colour_table) = (Ok(()), colour_table);
        (self.page.has_text_for_bands, self.page.style) = (false, style);
        self.page.drawn.clear();
        self.written.clear();
        self.read_palette();
        self.page.picture =
            qd::open_picture(&self.page.geometry.frame).map_err(|_| Error::OutOfMemory)?;
        self.port = port;
        bottleneck::install();
        Ok(())
    }

    /// True if the colours have changed.
    fn read_palette(&mut self) -> bool {
        let mut table = [0; 16];
        qd::get_color_table(self.colour_table, &mut table);
        self.page.palette.set(&table, self.page.geometry.is_640)
    }

    pub fn finish(&mut self) -> Result<&Page, Error> {
        let closed = self.stop_recording();
        // What was taken for black or white may no longer be.
        if self.read_palette() {
            self.note(&self.page.geometry.page.clone(), Paint::Other);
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
        let noted = if drawing.kind == kind::TEXT {
            self.record_text(drawing, &view)
        } else {
            self.note_shape(drawing, &view);
            drawing.pass_on();
            Ok(())
        };
        if is_trimmed {
            port.get(Port::CLIP).read().set(Region::BOUNDS, own_clip);
        }
        noted.and(Error::unless_allocated(
            Error::of_tool(drawing.error) != Error::OutOfMemory,
        ))
    }

    fn note_shape(&mut self, drawing: &Drawing, view: &View) {
        let port = drawing.port();
        let action = if drawing.kind == kind::LINE {
            verb::PAINT
        } else {
            drawing.inputs().get(DirectPage::VERB)
        };
        let paint = match action {
            _ if drawing.kind == kind::PIXELS => Paint::Other,
            verb::FRAME | verb::PAINT if port.get(Port::PEN_MODE) == mode::COPY => {
                self.paint(port.field(Port::PEN_PATTERN))
            }
            verb::ERASE => self.paint(port.field(Port::BACK_PATTERN)),
            _ => Paint::Other,
        };
        let all = drawing.bounds();
        let mut parts = [all; 4];
        let is_frame = drawing.kind == kind::RECT && action == verb::FRAME;
        if is_frame {
            let pen = port.get(Port::PEN_SIZE);
            parts[0].bottom = all.top.wrapping_add(pen.v);
            parts[1].right = all.left.wrapping_add(pen.h);
            parts[2].top = all.bottom.wrapping_sub(pen.v);
            parts[3].left = all.right.wrapping_sub(pen.h);
        }
        for part in &mut parts[..if is_frame { 4 } else { 1 }] {
            part.intersect(&view.clip);
            if !part.is_empty() {
                view.to_band(&self.page.geometry, part);
                self.note(part, paint);
            }
        }
    }

    fn paint(&self, pattern: Far<Pattern>) -> Paint {
        let word = pattern.word(0);
        if (2..size_of::<Pattern>() as u16)
            .step_by(2)
            .any(|offset| pattern.word(offset) != word)
        {
            Paint::Other
        } else if self.page.palette.is_black(word) {
            Paint::Black
        } else if self.page.palette.is_white(word) {
            Paint::White
        } else {
            Paint::Other
        }
    }

    /// QuickDraw will draw in `rect`, so the plain text under it must be drawn in its turn too.
    fn note(&mut self, rect: &Rect, paint: Paint) {
        let Page {
            geometry,
            drawn,
            texts,
            has_text_for_bands,
            ..
        } = &mut self.page;
        let near = on_canvas(geometry, rect);
        if paint != Paint::White {
            drawn.mark(&near);
        }
        if paint != Paint::Black && self.written.may_touch(&near) {
            let mut runs = texts.within(rect);
            while let Some(run) = runs.next(texts) {
                if run.get(Run::IS_PLAIN) != 0 && run.get(Run::CELL).overlaps(rect) {
                    run.set(Run::IS_PLAIN, 0);
                    drawn.mark(&on_canvas(geometry, &run.get(Run::BOUNDS)));
                    *has_text_for_bands = true;
                }
            }
        }
    }

    fn record_text(&mut self, drawing: &mut Drawing, view: &View) -> Result<(), Error> {
        let Some(run) = text::record(drawing, view, &mut self.page)? else {
            return Ok(());
        };
        let port = drawing.port();
        let (mut cell, mut clip) = (run.get(Run::CELL), view.clip);
        view.to_band(&self.page.geometry, &mut clip);
        cell.intersect(&self.page.geometry.page);
        let is_black = self.page.text_mode(port) == mode::FORE_COPY
            && self.page.palette.is_black(port.get(Port::FORE_COLOUR));
        if is_black && view.clip_is_rect && clip.contains(&cell) {
            self.written.mark(&on_canvas(&self.page.geometry, &cell));
            run.set(Run::IS_PLAIN, 1);
            return Ok(());
        }
        self.page.has_text_for_bands = true;
        self.note(&cell, if is_black { Paint::Black } else { Paint::Other });
        self.note(&run.get(Run::BOUNDS), Paint::Black);
        Ok(())
    }
}

fn on_canvas(geometry: &Geometry, rect: &Rect) -> Rect {
    let mut near = *rect;
    near.grow(ROUNDING, ROUNDING);
    near.intersect(&geometry.page);
    geometry.to_canvas(&mut near);
    near
}
