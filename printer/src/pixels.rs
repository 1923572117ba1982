//! A page as a picture.

use crate::{Ink, Page, Paper};

/// How much of the sheet a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// The printable area alone: pixel (x, y) is dot (x, y).
    Bare,
    /// The whole sheet, with its margins.
    Sheet(Paper),
}

/// RGB for each mix of inks. Cyan is bit 2 of the index, magenta bit 1 and yellow bit 0.
const MIXES: [u8; 24] = [
    255, 255, 255, 255, 255, 0, 255, 0, 255, 255, 0, 0, 0, 255, 255, 0, 255, 0, 0, 0, 255, 0, 0, 0,
];
const BLACK_MIX: u8 = 7;
const WHITE_AND_BLACK: [u8; 6] = [255, 255, 255, 0, 0, 0];

/// Indexed pixels in rows padded to whole bytes, which both PNG and PDF take as they are.
#[derive(Clone)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub bits: usize,
    pub palette: &'static [u8],
    pub data: Vec<u8>,
}

impl Pixels {
    pub fn of(page: &Page, framing: Framing) -> Self {
        let ((width, height), (left, top)) = match framing {
            Framing::Bare => ((page.width(), page.height()), (0, 0)),
            Framing::Sheet(paper) => (paper.dots(page.dpi()), page.margins()),
        };
        let (bits, palette, inks): (_, &[u8], &[_]) = if page.is_colour() {
            let inks = &[
                (Ink::Cyan, 4),
                (Ink::Magenta, 2),
                (Ink::Yellow, 1),
                (Ink::Black, BLACK_MIX),
            ];
            (4, &MIXES, inks)
        } else {
            (1, &WHITE_AND_BLACK, &[(Ink::Black, 1)])
        };
        let stride = (width * bits).div_ceil(8);
        let mut data = vec![0; stride * height];
        for (y, pixels) in data.chunks_mut(stride).skip(top).enumerate() {
            for &(ink, index) in inks {
                for x in inked(page.row(ink, y))
                    .map(|x| x + left)
                    .take_while(|&x| x < width)
                {
                    pixels[x * bits / 8] |= index << (8 - bits - x * bits % 8);
                }
            }
        }
        Self {
            width,
            height,
            bits,
            palette,
            data,
        }
    }

    pub fn turned_left(&self) -> Self {
        let bits = self.bits;
        let mask = (1 << self.bits) - 1;
        let shift = |x: usize| 8 - bits - x * bits % 8;
        let stride = (self.height * bits).div_ceil(8);
        let mut data = vec![0; stride * self.width];
        for (y, row) in self
            .data
            .chunks((self.width * bits).div_ceil(8))
            .enumerate()
        {
            for x in 0..self.width {
                let index = row[x * bits / 8] >> shift(x) & mask;
                data[(self.width - 1 - x) * stride + y * bits / 8] |= index << shift(y);
            }
        }
        Self {
            width: self.height,
            height: self.width,
            data,
            ..*self
        }
    }
}

/// The positions of a row's set bits.
fn inked(row: &[u8]) -> impl Iterator<Item = usize> {
    row.iter()
        .enumerate()
        .filter(|&(_, &byte)| byte != 0)
        .flat_map(|(at, &byte)| {
            (0..8)
                .filter(move |bit| byte & (0x80 >> bit) != 0)
                .map(move |bit| at * 8 + bit)
        })
}
