//! Numbered objects, and the table that says where each is.

use crate::syntax::{Buffer, SLACK};
use toolbox_sys::record;

/// Numbers stop a little short of what a word holds, and offsets of what [`Buffer::offset`] does.
const MOST_OBJECTS: u16 = 65_000;
const MOST_BYTES: u32 = 600_000_000;

pub mod kind {
    pub const OTHER: u8 = 0;
    pub const PAGE: u8 = 1;
    pub const CONTENT: u8 = 2;
    pub const X_OBJECT: u8 = 3;
    pub const PATTERN: u8 = 4;
    pub const STANDARD_FONT: u8 = 5;
    pub const EMBEDDED_FONT: u8 = 6;
}

record! {
    /// All that is remembered of an object.
    pub struct Entry[10] {
        0 offset: u32,
        4 kind: u8,
        /// 1 while the last cross-reference table holds good for it.
        5 is_listed: u8,
        /// An embedded font's newest glyph, or the glyph before this one.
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
        (self.length, self.count) = (mark.length, mark.count);
        (self.buffer.length, self.is_exhausted) = (0, false);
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

    /// Gives a new object its number, or 0 if there can be no more.
    pub fn reserve(&mut self, entry: &Entry) -> u16 {
        let has_room = self.count < MOST_OBJECTS && self.length < MOST_BYTES;
        if has_room && self.medium.set_entry(self.count + 1, entry) {
            self.count += 1;
            return self.count;
        }
        self.is_exhausted = true;
        0
    }

    pub fn change(&mut self, object: u16, change: impl FnOnce(&mut Entry)) {
        if object != 0 {
            let mut entry = self.medium.entry(object);
            change(&mut entry);
            self.medium.set_entry(object, &entry);
        }
    }

    /// Starts an object that has its number, in place of any earlier version.
    pub fn begin(&mut self, object: u16) -> &mut Buffer {
        let offset = self.mark().length;
        self.change(object, |entry| {
            (entry.offset, entry.is_listed) = (offset, 0)
        });
        self.out().count(object).put(b"0 obj")
    }

    /// Starts a new object, and returns its number.
    pub fn add(&mut self, kind: u8) -> u16 {
        let object = self.reserve(&Entry {
            kind,
            ..Entry::ZERO
        });
        self.begin(object);
        object
    }

    /// Closes its dictionary too.
    pub fn end(&mut self) {
        self.put(b">>\nendobj\n");
    }

    /// Closes the object's dictionary. `length` bytes are to follow.
    pub fn begin_stream(&mut self, length: u16) {
        self.out().put(b"/Length ").count(length).put(b">>stream\n");
    }

    pub fn end_stream(&mut self) {
        self.put(b"\nendstream\nendobj\n");
    }

    pub fn stream(&mut self, bytes: &[u8]) {
        self.begin_stream(bytes.len() as u16);
        self.put(bytes);
        self.end_stream();
    }

    /// The same for whatever `write` puts, whose length becomes the next object.
    pub fn long_stream(&mut self, write: impl FnOnce(&mut Self)) {
        let next = self.count + 1;
        self.out()
            .put(b"/Length ")
            .reference(next)
            .put(b">>stream\n");
        let start = self.mark().length;
        write(self);
        let length = self.mark().length - start;
        self.end_stream();
        self.add(kind::OTHER);
        self.out().put(b" ").offset(length).put(b"\nendobj\n");
    }

    /// Refers to each object of this kind from `first` on, after its name if it `is_resource`.
    pub fn list(&mut self, first: u16, kind: u8, is_resource: bool) -> u16 {
        let mut count = 0;
        for object in first..self.count + 1 {
            if self.medium.entry(object).kind == kind {
                let out = self.out();
                if is_resource {
                    out.name(object);
                }
                out.reference(object);
                count += 1;
            }
        }
        count
    }

    /// Lists the objects that are new or have changed. Returns where the table is.
    pub fn cross_reference(&mut self) -> u32 {
        let (start, mut first) = (self.mark().length, 1);
        self.put(b"xref\n0 1\n0000000000 65535 f \n");
        while first <= self.count {
            let mut end = first;
            while end <= self.count && self.medium.entry(end).is_listed == 0 {
                end += 1;
            }
            if end != first {
                self.out().count(first).digits(end - first, 1).put(b"\n");
            }
            for object in first..end {
                let mut offset = 0;
                self.change(object, |entry| {
                    (offset, entry.is_listed) = (entry.offset, 1)
                });
                self.out().offset(offset).put(b"00000 n \n");
            }
            first = end + 1;
        }
        start
    }
}
