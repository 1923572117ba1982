//! One document after another.

use crate::bench::{Bench, Case, seconds};
use crate::picture::Picture;
use stylewriter_protocol::Stop;
use virtual_printer::{Config, Model, Trouble};

fn slow(model: Model) -> Bench {
    Bench::new(Config {
        drain_rate: Some(1000),
        ..Config::new(model)
    })
}

#[test]
fn a_job_continues_with_no_reset_and_no_pause() {
    for model in Model::ALL {
        let first = Picture::for_model(model, 1, 40);
        let second = Picture::noise(2, 1, 2);
        let mut bench = Bench::new(model);
        bench.print(&first).unwrap();
        let start = bench.world().now;
        bench.document(true, &[&second]).unwrap();
        assert!(bench.world().now - start < seconds(1) / 2, "{model}");
        assert_eq!(bench.world().printer.resets(), 1);
        bench.assert_printed(&[&first, &second]);
    }
}

#[test]
fn a_job_that_failed_is_not_continued() {
    let picture = Picture::noise(3, 1, 40);
    let mut bench = Bench::new(Model::Color2400);
    bench.world().cancels_at = Some(5000);
    assert_eq!(bench.print(&picture), Err(Stop::Cancelled));
    bench.world().cancels_at = None;
    bench.world().cancelled = None;
    bench.document(true, &[&picture]).unwrap();
    bench.assert_printed(&[&picture]);
    assert_eq!(bench.commands().matches("!I?").count(), 2);
}

#[test]
fn a_new_job_does_not_cut_off_the_last_ones_page() {
    for model in Model::ALL {
        let picture = Picture::for_model(model, 4, 100);
        let mut bench = slow(model);
        bench.print(&picture).unwrap();
        bench.print(&picture).unwrap();
        assert_eq!(bench.world().printer.resets(), 2);
        bench.assert_printed(&[&picture, &picture]);
    }
}

/// Fills most of the buffer with a page, as a driver that does not wait for it would.
fn send_foreign_page(bench: &Bench, model: Model) {
    let mut world = bench.world();
    let rows = world.printer.config().capacity() as u16 / 70;
    let mut stream = if model.is_colour() {
        b"m0nZAHL".to_vec()
    } else {
        b"nuA".to_vec()
    };
    stream.push(b'R');
    stream.extend(
        [0, 0, 62 * 8 - 1, rows - 1]
            .map(u16::to_le_bytes)
            .as_flattened(),
    );
    for _ in 0..rows {
        stream.extend([&b"G\x3F\0\x3E"[..], &[0x55; 62], &[0]].concat());
    }
    stream.push(0x0C);
    let now = world.now;
    world.printer.feed(now, &stream);
}

#[test]
fn a_new_job_does_not_cut_off_another_drivers_page() {
    // On its way to empty, the buffer passes readings that mean empty on other models.
    for model in Model::ALL {
        let _case = Case(model.to_string());
        let mut bench = slow(model);
        send_foreign_page(&bench, model);
        bench.print(&Picture::varied(5, 1, 5)).unwrap();
        let printer = &bench.world().printer;
        assert_eq!(
            (printer.pages().len(), printer.pages_lost(), printer.fault()),
            (2, 0, None)
        );
    }
}

#[test]
fn a_page_that_is_stuck_in_the_printer_does_not_hold_up_a_new_job() {
    let mut bench = slow(Model::II);
    send_foreign_page(&bench, Model::II);
    bench.world().printer.inject(0, Trouble::Jam);
    bench.world().printer.clear_all();
    bench.print(&Picture::varied(6, 1, 5)).unwrap();
    assert_eq!(bench.world().printer.pages().len(), 1);
    assert!(bench.world().now < seconds(10));
}
