//! Each kind of QuickDraw object, beside what Apple's driver prints.
//!
//! The driver draws only the rows that it saw an object touch, so each object has rows to itself.

use crate::samples::TIMES_12;
use iigs_tests::gsos::{Argument, Boot, Driver, Job, ink, tool};
use iigs_tests::inputs;

const PITCH: i32 = 30;
const XOR: u16 = 2;

/// Each is given the row at which it starts.
type Object = (&'static str, fn(&mut Job, i32));

const OBJECTS: [Object; 11] = [
    ("thick line", |page, top| {
        page.line((200, top), (20, top + 14))
    }),
    ("round rectangles", |page, top| {
        for (tool, left) in [(tool::FRAME_R_RECT, 20), (tool::PAINT_R_RECT, 140)] {
            let rect = page.rect([top, left, top + 22, left + 100]);
            page.call(tool, inputs![rect, 30, 14]);
        }
    }),
    ("arcs", |page, top| {
        for (tool, left) in [(tool::FRAME_ARC, 20), (tool::PAINT_ARC, 140)] {
            let rect = page.rect([top, left, top + 22, left + 100]);
            page.call(tool, inputs![rect, 45, 250]);
        }
    }),
    ("framed polygon", |page, top| {
        let triangle = triangle(page, top);
        page.call(tool::FRAME_POLY, &[triangle]);
    }),
    ("painted polygon", |page, top| {
        let triangle = triangle(page, top);
        page.call(tool::PAINT_POLY, &[triangle]);
    }),
    ("region", |page, top| {
        let ring = ring(page, top);
        page.call(tool::PAINT_RGN, &[ring]);
    }),
    ("region as a clip", |page, top| {
        let ring = ring(page, top);
        page.call(tool::SET_CLIP, &[ring]);
        page.paint_rect([top - 4, 0, top + 26, 100]);
        page.with_rect(tool::CLIP_RECT, [0, 0, 378, 640]);
    }),
    ("erasing", |page, top| {
        page.paint_rect([top, 20, top + 22, 200]);
        page.with_rect(tool::ERASE_RECT, [top + 6, 60, top + 24, 120]);
    }),
    ("exclusive or", |page, top| {
        page.call(tool::SET_PEN_MODE, inputs![XOR]);
        page.pen_colour(15);
        page.paint_rect([top, 20, top + 14, 120]);
        page.paint_rect([top + 8, 80, top + 22, 200]);
    }),
    ("off both edges", |page, top| {
        page.paint_rect([top, -300, top + 4, 900])
    }),
    ("inverting", |page, top| {
        page.with_rect(tool::INVERT_RECT, [top, 300, top + 9, 400])
    }),
];

fn triangle(page: &mut Job, top: i32) -> Argument {
    let polygon = page.call_for(2, tool::OPEN_POLY, &[]).long();
    page.line((20, top + 14), (120, top));
    page.call(tool::LINE_TO, inputs![200, top + 16]);
    page.call(tool::LINE_TO, inputs![20, top + 14]);
    page.call(tool::CLOSE_POLY, &[]);
    polygon
}

fn ring(page: &mut Job, top: i32) -> Argument {
    page.region(|page| {
        page.frame_rect([top, 20, top + 22, 200]);
        page.frame_rect([top + 6, 60, top + 16, 160]);
    })
}

/// Records a picture in the current port, which must not be recording a page.
fn picture(job: &mut Job, draw: impl FnOnce(&mut Job)) -> Argument {
    let frame = job.rect([0, 0, 11, 100]);
    job.call(tool::CLIP_RECT, inputs![frame]);
    let picture = job.call_for(2, tool::OPEN_PICTURE, inputs![frame]).long();
    draw(job);
    job.call(tool::CLOSE_PICTURE, &[]);
    picture
}

#[test]
#[ignore = "needs Apple's files"]
fn every_kind_of_object_lies_where_apples_does() {
    let mut job = Job::new("objects");
    let picture = picture(&mut job, |job| {
        job.with_rect(tool::PAINT_OVAL, [0, 0, 11, 40]);
        job.paint_rect([3, 60, 8, 100]);
    });
    job.document(1, |page, _| {
        for (row, (_, draw)) in (0..).zip(OBJECTS) {
            page.call(tool::PEN_NORMAL, &[]);
            page.call(tool::SET_PEN_SIZE, inputs![12, 6]);
            draw(page, 4 + row * PITCH);
        }
        let frame = page.rect([334, 20, 356, 220]);
        page.call(tool::DRAW_PICTURE, inputs![picture, frame]);
    });
    let [[apples], [ours]] = [Driver::Apple, Driver::Ours]
        .map(|driver| Boot::with(driver).run(&format!("objects-{driver:?}"), [job.clone()]));

    let names = OBJECTS
        .iter()
        .map(|object| object.0)
        .chain(["enlarged picture"]);
    for (row, name) in (0..).zip(names) {
        let area = ink::dots_of([row * PITCH, 0, (row + 1) * PITCH, 640]);
        let strays = [(&ours, &apples), (&apples, &ours)]
            .map(|(a, b)| ink::strays(a.page(), b.page(), area, 4));
        assert!(
            strays.iter().all(|&share| share < 0.005),
            "{name}: {strays:?}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn every_way_of_drawing_text_prints_the_same() {
    const TEXT: &str = "Wave";
    let line = |name, draw: fn(&mut Job)| {
        Job::printing(name, |page| {
            page.font(TIMES_12);
            page.move_to(10, 9);
            draw(page);
        })
    };
    let mut in_picture = Job::new("picture");
    let picture = picture(&mut in_picture, |job| {
        job.font(TIMES_12);
        job.text(10, 9, TEXT);
    });
    in_picture.document(1, |page, _| {
        let frame = page.rect([0, 0, 11, 100]);
        page.call(tool::DRAW_PICTURE, inputs![picture, frame]);
    });
    let jobs = [
        line("c-string", |page| page.draw(TEXT)),
        line("pascal-string", |page| {
            let string = page.constant(&[&[TEXT.len() as u8], TEXT.as_bytes()].concat());
            page.call(tool::DRAW_STRING, inputs![string]);
        }),
        line("counted", |page| {
            let text = page.constant(format!("{TEXT} and more").as_bytes());
            page.call(tool::DRAW_TEXT, inputs![text, TEXT.len() as u16]);
        }),
        in_picture,
        line("characters", |page| {
            for letter in TEXT.bytes() {
                page.call(tool::DRAW_CHAR, inputs![u16::from(letter)]);
            }
        }),
    ];
    let [first, others @ .., characters] = Boot::default().run("text-calls", jobs);
    let area = first.page().ink_bounds().unwrap();
    for report in others {
        assert_eq!(report.page(), first.page(), "{}", report.name);
    }
    // Each letter is then a run of its own, which lands on a whole screen pixel.
    let strays = [(&characters, &first), (&first, &characters)]
        .map(|(a, b)| ink::strays(a.page(), b.page(), area, 6));
    assert_eq!(strays, [0.0; 2]);
}
