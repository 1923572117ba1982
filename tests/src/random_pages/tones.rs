//! The screen and the paper, each as the darkness of every screen pixel.

use super::sketch::{HEIGHT, WIDTH};
use crate::gsos::{Record, field, w_dev};
use crate::pdf::Pdf;
use std::fs::File;
use std::path::Path;
use virtual_printer::{Ink, Page};

const SCREEN_ROW_BYTES: i32 = 160;

/// How much red, green and blue is taken from white, from 0 to 1.
pub type Tone = [f32; 3];

pub struct Tones {
    pixels: Vec<Tone>,
    /// The printer's dots to a pixel, across and down.
    pub dots: [f32; 2],
}

pub fn each_pixel() -> impl Iterator<Item = (i32, i32)> {
    (0..HEIGHT).flat_map(|y| (0..WIDTH).map(move |x| (x, y)))
}

pub fn mean(tones: impl IntoIterator<Item = Tone>) -> Tone {
    let add = |(sum, count): (Tone, f32), tone: Tone| {
        ([0, 1, 2].map(|at| sum[at] + tone[at]), count + 1.0)
    };
    let (sum, count) = tones.into_iter().fold(([0.0; 3], 0.0), add);
    sum.map(|part| part / count)
}

impl Tones {
    pub fn new(dots: [f32; 2], tone: impl Fn(i32, i32) -> Tone) -> Self {
        Self {
            pixels: each_pixel().map(|(x, y)| tone(x, y)).collect(),
            dots,
        }
    }

    /// Each pixel is the share of its dots that are inked.
    pub fn of_paper(page: &Page, record: &Record) -> Self {
        let dots = [field::HORIZONTAL_DPI, field::VERTICAL_DPI]
            .map(|dpi| page.dpi() as f32 / f32::from(record.word(dpi)));
        let left = page.dpi() / 4 - page.margins().0;
        let dot = |across: usize, down: usize| {
            let (x, y) = match record.changes() & w_dev::LANDSCAPE {
                0 => (left + across, down),
                _ => (left + 8 * page.dpi() - 1 - down, across),
            };
            [Ink::Cyan, Ink::Magenta, Ink::Yellow]
                .map(|ink| f32::from(page.dot(ink, x, y) || page.dot(Ink::Black, x, y)))
        };
        let span = |pixel: i32, size: f32| {
            (pixel as f32 * size).round() as usize..((pixel + 1) as f32 * size).round() as usize
        };
        Self::new(dots, |x, y| {
            mean(
                span(y, dots[1])
                    .flat_map(|down| span(x, dots[0]).map(move |across| dot(across, down))),
            )
        })
    }

    /// Of a PDF's page, from 1.
    pub fn of_pdf(pdf: &Pdf, page: usize, record: &Record) -> Self {
        const DOTS: usize = 4;
        let dpi = [field::HORIZONTAL_DPI, field::VERTICAL_DPI]
            .map(|dpi| DOTS * usize::from(record.word(dpi)));
        let picture = pdf.render(
            page,
            dpi,
            [WIDTH, HEIGHT].map(|pixels| DOTS * pixels as usize),
        );
        Self::new([DOTS as f32; 2], |x, y| {
            let dot = |at: usize| {
                picture.at(DOTS * x as usize + at % DOTS, DOTS * y as usize + at / DOTS)
            };
            mean((0..DOTS * DOTS).map(|at| dot(at).map(|light| 1.0 - f32::from(light) / 255.0)))
        })
    }

    pub fn at(&self, x: i32, y: i32) -> Tone {
        self.pixels[(y.clamp(0, HEIGHT - 1) * WIDTH + x.clamp(0, WIDTH - 1)) as usize]
    }

    /// Each pixel becomes the mean of a window, which is kept within the page.
    pub fn blurred(&self, [width, height]: [i32; 2]) -> Self {
        Self::new(self.dots, |x, y| {
            let left = (x - width / 2).clamp(0, WIDTH - width);
            let top = (y - height / 2).clamp(0, HEIGHT - height);
            mean((top..top + height).flat_map(|y| (left..left + width).map(move |x| self.at(x, y))))
        })
    }

    pub fn save_over(&self, other: &Self, path: &Path) {
        let light = |tone: &Tone| tone.map(|part| (255.0 * (1.0 - part)) as u8);
        let bytes = Vec::from_iter(self.pixels.iter().chain(&other.pixels).flat_map(light));
        let file = File::create(path).expect("the run has made this folder");
        let mut encoder = png::Encoder::new(file, WIDTH as u32, 2 * HEIGHT as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&bytes));
        written.expect("the picture can be written");
    }
}

/// The colour table, and then the top rows of the super hi-res screen.
pub struct Screen<'a> {
    bytes: &'a [u8],
    pub is_640: bool,
    pub in_colour: bool,
}

impl<'a> Screen<'a> {
    /// Makes the note that [`Screen::new`] reads.
    pub fn lua(rows: i32) -> String {
        format!(
            "monitor.tell('screen', monitor.bytes(0xE19E00, 32) .. monitor.bytes(0xE12000, {}))",
            rows * SCREEN_ROW_BYTES
        )
    }

    pub fn new(bytes: &'a [u8], mode: u16, in_colour: bool) -> Self {
        Self {
            bytes,
            is_640: mode == 640,
            in_colour,
        }
    }

    pub fn value(&self, x: i32, y: i32) -> u8 {
        let x = x.clamp(0, WIDTH - 1);
        let bits = if self.is_640 { 2 } else { 4 };
        self.bytes[(32 + y * SCREEN_ROW_BYTES + x * bits / 8) as usize] << (x * bits % 8)
            >> (8 - bits)
    }

    /// Whether the row has a coloured 640-mode pixel that is no part of a dither.
    pub fn has_lone_colour(&self, y: i32) -> bool {
        let is_lone = |x: i32| {
            let value = self.value(x, y);
            matches!(value, 1 | 2) && [x - 2, x + 2].iter().all(|&x| self.value(x, y) != value)
        };
        self.is_640 && (0..WIDTH).any(is_lone)
    }

    /// What `value` shows as in column `x`.
    pub fn tone(&self, value: u8, x: i32) -> Tone {
        let entry = usize::from(value)
            + if self.is_640 {
                (x as usize + 2) % 4 * 4
            } else {
                0
            };
        let [low, high] = [self.bytes[2 * entry], self.bytes[2 * entry + 1]];
        let tone = [high & 15, low >> 4, low & 15].map(|light| 1.0 - f32::from(light) / 15.0);
        if self.in_colour {
            tone
        } else {
            [0.30 * tone[0] + 0.59 * tone[1] + 0.11 * tone[2]; 3]
        }
    }

    /// The ink that each pixel should get from a printer whose dots spread. That takes `gain` of the
    /// way from a tone to its square. A dither counts as its mixture.
    pub fn ink(&self, gain: f32) -> Tones {
        Tones::new([1.0; 2], |x, y| {
            let tone = |x: i32| self.tone(self.value(x, y), x);
            let repeats = |step: i32| {
                [x, x ^ 1].map(|x| self.value(x, y)) == [x, x ^ 1].map(|x| self.value(x + step, y))
            };
            let is_dither = self.is_640 && (repeats(-2) || repeats(2));
            let seen = if is_dither {
                mean([x, x ^ 1].map(tone))
            } else {
                tone(x)
            };
            seen.map(|part| part + gain * (part * part - part))
        })
    }

    pub fn tones(&self) -> Tones {
        Tones::new([1.0; 2], |x, y| self.tone(self.value(x, y), x))
    }
}
