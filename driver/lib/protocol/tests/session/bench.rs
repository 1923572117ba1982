//! A virtual printer on a 57600 baud line, a clock that moves as the session works, and a person.

use crate::picture::Picture;
use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;
use stylewriter_protocol::{Link, Need, Operator, Session, Stop, Ticks, Trouble};
use virtual_printer::stylewriter::Command;
use virtual_printer::{self as vp, Config, StyleWriter};

pub const BYTE_TIME: Duration = Duration::from_nanos(173_611);
/// Roughly what these take on a IIGS.
const CLOCK_READING: Duration = Duration::from_micros(300);
const PORT_READING: Duration = Duration::from_micros(25);
const KEYBOARD_READING: Duration = Duration::from_millis(1);
const RECEIVER_BYTES: usize = 3;
/// No test's jobs take this long, unless they hang.
const HANG: Duration = Duration::from_secs(3600);

pub fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

pub struct World {
    pub printer: StyleWriter,
    pub now: Duration,
    /// What the person has been asked to mend.
    pub alerts: Vec<Need>,
    /// How many alerts they answer with Continue before they mend anything.
    pub idle_continues: usize,
    pub refuses_to_mend: bool,
    pub mending_time: Duration,
    /// They cancel once this many bytes have been sent.
    pub cancels_at: Option<u64>,
    /// When they first wanted to.
    pub cancelled: Option<Duration>,
    /// A printer that is not ready becomes so by itself after this long.
    pub hold: Option<Duration>,
    held_since: Option<Duration>,
    pub fullest_buffer: usize,
    /// The tick count at time zero.
    pub first_tick: Ticks,
    queue: Vec<u8>,
    sending: Range<usize>,
    next_byte_at: Duration,
    next_reply_at: Duration,
    receiver: VecDeque<u8>,
}

impl World {
    pub fn pass(&mut self, time: Duration) {
        self.now += time;
        assert!(self.now < HANG, "the session hangs");
        while !self.sending.is_empty() && self.next_byte_at <= self.now {
            let byte = self.queue[self.sending.next().unwrap()];
            self.deliver(self.next_byte_at, byte);
            self.next_byte_at += BYTE_TIME;
        }
        self.printer.advance(self.now);
        while self.next_reply_at <= self.now {
            let Some(byte) = self.printer.take_reply() else {
                self.next_reply_at = self.now + BYTE_TIME;
                break;
            };
            // As in the SCC, a byte that finds the receiver full replaces the newest.
            self.receiver.truncate(RECEIVER_BYTES - 1);
            self.receiver.push_back(byte);
            self.next_reply_at += BYTE_TIME;
        }
        if let Some(hold) = self.hold
            && self.printer.troubles().contains(&vp::Trouble::NotReady)
            && self.now >= *self.held_since.get_or_insert(self.now) + hold
        {
            self.printer.clear(vp::Trouble::NotReady);
        }
    }

    fn deliver(&mut self, time: Duration, byte: u8) {
        self.printer.feed(time, &[byte]);
        self.fullest_buffer = self.fullest_buffer.max(self.printer.buffered());
        if self
            .cancels_at
            .is_some_and(|at| self.printer.received() >= at)
        {
            self.cancelled.get_or_insert(time);
        }
    }
}

/// The session's end of the line, and of the keyboard.
#[derive(Clone)]
pub struct Handle(Rc<RefCell<World>>);

impl Handle {
    fn after(&self, time: Duration) -> RefMut<'_, World> {
        let mut world = self.0.borrow_mut();
        world.pass(time);
        world
    }
}

impl Link for Handle {
    fn now(&mut self) -> Ticks {
        let world = self.after(CLOCK_READING);
        ((world.now.as_micros() * 60 / 1_000_000) as Ticks).wrapping_add(world.first_tick)
    }

    fn receive(&mut self) -> Option<u8> {
        self.after(PORT_READING).receiver.pop_front()
    }

    fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            assert!(self.0.borrow().sending.is_empty(), "the line is busy");
            let mut world = self.after(BYTE_TIME);
            let now = world.now;
            world.deliver(now, byte);
        }
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        let mut world = self.after(BYTE_TIME);
        let now = world.now;
        world.printer.feed_fast(now, bytes);
    }

    fn queue_size(&self) -> u16 {
        self.0.borrow().queue.len() as u16
    }

    fn put(&mut self, at: u16, byte: u8) {
        let mut world = self.0.borrow_mut();
        assert!(
            !world.sending.contains(&at.into()),
            "unsent bytes are overwritten"
        );
        world.queue[usize::from(at)] = byte;
    }

    fn copy(&mut self, from: u16, to: u16, count: u16) -> bool {
        for offset in 0..count {
            let byte = self.0.borrow().queue[usize::from(from + offset)];
            self.put(to + offset, byte);
        }
        true
    }

    fn start_sending(&mut self, start: u16, end: u16) {
        let mut world = self.0.borrow_mut();
        assert!(world.sending.is_empty(), "the line is busy");
        world.sending = start.into()..end.into();
        world.next_byte_at = world.now + BYTE_TIME;
    }

    fn is_idle(&mut self) -> bool {
        self.after(PORT_READING).sending.is_empty()
    }

    fn pass_time(&mut self) {
        self.after(KEYBOARD_READING);
    }
}

