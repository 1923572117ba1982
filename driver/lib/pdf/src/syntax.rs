//! PDF's numbers, names and strings, gathered in a buffer.

use core::num::NonZeroU16;
use iigs_text::mac_roman;
use toolbox_sys::hot;

const CAPACITY: usize = 6144;
/// A buffer that is not full has room for this much more.
pub const SLACK: usize = 512;

/// Sixteenths of a pixel.
pub type Fine = i32;

pub fn fine(pixels: i16) -> Fine {
    Fine::from(pixels) << 4
}

/// A numbered object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ref(NonZeroU16);

impl Ref {
    pub const fn new(number: u16) -> Option<Self> {
        match NonZeroU16::new(number) {
            Some(number) => Some(Self(number)),
            None => None,
        }
    }

    pub fn number(self) -> u16 {
        self.0.get()
    }
}

/// A numerator and a denominator.
#[derive(Clone, Copy)]
pub struct Ratio(pub u16, pub u16);

/// Scales, and then moves.
pub struct Matrix {
    pub across: Ratio,
    pub down: Ratio,
    /// Down becomes up.
    pub is_flipped: bool,
    pub offset: [Fine; 2],
}

// The small field comes first, where it is quickest to reach.
#[repr(C)]
pub struct Buffer {
    pub length: usize,
    bytes: [u8; CAPACITY],
}

/// Each number and name is followed by a space.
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

    pub fn pair(&mut self, first: u8, second: u8) -> &mut Self {
        hot();
        let length = self.length;
        self.bytes[length..][..2].copy_from_slice(&[first, second]);
        self.length = length + 2;
        self
    }

    pub fn put(&mut self, text: &[u8]) -> &mut Self {
        self.bytes[self.length..][..text.len()].copy_from_slice(text);
        self.length += text.len();
        self
    }

    /// Adds `count` bytes, which the caller is to fill.
    pub fn extend(&mut self, count: usize) -> &mut [u8] {
        let start = self.length;
        self.length += count;
        &mut self.bytes[start..][..count]
    }

    /// With zeros before it, to make at least `least` of its five digits.
    pub fn digits(&mut self, whole: u16, least: u16) -> &mut Self {
        hot();
        let mut number = whole;
        let mut place = |power: u16| {
            let mut digit = b'0';
            while number >= power {
                // Or the loop would be made into a division, which is slower.
                number = core::hint::black_box(number - power);
                digit += 1;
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
        hot();
        // Most have one or two digits.
        let mut units = number;
        if number >= 100 {
            self.digits(number, 1).byte(b' ');
            return self;
        } else if number >= 10 {
            let mut tens = b'0';
            while units >= 10 {
                units = core::hint::black_box(units - 10);
                tens += 1;
            }
            self.byte(tens);
        }
        self.pair(b'0' + units as u8, b' ')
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
            self.byte(b'.');
            self.digits(fraction.into(), 2);
        }
        self.byte(b' ');
        self
    }

    pub fn fines(&mut self, values: &[Fine]) -> &mut Self {
        for &value in values {
            self.fine(value);
        }
        self
    }

    pub fn matrix(&mut self, matrix: &Matrix) -> &mut Self {
        self.ratio(matrix.across).put(b"0 0 ");
        if matrix.is_flipped {
            self.byte(b'-');
        }
        self.ratio(matrix.down).fines(&matrix.offset)
    }

    /// To six places.
    fn ratio(&mut self, Ratio(numerator, denominator): Ratio) -> &mut Self {
        if denominator == 1 {
            return self.count(numerator);
        }
        self.digits(numerator / denominator, 1);
        let mut rest = u32::from(numerator % denominator);
        let denominator = u32::from(denominator);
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

    /// A letter of Mac Roman, in four hexadecimal digits of UTF-16.
    pub fn unicode(&mut self, code: u8) {
        let [high, low] = mac_roman::to_unicode(code).to_be_bytes();
        self.hexadecimal(high).hexadecimal(low);
    }

    pub fn string(&mut self, codes: impl Iterator<Item = u8>) {
        hot();
        self.byte(b'(');
        let mut length = self.length;
        for mut code in codes {
            if matches!(code, b'(' | b')' | b'\\' | b'\r') {
                self.bytes[length] = b'\\';
                length += 1;
                code = if code == b'\r' { b'r' } else { code };
            }
            self.bytes[length] = code;
            length += 1;
        }
        self.length = length;
        self.byte(b')');
    }

    pub fn name(&mut self, name: &str) -> &mut Self {
        self.byte(b'/');
        self.put(name.as_bytes()).byte(b' ');
        self
    }

    /// A resource is named after its object.
    pub fn resource(&mut self, object: Ref) -> &mut Self {
        self.put(b"/R").count(object.number())
    }

    /// A glyph is named after its code.
    pub fn glyph_name(&mut self, code: u8) -> &mut Self {
        self.put(b"/c").count(code.into())
    }

    pub fn reference(&mut self, object: Ref) -> &mut Self {
        self.count(object.number()).put(b"0 R ")
    }
}

#[cfg(test)]
mod tests;
