//! Finding out which printer is there, and sending it only what it is known to take.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use stylewriter_protocol::Stop;
use virtual_printer::{Cartridge, Config, Model, Trouble};

/// The name that the printer is given, which must take at most 3 seconds.
#[track_caller]
fn identify(bench: &mut Bench) -> &'static str {
    bench.session.connect(false).unwrap();
    assert!(bench.session.is_resetting() && bench.session.model().is_none());
    let name = bench.session.identify().unwrap().name;
    assert!((seconds(2)..seconds(3)).contains(&bench.world().now));
    name
}

#[test]
fn every_model_and_cartridge_is_known_within_three_seconds() {
    for model in Model::ALL {
        for cartridge in [Cartridge::Black, Cartridge::Colour] {
            let _case = Case(format!("{model} {cartridge:?}"));
            let mut bench = Bench::new(Config {
                cartridge,
                ..Config::new(model)
            });
            let name = if model == Model::I {
                "StyleWriter".into()
            } else {
                model.to_string()
            };
            assert_eq!(identify(&mut bench), name);
            assert_eq!(
                bench.session.has_colour_cartridge(),
                model.is_colour() && cartridge == Cartridge::Colour
            );
            let picture = Picture::varied(1, 1, 20);
            bench.document(true, &[&picture]).unwrap();
            bench.assert_printed(&[&picture]);
        }
    }
}

#[test]
fn an_unknown_name_is_a_ii_unless_it_reads_like_a_i() {
    for ident in [&b"SW9\r"[..], b"\r", b"SWII\r"] {
        for (model, name) in [(Model::II, "StyleWriter II"), (Model::I, "StyleWriter")] {
            let _case = Case(format!("{model} {ident:?}"));
            let mut bench = Bench::new(Config {
                ident: Some(ident.into()),
                ..Config::new(model)
            });
            assert_eq!(identify(&mut bench), name);
            let picture = Picture::varied(2, 1, 20);
            bench.document(true, &[&picture]).unwrap();
            bench.assert_printed(&[&picture]);
        }
    }
}

#[test]
fn a_name_that_is_overlong_unfinished_or_missing_still_prints() {
    let long = &b"A NAME THAT GOES ON FOR LONGER THAN ANY KNOWN ONE\r"[..];
    for (model, ident) in [(Model::II, long), (Model::II, b"SW"), (Model::I, b"")] {
        let _case = Case(format!("{model} {ident:?}"));
        let mut bench = Bench::new(Config {
            ident: Some(ident.into()),
            ..Config::new(model)
        });
        let picture = Picture::varied(3, 1, 20);
        bench.print(&picture).unwrap();
        bench.assert_printed(&[&picture]);
    }
}

#[test]
fn an_unknown_colour_model_is_a_2400_whatever_the_size_of_its_buffer() {
    for model in [Model::Color2400, Model::Color2500] {
        let _case = Case(model.to_string());
        let mut bench = Bench::new(Config {
            sub_model: Some(3),
            drain_rate: Some(3000),
            ..Config::new(model)
        });
        assert_eq!(identify(&mut bench), "Color StyleWriter 2400");
        let picture = Picture::noise(4, 4, 60);
        bench.document(true, &[&picture]).unwrap();
        bench.assert_printed(&[&picture]);
    }
}

#[test]
fn a_long_reset_is_waited_for_whichever_reply_is_garbled() {
    let picture = Picture::varied(7, 1, 5);
    for model in Model::ALL {
        for offset in (4..60).step_by(4) {
            for byte in [0x00, 0xA0] {
                let _case = Case(format!("{model} {byte:02X} at {offset}"));
                let mut bench = Bench::new(Config {
                    reset_time: seconds(4),
                    ..Config::new(model)
                });
                bench
                    .world()
                    .printer
                    .inject(offset, Trouble::GarbledReply(byte));
                bench.print(&picture).unwrap();
                bench.assert_printed(&[&picture]);
            }
        }
    }
}

#[test]
fn a_reset_that_never_ends_is_given_up() {
    let mut bench = Bench::new(Config {
        reset_time: seconds(1000),
        ..Config::new(Model::II)
    });
    assert_eq!(bench.print(&Picture::varied(8, 1, 5)), Err(Stop::Lost));
    assert!((seconds(90)..seconds(220)).contains(&bench.world().now));
}

#[test]
fn no_printer_is_given_up_in_under_twenty_seconds() {
    let mut bench = Bench::new(Model::I);
    bench.world().printer.inject(0, Trouble::SwitchedOff);
    assert_eq!(bench.print(&Picture::varied(9, 1, 5)), Err(Stop::NoPrinter));
    assert!((seconds(16)..seconds(20)).contains(&bench.world().now));
}

#[test]
fn asking_without_a_reset_tells_the_family_and_the_cartridge_at_once_and_resets_nothing() {
    for model in Model::ALL {
        let mut bench = Bench::new(model);
        let printer = bench.session.identify_without_reset().unwrap();
        assert!(model.to_string().starts_with(printer.model.name), "{model}");
        assert_eq!(printer.has_colour, model.is_colour());
        assert!(bench.world().now < seconds(1) / 10 && bench.session.model().is_none());
        assert_eq!(bench.world().printer.resets(), 0);
        let picture = Picture::varied(10, 1, 5);
        bench.document(true, &[&picture]).unwrap();
        bench.assert_printed(&[&picture]);
    }
    let mut bench = Bench::new(Model::II);
    bench.world().printer.inject(0, Trouble::SwitchedOff);
    assert_eq!(bench.session.glance(), None);
    assert!(bench.world().now < seconds(1));
}
