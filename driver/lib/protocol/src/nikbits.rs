//! NikBits, the coding of one row. The top two bits of a code give its kind, and the rest a count
//! of bytes. A literal never holds two $FF bytes running, so three cannot occur.

pub const LITERAL: u8 = 0x00;
/// The byte to repeat follows. Not every model is known to take it.
pub const REPEAT: u8 = 0x40;
/// On its own, a whole blank row.
pub const WHITE: u8 = 0x80;
/// On its own, on a StyleWriter I, the previous row again.
pub const BLACK: u8 = 0xC0;
pub const LONGEST: usize = 62;

/// The most bytes that a row of `width` bytes can take.
pub const fn longest_code(width: usize) -> usize {
    width + width.div_ceil(LONGEST) + 1
}

/// Codes `row`, using [`REPEAT`] only if `repeats`.
pub fn encode(row: &[u8], repeats: bool, mut put: impl FnMut(u8)) {
    if row.iter().all(|&byte| byte == 0) {
        return put(WHITE);
    }
    let is_solid = |byte: u8| byte == 0 || byte == 0xFF;
    let starts_run = |rest: &[u8]| match *rest {
        [first, second, ..] if first == second => {
            is_solid(first) || repeats && rest.get(2) == Some(&first)
        }
        _ => false,
    };
    let mut rest = row;
    while let Some(&first) = rest.first() {
        let most = rest.len().min(LONGEST);
        let is_run = is_solid(first) || starts_run(rest);
        let ends_at = |&at: &usize| {
            if is_run {
                rest[at] != first
            } else {
                starts_run(&rest[at..])
            }
        };
        let count = (1..most).find(ends_at).unwrap_or(most);
        let (kind, operand) = match first {
            0 => (WHITE, 0),
            0xFF => (BLACK, 0),
            _ if is_run => (REPEAT, 1),
            _ => (LITERAL, count),
        };
        put(kind | count as u8);
        rest[..operand].iter().for_each(|&byte| put(byte));
        rest = &rest[count..];
    }
}

/// Codes `row` with no [`REPEAT`], and with even a lone $00 or $FF as a run.
pub(crate) fn encode_as_lpstyl(row: &[u8], mut put: impl FnMut(u8)) {
    if row.iter().all(|&byte| byte == 0) {
        return put(WHITE);
    }
    let mut rest = row;
    while let Some(&first) = rest.first() {
        let most = rest.len().min(LONGEST);
        let mut bytes = rest[..most].iter();
        let (kind, end) = match first {
            0 | 0xFF => (WHITE | first & BLACK, bytes.position(|&byte| byte != first)),
            _ => (LITERAL, bytes.position(|&byte| byte == 0 || byte == 0xFF)),
        };
        let (run, after) = rest.split_at(end.unwrap_or(most));
        put(kind | run.len() as u8);
        if kind == LITERAL {
            run.iter().for_each(|&byte| put(byte));
        }
        rest = after;
    }
}

/// The opposite of [`encode`], whose bytes `take` gives.
pub fn decode(mut row: &mut [u8], mut take: impl FnMut() -> u8) {
    while !row.is_empty() {
        let code = take();
        let count = match code {
            WHITE => row.len(),
            _ => usize::from(code & !BLACK),
        };
        let (run, rest) = row.split_at_mut(count);
        match code & BLACK {
            LITERAL => run.fill_with(&mut take),
            REPEAT => run.fill(take()),
            WHITE => run.fill(0),
            _ => run.fill(0xFF),
        }
        row = rest;
    }
}
