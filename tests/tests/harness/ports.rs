//! The two serial ports, interrupts, and the speed of the CPU.

use crate::for_each_family;
use crate::support::*;
use iigs_tests::harness::{Entry, Machine, NORMAL_SPEED, Port, Setup};
use virtual_printer::{Model, Trouble};

for_each_family!(every_kind_of_machine_prints_the_same_page);

const PORTS: [(Port, Port, &str, &str); 2] = [
    (Port::Printer, Port::Modem, "Printer", "Printer Port"),
    (Port::Modem, Port::Printer, "Modem", "Modem Port"),
];

fn on_port(cable: Port, port_driver: &'static str) -> Setup {
    Setup {
        cable,
        port_driver,
        ..Setup::new(Model::I)
    }
}

#[test]
fn either_port_prints_and_the_other_is_never_touched() {
    let clean = CleanRun::small(Model::I);
    for (port, other, name, _) in PORTS {
        for (card, appletalk) in [(None, None), (Some(other), None), (None, Some(other))] {
            let mut machine = boot(Setup {
                card,
                appletalk,
                ..on_port(port, name)
            });
            assert_eq!(clean.print_on(&mut machine), 0);
            assert_eq!(take_pages(&mut machine), clean.pages);
            assert_eq!(machine.scc_accesses(other), 0);
        }
    }
}

#[test]
fn only_the_first_two_letters_of_the_port_drivers_name_count() {
    for (port, name) in [(Port::Printer, "PRINTER.V2"), (Port::Modem, "mo")] {
        let mut machine = boot(on_port(port, name));
        assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
    }
}

/// Returns the alert.
fn refusal(machine: &mut Machine) -> String {
    let record = envelope(machine, DRAFT);
    assert_eq!(machine.print(record, &[&sampler()]), PORT_NOT_ON);
    assert_eq!(machine.printer().received(), 0);
    assert_eq!(machine.alerts.len(), 1);
    machine.alerts.remove(0)
}

#[test]
fn a_port_that_is_anothers_is_left_alone_and_named() {
    for (port, other, name, title) in PORTS {
        for (card, appletalk, owner) in [
            (Some(port), None, "Your Card"),
            (None, Some(port), "AppleTalk"),
            // A ROM 01 runs AppleTalk with the port's slot set to Your Card.
            (Some(port), Some(port), "AppleTalk"),
        ] {
            let mut machine = boot(Setup {
                card,
                appletalk,
                ..on_port(port, name)
            });
            let alert = refusal(&mut machine);
            assert!(alert.contains(title) && alert.contains(owner), "{alert}");
            assert_eq!([port, other].map(|port| machine.scc_accesses(port)), [0, 0]);
        }
    }
}

#[test]
fn clearing_the_error_does_not_bring_a_refused_port_into_use() {
    let mut machine = boot(Setup {
        appletalk: Some(Port::Modem),
        ..on_port(Port::Modem, "Modem")
    });
    let record = envelope(&mut machine, DRAFT);
    let port = machine.open_document(record, 0);
    machine.call(Entry::SetError, &[0]);
    machine.print_page(port, 0, &numbered(1));
    assert_eq!(machine.close_document(record, port), ABORTED);
    assert_eq!(Port::BOTH.map(|port| machine.scc_accesses(port)), [0, 0]);
}

#[test]
fn a_port_driver_for_no_serial_port_is_refused() {
    for name in ["Parallel.Card", "AppleTalk", ""] {
        let mut machine = boot(on_port(Port::Printer, name));
        assert!(refusal(&mut machine).contains(alert::PORT_UNUSABLE));
        assert_eq!(Port::BOTH.map(|port| machine.scc_accesses(port)), [0, 0]);
    }
}

#[test]
fn a_port_driver_that_says_its_port_is_off_is_believed() {
    let mut machine = boot(Setup::new(Model::I));
    machine.setup.port_driver_is_safe = false;
    assert!(refusal(&mut machine).contains("Printer Port is not available"));
    machine.setup.port_driver_is_safe = true;
    assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
}

#[test]
fn a_printer_on_the_other_port_is_not_found_until_that_is_chosen() {
    let mut machine = boot(on_port(Port::Printer, "Modem"));
    let record = envelope(&mut machine, DRAFT);
    assert_eq!(machine.print(record, &[&numbered(1)]), ABORTED);
    expect_alerts(&mut machine, &["answers on the Modem Port"]);
    machine.setup.port_driver = "Printer";
    assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
}

#[test]
fn a_change_of_port_starts_a_new_job() {
    let mut machine = boot(Setup::new(Model::I));
    let first = print_well(&mut machine, DRAFT, &[&sampler()]);
    machine.setup.port_driver = "Modem";
    machine.plug_into(Port::Modem);
    assert_eq!(print_well(&mut machine, DRAFT, &[&sampler()]), first);
    assert_eq!(machine.printer().resets(), 2);
}

fn every_kind_of_machine_prints_the_same_page(model: Model) {
    let clean = CleanRun::small(model);
    for (seed, (speed, is_masked)) in (2..).zip([(1, true), (6, false), (3, true)]) {
        let mut setup = Setup {
            cycles_per_second: speed * NORMAL_SPEED,
            is_masked,
            ..seeded(model, seed)
        };
        // The printer objects to a driver that hurries it.
        setup.printer.reset_time = SECOND * 5 / 2;
        let mut machine = boot(setup);
        let _trial = Trial(format!("{speed} times as fast, masked: {is_masked}"));
        assert_eq!(clean.print_on(&mut machine), 0);
        assert_eq!(take_pages(&mut machine), clean.pages);
        assert_eq!(machine.receiver_overruns(), 0);
    }
}

#[test]
fn a_time_out_is_as_long_on_any_machine() {
    for (speed, is_masked, skips_waits) in [
        (1, false, true),
        (2, false, false),
        (1, true, true),
        (2, true, false),
    ] {
        let mut machine = boot(Setup {
            cycles_per_second: speed * NORMAL_SPEED,
            is_masked,
            skips_waits,
            ..Setup::new(Model::I)
        });
        machine.printer().inject(0, Trouble::SwitchedOff);
        let record = envelope(&mut machine, DRAFT);
        assert_eq!(machine.print(record, &[]), ABORTED);
        let seconds = machine.time().as_secs_f64();
        assert!((18.5..21.0).contains(&seconds), "{seconds}");
    }
}

#[test]
fn skipping_waits_changes_nothing_that_is_sent() {
    let setup = Setup {
        skips_waits: false,
        ..Setup::new(Model::II)
    };
    let skipped = CleanRun::small(Model::II);
    let unskipped = CleanRun::new(setup, DRAFT, sampler());
    assert_eq!(skipped.commands, unskipped.commands);
    assert!(skipped.time.abs_diff(unskipped.time) < SECOND / 2);
}

#[test]
fn another_devices_interrupts_are_all_passed_on() {
    let clean = CleanRun::small(Model::I);
    for period in [3001, 7919] {
        let mut machine = boot(Setup {
            other_interrupts: Some(period),
            ..seeded(Model::I, period)
        });
        assert_eq!(clean.print_on(&mut machine), 0);
        assert_eq!(take_pages(&mut machine), clean.pages);
        assert!(machine.others_passed_on > 100);
        assert_eq!(machine.others_missed(), 0);
    }
}
