//! What the driver does differently for each model: choices, envelopes and ink.

use crate::support::*;
use iigs_tests::harness::{Action, Answer, Entry, Machine, Rect, Setup, field, long, w_dev};
use virtual_printer::stylewriter::Command;
use virtual_printer::{Ink, Model, Paper, Trouble};

fn logged(model: Model) -> Machine {
    let mut setup = Setup::new(model);
    setup.printer.log = true;
    boot(setup)
}

fn set_up(machine: &mut Machine) -> String {
    let log = machine.printer().take_log().into_iter();
    let commands = log
        .map(|located| located.command)
        .filter(|command| matches!(command, Command::Setup(_) | Command::PaperKind(_)));
    commands.map(|command| command.to_string()).collect()
}

fn print_dialog(machine: &mut Machine, record: u32, clicks: &[&'static str]) {
    machine.actions.extend(
        clicks
            .iter()
            .chain(&["Print"])
            .map(|title| Action::Click(title)),
    );
    assert_eq!(machine.call(Entry::JobDialog, &long(record)).result, 1);
}

#[test]
fn the_print_dialog_offers_what_the_model_has_or_everything_if_none_answers() {
    for (model, is_on, offered) in [
        (Model::I, true, [false, false, false]),
        (Model::II, true, [true, false, false]),
        (Model::Sw1200, true, [true, false, false]),
        (Model::Color2400, true, [true, true, true]),
        (Model::I, false, [true, true, true]),
    ] {
        let mut machine = logged(model);
        if !is_on {
            machine.printer().inject(0, Trouble::SwitchedOff);
        }
        let record = machine.new_record();
        print_dialog(&mut machine, record, &[]);
        let chosen = ["Normal", "Plain", "Gray"]
            .map(|title| machine.chosen_buttons.iter().any(|button| button == title));
        assert_eq!(chosen, offered, "{model}");
        assert!(machine.printer().resets() == 0 && machine.alerts.is_empty());
        machine.expect_tidy();
    }
}

#[test]
fn the_choices_reach_the_printer_and_a_change_of_them_starts_a_new_job() {
    let mut machine = logged(Model::Color1500);
    let record = machine.new_record();
    for (clicks, commands, stored) in [
        (&[][..], "Dm2nZAHL", [0, 0]),
        (&["Best", "Glossy"], "Dm5sAL", [2, 2]),
        (&["Draft", "Coated"], "Dm1dAL", [1, 1]),
    ] {
        print_dialog(&mut machine, record, clicks);
        set_up(&mut machine);
        assert_eq!(
            [field::QUALITY, field::MEDIUM].map(|field| machine.field(record, field)),
            stored
        );
        assert_eq!(machine.print(record, &[&numbered(1)]), 0);
        assert_eq!(set_up(&mut machine), commands);
    }
    machine.set_field(record, field::QUALITY, 0);
    assert_eq!(machine.print(record, &[&numbered(1)]), 0);
    assert_eq!(
        (take_pages(&mut machine).len(), machine.printer().resets()),
        (4, 4)
    );
}

#[test]
fn records_of_format_version_1_keep_their_meaning() {
    let fixtures: [(&[u8], _, _); 2] = [
        (include_bytes!("records/v1-default.bin"), "Dm2nZAHL", 3779),
        (
            include_bytes!("records/v1-legal-180-colour.bin"),
            "Dm2nZAHL",
            4859,
        ),
    ];
    for (bytes, commands, rows) in fixtures {
        let mut machine = logged(Model::Color2500);
        let record = machine.new_block(bytes);
        assert_eq!(machine.call(Entry::Validate, &long(record)).result, 0);
        assert_eq!(machine.print(record, &[&sampler()]), 0);
        let page = take_pages(&mut machine).remove(0);
        assert_eq!(
            (&set_up(&mut machine)[..], page.height(), page.is_colour()),
            (commands, rows, rows > 4000)
        );
    }
}

#[test]
fn an_envelope_is_turned_for_the_models_that_take_it_short_edge_first() {
    // An inch from the left and half an inch down: an inch wide, and a quarter tall.
    let address = [block(Rect::new(18, 80, 27, 160), BLACK)];
    for (model, paper, [left, top, right, bottom]) in [
        (Model::I, Paper::Envelope, [360, 180, 720, 270]),
        (Model::II, Paper::NarrowEnvelope, [1030, 360, 1120, 720]),
    ] {
        let mut machine = logged(model);
        let record = machine.new_record();
        machine.set_field(record, field::PAPER_TYPE, ENVELOPE);
        assert_eq!(machine.print(record, &[&address]), 0);
        let page = take_pages(&mut machine).remove(0);
        let ink = page.ink_bounds().unwrap();
        assert_eq!(
            [ink.left, ink.top, ink.right, ink.bottom],
            [left, top, right, bottom]
        );
        assert_eq!(Paper::guess(&page), paper);
        assert_eq!(set_up(&mut machine).contains('F'), model != Model::I);
    }
}

#[test]
fn mid_grey_has_each_familys_dot_gain() {
    const BLACK_BESIDE_WHITE: u8 = 3;
    for (model, cells) in [
        (Model::II, 10),
        (Model::Color1500, 10),
        (Model::Color2500, 12),
    ] {
        let mut machine = logged(model);
        let record = machine.new_record();
        machine.set_field(record, field::W_DEV, w_dev::DEFAULT);
        assert_eq!(
            machine.print(
                record,
                &[&[block(Rect::new(0, 0, 8, 64), BLACK_BESIDE_WHITE)]]
            ),
            0
        );
        assert_eq!(
            take_pages(&mut machine)[0].count(Ink::Black),
            80 * 288 * cells / 32,
            "{model}"
        );
    }
}

#[test]
fn the_cautious_way_prints_the_same_dots_as_lpstyl_would_send_them() {
    for model in [Model::I, Model::Sw1200, Model::Color1500] {
        let mut machine = logged(model);
        let record = machine.new_record();
        let ink = if model.is_colour() { "Color" } else { "All" };
        let [usual, cautious] = ["Usual", "Cautious"].map(|way| {
            print_dialog(&mut machine, record, &[ink, way]);
            assert_eq!(machine.print(record, &[&sampler()]), 0);
            assert_eq!(
                machine.printer().departure_from_lpstyl().is_some(),
                way == "Usual"
            );
            take_pages(&mut machine).remove(0)
        });
        assert_eq!(
            (machine.field(record, field::WAY), cautious.height()),
            (1, 3779)
        );
        for (ink, y) in Ink::ALL
            .into_iter()
            .flat_map(|ink| (0..3779).map(move |y| (ink, y)))
        {
            assert_eq!(usual.row(ink, y), cautious.row(ink, y), "{model}, row {y}");
        }
        expect_alerts(&mut machine, &[]);
        machine.expect_tidy();
    }
}

#[test]
fn a_choice_that_the_cautious_way_lacks_is_asked_about_once_and_can_be_cancelled() {
    for (model, field, value) in [
        (Model::I, field::FEED, 0),
        (Model::I, field::W_DEV, DRAFT),
        (Model::II, field::QUALITY, 1),
        (Model::II, field::PAPER_TYPE, ENVELOPE),
        (Model::Color1500, field::MEDIUM, 2),
    ] {
        let _trial = Trial(format!("{model}, field {field:X}"));
        let mut machine = logged(model);
        let record = machine.new_record();
        machine.set_field(record, field::WAY, 1);
        machine.set_field(record, field, value);
        for (answer, error, pages) in [(Answer::Cancel, ABORTED, 0), (Answer::Mend, 0, 2)] {
            machine.answers = vec![(alert::DROPPED_CHOICES, answer)];
            assert_eq!(machine.print(record, &[&numbered(1), &numbered(2)]), error);
            expect_alerts(&mut machine, &[alert::DROPPED_CHOICES]);
            assert_eq!(take_pages(&mut machine).len(), pages);
        }
        assert_eq!(machine.printer().departure_from_lpstyl(), None);
    }
}

#[test]
fn short_of_memory_it_sends_whole_cautious_blocks_or_says_so() {
    let errors = [32, 72].map(|kilobytes: u32| {
        let mut machine = boot(Setup {
            free_memory: kilobytes << 10,
            ..Setup::new(Model::Color2500)
        });
        let record = machine.new_record();
        machine.set_field(record, field::W_DEV, DRAFT);
        machine.set_field(record, field::WAY, 1);
        let error = machine.print(record, &[&[text(5, 8, BLACK, "To")]]);
        expect_alerts(&mut machine, &[alert::OUT_OF_MEMORY][..(error != 0).into()]);
        assert_eq!(machine.printer().departure_from_lpstyl(), None);
        machine.expect_tidy();
        // The usual way needs less.
        machine.set_field(record, field::WAY, 0);
        assert_eq!(machine.print(record, &[&[text(5, 8, BLACK, "To")]]), 0);
        error
    });
    assert_eq!(errors, [OUT_OF_MEMORY, 0]);
}
