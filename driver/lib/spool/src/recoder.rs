//! Makes the cautious way's blocks out of a page that was coded the usual way.

use crate::machine::{BlockMemory, Chunk};
use crate::queue::Page;
use stylewriter_protocol::nikbits::{self, BLACK, WHITE};
use stylewriter_protocol::{FullBlock, Row, Rules, Way};

/// The work of one slice. Anything costs 1, and an ink that has to be decoded or coded this more.
const SLICE: u16 = 32;
const COST_OF_INK: u16 = 32;

pub enum Progress {
    Working,
    /// The next chunk is not in memory, or the driver has yet to add it.
    Waiting,
    /// A block of this length is ready.
    Block(u16),
    Done,
}

// The small fields come first, where they are quickest to reach.
#[repr(C)]
pub struct Recoder {
    /// Where the next command or row is.
    pub chunk: Chunk,
    at: u16,
    /// Where the usual block's rows end. 0 between blocks.
    rows_end: u16,
    /// The bytes in the usual rectangle's rows. An envelope's are fewer.
    width: u16,
    starts_rectangle: bool,
    /// A colour job's page has one ink if all of it is black.
    has_four_inks: bool,
    /// The row in `inks` did not fit in the last block.
    owes_row: bool,
    block: Option<FullBlock>,
    change: Row,
    inks: [Row; 4],
}

impl Recoder {
    pub const IDLE: Self = Self {
        chunk: 0,
        at: 0,
        rows_end: 0,
        width: 0,
        starts_rectangle: false,
        has_four_inks: false,
        owes_row: false,
        block: None,
        change: Row::BLANK,
        inks: [Row::BLANK; 4],
    };

    pub fn memory_for(page: &Page) -> u16 {
        FullBlock::memory_for(Rules::of(Way::Cautious), page.printer.model)
    }

    /// The rest is left to the first slice, as this may be in an interrupt.
    pub fn rewind(&mut self, page: &Page) {
        self.chunk = page.first;
        self.block = None;
    }

    pub fn has_begun(&self) -> bool {
        self.block.is_some()
    }

    /// `memory` has been taken, and nothing is being sent from it.
    pub fn work(&mut self, page: &Page, memory: &mut impl BlockMemory) -> Progress {
        let mut block = self.block.take().unwrap_or_else(|| self.begin(page));
        let progress = self.fill(&mut block, page, memory);
        self.block = Some(block);
        progress
    }

    fn begin(&mut self, page: &Page) -> FullBlock {
        self.at = 0;
        self.rows_end = 0;
        self.owes_row = false;
        self.change.clear();
        self.inks.iter_mut().for_each(Row::clear);
        FullBlock::new(
            Rules::of(Way::Cautious),
            page.printer.model,
            Self::memory_for(page),
        )
    }

    fn fill(
        &mut self,
        block: &mut FullBlock,
        page: &Page,
        memory: &mut impl BlockMemory,
    ) -> Progress {
        let mut cost = 0;
        while !(self.chunk == page.end && page.is_whole) || self.owes_row {
            if cost >= SLICE {
                return Progress::Working;
            }
            cost += 1;
            if !self.owes_row {
                let Some(length) = (self.chunk != page.end)
                    .then(|| memory.length(self.chunk))
                    .flatten()
                else {
                    return Progress::Waiting;
                };
                if self.at >= self.rows_end {
                    self.pass_command(length, memory);
                    continue;
                }
            }
            for ink in 0..if self.has_four_inks { 4 } else { 1 } {
                let has_changed = !self.owes_row && self.read_ink(ink, page, memory);
                let coded = if block.takes_difference() {
                    has_changed.then_some(&self.change)
                } else {
                    Some(&self.inks[ink])
                };
                cost += COST_OF_INK * u16::from(coded.is_some());
                block.add(coded, |at, byte| memory.put(at, byte));
            }
            self.starts_rectangle = false;
            self.owes_row = !block.end_row();
            if self.owes_row {
                break;
            }
        }
        if block.is_empty() {
            return Progress::Done;
        }
        Progress::Block(block.close(self.has_four_inks, |at, byte| memory.put(at, byte)))
    }

    /// All but rectangles and blocks start the page the usual way, or close a block.
    fn pass_command(&mut self, length: u16, memory: &impl BlockMemory) {
        self.rows_end = 0;
        if self.at >= length {
            self.chunk = self.chunk.wrapping_add(1);
            self.at = 0;
            return;
        }
        let byte = |offset| memory.byte(self.chunk, self.at + offset);
        let word = |offset| u16::from_le_bytes([byte(offset), byte(offset + 1)]);
        self.at += match byte(0) {
            b'R' | b'c' => {
                self.width = word(5) / 8 + 1;
                self.starts_rectangle = true;
                self.has_four_inks = byte(0) == b'c';
                9
            }
            b'G' => {
                self.rows_end = self.at + 3 + word(1);
                3
            }
            _ => 1,
        };
    }

    /// Brings an ink up to the next row. If this is true, `change` has the dots that changed.
    fn read_ink(&mut self, ink: usize, page: &Page, memory: &impl BlockMemory) -> bool {
        let family = page.printer.model.family;
        let is_difference = family.xors_rows && !self.starts_rectangle;
        if memory.byte(self.chunk, self.at) == if is_difference { WHITE } else { BLACK } {
            self.at += 1;
            return false;
        }
        let first = usize::from(Row::DOTS_OFFSET - u16::from(family.left_bytes));
        let range = first..first + usize::from(self.width);
        let change = &mut self.change.with_margins_mut()[range.clone()];
        nikbits::decode(change, || {
            self.at += 1;
            memory.byte(self.chunk, self.at - 1)
        });
        for (dots, change) in self.inks[ink].with_margins_mut()[range]
            .iter_mut()
            .zip(change)
        {
            if !is_difference {
                *change ^= *dots;
            }
            *dots ^= *change;
        }
        true
    }
}
