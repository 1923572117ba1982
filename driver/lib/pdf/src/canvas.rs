//! A page's content, and the graphics state that it has reached.
//!
//! The content is a series of streams, so that other objects can be written between them.

use crate::content::{Blend, Content};
use crate::objects::{Kind, Medium, Objects};
use crate::region::{self, Edges, Words};
use crate::sheet::Sheet;
use crate::stream::{Describe, Stream};
use crate::syntax::Ref;
use stylewriter_page::checksum;
use stylewriter_page::palette::Rgb;
use toolbox_sys::{Point, Rect};

/// The dictionaries that all pages share.
pub const FONTS: Ref = Ref::new(3).unwrap();
pub const STATES: Ref = Ref::new(4).unwrap();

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
    Pattern(Ref),
}

#[repr(C)]
pub struct Canvas<M> {
    fill: Fill,
    blend: Blend,
    /// Something on the page has had another blend than the normal one.
    pub(crate) has_blends: bool,
    /// The clip's origin, bounds and checksum.
    clip: Option<(Point, Rect, u32)>,
    /// A region was too intricate.
    pub(crate) is_overtaxed: bool,
    pub(crate) sheet: Sheet,
    /// How many objects came before the page's.
    pub(crate) older_objects: u16,
    pub(crate) objects: Objects<M>,
    pub(crate) content: Content,
    edges: Edges,
}

impl<M: Medium> Canvas<M> {
    pub(crate) const fn new(medium: M) -> Self {
        Self {
            fill: Fill::Unknown,
            blend: Blend::Normal,
            has_blends: false,
            clip: None,
            is_overtaxed: false,
            sheet: Sheet::NONE,
            older_objects: 0,
            objects: Objects::new(medium),
            content: Content::EMPTY,
            edges: Edges::new(),
        }
    }

    pub(crate) fn begin(&mut self, sheet: &Sheet) {
        self.sheet = *sheet;
        self.older_objects = self.objects.count;
        self.clip = None;
        self.is_overtaxed = false;
        self.has_blends = false;
        self.content.take(0);
        // A blend needs something under it.
        self.content
            .set_fill_colour(Rgb([Rgb::FULL; 3]))
            .rect(&sheet.paper())
            .fill();
        self.content.transform(&sheet.matrix()).save_state();
    }

    pub(crate) fn end(&mut self) {
        self.out().restore_state();
        self.flush();
    }

    fn flush(&mut self) {
        flush(&mut self.content, &mut self.objects);
    }

    /// With room for a few operators.
    pub(crate) fn out(&mut self) -> &mut Content {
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
        self.fill = Fill::Unknown;
        self.blend = Blend::Normal;
        let out = self.out().restore_state().save_state();
        out.translate(clip.origin.h.wrapping_neg(), clip.origin.v.wrapping_neg());
        out.rect(&clip.bounds).clip();
        if let Some(words) = clip.region {
            self.clip_to(words);
        }
    }

    pub(crate) fn clip_to(&mut self, words: Words) {
        self.region(words, &mut |rect| (!rect.is_empty()).then_some(rect));
        self.out().clip();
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

    pub(crate) fn set_blend(&mut self, blend: Blend) {
        if core::mem::replace(&mut self.blend, blend) != blend {
            self.has_blends = true;
            self.out().set_blend(blend);
        }
    }

    pub(crate) fn set_fill(&mut self, fill: Fill) {
        if core::mem::replace(&mut self.fill, fill) != fill {
            match fill {
                Fill::Unknown => {}
                Fill::Colour(colour) => _ = self.out().set_fill_colour(colour),
                Fill::Pattern(object) => _ = self.out().set_fill_pattern(object),
            }
        }
    }

    /// Makes a pattern or a form of what `draw` adds, which must not fill the buffer.
    pub(crate) fn draw_into_object(
        &mut self,
        kind: Kind,
        draw: impl FnOnce(&mut Self),
        describe: Describe<M>,
    ) -> Option<Ref> {
        self.flush();
        let fill = core::mem::replace(&mut self.fill, Fill::Unknown);
        draw(self);
        self.fill = fill;
        Stream::whole(&mut self.objects, kind, self.content.take(0), describe)
    }
}

fn flush(content: &mut Content, objects: &mut Objects<impl Medium>) {
    if content.length() != 0 {
        Stream::whole(objects, Kind::Content, content.take(0), &|_| {});
    }
}
