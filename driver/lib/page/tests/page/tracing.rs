//! Glyphs drawn as text, and the ink that tracing them gives.

use std::collections::BTreeSet;
use stylewriter_page::geometry::Scale;
use stylewriter_page::glyph::{Ruler, Shape, Stylus};
use toolbox_sys::Rect;

pub type Bitmap = Vec<Vec<bool>>;
/// Each is a row and a column.
pub type Dots = BTreeSet<(i16, i16)>;

/// Rows of `#` and `.`, with spaces between.
pub fn bitmap(picture: &str) -> Bitmap {
    picture
        .split(' ')
        .map(|row| row.bytes().map(|pixel| pixel == b'#').collect())
        .collect()
}

pub fn random_bitmap(rng: &mut fastrand::Rng, rows: usize, columns: usize) -> Bitmap {
    let mut row = vec![false; columns];
    let next_row = |_| {
        for _ in 0..rng.usize(..3) {
            let start = rng.usize(..columns);
            let end = rng.usize(start..columns);
            row[start..=end].fill(rng.bool());
        }
        row.clone()
    };
    (0..rows).map(next_row).collect()
}

pub fn shape(bitmap: &Bitmap, top: i16, left: i16) -> Shape {
    let width = bitmap[0].len();
    let mut slabs = Vec::new();
    for equal in bitmap
        .chunk_by(|row, next| row == next)
        .flat_map(|equal| equal.chunks(255))
    {
        let is_ink = |column: usize| equal[0].get(column) == Some(&true);
        let edges = (0..=width).filter(|&column| is_ink(column) != is_ink(column.wrapping_sub(1)));
        slabs.push(
            [equal.len(), edges.clone().count()]
                .into_iter()
                .chain(edges)
                .map(|byte| byte as u8)
                .collect::<Vec<_>>(),
        );
    }
    let mut shape = Shape::EMPTY;
    shape.load(top, left, width as u16, |room| {
        let mut size = 0;
        for slab in &slabs {
            let Some(place) = room.get_mut(size..size + slab.len()) else {
                break;
            };
            place.copy_from_slice(slab);
            size += slab.len();
        }
        size
    });
    shape
}

pub fn stylus(horizontal: f64, vertical: f64) -> Stylus {
    let scale = |times: f64| Scale((times * 2048.0) as u32);
    Stylus {
        horizontal: scale(horizontal),
        vertical: scale(vertical),
        ..Stylus::default()
    }
}

pub fn rects_with(stylus: &Stylus, shape: &Shape, ruler: &mut Ruler) -> Vec<Rect> {
    let mut rects = Vec::new();
    stylus.trace(shape, ruler, &mut |rect| rects.push(*rect));
    rects
}

pub fn rects(stylus: &Stylus, shape: &Shape) -> Vec<Rect> {
    rects_with(stylus, shape, &mut { Ruler::EMPTY })
}

pub fn traced(stylus: &Stylus, shape: &Shape) -> Dots {
    let dots = |rect: Rect| {
        (rect.top..rect.bottom)
            .flat_map(move |row| (rect.left..rect.right).map(move |column| (row, column)))
    };
    rects(stylus, shape).into_iter().flat_map(dots).collect()
}

/// Each pixel as a square of dots.
pub fn enlarged(bitmap: &Bitmap, times: usize) -> Dots {
    let all = (0..bitmap.len() * times)
        .flat_map(|row| (0..bitmap[0].len() * times).map(move |column| (row, column)));
    all.filter(|(row, column)| bitmap[row / times][column / times])
        .map(|(row, column)| (row as i16, column as i16))
        .collect()
}

pub fn columns_of(dots: &Dots, row: i16) -> Vec<i16> {
    dots.range((row, i16::MIN)..=(row, i16::MAX))
        .map(|&(_, column)| column)
        .collect()
}
