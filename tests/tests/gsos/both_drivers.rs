//! Drawings that one driver or the other once misread. `screen` judges random ones.

use crate::samples::TIMES_12;
use iigs_tests::gsos::family::{COURIER, GENEVA, HELVETICA, SHASTON, TIMES};
use iigs_tests::gsos::{Argument, Boot, Driver, Font, Job, PixelMap, Rect, Report, style, tool};
use iigs_tests::inputs;

const DRIVERS: [Driver; 2] = [Driver::Ours, Driver::Pdf];
const LISTING: &str = "   while (start <> finish) and (start^ <> RETURN) do begin {next column}";

/// One page of a document, with 4 dots to a screen pixel each way.
struct Sheet(Box<dyn Fn(usize, usize) -> f64>);

impl Sheet {
    /// From 0 to 1, of a rectangle in screen pixels.
    fn darkness(&self, [top, left, bottom, right]: Rect) -> f64 {
        let dots = |first: i32, end: i32| 4 * first as usize..4 * end as usize;
        let all = dots(top, bottom).flat_map(|y| dots(left, right).map(move |x| self.0(x, y)));
        all.sum::<f64>() / f64::from(16 * (bottom - top) * (right - left))
    }

    fn differences(&self, other: &Self) -> usize {
        let dots = (0..800).flat_map(|y| (0..2560).map(move |x| (x, y)));
        dots.filter(|&(x, y)| self.0(x, y) != other.0(x, y)).count()
    }
}

/// Prints one document, and returns the top 200 rows of each page.
fn print<const N: usize>(
    driver: Driver,
    name: &str,
    pages: [&dyn Fn(&mut Job); N],
) -> ([Sheet; N], Report) {
    let mut job = Job::new(name);
    job.limit = 400;
    job.document(N as i32, |page, number| pages[number as usize - 1](page));
    let [report] = Boot::with(driver).run(&format!("{name}-{driver:?}"), [job]);
    assert_eq!(report.error(), 0);
    let sheets = std::array::from_fn(|index| match driver {
        Driver::Pdf => {
            let picture = report.pdfs()[0].render(index + 1, [320, 144], [2560, 800]);
            Sheet(Box::new(move |x, y| {
                1.0 - f64::from(picture.at(x, y)[1]) / 255.0
            }))
        }
        _ => {
            let page = report.pages()[index].clone();
            Sheet(Box::new(move |x, y| {
                f64::from(page.is_inked((2 * x + 1) * 9 / 16, (2 * y + 1) * 5 / 4))
            }))
        }
    });
    (sheets, report)
}

fn fill(page: &mut Job, rect: Rect, pattern: &[u8]) {
    let rect = page.rect(rect);
    let pattern = page.constant(pattern);
    page.call(tool::FILL_RECT, inputs![rect, pattern]);
}

