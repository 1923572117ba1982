//! The print record, beside those of Apple's StyleWriter and ImageWriter drivers.

use iigs_tests::gsos::{Boot, Driver, Job, RECORD_SIZE, Record, field, tool, w_dev};

const A4: u16 = 2;
const UNKNOWN_PAPER: u16 = 5;

/// All but the parts that the Toolbox Reference calls private or reserved.
fn public_fields(record: &Record) -> Record {
    let is_public = |at| matches!(at, 0x00..0x1A | 0x20..0x28 | 0x50..0x64);
    let bytes = record.0.iter().enumerate();
    Record(bytes.map(|(at, &b)| b * u8::from(is_public(at))).collect())
}

fn every_paper() -> Job {
    let mut job = Job::new("papers");
    job.note_record("record");
    for changes in [0, w_dev::CONDENSED, w_dev::AT_180_DPI | 0xF000] {
        for paper in 0..=UNKNOWN_PAPER {
            let record = job.record();
            job.call(tool::PR_DEFAULT, &[record]);
            job.set(field::PAPER_TYPE, paper);
            job.choose(changes);
            job.note_record("record");
        }
    }
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn the_public_fields_equal_apples_for_every_paper_and_mode() {
    for mode in [640, 320] {
        let [apples, ours] = [Driver::Apple, Driver::Ours].map(|driver| {
            let boot = Boot::with(driver).in_mode(mode);
            let [report] = boot.run("record-fields", [every_paper()]);
            Vec::from_iter(report.records("record").iter().map(public_fields))
        });
        assert_eq!((apples.len(), ours.len()), (19, 19));
        for (number, (ours, apples)) in ours.iter().zip(&apples).enumerate() {
            assert_eq!(ours, apples, "record {number} in {mode} mode");
        }
    }
}

fn saved_with(driver: Driver) -> Record {
    let mut job = Job::new("save");
    job.set(field::PAPER_TYPE, A4);
    job.set(field::FEED, 0);
    job.set(field::COPIES, 3);
    job.choose(w_dev::CONDENSED | w_dev::AT_180_DPI);
    job.note_record("saved");
    let [report] = Boot::with(driver).run("record-saved", [job]);
    report.record("saved")
}

#[test]
#[ignore = "needs Apple's files"]
fn apples_saved_record_is_kept_and_any_other_is_reset() {
    let apples = saved_with(Driver::Apple);
    let garbage = Vec::from_iter((0..RECORD_SIZE).map(|at| (at * 151 + 77) as u8));
    let mut job = Job::new("validate");
    job.note_record("default");
    for saved in [&apples.0, &saved_with(Driver::ImageWriter).0, &garbage] {
        job.load_record(saved);
        job.ask_of_record("changed", tool::PR_VALIDATE);
        job.note_record("valid");
    }
    let [report] = Boot::default().run("record-validate", [job]);

    let default = report.record("default");
    assert_ne!(public_fields(&apples), public_fields(&default));
    assert_eq!(report.records("valid"), [apples, default.clone(), default]);
    let changed = report.numbers("changed").into_iter().map(|flag| flag != 0);
    assert_eq!(Vec::from_iter(changed), [false, true, true]);
}

#[test]
#[ignore = "needs Apple's files"]
fn landscape_and_reduction_follow_the_imagewriter() {
    let mut job = Job::new("shapes");
    // Every combination of landscape, condensed and reduced.
    for changes in (0..16).step_by(2) {
        job.choose(changes);
        job.note_record("record");
        job.ask_of_record("orientation", tool::PR_GET_PG_ORIENTATION);
    }
    let shape = |(record, orientation): (Record, u32)| {
        let dpi = [field::VERTICAL_DPI, field::HORIZONTAL_DPI].map(|dpi| record.word(dpi));
        let rects = [field::PAGE, field::PAPER].map(|rect| record.rect(rect));
        (record.changes(), dpi, rects, orientation)
    };
    for mode in [640, 320] {
        let [theirs, ours] = [Driver::ImageWriter, Driver::Ours].map(|driver| {
            let boot = Boot::with(driver).in_mode(mode);
            let [report] = boot.run("record-shapes", [job.clone()]);
            let records = report.records("record").into_iter();
            Vec::from_iter(records.zip(report.numbers("orientation")).map(shape))
        });
        assert_eq!(ours.len(), 8);
        assert_eq!(ours, theirs, "{mode} mode");
    }
}
