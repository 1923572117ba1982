//! Where letters land, and the two bits of wDev that change it.

use crate::samples::TIMES_12;
use iigs_tests::gsos::family::{COURIER, GENEVA, HELVETICA, SHASTON, TIMES, VENICE};
use iigs_tests::gsos::style::{BOLD, ITALIC, OUTLINE, PLAIN, SHADOW, UNDERLINE};
use iigs_tests::gsos::{Boot, Font, Job, Report, ink, tool, w_dev};
use iigs_tests::inputs;
use virtual_printer::{Bounds, Ink};

const DOTS_PER_PIXEL: f64 = 4.5;
const TOLERANCE_IN_DOTS: f64 = 0.03 * 360.0;
/// Lines are this far apart on a condensed page, where a pixel is 5 dots tall.
const PITCH: i32 = 36;
const WORDS: &str = "Pack my box with five dozen liquor jugs";

fn start_line(page: &mut Job, row: usize) {
    page.move_to(10, row as i32 * PITCH + 26);
}

fn line_area(row: usize) -> Bounds {
    let height = PITCH as usize * 5;
    Bounds {
        left: 0,
        top: row * height,
        right: 2880,
        bottom: (row + 1) * height,
    }
}

fn note_pen(page: &mut Job) {
    let pen = page.variable(&[0; 4]);
    page.call(tool::GET_PEN, inputs![pen]);
    page.note("pen", pen.plus(2), 2);
}

