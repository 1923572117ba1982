//! The operators of a content stream, by name.

use crate::syntax::{Buffer, Fine, Matrix, Ref};
use stylewriter_page::palette::Rgb;
use toolbox_sys::{Point, Rect, hot};

/// Follows the rows of [`Content::begin_image_mask`]. pdf.js misses an EI that is a stream's very end.
pub const END_IMAGE_MASK: &[u8] = b"\nEI\n";

/// In the order of QuickDraw's copy, OR, XOR and BIC.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blend {
    Normal,
    Lighten,
    Difference,
    Darken,
}

impl Blend {
    pub const ALL: [Self; 4] = [Self::Normal, Self::Lighten, Self::Difference, Self::Darken];

    pub fn of(mode: u16) -> Self {
        Self::ALL[usize::from(mode & 3)]
    }

    /// PDF's name for it, which its graphics state has too.
    pub fn name(self) -> &'static str {
        ["Normal", "Lighten", "Difference", "Darken"][self as usize]
    }
}

/// Across, then down.
pub type FinePoint = [Fine; 2];

/// Operators that have not yet been written to the file.
pub struct Content(Buffer);

impl Content {
    pub const EMPTY: Self = Self(Buffer::EMPTY);

    pub fn length(&self) -> usize {
        self.0.length
    }

    pub fn is_full(&self) -> bool {
        self.0.is_full()
    }

    /// Removes all from `start` on, and returns it.
    pub fn take(&mut self, start: usize) -> &[u8] {
        self.0.take(start)
    }

    /// Inlined, so that a name's few bytes are stored without a loop.
    #[inline(always)]
    fn operator(&mut self, name: &str) -> &mut Self {
        match *name.as_bytes() {
            [only] => _ = self.0.pair(only, b'\n'),
            [first, second] => self.0.pair(first, second).byte(b'\n'),
            _ => self.0.put(name.as_bytes()).byte(b'\n'),
        }
        self
    }

    pub fn save_state(&mut self) -> &mut Self {
        self.operator("q")
    }

    pub fn restore_state(&mut self) -> &mut Self {
        self.operator("Q")
    }

    pub fn transform(&mut self, matrix: &Matrix) -> &mut Self {
        self.0.matrix(matrix);
        self.operator("cm")
    }

    pub fn translate(&mut self, across: i16, down: i16) -> &mut Self {
        self.0.put(b"1 0 0 1 ").number(across).number(down);
        self.operator("cm")
    }

    pub fn set_blend(&mut self, blend: Blend) -> &mut Self {
        self.0.name(blend.name());
        self.operator("gs")
    }

    /// A grey is written as one, or a printer would mix it from its coloured inks.
    pub fn set_fill_colour(&mut self, Rgb(parts): Rgb) -> &mut Self {
        let is_grey = parts[0] == parts[1] && parts[1] == parts[2];
        for &part in &parts[..if is_grey { 1 } else { 3 }] {
            match part {
                0 => self.0.put(b"0 "),
                Rgb::FULL => self.0.put(b"1 "),
                _ => self.0.put(b".").digits((part * 100 + 1) / 3, 3).put(b" "),
            };
        }
        self.operator(if is_grey { "g" } else { "rg" })
    }

    pub fn set_fill_pattern(&mut self, pattern: Ref) -> &mut Self {
        self.0.put(b"/Pattern cs").resource(pattern);
        self.operator("scn")
    }

    pub fn move_to(&mut self, point: Point) -> &mut Self {
        self.0.number(point.h).number(point.v);
        self.operator("m")
    }

    pub fn line_to(&mut self, point: Point) -> &mut Self {
        self.0.number(point.h).number(point.v);
        self.operator("l")
    }

    pub fn move_to_fine(&mut self, point: &FinePoint) -> &mut Self {
        self.0.fines(point);
        self.operator("m")
    }

    pub fn line_to_fine(&mut self, point: &FinePoint) -> &mut Self {
        self.0.fines(point);
        self.operator("l")
    }

