//! PDF's numbers, names and strings, gathered in a buffer.

use toolbox_sys::{Rect, hot};

const CAPACITY: usize = 6144;
/// A buffer that is not full has room for this much more.
pub const SLACK: usize = 512;

/// Sixteenths of a pixel.
pub type Fine = i32;

pub fn fine(pixels: i16) -> Fine {
    Fine::from(pixels) << 4
}

// The small field comes first, where it is quickest to reach.
#[repr(C)]
pub struct Buffer {
    pub length: usize,
    bytes: [u8; CAPACITY],
}

/// Each number is followed by a space.
impl Buffer {
    pub const EMPTY: Self = Self {
        length: 0,
        bytes: [0; CAPACITY],
    };

    pub fn is_full(&self) -> bool {
        self.length > CAPACITY - SLACK
    }

    /// Removes all from `start` on, and returns it.
    pub fn take(&mut self, start: usize) -> &[u8] {
        &self.bytes[start..core::mem::replace(&mut self.length, start)]
    }

    pub fn byte(&mut self, byte: u8) {
        hot();
        self.bytes[self.length] = byte;
        self.length += 1;
    }

    pub fn put(&mut self, text: &[u8]) -> &mut Self {
        self.bytes[self.length..][..text.len()].copy_from_slice(text);
        self.length += text.len();
        self
    }

    /// With zeros before it, to make at least `least` of its five digits.
    pub fn digits(&mut self, whole: u16, least: u16) -> &mut Self {
        hot();
        let mut number = whole;
        let mut place = |power: u16| {
            let mut digit = b'0';
            while number >= power {
                // Or the loop would be made into a division, which is slower.
                (number, digit) = (core::hint::black_box(number - power), digit + 1);
            }
            self.byte(digit);
        };
        if whole >= 100 || least >= 3 {
            if whole >= 1000 || least >= 4 {
                if whole >= 10_000 || least >= 5 {
                    place(10_000);
                }
                place(1000);
            }
            place(100);
        }
        if whole >= 10 || least >= 2 {
            place(10);
        }
        self.byte(b'0' + number as u8);
        self
    }

    pub fn count(&mut self, number: u16) -> &mut Self {
        self.digits(number, 1).byte(b' ');
        self
    }

    pub fn number(&mut self, number: i16) -> &mut Self {
        if number < 0 {
            self.byte(b'-');
        }
        self.count(number.unsigned_abs())
    }

    pub fn numbers(&mut self, numbers: &[i16]) -> &mut Self {
        for &number in numbers {
            self.number(number);
        }
        self
    }

    /// In ten digits, as a cross-reference has it. It is under 655,360,000.
    pub fn offset(&mut self, offset: u32) -> &mut Self {
        let high = (offset / 10_000) as u16;
        let low = (offset as u16).wrapping_sub(high.wrapping_mul(10_000));
        self.put(b"0").digits(high, 5).digits(low, 4).put(b" ")
    }

    pub fn fine(&mut self, value: Fine) -> &mut Self {
        const HUNDREDTHS: [u8; 16] = [0, 6, 13, 19, 25, 31, 38, 44, 50, 56, 63, 69, 75, 81, 88, 94];
        if value < 0 {
            self.byte(b'-');
        }
        let size = value.unsigned_abs();
        self.digits((size >> 4) as u16, 1);
        if let fraction @ 1.. = HUNDREDTHS[size as usize & 15] {
            self.put(b".").digits(fraction.into(), 2);
        }
        self.put(b" ")
    }

    /// To six places.
    pub fn ratio(&mut self, numerator: u16, denominator: u16) -> &mut Self {
        self.digits(numerator / denominator, 1);
        let (mut rest, denominator) = (u32::from(numerator % denominator), u32::from(denominator));
        if rest != 0 {
            self.byte(b'.');
            for _ in 0..2 {
                self.digits((rest * 1000 / denominator) as u16, 3);
                rest = rest * 1000 % denominator;
            }
        }
        self.put(b" ")
    }

    pub fn hexadecimal(&mut self, byte: u8) -> &mut Self {
        for nibble in [byte >> 4, byte & 15] {
            self.byte(b"0123456789ABCDEF"[usize::from(nibble)]);
        }
        self
    }

    pub fn utf_16(&mut self, letter: u16) -> &mut Self {
        self.hexadecimal((letter >> 8) as u8)
            .hexadecimal(letter as u8)
    }

    /// Within a string's brackets.
    pub fn letter(&mut self, code: u8) {
        hot();
        match code {
            b'(' | b')' | b'\\' | b'\r' => self.byte(b'\\'),
            _ => {}
        }
        self.byte(if code == b'\r' { b'r' } else { code });
    }

    pub fn reference(&mut self, object: u16) -> &mut Self {
        self.count(object).put(b"0 R ")
    }

    /// A resource is named after its object.
    pub fn name(&mut self, object: u16) -> &mut Self {
        self.put(b"/R").count(object)
    }

    pub fn rect(&mut self, rect: &Rect) -> &mut Self {
        self.number(rect.left).number(rect.top);
        self.count(rect.width() as u16).count(rect.height() as u16);
        self.put(b"re\n")
    }
}
