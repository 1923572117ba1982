//! The text screen, on which a driver asks what it has no memory to ask in a window.

use super::Machine;
use super::dialogs::key_event;
use super::memory::access;

const TEXT_PAGE: u32 = 0xE0_0400;
const SWITCHES: u32 = 0xE0_C000;
/// The keyboard's, and those that choose text, its page and its columns.
const PLAIN_SWITCHES: [u32; 11] = [
    0, 0x0C, 0x0D, 0x10, 0x1A, 0x1C, 0x1F, 0x50, 0x51, 0x54, 0x55,
];
const NEW_VIDEO: u32 = 0xE0_C029;
const SUPER_HI_RES: u8 = 0x80;
const EM_STATUS: u16 = 0x0606;
const ESCAPE: u8 = 0x1B;

fn rows() -> impl Iterator<Item = u32> {
    (0..24).map(|row| TEXT_PAGE + row % 8 * 0x80 + row / 8 * 40)
}

impl Machine {
    /// The bytes between the rows are the firmware's, and so stay unwritable.
    pub(super) fn install_text_screen(&mut self) {
        let memory = &mut self.board.memory;
        rows().for_each(|row| memory.map(row, &[0; 40], access::WRITE));
        for switch in PLAIN_SWITCHES {
            memory.map(SWITCHES + switch, &[0], access::WRITE);
        }
        memory.map(NEW_VIDEO, &[SUPER_HI_RES], access::WRITE);
    }

    pub(super) fn shows_text_screen(&self) -> bool {
        self.memory().byte(NEW_VIDEO) & SUPER_HI_RES == 0
    }

    /// The Event Manager's calls, while the user is looking at it.
    pub(super) fn read_text_screen(&mut self, number: u16) -> Result<(), u16> {
        if number == EM_STATUS {
            self.give_word(1);
            return Ok(());
        }
        let event = self.pull_pointer();
        let _mask = self.pull_word();
        let has_key = self.system.awaits_key;
        self.system.awaits_key = !has_key;
        if has_key {
            let letters = rows().flat_map(|row| self.memory().bytes(row, 40));
            let text = String::from_iter(letters.map(|letter| char::from(letter & 0x7F)));
            let text = Vec::from_iter(text.split_whitespace()).join(" ");
            let Some((message, buttons)) = text.split_once(" Return:") else {
                self.fail(&format!("the text screen offers no key: {text}"));
            };
            let button = self.answer_alert(message.into(), buttons.contains("Esc:"));
            let key = if button == 0 { b'\r' } else { ESCAPE };
            self.board.store_bytes(event, &key_event(key, 0));
        }
        self.give_word(has_key.into());
        Ok(())
    }
}
