//! Notes where drawings go, and so which text can stay out of the bands.
//!
//! Black text that nothing later paints over is *plain*: it can be added to the finished rows,
//! without QuickDraw. An opaque rectangle only wipes it out there. Everything else marks the parts of the page that need a band.

use super::view::View;
use crate::page::Page;
use crate::text::list::Run;
use print_front::bottleneck::Drawing;
use stylewriter_page::coverage::Coverage;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::palette::Palette;
use toolbox_sys::quickdraw::{
    DirectPage, Pattern, Port, bottleneck as kind, mode, solid_word, verb,
};
use toolbox_sys::{Far, Rect};

/// In band pixels: more than QuickDraw's rounding can differ from ours.
const ROUNDING: i16 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Paint {
    /// It makes no difference whether this comes before black text or after.
    Black,
    /// Needs no band unless something else does.
    White,
    Other,
}

impl Paint {
    fn of(palette: &Palette, pattern: Far<Pattern>) -> Self {
        match solid_word(pattern) {
            Some(word) if palette.is_black(word) => Self::Black,
            Some(word) if palette.is_white(word) => Self::White,
            _ => Self::Other,
        }
    }
}

pub struct Marks {
    /// Something was kept out of the bands for being black or white.
    trusts_palette: bool,
    /// The text before the latest line, and that line. What lies in neither is on no other text.
    earlier_lines: Rect,
    line: Rect,
    /// Where plain text lies, and where anything lies but letters.
    written: Coverage,
    painted: Coverage,
}

impl Marks {
    pub const NONE: Self = Self {
        trusts_palette: false,
        earlier_lines: Rect::ZERO,
        line: Rect::ZERO,
        written: Coverage::NOTHING,
        painted: Coverage::NOTHING,
    };

    pub fn clear(&mut self) {
        (self.trusts_palette, self.earlier_lines, self.line) = (false, Rect::ZERO, Rect::ZERO);
        self.written.clear();
        self.painted.clear();
    }

    /// What was taken for black or white may no longer be.
    pub fn palette_changed(&mut self, page: &mut Page) {
        if self.trusts_palette {
            self.note(page, &page.geometry.page.clone(), Paint::Other);
        }
    }

