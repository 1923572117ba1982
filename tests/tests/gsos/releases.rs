//! This driver and this init, each beside the other from the second release's disk.

use crate::samples::a_box;
use iigs_emulator::Volume;
use iigs_tests::gsos::{Boot, Job, field};
use virtual_printer::Model;

/// It has our init unless that is the file to be replaced.
fn with_released(path: &str) -> Boot {
    let packed = include_bytes!("../../../gsprint/tests/fixtures/v2-disk.po.zlib");
    let image = miniz_oxide::inflate::decompress_to_vec_zlib(packed).unwrap();
    let file = Volume::from_bytes(image).unwrap().read(path).unwrap();
    Boot {
        has_init: !path.ends_with("Print.Queue"),
        files: vec![(path.into(), file)],
        ..Boot::default()
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn the_released_driver_prints_in_the_background_through_this_init() {
    let mut job = Job::new("old-driver").on(Model::II);
    job.document(2, |page, _| a_box(page));
    job.cue("assert(monitor.pages < 2)");
    job.idle("printed", "user.await_pages(2)");
    let [report] = with_released("System/Drivers/StyleWriter.RS").run("old-driver", [job]);
    assert!(report.pages()[0] == report.pages()[1] && report.pages()[0].ink_bounds().is_some());
}

#[test]
#[ignore = "needs Apple's files"]
fn beside_the_released_init_this_driver_says_so_once_and_prints_in_the_foreground() {
    let boot = with_released("System/System.Setup/Print.Queue");
    let mut first = Job::new("first").on(Model::II);
    first.meanwhile(r"user.see('Queue') user.screenshot('alert') iigs.type('\n')");
    let mut second = Job::new("second").on(Model::II);
    second.meanwhile("iigs.sleep(6)");
    second.wait();
    second.set(field::WAY, 1);
    for job in [&mut first, &mut second] {
        job.document(2, |page, _| a_box(page));
        job.cue("assert(monitor.pages == 2)");
    }
    let [first, second] = boot.run("old-init", [first, second]);
    assert!(
        first.showed("Queue") && !second.showed("Queue"),
        "{second:#?}"
    );
    assert_eq!(second.printer.departure_from_lpstyl(), None);
}
