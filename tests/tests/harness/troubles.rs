//! Trouble at the printer, beginning at seeded points of the stream.

use crate::for_each_family;
use crate::support::*;
use iigs_tests::harness::{Answer, Machine, Setup, field, w_dev};
use virtual_printer::stylewriter::Command;
use virtual_printer::{Model, Quirk, Temperament, Trouble};

for_each_family!(
    no_printer,
    out_of_paper,
    out_of_paper_between_sheets,
    not_ready,
    jam_ink_and_wrong_paper,
    every_temperament,
    pulled_cable,
    late_reply,
    garbled_reply,
    lost_reply,
    slow_printer,
);

fn is_question(command: Command) -> bool {
    matches!(command, Command::Identify | Command::Immediate(_)) && command != Command::RESET
}

/// Where the page's last rows start. Trouble that begins before then cannot go unnoticed.
fn last_rows(clean: &CleanRun) -> u64 {
    let blocks = clean.offsets(|command| matches!(command, Command::Block(_)));
    blocks[blocks.len() - 1]
}

/// Runs `check` on machines where a trouble will begin: by turns at a question, at any byte, and
/// at any command. Then another job must work.
fn at_seeded_points(
    clean: &CleanRun,
    setup: &Setup,
    count: usize,
    mut choose: impl FnMut(&mut fastrand::Rng) -> Trouble,
    mut check: impl FnMut(&mut Machine, u64),
) {
    let model = setup.printer.model;
    let questions = clean.offsets(is_question);
    let commands = clean.offsets(|_| true);
    let salt = format!("{model}{:?}", choose(&mut fastrand::Rng::with_seed(0)));
    let salt = salt
        .bytes()
        .fold(0, |sum: u64, byte| sum.rotate_left(5) ^ u64::from(byte));
    let mut random = fastrand::Rng::with_seed(salt);
    for turn in 0..points(count) {
        let offset = match turn % 3 {
            0 => questions[random.usize(..questions.len())],
            1 => random.u64(..commands[commands.len() - 1]),
            _ => commands[random.usize(..commands.len())],
        };
        let trouble = choose(&mut random);
        let seed = random.u64(..1000);
        let _trial = Trial(format!(
            "{trouble:?} at byte {offset} on a {model}, seed {seed}"
        ));
        let mut machine = boot(Setup {
            seed,
            ..setup.clone()
        });
        machine.printer().inject(offset, trouble);
        check(&mut machine, offset);
        machine.answers.clear();
        clean.expect_next_job_to_work(&mut machine);
    }
}

#[track_caller]
fn expect_clean(clean: &CleanRun, machine: &mut Machine, error: u16, alerts: &[&str]) {
    expect_alerts(machine, alerts);
    assert_eq!(error, 0);
    assert_eq!(take_pages(machine), clean.pages);
}

#[track_caller]
fn expect_abort(machine: &mut Machine, error: u16, alert: &str) {
    expect_alerts(machine, &[alert]);
    assert_eq!(error, ABORTED);
}

fn no_printer(model: Model) {
    let clean = CleanRun::small(model);
    for trouble in [Trouble::SwitchedOff, Trouble::CablePulled] {
        let mut machine = boot(Setup::new(model));
        machine.printer().inject(0, trouble);
        let error = clean.print_on(&mut machine);
        expect_abort(&mut machine, error, alert::NO_PRINTER);
        assert!(machine.time() < 20 * SECOND);
        clean.expect_next_job_to_work(&mut machine);
    }
}

/// Trouble that the user can put right, or cancel at.
fn mendable(clean: &CleanRun, setup: &Setup, count: usize, trouble: Trouble, words: &'static str) {
    let mut answers = [
        Answer::Mend,
        Answer::Cancel,
        Answer::Mend,
        Answer::Dither(1),
    ]
    .into_iter()
    .cycle();
    let check = |machine: &mut Machine, offset| {
        let answer = answers.next().expect("they cycle");
        machine.answers = vec![(words, answer)];
        let error = clean.print_on(machine);
        let was_asked = machine.alerts.iter().any(|alert| alert.contains(words));
        match answer {
            _ if !was_asked && offset > last_rows(clean) => {
                expect_clean(clean, machine, error, &[])
            }
            Answer::Cancel => expect_abort(machine, error, words),
            // A sheet that is in doubt as it leaves may be printed again.
            _ if offset > last_rows(clean)
                && matches!(
                    trouble,
                    Trouble::Jam | Trouble::NoCartridge | Trouble::WrongPaper
                ) =>
            {
                let mut pages = take_pages(machine);
                pages.dedup();
                assert_eq!((error, pages), (0, clean.pages.clone()));
                machine.alerts.clear();
            }
            Answer::Mend => expect_clean(clean, machine, error, &[words]),
            Answer::Dither(times) => expect_clean(clean, machine, error, &vec![words; times + 1]),
        }
    };
    at_seeded_points(clean, setup, count, |_| trouble, check);
}

