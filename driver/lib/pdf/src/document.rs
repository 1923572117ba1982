//! A PDF file. It is whole after each [`Document::finish`], and more pages can then be appended.

use crate::canvas::{Canvas, FONTS, STATES};
use crate::colours::{BLENDS, Colours};
use crate::fonts::{Fonts, Glyphs};
use crate::objects::{Entry, Mark, Medium, kind};
use crate::pen::{Patterns, Pen};
use crate::pixels::{Coder, Map};
use crate::sheet::Sheet;
use crate::text::{self, Run};
use iigs_text::mac_roman;

const CATALOGUE: u16 = 1;
const PAGES: u16 = 2;
const INFORMATION: u16 = 5;
const START: Mark = Mark {
    length: 0,
    count: 0,
};

/// The year, month, day, hour, minute and second.
pub type Moment = [u16; 6];

#[repr(C)]
pub struct Document<M> {
    /// The end of the last page that was kept, or of the last update.
    kept: Mark,
    /// The first object of the present update, and where the table of the one before is.
    first_unlisted: u16,
    last_table: u32,
    pub canvas: Canvas<M>,
    patterns: Patterns,
    fonts: Fonts,
    coder: Coder,
}

impl<M: Medium> Document<M> {
    pub const fn new(medium: M) -> Self {
        Self {
            kept: START,
            first_unlisted: 0,
            last_table: 0,
            canvas: Canvas::new(medium),
            patterns: Patterns::NONE,
            fonts: Fonts::NONE,
            coder: Coder::EMPTY,
        }
    }

    pub fn medium(&mut self) -> &mut M {
        &mut self.canvas.objects.medium
    }

    /// `title` is in Mac Roman, and is left out if it is empty.
    pub fn begin(&mut self, title: impl Iterator<Item = u8>, created: &Moment) {
        let objects = &mut self.canvas.objects;
        objects.go_back(START);
        (self.kept, self.first_unlisted, self.last_table) = (START, 1, 0);
        self.fonts.clear();
        objects.put(b"%PDF-1.4\n%\xE2\xE3\xCF\xD3\n");
        for _ in CATALOGUE..=INFORMATION {
            objects.reserve(&Entry::ZERO);
        }
        objects
            .begin(CATALOGUE)
            .put(b"<</Type/Catalog/Pages ")
            .reference(PAGES);
        objects.end();
        objects.begin(STATES).put(BLENDS);
        objects.end();
        let out = objects
            .begin(INFORMATION)
            .put(b"<</Producer(PDF.RS on an Apple IIGS)/CreationDate(D:");
        for &part in created {
            out.digits(part, 2);
        }
        out.put(b")");
        let mut title = title.peekable();
        if title.peek().is_some() {
            objects.put(b"/Title<FEFF");
            for code in title {
                objects.out().utf_16(mac_roman::to_unicode(code));
            }
            objects.put(b">");
        }
        objects.end();
    }

    pub fn begin_page(&mut self, sheet: &Sheet) {
        self.patterns.clear();
        self.canvas.begin(sheet);
    }

    /// For the [`shapes`](crate::shapes) that follow.
    pub fn take_up(&mut self, pen: &Pen, colours: &Colours) {
        self.patterns.take_up(&mut self.canvas, pen, colours);
    }

    pub fn text(&mut self, run: &Run, colours: &Colours, glyphs: &mut dyn Glyphs) {
        text::draw(&mut self.canvas, &mut self.fonts, run, colours, glyphs);
    }

    pub fn pixels(&mut self, map: &Map, colours: &Colours) {
        self.coder.draw(&mut self.canvas, map, colours);
    }

    /// Whether the page has passed a limit, and so lacks something.
    pub fn is_over_limit(&self) -> bool {
        self.canvas.is_overtaxed || self.canvas.objects.is_exhausted
    }

    /// Gives the medium all of the page. Returns how many bytes finishing may then take.
    pub fn end_page(&mut self, copies: u16) -> u32 {
        self.canvas.end();
        let (sheet, first) = (self.canvas.sheet, self.canvas.first_object);
        let objects = &mut self.canvas.objects;
        for _ in 0..copies {
            objects.add(kind::PAGE);
            let out = objects.out().put(b"<</Type/Page/Parent ").reference(PAGES);
            sheet.write_box(out.put(b"/MediaBox["));
            out.put(b"]");
            if self.canvas.has_blends {
                out.put(b"/Group<</S/Transparency/CS/DeviceRGB>>");
            }
            out.put(b"/Contents[");
            objects.list(first, kind::CONTENT, false);
            let out = objects.out().put(b"]/Resources<</Font ").reference(FONTS);
            if self.canvas.has_blends {
                out.put(b"/ExtGState ").reference(STATES);
            }
            out.put(b"/XObject<<");
            objects.list(first, kind::X_OBJECT, true);
            objects.put(b">>/Pattern<<");
            objects.list(first, kind::PATTERN, true);
            objects.put(b">>>>");
            objects.end();
        }
        objects.flush();
        // Any object may be a glyph, and a new one also needs its line in the table.
        let (all, new) = (
            u32::from(objects.count),
            u32::from(objects.count + 1 - self.first_unlisted),
        );
        512 + 32 * all + 20 * new + 800 * u32::from(self.fonts.embedded_count)
    }

    /// The medium has taken the page.
    pub fn keep_page(&mut self) {
        self.kept = self.canvas.objects.mark();
    }

    /// Forgets all since the last page that was kept. Returns the length to cut the medium to.
    pub fn roll_back(&mut self) -> u32 {
        self.fonts
            .roll_back(&mut self.canvas.objects, self.kept.count);
        self.canvas.objects.go_back(self.kept);
        self.kept.length
    }

    /// Whether a page has been kept since the file was last whole.
    pub fn has_new_pages(&self) -> bool {
        self.kept.count >= self.first_unlisted
    }

    /// Makes the file whole, without any page that has not been ended. Returns its length.
    pub fn finish(&mut self) -> u32 {
        let objects = &mut self.canvas.objects;
        self.fonts.finish(objects);
        objects.begin(PAGES).put(b"<</Type/Pages/Kids[");
        let count = objects.list(1, kind::PAGE, false);
        objects.out().put(b"]/Count ").count(count);
        objects.end();
        let (table, size) = (objects.cross_reference(), objects.count + 1);
        let out = objects.out().put(b"trailer<</Size ").count(size);
        out.put(b"/Root ")
            .reference(CATALOGUE)
            .put(b"/Info ")
            .reference(INFORMATION);
        if let previous @ 1.. = core::mem::replace(&mut self.last_table, table) {
            out.put(b"/Prev ").offset(previous);
        }
        out.put(b">>\nstartxref\n").offset(table).put(b"\n%%EOF\n");
        objects.flush();
        (self.kept, self.first_unlisted) = (objects.mark(), size);
        self.kept.length
    }
}
