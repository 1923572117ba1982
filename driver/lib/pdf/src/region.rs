//! Reads a QuickDraw region as rectangles.
//!
//! After its size and bounds come rows, each its number and the columns at which the rows below
//! differ from those above.

use heapless::Vec;
use toolbox_sys::Rect;

/// In one row.
pub const MOST_EDGES: usize = 1300;
const END: i16 = 0x3FFF;
pub const HEADER_WORDS: u16 = 5;

/// A region's or a polygon's word of that number. Its memory may move between calls.
pub type Words<'a> = &'a dyn Fn(u16) -> i16;

pub type Edges = Vec<i16, MOST_EDGES>;

pub fn length(words: Words) -> u16 {
    words(0) as u16 / 2
}

pub fn bounds(words: Words) -> Rect {
    Rect::new(words(1), words(2), words(3), words(4))
}

/// Gives `visit` rectangles that make up the region. For a stretch of its outline that runs across,
/// it gives one of no height. False if a row has too many edges.
pub fn scan(words: Words, edges: &mut Edges, visit: &mut dyn FnMut(Rect)) -> bool {
    let length = length(words);
    let mut at = HEADER_WORDS;
    let mut top = 0;
    if length <= HEADER_WORDS {
        let rect = bounds(words);
        if !rect.is_empty() {
            visit(Rect {
                bottom: rect.top,
                ..rect
            });
            visit(rect);
            visit(Rect {
                top: rect.bottom,
                ..rect
            });
        }
        return true;
    }
    let mut next = || {
        at += 1;
        (at <= length)
            .then(|| words(at - 1))
            .filter(|&word| word != END)
    };
    edges.clear();
    while let Some(row) = next() {
        for span in edges.chunks_exact(2) {
            visit(Rect::new(top, span[0], row, span[1]));
        }
        let mut place = 0;
        let mut left = None;
        while let Some(column) = next() {
            while edges.get(place).is_some_and(|&edge| edge < column) {
                place += 1;
            }
            if edges.get(place) == Some(&column) {
                edges.remove(place);
            } else if edges.insert(place, column).is_err() {
                return false;
            }
            match left.take() {
                Some(left) => visit(Rect::new(row, left, row, column)),
                None => left = Some(column),
            }
        }
        top = row;
    }
    true
}
