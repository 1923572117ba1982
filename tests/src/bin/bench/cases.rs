//! The pages that are timed, and what each must reach.

use Target::{AtMost, Bytes, HeldAtMost, NoMoreMemoryThan, OfApple, OfOurs, OfWire, Share};
use iigs_emulator::Start;
use iigs_tests::gsos::applications::{TEACH_OPENS_READ_ME, TEACH_PRINTS};
use iigs_tests::gsos::{Boot, Driver, Job, Report, pages, w_dev};
use virtual_printer::{Config, Model};

const LIMIT: u32 = 3000;

#[derive(Clone, Copy)]
pub enum Target {
    /// At least this many times as fast as Apple's driver.
    OfApple(f64),
    /// At most this many times the wire's time.
    OfWire(f64),
    /// At most this many times as long as our driver takes for that page.
    OfOurs(f64, &'static str),
    /// In seconds.
    AtMost(f64),
    HeldAtMost(f64),
    /// In percent: the most of the processor that sending in the background may take.
    Share(f64),
    /// Fewer than this many.
    Bytes(u64),
    NoMoreMemoryThan(&'static str),
}

#[derive(Clone, Copy)]
enum Source {
    Drawn { draw: fn(&mut Job), pages: i32 },
    Teach,
}

pub struct Case {
    pub name: &'static str,
    /// The page that Apple's driver prints for comparison, if there is one.
    pub apple: Option<&'static str>,
    pub targets: &'static [Target],
    pub driver: Driver,
    pub in_background: bool,
    /// In bytes a second. With none, the printer takes all that the wire brings.
    pace: Option<u32>,
    source: Source,
    w_dev: u16,
    model: Model,
    megabytes: u8,
    mode: u16,
}

const fn page(name: &'static str, draw: fn(&mut Job), targets: &'static [Target]) -> Case {
    Case {
        name,
        apple: Some(name),
        targets,
        driver: Driver::Ours,
        in_background: false,
        pace: None,
        source: Source::Drawn { draw, pages: 1 },
        w_dev: 0,
        model: Model::I,
        megabytes: 4,
        mode: 640,
    }
}

const fn pdf(name: &'static str, draw: fn(&mut Job), targets: &'static [Target]) -> Case {
    Case {
        apple: None,
        driver: Driver::Pdf,
        ..page(name, draw, targets)
    }
}

/// These take the text page in what owners report: two minutes, and half a minute to one.
const PACE_OF_A_I: Option<u32> = Some(2137);
const PACE_OF_A_II: Option<u32> = Some(4000);

const FULL_OF_TEXT: &[Target] = &[OfApple(2.2), OfWire(1.15)];
const ORDINARY: &[Target] = &[OfApple(2.2)];

pub const CASES: &[Case] = &[
    page("text", pages::text, FULL_OF_TEXT),
    Case {
        w_dev: w_dev::CONDENSED,
        ..page("condensed", pages::condensed, FULL_OF_TEXT)
    },
    page("scaled", pages::scaled, FULL_OF_TEXT),
    Case {
        w_dev: w_dev::AT_180_DPI,
        ..page("text-180", pages::text, ORDINARY)
    },
    page("graphics", pages::graphics, &[OfApple(2.0), AtMost(30.0)]),
    page("blank", |_| {}, &[OfApple(3.5)]),
    page("mixed", pages::mixed, ORDINARY),
    page("ruled", pages::ruled, ORDINARY),
    page("odd-sizes", pages::odd_sizes, ORDINARY),
    page("specimen", pages::specimen, &[AtMost(30.0)]),
    Case {
        source: Source::Teach,
        ..page("teach", |_| {}, ORDINARY)
    },
    Case {
        megabytes: 1,
        ..page("text-1mb", pages::text, &[OfApple(1.5)])
    },
    Case {
        apple: None,
        targets: &[OfOurs(10.0, "text"), NoMoreMemoryThan("text")],
        source: Source::Drawn {
            draw: pages::text,
            pages: 10,
        },
        ..page("ten-pages", pages::text, &[])
    },
    Case {
        apple: Some("text"),
        model: Model::II,
        ..page("text-ii", pages::text, &[OfApple(2.5)])
    },
    Case {
        apple: None,
        w_dev: w_dev::LANDSCAPE,
        ..page("landscape", pages::landscape, &[OfOurs(1.5, "text")])
    },
    Case {
        apple: None,
        w_dev: w_dev::COLOUR,
        model: Model::Color2400,
        mode: 320,
        ..page("colour", pages::picture, &[OfWire(1.5)])
    },
    page("scatter", pages::scatter::<100>, &[AtMost(18.0)]),
    Case {
        apple: None,
        ..page("scatter-1000", pages::scatter::<1000>, &[AtMost(100.0)])
    },
    Case {
        apple: None,
        w_dev: w_dev::LANDSCAPE | w_dev::COLOUR,
        model: Model::Color2400,
        ..page("turned-colour", pages::graphics, &[AtMost(65.0)])
    },
    Case {
        apple: None,
        w_dev: w_dev::COLOUR,
        model: Model::Color2400,
        mode: 320,
        ..page("bars", pages::bars, &[OfWire(1.7)])
    },
    Case {
        pace: PACE_OF_A_I,
        ..page("real-i", pages::text, &[])
    },
    Case {
        apple: Some("real-i"),
        pace: PACE_OF_A_I,
        in_background: true,
        ..page("queued-i", pages::text, &[HeldAtMost(21.0), Share(30.0)])
    },
    Case {
        apple: None,
        pace: PACE_OF_A_I,
        in_background: true,
        ..page("queued-graphics", pages::graphics, &[HeldAtMost(22.0)])
    },
    Case {
        apple: None,
        model: Model::II,
        pace: PACE_OF_A_II,
        ..page("real-ii", pages::text, &[])
    },
    Case {
        model: Model::II,
        pace: PACE_OF_A_II,
        in_background: true,
        apple: None,
        ..page("queued-ii", pages::text, &[])
    },
    pdf("pdf-text", pages::text, &[AtMost(5.0), Bytes(20_000)]),
    pdf("pdf-graphics", pages::graphics, &[AtMost(6.0)]),
    Case {
        source: Source::Teach,
        ..pdf("pdf-teach", |_| {}, &[AtMost(12.0)])
    },
    Case {
        source: Source::Drawn {
            draw: pages::text,
            pages: 100,
        },
        ..pdf("pdf-100", pages::text, &[OfOurs(100.0, "pdf-text")])
    },
];

impl Case {
    pub fn named(name: &str) -> &'static Self {
        let case = CASES.iter().find(|case| case.name == name);
        case.expect("pages are named only from the list")
    }

    /// Each run has a boot of its own, so no font is in memory yet. `lua` runs just before
    /// and just after the print loop.
    pub fn run(&self, driver: Driver, lua: [&str; 2]) -> Report {
        let boot = Boot {
            megabytes: self.megabytes,
            has_init: self.in_background,
            // Each driver has what it needs to print sharp text.
            large_fonts: driver == Driver::Apple,
            ..Boot::with(driver).in_mode(self.mode)
        };
        let name = format!("bench-{}-{driver:?}", self.name).to_lowercase();
        let mut job = Job::new(&name).on(Config {
            drain_rate: self.pace,
            ..self.model.into()
        });
        job.limit = LIMIT;
        let [before, after] = lua;
        match self.source {
            Source::Teach => {
                let session = format!("{TEACH_OPENS_READ_ME} {before} {TEACH_PRINTS} {after}");
                boot.operate(Start::Teach, job, &session)
            }
            Source::Drawn { draw, pages } => {
                job.choose(self.w_dev);
                job.cue(before);
                job.document(pages, |page, _| draw(page));
                job.cue(after);
                if self.in_background {
                    job.limit = LIMIT / 10;
                    job.idle("printed", &format!("user.await_pages({pages})"));
                    job.idle("released", "iigs.sleep(5)");
                    job.idle("at rest", "iigs.sleep(5)");
                }
                let [report] = boot.run(&name, [job]);
                report
            }
        }
    }
}
