//! Reads a page's drawings, one call of a bottleneck at a time.

use crate::clip::Clip;
use crate::colours::Colours;
use crate::font::FontView;
use crate::ground::Areas;
use crate::paint::Shade;
use crate::pixel_map::PixelMap;
use crate::shape::{Outline, Shape};
use crate::text::{Background, Text};
use print_front::bottleneck::Drawing;
use stylewriter_page::palette::Palette;
use stylewriter_page::record::Style;
use stylewriter_page::tones::Tones;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::{Port, bottleneck as kind, mode, verb};
use toolbox_sys::{Far, Point, Rect};

/// What a driver does with the drawings that can show. Each comes with the colours to
/// choose from, and with its `call`, for a driver that has QuickDraw record it. The pen is the reader's to move.
pub trait Consumer {
    type Error;

    fn shape(
        &mut self,
        shape: &Shape,
        clip: &Clip,
        colours: &Colours,
        call: &mut Drawing,
    ) -> Result<(), Self::Error>;

    fn pixel_map(
        &mut self,
        map: &PixelMap,
        clip: &Clip,
        colours: &Colours,
        call: &mut Drawing,
    ) -> Result<(), Self::Error>;

    /// The time to take the run's font and clip from the port. If it has one letter, it may yet
    /// get more.
    fn begin_text(
        &mut self,
        text: &Text,
        clip: &Clip,
        call: &mut Drawing,
    ) -> Result<(), Self::Error>;

    /// Whether the font that it took has `code` as `font` has it now. An application can change
    /// its own font between two letters.
    fn has_same_letter(&self, font: &FontView, code: u8) -> bool;

    /// Comes before any other drawing. The port may have changed by now.
    fn end_text(&mut self, text: &Text, clip: &Clip, colours: &Colours) -> Result<(), Self::Error>;
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Reader {
    port: Far<Port>,
    /// `text` has been begun and not ended, since another letter may follow.
    is_in_text: bool,
    may_leave_out_backgrounds: bool,
    clip: Clip,
    shape: Shape,
    colours: Colours,
    /// Where there are letters, and where there is anything else but white.
    written: Areas,
    painted: Areas,
    text: Text,
}

impl Reader {
    pub const IDLE: Self = Self {
        port: Far::NULL,
        is_in_text: false,
        may_leave_out_backgrounds: false,
        clip: Clip::NONE,
        shape: Shape::NONE,
        colours: Colours::NONE,
        written: Areas::NONE,
        painted: Areas::NONE,
        text: Text::NONE,
    };

    pub fn begin_page(
        &mut self,
        port: Far<Port>,
        colour_table: u16,
        record: &PrintRecord,
        in_colour: bool,
    ) {
        self.port = port;
        self.is_in_text = false;
        self.may_leave_out_backgrounds = !Style::of(record).contains(Style::NO_DESCENDER_FIX);
        self.written.clear();
        self.painted.clear();
        let is_640 = record.screen_mode != 0;
        self.colours
            .begin_page(colour_table, Tones::of(record), is_640, in_colour);
    }

    pub fn read<C: Consumer>(&mut self, call: &mut Drawing, to: &mut C) -> Result<(), C::Error> {
        let port = call.port();
        // The application is making a region, a polygon or a picture, or has hidden the pen.
        if port != self.port || port.get(Port::PEN_VISIBILITY) < 0 {
            call.pass_on();
            return Ok(());
        }
        // It has shown the pen again, and so wants the drawing in both places.
        if port.get(Port::PICTURE_SAVE) | port.get(Port::REGION_SAVE) | port.get(Port::POLYGON_SAVE)
            != 0
        {
            let pen = port.get(Port::PEN);
            call.keeping_inputs(&mut Drawing::pass_on);
            port.set(Port::PEN, pen);
        }
        if self.is_in_text {
            if call.kind == kind::TEXT && self.continue_text(call, to) {
                return Ok(());
            }
            let mut ended = Ok(());
            call.keeping_inputs(&mut |_| ended = self.end_text(to));
            ended?;
        }
        self.clip.read(port);
        self.colours.refresh();
        match call.kind {
            kind::TEXT => self.read_text(call, to),
            kind::PIXELS => self.read_pixel_map(call, to),
            _ => self.read_shape(call, to),
        }
    }

    /// Hands over the last letters.
    pub fn end_page<C: Consumer>(&mut self, to: &mut C) -> Result<(), C::Error> {
        if self.is_in_text {
            self.end_text(to)?;
        }
        Ok(())
    }

    /// For a driver that can have only one set of colours for a page, at its end. True if some
    /// drawing was read with others, so that its shade may be wrong.
    pub fn choose_palette(&mut self, frame: &Rect, palette: &mut Palette) -> bool {
        let has_changed = self.colours.end_page(frame);
        palette.clone_from(&self.colours.palette);
        has_changed
    }

