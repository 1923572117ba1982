//! Reading a glyph out of a strike.

use crate::rig::{Rig, across_banks, far, runs};
use fastrand::Rng;
use iigs_tests::twins;
use loops::routine;
use stylewriter_raster::Bits;
use toolbox_sys::far::bytes_of;

const SLABS: u16 = 101;

fn strike(rng: &mut Rng, stride: usize, rows: usize) -> Vec<u8> {
    let mut row = vec![0; stride];
    let changes_in_256 = [0, 40, 255][rng.usize(..3)];
    let next_row = |index| {
        if index == 0 || rng.u8(..) < changes_in_256 {
            row = match rng.u8(..6) {
                0 => vec![[0x00, 0xFF, 0x55, 0xAA][rng.usize(..4)]; stride],
                1 => {
                    row[rng.usize(..stride)] ^= 1 << rng.u8(..8);
                    row.clone()
                }
                _ => runs(rng, stride, 3),
            };
        }
        row.clone()
    };
    (0..rows).flat_map(next_row).collect()
}

#[test]
fn find_slabs_agrees_with_its_twin() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..1500 {
        let skip = rng.u16(..8);
        let width = [1, 254, rng.u16(1..=254), rng.u16(1..20), rng.u16(1..20)][rng.usize(..5)];
        let rows = if rng.u8(..15) == 0 {
            rng.u16(254..600)
        } else {
            rng.u16(..40)
        };
        let stride = (skip + width).div_ceil(8) + rng.u16(..3);
        let start = across_banks(&mut rng, usize::from(rows * stride));
        rig.put_far(start, &strike(&mut rng, stride.into(), rows.into()));
        let bits = Bits {
            start: far(start),
            stride,
            rows,
            skip,
            width,
        };
        let room = [1792, 1792, rng.u16(250..300)][rng.usize(..3)];
        rig.put_near(0, bytes_of(&bits));
        let (size, _) = rig.call(routine::FIND_SLABS, 0, [SLABS, room, 0]);

        let slabs = twins::find_slabs(&rig.far, &bits, room.into());
        assert_eq!(usize::from(size), slabs.len(), "round {round}");
        // The rest of the room is the loop's to scribble in.
        let scribbled = rig.near_after_call()[SLABS.into()..][..room.into()].to_vec();
        rig.put_near(SLABS, &scribbled);
        rig.put_near(SLABS, &slabs);
        rig.assert_same_memory(round);
    }
}
