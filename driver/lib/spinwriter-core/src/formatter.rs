//! What each character and command means, in each of the two modes.

use crate::carriage::Carriage;
use crate::codes::*;
use crate::line::{ABSOLUTE_SPACE, LONE_BLANK, Pass, PendingLine, Visit};
use crate::settings::{Mode, Options, Settings};
use heapless::Deque;

/// What one step of work gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The next byte for the printer. It is given again until it is marked as sent.
    Send(u8),
    Working,
    /// There is nothing to do until more is queued.
    Idle,
}

/// At the end of a line, keeps it from being averaged.
const AS_TYPED: u8 = 0x01;
/// Cancels the next line feed, so that the next line strikes over this one.
pub const OVERSTRIKE: u8 = 0xFF;
const DELETE: u8 = 0x7F;
const TAB_CHARACTERS: u16 = 8;

/// What can be asked for between two characters. Values must have been checked by [`Settings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Mode(Mode),
    Pitch(u8),
    Spacing(u8),
    Alarm,
    /// Takes the paper to be at the top of a form.
    TopOfForm,
    /// Ends the line and the page, as a form feed does.
    Eject,
    /// Prints the part of a line that has been gathered.
    Flush,
    /// Ends the last line, and leaves the carriage at the left.
    Finish,
}

/// Work that an input leaves to be done, in order.
#[derive(Clone, Copy)]
enum Task {
    /// Prints the line. The next cell goes at the given position.
    Print {
        resume_at: u16,
    },
    Feed,
    /// Feeds so many lines, backwards if negative.
    Roll(i8),
    FeedToTop,
    FormFeed,
    Send(u8),
    Add(u8),
    Tab,
    Obey(Command),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Text,
    Escape,
    Spacing,
    Lines { back: bool },
    TabStop,
}

pub struct Formatter {
    settings: Settings,
    expecting: Expecting,
    /// The previous byte, if it was a CR or LF that was taken for a whole line end.
    guessed_end: Option<u8>,
    /// $01 has come, and what follows will show whether it ended the line.
    as_typed_mark: bool,
    keep_spacing: bool,
    overstrike: bool,
    /// Something has been struck since the paper last moved.
    struck: bool,
    line: PendingLine,
    pass: Option<Pass>,
    /// The strike that the carriage is on its way to.
    target: Option<(u8, u16)>,
    tasks: Deque<Task, 8>,
    carriage: Carriage,
}

impl Formatter {
    pub const fn new() -> Self {
        Self {
            settings: Settings::DEFAULT,
            expecting: Expecting::Text,
            guessed_end: None,
            as_typed_mark: false,
            keep_spacing: false,
            overstrike: false,
            struck: false,
            line: PendingLine::new(),
            pass: None,
            target: None,
            tasks: Deque::new(),
            carriage: Carriage::new(),
        }
    }

    pub fn start(&mut self, settings: Settings) {
        let carriage = core::mem::replace(&mut self.carriage, Carriage::new());
        *self = Self::new();
        self.settings = settings;
        self.carriage = carriage;
        self.carriage
            .initialize(settings.pitch, settings.spacing, settings.page_length);
    }

    /// Only when `step` is idle.
    pub fn text(&mut self, byte: u8) {
        // Apple II text often has the high bit set.
        let code = byte & 0x7F;
        let guessed_end = self.guessed_end.take();
        match core::mem::replace(&mut self.expecting, Expecting::Text) {
            Expecting::Text if byte == OVERSTRIKE => self.overstrike = true,
            Expecting::Text if matches!(code, RETURN | LINE_FEED) => {
                self.line_end(code, guessed_end)
            }
            Expecting::Text => self.character(code),
            Expecting::Escape => self.escape(code),
            Expecting::Spacing => self.command(spacing_command(code)),
            Expecting::Lines { back } => {
                let lines = (code & LINE_COUNT).cast_signed();
                self.roll(if back { -lines } else { lines });
            }
            Expecting::TabStop => {}
        }
    }

    /// False inside an escape sequence.
    pub fn expects_text(&self) -> bool {
        self.expecting == Expecting::Text
    }

