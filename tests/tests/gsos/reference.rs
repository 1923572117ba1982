//! The reference pages, beside what Apple's driver printed for them.

use iigs_tests::gsos::{Boot, Job, ink, pages, w_dev};
use iigs_tests::programs::workspace;
use std::time::Duration;
use virtual_printer::{Bounds, Ink, Model, Page, StyleWriter};

fn apples(capture: &str) -> Page {
    let path = workspace().join(format!("printer/tests/captures/apple-{capture}.bin"));
    let mut printer = StyleWriter::new(Model::I);
    printer.feed(Duration::ZERO, &std::fs::read(path).unwrap());
    printer.pages()[0].clone()
}

#[test]
#[ignore = "needs Apple's files"]
fn lines_of_text_lie_where_apples_do() {
    let jobs = [
        Job::printing("text-360", pages::text),
        Job::printing_with("text-180", w_dev::AT_180_DPI, pages::text),
    ];
    for report in Boot::default().run("reference-text", jobs) {
        let ours = report.page();
        let apples = apples(&report.name);
        assert_eq!(ours.dpi(), apples.dpi());
        let lines = |page: &Page| {
            let rows = ink::row_runs(page, ink::whole(page)).into_iter();
            let bounds = rows.filter_map(|rows| {
                let top = rows.start;
                let bottom = rows.end;
                let strip = Bounds {
                    top,
                    bottom,
                    ..ink::whole(page)
                };
                ink::bounds_in(page, strip)
            });
            Vec::from_iter(bounds)
        };
        let our_lines = lines(ours);
        let apples_lines = lines(&apples);
        assert_eq!((our_lines.len(), apples_lines.len()), (27, 27));
        for (ours, apples) in our_lines.into_iter().zip(apples_lines) {
            // Apple's lines end a twentieth short of where the application measured them.
            let right = ours.right;
            let is_level = ink::distance(ours, Bounds { right, ..apples }) <= 4;
            let is_as_long = (apples.right..apples.right * 108 / 100).contains(&right);
            assert!(is_level && is_as_long, "{ours:?} and Apple's {apples:?}");
        }
        let weight = ours.count(Ink::Black) as f64 / apples.count(Ink::Black) as f64;
        assert!((0.8..1.25).contains(&weight), "{weight} times Apple's ink");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn shapes_lie_where_apples_do() {
    let job = Job::printing("graphics", pages::graphics);
    let [report] = Boot::default().run("reference-graphics", [job]);
    let ours = report.page();
    let apples = apples("graphics-360");

    assert_eq!(ours.ink_bounds(), apples.ink_bounds());
    let ovals = [65, 0, 205, 640];
    let lines = [205, 0, 378, 330];
    for area in [ovals, lines].map(ink::dots_of) {
        let strays = [(ours, &apples), (&apples, ours)].map(|(a, b)| ink::strays(a, b, area, 2));
        assert!(strays.iter().all(|&s| s < 0.005), "{strays:?} in {area:?}");
    }
    // The greys' dots differ, so only their outlines can be compared.
    let greys = [5, 5, 65, 635];
    let pixel_map = [215, 340, 370, 630];
    for area in [greys, pixel_map].map(ink::dots_of) {
        let [a, b] = [ours, &apples].map(|page| ink::bounds_in(page, area).unwrap());
        assert!(ink::distance(a, b) <= 6, "{a:?} and Apple's {b:?}");
    }
}
