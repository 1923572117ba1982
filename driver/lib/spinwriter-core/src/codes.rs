//! The Spinwriter's control codes. `docs/virtual-printer.md` names the source of each.

use core::ops::RangeInclusive;

pub const BELL: u8 = 0x07;
pub const BACKSPACE: u8 = 0x08;
pub const TAB: u8 = 0x09;
pub const LINE_FEED: u8 = 0x0A;
pub const FORM_FEED: u8 = 0x0C;
pub const RETURN: u8 = 0x0D;
/// These two select the thimble's second and first sets of characters.
pub const SHIFT_OUT: u8 = 0x0E;
pub const SHIFT_IN: u8 = 0x0F;
pub const ESCAPE: u8 = 0x1B;

// After ESCAPE. In either direction a character is struck first, and then the carriage moves.
pub const FORWARD: u8 = b'>';
pub const BACKWARD: u8 = b'<';
pub const REVERSE_LINE_FEED: u8 = b'9';
/// Takes `PITCH_BASE` or `SPACING_BASE` plus a distance.
pub const SET_SPACING: u8 = b']';
/// These two feed by as many lines as the low bits of the next byte say.
pub const LINES_BACK: u8 = b'X';
pub const LINES_ON: u8 = b'Z';
pub const LINE_COUNT: u8 = 0x1F;
/// Tabs across and down, each of which takes one more byte.
pub const FIRST_TAB: u8 = b'P';
pub const LAST_TAB: u8 = b'[';

pub const PITCH_BASE: u8 = 0x40;
pub const SPACING_BASE: u8 = 0x4F;

/// Character widths in 120ths of an inch. The printer also takes 0, which prints no text.
pub const PITCHES: RangeInclusive<u8> = 1..=15;
/// Line heights in 48ths of an inch.
pub const SPACINGS: RangeInclusive<u8> = 1..=16;
