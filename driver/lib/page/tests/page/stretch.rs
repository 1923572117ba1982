use crate::samples::{TABLE_320, TABLE_640, palette};
use stylewriter_page::stretch::{Edges, Fine, double_dots, stretch};

const PIXEL: Fine = 1 << 16;

/// `source` includes the byte on either side.
fn stretched(source: &[u8], is_640: bool, start: Fine, step: Fine, row_bytes: usize) -> Vec<u8> {
    let edges = Edges::new(&palette(
        if is_640 { &TABLE_640 } else { &TABLE_320 },
        is_640,
    ));
    let mut row = vec![0xA5; row_bytes];
    stretch(
        &mut row,
        is_640,
        &edges,
        start,
        step,
        source.len() as u16 - 2,
        |index| source[usize::from(index)],
    );
    row
}

fn pixels(bytes: &[u8], bits: usize) -> Vec<u8> {
    let of_byte = |&byte: &u8| (0..8 / bits).map(move |place| byte << (place * bits) >> (8 - bits));
    bytes.iter().flat_map(of_byte).collect()
}

/// The band pixels of `source`, each pixel of which is made 4 wide.
fn in_640(source: &[u8]) -> Vec<u8> {
    stretched(
        &[&[0xFF], source, &[0xFF]].concat(),
        true,
        0,
        8 * PIXEL,
        source.len() * 4,
    )
}

#[test]
fn a_black_pixel_beside_a_white_one_is_enlarged_on_its_own() {
    assert_eq!(
        in_640(&[0xCF, 0xF3]),
        [0xFF, 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0xFF]
    );
    // Two strokes are still lines, as in an m.
    assert_eq!(in_640(&[0x33]), [0x00, 0xFF, 0x00, 0xFF]);
}

#[test]
fn three_such_pairs_are_a_grey_and_both_greys_are_the_same() {
    assert_eq!(
        in_640(&[0xF3, 0x33]),
        [0xFF, 0xFF, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33]
    );
    assert_eq!(
        in_640(&[0xCC, 0xCF]),
        [0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0xFF, 0xFF]
    );
}

#[test]
fn a_dithered_colour_stays_dithered() {
    assert_eq!(
        in_640(&[0x11, 0x1F]),
        [0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0xFF, 0xFF]
    );
}

/// For each value in even columns, and then in odd ones: the dither that is nearest to its colour.
/// In the samples' table red becomes dark red and blue dark blue, and not both purple.
const SINGLES: [[u8; 4]; 2] = [[0x0, 0x4, 0xA, 0xF], [0x0, 0x1, 0xA, 0xF]];

#[test]
fn a_coloured_pixel_keeps_its_edges_and_its_hue_in_either_column() {
    assert_eq!(
        in_640(&[0xF7, 0xDF]),
        [0xFF, 0xFF, 0x44, 0xFF, 0xFF, 0x11, 0xFF, 0xFF]
    );
    assert_eq!(
        in_640(&[0xFE, 0xBF]),
        [0xFF, 0xFF, 0xFF, 0xAA, 0xAA, 0xFF, 0xFF, 0xFF]
    );
}

#[test]
fn for_a_transfer_mode_each_pixel_keeps_its_value() {
    let source = [0xFF, 0x7D, 0xFF];
    let mut row = [0; 4];
    stretch(
        &mut row,
        true,
        &Edges::of_values(true),
        0,
        8 * PIXEL,
        1,
        |index| source[usize::from(index)],
    );
    assert_eq!(row, [0x55, 0xFF, 0xFF, 0x55]);
}

/// What pixel `x` of the band should be, where it lies in the first or second half of nibble `index`.
fn wanted_pixel(nibbles: &[u8], index: usize, is_second_half: bool, x: usize, is_640: bool) -> u8 {
    let nibble = nibbles[index];
    let is_grey = nibbles[index - 2..=index + 2]
        .windows(3)
        .any(|three| three == [nibble; 3]);
    let half = |nibble: u8, is_second: bool| if is_second { nibble & 3 } else { nibble >> 2 };
    match nibble {
        _ if !is_640 => nibble,
        0x3 | 0xC if is_grey => half(0x3, x % 2 == 1),
        _ if !is_grey && half(nibble, false) != half(nibble, true) => {
            let single =
                SINGLES[usize::from(is_second_half)][usize::from(half(nibble, is_second_half))];
            half(single, x % 2 == 1)
        }
        _ => half(nibble, x % 2 == 1),
    }
}

#[test]
fn each_band_pixel_comes_from_the_source_pixel_over_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..4000 {
        let is_640 = rng.bool();
        let source = Vec::from_iter(
            (0..rng.usize(3..60))
                .map(|_| [0x00, 0xFF, 0x33, 0xCC, 0x3C, 0xF3, 0xCF, rng.u8(..)][rng.usize(..8)]),
        );
        let nibbles = pixels(&source, 4);
        let count = nibbles.len() as Fine - 4;
        // From a reduction to a map that fills all of the band's coordinates.
        let step = [
            9 * PIXEL,
            rng.i32(PIXEL / 8..20 * PIXEL),
            32_000 / count * PIXEL,
        ][rng.usize(..3)];
        let start = [rng.i32(-200 * PIXEL..200 * PIXEL), -(step / 2 * count)][rng.usize(..2)];
        let row = stretched(&source, is_640, start, step, rng.usize(1..=720));
        let row = pixels(&row, if is_640 { 2 } else { 4 });
        let edge = |at: Fine| ((at + PIXEL / 2) >> 16).clamp(0, row.len() as i32) as usize;
        for index in 0..count {
            let at = start + index * step;
            for (x, &pixel) in (edge(at)..).zip(&row[edge(at)..edge(at + step)]) {
                let wanted = wanted_pixel(
                    &nibbles,
                    index as usize + 2,
                    x >= edge(at + step / 2),
                    x,
                    is_640,
                );
                assert_eq!(
                    pixel, wanted,
                    "pixel {x} of {source:02X?} from {start} by {step}"
                );
            }
        }
    }
}

#[test]
fn doubling_dots_touches_only_their_new_place() {
    let mut rng = fastrand::Rng::with_seed(2);
    for bytes in [0, 1, 2, 152, 180, 181, 1000] {
        let mut before = Vec::from_iter((0..360).map(|_| rng.u8(..) * rng.u8(..2)));
        before[bytes.min(180)..2 * bytes.min(180)].fill(0);
        let mut row = before.clone();
        double_dots(&mut row, bytes);
        let bytes = bytes.min(180);
        let doubled = pixels(&before[..bytes], 1)
            .into_iter()
            .flat_map(|dot| [dot; 2]);
        assert_eq!(pixels(&row[..2 * bytes], 1), Vec::from_iter(doubled));
        assert_eq!(row[2 * bytes..], before[2 * bytes..]);
    }
}
