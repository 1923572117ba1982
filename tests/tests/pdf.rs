//! The PDF writer on the host, judged by qpdf and poppler.

use fastrand::Rng;
use iigs_tests::gsos::{family, output_folder, style};
use iigs_tests::pdf::{Pdf, Picture};
use iigs_text::mac_roman::to_unicode;
use print_pdf::pixels::Map;
use print_pdf::text::{Identity, Letter, MOST_LETTERS, Run};
use print_pdf::{Clip, Colours, Document, Entry, Glyphs, MOST_EDGES, Medium, Pen, Sheet, shapes};
use stylewriter_page::record::{self, Style};
use toolbox_sys::font::FontId;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::mode;
use toolbox_sys::{Point, Rect};

const GREYS: Colours = Colours {
    table: [
        0x000, 0x111, 0x222, 0x333, 0x444, 0x555, 0x666, 0x777, 0x888, 0x999, 0xAAA, 0xBBB, 0xCCC,
        0xDDD, 0xEEE, 0xFFF,
    ],
    is_640: false,
};
const STANDARD_640: Colours = Colours {
    table: [
        0x000, 0x00F, 0xFF0, 0xFFF, 0x000, 0xD00, 0x0E0, 0xFFF, 0x000, 0x00F, 0xFF0, 0xFFF, 0x000,
        0xD00, 0x0E0, 0xFFF,
    ],
    is_640: true,
};
const REGION_END: i16 = 0x3FFF;

#[derive(Default)]
struct Memory {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// The last object that there is room for.
    limit: Option<u16>,
}

impl Medium for Memory {
    fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    fn set_entry(&mut self, object: u16, entry: &Entry) -> bool {
        if self.limit.is_some_and(|limit| object > limit) {
            return false;
        }
        let index = usize::from(object);
        self.entries
            .resize(self.entries.len().max(index + 1), Entry::ZERO);
        self.entries[index] = *entry;
        true
    }

    fn entry(&self, object: u16) -> Entry {
        self.entries[usize::from(object)]
    }
}

/// Every glyph is a block, 4 pixels by 8. It counts them.
#[derive(Default)]
struct Blocks(usize);

impl Glyphs for Blocks {
    fn draw(&mut self, _: u8) -> Rect {
        self.0 += 1;
        Rect::new(-32, 0, 0, 16)
    }

    fn byte(&self, _: u16) -> u8 {
        0xFF
    }
}

struct Desk {
    pdf: Document<Memory>,
    record: PrintRecord,
    glyphs: Blocks,
}

impl Desk {
    /// On US Letter, with 80 pixels to the inch across and 72 down.
    fn new() -> Self {
        let mut record = PrintRecord::ZERO;
        let mut pdf = Document::new(Memory::default());
        record::validate(&mut record, true);
        record.style ^= Style::NORMAL_HEIGHT.bits();
        record::validate(&mut record, true);
        pdf.begin(b"(\\\xD2".iter().copied(), &[1991, 3, 4, 5, 6, 7]);
        Self {
            pdf,
            record,
            glyphs: Blocks::default(),
        }
    }

    fn begin_page(&mut self) {
        let bounds = self.record.info.page;
        self.pdf.begin_page(&Sheet::new(&self.record, &bounds));
        self.pdf.canvas.clip(&Clip {
            origin: Point::ZERO,
            bounds,
            region: None,
        });
    }

    /// Returns the most that finishing may take.
    fn page(&mut self, draw: impl FnOnce(&mut Self)) -> usize {
        self.begin_page();
        draw(self);
        let tail = self.pdf.end_page(1);
        self.pdf.keep_page();
        tail as usize
    }

    fn pen(&mut self, mode: u16, value: u16) {
        self.pdf.take_up(
            &Pen {
                mode,
                mask: [0xFFFF; 4],
                pattern: [value * 0x1111; 16],
            },
            &GREYS,
        );
    }

    /// In 10 point, each letter 6 pixels wide.
    fn text(&mut self, (family, style): (u16, u8), mode: u16, baseline: i16, text: &[u8]) {
        let letter = |(index, &code): (i16, _)| Letter {
            left: 6 * index,
            code,
            width: 6,
            is_in_font: true,
        };
        let run = Run {
            letters: &Vec::from_iter((0..).zip(text).map(letter)),
            cell: Rect::new(baseline - 9, 0, baseline + 3, 6 * text.len() as i16),
            baseline,
            identity: Identity {
                font: FontId {
                    family,
                    style,
                    size: 10,
                },
                checksum: 0,
                fineness: 4,
            },
            sample_width: 6 * 12,
            mode,
            fore: 0,
            back: 15,
        };
        self.pdf.text(&run, &GREYS, &mut self.glyphs);
    }

