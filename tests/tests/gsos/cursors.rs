//! Whose cursor shows.

use crate::samples::a_box;
use iigs_tests::gsos::{Argument, Boot, Job, field, hook, tool};

const INIT_CURSOR: u16 = 0xCA04;

#[test]
#[ignore = "needs Apple's files"]
fn dialogs_show_the_arrow_and_an_idle_procedure_keeps_its_own_cursor() {
    let note_cursor = |job: &mut Job| job.note_call("cursor", 2, tool::GET_CURSOR_ADR, &[]);
    let mut idling = Job::new("idling");
    idling.set(field::IDLE_PROCEDURE, Argument::Hook(hook::IDLE));
    note_cursor(&mut idling);
    idling.document(1, |page, _| {
        note_cursor(page);
        a_box(page);
    });

    let mut dialog = Job::new("dialog");
    dialog.call(tool::WAIT_CURSOR, &[]);
    note_cursor(&mut dialog);
    dialog.meanwhile(&format!(
        r#"user.watch_tools() user.on_tool({INIT_CURSOR}, function() monitor.note("arrow") end)
        user.see("Cancel") monitor.note("shown") iigs.type("\n")"#
    ));
    dialog.ask_of_record("confirmed", tool::PR_STL_DIALOG);
    note_cursor(&mut dialog);

    let [idling, dialog] = Boot::default().run("cursors", [idling, dialog]);
    for report in [&idling, &dialog] {
        let cursors = report.numbers("cursor");
        assert_eq!(cursors[1], cursors[0], "{}", report.name);
    }
    assert!(dialog.times("arrow")[0] < dialog.times("shown")[0]);
}
