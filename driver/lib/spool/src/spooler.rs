//! Takes pages from the driver, and steps the protocol's sender through them.

use crate::call::reply;
use crate::machine::{BlockMemory, CHUNK_BYTES, Chunk, SerialLine, Store};
use crate::queue::{Page, Queue};
use crate::recoder::{Progress, Recoder};
use stylewriter_protocol::model::Printer;
use stylewriter_protocol::{
    Action, Finish, LONGEST_REPLY, Need, Packets, Rules, SECOND, Sender, Stop, Ticks, Way,
};

/// As in `Session`.
const LISTENING_TRIES: u8 = 32;
const MOST_STALE_BYTES: u8 = 8;
/// A disk drive can hold a burst up for seconds.
const BURST_LIMIT: Ticks = 60 * SECOND;
/// A block is up to four times as long as any other burst.
const BLOCK_LIMIT: Ticks = 4 * BURST_LIMIT;

/// Printing stands still until it is [mended](Spooler::mend) or its job is cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Needs(Need),
    Stopped(Stop),
    /// Another model or cartridge answers than the page was coded for.
    OtherPrinter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The printer has to be looked for before the next page.
    Off,
    Greeting,
    Ready,
    Printing,
    Ending,
    /// A cancelled sheet.
    Ejecting,
}

pub struct Spooler {
    phase: Phase,
    pub is_paused: bool,
    trouble: Option<Trouble>,
    /// It stands still while the spooler does, so that the printer is not blamed for that.
    now: Ticks,
    rest: Ticks,
    burst_time: Ticks,
    /// How many bytes of a reply to look for.
    awaited: u8,
    /// A question whose reply is too long for the receiver, and so waits for attention. Or a
    /// cautious block, which waits for `recode` to start it.
    deferred: Option<Action>,
    /// The next chunk to send. The packets are those of the one before.
    next: Chunk,
    /// The job that the printer was last reset for, and the driver's.
    greeted_job: Option<u16>,
    job: u16,
    pages_in_job: u16,
    printer: Option<Printer>,
    wants_printer: bool,
    /// What the driver is told next, in place of `DONE` or `WAIT`.
    verdict: Option<u16>,
    /// For the pages that the driver adds, and of the page that is being printed.
    chosen_way: Way,
    way: Way,
    /// The latest job in which a page has stopped, and the latest whose choices that has cost.
    stopped_job: Option<u16>,
    slighted_job: Option<u16>,
    has_dropped_choices: bool,
    /// `recode` has been called. Without that, a page that stops is resent as it was.
    can_recode: bool,
    has_block_memory: bool,
    lacks_block_memory: bool,
    sender: Sender,
    packets: Packets,
    queue: Queue,
    recoder: Recoder,
}

/// What the driver asks for. Each answer is a [`reply`].
impl Spooler {
    pub fn begin_document(&mut self, continues_job: bool) {
        self.abandon(false);
        self.verdict = None;
        self.wants_printer = true;
        if !continues_job {
            self.job = self.job.wrapping_add(1);
            self.pages_in_job = 0;
            self.printer = self.printer.filter(|_| !self.queue.is_empty());
        }
    }

    pub fn identify(&mut self) -> Result<Printer, u16> {
        self.check()?;
        self.printer.ok_or(reply::WAIT)
    }

    /// For the pages that are begun from now on. A job keeps to one way.
    pub fn choose_way(&mut self, way: Way) {
        self.chosen_way = way;
    }

    /// `printer` has colour only if the job is in colour.
    pub fn begin_page(&mut self, printer: Printer, finish: Finish) -> Result<(), u16> {
        self.check()?;
        let number = self.pages_in_job.wrapping_add(1);
        let has_room = self
            .queue
            .begin_page(self.job, number, printer, finish, self.chosen_way);
        has_room.then_some(()).ok_or(reply::WAIT)
    }

    /// `store` says whether it has taken the chunk of that number.
    pub fn add(&mut self, store: impl FnOnce(Chunk) -> bool) -> Result<(), u16> {
        self.check()?;
        if self.queue.add(store) {
            return Ok(());
        }
        let (oldest, end) = self.queue.chunks();
        // This page fills the queue by itself, so what has been sent of it must go.
        if let Some(page) = self.queue.front_mut().filter(|page| !page.is_whole) {
            page.is_kept = false;
        }
        Err(if oldest == end {
            reply::NO_MEMORY
        } else {
            reply::WAIT
        })
    }