    fn finish(&mut self, name: &str) -> Pdf {
        let length = self.pdf.finish() as usize;
        self.pdf.keep_ending();
        assert_eq!(length, self.pdf.medium().bytes.len());
        Pdf::check(
            output_folder("pdf-writer").join(name).with_extension("pdf"),
            &self.pdf.medium().bytes,
        )
    }
}

/// The middle of each pixel of the page's top left corner.
fn pixels(pdf: &Pdf, width: usize, height: usize) -> Picture {
    let dots = pdf.render(1, [400, 360], [5 * width, 5 * height]);
    let middle = |at: usize| dots.at(at % width * 5 + 2, at / width * 5 + 2);
    Picture {
        width,
        pixels: (0..width * height).map(middle).collect(),
    }
}

#[test]
fn every_character_comes_back_as_unicode_in_every_style_and_mode() {
    let codes = Vec::from_iter((b'!'..=0xFF).filter(|code| !matches!(code, 0x7F | 0xCA)));
    let wanted =
        String::from_utf16_lossy(&Vec::from_iter(codes.iter().map(|&code| to_unicode(code))));
    let plain = |text: &str| text.replace(' ', "").replace('ﬁ', "fi").replace('ﬂ', "fl");
    let fonts = [
        (family::TIMES, 0),
        (family::HELVETICA, 0x1F),
        (family::HELVETICA, 0x1F & !style::SHADOW),
        (family::COURIER, style::OUTLINE),
        (family::GENEVA, 0),
    ];
    let mut desk = Desk::new();
    for (font, mode) in fonts.into_iter().zip([
        mode::COPY,
        mode::XOR,
        mode::XOR,
        mode::FORE_COPY,
        mode::NOT | mode::OR,
    ]) {
        desk.page(|desk| {
            (1..)
                .zip(codes.chunks(MOST_LETTERS))
                .for_each(|(row, line)| desk.text(font, mode, 20 * row, line))
        });
    }
    let pdf = desk.finish("characters");
    assert_eq!(plain(&pdf.text()), plain(&wanted).repeat(fonts.len()));
    assert_eq!(pdf.information("Title"), "(\\“");
    assert!(
        pdf.ask("pdfinfo -isodates FILE")
            .contains("1991-03-04T05:06:07")
    );
}

#[test]
fn each_word_starts_and_ends_where_the_screen_has_it() {
    let line = b"minimum WOMBAT illicit (a\\b) f\x8Ete\xC9 0123456789";
    let families = [
        family::TIMES,
        family::HELVETICA,
        family::COURIER,
        family::GENEVA,
    ];
    let mut desk = Desk::new();
    for font in families
        .into_iter()
        .flat_map(|family| (0..4).map(move |style| (family, style)))
    {
        desk.page(|desk| desk.text(font, mode::COPY, 20, line));
    }
    let pdf = desk.finish("words");
    let edges = [(0, 7), (8, 14), (15, 22), (23, 28), (29, 34), (35, 45)];
    let words = pdf.words();
    // Letters that had to be spread are taken for words of their own.
    for (page, words) in words
        .split_inclusive(|word| word.0.ends_with('9'))
        .enumerate()
    {
        for (first, end) in edges {
            let points = |letters: i32| 18.0 + 0.9 * 6.0 * f64::from(letters);
            assert!(
                words
                    .iter()
                    .any(|word| (word.1 - points(first)).abs() < 0.01),
                "page {page}: {words:?}"
            );
            assert!(
                words.iter().any(|word| (word.2 - points(end)).abs() < 4.5),
                "page {page}: {words:?}"
            );
        }
    }
    assert_eq!(
        words.iter().filter(|word| word.0.ends_with('9')).count(),
        16
    );
    assert_eq!(pdf.ask("pdffonts FILE").matches("Type 1").count(), 12);
}

#[test]
fn every_mode_is_right_for_black_and_white() {
    let cases = Vec::from_iter((0..32_u16).map(|case| {
        (
            case & 3 | (case & 4) << 13,
            (case >> 3 & 1) * 15,
            (case >> 4) * 15,
        )
    }));
    let mut desk = Desk::new();
    desk.page(|desk| {
        for (left, &(mode, under, over)) in (0..).zip(&cases) {
            for (mode, value) in [(mode::COPY, under), (mode, over)] {
                desk.pen(mode, value);
                shapes::rounded(
                    &mut desk.pdf.canvas,
                    &Rect::new(0, left, 1, left + 1),
                    Point::ZERO,
                    None,
                );
            }
        }
    });
    let picture = pixels(&desk.finish("modes"), cases.len(), 1);
    for (left, (mode, under, over)) in cases.into_iter().enumerate() {
        let over = if mode & mode::NOT == 0 { over } else { !over };
        let value = [over, under | over, under ^ over, under & !over][usize::from(mode & 3)] & 15;
        assert_eq!(picture.at(left, 0), [value as u8 * 17; 3], "case {left}");
    }
}

