//! A few lines of text, built up in pieces. What does not fit is dropped.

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
        if number >= 10 {
            self.number(number / 10);
        }
        self.add(&[b'0' + (number % 10) as u8])
    }

    pub fn hex_byte(&mut self, byte: u8) -> &mut Self {
        self.add(&[byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]))
    }

    /// With a dollar sign.
    pub fn hex(&mut self, word: u16) -> &mut Self {
        self.add(b"$")
            .hex_byte((word >> 8) as u8)
            .hex_byte(word as u8)
    }
}
