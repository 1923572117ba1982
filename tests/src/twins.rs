//! What each assembly loop of `stylewriter-raster` does, in plain Rust. `memory` is the IIGS's, from
//! address 0. The twins of the loops in `iigs-serial` are `nikbits::encode` and `Row::advance`,
//! and `print_outline` has those that find crossings and sum words.

use print_outline::{Crossings, Rule};
use stylewriter_raster::{Area, Bits, CANVAS_ROW_BYTES, Filling, Glyph, Surface, Toning};
use toolbox_sys::{Far, Rect};

fn at<T>(address: Far<T>) -> usize {
    address.address() as usize
}

fn mask(column: usize) -> u8 {
    0x80 >> (column % 8)
}

/// Counts `row` and `column` from the surface's top left corner.
fn set_dot(memory: &mut [u8], surface: &Surface, row: usize, column: usize, is_ink: bool) {
    let offset =
        row * usize::from(surface.row_step) + column / 8 * usize::from(surface.column_step);
    let byte = &mut memory[at(surface.start) + offset];
    *byte = if is_ink {
        *byte | mask(column)
    } else {
        *byte & !mask(column)
    };
}

pub fn fill_rect(memory: &mut [u8], surface: &Surface, rect: &Rect, is_ink: bool) {
    let bounds = surface.bounds;
    let mut rect = *rect;
    rect.intersect(&bounds);
    for v in rect.top..rect.bottom {
        for h in rect.left..rect.right {
            set_dot(
                memory,
                surface,
                (v - bounds.top) as usize,
                (h - bounds.left) as usize,
                is_ink,
            );
        }
    }
}

pub fn fill_crossings(memory: &mut [u8], crossings: &Crossings, filling: &Filling) {
    let rule = if filling.inside == 1 {
        Rule::EvenOdd
    } else {
        Rule::Winding
    };
    let surface = Surface {
        start: filling.start,
        column_step: filling.column_step,
        row_step: filling.row_step,
        ..Surface::ZERO
    };
    crossings.runs(rule, &mut |row, dots| {
        let row = usize::from(row - crossings.rows().start);
        let byte = filling.pattern[(usize::from(filling.phase) + row) % 8] as u8;
        let [start, end] =
            [dots.start, dots.end].map(|dot| dot << u8::from(filling.is_doubled != 0));
        for dot in start.max(filling.left)..end.min(filling.right) {
            let column = (i32::from(dot) - i32::from(filling.origin)) as usize;
            set_dot(memory, &surface, row, column, byte & mask(column) != 0);
        }
    });
}

pub fn blit(memory: &mut [u8], glyph: Far<Glyph>, canvas: &Surface) {
    let word =
        |index: usize| i16::from_le_bytes([0, 1].map(|byte| memory[at(glyph) + 2 * index + byte]));
    let [_advance, left, top, columns, rows] = [0, 1, 2, 3, 4].map(word).map(i32::from);
    let left = left + i32::from(canvas.pen.h) - i32::from(canvas.bounds.left);
    let top = top + i32::from(canvas.pen.v) - i32::from(canvas.bounds.top);
    let bytes = at(glyph) + size_of::<Glyph>();
    let width = i32::from(CANVAS_ROW_BYTES - 1) * 8;
    for column in (0..columns).filter(|column| (0..width).contains(&(left + 8 * column))) {
        for row in (0..rows).filter(|row| (0..canvas.bounds.height().into()).contains(&(top + row)))
        {
            let byte = memory[bytes + (column * rows + row) as usize];
            for dot in (0..8).filter(|&dot| byte & mask(dot) != 0) {
                set_dot(
                    memory,
                    canvas,
                    (top + row) as usize,
                    (left + 8 * column) as usize + dot,
                    true,
                );
            }
        }
    }
}

pub fn fill_area(memory: &mut [u8], area: &Area, word: u16) {
    for row in 0..usize::from(area.rows) {
        let row =
            &mut memory[at(area.start) + row * usize::from(area.stride)..][..area.bytes.into()];
        row.chunks_mut(2)
            .for_each(|pair| pair.copy_from_slice(&word.to_le_bytes()));
    }
}

