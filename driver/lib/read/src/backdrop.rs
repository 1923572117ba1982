//! Where a page has pixel maps. They keep the screen's colours, so what is drawn on them must too.

use toolbox_sys::Rect;

/// The latest maps' places on the page.
pub struct Backdrop([Rect; 8]);

impl Backdrop {
    pub const BARE: Self = Self([Rect::ZERO; 8]);

    /// Whether `place` is the next band of the latest picture.
    pub fn is_continued_by(&self, place: &Rect) -> bool {
        let latest = &self.0[0];
        latest.left == place.left
            && latest.right == place.right
            && place.top <= latest.bottom
            && latest.top <= place.bottom
    }

    pub fn add(&mut self, place: &Rect) {
        if self.is_continued_by(place) {
            self.0[0].include(place);
        } else if !self.0[0].contains(place) {
            self.0.copy_within(..7, 1);
            self.0[0] = *place;
        }
    }

    pub fn maps(&self) -> impl Iterator<Item = Rect> {
        self.0.iter().copied()
    }

    pub fn lies_under(&self, place: &Rect) -> bool {
        self.0.iter().any(|map| map.contains(place))
    }
}
