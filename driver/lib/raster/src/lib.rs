//! The StyleWriter driver's inner loops, in assembly. Tests hold each to a twin in plain Rust.
//!
//! A set bit is ink, and bit 7 is the leftmost dot. As with every `Far`, addresses are trusted.

#![no_std]

use print_outline::{Crossings, Spot};
use stylewriter_page::stretch::{Edges, Fine};
use toolbox_sys::{Far, Point, Rect, hot, record};

toolbox_sys::assembly!("crossings.s");
toolbox_sys::assembly!("ink.s");
toolbox_sys::assembly!("rows.s");
toolbox_sys::assembly!("runs.s");
toolbox_sys::assembly!("slabs.s");
toolbox_sys::assembly!("stretch.s");
toolbox_sys::assembly!("tone.s");

/// The bytes from one row of a [`Surface::canvas`] to the next.
pub const CANVAS_ROW_BYTES: u16 = 368;

record! {
    /// One-bit memory within one bank. `start` is the byte at the top left corner of `bounds`.
    pub struct Surface[20] {
        0 start: Far,
        4 column_step: u16,
        6 row_step: u16,
        8 bounds: Rect,
        /// Where [`blit`] puts a glyph.
        16 pen: Point,
    }

    /// Its bytes follow, a column at a time.
    pub struct Glyph[10] {
        /// In eighths of a band pixel.
        0 advance as ADVANCE: i16,
        /// Its top left corner, from the pen.
        2 left: i16,
        4 top: i16,
        6 columns as COLUMNS: u16,
        8 rows: u16,
    }

    /// `rows` rows of `bytes` bytes, `stride` apart. It may cross banks.
    pub struct Area[10] {
        0 start: Far,
        4 bytes: u16,
        6 rows: u16,
        8 stride: u16,
    }

    /// A glyph in a strike: `width` dots (1 to 254) of each row, from bit `skip` (0 to 7).
    pub struct Bits[12] {
        0 start: Far,
        4 stride: u16,
        6 rows: u16,
        8 skip: u16,
        10 width: u16,
    }

    /// Where a batch of [`Crossings`] goes. Its rows lie within one bank.
    pub struct Filling[36] {
        /// The byte of the batch's first row that starts with column `origin`.
        0 start: Far,
        4 column_step: u16,
        6 row_step: u16,
        /// These three are columns of the crossings, after any doubling. Only those from `left`
        /// to `right` are touched, and none of them is before `origin`.
        8 origin: i16,
        10 left: u16,
        12 right: u16,
        /// Not 0 if each of the crossings' dots is two.
        14 is_doubled: u16,
        /// [`Rule::inside`](print_outline::Rule::inside).
        16 inside: u16,
        /// The first row's place in `pattern`.
        18 phase: u16,
        /// For each row in turn, twice over, the byte that its runs repeat.
        20 pattern: [u16; 8],
    }

    /// A row of screen pixels that is to be enlarged.
    pub struct SourceRow[22] {
        /// The byte before the first, since each byte's neighbours matter.
        0 bytes: Far,
        /// In the band's row: where the first byte starts.
        4 start: Fine,
        /// The first that may be read from `bytes`, which is 0 or 1.
        8 first: u16,
        10 count: u16,
        /// The last that may be read.
        12 last: u16,
        /// 3 for a pattern's four bytes, which repeat, and otherwise all ones.
        14 index_mask: u16,
        16 is_640: u16,
        /// The width of half a byte.
        18 step: Fine,
    }

    pub struct Toning[18] {
        /// Two bytes for each byte of `target`.
        0 source: Far,
        /// Within one bank. The byte after it may be cleared. It may be `source`.
        4 target: Far,
        8 table: Far,
        /// Of `target`: a multiple of 4, and not 0.
        12 bytes: u16,
        /// Which dots come from the first source byte's entry, and which from the second's.
        14 masks: [u16; 2],
    }
}

impl Surface {
    /// Rows of [`CANVAS_ROW_BYTES`] bytes. The last byte of each is a margin.
    pub fn canvas(start: Far, top: i16, left: i16, rows: i16) -> Self {
        let bounds = Rect::new(
            top,
            left,
            top + rows,
            left + (CANVAS_ROW_BYTES as i16 - 1) * 8,
        );
        Self {
            start,
            column_step: 1,
            row_step: CANVAS_ROW_BYTES,
            bounds,
            pen: Point::ZERO,
        }
    }
}

impl SourceRow {
    /// Whether another row of the same map has the same pixels.
    pub fn is_like(&self, other: Far) -> bool {
        hot();
        let bytes = self.bytes;
        let end = self.last.min(self.count + 1) + 1;
        (self.first..end).all(|index| bytes.byte(index) == other.byte(index))
    }

