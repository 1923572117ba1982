//! What a shape is painted with.

use stylewriter_page::palette::Palette;
use toolbox_sys::far::bytes_of;
use toolbox_sys::quickdraw::{DirectPage, Pattern, Port, mode, verb};
use toolbox_sys::{Far, Field, Rect, hot};

static ALL_CLEAR: Pattern = [0; 16];
static ALL_SET: Pattern = [0xFFFF; 16];
/// In a port's arcRot: all 32 bytes of a 640-mode pattern count (Technical Note 6).
const WIDE_PATTERNS: u16 = 0x8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shade {
    /// It leaves black, whatever was there.
    Black,
    /// It leaves bare paper.
    White,
    Other,
}

#[non_exhaustive]
pub struct Paint {
    pub mode: u16,
    pub shade: Shade,
    /// Of a solid colour, a dither or a fine checker, which print as their flat mixture: the byte
    /// that even rows repeat, and that of odd rows. Anything else prints at the screen's size.
    pub flat: Option<[u8; 2]>,
    /// A byte for each row, and a bit for each pixel.
    pub mask: [u16; 4],
    /// Unless it is flat: eight rows of four bytes, in either screen mode, from the page's corner.
    pub pattern: Pattern,
}

impl Paint {
    pub(crate) const NONE: Self = Self {
        mode: 0,
        shade: Shade::Black,
        flat: None,
        mask: [0; 4],
        pattern: [0; 16],
    };

    pub(crate) fn read(
        &mut self,
        inputs: Far<DirectPage>,
        action: u16,
        frame: &Rect,
        palette: &Palette,
    ) {
        let port = inputs.get(DirectPage::PORT);
        let (mode, source) = match action {
            verb::ERASE => (mode::COPY, port.field(Port::BACK_PATTERN)),
            verb::INVERT => (mode::XOR, Far::to(&ALL_SET)),
            verb::FILL => (mode::COPY, inputs.field(DirectPage::FILL_PATTERN)),
            _ => (port.get(Port::PEN_MODE), port.field(Port::PEN_PATTERN)),
        };
        self.mode = mode;
        self.mask = port.get(Port::PEN_MASK);
        // Most shapes are black or white, in values whose bits are all alike.
        let first = source.word(0);
        let plain = if first == 0 { &ALL_CLEAR } else { &ALL_SET };
        if self.is_unmasked() && source.holds(Field::at(0), plain) {
            self.flat = Some([first as u8; 2]);
        } else {
            self.read_pattern(port, source, palette.is_640());
            self.align_to_page(frame, palette.is_640());
        }
        self.shade = match self.flat {
            Some([even, odd]) if even == odd && mode == mode::COPY => Shade::of(palette, first),
            _ => Shade::Other,
        };
    }

    fn read_pattern(&mut self, port: Far<Port>, source: Far<Pattern>, is_640: bool) {
        let is_narrow = is_640 && port.get(Port::ARC_ROTATION) & WIDE_PATTERNS == 0;
        read_rows(source, is_narrow, &mut self.pattern);
        self.flat = flat_rows(&self.pattern, is_640).filter(|_| self.is_unmasked());
    }

    /// A pattern starts at the application's origin, wherever SetOrigin has put that.
    fn align_to_page(&mut self, frame: &Rect, is_640: bool) {
        if let Some([even, odd]) = self.flat {
            // A column further on, a 640-mode dither is another colour.
            let is_alike = |moved: u8| moved == even || moved == odd;
            let keeps_colour = is_alike(even.rotate_left(2)) || is_alike(even.rotate_right(2));
            if !is_640 || frame.left % 2 == 0 || keeps_colour {
                return;
            }
            self.flat = None;
        }
        let rows = self.pattern;
        let mask = self.mask;
        let top = frame.top as usize;
        let left = u32::from(frame.left as u8);
        let bits = left * if is_640 { 2 } else { 4 };
        for row in 0..8 {
            let from = (row + top % 8) % 8;
            let [left_half, right_half] = [rows[2 * from], rows[2 * from + 1]].map(u16::swap_bytes);
            let pixels = (u32::from(left_half) << 16 | u32::from(right_half)).rotate_left(bits);
            self.pattern[2 * row] = ((pixels >> 16) as u16).swap_bytes();
            self.pattern[2 * row + 1] = (pixels as u16).swap_bytes();
            let mut pair = self.mask[row / 2].to_le_bytes();
            pair[row % 2] = bytes_of(&mask)[from].rotate_left(left);
            self.mask[row / 2] = u16::from_le_bytes(pair);
        }
    }

    fn is_unmasked(&self) -> bool {
        let [a, b, c, d] = self.mask;
        a & b & c & d == 0xFFFF
    }

    /// Whether it hides all that lies under it.
    pub fn is_opaque(&self) -> bool {
        self.mode & !mode::NOT == mode::COPY && self.is_unmasked()
    }
}

impl Shade {
    /// Of a word of pixels.
    pub(crate) fn of(palette: &Palette, pixels: u16) -> Self {
        if palette.is_black(pixels) {
            Self::Black
        } else if palette.is_white(pixels) {
            Self::White
        } else {
            Self::Other
        }
    }
}

/// A narrow pattern is its first half, as rows of two bytes.
fn read_rows(source: Far<Pattern>, is_narrow: bool, rows: &mut Pattern) {
    hot();
    let mut offset = 0;
    let to_right_half = if is_narrow { 0 } else { 2 };
    for [left, right] in rows.as_chunks_mut().0 {
        *left = source.word(offset);
        offset += to_right_half;
        *right = source.word(offset);
        offset += 2;
    }
}

/// Stripes are never flat, however fine, since a chart may tell its series apart by their direction.
fn flat_rows(rows: &Pattern, is_640: bool) -> Option<[u8; 2]> {
    hot();
    let even = rows[0] as u8;
    let odd = rows[2] as u8;
    let is_dither = even == even.rotate_left(4);
    let is_checker =
        odd == even.rotate_left(4) || is_640 && is_dither && odd == even.rotate_left(2);
    let upper = u16::from_le_bytes([even; 2]);
    let lower = u16::from_le_bytes([odd; 2]);
    let repeats = |&[a, b, c, d]: &[u16; 4]| a == upper && b == upper && c == lower && d == lower;
    (is_checker && rows.as_chunks().0.iter().all(repeats)).then_some([even, odd])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn alternating(even: u8, odd: u8) -> Pattern {
        core::array::from_fn(|word| u16::from_le_bytes([[even, odd][word / 2 % 2]; 2]))
    }

    #[test]
    fn colours_dithers_and_fine_checkers_are_flat_and_stripes_are_not() {
        // The two rows, and whether they are flat in 320 mode and in 640.
        let cases = [
            (0x77, 0x77, [true, true]),
            (0xF0, 0x0F, [true, true]),
            (0xCC, 0x33, [false, true]),
            (0xF0, 0xF0, [false, false]),
            (0xFF, 0x00, [false, false]),
            (0xFC, 0xF3, [false, false]),
        ];
        for (even, odd, expected) in cases {
            let flat = [false, true].map(|is_640| flat_rows(&alternating(even, odd), is_640));
            assert_eq!(flat, expected.map(|is| is.then_some([even, odd])));
        }
    }

    #[test]
    fn one_odd_pixel_anywhere_makes_a_pattern() {
        for bit in 0..256 {
            let mut rows = alternating(0xF0, 0x0F);
            rows[bit / 16] ^= 1 << (bit % 16);
            assert_eq!(flat_rows(&rows, true), None);
        }
    }
}
