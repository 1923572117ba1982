//! The spooler with its line and its store, and the one way to get at them.

use crate::store::{self, ChunkStore, WORKING_CHUNKS};
use core::cell::RefCell;
use iigs_serial::{BackgroundLine, Port};
use stylewriter_protocol::{SECOND, Ticks};
use stylewriter_spool::{Chunk, Line, Spooler, Store};
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::file::error::OUT_OF_MEMORY;
use toolbox_sys::misc::{ENABLE_VERTICAL_BLANKING, del_heart_beat, int_source, set_heart_beat};
use toolbox_sys::{Far, Shared, catch_panic};

/// The port is kept this long after the last page, in case another follows.
const LINGERING: Ticks = 3 * SECOND;
const MEMORY_CHECKS: Ticks = 2 * SECOND;
/// A chunk that cannot be read for this long is worth an alert.
const READING_LIMIT: Ticks = 10 * SECOND;

unsafe extern "C" {
    fn heartbeat_task();
}

static SERVICE: Shared<RefCell<Service>> = Shared::new(RefCell::new(Service::IDLE));

/// `None` if the code that was interrupted is using it, or after a panic.
pub fn with<R>(work: impl FnOnce(&mut Service) -> R) -> Option<R> {
    let mut service = without_interrupts(|| SERVICE.try_borrow_mut()).ok()?;
    let (mut work, mut result) = (Some(work), None);
    if !catch_panic(&mut || result = work.take().map(|work| work(&mut service))) {
        service.spooler.break_off();
    }
    without_interrupts(|| drop(service));
    result
}

pub struct Machine {
    pub line: BackgroundLine,
    pub store: ChunkStore,
}

impl Store for Machine {
    fn length(&self, chunk: Chunk) -> Option<u16> {
        self.store.bytes(chunk).map(|(_, length)| length)
    }

    fn byte(&self, chunk: Chunk, at: u16) -> u8 {
        self.store
            .bytes(chunk)
            .map_or(0, |(bytes, _)| bytes.byte(at))
    }
}

impl Line for Machine {
    fn receive(&mut self) -> Option<u8> {
        self.line.port.receive()
    }

    fn send(&mut self, bytes: &[u8]) {
        self.line.port.send(bytes, &mut self.line.clock);
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        self.line.port.send_fast(bytes, &mut self.line.clock);
    }

    fn start_sending(&mut self, chunk: Chunk, start: u16, end: u16) {
        if let Some((bytes, _)) = self.store.bytes(chunk) {
            // SAFETY: `step` has seen that it can send, and the chunk in hand is never let go.
            unsafe { self.line.start(bytes.plus(start), end - start) };
        }
    }

    fn is_idle(&mut self) -> bool {
        self.line.is_idle()
    }
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Service {
    /// When each of these was last done.
    pub now: Ticks,
    pub tended_at: Ticks,
    needed_at: Ticks,
    memory_checked_at: Ticks,
    unreadable_since: Option<Ticks>,
    /// The first chunk whose copy in memory has not been let go since it was sent.
    unevicted: Chunk,
    is_beating: bool,
    /// While ProDOS 8 is running.
    pub is_suspended: bool,
    /// The user knows of the present trouble.
    pub has_told: bool,
    pub spooler: Spooler,
    pub machine: Machine,
}

impl Service {
    const IDLE: Self = Self {
        now: 0,
        tended_at: 0,
        needed_at: 0,
        memory_checked_at: 0,
        unreadable_since: None,
        unevicted: 0,
        is_beating: false,
        is_suspended: false,
        has_told: false,
        spooler: Spooler::NEW,
        machine: Machine {
            line: BackgroundLine::CLOSED,
            store: ChunkStore::EMPTY,
        },
    };

    pub fn is_active(&self) -> bool {
        !self.is_suspended
            && (self.is_beating || self.spooler.needs_line() || self.machine.store.has_file())
    }

    pub fn port(&self) -> Port {
        self.machine.line.port
    }

    /// The only work that may be done in an interrupt. True if a name is on its way.
    pub fn step(&mut self, is_attentive: bool) -> bool {
        let now = self.machine.line.clock.now();
        // After a long wait a reply may be there, and must be looked for before time is up.
        let elapsed = now
            .wrapping_sub(core::mem::replace(&mut self.now, now))
            .min(SECOND);
        self.machine.line.can_send() && self.spooler.step(&mut self.machine, elapsed, is_attentive)
    }

