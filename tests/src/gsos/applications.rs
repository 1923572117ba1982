//! Sessions with real applications, as Lua for [`Boot::operate`].

use super::{Boot, Job, Report};
use iigs_emulator::{File, Start};

/// Opens Read.Me in Teach, once that is running, accepts Page Setup and calls up the Print dialog.
pub const TEACH_OPENS_READ_ME: &str = r#"
    local PR_OPEN_DOC, TASK_MASTER = 0x0E13, 0x1D0E
    user.see("untitled") iigs.command("o")
    user.see("Read.Me") iigs.type("Read\n")
    user.forget() user.see("Read.Me") user.await_tool(TASK_MASTER)
    user.choose("^ *File", "Page Setup") user.see("Cancel") iigs.type("\n")
    user.await_tool(TASK_MASTER) user.forget()
    iigs.command("p") user.see("Copies")"#;

/// What follows [`TEACH_OPENS_READ_ME`]. The printing is over when Teach next asks for an event.
pub const TEACH_PRINTS: &str = r#"
    user.on_tool(PR_OPEN_DOC, function() monitor.note("start") end)
    iigs.type("\n")
    user.await_tool(TASK_MASTER) monitor.note("end")"#;

/// Has TestPage print its page, with Return in both dialogs.
pub const ACCEPT_BOTH_DIALOGS: &str = r#"
    user.see("Check Printer") user.forget() iigs.type("\n")
    user.see("Landscape") user.forget() iigs.type("\n")
    user.see("Copies") iigs.type("\n")"#;

impl Boot {
    /// Opens TestPage in the Finder, has `lua` use it, and waits for the Finder to come back.
    pub fn use_test_page(&self, job: Job, lua: &str) -> Report {
        let mut boot = self.clone();
        let application = File::application(crate::programs::build("testpage").omf);
        boot.files.push(("TestPage".into(), application));
        let session = format!(
            r#"user.see("Trash") iigs.type("HD") iigs.command("o")
            user.see("TestPage") iigs.type("TestP") iigs.command("o") user.forget()
            {lua}
            user.see("Trash", monitor.job().limit)"#
        );
        boot.operate(Start::Finder, job, &session)
    }
}
