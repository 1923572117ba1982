//! Maps the application's page to the band, and the band to the canvas.

use crate::record::Style;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Point, Rect, hot};

/// Mapped coordinates stay within this, as QuickDraw's must, so that sums of two cannot overflow.
const FARTHEST: i16 = 16_000;
/// A frame that is narrower or shorter than this is ignored.
const SMALLEST_FRAME: i16 = 16;

/// How many band pixels there are to one of something else, in 2048ths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale(pub u32);

impl Scale {
    pub const ONE: Self = Self(2048);

    /// This times `numerator` over `denominator`.
    pub fn times(self, numerator: u16, denominator: u16) -> Self {
        Self(self.0.wrapping_mul(numerator.into()) / u32::from(denominator.max(1)))
    }

    /// `count` units in eighths of a band pixel.
    pub fn eighths(self, count: i16) -> i16 {
        let size = (u32::from(count.unsigned_abs()).wrapping_mul(self.fine_eighths()) >> 16) as i16;
        if count < 0 { size.wrapping_neg() } else { size }
    }

    /// One unit in eighths of a band pixel, with 16 bits of fraction.
    pub const fn fine_eighths(self) -> u32 {
        self.0 << 8
    }

    /// A size of `count` units in band pixels, rounded down. It is at least 1.
    fn whole_pixels(self, count: i16) -> i16 {
        let pixels = u32::from(count as u16).wrapping_mul(self.0 >> 3) >> 8;
        pixels.clamp(1, FARTHEST as u32) as i16
    }

    /// `count` units in whole band pixels.
    pub fn pixels(self, count: i16) -> i16 {
        hot();
        // Every standard page has a whole number of eighths, and needs only 16 bits.
        if self.0 & !0x3F00 == 0 && (count as u16) < 1024 {
            return ((count as u16 * (self.0 as u16 >> 8) + 4) >> 3) as i16;
        }
        // With 8 bits of fraction no product overflows.
        let magnitude = u32::from(count.unsigned_abs());
        let mut fine = magnitude.wrapping_mul(self.0 >> 3);
        if self.0 & 7 != 0 {
            fine = fine.wrapping_add(magnitude.wrapping_mul(self.0 & 7) >> 3);
        }
        let pixels = (fine.min((FARTHEST as u32) << 8).wrapping_add(0x80) >> 8) as i16;
        if count < 0 { -pixels } else { pixels }
    }
}

/// The nearest whole pixel.
pub const fn round_eighths(eighths: i16) -> i16 {
    eighths.wrapping_add(4) >> 3
}

/// How band pixels become canvas dots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Turn {
    /// The application's top edge lies along the paper's right, and its left edge feeds first.
    pub is_landscape: bool,
    /// A band pixel is two dots across the paper.
    pub is_doubled: bool,
}

impl Turn {
    pub const NONE: Self = Self {
        is_landscape: false,
        is_doubled: false,
    };

    /// Turns a rectangle about the origin.
    pub fn apply(self, rect: &mut Rect) {
        if self.is_landscape {
            *rect = Rect::new(rect.left, -rect.bottom, rect.right, -rect.top);
        }
        if self.is_doubled {
            rect.left = rect.left.wrapping_mul(2);
            rect.right = rect.right.wrapping_mul(2);
        }
    }

