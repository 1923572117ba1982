//! Short texts, without `core::fmt`.

/// A line of text that is built up in pieces, as a Pascal string. What does not fit is dropped.
#[derive(Clone, Copy)]
pub struct Line(pub [u8; 40]);

impl Line {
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
        if number >= 10 {
            self.add_number(number / 10);
        }
        self.add(&[b'0' + (number % 10) as u8]);
    }

    pub fn as_pascal(&self) -> &[u8] {
        &self.0
    }

    pub fn text(&self) -> &[u8] {
        self.0.get(1..=usize::from(self.0[0])).unwrap_or_default()
    }
}