    /// [`stretch`](stylewriter_page::stretch::stretch), into a row that is not empty.
    #[inline]
    pub fn enlarge(&self, row: &mut [u8], edges: &Edges) {
        assert!(!row.is_empty());
        // SAFETY: it writes only within that many bytes.
        unsafe { enlarge_row(self, row.as_mut_ptr(), row.len() as u16, edges) };
    }
}

unsafe extern "C" {
    /// Inks the part of `rect` that is on the surface, or clears it.
    pub safe fn fill_rect(surface: &Surface, rect: &Rect, is_ink: bool);

    /// Adds a glyph to a canvas of up to 178 rows. Rows outside it are left out, and so is each
    /// column of bytes that starts outside it.
    pub safe fn blit(glyph: Far<Glyph>, canvas: &Surface);

    /// Stores `word` all over an area whose rows are a multiple of 8 bytes long, and not empty.
    pub safe fn fill_area(area: &Area, word: u16);

    /// Copies the first byte of each row to `target`, from `start` and going to lower addresses.
    pub safe fn gather_column(area: &Area, target: Far);

    /// Each target byte is `table[first] & masks[0] | table[second] & masks[1]`.
    pub safe fn tone(toning: &Toning);

    /// [`tone`] for four inks at once, with the masks $F0 and $0F. The table has four bytes to an
    /// entry, and does not cross a bank. The targets are [`CANVAS_ROW_BYTES`] apart in the
    /// program's own data, and nothing after them is touched.
    pub safe fn tone_inks(toning: &Toning);

    /// Adds what [`tone`] would give with the masks $F0 and $0F to a target in the program's own
    /// data. The source does not cross a bank.
    pub safe fn add_tone(toning: &Toning);

    /// Like [`tone_inks`], but each target byte comes from four source bytes, two dots from each.
    /// The source and the table are in one bank. The targets must be blank beforehand.
    pub safe fn tone_column(toning: &Toning);

    /// Not 0 if the area's first row, a multiple of 8 bytes long, equals the bytes at `row`.
    pub safe fn is_like_row(area: &Area, row: Far) -> u16;

    /// [`format::checksum`](print_outline::format::checksum) of an even number of bytes, which is not 0.
    pub safe fn sum_words(start: Far, bytes: u16) -> u16;

    fn find_crossings(
        crossings: &mut Crossings,
        first: *const u16,
        end: *const u16,
        is_turned: u16,
    );
    fn enlarge_row(source: &SourceRow, row: *mut u8, bytes: u16, edges: &Edges);
    fn fill_runs(table: *const u16, filling: &Filling, rows: u16, row_bytes: u16);
    fn move_row(source: Far, target: *mut u8, bytes: u16) -> u16;
    fn merge_row(source: Far, target: *mut u8, bytes: u16) -> u16;
    fn write_slabs(bits: &Bits, slabs: *mut u8, last_start: *mut u8) -> *mut u8;
}

/// [`Crossings::add`].
#[inline]
pub fn add_crossings(crossings: &mut Crossings, points: &[Spot], is_turned: bool) {
    let points = points.as_ptr_range();
    // SAFETY: it reads only those points, and writes only within the batch's rows.
    unsafe {
        find_crossings(
            crossings,
            points.start.cast(),
            points.end.cast(),
            is_turned.into(),
        )
    };
}

/// Puts the pattern in each of [`Crossings::runs`].
#[inline]
pub fn fill_crossings(crossings: &Crossings, filling: &Filling) {
    let (table, row_bytes) = crossings.table();
    let rows = crossings.rows();
    // SAFETY: the table has that many rows, and at least one.
    unsafe { fill_runs(table.as_ptr(), filling, rows.end - rows.start, row_bytes) };
}

/// Copies a row over `target`, or adds it if `merges`, and clears the source. Only whole groups of
/// 4 bytes are taken. False if there was no ink.
#[inline]
pub fn take_row(source: Far, target: &mut [u8], merges: bool) -> bool {
    let start = target.as_mut_ptr();
    let bytes = target.len() as u16 & !3;
    // SAFETY: both write at most `bytes` bytes of `target`, and need at least 4.
    bytes != 0
        && unsafe {
            if merges {
                merge_row(source, start, bytes)
            } else {
                move_row(source, start, bytes)
            }
        } != 0
}

/// Describes `bits` as slabs, each a height, a count, and that many edges: where each run of ink in
/// a row starts and ends. Up to 255 equal rows make one slab. It stops early when there is no room
/// for a row of 254 edges. Returns the bytes written.
#[inline]
pub fn find_slabs(bits: &Bits, slabs: &mut [u8]) -> usize {
    let Some(last_start) = slabs.len().checked_sub(256).filter(|_| bits.width <= 254) else {
        return 0;
    };
    let start = slabs.as_mut_ptr();
    // SAFETY: no slab starts after `last_start`, and one is at most 256 bytes.
    unsafe { write_slabs(bits, start, start.add(last_start)).offset_from_unsigned(start) }
}
