//! Where in the queue's memory the bytes lie that wait to be sent.
//!
//! Each packet is whole commands, so a question or a reset may follow any of them.

use heapless::Deque;

/// The most that is sent without a pause, so that Cancel takes under two seconds.
const LONGEST_BURST: u16 = 8192;

#[derive(Clone, Copy)]
pub(crate) struct Packet {
    pub start: u16,
    pub end: u16,
}

pub struct Packets {
    /// How many of the oldest the line is sending.
    leaving: u8,
    memory_size: u16,
    waiting: Deque<Packet, 64>,
}

impl Packets {
    /// For a queue of `memory_size` bytes. No packet may take over half of that.
    pub const fn new(memory_size: u16) -> Self {
        Self {
            leaving: 0,
            memory_size,
            waiting: Deque::new(),
        }
    }

    pub fn clear(&mut self) {
        self.waiting.clear();
        self.leaving = 0;
    }

    pub(crate) fn resize(&mut self, memory_size: u16) {
        self.clear();
        self.memory_size = memory_size;
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Where a packet of `size` bytes can start, if the last one ended at `end`.
    pub fn find_room(&self, end: u16, size: u16) -> Option<u16> {
        match self.waiting.front().map(|packet| packet.start) {
            _ if self.waiting.is_full() => None,
            None => Some(0),
            Some(oldest) if oldest < end && self.memory_size - end >= size => Some(end),
            Some(oldest) if oldest < end && oldest > size => Some(0),
            Some(oldest) if oldest > end && oldest - end > size => Some(end),
            Some(_) => None,
        }
    }

    /// Adds a packet for which [`Packets::find_room`] found room.
    pub fn push(&mut self, start: u16, end: u16) {
        let _ = self.waiting.push_back(Packet { start, end });
    }

    /// Forgets what the line has finished sending.
    pub(crate) fn retire(&mut self) {
        for _ in 0..core::mem::take(&mut self.leaving) {
            self.waiting.pop_front();
        }
    }

    /// The oldest packet, however long, if it fits in `credit` bytes. It now counts as leaving.
    pub(crate) fn take_one(&mut self, credit: u16) -> Packet {
        match self.waiting.front() {
            Some(&packet) if packet.end - packet.start <= credit => {
                self.leaving = 1;
                packet
            }
            _ => Packet { start: 0, end: 0 },
        }
    }

    pub(crate) fn oldest_length(&self) -> u16 {
        self.waiting
            .front()
            .map_or(0, |packet| packet.end - packet.start)
    }

    /// As many packets as lie together and fit in `credit` bytes, which now count as leaving.
    pub(crate) fn take_burst(&mut self, credit: u16) -> Packet {
        let start = self.waiting.front().map_or(0, |packet| packet.start);
        // A burst frees its memory only when it ends, so it must leave some to write in.
        let most = credit.min(LONGEST_BURST).min(self.memory_size / 2);
        let mut end = start;
        for packet in &self.waiting {
            if packet.start != end || packet.end - start > most {
                break;
            }
            end = packet.end;
            self.leaving += 1;
        }
        Packet { start, end }
    }
}
