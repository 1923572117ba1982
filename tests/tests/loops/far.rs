//! Moving a record's field between far memory and Rust's own.

use crate::rig::{Rig, across_banks};
use fastrand::Rng;
use loops::{FIELD, routine};

const NEAR: u16 = 100;
const BYTES: usize = 22;

#[test]
fn a_field_is_read_written_and_compared_across_banks() {
    let mut rng = Rng::with_seed(1);
    let mut rig = Rig::new(&mut rng);
    for round in 0..300 {
        let record = across_banks(&mut rng, 2 * BYTES);
        let field = record + u32::from(FIELD.offset());
        let mut bytes = [(); BYTES].map(|()| rng.u8(..));
        if round % 2 == 0 {
            rig.put_far(field, &bytes);
            rig.call(routine::READ_WORDS, record, [NEAR, 0, 0]);
            rig.put_near(NEAR, &bytes);
        } else {
            rig.put_near(NEAR, &bytes);
            rig.call(routine::WRITE_WORDS, record, [NEAR, 0, 0]);
            rig.put_far(field, &bytes);
        }
        rig.assert_same_memory(round);
        assert_eq!(rig.call(routine::COMPARE_WORDS, record, [NEAR, 0, 0]).0, 1);
        bytes[round % BYTES] ^= 1 << rng.u8(..8);
        rig.put_near(NEAR, &bytes);
        assert_eq!(rig.call(routine::COMPARE_WORDS, record, [NEAR, 0, 0]).0, 0);
    }
}
