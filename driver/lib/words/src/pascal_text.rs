//! Short texts, without `core::fmt`.

use core::convert::Infallible;
use ufmt::{uWrite, uwrite};

/// A line of text that is built up in pieces, as a Pascal string. What does not fit is dropped.
#[derive(Clone, Copy)]
pub struct PascalText(pub [u8; 40]);

impl PascalText {
    pub const EMPTY: Self = Self([0; 40]);

    pub fn add(&mut self, text: &[u8]) {
        for &letter in text {
            let [length, letters @ ..] = &mut self.0;
            if let Some(place) = letters.get_mut(usize::from(*length)) {
                *place = letter;
                *length += 1;
            }
        }
    }

    pub fn add_number(&mut self, number: u16) {
        let Ok(()) = uwrite!(self, "{}", number);
    }

    pub fn as_pascal(&self) -> &[u8] {
        &self.0
    }

    pub fn text(&self) -> &[u8] {
        self.0.get(1..=usize::from(self.0[0])).unwrap_or_default()
    }
}

impl uWrite for PascalText {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<(), Infallible> {
        self.add(text.as_bytes());
        Ok(())
    }
}
