//! Packs rows into rectangles and blocks, and queues them.
//!
//! The queue holds packets. Each is whole commands, so a question or a reset may follow any of them.

use crate::model::Family;
use crate::row::{LEFT_BYTES, ROW_BYTES};
use crate::{Link, Row, nikbits};
use heapless::Deque;

/// As the Macintosh sends to a StyleWriter II, and within every other driver's limit.
const RECTANGLE_ROWS: u16 = 256;
/// A block is closed once its packet passes this. It is far below every model's limit.
const FULL_PACKET: u16 = 1024;
const BLOCK_HEADER: u16 = 3;
/// A full packet, a rectangle, a last row in four inks and the closing zero.
const LARGEST_PACKET: u16 = FULL_PACKET + 16 + 4 * nikbits::longest_code(ROW_BYTES) as u16;
pub const SMALLEST_QUEUE: u16 = 2 * LARGEST_PACKET + 2;
/// The most that is sent without a pause, so that Cancel takes under two seconds.
const LONGEST_BURST: u16 = 8192;

#[derive(Clone, Copy)]
struct Packet {
    start: u16,
    end: u16,
}

pub struct Outbox {
    packets: Deque<Packet, 64>,
    /// How many of the oldest packets the line is sending.
    leaving: u8,
    /// The packet being written.
    open: Packet,
    /// Where its block's data starts; 0 if it has no block.
    block: u16,
    previous: [Row; 4],
    difference: Row,
    /// The code that says "the same row again".
    again: u8,
    row: u16,
    rectangle_end: u16,
    page_end: u16,
    /// Where the printer's row starts in a `Row`, and its length.
    first_byte: u8,
    width: u16,
    xors_rows: bool,
    repeats: bool,
}

impl Outbox {
    pub const fn new() -> Self {
        Self {
            packets: Deque::new(),
            leaving: 0,
            open: Packet { start: 0, end: 0 },
            block: 0,
            previous: [Row::BLANK; 4],
            difference: Row::BLANK,
            again: 0,
            row: 0,
            rectangle_end: 0,
            page_end: 0,
            first_byte: 0,
            width: 0,
            xors_rows: false,
            repeats: false,
        }
    }

    pub fn clear(&mut self) {
        self.packets.clear();
        (self.leaving, self.block, self.open) = (0, 0, Packet { start: 0, end: 0 });
    }

    pub fn begin_page(&mut self, family: &Family, half_resolution: bool, rows: u16) {
        self.clear();
        (self.row, self.rectangle_end, self.page_end) = (0, 0, rows);
        self.first_byte = LEFT_BYTES as u8 - family.left_bytes;
        self.width = if half_resolution {
            family.row_bytes / 2
        } else {
            family.row_bytes
        };
        (self.xors_rows, self.repeats) = (family.xors_rows, family.takes_repeat_codes);
    }

    pub fn rows_left(&self) -> u16 {
        self.page_end - self.row
    }

    pub fn is_empty(&self) -> bool {
        self.packets.is_empty()
    }

    /// Finds room for the open packet to grow to its largest. False while the queue is too full.
    pub fn make_room(&mut self, queue_size: u16) -> bool {
        let Packet { start, end } = self.open;
        if start != end {
            return true;
        }
        let oldest = self.packets.front().map(|packet| packet.start);
        let start = match oldest {
            _ if self.packets.is_full() => return false,
            None => 0,
            Some(oldest) if oldest < start && queue_size - start >= LARGEST_PACKET => start,
            Some(oldest) if oldest < start && oldest > LARGEST_PACKET => 0,
            Some(oldest) if oldest > start && oldest - start > LARGEST_PACKET => start,
            Some(_) => return false,
        };
        self.open = Packet { start, end: start };
        true
    }

    /// Adds commands outside any block.
    #[inline(never)]
    pub fn write(&mut self, link: &mut impl Link, bytes: &[u8]) {
        for &byte in bytes {
            link.put(self.open.end, byte);
            self.open.end += 1;
        }
    }

    /// Adds up to `count` copies of a row, and returns how many. `make_room` must have agreed.
    pub fn rows<L: Link>(
        &mut self,
        link: &mut L,
        inks: &[Row],
        count: u16,
        is_repeat: bool,
    ) -> u16 {
        let starts_rectangle = self.row == self.rectangle_end;
        if starts_rectangle {
            self.begin_rectangle(link, inks.len());
        }
        if self.block == 0 {
            self.write(link, b"G\0\0");
            self.block = self.open.end;
        }
        let mut taken = 1;
        if is_repeat && !starts_rectangle {
            taken = count.min(self.rectangle_end - self.row);
            for _ in inks {
                for _ in 0..taken {
                    link.put(self.open.end, self.again);
                    self.open.end += 1;
                }
            }
        } else {
            for (row, previous) in inks.iter().zip(&mut self.previous) {
                let start = self.open.end;
                if L::advance(previous, row, &mut self.difference) || starts_rectangle {
                    let coded = if self.xors_rows {
                        &self.difference
                    } else {
                        row
                    };
                    let coded = &coded.0[self.first_byte.into()..][..self.width.into()];
                    self.open.end = link.encode(start, coded, self.repeats);
                    let is_blank = self.open.end == start + 1;
                    self.again = if self.xors_rows || is_blank {
                        nikbits::WHITE
                    } else {
                        nikbits::BLACK
                    };
                } else {
                    link.put(start, self.again);
                    self.open.end += 1;
                }
            }
        }
        self.row += taken;
        // An idle line is better off with a short packet than with none.
        let enough = if self.packets.is_empty() {
            FULL_PACKET / 4
        } else {
            FULL_PACKET
        };
        if self.open.end - self.open.start >= enough || self.row == self.rectangle_end {
            self.close_packet(link);
        }
        taken
    }

    #[inline(never)]
    fn begin_rectangle(&mut self, link: &mut impl Link, inks: usize) {
        self.rectangle_end = self.row + self.rows_left().min(RECTANGLE_ROWS);
        self.write(link, if inks == 1 { b"R" } else { b"c" });
        for edge in [0, self.row, self.width * 8 - 1, self.rectangle_end - 1] {
            self.write(link, &edge.to_le_bytes());
        }
        self.previous[..inks].iter_mut().for_each(Row::clear);
    }

    #[inline(never)]
    pub fn close_packet(&mut self, link: &mut impl Link) {
        if self.block != 0 {
            let [low, high] = (self.open.end - self.block).to_le_bytes();
            let header = core::mem::take(&mut self.block) - BLOCK_HEADER;
            link.put(header + 1, low);
            link.put(header + 2, high);
            self.write(link, &[0]);
        }
        // `make_room` left a place for it.
        let _ = self.packets.push_back(self.open);
        self.open.start = self.open.end;
    }

    /// Forgets what the line has finished sending.
    pub fn retire(&mut self) {
        for _ in 0..core::mem::take(&mut self.leaving) {
            self.packets.pop_front();
        }
    }

    /// Starts as many packets as fit in `credit` bytes, and returns their size.
    pub fn send(&mut self, link: &mut impl Link, credit: u16) -> u16 {
        let start = self.packets.front().map_or(0, |packet| packet.start);
        // A burst frees its memory only when it ends, so it must leave some to write in.
        let most = credit.min(LONGEST_BURST).min(link.queue_size() / 2);
        let mut end = start;
        for packet in &self.packets {
            if packet.start != end || packet.end - start > most {
                break;
            }
            end = packet.end;
            self.leaving += 1;
        }
        if end != start {
            link.start_sending(start, end);
        }
        end - start
    }
}
