//! Numbered objects, and the table that says where each is.

use crate::syntax::{Buffer, Ref, SLACK};
use toolbox_sys::record;

/// Numbers stop a little short of what a word holds, and offsets of what [`Buffer::offset`] does.
const MOST_OBJECTS: u16 = 65_000;
const MOST_BYTES: u32 = 600_000_000;

#[derive(Clone, Copy)]
pub enum Kind {
    Other,
    Page,
    Content,
    /// An image or a form.
    XObject,
    Pattern,
    StandardFont,
    EmbeddedFont,
}

record! {
    /// All that is remembered of an object.
    pub struct Entry[10] {
        0 offset: u32,
        4 kind: u8,
        /// 1 while the last cross-reference table holds good for it.
        5 is_listed: u8,
        /// An embedded font's newest glyph, or the glyph before this one. 0 if there is none.
        6 link: u16,
        /// A font's size and fineness, or a glyph's code and width.
        8 note: [u8; 2],
    }
}

pub trait Medium {
    fn write(&mut self, bytes: &[u8]);

    /// It is an old object or the next new one. False if there is no room for a new one.
    fn set_entry(&mut self, object: u16, entry: &Entry) -> bool;

    fn entry(&self, object: u16) -> Entry;
}

/// How far the file had got.
#[derive(Clone, Copy)]
pub struct Mark {
    pub length: u32,
    pub count: u16,
}

#[repr(C)]
pub struct Objects<M> {
    pub count: u16,
    /// Of what the medium has been given.
    length: u32,
    /// An object has had to be left out.
    pub is_exhausted: bool,
    pub medium: M,
    buffer: Buffer,
}

impl<M: Medium> Objects<M> {
    pub const fn new(medium: M) -> Self {
        Self {
            count: 0,
            length: 0,
            is_exhausted: false,
            medium,
            buffer: Buffer::EMPTY,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            length: self.length + self.buffer.length as u32,
            count: self.count,
        }
    }

    /// The mark was taken after a flush.
    pub fn go_back(&mut self, mark: Mark) {
        self.length = mark.length;
        self.count = mark.count;
        self.buffer.length = 0;
        self.is_exhausted = false;
    }

    pub fn flush(&mut self) {
        self.length += self.buffer.length as u32;
        self.medium.write(self.buffer.take(0));
    }

    /// With room for [`SLACK`] bytes.
    pub fn out(&mut self) -> &mut Buffer {
        if self.buffer.is_full() {
            self.flush();
        }
        &mut self.buffer
    }

    pub fn put(&mut self, bytes: &[u8]) {
        for part in bytes.chunks(SLACK) {
            self.out().put(part);
        }
    }

    pub fn begin_file(&mut self) {
        // The second line tells programs that the file is not text.
        self.put(b"%PDF-1.4\n%\xE2\xE3\xCF\xD3\n");
    }

    /// Gives a new object its number, unless there can be no more.
    pub fn reserve(&mut self, kind: Kind) -> Option<Ref> {
        let entry = Entry {
            kind: kind as u8,
            ..Entry::ZERO
        };
        let has_room = self.count < MOST_OBJECTS && self.length < MOST_BYTES;
        if has_room && self.medium.set_entry(self.count + 1, &entry) {
            self.count += 1;
            return Ref::new(self.count);
        }
        self.is_exhausted = true;
        None
    }

    pub fn entry(&self, object: Ref) -> Entry {
        self.medium.entry(object.number())
    }

    pub fn change(&mut self, object: Ref, change: impl FnOnce(&mut Entry)) {
        let mut entry = self.entry(object);
        change(&mut entry);
        self.medium.set_entry(object.number(), &entry);
    }

    /// Visits each object of this kind that came after the first `older`.
    pub fn each(&mut self, kind: Kind, older: u16, visit: &mut dyn FnMut(&mut Self, Ref)) {
        for object in (older + 1..self.count + 1).filter_map(Ref::new) {
            if self.entry(object).kind == kind as u8 {
                visit(self, object);
            }
        }
    }

    /// Starts an object, in place of any earlier version.
    pub fn begin(&mut self, object: Ref) {
        let offset = self.mark().length;
        self.change(object, |entry| {
            entry.offset = offset;
            entry.is_listed = 0;
        });
        self.out().count(object.number()).put(b"0 obj ");
    }

    pub fn end(&mut self) {
        self.out().put(b"\nendobj\n");
    }

    /// Lists the objects that are new or have changed, has `trailer` write its dictionary, and gives
    /// the medium all that is left. Returns where the table is.
    pub fn end_file(&mut self, trailer: impl FnOnce(&mut Self)) -> u32 {
        let table = self.mark().length;
        self.put(b"xref\n0 1\n0000000000 65535 f \n");
        let mut first = 1;
        while first <= self.count {
            let mut end = first;
            while end <= self.count && self.medium.entry(end).is_listed == 0 {
                end += 1;
            }
            if end != first {
                self.out().count(first).digits(end - first, 1).put(b"\n");
            }
            for object in (first..end).filter_map(Ref::new) {
                let offset = self.entry(object).offset;
                self.out().offset(offset).put(b"00000 n \n");
            }
            first = end + 1;
        }
        self.put(b"trailer");
        trailer(self);
        self.out()
            .put(b"\nstartxref\n")
            .offset(table)
            .put(b"\n%%EOF\n");
        self.flush();
        table
    }

    /// The medium has taken the table.
    pub fn note_listed(&mut self) {
        for object in (1..self.count + 1).filter_map(Ref::new) {
            self.change(object, |entry| entry.is_listed = 1);
        }
    }
}
