//! Runs ca65 and ld65, and finds the relocations by linking at several addresses and comparing.

use crate::emit::Source;
use crate::error::{self, Error};
use crate::linked::{Linked, Symbol};
use crate::omf::{self, DATA, LARGEST_SEGMENT, Relocation, Segment};
use crate::tool::run;
use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

/// Moving a segment by this much adds 1 to its 16-bit addresses and 2 to its bank.
const NUDGE: u32 = 0x02_0001;

/// An address for a segment that shows up the use of only one of its bytes.
fn check_address(segment: usize) -> u32 {
    0x05_0101 + segment as u32 * 0x04_0001
}

pub fn check_tools() -> Result<(), Error> {
    for tool in ["ca65", "ld65"] {
        let install = "`apt-get install cc65` or `brew install cc65`";
        Command::new(tool)
            .arg("--version")
            .output()
            .map_err(|_| Error::MissingTool { tool, install })?;
    }
    Ok(())
}

/// Leaves `program.o` and `listing` in a new folder, and returns that and what ca65 printed.
fn run_ca65(text: &str) -> Result<(TempDir, String), Error> {
    let scratch = tempfile::tempdir().map_err(Error::file(&std::env::temp_dir()))?;
    error::write(&scratch.path().join("program.s"), text.as_bytes())?;
    let mut ca65 = Command::new("ca65");
    ca65.current_dir(&scratch)
        .args(["-g", "-l", "listing", "program.s"]);
    let printed = run("ca65", &mut ca65).map_err(|error| quote_lines(error, text))?;
    Ok((scratch, printed))
}

/// The size that `text` prints as it is assembled.
pub fn measure(text: &str) -> Result<usize, Error> {
    let (_, output) = run_ca65(text)?;
    let size = output.lines().last().and_then(|line| line.parse().ok());
    size.ok_or(Error::ToolFailed {
        tool: "ca65",
        output,
    })
}

pub fn assemble(source: &Source) -> Result<Linked, Error> {
    let (scratch, _) = run_ca65(&source.text)?;
    let folder = scratch.path();
    let indexes = 0..source.segments;
    let plain = link_at(folder, &vec![0; source.segments])?;
    let labels = read_labels(folder)?;
    let end = |index| labels.get(&format!("{}_end", omf::segment_name(index)));
    let lengths: Vec<usize> = indexes
        .clone()
        .map(|index| end(index).copied().unwrap_or(0))
        .collect();
    let symbols = symbols(source, &labels, &lengths)?;

    let segment = |(bytes, length)| Segment {
        bytes,
        length,
        relocations: Vec::new(),
    };
    let mut segments: Vec<Segment> = plain.into_iter().zip(lengths).map(segment).collect();
    for target in indexes.clone() {
        let mut addresses = vec![0; source.segments];
        addresses[target] = NUDGE;
        for (segment, moved) in segments.iter_mut().zip(link_at(folder, &addresses)?) {
            segment
                .relocations
                .extend(differences(&segment.bytes, &moved, target));
        }
    }
    let addresses: Vec<u32> = indexes.map(check_address).collect();
    for (index, expected) in link_at(folder, &addresses)?.iter().enumerate() {
        if let Some(at) = segments[index]
            .relocated(&addresses)
            .iter()
            .zip(expected)
            .position(|(ours, theirs)| ours != theirs)
        {
            let owner = symbols
                .iter()
                .rfind(|symbol| symbol.segment == index && usize::from(symbol.offset) <= at);
            return Err(Error::NotRelocatable(
                owner.map(|symbol| symbol.name.clone()).unwrap_or_default(),
            ));
        }
    }
    let listing = String::from_utf8_lossy(&error::read(&folder.join("listing"))?).into_owned();
    Ok(Linked {
        omf: omf::write(&segments),
        listing,
        symbols,
    })
}