fn out_of_paper(model: Model) {
    let clean = CleanRun::small(model);
    let setup = Setup::new(model);
    mendable(&clean, &setup, 4, Trouble::OutOfPaper, alert::OUT_OF_PAPER);
}

/// No page or copy is lost or printed twice.
fn out_of_paper_between_sheets(model: Model) {
    let print = |offset: Option<u64>| {
        let mut setup = Setup::new(model);
        setup.printer.log = true;
        let mut machine = boot(setup);
        machine.answers = vec![(alert::OUT_OF_PAPER, Answer::Mend)];
        if let Some(offset) = offset {
            machine.printer().inject(offset, Trouble::OutOfPaper);
        }
        let record = envelope(&mut machine, DRAFT);
        machine.set_field(record, field::COPIES, 2);
        assert_eq!(machine.print(record, &[&numbered(1), &numbered(2)]), 0);
        machine
    };
    let mut clean = print(None);
    let pages = take_pages(&mut clean);
    let log = clean.printer().take_log();
    let ends = log.iter().filter(|at| at.command == Command::EndPage);
    // Just before the first sheet is ejected, and just after the second is.
    for (end, lateness) in ends.zip([0, 1]) {
        let mut machine = print(Some(end.offset + lateness));
        expect_alerts(&mut machine, &[alert::OUT_OF_PAPER]);
        assert_eq!(take_pages(&mut machine), pages);
    }
}

fn not_ready(model: Model) {
    let clean = CleanRun::small(model);
    let setup = Setup::new(model);
    if !matches!(model, Model::II | Model::Sw1200 | Model::Color1500) {
        return mendable(&clean, &setup, 4, Trouble::NotReady, alert::NOT_READY);
    }
    // These have no light or door to report. They hold, and normally go on by themselves.
    let check = |machine: &mut Machine, offset| {
        machine.troubles_end_at = Some(clean.time + 4 * SECOND);
        let error = clean.print_on(machine);
        expect_clean(&clean, machine, error, &[]);
        let has_waited = machine.troubles_end_at.take().is_none();
        assert!(has_waited || offset > last_rows(&clean));
    };
    at_seeded_points(&clean, &setup, 3, |_| Trouble::NotReady, check);

    let mut machine = boot(setup);
    machine
        .printer()
        .inject(last_rows(&clean), Trouble::NotReady);
    let error = clean.print_on(&mut machine);
    expect_abort(&mut machine, error, alert::LOST);
    clean.expect_next_job_to_work(&mut machine);
}

fn jam_ink_and_wrong_paper(model: Model) {
    let clean = CleanRun::small(model);
    let setup = Setup::new(model);
    mendable(&clean, &setup, 2, Trouble::Jam, alert::JAM);
    mendable(&clean, &setup, 1, Trouble::WrongPaper, alert::WRONG_PAPER);
    if model != Model::I {
        mendable(&clean, &setup, 1, Trouble::NoCartridge, alert::NO_CARTRIDGE);
    }
    if model.is_colour() && model != Model::Color1500 {
        mendable(&clean, &setup, 1, Trouble::OutOfInk, alert::OUT_OF_INK);
    }
}

fn every_temperament(model: Model) {
    let clean = CleanRun::small(model);
    for temperament in Temperament::ALL
        .into_iter()
        .filter(|&each| model.can_be(each))
    {
        let _trial = Trial(format!("{temperament:?}"));
        let mut setup = Setup::new(model);
        setup.printer.temperaments = vec![temperament];
        let mut machine = boot(setup);
        let error = clean.print_on(&mut machine);
        // The page is an envelope, which the cautious way has no command for.
        let is_resent = temperament == Temperament::StuckWith80;
        expect_clean(
            &clean,
            &mut machine,
            error,
            &[alert::DROPPED_CHOICES][..is_resent.into()],
        );
    }
}

fn pulled_cable(model: Model) {
    const FIRST_QUESTION_BYTES: u64 = 4;
    let clean = CleanRun::small(model);
    let choose = |random: &mut fastrand::Rng| {
        [Trouble::CablePulled, Trouble::SwitchedOff][random.usize(..2)]
    };
    at_seeded_points(&clean, &Setup::new(model), 3, choose, |machine, offset| {
        let error = clean.print_on(machine);
        let has_answered = offset >= FIRST_QUESTION_BYTES;
        expect_abort(
            machine,
            error,
            if has_answered {
                alert::LOST
            } else {
                alert::NO_PRINTER
            },
        );
        assert!(machine.time() < clean.time + 40 * SECOND);
    });
}

