//! Notes where drawings go, and so which text can stay out of the bands.
//!
//! Black text that nothing later paints over is *plain*: it can be added to the finished rows,
//! without QuickDraw. So can a common shape, as a *figure*. A figure or an opaque rectangle only
//! wipes plain text out there. Everything else marks the parts of the page that need a band. Black
//! makes no difference to black text, whichever comes first, and white needs no band unless
//! something else does.

use super::figures;
use crate::list::Run;
use crate::page::Page;
use print_read::{Background, Clip, PixelMap, Shade, Shape, Text};
use stylewriter_page::coverage::Coverage;
use stylewriter_page::geometry::Geometry;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::mode;
use toolbox_sys::{Far, Rect};

/// In band pixels: more than QuickDraw's rounding can differ from ours.
const ROUNDING: i16 = 4;

pub struct Marks {
    /// Something was kept out of the bands for being black or white.
    trusts_palette: bool,
    /// Where plain text lies.
    written: Coverage,
    /// Where figures have ink.
    figured: Coverage,
}

impl Marks {
    pub const NONE: Self = Self {
        trusts_palette: false,
        written: Coverage::NOTHING,
        figured: Coverage::NOTHING,
    };

    pub fn clear(&mut self) {
        self.trusts_palette = false;
        self.written.clear();
        self.figured.clear();
    }

    /// What was taken for black or white may no longer be.
    pub fn palette_changed(&mut self, page: &mut Page) {
        if self.trusts_palette {
            self.note(page, &page.geometry.page.clone(), Shade::Other);
        }
    }

    /// If the page has bands, they may be better off drawing all its figures too.
    pub fn finish(&self, page: &mut Page) {
        // Figures beside a band's flat rows would keep those from being repeated.
        let repeats_rows = page.style.contains(Style::COLOUR) && !page.geometry.turn.is_landscape;
        if !page.drawn.is_empty() && (repeats_rows || page.items.crowds_bands()) {
            page.drawn.include(&self.figured);
            page.items.free_black_figures();
        }
    }

    pub fn add_shape(&mut self, page: &mut Page, shape: &Shape, clip: &Clip) {
        let shade = shape.paint.shade;
        let is_figure = !is_over_maps(page, shape, clip) && figures::add_shape(page, shape, clip);
        self.trusts_palette |= is_figure && shade != Shade::Other;
        for &on_screen in &shape.parts {
            let mut part = on_screen;
            page.geometry.to_band(&mut part, &clip.frame);
            if is_figure {
                if shade != Shade::White {
                    self.figured.mark(&on_canvas(&page.geometry, &part));
                }
                continue;
            }
            let near = self.mark(page, &part, shade);
            if shade != Shade::Black
                && self.written.may_touch(&near)
                && !(shape.is_opaque_rect(clip) && figures::add_wiper(page, on_screen, clip))
            {
                send_to_bands(page, &part);
            }
        }
    }

    pub fn add_map(&mut self, page: &mut Page, map: &PixelMap, clip: &Clip) {
        let mut part = map.target;
        part.intersect(&clip.bounds);
        page.geometry.to_band(&mut part, &clip.frame);
        self.note(page, &part, Shade::Other);
        let is_whole =
            map.mask.is_null() && clip.region.is_null() && clip.bounds.contains(&map.target);
        if is_whole && map.mode == mode::COPY {
            part.grow(-ROUNDING, -ROUNDING);
            page.geometry.to_canvas(&mut part);
            page.filled.mark_covered(&part);
        }
    }

    pub fn add_text(&mut self, page: &mut Page, run: Far<Run>, text: &Text, clip: &Clip) {
        let mut cell = run.get(Run::CELL);
        let mut on_page = text.cell;
        cell.intersect(&page.geometry.page);
        on_page.intersect(&clip.frame);
        let is_plain = text.is_black && clip.region.is_null() && clip.bounds.contains(&on_page);
        if text.background != Background::Clear {
            run.set(Run::ERASES_CELL, Run::ERASES_PAINT);
            page.has_text_for_bands = true;
        }
        if text.background == Background::ErasesText {
            if is_plain {
                run.set(Run::ERASES_CELL, Run::AND_WIPES);
            } else {
                // The lines above and below may touch it, and can stay plain.
                let mut core = cell;
                core.grow(-2, -cell.height() >> 2);
                self.note(page, &core, Shade::White);
            }
        }
        if is_plain {
            self.written.mark(&on_canvas(&page.geometry, &cell));
            self.trusts_palette = true;
            run.set(Run::IS_PLAIN, 1);
            return;
        }
        page.has_text_for_bands = true;
        if !text.is_black {
            self.note(page, &cell, Shade::Other);
        }
        self.note(page, &run.get(Run::BOUNDS), Shade::Black);
    }

    /// QuickDraw will draw in `rect`, so the plain text under it must be drawn in its turn too.
    fn note(&mut self, page: &mut Page, rect: &Rect, shade: Shade) {
        let near = self.mark(page, rect, shade);
        if shade != Shade::Black && self.written.may_touch(&near) {
            send_to_bands(page, rect);
        }
    }

    /// Returns where `rect` is on the canvas.
    fn mark(&mut self, page: &mut Page, rect: &Rect, shade: Shade) -> Rect {
        let near = on_canvas(&page.geometry, rect);
        if shade == Shade::White && !self.figured.may_touch(&near) {
            self.trusts_palette = true;
        } else {
            page.drawn.mark(&near);
        }
        near
    }
}

/// Then QuickDraw draws all of it in any case.
fn is_over_maps(page: &Page, shape: &Shape, clip: &Clip) -> bool {
    page.has_maps && {
        let mut bounds = shape.bounds;
        page.geometry.to_band(&mut bounds, &clip.frame);
        page.drawn.holds(&on_canvas(&page.geometry, &bounds))
    }
}

fn send_to_bands(page: &mut Page, rect: &Rect) {
    let mut runs = page.items.within(rect);
    while let Some(run) = runs.next(&page.items) {
        if run.get(Run::COUNT) != 0
            && run.get(Run::IS_PLAIN) != 0
            && run.get(Run::CELL).overlaps(rect)
        {
            run.set(Run::IS_PLAIN, 0);
            page.drawn
                .mark(&on_canvas(&page.geometry, &run.get(Run::BOUNDS)));
            page.has_text_for_bands = true;
        }
    }
}

fn on_canvas(geometry: &Geometry, rect: &Rect) -> Rect {
    let mut near = *rect;
    near.grow(ROUNDING, ROUNDING);
    near.intersect(&geometry.page);
    geometry.to_canvas(&mut near);
    near
}
