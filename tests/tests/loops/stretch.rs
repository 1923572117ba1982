//! Enlarging a row of screen pixels.

use crate::rig::{Rig, across_banks, far, runs};
use fastrand::Rng;
use loops::routine;
use stylewriter_page::stretch::{Edges, stretch};
use stylewriter_raster::SourceRow;
use toolbox_sys::far::bytes_of;

const EDGES: u16 = 40;
const ROW: u16 = 101;

#[test]
fn enlarge_row_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..3000 {
        let is_640 = rng.bool();
        let count = rng.u16(..60);
        let mut bytes = runs(&mut rng, usize::from(count) + 4, 3);
        // Dithers, and nibbles that begin or end one.
        let dither = rng.u8(..16);
        for byte in bytes.iter_mut().filter(|byte| ![0, 0xFF].contains(byte)) {
            let mut nibble = || if rng.bool() { dither } else { rng.u8(..16) };
            *byte = nibble() << 4 | nibble();
        }
        let address = across_banks(&mut rng, bytes.len());
        rig.put_far(address, &bytes);
        let source = SourceRow {
            bytes: far(address),
            start: rng.i32(-40 << 16..40 << 16),
            first: rng.u16(..2),
            count,
            last: [count, count + 1, u16::MAX][rng.usize(..3)].max(1),
            index_mask: [3, u16::MAX, u16::MAX][rng.usize(..3)],
            is_640: is_640.into(),
            step: rng.i32(1 << 12..1 << 21) >> rng.u8(..3),
        };
        let edges = Edges::of_values(is_640);
        let edges = if is_640 && rng.bool() {
            edges.at_odd_column()
        } else {
            edges
        };
        // SAFETY: it is only arrays of bytes.
        let edge_bytes: &[u8; size_of::<Edges>()] = unsafe { &*(&raw const edges).cast() };
        rig.put_near(0, bytes_of(&source));
        rig.put_near(EDGES, edge_bytes);
        let length = rng.u16(1..=720);
        rig.call(routine::ENLARGE_ROW, 0, [ROW, length, EDGES]);

        let byte = |index: u16| {
            let readable = if index == 0 {
                source.first
            } else {
                index.min(source.last)
            };
            bytes[usize::from(readable & source.index_mask)]
        };
        let row = &mut rig.near[ROW.into()..][..length.into()];
        stretch(row, is_640, &edges, source.start, source.step, count, byte);
        rig.assert_same_memory(round);
    }
}
