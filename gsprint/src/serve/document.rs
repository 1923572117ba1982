//! The pages of one job, on their way into a PDF or a series of PNGs, or its bytes as they came.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::SystemTime;

use anyhow::Result;
use virtual_printer::{Framing, Page, Pdf};

use super::device::{Sheet, SheetContent};
use super::output_file::{OutputFile, with_suffix};

/// A PDF is held in memory until its job ends, so it cannot grow for ever.
pub const MOST_PAGES: usize = 1000;
const MOST_BYTES: usize = 256 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Png,
    /// With its extension.
    Verbatim(&'static str),
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Pdf => "pdf",
            Format::Png => "png",
            Format::Verbatim(extension) => extension,
        }
    }
}

pub struct Document {
    path: PathBuf,
    format: Format,
    is_landscape: bool,
    pub is_cut_off: bool,
    pages: usize,
    pdf: Pdf,
    verbatim: Vec<u8>,
    /// The PNGs of whole pages that are not on disk yet.
    unsaved: VecDeque<Vec<u8>>,
    /// The PDF, or the next PNG to be written.
    file: OutputFile,
    /// The PDF, or the PNGs of whole pages.
    saved: Vec<PathBuf>,
}

impl Document {
    /// With PNGs, `path` is the first page's and the others add `-p2`, `-p3` and so on.
    pub fn new(path: PathBuf, format: Format, is_landscape: bool) -> Self {
        let mut pdf = Pdf::default();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        pdf.describe(&format!("{name}, from an Apple IIGS"), SystemTime::now());
        pdf.set_landscape(is_landscape);
        Self {
            file: OutputFile::new(path.clone()),
            path,
            format,
            is_landscape,
            is_cut_off: false,
            pages: 0,
            pdf,
            verbatim: Vec::new(),
            unsaved: VecDeque::new(),
            saved: Vec::new(),
        }
    }

    pub fn pages(&self) -> usize {
        self.pages
    }

    pub fn is_full(&self) -> bool {
        self.pages == MOST_PAGES || self.verbatim.len() >= MOST_BYTES
    }

    pub fn add(&mut self, sheet: &Sheet) {
        self.pages += 1;
        match self.format {
            Format::Png => self.unsaved.push_back(self.png_of(sheet)),
            _ => add_to(&mut self.pdf, sheet),
        }
    }

    pub fn append(&mut self, bytes: &[u8]) {
        self.verbatim.extend(bytes);
    }

    /// The files that a printer could take. Other printers' streams are not among them.
    pub fn into_printable_files(self) -> Vec<PathBuf> {
        match self.format.extension() {
            "pdf" | "png" if !self.is_cut_off => self.saved,
            _ => Vec::new(),
        }
    }

    /// Brings the files up to date and returns those that it wrote. `unfinished` follows the other
    /// pages until the next save. After an error nothing is forgotten, so saving again makes up for it.
    pub fn save(&mut self, unfinished: Option<&Sheet>) -> Result<Vec<PathBuf>> {
        self.saved = vec![match self.format {
            Format::Pdf => self.save_pdf(unfinished)?,
            Format::Png => return self.save_pngs(unfinished),
            Format::Verbatim(_) => self.file.write(&self.verbatim)?,
        }];
        Ok(self.saved.clone())
    }

    fn save_pdf(&mut self, unfinished: Option<&Sheet>) -> Result<PathBuf> {
        let Some(sheet) = unfinished else {
            return self.file.write(&self.pdf.to_bytes());
        };
        let mut pdf = self.pdf.clone();
        add_to(&mut pdf, sheet);
        self.file.write(&pdf.to_bytes())
    }

    fn save_pngs(&mut self, unfinished: Option<&Sheet>) -> Result<Vec<PathBuf>> {
        let mut written = Vec::new();
        while let Some(png) = self.unsaved.front() {
            let path = self.file.write(png)?;
            self.saved.push(path.clone());
            written.push(path);
            self.unsaved.pop_front();
            let next_page = self.pages - self.unsaved.len() + 1;
            self.file = OutputFile::new(with_suffix(&self.path, &format!("-p{next_page}")));
        }
        if let Some(sheet) = unfinished {
            written.push(self.file.write(&self.png_of(sheet))?);
        }
        Ok(written)
    }

    fn png_of(&self, sheet: &Sheet) -> Vec<u8> {
        let encode = match self.is_landscape {
            true => Page::to_landscape_png,
            false => Page::to_png,
        };
        let framing = Framing::Sheet(sheet.paper);
        match &sheet.content {
            SheetContent::Dots(page) => encode(page, framing),
            SheetContent::Type(typed) => encode(&typed.to_page(sheet.paper), framing),
        }
    }
}

fn add_to(pdf: &mut Pdf, sheet: &Sheet) {
    match &sheet.content {
        SheetContent::Dots(page) => pdf.add_page(page, sheet.paper),
        SheetContent::Type(typed) => pdf.add_typed(typed, sheet.paper),
    }
}
