//! Finds where the screen has each letter, as QuickDraw moves its pen.

use crate::font::FontView;
use stylewriter_page::layout::Letter;
use toolbox_sys::quickdraw::{Port, text_width};
use toolbox_sys::{Far, add_long, hot};

/// What a port's style, font flags and extras do to a font's widths.
pub struct Spacing {
    /// False if they do nothing.
    is_changed: bool,
    pub style_extra: u16,
    /// Of every letter, if the font flags say so.
    fixed_width: Option<u16>,
    /// These are in 65536ths of a pixel.
    letter_extra: u32,
    space_extra: u32,
    fraction: u16,
}

impl Spacing {
    pub const NONE: Self = Self {
        is_changed: false,
        style_extra: 0,
        fixed_width: None,
        letter_extra: 0,
        space_extra: 0,
        fraction: 0,
    };

    /// `port` is current. QuickDraw may be asked to measure `sample`, and memory may then move.
    pub fn read(&mut self, port: Far<Port>, font: &FontView, sample: u8) {
        const FIXED_WIDTHS: u16 = 3;
        let flags = port.get(Port::FONT_FLAGS);
        *self = Self {
            letter_extra: port.get(Port::CHAR_EXTRA) as u32,
            space_extra: port.get(Port::SPACE_EXTRA) as u32,
            ..Self::NONE
        };
        if port.get(Port::TEXT_FACE) | flags != 0 {
            let is_usable = sample != b' ' && font.width(sample) != 0;
            let sample = if is_usable { sample } else { b'n' };
            let plain = font.width(sample);
            port.set(Port::CHAR_EXTRA, 0);
            let width = text_width(Far::to(&sample), 1) as u16;
            port.set(Port::CHAR_EXTRA, self.letter_extra as i32);
            match flags & FIXED_WIDTHS {
                0 => self.style_extra = width.saturating_sub(plain),
                _ => self.fixed_width = Some(width),
            }
        }
        self.is_changed = self.letter_extra | self.space_extra != 0
            || self.style_extra != 0
            || self.fixed_width.is_some();
    }

    pub fn squeeze(&self, count: u16) -> u16 {
        // In 256ths of a pixel.
        let extra = ((self.letter_extra >> 8) as i16).min(0);
        extra.unsigned_abs().saturating_mul(count) >> 8
    }

    /// Each call of QuickDraw's starts on a whole pixel, and rounds.
    pub fn begin_call(&mut self) {
        self.fraction = 0x8000;
    }

    /// Fills `letters` from `codes`, starting at `left`. Returns where they end.
    pub fn place(&mut self, font: &FontView, codes: Far, letters: &mut [Letter], left: i16) -> i16 {
        let end = read_letters(font, codes, letters, left);
        if self.is_changed {
            self.respace(letters, left)
        } else {
            end
        }
    }

    fn respace(&mut self, letters: &mut [Letter], mut left: i16) -> i16 {
        hot();
        let has_extras = self.letter_extra | self.space_extra != 0;
        for letter in letters {
            let width = match letter.width {
                0 => 0,
                width => self
                    .fixed_width
                    .unwrap_or(u16::from(width) + self.style_extra),
            };
            letter.left = left;
            letter.width = width.min(255) as u8;
            left = left.wrapping_add_unsigned(width);
            if has_extras {
                left = self.add_extras(left, letter.code, width);
            }
        }
        left
    }

    fn add_extras(&mut self, left: i16, code: u8, width: u16) -> i16 {
        let mut pen = u32::from(left as u16) << 16 | u32::from(self.fraction);
        if width != 0 {
            pen = add_long(pen, self.letter_extra);
        }
        if code == b' ' {
            pen = add_long(pen, self.space_extra);
        }
        self.fraction = pen as u16;
        (pen >> 16) as i16
    }
}

/// With the font's own widths, from `left` on. Returns where they end.
// On its own, its loop has enough registers.
#[inline(never)]
fn read_letters(font: &FontView, codes: Far, letters: &mut [Letter], mut left: i16) -> i16 {
    hot();
    for (index, letter) in letters.iter_mut().enumerate() {
        let code = codes.byte(index as u16);
        letter.left = left;
        letter.code = code;
        letter.is_in_font = true;
        let width = font.own_width(code).unwrap_or_else(|| {
            letter.is_in_font = false;
            font.missing_width
        });
        letter.width = width as u8;
        left = left.wrapping_add_unsigned(width);
    }
    left
}
