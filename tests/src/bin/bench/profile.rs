//! Maps the samples of `sampler.lua` to Rust functions and toolbox calls.

use crate::cases::Case;
use iigs_link::{Symbol, omf};
use iigs_tests::programs;
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// A line with a smaller share of the time is left out.
const SMALLEST_SHARE: f64 = 0.002;

pub fn print(case: &Case) {
    let (file, symbols) = case.driver.built().expect("it is one of ours");
    let segments = omf::read_all(file).expect("the driver is a load file");
    let code = segments
        .iter()
        .enumerate()
        .filter(|(index, _)| *index != omf::DATA);
    let sizes = code.map(|(index, segment)| format!("[{}] = {index},", segment.length));
    let start = format!("sampler.start {{ {} }}", String::from_iter(sizes));
    let report = case.run(case.driver, [&start, "sampler.stop()"]);

    let mut tools = HashMap::new();
    for folder in ["toolbox-sys", "driver"] {
        find_tool_names(&programs::workspace().join(folder), &mut tools);
    }
    let mut counts: HashMap<String, u32> = HashMap::new();
    for note in report.notes("samples") {
        let note = String::from_utf8_lossy(note);
        let (place, count) =
            name_samples(&note, &tools, symbols).expect("sampler.lua writes three words");
        *counts.entry(place).or_default() += count;
    }

    let total: u32 = counts.values().sum();
    let mut counts = Vec::from_iter(counts);
    counts.sort_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)));
    let seconds = report.seconds();
    let bytes = report.printer.received();
    println!(
        "{}: {seconds:.1} s, {bytes} bytes, {total} samples",
        case.name
    );
    println!("Seconds  Share  Where");
    for (place, count) in counts {
        let share = f64::from(count) / f64::from(total);
        if share >= SMALLEST_SHARE {
            println!("{:7.2} {:5.1}%  {place}", share * seconds, share * 100.0);
        }
    }
}

fn name_samples(
    note: &str,
    tools: &HashMap<u16, String>,
    symbols: &[Symbol],
) -> Option<(String, u32)> {
    let mut words = note.split(' ');
    let kind = words.next()?;
    let number = words.next()?.parse().ok()?;
    let place = match kind {
        "code" => function_at(number, symbols).into(),
        "call" => format!("[system] called by {}", function_at(number, symbols)),
        "tool" => match tools.get(&(number as u16)) {
            Some(name) => format!("[toolbox] {name}"),
            None => format!("[toolbox] ${number:04X}"),
        },
        "interrupt" => "[system] handling an interrupt, or with them masked".into(),
        _ => "[outside the driver] the application, its drawing, and GS/OS".into(),
    };
    Some((place, words.next()?.parse().ok()?))
}

/// `place` has a segment's index over an offset.
fn function_at(place: usize, symbols: &[Symbol]) -> &str {
    let mut before = symbols
        .iter()
        .filter(|s| s.segment == place >> 16 && s.offset <= place as u16);
    before.next_back().map_or("(no map)", |symbol| &symbol.name)
}

/// Reads the lines of `tools!` tables, which look like `0x2C03 fn sys_beep();`.
fn find_tool_names(path: &Path, names: &mut HashMap<u16, String>) {
    for entry in fs::read_dir(path).into_iter().flatten().flatten() {
        find_tool_names(&entry.path(), names);
    }
    let declaration = |line: &str| {
        let (number, rest) = line.trim().strip_prefix("0x")?.split_once(" fn ")?;
        let name = rest.split(['(', '<']).next()?;
        Some((u16::from_str_radix(number, 16).ok()?, name.into()))
    };
    let source = fs::read_to_string(path).unwrap_or_default();
    names.extend(source.lines().filter_map(declaration));
}