    /// The rest of the work. Memory may move.
    pub fn tend(&mut self) {
        self.hold_port();
        while self.step(true) {}
        self.tended_at = self.now;
        while let Some(chunk) = self.spooler.take_spent() {
            self.machine.store.discard(chunk);
        }
        self.fetch_ahead();
        self.machine.store.remove_file(false);
        if self.machine.store.holds_spare_memory()
            && self.now.wrapping_sub(self.memory_checked_at) > MEMORY_CHECKS
            && (store::memory_is_spare() || self.give_back(1) == 0)
        {
            self.memory_checked_at = self.now;
        }
        if self.spooler.needs_line() {
            self.needed_at = self.now;
        } else if self.now.wrapping_sub(self.needed_at) > LINGERING {
            self.release_port();
        }
    }

    fn hold_port(&mut self) {
        if !self.spooler.needs_line() {
            return;
        }
        if !core::mem::replace(&mut self.is_beating, true) {
            // Without the task, the safe moments still print.
            let _ = set_heart_beat(Far::to_code(heartbeat_task));
        }
        int_source(ENABLE_VERTICAL_BLANKING);
        let line = &mut self.machine.line;
        let is_anothers = !line.is_open() && (line.port.is_open() || line.port.is_claimed());
        if !line.can_send() && line.is_idle() && !is_anothers {
            line.open();
        }
    }

    pub fn release_port(&mut self) {
        if core::mem::take(&mut self.is_beating) {
            del_heart_beat(Far::to_code(heartbeat_task));
        }
        self.machine.line.close();
        self.spooler.lose_line();
    }

    fn fetch_ahead(&mut self) {
        let ((oldest, end), unsent) = (self.spooler.queue().chunks(), self.spooler.unsent());
        let store = &mut self.machine.store;
        if self.unevicted.wrapping_sub(oldest) > unsent.wrapping_sub(oldest) {
            self.unevicted = oldest;
        }
        while self.unevicted != unsent {
            store.evict(self.unevicted, false);
            self.unevicted = self.unevicted.wrapping_add(1);
        }
        let mut wanted = 0..end.wrapping_sub(unsent).min(WORKING_CHUNKS);
        match wanted.try_for_each(|ahead| store.fetch(unsent.wrapping_add(ahead))) {
            Ok(()) | Err(OUT_OF_MEMORY) => self.unreadable_since = None,
            Err(_) => _ = self.unreadable_since.get_or_insert(self.now),
        }
    }

    /// Whether printing waits for a chunk that is not in memory.
    pub fn is_starved(&self) -> bool {
        let unsent = self.spooler.unsent();
        unsent != self.spooler.queue().chunks().1 && self.machine.store.bytes(unsent).is_none()
    }

    pub fn cannot_read(&self) -> bool {
        self.unreadable_since
            .is_some_and(|since| self.now.wrapping_sub(since) > READING_LIMIT)
    }

    /// Moves up to `most` chunks from memory to the file, the last first. Returns how many.
    pub fn give_back(&mut self, most: u16) -> u16 {
        let ((oldest, mut chunk), unsent) = (self.spooler.queue().chunks(), self.spooler.unsent());
        let mut count = 0;
        while chunk != oldest && count < most {
            chunk = chunk.wrapping_sub(1);
            if chunk.wrapping_sub(unsent) >= WORKING_CHUNKS
                && self.machine.store.bytes(chunk).is_some()
            {
                if !self.machine.store.evict(chunk, true) {
                    break;
                }
                count += 1;
            }
        }
        count
    }

    /// Goes on after a pause or a trouble.
    pub fn resume(&mut self) {
        if matches!(
            self.spooler.trouble(),
            Some(stylewriter_spool::Trouble::Stopped(_))
        ) {
            // Another program may have changed the port's settings.
            self.machine.line.close();
        }
        self.spooler.mend();
        (self.spooler.is_paused, self.has_told, self.unreadable_since) = (false, false, None);
    }

    pub fn cancel_job(&mut self) {
        self.spooler.cancel_job();
        if !self.machine.line.is_idle() && self.spooler.trouble().is_some() {
            self.machine.line.close();
        }
        (self.has_told, self.unreadable_since) = (false, None);
        self.hold_port();
        self.step(true);
    }
}