    pub fn add_shape(&mut self, page: &mut Page, drawing: &Drawing, view: &View) {
        let port = drawing.port();
        let action = if drawing.kind == kind::LINE {
            verb::PAINT
        } else {
            drawing.inputs().get(DirectPage::VERB)
        };
        let paint = match action {
            _ if drawing.kind == kind::PIXELS => Paint::Other,
            verb::FRAME | verb::PAINT if port.get(Port::PEN_MODE) == mode::COPY => {
                Paint::of(&page.palette, port.field(Port::PEN_PATTERN))
            }
            verb::ERASE => Paint::of(&page.palette, port.field(Port::BACK_PATTERN)),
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
        let is_opaque = view.clip_is_rect && drawing.opaque_rect_pattern().is_some();
        for part in &mut parts[..if is_frame { 4 } else { 1 }] {
            part.intersect(&view.clip);
            if !part.is_empty() {
                view.to_band(&page.geometry, part);
                let near = self.mark(page, part, paint);
                if paint != Paint::Black
                    && self.written.may_touch(&near)
                    && !(is_opaque && wipe(page, part))
                {
                    send_to_bands(page, part);
                }
                if paint != Paint::White {
                    self.painted.mark(&near);
                }
            }
        }
    }

    pub fn add_text(&mut self, page: &mut Page, run: Far<Run>, port: Far<Port>, view: &View) {
        let (mut cell, mut clip) = (run.get(Run::CELL), view.clip);
        view.to_band(&page.geometry, &mut clip);
        cell.intersect(&page.geometry.page);
        let (near, text_mode) = (on_canvas(&page.geometry, &cell), port.get(Port::TEXT_MODE));
        let is_on_white = page.can_drop_background(port);
        let is_black = (is_on_white || text_mode == mode::FORE_COPY)
            && page.palette.is_black(port.get(Port::FORE_COLOUR));
        let is_plain = is_black && view.clip_is_rect && clip.contains(&cell);
        let covered = self.covered_text(page, run, &cell, is_on_white);
        if covered.is_some() || is_on_white && self.painted.may_touch(&near) {
            run.set(Run::ERASES_CELL, 1);
            page.has_text_for_bands = true;
        }
        match covered {
            Some(_) if is_plain => {
                run.set(Run::ERASES_CELL, Run::AND_WIPES);
            }
            Some(core) => self.note(page, &core, Paint::White),
            None => {}
        }
        if is_plain {
            self.written.mark(&near);
            self.trusts_palette = true;
            run.set(Run::IS_PLAIN, 1);
            return;
        }
        page.has_text_for_bands = true;
        self.note(
            page,
            &cell,
            if is_black { Paint::Black } else { Paint::Other },
        );
        self.note(page, &run.get(Run::BOUNDS), Paint::Black);
        if text_mode & mode::FORE_COPY == 0 && !is_on_white {
            self.painted.mark(&near);
        }
    }

    /// Where a run that `is_on_white` overprints earlier text, if it does not merely touch it.
    fn covered_text(
        &mut self,
        page: &mut Page,
        run: Far<Run>,
        cell: &Rect,
        is_on_white: bool,
    ) -> Option<Rect> {
        let mut core = *cell;
        core.grow(-2, -cell.height() >> 2);
        let may_cover =
            is_on_white && (core.overlaps(&self.line) || core.overlaps(&self.earlier_lines));
        if core.top >= self.line.bottom {
            self.earlier_lines.include(&core::mem::take(&mut self.line));
        }
        self.line.include(cell);
        let mut runs = page.texts.within(&core);
        while may_cover && let Some(other) = runs.next(&page.texts) {
            if other != run && other.get(Run::COUNT) != 0 && other.get(Run::CELL).overlaps(&core) {
                return Some(core);
            }
        }
        None
    }

    /// QuickDraw will draw in `rect`, so the plain text under it must be drawn in its turn too.
    fn note(&mut self, page: &mut Page, rect: &Rect, paint: Paint) {
        let near = self.mark(page, rect, paint);
        if paint != Paint::Black && self.written.may_touch(&near) {
            send_to_bands(page, rect);
        }
    }

    /// Returns where `rect` is on the canvas.
    fn mark(&mut self, page: &mut Page, rect: &Rect, paint: Paint) -> Rect {
        let near = on_canvas(&page.geometry, rect);
        if paint == Paint::White {
            self.trusts_palette = true;
        } else {
            page.drawn.mark(&near);
        }
        near
    }
}

fn send_to_bands(page: &mut Page, rect: &Rect) {
    let mut runs = page.texts.within(rect);
    while let Some(run) = runs.next(&page.texts) {
        if run.get(Run::IS_PLAIN) != 0 && run.get(Run::CELL).overlaps(rect) {
            run.set(Run::IS_PLAIN, 0);
            page.drawn
                .mark(&on_canvas(&page.geometry, &run.get(Run::BOUNDS)));
            page.has_text_for_bands = true;
        }
    }
}

/// False if there is no room to note it.
fn wipe(page: &mut Page, rect: &Rect) -> bool {
    let Ok(place) = page.texts.reserve(0) else {
        return false;
    };
    let wiper = Run {
        bounds: *rect,
        cell: *rect,
        erases_cell: Run::AND_WIPES,
        ..Run::ZERO
    };
    page.texts.keep(place, &wiper);
    true
}

fn on_canvas(geometry: &Geometry, rect: &Rect) -> Rect {
    let mut near = *rect;
    near.grow(ROUNDING, ROUNDING);
    near.intersect(&geometry.page);
    geometry.to_canvas(&mut near);
    near
}
