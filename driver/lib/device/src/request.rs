//! The caller's buffer, as GS/OS's direct page describes it.

use crate::Error;
use toolbox_sys::memory::block_move;
use toolbox_sys::{Far, record};

record! {
    /// The start of GS/OS's direct page during a driver call.
    pub struct DirectPage[24] {
        0x00 device: u16,
        0x02 call: u16,
        0x04 buffer as BUFFER: Far,
        0x08 requested as REQUESTED: u32,
        0x0C transferred as TRANSFERRED: u32,
        0x10 block: u32,
        0x14 block_size: u16,
        0x16 code as CODE: u16,
    }
}

/// Text to print, a control list or room for a status list. It counts what has been used of it.
pub struct Request {
    buffer: Far,
    length: u32,
    used: u32,
}

impl Request {
    pub(crate) fn new(page: Far<DirectPage>) -> Self {
        Self {
            buffer: page.get(DirectPage::BUFFER),
            length: page.get(DirectPage::REQUESTED),
            used: 0,
        }
    }

    pub(crate) fn used(&self) -> u32 {
        self.used
    }

    /// The bytes not yet used, or `usize::MAX` if there are more.
    pub fn left(&self) -> usize {
        usize::try_from(self.length - self.used).unwrap_or(usize::MAX)
    }

    /// Fills as much of `room` as there are bytes left, and returns that part.
    pub fn take<'a>(&mut self, room: &'a mut [u8]) -> &'a [u8] {
        let count = room.len().min(self.left());
        let to = Far::to(room.as_mut_ptr());
        self.transfer(self.buffer.plus_long(self.used), to, count);
        &room[..count]
    }

    /// Takes the whole list, which must fit in `room`.
    pub fn take_all<'a>(&mut self, room: &'a mut [u8]) -> Result<&'a [u8], Error> {
        if self.left() > room.len() {
            return Err(Error::BadParameter);
        }
        Ok(self.take(room))
    }

    /// Takes a list that is one word.
    pub fn take_word(&mut self) -> Result<u16, Error> {
        match *self.take_all(&mut [0; 2])? {
            [low, high] => Ok(u16::from_le_bytes([low, high])),
            _ => Err(Error::BadParameter),
        }
    }

    /// Adds to a status list, which must have room.
    pub fn give(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if self.left() < bytes.len() {
            return Err(Error::BadParameter);
        }
        let from = Far::to(bytes.as_ptr());
        self.transfer(from, self.buffer.plus_long(self.used), bytes.len());
        Ok(())
    }

    pub fn give_word(&mut self, word: u16) -> Result<(), Error> {
        self.give(&word.to_le_bytes())
    }

    fn transfer(&mut self, from: Far, to: Far, count: usize) {
        if count != 0 {
            block_move(from, to, count as u32);
            self.used += count as u32;
        }
    }
}
