//! The Spinwriter's language. `docs/virtual-printer.md` gives the sources.

use std::fmt;

const ETX: u8 = 0x03;
const BEL: u8 = 0x07;
const BS: u8 = 0x08;
const FF: u8 = 0x0C;
const SO: u8 = 0x0E;
const SI: u8 = 0x0F;
const ESC: u8 = 0x1B;
const DEL: u8 = 0x7F;
/// The printer takes seven data bits.
const DATA_BITS: u8 = 0x7F;
/// An escape's operand carries five bits. Drivers send it in upper or in lower case.
const OPERAND_BITS: u8 = 0x1F;
const FIRST_OPERAND: u8 = b'@';
/// `ESC ]` sets the pitch with an operand below this, and the line spacing from here on.
const FIRST_LINE_SPACING: i32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Strike(u8),
    Space,
    Backspace,
    CarriageReturn,
    /// Moves the paper by this many lines; backwards if negative.
    Feed(i32),
    FormFeed,
    Bell,
    /// Asks for an ACK once everything before it is printed.
    Poll,
    /// In 1/120 inch.
    Pitch(i32),
    /// In 1/48 inch.
    LineSpacing(i32),
    /// Goes back to the spacing set on the front panel.
    PanelSpacing,
    Forward,
    Reverse,
    /// Selects the thimble's second set of characters, or its first again.
    Shift(bool),
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Command::Strike(character) => write!(f, "strike {}", char::from(character)),
            Command::Space => f.write_str("space"),
            Command::Backspace => f.write_str("backspace"),
            Command::CarriageReturn => f.write_str("carriage return"),
            Command::Feed(lines) => write!(f, "line feed {lines:+}"),
            Command::FormFeed => f.write_str("form feed"),
            Command::Bell => f.write_str("alarm"),
            Command::Poll => f.write_str("poll"),
            Command::Pitch(pitch) => write!(f, "pitch {pitch}/120 inch"),
            Command::LineSpacing(spacing) => write!(f, "line spacing {spacing}/48 inch"),
            Command::PanelSpacing => f.write_str("the front panel's spacing"),
            Command::Shift(true) => f.write_str("shift out"),
            Command::Shift(false) => f.write_str("shift in"),
            Command::Forward => f.write_str("print left to right"),
            Command::Reverse => f.write_str("print right to left"),
        }
    }
}

/// How far into an escape sequence the stream is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Parser {
    #[default]
    Ground,
    Escape,
    /// After `ESC` and this letter.
    Operand(u8),
}

impl Parser {
    /// Takes a byte, and returns the command that it completes.
    pub fn push(&mut self, byte: u8) -> Result<Option<Command>, String> {
        let byte = byte & DATA_BITS;
        match (std::mem::take(self), byte) {
            (Parser::Ground, 0 | DEL) => {}
            (Parser::Ground, ESC) => *self = Parser::Escape,
            (Parser::Ground, _) => return plain(byte).map(Some),
            (Parser::Escape, b']' | b'X' | b'Z' | b'[') => *self = Parser::Operand(byte),
            (Parser::Escape, _) => return escape(byte).map(Some),
            (Parser::Operand(letter), _) => return with_operand(letter, byte).map(Some),
        }
        Ok(None)
    }
}

const TAB_BUG: &str = "a tab, which the Spinwriter measures at the front panel's pitch";

fn plain(byte: u8) -> Result<Command, String> {
    Ok(match byte {
        b'!'..=b'~' => Command::Strike(byte),
        b' ' => Command::Space,
        b'\r' => Command::CarriageReturn,
        b'\n' => Command::Feed(1),
        BS => Command::Backspace,
        FF => Command::FormFeed,
        SO | SI => Command::Shift(byte == SO),
        BEL => Command::Bell,
        ETX => Command::Poll,
        b'\t' => return Err(TAB_BUG.into()),
        _ => {
            return Err(format!(
                "the control character ${byte:02X} is not supported"
            ));
        }
    })
}

fn escape(letter: u8) -> Result<Command, String> {
    Ok(match letter {
        b'9' => Command::Feed(-1),
        b'=' => Command::PanelSpacing,
        b'>' => Command::Forward,
        b'<' => Command::Reverse,
        b'P'..=b'U' => return Err(TAB_BUG.into()),
        _ => return Err(format!("ESC ${letter:02X} is not supported")),
    })
}

fn with_operand(letter: u8, operand: u8) -> Result<Command, String> {
    if operand < FIRST_OPERAND {
        return Err(format!(
            "${operand:02X} is not an operand of ESC {}",
            char::from(letter)
        ));
    }
    let value = i32::from(operand & OPERAND_BITS);
    Ok(match letter {
        b'X' => Command::Feed(-value),
        b'Z' => Command::Feed(value),
        b'[' => Command::Feed(value + i32::from(OPERAND_BITS) + 1),
        _ if value < FIRST_LINE_SPACING => Command::Pitch(value),
        _ => Command::LineSpacing(value - FIRST_LINE_SPACING + 1),
    })
}
