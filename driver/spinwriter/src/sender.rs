//! Moves the core's bytes to the port while the printer is ready for them.

use gsos_device::{Error, is_free, wants_to_stop};
use iigs_serial::{Clock, Port, scc};
use spinwriter_core::{Queue, Settings, Spinwriter, Step};

/// Ticks without a byte sent, after which the printer is taken to be off or out of paper. It
/// prints its whole buffer in under five seconds.
const PATIENCE: u16 = 10 * 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Working,
    Waiting,
}

pub struct Sender {
    core: Spinwriter,
    port: Port,
    baud_constant: u16,
    /// False once the serial firmware has set the port up for someone else.
    has_port: bool,
    clock: Clock,
    has_work: bool,
}

impl Sender {
    pub const fn new() -> Self {
        Self {
            core: Spinwriter::new(),
            port: Port::Modem,
            baud_constant: 0,
            has_port: false,
            clock: Clock::new(),
            has_work: false,
        }
    }

    pub fn open(&mut self, port: Port, baud_constant: u16) -> Result<(), Error> {
        self.port = port;
        self.baud_constant = baud_constant;
        self.take_port()
    }

    pub fn close(&mut self) {
        if self.still_has_port() {
            self.port.close(&mut self.clock);
        }
        self.has_port = false;
    }

    /// Once it has been lost, the chip is not even asked: the mark there may be another driver's.
    pub fn still_has_port(&mut self) -> bool {
        self.has_port = self.has_port && self.port.is_open_to_a_device();
        self.has_port
    }

    /// Not in an interrupt.
    fn take_port(&mut self) -> Result<(), Error> {
        if !self.still_has_port() {
            if !is_free(self.port) {
                return Err(Error::NoResources);
            }
            self.port.open(self.baud_constant);
            self.has_port = true;
        }
        Ok(())
    }

    pub fn start(&mut self, settings: Settings) {
        self.core.start(settings);
        self.has_work = true;
    }

    pub fn queue(&mut self) -> &mut Queue {
        self.has_work = true;
        &mut self.core.queue
    }

    pub fn waiting(&self) -> usize {
        self.core.queue.waiting()
    }

    pub fn has_work(&self) -> bool {
        self.has_work
    }

    /// The printer's reverse channel, on the handshake input.
    pub fn is_ready(&self) -> bool {
        self.has_port && self.port.status() & scc::CLEAR_TO_SEND != 0
    }

    /// Does a small, bounded amount of work, and never waits.
    pub fn advance(&mut self) -> Progress {
        match self.core.step() {
            Step::Send(byte) if self.is_ready() && self.port.try_send(byte) => {
                self.core.mark_sent()
            }
            Step::Send(_) => return Progress::Waiting,
            Step::Working => {}
            Step::Idle => self.has_work = false,
        }
        Progress::Working
    }

    /// Prints until `is_enough` says so. After an error nothing is lost, and it can be tried again.
    pub fn work_until(
        &mut self,
        is_enough: &mut dyn FnMut(&mut Self) -> bool,
    ) -> Result<(), Error> {
        let mut waiting_since = None;
        self.still_has_port();
        while !is_enough(self) {
            if self.advance() != Progress::Waiting {
                waiting_since = None;
                continue;
            }
            self.take_port()?;
            let now = self.clock.now();
            if now.wrapping_sub(*waiting_since.get_or_insert(now)) > PATIENCE {
                return Err(Error::OffLine);
            }
            if wants_to_stop() {
                return Err(Error::InputOutput);
            }
        }
        Ok(())
    }

    pub fn drain(&mut self) -> Result<(), Error> {
        self.work_until(&mut |sender| !sender.has_work)
    }
}