/// Its fonts take turns, a run each; then come SpaceExtra and CharExtra.
type Line = (&'static [Font], f64, f64);

const LINES: &[Line] = &[
    (&[TIMES_12], 0.0, 0.0),
    (&[TIMES_12], 9.0, 0.0),
    (&[TIMES_12], 2.4, 0.0),
    (&[TIMES_12], -1.0, 0.0),
    (&[TIMES_12], 0.0, 2.0),
    (&[TIMES_12], 3.5, 0.6),
    (&[Font(TIMES, 12, BOLD)], 0.0, 0.0),
    (&[Font(TIMES, 12, ITALIC)], 0.0, 0.0),
    (&[Font(TIMES, 14, UNDERLINE)], 4.0, 0.0),
    (&[Font(HELVETICA, 14, OUTLINE)], 0.0, 0.0),
    (&[Font(HELVETICA, 14, SHADOW | BOLD)], 0.0, 0.0),
    (&[Font(HELVETICA, 10, PLAIN)], 0.0, 0.0),
    (&[Font(TIMES, 24, PLAIN)], 0.0, 0.0),
    (&[Font(TIMES, 17, PLAIN)], 0.0, 0.0),
    (&[Font(COURIER, 12, PLAIN)], 0.0, 0.0),
    (&[Font(GENEVA, 10, PLAIN)], 5.0, 0.0),
    (&[Font(VENICE, 14, PLAIN)], 0.0, 0.0),
    (&[Font(SHASTON, 8, PLAIN)], 0.0, 0.0),
    (&[TIMES_12, Font(GENEVA, 12, BOLD)], 0.0, 0.0),
    (&[Font(HELVETICA, 10, ITALIC), TIMES_12], 1.7, 0.0),
];

/// Each line ends with an underscore, whose ink is as wide as the character.
fn measured_lines(page: &mut Job, lines: &[Line]) {
    for (row, &(fonts, space_extra, char_extra)) in lines.iter().enumerate() {
        start_line(page, row);
        page.extras(space_extra, char_extra);
        for &font in fonts {
            page.font(font);
            page.draw(&format!("{WORDS}_"));
        }
        note_pen(page);
    }
}

/// How far each line's ink ends past the pen, in dots.
fn overruns(report: &Report, lines: &[Line]) -> Vec<f64> {
    let pens = report.numbers("pen");
    assert_eq!(pens.len(), lines.len());
    let overrun = |(row, (pen, &(_, _, char_extra))): (usize, (u32, &Line))| {
        let ink = ink::bounds_in(report.page(), line_area(row)).expect("each line has ink");
        ink.right as f64 - (f64::from(pen) - char_extra) * DOTS_PER_PIXEL
    };
    pens.into_iter()
        .zip(lines)
        .enumerate()
        .map(overrun)
        .collect()
}

#[test]
#[ignore = "needs Apple's files"]
fn a_line_ends_where_the_application_measured_it() {
    let job = Job::printing_with("lines", w_dev::CONDENSED, |page| {
        measured_lines(page, LINES)
    });
    let [report] = Boot::default().run("text-ends", [job]);
    let lines = overruns(&report, LINES).into_iter().zip(LINES);
    let wrong = Vec::from_iter(lines.filter(|(dots, _)| dots.abs() > TOLERANCE_IN_DOTS));
    assert!(wrong.is_empty(), "dots past the pen: {wrong:?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn words_stay_apart_and_letters_do_not_pile_up() {
    const TEXT: &str = "Pack my box with minimum hill and dull slush";
    let fonts = [
        Font(VENICE, 14, PLAIN),
        Font(HELVETICA, 10, PLAIN),
        TIMES_12,
        Font(GENEVA, 10, PLAIN),
    ];
    let job = Job::printing_with("words", w_dev::CONDENSED, |page| {
        for (number, font) in fonts.into_iter().enumerate() {
            page.font(font);
            for (row, char_extra) in [(2 * number, 0.0), (2 * number + 1, 4.0)] {
                start_line(page, row);
                page.extras(0.0, char_extra);
                page.draw(TEXT);
            }
        }
    });
    let [report] = Boot::default().run("text-spacing", [job]);

    let spaces = TEXT.matches(' ').count();
    for (number, font) in fonts.iter().enumerate() {
        let usual = line_area(2 * number);
        let spread = line_area(2 * number + 1);
        let runs = ink::column_runs(report.page(), usual);
        let mut gaps = Vec::from_iter(runs.windows(2).map(|pair| pair[1].start - pair[0].end));
        gaps.sort_by(|a, b| b.cmp(a));
        let between_words = gaps[spaces - 1];
        let between_letters = gaps[spaces];
        let is_clear = between_words >= 9 && between_words >= between_letters + 3;
        assert!(is_clear, "{font:?} has gaps of {gaps:?}");
        // Letters that overlap hide some of each other's ink.
        let [usual, spread] = [usual, spread].map(|a| ink::coverage(report.page(), Ink::Black, a));
        assert!(usual / spread > 0.98, "{font:?}: {usual} of {spread}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn bit_13_lets_a_line_erase_descenders_and_bit_14_turns_layout_off() {
    let upper_line = |page: &mut Job| {
        page.font(TIMES_12);
        page.text(10, 20, "gypsy jog");
    };
    // The lower line's box reaches up to the baseline above, and its ink lies further right.
    let both_lines = |page: &mut Job| {
        upper_line(page);
        page.text(10, 29, &format!("{:40}lower", ""));
    };
    let line: &[Line] = &[(&[Font(HELVETICA, 10, PLAIN)], 0.0, 0.0)];
    let unfitted = w_dev::CONDENSED | w_dev::NO_LINE_LAYOUT;
    let jobs = [
        Job::printing("alone", upper_line),
        Job::printing("kept", both_lines),
        Job::printing_with("erased", w_dev::KEEP_TEXT_MODE, both_lines),
        Job::printing_with("unfitted", unfitted, |page| measured_lines(page, line)),
    ];
    let [alone, kept, erased, unfitted] = Boot::default().run("text-bits", jobs);

    let descenders = ink::dots_of([21, 0, 24, 80]);
    let ink_of = |report: &Report| ink::coverage(report.page(), Ink::Black, descenders);
    assert!(ink_of(&alone) > 0.0);
    assert_eq!((ink_of(&kept), ink_of(&erased)), (ink_of(&alone), 0.0));
    let overrun = overruns(&unfitted, line)[0];
    assert!(overrun.abs() > TOLERANCE_IN_DOTS, "{overrun} dots");
}