    fn read_shape<C: Consumer>(&mut self, call: &mut Drawing, to: &mut C) -> Result<(), C::Error> {
        let shape = &mut self.shape;
        let clip = &self.clip;
        let action = shape.read(call, clip, &self.colours.palette);
        self.colours.has_penwork |= matches!(action, verb::FRAME | verb::ERASE);
        let mut drawn = Ok(());
        if !shape.parts.is_empty() {
            if shape.paint.shade != Shade::White {
                for &part in &shape.parts {
                    self.painted.add(&clip.on_page(part));
                }
            }
            drawn = to.shape(shape, clip, &self.colours, call);
        }
        if let Outline::Line(ends) = shape.outline {
            let end = Point {
                v: ends.bottom,
                h: ends.right,
            };
            self.port.set(Port::PEN, end);
        }
        drawn
    }

    fn read_pixel_map<C: Consumer>(
        &mut self,
        call: &mut Drawing,
        to: &mut C,
    ) -> Result<(), C::Error> {
        let Some(map) = PixelMap::read(call, &self.clip) else {
            return Ok(());
        };
        let Some(place) = self.place_of(map.target) else {
            return Ok(());
        };
        self.painted.add(&place);
        self.colours.add_map(&map, &place);
        to.pixel_map(&map, &self.clip, &self.colours, call)
    }

    /// Where on the page `rect` shows, if it does.
    fn place_of(&self, mut rect: Rect) -> Option<Rect> {
        rect.intersect(&self.clip.bounds);
        (!rect.is_empty()).then(|| self.clip.on_page(rect))
    }

    fn read_text<C: Consumer>(&mut self, call: &mut Drawing, to: &mut C) -> Result<(), C::Error> {
        let (mut codes, mut count) = call.text();
        if count == 0 {
            return Ok(());
        }
        // A single character lies in QuickDraw's direct page, which is about to be used.
        let first = codes.byte(0);
        let is_single = count == 1;
        if is_single {
            codes = Far::to(&first);
        }
        self.colours.has_penwork = true;
        self.text.read_style(self.port, first, self.colours.is_640);
        while count != 0 {
            let length = self.text.read_letters(self.port, codes, count);
            codes = codes.plus(length);
            count -= length;
            if self.text.may_show(&self.text.cell, &self.clip) {
                to.begin_text(&self.text, &self.clip, call)?;
                if is_single && self.clip.region.is_null() {
                    self.is_in_text = true;
                    self.text.note_port(self.port);
                } else {
                    self.end_text(to)?;
                }
            }
        }
        self.text.move_pen(self.port);
        Ok(())
    }

    /// False unless the call is one letter, and the next of the run.
    fn continue_text(&mut self, call: &Drawing, to: &impl Consumer) -> bool {
        let (code, count) = call.text();
        let text = &mut self.text;
        if count != 1 || !text.is_continued_in(self.port, &self.clip) {
            return false;
        }
        text.follow_font(self.port);
        let is_same = to.has_same_letter(&text.view, code.byte(0));
        if is_same {
            text.add_letter(code);
            text.move_pen(self.port);
        }
        is_same
    }

    fn end_text<C: Consumer>(&mut self, to: &mut C) -> Result<(), C::Error> {
        self.is_in_text = false;
        let place = self.place_of(self.text.cell);
        let background = self.background(place.as_ref());
        if let Some(place) = &place {
            self.written.add(place);
            if background == Background::Painted {
                self.painted.add(place);
            }
        }
        let text = &mut self.text;
        text.background = background;
        text.is_black = background != Background::Painted
            && text.mode & !mode::FORE_COPY == mode::COPY
            && self.colours.palette.is_black(pixels_of(text.fore));
        to.end_text(text, &self.clip, &self.colours)
    }

    fn background(&self, place: Option<&Rect>) -> Background {
        let text = &self.text;
        if text.mode & mode::FORE_COPY != 0 {
            return Background::Clear;
        }
        let is_white = text.mode == mode::COPY
            && self.may_leave_out_backgrounds
            && self.colours.palette.is_white(pixels_of(text.back));
        if !is_white {
            return Background::Painted;
        }
        let Some(place) = place else {
            return Background::Clear;
        };
        // Lines that are set close touch each other, and are not meant to erase.
        let mut core = text.cell;
        core.grow(0, -core.height() >> 2);
        if self
            .place_of(core)
            .is_some_and(|core| self.written.touches(&core))
        {
            Background::ErasesText
        } else if self.painted.touches(place) {
            Background::ErasesPaint
        } else {
            Background::Clear
        }
    }
}

/// A word that repeats half a byte.
fn pixels_of(nibble: u8) -> u16 {
    u16::from_le_bytes([nibble << 4 | nibble; 2])
}
