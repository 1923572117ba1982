//! What the two dialogs do to the record. How they look is tested on real GS/OS.

use crate::support::*;
use iigs_tests::harness::Action::{self, Click, CommandKey, Key, Type};
use iigs_tests::harness::{Entry, Machine, Rect, Setup, Shortage, field, long, w_dev};
use virtual_printer::Model;

const ESCAPE: u8 = 0x1B;

fn machine_and_record() -> (Machine, u32) {
    let mut machine = boot(Setup::new(Model::Color2400));
    let record = machine.new_record();
    (machine, record)
}

/// True if the dialog was confirmed.
fn converse(machine: &mut Machine, entry: Entry, record: u32, actions: &[Action]) -> bool {
    machine.actions = actions.iter().copied().collect();
    let reply = machine.call(entry, &long(record));
    assert_eq!(reply.error, 0);
    machine.expect_tidy();
    reply.result != 0
}

#[test]
fn page_setup_changes_the_record_and_validates_it() {
    let (mut machine, record) = machine_and_record();
    let actions = [Click("B5"), Click("Condensed"), Key(b'q'), Key(b'\r')];
    assert!(converse(&mut machine, Entry::StyleDialog, record, &actions));
    assert_eq!(
        machine.chosen_buttons,
        ["B5", "Condensed", "Portrait", "100%", "Manual", "180 dpi"]
    );
    assert_eq!(
        machine.field(record, field::W_DEV),
        DRAFT ^ w_dev::CONDENSED
    );
    assert_eq!(machine.field(record, field::FEED), 0);
    assert_eq!(machine.page_rect(record), Rect::new(0, 0, 675, 530));
}

#[test]
fn the_print_dialog_sets_copies_a_range_and_colour() {
    let (mut machine, record) = machine_and_record();
    let actions = [
        Type(0, "12"),
        Type(1, "7"),
        Type(2, "3"),
        Click("Color"),
        Click("Print"),
    ];
    assert!(converse(&mut machine, Entry::JobDialog, record, &actions));
    let fields = [
        field::COPIES,
        field::FIRST_PAGE,
        field::LAST_PAGE,
        field::W_DEV,
    ];
    assert_eq!(
        fields.map(|at| machine.field(record, at)),
        [12, 3, 7, w_dev::DEFAULT | w_dev::COLOUR]
    );
}

#[test]
fn a_cancelled_dialog_leaves_the_record_alone() {
    let (mut machine, record) = machine_and_record();
    let before = machine.record_bytes(record);
    for entry in [Entry::StyleDialog, Entry::JobDialog] {
        for way_out in [Click("Cancel"), Key(ESCAPE), CommandKey(b'.')] {
            let actions = [Click("Manual"), Key(b'?'), way_out];
            assert!(!converse(&mut machine, entry, record, &actions));
            expect_alerts(&mut machine, &["StyleWriter.RS"]);
            assert_eq!(machine.record_bytes(record), before);
        }
    }
}

#[test]
fn the_title_names_the_port() {
    for (port_driver, words) in [("Printer", "Printer Port"), ("Modem", "Modem Port")] {
        let (mut machine, record) = machine_and_record();
        machine.setup.port_driver = port_driver;
        converse(&mut machine, Entry::JobDialog, record, &[Key(ESCAPE)]);
        assert!(machine.dialog_texts.iter().any(|text| text.contains(words)));
    }
}

#[test]
fn a_dialog_that_runs_out_of_memory_is_cancelled() {
    let actions = [Click("Manual"), Key(b'\r')];
    for entry in [Entry::StyleDialog, Entry::JobDialog] {
        let (mut machine, record) = machine_and_record();
        assert!(converse(&mut machine, entry, record, &actions));
        // The saved defaults were looked for when the record was made.
        let calls = machine.fallible_calls.iter().enumerate();
        for (index, &name) in calls.skip_while(|(_, name)| name.starts_with("Open")) {
            let _trial = Trial(format!("{entry:?}, {name} as call {index}"));
            let (mut machine, record) = machine_and_record();
            let before = machine.record_bytes(record);
            machine.shortage = Shortage::At(index);
            let is_confirmed = converse(&mut machine, entry, record, &actions);
            assert_eq!(is_confirmed, name == "PrGetPortDvrName");
            assert_eq!(machine.record_bytes(record) != before, is_confirmed);
            let is_told = name.starts_with("New");
            expect_alerts(&mut machine, &[alert::OUT_OF_MEMORY][..is_told.into()]);
        }
    }
}
