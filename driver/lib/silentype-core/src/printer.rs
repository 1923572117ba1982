//! Obeys the guide's control characters, escape sequences and raw graphics.

use crate::config::{Config, Mode, Options};
use crate::font::{Fonts, Style, column_pattern};
use crate::head::HEAD_STEPS;
use crate::roll::Roll;
use crate::{BadParameter, Output};
use heapless::Vec;
use iigs_text::{Accent, Encoding, Piece, Reader};

const PRINT_BUFFER: u8 = 0x06;
const BACKSPACE: u8 = 0x08;
const TAB: u8 = 0x09;
const LINE_FEED: u8 = 0x0A;
const FORM_FEED: u8 = 0x0C;
const RETURN: u8 = 0x0D;
const REVERSE_LINE_FEED: u8 = 0x0E;

/// The guide's "about 120 characters".
const BUFFER_ENTRIES: usize = 120;
const TAB_CHARACTERS: u16 = 8;

#[derive(Clone, Copy)]
enum State {
    Text,
    Escape,
    Parameter { command: u8 },
    Graphics { leftwards: bool },
}

/// What waits in the buffer, where ESCAPE-= can still take it back.
#[derive(Clone, Copy)]
enum Entry {
    Character {
        x: u16,
        code: u8,
        accent: Option<Accent>,
        style: Style,
    },
    Feed(i8),
}

/// A Silentype. Call [`start`](Self::start) before each job, and after an [`Output`] has failed.
pub struct Silentype {
    defaults: Config,
    config: Config,
    options: Options,
    state: State,
    /// It holds nothing but in `State::Text`.
    reader: Reader,
    /// The previous byte, if it was a CR or LF that was taken for a whole line end.
    guessed_end: Option<u8>,
    /// Where the next character goes. It runs past the right margin while a line is clipped.
    x: u16,
    /// `x` when the buffer was last printed.
    printed_x: u16,
    style: Style,
    /// The ink width of a character in the current style.
    columns: u16,
    backspace: u16,
    buffer: Vec<Entry, BUFFER_ENTRIES>,
    fonts: Fonts,
    pub(crate) roll: Roll,
}

impl Default for Silentype {
    fn default() -> Self {
        Self::new()
    }
}

impl Silentype {
    pub const fn new() -> Self {
        Self {
            defaults: Config::DEFAULT,
            config: Config::DEFAULT,
            options: Options::DEFAULT,
            state: State::Text,
            reader: Reader::new(None),
            guessed_end: None,
            x: 0,
            printed_x: 0,
            style: Style::PLAIN,
            columns: 0,
            backspace: 0,
            buffer: Vec::new(),
            fonts: Fonts::new(),
            roll: Roll::new(),
        }
    }

    /// Begins a job on sheets with `sheet_rows` printable rows, of which a picture of the screen
    /// can need 2560. Downloaded fonts and the width table stay.
    pub fn start(&mut self, defaults: Config, options: Options, sheet_rows: u16) {
        self.roll.load(sheet_rows);
        self.buffer.clear();
        self.cold_reset(defaults, options);
    }

    /// DCONTROL 0: a warm reset that also restores the parameters.
    pub fn cold_reset(&mut self, defaults: Config, options: Options) {
        self.defaults = defaults;
        self.config = defaults;
        self.options = options;
        self.warm_reset();
    }

    /// DCONTROL 3: drops the characters in the buffer, leaves graphics and returns the head.
    pub fn warm_reset(&mut self) {
        self.state = State::Text;
        self.reader = Reader::new(Encoding::forced_by(self.options.bits()));
        self.guessed_end = None;
        self.printed_x = self.config.left;
        self.drop_characters();
    }

    /// DSTATUS 1.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// DCONTROL 1. Print the buffer first: the margins may move.
    pub fn set_config(&mut self, block: &[u8]) -> Result<(), BadParameter> {
        let config = Config::from_block(block)?;
        if !self.fonts.has(config.font) {
            return Err(BadParameter);
        }
        if self.x == self.config.left || self.x < config.left {
            self.x = config.left;
            self.printed_x = config.left;
        }
        self.config = config;
        self.change_font();
        Ok(())
    }

