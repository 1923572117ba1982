//! The runs of text on a page, in the order that they were drawn.

use crate::error::Error;
use crate::store::Kept;
use heapless::Vec;
use toolbox_sys::font::{Font, FontId};
use toolbox_sys::{Block, Far, Field, Point, Rect, hot, record};

const CHUNK_BYTES: u16 = 8192;
/// 384 KB: some 100,000 letters, or 7,000 that each stand alone.
const MOST_CHUNKS: usize = 48;

pub const MARKER_BYTES: u16 = size_of::<Far<Run>>() as u16;

/// A letter is its code, then its offset along the run as a word.
pub const LETTER_BYTES: u16 = 3;
pub const FIRST_LETTER: u16 = size_of::<Run>() as u16;

record! {
    /// Its letters follow it. All is in band pixels, but for their offsets until it has been set.
    pub struct Run[46] {
        /// Holds all its ink. It is generous until the run has been set.
        0 bounds as BOUNDS: Rect,
        /// What the application takes it to cover.
        8 cell as CELL: Rect,
        16 pen as PEN: Point,
        /// None for a font of the Font Manager's.
        20 own_font as OWN_FONT: Kept<Font>,
        24 font as FONT: FontId,
        /// The screen font's width for the letters that strikes are compared by.
        28 sample_width as SAMPLE_WIDTH: u16,
        30 count as COUNT: u16,
        /// In screen pixels: what the style adds to each letter, and the whole run's width.
        32 style_extra as STYLE_EXTRA: i16,
        34 width as WIDTH: i16,
        /// No letter's ink reaches this far to its right.
        36 reach as REACH: i16,
        38 is_plain as IS_PLAIN: u16,
        40 is_set as IS_SET: u16,
        /// Its background is drawn: 1, or [`Run::AND_WIPES`].
        42 erases_cell as ERASES_CELL: u16,
        /// Where the next run starts in its chunk.
        44 next as NEXT: u16,
    }
}

impl Run {
    /// It clears the plain text under it too. With no letters, it stands for an opaque rectangle.
    pub const AND_WIPES: u16 = 2;
}

struct Chunk {
    memory: Block,
    /// Of all its runs, so that a page drawn letter by letter is not searched whole for each strip.
    bounds: Rect,
    end: u16,
}

pub struct TextList {
    chunks: Vec<Chunk, MOST_CHUNKS>,
}

impl TextList {
    pub const EMPTY: Self = Self { chunks: Vec::new() };

    pub fn clear(&mut self) {
        self.chunks.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.first().is_none_or(|chunk| chunk.end == 0)
    }

    /// The picture holds each run's address in place of its letters. This is the run for such a
    /// marker, and `None` for text that went into the picture behind the driver's back.
    pub fn find(&self, marker: Far, length: u16) -> Option<Far<Run>> {
        let run = (length == MARKER_BYTES).then(|| marker.cast::<Far<Run>>().read())?;
        let holds = |chunk: &Chunk| {
            run.address()
                .wrapping_sub(chunk.memory.start::<u8>().address())
                < chunk.end.into()
        };
        self.chunks.iter().any(holds).then_some(run)
    }

    /// Room for a run of `count` letters, which [`TextList::keep`] can then add.
    pub fn reserve(&mut self, count: u16) -> Result<Far<Run>, Error> {
        let size = FIRST_LETTER + count * LETTER_BYTES;
        if self
            .chunks
            .last()
            .is_none_or(|chunk| CHUNK_BYTES - chunk.end < size)
        {
            let mut memory = Block::NONE;
            Error::unless_allocated(memory.allocate(CHUNK_BYTES.into(), 0))?;
            Error::unless_allocated(
                self.chunks
                    .push(Chunk {
                        memory,
                        bounds: Rect::ZERO,
                        end: 0,
                    })
                    .is_ok(),
            )?;
        }
        self.chunks
            .last()
            .map(|chunk| chunk.memory.start().plus(chunk.end))
            .ok_or(Error::OutOfMemory)
    }

    pub fn keep(&mut self, place: Far<Run>, run: &Run) {
        place.write(*run);
        if let Some(chunk) = self.chunks.last_mut() {
            chunk.end += FIRST_LETTER + run.count * LETTER_BYTES;
            place.set(Run::NEXT, chunk.end);
            chunk.bounds.include(&run.bounds);
        }
    }

    /// The runs whose bounds overlap `area`.
    pub fn within(&self, area: &Rect) -> Runs {
        Runs {
            area: *area,
            chunk: 0,
            at: 0,
        }
    }
}

/// It does not borrow the list, so that the page can be marked along the way.
pub struct Runs {
    area: Rect,
    chunk: usize,
    at: u16,
}

impl Runs {
    pub fn next(&mut self, list: &TextList) -> Option<Far<Run>> {
        hot();
        let area = self.area;
        loop {
            let chunk = list.chunks.get(self.chunk)?;
            let (start, mut at): (Far<Run>, _) = (chunk.memory.start(), self.at);
            let end = if at != 0 || chunk.bounds.overlaps(&area) {
                chunk.end
            } else {
                0
            };
            while at < end {
                let run = at;
                let edge = |edge: Field<Rect, i16>| start.word(run + edge.offset()) as i16;
                at = start.word(at + Run::NEXT.offset());
                if edge(Rect::TOP) < area.bottom
                    && edge(Rect::BOTTOM) > area.top
                    && edge(Rect::LEFT) < area.right
                    && edge(Rect::RIGHT) > area.left
                {
                    self.at = at;
                    return Some(start.plus(run));
                }
            }
            (self.chunk, self.at) = (self.chunk + 1, 0);
        }
    }
}
