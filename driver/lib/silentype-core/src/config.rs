//! The guide's 17-byte configuration block, and the options that it has no room for.

use crate::BadParameter;
use crate::head::HEAD_STEPS;
use bitflags::bitflags;
use iigs_text::Encoding;

pub const BLOCK_BYTES: usize = 17;
pub const INTENSITY_BYTES: usize = 6;

const BOLD: u8 = 0x80;

bitflags! {
    /// Byte 8 of the block.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Mode: u8 {
        const EXPAND_RETURN = 0x02;
        const CLIP = 0x04;
        /// Kept and reported only: a StyleWriter chooses its own direction.
        const UNIDIRECTIONAL = 0x80;
    }

    /// How plain text files are treated. With none set, ASCII is treated just as the guide says.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Options: u8 {
        /// A lone CR or LF ends a line, until the job shows that it sends both.
        const GUESS_LINE_ENDS = 0x01;
        /// A tab moves to the next multiple of eight characters.
        const TABS = 0x02;
        /// A form feed starts a new sheet.
        const FORM_FEED_EJECTS = 0x04;
        /// With just one of these three, text is read in that way. Otherwise they are told apart.
        const HIGH_ASCII = Encoding::HighAscii as u8;
        const MAC_ROMAN = Encoding::MacRoman as u8;
        const UTF8 = Encoding::Utf8 as u8;
    }
}

impl Options {
    pub const DEFAULT: Self = Self::GUESS_LINE_ENDS.union(Self::TABS);
}

/// The printing parameters. Distances are in head steps across and motor steps down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub font: u8,
    pub bold: bool,
    /// An index into the width expansion table.
    pub width: u8,
    /// The first step that may carry ink.
    pub left: u16,
    /// The last step that may carry ink. The guide calls it a distance from the left margin, but
    /// its default of 490 is the last column of character 81.
    pub right: u16,
    pub character_gap: u8,
    pub line_steps: u8,
    pub mode: Mode,
    pub form_lines: u8,
    pub escape: u8,
    /// Burn, preheat and delay times, as words.
    pub intensity: [u8; INTENSITY_BYTES],
}

impl Config {
    pub const DEFAULT: Self = Self {
        font: 0,
        bold: false,
        width: 0,
        left: 12,
        right: 490,
        character_gap: 1,
        line_steps: 6,
        mode: Mode::empty(),
        form_lines: 10,
        escape: 0x1B,
        intensity: [0x80, 0x0A, 0x80, 0x02, 0x00, 0x02],
    };

    /// Refuses values that no escape sequence could have set.
    pub fn from_block(block: &[u8]) -> Result<Self, BadParameter> {
        let block: &[u8; BLOCK_BYTES] = block.try_into().map_err(|_| BadParameter)?;
        let [_, _, _, _, _, _, _, _, _, _, _, intensity @ ..] = *block;
        let config = Self {
            font: block[0],
            bold: block[1] & BOLD != 0,
            width: block[1] & !BOLD,
            left: u16::from_le_bytes([block[2], block[3]]),
            right: u16::from_le_bytes([block[4], block[5]]),
            character_gap: block[6],
            line_steps: block[7],
            mode: Mode::from_bits(block[8]).ok_or(BadParameter)?,
            form_lines: block[9],
            escape: block[10],
            intensity,
        };
        let valid = (config.font | config.width) < 8
            && (config.character_gap | config.line_steps | config.form_lines) < 16
            && config.escape.is_ascii()
            && config.left <= config.right
            && config.right < HEAD_STEPS;
        valid.then_some(config).ok_or(BadParameter)
    }

    pub const fn to_block(&self) -> [u8; BLOCK_BYTES] {
        let mut block = [0; BLOCK_BYTES];
        block[0] = self.font;
        block[1] = self.width | if self.bold { BOLD } else { 0 };
        [block[2], block[3]] = self.left.to_le_bytes();
        [block[4], block[5]] = self.right.to_le_bytes();
        block[6] = self.character_gap;
        block[7] = self.line_steps;
        block[8] = self.mode.bits();
        block[9] = self.form_lines;
        block[10] = self.escape;
        block.split_at_mut(11).1.copy_from_slice(&self.intensity);
        block
    }

    /// The side of a dot in 360ths of an inch. A longer burn made a larger spot.
    pub(crate) fn dot_size(&self) -> u8 {
        match u16::from_le_bytes([self.intensity[0], self.intensity[1]]) {
            ..0x0900 => 3,
            0x0900..0x0A40 => 4,
            0x0A40..0x0B00 => 5,
            0x0B00..0x0C00 => 6,
            0x0C00.. => 7,
        }
    }
}
