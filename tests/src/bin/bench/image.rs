//! Small pictures made from pages and screenshots.

use std::fs::File;
use std::io::BufReader;
use std::ops::Range;
use std::path::Path;
use virtual_printer::{Bounds, Ink, Page};

type Rgb = [u8; 3];

const EDGE: Rgb = [0x99; 3];
/// MAME's screenshots have a border around the screen.
const SCREEN_CORNER: (usize, usize) = (32, 16);

pub struct Image {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Image {
    fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> Rgb) -> Self {
        let pixels = (0..width * height).map(|at| pixel(at % width, at / width));
        Self {
            width,
            pixels: pixels.collect(),
        }
    }

    fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    fn pixel(&self, x: usize, y: usize) -> Rgb {
        self.pixels[y * self.width + x]
    }

    /// Each pixel is the average of a square of `dots` a side. Dots outside the page are white.
    pub fn of_page(page: &Page, area: Bounds, margin: usize, dots: usize) -> Self {
        let size = |length: usize| (length + 2 * margin) / dots;
        let width = size(area.right - area.left);
        let height = size(area.bottom - area.top);
        Self::from_fn(width, height, |x, y| {
            [Ink::Cyan, Ink::Magenta, Ink::Yellow].map(|absorber| {
                let is_dark = |&at: &usize| {
                    let place = |corner: usize, dot: usize| (corner + dot).checked_sub(margin);
                    let x = place(area.left, x * dots + at % dots);
                    let place = x.zip(place(area.top, y * dots + at / dots));
                    place.is_some_and(|(x, y)| {
                        page.dot(absorber, x, y) || page.dot(Ink::Black, x, y)
                    })
                };
                let dark = (0..dots * dots).filter(is_dark).count();
                // Sixteen levels keep the file small.
                (255 - (dark * 15 + dots * dots / 2) / (dots * dots) * 17) as u8
            })
        })
    }

    /// The whole sheet, with its margins and an edge.
    pub fn of_sheet(page: &Page, dots: usize) -> Self {
        let whole = iigs_tests::gsos::ink::whole(page);
        Self::of_page(page, whole, page.dpi() / 4, dots).edged()
    }

    /// The middle `width` of the screen's 640 dots, in `rows` that are doubled to give its true shape.
    pub fn of_screenshot(path: &Path, width: usize, rows: Range<usize>) -> Self {
        let file = BufReader::new(File::open(path).expect("MAME has taken the screenshot"));
        let mut reader = png::Decoder::new(file).read_info().expect("it is a PNG");
        let mut bytes = vec![0; reader.output_buffer_size().expect("it is small")];
        let info = reader.next_frame(&mut bytes).expect("it is whole");
        let left = SCREEN_CORNER.0 + (640 - width) / 2;
        let top = SCREEN_CORNER.1 + rows.start;
        Self::from_fn(width, 2 * rows.len(), |x, y| {
            let row = &bytes[(top + y / 2) * info.line_size..];
            std::array::from_fn(|channel| row[(left + x) * info.color_type.samples() + channel])
        })
    }

    pub fn edged(self) -> Self {
        let width = self.width;
        let height = self.height();
        Self::from_fn(width, height, |x, y| {
            let is_edge = x == 0 || y == 0 || x == width - 1 || y == height - 1;
            if is_edge { EDGE } else { self.pixel(x, y) }
        })
    }

    /// `right` must be as tall as this.
    pub fn beside(&self, right: &Self) -> Self {
        Self::from_fn(self.width + right.width, self.height(), |x, y| {
            match x.checked_sub(self.width) {
                None => self.pixel(x, y),
                Some(x) => right.pixel(x, y),
            }
        })
    }

    pub fn turned_left(&self) -> Self {
        Self::from_fn(self.height(), self.width, |x, y| {
            self.pixel(self.width - 1 - y, x)
        })
    }

    /// With a palette, if there are few enough colours.
    pub fn save(&self, path: &Path) -> Result<(), png::EncodingError> {
        let mut palette = self.pixels.clone();
        palette.sort_unstable();
        palette.dedup();
        let mut encoder =
            png::Encoder::new(File::create(path)?, self.width as u32, self.height() as u32);
        encoder.set_compression(png::Compression::High);
        let data: Vec<u8> = if palette.len() <= 256 {
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(palette.concat());
            encoder.set_filter(png::Filter::NoFilter);
            let index = |pixel| palette.partition_point(|colour| colour < pixel) as u8;
            self.pixels.iter().map(index).collect()
        } else {
            encoder.set_color(png::ColorType::Rgb);
            self.pixels.concat()
        };
        encoder.write_header()?.write_image_data(&data)
    }
}
