//! Page Setup and Print, worked with the mouse and the keys.

use iigs_tests::gsos::w_dev::{AT_180_DPI, COLOUR, CONDENSED, LANDSCAPE, REDUCED};
use iigs_tests::gsos::{Boot, Job, Report, field, tool};

const MANUAL: u16 = 0;
const ALL_PAGES: [u16; 2] = [1, 0x7FFF];

/// Shows `dialog` for the default record, and has `lua` answer it.
fn answered(name: &str, dialog: u16, lua: &str) -> Job {
    let mut job = Job::new(name);
    job.limit = 40;
    job.note_record("before");
    job.meanwhile(&format!("user.see('Cancel') {lua}"));
    job.ask_of_record("confirmed", dialog);
    job.note_record("after");
    job
}

/// The changes to wDev and some other fields, after a dialog that was confirmed.
#[track_caller]
fn settings<const N: usize>(report: &Report, fields: [u16; N]) -> (u16, [u16; N]) {
    assert_ne!(report.number("confirmed"), 0, "{report:#?}");
    let record = report.record("after");
    (record.changes(), fields.map(|field| record.word(field)))
}

#[track_caller]
fn assert_cancelled(report: &Report) {
    assert_eq!(report.number("confirmed"), 0, "{report:#?}");
    assert_eq!(report.record("after"), report.record("before"));
}

fn page_setup(mode: u16) {
    let jobs = [
        (
            "mouse",
            "for _, title in ipairs { 'Legal', 'Condensed', 'Landscape', '50%%', '180 dpi' } do
                user.click(title)
            end
            user.screenshot('chosen') user.click('^OK')",
        ),
        ("envelope", r"user.click('Envelope') iigs.type('\n')"),
        ("keys", r"iigs.type('h') iigs.command('M') iigs.type('\n')"),
        ("twice", r"iigs.command('h') iigs.type('Hmm\n')"),
        ("escape", "iigs.type('h{ESC}')"),
        ("period", "iigs.type('h') iigs.command('.')"),
        (
            "about",
            concat!(
                "user.click('v",
                env!("CARGO_PKG_VERSION_MAJOR"),
                ".",
                env!("CARGO_PKG_VERSION_MINOR"),
                "') user.see('StyleWriter.RS ",
                env!("CARGO_PKG_VERSION"),
                r"') user.screenshot('box') iigs.type('\n')
                iigs.sleep(1) user.click('A4') user.click('Cancel')"
            ),
        ),
    ]
    .map(|(name, lua)| answered(name, tool::PR_STL_DIALOG, lua));
    let boot = Boot::default().in_mode(mode);
    let [mouse, envelope, keys, twice, escape, period, about] =
        boot.run(&format!("page-setup-{mode}"), jobs);

    let fields = [field::PAPER_TYPE, field::FEED];
    let all = CONDENSED | LANDSCAPE | REDUCED | AT_180_DPI;
    assert_eq!(settings(&mouse, fields), (all, [1, 1]));
    let width = i32::from(mode) * 1944 / 640;
    assert_eq!(mouse.record("after").rect(field::PAGE), [0, 0, 1280, width]);
    assert!(mouse.showed("StyleWriter / Printer Port"), "{mouse:#?}");
    assert_eq!(settings(&envelope, fields), (0, [4, MANUAL]));
    assert_eq!(settings(&keys, fields), (CONDENSED, [0, MANUAL]));
    assert_eq!(settings(&twice, fields), (0, [0, 1]));
    [escape, period, about].iter().for_each(assert_cancelled);
}

#[test]
#[ignore = "needs Apple's files"]
fn page_setup_works_in_640_mode() {
    page_setup(640);
}

#[test]
#[ignore = "needs Apple's files"]
fn page_setup_works_in_320_mode() {
    page_setup(320);
}

fn print_dialog(boot: Boot, title: &str) {
    let jobs = [
        ("return", r"iigs.type('\n')"),
        (
            "choices",
            r"iigs.type('12\t2\t5') user.click('Color') user.click('180 dpi') iigs.command('m')
            user.click('Best') iigs.type('ppw') user.screenshot('chosen') user.click('^Print$')",
        ),
        (
            "all",
            r"iigs.type('\t2\t5') user.click('All') iigs.type('\n')",
        ),
        ("from", r"iigs.type('\t3\n')"),
        ("nonsense", r"iigs.type('0x\n')"),
        ("escape", "iigs.type('7m{ESC}')"),
    ]
    .map(|(name, lua)| {
        answered(name, tool::PR_JOB_DIALOG, lua).on(virtual_printer::Model::Color2400)
    });
    let [plain, choices, all, from, nonsense, escape] =
        boot.run(&format!("print-dialog-{}", boot.mode), jobs);

    let fields = [
        field::COPIES,
        field::FIRST_PAGE,
        field::LAST_PAGE,
        field::FEED,
    ];
    let [first, last] = ALL_PAGES;
    for report in [&plain, &all, &nonsense] {
        assert_eq!(
            settings(report, fields),
            (0, [1, first, last, 1]),
            "{}",
            report.name
        );
    }
    assert!(plain.showed(title), "{plain:#?}");
    let expected = (COLOUR | AT_180_DPI, [12, 2, 5, MANUAL]);
    assert_eq!(settings(&choices, fields), expected);
    assert_eq!(
        settings(&choices, [field::QUALITY, field::MEDIUM, field::WAY]).1,
        [2, 2, 1]
    );
    assert_eq!(settings(&from, fields), (0, [1, 3, last, 1]));
    assert_cancelled(&escape);
}

#[test]
#[ignore = "needs Apple's files"]
fn the_print_dialog_works_in_640_mode() {
    print_dialog(Boot::default(), "StyleWriter / Printer Port");
}

#[test]
#[ignore = "needs Apple's files"]
fn the_print_dialog_works_in_320_mode_and_names_the_modem_port() {
    let boot = Boot {
        port: iigs_emulator::Port::Modem,
        ..Boot::default().in_mode(320)
    };
    print_dialog(boot, "StyleWriter / Modem Port");
}
