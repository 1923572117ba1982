//! Pages as a PDF file, at true paper size.

use std::time::SystemTime;

use chrono::{DateTime, Datelike, Timelike, Utc};
use pdf_writer::{Content, Date, Filter, Finish, Name, Rect, Ref, Str, TextStr};

use crate::pixels::Pixels;
use crate::{Framing, Page, Paper, TypedSheet};

const POINTS_PER_INCH: f64 = 72.0;
const COMPRESSION_LEVEL: u8 = 6;
const PRODUCER: &str = concat!("gsprint ", env!("CARGO_PKG_VERSION"));
const IMAGE: Name = Name(b"Dots");
const FONT: Name = Name(b"Type");

/// A document that keeps its pages compressed, so that writing it out again is cheap.
#[derive(Clone, Default)]
pub struct Pdf {
    pages: Vec<PdfPage>,
    description: Option<(String, SystemTime)>,
    is_landscape: bool,
}

#[derive(Clone)]
struct PdfPage {
    paper: Paper,
    /// Compressed drawing operators.
    content: Vec<u8>,
    /// With compressed data.
    image: Option<Pixels>,
}

fn compress(data: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(data, COMPRESSION_LEVEL)
}

fn points(inches: f64) -> f32 {
    (inches * POINTS_PER_INCH) as f32
}

fn date(time: SystemTime) -> Date {
    let time = DateTime::<Utc>::from(time);
    Date::new(time.year() as u16)
        .month(time.month() as u8)
        .day(time.day() as u8)
        .hour(time.hour() as u8)
        .minute(time.minute() as u8)
        .second(time.second() as u8)
        .utc_offset_hour(0)
}

impl Pdf {
    pub fn describe(&mut self, title: &str, created: SystemTime) {
        self.description = Some((title.into(), created));
    }

    /// Shows every sheet with its right edge at the top.
    pub fn set_landscape(&mut self, is_landscape: bool) {
        self.is_landscape = is_landscape;
    }

    /// Adds a page of dots, each of which is kept.
    pub fn add_page(&mut self, page: &Page, paper: Paper) {
        let mut image = Pixels::of(page, Framing::Bare);
        image.data = compress(&image.data);
        let (left, top) = page.margins();
        let [left, top, width, height] = [left, top, page.width(), page.height()]
            .map(|dots| points(dots as f64 / page.dpi() as f64));
        let bottom = points(paper.inches().1) - top - height;
        let mut content = Content::new();
        content
            .transform([width, 0.0, 0.0, height, left, bottom])
            .x_object(IMAGE);
        self.pages.push(PdfPage {
            paper,
            content: compress(&content.finish()),
            image: Some(image),
        });
    }

    /// Adds a typed sheet as text in Courier, which can be searched and copied.
    pub fn add_typed(&mut self, sheet: &TypedSheet, paper: Paper) {
        let mut content = Content::new();
        content
            .begin_text()
            .set_font(FONT, points(sheet.type_size()));
        for strike in sheet.in_reading_order() {
            let (x, y) = strike.inches_on_paper();
            content.set_text_matrix([1.0, 0.0, 0.0, 1.0, points(x), points(paper.inches().1 - y)]);
            content.show(Str(&[strike.character]));
        }
        content.end_text();
        self.pages.push(PdfPage {
            paper,
            content: compress(&content.finish()),
            image: None,
        });
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut file = pdf_writer::Pdf::new();
        let mut next = Ref::new(1);
        let catalog = next.bump();
        let tree = next.bump();
        let font = next.bump();
        let kids: Vec<_> = self
            .pages
            .iter()
            .map(|page| page.write(&mut file, &mut next, tree, font))
            .collect();
        file.catalog(catalog).pages(tree);
        let mut pages = file.pages(tree);
        pages.count(kids.len() as i32).kids(kids);
        if self.is_landscape {
            pages.pair(Name(b"Rotate"), 270);
        }
        pages.finish();
        if let Some((title, created)) = &self.description {
            file.document_info(next.bump())
                .title(TextStr(title))
                .producer(TextStr(PRODUCER))
                .creation_date(date(*created));
        }
        // The default encoding would curl the ASCII quotes.
        file.type1_font(font)
            .base_font(Name(b"Courier"))
            .encoding_predefined(Name(b"WinAnsiEncoding"));
        file.finish()
    }
}

impl PdfPage {
    fn write(&self, file: &mut pdf_writer::Pdf, next: &mut Ref, tree: Ref, font: Ref) -> Ref {
        let id = next.bump();
        let content = next.bump();
        file.stream(content, &self.content)
            .filter(Filter::FlateDecode);
        let image = self
            .image
            .as_ref()
            .map(|pixels| write_image(file, next.bump(), pixels));
        let (width, height) = self.paper.inches();
        let mut page = file.page(id);
        page.parent(tree).contents(content).media_box(Rect::new(
            0.0,
            0.0,
            points(width),
            points(height),
        ));
        match image {
            Some(image) => page.resources().x_objects().pair(IMAGE, image).finish(),
            None => page.resources().fonts().pair(FONT, font).finish(),
        }
        id
    }
}

fn write_image(file: &mut pdf_writer::Pdf, id: Ref, pixels: &Pixels) -> Ref {
    let mut image = file.image_xobject(id, &pixels.data);
    image.filter(Filter::FlateDecode);
    image
        .width(pixels.width as i32)
        .height(pixels.height as i32)
        .bits_per_component(pixels.bits as i32);
    let last_index = pixels.palette.len() as i32 / 3 - 1;
    image
        .color_space()
        .indexed(Name(b"DeviceRGB"), last_index, pixels.palette);
    id
}
