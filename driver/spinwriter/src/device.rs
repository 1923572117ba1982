//! GS/OS's calls, and the driver's own.

use crate::heartbeat::Heartbeat;
use crate::sender::{Progress, Sender};
use crate::settings::{STORED, Settings};
use gsos_device::{Device, Error, Request, Status};
use spinwriter_core::{Command, Mode, QUEUE_BYTES, Settings as Layout};

const GET_QUEUE: u16 = 0;

const SET_MODE: u16 = 0;
const SET_PITCH: u16 = 1;
const SET_CHARACTERS_PER_INCH: u16 = 2;
const SET_SPACING: u16 = 3;
const SET_TOP_OF_FORM: u16 = 4;

/// Interrupts are masked during a tick, so it does no more than keeps the printer busy.
const STEPS_PER_TICK: u8 = 12;

pub struct SpinwriterDevice {
    sender: Sender,
    heartbeat: Heartbeat,
    is_open: bool,
    /// The mode at the tail of the queue. The core has the one at its head.
    mode: Mode,
}

impl SpinwriterDevice {
    pub const fn new() -> Self {
        Self {
            sender: Sender::new(),
            heartbeat: Heartbeat::STOPPED,
            is_open: false,
            mode: Mode::Standard,
        }
    }

    pub fn tick(&mut self) {
        if !self.sender.still_has_port() {
            return;
        }
        for _ in 0..STEPS_PER_TICK {
            if !self.sender.has_work() || self.sender.advance() == Progress::Waiting {
                break;
            }
        }
    }

    fn start_job(&mut self, layout: Layout) {
        self.mode = layout.mode;
        self.sender.start(layout);
    }

    fn queue(&mut self, command: Command) -> Result<(), Error> {
        self.sender
            .work_until(&mut |sender| sender.queue().command(command))
    }

    /// Standard mode returns only when the printer has everything.
    fn settle(&mut self) -> Result<(), Error> {
        match self.mode {
            Mode::Standard => self.sender.drain(),
            Mode::WordProcessing => Ok(()),
        }
    }
}

impl Device for SpinwriterDevice {
    fn is_open(&self) -> bool {
        self.is_open
    }

    fn open(&mut self) -> Result<(), Error> {
        let settings = Settings::stored()?;
        self.sender.open(settings.port, settings.baud_constant)?;
        self.is_open = true;
        self.start_job(settings.layout);
        // A printer that will not take the opening codes is off, or is not there.
        self.sender.drain().map_err(|error| match error {
            Error::OffLine => Error::NoDevice,
            other => other,
        })?;
        self.heartbeat.start()
    }

    fn write(&mut self, text: &mut Request) -> Result<(), Error> {
        while text.left() != 0 {
            // Refilling by the byte would cost a block move for each.
            let wanted = text.left().min(QUEUE_BYTES / 32);
            self.sender
                .work_until(&mut |sender| QUEUE_BYTES - sender.waiting() >= wanted)?;
            self.sender
                .queue()
                .write(text.left(), |room| _ = text.take(room));
        }
        self.settle()
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.queue(Command::Flush)?;
        self.sender.drain()
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.queue(Command::Finish)?;
        self.sender.drain()
    }

    fn release(&mut self) {
        self.heartbeat.stop();
        if core::mem::take(&mut self.is_open) {
            self.sender.close();
        }
    }

    fn reset(&mut self) -> Result<(), Error> {
        if self.is_open {
            let layout = Settings::stored()?.layout;
            if self.mode == Mode::Standard && !self.sender.has_work() {
                // Any command prints the lines whose ends were in doubt. A reset must not fail.
                _ = self.queue(Command::Spacing(layout.spacing));
                _ = self.sender.drain();
            }
            self.start_job(layout);
        }
        Ok(())
    }

    fn eject(&mut self) -> Result<(), Error> {
        self.queue(Command::Eject)?;
        self.settle()
    }

    fn condition(&mut self) -> Status {
        let mut status = Status::empty();
        let is_ready = self.sender.still_has_port() && self.sender.is_ready();
        status.set(Status::ON_LINE, !self.is_open || is_ready);
        status.set(
            Status::BACKGROUND_BUSY,
            self.is_open && self.sender.has_work(),
        );
        status
    }

    fn get_settings(&self, list: &mut Request) -> Result<(), Error> {
        STORED.report(list)
    }

    fn set_settings(&mut self, list: &mut Request) -> Result<(), Error> {
        STORED.replace(list, Settings::from_bytes)
    }

    fn status(&mut self, number: u16, list: &mut Request) -> Result<(), Error> {
        if number != GET_QUEUE {
            return Err(Error::BadCode);
        }
        self.require_open()?;
        let waiting = self.sender.waiting();
        list.give_word(waiting as u16)?;
        list.give_word((QUEUE_BYTES - waiting) as u16)
    }

    fn control(&mut self, number: u16, list: &mut Request) -> Result<(), Error> {
        let command = match number {
            SET_MODE => Mode::from_number(list.take_word()?).map(Command::Mode),
            SET_PITCH => Layout::legal_pitch(list.take_word()?).map(Command::Pitch),
            SET_CHARACTERS_PER_INCH => Layout::pitch_for(list.take_word()?).map(Command::Pitch),
            SET_SPACING => Layout::legal_spacing(list.take_word()?).map(Command::Spacing),
            SET_TOP_OF_FORM => Ok(Command::TopOfForm),
            _ => return Err(Error::BadCode),
        };
        self.require_open()?;
        self.queue(command.unwrap_or(Command::Alarm))?;
        if let Ok(Command::Mode(mode)) = command {
            self.mode = mode;
        }
        self.settle()?;
        command.map(drop).map_err(|_| Error::BadParameter)
    }
}
