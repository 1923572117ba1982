//! The Font Manager, and the layout of a font in memory.

use crate::call::Argument;
use crate::{Far, ToolError, record, tools};

pub const TOOL_SET: u16 = 0x1B;
/// InstallWithStats's place in the tool set's table.
pub const INSTALL_WITH_STATS_ENTRY: u16 = 4 * 0x1C;
/// In a scale word: take the best strike that there is, as it is.
pub const DO_NOT_SCALE: u16 = 1;

bitflags::bitflags! {
    /// A font's [`FontId::style`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Styles: u8 {
        const BOLD = style::BOLD;
        const ITALIC = style::ITALIC;
        const UNDERLINE = style::UNDERLINE;
        const OUTLINE = style::OUTLINE;
        const SHADOW = style::SHADOW;
    }

    #[derive(Clone, Copy, PartialEq, Eq)]
    struct State: u16 {
        const IN_MEMORY = stats::IN_MEMORY;
        const PURGEABLE = stats::PURGEABLE;
    }
}

pub mod stats {
    pub const IN_MEMORY: u16 = 0x0001;
    pub const PURGEABLE: u16 = 0x0010;
}

pub mod family {
    pub const GENEVA: u16 = 3;
    pub const VENICE: u16 = 5;
    pub const TIMES: u16 = 20;
    pub const HELVETICA: u16 = 21;
    pub const COURIER: u16 = 22;
    pub const SHASTON: u16 = 0xFFFE;
}

pub mod style {
    pub const PLAIN: u8 = 0x00;
    pub const BOLD: u8 = 0x01;
    pub const ITALIC: u8 = 0x02;
    pub const UNDERLINE: u8 = 0x04;
    pub const OUTLINE: u8 = 0x08;
    pub const SHADOW: u8 = 0x10;
}

record! {
    #[derive(Debug, Default, PartialEq, Eq)]
    pub struct FontId[4] {
        0 family: u16,
        2 style: u8,
        3 size: u8,
    }

    /// What InstallWithStats installed, and its state before that.
    pub struct FontStats[6] {
        0 id: FontId,
        4 stats: u16,
    }

    pub struct Font[12] {
        /// In words, from the start of this header to the [`Strike`].
        0x00 strike_offset as STRIKE_OFFSET: u16,
        0x02 family as FAMILY: u16,
        0x04 style as STYLE: u16,
        0x06 size as SIZE: u16,
        0x08 version as VERSION: u16,
        0x0A extent as EXTENT: u16,
    }

    /// The Macintosh part of a font. Its rows of bits follow, then the table of their columns.
    pub struct Strike[0x1A] {
        0x00 kind: u16,
        0x02 first_char as FIRST_CHAR: u16,
        0x04 last_char as LAST_CHAR: u16,
        0x06 widest as WIDEST: i16,
        0x08 kern as KERN: i16,
        0x0A negative_descent: i16,
        0x0C width as WIDTH: i16,
        0x0E height as HEIGHT: i16,
        /// In words, from this field to the table of offsets and widths.
        0x10 widths_offset as WIDTHS_OFFSET: u16,
        0x12 ascent as ASCENT: i16,
        0x14 descent as DESCENT: i16,
        0x16 leading: i16,
        0x18 row_words as ROW_WORDS: u16,
    }
}

impl FontId {
    pub const fn styles(self) -> Styles {
        Styles::from_bits_retain(self.style)
    }
}

impl FontStats {
    /// InstallWithStats makes a font unpurgeable. This undoes that, unless the font was so before.
    pub fn restore_purging(&self) {
        if State::from_bits_truncate(self.stats) != State::IN_MEMORY {
            set_purge_stat(self.id, stats::PURGEABLE);
        }
    }
}

impl Argument for FontId {
    #[inline(always)]
    unsafe fn push(self) {
        // SAFETY: passed on from the caller.
        unsafe {
            u16::from_le_bytes([self.style, self.size]).push();
            self.family.push();
        }
    }
}

tools! {
    /// `name` gets a Pascal string of up to 25 letters.
    0x0B1B fn get_fam_info(family: u16, name: Far) -> Result<u16, ToolError>;
    0x0E1B fn install_font(id: FontId, scale: u16) -> Result<(), ToolError>;
    0x1C1B fn install_with_stats(id: FontId, scale: u16, stats: &mut FontStats) -> Result<(), ToolError>;
    0x0F1B fn set_purge_stat(id: FontId, stats: u16);
}