pub fn gather_column(memory: &mut [u8], area: &Area, target: Far) {
    for row in 0..usize::from(area.rows) {
        memory[at(target) + row] = memory[at(area.start) - row * usize::from(area.stride)];
    }
}

pub fn tone(memory: &mut [u8], toning: &Toning) {
    for index in 0..usize::from(toning.bytes) {
        let dots = |half: usize| {
            let pixels = memory[at(toning.source) + 2 * index + half];
            memory[at(toning.table) + usize::from(pixels)] & { toning.masks }[half] as u8
        };
        memory[at(toning.target) + index] = dots(0) | dots(1);
    }
}

/// `rows` is the program's own data, from the toning's target on.
pub fn tone_inks(memory: &[u8], toning: &Toning, rows: &mut [u8]) {
    for (ink, row) in rows.chunks_mut(CANVAS_ROW_BYTES.into()).take(4).enumerate() {
        let dots = |pixels: u8| memory[at(toning.table) + 4 * usize::from(pixels) + ink];
        let pairs = memory[at(toning.source)..]
            .chunks(2)
            .take(toning.bytes.into());
        for (target, pair) in row.iter_mut().zip(pairs) {
            *target = dots(pair[0]) & 0xF0 | dots(pair[1]) & 0x0F;
        }
    }
}

pub fn add_tone(memory: &[u8], toning: &Toning, row: &mut [u8]) {
    let dots = |pixels: u8| memory[at(toning.table) + usize::from(pixels)];
    let pairs = memory[at(toning.source)..]
        .chunks(2)
        .take(toning.bytes.into());
    for (target, pair) in row.iter_mut().zip(pairs) {
        *target |= dots(pair[0]) & 0xF0 | dots(pair[1]) & 0x0F;
    }
}

pub fn tone_column(memory: &[u8], toning: &Toning, rows: &mut [u8]) {
    for (ink, row) in rows.chunks_mut(CANVAS_ROW_BYTES.into()).take(4).enumerate() {
        let dots = |(&pixels, mask): (&u8, u8)| {
            memory[at(toning.table) + 4 * usize::from(pixels) + ink] & mask
        };
        let groups = memory[at(toning.source)..]
            .chunks(4)
            .take(toning.bytes.into());
        for (target, group) in row.iter_mut().zip(groups) {
            *target = group.iter().zip([0xC0, 0x30, 0x0C, 0x03]).map(dots).sum();
        }
    }
}

pub fn take_row(memory: &mut [u8], source: Far, target: &mut [u8], merges: bool) -> bool {
    let whole_groups = target.len() / 4 * 4;
    let mut has_ink = false;
    for (source, target) in memory[at(source)..]
        .iter_mut()
        .zip(&mut target[..whole_groups])
    {
        has_ink |= *source != 0;
        *target = std::mem::take(source) | if merges { *target } else { 0 };
    }
    has_ink
}

/// The slabs that are written into `room` bytes.
pub fn find_slabs(memory: &[u8], bits: &Bits, room: usize) -> Vec<u8> {
    const LARGEST_SLAB: usize = 256;
    let mut slabs = Vec::<u8>::new();
    let mut last = 0;
    let width = usize::from(bits.width);
    let skip = usize::from(bits.skip);
    for row in 0..usize::from(bits.rows) {
        if slabs.len() + LARGEST_SLAB > room {
            break;
        }
        let row = &memory[at(bits.start) + row * usize::from(bits.stride)..];
        let is_ink =
            |column: usize| column < width && row[(skip + column) / 8] & mask(skip + column) != 0;
        let is_edge = |&column: &usize| is_ink(column) != (column > 0 && is_ink(column - 1));
        let edges = Vec::from_iter((0..=width).filter(is_edge).map(|column| column as u8));
        match &mut slabs[last..] {
            [height @ ..=254, _, previous @ ..] if *previous == edges => *height += 1,
            _ => {
                last = slabs.len();
                slabs.extend([1, edges.len() as u8]);
                slabs.extend(edges);
            }
        }
    }
    slabs
}
