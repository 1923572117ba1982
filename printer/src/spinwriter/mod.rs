//! A strict NEC Spinwriter 5510/5520 on continuous paper.
//!
//! ```
//! use std::time::Duration;
//! use virtual_printer::Spinwriter;
//!
//! let mut printer = Spinwriter::default();
//! printer.feed(Duration::ZERO, b"Hello\r\n\x0C");
//! assert_eq!(printer.sheets()[0].text(12, 8), "Hello\n");
//! ```

mod carriage;
mod codes;
mod render;
mod sheet;

use std::collections::VecDeque;
use std::mem;
use std::time::Duration;

pub use codes::Command;
pub use sheet::{Strike, TypedSheet};

use crate::{Fault, Paper};
use carriage::{Carriage, Direction};
use codes::Parser;
use sheet::{PANEL_LINE_SPACING, PANEL_PITCH, STEPS_DOWN};

const ACK: u8 = 0x06;
/// The bytes that the buffer holds.
pub const CAPACITY: usize = 256;
/// The ready line drops while there is still room for the bytes already on their way.
pub const BUSY_LEVEL: usize = CAPACITY - 32;
/// Far more than any real sheet, and a bound on memory.
const MOST_STRIKES: usize = 200_000;

#[derive(Clone, Debug)]
pub struct Config {
    /// Sets the form length: as many whole lines as fit, at six to the inch.
    pub paper: Paper,
    /// Bytes taken from the buffer each second. `None` prints them as they come.
    pub drain_rate: Option<u32>,
    /// Whether to keep a log of the commands.
    pub log: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            paper: Paper::Letter,
            drain_rate: None,
            log: false,
        }
    }
}

/// After a [`Fault`] it carries on with the next byte, because the Spinwriter has no reset.
pub struct Spinwriter {
    config: Config,
    /// Bytes not yet printed, each with its offset.
    buffer: VecDeque<(u64, u8)>,
    online: bool,
    now: Duration,
    /// The time up to which the printer's work is accounted for.
    worked_until: Duration,
    received: u64,
    parser: Parser,
    command_start: u64,
    carriage: Carriage,
    y: i32,
    pitch: i32,
    line_spacing: i32,
    shifted: bool,
    sheet: TypedSheet,
    sheets: Vec<TypedSheet>,
    replies: Vec<u8>,
    bells: usize,
    fault: Option<Fault>,
    log: Vec<(u64, Command)>,
}

impl Default for Spinwriter {
    fn default() -> Self {
        Self::new(Config::default())
    }
}

impl Spinwriter {
    pub fn new(config: Config) -> Self {
        Self {
            config,
            buffer: VecDeque::new(),
            online: true,
            now: Duration::ZERO,
            worked_until: Duration::ZERO,
            received: 0,
            parser: Parser::Ground,
            command_start: 0,
            carriage: Carriage::default(),
            y: 0,
            pitch: PANEL_PITCH,
            line_spacing: PANEL_LINE_SPACING,
            shifted: false,
            sheet: TypedSheet::default(),
            sheets: Vec::new(),
            replies: Vec::new(),
            bells: 0,
            fault: None,
            log: Vec::new(),
        }
    }

    /// Takes bytes from the computer, which arrive at `now` on any clock that the caller likes.
    pub fn feed(&mut self, now: Duration, bytes: &[u8]) {
        self.advance(now);
        for &byte in bytes {
            if self.buffer.len() < CAPACITY {
                self.buffer.push_back((self.received, byte));
            } else {
                self.note(self.received, "buffer overflow: the ready line was ignored");
            }
            self.received += 1;
            self.advance(now);
        }
    }

    /// Lets the printer work until `now`. A time in the past changes nothing.
    pub fn advance(&mut self, now: Duration) {
        self.now = self.now.max(now);
        let byte_time = self.config.drain_rate.map_or(Duration::ZERO, |rate| {
            Duration::from_secs(1)
                .checked_div(rate)
                .unwrap_or(Duration::MAX)
        });
        while self.online && !self.buffer.is_empty() {
            if self.now - self.worked_until < byte_time {
                return;
            }
            self.worked_until += byte_time;
            self.print_next();
        }
        self.worked_until = self.now;
    }

    /// Ends the stream: prints what is buffered, and tears off the sheet if it is typed on.
    pub fn finish(&mut self) {
        while self.online && !self.buffer.is_empty() {
            self.print_next();
        }
        if mem::take(&mut self.parser) != Parser::Ground {
            self.note(
                self.command_start,
                "the stream ends in the middle of this escape sequence",
            );
        }
        if !self.sheet.strikes.is_empty() {
            self.next_sheet(0);
        }
    }

