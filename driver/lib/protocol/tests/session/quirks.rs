//! A healthy printer is never taken for one that has stopped, or for one that has finished.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use virtual_printer::{Config, Model, Quirk, Temperament};

/// One that always reads $80.
fn quirky(model: Model, quirks: &[Quirk]) -> Bench {
    let bench = Bench::new(Config {
        temperaments: vec![Temperament::Harmless80],
        drain_rate: Some(2500),
        ..Config::new(model)
    });
    for &quirk in quirks {
        bench.world().printer.add_quirk(quirk);
    }
    bench
}

#[test]
fn a_pause_to_clean_or_rows_that_wait_for_the_form_feed_cost_no_reset() {
    for model in Model::ALL.into_iter().skip(1) {
        for quirk in [Quirk::CleansInsidePage, Quirk::KeepsLastRows] {
            // The second is more than any buffer holds.
            for rows in [20, 200] {
                let _case = Case(format!("{model}, {quirk:?}, {rows} rows"));
                let picture = Picture::noise(1, 1, rows);
                let mut bench = quirky(model, &[quirk]);
                bench.document(false, &[&picture, &picture]).unwrap();
                bench.assert_printed(&[&picture, &picture]);
                assert_eq!(bench.world().printer.resets(), 1);
                assert!(!bench.commands().contains("!S"));
            }
        }
    }
}

#[test]
fn a_2200_that_always_says_all_is_printed_is_waited_for() {
    let quirks = [Quirk::AlwaysSaysAllPrinted, Quirk::CleansInsidePage];
    let mut bench = quirky(Model::Color2200, &quirks);
    let picture = Picture::noise(2, 1, 20);
    bench.print(&picture).unwrap();
    bench.assert_printed(&[&picture]);
}

#[test]
fn cleaning_ends_when_it_is_over_whichever_bit_shows_that() {
    for (model, quirk) in [
        (Model::Color2500, Quirk::BusyAfterCleaning),
        (Model::Color2200, Quirk::AlwaysSaysAllPrinted),
    ] {
        let mut bench = quirky(model, &[quirk]);
        bench.session.connect(false).unwrap();
        bench.session.clean_head().unwrap();
        let time = bench.world().now;
        assert!(
            (seconds(17)..seconds(18)).contains(&time),
            "{model}: {time:?}"
        );
    }
}
