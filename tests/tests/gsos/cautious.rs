//! The cautious way: chosen in the Print dialog, and after a page that stops.

use crate::samples::*;
use iigs_tests::gsos::{Boot, Job, field, pages, tool, w_dev};
use virtual_printer::{Config, Model, Temperament};

/// More than one of lpstyl's blocks.
fn text_and_a_box(page: &mut Job) {
    page.font(TIMES_12);
    for (row, line) in (1..5).zip(pages::prose(100)) {
        page.text(10, 14 * row, &line);
    }
    a_box(page);
}

#[test]
#[ignore = "needs Apple's files"]
fn with_one_megabyte_it_prints_the_usual_ways_page_as_lpstyl_would_send_it() {
    for (model, ink) in [(Model::II, 0), (Model::Color2500, w_dev::COLOUR)] {
        let job = |name, keys: &str, temperaments| {
            let mut job = Job::new(name).on(Config {
                temperaments,
                ..model.into()
            });
            job.limit = 300;
            job.choose(ink);
            job.meanwhile(&format!(
                r"user.forget() user.see('Cautious') iigs.type('{keys}') user.screenshot('dialog')
                iigs.type('\n')"
            ));
            job.ask_of_record("confirmed", tool::PR_JOB_DIALOG);
            job.document(1, |page, _| text_and_a_box(page));
            job
        };
        let jobs = [
            job("usual", "ww", vec![]),
            job("chosen", "w", vec![]),
            job("stopped", "ww", vec![Temperament::StuckWith80]),
        ];
        let boot = Boot {
            megabytes: 1,
            large_fonts: false,
            ..Boot::default()
        };
        let [usual, chosen, stopped] = boot.run(&format!("cautious-{}", model.name()), jobs);
        assert!(usual.printer.departure_from_lpstyl().is_some());
        for (report, resets) in [(chosen, 1), (stopped, 2)] {
            let printer = &report.printer;
            assert_eq!(
                (printer.fault(), printer.departure_from_lpstyl()),
                (None, None)
            );
            assert_eq!((report.number("error"), printer.resets()), (0, resets));
            assert!(printer.pages() == usual.printer.pages(), "{report:#?}");
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn in_the_background_it_is_recoded_when_chosen_and_when_a_page_stops() {
    for (model, ink, megabytes) in [(Model::II, 0, 4), (Model::Color2500, w_dev::COLOUR, 1)] {
        let job = |name, way: u16, temperaments| {
            let mut job = Job::new(name).on(Config {
                temperaments,
                ..model.into()
            });
            job.limit = 400;
            job.choose(ink);
            job.set(field::WAY, way);
            job.document(1, |page, _| text_and_a_box(page));
            job.cue("assert(monitor.pages == 0)");
            job.idle("printed", "user.await_pages(1)");
            job.idle("released", "iigs.sleep(6)");
            job.idle("at rest", "iigs.sleep(5)");
            job
        };
        let jobs = [
            job("usual", 0, vec![]),
            job("chosen", 1, vec![]),
            job("stopped", 0, vec![Temperament::StuckWith80]),
        ];
        let boot = Boot {
            megabytes,
            has_init: true,
            large_fonts: false,
            ..Boot::default()
        };
        let [usual, chosen, stopped] = boot.run(&format!("recoded-{}", model.name()), jobs);
        let share = chosen.share_of_processor();
        assert!(share < 30.0, "{share}");
        for report in [chosen, stopped] {
            let printer = &report.printer;
            assert_eq!(
                (printer.fault(), printer.departure_from_lpstyl()),
                (None, None)
            );
            assert!(printer.pages() == usual.printer.pages(), "{report:#?}");
        }
    }
}

/// The usual way compares colours only where a strip or the one before has them.
#[test]
#[ignore = "needs Apple's files"]
fn colours_that_start_and_stop_anywhere_print_alike_both_ways() {
    let scattered_colours = |page: &mut Job| {
        let mut rng = fastrand::Rng::with_seed(1);
        page.font(TIMES_12);
        page.text(10, 40, "Sphinx of black quartz");
        for _ in 0..40 {
            let top = rng.i32(0..150);
            let left = rng.i32(0..300);
            page.pen_colour(rng.u8(1..15));
            page.paint_rect([top, left, top + rng.i32(1..12), left + rng.i32(1..40)]);
        }
    };
    for layout in [0, w_dev::LANDSCAPE] {
        let jobs = [("usual", 0), ("cautious", 1)].map(|(name, way)| {
            let mut job = Job::new(name).on(Model::Color2400);
            job.limit = 400;
            job.choose(w_dev::COLOUR | layout);
            job.set(field::WAY, way);
            job.document(1, |page, _| scattered_colours(page));
            job
        });
        let [usual, cautious] = Boot::default().run(&format!("both-ways-{layout}"), jobs);
        assert!(usual.pages().len() == 1 && usual.pages() == cautious.pages());
    }
}
