//! What is on the page, which is 640 by 756 pixels.

use crate::still_life;
use iigs_tests::harness::{Drawing, Family, FontId, PixelMap, Rect, Verb};

/// In 640 mode the left and the right pixel of a pair each have four colours.
const LEFT_GREYS: [u16; 4] = [0, 2, 13, 15];
const RIGHT_GREYS: [u16; 4] = [0, 5, 9, 15];
pub const COLOURS: [u16; 16] = {
    let mut colours = [0; 16];
    let mut index = 0;
    while index < 16 {
        colours[index] = 0x111 * [LEFT_GREYS, RIGHT_GREYS][index / 4 % 2][index % 4];
        index += 1;
    }
    colours
};

const BLACK: u8 = 0;
const WHITE: u8 = 15;
const LEFT: i32 = 32;
const RIGHT: i32 = 608;
const PICTURE_ROWS: usize = 270;

const INTRODUCTION: [&str; 4] = [
    "This page went through the driver's own 65816 code, compiled from Rust. The driver",
    "recorded it, set its text, drew its bands, toned them and coded each row. The rows left",
    "through an emulated serial chip at 57600 baud, and a virtual StyleWriter put the dots",
    "where it was told to. No ROM or system file was needed.",
];

/// From 0 for black to 1 for white.
fn brightness(pair: u8) -> f32 {
    f32::from(LEFT_GREYS[usize::from(pair >> 2)] + RIGHT_GREYS[usize::from(pair & 3)]) / 30.0
}

/// From dark to light. Black beside white is left out, as the driver takes it for an edge.
fn greys() -> Vec<u8> {
    let mut pairs = Vec::from_iter((0..16).filter(|pair| !matches!(pair, 0b0011 | 0b1100)));
    pairs.sort_by(|&a, &b| brightness(a).total_cmp(&brightness(b)));
    pairs
}

fn picture() -> PixelMap {
    const DITHER: [[f32; 2]; 2] = [[0.125, 0.625], [0.875, 0.375]];
    let greys = greys();
    let pairs = (RIGHT - LEFT) as usize / 2;
    PixelMap::new(pairs as u16 / 2, PICTURE_ROWS, |x, y| {
        // A pair is 1/40 inch wide, and a row 1/72 inch tall.
        let across = (x as f32 - pairs as f32 / 2.0) / 40.0;
        let up = (PICTURE_ROWS as f32 / 2.0 - y as f32) / 72.0;
        let wanted = still_life::brightness(across, up);
        let lighter = greys.partition_point(|&grey| brightness(grey) < wanted);
        let lighter = lighter.clamp(1, greys.len() - 1);
        let dark = greys[lighter - 1];
        let light = greys[lighter];
        let share = (wanted - brightness(dark)) / (brightness(light) - brightness(dark));
        if share > DITHER[y % 2][x % 2] {
            light
        } else {
            dark
        }
    })
}

pub fn drawings() -> Vec<Drawing> {
    let text = |v, h, font, colour, text: &str| Drawing::Text((v, h), font, colour, text.into());
    let bold = |size| FontId {
        is_bold: true,
        ..FontId::plain(Family::Sans, size)
    };
    let heading = |v, title| {
        let rule = Drawing::Line((v + 4, LEFT), (v + 4, RIGHT - 1));
        [text(v, LEFT, bold(12), BLACK, title), rule]
    };
    let mut page = vec![
        Drawing::Rect(Verb::Paint, Rect::new(20, LEFT, 68, RIGHT), BLACK),
        text(53, LEFT + 16, bold(24), WHITE, "StyleWriter test page"),
        text(
            53,
            RIGHT - 100,
            FontId::plain(Family::Sans, 14),
            WHITE,
            "Apple IIGS",
        ),
    ];
    for (v, line) in (94..).step_by(16).zip(INTRODUCTION) {
        page.push(text(v, LEFT, FontId::plain(Family::Serif, 13), BLACK, line));
    }

    page.extend(heading(176, "Text at 360 dots to the inch"));
    let mut v = 184;
    for (family, size) in [
        (Family::Sans, 8),
        (Family::Serif, 10),
        (Family::Sans, 13),
        (Family::Serif, 17),
        (Family::Serif, 22),
    ] {
        v += i32::from(size) + 7;
        let sample = format!("{size} point: Pack my box with five dozen liquor jugs.");
        page.push(text(v, LEFT, FontId::plain(family, size), BLACK, &sample));
    }

    page.extend(heading(326, "Greys"));
    let greys = greys();
    let edge = |step: usize| LEFT + (RIGHT - LEFT) / 4 * step as i32 / greys.len() as i32 * 4;
    for (step, &grey) in greys.iter().enumerate() {
        let patch = Rect::new(340, edge(step), 392, edge(step + 1));
        page.push(Drawing::Rect(Verb::Paint, patch, grey));
    }
    page.push(Drawing::Rect(
        Verb::Frame,
        Rect::new(340, LEFT, 392, RIGHT),
        BLACK,
    ));

    page.extend(heading(428, "A 640-mode pixel map"));
    let frame = Rect::new(442, LEFT, 442 + PICTURE_ROWS as i32, RIGHT);
    page.push(Drawing::Pixels((frame.top, frame.left), picture()));
    page.push(Drawing::Rect(Verb::Frame, frame, BLACK));
    page
}