    pub fn end_page(&mut self) -> Result<(), u16> {
        self.check()?;
        if let Some(page) = self.queue.open_page() {
            page.is_whole = true;
        }
        if self.queue.last().is_some_and(|page| !page.is_kept) {
            return Err(reply::WAIT);
        }
        self.pages_in_job = self.pages_in_job.wrapping_add(1);
        Ok(())
    }

    /// Drops the page that the driver has not finished with, and perhaps `all_of_job`.
    pub fn abandon(&mut self, all_of_job: bool) {
        self.wants_printer = false;
        if let Some(page) = self.queue.open_page() {
            page.is_cancelled = true;
        }
        if let Some(page) = self.queue.front_mut().filter(|page| !page.is_kept) {
            page.is_cancelled = true;
        }
        if all_of_job {
            self.queue.cancel(self.job);
        }
    }

    fn check(&mut self) -> Result<(), u16> {
        self.verdict.take().map_or(Ok(()), Err)
    }
}

/// What the user and the machine ask for.
impl Spooler {
    pub const NEW: Self = Self {
        phase: Phase::Off,
        is_paused: false,
        trouble: None,
        now: 0,
        rest: 0,
        burst_time: 0,
        awaited: 0,
        deferred: None,
        next: 0,
        greeted_job: None,
        job: 0,
        pages_in_job: 0,
        printer: None,
        wants_printer: false,
        verdict: None,
        chosen_way: Way::Usual,
        way: Way::Usual,
        stopped_job: None,
        slighted_job: None,
        has_dropped_choices: false,
        can_recode: false,
        has_block_memory: false,
        lacks_block_memory: false,
        recoder: Recoder::IDLE,
        sender: Sender::new(),
        packets: Packets::new(2 * CHUNK_BYTES),
        queue: Queue::EMPTY,
    };

    pub fn queue(&self) -> &Queue {
        &self.queue
    }

    pub fn trouble(&self) -> Option<Trouble> {
        self.trouble
    }

    pub fn printer(&self) -> Option<Printer> {
        self.printer
    }

    pub fn needs_line(&self) -> bool {
        !self.queue.is_empty()
            || !matches!(self.phase, Phase::Off | Phase::Ready)
            || self.is_asked_for_printer()
    }

    fn is_asked_for_printer(&self) -> bool {
        self.wants_printer && self.printer.is_none()
    }

    /// Whether a step that `is_attentive` would get further than one that is not.
    pub fn needs_attention(&self) -> bool {
        matches!(self.deferred, Some(Action::Send { .. }))
    }

    /// True once for each job in which a page has stopped, if the cautious way lacks its choices.
    pub fn take_dropped_choices(&mut self) -> bool {
        core::mem::take(&mut self.has_dropped_choices)
    }

    /// Whether printing waits because [`BlockMemory::take`] was refused.
    pub fn lacks_block_memory(&self) -> bool {
        self.lacks_block_memory
    }

    /// The chunk that is being sent or is next. It and the one after should be in memory.
    pub fn unsent(&self) -> Chunk {
        match (self.phase, self.queue.front()) {
            (Phase::Printing | Phase::Ending, _) if self.way != Way::Usual => self.recoder.chunk,
            (Phase::Printing | Phase::Ending, _) => {
                self.next.wrapping_sub((!self.packets.is_empty()).into())
            }
            (_, Some(page)) => page.first,
            (_, None) => self.queue.chunks().1,
        }
    }

    /// A chunk that is no longer needed, once.
    pub fn take_spent(&mut self) -> Option<Chunk> {
        self.queue.take_spent(self.unsent())
    }

    /// Of the page that is being printed.
    pub fn cancel_job(&mut self) {
        let Some(job) = self.queue.pages().next().map(|page| page.job) else {
            return;
        };
        self.queue.cancel(job);
        if job == self.job {
            self.verdict = Some(reply::CANCELLED);
        }
    }

    /// After a fault of the machine's. The page is begun again once this is mended.
    pub fn break_off(&mut self) {
        if !self.queue.is_empty() {
            self.trouble = Some(Trouble::Stopped(Stop::Lost));
        }
    }

    pub fn mend(&mut self) {
        match self.trouble.take() {
            Some(Trouble::Needs(_)) => self.sender.mended(),
            Some(_) => self.lose_line(),
            None => {}
        }
    }

    /// The line is idle or closed. A page that has been begun will be begun again, after a reset.
    pub fn lose_line(&mut self) {
        if !matches!(self.phase, Phase::Off | Phase::Ready) || !self.queue.is_empty() {
            self.greeted_job = None;
        }
        self.rewind_page(Phase::Off);
        self.trouble = None;
    }

