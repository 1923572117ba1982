//! Any jobs, with any trouble at any point.

use crate::world::{World, slow};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use stylewriter_protocol::Way;
use virtual_printer::Model;
use virtual_printer::Trouble::{CablePulled, Jam, OutOfPaper, SwitchedOff};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_page_comes_out_whole_and_in_order(
        model in select(&Model::ALL[..]),
        way in select(&[Way::Usual, Way::Cautious][..]),
        room in prop_oneof![2..12_usize, Just(100)],
        pages_in_jobs in prop::collection::vec(1..3_u64, 1..3),
        trouble in select(&[OutOfPaper, Jam, CablePulled, SwitchedOff][..]),
        after_bytes in 1000..150_000_u64,
    ) {
        let mut world = World::new(slow(model), room);
        world.way = way;
        world.machine.printer.inject(after_bytes, trouble);
        let mut all = Vec::new();
        for (job, pages) in (0..).zip(pages_in_jobs) {
            let seeds = Vec::from_iter((0..pages).map(|page| 10 * job + page));
            prop_assert_eq!(world.submit(&seeds), Ok(()));
            all.extend(seeds);
        }
        world.assert_prints(&all);
    }
}
