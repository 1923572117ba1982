//! Shapes that the driver draws itself, judged by QuickDraw's drawing of the same page in a band.

use crate::samples::{ABORTED, TIMES_12};
use fastrand::Rng;
use iigs_tests::gsos::w_dev::{AT_180_DPI, COLOUR, CONDENSED, LANDSCAPE, REDUCED};
use iigs_tests::gsos::{Boot, Job, Rect, Report, ink, tool};
use iigs_tests::inputs;
use virtual_printer::{Ink, Model};

const AREA: Rect = [0, 0, 90, 160];
const SHAPES: usize = 14;
const BLACK: u8 = 0;
const WHITE: u8 = 15;
/// Each is a screen mode, and changes to wDev.
const LAYOUTS: [(u16, u16); 8] = [
    (640, 0),
    (640, CONDENSED),
    (640, LANDSCAPE),
    (640, CONDENSED | REDUCED),
    (640, LANDSCAPE | COLOUR),
    (320, 0),
    (320, LANDSCAPE | CONDENSED),
    (320, AT_180_DPI),
];

/// It may reach past the page's top and left.
fn random_rect(random: &mut Rng) -> Rect {
    let top = random.i32(-8..50);
    let left = random.i32(-8..90);
    let height = random.i32(6..34);
    let width = random.i32(8..54);
    [top, left, top + height, left + width]
}

/// The first shapes have the pen that a page starts with.
fn choose_pen_and_clip(page: &mut Job, random: &mut Rng, shape: usize) {
    page.pen_colour(if random.u8(..4) == 0 { WHITE } else { BLACK });
    let width = random.i32(1..5);
    let height = random.i32(1..3);
    if shape >= SHAPES / 2 {
        page.call(tool::SET_PEN_SIZE, inputs![width, height]);
    }
    let clip = [AREA, AREA, random_rect(random)];
    page.with_rect(tool::CLIP_RECT, clip[random.usize(..3)]);
}

/// Over and under text.
fn draw_upright_shapes(page: &mut Job, random: &mut Rng) {
    page.font(TIMES_12);
    for shape in 0..SHAPES {
        choose_pen_and_clip(page, random, shape);
        let rect @ [top, left, bottom, right] = random_rect(random);
        match random.u8(..6) {
            0 => page.frame_rect(rect),
            1 => page.line((right, top), (left, top)),
            2 => page.line((left, top), (left, bottom)),
            3 => {
                page.with_rect(tool::CLIP_RECT, AREA);
                page.text(left.max(4), bottom.max(14), "nun");
            }
            _ => page.paint_rect(rect),
        }
    }
}

/// A band mixes the tones of two pixels at an edge, so these edges lie between its pairs.
fn draw_every_colour(page: &mut Job, _: &mut Rng) {
    for colour in 0..16 {
        let top = colour / 4 * 16;
        let left = colour % 4 * 32;
        page.pen_colour(15 - colour as u8);
        page.paint_rect([top, left, top + 24, left + 48]);
    }
}

fn draw_slopes_and_curves(page: &mut Job, random: &mut Rng) {
    for shape in 0..SHAPES {
        choose_pen_and_clip(page, random, shape);
        let rect @ [top, left, bottom, right] = random_rect(random);
        match shape % 8 {
            0 => page.with_rect(tool::PAINT_OVAL, rect),
            1 => page.with_rect(tool::FRAME_OVAL, rect),
            2 => page.line((left, bottom), (right, top)),
            3 => page.line((right, bottom), (left, top)),
            kind @ (4 | 5) => {
                let across = random.i32(2..=right - left);
                let down = random.i32(2..=bottom - top);
                let rect = page.rect(rect);
                let call = [tool::PAINT_R_RECT, tool::FRAME_R_RECT][kind - 4];
                page.call(call, inputs![rect, across, down]);
            }
            kind => {
                let polygon = page.call_for(2, tool::OPEN_POLY, &[]).long();
                // It is left open.
                page.move_to(left, top);
                for (h, v) in [(right, bottom), (right, top + 2), (left + 3, bottom)] {
                    page.call(tool::LINE_TO, inputs![h, v]);
                }
                page.call(tool::CLOSE_POLY, &[]);
                page.call([tool::PAINT_POLY, tool::FRAME_POLY][kind - 6], &[polygon]);
            }
        }
    }
}

