//! A damaged outline file is noticed. One that is forged to pass is still safe to draw from.

use crate::dots::{read, trace};
use iigs_outlines::supplied_faces;
use print_outline::Size;
use print_outline::format::{self, Flaw, Header, INDEX};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use toolbox_sys::Rect;

fn file(face: Index) -> Vec<u8> {
    face.get(supplied_faces()).1.bytes.clone()
}

/// As the drivers do.
fn check(file: &[u8]) -> Result<(), Flaw> {
    let start: &[u8; INDEX as usize] = file.first_chunk().ok_or(Flaw::Damaged)?;
    // SAFETY: any bytes are a header.
    let header: Header = unsafe { std::mem::transmute(*start) };
    header.check()?;
    let summed = file
        .get(Header::SUMMED.into()..header.length.into())
        .ok_or(Flaw::Damaged)?;
    let sum = format::checksum(summed.as_chunks().0.iter().copied().map(u16::from_le_bytes));
    (sum == header.checksum).then_some(()).ok_or(Flaw::Damaged)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_changed_byte_is_noticed(face: Index, place: Index, in_header: bool, bits in 1..=255_u8) {
        let mut file = file(face);
        prop_assert_eq!(check(&file), Ok(()));
        let place = place.index(if in_header { INDEX.into() } else { file.len() });
        file[place] ^= bits;
        prop_assert!(check(&file).is_err());
    }

    #[test]
    fn a_blank_block_or_a_lost_end_is_noticed(face: Index, place: Index, filler in prop_oneof![Just(0), Just(0xFF)]) {
        let mut file = file(face);
        let place = place.index(file.len() - 512);
        prop_assert!(check(&file[..place]).is_err());
        file[place..][..512].fill(filler);
        prop_assert!(check(&file).is_err());
    }

    #[test]
    fn nonsense_draws_without_a_panic(face: Index, changes: Vec<(Index, u8)>, is_noise: bool, sizes: [u16; 2], flags: [bool; 2], first: u8) {
        let mut file = file(face);
        let length = file.len();
        for (place, byte) in changes {
            // Noise reaches every glyph, and the other changes are in the header and the index.
            let places = (place.index(if is_noise { length } else { 500 })..length).step_by(if is_noise { 1009 } else { length });
            places.for_each(|place| file[place] = byte);
        }
        let size = Size::new(sizes[0] >> (sizes[0] % 8), sizes[1] >> (sizes[1] % 8), flags[0]);
        for code in (first % 16..=255).step_by(16) {
            if let Some(letter) = read(&file, code, &size) {
                trace(&letter, &Rect::new(-40, -10, 10, 40), flags[1], &mut |_| {});
            }
        }
    }
}

#[test]
fn a_later_version_is_told_from_damage() {
    let mut file = supplied_faces()[0].1.bytes.clone();
    file[4] += 1;
    assert_eq!(check(&file), Err(Flaw::TooNew));
}
