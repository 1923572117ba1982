//! FreeType reads the same fonts, and draws their letters in grey and with no fitting.

use crate::dots::{Dot, Dots, Em, draw};
use freetype::face::LoadFlag;
use iigs_outlines::{convert, supplied_faces};
use iigs_text::mac_roman;
use toolbox_sys::Rect;

/// In ems. Parabolas stand for cubic curves, stems have their face's usual width, and accented
/// letters share one body.
const CHANGE_OF_SHAPE: f64 = 0.008;

struct FreeType(freetype::Face<&'static [u8]>);

impl FreeType {
    fn new(font: &'static [u8]) -> Self {
        Self(
            freetype::Library::init()
                .unwrap()
                .new_memory_face2(font, 0)
                .unwrap(),
        )
    }

    /// `None` if the font lacks the letter.
    fn draw(&self, code: u8, em: Em) -> Option<Dots> {
        let index = self.0.get_char_index(mac_roman::to_unicode(code).into())?;
        let [across, up] = [em.across, em.up].map(|dots| (dots * 64.0) as isize);
        self.0.set_char_size(across, up, 72, 72).unwrap();
        self.0
            .load_glyph(index, LoadFlag::RENDER | LoadFlag::NO_HINTING)
            .unwrap();
        let glyph = self.0.glyph();
        let bitmap = self.0.glyph().bitmap();
        let top = -glyph.bitmap_top();
        let left = glyph.bitmap_left();
        let [a, b, c, d] =
            [top, left, top + bitmap.rows(), left + bitmap.width()].map(|edge| edge as i16);
        let mut cover = Dots::new(Rect::new(a, b, c, d));
        for y in 0..bitmap.rows() {
            for x in 0..bitmap.width() {
                let share = bitmap.buffer()[(y * bitmap.pitch() + x) as usize];
                cover.set((left + x, top + y), share);
            }
        }
        Some(cover)
    }
}

/// The dots that only one of the two has within `reach`.
fn strays(ours: &Dots, theirs: &Dots, reach: i32) -> Vec<Dot> {
    let alone = |one: &Dots, other: &Dots| {
        Vec::from_iter(one.inked().filter(|&dot| !other.has_ink_near(dot, reach)))
    };
    [alone(ours, theirs), alone(theirs, ours)].concat()
}

/// Each with its name, its outline file and its font.
fn faces() -> Vec<(String, Vec<u8>, FreeType)> {
    let supplied = supplied_faces().iter();
    let supplied = supplied.map(|(family, face, font)| {
        (
            format!("{family} {}", face.style),
            face.bytes.clone(),
            FreeType::new(font),
        )
    });
    let users = [
        ("DejaVu Sans", dejavu::sans::regular()),
        ("DejaVu Serif Italic", dejavu::serif::italic()),
    ];
    let users = users.map(|(name, font)| {
        (
            name.into(),
            convert(font).unwrap().remove(0).bytes,
            FreeType::new(font),
        )
    });
    supplied.chain(users).collect()
}

/// To some letters, whose dots `draw` gives.
fn objections(
    judge: &FreeType,
    codes: impl Iterator<Item = u8>,
    em: Em,
    draw: impl Fn(u8) -> Dots,
) -> Vec<String> {
    // Fitting rounds a line, an overshoot and a stem's width by up to half a dot each. So an edge
    // seldom moves by more than one dot, and never by two.
    let reach = (1.5 + CHANGE_OF_SHAPE * em.up) as i32;
    let mut faults = Vec::new();
    let mut moved = 0;
    let mut our_ink = 0.0;
    let mut their_ink = 0.0;
    for (code, theirs) in codes.filter_map(|code| Some((code, judge.draw(code, em)?))) {
        let ours = draw(code);
        let lost = strays(&ours, &theirs, reach + 1);
        faults.extend(lost.first().map(|dot| format!("{code:X}, {em:?}: {dot:?}")));
        moved += strays(&ours, &theirs, reach).len();
        our_ink += ours.ink();
        their_ink += theirs.ink();
    }
    if moved as f64 > our_ink / 1000.0 {
        faults.push(format!("{em:?}: {moved} of {our_ink} dots have moved"));
    }
    // A stem is a twentieth of the em or more, and is rounded to whole dots.
    if (our_ink / their_ink - 1.0).abs() > 0.02 + 0.5 / (em.across / 20.0) {
        faults.push(format!("{em:?}: {our_ink} dots against {their_ink}"));
    }
    faults
}

#[test]
fn letters_from_6_to_200_points_lie_where_freetypes_do_and_are_as_heavy() {
    // The points, the dots to an inch, and one in how many characters is tried.
    let trials = [
        (6, 180, 1),
        (6, 360, 1),
        (9, 360, 1),
        (12, 360, 1),
        (24, 360, 1),
        (72, 360, 7),
        (200, 360, 23),
    ];
    for (name, file, judge) in faces() {
        for (points, dpi, step) in trials {
            let em = Em::of(points, dpi);
            let codes = (b'!'..=0xFF).step_by(step).filter(|&code| code != 0x7F);
            let ours =
                |code| draw(&file, code, em, code % 2 == 0).expect("it has all that the font has");
            let faults = objections(&judge, codes, em, ours);
            assert!(faults.is_empty(), "{name}: {faults:#?}");
        }
    }
}

#[test]
fn freetype_objects_to_a_letter_that_is_moved_cut_or_in_another_style() {
    let faces = faces();
    let em = Em::of(12, 360);
    let judge = &faces[0].2;
    for code in *b"Hamburg" {
        let [plain, bold, italic] =
            [0, 1, 2].map(|style| draw(&faces[style].1, code, em, false).unwrap());
        let mut moved = Dots::new(Rect::new(-60, 0, 20, 60));
        let mut cut = plain.clone();
        for (x, y) in plain.inked() {
            moved.set((x + 3, y), 255);
            cut.set((x, y), if (-19..-13).contains(&y) { 0 } else { 255 });
        }
        let verdicts = [plain, moved, cut, bold, italic]
            .map(|dots| objections(judge, [code].into_iter(), em, |_| dots.clone()).is_empty());
        assert_eq!(
            verdicts,
            [true, false, false, false, false],
            "{}",
            code as char
        );
    }
}

/// Where a hairline meets a thick stroke, or a serif comes to a point, a single dot can be missing.
#[test]
fn no_stroke_drops_out_and_hardly_one_has_a_gap_of_a_dot() {
    let mut tried = 0;
    let mut with_gaps = 0;
    for (name, file, judge) in faces() {
        for code in (b'!'..=0xFF).filter(|&code| code != 0x7F) {
            let Some(large) = judge.draw(code, Em::of(40, 360)) else {
                continue;
            };
            let whole = large.pieces(1);
            let sizes = [(180, 6..=14), (360, 8..=14)].into_iter();
            for (points, dpi) in
                sizes.flat_map(|(dpi, points)| points.map(move |points| (points, dpi)))
            {
                for is_turned in [false, true] {
                    let dots = draw(&file, code, Em::of(points, dpi), is_turned).unwrap();
                    let has_gap = dots.pieces(1) > whole;
                    let is_broken =
                        has_gap && dots.pieces(2) > whole || (dots.ink() == 0.0) != (whole == 0);
                    assert!(
                        !is_broken,
                        "{name}, {code:X} at {points} points and {dpi} dpi, turned {is_turned}"
                    );
                    with_gaps += usize::from(has_gap);
                    tried += 1;
                }
            }
        }
    }
    println!("{with_gaps} of {tried} letters have a gap");
    assert!(with_gaps * 1000 < tried);
}
