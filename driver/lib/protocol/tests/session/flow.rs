//! The printer's buffer never overflows, and neither it nor the line is left idle.

use crate::bench::{BYTE_TIME, Bench, Case};
use crate::picture::Picture;
use std::time::Duration;
use stylewriter_protocol::SMALLEST_QUEUE;
use virtual_printer::{Config, Model};

/// Prints `picture`, and returns how long that took once the printer was known.
fn timed(bench: &mut Bench, picture: &Picture) -> f64 {
    bench.session.connect(false).unwrap();
    bench.session.identify().unwrap();
    let start = bench.world().now;
    bench.document(true, &[picture]).unwrap();
    bench.assert_printed(&[picture]);
    (bench.world().now - start).as_secs_f64()
}

#[test]
fn a_slow_printer_is_kept_full_and_never_overflows() {
    for model in Model::ALL {
        for (rate, queue) in [(300, 60 * 1024), (1500, SMALLEST_QUEUE), (2500, 16_384)] {
            let _case = Case(format!("{model} at {rate} bytes a second"));
            let config = Config {
                drain_rate: Some(rate),
                ..Config::new(model)
            };
            let capacity = config.capacity();
            let inks = if model.is_colour() { 4 } else { 1 };
            let mut bench = Bench::with_queue(config, queue);
            let time = timed(&mut bench, &Picture::noise(rate.into(), inks, 360 / inks));
            assert!((capacity - 2000..=capacity).contains(&bench.world().fullest_buffer));
            assert!(time < 1.03 * 360.0 * 372.0 / f64::from(rate), "{time} s");
        }
    }
}

#[test]
fn a_fast_printer_gets_its_page_at_the_speed_of_the_line() {
    for model in Model::ALL {
        // The computer makes a row in half the time that the line takes to send it.
        let mut bench = Bench::new(model);
        bench.row_time = Duration::from_millis(30);
        let time = timed(&mut bench, &Picture::noise(1, 1, 400));
        let wire = (BYTE_TIME * 400 * 366).as_secs_f64();
        assert!(time < 1.08 * wire, "{model}: {time} s against {wire} s");
    }
}

#[test]
fn the_tick_count_may_wrap_at_any_moment() {
    let picture = Picture::noise(2, 1, 40);
    let time_from = |first_tick: u16| {
        let mut bench = Bench::new(Config {
            drain_rate: Some(2000),
            ..Config::new(Model::I)
        });
        bench.world().first_tick = first_tick;
        bench.print(&picture).unwrap();
        bench.assert_printed(&[&picture]);
        bench.world().now
    };
    let usual = time_from(0);
    for ticks_left in (1..600).step_by(23) {
        assert_eq!(time_from(0_u16.wrapping_sub(ticks_left)), usual);
    }
}
