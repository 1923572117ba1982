//! Makes the pictures in `docs/images`.

use crate::image::Image;
use iigs_tests::gsos::family::{COURIER, GENEVA, HELVETICA, TIMES};
use iigs_tests::gsos::style::{BOLD, ITALIC, PLAIN};
use iigs_tests::gsos::{Boot, Driver, Font, Job, pages, tool, w_dev};
use iigs_tests::programs;
use virtual_printer::{Bounds, Model};

const LIMIT: u32 = 1000;

pub fn make() {
    dialogs();
    text_comparison();
    grey_and_colour();
    landscape();
    test_page();
}

fn save(name: &str, image: &Image) {
    let folder = programs::workspace().join("docs/images");
    std::fs::create_dir_all(&folder).expect("the docs can be written");
    let path = folder.join(name).with_extension("png");
    image.save(&path).expect("the docs can be written");
    println!("docs/images/{name}.png");
}

fn showing(name: &str, dialog: u16) -> Job {
    let mut job = Job::new(name);
    job.meanwhile(
        "user.see('Cancel') iigs.move_mouse(0, 0) user.screenshot('screen') iigs.type('{ESC}')",
    );
    job.ask_of_record("confirmed", dialog);
    job
}

fn dialogs() {
    let status_box = Job::printing("status-box", |page| {
        page.meanwhile("user.see('Printing page') user.screenshot('screen')");
        page.frame_rect([0, 0, 378, 640]);
    });
    let jobs = [
        showing("page-setup", tool::PR_STL_DIALOG),
        showing("print-dialog", tool::PR_JOB_DIALOG).on(Model::Color2400),
        status_box.on(Model::II),
    ];
    let boot = Boot {
        has_init: true,
        ..Boot::default()
    };
    let [setup, print, status] = boot.run("pictures-640", jobs);
    let job = showing("page-setup-320", tool::PR_STL_DIALOG);
    let [narrow] = Boot::default().in_mode(320).run("pictures-320", [job]);
    for (report, width, rows) in [
        (setup, 380, 20..194),
        (print, 380, 8..200),
        (status, 380, 13..68),
        (narrow, 640, 20..194),
    ] {
        let image = Image::of_screenshot(&report.screenshot("screen"), width, rows);
        save(&report.name, &image);
    }
}

fn text_comparison() {
    const AREA: Bounds = Bounds {
        left: 0,
        top: 0,
        right: 900,
        bottom: 960,
    };
    let [apples, ours] = [
        (Driver::Apple, "Apple's driver"),
        (Driver::Ours, "StyleWriter.RS"),
    ]
    .map(|(driver, title)| {
        let mut job = Job::printing_with("text", w_dev::CONDENSED, |page| {
            for (font, baseline, text) in [
                (Font(HELVETICA, 14, BOLD), 16, title),
                (
                    Font(TIMES, 12, PLAIN),
                    36,
                    "Times 12: Sphinx of black quartz",
                ),
                (
                    Font(TIMES, 12, ITALIC),
                    51,
                    "Italic: five dozen liquor jugs",
                ),
                (
                    Font(TIMES, 12, BOLD | ITALIC),
                    66,
                    "Bold italic: judge my vow",
                ),
                (
                    Font(HELVETICA, 10, PLAIN),
                    81,
                    "Helvetica 10: Sphinx of black quartz",
                ),
                (Font(COURIER, 10, PLAIN), 96, "Courier 10: judge my vow"),
                (
                    Font(GENEVA, 10, PLAIN),
                    111,
                    "Geneva 10: Sphinx of black quartz",
                ),
                (Font(TIMES, 48, ITALIC), 166, "Quaffing"),
            ] {
                page.font(font);
                page.text(6, baseline, text);
            }
        });
        job.limit = LIMIT;
        let boot = Boot {
            large_fonts: driver == Driver::Apple,
            ..Boot::with(driver)
        };
        let [report] = boot.run(&format!("pictures-text-{driver:?}"), [job]);
        Image::of_page(report.page(), AREA, 0, 2).edged()
    });
    save("text-comparison", &apples.beside(&ours));
}

fn grey_and_colour() {
    let jobs = [("grey", 0), ("colour", w_dev::COLOUR)].map(|(name, changes)| {
        let mut job = Job::printing_with(name, changes, pages::picture);
        job.limit = LIMIT;
        job.on(Model::Color2400)
    });
    for report in Boot::default().in_mode(320).run("pictures-tones", jobs) {
        save(&report.name, &Image::of_sheet(report.page(), 8));
    }
}

fn landscape() {
    let mut job = Job::printing_with("landscape", w_dev::LANDSCAPE | w_dev::CONDENSED, |page| {
        page.font(Font(HELVETICA, 24, BOLD));
        page.text(40, 60, "A landscape page");
        page.font(Font(TIMES, 14, PLAIN));
        for (row, line) in (0..6).zip(pages::prose(105)) {
            page.text(40, 100 + row * 20, &line);
        }
        for bar in 0..14 {
            let rect = [560 - 20 * bar, 50 + bar * 48, 600, 86 + bar * 48];
            page.pen_colour(bar as u8 + 1);
            page.paint_rect(rect);
            page.pen_colour(0);
            page.frame_rect(rect);
        }
        page.line((40, 600), (720, 600));
    });
    job.limit = LIMIT;
    let [report] = Boot::default().run("pictures-landscape", [job]);
    save(
        "landscape",
        &Image::of_sheet(report.page(), 8).turned_left(),
    );
}

fn test_page() {
    let mut job = Job::new("pictures-test-page").on(Model::Color2400);
    job.limit = LIMIT;
    let in_colour = r"user.click('^Print Page') user.click('^OK') user.click('^Color$') user.forget() iigs.type('\n')";
    let report = Boot::default().use_test_page(job, in_colour);
    save("printed-page", &Image::of_sheet(report.page(), 4));
}
