//! Objects that are streams. One is written as it is filled, and closes itself when it is dropped.

use crate::dictionary::Dictionary;
use crate::objects::{Kind, Medium, Objects};
use crate::syntax::{Buffer, Ref};

/// Adds to a stream's dictionary all but its length.
pub type Describe<'a, M> = &'a dyn Fn(&mut Dictionary<M>);

pub struct Stream<'a, M: Medium> {
    pub object: Ref,
    objects: &'a mut Objects<M>,
    /// If its length was not known: the object that is to hold that, and where its data starts.
    measured: Option<(Ref, u32)>,
}

impl<'a, M: Medium> Stream<'a, M> {
    /// `None` if there can be no more objects. Without a `length`, it takes two.
    pub fn new(
        objects: &'a mut Objects<M>,
        kind: Kind,
        length: Option<u16>,
        describe: Describe<M>,
    ) -> Option<Self> {
        let object = objects.reserve(kind)?;
        let length_object = match length {
            Some(_) => None,
            None => objects.reserve(Kind::Other),
        };
        objects.begin(object);
        let mut dictionary = Dictionary::here(objects);
        describe(&mut dictionary);
        match length_object {
            Some(object) => dictionary.reference("Length", object),
            None => dictionary.count("Length", length.unwrap_or(0)),
        };
        drop(dictionary);
        objects.out().put(b"stream\n");
        let stream = Self {
            object,
            measured: length_object.map(|length| (length, objects.mark().length)),
            objects,
        };
        // An object that has its number must be written, if only as an empty one.
        (length.is_some() || length_object.is_some()).then_some(stream)
    }

    /// Adds one that is just `bytes`.
    pub fn whole(
        objects: &'a mut Objects<M>,
        kind: Kind,
        bytes: &[u8],
        describe: Describe<M>,
    ) -> Option<Ref> {
        let mut stream = Self::new(objects, kind, Some(bytes.len() as u16), describe)?;
        stream.put(bytes);
        Some(stream.object)
    }

    /// With room for [`SLACK`](crate::syntax::SLACK) bytes.
    pub fn out(&mut self) -> &mut Buffer {
        self.objects.out()
    }

    pub fn put(&mut self, bytes: &[u8]) {
        self.objects.put(bytes);
    }
}

impl<M: Medium> Drop for Stream<'_, M> {
    fn drop(&mut self) {
        let end = self.objects.mark().length;
        self.put(b"\nendstream");
        self.objects.end();
        if let Some((length, start)) = self.measured {
            self.objects.begin(length);
            self.out().offset(end - start);
            self.objects.end();
        }
    }
}
