//! .SPINWRITER's heartbeat task, which runs in other programs' time.

use crate::prose;
use crate::script::*;
use crate::spinwriter::typed;
use devices::Action::*;
use iigs_emulator::{Port, Rom};

const BOTTOM_OF_STACK: usize = 0x0100;

/// Opens the device in word-processing mode, with the lines waiting to be printed.
fn start_printing(script: &mut Script, lines: &[String]) {
    script.choose(SPINWRITER);
    script.control(SET_SETTINGS, &[10, 0, 1, 4, 1, 3, 12, 8, 0xC0, 3, 0x10, 2]);
    script.call(Open);
    script.write(lines.join("\r"));
}

#[test]
#[ignore = "needs Apple's files"]
fn a_beat_is_skipped_when_the_stack_is_nearly_full() {
    for rom in [Rom::Rom01, Rom::Rom03] {
        let lines = prose(12, 60);
        let mut script = Script::new();
        script.machine.rom = rom;
        let wire = script.plug_recorder(Port::Printer, 1200);
        start_printing(&mut script, &lines);
        let tops = (0x0120..=0x01C0_u16).rev().step_by(2);
        let waits = Vec::from_iter(tops.map(|top| (top, script.step(Idle, 6, &top.to_le_bytes()))));
        script.call(Close);

        let run = script.run();
        for &(top, wait) in &waits {
            let lowest = run[wait].number();
            let sent = run[wait].sent;
            println!(
                "{rom:?} at {top:04X}: {} bytes of stack, {sent} sent",
                usize::from(top) + 1 - lowest
            );
        }
        for &(top, wait) in &waits {
            assert!(
                run[wait].number() >= BOTTOM_OF_STACK,
                "overflow from {top:04X}"
            );
        }
        assert!(
            run.total(waits[0].1, waits[7].1).1 > 30,
            "it skips with room to spare"
        );
        assert_eq!(
            typed(&wire.join().unwrap()).sheets()[0].text(12, 8),
            lines.join("\n") + "\n"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_port_that_the_firmware_has_taken_is_left_alone_until_a_call_needs_it() {
    let lines = prose(4, 60);
    let mut script = Script::new();
    let wire = script.plug_recorder(Port::Printer, 1200);
    start_printing(&mut script, &lines);
    let before = script.step(Idle, 30, &[]);
    script.lua("spinwriter.port, spinwriter.online = 0xE0C039, false");
    script.step(Idle, 5, &[]);
    script.step(SetParameter, 0, &[]);
    script.step(Idle, 2, &[]);
    script.lua("spinwriter.port = nil");
    let taken = script.step(Idle, 60, &[]);
    let status = script.status(GET_STATUS, 2);
    // A card now has the slot, so the port cannot be taken back.
    script.lua("slots = iigs.memory:read_u8(0xE0C02D) iigs.memory:write_u8(0xE0C02D, slots | 2)");
    let refused = script.call(Flush);
    script.fails_with(0x26);
    script.lua("iigs.memory:write_u8(0xE0C02D, slots)");
    script.call(Close);

    let run = script.run();
    assert_ne!(run[before].sent, 0);
    assert_eq!(run.total(taken, refused).1, 0);
    assert_eq!(run[status].number(), 0x2001);
    assert_eq!(
        typed(&wire.join().unwrap()).sheets()[0].text(12, 8),
        lines.join("\n") + "\n"
    );
}
