//! Every trouble, at many points of a job, on every model.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use std::time::Duration;
use stylewriter_protocol::{Need, Operator, SMALLEST_QUEUE, Stop};
use virtual_printer::stylewriter::Command;
use virtual_printer::{Config, Model, Trouble};

/// The bytes of the question that finds out whether a printer is there.
const FIRST_QUESTION: u64 = 4;
/// Of all that comes before the first page's rows, at most.
const OPENING: u64 = 100;

/// A job of two pages, and a point in it.
struct Trial<'a> {
    bench: Bench,
    model: Model,
    pictures: [&'a Picture; 2],
    offset: u64,
    /// Where the job ends with no trouble, and how long that takes.
    end: u64,
    usual_time: Duration,
    rng: fastrand::Rng,
}

impl Trial<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        self.bench.document(false, &self.pictures)
    }

    fn run_with(&mut self, trouble: Trouble) -> Result<(), Stop> {
        self.bench.world().printer.inject(self.offset, trouble);
        self.run()
    }

    #[track_caller]
    fn assert_printed(&self) {
        self.bench.assert_printed(&self.pictures);
    }

    #[track_caller]
    fn assert_late_by_at_most(&self, delay: Duration) {
        let now = self.bench.world().now;
        assert!(
            now < self.usual_time + delay,
            "{now:?} against {:?}",
            self.usual_time
        );
    }

    /// Nothing wrong has been sent, and once all is put right the next job prints.
    #[track_caller]
    fn assert_next_job_prints(&mut self) {
        let mut world = self.bench.world();
        assert_eq!(world.printer.fault(), None);
        world.printer.clear_all();
        world.cancels_at = None;
        world.cancelled = None;
        drop(world);
        self.bench.document(true, &self.pictures[1..]).unwrap();
        let printer = &self.bench.world().printer;
        assert_eq!(printer.fault(), None);
        self.pictures[1].assert_is(printer.pages().last().unwrap());
    }
}

/// Tries fast and slow printers of every model. The points are in the opening dialogue, around the
/// ends of the pages, and anywhere.
fn at_many_points(seed: u64, test: impl Fn(&mut Trial)) {
    let mut rng = fastrand::Rng::with_seed(seed);
    for model in Model::ALL {
        for (drain_rate, queue) in [(None, 16_384), (Some(2500), SMALLEST_QUEUE)] {
            let pictures = [
                &Picture::for_model(model, rng.u64(..), 100),
                &Picture::varied(rng.u64(..), 1, 12),
            ];
            let new_bench = || {
                Bench::with_queue(
                    Config {
                        drain_rate,
                        ..Config::new(model)
                    },
                    queue,
                )
            };
            let mut clean = new_bench();
            clean.document(false, &pictures).unwrap();
            let world = clean.world();
            let end = world.printer.received();
            let mut offsets = Vec::from_iter((0..10).map(|_| rng.u64(1..end)));
            offsets.extend((0..6).map(|_| rng.u64(1..100)));
            for located in world.printer.log() {
                if located.command == Command::EndPage {
                    let at = located.offset;
                    offsets.extend([at - rng.u64(1..40), at, at + 1, at + rng.u64(2..16)]);
                }
            }
            for offset in offsets {
                let _case = Case(format!(
                    "{model}, draining {drain_rate:?}, at {offset} of {end}"
                ));
                test(&mut Trial {
                    bench: new_bench(),
                    model,
                    pictures,
                    offset,
                    end,
                    usual_time: world.now,
                    rng: rng.fork(),
                });
            }
        }
    }
}

#[test]
fn continuing_with_more_paper_gives_the_same_pages() {
    at_many_points(1, |trial| {
        let idle_continues = trial.rng.usize(..3);
        trial.bench.world().idle_continues = idle_continues;
        trial.run_with(Trouble::OutOfPaper).unwrap();
        trial.assert_printed();
        let world = trial.bench.world();
        if world.alerts.is_empty() {
            assert!(
                trial.offset > trial.end - 1000,
                "only the last page's end needs no paper"
            );
        } else {
            assert_eq!(world.alerts, vec![Need::Paper; idle_continues + 1]);
        }
        let resends = matches!(trial.model, Model::II | Model::Sw1200);
        assert_eq!(
            world.printer.resets(),
            1 + usize::from(resends) * world.alerts.len()
        );
    });
}

