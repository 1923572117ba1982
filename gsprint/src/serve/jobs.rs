//! Gathers sheets into jobs, and keeps each job's files up to date.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::device::Sheet;
use super::document::{Document, Format, MOST_PAGES};
use super::output_file::draft_in;

const PREFIX: &str = "print-";

pub struct Jobs {
    folder: PathBuf,
    format: Format,
    is_landscape: bool,
    /// The extension of the job in hand, if it is saved as it came.
    verbatim: Option<&'static str>,
    /// The files of jobs that are over.
    finished: Vec<PathBuf>,
    last_number: u64,
    /// Oldest first. All but the last are over, and wait only because they could not be saved.
    documents: Vec<Document>,
    /// Whether the next sheet joins the last document.
    is_open: bool,
    /// Whether any whole page is not on disk.
    has_unsaved: bool,
}

impl Jobs {
    /// Fails now, and not after the first page, if the folder cannot be written to.
    pub fn new(folder: PathBuf, format: Format, is_landscape: bool) -> Result<Self> {
        fs::create_dir_all(&folder)
            .and_then(|()| draft_in(&folder))
            .with_context(|| format!("cannot save in {}", folder.display()))?;
        Ok(Self {
            folder,
            format,
            is_landscape,
            verbatim: None,
            finished: Vec::new(),
            last_number: 0,
            documents: Vec::new(),
            is_open: false,
            has_unsaved: false,
        })
    }

    /// The number, within its job, of the next sheet.
    pub fn next_page(&self) -> usize {
        self.documents
            .last()
            .filter(|_| self.is_open)
            .map_or(0, Document::pages)
            % MOST_PAGES
            + 1
    }

    pub fn has_unsaved(&self) -> bool {
        self.has_unsaved
    }

    /// For a message about saving it.
    pub fn what_is_waiting(&self) -> &'static str {
        match self.documents.last().map(Document::pages) {
            Some(0) => "the job as it came",
            _ => "waiting pages",
        }
    }

    pub fn add(&mut self, sheet: &Sheet) {
        self.current().add(sheet);
        self.has_unsaved = true;
    }

    pub fn begin_verbatim(&mut self, extension: &'static str) {
        self.end_job();
        self.verbatim = Some(extension);
    }

    pub fn append(&mut self, bytes: &[u8]) {
        self.current().append(bytes);
        self.has_unsaved = true;
    }

    /// The job in hand is saved, but is not fit to hand over.
    pub fn note_cut_off(&mut self) {
        self.current().is_cut_off = true;
    }

    /// Makes the next sheet begin a new job.
    pub fn end_job(&mut self) {
        self.verbatim = None;
        self.end_file();
    }

    fn end_file(&mut self) {
        self.is_open = false;
        if !self.has_unsaved {
            let documents = self.documents.drain(..);
            self.finished
                .extend(documents.flat_map(Document::into_printable_files));
        }
    }

    /// The files of the jobs that have ended since the last call.
    pub fn take_finished(&mut self) -> Vec<PathBuf> {
        std::mem::take(&mut self.finished)
    }

    /// Writes what is not on disk, and `unfinished` after it. Returns the files written.
    pub fn save(&mut self, unfinished: Option<&Sheet>) -> Result<Vec<PathBuf>> {
        fs::create_dir_all(&self.folder)
            .with_context(|| format!("cannot save in {}", self.folder.display()))?;
        if unfinished.is_some() {
            self.current();
        }
        let mut written = Vec::new();
        while self.documents.len() > usize::from(self.is_open) {
            written.extend(self.documents[0].save(None)?);
            self.finished
                .extend(self.documents.remove(0).into_printable_files());
        }
        if let Some(document) = self.documents.last_mut() {
            written.extend(document.save(unfinished)?);
        }
        self.has_unsaved = false;
        Ok(written)
    }

    fn current(&mut self) -> &mut Document {
        if self.documents.last().is_some_and(Document::is_full) {
            self.end_file();
        }
        if !self.is_open {
            self.is_open = true;
            self.last_number = self.last_number.max(self.highest_on_disk().into()) + 1;
            let format = self.verbatim.map_or(self.format, Format::Verbatim);
            let name = format!("{PREFIX}{:03}.{}", self.last_number, format.extension());
            let document = Document::new(self.folder.join(name), format, self.is_landscape);
            self.documents.push(document);
        }
        self.documents
            .last_mut()
            .expect("an open job has a document")
    }

    /// Numbers only go up, so that the names sort in the order of printing.
    fn highest_on_disk(&self) -> u32 {
        let number = |entry: fs::DirEntry| {
            entry
                .file_name()
                .to_str()?
                .strip_prefix(PREFIX)?
                .split(['.', '-'])
                .next()?
                .parse()
                .ok()
        };
        fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(number)
            .max()
            .unwrap_or(0)
    }
}
