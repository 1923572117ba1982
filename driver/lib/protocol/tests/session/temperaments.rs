//! The same pages come out whichever reading of the sources is the true one.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use stylewriter_protocol::{Finish, Quality, Stop};
use virtual_printer::{Cartridge, Config, Model, Temperament, Trouble};

/// Each one alone, and then all at once.
fn under_each(test: impl Fn(Config)) {
    for model in Model::ALL {
        let all = Vec::from_iter(
            Temperament::ALL
                .into_iter()
                .filter(|&each| model.can_be(each)),
        );
        for temperaments in all.iter().map(|&each| vec![each]).chain([all.clone()]) {
            for drain_rate in [None, Some(2500)] {
                let _case = Case(format!(
                    "{model}, {temperaments:?}, draining {drain_rate:?}"
                ));
                let temperaments = temperaments.clone();
                test(Config {
                    temperaments,
                    drain_rate,
                    ..Config::new(model)
                });
            }
        }
    }
}

#[test]
fn pages_print_with_no_alert_and_no_long_wait() {
    under_each(|config| {
        let pictures = [
            &Picture::for_model(config.model, 1, 60),
            &Picture::varied(2, 1, 20),
        ];
        let mut calm = Bench::new(Config {
            temperaments: vec![],
            ..config.clone()
        });
        calm.document(false, &pictures).unwrap();
        let is_alone = config.temperaments.len() == 1;
        let mut bench = Bench::new(config);
        bench.document(false, &pictures).unwrap();
        let world = bench.world();
        assert_eq!((world.printer.fault(), &world.alerts[..]), (None, &[][..]));
        assert_eq!(world.printer.pages(), calm.world().printer.pages());
        let delay = world.now.saturating_sub(calm.world().now);
        assert!(delay < seconds(if is_alone { 35 } else { 70 }), "{delay:?}");
    });
}

#[test]
fn a_job_follows_a_cancelled_one_at_once() {
    under_each(|config| {
        let picture = Picture::noise(3, 1, 40);
        let mut bench = Bench::new(config);
        bench.world().cancels_at = Some(3000);
        assert_eq!(bench.print(&picture), Err(Stop::Cancelled));
        bench.world().cancels_at = None;
        bench.world().cancelled = None;
        bench.print(&picture).unwrap();
        bench.print(&picture).unwrap();
        let printer = &bench.world().printer;
        assert_eq!((printer.fault(), printer.pages().len()), (None, 2));
        printer
            .pages()
            .iter()
            .for_each(|page| picture.assert_is(page));
    });
}

#[test]
fn a_jam_that_is_cleared_in_a_moment_costs_no_page() {
    under_each(|config| {
        let picture = Picture::noise(4, 1, 40);
        let mut bench = Bench::new(config);
        bench.world().mending_time = seconds(1);
        bench.world().printer.inject(4000, Trouble::Jam);
        bench.print(&picture).unwrap();
        let printer = &bench.world().printer;
        assert_eq!((printer.fault(), printer.pages().len()), (None, 1));
        picture.assert_is(&printer.pages()[0]);
    });
}

#[test]
fn best_in_black_needs_no_reply_to_r() {
    let mut bench = Bench::new(Config {
        cartridge: Cartridge::Black,
        temperaments: vec![Temperament::NoReplyToR],
        ..Config::new(Model::Color2500)
    });
    bench.session.choose(Finish {
        quality: Quality::Best,
        ..Finish::USUAL
    });
    let picture = Picture::varied(5, 1, 5);
    bench.print(&picture).unwrap();
    bench.assert_printed(&[&picture]);
    assert!(bench.commands().contains("!R"));
}

#[test]
fn a_stopped_page_is_resumed_if_it_can_be_and_otherwise_sent_again() {
    for (temperament, resumes, resets) in [
        (Temperament::Harmless80, 0, 1),
        (Temperament::StoppedWith80, 1, 1),
        (Temperament::StuckWith80, 1, 2),
    ] {
        let mut bench = Bench::new(Config {
            temperaments: vec![temperament],
            drain_rate: Some(1000),
            ..Config::new(Model::Color2500)
        });
        bench.print(&Picture::noise(6, 1, 120)).unwrap();
        let counts = (
            bench.commands().matches("!S").count(),
            bench.world().printer.resets(),
        );
        assert_eq!(counts, (resumes, resets), "{temperament:?}");
    }
}
