//! What came of a job.

use super::{Rect, field};
use crate::pdf::Pdf;
use std::fmt;
use std::path::{Path, PathBuf};
use virtual_printer::{Page, StyleWriter};

pub(super) struct Note {
    pub name: String,
    pub time: f64,
    pub bytes: Vec<u8>,
}

/// Its methods panic, naming the job, if what they are asked for is not there.
pub struct Report {
    pub name: String,
    pub printer: StyleWriter,
    /// The startup disk, as the last job of a boot left it.
    pub volume: Option<iigs_disk::Volume>,
    /// All that came through the port.
    pub line: Vec<u8>,
    folder: PathBuf,
    pub(super) notes: Vec<Note>,
}

impl Report {
    pub(super) fn new(name: &str, folder: &Path, printer: StyleWriter) -> Self {
        Self {
            name: name.into(),
            printer,
            volume: None,
            line: Vec::new(),
            folder: folder.into(),
            notes: Vec::new(),
        }
    }

    fn named(&self, name: &str) -> Vec<&Note> {
        let notes = self.notes.iter();
        notes.filter(|note| note.name == name).collect()
    }

    /// The bytes of each note of this name.
    pub fn notes(&self, name: &str) -> Vec<&[u8]> {
        let notes = self.named(name).into_iter();
        notes.map(|note| &note.bytes[..]).collect()
    }

    pub fn numbers(&self, name: &str) -> Vec<u32> {
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |n, &byte| n << 8 | u32::from(byte));
        self.notes(name).into_iter().map(number).collect()
    }

    /// The last note of this name.
    pub fn number(&self, name: &str) -> u32 {
        let last = self.numbers(name).pop();
        last.unwrap_or_else(|| panic!("no {name:?} in {self:#?}"))
    }

    /// The emulated second of each note of this name.
    pub fn times(&self, name: &str) -> Vec<f64> {
        self.named(name).iter().map(|note| note.time).collect()
    }

    pub fn records(&self, name: &str) -> Vec<Record> {
        let notes = self.notes(name).into_iter();
        notes.map(|bytes| Record(bytes.into())).collect()
    }

    pub fn record(&self, name: &str) -> Record {
        let last = self.records(name).pop();
        last.unwrap_or_else(|| panic!("no {name:?} in {self:#?}"))
    }

    /// From the first PrOpenDoc until the last PrPicFile has returned.
    pub fn seconds(&self) -> f64 {
        match (self.times("start").first(), self.times("end").last()) {
            (Some(start), Some(end)) => end - start,
            _ => panic!("no print loop in {self:#?}"),
        }
    }

    /// PrError after the last document.
    pub fn error(&self) -> u32 {
        self.number("error")
    }

    /// The percentage that an idle program lost between the document's end and "printed", against
    /// its pace between "released" and "at rest".
    pub fn share_of_processor(&self) -> f64 {
        let lasted = |from: &str, to: &str| self.times(to)[0] - self.times(from)[0];
        let laps = |from: &str, to: &str| f64::from(self.number(to)) / lasted(from, to);
        100.0 * (1.0 - laps("end", "printed") / laps("released", "at rest"))
    }

    /// The most bytes of the application's stack that were in use below the script's own.
    pub fn stack_depth(&self) -> u32 {
        self.number("stack")
    }

    /// The most unpurgeable memory that the job added, seen at each query of the printer's buffer.
    pub fn peak_memory(&self) -> u32 {
        self.number("peak memory")
    }

    /// The pages of a job that went well: no fault, no sheet cut short, and no error.
    pub fn pages(&self) -> &[Page] {
        let printer = &self.printer;
        let has_error = self.numbers("error").iter().any(|&error| error != 0);
        let is_clean = printer.fault().is_none() && printer.cut_pages().is_empty();
        assert!(is_clean && !has_error, "a job went wrong: {self:#?}");
        printer.pages()
    }

    /// The only page of a job that went well.
    pub fn page(&self) -> &Page {
        match self.pages() {
            [page] => page,
            _ => panic!("not one page: {self:#?}"),
        }
    }

    /// The files that PDF.RS left in the folder Printed, in order. For the last job of a boot.
    pub fn pdfs(&self) -> Vec<Pdf> {
        let entries = self
            .startup_disk()
            .list("Printed")
            .expect("the disk is sound");
        let pdf = |entry: &iigs_disk::Entry| self.pdf(&format!("Printed/{}", entry.name()));
        entries.iter().map(pdf).collect()
    }

    /// A file on the startup disk.
    pub fn file(&self, path: &str) -> iigs_disk::File {
        let file = self.startup_disk().read(path);
        file.unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    pub fn pdf(&self, path: &str) -> Pdf {
        Pdf::check(
            self.folder.join(path.replace('/', "-")),
            &self.file(path).data,
        )
    }

    fn startup_disk(&self) -> &iigs_disk::Volume {
        self.volume.as_ref().expect("this is a boot's last job")
    }

    /// All the text that was drawn on the screen, with a space between the pieces.
    pub fn screen_text(&self) -> String {
        let pieces = self.notes("text").join(&b' ');
        let text = String::from_utf8_lossy(&pieces);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether the screen showed this text, in either case.
    pub fn showed(&self, text: &str) -> bool {
        let shown = self.screen_text().to_lowercase();
        shown.contains(&text.to_lowercase())
    }

    /// The file that `user.screenshot(name)` wrote.
    pub fn screenshot(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{}-{name}.png", self.name))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = &self.printer;
        f.debug_struct(&self.name)
            .field("files", &self.folder)
            .field("PrError", &format_args!("{:04X?}", self.numbers("error")))
            .field("fault", &printer.fault())
            .field("bytes", &printer.received())
            .field("pages", &printer.pages().len())
            .field("cut_pages", &printer.cut_pages().len())
            .field("screen", &self.screen_text())
            .finish()
    }
}

/// A print record.
#[derive(Clone, PartialEq, Eq)]
pub struct Record(pub Vec<u8>);

impl Record {
    pub fn word(&self, field: u16) -> u16 {
        let at = usize::from(field);
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    pub fn rect(&self, field: u16) -> Rect {
        [0, 2, 4, 6].map(|side| i32::from(self.word(field + side) as i16))
    }

    /// The bits of wDev that differ from the default.
    pub fn changes(&self) -> u16 {
        self.word(field::W_DEV) ^ super::w_dev::DEFAULT
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = (0..self.0.len() as u16).step_by(2);
        fields.try_for_each(|at| match self.word(at) {
            0 => Ok(()),
            word => write!(f, "${at:02X}={word:04X} "),
        })
    }
}