impl Operator for Handle {
    fn has_cancelled(&mut self) -> bool {
        self.after(KEYBOARD_READING).cancelled.is_some()
    }

    fn has_mended(&mut self, _: Trouble) -> bool {
        unreachable!("`meet` is asked instead")
    }

    fn meet(&mut self, need: Need) -> Result<(), Stop> {
        let mut world = self.0.borrow_mut();
        let time = world.mending_time;
        world.pass(time);
        world.alerts.push(need);
        if world.refuses_to_mend {
            return Err(Stop::Cancelled);
        }
        if world.alerts.len() > world.idle_continues {
            world.printer.clear_all();
        }
        Ok(())
    }
}

pub struct Bench {
    pub session: Session<Handle, Handle>,
    /// How long the computer takes to make each row.
    pub row_time: Duration,
    handle: Handle,
}

impl Bench {
    pub fn new(config: impl Into<Config>) -> Self {
        Self::with_queue(config, 16_384)
    }

    pub fn with_queue(config: impl Into<Config>, queue_size: u16) -> Self {
        let handle = Handle(Rc::new(RefCell::new(World {
            printer: StyleWriter::new(Config {
                log: true,
                ..config.into()
            }),
            now: Duration::ZERO,
            alerts: Vec::new(),
            idle_continues: 0,
            refuses_to_mend: false,
            mending_time: seconds(20),
            cancels_at: None,
            cancelled: None,
            hold: None,
            held_since: None,
            fullest_buffer: 0,
            first_tick: 0,
            queue: vec![0; queue_size.into()],
            sending: 0..0,
            next_byte_at: Duration::ZERO,
            next_reply_at: Duration::ZERO,
            receiver: VecDeque::new(),
        })));
        Self {
            session: Session::new(handle.clone(), handle.clone()),
            row_time: Duration::ZERO,
            handle,
        }
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.handle.0.borrow_mut()
    }

    /// A new job of one page.
    pub fn print(&mut self, picture: &Picture) -> Result<(), Stop> {
        self.document(false, &[picture])
    }

    /// Does what a driver does with a document.
    pub fn document(&mut self, continues: bool, pictures: &[&Picture]) -> Result<(), Stop> {
        let outcome = self.session.connect(continues).and_then(|()| {
            pictures.iter().try_for_each(|picture| {
                loop {
                    match self.page(picture) {
                        Err(Stop::ResendPage) => {}
                        outcome => return outcome,
                    }
                }
            })
        });
        if outcome.is_err() {
            self.session.abandon_page();
        }
        outcome
    }

    fn page(&mut self, picture: &Picture) -> Result<(), Stop> {
        self.session.begin_page(&picture.setup)?;
        for (inks, count) in &picture.rows {
            if self.world().cancelled.is_some() {
                return Err(Stop::Cancelled);
            }
            self.world().pass(self.row_time);
            self.session.rows(inks, *count)?;
        }
        self.session.end_page()
    }

    /// Checks that these pages, and no others, have come out whole, with no fault.
    #[track_caller]
    pub fn assert_printed(&self, pictures: &[&Picture]) {
        let printer = &self.world().printer;
        assert_eq!(printer.fault(), None);
        assert_eq!(printer.pages_lost(), 0);
        assert_eq!(printer.pages().len(), pictures.len(), "pages");
        for (page, picture) in printer.pages().iter().zip(pictures) {
            picture.assert_is(page);
        }
    }

    /// What has been sent, without rows or the questions about status and room. `!x` is `FF FF FF x`.
    pub fn commands(&self) -> String {
        let world = self.world();
        let commands = world.printer.log().iter().map(|located| located.command);
        commands
            .filter_map(|command| match command {
                Command::Immediate(b'1' | b'2' | b'B')
                | Command::Block(_)
                | Command::Rectangle(_) => None,
                Command::EndPage => Some("^L".into()),
                _ => Some(command.to_string()),
            })
            .collect()
    }
}

/// Names the case that was running, if a test fails.
pub struct Case(pub String);

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the case {}", self.0);
        }
    }
}
