//! cargo-semver-checks cannot follow a re-export from another package, and calls the type missing.
//! check-release.sh excuses each type that has a `use` line here, provided that this compiles.

use print_imaging::FontView;
use print_pdf::text::Letter;
use stylewriter_protocol::Row;

pub fn font_view(view: &FontView) {
    let _ = (FontView::at, &view.id, &view.strike);
    let _: (u16, (u16, bool)) = (view.width(0), view.measure(0));
    let _: (u16, u32) = (view.sample_width(), view.bytes());
    let _: (bool, bool) = (view.has(0), view.has_same_glyph(view, 0));
    let _ = |shape| view.read_shape(0, shape);
}

pub fn letter() -> [Letter; 3] {
    let letter = Letter {
        left: 0_i16,
        code: 0_u8,
        width: 0_u8,
        is_in_font: true,
    };
    [letter, letter, Letter::default()]
}

pub fn row(row: &mut Row) -> bool {
    let _: (usize, u16) = (Row::PAGE_BYTES, Row::DOTS_OFFSET);
    let _: &[u8] = row.dots();
    let _: &mut [u8] = row.dots_mut();
    row.clear();
    row.advance(&Row::BLANK, &mut row.clone())
}