    /// DCONTROL 4.
    pub fn set_width_table(&mut self, list: &[u8]) -> Result<(), BadParameter> {
        self.fonts.set_width_table(list).map(|()| self.restyle())
    }

    /// DCONTROL 5. Print the buffer first, or what is in it changes too.
    pub fn set_intensity(&mut self, list: &[u8]) -> Result<(), BadParameter> {
        self.config.intensity = list.try_into().map_err(|_| BadParameter)?;
        Ok(())
    }

    /// DCONTROL 6. Print the buffer first, or what is in it changes too.
    pub fn download_font(&mut self, list: &[u8]) -> Result<(), BadParameter> {
        self.fonts.download(list)?;
        if !self.fonts.has(self.config.font) {
            self.config.font = 0;
        }
        self.change_font();
        Ok(())
    }

    /// DCONTROL 7.
    pub fn enter_graphics<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.settle(out)?;
        self.start_graphics(out)
    }

    fn start_graphics<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.state = State::Graphics { leftwards: false };
        self.x = self.x.min(HEAD_STEPS);
        self.strike_buffer(out)
    }

    pub fn write<O: Output>(&mut self, byte: u8, out: &mut O) -> Result<(), O::Error> {
        if !matches!(self.state, State::Text) || self.reader.push(byte) {
            self.obey(byte, out)
        } else if byte == self.config.escape {
            // The reader knows only the usual escape character, and must not hold a command's data.
            self.settle(out)
        } else {
            self.read_on(out)
        }
    }

    /// Obeys any text whose encoding was still in doubt. Do so before a reset, which would drop it.
    pub fn settle<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.reader.settle();
        self.read_on(out)
    }

    fn read_on<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        loop {
            let piece = self.reader.take();
            if let Some(loose) = self.reader.take_accent()
                && let Some(Entry::Character { accent, .. }) = self.buffer.last_mut()
            {
                accent.get_or_insert(loose);
            }
            match piece {
                Some(Piece::Byte(byte)) => self.obey(byte, out)?,
                Some(Piece::Letter(code, accent)) => {
                    self.guessed_end = None;
                    self.character(code, accent, out)?;
                }
                None => return Ok(()),
            }
        }
    }

    fn obey<O: Output>(&mut self, byte: u8, out: &mut O) -> Result<(), O::Error> {
        // Apple II text often has the high bit set. Parameters and graphics need all eight.
        let code = byte & 0x7F;
        let guessed_end = self.guessed_end.take();
        match self.state {
            State::Text if code == self.config.escape => {
                self.state = State::Escape;
                Ok(())
            }
            State::Text => self.text(code, guessed_end, out),
            State::Escape => self.escape(code, out),
            State::Parameter { command } => self.parameter(command, byte, out),
            State::Graphics { leftwards } => self.graphics(byte, leftwards, out),
        }
    }

    /// Puts the buffer on the roll, as CONTROL-F does.
    pub fn print_buffer<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.reader.pause();
        self.read_on(out)?;
        self.strike_buffer(out)
    }

    fn strike_buffer<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        let dot_size = self.config.dot_size();
        let printed = self.buffer.iter().try_for_each(|entry| match *entry {
            Entry::Character {
                x,
                code,
                accent,
                style,
            } => {
                let strike = |offset, part: &_| self.roll.strike(x + offset, part, dot_size);
                self.fonts.draw(code, accent, style, strike);
                Ok(())
            }
            Entry::Feed(steps) => self.roll.feed(steps, out),
        });
        self.buffer.clear();
        self.printed_x = self.x;
        printed
    }

    /// Prints all that has been written and ends the sheet. It is also how a job ends.
    pub fn end_sheet<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.settle(out)?;
        self.eject(out)
    }

    fn eject<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.return_head(out)?;
        self.roll.end_sheet(out)
    }

    fn text<O: Output>(
        &mut self,
        code: u8,
        guessed_end: Option<u8>,
        out: &mut O,
    ) -> Result<(), O::Error> {
        match code {
            b' '..=b'~' => return self.character(code, None, out),
            RETURN | LINE_FEED if self.options.contains(Options::GUESS_LINE_ENDS) => {
                if guessed_end.is_some_and(|previous| previous != code) {
                    self.options.remove(Options::GUESS_LINE_ENDS);
                } else {
                    self.guessed_end = Some(code);
                    self.new_line(out)?;
                }
            }
            RETURN => self.carriage_return(out)?,
            LINE_FEED => self.queue(Entry::Feed(self.line_steps()), out)?,
            REVERSE_LINE_FEED => self.queue(Entry::Feed(-self.line_steps()), out)?,
            FORM_FEED => self.form_feed(out)?,
            PRINT_BUFFER => self.strike_buffer(out)?,
            BACKSPACE => self.x = self.x.saturating_sub(self.backspace).max(self.config.left),
            TAB if self.options.contains(Options::TABS) => self.tab(),
            _ => {}
        }
        Ok(())
    }

    fn escape<O: Output>(&mut self, command: u8, out: &mut O) -> Result<(), O::Error> {
        self.state = State::Text;
        let on = command.is_ascii_uppercase();
        match command {
            b'B' | b'b' => self.config.bold = on,
            b'C' | b'c' => self.config.mode.set(Mode::CLIP, on),
            b'E' | b'e' => {
                self.config.mode.set(Mode::EXPAND_RETURN, on);
                self.options.remove(Options::GUESS_LINE_ENDS);
            }
            b'S' | b's' => self.options.set(Options::FORM_FEED_EJECTS, on),
            b'>' | b'<' => self.config.mode.set(Mode::UNIDIRECTIONAL, command == b'>'),
            b'w' => self.config.width = 0,
            b'G' => self.start_graphics(out)?,
            b'=' => {
                if self.printed_x == self.config.left || self.printed_x < self.defaults.left {
                    self.printed_x = self.defaults.left;
                }
                self.config = self.defaults;
                self.drop_characters();
            }
            b'F' | b'H' | b'J' | b'K' | b'L' | b'V' | b'W' | b'.' | b'^' | b'?' => {
                self.state = State::Parameter { command };
            }
            _ => {}
        }
        self.restyle();
        Ok(())
    }

    fn parameter<O: Output>(
        &mut self,
        command: u8,
        value: u8,
        out: &mut O,
    ) -> Result<(), O::Error> {
        self.state = State::Text;
        match command {
            b'F' if self.fonts.has(value % 8) => {
                self.config.font = value % 8;
                self.change_font();
            }
            b'H' => {
                let x = self.x.wrapping_add_signed(value.cast_signed().into());
                if (self.config.left..=self.config.right).contains(&x) {
                    self.x = x;
                }
            }
            b'J' | b'K' => self.set_margin(command == b'J', value, out)?,
            b'L' => self.config.form_lines = value % 16,
            b'V' if value >= 240 => self.queue(Entry::Feed(value.cast_signed() % 16), out)?,
            b'V' => self.queue(Entry::Feed((value % 16).cast_signed()), out)?,
            b'W' => self.config.width = value % 8,
            b'.' => self.config.character_gap = value % 16,
            b'^' => self.config.line_steps = value % 16,
            b'?' => self.config.escape = value & 0x7F,
            _ => {}
        }
        self.restyle();
        Ok(())
    }

    /// The head stays within `0..=HEAD_STEPS`. It is just right of a column printed rightwards and
    /// just left of one printed leftwards, so that a pass back lands on the pass out.
    fn graphics<O: Output>(
        &mut self,
        byte: u8,
        leftwards: bool,
        out: &mut O,
    ) -> Result<(), O::Error> {
        let heading = |leftwards| State::Graphics { leftwards };
        let steps = if byte & 15 == 0 { 64 } else { byte & 15 };
        let column = column_pattern(byte);
        let dot_size = self.config.dot_size();
        match byte {
            0x80.. if !leftwards => {
                self.roll.strike(self.x, &column, dot_size);
                self.x = HEAD_STEPS.min(self.x + 1);
            }
            0x80.. if self.x != 0 => {
                self.x -= 1;
                self.roll.strike(self.x, &column, dot_size);
            }
            0x00..=0x0F => self.x = self.x.saturating_sub(steps.into()),
            0x10..=0x1F => self.x = HEAD_STEPS.min(self.x + u16::from(steps)),
            0x20..=0x2F => self.roll.feed(steps.cast_signed(), out)?,
            0x30..=0x3F => self.roll.feed(-steps.cast_signed(), out)?,
            0x40 | 0x41 => {
                self.x = self.config.left;
                self.state = heading(false);
            }
            0x42 => self.state = heading(false),
            0x43 => self.state = heading(true),
            0x44 => self.state = heading(!leftwards),
            0x48 => {
                self.x = self.x.max(self.config.left);
                self.state = State::Text;
            }
            // Among these are the two lock commands: nothing here coasts.
            _ => {}
        }
        self.printed_x = self.x;
        Ok(())
    }

    pub(crate) fn character<O: Output>(
        &mut self,
        code: u8,
        accent: Option<Accent>,
        out: &mut O,
    ) -> Result<(), O::Error> {
        // A character wider than the whole line is printed anyway, or nothing ever would be.
        let fits = self.x.saturating_add(self.columns) <= self.config.right + 1
            || self.x == self.config.left;
        let clipped = !fits && self.config.mode.contains(Mode::CLIP);
        if !fits && !clipped {
            self.new_line(out)?;
        }
        let x = self.x;
        let style = self.style;
        self.backspace = self.pitch();
        self.x = x.saturating_add(self.backspace);
        if clipped {
            return Ok(());
        }
        self.queue(
            Entry::Character {
                x,
                code,
                accent,
                style,
            },
            out,
        )
    }

    fn tab(&mut self) {
        let interval = self.pitch() * TAB_CHARACTERS;
        let past_stop = self.x.saturating_sub(self.config.left) % interval;
        self.x = self.x.saturating_add(interval - past_stop);
    }

    fn set_margin<O: Output>(
        &mut self,
        left: bool,
        position: u8,
        out: &mut O,
    ) -> Result<(), O::Error> {
        let start = u16::from(position) * self.pitch();
        if start + self.columns > HEAD_STEPS {
            return Ok(());
        }
        let (first, last) = match left {
            true => (start, (self.config.right + 1).saturating_sub(self.columns)),
            false => (self.config.left, start),
        };
        // Crossed margins leave one character, at the lower of the two.
        self.config.left = first.min(last);
        self.config.right = last + self.columns - 1;
        self.carriage_return(out)
    }

    fn form_feed<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        if self.options.contains(Options::FORM_FEED_EJECTS) {
            return self.eject(out);
        }
        self.return_head(out)?;
        (0..self.config.form_lines).try_for_each(|_| self.roll.feed(self.line_steps(), out))
    }

    fn carriage_return<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        match self.config.mode.contains(Mode::EXPAND_RETURN) {
            true => self.new_line(out),
            false => self.return_head(out),
        }
    }

    pub(crate) fn new_line<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.return_head(out)?;
        self.roll.feed(self.line_steps(), out)
    }

    /// Prints the buffer, and starts a new line unless the head is at the start of one.
    pub(crate) fn finish_line<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.settle(out)?;
        match self.x == self.config.left {
            true => self.strike_buffer(out),
            false => self.new_line(out),
        }
    }

    fn return_head<O: Output>(&mut self, out: &mut O) -> Result<(), O::Error> {
        self.x = self.config.left;
        self.strike_buffer(out)
    }

    fn queue<O: Output>(&mut self, entry: Entry, out: &mut O) -> Result<(), O::Error> {
        // The buffer is never left full, so there is room.
        let _ = self.buffer.push(entry);
        if self.buffer.is_full() {
            self.strike_buffer(out)?;
        }
        Ok(())
    }

    /// Line feeds stay, or a reset just after CR LF would print over the last line.
    fn drop_characters(&mut self) {
        self.buffer.retain(|entry| matches!(entry, Entry::Feed(_)));
        self.x = self.printed_x;
        self.change_font();
    }

    /// A backspace after a change of font goes by the new font.
    fn change_font(&mut self) {
        self.restyle();
        self.backspace = self.pitch();
    }

    fn restyle(&mut self) {
        self.style = self.fonts.style(&self.config);
        self.columns = self.fonts.columns(self.style).into();
    }

    fn pitch(&self) -> u16 {
        self.columns + u16::from(self.config.character_gap)
    }

    fn line_steps(&self) -> i8 {
        self.config.line_steps.cast_signed()
    }
}
