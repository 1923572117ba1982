//! The serial line, with all that crosses it noted in any journal.

use crate::background;
use iigs_serial::SerialLink;
use stylewriter_journal::{Journal, kind};
use stylewriter_protocol::{Link, Row, Stop, Ticks};
use stylewriter_spool::call::{Call, verb};

pub struct NotedLink {
    pub serial: SerialLink,
    pub journal: Journal,
    /// Reading the clock between the bytes of a reply would lose some.
    latest_time: Ticks,
}

impl NotedLink {
    pub const CLOSED: Self = Self {
        serial: SerialLink::CLOSED,
        journal: Journal::NONE,
        latest_time: 0,
    };

    fn note(&self, kind: u8, byte: u8) {
        if self.journal.is_kept() {
            self.journal.add(self.latest_time, kind, byte);
        }
    }

    /// The commands in a stretch of the queue, without the blocks' rows.
    fn note_burst(&self, mut at: u16, end: u16) {
        let queue = self.serial.queue();
        while at < end {
            let letter = queue.byte(at);
            let (operands, rows) = match letter {
                b'R' | b'c' => (4, 0),
                b'G' => (1, queue.word(at + 1) + 1),
                _ => (0, 0),
            };
            self.note(
                if operands == 0 {
                    kind::SENT
                } else {
                    kind::ROWS
                },
                letter,
            );
            at += 1;
            for _ in 0..operands {
                self.journal.add(queue.word(at), kind::OPERAND, 0);
                at += 2;
            }
            at += rows;
        }
    }
}

impl Link for NotedLink {
    fn now(&mut self) -> Ticks {
        self.latest_time = self.serial.now();
        self.latest_time
    }

    fn receive(&mut self) -> Option<u8> {
        self.serial
            .receive()
            .inspect(|&byte| self.note(kind::RECEIVED, byte))
    }

    fn send(&mut self, bytes: &[u8]) {
        match *bytes {
            [0xFF, .., letter] => self.note(kind::IMMEDIATE, letter),
            _ => bytes.iter().for_each(|&byte| self.note(kind::SENT, byte)),
        }
        self.serial.send(bytes);
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        self.note(kind::FAST, bytes.last().copied().unwrap_or(0));
        self.serial.send_fast(bytes);
    }

    fn queue_size(&self) -> u16 {
        self.serial.queue_size()
    }

    fn put(&mut self, at: u16, byte: u8) {
        self.serial.put(at, byte);
    }

    fn start_sending(&mut self, start: u16, end: u16) {
        if self.journal.is_kept() {
            self.note_burst(start, end);
        }
        self.serial.start_sending(start, end);
    }

    fn is_idle(&mut self) -> bool {
        self.serial.is_idle()
    }

    fn pass_time(&mut self) {
        self.serial.pass_time();
    }

    fn encode(&mut self, at: u16, row: &[u8], repeats: bool) -> u16 {
        self.serial.encode(at, row, repeats)
    }

    fn advance(previous: &mut Row, row: &Row, difference: &mut Row) -> bool {
        SerialLink::advance(previous, row, difference)
    }

    fn advance_in(previous: &mut Row, row: &Row, difference: &mut Row, zones: u16) -> bool {
        SerialLink::advance_in(previous, row, difference, zones)
    }

    fn differ_in(one: &Row, other: &Row, zones: u16) -> bool {
        SerialLink::differ_in(one, other, zones)
    }

    fn differ(one: &Row, other: &Row) -> bool {
        SerialLink::differ(one, other)
    }

    fn relay(&mut self, length: u16) -> Result<(), Stop> {
        background::call_until_done(&mut Call {
            bytes: self.serial.queue(),
            length,
            ..background::call(verb::ADD, false)
        })
    }

    fn copy(&mut self, from: u16, to: u16, count: u16) -> bool {
        self.serial.copy(from, to, count)
    }
}
