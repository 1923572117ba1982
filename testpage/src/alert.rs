//! Asks the user what to do, and tells them how it went.

use crate::text::Text;
use print_words::Alert;
use toolbox_sys::ToolError;
use toolbox_sys::misc::tl_text_mount_volume;

// In AlertWindow's language: the size, the icon, the text and the buttons. `^` marks the default.
const TASKS: &[u8] = concat!(
    "70/TestPage ",
    env!("CARGO_PKG_VERSION"),
    "\rPrint Page tries any printer's driver.\rCheck Printer finds a StyleWriter, \
    prints rulers and inks, and saves a report./^Print Page/Check Printer/#1\0"
)
.as_bytes();
const FAILURE: &[u8] = b"72/The test page was not printed (error *0). \
    Check the choice of printer in the DC Printer control panel./^#0\0";
const OUTCOME: &[u8] = b"80/*0/^#0\0";
const OUTCOME_OR_CLEANING: &[u8] = b"80/*0/^#0/Clean Head\0";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Print,
    Check,
}

/// Returns the button's number.
fn show(script: &'static [u8], mut text: Text) -> u16 {
    Alert(script).choose(text.add(b"\0").bytes()).unwrap_or(0)
}

pub fn ask_for_task() -> Option<Task> {
    [Task::Print, Task::Check]
        .get(usize::from(show(TASKS, Text::default())))
        .copied()
}

/// True if the user asks for the head to be cleaned.
pub fn tell(outcome: Text, offers_cleaning: bool) -> bool {
    show(
        if offers_cleaning {
            OUTCOME_OR_CLEANING
        } else {
            OUTCOME
        },
        outcome,
    ) == 1
}

pub fn report(error: ToolError) {
    let mut number = Text::default();
    number.hex(error.0.get());
    show(FAILURE, number);
}

/// For when the desktop's tools did not start.
pub fn report_as_text(error: ToolError) {
    tl_text_mount_volume(
        b"\x1EThe Print Manager won't start.",
        Text::of(&[5]).hex(error.0.get()).bytes(),
        b"\x04Quit",
        b"\x00",
    );
}