#[test]
#[ignore = "needs Apple's files"]
fn hatching_has_the_screens_size_and_a_fine_checker_is_flat() {
    let diagonal = (0..8).flat_map(|row| (!(0xC000_u16 >> (2 * row))).to_be_bytes());
    // In 640 mode the last 16 bytes do not count.
    let diagonal = Vec::from_iter(diagonal.chain([0; 16]));
    let draw = |page: &mut Job| {
        fill(page, [5, 10, 55, 200], &diagonal);
        fill(page, [5, 220, 55, 410], &[0xF0, 0xF0, 0x0F, 0x0F].repeat(8));
    };
    for driver in DRIVERS {
        let ([sheet], _) = print(driver, "hatching", [&draw]);
        for (v, h) in (5..55).flat_map(|v| (10..200).map(move |h| (v, h))) {
            let is_dark = sheet.darkness([v, h, v + 1, h + 1]) > 0.5;
            assert_eq!(is_dark, h % 8 == v % 8, "{driver:?} at {h}, {v}");
            let checker = sheet.darkness([v, 220 + h / 4 * 2, v + 1, 222 + h / 4 * 2]);
            assert!((0.2..0.8).contains(&checker), "{driver:?}: {checker}");
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_picture_can_be_recorded_in_the_printing_port_with_the_pen_hidden_or_shown() {
    let frame = [0, 0, 50, 200];
    let target = [60, 300, 110, 500];
    let with_picture = |shows_pen: bool| {
        move |page: &mut Job| {
            page.text(10, 120, "Before");
            let rect = page.rect(frame);
            let picture = page.call_for(2, tool::OPEN_PICTURE, inputs![rect]).long();
            shows_pen.then(|| page.call(tool::SHOW_PEN, &[]));
            page.with_rect(tool::FRAME_OVAL, frame);
            shows_pen.then(|| page.call(tool::HIDE_PEN, &[]));
            page.call(tool::CLOSE_PICTURE, &[]);
            let rect = page.rect(target);
            page.call(tool::DRAW_PICTURE, inputs![picture, rect]);
            page.call(tool::KILL_PICTURE, &[picture]);
            page.text(10, 140, "Afterwards");
        }
    };
    let directly = |ovals: Vec<Rect>| {
        move |page: &mut Job| {
            page.text(10, 120, "Before");
            for &oval in &ovals {
                page.with_rect(tool::FRAME_OVAL, oval);
            }
            page.text(10, 140, "Afterwards");
        }
    };
    for driver in DRIVERS {
        let pages: [&dyn Fn(&mut Job); 4] = [
            &with_picture(false),
            &directly(vec![target]),
            &with_picture(true),
            &directly(vec![frame, target]),
        ];
        let ([hidden, one, shown, two], _) = print(driver, "own-picture", pages);
        assert!(one.darkness(target) > 0.01 && one.darkness([130, 10, 140, 60]) > 0.1);
        assert_eq!((hidden.differences(&one), shown.differences(&two)), (0, 0));
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_white_background_cuts_no_letter_beside_or_above_it() {
    let lines = |mode: i32| {
        move |page: &mut Job| {
            page.call(tool::SET_TEXT_MODE, inputs![mode]);
            page.with_rect(tool::ERASE_RECT, [0, 0, 100, 400]);
            let frame = page.rect([2, 2, 80, 300]);
            let corner = 12;
            page.call(tool::FRAME_R_RECT, inputs![frame, corner, corner]);
            page.font(Font(HELVETICA, 12, style::ITALIC));
            page.text(20, 30, "Wolf");
            page.font(Font(HELVETICA, 12, style::PLAIN));
            page.draw(" and gypsy jigs");
            page.text(20, 40, "come near us, across a meadow");
        }
    };
    for driver in DRIVERS {
        let ([copied, letters_only], _) = print(driver, "italic-end", [&lines(0), &lines(4)]);
        assert!(copied.darkness([20, 20, 40, 100]) > 0.05);
        assert_eq!(copied.differences(&letters_only), 0, "{driver:?}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn under_a_dark_theme_a_map_of_nothing_but_background_is_bare_paper() {
    let draw = |page: &mut Job| {
        page.colour_table(std::array::from_fn(|at| {
            [0xFFF, 0xD00, 0x000, 0x555][at % 4]
        }));
        page.pixels(32, 10, &PixelMap::new(640, 576, 15, |_, _| 3));
        page.text(32, 10, "Page 1");
        let card = PixelMap::new(640, 64, 40, |x, y| if (x, y) == (63, 39) { 0 } else { 3 });
        page.pixels(0, 60, &card);
    };
    for driver in DRIVERS {
        let ([sheet], _) = print(driver, "dark-header", [&draw]);
        assert!(sheet.darkness([13, 32, 25, 608]) == 0.0 && sheet.darkness([2, 32, 10, 70]) > 0.1);
        // Only a PDF can give a picture colours of its own.
        assert_eq!(sheet.darkness([60, 0, 99, 64]) > 0.5, driver == Driver::Pdf);
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn under_a_dark_theme_what_crosses_a_maps_edge_shows_on_both_sides() {
    let draw = |page: &mut Job| {
        page.colour_table(std::array::from_fn(|at| {
            [0xFFF, 0xD00, 0x000, 0x444][at % 4]
        }));
        let picture = PixelMap::new(640, 100, 60, |x, y| if (x, y) == (0, 0) { 1 } else { 3 });
        page.pixels(100, 0, &picture);
        page.call(tool::SET_TEXT_MODE, inputs![4]);
        page.text(10, 15, &"M".repeat(30));
        page.text(110, 30, &"M".repeat(30));
        page.paint_rect([40, 10, 50, 300]);
    };
    for driver in DRIVERS {
        let ([sheet], _) = print(driver, "dark-edges", [&draw]);
        for [top, bottom] in [[9, 15], [24, 30], [41, 49]] {
            for [left, right] in [[120, 190], [210, 280]] {
                let drawn = sheet.darkness([top, left, bottom, right]);
                let ground = sheet.darkness([52, left, 58, right]);
                assert!((drawn - ground).abs() > 0.15, "{driver:?} at {left}, {top}");
            }
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn bold_shows_beside_thick_stems() {
    let line = |style: u8| {
        move |page: &mut Job| {
            page.font(Font(SHASTON, 8, style));
            page.text(10, 20, "Iterations");
        }
    };
    for driver in DRIVERS {
        let (sheets, _) = print(driver, "bold", [&line(style::PLAIN), &line(style::BOLD)]);
        let [plain, bold] = sheets.map(|sheet| sheet.darkness([10, 0, 24, 120]));
        assert!(bold > 1.25 * plain, "{driver:?}: {bold} against {plain}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn letters_drawn_one_at_a_time_print_as_their_lines_do_and_take_little_longer() {
    let listing = |is_by_letters: bool| {
        move |page: &mut Job| {
            page.font(Font(COURIER, 10, style::PLAIN));
            page.cue("monitor.note('drawing')");
            for line in 1..=12 {
                page.move_to(10, 10 * line);
                if is_by_letters {
                    let draw = |letter| page.call(tool::DRAW_CHAR, inputs![i32::from(letter)]);
                    LISTING.bytes().for_each(draw);
                } else {
                    page.draw(LISTING);
                }
            }
            page.cue("monitor.note('drawn')");
        }
    };
    for driver in DRIVERS {
        let ([lines, letters], report) =
            print(driver, "listing", [&listing(false), &listing(true)]);
        assert!(lines.darkness([0, 10, 120, 400]) > 0.05);
        assert_eq!(lines.differences(&letters), 0, "{driver:?}");
        let seconds = report.times("drawn")[1] - report.times("drawing")[1];
        assert!(seconds / (12 * LISTING.len()) as f64 <= 0.005, "{seconds}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn text_leaves_the_pen_where_it_does_on_the_screen() {
    const FONTS: [(u16, u8); 4] = [(TIMES, 12), (GENEVA, 10), (SHASTON, 8), (COURIER, 11)];
    let draw = |page: &mut Job| {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..60 {
            let (family, size) = FONTS[random.usize(..FONTS.len())];
            page.font(Font(family, size, random.u8(..32) & random.u8(..32)));
            let mut extra = || [0.0, 0.0, random.f64() * 6.0 - 1.0][random.usize(..3)];
            page.extras(extra(), extra());
            page.call(
                tool::SET_FONT_FLAGS,
                inputs![[0, 0, 0, 1, 2][random.usize(..5)]],
            );
            // Below the page, as only the pen matters.
            page.move_to(random.i32(-20..20), 1000);
            let text = Vec::from_iter(
                (0..random.usize(1..400))
                    .map(|_| [b' ', random.u8(..), random.u8(b'a'..=b'z')][random.usize(..3)]),
            );
            for part in text.chunks([1, 400, 400][random.usize(..3)]).take(10) {
                let bytes = page.constant(part);
                page.call(tool::DRAW_TEXT, inputs![bytes, part.len() as u16]);
            }
            let pen = page.variable(&[0; 4]);
            page.call(tool::GET_PEN, &[Argument::from(pen)]);
            page.note("pen", pen, 4);
        }
        page.call(tool::SET_FONT_FLAGS, inputs![0]);
        page.font(TIMES_12);
    };
    for driver in DRIVERS {
        let mut job = Job::new("pen");
        job.limit = 400;
        let screen = job.variable(&[0; 0xAA]);
        job.call(tool::OPEN_PORT, inputs![screen]);
        draw(&mut job);
        job.document(1, |page, _| draw(page));
        let [report] = Boot::with(driver).run(&format!("pen-{driver:?}"), [job]);
        let pens = Vec::from_iter(report.numbers("pen").iter().map(|pen| pen >> 16));
        assert_eq!(pens[..60], pens[60..], "{driver:?}");
    }
}
