//! A run of text: the letters of one call, or letters that were drawn one after another.

use crate::clip::Clip;
use crate::font::FontView;
use crate::spacing::Spacing;
use stylewriter_page::layout::Letter;
use toolbox_sys::font::FontId;
use toolbox_sys::quickdraw::{Port, Region};
use toolbox_sys::{Far, Field, Point, Rect};

/// A port's words from its font to its background colour: all that makes text look as it does.
const TEXT_SETTINGS: Field<Port, [u16; 14]> = Field::at(Port::FONT.offset());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// The mode has none, or it is white on bare paper and so is left out.
    Clear,
    /// White, over a shape or a pixel map.
    ErasesPaint,
    /// White, over other text and maybe more.
    ErasesText,
    /// As the mode and the colours say.
    Painted,
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Text {
    count: usize,
    /// From the pen's start to its end, and from the font's ascent to its descent.
    pub cell: Rect,
    pub baseline: i16,
    /// With the port's style.
    pub font: FontId,
    /// In pixels: what that style adds to each letter, and the font's height and widest letter.
    pub style_extra: u16,
    pub height: i16,
    pub widest: i16,
    pub mode: u16,
    /// Half a byte of each.
    pub fore: u8,
    pub back: u8,
    /// These two are known once the run has ended.
    pub background: Background,
    /// Its letters leave black, and its background is clear or white.
    pub is_black: bool,
    spacing: Spacing,
    pub(crate) view: FontView,
    /// What the port must still have, for a letter to continue the run.
    settings: [u16; 14],
    clip_region: Region,
    letters: [Letter; Self::MOST_LETTERS],
}

impl Text {
    /// A longer call is cut into runs after a space.
    pub const MOST_LETTERS: usize = 255;

    pub(crate) const NONE: Self = Self {
        count: 0,
        cell: Rect::ZERO,
        baseline: 0,
        font: FontId::ZERO,
        style_extra: 0,
        height: 0,
        widest: 0,
        mode: 0,
        fore: 0,
        back: 0,
        background: Background::Clear,
        is_black: false,
        spacing: Spacing::NONE,
        view: FontView::NONE,
        settings: [0; 14],
        clip_region: Region::ZERO,
        letters: [Letter {
            left: 0,
            code: 0,
            width: 0,
            is_in_font: false,
        }; Self::MOST_LETTERS],
    };

    /// There is at least one.
    pub fn letters(&self) -> &[Letter] {
        &self.letters[..self.count]
    }

    /// `port` is current, and `first` is the first letter. Memory may move.
    pub(crate) fn read_style(&mut self, port: Far<Port>, first: u8, is_640: bool) {
        self.find_font(port);
        self.spacing.read(port, &self.view, first);
        self.spacing.begin_call();
        let pen = port.get(Port::PEN);
        let strike = &self.view.strike;
        self.cell = Rect::new(
            pen.v.wrapping_sub(strike.ascent),
            pen.h,
            pen.v.wrapping_add(strike.descent),
            pen.h,
        );
        self.baseline = pen.v;
        self.height = strike.height;
        self.widest = strike.widest;
        self.font = self.view.id;
        self.font.style |= port.get(Port::TEXT_FACE) as u8;
        self.style_extra = self.spacing.style_extra;
        self.mode = port.get(Port::TEXT_MODE);
        self.fore = nibble_of(port.get(Port::FORE_COLOUR), port, is_640);
        self.back = nibble_of(port.get(Port::BACK_COLOUR), port, is_640);
    }

    /// For a font that may have moved.
    pub(crate) fn follow_font(&mut self, port: Far<Port>) {
        if port.get(Port::FONT).read() != self.view.start {
            self.find_font(port);
        }
    }

    fn find_font(&mut self, port: Far<Port>) {
        self.view = FontView::at(port.get(Port::FONT).read());
    }

    /// Begins a run where the last one ended, with as many of `count` letters as it can hold.
    /// Returns how many.
    pub(crate) fn read_letters(&mut self, port: Far<Port>, codes: Far, count: u16) -> u16 {
        let mut length = count.min(Self::MOST_LETTERS as u16);
        if length < count {
            let last_space = (0..length).rfind(|&at| codes.byte(at) == b' ');
            length = last_space.map_or(length, |space| space + 1);
        }
        self.count = 0;
        self.cell.left = self.cell.right;
        self.follow_font(port);
        self.add(codes, length.into());
        length
    }

    fn add(&mut self, codes: Far, count: usize) {
        let letters = &mut self.letters[self.count..self.count + count];
        self.cell.right = self
            .spacing
            .place(&self.view, codes, letters, self.cell.right);
        self.count += count;
    }

    /// In pixels: what a negative CharExtra takes from `count` letters.
    pub fn squeeze(&self, count: u16) -> u16 {
        self.spacing.squeeze(count)
    }

    /// Of the letters in `cell`, which is all or part of its own. Slanted and styled ones reach out of it.
    pub fn may_show(&self, cell: &Rect, clip: &Clip) -> bool {
        let overhang = self.height;
        let reach = Rect::new(
            cell.top.saturating_sub(overhang),
            cell.left.min(cell.right).saturating_sub(overhang),
            cell.bottom.saturating_add(overhang),
            cell.left.max(cell.right).saturating_add(overhang),
        );
        !clip.bounds.is_empty() && reach.overlaps(&clip.bounds)
    }

    pub(crate) fn move_pen(&self, port: Far<Port>) {
        let end = Point {
            v: self.baseline,
            h: self.cell.right,
        };
        port.set(Port::PEN, end);
    }

    /// Readies it for [`Text::is_continued_in`].
    pub(crate) fn note_port(&mut self, port: Far<Port>) {
        self.settings = port.get(TEXT_SETTINGS);
        self.clip_region = port.get(Port::CLIP).read().read();
    }

    /// Whether a letter that is drawn now would be this run's next.
    pub(crate) fn is_continued_in(&self, port: Far<Port>, clip: &Clip) -> bool {
        let pen = port.get(Port::PEN);
        let corner = Port::RECT.offset();
        let clip_region: Far<Region> = port.get(Port::CLIP).read();
        pen.h == self.cell.right
            && pen.v == self.baseline
            && pen.h < clip.bounds.right
            && self.count < Self::MOST_LETTERS
            && port.word(corner) as i16 == clip.frame.top
            && port.word(corner + 2) as i16 == clip.frame.left
            && port.holds(TEXT_SETTINGS, &self.settings)
            && clip_region.holds(Field::at(0), &self.clip_region)
    }

    pub(crate) fn add_letter(&mut self, code: Far) {
        self.spacing.begin_call();
        self.add(code, 1);
    }
}

/// In 640 mode only two bits of a text's colour count, unless a font flag asks for dithers.
fn nibble_of(colour: u16, port: Far<Port>, is_640: bool) -> u8 {
    const DITHERS: u16 = 4;
    if is_640 && port.get(Port::FONT_FLAGS) & DITHERS == 0 {
        (colour as u8 & 3) * 5
    } else {
        colour as u8 & 15
    }
}
