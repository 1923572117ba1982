//! Queueing, troubles, pausing and cancelling.

use crate::world::{World, slow};
use stylewriter_protocol::Need;
use stylewriter_spool::Trouble;
use stylewriter_spool::call::reply;
use virtual_printer::{self as vp, Config, Model, StyleWriter, Temperament};

#[test]
fn jobs_queue_up_on_every_model_in_every_temperament() {
    for model in Model::ALL {
        let others = Temperament::ALL
            .into_iter()
            .filter(|&each| model.can_be(each));
        for temperaments in [vec![], others.collect()] {
            let mut world = World::new(
                Config {
                    temperaments,
                    ..slow(model)
                },
                100,
            );
            world.submit(&[1, 2]).unwrap();
            world.submit(&[3]).unwrap();
            assert_eq!(world.spooler.queue().pages().count(), 3);
            world.assert_prints(&[1, 2, 3]);
            assert_eq!(world.troubles, []);
        }
    }
}

#[test]
fn no_trouble_loses_a_page_however_little_room_there_is() {
    use vp::Trouble::{CablePulled, Jam, OutOfPaper, SwitchedOff};
    for model in [Model::I, Model::II, Model::Color2500] {
        for (room, trouble) in [2, 6, 100].into_iter().flat_map(|room| {
            [OutOfPaper, Jam, CablePulled, SwitchedOff].map(|trouble| (room, trouble))
        }) {
            println!("{model}, room for {room}, {trouble:?}");
            let mut world = World::new(slow(model), room);
            world.machine.printer.inject(20_000, trouble);
            world.submit(&[1, 2]).unwrap();
            world.assert_prints(&[1, 2]);
            assert!(!world.troubles.is_empty());
        }
    }
}

#[test]
fn a_long_pause_is_no_fault_of_the_printers() {
    let mut world = World::new(slow(Model::II), 100);
    world.submit(&[1, 2]).unwrap();
    world.until(|world| world.machine.printer.received() > 9000);
    world.spooler.is_paused = true;
    let sent = world.machine.printer.received();
    world.until(|world| world.machine.now.as_secs() > 1500);
    assert_eq!(world.machine.printer.received(), sent);
    world.spooler.is_paused = false;
    world.assert_prints(&[1, 2]);
    assert_eq!(world.troubles, []);
}

#[test]
fn cancelling_takes_one_job_even_while_it_is_in_trouble() {
    for has_trouble in [false, true] {
        let mut world = World::new(slow(Model::II), 100);
        world.is_minded = false;
        world.submit(&[1, 2]).unwrap();
        world.submit(&[3]).unwrap();
        world.until(|world| world.machine.printer.received() > 9000);
        if has_trouble {
            world.machine.printer.inject(0, vp::Trouble::OutOfPaper);
            world.until(|world| world.spooler.trouble() == Some(Trouble::Needs(Need::Paper)));
            world.machine.printer.clear_all();
        }
        world.spooler.cancel_job();
        world.assert_prints(&[3]);
    }
}

#[test]
fn pages_wait_for_the_model_that_they_were_coded_for() {
    let mut world = World::new(Model::II, 100);
    world.submit(&[1]).unwrap();
    let right = std::mem::replace(&mut world.machine.printer, StyleWriter::new(Model::I));
    world.spooler.lose_line();
    world.is_minded = false;
    world.until(|world| world.spooler.trouble() == Some(Trouble::OtherPrinter));
    world.machine.printer = right;
    world.is_minded = true;
    world.assert_prints(&[1]);
}

#[test]
fn the_driver_is_told_of_no_printer_and_of_no_room() {
    let mut world = World::new(Model::II, 0);
    assert_eq!(world.submit(&[1]), Err(reply::NO_MEMORY));
    let mut world = World::new(Model::II, 100);
    world.machine.printer.inject(0, vp::Trouble::SwitchedOff);
    assert_eq!(world.submit(&[1]), Err(reply::NO_PRINTER));
    assert!(!world.spooler.needs_line());
}
