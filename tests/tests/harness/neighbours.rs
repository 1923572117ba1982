//! Sharing the serial chip and the interrupts. The harness itself objects to a reset of a channel,
//! to an interrupt that is left pending, and to a chain that runs in a circle.

use crate::support::*;
use iigs_tests::harness::{NORMAL_SPEED, Port, Setup};
use virtual_printer::Model;

#[test]
fn beside_appletalk_the_driver_polls_and_never_masks_interrupts_for_long() {
    const LOCALTALK_LATENCY: u64 = 104 * NORMAL_SPEED / 1_000_000;
    let clean = CleanRun::small(Model::I);
    for (rom, has_appletalk_driver, card) in [
        (3, true, None),
        (3, false, None),
        (1, false, Some(Port::Modem)),
        (1, true, None),
    ] {
        let _trial = Trial(format!("ROM {rom}, driver {has_appletalk_driver}"));
        let mut machine = boot(Setup {
            appletalk: Some(Port::Modem),
            other_interrupts: Some(3001),
            rom,
            has_appletalk_driver,
            card,
            ..Setup::new(Model::I)
        });
        assert_eq!(clean.print_on(&mut machine), 0);
        assert_eq!(take_pages(&mut machine), clean.pages);
        assert!(machine.others_served > 100);
        assert_eq!((machine.others_passed_on, machine.others_missed()), (0, 0));
        assert!(
            (1..LOCALTALK_LATENCY).contains(&machine.longest_masked),
            "{} cycles",
            machine.longest_masked
        );
    }
}

#[test]
fn appletalk_is_named_even_without_its_gsos_driver() {
    for (rom, card) in [(3, None), (1, Some(Port::Printer))] {
        let mut machine = boot(Setup {
            appletalk: Some(Port::Printer),
            has_appletalk_driver: false,
            rom,
            card,
            ..Setup::new(Model::I)
        });
        let record = envelope(&mut machine, DRAFT);
        assert_eq!(machine.print(record, &[&numbered(1)]), PORT_NOT_ON);
        expect_alerts(&mut machine, &["Printer Port is in use by AppleTalk"]);
    }
}

#[test]
fn a_port_that_another_program_has_claimed_is_refused_and_the_other_prints() {
    let claimed = |port| {
        boot(Setup {
            claimed: Some(port),
            ..Setup::new(Model::I)
        })
    };
    let mut machine = claimed(Port::Printer);
    let record = envelope(&mut machine, DRAFT);
    assert_eq!(machine.print(record, &[&numbered(1)]), PORT_NOT_ON);
    expect_alerts(&mut machine, &["Printer Port is in use by another program"]);
    assert_eq!(machine.scc_accesses(Port::Printer), 0);
    assert_eq!(
        print_well(&mut claimed(Port::Modem), DRAFT, &[&numbered(1)]).len(),
        1
    );
}

#[test]
fn a_program_that_hooks_later_keeps_its_place_and_can_leave_at_any_time() {
    let clean = CleanRun::small(Model::I);
    for pages_before_it_leaves in [1, 2] {
        let mut machine = boot(Setup::new(Model::I));
        machine.neighbour_comes_when_hooked = true;
        for _ in 0..pages_before_it_leaves {
            assert_eq!(clean.print_on(&mut machine), 0);
            assert_eq!(take_pages(&mut machine), clean.pages);
            assert!(machine.neighbour_is_first());
            assert_eq!(machine.jumps_left(), 1);
        }
        // It puts back the address that it found, which is the driver's.
        machine.toggle_neighbour();
        machine.let_pass(SECOND);
        assert_eq!(clean.print_on(&mut machine), 0);
        assert_eq!(take_pages(&mut machine), clean.pages);
        // They are taken back, unless the driver has made others since.
        assert_eq!(machine.jumps_left(), pages_before_it_leaves - 1);
    }
}

#[test]
fn a_program_that_hooked_earlier_gets_its_vectors_back() {
    let mut machine = boot(Setup::new(Model::I));
    machine.toggle_neighbour();
    assert_eq!(print_well(&mut machine, DRAFT, &[&numbered(1)]).len(), 1);
    assert!(machine.neighbour_is_first() && machine.jumps_left() == 0);
}

#[test]
fn an_interrupt_that_only_a_command_clears_is_cleared() {
    let clean = CleanRun::small(Model::I);
    for (cable, port_driver) in [(Port::Printer, "Printer"), (Port::Modem, "Modem")] {
        let mut machine = boot(Setup {
            has_sticky_interrupt: true,
            cable,
            port_driver,
            ..Setup::new(Model::I)
        });
        assert_eq!(clean.print_on(&mut machine), 0);
        assert_eq!(take_pages(&mut machine), clean.pages);
    }
}
