//! Small drawings that many tests print, and a check of where ink is.

use iigs_tests::gsos::{Font, Job, Rect, family, ink, style, tool};
use virtual_printer::{Bounds, Page};

pub const ABORTED: u32 = 0x0080;
pub const TIMES_12: Font = Font(family::TIMES, 12, style::PLAIN);
pub const BOX: Rect = [10, 20, 30, 100];

pub fn a_box(page: &mut Job) {
    page.paint_rect(BOX);
}

/// A line of text, an oval and a grey, which fit on any paper in either mode.
pub fn a_little_of_everything(page: &mut Job) {
    page.font(TIMES_12);
    page.text(10, 14, "Sphinx of black quartz");
    page.with_rect(tool::FRAME_OVAL, [20, 10, 40, 100]);
    page.pen_colour(6);
    page.paint_rect([20, 110, 40, 160]);
}

#[track_caller]
pub fn assert_ink_at(page: &Page, expected: Bounds) {
    const ROUNDING: usize = 2;
    let is_there = |bounds| ink::distance(bounds, expected) <= ROUNDING;
    let bounds = page.ink_bounds();
    assert!(
        bounds.is_some_and(is_there),
        "the ink is at {bounds:?}, not {expected:?}"
    );
}

/// Those that the environment's `variable` lists, such as `7,100..600`, or else the `usual` ones.
pub fn seeds(variable: &str, usual: &str) -> Vec<u64> {
    let list = std::env::var(variable).unwrap_or(usual.into());
    let number = |text: &str| -> u64 {
        let number = text.parse();
        number.unwrap_or_else(|_| panic!("{variable} lists seeds and ranges"))
    };
    let range = |item: &str| match item.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(item)..number(item) + 1,
    };
    list.split(',').flat_map(range).collect()
}
