//! QuickDraw's points and rectangles. These run on a host too.

crate::record! {
    #[derive(Debug, Default, PartialEq, Eq)]
    pub struct Point[4] {
        0 v: i16,
        2 h: i16,
    }

    /// The bottom and right edges lie outside it.
    #[derive(Debug, Default, PartialEq, Eq)]
    pub struct Rect[8] {
        0 top as TOP: i16,
        2 left as LEFT: i16,
        4 bottom as BOTTOM: i16,
        6 right as RIGHT: i16,
    }
}

impl Rect {
    pub const fn new(top: i16, left: i16, bottom: i16, right: i16) -> Self {
        Self {
            top,
            left,
            bottom,
            right,
        }
    }

    pub const fn width(&self) -> i16 {
        self.right.wrapping_sub(self.left)
    }

    pub const fn height(&self) -> i16 {
        self.bottom.wrapping_sub(self.top)
    }

    /// For a rectangle that is not empty.
    pub const fn area(&self) -> u32 {
        self.width() as u16 as u32 * self.height() as u16 as u32
    }

    pub const fn is_empty(&self) -> bool {
        self.top >= self.bottom || self.left >= self.right
    }

    /// For rectangles that are not empty.
    pub const fn overlaps(&self, other: &Self) -> bool {
        self.top < other.bottom
            && other.top < self.bottom
            && self.left < other.right
            && other.left < self.right
    }

    pub const fn contains(&self, other: &Self) -> bool {
        self.top <= other.top
            && self.left <= other.left
            && other.bottom <= self.bottom
            && other.right <= self.right
    }

    /// Moves each edge outwards.
    pub fn grow(&mut self, across: i16, down: i16) {
        self.offset(-across, -down);
        self.right = self.right.wrapping_add(2 * across);
        self.bottom = self.bottom.wrapping_add(2 * down);
    }

    pub fn offset(&mut self, across: i16, down: i16) {
        *self = Self::new(
            self.top.wrapping_add(down),
            self.left.wrapping_add(across),
            self.bottom.wrapping_add(down),
            self.right.wrapping_add(across),
        );
    }

    /// Shrinks to the part that is also in `other`, which may be empty.
    pub fn intersect(&mut self, other: &Self) {
        *self = Self::new(
            self.top.max(other.top),
            self.left.max(other.left),
            self.bottom.min(other.bottom),
            self.right.min(other.right),
        );
    }

    /// Grows to take in `other`. An empty rectangle becomes `other`.
    pub fn include(&mut self, other: &Self) {
        *self = if self.is_empty() {
            *other
        } else {
            Self::new(
                self.top.min(other.top),
                self.left.min(other.left),
                self.bottom.max(other.bottom),
                self.right.max(other.right),
            )
        };
    }
}
