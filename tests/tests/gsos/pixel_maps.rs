//! Pixel maps, on a page and through PrPixelMap.

use iigs_tests::gsos::{Boot, Job, PixelMap, Rect, ink, tool, w_dev};
use iigs_tests::inputs;
use virtual_printer::{Ink, Model};

fn print_pixel_map(name: &str, map: &PixelMap, source: Rect, in_colour: bool) -> Job {
    let mut job = Job::new(name);
    let location = job.location(map);
    let source = job.rect(source);
    let in_colour = u16::from(in_colour);
    job.call(tool::PR_PIXEL_MAP, inputs![location, source, in_colour]);
    job.note_end();
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn pr_pixel_map_prints_only_its_source_rectangle() {
    let block_in_a_frame = PixelMap::new(640, 64, 32, |x, y| {
        let is_frame = !(4..60).contains(&x) || !(2..30).contains(&y);
        let is_block = (16..32).contains(&x) && (8..16).contains(&y);
        if is_frame || is_block { 0 } else { 3 }
    });
    let jobs = [
        ("whole", block_in_a_frame.bounds()),
        ("inside", [4, 8, 28, 56]),
        ("overhanging", [-20, -40, 100, 200]),
        ("outside", [40, 0, 50, 64]),
    ]
    .map(|(name, source)| print_pixel_map(name, &block_in_a_frame, source, false));
    let [whole, inside, overhanging, outside] = Boot::default().run("pr-pixel-map", jobs);

    let in_pixels = |page: &virtual_printer::Page| {
        let ink = page.ink_bounds().unwrap();
        let pixels = |dots: usize, per_inch: usize| (dots * per_inch + page.dpi() / 2) / page.dpi();
        [
            (ink.top, 36),
            (ink.left, 80),
            (ink.bottom, 36),
            (ink.right, 80),
        ]
        .map(|(d, p)| pixels(d, p))
    };
    assert_eq!(in_pixels(whole.page()), [0, 0, 32, 64]);
    assert_eq!(in_pixels(inside.page()), [4, 8, 12, 24]);
    assert_eq!(overhanging.page(), whole.page());
    assert!(outside.pages().iter().all(|p| p.ink_bounds().is_none()));
}

#[test]
#[ignore = "needs Apple's files"]
fn pr_pixel_map_prints_in_colour_when_asked() {
    const RED: u8 = 7;
    let red = PixelMap::new(320, 32, 16, |_, _| RED);
    let jobs = [("colour", true), ("grey", false)].map(|(name, in_colour)| {
        print_pixel_map(name, &red, red.bounds(), in_colour).on(Model::Color2400)
    });
    let boot = Boot::default().in_mode(320);
    let [colour, grey] = boot.run("pr-pixel-map-colour", jobs);
    let inks = |page| Ink::ALL.map(|ink| virtual_printer::Page::count(page, ink) > 0);
    // This red is $D00, which cyan darkens.
    assert_eq!(inks(colour.page()), [true, true, true, false]);
    assert_eq!(inks(grey.page()), [false, false, false, true]);
}

#[test]
#[ignore = "needs Apple's files"]
fn a_640_mode_map_is_scaled_pixel_by_pixel_unless_bit_12_is_set() {
    // Black lines one pixel wide, in odd and even columns by turns.
    const PITCH: usize = 9;
    let lines = PixelMap::new(
        640,
        72,
        8,
        |x, _| if x as usize % PITCH == 2 { 0 } else { 3 },
    );
    let jobs = [("single", 0), ("pairs", w_dev::PIXELS_IN_PAIRS)]
        .map(|(name, bit)| Job::printing_with(name, bit, |page| page.pixels(20, 10, &lines)));
    let [single, pairs] = Boot::default().run("pixels-640", jobs);

    let area = ink::dots_of([10, 20, 18, 92]);
    let columns = ink::column_runs(single.page(), area);
    assert_eq!(columns.len(), 8, "{columns:?}");
    for (number, line) in columns.into_iter().enumerate() {
        let left = (22 + number * PITCH) * 9 / 2;
        let is_in_place = line.start.abs_diff(left) <= 1 && (4..=5).contains(&line.len());
        assert!(is_in_place, "line {number} is at {line:?}, not {left}");
        let left = line.start + 1;
        let right = line.end - 1;
        let core = virtual_printer::Bounds {
            left,
            right,
            ..area
        };
        assert_eq!(ink::coverage(single.page(), Ink::Black, core), 1.0);
    }
    // A pair of one black and one white pixel is a grey that is two pixels wide.
    for number in 0..8 {
        let h = (22 + number * PITCH as i32) & !1;
        let halves = [h, h + 1].map(|h| ink::dots_of([10, h, 18, h + 1]));
        let tones = halves.map(|half| ink::coverage(pairs.page(), Ink::Black, half));
        assert!(
            tones.iter().all(|tone| (0.1..0.7).contains(tone)),
            "pair {number}: {tones:?}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_map_keeps_to_its_transfer_mode_and_to_a_round_clip_or_mask() {
    const AREA: Rect = [7, 21, 67, 85];
    const XOR: u16 = 2;
    let map = PixelMap::new(
        640,
        64,
        60,
        |x, y| if (x / 6 + y / 4) % 3 == 0 { 0 } else { 3 },
    );
    let jobs = [
        Job::printing("copied", |page| page.pixels(21, 7, &map)),
        // White has all its bits set, so this leaves the map's own pixels.
        Job::printing("xor", |page| {
            page.paint_rect(AREA);
            let location = page.location(&map);
            let source = page.rect(map.bounds());
            page.call(tool::PP_TO_PORT, inputs![location, source, 21, 7, XOR]);
        }),
        Job::printing("clipped", |page| {
            let oval = page.region(|page| page.with_rect(tool::FRAME_OVAL, AREA));
            page.call(tool::SET_CLIP, &[oval]);
            page.pixels(21, 7, &map);
        }),
        Job::printing("masked", |page| {
            let oval = page.region(|page| page.with_rect(tool::FRAME_OVAL, AREA));
            let port = page.call_for(2, tool::GET_PORT, &[]).long();
            let location = page.location(&map);
            let source = page.rect(map.bounds());
            let target = page.rect(AREA);
            page.call(
                tool::COPY_PIXELS,
                inputs![location, port, source, target, 0, oval],
            );
        }),
    ];
    let [copied, xor, clipped, masked] = Boot::default().run("pixels-modes", jobs);

    let bounds = copied.page().ink_bounds().unwrap();
    assert!(ink::distance(bounds, ink::dots_of(AREA)) <= 2, "{bounds:?}");
    assert_eq!(xor.page(), copied.page());
    let middle = ink::dots_of([20, 35, 54, 71]);
    let corner = ink::dots_of([7, 21, 12, 27]);
    assert_eq!(ink::differences(clipped.page(), copied.page(), middle), 0);
    let has_corner = |page| ink::bounds_in(page, corner).is_some();
    assert!(has_corner(copied.page()) && !has_corner(clipped.page()));
    assert_eq!(masked.page(), clipped.page());
}

#[test]
#[ignore = "needs Apple's files"]
fn draw_picture_is_never_made_to_copy_a_large_map() {
    let map = PixelMap::new(
        320,
        320,
        300,
        |x, y| if x < 8 && y % 100 < 2 { 0 } else { 15 },
    );
    let mut job = Job::new("large");
    job.choose(w_dev::AT_180_DPI);
    job.document(1, |page, _| {
        page.pixels(0, 0, &map);
        // DrawPicture's blocks are the only ones that are neither locked nor kept out of special memory.
        page.cue(&format!(
            r#"monitor.on_read(0xE10000, function()
                local inputs = monitor.register("S") + 4
                if monitor.register("X") == {} and monitor.word(inputs + 4) == 0 then
                    monitor.tell_number("block", monitor.pointer(inputs + 8))
                end
            end)"#,
            tool::NEW_HANDLE
        ));
    });
    let [report] = Boot::default().in_mode(320).run("large-map", [job]);
    assert_eq!(
        ink::row_runs(report.page(), ink::whole(report.page())).len(),
        3
    );
    let largest = report.numbers("block").into_iter().max();
    assert!(largest.is_some_and(|bytes| bytes < 4096), "{largest:?}");
}
