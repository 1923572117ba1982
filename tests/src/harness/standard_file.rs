//! Standard File, and the user's answer to its dialog for saving.

use super::Machine;
use super::memory::little_endian;

pub const PUT_FILE: u16 = 0x0F17;
const BUFFER_TOO_SMALL: u16 = 0x4F;

#[derive(Default)]
pub struct StandardFile {
    /// The path that the user chooses. With none, the user cancels.
    pub answer: Option<&'static str>,
    pub is_started_by_application: bool,
    pub(super) is_started_by_driver: bool,
}

impl Machine {
    pub(super) fn standard_file_call(&mut self, number: u16) -> Result<(), u16> {
        let tool_set = &self.standard_file;
        let is_started = tool_set.is_started_by_application || tool_set.is_started_by_driver;
        match number {
            0x0217 if !is_started => {
                let _page = self.pull_word();
                let _user = self.pull_word();
                self.may_fail("SFStartUp")?;
                self.standard_file.is_started_by_driver = true;
            }
            // SFShutDown
            0x0317 if !tool_set.is_started_by_application => {
                self.standard_file.is_started_by_driver = false;
            }
            // SFStatus
            0x0617 => self.give_word(is_started.into()),
            PUT_FILE if is_started => {
                let reply = self.pull_pointer();
                // The place, the prompt and the suggested name.
                let _ = [(); 8].map(|()| self.pull_word());
                self.may_fail("SFPutFile2")?;
                self.graphics.current = self.window;
                let answer = self.standard_file.answer;
                self.board.store_bytes(reply, &[answer.is_some().into(), 0]);
                if let Some(path) = answer {
                    self.fill_buffer(reply + 10, path.rsplit(':').next().unwrap_or(path))?;
                    self.fill_buffer(reply + 16, path)?;
                }
            }
            _ => self.fail("Standard File was called out of turn"),
        }
        Ok(())
    }

    /// The GS/OS result buffer whose address is at `field`.
    fn fill_buffer(&mut self, field: u32, text: &str) -> Result<(), u16> {
        let at = self.memory().pointer(field);
        if usize::from(self.memory().word(at)) < 4 + text.len() {
            return Err(BUFFER_TOO_SMALL);
        }
        let string = [&little_endian(&[text.len() as u16]), text.as_bytes()].concat();
        self.board.store_bytes(at + 2, &string);
        Ok(())
    }
}
