//! Records a page as a picture, and notes what is drawn where.
//!
//! Black text that nothing later paints over is *plain*: it can be added to the finished rows,
//! without QuickDraw. Everything else marks the parts of the page that need a band.

use crate::bottleneck::{self, Drawing};
use crate::document::Document;
use crate::failure::Failure;
use crate::text::list::{Run, TextList};
use crate::text::measure;
use stylewriter_page::coverage::Coverage;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::palette::Palette;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{
    self as qd, DirectPage, Pattern, Picture, Port, Region, bottleneck as kind, mode, verb,
};
use toolbox_sys::{Far, Handle, Rect};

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

pub struct Page {
    pub geometry: Geometry,
    pub palette: Palette,
    pub picture: Handle<Picture>,
    pub is_recording: bool,
    /// The first failure inside a bottleneck.
    pub outcome: Result<(), Failure>,
    pub style: Style,
    pub texts: TextList,
    pub has_text_for_bands: bool,
    /// What QuickDraw must draw, and where plain text lies.
    pub drawn: Coverage,
    written: Coverage,
}

impl Page {
    pub const EMPTY: Self = Self {
        geometry: Geometry::EMPTY,
        palette: Palette::EMPTY,
        picture: Far::NULL,
        is_recording: false,
        outcome: Ok(()),
        style: Style::empty(),
        texts: TextList::EMPTY,
        has_text_for_bands: false,
        drawn: Coverage::NOTHING,
        written: Coverage::NOTHING,
    };

    /// The printing port is current, and `geometry` is set.
    pub fn begin(&mut self, document: &Document) -> Result<(), Failure> {
        (self.outcome, self.has_text_for_bands, self.style) =
            (Ok(()), false, Style::of(&document.record));
        self.drawn.clear();
        self.written.clear();
        self.read_palette(document);
        self.picture = qd::open_picture(&self.geometry.frame).map_err(|_| Failure::OutOfMemory)?;
        self.is_recording = true;
        bottleneck::install();
        Ok(())
    }

    /// True if the colours have changed.
    #[inline(never)]
    fn read_palette(&mut self, document: &Document) -> bool {
        let mut table = [0; 16];
        qd::get_color_table(document.colour_table, &mut table);
        self.palette.set(&table, self.geometry.is_640)
    }

    pub fn finish(&mut self, document: &Document) -> Result<(), Failure> {
        let closed = self.stop_recording(document.port);
        // What was taken for black or white may no longer be.
        if self.read_palette(document) {
            self.note(&self.geometry.page.clone(), Paint::Other);
        }
        self.outcome.and(closed)
    }

    #[inline(never)]
    fn stop_recording(&mut self, port: Far<Port>) -> Result<(), Failure> {
        if !core::mem::take(&mut self.is_recording) {
            return Ok(());
        }
        qd::set_port(port);
        qd::set_graf_procs(Far::NULL);
        qd::close_picture().map_err(|error| Failure::of_tool(error.0.get()))
    }

    #[inline(never)]
    pub fn discard(&mut self, port: Far<Port>) {
        let _ = self.stop_recording(port);
        if let Some(picture) = core::mem::take(&mut self.picture).non_null() {
            qd::kill_picture(picture);
        }
        self.texts.clear();
    }

    pub fn record(&mut self, drawing: &mut Drawing) -> Result<(), Failure> {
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
        noted.and(Failure::unless_allocated(
            Failure::of_tool(drawing.error) != Failure::OutOfMemory,
        ))
    }

    #[inline(never)]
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
                view.to_band(&self.geometry, part);
                self.note(part, paint);
            }
        }
    }

    #[inline(never)]
    fn paint(&self, pattern: Far<Pattern>) -> Paint {
        let word = pattern.word(0);
        if (2..size_of::<Pattern>() as u16)
            .step_by(2)
            .any(|offset| pattern.word(offset) != word)
        {
            Paint::Other
        } else if self.palette.is_black(word) {
            Paint::Black
        } else if self.palette.is_white(word) {
            Paint::White
        } else {
            Paint::Other
        }
    }

    /// QuickDraw will draw in `rect`, so the plain text under it must be drawn in its turn too.
    #[inline(never)]
    fn note(&mut self, rect: &Rect, paint: Paint) {
        let Self {
            geometry,
            drawn,
            written,
            texts,
            has_text_for_bands,
            ..
        } = self;
        let near = on_canvas(geometry, rect);
        if paint != Paint::White {
            drawn.mark(&near);
        }
        if paint != Paint::Black && written.may_touch(&near) {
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

    #[inline(never)]
    fn record_text(&mut self, drawing: &mut Drawing, view: &View) -> Result<(), Failure> {
        let Some(run) = measure::record(drawing, view, self)? else {
            return Ok(());
        };
        let port = drawing.port();
        let (mut cell, mut clip) = (run.get(Run::CELL), view.clip);
        view.to_band(&self.geometry, &mut clip);
        cell.intersect(&self.geometry.page);
        let is_black = self.text_mode(port) == mode::FORE_COPY
            && self.palette.is_black(port.get(Port::FORE_COLOUR));
        if is_black && view.clip_is_rect && clip.contains(&cell) {
            self.written.mark(&on_canvas(&self.geometry, &cell));
            run.set(Run::IS_PLAIN, 1);
            return Ok(());
        }
        self.has_text_for_bands = true;
        self.note(&cell, if is_black { Paint::Black } else { Paint::Other });
        self.note(&run.get(Run::BOUNDS), Paint::Black);
        Ok(())
    }

    /// A large strike can be taller than its line, so a white background would cut off the
    /// descenders of the line above. Unless the application objects, it is left out.
    #[inline(never)]
    pub fn text_mode(&self, port: Far<Port>) -> u16 {
        let text_mode = port.get(Port::TEXT_MODE);
        let is_on_white =
            text_mode == mode::COPY && self.palette.is_white(port.get(Port::BACK_COLOUR));
        if is_on_white && !self.style.contains(Style::NO_DESCENDER_FIX) {
            mode::FORE_COPY
        } else {
            text_mode
        }
    }
}

#[inline(never)]
fn on_canvas(geometry: &Geometry, rect: &Rect) -> Rect {
    let mut near = *rect;
    near.grow(ROUNDING, ROUNDING);
    near.intersect(&geometry.page);
    geometry.to_canvas(&mut near);
    near
}

/// The part of the application's coordinates that a drawing can show in.
pub struct View {
    port_rect: Rect,
    pub clip: Rect,
    clip_is_rect: bool,
}

impl View {
    /// The port's rectangle moves with SetOrigin.
    #[inline(never)]
    pub fn to_band(&self, geometry: &Geometry, rect: &mut Rect) {
        geometry.to_band(rect, &self.port_rect);
    }
}
