//! The pages that the benchmark times and that tests compare with recorded ones.

use super::family::{COURIER, GENEVA, HELVETICA, TIMES};
use super::style::{BOLD, ITALIC, PLAIN, UNDERLINE};
use super::{Font, Job, PixelMap, tool};
use crate::inputs;

const PROSE: &str = "The quick brown fox jumps over the lazy dog. \
    Pack my box with five dozen liquor jugs. How vexingly quick daft zebras jump! \
    Sphinx of black quartz, judge my vow; 0123456789.";
const LETTER_HEIGHT: i32 = 378;
const MARGIN: i32 = 10;

/// Endless lines of at most `columns` characters.
pub fn prose(columns: usize) -> impl Iterator<Item = String> {
    let mut words = PROSE.split(' ').cycle().peekable();
    std::iter::from_fn(move || {
        let mut line = String::from(words.next()?);
        while let Some(word) = words.next_if(|word| line.len() + 1 + word.len() <= columns) {
            line = format!("{line} {word}");
        }
        Some(line)
    })
}

fn fill_with_prose(page: &mut Job, font: Font, columns: usize, height: i32) {
    page.font(font);
    let size = i32::from(font.1);
    let pitch = size + 2;
    for (row, line) in (0..height / pitch).zip(prose(columns)) {
        page.text(MARGIN, size + row * pitch - 1, &line);
    }
}

pub fn text(page: &mut Job) {
    fill_with_prose(page, Font(TIMES, 12, PLAIN), 100, LETTER_HEIGHT);
}

pub fn condensed(page: &mut Job) {
    fill_with_prose(page, Font(TIMES, 12, PLAIN), 100, 2 * LETTER_HEIGHT);
}

/// Geneva has no large strikes.
pub fn scaled(page: &mut Job) {
    fill_with_prose(page, Font(GENEVA, 12, PLAIN), 100, LETTER_HEIGHT);
}

/// About as many characters as [`text`], in fewer and longer lines.
pub fn landscape(page: &mut Job) {
    fill_with_prose(page, Font(TIMES, 12, PLAIN), 118, 320);
}

pub fn graphics(page: &mut Job) {
    page.frame_rect([0, 0, LETTER_HEIGHT, 640]);
    for i in 0..16 {
        page.pen_colour(i as u8);
        page.paint_rect([10, 10 + i * 39, 60, 45 + i * 39]);
    }
    page.call(tool::SET_SOLID_PEN_PAT, inputs![0]);
    for i in 0..10 {
        let oval = [70 + i * 6, 10 + i * 14, 200 - i * 6, 310 - i * 14];
        page.with_rect(tool::FRAME_OVAL, oval);
    }
    page.with_rect(tool::PAINT_OVAL, [70, 330, 200, 630]);
    for i in 0..21 {
        page.line((10, 368), (10 + i * 15, 210));
    }
    let pixel = |x: i32, y: i32| {
        let pair = [[0, 0], [3, 3], [0, 3], [3, 0]][(x / 16 + y / 8) as usize % 4];
        pair[x as usize % 2]
    };
    page.pixels(350, 225, &PixelMap::new(640, 256, 128, pixel));
}

/// Each line has three runs, in different fonts and styles.
pub fn mixed(page: &mut Job) {
    let fonts = [
        Font(TIMES, 12, PLAIN),
        Font(TIMES, 12, BOLD),
        Font(HELVETICA, 12, PLAIN),
        Font(TIMES, 12, ITALIC),
        Font(COURIER, 12, PLAIN),
        Font(HELVETICA, 12, BOLD),
        Font(TIMES, 12, UNDERLINE),
    ];
    let mut runs = fonts.into_iter().cycle().zip(prose(30));
    for row in 0..LETTER_HEIGHT / 14 {
        page.move_to(MARGIN, 11 + row * 14);
        for (font, words) in runs.by_ref().take(3) {
            page.font(font);
            page.draw(&format!("{words} "));
        }
    }
}

/// Three sections, each with a rule just under its heading.
pub fn ruled(page: &mut Job) {
    let mut lines = prose(100);
    for (section, heading) in (0..).zip(["Foxes", "Liquor jugs", "Zebras"]) {
        let top = section * LETTER_HEIGHT / 3;
        page.font(Font(HELVETICA, 14, BOLD));
        page.text(MARGIN, top + 16, heading);
        page.line((MARGIN, top + 18), (630, top + 18));
        page.font(Font(TIMES, 12, PLAIN));
        for (row, line) in (0..7).zip(&mut lines) {
            page.text(MARGIN, top + 33 + row * 14, &line);
        }
    }
}

