//! The printer driver under test.

use iigs_link::{Symbol, omf};
use std::sync::LazyLock;
use std::{env, fs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    Ours,
    Pdf,
    Apple,
    ImageWriter,
}

/// A load file and its symbols.
type Built = (Vec<u8>, Vec<Symbol>);

static BUILT: LazyLock<Built> =
    LazyLock::new(|| read_or_build("STYLEWRITER_DRIVER", "stylewriter"));
static PDF: LazyLock<Built> = LazyLock::new(|| read_or_build("PDF_DRIVER", "pdf"));

/// `variable` may name a built driver, with its map beside it.
fn read_or_build(variable: &str, package: &str) -> Built {
    let Ok(path) = env::var(variable) else {
        let linked = crate::programs::build(package);
        return (linked.omf, linked.symbols);
    };
    let file = fs::read(&path).unwrap_or_else(|error| panic!("{variable}={path}: {error}"));
    let map = fs::read_to_string(format!("{path}.map")).unwrap_or_default();
    (file, map.lines().filter_map(symbol).collect())
}

impl Driver {
    /// Its load file and its symbols, unless it is Apple's.
    pub fn built(self) -> Option<&'static Built> {
        match self {
            Self::Ours => Some(&BUILT),
            Self::Pdf => Some(&PDF),
            Self::Apple | Self::ImageWriter => None,
        }
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Ours => "StyleWriter.RS",
            Self::Pdf => "PDF.RS",
            Self::Apple => iigs_emulator::APPLE_STYLEWRITER,
            Self::ImageWriter => iigs_emulator::APPLE_IMAGEWRITER,
        }
    }

    pub fn our_file() -> &'static [u8] {
        &BUILT.0
    }

    pub fn our_symbols() -> &'static [Symbol] {
        &BUILT.1
    }
}

fn symbol(line_of_map: &str) -> Option<Symbol> {
    let mut words = line_of_map.split_whitespace();
    let segment = words.next()?;
    Some(Symbol {
        segment: (0..omf::MOST_SEGMENTS).find(|&index| omf::segment_name(index) == segment)?,
        offset: u16::from_str_radix(words.next()?, 16).ok()?,
        size: words.next()?.parse().ok()?,
        name: words.collect::<Vec<_>>().join(" "),
    })
}