#[test]
fn a_negated_text_mode_swaps_letters_and_background() {
    let mut desk = Desk::new();
    desk.page(|desk| {
        desk.text((family::GENEVA, 0), mode::NOT, 9, b"a");
        desk.text((family::GENEVA, 0), mode::NOT | mode::FORE_COPY, 29, b"a");
    });
    let picture = pixels(&desk.finish("negated"), 8, 32);
    for row in [5, 25] {
        assert_eq!(
            [2, 5, 7].map(|column| picture.at(column, row)[0]),
            [255, 0, 255]
        );
    }
}

#[test]
fn seeded_maps_keep_every_pixel() {
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let row_bytes = 320;
        let mut bytes = Vec::new();
        while bytes.len() < 4 * row_bytes {
            match random.u8(..3) {
                0 => bytes.extend([random.u8(..)].repeat(random.usize(1..300))),
                _ => bytes.extend((0..random.usize(1..200)).map(|_| random.u8(..))),
            }
        }
        let part = Rect::new(1, random.i16(0..9), 4, random.i16(500..=640));
        let read = |row: u16, first: u16, into: &mut [u8]| {
            into.copy_from_slice(
                &bytes[usize::from(row) * row_bytes + usize::from(first)..][..into.len()],
            )
        };
        let target = Rect::new(0, 0, part.height(), part.width());
        let map = Map {
            read: &read,
            row_bytes: row_bytes as u16,
            part,
            target,
            first_column: 0,
            mode: mode::COPY,
            mask: None,
        };
        let mut desk = Desk::new();
        desk.page(|desk| desk.pdf.pixels(&map, &GREYS));
        let picture = pixels(
            &desk.finish(&format!("map-{seed}")),
            part.width() as usize,
            3,
        );
        for (at, &pixel) in picture.pixels.iter().enumerate() {
            let x = at % picture.width + part.left as usize;
            let y = at / picture.width + 1;
            let value = bytes[y * row_bytes + x / 2] << (x % 2 * 4) >> 4;
            assert_eq!(pixel, [value * 17; 3], "seed {seed} at {x}, {y}");
        }
    }
}

#[test]
fn a_dither_is_mixed_and_an_edge_is_kept() {
    let row = [0x55, 0x55, 0xFF, 0xCF, 0xFF, 0xF7];
    let read =
        |_, first: u16, into: &mut [u8]| into.copy_from_slice(&row[first.into()..][..into.len()]);
    let part = Rect::new(0, 0, 1, 24);
    let mut desk = Desk::new();
    let map = Map {
        read: &read,
        row_bytes: 6,
        part,
        target: part,
        first_column: 0,
        mode: mode::COPY,
        mask: None,
    };
    desk.page(|desk| desk.pdf.pixels(&map, &STANDARD_640));
    let mut wanted = [[255; 3]; 24];
    wanted[..8].fill([110, 0, 127]);
    wanted[13] = [0; 3];
    wanted[22] = [0, 0, 255];
    assert_eq!(pixels(&desk.finish("dither"), 24, 1).pixels, wanted);
}

