//! Saving a dialog's choices as the defaults.

use crate::support::*;
use iigs_tests::harness::Action::{self, Click, Key};
use iigs_tests::harness::{Entry, Machine, Setup, field, long, w_dev};
use virtual_printer::Model;

const PATH: &str = "*:System:Drivers:StyleWriter.Def";
const A4: u16 = 2;
/// A4 and Condensed from Page Setup, and Color from Print, as the first driver that had defaults saved them.
const FORMAT_3: &[u8; 32] =
    b"DEF1\x03\0\0\0\x02\0\0\0\x02\x02\0\0\x01\x01\0\0\x01\x01\x01\0\x01\0\0\x01\0\0\0\0";

fn started_with(file: Option<&[u8]>) -> Machine {
    let mut machine = boot(Setup::new(Model::Color2400));
    machine
        .disk
        .files
        .extend(file.map(|file| (PATH.into(), file.into())));
    machine
}

fn converse(machine: &mut Machine, entry: Entry, actions: &[Action]) {
    let record = machine.new_record();
    machine.actions = actions.iter().copied().collect();
    machine.call(entry, &long(record));
    machine.expect_tidy();
}

/// Of a new record: its paper, and how its wDev differs from Apple's default.
fn defaults(machine: &mut Machine) -> (u16, u16) {
    let record = machine.new_record();
    (
        machine.field(record, field::PAPER_TYPE),
        machine.field(record, field::W_DEV) ^ w_dev::DEFAULT,
    )
}

#[test]
fn each_dialog_saves_its_own_choices_and_only_when_asked() {
    let mut machine = started_with(None);
    let ok = Key(b'\r');
    let cancel = Click("Cancel");
    let save = Click("As default");
    for actions in [
        &[Key(b'h'), ok][..],
        &[Key(b'h'), save, cancel],
        &[Key(b'h'), save, Key(b's'), ok],
    ] {
        converse(&mut machine, Entry::StyleDialog, actions);
        assert_eq!(
            (defaults(&mut machine), machine.disk.files.len()),
            ((LETTER, 0), 0)
        );
    }
    converse(
        &mut machine,
        Entry::StyleDialog,
        &[Click("A4"), Key(b'h'), save, ok],
    );
    converse(
        &mut machine,
        Entry::JobDialog,
        &[Click("Color"), Key(b's'), ok],
    );
    assert_eq!(
        defaults(&mut machine),
        (A4, w_dev::CONDENSED | w_dev::COLOUR)
    );
    assert_eq!(machine.disk.files[PATH], FORMAT_3);
}

#[test]
fn saved_defaults_are_for_new_records_and_other_drivers_records_alone() {
    let mut machine = started_with(Some(FORMAT_3));
    assert_eq!(
        defaults(&mut machine),
        (A4, w_dev::CONDENSED | w_dev::COLOUR)
    );
    let own = envelope(&mut machine, w_dev::DEFAULT);
    let foreign = machine.new_block(&[0; 140]);
    let styles = [own, foreign].map(|record| {
        machine.call(Entry::Validate, &long(record));
        machine.field(record, field::W_DEV) ^ w_dev::DEFAULT
    });
    assert_eq!(styles, [0, w_dev::CONDENSED | w_dev::COLOUR]);
}

#[test]
fn a_file_of_nonsense_leaves_apples_defaults() {
    let unknown_buttons = [&b"DEF1"[..], &[0x77; 28]].concat();
    for file in [&b""[..], b"DEF", &[2; 32], &unknown_buttons] {
        assert_eq!(defaults(&mut started_with(Some(file))), (LETTER, 0));
    }
}

#[test]
fn a_locked_disk_gets_an_alert() {
    let mut machine = started_with(None);
    machine.disk.is_locked = true;
    converse(&mut machine, Entry::StyleDialog, &[Key(b's'), Key(b'\r')]);
    expect_alerts(&mut machine, &["could not be saved"]);
}
