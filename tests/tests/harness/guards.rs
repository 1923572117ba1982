//! The harness's own checks can fire: each of these few-byte drivers breaks one rule.

use crate::support::*;
use iigs_link::{Symbol, omf};
use iigs_tests::gsos::Driver;
use iigs_tests::harness::{DRIVER_ID, Entry, Machine, SYSTEM_HANDLER, Setup};
use std::panic::{AssertUnwindSafe, catch_unwind};
use virtual_printer::Model;

type Code = Vec<u8>;

const PHA: &[u8] = &[0x48];
const PLA: &[u8] = &[0x68];
const SEI: &[u8] = &[0x78];
const CLI: &[u8] = &[0x58];
/// `lda #0`, `clc`, `rtl`
const RETURN: &[u8] = &[0xA9, 0, 0, 0x18, 0x6B];
/// `bra` to itself
const FOREVER: &[u8] = &[0x80, 0xFE];
/// Pushes the address of some free stack: `tsc`, `sbc #400`, `pea 0`, `pha`
const PUSH_SCRATCH: &[u8] = &[0x3B, 0xE9, 0x90, 0x01, 0xF4, 0, 0, 0x48];
/// Pushes the address of what was pushed last: `tsc`, `inc`, `pea 0`, `pha`
const PUSH_TOP: &[u8] = &[0x3B, 0x1A, 0xF4, 0, 0, 0x48];
/// Makes the handle on the stack the direct page's first long, and what it holds the second:
/// `tsc`, `phd`, `tcd`, `lda [1]`, `sta 5`, `ldy #2`, `lda [1],y`, `sta 7`, `pld`
const DEREFERENCE: &[u8] = &[
    0x3B, 0x0B, 0x5B, 0xA7, 1, 0x85, 5, 0xA0, 2, 0, 0xB7, 1, 0x85, 7, 0x2B,
];
const COMMAND_A: u32 = 0xE0_C039;
const DATA_A: u32 = 0xE0_C03B;

fn push(words: &[u16]) -> Code {
    let pea = |word: &u16| [&[0xF4][..], &word.to_le_bytes()].concat();
    words.iter().flat_map(pea).collect()
}

fn tool(number: u16) -> Code {
    [&[0xA2][..], &number.to_le_bytes(), &[0x22, 0, 0, 0xE1]].concat()
}

/// `sep #$20`, `lda #byte`, `sta f:at`, `rep #$20`
fn poke(at: u32, byte: u8) -> Code {
    let store = (at << 8 | 0x8F).to_le_bytes();
    [&[0xE2, 0x20, 0xA9, byte][..], &store, &[0xC2, 0x20]].concat()
}

fn set_register(register: u8, value: u8) -> Code {
    [
        SEI,
        &poke(COMMAND_A, register),
        &poke(COMMAND_A, value),
        CLI,
    ]
    .concat()
}

/// Leaves the handle on the stack.
fn new_handle(attributes: u16) -> Code {
    [
        push(&[0, 0, 0, 64, DRIVER_ID, attributes, 0, 0]),
        tool(0x0902),
    ]
    .concat()
}

/// Writes at `offset` in the block whose address is on top of the stack, and pulls that.
/// `tsc`, `phd`, `tcd`, `ldy #offset`, `sta [1],y`, `pld`, `pla`, `pla`
fn write_block(offset: u8) -> Code {
    vec![0x3B, 0x0B, 0x5B, 0xA0, offset, 0, 0x97, 1, 0x2B, 0x68, 0x68]
}

/// Leaves a block's address on the stack, under its handle.
fn block_and_handle(attributes: u16) -> Code {
    [&push(&[0, 0])[..], &new_handle(attributes), DEREFERENCE].concat()
}

fn complaint_of(run: impl FnOnce()) -> String {
    match catch_unwind(AssertUnwindSafe(run)) {
        Ok(()) => "none".into(),
        Err(panic) => *panic
            .downcast()
            .expect("the harness formats its complaints"),
    }
}

#[track_caller]
fn expect(wanted: &str, pieces: &[&[u8]]) {
    expect_of("start", wanted, pieces);
}

#[track_caller]
fn expect_of(procedure: &str, wanted: &str, pieces: &[&[u8]]) {
    let code = [&[0, 0, 17, 0], &pieces.concat()[..], RETURN].concat();
    let symbol = Symbol {
        name: procedure.into(),
        segment: omf::CODE,
        offset: 0,
        size: code.len() as u16,
    };
    let file = omf::write(&[code, vec![0; 2]].map(|bytes| omf::Segment {
        length: bytes.len(),
        bytes,
        relocations: Vec::new(),
    }));
    let setup = Setup {
        patience: 1,
        ..Setup::new(Model::I)
    };
    let mut machine = Machine::load(&file, &[symbol], setup).expect("it is a load file");
    let complaint = complaint_of(|| {
        machine.call(Entry::Reserved, &[]);
        machine.expect_tidy();
    });
    assert!(complaint.contains(wanted), "the complaint was: {complaint}");
}

