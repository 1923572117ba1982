//! The driver draws plain black text itself, and the rest through QuickDraw. Both must agree.

use crate::samples::TIMES_12;
use iigs_tests::gsos::family::{GENEVA, HELVETICA, SHASTON, TIMES, VENICE};
use iigs_tests::gsos::style::{BOLD, ITALIC, OUTLINE, PLAIN, SHADOW, UNDERLINE};
use iigs_tests::gsos::{Boot, Font, Job, Report, ink, tool, w_dev};
use iigs_tests::inputs;
use virtual_printer::{Ink, Page};

const FONTS: [Font; 6] = [
    TIMES_12,
    Font(GENEVA, 10, PLAIN),
    Font(VENICE, 14, PLAIN),
    Font(TIMES, 14, BOLD | ITALIC | UNDERLINE),
    Font(HELVETICA, 14, OUTLINE | SHADOW),
    Font(SHASTON, 8, PLAIN),
];
const PITCH: i32 = 22;

/// `after` gets each line's baseline.
fn lines(page: &mut Job, after: impl Fn(&mut Job, i32)) {
    for (row, font) in (0..).zip(FONTS) {
        let baseline = 17 + row * PITCH;
        page.font(font);
        page.text(11, baseline, "Jiggy, Wolf");
        after(page, baseline);
    }
}

fn invert_twice(page: &mut Job, baseline: i32) {
    for _ in 0..2 {
        page.with_rect(tool::INVERT_RECT, [baseline - 4, 20, baseline, 40]);
    }
}

fn compare_paths(name: &str, boot: &Boot, settings: &[u16]) {
    let jobs = settings.iter().flat_map(|&changes| {
        let name = |path| format!("{changes:02X}-{path}");
        [
            Job::printing_with(&name("direct"), changes, |page| lines(page, |_, _| {})),
            Job::printing_with(&name("banded"), changes, |page| lines(page, invert_twice)),
        ]
    });
    let reports = boot.run_all(name, jobs.collect());
    for (pair, changes) in reports.chunks(2).zip(settings) {
        let direct = pair[0].page();
        let banded = pair[1].page();
        assert!(direct.ink_bounds().is_some());
        if changes & (w_dev::AT_180_DPI | w_dev::REDUCED) == 0 {
            assert_eq!(direct, banded, "{}", pair[0].name);
        } else {
            let differs = |&(x, y): &_| direct.is_inked(x, y) != banded.is_inked(x, y);
            let mut differences = ink::dots_in(ink::whole(direct)).filter(differs);
            assert_eq!(differences.find(|&dot| !is_in_dither(direct, dot)), None);
        }
    }
}

/// At 180 dpi or half size, strokes can be one dot apart. In a band, a byte whose four pixels are black and
/// white by turns is 640 mode's grey, and is printed as that.
fn is_in_dither(page: &Page, (x, y): (usize, usize)) -> bool {
    let byte = [0, 1, 2, 3].map(|pixel| page.is_inked(x / 4 * 4 + pixel, y));
    byte.windows(2).all(|pair| pair[0] != pair[1])
}

#[test]
#[ignore = "needs Apple's files"]
fn both_paths_give_the_same_picture_in_640_mode() {
    use w_dev::{AT_180_DPI, CONDENSED, LANDSCAPE, REDUCED};
    let settings = [0, CONDENSED, AT_180_DPI, LANDSCAPE, REDUCED];
    compare_paths("paths-640", &Boot::default(), &settings);
}

#[test]
#[ignore = "needs Apple's files"]
fn both_paths_give_the_same_picture_in_320_mode() {
    let settings = [0, w_dev::LANDSCAPE | w_dev::CONDENSED];
    compare_paths("paths-320", &Boot::default().in_mode(320), &settings);
}

#[test]
#[ignore = "needs Apple's files"]
fn clipped_covered_inverse_and_coloured_text_has_the_shapes_of_plain_text() {
    const ALL: [i32; 4] = [4, 4, 28, 160];
    const LEFT: [i32; 4] = [4, 4, 28, 60];
    const RIGHT: [i32; 4] = [4, 60, 28, 160];
    const FORE_COPY: u16 = 4;
    const WHITE: u16 = 3;
    const PURPLE: u16 = 1;
    let line = |page: &mut Job| {
        page.font(TIMES_12);
        page.text(10, 20, "Sphinx of black quartz");
    };
    let in_colour = |page: &mut Job, colour: u16| {
        page.call(tool::SET_TEXT_MODE, inputs![FORE_COPY]);
        page.call(tool::SET_FORE_COLOR, inputs![colour]);
        line(page);
    };
    let jobs = [
        Job::printing("plain", line),
        Job::printing("clipped", |page| {
            page.with_rect(tool::CLIP_RECT, LEFT);
            line(page);
        }),
        Job::printing("covered", |page| {
            line(page);
            page.pen_colour(15);
            page.paint_rect(RIGHT);
        }),
        Job::printing("white", |page| {
            page.paint_rect(ALL);
            in_colour(page, WHITE);
        }),
        Job::printing("inverted", |page| {
            line(page);
            page.with_rect(tool::INVERT_RECT, ALL);
        }),
        Job::printing("coloured", |page| in_colour(page, PURPLE)),
    ];
    let [plain, clipped, covered, white, inverted, coloured] =
        Boot::default().run("paths-effects", jobs);

    let [all, left, right] = [ALL, LEFT, RIGHT].map(ink::dots_of);
    let differences = |report: &Report, area| ink::differences(report.page(), plain.page(), area);
    assert!(ink::bounds_in(plain.page(), right).is_some());
    for report in [clipped, covered] {
        assert_eq!(differences(&report, left), 0, "{}", report.name);
        assert_eq!(
            ink::bounds_in(report.page(), right),
            None,
            "{}",
            report.name
        );
    }
    for report in [white, inverted] {
        let same = ink::dots_in(all).count() - differences(&report, all);
        assert_eq!(same, 0, "{} is not the inverse", report.name);
    }
    let [black, grey] = [&plain, &coloured].map(|report| report.page().count(Ink::Black));
    assert!((black / 5..black).contains(&grey), "{grey} of {black} dots");
    // A pair of pixels is toned as one, so an edge can move by a dot.
    assert_eq!(ink::strays(coloured.page(), plain.page(), all, 1), 0.0);
}
