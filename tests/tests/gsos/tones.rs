//! Greys and colours.

use crate::samples::TIMES_12;
use iigs_tests::gsos::{Boot, Job, field, ink, tool, w_dev};
use iigs_tests::inputs;
use virtual_printer::{Bounds, Ink, Model, Page};

/// Sixteen patches, each half an inch wide and a third tall.
fn patches(page: &mut Job, mode: i32) {
    let pitch = mode / 16;
    for colour in 0..16 {
        page.pen_colour(colour as u8);
        page.paint_rect([0, colour * pitch, 12, (colour + 1) * pitch]);
    }
}

/// Whole cells of the halftone screen, clear of the patch's edges.
fn patch(colour: usize) -> Bounds {
    Bounds {
        left: colour * 180 + 16,
        top: 16,
        right: colour * 180 + 16 + 144,
        bottom: 16 + 96,
    }
}

fn tones(page: &Page, ink: Ink) -> [f64; 16] {
    std::array::from_fn(|colour| ink::coverage(page, ink, patch(colour)))
}

/// Apple's greys have columns that are all ink beside columns that have none.
#[track_caller]
fn assert_no_stripes(page: &Page) {
    for colour in 0..16 {
        let area = patch(colour);
        let columns = (area.left..area.right).map(|left| {
            let right = left + 1;
            ink::coverage(
                page,
                Ink::Black,
                Bounds {
                    left,
                    right,
                    ..area
                },
            )
        });
        let (least, most) = columns.fold((1.0, 0.0), |(a, b), c| (c.min(a), c.max(b)));
        assert!(most - least <= 0.3, "colour {colour}: {least} to {most}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn sixteen_greys_follow_the_colour_table_wherever_it_puts_black_and_white() {
    let ramp: [u16; 16] = std::array::from_fn(|level| level as u16 * 0x111);
    // Black is entry 11 and white entry 4.
    let shuffle = |colour: usize| (colour * 7 + 3) % 16;
    let jobs = [
        ("ramp", ramp),
        ("shuffled", std::array::from_fn(|c| ramp[shuffle(c)])),
    ]
    .map(|(name, table)| {
        let mut job = Job::new(name);
        job.colour_table(table);
        job.document(1, |page, _| patches(page, 320));
        job
    });
    let [ramp, shuffled] = Boot::default().in_mode(320).run("greys-320", jobs);

    let greys = tones(ramp.page(), Ink::Black);
    assert_eq!((greys[0], greys[15]), (1.0, 0.0));
    assert!(greys.is_sorted_by(|a, b| a > b), "{greys:?}");
    // Dots spread, so half way needs well under half of them.
    assert!((0.25..0.45).contains(&greys[8]), "{greys:?}");
    assert_no_stripes(ramp.page());
    let expected: [f64; 16] = std::array::from_fn(|colour| greys[shuffle(colour)]);
    assert_eq!(tones(shuffled.page(), Ink::Black), expected);
    assert!(shuffled.page().ink_bounds().unwrap().bottom <= 120);
}

#[test]
#[ignore = "needs Apple's files"]
fn a_dithered_pair_prints_as_its_mixture() {
    let first = [0x000, 0x333, 0x666, 0xFFF];
    let second = [0x000, 0x999, 0xCCC, 0xFFF];
    let table = [first, second, first, second];
    let mut custom = Job::new("custom");
    custom.colour_table(std::array::from_fn(|entry| table[entry / 4][entry % 4]));
    custom.document(1, |page, _| patches(page, 640));
    let standard = Job::printing("standard", |page| patches(page, 640));
    let [standard, custom] = Boot::default().run("greys-640", [standard, custom]);

    let brightness = |pair: usize| (first[pair / 4] & 15) + (second[pair % 4] & 15);
    let greys = tones(custom.page(), Ink::Black);
    for (a, b) in (0..16).flat_map(|a| (0..16).map(move |b| (a, b))) {
        let order = greys[b].total_cmp(&greys[a]);
        assert_eq!(
            order,
            brightness(a).cmp(&brightness(b)),
            "{a}, {b}: {greys:?}"
        );
    }
    assert_no_stripes(standard.page());
    let mut levels = Vec::from(tones(standard.page(), Ink::Black));
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    assert!(levels.len() >= 10, "{levels:?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn colours_are_mixed_from_their_inks_and_black_text_is_black_ink_alone() {
    const PURE: [(u16, [f64; 4]); 8] = [
        (0x000, [0.0, 0.0, 0.0, 1.0]),
        (0x0FF, [1.0, 0.0, 0.0, 0.0]),
        (0xF0F, [0.0, 1.0, 0.0, 0.0]),
        (0xFF0, [0.0, 0.0, 1.0, 0.0]),
        (0xF00, [0.0, 1.0, 1.0, 0.0]),
        (0x0F0, [1.0, 0.0, 1.0, 0.0]),
        (0x00F, [1.0, 1.0, 0.0, 0.0]),
        (0xFFF, [0.0, 0.0, 0.0, 0.0]),
    ];
    const RED: u16 = 4;
    let jobs = [("colour", w_dev::COLOUR), ("grey", 0)].map(|(name, changes)| {
        let mut job = Job::new(name).on(Model::Color2500);
        job.colour_table(std::array::from_fn(|entry| PURE[entry % 8].0));
        job.choose(changes);
        job.document(1, |page, _| {
            patches(page, 320);
            page.font(TIMES_12);
            page.text(10, 26, "Black");
            page.call(tool::SET_FORE_COLOR, inputs![RED]);
            page.text(10, 46, "Red");
        });
        job
    });
    let [colour, grey] = Boot::default().in_mode(320).run("colour", jobs);

    let inks_in = |page: &Page, area| Ink::ALL.map(|ink| ink::coverage(page, ink, area));
    for (entry, (rgb, inks)) in PURE.into_iter().enumerate() {
        assert_eq!(inks_in(colour.page(), patch(entry)), inks, "${rgb:03X}");
    }
    let [black_text, red_text] = [[14, 0, 32, 200], [34, 0, 52, 200]].map(ink::dots_of);
    let used = |area| inks_in(colour.page(), area).map(|share| share > 0.0);
    assert_eq!(used(black_text), [false, false, false, true]);
    assert_eq!(used(red_text), [false, true, true, false]);
    assert_eq!(ink::differences(colour.page(), grey.page(), black_text), 0);
    assert!(!grey.page().is_colour());
}

#[test]
#[ignore = "needs Apple's files"]
fn a_dark_theme_prints_as_ink_on_paper_unless_the_screens_tones_are_chosen() {
    const BUTTON: [i32; 4] = [30, 20, 50, 100];
    let jobs = [("automatic", 0), ("screen", 1)].map(|(name, tones)| {
        let mut job = Job::new(name);
        job.set(field::TONES, tones);
        job.colour_table(std::array::from_fn(|entry| {
            [0xCCC, 0xD00, 0x0A0, 0x444][entry % 4]
        }));
        job.document(1, |page, _| {
            page.with_rect(tool::ERASE_RECT, [0, 0, 60, 200]);
            page.font(TIMES_12);
            page.text(10, 20, "Black");
            page.pen_colour(5);
            page.paint_rect(BUTTON);
        });
        job
    });
    let [automatic, screen] = Boot::default().run("dark-theme", jobs);
    let [ground, text, button] = [[30, 120, 50, 190], [12, 10, 20, 37], BUTTON].map(ink::dots_of);
    let tone = |page, area| ink::coverage(page, Ink::Black, area);
    assert_eq!(tone(automatic.page(), ground), 0.0);
    assert!(tone(automatic.page(), text) > 0.15);
    assert!((0.4..0.9).contains(&tone(automatic.page(), button)));
    assert!(tone(screen.page(), ground) > 0.5);
}
