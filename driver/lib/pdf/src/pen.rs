//! A pen's pattern, mask and mode, as a colour or a tiling pattern.

use crate::canvas::{Canvas, Fill};
use crate::colours::Colours;
use crate::content::Blend;
use crate::objects::{Kind, Medium};
use crate::syntax::Ref;
use heapless::Vec;
use stylewriter_page::palette::Rgb;
use stylewriter_page::stretch::repeats;
use toolbox_sys::Rect;
use toolbox_sys::quickdraw::Pattern;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pen {
    pub mode: u16,
    pub mask: [u16; 4],
    pub pattern: Pattern,
}

impl Pen {
    /// The half byte that it draws everywhere, if there is one.
    fn solid(&self) -> Option<u8> {
        let word = self.pattern[0];
        let is_solid = word == word.rotate_left(4)
            && self.pattern.iter().all(|&other| other == word)
            && self.mask.iter().all(|&rows| rows == 0xFFFF);
        is_solid.then_some(word as u8 & 15)
    }

    fn pixel(&self, colours: &Colours, row: usize, column: u16) -> Fill {
        if self.mask[row / 2].to_le_bytes()[row % 2] << (column % 8) & 0x80 == 0 {
            return Fill::Unknown;
        }
        let byte = |at: u16| {
            self.pattern[row * 2 + usize::from(at / 2 % 2)].to_le_bytes()[usize::from(at % 2)]
        };
        let half = if colours.is_640 { column / 2 } else { column };
        let at = half / 2;
        let is_low = half % 2 != 0;
        let nibble = if is_low { byte(at) & 15 } else { byte(at) >> 4 };
        Fill::Colour(
            if !colours.is_640 || repeats(&[byte(at + 3), byte(at), byte(at + 1)], is_low) {
                colours.of_nibble(nibble, column & !1, self.mode)
            } else {
                let value = if column.is_multiple_of(2) {
                    nibble >> 2
                } else {
                    nibble
                };
                Rgb::mixture([colours.of_pixel(value, column, self.mode); 2])
            },
        )
    }
}

/// Makes the mixture of two rows of pixels the canvas's fill.
pub(crate) fn take_up_mixture(
    canvas: &mut Canvas<impl Medium>,
    mode: u16,
    [even, odd]: [u8; 2],
    colours: &Colours,
) {
    let mut colour = colours.of_nibble(even & 15, 0, mode);
    if odd != even {
        let other = colours.of_nibble(odd & 15, 0, mode);
        for (part, other) in colour.0.iter_mut().zip(other.0) {
            *part = (*part + other) / 2;
        }
    }
    canvas.set_fill(Fill::Colour(colour));
    canvas.set_blend(Blend::of(mode));
}

/// The page's latest patterns, each with its object.
pub struct Patterns(Vec<(Pen, Colours, Ref), 16>);

impl Patterns {
    pub(crate) const NONE: Self = Self(Vec::new());

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// Makes the pen the canvas's fill and blend.
    pub(crate) fn take_up(
        &mut self,
        canvas: &mut Canvas<impl Medium>,
        pen: &Pen,
        colours: &Colours,
    ) {
        let fill = match pen.solid() {
            Some(nibble) => Fill::Colour(colours.of_nibble(nibble, 0, pen.mode)),
            None => self
                .object(canvas, pen, colours)
                .map_or(Fill::Unknown, Fill::Pattern),
        };
        canvas.set_fill(fill);
        canvas.set_blend(Blend::of(pen.mode));
    }

    fn object(
        &mut self,
        canvas: &mut Canvas<impl Medium>,
        pen: &Pen,
        colours: &Colours,
    ) -> Option<Ref> {
        if let Some(known) = self
            .0
            .iter()
            .find(|known| known.0 == *pen && known.1 == *colours)
        {
            return Some(known.2);
        }
        let width = if colours.is_640 { 16 } else { 8 };
        let matrix = canvas.sheet.matrix();
        let object = canvas.draw_into_object(
            Kind::Pattern,
            |canvas| draw_tile(canvas, pen, colours, width),
            &|pattern| {
                pattern
                    .count("PatternType", 1)
                    .count("PaintType", 1)
                    .count("TilingType", 1)
                    .rect("BBox", &Rect::new(0, 0, 8, width as i16))
                    .count("XStep", width)
                    .count("YStep", 8)
                    .matrix("Matrix", &matrix)
                    .dictionary("Resources");
            },
        )?;
        if self.0.is_full() {
            self.0.clear();
        }
        let _ = self.0.push((*pen, *colours, object));
        Some(object)
    }
}

fn draw_tile(canvas: &mut Canvas<impl Medium>, pen: &Pen, colours: &Colours, width: u16) {
    for row in 0..8 {
        let mut left = 0;
        let mut fill = Fill::Unknown;
        for column in 0..=width {
            let next = if column == width {
                Fill::Unknown
            } else {
                pen.pixel(colours, row, column)
            };
            if next == fill {
                continue;
            }
            if fill != Fill::Unknown {
                canvas.set_fill(fill);
                let run = Rect::new(row as i16, left as i16, row as i16 + 1, column as i16);
                canvas.out().rect(&run).fill();
            }
            left = column;
            fill = next;
        }
    }
}
