//! A file's path, and the search for a free name.

use print_front::PascalText;
use toolbox_sys::Far;
use toolbox_sys::file::{self, error, file_type};
use ufmt::uwrite;

pub const LONGEST: usize = 508;
const LAST_NUMBER: u16 = 999;

/// A GS/OS result buffer, with colons between its names.
#[derive(Clone)]
#[repr(C)]
pub struct Path {
    size: u16,
    length: u16,
    text: [u8; LONGEST],
}

impl Path {
    pub const NONE: Self = Self {
        size: 0,
        length: 0,
        text: [0; LONGEST],
    };

    /// For a call to fill.
    pub fn as_buffer(&mut self) -> Far {
        // It leaves room for a longer name in the same folder.
        self.size = LONGEST as u16 - 16;
        self.length = 0;
        Far::to(&raw mut *self).cast()
    }

    pub fn as_string(&self) -> Far {
        Far::to(&raw const self.length).cast()
    }

    fn text(&self) -> &[u8] {
        self.text.get(..self.length.into()).unwrap_or_default()
    }

    /// Its last `names`. It cannot panic, as it is used once a page has been kept.
    pub fn end(&self, names: usize) -> &[u8] {
        let text = self.text();
        let mut colons = (0..text.len())
            .rev()
            .filter(|&at| text.get(at) == Some(&b':'));
        let start = colons.nth(names - 1).map_or(0, |colon| colon + 1);
        text.get(start..).unwrap_or_default()
    }

    fn replace_end(&mut self, count: usize, text: &[u8]) {
        let start = usize::from(self.length) - count;
        self.text[start..][..text.len()].copy_from_slice(text);
        self.length = (start + text.len()) as u16;
    }

    /// Creates the next free file in the folder Printed, and the folder if need be.
    pub fn create_in_printed(&mut self) -> file::Result {
        self.replace_end(self.length.into(), b"*:Printed");
        match self.create_as(file_type::FOLDER) {
            Ok(()) | Err(error::DUPLICATE_NAME) => self.replace_end(0, b":"),
            failed => return failed,
        }
        self.create_beside()
    }

    /// Creates the next free file in the same folder, and becomes its path.
    pub fn create_beside(&mut self) -> file::Result {
        for number in 1..=LAST_NUMBER {
            let mut name = PascalText::EMPTY;
            let zeros = match number {
                ..10 => "00",
                10..100 => "0",
                _ => "",
            };
            let Ok(()) = uwrite!(name, "Print.{}{}.pdf", zeros, number);
            self.replace_end(self.end(1).len(), name.text());
            match self.create() {
                Err(error::DUPLICATE_NAME) => {}
                outcome => return outcome,
            }
        }
        Err(error::FOLDER_FULL)
    }

    pub fn create(&self) -> file::Result {
        self.create_as(file_type::NONE)
    }

    fn create_as(&self, file_type: u16) -> file::Result {
        file::quietly(|| file::create(self.as_string(), file_type))
    }
}
