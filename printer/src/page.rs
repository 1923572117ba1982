//! The dots on one sheet.

use std::fmt;

/// The inks, in the order in which a colour row carries them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Cyan,
    Magenta,
    Yellow,
    Black,
}

impl Ink {
    pub const ALL: [Ink; 4] = [Ink::Cyan, Ink::Magenta, Ink::Yellow, Ink::Black];
}

/// A rectangle of dots. `right` and `bottom` lie just outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

/// The printable area of one sheet, down to the last row that was sent. (0, 0) is its top left.
///
/// Two pages are equal if they have the same size, resolution, margins and dots.
#[derive(Clone, PartialEq, Eq)]
pub struct Page {
    dpi: usize,
    margins: (usize, usize),
    width: usize,
    colour: bool,
    /// Row after row, each of one plane or four. Bit 7 is the leftmost dot.
    dots: Vec<u8>,
}

impl Page {
    pub(crate) fn new(dpi: usize, margins: (usize, usize), width: usize, colour: bool) -> Self {
        Self {
            dpi,
            margins,
            width,
            colour,
            dots: Vec::new(),
        }
    }

    /// Adds a row below the others: one whole plane, or four.
    pub(crate) fn push_row(&mut self, planes: &[u8]) {
        debug_assert_eq!(planes.len(), self.stride());
        self.dots.extend_from_slice(planes);
    }

    pub fn dpi(&self) -> usize {
        self.dpi
    }

    /// Dots from the paper's left and top edges to the printable area.
    pub fn margins(&self) -> (usize, usize) {
        self.margins
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.dots.len() / self.stride()
    }

    /// Whether the page was sent as four planes, whatever they hold.
    pub fn is_colour(&self) -> bool {
        self.colour
    }

    /// One ink's packed dots. Empty below the page, and for an ink that the page does not use.
    pub fn row(&self, ink: Ink, y: usize) -> &[u8] {
        let plane = match (self.colour, ink) {
            (true, _) => ink as usize,
            (false, Ink::Black) => 0,
            (false, _) => return &[],
        };
        if y >= self.height() {
            return &[];
        }
        &self.dots[y * self.stride() + plane * self.plane_bytes()..][..self.plane_bytes()]
    }

    /// Whether `ink` is at this dot. There is none outside the page.
    pub fn dot(&self, ink: Ink, x: usize, y: usize) -> bool {
        self.row(ink, y)
            .get(x / 8)
            .is_some_and(|byte| byte & (0x80 >> (x % 8)) != 0)
    }

    /// Whether any ink is at this dot.
    pub fn is_inked(&self, x: usize, y: usize) -> bool {
        Ink::ALL.into_iter().any(|ink| self.dot(ink, x, y))
    }

    /// How many dots of `ink` the page has.
    pub fn count(&self, ink: Ink) -> usize {
        (0..self.height())
            .flat_map(|y| self.row(ink, y))
            .map(|byte| byte.count_ones() as usize)
            .sum()
    }

    /// The smallest rectangle around all ink, or `None` for a blank page.
    pub fn ink_bounds(&self) -> Option<Bounds> {
        let mut bounds: Option<Bounds> = None;
        for y in 0..self.height() {
            for (left, right) in Ink::ALL
                .into_iter()
                .filter_map(|ink| extent(self.row(ink, y)))
            {
                let so_far = bounds.get_or_insert(Bounds {
                    left,
                    top: y,
                    right,
                    bottom: y,
                });
                so_far.left = so_far.left.min(left);
                so_far.right = so_far.right.max(right);
                so_far.bottom = y + 1;
            }
        }
        bounds
    }

    fn plane_bytes(&self) -> usize {
        self.width.div_ceil(8)
    }

    fn stride(&self) -> usize {
        self.plane_bytes() * if self.colour { Ink::ALL.len() } else { 1 }
    }
}

/// The first inked dot of a row, and the dot after its last.
fn extent(row: &[u8]) -> Option<(usize, usize)> {
    let first = row.iter().position(|&byte| byte != 0)?;
    let last = row.iter().rposition(|&byte| byte != 0)?;
    Some((
        first * 8 + row[first].leading_zeros() as usize,
        last * 8 + 8 - row[last].trailing_zeros() as usize,
    ))
}

/// A summary, because a failed comparison would otherwise print megabytes.
impl fmt::Debug for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Page")
            .field("dpi", &self.dpi)
            .field("size", &(self.width, self.height()))
            .field("cmyk_dots", &Ink::ALL.map(|ink| self.count(ink)))
            .field("ink_bounds", &self.ink_bounds())
            .finish()
    }
}