/// No strike on Apple's disks is five times one of these sizes.
pub fn odd_sizes(page: &mut Job) {
    let mut top = 0;
    for (family, size) in [(TIMES, 9), (HELVETICA, 10), (TIMES, 18), (HELVETICA, 24)] {
        page.font(Font(family, size, PLAIN));
        let pitch = i32::from(size) + 2;
        for line in prose(1200 / usize::from(size)).take((LETTER_HEIGHT / 4 / pitch) as usize) {
            top += pitch;
            page.text(MARGIN, top - 3, &line);
        }
    }
}

/// Thirteen faces, as on a newsletter.
pub fn specimen(page: &mut Job) {
    let mut baseline = 4;
    for font in [
        Font(TIMES, 12, PLAIN),
        Font(TIMES, 12, ITALIC),
        Font(TIMES, 12, BOLD),
        Font(TIMES, 10, PLAIN),
        Font(HELVETICA, 12, PLAIN),
        Font(HELVETICA, 12, BOLD),
        Font(COURIER, 10, PLAIN),
        Font(GENEVA, 9, PLAIN),
        Font(GENEVA, 10, PLAIN),
        Font(GENEVA, 12, PLAIN),
        Font(TIMES, 24, BOLD | ITALIC),
        Font(TIMES, 36, PLAIN),
        Font(HELVETICA, 48, BOLD),
    ] {
        page.font(font);
        baseline += i32::from(font.1) + 3;
        page.text(MARGIN, baseline, "Quick brown foxes & 1234");
    }
}

/// A sunset over hills that fills a 320-mode page, in a colour table of its own.
pub fn picture(page: &mut Job) {
    const TABLE: [u16; 16] = [
        0x000, 0x337, 0x549, 0x85A, 0xB69, 0xE77, 0xF95, 0xFB4, 0xFE6, 0x6A5, 0x384, 0x153, 0x27B,
        0x5AD, 0xADE, 0xFFF,
    ];
    let pixel = |x: i32, y: i32| {
        let across = f64::from(x);
        let down = f64::from(y);
        let is_under = |level: f64, height: f64, length: f64| {
            down > level + height * (across / length + level).sin() + 3.0 * (across / 9.0).cos()
        };
        // Neighbouring colours are dithered into each other, as painted and scanned pictures are.
        let dither = f64::from((x + y) % 2) * 0.4;
        match () {
            _ if y >= 300 => 12 + ((across / 23.0 + down * 0.7).sin() * 1.4 + 1.5) as u8,
            _ if is_under(272.0, 14.0, 31.0) => 11,
            _ if is_under(244.0, 16.0, 47.0) => 10,
            _ if is_under(212.0, 20.0, 38.0) => 9,
            _ if (across - 205.0).hypot((down - 170.0) * 1.1) < 48.0 => 8,
            _ => (1.0 + down / 31.0 + dither).min(7.0) as u8,
        }
    };
    page.colour_table(TABLE);
    page.pixels(0, 0, &PixelMap::new(320, 320, LETTER_HEIGHT, pixel));
}

/// A map's worth of small labelled objects, all over the page.
pub fn scatter<const COUNT: usize>(page: &mut Job) {
    // QuickDraw's Random.
    let mut seed = 7_u64;
    let mut random = |mask: u64| {
        seed = seed * 16_807 % 0x7FFF_FFFF;
        (seed & mask) as i32
    };
    page.font(Font(GENEVA, 10, PLAIN));
    for _ in 0..COUNT {
        let top = random(255);
        let left = random(511);
        let frame = [top, left, top + 8, left + 16];
        page.with_rect(tool::ERASE_RECT, frame);
        page.with_rect(tool::FRAME_OVAL, frame);
        page.text(left + 16, top + 8, "Elm");
    }
}

/// The sixteen colours of a 320-mode page, side by side from its top to its bottom.
pub fn bars(page: &mut Job) {
    for colour in 0..16 {
        page.pen_colour(colour as u8);
        page.paint_rect([0, 20 * colour, LETTER_HEIGHT, 20 * colour + 20]);
    }
}