    /// Prints `code`, whatever it would mean as text. Only when `step` is idle.
    pub fn letter(&mut self, code: u8) {
        self.guessed_end = None;
        self.spoil_as_typed_mark();
        self.plan(Task::Add(code));
    }

    fn spoil_as_typed_mark(&mut self) {
        if core::mem::take(&mut self.as_typed_mark) {
            self.plan(Task::Add(b'?'));
        }
    }

    /// Only when `step` is idle.
    pub fn command(&mut self, command: Command) {
        match command {
            Command::Spacing(_) | Command::Alarm | Command::TopOfForm => {}
            Command::Mode(_) | Command::Pitch(_) | Command::Flush => self.print_so_far(),
            Command::Eject => self.form_feed(),
            Command::Finish => {
                self.print(0);
                if self.struck || self.line.has_letters() {
                    self.plan(Task::Feed);
                }
            }
        }
        self.plan(Task::Obey(command));
    }

    fn character(&mut self, code: u8) {
        let word_processing = self.settings.mode == Mode::WordProcessing;
        if code != FORM_FEED {
            self.spoil_as_typed_mark();
        }
        match code {
            b'~' if word_processing => self.plan(Task::Add(LONE_BLANK)),
            b'^' if word_processing => self.plan(Task::Add(ABSOLUTE_SPACE)),
            b' '..DELETE => self.plan(Task::Add(code)),
            FORM_FEED => self.form_feed(),
            TAB if self.settings.options.contains(Options::TABS) => self.plan(Task::Tab),
            AS_TYPED if word_processing => self.as_typed_mark = true,
            _ if word_processing => self.plan(Task::Add(b'?')),
            ESCAPE => self.expecting = Expecting::Escape,
            BACKSPACE => self.print(self.line.position().saturating_sub(self.pitch())),
            BELL | SHIFT_OUT | SHIFT_IN => {
                self.print_so_far();
                self.plan(Task::Send(code));
            }
            _ => {}
        }
    }

    /// Sequences that are not known, or that would move the carriage or the paper by a distance
    /// that the driver cannot follow, are dropped.
    fn escape(&mut self, code: u8) {
        match code {
            SET_SPACING => self.expecting = Expecting::Spacing,
            LINES_BACK => self.expecting = Expecting::Lines { back: true },
            LINES_ON => self.expecting = Expecting::Lines { back: false },
            FIRST_TAB..=LAST_TAB => self.expecting = Expecting::TabStop,
            REVERSE_LINE_FEED => self.roll(-1),
            _ => {}
        }
    }

    fn roll(&mut self, lines: i8) {
        self.print_so_far();
        self.plan(Task::Roll(lines));
    }

    fn line_end(&mut self, code: u8, guessed_end: Option<u8>) {
        let guessing = self.settings.options.contains(Options::GUESS_LINE_ENDS);
        if guessing && guessed_end.is_some_and(|previous| previous != code) {
            return self.settings.options.remove(Options::GUESS_LINE_ENDS);
        }
        self.guessed_end = guessing.then_some(code);
        let (returns, feeds) = match (self.settings.mode, code) {
            _ if guessing => (true, true),
            (Mode::WordProcessing, RETURN) => (true, true),
            (Mode::WordProcessing, _) => return,
            (Mode::Standard, _) => (code == RETURN, code == LINE_FEED),
        };
        self.print(if returns { 0 } else { self.line.position() });
        if feeds && !core::mem::take(&mut self.overstrike) {
            self.plan(Task::Feed);
        }
    }

    fn form_feed(&mut self) {
        self.print(0);
        self.plan(match self.settings.mode {
            Mode::Standard => Task::FormFeed,
            Mode::WordProcessing => Task::FeedToTop,
        });
    }

    fn print_so_far(&mut self) {
        self.print(self.line.position());
    }

    fn print(&mut self, resume_at: u16) {
        self.keep_spacing |= core::mem::take(&mut self.as_typed_mark);
        self.plan(Task::Print { resume_at });
    }

    fn plan(&mut self, task: Task) {
        let planned = self.tasks.push_back(task);
        debug_assert!(planned.is_ok());
    }

    /// Puts a task ahead of all the others.
    fn put_first(&mut self, task: Task) {
        let planned = self.tasks.push_front(task);
        debug_assert!(planned.is_ok());
    }

