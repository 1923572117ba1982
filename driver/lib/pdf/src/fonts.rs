//! The document's fonts. Each glyph of an embedded one is written when it is first used, and the
//! font's dictionary at the end.

use crate::canvas::{Canvas, FONTS};
use crate::dictionary::Dictionary;
use crate::glyphs::{self, Glyphs};
use crate::objects::{Entry, Kind, Medium, Objects};
use crate::standard::{self, Standard};
use crate::syntax::{Matrix, Ratio, Ref};
use crate::to_unicode;
use heapless::Vec;
use toolbox_sys::Rect;
use toolbox_sys::font::FontId;

/// With more in use, one may be embedded again.
const REMEMBERED: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    pub font: FontId,
    /// Tells an application's own fonts apart. 0 for the Font Manager's.
    pub checksum: u32,
    /// A glyph's dots to a pixel.
    pub fineness: u8,
}

/// A bit for each.
struct Codes([u8; 32]);

impl Codes {
    const NONE: Self = Self([0; 32]);
    /// The processor shifts by one place at a time.
    const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

    #[inline(always)]
    fn has(&self, code: u8) -> bool {
        self.0[usize::from(code / 8)] & Self::BITS[usize::from(code % 8)] != 0
    }

    fn flip(&mut self, code: u8) {
        self.0[usize::from(code / 8)] ^= Self::BITS[usize::from(code % 8)];
    }
}

pub struct Embedded {
    identity: Identity,
    pub object: Ref,
    written: Codes,
}

/// Each object is added when it is first needed.
#[repr(C)]
pub struct Fonts {
    pub embedded_count: u16,
    to_unicode: Option<Ref>,
    standard: [Option<Ref>; standard::COUNT],
    embedded: Vec<Embedded, REMEMBERED>,
}

impl Fonts {
    pub const NONE: Self = Self {
        embedded_count: 0,
        to_unicode: None,
        standard: [None; standard::COUNT],
        embedded: Vec::new(),
    };

    pub fn clear(&mut self) {
        self.embedded_count = 0;
        self.to_unicode = None;
        self.standard = [None; standard::COUNT];
        self.embedded.clear();
    }

    pub fn standard(&mut self, objects: &mut Objects<impl Medium>, font: Standard) -> Option<Ref> {
        let object = &mut self.standard[font.number()];
        if object.is_none() {
            *object = objects.reserve(Kind::StandardFont);
            Dictionary::object(objects, (*object)?)
                .name("Type", "Font")
                .name("Subtype", "Type1")
                .name("Encoding", "MacRomanEncoding")
                .name("BaseFont", font.name());
        }
        *object
    }

    pub fn embedded(
        &mut self,
        objects: &mut Objects<impl Medium>,
        identity: &Identity,
    ) -> Option<&mut Embedded> {
        if let Some(index) = self
            .embedded
            .iter()
            .position(|font| font.identity == *identity)
        {
            return self.embedded.get_mut(index);
        }
        if self.to_unicode.is_none() {
            self.to_unicode = to_unicode::add(objects);
        }
        if self.embedded.is_full() {
            self.embedded.clear();
        }
        let object = objects.reserve(Kind::EmbeddedFont)?;
        objects.change(object, |font| {
            font.note = [identity.font.size, identity.fineness]
        });
        self.embedded_count = self.embedded_count.saturating_add(1);
        let _ = self.embedded.push(Embedded {
            identity: *identity,
            object,
            written: Codes::NONE,
        });
        self.embedded.last_mut()
    }

    /// Forgets the fonts and glyphs after the first `kept` objects, whose numbers will be used again.
    pub fn roll_back(&mut self, objects: &mut Objects<impl Medium>, kept: u16) {
        if objects.count == kept {
            return;
        }
        let is_dropped = |object: &Ref| object.number() > kept;
        for object in self.standard.iter_mut().chain([&mut self.to_unicode]) {
            object.take_if(|object| is_dropped(object));
        }
        self.embedded.retain(|font| !is_dropped(&font.object));
        objects.each(Kind::EmbeddedFont, 0, &mut |objects, object| {
            while let Some(glyph) = Ref::new(objects.entry(object).link).filter(is_dropped) {
                let Entry {
                    link,
                    note: [code, _],
                    ..
                } = objects.entry(glyph);
                objects.change(object, |font| font.link = link);
                if let Some(font) = self.embedded.iter_mut().find(|font| font.object == object) {
                    font.written.flip(code);
                }
            }
        });
    }

    /// Writes the dictionaries that are new or have changed.
    pub fn finish(&self, objects: &mut Objects<impl Medium>) {
        objects.each(Kind::EmbeddedFont, 0, &mut |objects, font| {
            if objects.entry(font).is_listed == 0 {
                self.write_dictionary(objects, font);
            }
        });
        Dictionary::object(objects, FONTS)
            .resources(Kind::StandardFont, 0)
            .resources(Kind::EmbeddedFont, 0);
    }

    fn write_dictionary(&self, objects: &mut Objects<impl Medium>, object: Ref) {
        let Entry { mut link, note, .. } = objects.entry(object);
        let [size, fineness] = note.map(u16::from);
        let dot = Ratio(1, size * fineness);
        let matrix = Matrix {
            across: dot,
            down: dot,
            is_flipped: false,
            offset: [0; 2],
        };
        let mut font = Dictionary::object(objects, object);
        font.name("Type", "Font")
            .name("Subtype", "Type3")
            .rect("FontBBox", &Rect::ZERO)
            .matrix("FontMatrix", &matrix);
        if let Some(map) = self.to_unicode {
            font.reference("ToUnicode", map);
        }

        let mut widths = [0; 256];
        let mut codes = Codes::NONE;
        let mut first = u8::MAX;
        let mut last = 0;
        let mut glyphs = font.dictionary("CharProcs");
        while let Some(glyph) = Ref::new(link) {
            let entry = glyphs.objects().entry(glyph);
            let [code, width] = entry.note;
            glyphs.glyph(code, glyph);
            widths[usize::from(code)] = width;
            codes.flip(code);
            first = first.min(code);
            last = last.max(code);
            link = entry.link;
        }
        drop(glyphs);
        first = first.min(last);

        let mut encoding = font.dictionary("Encoding");
        let mut names = encoding.array("Differences");
        for code in (first..=last).filter(|&code| codes.has(code)) {
            names.count(code.into()).glyph_name(code);
        }
        drop(names);
        drop(encoding);

        font.count("FirstChar", first.into())
            .count("LastChar", last.into());
        let mut advances = font.array("Widths");
        for &width in &widths[first.into()..=last.into()] {
            advances.count(u16::from(width) * fineness);
        }
    }
}

impl Embedded {
    #[inline(always)]
    pub fn has(&self, code: u8) -> bool {
        self.written.has(code)
    }

    /// Writes a glyph that it does not have.
    pub fn add(
        &mut self,
        canvas: &mut Canvas<impl Medium>,
        code: u8,
        width: u8,
        glyphs: &mut dyn Glyphs,
    ) {
        let advance = u16::from(width) * u16::from(self.identity.fineness);
        let Some(glyph) = glyphs::add(canvas, code, advance, glyphs) else {
            return;
        };
        self.written.flip(code);
        let mut link = glyph.number();
        canvas.objects.change(self.object, |font| {
            core::mem::swap(&mut link, &mut font.link);
            font.is_listed = 0;
        });
        canvas.objects.change(glyph, |glyph| {
            glyph.link = link;
            glyph.note = [code, width];
        });
    }
}
