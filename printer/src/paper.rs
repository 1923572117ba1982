//! Paper sizes. The wire carries none, so a page's size has to suggest one.

use crate::Page;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paper {
    Letter,
    Legal,
    A4,
    B5,
    /// A number 10 envelope, long edge across.
    Envelope,
    /// Wide computer paper, for the Spinwriter's long lines.
    Fanfold,
    /// A number 10 envelope, short edge first.
    NarrowEnvelope,
}

const MM_PER_INCH: f64 = 25.4;

impl Paper {
    pub const ALL: [Paper; 7] = [
        Paper::Letter,
        Paper::Legal,
        Paper::A4,
        Paper::B5,
        Paper::Envelope,
        Paper::Fanfold,
        Paper::NarrowEnvelope,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Paper::Letter => "Letter",
            Paper::Legal => "Legal",
            Paper::A4 => "A4",
            Paper::B5 => "B5",
            Paper::Envelope => "Envelope",
            Paper::Fanfold => "Fanfold",
            Paper::NarrowEnvelope => "NarrowEnvelope",
        }
    }

    /// The paper with this [`name`](Self::name), in either case.
    pub fn named(name: &str) -> Option<Paper> {
        Paper::ALL
            .into_iter()
            .find(|paper| paper.name().eq_ignore_ascii_case(name))
    }

    /// Width and height.
    pub fn inches(self) -> (f64, f64) {
        match self {
            Paper::Letter => (8.5, 11.0),
            Paper::Legal => (8.5, 14.0),
            Paper::A4 => (210.0 / MM_PER_INCH, 297.0 / MM_PER_INCH),
            Paper::B5 => (176.0 / MM_PER_INCH, 250.0 / MM_PER_INCH),
            Paper::Envelope => (9.5, 4.125),
            Paper::Fanfold => (14.875, 11.0),
            Paper::NarrowEnvelope => (4.125, 9.5),
        }
    }

    /// Width and height.
    pub fn dots(self, dpi: usize) -> (usize, usize) {
        let (width, height) = self.inches();
        let dots = |inches: f64| (inches * dpi as f64).round() as usize;
        (dots(width), dots(height))
    }

    /// Whether all of the page's ink lands on this paper.
    pub fn holds(self, page: &Page) -> bool {
        let (width, height) = self.dots(page.dpi());
        let (left, top) = page.margins();
        page.ink_bounds()
            .is_none_or(|ink| left + ink.right <= width && top + ink.bottom <= height)
    }

    /// The paper whose printable height the page has, or else the shortest common one that holds it.
    pub fn guess(page: &Page) -> Paper {
        let rows = page.height() * 360 / page.dpi();
        let exact = Paper::ALL
            .into_iter()
            .filter(|paper| paper.printable_rows() == rows);
        let long_enough = [Paper::Letter, Paper::A4]
            .into_iter()
            .filter(|paper| paper.printable_rows() >= rows);
        exact
            .chain(long_enough)
            .find(|paper| paper.holds(page))
            .unwrap_or(Paper::Legal)
    }

    /// The rows at 360 dpi that a IIGS print record gives this paper.
    fn printable_rows(self) -> usize {
        match self {
            Paper::Letter | Paper::Fanfold => 3780,
            Paper::Legal => 4860,
            Paper::A4 => 4050,
            Paper::B5 => 3370,
            Paper::Envelope => 1300,
            Paper::NarrowEnvelope => 2880,
        }
    }
}
