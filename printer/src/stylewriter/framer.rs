//! Splits the stream into commands, a byte at a time.

use super::command::{Command, Located, Rectangle};
use super::model::{Family, Model};
use super::rows::{BLANK_ROW, REPEAT_ROW};
use crate::Fault;

/// The `G` and the length word.
pub(super) const BLOCK_HEADER: usize = 3;
const RECTANGLE_OPERANDS: usize = 8;
/// How many $FF bytes come before an immediate command's letter.
const PREFIX: u64 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Command,
    Prefix,
    PaperKind,
    Rectangle {
        colour: bool,
    },
    BlockLength,
    BlockData(usize),
    BlockEnd,
    /// After a fault only an immediate command can be told from data.
    OnlyImmediates,
}

pub(super) struct Framer {
    model: Model,
    expect: Expect,
    /// Where the command being read began.
    start: u64,
    operands: Vec<u8>,
    /// How many $FF bytes came just before.
    ff_run: u64,
    /// Whether commands are skipped until the next reset.
    skipping: bool,
}

impl Framer {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            expect: Expect::Command,
            start: 0,
            operands: Vec::new(),
            ff_run: 0,
            skipping: false,
        }
    }

    /// The data of the [`Command::Block`] just returned.
    pub fn block(&self) -> &[u8] {
        &self.operands
    }

    /// Where the command began, if one is only partly here.
    pub fn unfinished(&self) -> Option<u64> {
        let between = [Expect::Command, Expect::BlockEnd, Expect::OnlyImmediates];
        (!between.contains(&self.expect)).then_some(self.start)
    }

    /// Passes on only immediate commands, up to and including the next reset.
    pub fn skip_to_reset(&mut self) {
        self.skipping = true;
        self.expect = Expect::OnlyImmediates;
    }

    /// Takes the byte at `offset`, and returns the command that it completes.
    pub fn push(&mut self, offset: u64, byte: u8) -> Result<Option<Located>, Fault> {
        let after_prefix = self.ff_run >= PREFIX;
        self.ff_run = if byte == 0xFF { self.ff_run + 1 } else { 0 };
        let command = match self.expect {
            Expect::Prefix | Expect::OnlyImmediates if after_prefix && byte != 0xFF => {
                Some(self.immediate(offset, byte))
            }
            Expect::OnlyImmediates => None,
            Expect::Prefix if byte == 0xFF && !after_prefix => None,
            Expect::Prefix => return Err(Fault::new(self.start, "a broken FF FF FF prefix")),
            _ if self.ff_run == PREFIX => {
                let reason = "FF FF FF inside data, where it starts an immediate command";
                return Err(Fault::new(offset + 1 - PREFIX, reason));
            }
            Expect::Command => self.begin(offset, byte),
            Expect::BlockEnd if byte != 0 => {
                return Err(Fault::new(offset, "the block before has no closing $00"));
            }
            Expect::BlockEnd => {
                self.expect = Expect::Command;
                None
            }
            Expect::PaperKind => {
                self.expect = Expect::Command;
                Some(Command::PaperKind(byte))
            }
            Expect::Rectangle { colour } => self.rectangle(colour, byte),
            Expect::BlockLength => self.block_length(byte).map(|()| None)?,
            Expect::BlockData(length) => self.block_data(length, byte),
        };
        Ok(command.map(|command| Located {
            offset: self.start,
            command,
        }))
    }

    fn begin(&mut self, offset: u64, byte: u8) -> Option<Command> {
        self.start = offset;
        self.operands.clear();
        self.expect = match byte {
            0x00 => return None,
            0x0C => return Some(Command::EndPage),
            b'?' => return Some(Command::Identify),
            0xFF => Expect::Prefix,
            b'm' => Expect::PaperKind,
            b'R' | b'c' => Expect::Rectangle {
                colour: byte == b'c',
            },
            b'G' => Expect::BlockLength,
            _ => return Some(Command::Setup(byte)),
        };
        None
    }

    fn immediate(&mut self, offset: u64, letter: u8) -> Command {
        let command = Command::Immediate(letter);
        self.start = offset - PREFIX;
        self.skipping &= command != Command::RESET;
        self.expect = if self.skipping {
            Expect::OnlyImmediates
        } else {
            Expect::Command
        };
        command
    }

    fn word(&self, index: usize) -> u16 {
        u16::from_le_bytes([self.operands[2 * index], self.operands[2 * index + 1]])
    }

    fn rectangle(&mut self, colour: bool, byte: u8) -> Option<Command> {
        self.operands.push(byte);
        if self.operands.len() < RECTANGLE_OPERANDS {
            return None;
        }
        self.expect = Expect::Command;
        let [left, top, right, bottom] = std::array::from_fn(|index| self.word(index));
        Some(Command::Rectangle(Rectangle {
            colour,
            left,
            top,
            right,
            bottom,
        }))
    }

    fn block_length(&mut self, byte: u8) -> Result<(), Fault> {
        self.operands.push(byte);
        if self.operands.len() < size_of::<u16>() {
            return Ok(());
        }
        let length = usize::from(self.word(0));
        let limit = self.model.facts().block_limit;
        if !(1..limit).contains(&length) {
            let reason = format!(
                "a block of {length} bytes; a {} takes 1 to {}",
                self.model,
                limit - 1
            );
            return Err(Fault::new(self.start, reason));
        }
        self.operands.clear();
        self.expect = Expect::BlockData(length);
        Ok(())
    }

    fn block_data(&mut self, length: usize, byte: u8) -> Option<Command> {
        self.operands.push(byte);
        if self.operands.len() < length {
            return None;
        }
        // Apple's IIGS driver leaves the closing $00 off these two.
        let may_stay_open = self.model.facts().family == Family::Original
            && matches!(self.operands[..], [BLANK_ROW | REPEAT_ROW]);
        self.expect = if may_stay_open {
            Expect::Command
        } else {
            Expect::BlockEnd
        };
        Some(Command::Block(length))
    }
}
