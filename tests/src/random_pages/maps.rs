//! Pixel maps: strokes and dithers at every column, whole or in part, scaled, masked and in any mode.

use super::sketch::{Grain, Sketch};
use crate::gsos::{Argument, PixelMap, tool};
use crate::inputs;

const WIDTH: i32 = 128;
const HEIGHT: i32 = 20;
const MODES: [u16; 8] = [0, 1, 2, 3, 0x8000, 0x8001, 0x8002, 0x8003];

/// Strokes of up to three pixels in one value on another, as text has, and one flat colour.
fn strokes(sketch: &mut Sketch) -> PixelMap {
    let values = if sketch.mode == 640 { 4 } else { 16 };
    let ground = sketch.random.u8(..values);
    let ink = (ground + sketch.random.u8(1..values)) % values;
    let flat = sketch.colour();
    let flat_start = sketch.random.i32(0..WIDTH - 24);
    let mut row = || {
        let mut row = Vec::new();
        while row.len() < WIDTH as usize {
            row.extend([ink].repeat(sketch.random.usize(1..=3)));
            row.extend([ground].repeat(sketch.random.usize(2..=6)));
        }
        row
    };
    let rows = [row(), row(), row(), row()];
    sketch.log.push(format!(
        "strokes of {ink} on {ground}, colour {flat} from {flat_start}"
    ));
    let flipped = sketch.recolouring % values;
    sketch.drawing.kind = "pixel map";
    PixelMap::new(sketch.mode, WIDTH, HEIGHT, |x, y| {
        flipped
            ^ match (flat_start..flat_start + 24).contains(&x) {
                true if values == 4 => [flat >> 2, flat & 3][x as usize % 2],
                true => flat,
                false => rows[y as usize / 5][x as usize],
            }
    })
}

/// Copies the whole of a map, so that each pixel can be looked for.
pub fn draw_plainly(sketch: &mut Sketch) {
    let map = strokes(sketch);
    let h = sketch.lane[1] + sketch.random.i32(-6..60);
    sketch.note(Grain::Pixels, format!("map at {h}"));
    sketch.job.pixels(h, sketch.lane[0] + 3, &map);
}

pub fn draw(sketch: &mut Sketch) {
    let map = strokes(sketch);
    let mode = if sketch.one_in(2) {
        sketch.pick(&MODES)
    } else {
        0
    };
    let top = sketch.random.i32(0..8);
    let left = sketch.random.i32(0..40);
    let from = [
        top,
        left,
        sketch.random.i32(top + 6..=HEIGHT),
        sketch.random.i32(left + 30..=WIDTH),
    ];
    let v = sketch.lane[0] + 3;
    let h = sketch.lane[1] + sketch.random.i32(-10..90);
    let location = sketch.job.location(&map);
    let source = sketch.job.rect(from);
    if sketch.one_in(2) {
        sketch.note(
            Grain::Outline,
            format!("{from:?} of it to {h}, {v}, mode {mode:X}"),
        );
        return sketch
            .job
            .call(tool::PP_TO_PORT, inputs![location, source, h, v, mode]);
    }
    let width = (from[3] - left) * sketch.pick(&[1, 2]);
    let to = [v, h, v + sketch.pick(&[from[2] - top, HEIGHT]), h + width];
    let mask = sketch.one_in(2).then(|| sketch.region());
    sketch.note(
        Grain::Outline,
        format!(
            "{from:?} of it to {to:?}, mode {mode:X}, masked {}",
            mask.is_some()
        ),
    );
    let port = sketch.job.call_for(2, tool::GET_PORT, &[]).long();
    let target = sketch.job.rect(to);
    let inputs = inputs![
        location,
        port,
        source,
        target,
        mode,
        mask.unwrap_or(Argument::NULL)
    ];
    sketch.job.call(tool::COPY_PIXELS, inputs);
    if let Some(mask) = mask {
        sketch.job.call(tool::DISPOSE_RGN, &[mask]);
    }
}
