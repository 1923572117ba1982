//! Technical Note 35's conventions. The harness checks the stack, D, B and the carry at every call.

use crate::support::*;
use iigs_tests::harness::{Entry, Machine, Port, Rect, Reply, Setup, field, long, w_dev};
use virtual_printer::{Cartridge, Model, Trouble};

const STYLEWRITER: u16 = 101;
const RECORD_CALLS: [Entry; 5] = [
    Entry::Default,
    Entry::Validate,
    Entry::StyleDialog,
    Entry::JobDialog,
    Entry::GetPageOrientation,
];

fn success(result: u32) -> Reply {
    Reply { error: 0, result }
}

#[test]
fn the_header_announces_a_new_style_driver_with_17_calls() {
    assert_eq!(machine().header(), [0, 17]);
}

#[test]
fn the_version_is_1_0() {
    let version = [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
    ];
    let version = u16::from_be_bytes(version.map(|part| part.parse().unwrap()));
    assert_eq!(
        machine().call(Entry::DriverVersion, &[]),
        success(version.into())
    );
}

#[test]
fn the_reserved_call_is_refused() {
    assert_eq!(machine().call(Entry::Reserved, &[]).error, 0x130A);
}

#[test]
fn get_device_name_tells_the_port_driver_what_apples_does() {
    let mut machine = machine();
    assert_eq!(machine.call(Entry::GetDeviceName, &[]), success(0));
    assert_eq!(machine.device_names, ["=", "IJ10", "*"]);
}

#[test]
fn the_error_is_what_was_set_until_a_document_is_opened() {
    let mut machine = machine();
    assert_eq!(machine.error(), 0);
    assert_eq!(machine.call(Entry::SetError, &[0x4242]), success(0));
    assert_eq!([machine.error(), machine.error()], [0x4242; 2]);
    assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
}

#[test]
fn the_default_record_suits_the_screen_mode_and_is_valid() {
    for (is_640, width) in [(true, 640), (false, 320)] {
        let mut machine = boot(Setup {
            is_640,
            ..Setup::new(Model::I)
        });
        let record = machine.new_record();
        assert_eq!(machine.page_rect(record), Rect::new(0, 0, 378, width));
        let fields = [field::VERSION, field::DEVICE, field::W_DEV, field::COPIES];
        assert_eq!(
            fields.map(|at| machine.field(record, at)),
            [0x0100, STYLEWRITER, w_dev::DEFAULT, 1]
        );
        assert_eq!(machine.call(Entry::Validate, &long(record)), success(0));
    }
}

#[test]
fn validation_keeps_settings_and_resets_garbage() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    assert_eq!(machine.call(Entry::Validate, &long(record)), success(1));
    assert_eq!(machine.page_rect(record), Rect::new(0, 0, 130, 640));
    assert_eq!(machine.field(record, field::W_DEV), DRAFT);

    let default = machine.new_record();
    let mut random = fastrand::Rng::with_seed(35);
    for _ in 0..20 {
        let garbage = machine.new_block(&[(); 140].map(|()| random.u8(..)));
        assert_eq!(machine.call(Entry::Validate, &long(garbage)), success(1));
        assert_eq!(machine.record_bytes(garbage), machine.record_bytes(default));
    }
}

#[test]
fn the_fourth_byte_of_a_handle_is_ignored() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    let reply = machine.call(Entry::Validate, &long(record | 0xAB00_0000));
    assert_eq!(reply, success(1));
}

#[test]
fn the_orientation_is_read_from_the_record_which_stays_as_it_is() {
    let mut machine = machine();
    for (style, orientation) in [(DRAFT, 0), (DRAFT ^ w_dev::LANDSCAPE, 1)] {
        let record = envelope(&mut machine, style);
        let before = machine.record_bytes(record);
        let reply = machine.call(Entry::GetPageOrientation, &long(record));
        assert_eq!(reply, success(orientation));
        assert_eq!(machine.record_bytes(record), before);
    }
}

