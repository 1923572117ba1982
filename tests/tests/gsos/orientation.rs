//! Landscape, reduction and the five papers, on the printed page.

use crate::samples::{BOX, TIMES_12, a_box, assert_ink_at};
use iigs_tests::gsos::w_dev::{AT_180_DPI, CONDENSED, LANDSCAPE, REDUCED};
use iigs_tests::gsos::{Boot, Job, field, ink, tool};
use iigs_tests::inputs;
use virtual_printer::{Bounds, Ink};

#[test]
#[ignore = "needs Apple's files"]
fn a_box_lands_where_the_records_resolution_says() {
    for (mode, settings) in [
        (
            640,
            &[
                CONDENSED,
                AT_180_DPI,
                REDUCED,
                LANDSCAPE,
                LANDSCAPE | REDUCED | CONDENSED,
            ][..],
        ),
        (
            320,
            &[0, REDUCED, LANDSCAPE, LANDSCAPE | CONDENSED | AT_180_DPI],
        ),
    ] {
        let jobs = settings.iter().map(|&changes| {
            let mut job = Job::printing_with(&format!("{changes:02X}"), changes, a_box);
            job.note_record("record");
            job
        });
        let boot = Boot::default().in_mode(mode);
        for report in boot.run_all(&format!("scales-{mode}"), jobs.collect()) {
            let page = report.page();
            let record = report.record("record");
            let dots =
                |pixels: i32, dpi| pixels as usize * page.dpi() / usize::from(record.word(dpi));
            let [top, bottom] = [BOX[0], BOX[2]].map(|v| dots(v, field::VERTICAL_DPI));
            let [left, right] = [BOX[1], BOX[3]].map(|h| dots(h, field::HORIZONTAL_DPI));
            // In landscape the page's top runs down the paper's right edge.
            let width = 8 * page.dpi();
            let expected = match record.changes() & LANDSCAPE {
                0 => Bounds {
                    left,
                    top,
                    right,
                    bottom,
                },
                _ => Bounds {
                    left: width - bottom,
                    top: left,
                    right: width - top,
                    bottom: right,
                },
            };
            assert_ink_at(page, expected);
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn text_is_turned_and_reduced_with_the_page() {
    let jobs = [
        ("upright", CONDENSED),
        ("turned", CONDENSED | LANDSCAPE),
        ("reduced", CONDENSED | REDUCED),
    ]
    .map(|(name, changes)| {
        Job::printing_with(name, changes, |page| {
            page.font(TIMES_12);
            page.text(10, 20, "MMMM .... ....");
        })
    });
    let [upright, turned, reduced] = Boot::default().run("turned-text", jobs);
    let [a, b, c] = [&upright, &turned, &reduced].map(|r| r.page().ink_bounds().unwrap());
    let sizes = [
        // A landscape pixel is 5 dots long and 4.5 high, where a portrait one is 4.5 by 5.
        (b.bottom - b.top, a.right - a.left, 5.0 / 4.5),
        (b.right - b.left, a.bottom - a.top, 4.5 / 5.0),
        (c.right - c.left, a.right - a.left, 0.5),
        (c.bottom - c.top, a.bottom - a.top, 0.5),
    ];
    for (size, upright, scale) in sizes {
        let error = size as f64 - upright as f64 * scale;
        assert!(error.abs() <= 6.0, "{size} is not {scale} of {upright}");
    }
    // The capitals come first, and the full stops lie on the baseline, at the left.
    let stops = Bounds {
        top: b.bottom - 100,
        ..b
    };
    let stops = ink::bounds_in(turned.page(), stops).unwrap();
    assert!(stops.right < (b.left + b.right) / 2, "{stops:?} in {b:?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn every_paper_is_filled_in_both_orientations() {
    // The printable area in dots at 180 dpi, and whether it is fed by hand.
    const PAPERS: [(usize, usize, bool); 5] = [
        (1440, 1890, false),
        (1440, 2430, false),
        (1440, 2025, false),
        (1192, 1686, true),
        (1440, 651, true),
    ];
    let cases = (0..)
        .zip(PAPERS)
        .flat_map(|paper| [(paper, 0), (paper, LANDSCAPE)]);
    let jobs = cases.clone().map(|((paper, (_, _, by_hand)), turn)| {
        let mut job = Job::new(&format!("paper-{paper}-{turn}"));
        job.set(field::PAPER_TYPE, paper as u16);
        job.choose(turn | AT_180_DPI);
        if by_hand {
            job.meanwhile("user.see('Continue') iigs.type('\\n')");
        }
        let page = job.read_record().plus(field::PAGE);
        job.document(1, |job, _| job.call(tool::FRAME_RECT, inputs![page]));
        job
    });
    let reports = Boot::default().run_all("papers", jobs.collect());
    for (((_, (right, bottom, _)), _), report) in cases.zip(reports) {
        let left = 0;
        let top = 0;
        let expected = Bounds {
            left,
            top,
            right,
            bottom,
        };
        let page = report.page();
        let ink = page.ink_bounds().unwrap();
        assert!(
            ink::distance(ink, expected) <= 4,
            "{}: {ink:?}",
            report.name
        );
        let is_closed = |(x, y)| page.dot(Ink::Black, x, y);
        let corners = [(ink.left, ink.bottom - 1), (ink.right - 1, ink.top)];
        assert!(corners.into_iter().all(is_closed), "{}", report.name);
    }
}
