//! The cautious way sends what lpstyl sends, and takes over from a page that stops.

use crate::bench::{Bench, Case};
use crate::picture::Picture;
use std::time::Duration;
use stylewriter_protocol::model::{MODELS, Printer};
use stylewriter_protocol::{Finish, Medium, Quality, Row, Rules, SMALLEST_QUEUE, Stop, Way};
use virtual_printer::stylewriter::Command;
use virtual_printer::{
    Cartridge, Config, Ink, Model, Page, Quirk, StyleWriter, Temperament, Trouble,
};

const QUEUE: u16 = 36_000;

fn slow(model: Model) -> Config {
    Config {
        drain_rate: Some(2500),
        ..Config::new(model)
    }
}

fn cautious(config: impl Into<Config>) -> Bench {
    let mut bench = Bench::with_queue(config, QUEUE);
    bench.session.choose_way(Way::Cautious);
    bench
}

#[track_caller]
fn assert_as_lpstyl(bench: &Bench) {
    assert_eq!(bench.world().printer.departure_from_lpstyl(), None);
}

#[test]
fn the_checker_accepts_it_and_rejects_the_usual_way_on_every_model() {
    for model in Model::ALL {
        for inks in [1, 4].into_iter().take(1 + usize::from(model.is_colour())) {
            let _case = Case(format!("{model}, {inks} inks"));
            let pictures = [
                &Picture::varied(1, inks, 400 / inks),
                &Picture::varied(2, inks, 3),
            ];
            let mut bench = cautious(slow(model));
            bench.document(false, &pictures).unwrap();
            bench.assert_printed(&pictures);
            assert_as_lpstyl(&bench);

            let mut usual = Bench::new(model);
            usual.print(pictures[0]).unwrap();
            assert!(usual.world().printer.departure_from_lpstyl().is_some());
        }
    }
}

#[test]
fn a_captured_page_is_sent_with_the_very_commands_of_its_capture() {
    for (model, name) in [
        (Model::I, "I"),
        (Model::II, "II"),
        (Model::Color2500, "2500-two-pages"),
    ] {
        let folder = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../../printer/tests/captures"
        );
        let mut original = StyleWriter::new(Config {
            log: true,
            ..Config::new(model)
        });
        original.feed(
            Duration::ZERO,
            &std::fs::read(format!("{folder}/lpstyl-{name}.bin")).unwrap(),
        );
        let picture_of = |page: &Page| {
            let inks = &Ink::ALL[if page.is_colour() { 0 } else { 3 }..];
            let row_of = |y, ink| {
                let mut row = Row::BLANK;
                let dots = &page.row(ink, y)[if model.is_colour() { 2 } else { 0 }..];
                row.dots_mut().copy_from_slice(&dots[..Row::PAGE_BYTES]);
                row
            };
            let rows =
                (0..page.height()).map(|y| (inks.iter().map(|&ink| row_of(y, ink)).collect(), 1));
            Picture::new(rows.collect())
        };
        let pictures = Vec::from_iter(original.pages().iter().map(picture_of));
        let mut bench = cautious(model);
        bench.document(false, &Vec::from_iter(&pictures)).unwrap();

        let after_greeting = |printer: &StyleWriter| {
            let commands = printer.log().iter().map(|located| located.command);
            Vec::from_iter(commands.skip_while(|command| {
                !matches!(command, Command::PaperKind(_) | Command::Setup(b'n'))
            }))
        };
        let printer = &bench.world().printer;
        assert_eq!(
            after_greeting(printer),
            after_greeting(&original),
            "{model}"
        );
        assert!(printer.pages() == original.pages(), "{model}");
    }
}

#[test]
fn rows_with_the_longest_code_fit_in_the_queue_that_it_asks_for_and_in_the_smallest() {
    for model in Model::ALL {
        let inks = if model.is_colour() { 4 } else { 1 };
        let rows = (0..70).map(|y| {
            let mut row = Row::BLANK;
            row.dots_mut()
                .iter_mut()
                .step_by(2)
                .for_each(|byte| *byte = 1 + y);
            (vec![row; inks], 1)
        });
        let picture = Picture::new(rows.collect());
        let mut bench = cautious(model);
        bench.print(&picture).unwrap();
        let needed = bench.session.queue_needed();
        for size in [needed, SMALLEST_QUEUE] {
            let mut bench = Bench::with_queue(model, size);
            bench.session.choose_way(Way::Cautious);
            bench.print(&picture).unwrap();
            bench.assert_printed(&[&picture]);
            assert_eq!(
                bench.world().printer.departure_from_lpstyl().is_none(),
                size == needed
            );
        }
    }
}