fn late_reply(model: Model) {
    let clean = CleanRun::small(model);
    let choose =
        |random: &mut fastrand::Rng| Trouble::LateReply(SECOND * random.u32(1..3800) / 1000);
    at_seeded_points(&clean, &Setup::new(model), 3, choose, |machine, _| {
        let error = clean.print_on(machine);
        expect_clean(&clean, machine, error, &[]);
    });
}

fn garbled_reply(model: Model) {
    let clean = CleanRun::small(model);
    let choose = |random: &mut fastrand::Rng| {
        let any = random.u8(..);
        Trouble::GarbledReply([0x00, 0xFF, 0x01, 0x04, 0xA0, any, any][random.usize(..7)])
    };
    at_seeded_points(&clean, &Setup::new(model), 3, choose, |machine, _| {
        let error = clean.print_on(machine);
        expect_clean(&clean, machine, error, &[]);
    });
}

/// A reply that comes after the driver has given up is as good as lost.
fn lost_reply(model: Model) {
    let clean = CleanRun::small(model);
    let set_up = clean.offsets(|command| matches!(command, Command::Rectangle(_)))[0];
    let named =
        clean.offsets(|command| matches!(command, Command::Identify | Command::Immediate(b'H')));
    let known = named[named.len() - 1];
    let choose = |random: &mut fastrand::Rng| {
        [Trouble::LostReply, Trouble::LateReply(SECOND * 52 / 5)][random.usize(..2)]
    };
    at_seeded_points(&clean, &Setup::new(model), 3, choose, |machine, offset| {
        let error = clean.print_on(machine);
        // While it is getting to know the printer, the driver asks again.
        if offset <= known || error == 0 && offset < set_up {
            expect_clean(&clean, machine, error, &[]);
        } else {
            expect_abort(machine, error, alert::LOST);
        }
        machine.let_pass(7 * SECOND);
    });
}

/// The page is larger than the buffer, which fills. The printer itself objects to an overflow.
fn slow_printer(model: Model) {
    let mut setup = Setup::new(model);
    setup.patience = 600;
    let capacity = setup.printer.capacity();
    let style = w_dev::DEFAULT ^ w_dev::CONDENSED;
    let clean = CleanRun::on_paper(LETTER, setup.clone(), style, noise(capacity * 3 / 2 / 300));
    assert!(
        last_rows(&clean) > capacity as u64 * 5 / 4,
        "the page is too small"
    );

    setup.printer.drain_rate = Some(capacity as u32 / 60);
    let mut machine = boot(setup.clone());
    let error = clean.print_on(&mut machine);
    expect_clean(&clean, &mut machine, error, &[]);
    assert!(machine.time() > 70 * SECOND);

    // These come early, so that the driver still has much of the page in its queue or undrawn.
    setup.printer.drain_rate = Some(capacity as u32 / 25);
    let troubles = [
        Trouble::GarbledReply(0xFF),
        Trouble::OutOfPaper,
        Trouble::Jam,
        Trouble::CablePulled,
    ];
    for (seed, trouble) in (2..).zip(troubles.repeat(points(1))) {
        let offset = fastrand::Rng::with_seed(seed).u64(1000..capacity as u64 / 2);
        let _trial = Trial(format!("{trouble:?} at byte {offset}"));
        let mut machine = boot(Setup {
            seed,
            ..setup.clone()
        });
        machine.printer().inject(offset, trouble);
        machine.answers = vec![
            (alert::OUT_OF_PAPER, Answer::Mend),
            (alert::JAM, Answer::Cancel),
        ];
        let error = clean.print_on(&mut machine);
        match trouble {
            Trouble::Jam => expect_abort(&mut machine, error, alert::JAM),
            Trouble::CablePulled => expect_abort(&mut machine, error, alert::LOST),
            Trouble::OutOfPaper => {
                expect_clean(&clean, &mut machine, error, &[alert::OUT_OF_PAPER])
            }
            _ => expect_clean(&clean, &mut machine, error, &[]),
        }
        clean.expect_next_job_to_work(&mut machine);
    }
}

#[test]
fn a_page_that_stops_is_drawn_again_the_cautious_way_and_so_is_the_next() {
    for (model, style, quirk) in [
        (Model::II, DRAFT, Quirk::StopsUnlessLpstyl),
        (
            Model::Color2500,
            DRAFT | w_dev::COLOUR,
            Quirk::FailsUnlessLpstyl,
        ),
    ] {
        let clean = CleanRun::on_paper(LETTER, Setup::new(model), style, sampler());
        let mut machine = boot(Setup::new(model));
        machine.printer().add_quirk(quirk);
        for _ in 0..2 {
            let error = clean.print_on(&mut machine);
            expect_clean(&clean, &mut machine, error, &[]);
        }
        assert_eq!(machine.printer().departure_from_lpstyl(), None);
        assert_eq!(machine.printer().resets(), 2);
        machine.expect_tidy();
    }
}
