use crate::samples::{TABLE_320, TABLE_640};
use stylewriter_page::tones::Tones::{self, Automatic, Paper, Screen};

const DARK: [u16; 4] = [0xCCC, 0xD00, 0x0A0, 0x444];
const SEPIA: [u16; 4] = [0x755, 0xF65, 0xEB5, 0xFFF];

fn printed(tones: Tones, colours: [u16; 4], in_colour: bool) -> [u16; 4] {
    let mut table = std::array::from_fn(|index| colours[index % 4]);
    tones.apply(&mut table, true, in_colour, false);
    assert!(table.chunks(4).all(|four| four == &table[..4]));
    table[..4].try_into().unwrap()
}

#[test]
fn the_standard_tables_are_left_alone() {
    for (standard, is_640) in [(TABLE_320, false), (TABLE_640, true)] {
        for (tones, in_colour) in [Automatic, Screen, Paper]
            .into_iter()
            .flat_map(|tones| [(tones, false), (tones, true)])
        {
            let mut table = standard;
            tones.apply(&mut table, is_640, in_colour, false);
            assert_eq!(table, standard);
        }
    }
}

#[test]
fn in_grey_the_background_is_paper_and_the_text_black_under_any_theme() {
    assert_eq!(
        printed(Automatic, DARK, false),
        [0x000, 0x333, 0x666, 0xFFF]
    );
    assert_eq!(
        printed(Automatic, SEPIA, false),
        [0x000, 0x555, 0x999, 0xFFF]
    );
    assert_eq!(printed(Screen, DARK, false), DARK);
}

#[test]
fn in_colour_only_a_dark_theme_is_turned_over_and_its_hues_are_kept() {
    assert_eq!(printed(Automatic, DARK, true), [0x000, 0xD00, 0x0A0, 0xFFF]);
    assert_eq!(printed(Automatic, SEPIA, true), SEPIA);
    assert_eq!(printed(Paper, SEPIA, true), [0x000, 0xF65, 0xEB5, 0xFFF]);
}

#[test]
fn a_painting_keeps_its_tones_unless_the_user_says_otherwise() {
    let negative: [u16; 16] = std::array::from_fn(|index| (15 - index as u16) * 0x111);
    let mut table = negative;
    Automatic.apply(&mut table, false, false, true);
    assert_eq!(table, negative);
    Paper.apply(&mut table, false, false, true);
    assert_eq!(table, std::array::from_fn(|index| index as u16 * 0x111));
}

#[test]
fn any_four_colours_that_differ_plainly_get_greys_that_differ() {
    let mut rng = fastrand::Rng::with_seed(5);
    let components = |colour: u16| [8, 4, 0].map(|shift| colour >> shift & 15);
    let differ = |a, b| (0..3).any(|at| components(a)[at].abs_diff(components(b)[at]) >= 8);
    for _ in 0..20_000 {
        let colours = [(); 4].map(|()| rng.u16(..0x1000));
        let greys = printed(Automatic, colours, false);
        assert_eq!([greys[0], greys[3]], [0x000, 0xFFF], "{colours:03X?}");
        for (a, b) in [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)] {
            let gap = (greys[a] & 15).abs_diff(greys[b] & 15);
            assert!(
                gap >= 3 || !differ(colours[a], colours[b]),
                "{colours:03X?} gives {greys:03X?}"
            );
        }
    }
}