    /// Two control points, and the end.
    pub fn curve_to(&mut self, points: &[FinePoint; 3]) -> &mut Self {
        self.0.fines(points.as_flattened());
        self.operator("c")
    }

    /// The same, in whole units.
    pub fn curve_through(&mut self, points: &[Point; 3]) -> &mut Self {
        for point in points {
            self.0.number(point.h).number(point.v);
        }
        self.operator("c")
    }

    pub fn close_path(&mut self) -> &mut Self {
        self.operator("h")
    }

    pub fn rect(&mut self, rect: &Rect) -> &mut Self {
        self.0.number(rect.left).number(rect.top);
        self.0
            .count(rect.width() as u16)
            .count(rect.height() as u16);
        self.operator("re")
    }

    /// A rectangle that may be less than a pixel high.
    pub fn rule(&mut self, corner: Point, width: i16, height: Fine) -> &mut Self {
        self.0.numbers(&[corner.h, corner.v, width]).fine(height);
        self.operator("re")
    }

    pub fn fill(&mut self) -> &mut Self {
        self.operator("f")
    }

    pub fn fill_even_odd(&mut self) -> &mut Self {
        self.operator("f*")
    }

    /// Clips to the path, and ends it.
    pub fn clip(&mut self) -> &mut Self {
        self.operator("W n")
    }

    /// An image or a form.
    pub fn draw_object(&mut self, object: Ref) -> &mut Self {
        self.0.resource(object);
        self.operator("Do")
    }

    /// With upright letters, on a page that is counted downwards.
    pub fn begin_text(&mut self, pen: Point) -> &mut Self {
        self.0.put(b"BT 1 0 0 -1 ").number(pen.h).number(pen.v);
        self.operator("Tm")
    }

    pub fn end_text(&mut self) -> &mut Self {
        self.operator("ET")
    }

    pub fn set_font(&mut self, font: Ref, size: u8) -> &mut Self {
        self.0.resource(font).count(size.into());
        self.operator("Tf")
    }

    pub fn set_stretch(&mut self, percent: u16) -> &mut Self {
        self.0.count(percent);
        self.operator("Tz")
    }

    pub fn set_letter_spacing(&mut self, spacing: Fine) -> &mut Self {
        self.0.fine(spacing);
        self.operator("Tc")
    }

    /// From where the text was last moved to.
    pub fn move_text_across(&mut self, pixels: i16) -> &mut Self {
        self.0.number(pixels).pair(b'0', b' ');
        self.operator("Td")
    }

    pub fn show_text(&mut self, codes: impl Iterator<Item = u8>) -> &mut Self {
        hot();
        self.0.string(codes);
        self.operator("Tj")
    }

    /// What is shown until [`Self::end_actual_text`] is to be copied as these letters of Mac Roman.
    pub fn begin_actual_text(&mut self, codes: impl Iterator<Item = u8>) -> &mut Self {
        self.0.put(b"/Span<</ActualText<FEFF");
        codes.for_each(|code| self.0.unicode(code));
        self.operator(">>>BDC")
    }

    pub fn end_actual_text(&mut self) -> &mut Self {
        self.operator("EMC")
    }

    /// Starts a glyph that takes the text's colour. Its `bounds` are counted downwards.
    pub fn begin_glyph(&mut self, width: u16, bounds: &Rect) -> &mut Self {
        self.0.count(width);
        self.0
            .numbers(&[0, bounds.left, -bounds.bottom, bounds.right, -bounds.top]);
        self.operator("d1")
    }

    /// Its rows are to follow, in whole bytes with 1 for ink, and then [`END_IMAGE_MASK`].
    pub fn begin_image_mask(&mut self, width: i16, height: i16) -> &mut Self {
        self.0.put(b"BI/IM true/D[1 0]/W ").number(width);
        self.0.put(b"/H ").number(height).put(b"ID ");
        self
    }
}
