use crate::samples::{every_record, record};
use stylewriter_page::record::{MOST_COPIES, Style, frame_around, paper, validate};
use toolbox_sys::Rect;
use toolbox_sys::print::PrintRecord;

type Bytes = [u8; 0x8C];

fn to_bytes(record: PrintRecord) -> Bytes {
    // SAFETY: a record is integers with no padding, as its declaration asserts.
    unsafe { std::mem::transmute(record) }
}

fn from_bytes(bytes: Bytes) -> PrintRecord {
    // SAFETY: any bytes make such integers.
    unsafe { std::mem::transmute(bytes) }
}

/// What Apple's driver 1.0 leaves after PrDefault in 640 mode.
fn apples_default() -> Bytes {
    let mut bytes = [0; 0x8C];
    for (at, line) in [
        (0x00, "0001 6500 2400 5000 0000 0000 7a01 8002"),
        (0x10, "f7ff ecff 8301 9402 4f00 8000 0000 0000"),
        (0x20, "0100 0000 c003 0000 0000 6500 2400 5000"),
        (0x30, "0000 0000 7a01 8002"),
        (0x50, "0100 ff7f 0100 0001"),
        (0x70, "0000 0000 0100 0000 0500"),
    ] {
        let words = line
            .split(' ')
            .map(|word| u16::from_str_radix(word, 16).unwrap());
        let line = Vec::from_iter(words.flat_map(u16::to_be_bytes));
        bytes[at..][..line.len()].copy_from_slice(&line);
    }
    bytes
}

fn validated(mut record: PrintRecord, is_640: bool) -> PrintRecord {
    validate(&mut record, is_640);
    record
}

fn garbage(rng: &mut fastrand::Rng) -> PrintRecord {
    from_bytes(std::array::from_fn(|_| {
        [0, 0xFF, rng.u8(..)][rng.usize(..3)]
    }))
}

/// iVRes, iHRes, rPage's bottom and right, and rPaper.
fn measures(record: &PrintRecord) -> [i16; 8] {
    let info = record.info;
    let Rect {
        top,
        left,
        bottom,
        right,
    } = record.paper;
    assert_eq!([info.page.top, info.page.left], [0, 0]);
    assert_eq!(info, { record.print_time_info });
    [
        info.vertical_dpi as i16,
        info.horizontal_dpi as i16,
        info.page.bottom,
        info.page.right,
        top,
        left,
        bottom,
        right,
    ]
}

#[test]
fn the_default_is_apples_byte_for_byte() {
    assert_eq!(
        to_bytes(validated(PrintRecord::ZERO, true)),
        apples_default()
    );
}

#[test]
fn each_paper_measures_as_in_apples_driver() {
    for (paper_type, wanted, condensed_bottom, feed) in [
        (0, [36, 80, 378, 640, -9, -20, 387, 660], 756, 1),
        (1, [36, 80, 486, 640, -9, -20, 495, 660], 972, 1),
        (2, [36, 80, 405, 640, -9, -20, 414, 660], 810, 1),
        (3, [36, 80, 337, 530, -9, -20, 346, 550], 675, 0),
        (4, [36, 80, 130, 640, -9, -20, 139, 660], 261, 0),
    ] {
        let normal = record(0x4F, paper_type, true);
        assert_eq!((measures(&normal), normal.feed), (wanted, feed));
        assert_eq!(
            measures(&record(0x4B, paper_type, true))[2],
            condensed_bottom
        );
    }
    assert_eq!(
        measures(&record(0x4B, 0, true)),
        [72, 80, 756, 640, -18, -20, 774, 660]
    );
    let in_320 = record(0x4F, 0, false);
    assert_eq!(
        (measures(&in_320), in_320.screen_mode),
        ([36, 40, 378, 320, -9, -10, 387, 330], 0)
    );
}

