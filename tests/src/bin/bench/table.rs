//! Measures the pages, and prints them as a Markdown table.

use crate::cases::{Case, Target};
use iigs_tests::gsos::{Driver, output_folder};
use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

/// MAME sends 11 bit times a byte at 57600 baud.
const SECONDS_PER_BYTE: f64 = 190.9e-6;
const HEADINGS: &str = "\
| Page          | Apple, s | Apple, bytes | Ours, s | Held, s | Ours, bytes | Times as fast | Of the wire's time | Target |
|---------------|---------:|-------------:|--------:|--------:|------------:|--------------:|-------------------:|--------|";

#[derive(Clone, Copy)]
struct Figures {
    /// Until the printing is over, and until the application has control again.
    seconds: f64,
    held: f64,
    /// In percent: what sending in the background takes from an idle application.
    share: f64,
    bytes: u64,
    peak_memory: u32,
}

impl Figures {
    fn measure(case: &Case, driver: Driver) -> Self {
        let report = case.run(driver, ["", ""]);
        let held = report.seconds();
        let mut bytes = report.printer.received();
        if driver == Driver::Pdf {
            assert_eq!(report.pdfs().len(), 1, "{report:#?}");
            bytes = report.pdfs()[0].bytes as u64;
        } else {
            assert!(!report.pages().is_empty(), "nothing printed: {report:#?}");
        }
        let mut seconds = held;
        let mut share = 0.0;
        if case.in_background {
            seconds = report.times("printed")[0] - report.times("start")[0];
            share = report.share_of_processor();
        }
        Self {
            seconds,
            held,
            share,
            bytes,
            peak_memory: report.peak_memory(),
        }
    }

    fn of_wire(self) -> f64 {
        self.seconds / (self.bytes as f64 * SECONDS_PER_BYTE)
    }

    fn save(self, path: PathBuf) {
        let line = format!("{} {} {}", self.seconds, self.bytes, self.peak_memory);
        fs::write(path, line).expect("the run has made this folder");
    }

    fn load(path: PathBuf) -> Option<Self> {
        let line = fs::read_to_string(path).ok()?;
        let mut words = line.split(' ');
        let seconds = words.next()?.parse().ok()?;
        Some(Self {
            seconds,
            held: seconds,
            share: 0.0,
            bytes: words.next()?.parse().ok()?,
            peak_memory: words.next()?.parse().ok()?,
        })
    }
}

/// Measures each page at most once.
#[derive(Default)]
struct Bench {
    runs_apple: bool,
    apple: HashMap<&'static str, Option<Figures>>,
    ours: HashMap<&'static str, Figures>,
}

impl Bench {
    fn apple(&mut self, case: &Case) -> Option<Figures> {
        let name = case.apple?;
        let saved = output_folder(&format!("bench-{name}-apple")).join("figures.txt");
        *self.apple.entry(name).or_insert_with(|| {
            if self.runs_apple {
                Figures::measure(Case::named(name), Driver::Apple).save(saved.clone());
            }
            Figures::load(saved)
        })
    }

    fn ours(&mut self, name: &'static str) -> Figures {
        let measure = || Figures::measure(Case::named(name), Case::named(name).driver);
        *self.ours.entry(name).or_insert_with(measure)
    }

    /// The target in words, and whether it is met. That is unknown without Apple's figures.
    fn judge(&mut self, case: &Case, target: Target) -> (String, Option<bool>) {
        let ours = self.ours(case.name);
        match target {
            Target::OfApple(least) => {
                let is_met = |apple: Figures| apple.seconds / ours.seconds >= least;
                let verdict = self.apple(case).map(is_met);
                (format!("{least:.1} times as fast"), verdict)
            }
            Target::OfWire(most) => (format!("{most} of the wire"), Some(ours.of_wire() <= most)),
            Target::AtMost(most) => (format!("{most} s"), Some(ours.seconds <= most)),
            Target::HeldAtMost(most) => (format!("held for {most} s"), Some(ours.held <= most)),
            Target::Share(most) => (
                format!("{most}% of the processor (is {:.1})", ours.share),
                Some(ours.share < most),
            ),
            Target::Bytes(most) => (
                format!("{} bytes", with_commas(most)),
                Some(ours.bytes < most),
            ),
            Target::OfOurs(most, other) => {
                let ratio = ours.seconds / self.ours(other).seconds;
                let words = format!("{most} times {other} (is {ratio:.2})");
                (words, Some(ratio <= most))
            }
            Target::NoMoreMemoryThan(other) => {
                let used = ours.peak_memory;
                let most = self.ours(other).peak_memory;
                let words = format!("{other}'s {} bytes of memory", with_commas(most.into()));
                let words = format!("{words} (is {})", with_commas(used.into()));
                (words, Some(used <= most))
            }
        }
    }
}

/// Returns false if a target is missed.
pub fn print<'a>(cases: impl Iterator<Item = &'a Case>, runs_apple: bool, runs_ours: bool) -> bool {
    let mut bench = Bench {
        runs_apple,
        ..Bench::default()
    };
    let mut all_are_met = true;
    println!("{HEADINGS}");
    for case in cases {
        let apple = bench.apple(case);
        let ours = runs_ours.then(|| bench.ours(case.name));
        let mut verdicts = Vec::new();
        for &target in case.targets.iter().filter(|_| runs_ours) {
            let (words, is_met) = bench.judge(case, target);
            all_are_met &= is_met != Some(false);
            verdicts.push(match is_met {
                Some(true) => format!("{words}: met"),
                Some(false) => format!("{words}: MISSED"),
                None => format!("{words}: not measured"),
            });
        }
        let seconds = |of: Option<Figures>| of.map(|f| format!("{:.1}", f.seconds));
        let bytes = |of: Option<Figures>| of.map(|f| with_commas(f.bytes));
        let ratio = |ratio: Option<f64>| ratio.map(|ratio| format!("{ratio:.2}"));
        let cells = [
            (8, seconds(apple)),
            (12, bytes(apple)),
            (7, seconds(ours)),
            (7, ours.map(|ours| format!("{:.1}", ours.held))),
            (11, bytes(ours)),
            (
                13,
                ratio(apple.zip(ours).map(|(a, o)| a.seconds / o.seconds)),
            ),
            (
                18,
                ratio(
                    ours.filter(|_| case.driver != Driver::Pdf)
                        .map(Figures::of_wire),
                ),
            ),
        ];
        let cells = cells.map(|(width, cell)| format!("{:>width$}", cell.unwrap_or_default()));
        let cells = cells.join(" | ");
        let verdicts = verdicts.join("; ");
        println!("| {:13} | {cells} | {verdicts} |", case.name);
    }
    all_are_met
}

fn with_commas(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}
