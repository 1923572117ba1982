//! Where the ink goes.

use crate::for_each_model;
use crate::support::*;
use iigs_tests::harness::{
    Drawing, Family, FontId, Machine, PixelMap, Rect, Setup, Verb, field, w_dev,
};
use virtual_printer::{Bounds, Cartridge, Ink, Model, Page};

for_each_model!(
    a_block_lands_dot_for_dot,
    a_pixel_map_prints_pixel_for_pixel
);

/// A colour model can print nearer the paper's edge, and is sent blank dots to make up for most of it.
fn left_edge(model: Model) -> usize {
    if model.is_colour() { 16 } else { 0 }
}

fn one_page(setup: Setup, style: u16, drawings: &[Drawing]) -> Page {
    let mut pages = print_well(&mut boot(setup), style, &[drawings]);
    assert_eq!(pages.len(), 1);
    pages.remove(0)
}

/// At 360 dpi, whatever the page's own resolution: left, top, right and bottom.
fn solid_black(page: &Page) -> [usize; 4] {
    let Bounds {
        left,
        top,
        right,
        bottom,
    } = page.ink_bounds().expect("the page has ink");
    assert_eq!(page.count(Ink::Black), (right - left) * (bottom - top));
    [left, top, right, bottom].map(|dots| dots * 360 / page.dpi())
}

fn a_block_lands_dot_for_dot(model: Model) {
    for (style, is_640) in [(w_dev::DEFAULT, true), (DRAFT, true), (DRAFT, false)] {
        let setup = Setup {
            is_640,
            ..seeded(model, style.into())
        };
        // An inch wide and ten rows tall, one inch across and half an inch down.
        let inch = if is_640 { 80 } else { 40 };
        let page = one_page(
            setup,
            style,
            &[block(Rect::new(18, inch, 28, 2 * inch), BLACK)],
        );
        let left = left_edge(model);
        // The others take an envelope short edge first.
        let (place, length) = match model {
            Model::I => ([360, 180, 720, 280], 1300),
            _ => ([left + 1020, 360, left + 1120, 720], 2880),
        };
        assert_eq!(solid_black(&page), place);
        // Only a I has a mode for 180 dpi.
        let is_180 = style == DRAFT && model == Model::I;
        assert_eq!(page.dpi(), if is_180 { 180 } else { 360 });
        assert_eq!(page.height() * 360 / page.dpi(), length);
    }
}

#[test]
fn condensed_reduced_and_landscape_pages_move_the_block() {
    let drawings = [block(Rect::new(18, 72, 36, 144), BLACK)];
    for (change, place) in [
        (w_dev::CONDENSED, [324, 90, 648, 180]),
        (w_dev::REDUCED, [162, 90, 324, 180]),
        // The envelope's 8 inches are now the height, at 40 pixels to the inch.
        (w_dev::LANDSCAPE, [2880 - 324, 360, 2880 - 162, 720]),
    ] {
        let page = one_page(Setup::new(Model::I), w_dev::DEFAULT ^ change, &drawings);
        assert_eq!(solid_black(&page), place, "without ${change:04X}");
    }
}

#[test]
fn a_page_frame_is_stretched_to_fill_the_page() {
    let mut machine = boot(Setup::new(Model::I));
    let record = envelope(&mut machine, DRAFT);
    let frame = machine.new_rect(Rect::new(100, 200, 165, 520));
    let port = machine.open_document(record, 0);
    machine.print_page(port, frame, &[block(Rect::new(109, 240, 118, 280), BLACK)]);
    assert_eq!(machine.close_document(record, port), 0);
    assert_eq!(
        solid_black(&take_pages(&mut machine)[0]),
        [360, 180, 720, 360]
    );
}

fn is_black(x: usize, y: usize) -> bool {
    (x * x + 3 * y).is_multiple_of(5)
}

fn speckles() -> PixelMap {
    PixelMap::new(8, 12, |x, y| if is_black(x, y) { BLACK } else { WHITE })
}

/// A nibble is 9 dots by 10.
fn expect_speckles(machine: &mut Machine, left: usize, part: Rect) {
    expect_alerts(machine, &[]);
    let [page] = &take_pages(machine)[..] else {
        panic!("not one page");
    };
    let mut black_nibbles = 0;
    for y in 0..part.height() as usize {
        for x in 0..part.width() as usize {
            let wanted = is_black(x + part.left as usize, y + part.top as usize);
            assert_eq!(
                page.is_inked(left + 9 * x + 4, 10 * y + 5),
                wanted,
                "{x}, {y}"
            );
            black_nibbles += usize::from(wanted);
        }
    }
    let dots = page.count(Ink::Black);
    assert!(
        (80 * black_nibbles..=100 * black_nibbles).contains(&dots),
        "{dots}"
    );
}

fn a_pixel_map_prints_pixel_for_pixel(model: Model) {
    let mut machine = boot(Setup::new(model));
    assert_eq!(machine.print_pixel_map(&speckles(), None, false), 0);
    expect_speckles(&mut machine, left_edge(model), Rect::new(0, 0, 12, 16));
}

#[test]
fn pr_pixel_map_prints_only_its_source_rectangle() {
    for (is_640, pixels_per_nibble) in [(true, 2), (false, 1)] {
        let mut machine = boot(Setup {
            is_640,
            ..Setup::new(Model::I)
        });
        let part = Rect::new(2, 3 * pixels_per_nibble, 9, 14 * pixels_per_nibble);
        assert_eq!(machine.print_pixel_map(&speckles(), Some(part), false), 0);
        expect_speckles(&mut machine, 0, Rect::new(2, 3, 9, 14));

        let outside = Rect::new(50, 50, 60, 60);
        assert_eq!(
            machine.print_pixel_map(&speckles(), Some(outside), false),
            0
        );
        assert_eq!(take_pages(&mut machine), []);
    }
}

