//! A few lines of text, built up in pieces. What does not fit is dropped.

use core::convert::Infallible;
use ufmt::{uWrite, uwrite};

#[derive(Default)]
pub struct Text(heapless::Vec<u8, 200>);

impl Text {
    pub fn of(bytes: &[u8]) -> Self {
        let mut text = Self::default();
        text.add(bytes);
        text
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn add(&mut self, bytes: &[u8]) -> &mut Self {
        let _ = self.0.extend_from_slice(bytes);
        self
    }

    pub fn number(&mut self, number: u16) -> &mut Self {
        let Ok(()) = uwrite!(self, "{}", number);
        self
    }

    pub fn hex_byte(&mut self, byte: u8) -> &mut Self {
        let Ok(()) = uwrite!(self, "{:02X}", u16::from(byte));
        self
    }

    /// With a dollar sign.
    pub fn hex(&mut self, word: u16) -> &mut Self {
        let Ok(()) = uwrite!(self, "${:04X}", word);
        self
    }
}

impl uWrite for Text {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<(), Infallible> {
        self.add(text.as_bytes());
        Ok(())
    }
}