#[test]
fn a_null_wild_or_short_handle_is_no_print_record() {
    let mut machine = machine();
    for handle in [0, 0x12_3456, machine.new_block(&[0; 139])] {
        for entry in RECORD_CALLS {
            machine.call(Entry::SetError, &[0]);
            let reply = machine.call(entry, &long(handle));
            assert_eq!(
                (reply.error, reply.result),
                (NO_PRINT_RECORD, 0),
                "{entry:?}"
            );
            assert_eq!(machine.error(), NO_PRINT_RECORD);
        }
        assert_eq!(machine.print(handle, &[&sampler()]), NO_PRINT_RECORD);
    }
    assert_eq!(machine.printer().received(), 0);
    assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
}

#[test]
fn a_driver_loaded_in_the_middle_of_a_print_loop_says_bozo() {
    for (entry, longs) in [
        (Entry::OpenPage, 2),
        (Entry::ClosePage, 1),
        (Entry::CloseDocument, 1),
        (Entry::PictureFile, 3),
    ] {
        let mut machine = machine();
        let port = machine.new_port();
        let reply = machine.call(entry, &long(port).repeat(longs));
        assert_eq!((reply.error, machine.error()), (BOZO, BOZO), "{entry:?}");
        machine.expect_tidy();
    }
}

/// The type and the characteristics. The first result is pushed first, and so is the high word.
fn specs(machine: &mut Machine) -> [u16; 2] {
    let reply = machine.call(Entry::GetPrinterSpecs, &[]);
    assert_eq!(reply.error, 0);
    expect_alerts(machine, &[]);
    long(reply.result)
}

#[test]
fn the_specs_say_whether_the_printer_can_print_in_colour() {
    for model in Model::ALL {
        for cartridge in [Cartridge::Black, Cartridge::Colour] {
            let mut setup = Setup::new(model);
            setup.printer.cartridge = cartridge;
            let mut machine = boot(setup);
            let has_colour = model.is_colour() && cartridge == Cartridge::Colour;
            assert_eq!(
                specs(&mut machine),
                [STYLEWRITER, 1 + u16::from(has_colour)]
            );
            machine.expect_tidy();
            assert_eq!(take_pages(&mut machine), []);
        }
    }
}

#[test]
fn the_specs_of_an_absent_printer_are_unknown_until_it_has_printed() {
    let mut machine = boot(Setup::new(Model::Color2400));
    machine.printer().inject(0, Trouble::SwitchedOff);
    assert_eq!(specs(&mut machine), [STYLEWRITER, 0]);
    let asked_at = machine.time();
    assert_eq!(specs(&mut machine), [STYLEWRITER, 0]);
    assert!(machine.time() - asked_at < SECOND / 10, "it looked again");
    assert_eq!(machine.error(), 0);
    machine.printer().clear_all();
    print_well(&mut machine, DRAFT, &[&numbered(1)]);
    assert_eq!(specs(&mut machine), [STYLEWRITER, 2]);
}

#[test]
fn the_specs_are_not_looked_for_on_appletalks_port() {
    let mut machine = boot(Setup {
        appletalk: Some(Port::Printer),
        ..Setup::new(Model::I)
    });
    assert_eq!(specs(&mut machine), [STYLEWRITER, 0]);
    assert_eq!(
        (machine.error(), machine.scc_accesses(Port::Printer)),
        (0, 0)
    );
}

#[test]
fn the_specs_can_be_asked_inside_a_document() {
    let clean = CleanRun::small(Model::Color2500);
    let mut machine = boot(Setup::new(Model::Color2500));
    let record = envelope(&mut machine, clean.style);
    let port = machine.open_document(record, 0);
    assert_eq!(specs(&mut machine), [STYLEWRITER, 2]);
    machine.print_page(port, 0, &clean.drawings);
    assert_eq!(machine.close_document(record, port), 0);
    assert_eq!(take_pages(&mut machine), clean.pages);
}
