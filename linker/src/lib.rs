//! Turns no_std Rust into a relocatable OMF load file of native 65816 code.
//!
//! rustc has no 65816 target, so it compiles for the MSP430 and this crate retargets the result:
//!
//! | Step | Modules |
//! |---|---|
//! | run cargo | `cargo` |
//! | keep what `start` reaches | `program`, `assembly` |
//! | decode, and find which flags are read | `msp430`, `flags` |
//! | choose 65816 instructions | `select`, `ir` |
//! | improve them | `optimise`, `liveness`, `values`, `peephole`, `outline` |
//! | assemble, and find the relocations | `emit`, `assemble` |
//! | write | [`omf`] |

mod assemble;
mod assembly;
mod cargo;
mod emit;
mod error;
mod flags;
mod ir;
mod liveness;
mod msp430;
mod optimise;
mod outline;
mod peephole;
mod program;
mod select;
mod values;

pub mod omf;

pub use cargo::Build;
pub use error::Error;

use std::fmt::Write;
use std::path::Path;

/// A function or a static, and where it lies in its segment.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// [`omf::CODE`] or [`omf::DATA`].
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
            let segment = omf::SEGMENT_NAMES[symbol.segment];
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

/// Links a static library that rustc built for `msp430-none-elf`.
pub fn link(archive: &[u8]) -> Result<Linked, Error> {
    let program = program::Program::load(archive)?;
    let mut functions = select::functions(&program)?;
    optimise::all(&program, &mut functions);
    let shared = outline::share_repeats(&mut functions);
    let source = emit::source(&program, &functions, &shared)?;
    assemble::assemble(&source)
}
