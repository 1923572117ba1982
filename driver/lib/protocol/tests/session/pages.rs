//! Pages arrive exactly.

use crate::bench::{Bench, Case};
use crate::picture::Picture;
use std::time::Duration;
use stylewriter_protocol::{Row, SMALLEST_QUEUE};
use virtual_printer::stylewriter::Command;
use virtual_printer::{Config, Model};

const QUEUES: [u16; 6] = [
    SMALLEST_QUEUE,
    SMALLEST_QUEUE + 1,
    7000,
    16_384,
    60 * 1024,
    u16::MAX,
];

#[test]
fn in_black_and_colour_through_any_queue() {
    let mut rng = fastrand::Rng::with_seed(1);
    for model in Model::ALL {
        for queue in QUEUES {
            let seed = rng.u64(..);
            let _case = Case(format!("{model}, queue {queue}, seed {seed}"));
            let mut bench = Bench::with_queue(model, queue);
            bench.row_time = Duration::from_millis([0, 5, 40][rng.usize(..3)]);
            let pictures = [
                &Picture::for_model(model, seed, 400),
                &Picture::varied(seed, 1, 100),
            ];
            bench.document(false, &pictures).unwrap();
            bench.assert_printed(&pictures);
        }
    }
}

#[test]
fn the_largest_packets_fit_any_queue() {
    let mut rng = fastrand::Rng::with_seed(2);
    for seed in 0..40 {
        let queue = SMALLEST_QUEUE + rng.u16(..3000);
        let _case = Case(format!("queue {queue}, seed {seed}"));
        // A packet that is nearly full takes a row that does not shrink, or a rectangle of repeats.
        let mut rows = Picture::noise(seed, 4, 16).rows;
        rows.iter_mut()
            .for_each(|(_, count)| *count = rng.u16(230..=257));
        let picture = Picture::new(rows);
        let mut bench = Bench::with_queue(Model::Color2500, queue);
        bench.print(&picture).unwrap();
        bench.assert_printed(&[&picture]);
    }
}

#[test]
fn only_a_i_prints_at_half_resolution() {
    for model in Model::ALL {
        let mut picture = Picture::varied(3, 1, 200);
        picture.setup.half_resolution = true;
        let mut bench = Bench::new(model);
        bench.print(&picture).unwrap();
        bench.assert_printed(&[&picture]);
        let dpi = bench.world().printer.pages()[0].dpi();
        assert_eq!(dpi, if model == Model::I { 180 } else { 360 });
    }
}

#[test]
fn a_page_may_end_anywhere_in_a_rectangle_and_drops_surplus_rows() {
    for model in [Model::I, Model::II, Model::Color2200] {
        for rows in [1, 2, 255, 256, 257, 512, 513] {
            let _case = Case(format!("{model}, {rows} rows"));
            let mut picture = Picture::for_model(model, 4, 12);
            picture.rows.iter_mut().for_each(|(_, count)| *count = 200);
            picture.setup.rows = rows;
            let mut bench = Bench::new(model);
            bench.print(&picture).unwrap();
            bench.assert_printed(&[&picture]);
        }
    }
}

#[test]
fn a_blank_or_uniform_legal_page_takes_about_a_byte_a_row() {
    for model in Model::ALL {
        for byte in [0x00, 0xFF] {
            let mut row = Row::BLANK;
            row.dots_mut().fill(byte);
            let picture = Picture::new(vec![(vec![row], 4860)]);
            let mut bench = Bench::new(model);
            bench.print(&picture).unwrap();
            bench.assert_printed(&[&picture]);
            assert!(bench.world().printer.received() < 5600, "{model}");
        }
    }
}

#[test]
fn blocks_are_as_long_as_lpstyls_for_its_example() {
    let mut inked = Row::BLANK;
    inked.dots_mut()[0] = 0xF0;
    let picture = Picture::new(vec![(vec![inked], 2), (vec![Row::BLANK], 1)]);
    // A I is told to repeat the second row, and a colour model's rows start with a white run.
    for (model, wanted) in [
        (Model::I, ["R 0,0,2879,2", "G 10"]),
        (Model::II, ["R 0,0,2879,2", "G 17"]),
        (Model::Color2400, ["R 0,0,2919,2", "G 19"]),
    ] {
        let mut bench = Bench::new(Config::new(model));
        bench.print(&picture).unwrap();
        let log = bench.world().printer.take_log();
        let rows = log
            .iter()
            .filter(|located| matches!(located.command, Command::Rectangle(_) | Command::Block(_)));
        assert_eq!(
            Vec::from_iter(rows.map(|located| located.command.to_string())),
            wanted
        );
    }
}

#[test]
fn later_models_get_no_more_rows_than_lpstyl_sends() {
    // Letter, Legal, A4, B5 and an envelope: the driver's rows, the sheet's, and what fits.
    let papers = [
        (3780, 3960, 3779),
        (4860, 5040, 4859),
        (4050, 4210, 4029),
        (3370, 3543, 3362),
        (1300, 1485, 1300),
    ];
    for model in Model::ALL {
        let mut bench = Bench::new(model);
        bench.session.connect(false).unwrap();
        bench.session.identify().unwrap();
        for (rows, sheet, fit) in papers {
            assert_eq!(
                bench.session.rows_that_fit(rows, sheet),
                if model == Model::I { rows } else { fit }
            );
        }
    }
}

#[test]
fn black_rows_may_be_given_a_strip_at_a_time() {
    for (seed, model) in (0..).zip(Model::ALL) {
        let mut rows = Picture::varied(seed, 1, 300).rows;
        let copies = 1 + seed as u16 % 2;
        rows.iter_mut().for_each(|(_, count)| *count = copies);
        let picture = Picture::new(rows);
        let mut bench = Bench::new(model);
        bench.session.connect(false).unwrap();
        bench.session.begin_page(&picture.setup).unwrap();
        for strip in picture.rows.chunks(32) {
            let mut rows = Vec::from_iter(strip.iter().flat_map(|(inks, _)| inks.clone()));
            bench.session.strip(&mut rows, copies).unwrap();
        }
        bench.session.end_page().unwrap();
        bench.assert_printed(&[&picture]);
    }
}

#[test]
fn rows_that_repeat_are_copied_through_any_queue() {
    const PERIOD: usize = 4;
    let mut copied = 0;
    for (seed, queue) in (0..).zip(QUEUES) {
        let _case = Case(format!("queue {queue}"));
        let tile = |inks| Picture::varied(seed, inks, 3 * PERIOD).rows;
        let (model, inks) = [(Model::Color2400, 4), (Model::II, 1)][seed as usize % 2];
        let tiles = Vec::from_iter(tile(inks).into_iter().map(|(inks, _)| (inks, 1)));
        let rows = tiles.chunks(PERIOD).flat_map(|tile| [tile; 50].concat());
        let picture = Picture::new(rows.collect());
        let mut bench = Bench::with_queue(model, queue);
        bench.session.connect(false).unwrap();
        bench.session.begin_page(&picture.setup).unwrap();
        for (index, tile) in picture.rows.chunks(PERIOD).enumerate() {
            if index % 50 != 0 && bench.session.repeat(PERIOD as u16).unwrap() {
                copied += 1;
                continue;
            }
            for (inks, _) in tile {
                bench.session.rows(inks, 1).unwrap();
            }
        }
        bench.session.end_page().unwrap();
        bench.assert_printed(&[&picture]);
    }
    assert!(copied > 100, "{copied}");
}
