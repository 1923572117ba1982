//! Fills an outline on a one-bit surface. Letters and shapes both come here.

use print_outline::{Crossings, Outline, Rule};
use stylewriter_page::geometry::Turn;
use stylewriter_raster::{Filling, Surface, add_crossings, fill_crossings};
use toolbox_sys::Rect;

pub struct Brush {
    pub rule: Rule,
    /// The dots of each row of the surface in turn, twice over.
    pub pattern: [u16; 8],
}

impl Brush {
    pub const FOR_LETTERS: Self = Self {
        rule: Rule::Winding,
        pattern: [u16::MAX; 8],
    };
}

/// `part` and `surface`'s bounds are measured from the outline's pen, after the `turn`.
pub fn fill(
    outline: &Outline,
    mut part: Rect,
    crossings: &mut Crossings,
    turn: Turn,
    surface: &Surface,
    brush: &Brush,
) {
    part.intersect(&surface.bounds);
    if part.is_empty() {
        return;
    }
    let first_row = (part.top - surface.bounds.top) as u16;
    let origin = outline.origin(turn.is_landscape);
    let pen_column = origin.h << u8::from(turn.is_doubled);
    let mut filling = Filling {
        start: surface.start.plus_in_bank(first_row * surface.row_step),
        column_step: surface.column_step,
        row_step: surface.row_step,
        origin: pen_column + surface.bounds.left,
        left: (pen_column + part.left) as u16,
        right: (pen_column + part.right) as u16,
        is_doubled: turn.is_doubled.into(),
        inside: brush.rule.inside(),
        phase: first_row,
        pattern: brush.pattern,
    };
    let rows = (origin.v + part.top) as u16..(origin.v + part.bottom) as u16;
    let add =
        |crossings: &mut Crossings| add_crossings(crossings, outline.points(), turn.is_landscape);
    crossings.scan(rows, &add, &mut |crossings| {
        fill_crossings(crossings, &filling);
        let rows = crossings.rows();
        filling.start = filling
            .start
            .plus_in_bank((rows.end - rows.start) * filling.row_step);
        filling.phase += rows.end - rows.start;
    });
}
