//! The text devices' settings, which follow a label in each one's file.

use std::ops::Range;
use std::str::FromStr;

use crate::distribution::Program;

const LABEL: &[u8] = b"SETTINGS:";

struct Field {
    program: Program,
    name: &'static str,
    at: usize,
    mask: u8,
    values: &'static [(&'static str, u8)],
}

const PORTS: &[(&str, u8)] = &[("printer", 1), ("modem", 2)];
const ENCODING_BITS: u8 = 0x70;
const ENCODINGS: &[(&str, u8)] = &[
    ("auto", 0),
    ("high-ascii", 0x10),
    ("mac-roman", 0x20),
    ("utf-8", 0x40),
];
const PAPERS: &[(&str, u8)] = &[("letter", 0), ("legal", 1), ("a4", 2)];
#[rustfmt::skip]
const SPEEDS: &[(&str, u8)] = &[
    ("110", 0), ("150", 1), ("300", 2), ("600", 3), ("1200", 4), ("2400", 5), ("4800", 6), ("9600", 7),
];
const MODES: &[(&str, u8)] = &[("standard", 0), ("word-processing", 1)];

const fn field(
    program: Program,
    name: &'static str,
    at: usize,
    mask: u8,
    values: &'static [(&'static str, u8)],
) -> Field {
    Field {
        program,
        name,
        at,
        mask,
        values,
    }
}

static FIELDS: [Field; 7] = [
    field(Program::Silentype, "port", 0, 0xFF, PORTS),
    field(Program::Silentype, "paper", 1, 0xFF, PAPERS),
    field(Program::Silentype, "encoding", 2, ENCODING_BITS, ENCODINGS),
    field(Program::Spinwriter, "port", 0, 0xFF, PORTS),
    field(Program::Spinwriter, "speed", 1, 0xFF, SPEEDS),
    field(Program::Spinwriter, "mode", 2, 0xFF, MODES),
    field(Program::Spinwriter, "encoding", 3, ENCODING_BITS, ENCODINGS),
];

impl Field {
    fn full_name(&self) -> String {
        format!("{}.{}", self.program.name().to_ascii_lowercase(), self.name)
    }

    fn choices(&self) -> String {
        Vec::from_iter(self.values.iter().map(|value| value.0)).join(", ")
    }
}

/// One value for one device, written like `spinwriter.speed=9600`.
#[derive(Clone, Copy)]
pub struct Setting {
    field: &'static Field,
    value: u8,
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        let name = name.trim().trim_start_matches('.');
        let field = FIELDS
            .iter()
            .find(|field| field.full_name().eq_ignore_ascii_case(name));
        let field = field.ok_or_else(|| format!("the settings are:\n{}", describe_all()))?;
        let known = field
            .values
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(value.trim()));
        let known =
            known.ok_or_else(|| format!("{} is one of {}", field.full_name(), field.choices()))?;
        Ok(Self {
            field,
            value: known.1,
        })
    }
}

impl Setting {
    pub fn program(self) -> Program {
        self.field.program
    }

    /// False if `load_file` has no settings.
    pub(crate) fn apply(self, load_file: &mut [u8]) -> bool {
        let Some(place) = place(self.program(), load_file) else {
            return false;
        };
        let byte = &mut load_file[place.start + self.field.at];
        *byte = *byte & !self.field.mask | self.value;
        true
    }
}

/// Every setting with its values, a line each.
pub fn describe_all() -> String {
    let line = |field: &Field| format!("  {:21} {}", field.full_name(), field.choices());
    FIELDS.each_ref().map(line).join("\n")
}

/// The settings of a device's file, as in "port=printer speed=1200". Empty for any other file.
pub fn describe(program: Program, load_file: &[u8]) -> String {
    let Some(place) = place(program, load_file) else {
        return String::new();
    };
    let pair = |field: &Field| {
        let stored = load_file[place.start + field.at] & field.mask;
        let known = field.values.iter().find(|value| value.1 == stored);
        let value = known.map_or(format!("${stored:02X}"), |value| value.0.into());
        format!("{}={value}", field.name)
    };
    Vec::from_iter(
        FIELDS
            .iter()
            .filter(|field| field.program == program)
            .map(pair),
    )
    .join(" ")
}

/// Gives the `new` file of a device all the settings of its `old` one.
pub(crate) fn carry_over(program: Program, old: &[u8], new: &mut [u8]) {
    if let (Some(from), Some(to)) = (place(program, old), place(program, new)) {
        new[to].copy_from_slice(&old[from]);
    }
}

fn place(program: Program, load_file: &[u8]) -> Option<Range<usize>> {
    let length = match program {
        Program::Silentype => 20,
        Program::Spinwriter => 10,
        Program::StyleWriter | Program::TestPage => return None,
    };
    let mut places = load_file.windows(LABEL.len() + length);
    let start = places.position(|bytes| bytes.starts_with(LABEL))? + LABEL.len();
    Some(start..start + length)
}