#[test]
fn a_driver_that_keeps_the_rules_passes() {
    let block = block_and_handle(0x8000);
    let dispose = tool(0x1002);
    // `lda 7,s`, `pha`, twice: another copy of the address.
    let copy = [0xA3, 7, 0x48, 0xA3, 7, 0x48];
    expect(
        "none",
        &[&block, &copy, &write_block(62), &dispose, PLA, PLA],
    );
}

#[test]
fn stray_writes() {
    expect("a stray write to $000400", &[&poke(0x0400, 0)]);
    expect("a stray write to $E0C02D", &[&poke(0xE0_C02D, 0)]);
    // `sta 7,s` is just above the return addresses.
    expect("a stray write", &[&[0x83, 7]]);
    // `phk`, `plb`, `per` to itself, `plx`, `sta 0,x`
    expect(
        "a stray write",
        &[&[0x4B, 0xAB, 0x62, 0, 0, 0xFA, 0x9D, 0, 0]],
    );
    // A tool is told to put its result in the wrong place.
    expect(
        "a stray write to $000500",
        &[&push(&[0, 0x0500]), &tool(0xCD04)],
    );
}

#[test]
fn writes_past_a_block_or_to_one_that_has_gone_or_moved() {
    let locked = block_and_handle(0x8000);
    expect("a stray write", &[&locked, PLA, PLA, &write_block(63)]);
    expect("a stray write", &[&locked, &tool(0x1002), &write_block(0)]);
    let unlocked = block_and_handle(0);
    let another = new_handle(0);
    let pull_handles = PLA.repeat(4);
    expect(
        "a stray write",
        &[&unlocked, &another, &pull_handles, &write_block(0)],
    );
    expect(
        "a leaked handle",
        &[&locked, &another, &pull_handles, &write_block(0)],
    );
}

#[test]
fn the_transmit_interrupt_may_change_its_operands_but_not_its_opcodes() {
    for (distance, wanted) in [(5, "none"), (4, "which is no opcode")] {
        // `phb`, `phk`, `plb`, `per`, `plx`, `sta 0,x`, then its target `lda #0`, and `plb`
        let code = [
            0x8B, 0x4B, 0xAB, 0x62, distance, 0, 0xFA, 0x9D, 0, 0, 0xA9, 0, 0, 0xAB,
        ];
        expect_of("transmit_interrupt", wanted, &[&code]);
    }
}

#[test]
fn an_interrupt_hook_that_spoils_a_register() {
    const INY: u8 = 0xC8;
    const JML: u8 = 0x5C;
    // GetTick, and `bra` back to it.
    let wait = [&push(&[0, 0])[..], &tool(0x2503), PLA, PLA, &[0x80, 0xEF]].concat();
    let set_vector = tool(0x1003);
    // `phk`, `phk`, `per`
    let push_hook = [0x4B, 0x4B, 0x62, (set_vector.len() + wait.len()) as u8, 0];
    let hook = [&[INY, JML][..], &SYSTEM_HANDLER.to_le_bytes()[..3]].concat();
    expect(
        "changed a register",
        &[&push(&[4]), &push_hook, &set_vector, &wait, &hook],
    );
}

#[test]
fn disposed_memory_is_poison() {
    // `tsc`, `tcd`, `lda [1]`, `tax`: the harness names the tool number that was read.
    let call_what_is_there = [0x3B, 0x5B, 0xA7, 1, 0xAA, 0x22, 0, 0, 0xE1];
    expect(
        "$DBDB",
        &[
            &block_and_handle(0x8000),
            &tool(0x1002),
            &call_what_is_there,
        ],
    );
}

#[test]
fn registers_and_the_stack() {
    // `plx`, `ply`, then `pha` under them again.
    expect("an unbalanced stack", &[&[0xFA, 0x7A, 0x48, 0x5A, 0xDA]]);
    // `tcd`; `phk`, `plb`; `sed`
    for code in [&[0x5B][..], &[0x4B, 0xAB], &[0xF8], SEI] {
        expect("D, B and P changed", &[code]);
    }
    // `lda #1`, `clc`, `rtl`
    expect("the carry disagrees", &[&[0xA9, 1, 0, 0x18, 0x6B]]);
    expect("a stray write", &[&PHA.repeat(512)]);
    // `sep #$20`
    expect("without 16-bit registers", &[&[0xE2, 0x20], &tool(0x2503)]);
}

