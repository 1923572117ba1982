//! Copies, ranges, the idle procedure, and one document after another.

use crate::for_each_family;
use crate::support::*;
use iigs_tests::harness::{Answer, Entry, Machine, Setup, field, long, w_dev};
use std::time::Duration;
use virtual_printer::Model;
use virtual_printer::stylewriter::Command;

for_each_family!(a_later_document_never_cuts_off_a_page);

/// Of the [`numbered`] pages that have come out of a I at 180 dpi.
fn take_numbers(machine: &mut Machine) -> Vec<usize> {
    let pages = take_pages(machine).into_iter();
    Vec::from_iter(pages.map(|page| page.ink_bounds().expect("it has a mark").left / 36))
}

fn print_numbered(machine: &mut Machine, record: u32, count: i32) -> u16 {
    let pages = Vec::from_iter((1..=count).map(numbered));
    machine.print(record, &Vec::from_iter(pages.iter().map(Vec::as_slice)))
}

#[test]
fn each_page_of_the_range_is_printed_once_for_each_copy() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    for (at, value) in [
        (field::FIRST_PAGE, 2),
        (field::LAST_PAGE, 3),
        (field::COPIES, 2),
    ] {
        machine.set_field(record, at, value);
    }
    assert_eq!(print_numbered(&mut machine, record, 4), 0);
    assert_eq!(take_numbers(&mut machine), [2, 2, 3, 3]);
    let prompts = machine
        .alerts
        .iter()
        .filter(|text| text.contains(alert::INSERT_SHEET));
    assert_eq!(prompts.count(), 4);
    assert!(
        machine
            .dialog_texts
            .contains(&"Printing page 3, copy 2".into())
    );
}

#[test]
fn a_range_past_the_end_prints_nothing() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    machine.set_field(record, field::FIRST_PAGE, 3);
    assert_eq!(print_numbered(&mut machine, record, 2), 0);
    assert_eq!(take_numbers(&mut machine), []);
}

#[test]
fn only_manual_feed_prompts_and_its_prompt_can_cancel() {
    for (feed, letter, error, numbers) in [(1, b'A', 0, &[1][..]), (0, b'M', ABORTED, &[])] {
        let mut setup = Setup::new(Model::I);
        setup.printer.log = true;
        let mut machine = boot(setup);
        let record = machine.new_record();
        machine.set_field(record, field::W_DEV, DRAFT);
        machine.set_field(record, field::FEED, feed);
        machine.answers = vec![(alert::INSERT_SHEET, Answer::Cancel)];
        assert_eq!(print_numbered(&mut machine, record, 1), error);
        assert_eq!(take_numbers(&mut machine), numbers);

        machine.answers.clear();
        assert_eq!(print_numbered(&mut machine, record, 1), 0);
        let log = machine.printer().take_log();
        assert!(log.iter().any(|at| at.command == Command::Setup(letter)));
    }
}

#[test]
fn an_application_can_supply_the_port() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    let own_port = machine.new_port();
    assert_eq!(machine.open_document(record, own_port), own_port);
    assert!(machine.shows_watch());
    machine.print_page(own_port, 0, &numbered(5));
    assert_eq!(machine.close_document(record, own_port), 0);
    assert_eq!(take_numbers(&mut machine), [5]);
}

#[test]
fn calls_that_an_application_leaves_out_cost_nothing_but_an_unclosed_last_page() {
    let mut machine = machine();
    let record = envelope(&mut machine, DRAFT);
    machine.open_document(record, 0);
    let port = machine.open_document(record, 0);
    for number in [1, 2] {
        machine.call(Entry::OpenPage, &[port, 0].map(long).concat());
        machine.draw(&numbered(number)[0]);
    }
    assert_eq!(machine.close_document(record, port), 0);
    assert_eq!(take_numbers(&mut machine), [1]);
}

#[test]
fn the_status_box_names_the_model_unless_it_is_switched_off() {
    let mut machine = boot(Setup::new(Model::Color2200));
    print_well(&mut machine, DRAFT | w_dev::NO_STATUS_BOX, &[&numbered(1)]);
    assert_eq!(machine.dialog_texts, [""; 0]);
    print_well(&mut machine, DRAFT, &[&numbered(1)]);
    assert!(
        machine
            .dialog_texts
            .contains(&"Color StyleWriter 2200".into())
    );
}

