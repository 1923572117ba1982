//! The port driver's calls for a printer driver that only writes through it.

use super::Machine;

pub const PORT_FAULT: u16 = 0x1307;

#[derive(Default)]
pub struct PortDriver {
    /// What was written after each opening.
    pub streams: Vec<Vec<u8>>,
    pub(super) is_open: bool,
}

impl Machine {
    pub(super) fn port_driver_call(&mut self, number: u16) -> Result<(), u16> {
        match (number, self.port_driver.is_open) {
            (0x1C13, false) => {
                let _reserved = self.pull_long();
                let _completion = self.pull_long();
                self.may_fail_with("PrDevOpen", PORT_FAULT)?;
                self.port_driver.is_open = true;
                self.port_driver.streams.push(Vec::new());
            }
            (0x1E13, true) => {
                let length = self.pull_word();
                let at = self.pull_pointer();
                let _completion = self.pull_long();
                self.may_fail_with("PrDevWrite", PORT_FAULT)?;
                let bytes = self.memory().bytes(at, length.into());
                let stream = self.port_driver.streams.last_mut().expect("it is open");
                stream.extend(bytes);
            }
            (0x1F13, true) => {
                self.port_driver.is_open = false;
                self.may_fail_with("PrDevClose", PORT_FAULT)?;
            }
            _ => self.fail("the port driver was called out of turn"),
        }
        Ok(())
    }
}
