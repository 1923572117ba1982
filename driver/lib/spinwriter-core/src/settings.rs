//! What a job starts with.

use crate::codes::{PITCHES, SPACINGS};
use bitflags::bitflags;
use iigs_text::Encoding;

pub const SETTINGS_BYTES: usize = 8;

/// 132 columns at 10 to the inch, which keeps the carriage clear of its right-hand stop.
const WIDEST_LINE: u16 = 1584;
const LONGEST_PAGE: u16 = 48 * 48;

/// A value that was refused, with nothing changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadParameter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Standard,
    WordProcessing,
}

impl Mode {
    pub fn from_number(number: u16) -> Result<Self, BadParameter> {
        match number {
            0 => Ok(Self::Standard),
            1 => Ok(Self::WordProcessing),
            _ => Err(BadParameter),
        }
    }
}

bitflags! {
    /// How plain text files are treated. With none set, ASCII is treated as the original did.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Options: u8 {
        /// A lone CR or LF ends a line, until the job shows that it sends both.
        const GUESS_LINE_ENDS = 0x01;
        /// A tab moves to the next multiple of eight characters.
        const TABS = 0x02;
        /// With just one of these three, text is read in that way. Otherwise they are told apart.
        const HIGH_ASCII = Encoding::HighAscii as u8;
        const MAC_ROMAN = Encoding::MacRoman as u8;
        const UTF8 = Encoding::Utf8 as u8;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub mode: Mode,
    pub options: Options,
    /// A character's width in 120ths of an inch.
    pub pitch: u8,
    /// A line's height in 48ths of an inch.
    pub spacing: u8,
    /// Where lines wrap, in 120ths of an inch.
    pub line_width: u16,
    /// In 48ths of an inch.
    pub page_length: u16,
}

impl Settings {
    /// 80 columns and 66 lines on US Letter.
    pub const DEFAULT: Self = Self {
        mode: Mode::Standard,
        options: Options::GUESS_LINE_ENDS.union(Options::TABS),
        pitch: 12,
        spacing: 8,
        line_width: 960,
        page_length: 528,
    };

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, BadParameter> {
        let bytes: &[u8; SETTINGS_BYTES] = bytes.try_into().map_err(|_| BadParameter)?;
        let settings = Self {
            mode: Mode::from_number(bytes[0].into())?,
            options: Options::from_bits(bytes[1]).ok_or(BadParameter)?,
            pitch: Self::legal_pitch(bytes[2].into())?,
            spacing: Self::legal_spacing(bytes[3].into())?,
            line_width: u16::from_le_bytes([bytes[4], bytes[5]]),
            page_length: u16::from_le_bytes([bytes[6], bytes[7]]),
        };
        let valid = (u16::from(*PITCHES.end())..=WIDEST_LINE).contains(&settings.line_width)
            && (u16::from(*SPACINGS.end())..=LONGEST_PAGE).contains(&settings.page_length);
        valid.then_some(settings).ok_or(BadParameter)
    }

    pub const fn to_bytes(&self) -> [u8; SETTINGS_BYTES] {
        let width = self.line_width.to_le_bytes();
        let length = self.page_length.to_le_bytes();
        [
            self.mode as u8,
            self.options.bits(),
            self.pitch,
            self.spacing,
            width[0],
            width[1],
            length[0],
            length[1],
        ]
    }

    pub fn legal_pitch(pitch: u16) -> Result<u8, BadParameter> {
        let legal = u8::try_from(pitch).ok().filter(|n| PITCHES.contains(n));
        legal.ok_or(BadParameter)
    }

    /// The pitch for so many characters to the inch, rounded down as WordWizard rounds it.
    pub fn pitch_for(per_inch: u16) -> Result<u8, BadParameter> {
        Self::legal_pitch(120u16.checked_div(per_inch).ok_or(BadParameter)?)
    }

    pub fn legal_spacing(spacing: u16) -> Result<u8, BadParameter> {
        let legal = u8::try_from(spacing).ok().filter(|n| SPACINGS.contains(n));
        legal.ok_or(BadParameter)
    }
}
