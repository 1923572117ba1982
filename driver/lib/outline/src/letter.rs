//! One letter of an outline file, at a size.

use crate::axis::Axis;
use crate::crossings::{Crossings, Rule};
use crate::format::{FIRST_CODE, Header, INDEX, ORIGIN, point};
use crate::outline::{FLAG, Outline, Spot};
use toolbox_sys::{Point, Rect, hot};

/// In eighths. A hairline that is thinner may pass between two rows.
const SAFE_HAIRLINE: u16 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The em, in eighths of a dot.
    pub across: u16,
    pub up: u16,
    /// For a family that has no italic.
    pub is_slanted: bool,
}

impl Size {
    /// In eighths: 1,400 dots.
    pub const LARGEST: u16 = 11_200;

    /// It is no larger than [`Size::LARGEST`].
    pub const fn new(across: u16, up: u16, is_slanted: bool) -> Self {
        Self {
            across: if across < Self::LARGEST {
                across
            } else {
                Self::LARGEST
            },
            up: if up < Self::LARGEST {
                up
            } else {
                Self::LARGEST
            },
            is_slanted,
        }
    }
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Letter {
    /// In eighths.
    pub advance: u16,
    /// Some may pass between two rows, and so must be looked for in each column too.
    pub has_thin_strokes: bool,
    across: Axis,
    up: Axis,
    pub outline: Outline,
}

impl Letter {
    pub const EMPTY: Self = Self {
        advance: 0,
        has_thin_strokes: false,
        across: Axis::EMPTY,
        up: Axis::EMPTY,
        outline: Outline::EMPTY,
    };

    /// `word` gives a file's words by their offset, and anything past its end. False if it lacks the letter.
    pub fn read(&mut self, word: impl Fn(u16) -> u16 + Copy, code: u8, size: &Size) -> bool {
        let Some(entry) = code.checked_sub(FIRST_CODE) else {
            return false;
        };
        let glyph = word(INDEX + 2 * u16::from(entry));
        if glyph == 0 {
            return false;
        }
        let em = word(Header::EM.offset());
        self.across.set_scale(size.across, em);
        self.up.set_scale(size.up, em);
        self.outline.pen = Point {
            v: self.up.pen(),
            h: self.across.pen(),
        };
        let hairline = word(Header::HAIRLINE.offset());
        self.has_thin_strokes =
            self.across.length(hairline).min(self.up.length(hairline)) < SAFE_HAIRLINE;
        self.advance = self.across.length(word(glyph));
        self.outline.count = 0;
        for part in [glyph, word(glyph.wrapping_add(2))] {
            if part != 0 && !self.add_part(word, part, size.is_slanted) {
                return false;
            }
        }
        self.outline.measure();
        true
    }

    #[inline(never)]
    fn add_part(&mut self, word: impl Fn(u16) -> u16, glyph: u16, is_slanted: bool) -> bool {
        hot();
        let mut at = glyph.wrapping_add(2);
        let mut next = || {
            at = at.wrapping_add(2);
            word(at)
        };
        let first = self.outline.count;
        self.outline.count = first.saturating_add(next().into());
        self.across.read_hints(&mut next);
        self.up.read_hints(&mut next);
        let Some(points) = self.outline.points.get_mut(first..self.outline.count) else {
            return false;
        };
        let flagged = |place: u16, word: u16| match word & point::FLAG {
            0 => place & !FLAG,
            _ => place | FLAG,
        };
        // A copy that no closure has seen can stay in a register.
        let mut y_at = at;
        for spot in points {
            y_at = y_at.wrapping_add(4);
            let x = word(y_at.wrapping_sub(2));
            let y = word(y_at);
            let mut place = self.across.fit(x);
            if is_slanted {
                let height = self
                    .across
                    .length(y)
                    .wrapping_sub(self.across.length(ORIGIN));
                place = place.wrapping_add_signed(height as i16 >> 2);
            }
            spot.x = flagged(place, x);
            spot.y = flagged(self.up.fit(y), y);
        }
        true
    }

    /// Gives `ink` runs of dots, from the pen, that hold all of the letter within `area`. They lie
    /// along its rows, or its columns if it `is_turned`. `add` does what [`Crossings::add`] does.
    pub fn trace(
        &self,
        crossings: &mut Crossings,
        add: impl Fn(&mut Crossings, &[Spot], bool),
        area: &Rect,
        (is_turned, rule): (bool, Rule),
        ink: &mut dyn FnMut(&mut Rect),
    ) {
        let mut part = self.outline.bounds;
        part.intersect(area);
        if part.is_empty() {
            return;
        }
        let origin = self.outline.origin(is_turned);
        let [first, end] = if is_turned {
            [part.left, part.right]
        } else {
            [part.top, part.bottom]
        };
        let rows = (first + origin.v) as u16..(end + origin.v) as u16;
        let add = |crossings: &mut Crossings| add(crossings, self.outline.points(), is_turned);
        crossings.scan(rows, &add, &mut |crossings| {
            crossings.runs(rule, &mut |row, dots| {
                let row = row as i16 - origin.v;
                let start = dots.start as i16 - origin.h;
                let end = dots.end as i16 - origin.h;
                ink(&mut match is_turned {
                    true => Rect::new(-end, row, -start, row + 1),
                    false => Rect::new(row, start, row + 1, end),
                });
            });
        });
    }
}
