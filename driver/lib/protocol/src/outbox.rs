//! Packs rows into rectangles and blocks, and queues them.

use crate::full_block::FullBlock;
use crate::link::Link;
use crate::memo::{MEMO_BYTES, Memo};
use crate::model::{Features, Model};
use crate::nikbits;
use crate::packets::{Packet, Packets};
use crate::rules::Rules;
use crate::set_up;
use stylewriter_page::finish::Finish;
use stylewriter_page::row::{LEFT_BYTES, ROW_BYTES, Row};

/// As the Macintosh sends to a StyleWriter II, and within every other driver's limit.
const RECTANGLE_ROWS: u16 = 256;
/// A block is closed once its packet passes this. It is far below every model's limit.
const FULL_PACKET: u16 = 1024;
/// The printable 3 5/8 inches of an envelope's short edge.
const ENVELOPE_BYTES: u16 = 164;
const BLOCK_HEADER: u16 = 3;
/// A full packet, a rectangle, a last row in four inks and the closing zero.
const LARGEST_PACKET: u16 = FULL_PACKET + 16 + 4 * nikbits::longest_code(ROW_BYTES) as u16;
pub const SMALLEST_QUEUE: u16 = 2 * LARGEST_PACKET + 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PageSetup {
    /// How many rows will be sent. See [`rows_that_fit`](crate::Session::rows_that_fit).
    pub rows: u16,
    /// Rows of 180 bytes at 180 dpi, if the [rules](Rules::has_feed_and_draft) have that.
    pub half_resolution: bool,
    pub manual_feed: bool,
    /// On a colour model, Best whatever quality has been [chosen](crate::Session::choose).
    pub best_black: bool,
}

pub struct Outbox {
    pub packets: Packets,
    /// The packet being written.
    open: Packet,
    /// Where its block's data starts; 0 if it has no block.
    block: u16,
    memo: Memo,
    /// Each ink's last row, and whether that was like the one before. Then so may the next be.
    previous: [(Row, bool); 4],
    difference: Row,
    /// Where this row or the last may have colours. Outside that, `colour_difference` is blank.
    colour_zones: u16,
    colour_difference: Row,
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
    /// For rules that have them. It takes the whole queue, and `open` stays empty.
    full_block: Option<FullBlock>,
}

impl Outbox {
    pub const fn new() -> Self {
        Self {
            packets: Packets::new(0),
            open: Packet { start: 0, end: 0 },
            block: 0,
            memo: Memo::at(0),
            previous: [const { (Row::BLANK, false) }; 4],
            difference: Row::BLANK,
            colour_zones: 0,
            colour_difference: Row::BLANK,
            again: 0,
            row: 0,
            rectangle_end: 0,
            page_end: 0,
            first_byte: 0,
            width: 0,
            xors_rows: false,
            repeats: false,
            full_block: None,
        }
    }

    /// Empties the queue, and starts it with the commands that open a page.
    pub fn begin_page(
        &mut self,
        link: &mut impl Link,
        model: &'static Model,
        setup: &PageSetup,
        finish: Finish,
        rules: &Rules,
    ) {
        let family = model.family;
        let half_resolution = setup.half_resolution && family.has_feed_and_draft;
        let size = link.queue_size();
        self.full_block = rules
            .has_full_blocks()
            .then(|| FullBlock::new(rules, model, size));
        let has_memo = size >= SMALLEST_QUEUE + MEMO_BYTES && self.full_block.is_none();
        self.packets
            .resize(if has_memo { size - MEMO_BYTES } else { size });
        self.memo = Memo::at(if has_memo { size - MEMO_BYTES } else { 0 });
        self.block = 0;
        self.open = Packet { start: 0, end: 0 };
        self.row = 0;
        self.rectangle_end = 0;
        self.page_end = setup.rows;
        self.colour_zones = u16::MAX;
        if self.full_block.is_some() {
            // The feeder starts the page, since questions come between that and its first block.
            return;
        }
        self.first_byte = LEFT_BYTES as u8 - family.left_bytes;
        self.width = if half_resolution {
            family.row_bytes / 2
        } else if finish.is_envelope && model.has(Features::TURNS_ENVELOPES) {
            u16::from(family.left_bytes) + ENVELOPE_BYTES
        } else {
            family.row_bytes
        };
        self.xors_rows = family.xors_rows;
        self.repeats = family.takes_repeat_codes;
        if family.has_feed_and_draft {
            self.write(link, if setup.manual_feed { b"M" } else { b"A" });
            self.write(link, if half_resolution { b"d<" } else { b"nu" });
        }
        self.write(link, set_up::page_start(model, finish));
    }

    pub fn limit_colours(&mut self, zones: u16) {
        if core::mem::replace(&mut self.colour_zones, zones) & !zones != 0 {
            self.colour_difference.clear();
        }
    }

    pub fn rows_left(&self) -> u16 {
        self.page_end - self.row
    }

    /// Finds room for the open packet to grow to its largest. False while the queue is too full.
    pub fn make_room(&mut self) -> bool {
        let Packet { start, end } = self.open;
        if start != end {
            return true;
        }
        if self.full_block.is_some() {
            return self.packets.is_empty();
        }
        let Some(start) = self.packets.find_room(end, LARGEST_PACKET) else {
            return false;
        };
        self.open = Packet { start, end: start };
        true
    }

