//! The two drivers together, and ports that are not theirs to use.

use crate::script::*;
use crate::silentype::Twin;
use crate::spinwriter::typed;
use devices::Action::*;
use iigs_emulator::{File, Port, Rom};
use virtual_printer::{Model, StyleWriter};

/// Changes the stored settings in a driver's file, as the manuals tell users to.
fn patch(driver: &mut [u8], settings: &[u8]) {
    let label = b"SETTINGS:";
    let at = driver
        .windows(label.len())
        .position(|bytes| bytes == label)
        .unwrap();
    driver[at + label.len()..][..settings.len()].copy_from_slice(settings);
}

#[test]
#[ignore = "needs Apple's files"]
fn both_print_at_once_on_a_rom_01_with_one_megabyte() {
    let mut script = Script::new();
    script.machine.rom = Rom::Rom01;
    script.machine.megabytes = 1;
    // The modem port, 9600 baud, word processing.
    patch(&mut script.drivers[1], &[2, 7, 1]);
    let stylewriter = script.plug_stylewriter(Port::Printer, StyleWriter::new(Model::II));
    let wire = script.plug_recorder(Port::Modem, 9600);
    let lines = crate::prose(8, 60);
    let high_bits: Vec<u8> = lines.join("\r\n").bytes().map(|byte| byte | 0x80).collect();
    for (device, text) in [
        (SPINWRITER, lines.join("\n").into_bytes()),
        (SILENTYPE, high_bits),
    ] {
        script.choose(device);
        script.call(Open);
        script.write_file(text, 1);
    }
    script.call(Close);
    script.choose(SPINWRITER);
    script.call(Close);

    script.run();
    Twin::new()
        .write(lines.join("\r"))
        .matches("silentype-rom-01", &stylewriter.join().unwrap());
    assert_eq!(
        typed(&wire.join().unwrap()).sheets()[0].text(12, 8),
        lines.join("\n") + "\n"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_port_that_is_in_use_or_has_no_printer_is_refused() {
    const PRINTER_PORT_USE: u16 = 0;
    const APPLETALK: u8 = 2;
    let mut script = Script::new();
    let wire = script.plug_recorder(Port::Printer, 1200);
    let both_are_refused = |script: &mut Script| {
        for (device, error) in [(SILENTYPE, 0x25), (SPINWRITER, 0x26)] {
            script.choose(device);
            script.call(Open);
            script.fails_with(error);
        }
    };
    script.step(SetParameter, PRINTER_PORT_USE, &[APPLETALK]);
    both_are_refused(&mut script);
    script.step(SetParameter, PRINTER_PORT_USE, &[0]);
    let slot_1_is_a_card = |is: bool| {
        let others = "iigs.memory:read_u8(0xE0C02D) & ~2";
        format!(
            "iigs.memory:write_u8(0xE0C02D, {others} | {})",
            2 * u8::from(is)
        )
    };
    script.lua(&slot_1_is_a_card(true));
    both_are_refused(&mut script);
    script.lua(&slot_1_is_a_card(false));

    script.call(Open);
    script.choose(SILENTYPE);
    script.call(Open);
    script.fails_with(0x25);
    script.choose(SPINWRITER);
    script.write("Mine");
    script.call(Close);

    // Nothing is plugged into the modem port.
    script.control(SET_SETTINGS, &[10, 0, 2, 4, 0, 3, 12, 8, 0xC0, 3, 0x10, 2]);
    let off = script.call(Open);
    script.fails_with(0x28);

    let run = script.run();
    assert!(run[off].seconds < 11.0);
    let opening = b"\x1b>\r\x1b]L\x1b]W";
    assert_eq!(
        wire.join().unwrap(),
        [&opening[..], b"Mine\n\r"].concat(),
        "something else used the port"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_program_can_quit_to_prodos_8_with_both_open() {
    // JSR $BF00, with the QUIT call and its parameters.
    let quit = [0x20, 0x00, 0xBF, 0x65, 0x06, 0x20, 4, 0, 0, 0, 0, 0, 0];
    let mut script = Script::new();
    script
        .files
        .push(("Quit.System".into(), File::new(0xFF, 0x2000, quit)));
    let stylewriter = script.plug_stylewriter(Port::Printer, StyleWriter::new(Model::I));
    let wire = script.plug_recorder(Port::Modem, 1200);
    script.choose(SPINWRITER);
    script.control(SET_SETTINGS, &[10, 0, 2, 4, 1, 3, 12, 8, 0xC0, 3, 0x10, 2]);
    let open_and_write = |script: &mut Script, text| {
        for device in [SPINWRITER, SILENTYPE] {
            script.choose(device);
            script.call(Open);
            script.write(text);
        }
    };
    open_and_write(&mut script, "Before");
    script.step(Launch, 0, b":HD:Quit.System");
    open_and_write(&mut script, "After");
    script.call(Close);
    script.choose(SPINWRITER);
    script.call(Close);

    script.run();
    Twin::new()
        .write("\x1bSBefore\x0cAfter")
        .matches("silentype-quit", &stylewriter.join().unwrap());
    assert_eq!(
        typed(&wire.join().unwrap()).sheets()[0].text(12, 8),
        "Before\nAfter\n"
    );
}
