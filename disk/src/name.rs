//! ProDOS names, and the word in which GS/OS remembers their lower-case letters
//! (GS/OS Technical Note 8).

use crate::{Error, Result};

const MAX_LENGTH: usize = 15;
/// Without this bit the word holds ProDOS 8's version numbers instead.
const CASE_BITS_VALID: u16 = 0x8000;

fn case_bit(position: usize) -> u16 {
    0x4000 >> position
}

/// A valid name for a file, a folder or a volume.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a>(&'a str);

impl<'a> Name<'a> {
    pub fn new(name: &'a str) -> Result<Self> {
        let valid = name.len() <= MAX_LENGTH
            && name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
        match valid {
            true => Ok(Self(name)),
            false => Err(Error::BadName(name.into())),
        }
    }

    pub fn as_str(self) -> &'a str {
        self.0
    }

    /// The first 16 bytes of a directory entry: storage type, length and upper-case letters.
    pub(crate) fn stored(self, storage_type: u8) -> [u8; 16] {
        let mut bytes = [0; 16];
        bytes[0] = storage_type << 4 | self.0.len() as u8;
        bytes[1..=self.0.len()].copy_from_slice(self.0.to_ascii_uppercase().as_bytes());
        bytes
    }

    pub(crate) fn case_bits(self) -> u16 {
        let letters = self.0.bytes().enumerate();
        letters
            .filter(|(_, letter)| letter.is_ascii_lowercase())
            .fold(CASE_BITS_VALID, |bits, (i, _)| bits | case_bit(i))
    }
}

/// The name at the start of a directory entry. Real disks hold illegal names, so none is refused.
pub(crate) fn decode(entry: &[u8], case_bits: u16) -> String {
    let length = usize::from(entry[0] & 0x0F);
    let is_lower = |i| case_bits & CASE_BITS_VALID != 0 && case_bits & case_bit(i) != 0;
    let letters = entry[1..=length].iter().enumerate();
    letters
        .map(|(i, &byte)| match byte {
            b'/' | ..b' ' | 0x7F.. => '?',
            _ if is_lower(i) => byte.to_ascii_lowercase().into(),
            _ => byte.into(),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_bits_are_those_that_gsos_writes() {
        let name = Name::new("System.Disk").unwrap();
        assert_eq!(&name.stored(0xF), b"\xFBSYSTEM.DISK\0\0\0\0");
        assert_eq!(name.case_bits(), 0xBE70);
        assert_eq!(decode(&name.stored(0xF), 0xBE70), "System.Disk");
    }

    #[test]
    fn version_numbers_are_not_case_bits() {
        assert_eq!(decode(b"\x13ABC", 0x7F05), "ABC");
    }

    #[test]
    fn illegal_names_are_refused() {
        for name in ["", "1st", "Read Me", "Sixteen.Letters.", "Café"] {
            assert!(matches!(Name::new(name), Err(Error::BadName(_))), "{name}");
        }
    }
}
