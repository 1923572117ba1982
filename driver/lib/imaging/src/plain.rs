//! Draws what needs no band straight into a strip's rows: plain text, and figures.
//!
//! In a zone that has a band, QuickDraw draws the figures too. There they only wipe out plain text.

use crate::error::Error;
use crate::filler::{Brush, fill};
use crate::list::{FIRST_POINT, Figure, POINT_BYTES, Run};
use crate::page::Page;
use crate::sink::{DRAWINGS_PER_CHECK, RowSink};
use crate::text::Typesetter;
use crate::toner::Toner;
use heapless::Vec;
use print_outline::Rule;
use stylewriter_page::coverage::STRIP_ROWS;
use stylewriter_raster::{Surface, fill_rect};
use toolbox_sys::memory::block_move;
use toolbox_sys::{Far, Rect, hot};

/// A strip seldom has more runs than this between two figures.
const MOST_WAITING: usize = 24;

/// What has been drawn in a strip.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    pub has_letters: bool,
    pub has_figures: bool,
}

impl Contents {
    pub fn has_ink(self) -> bool {
        self.has_letters | self.has_figures
    }
}

pub struct PlainStrip<'a, P> {
    pub page: &'a Page,
    pub strip: u16,
    /// It is blank to begin with.
    pub surface: Surface,
    pub typesetter: &'a mut Typesetter,
    pub toner: &'a Toner,
    pub between: &'a mut P,
}

impl<P: RowSink> PlainStrip<'_, P> {
    pub fn draw(&mut self) -> Result<Contents, Error> {
        hot();
        let page = self.page;
        let first_row = self.strip * STRIP_ROWS;
        let geometry = &page.geometry;
        let area = geometry.under(
            (first_row, first_row + STRIP_ROWS),
            (0, geometry.canvas_bytes),
        );
        let mut items = page.items.within(&area);
        let mut contents = Contents::default();
        let mut figures = 0_u8;
        // Runs wait until all their backgrounds have been erased from the figures, so that a
        // background does not cut the slanted letter before it.
        let mut waiting: Vec<Far<Run>, MOST_WAITING> = Vec::new();
        loop {
            let item = items.next(&page.items);
            let run = item.filter(|item| item.get(Run::COUNT) != 0);
            if run.is_none() || waiting.is_full() {
                for &run in &waiting {
                    contents.has_letters |= self.draw_run(run, &area, contents.has_ink())?;
                }
                waiting.clear();
            }
            match (item, run) {
                (None, _) => return Ok(contents),
                (_, Some(run)) => {
                    if contents.has_figures && run.get(Run::ERASES_CELL) == Run::ERASES_PAINT {
                        self.wipe_cell(run);
                    }
                    let _ = waiting.push(run);
                }
                (Some(figure), None) => {
                    figures = figures.wrapping_add(1);
                    if figures.is_multiple_of(DRAWINGS_PER_CHECK) {
                        self.between.check()?;
                    }
                    contents.has_figures |= self.draw_figure(figure.cast(), contents);
                }
            }
        }
    }

    fn draw_run(&mut self, run: Far<Run>, area: &Rect, has_ink: bool) -> Result<bool, Error> {
        if has_ink && run.get(Run::ERASES_CELL) == Run::AND_WIPES {
            self.wipe_cell(run);
        }
        if run.get(Run::IS_PLAIN) == 0 {
            return Ok(false);
        }
        let turn = self.page.geometry.turn;
        self.typesetter.set(run, turn, self.between)?;
        self.typesetter
            .draw(run, area, &mut self.surface, self.between)
    }

    fn wipe_cell(&self, run: Far<Run>) {
        let mut cell = run.get(Run::CELL);
        self.page.geometry.turn.apply(&mut cell);
        fill_rect(&self.surface, &cell, false);
    }

    /// False if it added no ink.
    fn draw_figure(&mut self, place: Far<Figure>, under: Contents) -> bool {
        let figure = place.read();
        let page = self.page;
        let geometry = &page.geometry;
        let mut bounds = figure.bounds;
        geometry.turn.apply(&mut bounds);
        let has_band = page.drawn.zones(self.strip) != 0;
        let is_white = figure.ink == Figure::WHITE;
        if is_white && under.has_ink()
            || has_band && under.has_letters && figure.ink != Figure::BLACK
        {
            self.fill_part(place, &figure, bounds, [0; 8]);
        }
        let mut has_inked = false;
        if !is_white {
            let pattern = match figure.ink {
                Figure::BLACK => [u16::MAX; 8],
                pixels => self.toner.pattern(pixels),
            };
            let column = |byte: u16| byte as i16 * 8 - geometry.origin_column;
            for (start, end) in page.drawn.gaps(self.strip, geometry.canvas_bytes) {
                let part = Rect {
                    left: bounds.left.max(column(start)),
                    right: bounds.right.min(column(end)),
                    ..bounds
                };
                if !part.is_empty() {
                    self.fill_part(place, &figure, part, pattern);
                    has_inked = true;
                }
            }
        }
        self.between.pause();
        has_inked
    }

    fn fill_part(
        &mut self,
        place: Far<Figure>,
        figure: &Figure,
        mut part: Rect,
        pattern: [u16; 8],
    ) {
        if figure.points == 0 {
            return fill_rect(&self.surface, &part, pattern[0] != 0);
        }
        let turn = self.page.geometry.turn;
        let workspace = &mut self.typesetter.cache.workspace;
        let outline = &mut workspace.letter.outline;
        let points = Far::to(outline.room_for(figure.points.into()).as_mut_ptr());
        let bytes = figure.points * POINT_BYTES;
        block_move(place.plus(FIRST_POINT).cast(), points.cast(), bytes.into());
        // The filler measures from the outline's corner, after the turn.
        let mut corner = Rect::ZERO;
        let mut surface = self.surface;
        corner.offset(figure.corner.h, figure.corner.v);
        turn.apply(&mut corner);
        part.offset(-corner.left, -corner.top);
        surface.bounds.offset(-corner.left, -corner.top);
        let rule = Rule::EvenOdd;
        fill(
            outline,
            part,
            &mut workspace.crossings,
            turn,
            &surface,
            &Brush { rule, pattern },
        );
    }
}