    /// The ready line: whether the computer may send.
    pub fn is_ready(&self) -> bool {
        self.online && self.buffer.len() < BUSY_LEVEL
    }

    /// Stops or restarts printing, as running out of paper and loading more would.
    pub fn set_online(&mut self, online: bool) {
        self.online = online;
        self.advance(self.now);
    }

    /// The ACKs that a 5520 has sent by now.
    pub fn take_replies(&mut self) -> Vec<u8> {
        mem::take(&mut self.replies)
    }

    /// The sheets that have passed the platen, blank ones included.
    pub fn sheets(&self) -> &[TypedSheet] {
        &self.sheets
    }

    pub fn take_sheets(&mut self) -> Vec<TypedSheet> {
        mem::take(&mut self.sheets)
    }

    /// The sheet on the platen.
    pub fn sheet_in_progress(&self) -> &TypedSheet {
        &self.sheet
    }

    /// Where the next strike would be: 1/120 inch across and 1/48 inch down.
    pub fn position(&self) -> (i32, i32) {
        (self.carriage.x, self.y)
    }

    /// How often the alarm has sounded.
    pub fn bells(&self) -> usize {
        self.bells
    }

    /// The first fault.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// Removes the first fault, so that the next one is kept.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    pub fn received(&self) -> u64 {
        self.received
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Removes the commands so far, each with its offset, if [`Config::log`] is set.
    pub fn take_log(&mut self) -> Vec<(u64, Command)> {
        mem::take(&mut self.log)
    }

    fn note(&mut self, offset: u64, reason: impl Into<String>) {
        self.fault.get_or_insert_with(|| Fault::new(offset, reason));
    }

    fn print_next(&mut self) {
        let Some((offset, byte)) = self.buffer.pop_front() else {
            return;
        };
        if self.parser == Parser::Ground {
            self.command_start = offset;
        }
        let outcome = self
            .parser
            .push(byte)
            .and_then(|command| command.map_or(Ok(()), |c| self.obey(c)));
        if let Err(reason) = outcome {
            self.note(self.command_start, reason);
        }
    }

    fn obey(&mut self, command: Command) -> Result<(), String> {
        if self.config.log {
            self.log.push((self.command_start, command));
        }
        match command {
            Command::Strike(character) => self.strike(character)?,
            Command::Space => self.carriage.step(self.pitch)?,
            Command::Backspace => self.carriage.step(-self.pitch)?,
            Command::CarriageReturn => self.carriage.go_home(),
            Command::Feed(lines) => self.roll(lines * self.line_spacing)?,
            Command::FormFeed => self.next_sheet(0),
            Command::Bell => self.bells += 1,
            Command::Poll => self.replies.push(ACK),
            Command::Pitch(pitch) => self.pitch = pitch,
            Command::LineSpacing(spacing) => self.line_spacing = spacing,
            Command::PanelSpacing => {
                self.pitch = PANEL_PITCH;
                self.line_spacing = PANEL_LINE_SPACING;
            }
            Command::Shift(shifted) => self.shifted = shifted,
            Command::Forward => self.carriage.direction = Direction::Forward,
            Command::Reverse => self.carriage.direction = Direction::Reverse,
        }
        Ok(())
    }

    fn strike(&mut self, character: u8) -> Result<(), String> {
        if self.sheet.strikes.len() == MOST_STRIKES {
            return Err(format!("more than {MOST_STRIKES} strikes on one sheet"));
        }
        let (x, y) = self.position();
        let reverse = self.carriage.direction == Direction::Reverse;
        self.sheet.strikes.push(Strike {
            character,
            x,
            y,
            pitch: self.pitch,
            reverse,
            shifted: self.shifted,
        });
        self.carriage.step(self.pitch)
    }

    fn roll(&mut self, distance: i32) -> Result<(), String> {
        if self.y + distance < 0 {
            return Err("a reverse feed past the top of the sheet".into());
        }
        self.y += distance;
        let paper_length = (self.config.paper.inches().1 * STEPS_DOWN) as i32;
        let form_length = paper_length - paper_length % PANEL_LINE_SPACING;
        while self.y >= form_length {
            self.next_sheet(self.y - form_length);
        }
        Ok(())
    }

    fn next_sheet(&mut self, y: i32) {
        self.sheets.push(mem::take(&mut self.sheet));
        self.y = y;
    }
}
