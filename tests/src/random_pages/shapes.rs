//! Every shape, with every verb, pen mode, pattern and mask.

use super::sketch::{Grain, Sketch};
use crate::gsos::{Argument, tool};
use crate::inputs;

const VERBS: [&str; 5] = ["frame", "paint", "erase", "invert", "fill"];
const FILL: u16 = 4;
const PEN_MODES: [u16; 8] = [0, 1, 2, 3, 0x8000, 0x8001, 0x8002, 0x8003];

fn pattern(sketch: &mut Sketch) -> Argument {
    let colours = [(); 2].map(|()| sketch.colour() ^ sketch.recolouring);
    let mut bytes = [colours[0] * 0x11; 32];
    let is_wide = sketch.one_in(4);
    if sketch.one_in(3) {
        let kind = sketch.pick(&["speckles", "speckles", "hatching", "stripes", "checker"]);
        let row_bytes = if sketch.mode == 640 && !is_wide { 2 } else { 4 };
        for (at, byte) in bytes.iter_mut().enumerate() {
            let row = at / row_bytes;
            let column = at % row_bytes * 2;
            let [left, right] = [column, column + 1].map(|column| match kind {
                "speckles" => sketch.pick(&colours),
                "hatching" => colours[usize::from((row + column) % 4 == 0)],
                "stripes" => colours[row / 2 % 2],
                _ => colours[(row + column) % 2],
            });
            *byte = left << 4 | right;
        }
        // In 640 mode the second half counts only if the pattern is wide.
        if sketch.mode == 640 && sketch.one_in(2) {
            bytes[16..].fill(colours[1] * 0x11);
        }
        sketch
            .log
            .push(format!("{kind} of {colours:?}, wide {is_wide}"));
    } else {
        sketch.log.push(format!("colour {}", colours[0]));
    }
    sketch
        .job
        .call(tool::SET_ARC_ROT, inputs![u16::from(is_wide) << 15]);
    sketch.job.constant(&bytes).into()
}

fn set_pen(sketch: &mut Sketch) {
    let width = sketch.random.i32(1..=5);
    let height = sketch.random.i32(1..=3);
    let mode = if sketch.one_in(2) {
        sketch.pick(&PEN_MODES)
    } else {
        0
    };
    sketch
        .log
        .push(format!("pen {width} x {height}, mode {mode:X}"));
    sketch.job.call(tool::SET_PEN_SIZE, inputs![width, height]);
    sketch.job.call(tool::SET_PEN_MODE, inputs![mode]);
    if sketch.one_in(12) {
        let mask = [(); 8].map(|()| sketch.random.u8(..));
        sketch.log.push(format!("mask {mask:02X?}"));
        let mask = sketch.job.constant(&mask);
        sketch.job.call(tool::SET_PEN_MASK, inputs![mask]);
    }
}

fn polygon(sketch: &mut Sketch) -> Argument {
    let [top, left, bottom, right] = sketch.rect();
    let count = sketch.random.usize(3..=6);
    let corner = |_| {
        (
            sketch.random.i32(left..=right),
            sketch.random.i32(top..bottom - 1),
        )
    };
    let corners = Vec::from_iter((0..count).map(corner));
    sketch.log.push(format!("polygon {corners:?}"));
    let polygon = sketch.job.call_for(2, tool::OPEN_POLY, &[]).long();
    sketch.job.move_to(corners[0].0, corners[0].1);
    // Half of them are left open.
    for &(h, v) in corners[count % 2..].iter().rev() {
        sketch.job.call(tool::LINE_TO, inputs![h, v]);
    }
    sketch.job.call(tool::CLOSE_POLY, &[]);
    polygon
}

pub fn draw(sketch: &mut Sketch) {
    let kind = sketch.random.u8(..7);
    let verb = sketch.random.u16(..5);
    let rect = sketch.rect();
    let numbers = [sketch.random.i32(4..40), sketch.random.i32(4..20)];
    let angles = [
        sketch.random.i32(-360..360),
        sketch.random.i32(45..330) * sketch.pick(&[-1, 1]),
    ];
    let frame = Argument::from(sketch.job.rect(rect));
    // The calls of each kind are numbered in the order of the verbs.
    let (name, first_call, mut inputs, disposal) = match kind {
        0 => ("rectangle", tool::FRAME_RECT, vec![frame], None),
        1 => ("oval", tool::FRAME_OVAL, vec![frame], None),
        2 => (
            "round rectangle",
            tool::FRAME_R_RECT,
            inputs![frame, numbers[0], numbers[1]].to_vec(),
            None,
        ),
        3 => (
            "arc",
            tool::FRAME_ARC,
            inputs![frame, angles[0], angles[1]].to_vec(),
            None,
        ),
        4 => (
            "polygon",
            tool::FRAME_POLY,
            vec![polygon(sketch)],
            Some(tool::KILL_POLY),
        ),
        5 => (
            "region",
            tool::FRAME_RGN,
            vec![sketch.region()],
            Some(tool::DISPOSE_RGN),
        ),
        _ => ("lines", tool::LINE_TO, Vec::new(), None),
    };
    sketch.drawing.kind = name;
    set_pen(sketch);
    let pattern = pattern(sketch);
    sketch.job.call(tool::SET_PEN_PAT, &[pattern]);
    sketch.job.call(tool::SET_BACK_PAT, &[pattern]);
    if inputs.is_empty() {
        let [start, bend, end] = [(); 3].map(|()| sketch.point());
        sketch.note(Grain::Outline, format!("lines {start:?} {bend:?} {end:?}"));
        sketch.job.line(start, bend);
        sketch.job.call(tool::LINE_TO, inputs![end.0, end.1]);
    } else {
        sketch.note(
            Grain::Outline,
            format!(
                "{} {name} {rect:?} {numbers:?} {angles:?}",
                VERBS[usize::from(verb)]
            ),
        );
        inputs.extend((verb == FILL).then_some(pattern));
        sketch.job.call(first_call + (verb << 8), &inputs);
    }
    if let Some(call) = disposal {
        sketch.job.call(call, &inputs[..1]);
    }
    sketch.job.call(tool::PEN_NORMAL, &[]);
}
