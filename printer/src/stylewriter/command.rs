//! The commands on the wire.

use std::fmt;

/// Inclusive on all four sides, as on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    pub colour: bool,
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `FF FF FF` and this letter.
    Immediate(u8),
    /// `?`
    Identify,
    /// A one-byte command such as `n`, `u` or `A`.
    Setup(u8),
    /// `m` and this digit.
    PaperKind(u8),
    Rectangle(Rectangle),
    /// `G` with this many bytes of coded rows.
    Block(usize),
    /// `$0C`
    EndPage,
}

impl Command {
    pub const RESET: Command = Command::Immediate(b'I');

    /// Whether it only asks, and so changes nothing by getting lost.
    pub(super) fn is_query(self) -> bool {
        matches!(self, Command::Identify | Command::Immediate(_)) && self != Command::RESET
    }

    fn meaning(self) -> &'static str {
        match self {
            Command::Immediate(b'I') => "reset",
            Command::Immediate(b'S') => "resume",
            Command::Immediate(b'1') => "general status",
            Command::Immediate(b'2') => "error status",
            Command::Immediate(b'B') => "buffer space",
            Command::Immediate(b'p') => "sub-model",
            Command::Immediate(b'H') => "cartridge",
            Command::Immediate(_) => "query",
            Command::Identify => "identify",
            Command::Setup(b'A') => "automatic feed",
            Command::Setup(b'M') => "manual feed",
            Command::Setup(b'L') => "start of page",
            Command::Setup(b'E' | b'Y' | b'l') => "end of job",
            Command::Setup(_) => "set-up",
            Command::PaperKind(_) => "kind of paper",
            Command::Rectangle(Rectangle { colour: true, .. }) => "colour rectangle",
            Command::Rectangle(_) => "rectangle",
            Command::Block(_) => "coded rows",
            Command::EndPage => "end of page",
        }
    }
}

/// A letter as itself and any other byte in hexadecimal.
fn letter(byte: u8) -> String {
    if byte.is_ascii_graphic() {
        char::from(byte).into()
    } else {
        format!("${byte:02X}")
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Command::Immediate(byte) => format!("!{}", letter(byte)),
            Command::Identify => "?".into(),
            Command::Setup(byte) => letter(byte),
            Command::PaperKind(byte) => format!("m{}", letter(byte)),
            Command::Rectangle(Rectangle {
                colour,
                left,
                top,
                right,
                bottom,
            }) => {
                format!(
                    "{} {left},{top},{right},{bottom}",
                    if colour { 'c' } else { 'R' }
                )
            }
            Command::Block(length) => format!("G {length}"),
            Command::EndPage => "$0C".into(),
        })
    }
}

/// A command and where it starts in the stream. It displays as a line of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Located {
    pub offset: u64,
    pub command: Command,
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:>8}  {:<22}{}",
            self.offset,
            self.command,
            self.command.meaning()
        )
    }
}
