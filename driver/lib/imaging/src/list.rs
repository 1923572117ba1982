//! The runs of text and the figures on a page, in the order that they were drawn.

use crate::error::Error;
use crate::store::Kept;
use heapless::Vec;
use print_outline::Spot;
use toolbox_sys::font::{Font, FontId};
use toolbox_sys::memory::real_free_mem;
use toolbox_sys::{Block, Far, Field, Point, Rect, hot, record};

const CHUNK_BYTES: u16 = 8192;
/// 768 KB, of which text can always have half: some 100,000 letters, or 7,000 that each stand alone.
const MOST_CHUNKS: usize = 96;
const MOST_FOR_FIGURES: u32 = 384 * 1024;
/// A page prints without figures. So past one chunk, they take only half of the free memory that
/// is over this.
const SPARED_BY_FIGURES: u32 = 256 * 1024;

pub const MARKER_BYTES: u16 = size_of::<Far<Run>>() as u16;

/// A letter is its code, then its offset along the run as a word.
pub const LETTER_BYTES: u16 = 3;
pub const FIRST_LETTER: u16 = size_of::<Run>() as u16;

pub const POINT_BYTES: u16 = size_of::<Spot>() as u16;
pub const FIRST_POINT: u16 = size_of::<Figure>() as u16;

record! {
    /// A shape in one flat colour. Its outline's points follow it. It starts as a run does.
    pub struct Figure[20] {
        /// In band pixels, within its clip.
        0 bounds: Rect,
        8 next: u16,
        /// Always 0, which tells it from a run.
        10 letters: u16,
        /// The band pixel that its points are measured from.
        12 corner: Point,
        /// With none, it fills its bounds in black or white.
        16 points: u16,
        /// [`Figure::BLACK`], [`Figure::WHITE`], or the byte of pixels that it repeats.
        18 ink as INK: u16,
    }

    /// Its letters follow it. All is in band pixels, but for their offsets until it has been set.
    pub struct Run[46] {
        /// Holds all its ink. It is generous until the run has been set.
        0 bounds as BOUNDS: Rect,
        /// Where the next item starts in its chunk.
        8 next as NEXT: u16,
        /// Of its letters. It is never 0.
        10 count as COUNT: u16,
        /// What the application takes it to cover.
        12 cell as CELL: Rect,
        20 pen as PEN: Point,
        /// None for a font of the Font Manager's.
        24 own_font as OWN_FONT: Kept<Font>,
        28 font as FONT: FontId,
        /// The screen font's width for the letters that strikes are compared by.
        32 sample_width as SAMPLE_WIDTH: u16,
        /// In screen pixels: what the style adds to each letter, and the whole run's width.
        34 style_extra as STYLE_EXTRA: i16,
        36 width as WIDTH: i16,
        /// No letter's ink reaches this far to its right.
        38 reach as REACH: i16,
        40 is_plain as IS_PLAIN: u16,
        42 is_set as IS_SET: u16,
        /// Its background is drawn: 0, [`Run::ERASES_PAINT`] or [`Run::AND_WIPES`].
        44 erases_cell as ERASES_CELL: u16,
    }
}

impl Figure {
    pub const BLACK: u16 = 0x100;
    pub const WHITE: u16 = 0x101;
}

impl Run {
    pub const ERASES_PAINT: u16 = 1;
    /// It clears the plain text under it too.
    pub const AND_WIPES: u16 = 2;
}

struct Chunk {
    memory: Block,
    /// Of all its items, so that a page drawn letter by letter is not searched whole for each strip.
    bounds: Rect,
    end: u16,
    /// Any other figure may have plain text to wipe out.
    is_only_black_figures: bool,
}

pub struct ItemList {
    pub figure_bytes: u32,
    figure_allowance: u32,
    allowance_beside_bands: u32,
    chunks: Vec<Chunk, MOST_CHUNKS>,
}

