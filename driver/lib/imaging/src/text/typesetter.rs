//! Sets runs of text and draws them, one bit to a pixel.

use super::cache::{GlyphCache, NOT_KEPT};
use super::face::Setting;
use crate::error::Error;
use crate::list::{FIRST_LETTER, LETTER_BYTES, Run};
use crate::page::Page;
use crate::sink::Pause;
use stylewriter_page::geometry::Turn;
use stylewriter_page::layout::{Letters, lay_out};
use stylewriter_page::record::Style;
use stylewriter_raster::{Glyph, Surface, blit, fill_rect};
use toolbox_sys::font::Styles;
use toolbox_sys::{Far, Point, Rect};

pub struct Typesetter {
    pub cache: GlyphCache,
}

/// Where in a run a letter lies.
#[inline(always)]
fn letter(index: u16) -> u16 {
    FIRST_LETTER + index * LETTER_BYTES
}

impl Typesetter {
    pub const EMPTY: Self = Self {
        cache: GlyphCache::EMPTY,
    };

    pub fn prepare(&mut self, page: &Page, budget: u32) -> Result<(), Error> {
        let horizontal = page.geometry.horizontal;
        let vertical = page.geometry.vertical;
        self.cache.prepare(
            Setting {
                horizontal,
                vertical,
                rows_are_doubled: page.style.contains(Style::NORMAL_HEIGHT | Style::FULL_SIZE),
                fits_screen: !page.style.contains(Style::NO_LINE_LAYOUT),
                is_landscape: page.geometry.turn.is_landscape,
            },
            budget,
        )
    }

    pub fn release(&mut self) {
        self.cache.release();
    }

    /// Readies a run for `draw`, and places its letters if that has not been done.
    pub fn set(
        &mut self,
        run: Far<Run>,
        turn: Turn,
        between: &mut impl Pause,
    ) -> Result<(), Error> {
        self.cache.select(
            run.get(Run::FONT),
            run.get(Run::OWN_FONT),
            run.get(Run::SAMPLE_WIDTH),
            turn,
        )?;
        if run.get(Run::IS_SET) != 0 {
            return Ok(());
        }
        let Setting {
            horizontal,
            fits_screen,
            ..
        } = self.cache.setting;
        let count = run.get(Run::COUNT);
        let style_extra = run.get(Run::STYLE_EXTRA);
        let style_advance = horizontal.eighths(style_extra);
        let mut letters = RunLetters {
            run,
            count,
            style_advance,
            cache: &mut self.cache,
            between,
            outcome: Ok(()),
        };
        lay_out(&mut letters, horizontal, fits_screen);
        letters.outcome?;
        run.set(Run::IS_SET, 1);
        let bounds = run.field(Run::BOUNDS);
        let baseline = run.get(Run::PEN).v;
        bounds.set(
            Rect::TOP,
            bounds.get(Rect::TOP).max(baseline + self.cache.face.top),
        );
        bounds.set(
            Rect::BOTTOM,
            bounds
                .get(Rect::BOTTOM)
                .min(baseline + self.cache.face.bottom),
        );
        Ok(())
    }

    /// Draws the letters that are near `area` of the band. False if the run misses it.
    pub fn draw(
        &mut self,
        run: Far<Run>,
        area: &Rect,
        surface: &mut Surface,
        between: &mut impl Pause,
    ) -> Result<bool, Error> {
        if !run.get(Run::BOUNDS).overlaps(area) {
            return Ok(false);
        }
        let face = self.cache.face;
        let start = run.get(Run::PEN);
        let reach = run.get(Run::REACH);
        if run.get(Run::FONT).styles().contains(Styles::UNDERLINE) {
            let mut line = Rect::new(
                start.v + face.underline.0,
                start.h,
                start.v + face.underline.1,
                run.get(Run::CELL).right,
            );
            face.turn.apply(&mut line);
            fill_rect(surface, &line, true);
        }
        let mut origin = Rect::new(start.v, start.h, start.v, start.h);
        face.turn.apply(&mut origin);
        surface.pen = Point {
            v: origin.top,
            h: origin.left,
        };

        let count = run.get(Run::COUNT);
        let last_offset = (area.right - start.h).saturating_add(reach / 2);
        let mut at = letter(first_at(
            run,
            count,
            (area.left - start.h).saturating_sub(reach),
        ));
        let end = letter(count);
        while at != end {
            let code = run.byte(at);
            let offset = run.word(at + 1) as i16;
            at += LETTER_BYTES;
            if offset > last_offset {
                break;
            }
            match face.turn {
                Turn {
                    is_landscape: true, ..
                } => surface.pen.v = origin.top.wrapping_add(offset),
                Turn {
                    is_doubled: true, ..
                } => surface.pen.h = origin.left.wrapping_add(offset << 1),
                _ => surface.pen.h = origin.left.wrapping_add(offset),
            }
            let glyph = match self.cache.find(code) {
                Some(glyph) => glyph,
                None => add_glyph(&mut self.cache, code, between)?,
            };
            match glyph.get(Glyph::COLUMNS) {
                0 => between.pause(),
                NOT_KEPT => {
                    self.cache.paint(code, surface)?;
                    between.pause();
                }
                _ => blit(glyph, surface),
            }
        }
        Ok(true)
    }
}

fn add_glyph(
    cache: &mut GlyphCache,
    code: u8,
    between: &mut impl Pause,
) -> Result<Far<Glyph>, Error> {
    between.pause();
    cache.add(code)
}

/// The index of the first letter of a set run that is at `offset` or past it.
fn first_at(run: Far<Run>, count: u16, offset: i16) -> u16 {
    let mut low = 0;
    let mut high = if offset <= 0 { 0 } else { count };
    while low < high {
        let middle = (low + high) / 2;
        if (run.word(letter(middle) + 1) as i16) < offset {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

struct RunLetters<'a, P> {
    run: Far<Run>,
    count: u16,
    /// What the style adds to a letter, in eighths of a band pixel.
    style_advance: i16,
    cache: &'a mut GlyphCache,
    between: &'a mut P,
    outcome: Result<(), Error>,
}

impl<P: Pause> Letters for RunLetters<'_, P> {
    fn count(&self) -> u16 {
        self.count
    }

    fn is_space(&self, index: u16) -> bool {
        self.run.byte(letter(index)) == b' '
    }

    fn screen_offset(&self, index: u16) -> i16 {
        if index == self.count {
            return self.run.get(Run::WIDTH);
        }
        self.run.word(letter(index) + 1) as i16
    }

    fn advance(&mut self, index: u16) -> i16 {
        let code = self.run.byte(letter(index));
        let glyph = match self.cache.find(code) {
            Some(glyph) => glyph,
            None => match self
                .outcome
                .and_then(|()| add_glyph(self.cache, code, self.between))
            {
                Ok(glyph) => glyph,
                Err(failure) => {
                    self.outcome = Err(failure);
                    return 0;
                }
            },
        };
        glyph.get(Glyph::ADVANCE) + self.style_advance
    }

    fn place(&mut self, index: u16, offset: i16) {
        self.run.set_word(letter(index) + 1, offset as u16);
    }
}
