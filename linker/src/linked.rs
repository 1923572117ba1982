//! What linking gives: the load file, its listing and its map.

use crate::error::{self, Error};
use crate::omf;
use std::fmt::Write;
use std::path::Path;

/// A function or a static, and where it lies in its segment.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// [`omf::CODE`], [`omf::DATA`], or a further bank of code.
    pub segment: usize,
    pub offset: u16,
    pub size: u16,
}

/// A linked program.
#[derive(Clone, Debug)]
pub struct Linked {
    /// The OMF load file.
    pub omf: Vec<u8>,
    /// The assembler's listing.
    pub listing: String,
    /// In order of segment and offset.
    pub symbols: Vec<Symbol>,
}

impl Linked {
    pub fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.symbols.iter().find(|symbol| symbol.name == name)
    }

    /// One line a symbol: segment, offset in hex, size, name.
    pub fn map(&self) -> String {
        self.symbols.iter().fold(String::new(), |mut map, symbol| {
            let segment = omf::segment_name(symbol.segment);
            let Symbol {
                name, offset, size, ..
            } = symbol;
            let _ = writeln!(map, "{segment} {offset:04X} {size:5} {name}");
            map
        })
    }

    /// Writes the load file to `path`, and the listing and the map to `notes` plus `.lst` and `.map`.
    pub fn save(&self, path: &Path, notes: &Path) -> Result<(), Error> {
        let beside = |extension: &str| {
            let mut name = notes.as_os_str().to_owned();
            name.push(extension);
            std::path::PathBuf::from(name)
        };
        error::write(path, &self.omf)?;
        error::write(&beside(".lst"), self.listing.as_bytes())?;
        error::write(&beside(".map"), self.map().as_bytes())
    }
}
