//! What is on the page. It is laid out on a grid, which is stretched over the printer's rPage.

use toolbox_sys::font::family::{COURIER, GENEVA, HELVETICA, TIMES, VENICE};
use toolbox_sys::font::style::{BOLD, ITALIC, OUTLINE, PLAIN, SHADOW, UNDERLINE};
use toolbox_sys::font::{FontId, install_font};
use toolbox_sys::quickdraw::{
    self, frame_oval, frame_rect, line_to, move_to, paint_oval, paint_rect, pen_normal, set_pen_pat,
};
use toolbox_sys::{Point, Rect};

const GRID_WIDTH: i16 = 640;
const GRID_HEIGHT: i16 = 756;
const LEFT: i16 = 40;
const RIGHT: i16 = GRID_WIDTH - LEFT;
const LINE_PITCH: i16 = 28;

const FAMILIES: [(u16, u8, &[u8]); 5] = [
    (TIMES, 14, b"Times"),
    (HELVETICA, 14, b"Helvetica"),
    (COURIER, 12, b"Courier"),
    (GENEVA, 12, b"Geneva"),
    (VENICE, 14, b"Venice"),
];

const STYLES: [(u8, &[u8]); 6] = [
    (PLAIN, b"Plain"),
    (BOLD, b"Bold"),
    (ITALIC, b"Italic"),
    (UNDERLINE, b"Underline"),
    (OUTLINE, b"Outline"),
    (SHADOW, b"Shadow"),
];

pub fn draw(page: Rect) {
    let grid = Grid(page);
    frame_rect(&page);
    title(&grid);
    grid.heading(160, b"Fonts and styles");
    fonts(&grid, 196);
    grid.heading(396, b"Colours, or their greys");
    colours(&grid, 420);
    grid.heading(520, b"Lines and ovals");
    shapes(&grid, 544, 724);
}

fn title(grid: &Grid) {
    grid.font(TIMES, 24, BOLD);
    grid.text(72, LEFT, b"Apple IIGS Printer Test Page");
    grid.font(TIMES, 14, ITALIC);
    grid.text(
        104,
        LEFT,
        b"The frame marks the edge of the printable area.",
    );
}

fn fonts(grid: &Grid, mut baseline: i16) {
    for (family, size, name) in FAMILIES {
        grid.font(family, size, PLAIN);
        grid.text(baseline, LEFT, name);
        grid.text(
            baseline,
            140,
            b"Sphinx of black quartz, judge my vow. 0123456789",
        );
        baseline += LINE_PITCH;
    }
    let mut left = LEFT;
    for (style, name) in STYLES {
        grid.font(HELVETICA, 14, style);
        grid.text(baseline + 8, left, name);
        left += 100;
    }
}

/// In 640 mode each of the sixteen colours is a pair of pixels.
fn colours(grid: &Grid, top: i16) {
    const PITCH: i16 = (RIGHT - LEFT) / 16;
    for colour in 0..16 {
        let left = LEFT + colour * PITCH;
        let patch = grid.rect(top, left, top + 56, left + PITCH - 5);
        set_colour(colour as u16);
        paint_rect(&patch);
        pen_normal();
        frame_rect(&patch);
    }
}

fn set_colour(colour: u16) {
    set_pen_pat(&[colour * 0x1111; 16]);
}

fn shapes(grid: &Grid, top: i16, bottom: i16) {
    const STRINGS: i16 = 12;
    const RED_ORANGE_YELLOW: [u16; 3] = [7, 6, 14];
    let step = (bottom - top) / STRINGS;
    for string in 0..=STRINGS {
        grid.line(top + string * step, LEFT, bottom, LEFT + string * step);
    }
    for ring in 0..6 {
        frame_oval(&grid.rect(top, 220 + ring * 16, bottom, 400 - ring * 16));
    }
    let mut inset = 0;
    for colour in RED_ORANGE_YELLOW {
        set_colour(colour);
        paint_oval(&grid.rect(top + 2 * inset, 420 + inset, bottom, RIGHT - inset));
        inset += 28;
    }
    pen_normal();
}

struct Grid(Rect);

impl Grid {
    fn point(&self, v: i16, h: i16) -> Point {
        Point {
            v: self.0.top + scale(v, self.0.height(), GRID_HEIGHT),
            h: self.0.left + scale(h, self.0.width(), GRID_WIDTH),
        }
    }

    fn rect(&self, top: i16, left: i16, bottom: i16, right: i16) -> Rect {
        let from = self.point(top, left);
        let to = self.point(bottom, right);
        Rect::new(from.v, from.h, to.v, to.h)
    }

    fn move_to(&self, v: i16, h: i16) {
        let place = self.point(v, h);
        move_to(place.h, place.v);
    }

    fn line(&self, from_v: i16, from_h: i16, to_v: i16, to_h: i16) {
        self.move_to(from_v, from_h);
        let end = self.point(to_v, to_h);
        line_to(end.h, end.v);
    }

    /// The lines of text leave room for a page of half the grid's height. Below that, type shrinks.
    fn font(&self, family: u16, size: u8, style: u8) {
        let fitting = scale(size.into(), self.0.height(), GRID_HEIGHT / 2);
        let size = size.min(fitting as u8);
        // If the family is not installed, the Font Manager stands another in.
        let _ = install_font(
            FontId {
                family,
                style,
                size,
            },
            0,
        );
    }

    fn text(&self, baseline: i16, left: i16, text: &[u8]) {
        self.move_to(baseline, left);
        quickdraw::draw(text);
    }

    fn heading(&self, rule: i16, text: &[u8]) {
        self.font(HELVETICA, 12, BOLD);
        self.text(rule - 8, LEFT, text);
        self.line(rule, LEFT, rule, RIGHT);
    }
}

fn scale(value: i16, times: i16, over: i16) -> i16 {
    (i32::from(value) * i32::from(times) / i32::from(over)) as i16
}