    pub fn mark_sent(&mut self) {
        self.carriage.mark_sent();
    }

    pub fn step(&mut self) -> Step {
        if let Some(byte) = self.carriage.next_byte() {
            return Step::Send(byte);
        }
        let Some(task) = self.tasks.pop_front() else {
            return Step::Idle;
        };
        let Settings {
            spacing,
            page_length,
            line_width,
            ..
        } = self.settings;
        match task {
            Task::Print { resume_at } if self.print_a_little() => {
                self.line.restart(resume_at);
                self.keep_spacing = false;
            }
            Task::Print { .. } => self.put_first(task),
            Task::Feed => self.carriage.feed(spacing, page_length),
            Task::Roll(0) => return Step::Working,
            Task::Roll(lines) => {
                match lines < 0 {
                    true => self.carriage.feed_back(spacing, page_length),
                    false => self.carriage.feed(spacing, page_length),
                }
                self.put_first(Task::Roll(lines - lines.signum()));
            }
            Task::FeedToTop if self.carriage.depth() == 0 && !self.struck => {}
            Task::FeedToTop => {
                let left = page_length - self.carriage.depth();
                self.carriage
                    .feed(left.min(spacing.into()) as u8, page_length);
                self.put_first(task);
            }
            Task::FormFeed => self.carriage.form_feed(),
            Task::Send(code) => self.carriage.send(&[code]),
            Task::Add(cell) => {
                // Blanks beyond the end of the line are dropped; a letter starts the next one.
                if !self.line.push(cell, self.pitch(), line_width)
                    && !matches!(cell, b' ' | LONE_BLANK)
                {
                    self.put_first(task);
                    self.put_first(Task::Feed);
                    self.put_first(Task::Print { resume_at: 0 });
                }
            }
            Task::Tab => {
                // Averaging would undo the columns.
                self.keep_spacing = true;
                let pitch = self.pitch();
                if self.line.push(b' ', pitch, line_width)
                    && self.line.position() % (TAB_CHARACTERS * pitch) >= pitch
                {
                    self.put_first(task);
                }
            }
            Task::Obey(command) => self.obey(command),
        }
        if matches!(
            task,
            Task::Feed | Task::Roll(_) | Task::FeedToTop | Task::FormFeed
        ) {
            self.struck = false;
        }
        Step::Working
    }

    /// Crosses a cell, makes a move or strikes. True when the line is done.
    fn print_a_little(&mut self) -> bool {
        if !self.line.has_letters() {
            return true;
        }
        let pitch = self.settings.pitch;
        let averaged = self.settings.mode == Mode::WordProcessing && !self.keep_spacing;
        let begin = || self.line.pass(self.carriage.x(), pitch.into(), averaged);
        let pass = self.pass.get_or_insert_with(begin);
        if self.target.is_none() {
            match self.line.visit(pass) {
                Visit::Strike { code, x } => self.target = Some((code, x)),
                Visit::Blank => {}
                Visit::End => {
                    self.pass = None;
                    return true;
                }
            }
        }
        if let Some((code, x)) = self.target
            && self.carriage.approach(x, pitch)
        {
            self.carriage.strike(code, pitch, pass.backward);
            self.target = None;
            self.struck = true;
        }
        false
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Mode(mode) => self.settings.mode = mode,
            Command::Pitch(pitch) => self.settings.pitch = pitch,
            Command::Spacing(spacing) => self.settings.spacing = spacing,
            Command::Alarm => self.carriage.send(&[BELL]),
            Command::TopOfForm => self.carriage.set_top_of_form(),
            Command::Finish => self
                .carriage
                .rest(self.settings.pitch, self.settings.spacing),
            Command::Eject | Command::Flush => {}
        }
    }

    fn pitch(&self) -> u16 {
        self.settings.pitch.into()
    }
}

/// What the byte after ESC ] asks for.
fn spacing_command(code: u8) -> Command {
    let above = |base: u8| code.wrapping_sub(base).into();
    Settings::legal_pitch(above(PITCH_BASE))
        .map(Command::Pitch)
        .or(Settings::legal_spacing(above(SPACING_BASE)).map(Command::Spacing))
        .unwrap_or(Command::Alarm)
}
