//! Printing from the KEGS or GSport that `$KEGS` names. Each page must be the one that MAME gives.

use std::fs;
use std::net::TcpListener;
use std::sync::Mutex;

use iigs_tests::gsos::kegs::{INCOMING_PORT, Kegs, Line, Speed, is_gsport};
use iigs_tests::gsos::{Boot, Driver, Font, Job, family, pages, style};
use virtual_printer::{Framing, Model, Paper};

use crate::server::Server;

/// There is only one incoming port.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

fn job(model: Model) -> Job {
    let draw = |page: &mut Job| {
        page.font(Font(family::TIMES, 12, style::PLAIN));
        for (row, line) in (1..4).zip(pages::prose(100)) {
            page.text(10, 14 * row, &line);
        }
        page.paint_rect([60, 20, 80, 100]);
    };
    Job::printing(&format!("on-{}", model.name()), draw).on(model)
}

fn prints_as_mame_does(driver: Driver, has_init: bool, models: &[Model], speeds: &[Speed]) {
    let boot = Boot {
        has_init,
        ..Boot::with(driver)
    };
    let name = format!("kegs-{driver:?}-{has_init}-{}", models.len());
    let reports = Boot::with(driver).run_all(&name, models.iter().copied().map(job).collect());
    let _turn = ONE_AT_A_TIME.lock();
    for (&model, report) in models.iter().zip(reports) {
        let expected = report.page().to_png(Framing::Sheet(Paper::Letter));
        let volume = boot.volume_that_runs(&mut [job(model)]);
        for (&speed, is_remote) in speeds
            .iter()
            .flat_map(|speed| [(speed, false), (speed, true)])
        {
            let arguments = format!("--png --paper Letter --model {}", model.name());
            let (mut server, line) = match is_remote {
                true if is_gsport() => continue,
                true => {
                    let server = Server::listening(&arguments);
                    let port = server.address.rsplit(':').next().unwrap().parse();
                    (server, Line::Remote(port.unwrap()))
                }
                false => {
                    TcpListener::bind(("127.0.0.1", INCOMING_PORT)).expect("the port is free");
                    let arguments = format!("--connect {INCOMING_PORT} {arguments}");
                    (Server::start(&arguments), Line::Incoming)
                }
            };
            println!("{driver:?} on a {model}, {line:?}, {speed:?}");
            let _kegs = Kegs::start(server.folder.path(), &volume, line, speed);
            server.patience *= 4;
            server.wait_for("Saved page 1 in");
            assert!(fs::read(server.path("print-001.png")).unwrap() == expected);
        }
    }
}

#[test]
#[ignore = "needs Apple's files and $KEGS"]
fn our_driver_prints_on_every_model() {
    prints_as_mame_does(Driver::Ours, false, &Model::ALL, &[Speed::Unlimited]);
}

#[test]
#[ignore = "needs Apple's files and $KEGS"]
fn our_driver_prints_at_the_normal_speed() {
    prints_as_mame_does(
        Driver::Ours,
        false,
        &[Model::I, Model::Color2400],
        &[Speed::Normal],
    );
}

#[test]
#[ignore = "needs Apple's files and $KEGS"]
fn apples_driver_prints_at_both_speeds() {
    prints_as_mame_does(
        Driver::Apple,
        false,
        &[Model::I],
        &[Speed::Unlimited, Speed::Normal],
    );
}

#[test]
#[ignore = "needs Apple's files and $KEGS"]
fn the_init_prints_in_the_background_at_both_speeds() {
    prints_as_mame_does(
        Driver::Ours,
        true,
        &[Model::II],
        &[Speed::Unlimited, Speed::Normal],
    );
}