#[test]
fn landscape_and_reduction_measure_as_in_the_imagewriter_driver() {
    for (style, is_640, wanted) in [
        (0x4D, true, [40, 72, 320, 756, -10, -18, 330, 774]),
        (0x49, true, [80, 72, 640, 756, -20, -18, 660, 774]),
        (0x47, true, [72, 160, 756, 1280, -18, -40, 774, 1320]),
        (0x45, true, [80, 144, 640, 1512, -20, -36, 660, 1548]),
        (0x43, true, [144, 160, 1512, 1280, -36, -40, 1548, 1320]),
        (0x41, true, [160, 144, 1280, 1512, -40, -36, 1320, 1548]),
        (0x4D, false, [40, 36, 320, 378, -10, -9, 330, 387]),
        (0x47, false, [72, 80, 756, 640, -18, -20, 774, 660]),
    ] {
        assert_eq!(measures(&record(style, 0, is_640)), wanted, "{style:02X}");
    }
}

#[test]
fn a_record_saved_with_apples_driver_keeps_its_settings() {
    let mut saved = from_bytes(apples_default());
    saved.style = 0xF04A;
    saved.paper_type = 2;
    saved.feed = 0;
    saved.first_page = 2;
    saved.last_page = 5;
    saved.copies = 3;
    let kept = validated(saved, false);
    assert_eq!(
        [
            kept.style,
            kept.paper_type,
            kept.feed,
            kept.first_page,
            kept.last_page,
            kept.copies
        ],
        [0xF04A, 2, 0, 2, 5, 3]
    );
    assert_eq!(measures(&kept)[..4], [72, 40, 810, 320]);
}

#[test]
fn a_foreign_or_garbage_record_is_reset() {
    let mut rng = fastrand::Rng::with_seed(1);
    let ours = record(0x4F, 0, true);
    for round in 0..2000 {
        let mut record = garbage(&mut rng);
        if round % 2 == 0 {
            record.version = ours.version;
            record.info.device = rng.u16(..101);
        } else {
            record.version = rng.u16(0x101..);
            record.info.device = ours.info.device;
        }
        assert_eq!(to_bytes(validated(record, true)), apples_default());
    }
}

#[test]
fn garbage_in_our_own_record_is_mended_once_and_for_all() {
    let mut rng = fastrand::Rng::with_seed(2);
    let ours = record(0x4F, 0, true);
    for _ in 0..5000 {
        let mut given = garbage(&mut rng);
        let is_640 = rng.bool();
        given.version = ours.version;
        given.info.device = ours.info.device;
        let mended = validated(given, is_640);
        assert_eq!({ mended.style }, given.style & Style::all().bits());
        assert_eq!(
            { mended.paper_type },
            if given.paper_type < 5 {
                given.paper_type
            } else {
                0
            }
        );
        assert!((1..=MOST_COPIES).contains(&{ mended.copies }));
        assert!(mended.feed <= u16::from(!paper(&mended).needs_manual_feed));
        assert_eq!(
            measures(&mended),
            measures(&record(mended.style, mended.paper_type, is_640))
        );
        assert_eq!(to_bytes(validated(mended, is_640)), to_bytes(mended));
    }
}

#[test]
fn a_frame_is_the_smallest_doubled_page_that_holds_a_pixel_map() {
    let letter = record(0x4F, 0, true);
    let frame = |bottom: i16, right: i16| {
        frame_around(&letter, &Rect::new(10, 10, bottom + 10, right + 10))
    };
    assert_eq!(frame(378, 640), Rect::new(0, 0, 378, 640));
    assert_eq!(frame(379, 640), Rect::new(0, 0, 756, 1280));
    assert_eq!(frame(1, 1281), Rect::new(0, 0, 1512, 2560));
    for record in every_record() {
        let frame = frame_around(&record, &Rect::new(0, 0, i16::MAX, i16::MAX));
        assert!((0x2000..0x4000).contains(&frame.right.max(frame.bottom)));
    }
}