#[test]
fn every_finish_gets_one_of_lpstyls_set_ups_and_what_is_dropped_is_known() {
    let picture = Picture::varied(5, 1, 2);
    for (model, cartridge) in Model::ALL
        .into_iter()
        .flat_map(|model| [(model, Cartridge::Black), (model, Cartridge::Colour)])
    {
        for (quality, medium) in Quality::ALL
            .into_iter()
            .flat_map(|quality| Medium::ALL.map(|medium| (quality, medium)))
        {
            for is_envelope in [false, true] {
                let finish = Finish {
                    quality,
                    medium,
                    is_envelope,
                };
                let _case = Case(format!("{model}, {cartridge:?}, {finish:?}"));
                let mut bench = cautious(Config {
                    cartridge,
                    ..Config::new(model)
                });
                bench.session.choose(finish);
                bench.print(&picture).unwrap();
                assert_as_lpstyl(&bench);

                let printer = Printer {
                    model: bench.session.identify().unwrap(),
                    has_colour: bench.session.has_colour_cartridge(),
                };
                let is_best = bench.commands().contains("sAB");
                let lost_quality = quality
                    != if is_best {
                        Quality::Best
                    } else {
                        Quality::Normal
                    };
                let lost_paper =
                    model.is_colour() && matches!(medium, Medium::Coated | Medium::Glossy);
                assert_eq!(
                    Rules::of(Way::Cautious).drops_choice(printer, finish),
                    model != Model::I && (lost_quality || lost_paper || is_envelope)
                );
                assert!(!Rules::of(Way::Usual).drops_choice(printer, finish));
            }
        }
    }
    assert!(!Rules::of(Way::Cautious).has_feed_and_draft(&MODELS[0]));
}

#[test]
fn a_page_that_stops_is_resent_that_way_and_so_is_the_rest_of_its_job_alone() {
    for model in Model::ALL.into_iter().skip(1) {
        for quirk in [
            Quirk::StopsUnlessLpstyl,
            Quirk::HangsUnlessLpstyl,
            Quirk::FailsUnlessLpstyl,
        ] {
            // The second is more than any buffer holds.
            for rows in [10, 200] {
                let _case = Case(format!("{model}, {quirk:?}, {rows} rows"));
                let [first, second] =
                    [Picture::noise(1, 1, rows), Picture::for_model(model, 2, 20)];
                let mut bench = Bench::with_queue(slow(model), QUEUE);
                bench.world().printer.add_quirk(quirk);
                bench.document(false, &[&first, &second]).unwrap();
                bench.document(true, &[&second]).unwrap();
                assert_as_lpstyl(&bench);
                {
                    let printer = &bench.world().printer;
                    assert_eq!(
                        (printer.fault(), printer.resets(), printer.pages().len()),
                        (None, 2, 3)
                    );
                    for (picture, page) in [&first, &second, &second].iter().zip(printer.pages()) {
                        picture.assert_is(page);
                    }
                }
                bench.session.connect(false).unwrap();
                assert_eq!(bench.session.way(), Way::Usual);
            }
        }
    }
}

#[test]
fn a_page_that_stops_both_ways_ends_the_job() {
    let mut bench = Bench::with_queue(
        Config {
            drain_rate: Some(0),
            ..Config::new(Model::II)
        },
        QUEUE,
    );
    assert_eq!(bench.print(&Picture::noise(1, 1, 60)), Err(Stop::Lost));
    assert_eq!(bench.commands().matches("nuA").count(), 2);
}

#[test]
fn it_prints_under_every_temperament_and_quirk() {
    for model in Model::ALL {
        let picture = Picture::noise(3, 1, 100);
        let quirks = [
            Quirk::CleansInsidePage,
            Quirk::KeepsLastRows,
            Quirk::AlwaysSaysAllPrinted,
        ];
        let alone = Temperament::ALL.into_iter().map(|each| (each, None));
        for (temperament, quirk) in
            alone.chain(quirks.map(|quirk| (Temperament::Harmless80, Some(quirk))))
        {
            let is_2200s = quirk == Some(Quirk::AlwaysSaysAllPrinted) && model != Model::Color2200;
            if !model.can_be(temperament) || is_2200s {
                continue;
            }
            let _case = Case(format!("{model}, {temperament:?}, {quirk:?}"));
            let mut bench = cautious(Config {
                temperaments: vec![temperament],
                ..slow(model)
            });
            if let Some(quirk) = quirk {
                bench.world().printer.add_quirk(quirk);
            }
            bench.print(&picture).unwrap();
            if quirk != Some(Quirk::KeepsLastRows) && temperament != Temperament::StoppedWith80 {
                assert_as_lpstyl(&bench);
            }
            let printer = &bench.world().printer;
            assert_eq!((printer.fault(), printer.pages().len()), (None, 1));
            picture.assert_is(&printer.pages()[0]);
        }
    }
}

#[test]
fn no_trouble_costs_a_page_and_cancel_never_cuts_into_a_block() {
    let mut random = fastrand::Rng::with_seed(8);
    let picture = Picture::noise(4, 1, 200);
    for model in Model::ALL {
        for trouble in [
            Trouble::OutOfPaper,
            Trouble::Jam,
            Trouble::GarbledReply(0xFF),
        ] {
            let offset = random.u64(100..60_000);
            let _case = Case(format!("{model}, {trouble:?} at {offset}"));
            let mut bench = cautious(slow(model));
            bench.world().printer.inject(offset, trouble);
            bench.print(&picture).unwrap();
            bench.assert_printed(&[&picture]);
        }
        let mut bench = cautious(slow(model));
        bench.world().cancels_at = Some(300);
        assert_eq!(bench.print(&picture), Err(Stop::Cancelled));
        let printer = &bench.world().printer;
        assert_eq!((printer.fault(), printer.resets()), (None, 2));
    }
}
