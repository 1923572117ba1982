//! Finds where the screen has each letter of a text, and writes it in runs.

use crate::drawings;
use crate::output::Pdf;
use print_front::bottleneck::Drawing;
use print_imaging::{Error, FontView, Foundry};
use print_pdf::text::{Identity, Letter, MOST_LETTERS, Run};
use print_pdf::{Colours, Glyphs};
use stylewriter_page::layout::SAMPLE;
use toolbox_sys::quickdraw::{Port, Region, text_width};
use toolbox_sys::{Far, Point, Rect, add_long, hot};

pub struct Lettering {
    letters: [Letter; MOST_LETTERS],
    foundry: Foundry,
}

/// The foundry's glyphs for one run, and its first failure.
struct FoundryGlyphs<'a> {
    foundry: &'a mut Foundry,
    fineness: u8,
    outcome: Result<(), Error>,
}

impl Glyphs for FoundryGlyphs<'_> {
    fn draw(&mut self, code: u8) -> Rect {
        let bounds = self.foundry.cast(code, self.fineness);
        self.outcome = self.outcome.and(bounds.map(drop));
        bounds.unwrap_or(Rect::ZERO)
    }

    fn byte(&self, at: u16) -> u8 {
        self.foundry.byte(at)
    }

    fn copy(&self, at: u16, into: &mut [u8]) {
        self.foundry.copy(at, into);
    }
}

/// Follows the pen, in 65536ths of a pixel.
struct Pen {
    at: u32,
    style_extra: u16,
    /// Of every letter, if the font flags say so.
    fixed_width: Option<u16>,
    letter_extra: u32,
    space_extra: u32,
}

impl Pen {
    fn pixel(&self) -> i16 {
        (self.at >> 16) as i16
    }

    /// Learns what the port's style and font flags do to a letter's width.
    fn ask_quickdraw(&mut self, port: Far<Port>, font: &FontView) {
        const FIXED_WIDTHS: u16 = 3;
        let plain = font.width(b'n');
        port.set(Port::CHAR_EXTRA, 0);
        let width = text_width(Far::to(b"n".as_ptr()), 1) as u16;
        port.set(Port::CHAR_EXTRA, self.letter_extra as i32);
        match port.get(Port::FONT_FLAGS) & FIXED_WIDTHS {
            0 => self.style_extra = width.saturating_sub(plain),
            _ => self.fixed_width = Some(width),
        }
    }

    /// Fills `letters` from `text`.
    fn place(&mut self, font: &FontView, text: Far, letters: &mut [Letter]) {
        let end = read_letters(font, text, letters, self.pixel());
        if self.letter_extra | self.space_extra == 0
            && self.style_extra == 0
            && self.fixed_width.is_none()
        {
            return self.move_to(end);
        }
        self.respace(letters);
    }

    /// For the port's style, font flags and extras.
    fn respace(&mut self, letters: &mut [Letter]) {
        hot();
        let mut left = self.pixel();
        let has_extras = self.letter_extra | self.space_extra != 0;
        for letter in letters {
            let width = self.fixed_width.unwrap_or(match letter.width {
                0 => 0,
                width => u16::from(width) + self.style_extra,
            });
            letter.left = left;
            letter.width = width.min(255) as u8;
            left = left.wrapping_add_unsigned(width);
            if has_extras {
                left = self.add_extras(left, letter.code, width);
            }
        }
        self.move_to(left);
    }

    fn move_to(&mut self, pixel: i16) {
        self.at = u32::from(pixel as u16) << 16 | self.at & 0xFFFF;
    }

    fn add_extras(&mut self, left: i16, code: u8, width: u16) -> i16 {
        self.move_to(left);
        if width != 0 {
            self.at = add_long(self.at, self.letter_extra);
        }
        if code == b' ' {
            self.at = add_long(self.at, self.space_extra);
        }
        self.pixel()
    }
}

/// With the font's own widths, from `left` on. Returns where they end.
// On its own, its loop has enough registers.
#[inline(never)]
fn read_letters(font: &FontView, text: Far, letters: &mut [Letter], mut left: i16) -> i16 {
    hot();
    for (index, letter) in letters.iter_mut().enumerate() {
        let code = text.byte(index as u16);
        let (width, is_in_font) = font.measure(code);
        *letter = Letter {
            left,
            code,
            width: width as u8,
            is_in_font,
        };
        left = left.wrapping_add_unsigned(width);
    }
    left
}

