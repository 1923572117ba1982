//! One random page: three lanes, each with a few drawings.

use super::sketch::{Drawing, Grain, LANE_ROWS, LANES, Sketch, Version, WIDTH};
use super::{maps, shapes, text};
use crate::gsos::{Argument, Job, tool};
use crate::inputs;

/// A picture of the application's own, which pages draw within theirs.
pub struct Picture {
    pub handle: Argument,
    grain: Grain,
    log: Vec<String>,
}

pub struct Page {
    pub seed: u64,
    /// Of each lane.
    pub grains: Vec<Grain>,
    pub drawings: Vec<Drawing>,
    pub log: Vec<String>,
}

pub fn record_picture(job: &mut Job, seed: u64, mode: u16, recolouring: u8) -> Picture {
    let mut sketch = Sketch::new(job, !seed, mode);
    sketch.recolouring = recolouring;
    sketch.unclip();
    let frame = sketch.job.rect(sketch.lane);
    let handle = sketch
        .job
        .call_for(2, tool::OPEN_PICTURE, inputs![frame])
        .long();
    for _ in 0..2 {
        draw_anything(&mut sketch, true);
    }
    sketch.job.call(tool::CLOSE_PICTURE, &[]);
    Picture {
        handle,
        grain: sketch.grain,
        log: sketch.log,
    }
}

fn draw_anything(sketch: &mut Sketch, is_in_picture: bool) {
    sketch.clipped(|sketch| match sketch.random.u8(..6) {
        0..3 => shapes::draw(sketch),
        3 | 4 => text::draw(sketch, is_in_picture),
        _ => maps::draw(sketch),
    });
}

fn draw_picture(sketch: &mut Sketch, picture: &Picture) {
    let [top, left, ..] = sketch.lane;
    let (height, width) = sketch.pick(&[
        (LANE_ROWS, WIDTH),
        (LANE_ROWS, WIDTH),
        (20, 144),
        (LANE_ROWS, 2 * WIDTH),
    ]);
    sketch.drawing.kind = "picture";
    sketch.note(
        picture.grain,
        format!("picture at {width} x {height}: {}", picture.log.join("; ")),
    );
    let frame = sketch.job.rect([top, left, top + height, left + width]);
    sketch
        .job
        .call(tool::DRAW_PICTURE, inputs![picture.handle, frame]);
}

/// With a recoloured drawing, `pictures` has the page's picture and then that one recoloured.
pub fn draw(job: &mut Job, seed: u64, mode: u16, pictures: &[Picture], version: Version) -> Page {
    let mut sketch = Sketch::new(job, seed, mode);
    sketch.version = version;
    sketch.unclip();
    let lane = |number| {
        sketch.in_lane(number, |sketch| match sketch.random.u8(..10) {
            _ if number == (seed % LANES as u64) as i32 => {
                sketch.one_drawing(|sketch| text::draw_characters(sketch, seed));
            }
            0 => sketch.one_drawing(maps::draw_plainly),
            1 => sketch.one_drawing(text::draw_in_panes),
            2 if sketch.one_in(2) => sketch.one_drawing(|sketch| {
                draw_picture(sketch, &pictures[usize::from(sketch.recolouring != 0)]);
            }),
            2 => sketch.one_drawing(|sketch| {
                sketch.log.push("recorded in this port".into());
                let picture = record_picture(sketch.job, seed, mode, sketch.recolouring);
                draw_picture(sketch, &picture);
                sketch.job.call(tool::KILL_PICTURE, &[picture.handle]);
            }),
            count => {
                for _ in 0..=count % 3 {
                    sketch.one_drawing(|sketch| draw_anything(sketch, false));
                }
            }
        })
    };
    let grains = (0..LANES).map(lane).collect();
    Page {
        seed,
        grains,
        drawings: sketch.drawings,
        log: sketch.log,
    }
}
