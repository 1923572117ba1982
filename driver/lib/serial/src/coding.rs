//! Assembly for the loops that every byte of a page goes through. Their twins in Rust are
//! `nikbits::encode`, `Row::advance` and `!=`.

use stylewriter_protocol::Row;
use toolbox_sys::Far;

toolbox_sys::assembly!("coding.s");

/// In the length's top bit.
const USE_REPEAT_CODES: u16 = 0x8000;

unsafe extern "C" {
    fn nikbits_encode(row: *const u8, length: u16, code: Far) -> u16;
    safe fn row_advance(previous: &mut Row, row: &Row, difference: &mut Row, zones: u16) -> u16;
    safe fn rows_differ(one: &Row, other: &Row, zones: u16) -> u16;
}

/// Returns the code's length.
///
/// # Safety
/// `row` must not be empty, and `code` must have room for `nikbits::longest_code` bytes.
#[inline]
pub unsafe fn encode(row: &[u8], repeats: bool, code: Far) -> u16 {
    let length = row.len() as u16 | if repeats { USE_REPEAT_CODES } else { 0 };
    // SAFETY: passed on from the caller.
    unsafe { nikbits_encode(row.as_ptr(), length, code) }
}

#[inline]
pub fn advance(previous: &mut Row, row: &Row, difference: &mut Row) -> bool {
    advance_in(previous, row, difference, u16::MAX)
}

/// [`Link::advance_in`](stylewriter_protocol::Link::advance_in).
#[inline]
pub fn advance_in(previous: &mut Row, row: &Row, difference: &mut Row, zones: u16) -> bool {
    row_advance(previous, row, difference, zones) != 0
}

#[inline]
pub fn differ(one: &Row, other: &Row) -> bool {
    differ_in(one, other, u16::MAX)
}

/// [`Link::differ_in`](stylewriter_protocol::Link::differ_in).
#[inline]
pub fn differ_in(one: &Row, other: &Row, zones: u16) -> bool {
    rows_differ(one, other, zones) != 0
}
