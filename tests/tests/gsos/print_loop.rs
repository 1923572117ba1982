//! What an application can ask of the print loop.

use crate::samples::{ABORTED, BOX, a_box, a_little_of_everything, assert_ink_at};
use iigs_tests::gsos::{Argument, Boot, Job, Place, field, hook, ink, pages, tool};
use iigs_tests::inputs;
use virtual_printer::Page;

const PORT_SIZE: usize = 170;
const BOZO: u32 = 0x13FF;

/// Each page has a box that is as many inches from the left as its number.
fn numbered_pages(name: &str, pages: i32, fields: &[(u16, u16)]) -> Job {
    let mut job = Job::new(name);
    for &(field, value) in fields {
        job.set(field, value);
    }
    job.document(pages, |page, number| {
        page.paint_rect([0, 80 * number, 4, 80 * number + 8]);
    });
    job
}

fn numbers(pages: &[Page]) -> Vec<usize> {
    let number = |page: &Page| page.ink_bounds().map_or(0, |ink| ink.left / 360);
    pages.iter().map(number).collect()
}

#[test]
#[ignore = "needs Apple's files"]
fn copies_and_ranges_choose_the_pages() {
    let range = [(field::FIRST_PAGE, 2), (field::LAST_PAGE, 3)];
    let jobs = [
        numbered_pages("copies", 2, &[(field::COPIES, 2)]),
        numbered_pages("range", 4, &range),
        numbered_pages("beyond", 1, &range),
    ];
    let [copies, range, beyond] = Boot::default().run("copies-and-ranges", jobs);
    assert_eq!(numbers(copies.pages()), [1, 1, 2, 2]);
    assert_eq!(numbers(range.pages()), [2, 3]);
    assert_eq!(numbers(beyond.pages()), []);
}

#[test]
#[ignore = "needs Apple's files"]
fn a_pages_frame_is_stretched_over_the_paper() {
    let jobs = [("half", 0, 0), ("moved", 100, 40)].map(|(name, v, h)| {
        let mut job = Job::new(name);
        let frame = job.rect([v, h, v + 189, h + 320]);
        let port = job.open_document(Argument::NULL);
        job.call(tool::PR_OPEN_PAGE, inputs![port, frame]);
        job.paint_rect([v + 10, h + 20, v + 30, h + 100]);
        job.call(tool::PR_CLOSE_PAGE, &[port]);
        job.close_document(port);
        job
    });
    for report in Boot::default().run("page-frame", jobs) {
        assert_ink_at(report.page(), ink::dots_of([20, 40, 60, 200]));
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn an_application_can_bring_its_own_port_and_move_its_origin() {
    let mut own = Job::new("own");
    let storage = own.variable(&[0; PORT_SIZE]);
    let address = own.variable(&[0; 4]);
    own.store(address, storage.into());
    own.note("port", address, 4);
    let port = own.open_document(storage.into());
    own.store(address, port);
    own.note("port", address, 4);
    own.call(tool::PR_OPEN_PAGE, &[port, Argument::NULL]);
    own.note_call("port", 2, tool::GET_PORT, &[]);
    a_little_of_everything(&mut own);
    own.call(tool::PR_CLOSE_PAGE, &[port]);
    own.close_document(port);

    let usual = Job::printing("usual", a_little_of_everything);
    // This is how many applications reach the later pages of a long document.
    let moved = Job::printing("origin", |page| {
        page.call(tool::SET_ORIGIN, inputs![0, 378]);
        page.with_rect(tool::CLIP_RECT, [378, 0, 756, 640]);
        page.paint_rect([378 + BOX[0], BOX[1], 378 + BOX[2], BOX[3]]);
    });
    let [own, usual, moved] = Boot::default().run("own-port", [own, usual, moved]);
    assert_eq!(own.numbers("port"), [own.number("port"); 3]);
    assert_eq!(own.page(), usual.page());
    assert_ink_at(moved.page(), ink::dots_of(BOX));
}

fn with_idle_procedure(name: &str, procedure: u16, draw: fn(&mut Job)) -> Job {
    let mut job = Job::new(name);
    job.set(field::IDLE_PROCEDURE, Argument::Hook(procedure));
    job.document(1, |page, _| draw(page));
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn the_idle_procedure_is_called_every_128_rows_and_can_cancel() {
    const ROWS_DRAWN: usize = 378 * 5;
    let tall = |page: &mut Job| page.line((10, 0), (20, 377));
    let jobs = [
        with_idle_procedure("counting", hook::IDLE, tall),
        with_idle_procedure("cancelling", hook::CANCELLING_IDLE, tall),
        Job::printing("next", tall),
    ];
    let [counting, cancelling, next] = Boot::default().run("idle-procedure", jobs);
    let calls = counting.times("idle").len();
    assert!(calls >= ROWS_DRAWN / 128, "{calls} calls");
    assert_eq!(cancelling.error(), ABORTED);
    assert_eq!(cancelling.printer.fault(), None);
    assert!(cancelling.printer.pages().is_empty());
    assert_eq!(next.page(), counting.page());
}

#[test]
#[ignore = "needs Apple's files"]
fn command_period_cancels_with_or_without_an_idle_procedure() {
    let interrupted = |page: &mut Job| {
        pages::text(page);
        page.meanwhile("iigs.sleep(6) monitor.note('keys') iigs.command('.')");
    };
    let jobs = [
        Job::printing("plain", interrupted),
        with_idle_procedure("idle", hook::IDLE, interrupted),
        Job::printing("next", a_box),
    ];
    let [plain, idle, next] = Boot::default().run("command-period", jobs);
    for report in [plain, idle] {
        assert_eq!(report.error(), ABORTED, "{report:#?}");
        assert_eq!(report.printer.fault(), None);
        assert!(report.printer.pages().is_empty(), "{report:#?}");
        let delay = report.times("end")[0] - report.times("keys")[0];
        assert!(delay < 5.0, "{} went on for {delay} s", report.name);
    }
    assert_ink_at(next.page(), ink::dots_of(BOX));
}

#[test]
#[ignore = "needs Apple's files"]
fn a_document_within_five_seconds_continues_the_job_and_none_cuts_a_page_short() {
    let jobs = [("soon", 4.0), ("late", 6.0)].map(|(name, seconds)| {
        let mut job = Job::new(name);
        job.printer.drain_rate = Some(2000);
        job.document(1, |page, _| a_little_of_everything(page));
        job.pause(seconds);
        job.document(1, |page, _| a_box(page));
        job
    });
    let [soon, late] = Boot::default().run("documents", jobs);
    assert_eq!((soon.printer.resets(), late.printer.resets()), (1, 2));
    assert_eq!(soon.pages().len(), 2);
    assert_eq!(late.pages(), soon.pages());
}

#[test]
#[ignore = "needs Apple's files"]
fn errors_can_be_set_and_a_page_without_a_document_is_one() {
    let mut bozo = Job::new("bozo");
    bozo.record();
    for call in [tool::PR_CLOSE_PAGE, tool::PR_CLOSE_DOC] {
        bozo.call(call, &[Argument::NULL]);
        bozo.note("result", Place::ERROR, 2);
    }
    let mut set = Job::new("set");
    set.document(2, |page, number| {
        a_box(page);
        if number == 2 {
            page.call(tool::PR_SET_ERROR, inputs![ABORTED as u16]);
        }
    });
    let [bozo, set] = Boot::default().run("errors", [bozo, set]);
    assert_eq!(bozo.numbers("result"), [BOZO; 2]);
    assert_eq!(bozo.printer.received(), 0);
    assert_eq!((set.error(), set.printer.pages().len()), (ABORTED, 1));
}