    fn rewind_page(&mut self, phase: Phase) {
        self.packets.clear();
        self.phase = phase;
        self.deferred = None;
        self.awaited = 0;
        self.burst_time = 0;
        if let Some(page) = self
            .queue
            .front_mut()
            .filter(|page| !page.is_kept && !page.is_cancelled)
        {
            page.is_cancelled = true;
            self.verdict = Some(reply::RESEND);
        }
    }
}

/// Sending.
impl Spooler {
    /// Does what can be done at once, `elapsed` after the last step. One that `is_attentive` may
    /// ask the printer its name, and must be repeated without delay while it returns true.
    pub fn step(&mut self, line: &mut impl SerialLine, elapsed: Ticks, is_attentive: bool) -> bool {
        let mut received = [0; LONGEST_REPLY];
        if !line.is_idle() {
            self.burst_time = self.burst_time.saturating_add(elapsed);
            let limit = if self.way == Way::Usual {
                BURST_LIMIT
            } else {
                BLOCK_LIMIT
            };
            if self.burst_time > limit {
                self.trouble = Some(Trouble::Stopped(Stop::Lost));
            }
            return false;
        }
        self.burst_time = 0;
        self.drop_cancelled();
        let is_held = self.is_paused && matches!(self.phase, Phase::Printing | Phase::Ending);
        if is_held || self.trouble.is_some() || self.deferred.is_some() && !is_attentive {
            return false;
        }
        if self.deferred.is_none() {
            self.now = self.now.wrapping_add(elapsed);
        }
        self.rest = self.rest.saturating_sub(elapsed);
        while self.rest == 0 {
            let tries = if is_attentive { LISTENING_TRIES } else { 1 };
            let mut count = 0;
            while count < received.len().min(self.awaited.into())
                && let Some(byte) = (0..tries).find_map(|_| line.receive())
            {
                received[count] = byte;
                count += 1;
            }
            let action = match (self.deferred.take(), self.phase) {
                (Some(action), _) => action,
                (None, Phase::Off) => Action::Idle,
                (None, Phase::Ejecting) if !self.sender.owes_reset() => Action::Idle,
                _ => self
                    .sender
                    .step(self.now, &received[..count], false, &mut self.packets),
            };
            self.awaited = 0;
            match action {
                Action::Send { replies: 2.., .. } if !is_attentive => self.deferred = Some(action),
                Action::Send { bytes, replies } => {
                    (0..MOST_STALE_BYTES).find(|_| line.receive().is_none());
                    line.send(bytes);
                    self.awaited = replies;
                    if replies != 1 {
                        continue;
                    }
                }
                Action::SendFast(bytes) => line.send_fast(bytes),
                Action::Listen { replies, is_late } => {
                    self.awaited = replies;
                    return replies > 1 && !is_late;
                }
                Action::Burst { .. } if self.way != Way::Usual => self.deferred = Some(action),
                Action::Burst { start, end } => {
                    line.start_sending(self.next.wrapping_sub(1), start, end)
                }
                Action::Rest(ticks) => self.rest = ticks,
                Action::Idle if self.go_on(line) => continue,
                Action::Idle => {}
                Action::Help(need) => self.trouble = Some(Trouble::Needs(need)),
                Action::Stopped(stop) => self.stop(stop),
            }
            break;
        }
        false
    }

    fn drop_cancelled(&mut self) {
        while self.queue.front().is_some_and(|page| page.is_cancelled) {
            self.queue.pop();
            if matches!(self.phase, Phase::Printing | Phase::Ending) || self.trouble.is_some() {
                self.sender.abandon_page(&mut self.packets);
                self.phase = Phase::Ejecting;
                self.greeted_job = None;
                self.trouble = None;
                self.deferred = None;
                self.awaited = 0;
            }
        }
    }

    fn stop(&mut self, stop: Stop) {
        if stop == Stop::ResendPage {
            if self.can_recode && self.sender.has_stopped_a_page() {
                self.stopped_job = self.queue.front().map(|page| page.job);
            }
            self.sender.start_over(&mut self.packets);
            self.rewind_page(Phase::Greeting);
        } else if self.queue.is_empty() {
            let verdict = if stop == Stop::NoPrinter {
                reply::NO_PRINTER
            } else {
                reply::LOST
            };
            self.verdict = Some(verdict);
            self.wants_printer = false;
            self.lose_line();
        } else {
            self.trouble = Some(Trouble::Stopped(stop));
        }
    }

