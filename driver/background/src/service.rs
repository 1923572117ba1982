//! The spooler with its line and its store, and the one way to get at them.

use crate::machine::Machine;
use crate::store::{self, WORKING_CHUNKS};
use crate::{heartbeat, patches};
use core::cell::RefCell;
use core::mem::{replace, take};
use iigs_serial::Port;
use stylewriter_protocol::{SECOND, Ticks};
use stylewriter_spool::{Chunk, Spooler};
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::file::error::OUT_OF_MEMORY;
use toolbox_sys::{Shared, catch_panic};

/// The processor waits while these go, so they set the init's share of it. It takes less while
/// the driver is rendering, as the user is then waiting.
const BYTES_PER_TICK: u16 = 25;
const BYTES_PER_TICK_WHILE_RENDERING: u16 = 10;
/// About a tenth of a second's worth.
const POLLS_AT_FULL_SPEED: u16 = 1500;
/// Without a SystemTask for this long, the Scheduler stands in for the run queue.
const NEGLECT: Ticks = SECOND;
/// A port that was taken away is taken back once the desktop has been idle for this long.
const QUIET_BEFORE_RETAKING: Ticks = 5 * SECOND;
/// The port is kept this long after the last page, in case another follows.
const LINGERING: Ticks = 3 * SECOND;
/// Recoding stops at the first row's end after this long.
const RECODING_TIME: Ticks = SECOND / 8;
/// It then rests this many times as long as it took, which sets its share of the processor.
const RESTS_AFTER_RECODING: Ticks = 3;
const MEMORY_CHECKS: Ticks = 2 * SECOND;
/// A wait for the disk or for memory is worth an alert after this long.
const PATIENCE: Ticks = 10 * SECOND;

static SERVICE: Shared<RefCell<Service>> = Shared::new(RefCell::new(Service::IDLE));

