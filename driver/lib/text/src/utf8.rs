//! UTF-8, a character at a time. `core`'s own reader is too large for a device.

pub const REPLACEMENT: u16 = 0xFFFD;

pub enum Start {
    /// A character and its length. One that needs more than 16 bits is the replacement character.
    Whole(u16, usize),
    Unfinished,
    Invalid,
}

/// What `bytes` start with. ASCII is invalid.
pub fn start(bytes: &[u8]) -> Start {
    let (mut unicode, length) = match bytes.first() {
        None => return Start::Unfinished,
        Some(&lead @ 0xC2..=0xDF) => (u16::from(lead & 0x1F), 2),
        Some(&lead @ 0xE0..=0xEF) => (u16::from(lead & 0x0F), 3),
        Some(0xF0..=0xF4) => (0, 4),
        Some(_) => return Start::Invalid,
    };
    for index in 1..length {
        match bytes.get(index) {
            None => return Start::Unfinished,
            Some(&byte @ 0x80..=0xBF) => unicode = unicode << 6 | u16::from(byte & 0x3F),
            Some(_) => return Start::Invalid,
        }
    }
    match length {
        3 if unicode < 0x800 => Start::Invalid,
        4 => Start::Whole(REPLACEMENT, 4),
        _ => Start::Whole(unicode, length),
    }
}

/// How many whole characters there are and how many bytes they take, unless `bytes` is not UTF-8.
pub fn measure(bytes: &[u8]) -> Option<(usize, usize)> {
    let mut count = 0;
    let mut end = 0;
    loop {
        match start(bytes.get(end..)?) {
            Start::Whole(_, length) => {
                count += 1;
                end += length;
            }
            Start::Unfinished => return Some((count, end)),
            Start::Invalid => return None,
        }
    }
}
