//! PSCREEN, with the arguments of the guide's examples.

use crate::paper::*;
use silentype_core::{Bank, Options, ScreenOptions, Video};
use std::collections::HashMap;

#[derive(Default)]
struct Memory {
    bytes: HashMap<(u8, u16), u8>,
    mouse_text: bool,
}

impl Video for Memory {
    fn byte(&self, bank: Bank, address: u16) -> u8 {
        let unset = if address < 0x800 { 0xA0 } else { 0 };
        *self.bytes.get(&(bank as u8, address)).unwrap_or(&unset)
    }

    fn mouse_text(&self) -> bool {
        self.mouse_text
    }
}

impl Memory {
    fn with(mut self, bank: u8, address: u16, bytes: &[u8]) -> Self {
        self.bytes
            .extend((address..).zip(bytes).map(|(at, &byte)| ((bank, at), byte)));
        self
    }

    /// A white picture. Colour 1 is black, and colour 2 a middle grey.
    fn picture(bank: u8) -> Self {
        Self::default().with(bank, 0x9E00, &[0xFF, 0x0F, 0, 0, 0x77, 0x07])
    }

    fn print_between(&self, before: &str, argument: u8, after: &str) -> Paper {
        let mut job = Job::new(Options::DEFAULT);
        job.write(before);
        let options = ScreenOptions::from_bits_retain(argument);
        let Ok(()) = job.printer.print_screen(self, options, &mut job.paper);
        job.write(after).close()
    }

    fn print(&self, argument: u8) -> Ink {
        self.print_between("", argument, "").ink(0)
    }
}

fn block(top: usize, left: usize, height: usize, width: usize) -> Ink {
    (0..height * width)
        .map(|n| (top + n / width, left + n % width))
        .collect()
}

fn text_screen() -> Memory {
    let memory =
        Memory::default()
            .with(0xE1, 0x400, &[0xC1, 0x03])
            .with(0xE0, 0x400, &[0xE2, 0x71]);
    memory.with(0xE0, 0x7F7, &[0xDA])
}

#[test]
fn argument_1_prints_80_columns_of_characters_in_the_current_style() {
    let text = format!("AbC1{}{:>80}", "\r".repeat(23), "Z");
    text_screen()
        .print_between("", 1, "")
        .is_like(&print(&text));
    text_screen()
        .print_between("\x1bF1", 1 | 8 | 32 | 64, "")
        .is_like(&print(format!("\x1bF1{text}")));
}

#[test]
fn argument_0_prints_40_columns_between_what_is_written() {
    let text = format!("before\rb1{}{:>40}\rafter", "\r".repeat(23), "Z");
    text_screen()
        .print_between("before", 0, "after")
        .is_like(&print(text));
}

#[test]
fn argument_5_is_a_replica_with_inverse_and_mouse_text() {
    let mut screen = Memory::default()
        .with(0xE0, 0x400, &[0x20])
        .with(0xE0, 0x7F7, &[0x5A]);
    screen.mouse_text = true;
    let left = 1440 - 1120;
    let right = 1440 + 1120;
    let inverse_space = block(0, left + 28, 32, 28);
    let right_bar = block(736, right - 4, 32, 4);
    assert_eq!(screen.print(5), &inverse_space | &right_bar);
    assert_eq!(screen.print(5 | 64).len(), 2240 * 768 - 32 * 28 - 32 * 4);
}

#[test]
fn argument_45_is_rotated_and_doubled() {
    let screen = Memory::default().with(0xE1, 0x400, &[0xFC]);
    assert_eq!(screen.print(45), block(12, 1440 + 768 - 56, 4, 56));
}

#[test]
fn graphics_are_sized_and_turned_by_the_bits() {
    let screen = Memory::picture(0xE1).with(0xE1, 0x2000 + 160 * 2, &[0x01]);
    assert_eq!(screen.print(16), block(8, 1440 - 640 + 4, 4, 4));
    assert_eq!(screen.print(16 | 128), screen.print(16));
    assert_eq!(screen.print(48), block(16, 1440 - 1280 + 8, 8, 8));
    assert_eq!(screen.print(49), screen.print(48));
    assert_eq!(screen.print(57), block(8, 1440 + 800 - 24, 8, 8));
    let negative = screen.print_between("", 120, "");
    let dots: u32 = negative.sheets[0]
        .as_flattened()
        .iter()
        .map(|byte| byte.count_ones())
        .sum();
    assert_eq!(dots, 1600 * 2560 - 64);
}

#[test]
fn a_640_line_uses_its_own_palette_by_quarters() {
    let mut palette = [0xFF; 32];
    for colour in [9, 14, 3, 5] {
        palette[colour * 2..][..2].fill(0);
    }
    let screen = Memory::picture(0xE1)
        .with(0xE1, 0x9E60, &palette)
        .with(0xE1, 0x9D00, &[0x83]);
    let screen = screen.with(0xE1, 0x2000, &[0b01_10_11_01, 0b00_10_00_00]);
    assert_eq!(
        screen.print(17),
        &block(0, 160, 4, 16) | &block(0, 180, 4, 4)
    );
    assert_eq!(
        screen.print(16).len(),
        16 + 16 + 8,
        "at 320 across, a pair is averaged"
    );
}

#[test]
fn greys_are_halftones_and_fill_mode_fills() {
    let screen = Memory::picture(0xE1).with(0xE1, 0x2000, &[0x02]);
    assert_eq!(screen.print(16).len(), 9);
    let filled = screen.with(0xE1, 0x9D00, &[0x20]);
    assert_eq!(
        [16, 24].map(|argument| filled.print(argument).len()),
        [319 * 9; 2]
    );
}

#[test]
fn page_2_is_the_shadow_screen() {
    assert_eq!(
        Memory::picture(0x01).with(0x01, 0x2000, &[0x10]).print(20),
        block(0, 800, 4, 4)
    );
}

#[test]
fn a_picture_that_would_not_fit_starts_a_sheet() {
    let screen = Memory::picture(0xE1).with(0xE1, 0x2000, &[0x10]);
    let paper = screen.print_between(&"a\r".repeat(60), 16, "");
    assert_eq!(paper.ink(1), screen.print(16));
    assert_eq!(
        screen.print_between("a", 16, "b").sheets[0].len(),
        52 + 800 + 35
    );
}
