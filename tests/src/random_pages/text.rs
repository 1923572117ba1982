//! Text in every mode, style and colour, in the Font Manager's fonts and in an application's own.

use super::sketch::{Grain, Sketch, WIDTH};
use crate::gsos::family::{COURIER, GENEVA, HELVETICA, SHASTON, TIMES, VENICE};
use crate::gsos::{Argument, Font, Job, Place, tool};
use crate::inputs;

/// Times 11 is scaled for the screen too.
const FONTS: [(u16, u8); 8] = [
    (TIMES, 12),
    (TIMES, 14),
    (TIMES, 11),
    (HELVETICA, 14),
    (COURIER, 12),
    (GENEVA, 10),
    (VENICE, 14),
    (SHASTON, 8),
];
const WORDS: [&str; 8] = [
    "Wolf", "jig", "HEM", "a box", "Quay", "42%", "fly, Tom", "minimum",
];
const FORE_COPY: u16 = 4;
const CHARACTERS_PER_PAGE: u64 = 8;
const LOCKED: u16 = 0x8000;

fn draw_bytes(job: &mut Job, bytes: &[u8]) {
    let text = job.constant(bytes);
    job.call(tool::DRAW_TEXT, inputs![text, bytes.len() as u16]);
}

fn set_colours(sketch: &mut Sketch, mode: u16, fore: u8, back: u8) {
    let [fore, back] = [fore ^ sketch.recolouring, back].map(|colour| u16::from(colour) * 0x1111);
    sketch.job.call(tool::SET_TEXT_MODE, inputs![mode]);
    sketch.job.call(tool::SET_FORE_COLOR, inputs![fore]);
    sketch.job.call(tool::SET_BACK_COLOR, inputs![back]);
}

/// Eight characters, well apart. Any 32 pages running have all 256.
pub fn draw_characters(sketch: &mut Sketch, page: u64) {
    let (family, size) = sketch.pick(&FONTS);
    sketch.job.font(Font(family, size, 0));
    set_colours(sketch, FORE_COPY, 0, 15);
    let first = (page * CHARACTERS_PER_PAGE) as u8;
    let codes = (0..CHARACTERS_PER_PAGE as u8).map(|index| char::from(first + index));
    sketch.drawing.kind = "characters";
    sketch.drawing.words = codes.filter(char::is_ascii_graphic).collect();
    sketch.note(
        Grain::Letters,
        format!("characters from {first:02X} in {family} at {size}"),
    );
    for index in 0..CHARACTERS_PER_PAGE as i32 {
        let pitch = WIDTH / CHARACTERS_PER_PAGE as i32;
        sketch
            .job
            .move_to(sketch.lane[1] + 4 + index * pitch, sketch.lane[0] + 17);
        sketch
            .job
            .call(tool::DRAW_CHAR, inputs![i32::from(first) + index]);
    }
}

/// A font of two letters, A and B, each 16 by 8 pixels in blocks of 8 by 4. Returns its handle.
fn set_own_font(sketch: &mut Sketch) -> Argument {
    // It may even claim to be one of the Font Manager's.
    let (family, size) = sketch.pick(&[(0x7E01, 8), (0x7E01, 8), (TIMES, 12), (0, 0)]);
    let halves = [(); 2].map(|()| [(); 4].map(|()| sketch.pick(&[0x00, 0xFF])));
    sketch.note(
        Grain::Letters,
        format!("own font {family} at {size}, {halves:02X?}"),
    );
    let header = [
        6, family, 0, size, 0x0101, 24, 0, 65, 66, 24, 0, 0, 16, 8, 25, 8, 0, 0, 2,
    ];
    let tables: [u16; 8] = [0, 16, 32, 32, 24, 24, 0xFFFF, 0xFFFF];
    let mut bytes = Vec::from_iter(header.iter().flat_map(|word| word.to_le_bytes()));
    bytes.extend(halves.iter().flat_map(|half| half.repeat(4)));
    bytes.extend(tables.iter().flat_map(|word| word.to_le_bytes()));

    let job = &mut *sketch.job;
    let length = Argument::Long(bytes.len() as u32);
    let inputs = inputs![length, Place::USER_ID.word(), LOCKED, Argument::NULL];
    let handle = job.call_for(2, tool::NEW_HANDLE, inputs).long();
    let bytes = job.constant(&bytes);
    job.call(tool::PTR_TO_HAND, inputs![bytes, handle, length]);
    job.call(tool::SET_FONT, &[handle]);
    job.call(tool::SET_TEXT_FACE, inputs![0]);
    handle
}