    /// Adds commands outside any block.
    fn write(&mut self, link: &mut impl Link, bytes: &[u8]) {
        for &byte in bytes {
            link.put(self.open.end, byte);
            self.open.end += 1;
        }
    }

    /// Adds up to `count` copies of a row, and returns how many. `make_room` must have agreed.
    /// A black row can come with the one `before` it, which spares keeping a copy, and is spoilt.
    pub fn rows<L: Link>(
        &mut self,
        link: &mut L,
        inks: &[Row],
        mut before: Option<&mut Row>,
        count: u16,
        is_repeat: bool,
    ) -> u16 {
        let starts_rectangle = self.row == self.rectangle_end;
        if starts_rectangle {
            if self.full_block.is_some() {
                return self.add_to_full_block(link, inks, is_repeat);
            }
            self.begin_rectangle(link, inks.len());
            before = None;
        }
        let first = self.open_block(link);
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
            let mut inks = inks.iter();
            for (previous, is_still) in &mut self.previous {
                let Some(row) = inks.next() else { break };
                let start = self.open.end;
                let (zones, difference) = match inks.as_slice() {
                    [] => (u16::MAX, &mut self.difference),
                    _ => (self.colour_zones, &mut self.colour_difference),
                };
                let has_changed = match before.take() {
                    Some(before) if !self.xors_rows => L::differ(before, row),
                    None if *is_still
                        && !starts_rectangle
                        && !L::differ_in(previous, row, zones) =>
                    {
                        false
                    }
                    before => L::advance_in(before.unwrap_or(previous), row, difference, zones),
                };
                *is_still = !has_changed;
                if has_changed || starts_rectangle {
                    let coded = if self.xors_rows { difference } else { row };
                    let coded =
                        &coded.with_margins()[self.first_byte.into()..][..self.width.into()];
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
        self.memo.add(link, first, self.open.end, taken);
        self.count_rows(link, taken);
        taken
    }

    /// Returns 1, or 0 if the row must wait for the next block.
    #[inline(never)]
    fn add_to_full_block<L: Link>(&mut self, link: &mut L, inks: &[Row], is_repeat: bool) -> u16 {
        let Some(block) = &mut self.full_block else {
            return 0;
        };
        let mut put = |at, byte| link.put(at, byte);
        for (row, (previous, _)) in inks.iter().zip(&mut self.previous) {
            let has_changed = !is_repeat && L::advance(previous, row, &mut self.difference);
            let coded = if block.takes_difference() {
                has_changed.then_some(&self.difference)
            } else {
                Some(row)
            };
            block.add(coded, &mut put);
        }
        let taken = block.end_row().into();
        self.row += taken;
        // So every row comes here, and the usual way pays nothing for the choice.
        self.rectangle_end = self.row;
        if taken == 0 || self.row == self.page_end {
            self.packets.push(0, block.close(inks.len() != 1, put));
        }
        taken
    }

    /// After rows that came with the one before.
    pub fn follow(&mut self, last: &Row) {
        self.previous[0].0.clone_from(last);
    }

    /// The next `rows` rows are the last so many again, and so is the row before each. False if
    /// they must be given all the same. `make_room` must have agreed.
    pub fn repeat(&mut self, link: &mut impl Link, rows: u16) -> bool {
        let is_known = self.memo.has(self.row, rows) && self.rectangle_end - self.row >= rows;
        if is_known {
            let start = self.open_block(link);
            self.open.end = self.memo.play(link, start);
            self.count_rows(link, rows);
        } else {
            self.memo.begin(self.row, rows);
        }
        is_known
    }

    /// Returns where its next code goes.
    #[inline(always)]
    fn open_block(&mut self, link: &mut impl Link) -> u16 {
        if self.block == 0 {
            self.write(link, b"G\0\0");
            self.block = self.open.end;
        }
        self.open.end
    }

    #[inline(always)]
    fn count_rows(&mut self, link: &mut impl Link, rows: u16) {
        self.row += rows;
        let length = self.open.end - self.open.start;
        // An idle line is better off with a short packet than with none.
        let is_enough =
            length >= FULL_PACKET || length >= FULL_PACKET / 4 && self.packets.is_empty();
        if is_enough || self.row == self.rectangle_end {
            self.close_packet(link);
        }
    }

    /// Gives up all its packets, which lie together from the queue's start. Returns where they end.
    pub fn take_all(&mut self) -> u16 {
        self.packets.clear();
        core::mem::replace(&mut self.open, Packet { start: 0, end: 0 }).end
    }

    fn begin_rectangle(&mut self, link: &mut impl Link, inks: usize) {
        self.rectangle_end = self.row + self.rows_left().min(RECTANGLE_ROWS);
        self.write(link, if inks == 1 { b"R" } else { b"c" });
        for edge in [0, self.row, self.width * 8 - 1, self.rectangle_end - 1] {
            self.write(link, &edge.to_le_bytes());
        }
        self.memo.spoil();
        self.previous[..inks]
            .iter_mut()
            .for_each(|(row, _)| row.clear());
    }

    fn close_packet(&mut self, link: &mut impl Link) {
        if self.block != 0 {
            let [low, high] = (self.open.end - self.block).to_le_bytes();
            let header = core::mem::take(&mut self.block) - BLOCK_HEADER;
            link.put(header + 1, low);
            link.put(header + 2, high);
            self.write(link, &[0]);
        }
        self.packets.push(self.open.start, self.open.end);
        self.open.start = self.open.end;
    }
}