#[test]
fn the_warnings_can_be_passed_or_cancel_the_job() {
    for (style, kilobytes, words) in [
        (w_dev::DEFAULT, 400, alert::LOW_MEMORY),
        (DRAFT ^ w_dev::NO_GAP, 2000, "does not support"),
    ] {
        for (answer, error, pages) in [(Answer::Mend, 0, 1), (Answer::Cancel, ABORTED, 0)] {
            let mut machine = machine();
            machine.setup.free_memory = kilobytes << 10;
            machine.answers = vec![(words, answer)];
            let record = envelope(&mut machine, style);
            assert_eq!(print_numbered(&mut machine, record, 1), error);
            expect_alerts(&mut machine, &[words]);
            assert_eq!(take_pages(&mut machine).len(), pages);
        }
    }
}

#[test]
fn many_pages_take_no_more_memory_than_one() {
    let [one, five] = [1, 5].map(|count| {
        let mut machine = machine();
        let pages = print_well(&mut machine, DRAFT, &vec![&sampler()[..]; count]);
        assert_eq!(pages, vec![pages[0].clone(); count]);
        machine.most_memory_held()
    });
    assert_eq!(one, five);
}

#[test]
fn the_idle_procedure_runs_every_128_rows_and_may_change_the_port() {
    let style = DRAFT ^ w_dev::CONDENSED;
    let clean = CleanRun::new(Setup::new(Model::I), style, sampler());
    let mut machine = machine();
    let record = envelope(&mut machine, style);
    machine.use_idle_procedure(record);
    assert_eq!(machine.print(record, &[&clean.drawings]), 0);
    assert_eq!(take_pages(&mut machine), clean.pages);
    assert_eq!(machine.idle.calls, clean.pages[0].height().div_ceil(128));
}

#[test]
fn an_idle_procedure_that_calls_the_print_loop_is_refused() {
    let clean = CleanRun::small(Model::I);
    for (entry, longs) in [
        (Entry::ClosePage, 1),
        (Entry::CloseDocument, 1),
        (Entry::OpenPage, 2),
    ] {
        let mut machine = machine();
        let record = envelope(&mut machine, clean.style);
        machine.use_idle_procedure(record);
        machine.idle.call_back = Some((1, entry, vec![0; 2 * longs]));
        assert_eq!(machine.print(record, &[&clean.drawings]), 0);
        assert_eq!(machine.idle.reply.map(|reply| reply.error), Some(BOZO));
        assert_eq!(take_pages(&mut machine), clean.pages);
    }
}

#[test]
fn a_document_within_five_seconds_continues_the_job_without_a_reset() {
    for (pause, resets, page) in [(4.8, 1, 2), (5.2, 2, 1)] {
        let mut machine = machine();
        let record = envelope(&mut machine, DRAFT);
        assert_eq!(print_numbered(&mut machine, record, 1), 0);
        machine.let_pass(SECOND.mul_f64(pause));
        machine.dialog_texts.clear();
        assert_eq!(print_numbered(&mut machine, record, 1), 0);
        assert_eq!(machine.printer().resets(), resets);
        assert_eq!(take_numbers(&mut machine), [1, 1]);
        assert!(
            machine
                .dialog_texts
                .contains(&format!("Printing page {page}"))
        );
    }
}

/// The printer takes over ten seconds for a page that is sent in one or two.
fn a_later_document_never_cuts_off_a_page(model: Model) {
    let clean = CleanRun::small(model);
    let end_of_page = clean.offsets(|command| command == Command::EndPage)[0];
    for pause in [0, 6] {
        let mut setup = seeded(model, pause.into());
        setup.printer.drain_rate = Some(end_of_page as u32 / 12);
        let mut machine = boot(setup);
        for _ in 0..2 {
            assert_eq!(clean.print_on(&mut machine), 0);
            machine.let_pass(pause * SECOND);
        }
        let printer = machine.printer();
        printer.finish();
        assert_eq!((printer.pages_lost(), printer.cut_pages().len()), (0, 0));
        assert_eq!(take_pages(&mut machine), [&clean.pages[..]; 2].concat());
    }
}

#[test]
fn a_page_that_another_driver_sent_is_left_to_finish() {
    const ROWS: u8 = 60;
    let mut setup = Setup::new(Model::I);
    setup.printer.drain_rate = Some(200);
    let mut machine = boot(setup);
    let row = [&b"G\x29\0\x28"[..], &[0x5A; 40], &[0]].concat();
    let start = [&b"\xFF\xFF\xFFIAnuR\0\0\0\0\x3F\x01"[..], &[ROWS - 1, 0]].concat();
    let stream = [start, row.repeat(ROWS.into()), vec![0x0C]].concat();
    machine.printer().feed(Duration::ZERO, &stream);
    let pages = print_well(&mut machine, DRAFT, &[&numbered(1)]);
    assert_eq!(
        Vec::from_iter(pages.iter().map(|page| page.height())),
        [ROWS.into(), 650]
    );
}
