//! Pixel maps, as run-length coded images with a palette.

use crate::canvas::Canvas;
use crate::colours::Colours;
use crate::content::Blend;
use crate::dictionary::Dictionary;
use crate::objects::{Kind, Medium};
use crate::region::Words;
use crate::stream::Stream;
use crate::syntax::{Matrix, Ratio, fine};
use heapless::Vec;
use stylewriter_page::palette::Rgb;
use stylewriter_page::stretch::repeats;
use toolbox_sys::{Rect, hot};

/// A wider map becomes several images.
const TILE_BYTES: usize = 320;
const LONGEST_RUN: usize = 128;
const END_OF_RUNS: u8 = 128;

/// Copies bytes from the row of that number, from that byte of it on.
pub type Reader<'a> = &'a dyn Fn(u16, u16, &mut [u8]);

pub struct Map<'a> {
    pub read: Reader<'a>,
    pub row_bytes: u16,
    /// The pixels to draw, from the map's top left corner. Neither this nor `target` is empty.
    pub part: Rect,
    pub target: Rect,
    /// The screen's column for the map's first, which in 640 mode decides its colours.
    pub first_column: u16,
    pub mode: u16,
    pub mask: Option<Words<'a>>,
}

/// Room to work on one row.
#[repr(C)]
pub struct Coder {
    /// For each half of a byte and each value of it, its pixels' places in the palette: as they
    /// are, and then as a dither.
    places: [[u8; 4]; 32],
    palette: Vec<Rgb, 48>,
    /// This row and the last, with a byte to either side, which tells a dither from an edge.
    rows: [[u8; TILE_BYTES + 2]; 2],
    pixels: [u8; 4 * TILE_BYTES],
    code: [u8; 6 * TILE_BYTES],
}

impl Coder {
    pub(crate) const EMPTY: Self = Self {
        places: [[0; 4]; 32],
        palette: Vec::new(),
        rows: [[0; TILE_BYTES + 2]; 2],
        pixels: [0; 4 * TILE_BYTES],
        code: [0; 6 * TILE_BYTES],
    };

    pub(crate) fn draw(&mut self, canvas: &mut Canvas<impl Medium>, map: &Map, colours: &Colours) {
        let Map { part, target, .. } = map;
        self.choose_palette(map, colours);
        canvas.set_blend(Blend::of(map.mode));
        canvas.out().save_state().rect(target).clip();
        if let Some(mask) = map.mask {
            canvas.clip_to(mask);
        }
        // From here on a unit is a pixel of the map across, and all of the map down.
        canvas.out().transform(&Matrix {
            across: Ratio(target.width() as u16, part.width() as u16),
            down: Ratio(target.height() as u16, 1),
            is_flipped: true,
            offset: [fine(target.left), fine(target.bottom)],
        });
        let per_byte = if colours.is_640 { 4 } else { 2 };
        let end = (part.right as u16).div_ceil(per_byte);
        for first in (part.left as u16 / per_byte..end).step_by(TILE_BYTES) {
            let bytes = (end - first).min(TILE_BYTES as u16);
            let width = bytes * per_byte;
            let Some(mut stream) =
                Stream::new(&mut canvas.objects, Kind::XObject, None, &|image| {
                    self.describe(image, width, part.height() as u16, colours.is_640)
                })
            else {
                break;
            };
            self.code_rows(&mut stream, map, first, bytes, colours.is_640);
            let image = stream.object;
            drop(stream);
            let place = Matrix {
                across: Ratio(width, 1),
                down: Ratio(1, 1),
                is_flipped: false,
                offset: [fine((first * per_byte) as i16 - part.left), 0],
            };
            canvas
                .out()
                .save_state()
                .transform(&place)
                .draw_object(image)
                .restore_state();
        }
        canvas.out().restore_state();
    }