#[test]
fn seeded_regions_are_filled_and_framed_as_their_pixels_say() {
    const SIZE: i16 = 24;
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let rects = [(); 4].map(|()| {
            Rect::new(
                random.i16(1..SIZE / 2),
                random.i16(1..SIZE / 2),
                random.i16(SIZE / 2..SIZE),
                random.i16(SIZE / 2..SIZE),
            )
        });
        let has = |x: i16, y: i16| {
            rects
                .iter()
                .filter(|rect| rect.contains(&Rect::new(y, x, y + 1, x + 1)))
                .count()
                % 2
                == 1
        };
        let mut words = vec![0, 0, 0, SIZE, SIZE];
        for y in 0..SIZE {
            words.push(y);
            words.extend(
                (0..SIZE)
                    .filter(|&x| has(x, y) ^ has(x - 1, y) ^ has(x, y - 1) ^ has(x - 1, y - 1)),
            );
            words.push(REGION_END);
        }
        words.push(REGION_END);
        words[0] = 2 * words.len() as i16;
        let mut desk = Desk::new();
        desk.page(|desk| {
            for (value, pen) in [(8, None), (0, Some(Point { v: 1, h: 2 }))] {
                desk.pen(mode::COPY, value);
                shapes::region(&mut desk.pdf.canvas, &|at| words[usize::from(at)], pen);
            }
        });
        let picture = pixels(
            &desk.finish(&format!("region-{seed}")),
            SIZE as usize,
            SIZE as usize,
        );
        for (at, pixel) in (0..).zip(picture.pixels) {
            let x = at % SIZE;
            let y = at / SIZE;
            let is_deep = (x - 2..=x + 2).all(|x| (y - 1..=y + 1).all(|y| has(x, y)));
            let value = if is_deep {
                8
            } else {
                15 * u8::from(!has(x, y))
            };
            assert_eq!(pixel, [value * 17; 3], "seed {seed} at {x}, {y}");
        }
    }
}

#[test]
fn too_intricate_a_region_is_noticed() {
    let mut desk = Desk::new();
    for (edges, is_over) in [(MOST_EDGES as i16, false), (MOST_EDGES as i16 + 2, true)] {
        let words = Vec::from_iter(
            [2 * (edges + 8), 0, 0, 1, edges, 0]
                .into_iter()
                .chain(0..edges)
                .chain([REGION_END; 2]),
        );
        desk.begin_page();
        shapes::region(&mut desk.pdf.canvas, &|at| words[usize::from(at)], None);
        assert_eq!(desk.pdf.is_over_limit(), is_over);
    }
}

#[test]
fn the_file_is_whole_after_each_update_and_after_a_page_is_dropped() {
    let mut desk = Desk::new();
    let font = (family::GENEVA, 0);
    let mut wanted = Vec::new();
    for word in ["ab", "bc", "cab"] {
        let tail = desk.page(|desk| desk.text(font, mode::COPY, 20, word.as_bytes()));
        let before = desk.pdf.medium().bytes.len();
        wanted.push(word);
        let pdf = desk.finish("updates");
        assert!(pdf.text() == wanted.join(" ") && pdf.bytes <= before + tail);
    }
    assert_eq!(desk.glyphs.0, 3);
    desk.page(|desk| desk.text(font, mode::COPY, 20, b"dad"));
    desk.begin_page();
    (0..200).for_each(|_| desk.text(font, mode::COPY, 20, b"lost words"));
    desk.text((family::VENICE, 0), mode::COPY, 40, b"too");
    let length = desk.pdf.roll_back() as usize;
    assert!(length < desk.pdf.medium().bytes.len());
    desk.pdf.medium().bytes.truncate(length);
    let pdf = desk.finish("updates");
    assert_eq!(pdf.text(), "ab bc cab dad");
    assert_eq!(pixels(&pdf, 8, 20).at(2, 16), [0; 3]);
}

#[test]
fn the_fonts_and_glyphs_of_a_dropped_page_are_written_again() {
    let fonts = [family::GENEVA, family::VENICE, family::TIMES].map(|family| (family, 0));
    let lines = |desk: &mut Desk, word: &[u8], fonts: &[(u16, u8)]| {
        (1..)
            .zip(fonts)
            .for_each(|(row, &font)| desk.text(font, mode::COPY, 20 * row, word));
    };
    // The first page has no font, or one that the dropped page adds to.
    for kept in 0..2 {
        let mut desk = Desk::new();
        desk.page(|desk| lines(desk, b"a", &fonts[..kept]));
        desk.finish("dropped");
        desk.begin_page();
        lines(&mut desk, b"abcd", &fonts);
        let length = desk.pdf.roll_back() as usize;
        desk.pdf.medium().bytes.truncate(length);
        desk.page(|desk| lines(desk, b"ebad", &fonts));
        let pdf = desk.finish("dropped");
        assert_eq!(pdf.text(), "a ".repeat(kept) + "ebad ebad ebad");
        let picture = pdf.render(2, [80, 72], [24, 40]);
        for row in [16, 36] {
            assert_eq!([2, 8, 14, 20].map(|x| picture.at(x, row)), [[0; 3]; 4]);
        }
    }
}

