use crate::samples::{TABLE_320, TABLE_640, geometry, greys, palette, record};
use stylewriter_page::geometry::Geometry;
use stylewriter_page::halftone::{COLOUR_INKS, Gain, Ink, Levels, PHASES, SOLID, level, pattern};
use stylewriter_page::palette::{Palette, Rgb};

/// Normal and Condensed, in portrait and in landscape.
const STYLES: [u16; 4] = [0x4F, 0x4B, 0x4D, 0x49];

/// For each phase, the dots of each band byte.
struct Tables(Vec<Vec<u8>>);

impl Tables {
    fn new(palette: &Palette, ink: Ink, geometry: &Geometry) -> Self {
        let levels = Levels::new(palette, ink);
        let table = |phase| {
            let mut table = [None; 256];
            levels.table(geometry, phase, |byte, dots| {
                table[usize::from(byte)] = Some(dots)
            });
            table
                .map(|dots| dots.expect("every byte has an entry"))
                .to_vec()
        };
        Self((0..PHASES).map(table).collect())
    }

    fn of(palette: &Palette, ink: Ink, style: u16, is_640: bool) -> Self {
        Self::new(palette, ink, &geometry(&record(style, 0, is_640)))
    }

    /// Eight dots by eight canvas rows of a band that is full of `byte`.
    fn tile(&self, byte: u8) -> [u8; PHASES as usize] {
        std::array::from_fn(|phase| self.0[phase][usize::from(byte)])
    }

    fn ink(&self, byte: u8) -> u32 {
        self.tile(byte).iter().map(|dots| dots.count_ones()).sum()
    }
}

fn inks_of(colour: u16) -> [u16; 4] {
    COLOUR_INKS.map(|ink| level(&Rgb::mixture([colour; 2]), ink))
}

#[test]
fn each_level_adds_one_dot_to_the_last() {
    let screen = |level| u32::from_le_bytes([0, 1, 2, 3].map(|row| pattern(level, row)));
    assert_eq!((screen(0), screen(SOLID)), (0, u32::MAX));
    for level in 1..=SOLID {
        assert_eq!(screen(level).count_ones(), level.into());
        assert_eq!(screen(level - 1) & !screen(level), 0);
    }
}

#[test]
fn no_level_has_vertical_stripes() {
    for level in 0..=SOLID {
        let columns = (0..8).map(|column| {
            (0..4)
                .filter(|&row| pattern(level, row) >> column & 1 != 0)
                .count()
        });
        assert!(
            columns.clone().max().unwrap() - columns.min().unwrap() <= 1,
            "level {level}"
        );
    }
}

#[test]
fn sixteen_greys_are_distinct_in_order_and_lightened_for_the_spread_of_dots() {
    for style in STYLES {
        let tables = Tables::of(&palette(&greys(), false), Ink::Grey, style, false);
        let ink = Vec::from_iter((0..16).map(|grey| tables.ink(grey * 0x11)));
        assert_eq!((ink[0], ink[15]), (64, 0));
        assert!(
            ink.is_sorted_by(|darker, lighter| darker > lighter),
            "{style:02X}: {ink:?}"
        );
        assert!((20..=28).contains(&((ink[7] + ink[8]) / 2)), "{ink:?}");
    }
}

#[test]
fn every_colour_is_within_range_and_no_darker_for_more_light() {
    for colour in 0..0x1000 {
        let grey = |colour| level(&Rgb::mixture([colour; 2]), Ink::Grey);
        assert!(grey(colour) <= SOLID && inks_of(colour).iter().all(|&level| level <= SOLID));
        for unit in [0x100, 0x010, 0x001]
            .into_iter()
            .filter(|unit| colour / unit % 16 != 15)
        {
            assert!(grey(colour + unit) <= grey(colour), "{colour:03X}");
        }
    }
}

#[test]
fn strong_colours_have_no_black_and_no_colour_takes_over_220_percent() {
    for gain in [Gain::Slight, Gain::Heavy] {
        for colour in 0..0x1000 {
            // With another colour it makes a pair of 640-mode pixels.
            for mixture in [colour, colour * 7 % 0x1000].map(|other| Rgb::mixture([colour, other]))
            {
                let inks = COLOUR_INKS.map(|ink| gain.level(&mixture, ink));
                assert!(
                    inks.iter().sum::<u16>() * 100 <= 220 * SOLID,
                    "{mixture:?}: {inks:?}"
                );
                let most = mixture.0.iter().max().unwrap();
                let least = mixture.0.iter().min().unwrap();
                let is_strong = most * 100 >= 62 * Rgb::FULL && 3 * least <= 2 * most;
                assert!(!is_strong || inks[3] == 0, "{mixture:?}: {inks:?}");
            }
        }
    }
    assert_eq!(inks_of(0xD00), [2, 32, 32, 0]);
    assert!(inks_of(0x400)[3] > SOLID / 3);
}

#[test]
fn each_gain_has_its_mid_grey_and_keeps_sixteen_greys_apart() {
    for (gain, percent) in [(Gain::Slight, 37), (Gain::Heavy, 30)] {
        let middle = gain.level(&Rgb::mixture([0x000, 0xFFF]), Ink::Grey);
        assert_eq!(middle, (percent * SOLID + 50) / 100);
        let levels = greys().map(|grey| gain.level(&Rgb::mixture([grey; 2]), Ink::Grey));
        assert!(
            levels.is_sorted_by(|darker, lighter| darker > lighter),
            "{levels:?}"
        );
        assert_eq!((levels[0], levels[15]), (SOLID, 0));
    }
}

