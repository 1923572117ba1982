//! What the pixels of a band look like, by the application's colour table.
//!
//! Each half of a band's byte is two dots: one pixel in 320 mode, and a pair in 640 mode. There,
//! each of a byte's four pixels has four colours of its own, and a pair is seen as their mixture.

use toolbox_sys::quickdraw::ColourTable;

pub(crate) const BLACK: u16 = 0x000;
pub(crate) const WHITE: u16 = 0xFFF;

/// Red, green and blue, each the sum of two table entries: 0 to [`Rgb::FULL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub [u16; 3]);

impl Rgb {
    pub const FULL: u16 = 30;

    pub fn mixture([first, second]: [u16; 2]) -> Self {
        let green = (first & 0xF0) + (second & 0xF0);
        Self([
            (first >> 8) + (second >> 8),
            green >> 4,
            (first & 15) + (second & 15),
        ])
    }

    /// In sixteenths of a component's unit.
    pub fn brightness(&self) -> u16 {
        let [red, green, blue] = self.0;
        red * 5 + green * 9 + blue * 2
    }

    /// The sum of the components' differences.
    pub fn distance(&self, other: &Self) -> u16 {
        self.difference(other).0.iter().sum()
    }

    pub fn difference(&self, other: &Self) -> Self {
        Self([0, 1, 2].map(|index| self.0[index].abs_diff(other.0[index])))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    colours: ColourTable,
    is_640: bool,
    /// A word of pixels that print nothing.
    pub paper: u16,
}

impl Palette {
    pub const EMPTY: Self = Self {
        colours: [0; 16],
        is_640: false,
        paper: 0,
    };

    /// The part of a band that is not drawn on needs a pixel value too. So if the table has no
    /// white, its brightest colour becomes white. True if anything changed.
    pub fn set(&mut self, table: &ColourTable, is_640: bool) -> bool {
        let before = self.colours;
        self.is_640 = is_640;
        let mut brightest = 0;
        let mut most = 0;
        let mut paper = 0_u16;
        let last_choice = if is_640 { 3 } else { 15 };
        for (index, &colour) in table.iter().enumerate() {
            self.colours[index] = colour & WHITE;
            let brightness = Rgb::mixture([colour & WHITE; 2]).brightness();
            if brightness >= most {
                brightest = index;
                most = brightness;
            }
            if index & last_choice == last_choice {
                self.colours[brightest & 15] = WHITE;
                paper = paper << 2 | (brightest & last_choice) as u16;
                most = 0;
            }
        }
        // In 640 mode the table starts with the byte's third pixel.
        let byte = if is_640 {
            (paper as u8).rotate_left(4)
        } else {
            paper as u8 * 0x11
        };
        self.paper = u16::from_le_bytes([byte; 2]);
        before != self.colours
    }

    pub fn is_640(&self) -> bool {
        self.is_640
    }

    /// The colours of the two dots of `nibble`, in the low half of a byte or the high one.
    pub fn dots(&self, nibble: u8, is_low_half: bool) -> [u16; 2] {
        let nibble = usize::from(nibble & 15);
        let first = if is_low_half { 0 } else { 8 };
        let indexes = if self.is_640 {
            [first + (nibble >> 2), first + 4 + (nibble & 3)]
        } else {
            [nibble; 2]
        };
        [self.colours[indexes[0]], self.colours[indexes[1]]]
    }

    /// A pair of one black and one white pixel: an edge, unless it repeats as a grey.
    pub fn is_black_beside_white(&self, nibble: u8, is_low_half: bool) -> bool {
        matches!(
            self.dots(nibble, is_low_half),
            [BLACK, WHITE] | [WHITE, BLACK]
        )
    }

    fn is_all(&self, word: u16, colour: u16) -> bool {
        let [low, high] = word.to_le_bytes();
        low == high
            && self.dots(low >> 4, false) == [colour; 2]
            && self.dots(low, true) == [colour; 2]
    }

    pub fn is_black(&self, word: u16) -> bool {
        self.is_all(word, BLACK)
    }

    pub fn is_white(&self, word: u16) -> bool {
        self.is_all(word, WHITE)
    }
}
