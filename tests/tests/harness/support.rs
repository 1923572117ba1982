//! Machines, small jobs, and what must hold after any job.

use iigs_link::Symbol;
use iigs_tests::gsos::Driver;
use iigs_tests::harness::{
    Drawing, Family, FontId, Machine, PixelMap, Rect, Setup, Verb, field, w_dev,
};
use std::time::Duration;
use virtual_printer::stylewriter::{Command, Located};
use virtual_printer::{Model, Page};

pub const ABORTED: u16 = 0x0080;
pub const OUT_OF_MEMORY: u16 = 0x0201;
pub const PORT_NOT_ON: u16 = 0x1302;
pub const NO_PRINT_RECORD: u16 = 0x1303;
pub const BOZO: u16 = 0x13FF;

pub const BLACK: u8 = 0;
pub const WHITE: u8 = 15;
/// Red beside white, in 640 mode.
pub const PINK: u8 = 7;
pub const LETTER: u16 = 0;
pub const ENVELOPE: u16 = 4;
pub const DRAFT: u16 = w_dev::DEFAULT ^ w_dev::AT_180_DPI;
pub const SECOND: Duration = Duration::from_secs(1);

/// Words by which each alert is known.
pub mod alert {
    pub const NO_PRINTER: &str = "No StyleWriter answers";
    pub const LOST: &str = "stopped answering";
    pub const JAM: &str = "reports a jam";
    pub const OUT_OF_PAPER: &str = "out of paper";
    pub const OUT_OF_INK: &str = "out of ink";
    pub const NO_CARTRIDGE: &str = "no ink cartridge";
    pub const WRONG_PAPER: &str = "paper is too small";
    pub const NOT_READY: &str = "not ready";
    pub const INSERT_SHEET: &str = "Insert a sheet";
    pub const OUT_OF_MEMORY: &str = "not enough memory";
    pub const LOW_MEMORY: &str = "Memory is low";
    pub const NO_COLOUR: &str = "no color cartridge";
    pub const DROPPED_CHOICES: &str = "cannot use this job's mode";
    pub const PORT_UNUSABLE: &str = "is not available";
    pub const INTERNAL_ERROR: &str = "error in the StyleWriter driver";
}

pub fn boot(setup: Setup) -> Machine {
    Machine::load(Driver::our_file(), Driver::our_symbols(), setup).expect("the linker made it")
}

pub fn machine() -> Machine {
    boot(Setup::new(Model::I))
}

pub fn seeded(model: Model, seed: u64) -> Setup {
    Setup {
        seed,
        ..Setup::new(model)
    }
}

/// How many seeded points to try: `usual`, times `HARNESS_EFFORT` if that is set.
pub fn points(usual: usize) -> usize {
    let effort = std::env::var("HARNESS_EFFORT");
    usual * effort.map_or(1, |text| text.parse().expect("HARNESS_EFFORT is a number"))
}

/// Makes a module with a test for each model, so that they run side by side.
#[macro_export]
macro_rules! for_each_model {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            $crate::for_each_model!(@ $test: i I, ii II, sw_1200 Sw1200, color_1500 Color1500,
                color_2200 Color2200, color_2400 Color2400, color_2500 Color2500);
        }
    )*};
    (@ $test:ident: $($name:ident $model:ident),*) => {$(
        #[test]
        fn $name() {
            super::$test(virtual_printer::Model::$model);
        }
    )*};
}

/// The same for one model of each family. The protocol's own tests try the rest.
#[macro_export]
macro_rules! for_each_family {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            $crate::for_each_model!(@ $test: i I, ii II, color_2500 Color2500);
        }
    )*};
}

/// Says which trial it was, if a test fails while this is alive.
pub struct Trial(pub String);

impl Drop for Trial {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the trial: {}", self.0);
        }
    }
}

/// The smallest paper. It is fed by hand, so each sheet brings a prompt.
pub fn envelope(machine: &mut Machine, style: u16) -> u32 {
    record_for(machine, ENVELOPE, style)
}

fn record_for(machine: &mut Machine, paper: u16, style: u16) -> u32 {
    let record = machine.new_record();
    machine.set_field(record, field::PAPER_TYPE, paper);
    machine.set_field(record, field::W_DEV, style);
    record
}

pub fn text(v: i32, h: i32, colour: u8, text: &str) -> Drawing {
    Drawing::Text((v, h), FontId::plain(Family::Sans, 6), colour, text.into())
}

pub fn block(rect: Rect, colour: u8) -> Drawing {
    Drawing::Rect(Verb::Paint, rect, colour)
}

/// The least page that can be told from another: a mark whose place shows `number`.
pub fn numbered(number: i32) -> Vec<Drawing> {
    vec![block(Rect::new(0, 16 * number, 2, 16 * number + 8), BLACK)]
}

/// A little of everything that takes a different way through the driver.
pub fn sampler() -> Vec<Drawing> {
    let map = PixelMap::new(4, 3, |x, y| (3 * x + 5 * y) as u8 % 16);
    vec![
        text(5, 8, BLACK, "To"),
        block(Rect::new(104, 40, 108, 56), BLACK),
        text(107, 44, WHITE, "o"),
        block(Rect::new(104, 64, 107, 88), PINK),
        Drawing::Pixels((104, 96), map),
    ]
}