/// In 640 mode only two bits of a text's colour count, unless a font flag asks for dithers.
fn nibble_of(colour: u16, port: Far<Port>, colours: &Colours) -> u8 {
    const DITHERS: u16 = 4;
    if colours.is_640 && port.get(Port::FONT_FLAGS) & DITHERS == 0 {
        (colour as u8 & 3) * 5
    } else {
        colour as u8 & 15
    }
}

/// A glyph's dots to a pixel. A font gets about 60 to its size or more: with fewer, rounding shows in
/// its stems, and the Font Manager offers a small, thin strike in place of its largest.
fn fineness(size: u8, largest_glyph: i16) -> u8 {
    match (largest_glyph, size) {
        (97.., _) => 1,
        (49.., _) => 2,
        (_, 14..) => 4,
        (_, 12..) => 5,
        (_, 10..) => 6,
        _ => 7,
    }
}

impl Lettering {
    pub const EMPTY: Self = Self {
        letters: [Letter {
            left: 0,
            code: 0,
            width: 0,
            is_in_font: false,
        }; MOST_LETTERS],
        foundry: Foundry::EMPTY,
    };

    pub fn release(&mut self) {
        self.foundry.release();
    }

    pub fn draw(
        &mut self,
        pdf: &mut Pdf,
        drawing: &mut Drawing,
        colours: &Colours,
    ) -> Result<(), Error> {
        let (port, (mut text, mut count)) = (drawing.port(), drawing.text());
        // A single character lies in QuickDraw's direct page, which is about to be used.
        let first = [text.byte(0)];
        if count == 1 {
            text = Far::to(first.as_ptr());
        }
        let font = || FontView::at(port.get(Port::FONT).read());
        let (start, view) = (port.get(Port::PEN), font());
        let mut id = view.id;
        id.style |= port.get(Port::TEXT_FACE) as u8;
        let mut pen = Pen {
            at: u32::from(start.h as u16) << 16 | 0x8000,
            style_extra: 0,
            fixed_width: None,
            letter_extra: port.get(Port::CHAR_EXTRA) as u32,
            space_extra: port.get(Port::SPACE_EXTRA) as u32,
        };
        let (strike, mut sample_width) = (view.strike, view.sample_width());
        if (port.get(Port::TEXT_FACE) | port.get(Port::FONT_FLAGS)) != 0 {
            pen.ask_quickdraw(port, &view);
            sample_width += SAMPLE.len() as u16 * pen.style_extra;
        }
        let fineness = fineness(id.size, strike.height.max(strike.widest));
        let is_seen = count != 0 && drawings::clip(pdf, port);
        while count != 0 {
            let mut length = count.min(MOST_LETTERS as u16);
            if length < count {
                length = (0..length)
                    .rfind(|&at| text.byte(at) == b' ')
                    .map_or(length, |space| space + 1);
            }
            let (letters, left) = (&mut self.letters[..length.into()], pen.pixel());
            pen.place(&font(), text, letters);
            (text, count) = (text.plus(length), count - length);
            let cell = Rect::new(
                start.v - strike.ascent,
                left,
                start.v + strike.descent,
                pen.pixel(),
            );
            let mut reach = cell;
            reach.include(&Rect::new(
                cell.top,
                cell.right,
                cell.bottom,
                cell.right.saturating_add(1),
            ));
            reach.grow(strike.height, strike.height / 2);
            let clip = port.get(Port::CLIP).read().get(Region::BOUNDS);
            if !is_seen || !reach.overlaps(&clip) || !reach.overlaps(&port.get(Port::RECT)) {
                continue;
            }
            let checksum =
                self.foundry
                    .choose(port, id, letters.iter().map(|letter| letter.code))?;
            let run = Run {
                letters,
                cell,
                baseline: start.v,
                identity: Identity {
                    font: id,
                    checksum,
                    fineness,
                },
                sample_width,
                mode: port.get(Port::TEXT_MODE),
                fore: nibble_of(port.get(Port::FORE_COLOUR), port, colours),
                back: nibble_of(port.get(Port::BACK_COLOUR), port, colours),
            };
            let mut glyphs = FoundryGlyphs {
                foundry: &mut self.foundry,
                fineness,
                outcome: Ok(()),
            };
            pdf.text(&run, colours, &mut glyphs);
            glyphs.outcome?;
        }
        port.set(
            Port::PEN,
            Point {
                h: pen.pixel(),
                ..start
            },
        );
        Ok(())
    }
}