#[test]
fn the_file_is_whole_whichever_object_there_is_no_room_for() {
    let part = Rect::new(0, 0, 2, 2);
    let map = Map {
        read: &|_, _, into| into.fill(0x5A),
        row_bytes: 1,
        part,
        target: part,
        first_column: 0,
        mode: mode::COPY,
        mask: None,
    };
    let stripes = Pen {
        mode: mode::COPY,
        mask: [0xFFFF; 4],
        pattern: [0x0F0F; 16],
    };
    for room in 0.. {
        let mut desk = Desk::new();
        desk.page(|desk| desk.text((family::TIMES, 0), mode::COPY, 20, b"kept"));
        let memory = desk.pdf.medium();
        memory.limit = Some(memory.entries.len() as u16 - 1 + room);
        desk.begin_page();
        desk.text((family::COURIER, 0), mode::XOR, 20, b"more");
        desk.text((family::GENEVA, 0), mode::COPY, 40, b"ab");
        desk.pdf.pixels(&map, &GREYS);
        desk.pdf.take_up(&stripes, &GREYS);
        desk.pdf.end_page(1);
        let is_over = desk.pdf.is_over_limit();
        // As through a port, where nothing can be taken back.
        let pdf = desk.finish("no-room");
        assert_eq!(pdf.text(), if is_over { "kept" } else { "kept more ab" });
        let bytes = String::from_utf8_lossy(&desk.pdf.medium().bytes);
        assert!(!bytes.contains("\n0 0 obj"), "room for {room}");
        if !is_over {
            assert!(room > 10);
            break;
        }
    }
}

#[test]
fn a_page_without_blends_reaches_a_printer_as_text_in_black_ink() {
    let mut desk = Desk::new();
    for mode in [mode::XOR, mode::COPY] {
        desk.page(|desk| {
            for (row, style) in (1..).zip([0, style::OUTLINE, style::UNDERLINE]) {
                desk.text((family::TIMES, style), mode, 20 * row, b"Plain words");
            }
            desk.pen(mode, 8);
            shapes::rounded(
                &mut desk.pdf.canvas,
                &Rect::new(70, 0, 90, 90),
                Point::ZERO,
                None,
            );
        });
    }
    let pdf = desk.finish("ink");
    let ask = |page, device| {
        pdf.ask(&format!(
            "gs -q -sPageList={page} -sDEVICE={device} -o - FILE"
        ))
    };
    // Ghostscript makes a page that may blend into one bitmap.
    let [blended, plain] = [1, 2].map(|page| ask(page, "pxlmono").len());
    assert!(10 * plain < blended, "{plain} and {blended} bytes");
    let inks = ask(2, "inkcov");
    let is_used = inks.split_whitespace().take(4).map(|ink| ink != "0.00000");
    assert_eq!(
        Vec::from_iter(is_used),
        [false, false, false, true],
        "{inks}"
    );
}

#[test]
fn a_shadow_is_not_a_second_text_and_each_glyph_ends_in_white_space() {
    let mut desk = Desk::new();
    desk.page(|desk| desk.text((family::TIMES, style::SHADOW), mode::COPY, 20, b"Shade"));
    let file = desk.finish("shadow").ask("qpdf --qdf FILE -");
    // Most readers copy all that is shown, whatever it is marked as.
    assert_eq!(file.matches("(Shade)").count(), 1);
    // pdf.js does not see an EI that is its stream's last two bytes.
    let bytes = String::from_utf8_lossy(&desk.pdf.medium().bytes);
    assert_eq!(bytes.matches("\nEI\n\nendstream").count(), 5);
}

#[test]
fn finishing_takes_no_more_than_was_said_however_many_fonts_there_are() {
    let mut desk = Desk::new();
    let tail = desk.page(|desk| {
        (0..150).for_each(|font| desk.text((1000 + font, 0), mode::COPY, 5 * font as i16, b"!\xFF"))
    });
    let before = desk.pdf.medium().bytes.len();
    let pdf = desk.finish("fonts");
    assert!(pdf.bytes <= before + tail && pdf.text().matches('!').count() == 150);
}

#[test]
fn every_paper_has_its_size_either_way_up() {
    for (paper_type, (width, height)) in
        (0..).zip([(612, 792), (612, 1008), (595, 842), (499, 709), (684, 297)])
    {
        for is_upright in [true, false] {
            let mut desk = Desk::new();
            desk.record.paper_type = paper_type;
            desk.record.style ^= if is_upright {
                0
            } else {
                Style::PORTRAIT.bits()
            };
            record::validate(&mut desk.record, true);
            desk.page(|_| {});
            let (across, down) = if is_upright {
                (width, height)
            } else {
                (height, width)
            };
            let size = desk.finish("paper").information("Page size");
            assert!(
                size.starts_with(&format!("{across} x {down} pts")),
                "{size}"
            );
        }
    }
}
