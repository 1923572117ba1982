//! Each model is sent the set-up that lpstyl or Apple's Macintosh driver sends it.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use stylewriter_protocol::{Finish, Medium, Quality};
use virtual_printer::Cartridge::{Black, Colour};
use virtual_printer::Model::*;
use virtual_printer::stylewriter::Command;
use virtual_printer::{Config, Model};

/// What follows the printer's being identified.
fn set_up(bench: &Bench) -> String {
    let commands = bench.commands();
    commands
        .rsplit('?')
        .next()
        .unwrap()
        .rsplit("!H")
        .next()
        .unwrap()
        .into()
}

#[test]
fn each_finish_has_its_commands() {
    use Medium::*;
    use Quality::*;
    let picture = Picture::varied(5, 1, 5);
    for (model, cartridge, quality, medium, commands) in [
        (I, Black, Best, Glossy, "Anu^LAnu^L"),
        (II, Black, Normal, Glossy, "nuA^LnuA^L"),
        (II, Black, Draft, Plain, "udDA^L^L"),
        (II, Black, Best, Plain, "ubDA^L^L"),
        (Sw1200, Black, Normal, Plain, "nuA^LnuA^L"),
        (Sw1200, Black, Best, Plain, "NubDAL^LL^L"),
        (Color1500, Colour, Normal, Plain, "m2nZAHL^LL^L"),
        (Color1500, Black, Best, Coated, "m1sAL^LL^L"),
        (Color1500, Colour, Draft, Glossy, "m5dAL^LL^L"),
        (Color1500, Colour, Normal, Transparency, "m0nZAHL^LL^L"),
        (Color2200, Colour, Normal, Plain, "m2nZAHL^LL^L"),
        (Color2200, Colour, Best, Plain, "m2sAHL^LL^L"),
        (Color2400, Black, Normal, Plain, "m2nZAHL^LL^L"),
        (Color2400, Black, Best, Coated, "m0sAB!RL^LL^L"),
        (Color2500, Black, Draft, Plain, "m2dABL^LL^L"),
        (Color2500, Black, Best, Plain, "m2sAB!RL^LL^L"),
    ] {
        let _case = Case(format!("{model} {cartridge:?} {quality:?} {medium:?}"));
        let mut bench = Bench::new(Config {
            cartridge,
            ..Config::new(model)
        });
        bench.session.choose(Finish {
            quality,
            medium,
            ..Finish::USUAL
        });
        bench.document(false, &[&picture, &picture]).unwrap();
        bench.assert_printed(&[&picture, &picture]);
        assert_eq!(set_up(&bench), commands);
    }
}

#[test]
fn a_pages_own_set_up_reaches_only_the_models_that_have_it() {
    let plain = Picture::varied(5, 1, 5);
    let mut special = Picture::varied(6, 1, 5);
    let setup = &mut special.setup;
    setup.half_resolution = true;
    setup.manual_feed = true;
    setup.best_black = true;
    for (model, commands) in [
        (I, "Anu^LMd<^L"),
        (II, "nuA^LnuA^L"),
        (Color2400, "m2nZAHL^Lm2sAHL^L"),
    ] {
        let mut bench = Bench::new(model);
        bench.document(false, &[&plain, &special]).unwrap();
        bench.assert_printed(&[&plain, &special]);
        assert_eq!(set_up(&bench), commands);
    }
}

#[test]
fn an_envelope_is_narrow_on_all_but_a_i() {
    for (model, commands, right) in [
        (I, "Anu^L", 2879),
        (II, "unDFA^L", 1311),
        (Color2500, "m2nZFAHL^L", 1327),
    ] {
        let mut bench = Bench::new(model);
        bench.session.choose(Finish {
            is_envelope: true,
            ..Finish::USUAL
        });
        bench.print(&Picture::noise(1, 1, 3)).unwrap();
        assert_eq!(set_up(&bench), commands);
        let printer = &bench.world().printer;
        let is_wanted =
            |command| matches!(command, Command::Rectangle(area) if area.right == right);
        assert!(
            printer
                .log()
                .iter()
                .any(|located| is_wanted(located.command)),
            "{model}"
        );
        assert_eq!(printer.fault(), None);
    }
}

#[test]
fn cleaning_is_waited_for_and_the_next_job_prints() {
    for model in Model::ALL {
        let _case = Case(model.to_string());
        let mut bench = Bench::new(model);
        bench.session.connect(false).unwrap();
        bench.session.clean_head().unwrap();
        assert_eq!(
            set_up(&bench).matches("PA").count(),
            usize::from(model != I)
        );
        let least = if model == I { 2 } else { 17 };
        assert!((seconds(least)..seconds(least + 1)).contains(&bench.world().now));
        let picture = Picture::varied(7, 1, 5);
        bench.print(&picture).unwrap();
        bench.assert_printed(&[&picture]);
    }
}

#[test]
fn the_familys_table_has_what_is_sent() {
    for (index, quality) in [Quality::Normal, Quality::Best].into_iter().enumerate() {
        let mut bench = Bench::new(Config {
            cartridge: Black,
            ..Config::new(Color2400)
        });
        bench.session.choose(Finish {
            quality,
            ..Finish::USUAL
        });
        bench.print(&Picture::varied(5, 1, 5)).unwrap();
        let listed = bench.session.identify().unwrap().family.qualities[index];
        assert!(set_up(&bench).as_bytes().starts_with(listed));
    }
}
