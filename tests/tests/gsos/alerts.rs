//! The status box, the watch, and the alerts that come up while printing.

use crate::samples::{ABORTED, a_box, a_little_of_everything};
use iigs_tests::gsos::{Argument, Boot, Driver, Job, field, tool, w_dev};
use virtual_printer::{Cartridge, Config, Model, Trouble};

const PORT_NOT_ON: u32 = 0x1302;

/// Prints a small page, while `lua` deals with what comes up.
fn attended(mut job: Job, changes: u16, lua: &str) -> Job {
    job.choose(changes);
    job.meanwhile(lua);
    job.document(1, |page, _| a_little_of_everything(page));
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn bit_15_hides_the_status_box_but_not_the_watch() {
    let jobs = [("shown", 0), ("hidden", w_dev::NO_STATUS_BOX)].map(|(name, bit)| {
        let mut job = Job::new(name);
        job.choose(bit);
        job.note_call("cursor", 2, tool::GET_CURSOR_ADR, &[]);
        job.document(2, |page, _| {
            page.note_call("cursor", 2, tool::GET_CURSOR_ADR, &[]);
            a_box(page);
        });
        job
    });
    let [shown, hidden] = Boot::default().run("status-box", jobs);
    assert!(
        shown.showed("page 1") && shown.showed("page 2"),
        "{shown:#?}"
    );
    assert_eq!(hidden.screen_text(), "");
    assert_eq!(hidden.pages(), shown.pages());
    for report in [shown, hidden] {
        let cursors = report.numbers("cursor");
        assert!(
            cursors[1] != cursors[0] && cursors[2] == cursors[1],
            "{cursors:X?}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn after_paper_runs_out_continue_prints_the_whole_page() {
    let out_of_paper = |name: &str, model: Model, button: &str| {
        let mut job = Job::new(name).on(model);
        job.troubles.push((0, Trouble::OutOfPaper));
        let lua = format!(
            "user.see('Continue') user.screenshot('alert') user.mend() user.click('^{button}')"
        );
        attended(job, 0, &lua)
    };
    // These three recover in three different ways.
    let jobs = [Model::I, Model::II, Model::Color2400]
        .into_iter()
        .flat_map(|model| {
            let clean = Job::printing(model.name(), a_little_of_everything).on(model);
            [
                clean,
                out_of_paper(&format!("{}-out", model.name()), model, "Continue"),
            ]
        });
    let cancel = out_of_paper("cancel", Model::I, "Cancel");
    let reports = Boot::default().run_all("paper-out", jobs.chain([cancel]).collect());
    let (pairs, [cancelled]) = reports.as_chunks() else {
        panic!("one job has no pair");
    };
    for [clean, mended] in pairs {
        assert!(mended.showed("out of paper"), "{mended:#?}");
        assert_eq!(mended.page(), clean.page(), "{}", mended.name);
    }
    assert_eq!(
        (cancelled.error(), cancelled.printer.fault()),
        (ABORTED, None)
    );
    assert!(cancelled.printer.pages().is_empty());
}

#[test]
#[ignore = "needs Apple's files"]
fn a_missing_printer_and_a_slot_with_a_card_are_named_and_the_next_job_prints() {
    const SLOT_REGISTER: u32 = 0xE0_C02D;
    let give_slot_1 = |bit: u8| {
        format!(
            "iigs.memory:write_u8({SLOT_REGISTER}, iigs.memory:read_u8({SLOT_REGISTER}) & ~2 | {bit})"
        )
    };
    let dismiss = r"user.see('^OK') user.screenshot('alert') iigs.type('\n')";
    let mut off = Job::new("off");
    off.troubles.push((0, Trouble::SwitchedOff));
    let mut card = Job::new("card");
    card.cue(&give_slot_1(2));
    let mut card = attended(card, 0, dismiss);
    card.cue(&give_slot_1(0));
    let jobs = [
        attended(off, 0, dismiss),
        card,
        Job::printing("next", a_box),
    ];
    let [off, card, next] = Boot::default().run("no-printer", jobs);

    assert!(
        off.showed("No StyleWriter answers on the Printer Port"),
        "{off:#?}"
    );
    assert_eq!(off.error(), ABORTED);
    assert!(
        card.showed("Printer Port") && card.showed("Your Card"),
        "{card:#?}"
    );
    assert_eq!((card.error(), card.printer.received()), (PORT_NOT_ON, 0));
    assert!(next.page().ink_bounds().is_some());
}

#[test]
#[ignore = "needs Apple's files"]
fn each_question_can_be_answered_either_way() {
    let black_cartridge = Config {
        cartridge: Cartridge::Black,
        ..Model::Color2400.into()
    };
    let mut by_hand = Job::new("by-hand");
    by_hand.set(field::FEED, 0);
    let questions = [
        (by_hand, 0, "Insert a sheet"),
        (Job::new("no-gap"), w_dev::NO_GAP, "does not support"),
        (
            Job::new("no-colour").on(black_cartridge),
            w_dev::COLOUR,
            "no color cartridge",
        ),
    ];
    let jobs = questions.iter().flat_map(|(job, changes, _)| {
        ["Continue", "Cancel"].map(|button| {
            let lua = format!(
                "user.see('^Continue$') user.screenshot('{button}') user.click('^{button}$')"
            );
            attended(job.clone(), *changes, &lua)
        })
    });
    let reports = Boot::default().run_all("questions", jobs.collect());
    for ((_, _, question), [continued, cancelled]) in questions.iter().zip(reports.as_chunks().0) {
        assert!(continued.showed(question), "{continued:#?}");
        assert!(continued.page().ink_bounds().is_some() && !continued.page().is_colour());
        assert_eq!(cancelled.error(), ABORTED, "{cancelled:#?}");
        assert!(cancelled.printer.pages().is_empty(), "{cancelled:#?}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn with_no_memory_both_drivers_say_so_on_the_text_screen_and_then_print() {
    const OUT_OF_MEMORY: u32 = 0x0201;
    const ANSWER: &str = r"is_over = false repeat
        iigs.sleep(0.2)
        if user.can_read('Return:') or user.find('^OK$') then
            if user.can_read('not enough memory') or user.find('not enough memory') then monitor.tell('asked') end
            iigs.type('\n') user.forget()
        end
    until is_over";
    // The application takes all the memory before this step of the print loop.
    let starved_at = |step: usize| {
        let mut job = Job::new(&format!("step-{step}"));
        let mut user = Argument::NULL;
        let mut port = Argument::NULL;
        job.record();
        job.meanwhile(ANSWER);
        for turn in 0..6 {
            if turn == step {
                user = job.take_all_memory();
            }
            match turn {
                0 if step == 0 => {
                    job.ask_of_record("confirmed", tool::PR_STL_DIALOG);
                    job.ask_of_record("confirmed", tool::PR_JOB_DIALOG);
                }
                1 => port = job.open_document(Argument::NULL),
                2 => job.call(tool::PR_OPEN_PAGE, &[port, Argument::NULL]),
                3 => (0..40).for_each(|_| job.paint_rect([10, 10, 30, 90])),
                4 => job.call(tool::PR_CLOSE_PAGE, &[port]),
                5 => job.close_document(port),
                _ => {}
            }
        }
        job.give_memory_back(user);
        job.cue("is_over = true monitor.tell('video', monitor.bytes(0xE0C029, 1))");
        job
    };
    for driver in [Driver::Ours, Driver::Pdf] {
        let jobs = (0..6).map(starved_at).chain([Job::printing("next", a_box)]);
        let name = format!("no-memory-{driver:?}").to_lowercase();
        let reports = Boot::with(driver).run_all(&name, jobs.collect());
        assert_eq!(reports[0].numbers("confirmed"), [0, 0]);
        for report in &reports[..6] {
            let was_told = !report.notes("asked").is_empty();
            let expected = if was_told { OUT_OF_MEMORY } else { 0 };
            assert_eq!(report.error(), expected, "{report:#?}");
            assert_eq!(report.number("video") & 0x80, 0x80);
        }
        assert_eq!(reports[0].notes("asked").len(), 3);
        assert_eq!(reports[6].error(), 0);
    }
}
