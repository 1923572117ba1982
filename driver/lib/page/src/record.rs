//! The print record: its defaults, and making one valid. The fields are those of Apple's driver,
//! and for landscape and reduction those of its ImageWriter driver.

use toolbox_sys::Rect;
use toolbox_sys::print::{PrintInfo, PrintRecord};
use toolbox_sys::quickdraw::MODE_640;

pub const DEVICE: u16 = 101;
const VERSION: u16 = 0x0100;
pub const MANUAL_FEED: u16 = 0;
pub const AUTOMATIC_FEED: u16 = 1;
/// Its paperType, and its length at 360 dpi when it is fed short edge first.
pub const ENVELOPE: u16 = 4;
pub const ENVELOPE_LENGTH: u16 = 3420;
pub const LAST_PAGE: u16 = 0x7FFF;
pub const MOST_COPIES: u16 = 999;

bitflags::bitflags! {
    /// The record's wDev word.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Style: u16 {
        /// 360 dpi, and not 180.
        const BEST = 1 << 0;
        const PORTRAIT = 1 << 1;
        /// Each screen row is twice as tall as in Condensed.
        const NORMAL_HEIGHT = 1 << 2;
        const FULL_SIZE = 1 << 3;
        const COLOUR = 1 << 5;
        /// Without it pages would run on, which cut sheets cannot do.
        const GAP = 1 << 6;
        const NO_PIXEL_SCALING = 1 << 12;
        const NO_DESCENDER_FIX = 1 << 13;
        const NO_LINE_LAYOUT = 1 << 14;
        const NO_STATUS_BOX = 1 << 15;
    }
}

impl Style {
    pub const DEFAULT: Self = Self::from_bits_retain(0x004F);

    pub const fn of(record: &PrintRecord) -> Self {
        Self::from_bits_retain(record.style)
    }
}

pub struct Paper {
    /// The printable width in 80ths of an inch, and length in 72nds.
    width: i16,
    length: i16,
    /// The whole sheet's length at 360 dpi.
    pub sheet_dots: u16,
    pub needs_manual_feed: bool,
}

impl Paper {
    /// Its page comes nearer than a quarter of an inch to the end of the sheet.
    pub fn has_short_margin(&self) -> bool {
        self.length as u16 * 5 + 180 > self.sheet_dots
    }
}

/// By paperType: US Letter, US Legal, A4, B5 and a number 10 envelope.
pub static PAPERS: [Paper; 5] = [
    Paper {
        width: 640,
        length: 756,
        sheet_dots: 3960,
        needs_manual_feed: false,
    },
    Paper {
        width: 640,
        length: 972,
        sheet_dots: 5040,
        needs_manual_feed: false,
    },
    Paper {
        width: 640,
        length: 810,
        sheet_dots: 4210,
        needs_manual_feed: false,
    },
    Paper {
        width: 530,
        length: 675,
        sheet_dots: 3543,
        needs_manual_feed: true,
    },
    Paper {
        width: 640,
        length: 261,
        sheet_dots: 1485,
        needs_manual_feed: true,
    },
];

pub fn paper(record: &PrintRecord) -> &'static Paper {
    PAPERS
        .get(usize::from(record.paper_type))
        .unwrap_or(&PAPERS[0])
}

/// The page, doubled in size as often as it takes to hold a rectangle as large as `contents`.
pub fn frame_around(record: &PrintRecord, contents: &Rect) -> Rect {
    let mut frame = record.info.page;
    while (frame.right < contents.width() || frame.bottom < contents.height())
        && frame.right.max(frame.bottom) < 0x2000
    {
        frame.bottom *= 2;
        frame.right *= 2;
    }
    frame
}

/// Whether it is from this driver or from Apple's.
pub fn is_ours(record: &PrintRecord) -> bool {
    record.version == VERSION && record.info.device == DEVICE
}

/// Keeps the settings of a record from this driver or from Apple's, and resets any other.
pub fn validate(record: &mut PrintRecord, is_640: bool) {
    if !is_ours(record) {
        reset(record);
    }
    record.style &= Style::all().bits();
    if usize::from(record.paper_type) >= PAPERS.len() {
        record.paper_type = 0;
    }
    let paper = paper(record);
    record.feed = if paper.needs_manual_feed {
        MANUAL_FEED
    } else {
        record.feed.min(AUTOMATIC_FEED)
    };
    if !(1..=MOST_COPIES).contains(&{ record.copies }) {
        record.copies = 1;
    }
    record.screen_mode = if is_640 { MODE_640 } else { 0 };

    let style = Style::of(record);
    let across = Axis {
        dpi: 80,
        size: paper.width,
    };
    let along = Axis {
        dpi: 72,
        size: paper.length,
    };
    let (horizontal, vertical) = if style.contains(Style::PORTRAIT) {
        (across, along)
    } else {
        (along, across)
    };
    let is_reduced = !style.contains(Style::FULL_SIZE);
    let horizontal = horizontal.adjusted(is_reduced, !is_640);
    let vertical = vertical.adjusted(is_reduced, style.contains(Style::NORMAL_HEIGHT));
    record.info = PrintInfo {
        device: DEVICE,
        vertical_dpi: vertical.dpi,
        horizontal_dpi: horizontal.dpi,
        page: Rect::new(0, 0, vertical.size, horizontal.size),
    };
    record.print_time_info = record.info;
    // The margins are a quarter of an inch.
    let top = (vertical.dpi / 4) as i16;
    let left = (horizontal.dpi / 4) as i16;
    record.paper = Rect::new(-top, -left, vertical.size + top, horizontal.size + left);
}

fn reset(record: &mut PrintRecord) {
    *record = PrintRecord::ZERO;
    record.version = VERSION;
    record.style = Style::DEFAULT.bits();
    record.feed = AUTOMATIC_FEED;
    record.carriage_width = 960;
    record.first_page = 1;
    record.last_page = LAST_PAGE;
    record.from_user = 1;
    // Apple's driver keeps these, and may be handed the record again.
    record.private_x[8] = 1;
    record.private_x[10] = 5;
}

#[derive(Clone, Copy)]
struct Axis {
    dpi: u16,
    size: i16,
}

impl Axis {
    fn adjusted(self, doubled: bool, halved: bool) -> Self {
        match (doubled, halved) {
            (true, false) => Self {
                dpi: self.dpi * 2,
                size: self.size * 2,
            },
            (false, true) => Self {
                dpi: self.dpi / 2,
                size: self.size >> 1,
            },
            _ => self,
        }
    }
}
