use crate::samples::{TABLE_320, TABLE_640, palette};
use stylewriter_page::palette::Rgb;

#[test]
fn the_standard_tables_have_black_at_zero_and_white_at_the_end() {
    for palette in [palette(&TABLE_320, false), palette(&TABLE_640, true)] {
        assert_eq!(palette.paper, 0xFFFF);
        assert_eq!(
            Vec::from_iter((0..=u16::MAX).filter(|&word| palette.is_black(word))),
            [0]
        );
        assert_eq!(
            Vec::from_iter((0..=u16::MAX).filter(|&word| palette.is_white(word))),
            [0xFFFF]
        );
    }
}

#[test]
fn a_640_mode_byte_starts_in_the_second_half_of_the_table() {
    let mut table = std::array::from_fn(|index| index as u16);
    (0..4).for_each(|group| table[4 * group + 3] = 0xFFF);
    let palette = palette(&table, true);
    assert_eq!(palette.dots(0b01_10, false), [9, 14]);
    assert_eq!(palette.dots(0b10_00, true), [2, 4]);
}

#[test]
fn white_may_be_a_different_pixel_in_each_place() {
    let mut table = [0; 16];
    for index in [8, 12 + 1, 2, 4 + 3] {
        table[index] = 0xFFF;
    }
    assert_eq!(palette(&table, true).paper, 0b00_01_10_11 * 0x101);
}

#[test]
fn any_table_has_paper_and_loses_only_its_brightest_colours_to_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    let brightness = |colour: u16| Rgb::mixture([colour & 0xFFF; 2]).brightness();
    for _ in 0..2000 {
        let mask = [0xFFFF, 0x0111, 0][rng.usize(..3)];
        let table = std::array::from_fn(|_| rng.u16(..) & mask);
        let in_320 = palette(&table, false);
        let in_640 = palette(&table, true);
        assert!(in_320.is_white(in_320.paper) && in_640.is_white(in_640.paper));
        let paper = usize::from(in_320.paper & 15);
        for (index, colour) in table
            .into_iter()
            .enumerate()
            .filter(|&(index, _)| index != paper)
        {
            assert_eq!(in_320.dots(index as u8, rng.bool()), [colour & 0xFFF; 2]);
            assert!(brightness(colour) <= brightness(table[paper]));
        }
    }
}

#[test]
fn a_change_of_table_is_noticed() {
    let mut palette = palette(&TABLE_320, false);
    assert!(!palette.set(&TABLE_320.map(|colour| colour | 0xF000), false));
    let mut changed = TABLE_320;
    changed[5] += 1;
    assert!(palette.set(&changed, false));
}

#[test]
fn only_black_and_white_make_an_edge() {
    let edges = |table, is_640| {
        let palette = palette(table, is_640);
        Vec::from_iter((0..16).filter(|&nibble| palette.is_black_beside_white(nibble, true)))
    };
    assert_eq!(edges(&TABLE_640, true), [0b00_11, 0b11_00]);
    assert_eq!(edges(&TABLE_320, false), []);
}

#[test]
fn colours_mix_by_components_and_green_is_brightest() {
    assert_eq!(Rgb::mixture([0xF81, 0x2F3]), Rgb([17, 23, 4]));
    let [blue, red, green, white] =
        [0x00F, 0xF00, 0x0F0, 0xFFF].map(|colour| Rgb::mixture([colour; 2]).brightness());
    assert!(0 < blue && blue < red && red < green);
    assert_eq!([blue + red + green, white], [16 * Rgb::FULL; 2]);
}