    fn choose_palette(&mut self, map: &Map, colours: &Colours) {
        self.palette.clear();
        if !colours.is_640 {
            self.palette
                .extend((0..16).map(|value| colours.of_nibble(value, 0, map.mode)));
            return;
        }
        // Like colours share a place, which makes the runs longer.
        let mut place = |colour: Rgb| {
            let known = self.palette.iter().position(|known| *known == colour);
            known.unwrap_or_else(|| {
                let _ = self.palette.push(colour);
                self.palette.len() - 1
            }) as u8
        };
        for (index, places) in (0..).zip(&mut self.places) {
            let column = (map.first_column & 3) + u16::from(index >> 4) * 2;
            let single =
                |value, column| Rgb::mixture([colours.of_pixel(value, column, map.mode); 2]);
            let dither = place(colours.of_nibble(index & 15, column, map.mode));
            *places = [
                place(single(index >> 2, column)),
                place(single(index, column + 1)),
                dither,
                dither,
            ];
        }
    }

    fn describe(&self, image: &mut Dictionary<impl Medium>, width: u16, height: u16, is_640: bool) {
        let parts = self.palette.iter().flat_map(|colour| &colour.0);
        image
            .name("Subtype", "Image")
            .name("Filter", "RunLengthDecode")
            .count("Width", width)
            .count("Height", height)
            .count("BitsPerComponent", if is_640 { 8 } else { 4 })
            .array("ColorSpace")
            .name("Indexed")
            .name("DeviceRGB")
            .count(self.palette.len() as u16 - 1)
            .bytes(parts.map(|part| (part * 17 / 2) as u8));
    }

    fn code_rows(
        &mut self,
        stream: &mut Stream<impl Medium>,
        map: &Map,
        first: u16,
        bytes: u16,
        is_640: bool,
    ) {
        let count = usize::from(bytes);
        let mut coded = 0;
        let before = usize::from(first != 0);
        let after = usize::from(first + bytes < map.row_bytes);
        for number in map.part.top as u16..map.part.bottom as u16 {
            let [one, other] = &mut self.rows;
            let (row, last) = if number % 2 == 0 {
                (one, other)
            } else {
                (other, one)
            };
            let row = &mut row[..count + 2];
            (map.read)(
                number,
                first - before as u16,
                &mut row[1 - before..count + 1 + after],
            );
            // A dither goes on past the map's edge.
            row[0] = row[1 - before];
            row[count + 1] = row[count + after];
            if coded == 0 || *row != last[..count + 2] {
                let pixels = if is_640 {
                    expand(row, &self.places, &mut self.pixels);
                    &self.pixels[..4 * count]
                } else {
                    &row[1..=count]
                };
                coded = pack(pixels, &mut self.code);
            }
            stream.put(&self.code[..coded]);
        }
        stream.put(&[END_OF_RUNS]);
    }
}

fn expand(row: &[u8], places: &[[u8; 4]; 32], pixels: &mut [u8]) {
    hot();
    for (near, pixels) in row.windows(3).zip(pixels.chunks_exact_mut(4)) {
        let near = [near[0], near[1], near[2]];
        let high = &places[usize::from(near[1] >> 4)];
        let low = &places[16 + usize::from(near[1] & 15)];
        let [first, second] = [
            2 * usize::from(repeats(&near, false)),
            2 * usize::from(repeats(&near, true)),
        ];
        pixels[0] = high[first];
        pixels[1] = high[first + 1];
        pixels[2] = low[second];
        pixels[3] = low[second + 1];
    }
}

/// PackBits. Returns the length of the code.
fn pack(bytes: &[u8], code: &mut [u8]) -> usize {
    hot();
    let mut at = 0;
    let mut length = 0;
    let mut literal = None;
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        let limit = bytes.len().min(at + LONGEST_RUN);
        at += 1;
        while at < limit && bytes[at] == byte {
            at += 1;
        }
        if at - start > 2 || at - start == 2 && literal.is_none() {
            code[length] = (257 - (at - start)) as u8;
            code[length + 1] = byte;
            length += 2;
            literal = None;
            continue;
        }
        at = start + 1;
        match literal {
            Some(count) if length - count <= LONGEST_RUN => code[count] += 1,
            _ => {
                code[length] = 0;
                literal = Some(length);
                length += 1;
            }
        }
        code[length] = byte;
        length += 1;
    }
    length
}
