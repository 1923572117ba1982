//! Where the application's page lies on the paper.

use crate::syntax::{Fine, Matrix, Ratio};
use stylewriter_page::record::{self, Style};
use toolbox_sys::Rect;
use toolbox_sys::print::PrintRecord;

/// In points, by paperType.
const PAPER_WIDTHS: [u16; record::PAPERS.len()] = [612, 612, 595, 499, 684];

/// Each is a width and a height.
#[derive(Clone, Copy)]
pub struct Sheet {
    /// In points: the paper as it is read, and the part in its middle that is drawn on.
    paper: [u16; 2],
    area: [u16; 2],
    /// That part in pixels.
    frame: [u16; 2],
}

impl Sheet {
    pub const NONE: Self = Self {
        paper: [0; 2],
        area: [0; 2],
        frame: [0; 2],
    };

    /// For a valid record, and the `frame` that the application draws in.
    pub fn new(record: &PrintRecord, frame: &Rect) -> Self {
        let width = PAPER_WIDTHS[usize::from(record.paper_type)];
        let length = record::paper(record).sheet_dots.div_ceil(5);
        let is_upright = Style::of(record).contains(Style::PORTRAIT);
        let points = |pixels: i16, dpi: u16| (pixels as u32 * 72 / u32::from(dpi)) as u16;
        let info = &record.info;
        Self {
            paper: if is_upright {
                [width, length]
            } else {
                [length, width]
            },
            area: [
                points(info.page.right, info.horizontal_dpi),
                points(info.page.bottom, info.vertical_dpi),
            ],
            frame: [frame.width() as u16, frame.height() as u16],
        }
    }

    /// In points.
    pub(crate) fn paper(&self) -> Rect {
        Rect::new(0, 0, self.paper[1] as i16, self.paper[0] as i16)
    }

    /// From pixels, counted down from the frame's corner, to the paper.
    pub(crate) fn matrix(&self) -> Matrix {
        let Self { paper, area, frame } = self;
        let half = |points: u16| Fine::from(points) << 3;
        Matrix {
            across: Ratio(area[0], frame[0]),
            down: Ratio(area[1], frame[1]),
            is_flipped: true,
            offset: [half(paper[0] - area[0]), half(paper[1] + area[1])],
        }
    }
}
