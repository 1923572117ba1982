//! The pages of one job, on their way into a PDF or a series of PNGs.

use std::collections::VecDeque;
use std::path::PathBuf;

use anyhow::Result;
use virtual_printer::{Framing, Pdf};

use super::device::{Marks, Sheet};
use super::own_file::{OwnFile, with_suffix};

/// A PDF is held in memory until its job ends, so it cannot grow for ever.
pub const MOST_PAGES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Png,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Pdf => "pdf",
            Format::Png => "png",
        }
    }
}

pub struct Document {
    path: PathBuf,
    format: Format,
    pages: usize,
    pdf: Pdf,
    /// The PNGs of whole pages that are not on disk yet.
    unsaved: VecDeque<Vec<u8>>,
    /// The PDF, or the next PNG to be written.
    file: OwnFile,
}

impl Document {
    /// With PNGs, `path` is the first page's and the others add `-p2`, `-p3` and so on.
    pub fn new(path: PathBuf, format: Format) -> Self {
        let file = OwnFile::new(path.clone());
        Self {
            path,
            format,
            pages: 0,
            pdf: Pdf::default(),
            unsaved: VecDeque::new(),
            file,
        }
    }

    pub fn pages(&self) -> usize {
        self.pages
    }

    pub fn add(&mut self, sheet: &Sheet) {
        self.pages += 1;
        match self.format {
            Format::Pdf => add_to(&mut self.pdf, sheet),
            Format::Png => self.unsaved.push_back(png_of(sheet)),
        }
    }

    /// Brings the files up to date and returns those that it wrote. `unfinished` follows the other
    /// pages until the next save. After an error nothing is forgotten, so saving again makes up for it.
    pub fn save(&mut self, unfinished: Option<&Sheet>) -> Result<Vec<PathBuf>> {
        match self.format {
            Format::Pdf => self.save_pdf(unfinished).map(|path| vec![path]),
            Format::Png => self.save_pngs(unfinished),
        }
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
            written.push(self.file.write(png)?);
            self.unsaved.pop_front();
            let next_page = self.pages - self.unsaved.len() + 1;
            self.file = OwnFile::new(with_suffix(&self.path, &format!("-p{next_page}")));
        }
        if let Some(sheet) = unfinished {
            written.push(self.file.write(&png_of(sheet))?);
        }
        Ok(written)
    }
}

fn add_to(pdf: &mut Pdf, sheet: &Sheet) {
    match &sheet.marks {
        Marks::Dots(page) => pdf.add_page(page, sheet.paper),
        Marks::Type(typed) => pdf.add_typed(typed, sheet.paper),
    }
}

fn png_of(sheet: &Sheet) -> Vec<u8> {
    let framing = Framing::Sheet(sheet.paper);
    match &sheet.marks {
        Marks::Dots(page) => page.to_png(framing),
        Marks::Type(typed) => typed.to_page(sheet.paper).to_png(framing),
    }
}