#[test]
fn declining_to_load_paper_cancels() {
    at_many_points(2, |trial| {
        trial.bench.world().refuses_to_mend = true;
        let outcome = trial.run_with(Trouble::OutOfPaper);
        if trial.bench.world().alerts.is_empty() {
            trial.assert_printed();
            assert_eq!(outcome, Ok(()));
        } else {
            assert_eq!(outcome, Err(Stop::Cancelled));
        }
        trial.assert_next_job_prints();
    });
}

/// These report a hold that clears itself, and so need nobody's help.
fn holds(model: Model) -> bool {
    matches!(model, Model::II | Model::Sw1200 | Model::Color1500)
}

#[test]
fn a_printer_that_is_not_ready_carries_on_with_the_same_pages() {
    at_many_points(3, |trial| {
        trial.bench.world().hold = holds(trial.model).then_some(seconds(15));
        trial.run_with(Trouble::NotReady).unwrap();
        trial.assert_printed();
        let world = trial.bench.world();
        assert_eq!(world.printer.resets(), 1);
        if holds(trial.model) {
            assert_eq!(world.alerts, []);
        } else if trial.offset < trial.end - 8 {
            let need = if trial.model == Model::I {
                Need::ReadyLight
            } else {
                Need::DoorShut
            };
            assert_eq!(world.alerts, [need]);
        }
    });
}

#[test]
fn a_hold_that_never_clears_is_given_up_after_two_minutes() {
    for model in Model::ALL.into_iter().filter(|&model| holds(model)) {
        let mut bench = Bench::new(model);
        bench.world().printer.inject(1000, Trouble::NotReady);
        assert_eq!(bench.print(&Picture::noise(1, 1, 20)), Err(Stop::Lost));
        assert!((seconds(120)..seconds(130)).contains(&bench.world().now));
    }
}

#[test]
fn each_mendable_fault_is_named_and_costs_no_page() {
    let faults = [
        (Trouble::Jam, Need::JamCleared),
        (Trouble::OutOfInk, Need::Ink),
        (Trouble::NoCartridge, Need::Cartridge),
        (Trouble::WrongPaper, Need::LargerPaper),
    ];
    for (seed, (trouble, need)) in (30..).zip(faults) {
        at_many_points(seed, |trial| {
            let is_sensed = match need {
                Need::Ink => trial.model.is_colour() && !holds(trial.model),
                Need::Cartridge => trial.model != Model::I,
                _ => true,
            };
            let idle_continues = trial.rng.usize(..2);
            trial.bench.world().idle_continues = idle_continues;
            trial.run_with(trouble).unwrap();
            let world = trial.bench.world();
            assert_eq!(world.printer.fault(), None);
            // A sheet that is in doubt as it leaves is printed again.
            let mut pages = world.printer.pages().to_vec();
            if need != Need::Ink {
                pages.dedup();
            }
            assert_eq!(pages.len(), 2);
            trial
                .pictures
                .iter()
                .zip(&pages)
                .for_each(|(picture, page)| picture.assert_is(page));
            if trial.offset < trial.end - 1000 {
                assert_eq!(
                    world.alerts,
                    vec![need; usize::from(is_sensed) * (idle_continues + 1)]
                );
            }
            assert!(need != Need::Ink || world.printer.resets() == 1);
        });
    }
}

