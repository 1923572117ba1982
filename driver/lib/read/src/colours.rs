//! Decides between the screen's colours and their ink on paper.
//!
//! A picture keeps the screen's colours, and a document is made into ink. A driver that can give
//! each drawing its own colours decides for each. One that cannot decides for the whole page.

use crate::backdrop::Backdrop;
use crate::clip::Clip;
use crate::pixel_map::PixelMap;
use stylewriter_page::palette::Palette;
use stylewriter_page::tones::Tones;
use toolbox_sys::quickdraw::{self as qd, ColourTable};
use toolbox_sys::{Far, Field, Rect};

#[repr(C)]
pub struct Colours {
    pub is_640: bool,
    in_colour: bool,
    tones: Tones,
    /// The screen's table, which the application may change at any time.
    source: Far<ColourTable>,
    /// How many different tables the page has been drawn with, up to two.
    tables: u8,
    /// Whether a picture would look different from a document.
    makes_a_difference: bool,
    /// What tells a document from a painting: text, lines or erasing, and the area of pixel maps.
    pub(crate) has_penwork: bool,
    map_pixels: u32,
    on_screen: ColourTable,
    on_paper: ColourTable,
    /// Of `on_paper`.
    pub(crate) palette: Palette,
    backdrop: Backdrop,
}

impl Colours {
    pub(crate) const NONE: Self = Self {
        is_640: false,
        in_colour: false,
        tones: Tones::Automatic,
        source: Far::NULL,
        tables: 0,
        makes_a_difference: false,
        has_penwork: false,
        map_pixels: 0,
        on_screen: [0; 16],
        on_paper: [0; 16],
        palette: Palette::EMPTY,
        backdrop: Backdrop::BARE,
    };

    pub(crate) fn begin_page(&mut self, table: u16, tones: Tones, is_640: bool, in_colour: bool) {
        *self = Self::NONE;
        self.source = qd::colour_table(table);
        self.tones = tones;
        self.is_640 = is_640;
        self.in_colour = in_colour;
    }

    pub(crate) fn refresh(&mut self) {
        if self.tables == 0 || !self.source.holds(Field::at(0), &self.on_screen) {
            self.tables = (self.tables + 1).min(2);
            self.on_screen = self.source.read();
            self.apply_tones(false);
            self.makes_a_difference = self.tones != Tones::Paper && self.on_paper != self.on_screen;
        }
    }

    /// True if the palette has changed.
    fn apply_tones(&mut self, is_painting: bool) -> bool {
        self.on_paper = self.on_screen;
        self.tones
            .apply(&mut self.on_paper, self.is_640, self.in_colour, is_painting);
        self.palette.set(&self.on_paper, self.is_640)
    }

    /// Whether all that is drawn now has the same colours, wherever it is.
    pub fn are_uniform(&self) -> bool {
        !self.makes_a_difference
    }

    /// For a drawing within `rect`. Unless a pixel map lies under all of that, they are the paper's.
    pub fn at(&self, rect: Rect, clip: &Clip) -> &ColourTable {
        if self.makes_a_difference && self.backdrop.lies_under(&clip.on_page(rect)) {
            &self.on_screen
        } else {
            &self.on_paper
        }
    }

    /// The parts of `rect` that have other colours than the whole.
    pub fn parts_on_maps(&self, rect: Rect, clip: &Clip) -> impl Iterator<Item = Rect> {
        let has_parts = self.makes_a_difference && !self.backdrop.lies_under(&clip.on_page(rect));
        let maps = self.backdrop.maps().take_while(move |_| has_parts);
        maps.filter_map(move |mut part| {
            part.offset(clip.frame.left, clip.frame.top);
            part.intersect(&rect);
            (!part.is_empty()).then_some(part)
        })
    }

    /// A 640-mode map of nothing but background, such as HyperCard's header, is bare paper.
    pub(crate) fn add_map(&mut self, map: &PixelMap, place: &Rect) {
        self.map_pixels = self.map_pixels.saturating_add(place.area());
        let is_picture = !(self.makes_a_difference && self.is_640)
            || self.backdrop.is_continued_by(place)
            || !map.is_all_background();
        if is_picture {
            self.backdrop.add(place);
        }
    }

    /// Makes the palette the one for the whole page. True if some drawing was read with another.
    pub(crate) fn end_page(&mut self, frame: &Rect) -> bool {
        self.refresh();
        let is_painting =
            !self.is_640 && (!self.has_penwork || self.map_pixels >= frame.area() / 4);
        is_painting && self.apply_tones(true) || self.tables > 1
    }
}