/// PrPixelMap takes no print record, so only the print loop can ask for 180 dpi.
#[test]
fn a_pixel_map_on_a_page_prints_at_both_resolutions() {
    for (style, model) in [(w_dev::DEFAULT, Model::I), (DRAFT, Model::II)] {
        let mut machine = boot(Setup::new(model));
        let record = machine.new_record();
        machine.set_field(record, field::W_DEV, style);
        assert_eq!(
            machine.print(record, &[&[Drawing::Pixels((0, 0), speckles())]]),
            0
        );
        expect_speckles(&mut machine, 0, Rect::new(0, 0, 12, 16));
    }
}

#[test]
fn pr_pixel_map_prints_in_colour_when_asked() {
    const YELLOW_320: u8 = 9;
    for in_colour in [false, true] {
        let mut machine = boot(Setup {
            is_640: false,
            ..Setup::new(Model::Color2200)
        });
        let map = PixelMap::new(8, 4, |_, _| YELLOW_320);
        assert_eq!(machine.print_pixel_map(&map, None, in_colour), 0);
        let page = take_pages(&mut machine).remove(0);
        let inks = Ink::ALL.map(|ink| page.count(ink) != 0);
        assert_eq!(inks, [false, false, in_colour, !in_colour]);
    }
}

#[test]
fn grey_is_offered_once_when_there_is_no_colour_cartridge() {
    let mut setup = Setup::new(Model::Color1500);
    setup.printer.cartridge = Cartridge::Black;
    let grey = one_page(setup.clone(), DRAFT, &sampler());
    let mut machine = boot(setup);
    let record = envelope(&mut machine, DRAFT | w_dev::COLOUR);
    assert_eq!(machine.print(record, &[&sampler(), &sampler()]), 0);
    expect_alerts(&mut machine, &[alert::NO_COLOUR]);
    assert_eq!(take_pages(&mut machine), [grey.clone(), grey]);
}

#[test]
fn text_is_the_same_drawn_directly_or_through_a_band() {
    let line = Rect::new(0, 0, 40, 200);
    for family in [Family::Serif, Family::TwelvePoint] {
        let font = FontId::plain(family, 12);
        let words = Drawing::Text((20, 16), font, BLACK, "Hamburg".into());
        let invert = Drawing::Rect(Verb::Invert, line, BLACK);
        let mut machine = boot(Setup::new(Model::I));
        let direct = [words.clone()];
        let pages = print_well(
            &mut machine,
            w_dev::DEFAULT,
            &[&direct, &[words, invert.clone(), invert]],
        );
        assert_eq!(pages[0], pages[1]);
        assert_eq!(machine.fonts_scaled, 0);
        // The baseline is at row 200, and the pen at dot 72.
        let ink = pages[0].ink_bounds().expect("there is text");
        assert!(ink.top < 150 && (205..240).contains(&ink.bottom), "{ink:?}");
        assert!((72..84).contains(&ink.left) && ink.right > 280, "{ink:?}");
    }
}

#[test]
fn the_page_is_the_same_wherever_things_lie_and_however_little_memory_there_is() {
    let mut drawings = sampler();
    drawings.push(Drawing::Line((0, 300), (129, 340)));
    let clean = one_page(Setup::new(Model::I), DRAFT, &drawings);
    for (seed, kilobytes) in (2..).zip([80, 100, 150, 200, 400, 4000].repeat(points(1))) {
        let mut machine = boot(Setup {
            free_memory: kilobytes << 10,
            ..seeded(Model::I, seed)
        });
        let _trial = Trial(format!("{kilobytes} KB"));
        assert_eq!(
            print_well(&mut machine, DRAFT, &[&drawings]),
            std::slice::from_ref(&clean)
        );
    }
}

#[test]
fn bands_grow_with_free_memory() {
    // Only QuickDraw inverts.
    let line = Drawing::Rect(Verb::Invert, Rect::new(0, 300, 129, 340), WHITE);
    let bands = [200, 400, 800].map(|kilobytes| {
        let mut machine = boot(Setup {
            free_memory: kilobytes << 10,
            ..Setup::new(Model::I)
        });
        print_well(&mut machine, DRAFT, &[std::slice::from_ref(&line)]);
        let calls = machine.fallible_calls.iter();
        calls.filter(|&&name| name == "DrawPicture").count()
    });
    assert!(bands.is_sorted_by(|more, fewer| more > fewer), "{bands:?}");
}

/// The harness itself fails if either stack overflows. This reports how near they come.
#[test]
fn both_stacks_have_room_to_spare() {
    let mut rust = 0;
    let mut application = 0;
    for (seed, change) in (0..).zip([0, w_dev::LANDSCAPE].repeat(2)) {
        let mut machine = boot(Setup {
            is_640: seed < 2,
            ..seeded(Model::Color2500, seed)
        });
        let mut drawings = sampler();
        let large = FontId::plain(Family::Serif, 90);
        drawings.push(Drawing::Text((90, 150), large, WHITE - 1, "j".into()));
        print_well(&mut machine, (DRAFT | w_dev::COLOUR) ^ change, &[&drawings]);
        assert_eq!(machine.print_pixel_map(&speckles(), None, true), 0);
        rust = rust.max(machine.rust_stack_used);
        application = application.max(machine.machine_stack_used());
    }
    expect_room_on_stacks(iigs_tests::gsos::Driver::our_symbols(), rust, application);
}