/// A picture of the application's can hold only the Font Manager's fonts.
pub fn draw(sketch: &mut Sketch, is_in_picture: bool) {
    let (family, size) = sketch.pick(&FONTS);
    let style = if sketch.one_in(2) {
        sketch.random.u8(..32) & sketch.random.u8(..32)
    } else {
        0
    };
    let own_font = (!is_in_picture && sketch.one_in(6)).then(|| set_own_font(sketch));
    let mut words = [sketch.pick(&WORDS), sketch.pick(&WORDS)];
    match own_font {
        Some(_) => words = ["AB", "BA"],
        None => sketch.job.font(Font(family, size, style)),
    }
    sketch.drawing.kind = match (own_font, style) {
        (Some(_), _) => "text in its own font",
        (None, 0) => "text",
        (None, _) => "styled text",
    };
    if !sketch.is_clipped {
        sketch.drawing.words = words.concat().replace(' ', "");
    }
    let any_mode = sketch.random.u16(..8) | sketch.pick(&[0, 0, 0x8000]);
    let mode = sketch.pick(&[0, 0, FORE_COPY, any_mode, any_mode]);
    let (fore, back) = if sketch.one_in(2) {
        (0, 15)
    } else {
        (sketch.colour(), sketch.colour())
    };
    set_colours(sketch, mode, fore, back);
    let extras = sketch.pick(&[(0.0, 0.0), (0.0, 0.0), (0.0, 0.0), (6.5, 0.0), (0.0, 2.25)]);
    sketch.job.extras(extras.0, extras.1);
    let h = sketch.lane[1] + sketch.random.i32(-4..100);
    let v = sketch.lane[0] + sketch.random.i32(16..20);
    let what = format!(
        "{words:?} at {h}, {v} in {family} at {size}, style {style:X}, mode {mode:X}, {fore} on {back}, extras {extras:?}"
    );
    sketch.note(
        if style == 0 {
            Grain::Letters
        } else {
            Grain::Styled
        },
        what,
    );

    if sketch.one_in(4) {
        sketch.log.push("after an empty string".into());
        sketch.job.move_to(h, v);
        draw_bytes(sketch.job, b"");
    }
    sketch.job.move_to(h, v);
    // The second starts wherever the first has left the pen.
    let is_by_letters = sketch.one_in(3);
    if is_by_letters {
        sketch.log.push("a letter at a time".into());
    }
    for word in words {
        if is_by_letters {
            for letter in word.bytes() {
                sketch.job.call(tool::DRAW_CHAR, inputs![i32::from(letter)]);
            }
        } else {
            draw_bytes(sketch.job, word.as_bytes());
        }
    }
    sketch.job.extras(0.0, 0.0);
    if let Some(handle) = own_font {
        sketch.job.font(Font(SHASTON, 8, 0));
        sketch.job.call(tool::DISPOSE_HANDLE, &[handle]);
    }
}

/// As a table draws a long cell: once for each pane, of which the first shows none of it.
pub fn draw_in_panes(sketch: &mut Sketch) {
    let [top, left, bottom, right] = sketch.lane;
    let seed = sketch.random.u64(..);
    for pane in [
        [bottom + 400, left, bottom + 420, right],
        [top, left, bottom, left + 120],
    ] {
        sketch.log.push(format!("pane {pane:?}"));
        sketch.job.with_rect(tool::CLIP_RECT, pane);
        sketch.is_clipped = true;
        sketch.random.seed(seed);
        draw(sketch, false);
    }
    sketch.unclip();
}