impl ItemList {
    pub const EMPTY: Self = Self {
        figure_bytes: 0,
        figure_allowance: 0,
        allowance_beside_bands: 0,
        chunks: Vec::new(),
    };

    pub fn clear(&mut self) {
        self.chunks.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.iter().all(|chunk| chunk.end == 0)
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

    /// Comes before the first item.
    pub fn begin(&mut self) {
        let share = real_free_mem().saturating_sub(SPARED_BY_FIGURES) / 2;
        self.figure_allowance = share.clamp(CHUNK_BYTES.into(), MOST_FOR_FIGURES);
        self.allowance_beside_bands = (share / 4).max(2 * u32::from(CHUNK_BYTES));
        self.figure_bytes = 0;
    }

    /// Whether the figures take so much of the memory that bands would be small, and so many.
    pub fn crowds_bands(&self) -> bool {
        self.figure_bytes > self.allowance_beside_bands
    }

    /// For a page whose figures are all to be drawn in bands.
    pub fn free_black_figures(&mut self) {
        for chunk in self
            .chunks
            .iter_mut()
            .filter(|chunk| chunk.is_only_black_figures)
        {
            chunk.memory.free();
            chunk.end = 0;
        }
        self.figure_bytes = 0;
    }

    pub fn has_room_for_figures(&self) -> bool {
        self.figure_bytes < self.figure_allowance
    }

    /// Room for a run of `count` letters, which [`ItemList::keep`] can then add.
    pub fn reserve_run(&mut self, count: u16) -> Result<Far<Run>, Error> {
        self.reserve(FIRST_LETTER + count * LETTER_BYTES)
            .ok_or(Error::OutOfMemory)
    }

    pub fn reserve_figure(&mut self, points: u16) -> Option<Far<Figure>> {
        self.reserve(FIRST_POINT + points * POINT_BYTES)
            .map(Far::cast)
    }

    pub fn keep_figure(&mut self, place: Far<Figure>, size: u16) {
        self.figure_bytes += u32::from(size);
        self.keep(place.cast(), size);
    }

    fn reserve(&mut self, size: u16) -> Option<Far<Run>> {
        let last = self.chunks.last();
        if last.is_none_or(|chunk| CHUNK_BYTES - chunk.end < size) {
            let mut memory = Block::NONE;
            if !memory.allocate(CHUNK_BYTES.into(), 0) {
                return None;
            }
            let chunk = Chunk {
                memory,
                bounds: Rect::ZERO,
                end: 0,
                is_only_black_figures: true,
            };
            self.chunks.push(chunk).ok()?;
        }
        let chunk = self.chunks.last()?;
        Some(chunk.memory.start().plus(chunk.end))
    }

    /// Adds the item of `size` bytes that has been written in the room last reserved.
    pub fn keep(&mut self, place: Far<Run>, size: u16) {
        if let Some(chunk) = self.chunks.last_mut() {
            let figure: Far<Figure> = place.cast();
            chunk.is_only_black_figures &=
                place.get(Run::COUNT) == 0 && figure.get(Figure::INK) == Figure::BLACK;
            chunk.end += size;
            place.set(Run::NEXT, chunk.end);
            chunk.bounds.include(&place.get(Run::BOUNDS));
        }
    }

    /// The items whose bounds overlap `area`. Each is a run, or else has no letters and is a figure.
    pub fn within(&self, area: &Rect) -> Items {
        Items {
            area: *area,
            chunk: 0,
            at: 0,
        }
    }
}

/// It does not borrow the list, so that the page can be marked along the way.
pub struct Items {
    area: Rect,
    chunk: usize,
    at: u16,
}

impl Items {
    pub fn next(&mut self, list: &ItemList) -> Option<Far<Run>> {
        hot();
        let area = self.area;
        loop {
            let chunk = list.chunks.get(self.chunk)?;
            let start: Far<Run> = chunk.memory.start();
            let mut at = self.at;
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
            self.chunk += 1;
            self.at = 0;
        }
    }
}
