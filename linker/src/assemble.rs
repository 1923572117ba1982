//! Runs ca65 and ld65, and finds the relocations by linking at several addresses and comparing.

use crate::cargo::run;
use crate::emit::Source;
use crate::omf::{self, CODE, DATA, Relocation, Segment};
use crate::{Error, Linked, Symbol, error};
use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

/// Each segment's 24-bit address.
type Addresses = [u32; 2];

/// Moving a segment by this much adds 1 to its 16-bit addresses and 2 to its bank.
const NUDGE: u32 = 0x02_0001;
/// Shows up an address of which only one byte is used.
const CHECK: Addresses = [0x05_0101, 0x09_0102];
/// Leaves room to link at [`CHECK`].
const LARGEST_SEGMENT: usize = 0xFE00;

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

pub fn assemble(source: &Source) -> Result<Linked, Error> {
    let scratch = tempfile::tempdir().map_err(Error::file(&std::env::temp_dir()))?;
    let folder = scratch.path();
    error::write(&folder.join("program.s"), source.text.as_bytes())?;
    run(
        "ca65",
        Command::new("ca65")
            .current_dir(folder)
            .args(["-g", "-l", "listing", "program.s"]),
    )
    .map_err(|error| quote_lines(error, &source.text))?;

    let plain = link_at(folder, [0, 0])?;
    let labels = read_labels(folder)?;
    let lengths = ["code_end", "data_end"].map(|end| labels.get(end).copied().unwrap_or(0));
    let symbols = symbols(source, &labels, lengths)?;

    let mut segments = [CODE, DATA].map(|index| Segment {
        bytes: plain[index].clone(),
        length: lengths[index],
        relocations: Vec::new(),
    });
    for (target, addresses) in [(CODE, [NUDGE, 0]), (DATA, [0, NUDGE])] {
        for (segment, moved) in segments.iter_mut().zip(link_at(folder, addresses)?) {
            segment
                .relocations
                .extend(differences(&segment.bytes, &moved, target));
        }
    }
    for (index, expected) in link_at(folder, CHECK)?.iter().enumerate() {
        if let Some(at) = segments[index]
            .relocated(&CHECK)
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

/// The bytes of both segments, without the zeros at the end of the data.
fn link_at(folder: &Path, [code, data]: Addresses) -> Result<[Vec<u8>; 2], Error> {
    let layout = format!(
        "MEMORY {{ C: start = {}, size = $100000, file = \"code\"; D: start = {}, size = $100000, file = \"data\"; }}
         SEGMENTS {{ CODE: load = C; DATA: load = D, type = rw; BSS: load = D, type = bss; }}
         SYMBOLS {{ CODE_BANK: type = export, addrsize = zp, value = {}; DATA_BANK: type = export, addrsize = zp, value = {}; }}",
        code & 0xFFFF,
        data & 0xFFFF,
        code >> 16,
        data >> 16,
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
    Ok([
        error::read(&folder.join("code"))?,
        error::read(&folder.join("data"))?,
    ])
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
    lengths: [usize; 2],
) -> Result<Vec<Symbol>, Error> {
    let mut ends = lengths;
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
    if let Some(segment) = lengths.iter().position(|&length| length > LARGEST_SEGMENT) {
        let largest = symbols
            .iter()
            .filter(|symbol| symbol.segment == segment)
            .max_by_key(|symbol| symbol.size);
        let largest = largest
            .map(|symbol| symbol.name.clone())
            .unwrap_or_default();
        return Err(Error::SegmentTooLarge {
            segment: omf::SEGMENT_NAMES[segment],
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
