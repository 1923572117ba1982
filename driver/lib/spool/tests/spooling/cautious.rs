//! Queued pages are recoded, and sent as lpstyl would send them.

use crate::world::{Rows, World, slow};
use stylewriter_protocol::{Finish, Quality, Row, Way};
use stylewriter_spool::call::Call;
use virtual_printer::{self as vp, Config, Model, Quirk, Temperament};

fn cautious(config: impl Into<Config>, room: usize) -> World {
    let mut world = World::new(config, room);
    world.way = Way::Cautious;
    world
}

#[track_caller]
fn assert_as_lpstyl(world: &World) {
    let printer = &world.machine.printer;
    assert_eq!(
        (printer.fault(), printer.departure_from_lpstyl()),
        (None, None)
    );
}

/// Blank, repeated, flat and noisy rows, through three of the usual rectangles.
fn varied(seed: u64, inks: usize, width: usize) -> Rows {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut row = vec![Row::BLANK; inks];
    let mut next = || {
        for ink in &mut row {
            let dots = &mut ink.dots_mut()[..width];
            let part = random.usize(..width);
            match random.usize(..3 + 3 * inks) {
                0 => dots.fill(0),
                1 => dots[part..].fill([0xFF, 0x55][random.usize(..2)]),
                2 => random.fill(&mut dots[..part]),
                _ => {}
            }
        }
        row.clone()
    };
    (0..600).map(|_| next()).collect()
}

#[test]
fn the_same_dots_come_out_and_the_checker_accepts_them_on_every_model() {
    for model in Model::ALL {
        for inks in [1, 4].into_iter().take(1 + usize::from(model.is_colour())) {
            for (is_envelope, width, room) in [(false, 360, 100), (true, 164, 2)] {
                println!("{model}, {inks} inks, {width} bytes");
                let pages = [varied(1, inks, width), vec![vec![Row::BLANK; inks]; 300]];
                let [usual, recoded] = [Way::Usual, Way::Cautious].map(|way| {
                    let mut world = World::new(slow(model), room);
                    world.way = way;
                    world.finish.is_envelope = is_envelope;
                    world.submit_pages(&pages).unwrap();
                    world.finish();
                    world
                });
                assert_as_lpstyl(&recoded);
                let [usual, recoded] = [usual, recoded].map(|world| world.machine.printer);
                assert!(usual.departure_from_lpstyl().is_some());
                assert!(usual.pages().len() == 2 && usual.pages() == recoded.pages());
            }
        }
    }
}

#[test]
fn a_colour_jobs_page_that_is_all_black_is_recoded_in_one_ink() {
    for model in Model::ALL.into_iter().filter(|model| model.is_colour()) {
        let pages = [varied(1, 1, 360), varied(2, 4, 360), varied(3, 1, 360)];
        let [usual, recoded] = [Way::Usual, Way::Cautious].map(|way| {
            let mut world = World::new(slow(model), 100);
            world.way = way;
            world.is_colour_job = true;
            world.submit_pages(&pages).unwrap();
            world.finish();
            world
        });
        assert_as_lpstyl(&recoded);
        let [usual, recoded] = [usual, recoded].map(|world| world.machine.printer);
        assert!(usual.pages().len() == 3 && usual.pages() == recoded.pages());
    }
}

#[test]
fn a_page_that_stops_is_recoded_with_the_rest_of_its_job_but_not_the_next() {
    for model in Model::ALL.into_iter().skip(1) {
        for quirk in [
            Quirk::StopsUnlessLpstyl,
            Quirk::HangsUnlessLpstyl,
            Quirk::FailsUnlessLpstyl,
        ] {
            for room in [2, 100] {
                println!("{model}, {quirk:?}, room for {room}");
                let mut world = World::new(slow(model), room);
                world.machine.printer.add_quirk(quirk);
                world.submit(&[1, 2]).unwrap();
                world.assert_prints(&[1, 2]);
                assert_as_lpstyl(&world);
                assert_eq!(world.machine.printer.resets(), 2);
                world.submit(&[3]).unwrap();
                world.assert_prints(&[1, 2, 3]);
                assert_eq!(world.machine.printer.resets(), 4);
                assert!(world.troubles.is_empty() && !world.spooler.take_dropped_choices());
            }
        }
    }
}

