//! The document's fonts. Each glyph of an embedded one is written when it is first used, and the
//! font's dictionary at the end.

use crate::canvas::{Canvas, FONTS};
use crate::objects::{Entry, Medium, Objects, kind};
use crate::standard::{self, Standard};
use heapless::Vec;
use iigs_text::mac_roman;
use toolbox_sys::Rect;
use toolbox_sys::font::FontId;

/// With more in use, one may be embedded again.
const REMEMBERED: usize = 100;

/// Draws the glyphs of a run's font, with its style.
pub trait Glyphs {
    /// Returns its bounds from the pen, in dots. They may be empty.
    fn draw(&mut self, code: u8) -> Rect;

    /// Of the glyph's rows, each of which is whole bytes.
    fn byte(&self, at: u16) -> u8;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    pub font: FontId,
    /// Tells an application's own fonts apart. 0 for the Font Manager's.
    pub checksum: u32,
    /// A glyph's dots to a pixel.
    pub fineness: u8,
}

pub struct Embedded {
    identity: Identity,
    pub object: u16,
    /// A bit for each glyph that has been written.
    written: [u8; 32],
}

#[repr(C)]
pub struct Fonts {
    pub embedded_count: u16,
    /// Objects, or 0 until they are needed.
    to_unicode: u16,
    standard: [u16; standard::COUNT],
    embedded: Vec<Embedded, REMEMBERED>,
}

impl Fonts {
    pub const NONE: Self = Self {
        embedded_count: 0,
        to_unicode: 0,
        standard: [0; standard::COUNT],
        embedded: Vec::new(),
    };

    pub fn clear(&mut self) {
        (self.to_unicode, self.standard) = (0, [0; standard::COUNT]);
        self.embedded_count = 0;
        self.embedded.clear();
    }

    pub fn standard(&mut self, objects: &mut Objects<impl Medium>, font: Standard) -> u16 {
        let object = &mut self.standard[font.number()];
        if *object == 0 {
            *object = objects.add(kind::STANDARD_FONT);
            objects.put(b"<</Type/Font/Subtype/Type1/Encoding/MacRomanEncoding/BaseFont/");
            objects.put(font.name());
            objects.end();
        }
        *object
    }

    pub fn embedded(
        &mut self,
        objects: &mut Objects<impl Medium>,
        identity: &Identity,
    ) -> &mut Embedded {
        if let Some(index) = self
            .embedded
            .iter()
            .position(|font| font.identity == *identity)
        {
            return &mut self.embedded[index];
        }
        if self.to_unicode == 0 {
            self.to_unicode = write_to_unicode(objects);
        }
        if self.embedded.is_full() {
            self.embedded.clear();
        }
        let object = objects.reserve(&Entry {
            kind: kind::EMBEDDED_FONT,
            note: [identity.font.size, identity.fineness],
            ..Entry::ZERO
        });
        self.embedded_count = self.embedded_count.saturating_add(1);
        let index = self.embedded.len();
        let _ = self.embedded.push(Embedded {
            identity: *identity,
            object,
            written: [0; 32],
        });
        &mut self.embedded[index]
    }

    /// Forgets the fonts and glyphs after the object `last`, whose numbers will be used again.
    pub fn roll_back(&mut self, objects: &mut Objects<impl Medium>, last: u16) {
        if objects.count == last {
            return;
        }
        for object in self.standard.iter_mut().chain([&mut self.to_unicode]) {
            if *object > last {
                *object = 0;
            }
        }
        self.embedded
            .retain(|font| (1..=last).contains(&font.object));
        for object in 1..last + 1 {
            let mut entry = objects.medium.entry(object);
            while entry.kind == kind::EMBEDDED_FONT && entry.link > last {
                let Entry {
                    link,
                    note: [code, _],
                    ..
                } = objects.medium.entry(entry.link);
                entry.link = link;
                objects.medium.set_entry(object, &entry);
                if let Some(font) = self.embedded.iter_mut().find(|font| font.object == object) {
                    font.written[usize::from(code / 8)] &= !(1 << (code % 8));
                }
            }
        }
    }

    /// Writes the dictionaries that are new or have changed.
    pub fn finish(&self, objects: &mut Objects<impl Medium>) {
        for object in 1..objects.count + 1 {
            let entry = objects.medium.entry(object);
            if entry.kind == kind::EMBEDDED_FONT && entry.is_listed == 0 {
                self.write_dictionary(objects, object, &entry);
            }
        }
        objects.begin(FONTS).put(b"<<");
        objects.list(1, kind::STANDARD_FONT, true);
        objects.list(1, kind::EMBEDDED_FONT, true);
        objects.end();
    }

