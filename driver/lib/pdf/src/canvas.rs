//! A page's content, and the graphics state that it has reached.
//!
//! The content is a series of streams, so that other objects can be written between them.

use crate::objects::{Medium, Objects, kind};
use crate::region::{self, Edges, Words};
use crate::sheet::Sheet;
use crate::syntax::Buffer;
use stylewriter_page::checksum;
use stylewriter_page::palette::Rgb;
use toolbox_sys::{Point, Rect};

/// The dictionaries that all pages share.
pub const FONTS: u16 = 3;
pub const STATES: u16 = 4;

/// What a drawing can show in.
pub struct Clip<'a> {
    /// The coordinates of the frame's corner.
    pub origin: Point,
    pub bounds: Rect,
    /// Unless the clip is just its bounds.
    pub region: Option<Words<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fill {
    Unknown,
    Colour(Rgb),
    Pattern(u16),
}

#[repr(C)]
pub struct Canvas<M> {
    fill: Fill,
    blend: u16,
    /// Something on the page has had another blend than the normal one.
    pub(crate) has_blends: bool,
    /// The clip's origin, bounds and checksum.
    clip: Option<(Point, Rect, u32)>,
    /// A region was too intricate.
    pub(crate) is_overtaxed: bool,
    pub(crate) sheet: Sheet,
    /// The page's first.
    pub(crate) first_object: u16,
    pub(crate) objects: Objects<M>,
    pub(crate) content: Buffer,
    edges: Edges,
}

impl<M: Medium> Canvas<M> {
    pub(crate) const fn new(medium: M) -> Self {
        Self {
            fill: Fill::Unknown,
            blend: 0,
            has_blends: false,
            clip: None,
            is_overtaxed: false,
            sheet: Sheet::NONE,
            first_object: 0,
            objects: Objects::new(medium),
            content: Buffer::EMPTY,
            edges: Edges::new(),
        }
    }

    pub(crate) fn begin(&mut self, sheet: &Sheet) {
        (self.sheet, self.first_object) = (*sheet, self.objects.count + 1);
        (self.clip, self.is_overtaxed, self.content.length) = (None, false, 0);
        self.has_blends = false;
        // A blend needs something under it.
        sheet.write_box(self.content.put(b"1 g ")).put(b"re f ");
        sheet.write_matrix(&mut self.content).put(b"cm q\n");
    }

    pub(crate) fn end(&mut self) {
        self.out().put(b"Q");
        self.flush();
    }

    pub(crate) fn flush(&mut self) {
        flush(&mut self.content, &mut self.objects);
    }

    /// With room for a few operators.
    pub(crate) fn out(&mut self) -> &mut Buffer {
        if self.content.is_full() {
            self.flush();
        }
        &mut self.content
    }

    /// It must come before the page's first drawing, and holds until the next.
    pub fn clip(&mut self, clip: &Clip) {
        let checksum = clip.region.map_or(0, |words| {
            checksum((0..region::length(words)).map(|at| words(at) as u16))
        });
        let key = Some((clip.origin, clip.bounds, checksum));
        if core::mem::replace(&mut self.clip, key) == key {
            return;
        }
        (self.fill, self.blend) = (Fill::Unknown, 0);
        let (out, Point { v, h }) = (self.out(), clip.origin);
        out.put(b"Q q 1 0 0 1 ")
            .numbers(&[h.wrapping_neg(), v.wrapping_neg()]);
        out.put(b"cm ").rect(&clip.bounds).put(b"W n\n");
        if let Some(words) = clip.region {
            self.clip_to(words);
        }
    }

    pub(crate) fn clip_to(&mut self, words: Words) {
        self.region(words, &mut |rect| (!rect.is_empty()).then_some(rect));
        self.out().put(b"W n\n");
    }

    /// Adds to the path what `part` makes of each of [`region::scan`]'s rectangles.
    pub(crate) fn region(&mut self, words: Words, part: &mut dyn FnMut(Rect) -> Option<Rect>) {
        let mut is_empty = true;
        self.is_overtaxed |= !region::scan(words, &mut self.edges, &mut |rect| {
            if self.content.is_full() {
                flush(&mut self.content, &mut self.objects);
            }
            if let Some(rect) = part(rect) {
                self.content.rect(&rect);
                is_empty = false;
            }
        });
        if is_empty {
            self.out().rect(&Rect::ZERO);
        }
    }

    pub(crate) fn set_blend(&mut self, blend: u16) {
        if core::mem::replace(&mut self.blend, blend) != blend {
            self.has_blends = true;
            self.out().put(b"/B").count(blend).put(b"gs ");
        }
    }

    pub(crate) fn set_fill(&mut self, fill: Fill) {
        if core::mem::replace(&mut self.fill, fill) != fill {
            match fill {
                Fill::Unknown => {}
                Fill::Colour(colour) => self.colour(colour, b"g ", b"rg "),
                Fill::Pattern(object) => {
                    _ = self.out().put(b"/Pattern cs").name(object).put(b"scn ")
                }
            }
        }
    }

    /// A grey is written as one, or a printer would mix it from its coloured inks.
    pub(crate) fn colour(&mut self, Rgb(parts): Rgb, for_grey: &[u8], for_rgb: &[u8]) {
        let out = self.out();
        let is_grey = parts[0] == parts[1] && parts[1] == parts[2];
        for &part in &parts[..if is_grey { 1 } else { 3 }] {
            match part {
                0 => out.put(b"0 "),
                Rgb::FULL => out.put(b"1 "),
                _ => out.put(b".").digits((part * 100 + 1) / 3, 3).put(b" "),
            };
        }
        out.put(if is_grey { for_grey } else { for_rgb });
    }

    /// Makes what `draw` adds, which must not fill the buffer, the stream of a new object.
    pub(crate) fn apart(
        &mut self,
        draw: impl FnOnce(&mut Self),
        head: impl FnOnce(&mut Objects<M>),
    ) {
        self.flush();
        let fill = core::mem::replace(&mut self.fill, Fill::Unknown);
        draw(self);
        head(&mut self.objects);
        self.objects.stream(self.content.take(0));
        self.fill = fill;
    }
}

fn flush(content: &mut Buffer, objects: &mut Objects<impl Medium>) {
    if content.length != 0 {
        objects.add(kind::CONTENT);
        objects.put(b"<<");
        objects.stream(content.take(0));
    }
}