/// ca65 gives line numbers in a file that is about to be deleted.
fn quote_lines(error: Error, source: &str) -> Error {
    let Error::ToolFailed { tool, output } = error else {
        return error;
    };
    let quote = |complaint: &str| {
        let number: usize = complaint
            .strip_prefix("program.s")?
            .get(1..)?
            .split([')', ':'])
            .next()?
            .parse()
            .ok()?;
        Some(format!(
            "{complaint}\n{}",
            source.lines().nth(number.checked_sub(1)?)?
        ))
    };
    let lines: Vec<String> = output
        .lines()
        .map(|complaint| quote(complaint).unwrap_or_else(|| complaint.to_owned()))
        .collect();
    Error::ToolFailed {
        tool,
        output: lines.join("\n"),
    }
}

/// The bytes of each segment when it lies at its 24-bit address, without the data's last zeros.
fn link_at(folder: &Path, addresses: &[u32]) -> Result<Vec<Vec<u8>>, Error> {
    let mut memory = String::new();
    let mut segments = String::new();
    let mut banks = String::new();
    for (index, address) in addresses.iter().enumerate() {
        let file = omf::segment_name(index);
        let name = file.to_uppercase();
        let start = address & 0xFFFF;
        let bank = address >> 16;
        let _ = write!(
            memory,
            "M{index}: start = {start}, size = $100000, file = \"{file}\"; "
        );
        let _ = write!(segments, "{name}: load = M{index}, type = rw; ");
        let _ = write!(
            banks,
            "{name}_BANK: type = export, addrsize = zp, value = {bank}; "
        );
    }
    let layout = format!(
        "MEMORY {{ {memory} }} SEGMENTS {{ {segments} BSS: load = M{DATA}, type = bss; }} SYMBOLS {{ {banks} }}"
    );
    error::write(&folder.join("layout"), layout.as_bytes())?;
    run(
        "ld65",
        Command::new("ld65").current_dir(folder).args([
            "-C",
            "layout",
            "-Ln",
            "labels",
            "program.o",
        ]),
    )?;
    let read = |index| error::read(&folder.join(omf::segment_name(index)));
    (0..addresses.len()).map(read).collect()
}

/// ld65 writes lines like `al 001234 .name`.
fn read_labels(folder: &Path) -> Result<HashMap<String, usize>, Error> {
    let text = String::from_utf8_lossy(&error::read(&folder.join("labels"))?).into_owned();
    let parse = |line: &str| {
        let (address, name) = line.strip_prefix("al ")?.split_once(" .")?;
        Some((name.to_owned(), usize::from_str_radix(address, 16).ok()?))
    };
    Ok(text.lines().filter_map(parse).collect())
}

fn symbols(
    source: &Source,
    labels: &HashMap<String, usize>,
    lengths: &[usize],
) -> Result<Vec<Symbol>, Error> {
    let mut ends = lengths.to_vec();
    let mut symbols = Vec::new();
    for (label, name, segment) in source.symbols.iter().rev() {
        let offset = labels.get(label).copied().unwrap_or(0);
        let size = std::mem::replace(&mut ends[*segment], offset) - offset;
        symbols.push(Symbol {
            name: name.clone(),
            segment: *segment,
            offset: offset as u16,
            size: size as u16,
        });
    }
    symbols.reverse();
    symbols.sort_by_key(|symbol| symbol.segment);
    if let Some(segment) = lengths.iter().position(|&length| length > LARGEST_SEGMENT) {
        let largest = symbols
            .iter()
            .filter(|symbol| symbol.segment == segment)
            .max_by_key(|symbol| symbol.size);
        let largest = largest
            .map(|symbol| symbol.name.clone())
            .unwrap_or_default();
        return Err(Error::SegmentTooLarge {
            segment: omf::SEGMENT_NAMES[usize::from(segment == DATA)],
            size: lengths[segment],
            largest,
        });
    }
    Ok(symbols)
}

fn differences(plain: &[u8], moved: &[u8], target: usize) -> Vec<Relocation> {
    let mut found = Vec::new();
    let mut at = 0;
    while at < plain.len() {
        let change = moved[at].wrapping_sub(plain[at]);
        let is_bank = change == (NUDGE >> 16) as u8;
        if is_bank || change == NUDGE as u8 && at + 1 < plain.len() {
            found.push(Relocation {
                at: at as u16,
                target,
                is_bank,
            });
            at += usize::from(!is_bank);
        }
        at += 1;
    }
    found
}
