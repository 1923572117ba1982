//! The volume bitmap: one bit a block, set when the block is free.

use std::ops::Range;

use super::blocks::{BLOCK_SIZE, Blocks};
use crate::{Error, Result};

const BITS_PER_BLOCK: usize = BLOCK_SIZE * 8;

#[derive(Clone, Copy)]
pub struct Bitmap {
    first_block: u16,
    total_blocks: u16,
}

impl Bitmap {
    pub fn new(first_block: u16, total_blocks: u16) -> Result<Self> {
        let length = usize::from(total_blocks).div_ceil(BITS_PER_BLOCK);
        if usize::from(first_block) + length > usize::from(total_blocks) {
            return Err(Error::Damaged("its bitmap is past its end".into()));
        }
        Ok(Self {
            first_block,
            total_blocks,
        })
    }

    pub fn own_blocks(self) -> Range<u16> {
        self.first_block..self.first_block + self.total_blocks.div_ceil(BITS_PER_BLOCK as u16)
    }

    pub fn is_free(self, blocks: &Blocks, number: u16) -> bool {
        let byte = usize::from(self.first_block) * BLOCK_SIZE + usize::from(number / 8);
        blocks.as_bytes()[byte] & mask(number) != 0
    }

    pub fn free_blocks(self, blocks: &Blocks) -> impl Iterator<Item = u16> {
        (0..self.total_blocks).filter(move |&number| self.is_free(blocks, number))
    }

    pub fn release(self, blocks: &mut Blocks, number: u16) -> Result<()> {
        *self.byte(blocks, number)? |= mask(number);
        Ok(())
    }

    /// Takes the lowest `needed` free blocks for the file `path`, and clears them.
    pub fn allocate(self, blocks: &mut Blocks, needed: usize, path: &str) -> Result<Vec<u16>> {
        let taken: Vec<u16> = self.free_blocks(blocks).take(needed).collect();
        if taken.len() < needed {
            let path = path.into();
            let free = taken.len();
            return Err(Error::Full { path, needed, free });
        }
        for &number in &taken {
            *self.byte(blocks, number)? &= !mask(number);
            blocks.get_mut(number)?.fill(0);
        }
        Ok(taken)
    }

    fn byte(self, blocks: &mut Blocks, number: u16) -> Result<&mut u8> {
        let block = blocks.get_mut(self.first_block + number / BITS_PER_BLOCK as u16)?;
        Ok(&mut block[usize::from(number / 8) % BLOCK_SIZE])
    }
}

fn mask(number: u16) -> u8 {
    0x80 >> (number % 8)
}
