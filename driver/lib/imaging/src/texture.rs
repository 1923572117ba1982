//! A pattern that is printed at the screen's size, and the marker that stands for it in the picture.
//!
//! DrawPicture enlarges a shape but not its pattern, so hatching would shrink to a grey.

use crate::store::Kept;
use toolbox_sys::far::bytes_of;
use toolbox_sys::quickdraw::{Pattern, Port, mode};
use toolbox_sys::{Far, Field, record};

/// No flat pattern starts with two different bytes.
const TAG: u32 = 0x7478_54A5;

record! {
    pub struct Texture[42] {
        0 mode: u16,
        2 mask: [u16; 4],
        /// Eight rows of four bytes.
        10 pattern: Pattern,
    }

    /// It takes the place of the start of the pen's pattern.
    pub struct Marker[8] {
        0 tag as TAG: u32,
        4 texture as TEXTURE: Kept<Texture>,
    }
}

impl Texture {
    /// The bits of a row's four bytes that it clears, and those that it then flips.
    pub fn changes(&self, row: usize, is_640: bool) -> [[u8; 4]; 2] {
        let mut mask = bytes_of(&self.mask)[row % 8];
        let mut clears = [0; 4];
        let mut flips = [0; 4];
        for (at, &pixels) in bytes_of(&self.pattern)
            .iter()
            .skip(4 * row)
            .take(4)
            .enumerate()
        {
            let mut allowed = 0;
            for _ in 0..if is_640 { 4 } else { 2 } {
                mask = mask.rotate_left(1);
                let pixel = (mask & 1).wrapping_neg();
                allowed = match is_640 {
                    true => allowed << 2 | pixel & 3,
                    false => allowed << 4 | pixel & 15,
                };
            }
            let is_negated = self.mode & mode::NOT != 0;
            let pixels = allowed & if is_negated { !pixels } else { pixels };
            (clears[at], flips[at]) = match self.mode & 3 {
                mode::COPY => (allowed, pixels),
                mode::OR => (pixels, pixels),
                mode::XOR => (0, pixels),
                _ => (pixels, 0),
            };
        }
        [clears, flips]
    }
}

impl Marker {
    pub const IN_PORT: Field<Port, Self> = Field::at(Port::PEN_PATTERN.offset());

    pub fn new(texture: Kept<Texture>) -> Self {
        Self { tag: TAG, texture }
    }

    /// The texture that the port's pen stands for, if any.
    pub fn find(port: Far<Port>) -> Option<Kept<Texture>> {
        let marker = port.field(Self::IN_PORT);
        (marker.get(Self::TAG) == TAG).then(|| marker.get(Self::TEXTURE))
    }
}
