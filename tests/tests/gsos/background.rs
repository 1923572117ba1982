//! Printing through the init.

use crate::samples::*;
use iigs_emulator::{File, Start};
use iigs_tests::gsos::applications::ACCEPT_BOTH_DIALOGS;
use iigs_tests::gsos::{Argument, Boot, Job, Place, Report, pages, tool};
use iigs_tests::{inputs, programs};
use virtual_printer::{Config, Model, Trouble};

const QUEUE_FILE: &str = "System/Waiting.Pages";
/// The tool dispatcher's and the interrupt manager's.
const NOTE_VECTORS: &str =
    "monitor.tell('vectors', monitor.bytes(0xE10000, 8) .. monitor.bytes(0xE10010, 4))";

fn with_init(megabytes: u8) -> Boot {
    Boot {
        has_init: true,
        megabytes,
        ..Boot::default()
    }
}

fn slow(model: Model, bytes_a_second: u32) -> Config {
    Config {
        drain_rate: Some(bytes_a_second),
        ..model.into()
    }
}

/// Some 30 KB on a I, which is several chunks.
fn lines(page: &mut Job) {
    page.font(TIMES_12);
    for (row, line) in (1..4).zip(pages::prose(100)) {
        page.text(10, 14 * row, &line);
    }
}

fn answer_print_dialog(job: &mut Job, keys: &str) {
    job.meanwhile(&format!(
        "user.forget() user.see('Background') user.screenshot('dialog') iigs.type('{keys}\\n')"
    ));
    job.ask_of_record("confirmed", tool::PR_JOB_DIALOG);
    job.wait();
}

fn in_the_foreground(model: Model) -> Job {
    let mut job = Job::new("foreground").on(model);
    answer_print_dialog(&mut job, "b");
    job.document(1, |page, _| lines(page));
    job.cue("assert(monitor.pages == 1)");
    answer_print_dialog(&mut job, "");
    job
}

fn note_state(job: &mut Job) {
    job.cue(NOTE_VECTORS);
    job.note_call("free memory", 2, tool::REAL_FREE_MEM, &[]);
}

fn note_whether_there_is_a_file(job: &mut Job) {
    const GET_FILE_INFO: u16 = 0x2006;
    let path = job.path(&format!("*/{QUEUE_FILE}"));
    job.call_system(GET_FILE_INFO, |job, block| {
        job.store(block, 2.into());
        job.store(block.plus(2), path.into());
    });
    job.note("file error", Place::ERROR, 2);
}

fn await_release(job: &mut Job, pages: usize) {
    job.idle("printed", &format!("user.await_pages({pages})"));
    job.idle("released", "iigs.sleep(5)");
}