    fn write_dictionary(&self, objects: &mut Objects<impl Medium>, font: u16, entry: &Entry) {
        let (mut widths, mut codes, mut glyph) = ([0; 256], [0_u8; 32], entry.link);
        let [size, fineness] = entry.note.map(u16::from);
        let out = objects
            .begin(font)
            .put(b"<</Type/Font/Subtype/Type3/FontBBox[0 0 0 0]/FontMatrix[");
        out.ratio(1, size * fineness)
            .put(b"0 0 ")
            .ratio(1, size * fineness);
        out.put(b"0 0]/ToUnicode ")
            .reference(self.to_unicode)
            .put(b"/CharProcs<<");
        while glyph != 0 {
            let Entry {
                link,
                note: [code, width],
                ..
            } = objects.medium.entry(glyph);
            widths[usize::from(code)] = width;
            codes[usize::from(code / 8)] |= 1 << (code % 8);
            objects.out().put(b"/c").count(code.into()).reference(glyph);
            glyph = link;
        }
        objects.put(b">>/Encoding<</Differences[");
        let (mut first, mut last) = (255, 0);
        for code in (0..256).filter(|code| codes[code / 8] >> (code % 8) & 1 != 0) {
            objects
                .out()
                .count(code as u16)
                .put(b"/c")
                .count(code as u16);
            (first, last) = (first.min(code), code);
        }
        let out = objects
            .out()
            .put(b"]>>/FirstChar ")
            .count(first.min(last) as u16);
        out.put(b"/LastChar ").count(last as u16).put(b"/Widths[");
        for &width in &widths[first.min(last)..=last] {
            objects.out().count(u16::from(width) * fineness);
        }
        objects.put(b"]");
        objects.end();
    }
}

impl Embedded {
    /// Writes the glyph, unless it has been written.
    pub fn include(
        &mut self,
        canvas: &mut Canvas<impl Medium>,
        code: u8,
        width: u8,
        glyphs: &mut dyn Glyphs,
    ) {
        let (bits, bit) = (&mut self.written[usize::from(code / 8)], 1 << (code % 8));
        if *bits & bit != 0 {
            return;
        }
        *bits |= bit;
        let bounds = glyphs.draw(code);
        let Rect {
            top,
            left,
            bottom,
            right,
        } = bounds;
        // The end of the content is borrowed, to learn this part's length.
        let (head, mut bytes) = (canvas.out(), 0);
        let start = head.length;
        head.count(u16::from(width) * u16::from(self.identity.fineness));
        head.numbers(&[0, left, -bottom, right, -top]).put(b"d1 ");
        if !bounds.is_empty() {
            head.numbers(&[bounds.width(), 0, 0, bounds.height(), left, -bottom]);
            head.put(b"cm BI/IM true/D[1 0]/W ").number(bounds.width());
            head.put(b"/H ").number(bounds.height()).put(b"ID ");
            bytes = (bounds.width() as u16).div_ceil(8) * bounds.height() as u16;
        }
        let (head, objects) = (canvas.content.take(start), &mut canvas.objects);
        let tail: &[u8] = if bytes == 0 { b"" } else { b"\nEI\n" };
        let glyph = objects.add(kind::OTHER);
        objects.put(b"<<");
        objects.begin_stream((head.len() + tail.len()) as u16 + bytes);
        objects.put(head);
        (0..bytes).for_each(|at| objects.out().byte(glyphs.byte(at)));
        objects.put(tail);
        objects.end_stream();
        if glyph != 0 {
            let mut link = 0;
            objects.change(self.object, |font| {
                (link, font.link, font.is_listed) = (font.link, glyph, 0)
            });
            objects.change(glyph, |glyph| {
                (glyph.link, glyph.note) = (link, [code, width])
            });
        }
    }
}

fn write_to_unicode(objects: &mut Objects<impl Medium>) -> u16 {
    let object = objects.add(kind::OTHER);
    objects.put(b"<<");
    objects.long_stream(|objects| {
        objects.put(
            b"/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/IIGS def\n\
            /CMapType 2 def 1 begincodespacerange<00><FF>endcodespacerange\n\
            3 beginbfrange<00><10><0000><11><14>[<2318><2713><25C6><F8FF>]<15><7F><0015>endbfrange\n",
        );
        for first in [0x80, 0xC0] {
            objects.put(b"64 beginbfchar");
            for code in first..=first + 63 {
                let out = objects.out().put(b"<").hexadecimal(code).put(b"><");
                out.utf_16(mac_roman::to_unicode(code)).put(b">");
            }
            objects.put(b"endbfchar\n");
        }
        objects.put(b"endcmap CMapName currentdict/CMap defineresource pop end end");
    });
    object
}