    /// The opposite of [`Turn::apply`].
    pub fn undo(self, rect: &mut Rect) {
        if self.is_doubled {
            rect.left >>= 1;
            rect.right >>= 1;
        }
        if self.is_landscape {
            *rect = Rect::new(-rect.right, rect.top, -rect.left, rect.bottom);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// What the application draws in.
    pub frame: Rect,
    /// The same in the band. Its top left corner is the origin.
    pub page: Rect,
    pub horizontal: Scale,
    pub vertical: Scale,
    pub turn: Turn,
    /// The canvas column of the band's origin.
    pub origin_column: i16,
    /// A multiple of 4.
    pub canvas_bytes: u16,
    pub canvas_rows: u16,
    /// How often each canvas row is printed.
    pub repeat: u16,
    /// The canvas is at 180 dpi.
    pub is_draft: bool,
    pub is_640: bool,
}

impl Geometry {
    pub const EMPTY: Self = Self {
        frame: Rect::ZERO,
        page: Rect::ZERO,
        horizontal: Scale(0),
        vertical: Scale(0),
        turn: Turn::NONE,
        origin_column: 0,
        canvas_bytes: 0,
        canvas_rows: 0,
        repeat: 0,
        is_draft: false,
        is_640: false,
    };

    /// For a valid record. A `frame` that the application gives is stretched to fill the page.
    pub fn set(&mut self, record: &PrintRecord, frame: Option<&Rect>) {
        self.set_turned(record, frame, false);
    }

    /// The same, for paper that may be fed with a quarter turn.
    pub fn set_turned(&mut self, record: &PrintRecord, frame: Option<&Rect>, is_turned: bool) {
        let style = Style::of(record);
        self.is_draft = !style.contains(Style::BEST);
        self.is_640 = record.screen_mode != 0;
        // A 320-mode pixel has four bits, and so makes two dots. Rows that are twice as tall need
        // not be drawn twice.
        let is_wide = !self.is_640;
        let is_tall = style.contains(Style::NORMAL_HEIGHT | Style::FULL_SIZE);
        let is_landscape = style.contains(Style::PORTRAIT) == is_turned;
        let (is_doubled, is_repeated) = if is_landscape {
            (is_tall, is_wide)
        } else {
            (is_wide, is_tall)
        };
        self.turn = Turn {
            is_landscape,
            is_doubled,
        };
        self.repeat = 1 + u16::from(is_repeated);

        let info = &record.info;
        let dpi = if self.is_draft { 180 } else { 360 };
        let horizontal = Scale::ONE.times(if is_wide { dpi / 2 } else { dpi }, info.horizontal_dpi);
        let vertical = Scale::ONE.times(if is_tall { dpi / 2 } else { dpi }, info.vertical_dpi);
        self.page = Rect::new(
            0,
            0,
            vertical.pixels(info.page.bottom),
            horizontal.pixels(info.page.right),
        );
        self.frame = Self::frame_for(record, frame);
        self.horizontal = horizontal.times(info.page.right as u16, self.frame.width() as u16);
        self.vertical = vertical.times(info.page.bottom as u16, self.frame.height() as u16);

        let mut canvas = self.page;
        self.turn.apply(&mut canvas);
        self.canvas_bytes = (canvas.width() as u16).div_ceil(32) * 4;
        self.canvas_rows = canvas.bottom as u16;
        self.origin_column = -canvas.left;
    }

    /// The application's `frame`, or else the page.
    pub fn frame_for(record: &PrintRecord, frame: Option<&Rect>) -> Rect {
        let is_usable =
            |frame: &&Rect| frame.width() >= SMALLEST_FRAME && frame.height() >= SMALLEST_FRAME;
        *frame.filter(is_usable).unwrap_or(&record.info.page)
    }

    /// At 360 dpi.
    pub fn length_in_dots(&self) -> u16 {
        (self.canvas_rows * self.repeat) << u8::from(self.is_draft)
    }

    /// Squeezes the page into `dots` of the paper's length, for a printer that cannot reach further.
    pub fn shorten_to(&mut self, dots: u16) {
        let before = self.canvas_rows;
        let rows = (dots >> u8::from(self.is_draft)) / self.repeat;
        let (scale, end) = if self.turn.is_landscape {
            (&mut self.horizontal, &mut self.page.right)
        } else {
            (&mut self.vertical, &mut self.page.bottom)
        };
        *scale = scale.times(rows, before);
        *end = rows as i16;
        self.canvas_rows = rows;
    }

    /// From the application's coordinates, in which SetOrigin has moved the frame to `frame`.
    pub fn to_band(&self, rect: &mut Rect, frame: &Rect) {
        let Self {
            horizontal,
            vertical,
            ..
        } = self;
        *rect = Rect::new(
            vertical.pixels(rect.top.wrapping_sub(frame.top)),
            horizontal.pixels(rect.left.wrapping_sub(frame.left)),
            vertical.pixels(rect.bottom.wrapping_sub(frame.top)),
            horizontal.pixels(rect.right.wrapping_sub(frame.left)),
        );
    }

    /// Of a pen or a corner, which DrawPicture rounds down.
    pub fn size_in_band(&self, size: Point) -> Point {
        Point {
            v: self.vertical.whole_pixels(size.v),
            h: self.horizontal.whole_pixels(size.h),
        }
    }

    /// From the band.
    pub fn to_canvas(&self, rect: &mut Rect) {
        self.turn.apply(rect);
        rect.left = rect.left.wrapping_add(self.origin_column);
        rect.right = rect.right.wrapping_add(self.origin_column);
    }

    /// The band pixels that lie under canvas `rows` and `bytes`, each a start and an end.
    pub fn under(&self, rows: (u16, u16), bytes: (u16, u16)) -> Rect {
        let column = |byte: u16| byte as i16 * 8 - self.origin_column;
        let mut rect = Rect::new(
            rows.0 as i16,
            column(bytes.0),
            rows.1 as i16,
            column(bytes.1),
        );
        self.turn.undo(&mut rect);
        rect
    }

    /// The bytes that hold this many band pixels.
    pub const fn bytes_of(&self, pixels: i16) -> u16 {
        if self.is_640 {
            pixels as u16 / 4
        } else {
            pixels as u16 / 2
        }
    }
}
