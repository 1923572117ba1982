//! Our own corpus, which fits in one bank.

use crate::cases::{input, run};
use iigs_link::Linked;
use iigs_tests::cpu::BareMachine;
use iigs_tests::programs::{build, recipe};

const INPUTS: usize = 60;

/// The start of a bank, its very end, and odd places.
fn load_addresses(program: &Linked) -> [[u32; 2]; 3] {
    let [code, data] = iigs_link::omf::read(&program.omf)
        .unwrap()
        .map(|segment| segment.length as u32);
    [
        [0x02_0000, 0x03_0000],
        [0x06_0000 - code, (0x12_0000 - data) & !1],
        [0x7D_00F3, 0x04_37FE],
    ]
}

fn agrees_with_the_host(opt_level: &str) {
    let mut recipe = recipe("corpus");
    recipe.opt_level = opt_level.to_owned();
    let program = recipe.run().unwrap_or_else(|error| panic!("{error}"));
    let mut random = fastrand::Rng::with_seed(65816);
    for addresses in load_addresses(&program) {
        let mut machine = BareMachine::new(&program, addresses);
        for (case, on_host) in corpus::CASES.iter().enumerate() {
            for round in 0..INPUTS {
                let a = input(&mut random);
                let b = if round % 16 == 0 {
                    a
                } else {
                    input(&mut random)
                };
                let result = run(&mut machine, case as u16, a, b);
                assert_eq!(
                    result,
                    on_host(a, b),
                    "case {case} on {a:#x}, {b:#x} at {addresses:x?}"
                );
            }
        }
    }
}

#[test]
fn code_optimised_for_size_agrees_with_the_host() {
    agrees_with_the_host("s");
}

#[test]
fn code_optimised_for_speed_agrees_with_the_host() {
    agrees_with_the_host("2");
}

#[test]
fn far_accesses_cross_banks_and_touch_only_their_own_bytes() {
    let mut machine = BareMachine::new(&build("corpus"), [0x02_0000, 0x03_0000]);
    let address = 0x08_FFF1;
    let mut bytes = (100..141).collect::<Vec<u8>>();
    machine.lend(address, &bytes);
    let sum = run(&mut machine, corpus::FAR_CASE, address.into(), 40);
    bytes[..40].reverse();
    assert_eq!(machine.memory.bytes[address as usize..][..41], bytes);
    assert_eq!(
        sum,
        bytes
            .windows(2)
            .map(|pair| u64::from(u16::from_le_bytes([pair[0], pair[1]])))
            .sum()
    );
}

#[test]
fn a_panic_comes_back_to_its_catch_or_else_to_the_entry() {
    let mut machine = BareMachine::new(&build("corpus"), [0x02_0000, 0x03_0000]);
    assert_eq!(
        run(&mut machine, corpus::PANIC_CASE, 3, 0x1234_5678_9ABC),
        0x1234_5678_9ABC
    );
    assert_eq!(
        run(&mut machine, corpus::PANIC_CASE, 4, 0x1234_5678_9ABC),
        !0x1234_5678_9ABC
    );
    assert_eq!(machine.call(999, &mut [0; 24]).0, 0xFFFF);
    assert_eq!(run(&mut machine, 0, 5, 6), corpus::CASES[0](5, 6));
}

#[test]
fn what_cannot_be_translated_is_refused_by_name() {
    for (feature, words) in [
        ("floats", ["refused::culprit", "floating point"]),
        ("relocation", ["refused::culprit", "unknown relocation"]),
        ("instruction", ["refused::culprit", "the instruction $AC0D"]),
        ("huge", ["refused::culprit::LARGEST", "64 KB"]),
    ] {
        let mut recipe = recipe("refused");
        recipe.features = feature.to_owned();
        let error = recipe.run().expect_err(feature).to_string();
        assert!(
            words.iter().all(|word| error.contains(word)),
            "{feature}: {error}"
        );
    }
}

#[test]
fn the_map_and_the_listing_name_rust_functions() {
    let program = build("corpus");
    assert!(program.map().starts_with("code 0000"));
    assert!(program.symbol("corpus::structures::many").unwrap().size > 20);
    assert!(program.listing.contains("; corpus::structures::many"));
}

#[test]
fn a_program_that_fits_in_a_bank_has_nothing_for_crossing_banks() {
    let program = build("corpus");
    assert_eq!(iigs_link::omf::read_all(&program.omf).unwrap().len(), 2);
    assert!(program.symbol("(between banks)").is_none());
}
