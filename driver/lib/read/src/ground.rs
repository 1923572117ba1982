//! Notes what lies on the page, to tell whether a text's white background would cover anything.
//!
//! A printed letter can be larger than its cell on the screen, so the next cell would cut off its
//! slant or its descender. On bare paper the background is therefore left out.

use toolbox_sys::{Rect, hot};

/// How many rectangles are told apart. Older ones count as one that holds them all.
const KEPT: usize = 64;

/// Rectangles on the page. It may take in more than was added, but never less.
#[repr(C)]
pub struct Areas {
    /// The newest, which grows along a line of text.
    latest: Rect,
    /// The bounds of all the others, and of those that are no longer kept.
    earlier: Rect,
    forgotten: Rect,
    /// How many of `kept` are in use, and which is replaced next.
    count: usize,
    next: usize,
    kept: [Rect; KEPT],
}

impl Areas {
    pub const NONE: Self = Self {
        latest: Rect::ZERO,
        earlier: Rect::ZERO,
        forgotten: Rect::ZERO,
        count: 0,
        next: 0,
        kept: [Rect::ZERO; KEPT],
    };

    pub fn clear(&mut self) {
        self.latest = Rect::ZERO;
        self.earlier = Rect::ZERO;
        self.forgotten = Rect::ZERO;
        self.count = 0;
        self.next = 0;
    }

    /// `rect` is not empty.
    pub fn add(&mut self, rect: &Rect) {
        let latest = &mut self.latest;
        let is_next_on_line =
            rect.left == latest.right && rect.top < latest.bottom && latest.top < rect.bottom;
        if is_next_on_line || latest.is_empty() || latest.contains(rect) {
            return latest.include(rect);
        }
        self.earlier.include(latest);
        let place = &mut self.kept[self.next % KEPT];
        if self.count == KEPT {
            self.forgotten.include(place);
        } else {
            self.count += 1;
        }
        self.next = (self.next + 1) % KEPT;
        *place = core::mem::replace(latest, *rect);
    }

    /// `rect` is not empty, and lies on the page.
    pub fn touches(&self, rect: &Rect) -> bool {
        hot();
        let Rect {
            top,
            left,
            bottom,
            right,
        } = *rect;
        // A call of `overlaps` for each would be slower.
        let is_touched = |other: &Rect| {
            other.top < bottom && top < other.bottom && other.left < right && left < other.right
        };
        self.latest.overlaps(rect)
            || self.earlier.overlaps(rect)
                && (self.forgotten.overlaps(rect) || self.kept[..self.count].iter().any(is_touched))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_was_added_is_missed() {
        let rect = |number: i16| {
            let top = number * 37 % 300;
            let left = number * 101 % 310;
            Rect::new(top, left, top + 1 + number % 9, left + 1 + number % 40)
        };
        let mut areas = Areas::NONE;
        for count in 0..300 {
            areas.add(&rect(count));
            assert!((0..=count).all(|number| areas.touches(&rect(number))));
        }
    }

    #[test]
    fn the_lines_of_three_columns_do_not_touch() {
        let mut areas = Areas::NONE;
        for left in [0, 210, 420] {
            for top in (0..54).map(|line| line * 14) {
                for run in [left, left + 100].map(|at| Rect::new(top, at, top + 12, at + 100)) {
                    assert!(!areas.touches(&run), "{run:?}");
                    areas.add(&run);
                }
            }
        }
    }
}