#[track_caller]
fn assert_tidy(report: &Report) {
    for name in ["vectors", "free memory"] {
        let notes = report.notes(name);
        assert!(
            notes.len() == 2 && notes[0] == notes[1],
            "{name}: {notes:02X?}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn jobs_queue_up_and_print_as_in_the_foreground_through_troubles_and_a_cancel() {
    let mut queued = Job::new("queued").on(slow(Model::II, 1500));
    queued.record();
    note_state(&mut queued);
    queued.troubles = vec![(9000, Trouble::OutOfPaper)];
    queued.document(1, |page, _| lines(page));
    queued.cue("assert(monitor.pages == 0)");
    queued.idle(
        "mended",
        "user.see('out of paper') user.screenshot('alert') user.mend() user.click('Continue')",
    );
    queued.document(1, |page, _| a_box(page));
    await_release(&mut queued, 2);
    note_state(&mut queued);

    let mut cancelled = Job::new("cancelled").on(slow(Model::II, 1500));
    cancelled.troubles = vec![(15_000, Trouble::CablePulled)];
    cancelled.document(2, |page, _| lines(page));
    cancelled.idle(
        "cancelled",
        "user.see('does not answer') user.mend() user.click('Clear Job')",
    );
    cancelled.idle("ejected", "iigs.sleep(2)");
    cancelled.document(1, |page, _| a_box(page));
    await_release(&mut cancelled, 1);

    let [foreground, queued, cancelled] = with_init(4).run(
        "background",
        [in_the_foreground(Model::II), queued, cancelled],
    );
    let printed = queued.printer.pages();
    assert!(
        queued.printer.fault().is_none() && printed.len() == 2,
        "{queued:#?}"
    );
    assert!(printed[0] == *foreground.page());
    assert_tidy(&queued);
    assert!(cancelled.printer.pages() == &printed[1..], "{cancelled:#?}");
    assert_eq!(
        (
            cancelled.printer.fault(),
            cancelled.printer.cut_pages().len()
        ),
        (None, 1)
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn with_neither_memory_nor_disk_the_driver_waits_and_draws_a_lost_page_again() {
    let boot = Boot {
        free_blocks: Some(100),
        ..with_init(1)
    };
    let mut job = Job::new("no-room").on(Model::I);
    job.troubles = vec![(20_000, Trouble::Jam)];
    job.meanwhile("user.see('a jam') user.mend() iigs.type('\\n')");
    job.document(1, |page, _| lines(page));
    job.cue("assert(monitor.pages == 1)");
    let mut plain = Job::new("plain").on(Model::I);
    plain.document(1, |page, _| lines(page));
    let [report, plain] = boot.run("background-no-room", [job, plain]);
    assert_eq!((report.error(), report.printer.cut_pages().len()), (0, 1));
    assert!(report.printer.pages() == plain.pages());
    assert!(!plain.volume.unwrap().contains(QUEUE_FILE).unwrap());
}

#[test]
#[ignore = "needs Apple's files"]
fn an_application_gets_the_memory_that_waiting_pages_had_and_they_print_from_the_disk() {
    let mut job = Job::new("out-of-memory").on(slow(Model::I, 4000));
    job.document(2, |page, _| lines(page));
    job.note_call("free memory", 2, tool::REAL_FREE_MEM, &[]);
    let too_much = inputs![
        Argument::Long(7 << 19 | 1 << 18),
        Place::USER_ID.word(),
        0,
        Argument::NULL
    ];
    job.call_for(2, tool::NEW_HANDLE, too_much);
    note_whether_there_is_a_file(&mut job);
    job.note_call("free memory", 2, tool::REAL_FREE_MEM, &[]);
    await_release(&mut job, 2);
    let [report] = with_init(4).run("background-out-of-memory", [job]);
    let free = report.numbers("free memory");
    assert!(free[1] > free[0] + 15_000, "{free:?}");
    assert_eq!(report.number("file error"), 0);
    assert!(report.pages()[0] == report.pages()[1]);
    assert!(!report.volume.unwrap().contains(QUEUE_FILE).unwrap());
}

#[test]
#[ignore = "needs Apple's files"]
fn a_shutdown_offers_to_wait_for_the_pages_and_leaves_the_vector_clean() {
    const OS_SHUTDOWN: u16 = 0x2003;
    for megabytes in [1, 4] {
        let mut job = Job::new("shutdown").on(slow(Model::I, 2000));
        job.cue(NOTE_VECTORS);
        // As a program does that patches GS/OS's entries while it runs.
        job.cue("entries = monitor.bytes(0xE100A8, 12)");
        job.document(2, |page, _| lines(page));
        job.cue("for i = 1, 12 do iigs.memory:write_u8(0xE100A7 + i, entries:byte(i)) end");
        job.meanwhile(&format!(
            "user.read('Pages not printed yet: 2') user.screenshot('question') iigs.type('\\n')
            user.read('Printing page 1: %d+%%') user.read('Esc: Stop waiting') user.screenshot('waiting')
            iigs.type('{{ESC}}') user.read('Esc: Drop the pages') iigs.type('\\n')
            user.read('Printing page 2') user.await_pages(2) iigs.sleep(3) user.screenshot('end')
            {NOTE_VECTORS} monitor.end_job()",
        ));
        job.call_system(OS_SHUTDOWN, |job, block| job.store(block, 1.into()));
        let [report] = with_init(megabytes).run(&format!("background-shutdown-{megabytes}"), [job]);
        assert!(report.pages().len() == 2 && report.pages()[0] == report.pages()[1]);
        assert_eq!(report.notes("vectors")[0], report.notes("vectors")[1]);
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_loses_no_key_and_the_page_outlasts_it_on_one_megabyte() {
    const WORDS: &str =
        "The quick brown fox jumps over the lazy dog, and over the one behind it too.";
    const TASK_MASTER: &str = "user.await_tool(0x1D0E)";
    let print = |keys: &str| {
        format!(
            r#"user.forget() iigs.command("p") user.see("Copies") iigs.type("{keys}\n")
            user.await_tool(0x1213) {TASK_MASTER}"#
        )
    };
    let in_front = print("b");
    let behind = print("");
    let session = format!(
        r#"user.see("Trash") iigs.type("HD") iigs.command("o") user.see("Teach") iigs.type("Teach") iigs.command("o")
        user.see("untitled") {TASK_MASTER} for _ = 1, 4 do iigs.type("{WORDS}\n") end
        {in_front} {behind}
        iigs.type("{WORDS}") user.forget() iigs.command("s") user.see("Save") iigs.type("Letter\n") iigs.sleep(4)
        user.forget() iigs.move_mouse(20, 5) iigs.mouse_button(true) user.point_at("Print Queue") iigs.mouse_button(false)
        user.see("Printing page 1") user.screenshot("queue")
        user.click("^Pause$") user.see("Paused") user.forget() iigs.move_mouse(130, 119)
        iigs.mouse_button(true) iigs.mouse_button(false) user.see("Printing page 1")
        iigs.click(35, 44) iigs.sleep(1) user.forget() iigs.command("q") user.see("Trash")
        assert(monitor.pages == 1, "the page came out too soon") user.await_pages(2) iigs.sleep(6)"#
    );
    let mut job = Job::new("background-teach").on(slow(Model::I, 500));
    job.limit = 500;
    let report = with_init(1).operate(Start::Finder, job, &session);
    assert!(report.pages()[0] == report.pages()[1]);
    let volume = report.volume.unwrap();
    volume.check().unwrap();
    assert_eq!(
        volume.read("Letter").unwrap().data,
        [WORDS; 5].join("\r").as_bytes()
    );
    assert!(!volume.contains(QUEUE_FILE).unwrap());
}

#[test]
#[ignore = "needs Apple's files"]
fn pages_wait_out_prodos_8_and_leave_it_the_port() {
    let session = format!(
        r#"{NOTE_VECTORS} {ACCEPT_BOTH_DIALOGS} user.forget()
        user.see("Trash", 200) user.click("BASIC.System") iigs.command("o")
        user.read("Pages not printed yet") iigs.type("{{ESC}}") user.read("PRODOS BASIC")
        {NOTE_VECTORS} assert(monitor.pages == 0)
        iigs.sleep(2) user.forget() iigs.type("BYE\n") user.await_pages(1)"#
    );
    let mut job = Job::new("background-prodos-8").on(slow(Model::II, 1200));
    job.limit = 450;
    let report = with_init(4).use_test_page(job, &session);
    assert_eq!(
        (report.printer.fault(), report.printer.pages().len()),
        (None, 1)
    );
    assert_eq!(report.notes("vectors")[0], report.notes("vectors")[1]);
}

#[test]
#[ignore = "needs Apple's files"]
fn pages_in_the_file_can_be_printed_on_the_way_to_prodos_8() {
    let session = format!(
        r#"{ACCEPT_BOTH_DIALOGS} user.forget()
        user.see("Trash", 300) user.click("BASIC.System") iigs.command("o")
        user.read("Pages not printed yet") iigs.type("\n")
        user.await_pages(1) user.read("PRODOS BASIC")"#
    );
    let mut job = Job::new("background-before-prodos-8").on(slow(Model::II, 800));
    job.limit = 600;
    // With 1 MB no memory is spare, so all but two chunks are in the file.
    let report = with_init(1).use_test_page(job, &session);
    assert_eq!(
        (report.printer.fault(), report.printer.pages().len()),
        (None, 1)
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_page_of_text_goes_out_at_a_real_printers_pace() {
    let mut job = Job::new("paced").on(slow(Model::I, 2137));
    job.document(1, |page, _| pages::text(page));
    await_release(&mut job, 1);
    job.limit = 180;
    let [report] = with_init(4).run("background-paced", [job]);
    assert!(
        report.seconds() < 35.0 && report.pages().len() == 1,
        "{report:#?}"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn the_text_devices_find_the_port_taken_until_the_last_page_has_gone() {
    const OPEN: u16 = 0x2010;
    let open = |job: &mut Job, device: &str| {
        let path = job.path(device);
        job.call_system(OPEN, |job, block| {
            job.store(block, 2.into());
            job.store(block.plus(4), path.into());
        });
        job.note("opened", Place::ERROR, 2);
    };
    let mut job = Job::new("taken").on(slow(Model::II, 4000));
    job.document(1, |page, _| lines(page));
    open(&mut job, ".SILENTYPE");
    open(&mut job, ".SPINWRITER");
    await_release(&mut job, 1);
    open(&mut job, ".SILENTYPE");
    let device = |name| {
        let file = File::device_driver(programs::build(name).omf);
        (format!("System/Drivers/{name}"), file)
    };
    let boot = Boot {
        files: ["silentype", "spinwriter"].map(device).into(),
        ..with_init(4)
    };
    let [report] = boot.run("background-taken", [job]);
    assert_eq!(report.numbers("opened"), [0x25, 0x26, 0]);
    assert_eq!(report.pages().len(), 1);
}

#[test]
#[ignore = "needs Apple's files"]
fn a_file_that_a_power_cut_left_is_removed_and_the_user_is_told_once() {
    let mut locked = File::new(0, 0, vec![1; 20_000]);
    locked.access = 0x01;
    let boot = Boot {
        files: vec![(QUEUE_FILE.into(), locked)],
        ..with_init(1)
    };
    let mut job = Job::new("lost");
    note_whether_there_is_a_file(&mut job);
    job.idle(
        "told",
        "user.see('lost') user.screenshot('alert') iigs.type('\\n') user.forget() iigs.sleep(3)",
    );
    let [report] = boot.run("background-lost", [job]);
    assert_eq!(report.number("file error"), 0x46);
    assert_eq!(report.screen_text().matches("were lost").count(), 1);
}

#[test]
#[ignore = "needs Apple's files"]
fn the_accessory_dims_the_buttons_that_would_do_nothing() {
    // The window's controls are listed from the last, and 255 in one's 18th byte dims it.
    const NOTE_DIMMED: &str =
        "iigs.sleep(1.5) local dimmed, handle = '', monitor.pointer(queue + 198)
        while handle ~= 0 do
            local control = monitor.pointer(handle)
            dimmed = (monitor.bytes(control + 17, 1) == '\\255' and '-' or '+') .. dimmed
            handle = monitor.pointer(control)
        end
        monitor.tell('buttons', dimmed)";
    let session = format!(
        r#"user.see("untitled") user.await_tool(0x1D0E) iigs.type("Hello") iigs.command("p")
        user.see("Copies") iigs.type("\n") user.await_tool(0x1213) user.forget()
        iigs.move_mouse(20, 5) iigs.mouse_button(true) user.point_at("Print Queue") iigs.mouse_button(false)
        user.see("Job 1") queue = user.find("Job 1").port {NOTE_DIMMED}
        user.click("^Pause$") {NOTE_DIMMED} user.screenshot("paused")
        iigs.click(230, 119) {NOTE_DIMMED}
        iigs.click(130, 119) {NOTE_DIMMED} user.screenshot("empty")"#
    );
    let job = Job::new("background-buttons").on(slow(Model::I, 100));
    let report = with_init(4).operate(Start::Teach, job, &session);
    assert_eq!(report.notes("buttons"), [b"+-+", b"-++", b"-+-", b"---"]);
}

#[test]
#[ignore = "needs Apple's files"]
fn no_key_that_a_typist_might_press_at_a_trouble_cancels_the_job() {
    let mut job = Job::new("keys");
    job.troubles = vec![(0, Trouble::OutOfPaper)];
    job.document(1, |page, _| a_box(page));
    job.idle(
        "typed",
        "user.see('out of paper') iigs.sleep(1) user.mend() iigs.type('{ESC} jdxC\\n')",
    );
    await_release(&mut job, 1);
    let [report] = with_init(4).run("background-keys", [job]);
    assert_eq!(report.pages().len(), 1);
}