/// For each layout: the page with no band, with one under part of it, and with one under all of it.
fn print_three_ways(name: &str, draw: fn(&mut Job, &mut Rng)) -> Vec<Report> {
    let mut reports = Vec::new();
    for mode in [640, 320] {
        let mut jobs = Vec::new();
        for (seed, (_, changes)) in (0..).zip(LAYOUTS).filter(|(_, layout)| layout.0 == mode) {
            for (way, banded) in [[0; 4], [30, 50, 45, 60], AREA].into_iter().enumerate() {
                let name = format!("{mode}-{changes:03X}-{way}");
                let job = Job::printing_with(&name, changes, |page| {
                    // Only QuickDraw inverts, so this leaves nothing but the need for a band.
                    page.with_rect(tool::INVERT_RECT, banded);
                    page.with_rect(tool::INVERT_RECT, banded);
                    draw(page, &mut Rng::with_seed(seed));
                });
                jobs.push(job.on(if changes & COLOUR == 0 {
                    Model::I
                } else {
                    Model::Color2400
                }));
            }
        }
        reports.extend(
            Boot::default()
                .in_mode(mode)
                .run_all(&format!("{name}-{mode}"), jobs),
        );
    }
    reports
}

fn assert_same_dots(reports: &[Report]) {
    for ways in reports.chunks(3) {
        let wanted = ways[2].page();
        assert!(wanted.count(Ink::Black) > 1000, "{}", ways[2].name);
        for report in &ways[..2] {
            let differences = ink::differences(report.page(), wanted, ink::whole(wanted));
            assert_eq!(differences, 0, "{}", report.name);
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn rectangles_and_rules_have_the_very_dots_that_quickdraw_gives() {
    assert_same_dots(&print_three_ways("upright-figures", draw_upright_shapes));
}

#[test]
#[ignore = "needs Apple's files"]
fn flat_colours_have_the_very_dots_that_a_band_gives() {
    assert_same_dots(&print_three_ways("grey-figures", draw_every_colour));
}

#[test]
#[ignore = "needs Apple's files"]
fn slopes_and_curves_lie_where_quickdraw_puts_them() {
    /// In dots: a band's pixel.
    const REACH: usize = 2;
    for ways in print_three_ways("curved-figures", draw_slopes_and_curves).chunks(3) {
        let wanted = ways[2].page();
        let area = wanted.ink_bounds().unwrap();
        let ink = wanted.count(Ink::Black);
        for report in &ways[..2] {
            let page = report.page();
            let name = &report.name;
            // Where white nearly covers black, a sliver of a few dots can be left or not.
            for (page, other) in [(page, wanted), (wanted, page)] {
                let strays = ink::strays(page, other, page.ink_bounds().unwrap(), REACH);
                assert!(strays < 0.002, "{name}: {strays}");
            }
            let differences = ink::differences(page, wanted, area);
            assert!(differences * 25 < ink, "{name}: {differences} of {ink}");
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn graph_paper_and_a_crowded_page_on_one_megabyte_take_about_quickdraws_time_or_less() {
    /// With a white pen it gives what a black one does in copy mode, but never a figure.
    const CLEAR_BITS: u16 = 3;
    let graph_paper: fn(&mut Job) =
        |page| (0..160).for_each(|h| page.line((4 * h, 0), (4 * h, 60)));
    let crowded: fn(&mut Job) = |page| {
        let mut random = Rng::with_seed(1);
        for _ in 0..1500 {
            let top = random.i32(0..200);
            let left = random.i32(0..500);
            page.with_rect(tool::FRAME_OVAL, [top, left, top + 4, left + 8]);
        }
    };
    for (name, draw, most) in [
        ("graph-paper", graph_paper, 1.0),
        ("crowded", crowded, 1.15),
    ] {
        let [ours, quickdraws] = [false, true].map(|is_left_to_quickdraw| {
            let mut job = Job::printing(name, |page| {
                if is_left_to_quickdraw {
                    page.pen_colour(WHITE);
                    page.call(tool::SET_PEN_MODE, inputs![CLEAR_BITS]);
                }
                draw(page);
            });
            job.limit = 600;
            let boot = Boot {
                megabytes: 1,
                ..Boot::default()
            };
            let [report] = boot.run(name, [job]);
            report.seconds()
        });
        assert!(
            ours < most * quickdraws,
            "{name}: {ours} s against {quickdraws}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn command_period_is_heard_among_hundreds_of_figures_in_one_strip() {
    let job = Job::printing("heap", |page| {
        for left in 0..600 {
            page.with_rect(tool::FRAME_OVAL, [0, left, 6, left + 30]);
        }
        page.meanwhile("iigs.sleep(4) monitor.note('keys') iigs.command('.')");
    });
    let [report] = Boot::default().run("heap-of-figures", [job]);
    assert_eq!(report.error(), ABORTED);
    let delay = report.times("end")[0] - report.times("keys")[0];
    assert!(delay < 5.0, "it went on for {delay} s");
}