#[test]
fn an_operator_who_knows_only_of_paper_and_readiness_is_not_asked_about_the_rest() {
    struct Willing(Vec<stylewriter_protocol::Trouble>);
    impl Operator for Willing {
        fn has_cancelled(&mut self) -> bool {
            false
        }

        fn has_mended(&mut self, trouble: stylewriter_protocol::Trouble) -> bool {
            self.0.push(trouble);
            true
        }
    }
    use stylewriter_protocol::Trouble::{NotReady, OutOfPaper};
    let mut operator = Willing(Vec::new());
    let outcomes = [Need::Paper, Need::DoorShut, Need::JamCleared].map(|need| operator.meet(need));
    assert_eq!(outcomes, [Ok(()), Ok(()), Err(Stop::Broken)]);
    assert_eq!(operator.0, [OutOfPaper, NotReady]);
}

#[test]
fn silence_ends_the_job_within_ten_seconds_once_the_printer_is_known() {
    for (seed, trouble) in [(5, Trouble::CablePulled), (6, Trouble::SwitchedOff)] {
        at_many_points(seed, |trial| {
            let stop = if trial.offset < FIRST_QUESTION {
                Stop::NoPrinter
            } else {
                Stop::Lost
            };
            assert_eq!(trial.run_with(trouble), Err(stop));
            trial.assert_late_by_at_most(seconds(if trial.offset < OPENING { 36 } else { 11 }));
            trial.assert_next_job_prints();
        });
    }
}

#[test]
fn a_lost_reply_ends_the_job_if_data_may_have_been_lost_with_it() {
    at_many_points(7, |trial| {
        match trial.run_with(Trouble::LostReply) {
            Ok(()) => {
                assert!(trial.offset < OPENING);
                trial.assert_printed();
            }
            Err(stop) => {
                assert_eq!(stop, Stop::Lost);
                assert!(trial.bench.commands().contains('?'));
            }
        }
        trial.assert_late_by_at_most(seconds(11));
        trial.assert_next_job_prints();
    });
}

#[test]
fn a_late_reply_changes_nothing() {
    at_many_points(8, |trial| {
        let most = if trial.offset < FIRST_QUESTION {
            3900
        } else {
            9900
        };
        let delay = [trial.rng.u64(1..100), trial.rng.u64(100..most)][trial.rng.usize(..2)];
        let delay = Duration::from_millis(delay);
        trial.run_with(Trouble::LateReply(delay)).unwrap();
        trial.assert_printed();
        trial.assert_late_by_at_most(delay + seconds(3));
        assert_eq!(trial.bench.world().alerts, []);
    });
}

#[test]
fn a_garbled_reply_changes_nothing() {
    for (seed, byte) in (9..).zip([Some(0x00), Some(0x04), Some(0xFF), Some(b'\r'), None]) {
        at_many_points(seed, |trial| {
            let byte = byte.unwrap_or(trial.rng.u8(..));
            trial.run_with(Trouble::GarbledReply(byte)).unwrap();
            trial.assert_printed();
            trial.assert_late_by_at_most(seconds(5));
            assert_eq!(trial.bench.world().alerts, []);
        });
    }
}

#[test]
fn cancel_takes_under_two_seconds_and_leaves_no_sheet_inside() {
    at_many_points(20, |trial| {
        trial.bench.world().cancels_at = Some(trial.offset);
        match trial.run() {
            Ok(()) => trial.assert_printed(),
            Err(stop) => assert_eq!(stop, Stop::Cancelled),
        }
        let world = trial.bench.world();
        // A colour model is not reset twice within ten seconds.
        let earliest = seconds(if trial.model.is_colour() { 10 } else { 0 });
        assert!(world.now < world.cancelled.unwrap().max(earliest) + seconds(2));
        assert_eq!(
            (world.printer.page_in_progress(), world.printer.pages_lost()),
            (None, 0)
        );
        drop(world);
        trial.assert_next_job_prints();
    });
}

#[test]
fn cancel_ends_the_wait_for_a_silent_printer() {
    at_many_points(21, |trial| {
        trial.bench.world().cancels_at = Some(trial.offset);
        assert_eq!(trial.run_with(Trouble::CablePulled), Err(Stop::Cancelled));
        let world = trial.bench.world();
        assert!(world.now < world.cancelled.unwrap().max(seconds(10)) + seconds(3));
    });
}