#[test]
fn hangs_and_wild_jumps() {
    expect("a hang", &[FOREVER]);
    expect("a hang", &[SEI, FOREVER]);
    expect("ran into $123456", &[&[0x5C, 0x56, 0x34, 0x12]]);
}

#[test]
fn leaks() {
    expect("a leaked handle", &[&new_handle(0), PLA, PLA]);
    expect("a leaked port", &[PUSH_SCRATCH, &tool(0x1804)]);
    expect(
        "a leaked picture",
        &[&push(&[0; 4]), &tool(0xB704), PLA, PLA],
    );
    expect(
        "a leaked dialog",
        &[&push(&[0; 7]), &tool(0x0A15), PLA, PLA],
    );
    expect("was disposed of", &[&push(&[1, 2]), &tool(0x1002)]);
}

#[test]
fn things_left_behind() {
    for vector in [0x04, 0x0C] {
        expect(
            "interrupt hook",
            &[&push(&[vector, 0, 0xC072]), &tool(0x1003)],
        );
    }
    // GetTSPtr, then a write to function $1C's entry.
    let table = [push(&[0, 0, 0, 0x1B]), tool(0x0901)].concat();
    expect(
        "patch of InstallWithStats",
        &[&table, &write_block(4 * 0x1C)],
    );
    expect("serial port's settings", &[&set_register(12, 0)]);
    expect("another cursor", &[&tool(0x0A12)]);
    expect("another port", &[&push(&[0, 0]), &tool(0x1B04)]);
    expect("buffers were left", &[&push(&[720, 16, 16]), &tool(0xCB04)]);
}

#[test]
fn one_block_may_stay_if_it_is_purgeable() {
    // `plx`, `ply`, `pea 1`, `phy`, `phx`: the level goes under the handle.
    let set_purge = [&[0xFA, 0x7A, 0xF4, 1, 0, 0x5A, 0xDA][..], &tool(0x2402)].concat();
    let unlocked = new_handle(0);
    expect("none", &[&unlocked, &set_purge]);
    expect("a leaked handle", &[&new_handle(0x8000), &set_purge]);
    expect(
        "a leaked handle",
        &[&unlocked, &set_purge, &unlocked, &set_purge],
    );
}

/// The block is pushed, and its address with it. Then the block is pulled.
fn gsos(number: u16, push_block: &[u8], words: usize) -> Code {
    let call = [0x22, 0xB0, 0x00, 0xE1];
    [
        push_block,
        PUSH_TOP,
        &push(&[number]),
        &call,
        &PLA.repeat(words),
    ]
    .concat()
}

#[test]
fn things_left_open() {
    // The path `*:A`
    let path = [&push(&[0x41, 0x3A2A, 3])[..], PUSH_TOP].concat();
    let create = gsos(0x2001, &[&path[..], &push(&[3])].concat(), 6);
    let open = gsos(0x2010, &[&path[..], &push(&[0, 2])].concat(), 7);
    let close = gsos(0x2014, &push(&[1, 1]), 2);
    expect("none", &[&create, &open, &close]);
    expect("a file was left open", &[&create, &open]);
    expect("closed that is not open", &[&close]);
    expect("preferences were left", &[&gsos(0x200C, &push(&[0, 1]), 2)]);
    expect(
        "port driver was left open",
        &[&push(&[0; 4]), &tool(0x1C13)],
    );
    expect("port driver was called out of turn", &[&tool(0x1F13)]);
    expect("Standard File was left", &[&push(&[0; 2]), &tool(0x0217)]);
}

#[test]
fn misuse_of_the_scc() {
    let fast = set_register(12, 0);
    let send = poke(DATA_A, 0);
    expect("not set to 57600", &[&send]);
    expect("written over", &[&fast, &send.repeat(3)]);
    expect("resets a channel", &[&set_register(9, 0x8A)]);
    expect("still leaving", &[&fast, &send, &set_register(11, 0x80)]);
    expect(
        "nobody claimed",
        &[&fast, &set_register(1, 2), &send, FOREVER],
    );
    expect("parted", &[&poke(COMMAND_A, 12), FOREVER]);
}

/// The real driver, said to have less stack than it has.
#[test]
fn rusts_stack_overflowing() {
    let mut symbols = Driver::our_symbols().to_vec();
    let stack = symbols.iter_mut().find(|symbol| symbol.name == "(stack)");
    let stack = stack.expect("the linker names it");
    stack.offset = stack.offset + stack.size - 400;
    stack.size = 400;
    let machine = Machine::load(Driver::our_file(), &symbols, Setup::new(Model::I));
    let mut machine = machine.expect("the linker made it");
    let complaint = complaint_of(|| drop(print_well(&mut machine, DRAFT, &[&sampler()])));
    assert!(complaint.contains("Rust's stack overflowed"), "{complaint}");
}