#[test]
fn pure_colours_are_solid_and_greys_are_black_ink_alone() {
    for (colour, inks) in [
        (0xFFF, [0, 0, 0, 0]),
        (0x0FF, [1, 0, 0, 0]),
        (0xF0F, [0, 1, 0, 0]),
        (0xFF0, [0, 0, 1, 0]),
        (0xF00, [0, 1, 1, 0]),
        (0x0F0, [1, 0, 1, 0]),
        (0x00F, [1, 1, 0, 0]),
        (0x000, [0, 0, 0, 1]),
    ] {
        assert_eq!(inks_of(colour), inks.map(|ink| ink * SOLID), "{colour:03X}");
    }
    for grey in greys() {
        assert_eq!(
            inks_of(grey),
            [0, 0, 0, level(&Rgb::mixture([grey; 2]), Ink::Grey)]
        );
    }
}

#[test]
fn a_dithered_pair_is_one_tone_in_any_style() {
    let palette = palette(&TABLE_640, true);
    for style in STYLES {
        for ink in COLOUR_INKS.into_iter().chain([Ink::Grey]) {
            let tables = Tables::of(&palette, ink, style, true);
            for nibble in 0..16 {
                let wanted = level(&Rgb::mixture(palette.dots(nibble, true)), ink);
                assert_eq!(
                    tables.ink(nibble * 0x11),
                    2 * u32::from(wanted),
                    "{style:02X} {ink:?} {nibble:X}"
                );
            }
        }
    }
}

/// Whether each of a byte's pixels is black, if all are black or white and it is not a grey.
fn black_pixels(byte: u8, is_640: bool) -> Option<[bool; 4]> {
    let pixels = [6, 4, 2, 0].map(|shift| byte >> shift & 3);
    let is_sharp = if is_640 {
        ![0x33, 0xCC].contains(&byte)
    } else {
        pixels[0] == pixels[1] && pixels[2] == pixels[3]
    };
    (is_sharp && pixels.iter().all(|pixel| pixel % 3 == 0))
        .then_some(pixels.map(|pixel| pixel == 0))
}

#[test]
fn black_on_white_is_dot_for_dot_in_black_ink_alone() {
    for (table, is_640) in [(TABLE_640, true), (TABLE_320, false)] {
        for style in STYLES {
            let tables = |ink| Tables::of(&palette(&table, is_640), ink, style, is_640);
            let [cyan, magenta, yellow, black] = COLOUR_INKS.map(tables);
            let grey = tables(Ink::Grey);
            let is_portrait = style & 2 != 0;
            for (byte, pixels) in
                (0..=255).filter_map(|byte| Some((byte, black_pixels(byte, is_640)?)))
            {
                let wanted = std::array::from_fn(|phase| {
                    if is_portrait {
                        0x11 * pixels
                            .iter()
                            .fold(0, |dots, &pixel| dots << 1 | u8::from(pixel))
                    } else {
                        0xFF * u8::from(pixels[if is_640 { phase } else { 2 * phase } % 4])
                    }
                });
                assert_eq!(
                    [grey.tile(byte), black.tile(byte)],
                    [wanted; 2],
                    "{style:02X} {byte:02X}"
                );
                assert_eq!(cyan.ink(byte) + magenta.ink(byte) + yellow.ink(byte), 0);
            }
        }
    }
}

#[test]
fn black_and_white_are_right_wherever_the_table_puts_them() {
    for turn in 0..16 {
        let mut table = TABLE_320;
        table.rotate_right(turn.into());
        let tables = Tables::of(&palette(&table, false), Ink::Grey, 0x4F, false);
        assert_eq!(
            [tables.ink(turn * 0x11), tables.ink((turn + 15) % 16 * 0x11)],
            [64, 0]
        );
    }
    let mut reversed = TABLE_640;
    reversed.reverse();
    let tables = Tables::of(&palette(&reversed, true), Ink::Grey, 0x4F, true);
    assert_eq!(
        [0x00, 0xFF, 0xC0].map(|byte| tables.tile(byte)),
        [[0x00; 8], [0xFF; 8], [0x88; 8]]
    );
}

#[test]
fn a_tone_looks_the_same_whether_rows_are_repeated_or_drawn() {
    let palette = palette(&greys(), false);
    let [normal, condensed] =
        [0x4F, 0x4B].map(|style| Tables::of(&palette, Ink::Grey, style, false));
    for byte in 0..=255 {
        assert_eq!(
            condensed.tile(byte),
            std::array::from_fn(|row| normal.tile(byte)[row / 2])
        );
    }
}

#[test]
fn light_tints_of_two_inks_lie_side_by_side() {
    let mut table = greys();
    table[1..4].copy_from_slice(&[0xFBB, 0xBFB, 0xBBF]);
    let tables = COLOUR_INKS.map(|ink| Tables::of(&palette(&table, false), ink, 0x4F, false));
    for byte in [0x11, 0x22, 0x33] {
        let tiles = tables
            .each_ref()
            .map(|tables| u64::from_le_bytes(tables.tile(byte)));
        let inked = Vec::from_iter(tiles.into_iter().filter(|&tile| tile != 0));
        assert_eq!((inked.len(), inked[0] & inked[1]), (2, 0));
    }
}