/// `None` if the code that was interrupted is using it, or after a panic.
pub fn with<R>(work: impl FnOnce(&mut Service) -> R) -> Option<R> {
    let mut service = without_interrupts(|| SERVICE.try_borrow_mut()).ok()?;
    let mut work = Some(work);
    let mut result = None;
    if !catch_panic(&mut || result = work.take().map(|work| work(&mut service))) {
        service.spooler.break_off();
    }
    without_interrupts(|| drop(service));
    result
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Service {
    /// What was left of the burst at the last step.
    unsent: u16,
    /// When each of these was last done.
    now: Ticks,
    idle_work_at: Ticks,
    desktop_seen_at: Ticks,
    needed_at: Ticks,
    memory_checked_at: Ticks,
    recoded_at: Ticks,
    recoding_took: Ticks,
    unreadable_since: Option<Ticks>,
    short_since: Option<Ticks>,
    /// Since when nobody can have been using the port that was taken away.
    quiet_since: Option<Ticks>,
    /// The first chunk whose copy in memory has not been let go since it was sent.
    unevicted: Chunk,
    is_beating: bool,
    /// The other port's receiver would overflow during a step with interrupts masked.
    is_beside_a_modem: bool,
    /// While ProDOS 8 is running.
    pub is_suspended: bool,
    /// The user knows of the present trouble.
    pub has_told: bool,
    pub spooler: Spooler,
    pub machine: Machine,
}

impl Service {
    const IDLE: Self = Self {
        unsent: 0,
        now: 0,
        idle_work_at: 0,
        desktop_seen_at: 0,
        needed_at: 0,
        memory_checked_at: 0,
        recoded_at: 0,
        recoding_took: 0,
        unreadable_since: None,
        short_since: None,
        quiet_since: None,
        unevicted: 0,
        is_beating: false,
        is_beside_a_modem: false,
        is_suspended: false,
        has_told: false,
        spooler: Spooler::NEW,
        machine: Machine::IDLE,
    };

    pub fn is_active(&self) -> bool {
        !self.is_suspended
            && (self.is_beating || self.spooler.needs_line() || self.machine.store.has_file())
    }

    pub fn port(&self) -> Port {
        self.machine.line.port
    }

    /// The only work that is done in an interrupt. True if `do_idle_work` is overdue.
    pub fn step_in_interrupt(&mut self) -> bool {
        if self.is_beside_a_modem {
            return false;
        }
        self.step(false);
        self.now.wrapping_sub(self.idle_work_at) > NEGLECT
    }

    /// Goes on with a cautious page for a while. Interrupts should be on.
    fn recode(&mut self) {
        let start = self.machine.line.clock.now();
        loop {
            let has_more = self.spooler.recode(&mut self.machine);
            self.recoded_at = self.machine.line.clock.now();
            self.recoding_took = self.recoded_at.wrapping_sub(start).min(SECOND);
            if !has_more || self.recoding_took >= RECODING_TIME {
                return;
            }
        }
    }

    /// Sends at the line's full speed for a moment, for a caller with nothing else to do.
    pub fn send_at_full_speed(&mut self) {
        self.recode();
        (0..POLLS_AT_FULL_SPEED).find(|_| self.machine.line.is_idle());
    }

    /// Notices if the port has been taken away. The page is then begun again later.
    fn has_port(&mut self) -> bool {
        let line = &mut self.machine.line;
        if line.is_open() && !line.can_send() {
            line.forget();
            self.spooler.lose_line();
            self.quiet_since = Some(self.now);
        }
        line.is_open()
    }

    /// True if a name is on its way.
    pub fn step(&mut self, is_attentive: bool) -> bool {
        let now = self.machine.line.clock.now();
        // After a long wait a reply may be there, and must be looked for before time is up.
        let elapsed = now.wrapping_sub(replace(&mut self.now, now)).min(SECOND);
        // Only a burst that stands still can be overdue.
        let unsent = self.machine.line.unsent();
        let has_moved = replace(&mut self.unsent, unsent) != unsent;
        let elapsed = if has_moved { 0 } else { elapsed };
        self.has_port() && self.spooler.step(&mut self.machine, elapsed, is_attentive)
    }

    /// The rest of the work. Memory may move.
    pub fn do_idle_work(&mut self) {
        self.is_beside_a_modem = self.port().other().is_claimed();
        while self.step(true) {}
        self.idle_work_at = self.now;
        let last_page = self.spooler.queue().last();
        let share = if last_page.is_some_and(|page| !page.is_whole) {
            BYTES_PER_TICK_WHILE_RENDERING
        } else {
            BYTES_PER_TICK
        };
        self.machine.line.set_share(share);
        while let Some(chunk) = self.spooler.take_spent() {
            self.machine.store.discard(chunk);
        }
        self.fetch_ahead();
        if self.now.wrapping_sub(self.recoded_at) >= RESTS_AFTER_RECODING * self.recoding_took {
            self.recode();
        }
        if self.spooler.lacks_block_memory() || self.is_starved() && !self.has_failed_to_read() {
            self.short_since.get_or_insert(self.now);
        } else {
            self.short_since = None;
        }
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

    /// For each SystemTask. The firmware never says when it has done with a port, but a program
    /// that prints through it is in a dialog or a print loop meanwhile.
    pub fn has_been_left_alone(&mut self, is_in_dialog: bool) -> bool {
        let now = self.machine.line.clock.now();
        let was_away = now.wrapping_sub(replace(&mut self.desktop_seen_at, now)) > 2 * SECOND;
        self.quiet_since.as_mut().is_none_or(|since| {
            if is_in_dialog || was_away {
                *since = now;
            }
            now.wrapping_sub(*since) > QUIET_BEFORE_RETAKING
        })
    }

    /// Opens the port if it is needed and free. Only under a desktop program, or on leaving GS/OS.
    pub fn take_port(&mut self) {
        if !self.spooler.needs_line() {
            return;
        }
        // Each time, as a program may have emptied the system's queue.
        heartbeat::start();
        patches::send_in_tool_calls(true);
        self.is_beating = true;
        let port = self.port();
        if !(self.has_port() || port.is_open() || port.is_claimed() || port.is_given_to_a_card()) {
            self.machine.line.open();
            self.quiet_since = None;
        }
    }

    pub fn release_port(&mut self) {
        if take(&mut self.is_beating) {
            heartbeat::stop();
            patches::send_in_tool_calls(false);
        }
        self.machine.line.close();
        self.spooler.lose_line();
        self.spooler.recode(&mut self.machine);
        self.quiet_since = None;
    }

    fn fetch_ahead(&mut self) {
        let (oldest, end) = self.spooler.queue().chunks();
        let unsent = self.spooler.unsent();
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

    pub fn has_failed_to_read(&self) -> bool {
        self.unreadable_since.is_some()
    }

    pub fn cannot_read(&self) -> bool {
        self.has_lasted(self.unreadable_since)
    }

    pub fn lacks_memory(&self) -> bool {
        self.has_lasted(self.short_since)
    }

    fn has_lasted(&self, since: Option<Ticks>) -> bool {
        since.is_some_and(|since| self.now.wrapping_sub(since) > PATIENCE)
    }

    /// Moves up to `most` chunks from memory to the file, the last first. Returns how many.
    pub fn give_back(&mut self, most: u16) -> u16 {
        let (oldest, mut chunk) = self.spooler.queue().chunks();
        let unsent = self.spooler.unsent();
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
        self.spooler.is_paused = false;
        self.start_afresh();
    }

    fn start_afresh(&mut self) {
        self.has_told = false;
        self.unreadable_since = None;
        self.short_since = None;
        self.take_port();
    }

    pub fn cancel_job(&mut self) {
        self.spooler.cancel_job();
        if self.machine.line.unsent() != 0 && self.spooler.trouble().is_some() {
            self.machine.line.close();
        }
        self.start_afresh();
        self.step(true);
    }
}
