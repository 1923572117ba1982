//! Tells the user what went wrong.

use toolbox_sys::desktop::alert_window;
use toolbox_sys::misc::sys_beep;
use toolbox_sys::{Far, ToolError, tools};

tools! {
    /// Two lines and two buttons on the text screen, all Pascal strings.
    0x1201 fn tl_text_mount_volume(first: &[u8], second: &[u8], ok: &[u8], cancel: &[u8]) -> u16;
}

/// In AlertWindow's language: size 5, a stop sign, the text and a default button.
const SCRIPT: &[u8] = b"52/The test page was not printed (error $*0). \
    Check the choice of printer in the DC Printer control panel./^#0\0";
const C_STRINGS: u16 = 0;

pub fn report(error: ToolError) {
    let [a, b, c, d] = hexadecimal(error);
    let number = [a, b, c, d, 0];
    let substitutions = [Far::to(number.as_ptr())];
    if alert_window(C_STRINGS, Far::to(substitutions.as_ptr()).cast(), SCRIPT).is_err() {
        sys_beep();
    }
}

/// For when the desktop's tools did not start.
pub fn report_as_text(error: ToolError) {
    let [a, b, c, d] = hexadecimal(error);
    tl_text_mount_volume(
        b"\x1EThe Print Manager won't start.",
        &[5, b'$', a, b, c, d],
        b"\x04Quit",
        b"\x00",
    );
}

fn hexadecimal(error: ToolError) -> [u8; 4] {
    [12, 8, 4, 0].map(|shift| b"0123456789ABCDEF"[usize::from(error.0.get() >> shift & 15)])
}
