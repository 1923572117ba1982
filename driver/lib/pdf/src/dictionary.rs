//! Dictionaries and arrays. Each is written as it is filled, and closes itself when it is dropped.

use crate::objects::{Kind, Medium, Objects};
use crate::syntax::{Buffer, Matrix, Ref};
use toolbox_sys::Rect;

pub struct Dictionary<'a, M: Medium> {
    objects: &'a mut Objects<M>,
    /// It is a numbered object, which ends with it.
    is_object: bool,
}

impl<'a, M: Medium> Dictionary<'a, M> {
    /// At the point that the file has reached.
    pub fn here(objects: &'a mut Objects<M>) -> Self {
        objects.out().put(b"<<");
        Self {
            objects,
            is_object: false,
        }
    }

    /// As the whole of `object`, in place of any earlier version.
    pub fn object(objects: &'a mut Objects<M>, object: Ref) -> Self {
        objects.begin(object);
        let mut dictionary = Self::here(objects);
        dictionary.is_object = true;
        dictionary
    }

    /// For what the index says, which may be read meanwhile.
    pub fn objects(&self) -> &Objects<M> {
        self.objects
    }

    fn key(&mut self, key: &str) -> &mut Buffer {
        self.objects.out().name(key)
    }

    pub fn name(&mut self, key: &str, name: &str) -> &mut Self {
        self.key(key).name(name);
        self
    }

    pub fn flag(&mut self, key: &str) -> &mut Self {
        self.key(key).put(b"true");
        self
    }

    pub fn count(&mut self, key: &str, count: u16) -> &mut Self {
        self.key(key).count(count);
        self
    }

    pub fn offset(&mut self, key: &str, offset: u32) -> &mut Self {
        self.key(key).offset(offset);
        self
    }

    pub fn reference(&mut self, key: &str, object: Ref) -> &mut Self {
        self.key(key).reference(object);
        self
    }

    pub fn rect(&mut self, key: &str, rect: &Rect) -> &mut Self {
        self.array(key)
            .objects
            .out()
            .numbers(&[rect.left, rect.top, rect.right, rect.bottom]);
        self
    }

    pub fn matrix(&mut self, key: &str, matrix: &Matrix) -> &mut Self {
        self.array(key).objects.out().matrix(matrix);
        self
    }

    /// From Mac Roman.
    pub fn text(&mut self, key: &str, codes: &mut dyn Iterator<Item = u8>) -> &mut Self {
        self.key(key).put(b"<FEFF");
        codes.for_each(|code| self.objects.out().unicode(code));
        self.objects.out().byte(b'>');
        self
    }

    /// From the year down to the second.
    pub fn date(&mut self, key: &str, parts: &[u16; 6]) -> &mut Self {
        let out = self.key(key).put(b"(D:");
        for &part in parts {
            out.digits(part, 2);
        }
        out.byte(b')');
        self
    }

    pub fn dictionary(&mut self, key: &str) -> Dictionary<'_, M> {
        self.key(key);
        Dictionary::here(self.objects)
    }

    pub fn array(&mut self, key: &str) -> Array<'_, M> {
        self.key(key).byte(b'[');
        Array {
            objects: self.objects,
        }
    }

    /// Refers to a glyph under the name of its code.
    pub fn glyph(&mut self, code: u8, glyph: Ref) {
        self.objects.out().glyph_name(code).reference(glyph);
    }

    /// Refers to each object of this kind that came after the first `older`, under its resource's name.
    pub fn resources(&mut self, kind: Kind, older: u16) -> &mut Self {
        self.objects.each(kind, older, &mut |objects, object| {
            objects.out().resource(object).reference(object);
        });
        self
    }
}

impl<M: Medium> Drop for Dictionary<'_, M> {
    fn drop(&mut self) {
        self.objects.out().put(b">>");
        if self.is_object {
            self.objects.end();
        }
    }
}

pub struct Array<'a, M: Medium> {
    objects: &'a mut Objects<M>,
}

impl<M: Medium> Array<'_, M> {
    pub fn name(&mut self, name: &str) -> &mut Self {
        self.objects.out().name(name);
        self
    }

    pub fn glyph_name(&mut self, code: u8) -> &mut Self {
        self.objects.out().glyph_name(code);
        self
    }

    pub fn count(&mut self, count: u16) -> &mut Self {
        self.objects.out().count(count);
        self
    }

    /// As one string.
    pub fn bytes(&mut self, bytes: impl Iterator<Item = u8>) -> &mut Self {
        self.objects.out().byte(b'<');
        bytes.for_each(|byte| _ = self.objects.out().hexadecimal(byte));
        self.objects.out().byte(b'>');
        self
    }

    /// Refers to each object of this kind that came after the first `older`. Returns how many.
    pub fn references(&mut self, kind: Kind, older: u16) -> u16 {
        let mut count = 0;
        self.objects.each(kind, older, &mut |objects, object| {
            objects.out().reference(object);
            count += 1;
        });
        count
    }
}

impl<M: Medium> Drop for Array<'_, M> {
    fn drop(&mut self) {
        self.objects.out().byte(b']');
    }
}
