//! The driver as a user meets it, in the Finder, Teach and TestPage.

use iigs_emulator::{File, Start};
use iigs_tests::gsos::applications::{ACCEPT_BOTH_DIALOGS, TEACH_OPENS_READ_ME, TEACH_PRINTS};
use iigs_tests::gsos::{Boot, Driver, Job, ink};
use virtual_printer::{Bounds, Ink, Model};

fn long_job(name: &str) -> Job {
    let mut job = Job::new(name);
    job.limit = 300;
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn the_driver_is_picked_in_dc_printer_and_teach_prints_its_read_me() {
    let path = format!("System/Drivers/{}", Driver::Ours.file_name());
    let boot = Boot {
        files: vec![(path, File::printer_driver(Driver::our_file()))],
        ..Boot::with(Driver::ImageWriter)
    };
    let session = format!(
        r#"user.see("Trash") iigs.move_mouse(20, 5) iigs.mouse_button(true)
        user.point_at("Control Panels") iigs.mouse_button(false)
        user.see("DC Printer") iigs.command("o")
        user.click("StyleWriter.RS") user.screenshot("panel")
        for _ = 1, 2 do iigs.command("w") iigs.sleep(3) end
        iigs.type("HD") iigs.command("o") user.see("Teach") iigs.type("Teach") iigs.command("o")
        {TEACH_OPENS_READ_ME} {TEACH_PRINTS}"#
    );
    let report = boot.operate(Start::Finder, long_job("teach"), &session);

    assert!(report.showed("Landscape"), "not our dialog: {report:#?}");
    let pages = report.pages();
    assert!(pages.len() > 1, "{report:#?}");
    assert_eq!(report.printer.resets(), 1);
    let lines = pages
        .iter()
        .map(|page| ink::row_runs(page, ink::whole(page)).len());
    let lines = Vec::from_iter(lines);
    assert!(lines[0] > 15 && !lines.contains(&0), "{lines:?} lines");
    assert!(pages.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
#[ignore = "needs Apple's files"]
fn test_page_prints_and_returns_to_the_finder() {
    let job = long_job("test-page").on(Model::II);
    let report = Boot::default().use_test_page(job, ACCEPT_BOTH_DIALOGS);
    let page = report.page();
    assert_eq!(page.ink_bounds(), Some(ink::whole(page)));
    let inside = Bounds {
        left: 20,
        top: 20,
        right: 2860,
        bottom: 3760,
    };
    // The title and its note, three headings and their rules, six lines, the patches and the shapes.
    assert_eq!(ink::row_runs(page, inside).len(), 2 + 6 + 6 + 2);
    assert!(ink::coverage(page, Ink::Black, inside) < 0.2);
}

#[test]
#[ignore = "needs Apple's files"]
fn test_page_quits_quietly_on_cancel_and_reports_an_error() {
    let cancel =
        r"user.see('Check Printer') iigs.type('\n') user.see('Landscape') iigs.type('{ESC}')";
    let cancelled = Boot::default().use_test_page(Job::new("test-page-cancel"), cancel);
    assert_eq!(cancelled.printer.received(), 0);
    assert!(!cancelled.showed("not printed"), "{cancelled:#?}");

    let damaged = Boot {
        files: vec![(
            "System/Drivers/StyleWriter.RS".into(),
            File::printer_driver([]),
        )],
        ..Boot::default()
    };
    let dismiss = r"user.see('Check Printer') iigs.type('\n') user.see('not printed') user.screenshot('alert') iigs.type('\n')";
    let failed = damaged.use_test_page(Job::new("test-page-error"), dismiss);
    assert!(failed.showed("(error $1"), "{failed:#?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_prints_the_same_read_me_in_the_background() {
    let print = |has_init: bool, afterwards: &str| {
        let boot = Boot {
            has_init,
            ..Boot::default()
        };
        let session = format!("{TEACH_OPENS_READ_ME} {TEACH_PRINTS} {afterwards}");
        let job = long_job(&format!("teach-init-{has_init}")).on(Model::II);
        boot.operate(Start::Teach, job, &session)
    };
    let in_front = print(false, "");
    let count = in_front.pages().len();
    let behind = print(
        true,
        &format!("assert(monitor.pages < {count}) user.await_pages({count})"),
    );
    assert!(behind.pages() == in_front.pages());
}