    /// The sender has done all that it was asked. False if there is nothing more for now.
    fn go_on(&mut self, store: &impl Store) -> bool {
        match (self.phase, self.queue.front().copied()) {
            (Phase::Ejecting, _) => self.phase = Phase::Off,
            (Phase::Greeting, _) => {
                self.phase = Phase::Ready;
                self.printer = Some(self.sender.printer());
            }
            (Phase::Ending, _) => {
                self.queue.pop();
                self.phase = Phase::Ready;
            }
            (_, None) if self.is_asked_for_printer() => self.greet(self.job),
            (_, None) => return false,
            (Phase::Printing, _) if self.way != Way::Usual => return false,
            (Phase::Printing, Some(page)) if self.next != page.end => return self.load(store),
            (Phase::Printing, Some(page)) if page.is_whole => {
                self.sender.end_page();
                self.phase = Phase::Ending;
            }
            _ if self.is_paused || self.phase == Phase::Printing => return false,
            (phase, Some(page)) if phase == Phase::Off || self.greeted_job != Some(page.job) => {
                self.greet(page.job)
            }
            (_, Some(page)) => {
                let printer = self.sender.printer();
                if !core::ptr::eq(printer.model, page.printer.model)
                    || page.printer.has_colour && !printer.has_colour
                {
                    self.trouble = Some(Trouble::OtherPrinter);
                    return false;
                }
                self.begin_printing(&page);
            }
        }
        true
    }

    fn begin_printing(&mut self, page: &Page) {
        self.way = self.queue.way_of_front();
        if self.way == Way::Usual && self.stopped_job == Some(page.job) {
            self.way = Way::Cautious;
            self.has_dropped_choices |= self.slighted_job.replace(page.job) != Some(page.job)
                && Rules::of(self.way).drops_choice(self.sender.printer(), page.finish);
        }
        self.sender.begin_page_by(Rules::of(self.way), page.finish);
        self.recoder.rewind(page);
        self.phase = Phase::Printing;
        self.next = page.first;
    }

    fn greet(&mut self, job: u16) {
        self.sender
            .connect(self.greeted_job.replace(job) == Some(job));
        self.phase = Phase::Greeting;
    }

    /// Makes the next chunk into packets, each of which ends with a block of rows.
    fn load(&mut self, store: &impl Store) -> bool {
        let Some(length) = store.length(self.next) else {
            return false;
        };
        let byte = |at| u16::from(store.byte(self.next, at));
        let mut start = 0;
        let mut at = 0;
        while at < length {
            let command = byte(at) as u8;
            at += match command {
                b'R' | b'c' => 9,
                b'G' => 4 + (byte(at + 1) | byte(at + 2) << 8),
                _ => 1,
            };
            if command == b'G' || at >= length {
                self.packets.push(start, at.min(length));
                start = at;
            }
        }
        self.next = self.next.wrapping_add(1);
        true
    }
}

/// The cautious way.
impl Spooler {
    /// Does a slice of the work that is too long for an interrupt: it takes and gives back the
    /// block's memory, recodes a few rows, or starts to send the block. Call it at every safe
    /// moment, whatever is printing. True if another call would get further at once.
    pub fn recode(&mut self, memory: &mut impl BlockMemory) -> bool {
        self.can_recode = true;
        self.lacks_block_memory = false;
        let is_recoding = self.phase == Phase::Printing && self.way != Way::Usual;
        let page = self.queue.front().copied().filter(|_| is_recoding);
        // The next page may be for a model with longer blocks.
        if (page.is_none() || !self.recoder.has_begun())
            && core::mem::take(&mut self.has_block_memory)
        {
            memory.give_back();
        }
        let Some(page) =
            page.filter(|page| !page.is_cancelled && !self.is_paused && self.trouble.is_none())
        else {
            return false;
        };
        if let Some(Action::Burst { end, .. }) = self.deferred
            && memory.start_sending_block(end)
        {
            self.deferred = None;
        }
        if !self.packets.is_empty() {
            return false;
        }
        self.has_block_memory = self.has_block_memory || memory.take(Recoder::memory_for(&page));
        if !self.has_block_memory {
            self.lacks_block_memory = true;
            return false;
        }
        match self.recoder.work(&page, memory) {
            Progress::Working => return true,
            Progress::Waiting => {}
            Progress::Block(length) => self.packets.push(0, length),
            Progress::Done => {
                self.sender.end_page();
                self.phase = Phase::Ending;
            }
        }
        false
    }
}
