//! The pages that the tests print, and whether a file holds them.

use crate::support::{BLACK, PINK, block};
use iigs_tests::harness::{Drawing, Family, Figure, FontId, PixelMap, Rect, Verb};
use iigs_tests::pdf::Pdf;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

/// Of the part of a page that is drawn on, in the screen's pixels.
pub const WIDTH: usize = 256;
const HEIGHT: usize = 40;
pub const TEXT_HEIGHT: usize = 16;
/// Ends a row of a region, and then the region.
pub const END: u16 = 0x3FFF;

/// The number of the page that has a little of everything.
pub const SAMPLER: usize = 4;

/// The places of the sampler's figures.
pub fn figure_bounds(index: i32) -> Rect {
    Rect::new(20, 40 * index, 36, 40 * index + 32)
}

/// Each page adds a glyph to the first one's font.
pub fn page(number: usize) -> Vec<Drawing> {
    let text = |h, family, text| Drawing::Text((12, h), FontId::plain(family, 9), BLACK, text);
    let mut drawings = vec![
        text(8, Family::Times, "Page".into()),
        text(36, Family::Sans, number.to_string()),
    ];
    if number == SAMPLER {
        let figures = [
            (Figure::RoundRect, vec![8, 8]),
            (Figure::Oval, vec![]),
            (Figure::Arc, vec![300, 30]),
            (Figure::Polygon, vec![20, 136, 36, 152, 36, 120, 20, 136]),
            (
                Figure::Region,
                vec![20, 160, 168, END, 28, 168, 192, END, 36, 160, 192, END, END],
            ),
        ];
        drawings.push(Drawing::Line((38, 0), (39, 200)));
        for (index, (figure, details)) in (0..).zip(figures) {
            let draw = |verb| Drawing::Figure(figure, verb, figure_bounds(index), details.clone());
            drawings.extend([Verb::Invert, Verb::Frame].map(draw));
        }
        let map = PixelMap::new(4, 3, |x, y| (3 * x + 5 * y) as u8 % 16);
        drawings.push(Drawing::Pixels((16, 208), map));
        drawings.push(block(figure_bounds(5), PINK));
    }
    drawings
}

/// A page, as poppler sees it.
#[derive(Clone)]
pub struct Seen {
    pub text: String,
    pub pixels: Vec<[u8; 3]>,
}

/// It panics unless qpdf finds it whole.
pub fn check(bytes: &[u8]) -> Pdf {
    let thread = std::thread::current();
    let name = format!("{}.pdf", thread.name().unwrap_or("main").replace("::", "-"));
    Pdf::check(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), bytes)
}

/// Most trials leave one of a few files, so each is read only once.
pub fn read(bytes: &[u8]) -> Vec<Seen> {
    static KNOWN: Mutex<BTreeMap<Vec<u8>, Vec<Seen>>> = Mutex::new(BTreeMap::new());
    if let Some(pages) = KNOWN.lock().unwrap().get(bytes) {
        return pages.clone();
    }
    let pdf = check(bytes);
    let text = pdf.ask("pdftotext -layout FILE -");
    let pages = (1..).zip(text.split_terminator('\x0C'));
    let pages = Vec::from_iter(pages.map(|(number, text)| Seen {
        text: Vec::from_iter(text.split_whitespace()).join(" "),
        pixels: pdf.render(number, [80, 36], [WIDTH, HEIGHT]).pixels,
    }));
    KNOWN.lock().unwrap().insert(bytes.into(), pages.clone());
    pages
}