/// Random black and white, which hardly compresses.
pub fn noise(rows: usize) -> Vec<Drawing> {
    let nibble = |x, y| {
        let mut random = fastrand::Rng::with_seed((y * 1000 + x) as u64);
        [BLACK, WHITE, 3, 12][random.usize(..4)]
    };
    vec![Drawing::Pixels((0, 0), PixelMap::new(160, rows, nibble))]
}

/// Takes the pages that have come out whole, from a printer that found nothing to object to.
pub fn take_pages(machine: &mut Machine) -> Vec<Page> {
    let printer = machine.printer();
    assert_eq!(printer.fault(), None);
    let sheets = printer.take_sheets().into_iter();
    Vec::from_iter(
        sheets
            .filter(|sheet| sheet.complete)
            .map(|sheet| sheet.page),
    )
}

/// Takes the alerts so far, but for the prompts to insert a sheet.
pub fn take_alerts(machine: &mut Machine) -> Vec<String> {
    let mut alerts = std::mem::take(&mut machine.alerts);
    alerts.retain(|alert| !alert.contains(alert::INSERT_SHEET));
    alerts
}

#[track_caller]
pub fn expect_alerts(machine: &mut Machine, wanted: &[&str]) {
    let alerts = take_alerts(machine);
    let says = |(alert, words): (&String, &&str)| alert.contains(words);
    assert!(
        alerts.len() == wanted.len() && alerts.iter().zip(wanted).all(says),
        "the alerts were {alerts:?}, and not {wanted:?}"
    );
}

/// Given the most bytes of each that were used.
pub fn expect_room_on_stacks(symbols: &[Symbol], rust: u32, application: u32) {
    let stack = symbols.iter().find(|symbol| symbol.name == "(stack)");
    let size = u32::from(stack.expect("the linker names it").size);
    println!("Rust's stack: {rust} of {size} bytes. The application's: {application} of 1024.");
    assert!((size / 4..=size * 9 / 10).contains(&rust));
    // The tools need the rest. The test on GS/OS measures both together.
    assert!((100..=832).contains(&application));
}

/// Prints envelopes with nothing going wrong.
#[track_caller]
pub fn print_well(machine: &mut Machine, style: u16, pages: &[&[Drawing]]) -> Vec<Page> {
    let record = envelope(machine, style);
    let error = machine.print(record, pages);
    expect_alerts(machine, &[]);
    assert_eq!(error, 0);
    take_pages(machine)
}

/// A one-page job, and how it goes when nothing is wrong.
pub struct CleanRun {
    paper: u16,
    pub style: u16,
    pub drawings: Vec<Drawing>,
    pub pages: Vec<Page>,
    pub commands: Vec<Located>,
    pub time: Duration,
    next_pages: Vec<Page>,
}

impl CleanRun {
    /// The sampler at 180 dpi. Colour takes three times as long, so only two models print in it.
    pub fn small(model: Model) -> Self {
        let in_colour = matches!(model, Model::Color1500 | Model::Color2500);
        let colour = if in_colour { w_dev::COLOUR } else { 0 };
        Self::new(Setup::new(model), DRAFT | colour, sampler())
    }

    pub fn new(setup: Setup, style: u16, drawings: Vec<Drawing>) -> Self {
        Self::on_paper(ENVELOPE, setup, style, drawings)
    }

    pub fn on_paper(paper: u16, mut setup: Setup, style: u16, drawings: Vec<Drawing>) -> Self {
        setup.printer.log = true;
        let mut machine = boot(setup);
        let record = record_for(&mut machine, paper, style);
        assert_eq!(machine.print(record, &[&drawings]), 0);
        expect_alerts(&mut machine, &[]);
        let pages = take_pages(&mut machine);
        assert!(pages.len() == 1 && pages[0].ink_bounds().is_some());
        Self {
            paper,
            style,
            drawings,
            pages,
            commands: machine.printer().take_log(),
            time: machine.time(),
            next_pages: print_well(&mut machine, DRAFT, &[&numbered(1)]),
        }
    }

    /// Returns PrError.
    pub fn print_on(&self, machine: &mut Machine) -> u16 {
        let record = record_for(machine, self.paper, self.style);
        machine.print(record, &[&self.drawings])
    }

    /// Where each command of a kind starts in the stream.
    pub fn offsets(&self, is_wanted: impl Fn(Command) -> bool) -> Vec<u64> {
        let wanted = self.commands.iter().filter(|at| is_wanted(at.command));
        wanted.map(|at| at.offset).collect()
    }

    /// With the printer put right, another job comes out as it should.
    #[track_caller]
    pub fn expect_next_job_to_work(&self, machine: &mut Machine) {
        machine.printer().clear_all();
        take_pages(machine);
        assert_eq!(print_well(machine, DRAFT, &[&numbered(1)]), self.next_pages);
    }
}
