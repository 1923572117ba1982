//! A PDF file. It is whole after each [`Document::finish`], and more pages can then be appended.

use crate::canvas::{Canvas, FONTS, STATES};
use crate::colours::Colours;
use crate::content::Blend;
use crate::dictionary::Dictionary;
use crate::fonts::Fonts;
use crate::glyphs::Glyphs;
use crate::objects::{Kind, Mark, Medium};
use crate::pen::{self, Patterns, Pen};
use crate::pixels::{Coder, Map};
use crate::sheet::Sheet;
use crate::syntax::Ref;
use crate::text::{self, Run};

const CATALOGUE: Ref = Ref::new(1).unwrap();
const PAGES: Ref = Ref::new(2).unwrap();
const INFORMATION: Ref = Ref::new(5).unwrap();
const PRODUCER: &str = concat!("PDF.RS ", env!("CARGO_PKG_VERSION"), " on an Apple IIGS");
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
    last_table: Option<u32>,
    /// Where the table is that has been written, but not yet kept.
    new_table: u32,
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
            last_table: None,
            new_table: 0,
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
        self.kept = START;
        self.first_unlisted = 1;
        self.last_table = None;
        self.fonts.clear();
        objects.begin_file();
        while objects.count < INFORMATION.number() {
            if objects.reserve(Kind::Other).is_none() {
                return;
            }
        }
        Dictionary::object(objects, CATALOGUE)
            .name("Type", "Catalog")
            .reference("Pages", PAGES);
        let mut states = Dictionary::object(objects, STATES);
        for name in Blend::ALL.map(Blend::name) {
            states.dictionary(name).name("BM", name);
        }
        drop(states);
        let mut information = Dictionary::object(objects, INFORMATION);
        information
            .text("Producer", &mut PRODUCER.bytes())
            .date("CreationDate", created);
        let mut title = title.peekable();
        if title.peek().is_some() {
            information.text("Title", &mut title);
        }
    }

    pub fn begin_page(&mut self, sheet: &Sheet) {
        self.patterns.clear();
        self.canvas.begin(sheet);
    }

    /// For the [`shapes`](crate::shapes) that follow.
    pub fn take_up(&mut self, pen: &Pen, colours: &Colours) {
        self.patterns.take_up(&mut self.canvas, pen, colours);
    }

    /// The same for a colour or a checker: the byte that even rows repeat, and that of odd rows.
    pub fn take_up_mixture(&mut self, mode: u16, rows: [u8; 2], colours: &Colours) {
        pen::take_up_mixture(&mut self.canvas, mode, rows, colours);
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
        for _ in 0..copies {
            self.add_page();
        }
        let objects = &mut self.canvas.objects;
        objects.flush();
        // Any object may be a glyph, and a new one also needs its line in the table.
        let all = u32::from(objects.count);
        let new = u32::from(objects.count + 1 - self.first_unlisted);
        512 + 32 * all + 20 * new + 800 * u32::from(self.fonts.embedded_count)
    }

    fn add_page(&mut self) {
        let canvas = &mut self.canvas;
        let Some(object) = canvas.objects.reserve(Kind::Page) else {
            return;
        };
        let older = canvas.older_objects;
        let mut page = Dictionary::object(&mut canvas.objects, object);
        page.name("Type", "Page")
            .reference("Parent", PAGES)
            .rect("MediaBox", &canvas.sheet.paper());
        page.array("Contents").references(Kind::Content, older);
        // Ghostscript sends a printer one bitmap of any page that so much as lists a blend.
        if canvas.has_blends {
            page.dictionary("Group")
                .name("S", "Transparency")
                .name("CS", "DeviceRGB");
        }
        let mut resources = page.dictionary("Resources");
        if canvas.has_blends {
            resources.reference("ExtGState", STATES);
        }
        resources.reference("Font", FONTS);
        resources
            .dictionary("XObject")
            .resources(Kind::XObject, older);
        resources
            .dictionary("Pattern")
            .resources(Kind::Pattern, older);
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

    /// After rolling back, for a medium that cannot be cut. No object refers to what it has kept.
    pub fn go_on_at(&mut self, length: u32) {
        let count = self.kept.count;
        self.canvas.objects.go_back(Mark { length, count });
    }

    /// Whether a page has been kept since the file was last whole.
    pub fn has_new_pages(&self) -> bool {
        self.kept.count >= self.first_unlisted
    }

    /// Makes the file whole, without any page that has not been ended. Returns its length.
    pub fn finish(&mut self) -> u32 {
        let objects = &mut self.canvas.objects;
        self.fonts.finish(objects);
        let mut pages = Dictionary::object(objects, PAGES);
        let count = pages.array("Kids").references(Kind::Page, 0);
        pages.name("Type", "Pages").count("Count", count);
        drop(pages);
        let size = objects.count + 1;
        self.new_table = objects.end_file(|objects| {
            let mut trailer = Dictionary::here(objects);
            trailer
                .count("Size", size)
                .reference("Root", CATALOGUE)
                .reference("Info", INFORMATION);
            if let Some(previous) = self.last_table {
                trailer.offset("Prev", previous);
            }
        });
        objects.mark().length
    }

    /// The medium has taken the ending. Until then it can be rolled back, and written again.
    pub fn keep_ending(&mut self) {
        let objects = &mut self.canvas.objects;
        objects.note_listed();
        self.last_table = Some(self.new_table);
        self.kept = objects.mark();
        self.first_unlisted = objects.count + 1;
    }
}
