//! The driver shares the machine: it chains its patches, and leaves all as it found it.

use crate::samples::{ABORTED, TIMES_12, a_box, a_little_of_everything};
use iigs_tests::gsos::{Argument, Boot, Font, Job, PixelMap, family, field, hook, style, tool};
use iigs_tests::inputs;

const GENEVA_12: Font = Font(family::GENEVA, 12, style::PLAIN);
const FONT_MANAGER: u16 = 0x1B;
const INSTALL_WITH_STATS_ENTRY: u16 = 4 * 0x1C;

fn install_font_renderer(job: &mut Job) {
    let table = job.call_for(2, tool::GET_TS_PTR, inputs![0, FONT_MANAGER]);
    let renderer = job.variable(&[0; 4]);
    job.store(renderer, Argument::Hook(hook::FONT_RENDERER));
    let table = table.in_lua();
    let renderer = renderer.in_lua();
    job.cue(&format!(
        "iigs.memory:write_u32(monitor.pointer({table}) + {INSTALL_WITH_STATS_ENTRY}, monitor.pointer({renderer}))"
    ));
}

const SYSTEM_STATE: [&str; 6] = [
    "fonts",
    "bottlenecks",
    "interrupts",
    "port",
    "cursor",
    "buffers",
];

fn note_system_state(job: &mut Job) {
    let table = job.call_for(2, tool::GET_TS_PTR, inputs![0, FONT_MANAGER]);
    job.cue(&format!(
        "local table = monitor.pointer({})
        monitor.tell('fonts', monitor.bytes(table, 4 * monitor.word(table)))
        monitor.tell('bottlenecks', monitor.bytes(0xE01E04, 56))
        monitor.tell('interrupts', monitor.bytes(0xE10010, 0x70))",
        table.in_lua()
    ));
    job.note_call("port", 2, tool::GET_PORT, &[]);
    job.note_call("cursor", 2, tool::GET_CURSOR_ADR, &[]);
    let sizes = job.variable(&[0; 8]);
    job.call(tool::SAVE_BUF_DIMS, inputs![sizes]);
    job.note("buffers", sizes, 8);
}

fn a_page_of_every_kind(page: &mut Job) {
    page.font(GENEVA_12);
    page.text(10, 60, "Geneva");
    page.pixels(10, 70, &PixelMap::new(640, 32, 8, |x, y| (x + y) as u8 % 4));
    a_little_of_everything(page);
    page.line((0, 0), (200, 300));
}

#[test]
#[ignore = "needs Apple's files"]
fn a_truetype_renderer_is_still_called_and_every_patch_is_removed() {
    let mut job = Job::new("patches");
    job.record();
    install_font_renderer(&mut job);
    // It makes QuickDraw's buffers taller than the driver keeps them.
    job.font(Font(family::TIMES, 48, style::PLAIN));
    note_system_state(&mut job);
    job.document(1, |page, _| a_page_of_every_kind(page));
    note_system_state(&mut job);
    job.set(field::IDLE_PROCEDURE, Argument::Hook(hook::CANCELLING_IDLE));
    job.document(1, |page, _| a_page_of_every_kind(page));
    note_system_state(&mut job);
    let [report] = Boot::default().run("patches", [job]);

    assert_eq!(report.numbers("error"), [0, ABORTED]);
    let geneva_60 = [family::GENEVA as u8, 0, style::PLAIN, 60];
    let asked = report.notes("renderer");
    assert!(asked.contains(&&geneva_60[..]), "asked for {asked:?}");
    for name in SYSTEM_STATE {
        let notes = report.notes(name);
        assert_eq!(notes, [notes[0]; 3], "{name}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn no_memory_leaks_from_a_printed_or_a_cancelled_document() {
    /// The Font Manager keeps a note of each strike that it has loaded.
    const BOOKKEEPING: u32 = 256;
    let mut job = Job::new("leaks");
    // This loads what stays in memory: the screen fonts, and parts of the toolbox.
    job.document(1, |page, _| {
        page.font(GENEVA_12);
        page.font(TIMES_12);
        a_box(page);
    });
    for idle in [hook::IDLE, hook::CANCELLING_IDLE, hook::IDLE] {
        job.set(field::IDLE_PROCEDURE, Argument::Hook(idle));
        job.document(1, |page, _| a_page_of_every_kind(page));
    }
    let [report] = Boot::default().run("leaks", [job]);
    assert_eq!(report.numbers("error"), [0, 0, ABORTED, 0]);
    let free = report.numbers("free");
    assert!(
        free[0] <= free[1] + BOOKKEEPING && free[2..] == [free[1]; 2],
        "{free:?}"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn at_most_1_kb_of_the_applications_stack_is_used() {
    let mut dialogs = Job::new("dialogs");
    for dialog in [tool::PR_STL_DIALOG, tool::PR_JOB_DIALOG] {
        dialogs.meanwhile("user.forget() user.see('Cancel') iigs.type('\\n')");
        dialogs.ask_of_record("confirmed", dialog);
        dialogs.wait();
    }
    let banded_text = Job::printing("page", |page| {
        a_page_of_every_kind(page);
        page.with_rect(tool::INVERT_RECT, [0, 0, 80, 40]);
    });
    let mut alert = Job::new("alert");
    alert
        .troubles
        .push((2000, virtual_printer::Trouble::OutOfPaper));
    alert.meanwhile("user.see('Continue') user.mend() user.click('Continue')");
    alert.document(1, |page, _| a_page_of_every_kind(page));

    let reports = Boot::default().run("stack", [dialogs, banded_text, alert]);
    let depths = reports.each_ref().map(|report| report.stack_depth());
    assert!(
        depths.iter().all(|d| (100..=1024).contains(d)),
        "{depths:?}"
    );
}
