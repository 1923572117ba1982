//! A copy of the sheet in hand, for a printer that has to be sent it again.

use iigs_serial::coding;
use stylewriter_protocol::{Row, nikbits};
use toolbox_sys::memory::attributes::WITHIN_A_BANK;
use toolbox_sys::{Block, Far};

const BLOCK_BYTES: u16 = 0x4000;
const MOST_BLOCKS: usize = 16;
/// A count, a code, and the count of 0 that ends a block.
const LARGEST_ENTRY: u16 = 4 + nikbits::longest_code(Row::PAGE_BYTES) as u16;

pub struct SheetCopy {
    /// Each holds counts, with a coded row after each.
    blocks: [Block; MOST_BLOCKS],
    held: usize,
    end: u16,
    is_whole: bool,
}

impl SheetCopy {
    pub const NONE: Self = Self {
        blocks: [Block::NONE; MOST_BLOCKS],
        held: 0,
        end: 0,
        is_whole: false,
    };

    pub fn begin(&mut self) {
        self.discard();
        self.end = BLOCK_BYTES;
        self.is_whole = true;
    }

    pub fn discard(&mut self) {
        self.blocks.iter_mut().for_each(Block::free);
        self.held = 0;
        self.is_whole = false;
    }

    /// False if there was no memory for all of the sheet.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub fn add(&mut self, row: &[u8], count: u16) {
        if !self.is_whole {
            return;
        }
        if self.end > BLOCK_BYTES - LARGEST_ENTRY {
            let next = self.blocks.get_mut(self.held);
            if !next.is_some_and(|block| block.allocate(BLOCK_BYTES.into(), WITHIN_A_BANK)) {
                return self.discard();
            }
            self.held += 1;
            self.end = 0;
        }
        let block: Far = self.blocks[self.held - 1].start();
        block.set_word(self.end, count);
        // SAFETY: the block has room for the largest entry.
        self.end += 2 + unsafe { coding::encode(row, true, block.plus(self.end + 2)) };
        block.set_word(self.end, 0);
    }

    /// Gives `print` each row in turn, in `row`, with its count.
    pub fn replay<E>(
        &self,
        row: &mut Row,
        mut print: impl FnMut(&Row, u16) -> Result<(), E>,
    ) -> Result<(), E> {
        for block in &self.blocks[..self.held] {
            let mut at: Far = block.start();
            while let count @ 1.. = at.word(0) {
                at = at.plus(2);
                nikbits::decode(row.dots_mut(), || {
                    at = at.plus(1);
                    at.minus(1).byte(0)
                });
                print(row, count)?;
            }
        }
        Ok(())
    }
}
