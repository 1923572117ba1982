//! Text that is easily lost: after a hidden run, missing from the large strike, or under a background.

use crate::samples::TIMES_12;
use iigs_tests::gsos::family::{GENEVA, HELVETICA, TIMES};
use iigs_tests::gsos::style::PLAIN;
use iigs_tests::gsos::w_dev::CONDENSED;
use iigs_tests::gsos::{Boot, Font, Job, ink, tool};
use iigs_tests::inputs;
use virtual_printer::Ink;

#[test]
#[ignore = "needs Apple's files"]
fn no_text_that_shows_on_the_screen_is_lost() {
    const CELL: [i32; 4] = [0, 0, 40, 100];
    const SIGNS: [u16; 6] = [0xAD, 0xB0, 0xB2, 0xB3, 0xB6, 0xB7];
    let in_panes = |name, panes: &'static [[i32; 4]]| {
        Job::printing(name, move |page| {
            page.font(TIMES_12);
            for &pane in panes {
                page.with_rect(tool::CLIP_RECT, pane);
                page.text(10, 20, "");
                page.text(10, 20, "Cut off at the edge of its cell");
            }
        })
    };
    let word = |page: &mut Job, text| {
        page.font(TIMES_12);
        page.text(10, 20, text);
    };
    let jobs = [
        in_panes("one-pane", &[CELL]),
        in_panes("two-panes", &[[0, 400, 40, 640], CELL]),
        Job::printing("signs", |page| {
            page.font(Font(HELVETICA, 14, 0));
            for (place, sign) in (0..).zip(SIGNS) {
                page.move_to(10 + 40 * place, 20);
                page.call(tool::DRAW_CHAR, inputs![sign]);
            }
        }),
        Job::printing("on-white", |page| word(page, "Wednesday")),
        Job::printing("on-black", |page| {
            page.paint_rect([0, 0, 30, 200]);
            word(page, "Wednesday");
        }),
        Job::printing("overprinted", |page| {
            word(page, "Friday");
            word(page, "Wednesday");
        }),
    ];
    let [one_pane, two_panes, signs, on_white, on_black, overprinted] =
        Boot::default().run("lost-text", jobs);

    assert!(one_pane.page().count(Ink::Black) > 2000);
    assert_eq!(two_panes.page(), one_pane.page());
    for place in 0..SIGNS.len() as i32 {
        let cell = ink::dots_of([0, 40 * place, 30, 40 * (place + 1)]);
        assert!(
            ink::coverage(signs.page(), Ink::Black, cell) > 0.005,
            "sign {place}"
        );
    }
    let letters = ink::dots_of([12, 11, 21, 60]);
    for report in [on_black, overprinted] {
        assert_eq!(
            ink::differences(report.page(), on_white.page(), letters),
            0,
            "{}",
            report.name
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn huge_fonts_cost_the_rest_of_the_page_neither_memory_nor_much_time() {
    const NEW_YORK: u16 = 2;
    const MONACO: u16 = 4;
    const VENICE: u16 = 5;
    let page = |name, headline_size, has_band| {
        let mut job = Job::printing_with(name, CONDENSED, move |page| {
            // It need only be installed, so both pages have the same ink.
            page.font(Font(TIMES, headline_size, PLAIN));
            if has_band {
                page.with_rect(tool::INVERT_RECT, [0, 560, 700, 600]);
            }
            for (row, family) in (1..).zip([GENEVA, MONACO, VENICE, NEW_YORK]) {
                for (column, size) in (0..).zip([6, 9, 12, 14]) {
                    page.font(Font(family, size, column as u8));
                    page.text(10 + 130 * column, 20 * row, "Crème");
                }
            }
        });
        job.limit = 400;
        job
    };
    for has_band in [false, true] {
        // Each is timed the second time, when its fonts are in memory.
        let jobs = [
            ("load", 12),
            ("small", 12),
            ("load-huge", 200),
            ("huge", 200),
        ];
        let jobs = jobs.map(|(name, headline_size)| page(name, headline_size, has_band));
        let [_, small, _, huge] = Boot::default().run("huge-fonts", jobs);
        assert_eq!(huge.page(), small.page());
        let seconds = [small.seconds(), huge.seconds()];
        assert!(seconds[1] < 1.25 * seconds[0], "{seconds:?}");
    }
}