#[test]
fn each_queued_job_keeps_its_own_way() {
    let mut world = cautious(slow(Model::II), 100);
    world.submit(&[1]).unwrap();
    world.way = Way::Usual;
    world.submit(&[2]).unwrap();
    world.until(|world| world.machine.printer.pages().len() == 1);
    assert_as_lpstyl(&world);
    world.assert_prints(&[1, 2]);
    assert!(world.machine.printer.departure_from_lpstyl().is_some());
}

#[test]
fn choices_that_a_stopped_page_costs_are_told_once() {
    let mut world = World::new(slow(Model::II), 100);
    world.finish.quality = Quality::Draft;
    world.machine.printer.add_quirk(Quirk::StopsUnlessLpstyl);
    world.submit(&[1, 2]).unwrap();
    world.until(|world| world.machine.printer.pages().len() == 1);
    assert!(world.spooler.take_dropped_choices());
    world.assert_prints(&[1, 2]);
    assert!(!world.spooler.take_dropped_choices());
}

#[test]
fn refusals_a_slow_line_and_a_pause_only_delay_it() {
    let mut world = cautious(slow(Model::Color2500), 100);
    world.machine.refusals = 5000;
    // The block then takes over two minutes.
    world.machine.pace = 10;
    world.submit(&[1]).unwrap();
    world.until(|world| world.spooler.lacks_block_memory());
    world.until(|world| world.machine.block.is_some());
    assert!(!world.spooler.lacks_block_memory());
    world.machine.refusals = 5000;
    world.until(|world| world.machine.refusals == 1);
    world.spooler.is_paused = true;
    let sent = world.machine.printer.received();
    world.until(|world| world.machine.now.as_secs() > 1500);
    assert_eq!(world.machine.printer.received(), sent);
    world.spooler.is_paused = false;
    world.assert_prints(&[1]);
    assert_as_lpstyl(&world);
    assert_eq!(world.troubles, []);
}

#[test]
fn no_trouble_loses_a_page_and_cancelling_at_any_point_gives_all_back() {
    use vp::Trouble::{CablePulled, Jam, OutOfPaper, SwitchedOff};
    for model in [Model::I, Model::II, Model::Color2500] {
        for room in [2, 100] {
            for trouble in [OutOfPaper, Jam, CablePulled, SwitchedOff] {
                println!("{model}, room for {room}, {trouble:?}");
                let mut world = cautious(slow(model), room);
                world.machine.printer.inject(20_000, trouble);
                world.submit(&[1, 2]).unwrap();
                world.assert_prints(&[1, 2]);
                assert!(!world.troubles.is_empty());
            }
        }
        for beats in (0..200).step_by(7) {
            let mut world = cautious(slow(model), 100);
            world.submit(&[1, 2]).unwrap();
            world.submit(&[3]).unwrap();
            (0..beats).for_each(|_| world.beat());
            world.spooler.cancel_job();
            world.assert_prints(&[3]);
        }
    }
}

#[test]
fn without_recoding_a_page_that_stops_is_resent_as_it_was() {
    let temperaments = vec![Temperament::StuckWith80];
    let mut world = World::new(
        Config {
            temperaments,
            ..slow(Model::II)
        },
        100,
    );
    world.recodes = false;
    world.submit(&[1]).unwrap();
    world.assert_prints(&[1]);
}

#[test]
fn the_first_releases_call_means_the_usual_way() {
    let mut call = Call {
        finish: [2, 1, 1, 0],
        ..Call::ZERO
    };
    let finish = call.finish();
    assert_eq!(call.way(), Way::Usual);
    call.set_way(Way::Cautious);
    assert_eq!(call.finish(), finish);
    call.set_finish(Finish::USUAL);
    assert_eq!(call.way(), Way::Cautious);
}
