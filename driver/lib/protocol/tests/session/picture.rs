//! Seeded pages, and the check that one has arrived.

use fastrand::Rng;
use stylewriter_protocol::{PageSetup, Row};
use virtual_printer::{Ink, Model, Page};

pub struct Picture {
    pub setup: PageSetup,
    /// Each row's inks, and how often it is printed.
    pub rows: Vec<(Vec<Row>, u16)>,
}

impl Picture {
    pub fn new(rows: Vec<(Vec<Row>, u16)>) -> Self {
        let setup = PageSetup {
            rows: rows.iter().map(|(_, count)| count).sum(),
            ..PageSetup::default()
        };
        Self { setup, rows }
    }

    /// Blank, solid, repeated, sparse and dense rows.
    pub fn varied(seed: u64, inks: usize, different_rows: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut row = vec![Row::BLANK; inks];
        let rows = (0..different_rows).map(|_| {
            row.iter_mut()
                .for_each(|ink| vary(&mut rng, ink.dots_mut()));
            let count = if rng.u8(..40) == 0 {
                rng.u16(200..300)
            } else {
                rng.u16(1..=2)
            };
            (row.clone(), count)
        });
        Self::new(rows.collect())
    }

    /// In colour if the model can.
    pub fn for_model(model: Model, seed: u64, different_rows: usize) -> Self {
        let inks = if model.is_colour() { 4 } else { 1 };
        Self::varied(seed, inks, different_rows / inks)
    }

    /// Rows that do not shrink.
    pub fn noise(seed: u64, inks: usize, rows: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rows = (0..rows).map(|_| {
            let mut row = vec![Row::BLANK; inks];
            row.iter_mut().for_each(|ink| rng.fill(ink.dots_mut()));
            (row, 1)
        });
        Self::new(rows.collect())
    }

    #[track_caller]
    pub fn assert_is(&self, page: &Page) {
        assert_eq!(page.height(), self.setup.rows.into());
        assert_eq!(page.is_colour(), self.rows[0].0.len() == 4);
        // The picture starts a quarter of an inch from the paper's edge, to the nearest byte.
        let indent = (page.dpi() / 4 - page.margins().0 + 4) / 8;
        let rows = self
            .rows
            .iter()
            .flat_map(|(inks, count)| std::iter::repeat_n(inks, (*count).into()));
        for (y, inks) in rows.take(page.height()).enumerate() {
            for (row, &ink) in inks.iter().zip(&Ink::ALL[4 - inks.len()..]) {
                let mut wanted = [&vec![0; indent], &row.dots()[..page.dpi()]].concat();
                wanted.resize(page.width() / 8, 0);
                assert_eq!(page.row(ink, y), wanted, "row {y} in {ink:?}");
            }
        }
    }
}

fn vary(rng: &mut Rng, dots: &mut [u8]) {
    match rng.u8(..8) {
        0 => dots.fill(0),
        1 => dots.fill(0xFF),
        2 => {}
        3 | 4 => rng.fill(dots),
        _ => {
            for _ in 0..rng.usize(1..30) {
                let byte = [0, 0xFF, rng.u8(..)][rng.usize(..3)];
                let start = rng.usize(..dots.len());
                let length = rng.usize(1..70);
                dots.iter_mut()
                    .skip(start)
                    .take(length)
                    .for_each(|dots| *dots = byte);
            }
        }
    }
}
