//! What the StyleWriter driver and its printer said to each other during a document.
//!
//! An application lends the memory, and names it in the print record's fields for a spool file,
//! which no StyleWriter driver has.

#![no_std]

use stylewriter_protocol::Ticks;
use stylewriter_protocol::model::{MODELS, Printer};
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Far, record};

const SIGNATURE: [u16; 2] = [0x4F4A, 0x0155];
const ENTRY_BYTES: u16 = 4;
/// What the driver notes in the header. An older driver knows only the first.
const IS_TAKEN_UP: u16 = 1;
const KNOWS_WAYS: u16 = 2;
const PAGE_STOPPED: u16 = 4;

record! {
    struct Header[14] {
        0 next as NEXT: Far<Entry>,
        4 room as ROOM: u16,
        6 notes as NOTES: u16,
        8 asks_for_cleaning as ASKS_FOR_CLEANING: u16,
        10 model as MODEL: u16,
        12 has_colour as HAS_COLOUR: u16,
    }

    pub struct Entry[4] {
        0 word: u16,
        2 kind: u8,
        3 byte: u8,
    }
}

/// What an [`Entry`]'s byte is. Its word is the time, unless it is an operand.
pub mod kind {
    pub const SENT: u8 = 0;
    /// The letter after `FF FF FF`.
    pub const IMMEDIATE: u8 = 1;
    /// The same, at 230,400 baud.
    pub const FAST: u8 = 2;
    /// The letter of a rectangle or a block, whose operands follow.
    pub const ROWS: u8 = 3;
    pub const OPERAND: u8 = 4;
    pub const RECEIVED: u8 = 5;
}

#[derive(Clone, Copy)]
pub struct Journal(Far<Header>);

impl Journal {
    /// Keeps nothing.
    pub const NONE: Self = Self(Far::NULL);

    pub const fn bytes_for(entries: u16) -> u32 {
        size_of::<Header>() as u32 + entries as u32 * ENTRY_BYTES as u32
    }

    /// # Safety
    /// The `bytes` bytes at `memory` must stay there for as long as any record names them.
    pub unsafe fn new(memory: Far, bytes: u32) -> Self {
        let journal = Self(memory.cast());
        journal.0.write(Header {
            next: journal.first(),
            room: ((bytes - Self::bytes_for(0)) / u32::from(ENTRY_BYTES)) as u16,
            ..Header::ZERO
        });
        journal
    }

    pub fn name_in(self, record: &mut PrintRecord) {
        let address = self.0.address();
        record.spool_file = [
            address as u16,
            (address >> 16) as u16,
            SIGNATURE[0],
            SIGNATURE[1],
        ];
    }

    /// The one that `record` names, if any.
    pub fn take_up(record: &PrintRecord) -> Self {
        let [low, high, signature @ ..] = record.spool_file;
        if signature != SIGNATURE {
            return Self::NONE;
        }
        // SAFETY: the application vouched for it in `new`.
        let journal = Self(unsafe { Far::at(u32::from(high) << 16 | u32::from(low)) });
        journal.0.set(Header::NOTES, IS_TAKEN_UP | KNOWS_WAYS);
        journal
    }

    #[inline]
    pub fn is_kept(self) -> bool {
        !self.0.is_null()
    }

    /// False if the driver knows nothing of journals.
    pub fn is_taken_up(self) -> bool {
        self.has_note(IS_TAKEN_UP)
    }

    /// False if the driver would ignore a choice of the cautious way.
    pub fn driver_knows_ways(self) -> bool {
        self.has_note(KNOWS_WAYS)
    }

    /// It must be kept. The printer, and not the user or the computer, ended the page.
    pub fn note_stopped_page(self) {
        self.0
            .set(Header::NOTES, self.0.get(Header::NOTES) | PAGE_STOPPED);
    }

    pub fn has_stopped_page(self) -> bool {
        self.has_note(PAGE_STOPPED)
    }

    fn has_note(self, note: u16) -> bool {
        self.0.get(Header::NOTES) & note != 0
    }

    pub fn ask_for_cleaning(self) {
        self.0.set(Header::ASKS_FOR_CLEANING, 1);
    }

    pub fn asks_for_cleaning(self) -> bool {
        self.is_kept() && self.0.get(Header::ASKS_FOR_CLEANING) != 0
    }

    pub fn set_printer(self, printer: Printer) {
        if let Some(header) = self.0.non_null() {
            let index = MODELS
                .iter()
                .position(|model| core::ptr::eq(model, printer.model));
            header.set(Header::MODEL, index.map_or(0, |index| index as u16 + 1));
            header.set(Header::HAS_COLOUR, printer.has_colour.into());
        }
    }

    pub fn printer(self) -> Option<Printer> {
        Some(Printer {
            model: MODELS.get(usize::from(self.0.get(Header::MODEL).checked_sub(1)?))?,
            has_colour: self.0.get(Header::HAS_COLOUR) != 0,
        })
    }

    /// It must be kept.
    pub fn add(self, word: Ticks, kind: u8, byte: u8) {
        if let Some(room) = self.0.get(Header::ROOM).checked_sub(1) {
            let next = self.0.get(Header::NEXT);
            next.set_word(0, word);
            next.set_word(2, u16::from_le_bytes([kind, byte]));
            self.0.set(Header::NEXT, next.plus(ENTRY_BYTES));
            self.0.set(Header::ROOM, room);
        }
    }

    pub fn is_full(self) -> bool {
        self.0.get(Header::ROOM) == 0
    }

    pub fn entries(self) -> impl Iterator<Item = Entry> {
        let end = self.0.get(Header::NEXT).address();
        core::iter::successors(Some(self.first()), |entry| Some(entry.plus(ENTRY_BYTES)))
            .take_while(move |entry| entry.address() != end)
            .map(Far::read)
    }

    fn first(self) -> Far<Entry> {
        self.0.plus(size_of::<Header>() as u16).cast()
    }
}
