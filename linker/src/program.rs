//! Reads the archive, resolves its symbols and keeps the parts that `start` reaches.

use crate::assembly::Assembly;
use crate::error::Error;
use object::read::archive::ArchiveFile;
use object::{
    Object, ObjectSection, ObjectSymbol, RelocationFlags, RelocationTarget, SectionIndex,
    SectionKind,
};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// These keep no state in their code and take no code's address, so each bank can have its own.
const HELPERS: [&str; 2] = [
    include_str!("runtime/arithmetic.s"),
    include_str!("runtime/memory.s"),
];
const ENTRY: &str = include_str!("runtime/entry.s");

/// Where `toolbox_sys::assembly!` puts ca65 source.
const ASSEMBLY_SECTION: &str = ".iigs.assembly";

/// An index into [`Program::parts`].
pub type PartId = usize;

/// A 16-bit number, or an address that the loader settles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value {
    pub base: Option<PartId>,
    pub offset: u16,
}

impl Value {
    pub const fn number(offset: u16) -> Self {
        Self { base: None, offset }
    }

    pub fn as_number(self) -> Option<u16> {
        self.base.is_none().then_some(self.offset)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// MSP430 code.
    Function,
    /// ca65 source.
    Procedure,
    Data,
    Zeros,
    /// `CODE_BANK` or `DATA_BANK`, whose "address" is the bank's number.
    Bank,
}

pub struct Part {
    pub name: String,
    pub kind: Kind,
    pub bytes: Vec<u8>,
    /// The address that belongs at each offset.
    pub relocations: BTreeMap<u16, Value>,
    /// For one of the runtime's helpers, the parts that it names.
    pub helper_uses: Option<Vec<PartId>>,
}

pub struct Program {
    /// `start` comes first.
    pub parts: Vec<Part>,
    pub definitions: String,
    /// The Rust symbols that assembly names.
    pub exports: BTreeMap<String, Value>,
}

impl Program {
    /// No object lies this near the start of the data segment. So a base register plus an offset up to
    /// this size never has to wrap, which matters because the CPU would carry into the next bank.
    pub fn unused_low_data(&self) -> u16 {
        let ids = self.ids(Kind::Data).chain(self.ids(Kind::Zeros));
        let data: usize = ids.map(|id| self.parts[id].bytes.len()).sum();
        // Much data means large offsets, which are worth a larger gap while the bank has room.
        if (0x7000..0xA000).contains(&data) {
            4096
        } else {
            512
        }
    }

    pub fn load(archive: &[u8]) -> Result<Self, Error> {
        let inputs = Inputs::parse(archive)?;
        let start = inputs.symbols.get("start").ok_or(Error::NoEntry)?.0;
        let mut walk = Walk {
            inputs: &inputs,
            origins: vec![start],
            exports: BTreeMap::new(),
        };
        let mut parts = Vec::new();
        while let Some(&origin) = walk.origins.get(parts.len()) {
            parts.push(match origin {
                Origin::Bank(name) => Part {
                    name: name.to_owned(),
                    kind: Kind::Bank,
                    bytes: Vec::new(),
                    relocations: BTreeMap::new(),
                    helper_uses: None,
                },
                Origin::Procedure(index) => walk.procedure(index),
                Origin::Section(file, index) => walk.section(file, index)?,
            });
        }
        Ok(Self {
            parts,
            definitions: inputs.assembly.definitions.clone(),
            exports: walk.exports,
        })
    }

    pub fn ids(&self, kind: Kind) -> impl Iterator<Item = PartId> {
        (0..self.parts.len()).filter(move |&id| self.parts[id].kind == kind)
    }

    /// Whether a part works just as well from a copy in another bank.
    pub fn can_copy(&self, id: PartId) -> bool {
        self.parts[id].helper_uses.is_some()
            && self.procedures_used_by(id).all(|used| self.can_copy(used))
    }

    /// The code that a helper calls.
    pub fn procedures_used_by(&self, id: PartId) -> impl Iterator<Item = PartId> {
        let used = self.parts[id].helper_uses.iter().flatten().copied();
        used.filter(move |&used| used != id && self.parts[used].kind != Kind::Bank)
    }

    /// Every address that is stored in data or named by assembly.
    pub fn stored_addresses(&self) -> impl Iterator<Item = Value> {
        let data = self.parts.iter().filter(|part| part.kind == Kind::Data);
        data.flat_map(|part| part.relocations.values())
            .chain(self.exports.values())
            .copied()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Procedure(usize),
    Bank(&'static str),
    Section(usize, SectionIndex),
}

struct Inputs<'a> {
    files: Vec<object::File<'a>>,
    assembly: Assembly,
    /// Which of its procedures are the runtime's helpers.
    helpers: Range<usize>,
    symbols: HashMap<String, (Origin, u16)>,
}

impl<'a> Inputs<'a> {
    fn parse(archive: &'a [u8]) -> Result<Self, Error> {
        let mut files = Vec::new();
        for member in ArchiveFile::parse(archive)?.members() {
            let file = object::File::parse(member?.data(archive)?)?;
            if file.architecture() != object::Architecture::Msp430 {
                return Err(Error::BadInput(format!(
                    "it holds code for {:?}",
                    file.architecture()
                )));
            }
            files.push(file);
        }
        let mut assembly = Assembly::default();
        assembly.add(ENTRY);
        let first_helper = assembly.procedures.len();
        HELPERS.iter().for_each(|source| assembly.add(source));
        let helpers = first_helper..assembly.procedures.len();
        for section in files.iter().flat_map(|file| file.sections()) {
            if section.name()? == ASSEMBLY_SECTION {
                assembly.add(&String::from_utf8_lossy(section.data()?).replace('\0', ""));
            }
        }
        // The runtime's `memcpy` replaces the library's, which becomes `library_memcpy`.
        let mut symbols = HashMap::from(
            ["CODE_BANK", "DATA_BANK"].map(|name| (name.to_owned(), (Origin::Bank(name), 0))),
        );
        for (index, procedure) in assembly.procedures.iter().enumerate() {
            symbols
                .entry(procedure.name.clone())
                .or_insert((Origin::Procedure(index), 0));
        }
        for (index, file) in files.iter().enumerate() {
            for symbol in file.symbols().filter(ObjectSymbol::is_global) {
                if let Some(section) = symbol.section_index() {
                    let place = (Origin::Section(index, section), symbol.address() as u16);
                    let name = symbol.name()?;
                    let name = if symbols.contains_key(name) {
                        format!("library_{name}")
                    } else {
                        name.to_owned()
                    };
                    symbols.insert(name, place);
                }
            }
        }
        Ok(Self {
            files,
            assembly,
            helpers,
            symbols,
        })
    }
}

/// A breadth-first search, whose order depends on the code alone and not on where it was built.
struct Walk<'a> {
    inputs: &'a Inputs<'a>,
    origins: Vec<Origin>,
    exports: BTreeMap<String, Value>,
}

impl Walk<'_> {
    fn reach(&mut self, (origin, offset): (Origin, u16)) -> Value {
        let known = self.origins.iter().position(|&seen| seen == origin);
        let base = known.unwrap_or_else(|| {
            self.origins.push(origin);
            self.origins.len() - 1
        });
        Value {
            base: Some(base),
            offset,
        }
    }

    fn procedure(&mut self, index: usize) -> Part {
        let procedure = &self.inputs.assembly.procedures[index];
        let mut uses = Vec::new();
        for word in self.inputs.assembly.words(&procedure.text) {
            if let Some(&place) = self.inputs.symbols.get(word) {
                let address = self.reach(place);
                uses.extend(address.base);
                if matches!(place.0, Origin::Section(..)) {
                    self.exports.insert(word.to_owned(), address);
                }
            }
        }
        let bytes = procedure.text.clone().into_bytes();
        Part {
            name: procedure.name.clone(),
            kind: Kind::Procedure,
            bytes,
            relocations: BTreeMap::new(),
            helper_uses: self.inputs.helpers.contains(&index).then_some(uses),
        }
    }

    fn section(&mut self, file_index: usize, index: SectionIndex) -> Result<Part, Error> {
        let file = &self.inputs.files[file_index];
        let section = file.section_by_index(index)?;
        let name = readable_name(section.name()?);
        let refuse = |reason: String| Error::Untranslatable {
            function: name.clone(),
            reason,
        };
        let mut relocations = BTreeMap::new();
        for (at, relocation) in section.relocations() {
            let (
                RelocationFlags::Elf {
                    r_type: object::elf::R_MSP430_16_BYTE,
                },
                RelocationTarget::Symbol(symbol),
            ) = (relocation.flags(), relocation.target())
            else {
                return Err(refuse(format!(
                    "unknown relocation {:?} at offset {at}",
                    relocation.flags()
                )));
            };
            let symbol = file.symbol_by_index(symbol)?;
            let wanted = symbol.name()?;
            if is_float_helper(wanted) {
                return Err(refuse(format!("it uses floating point (`{wanted}`)")));
            }
            let (origin, offset) = match symbol.section_index().filter(|_| symbol.is_local()) {
                Some(section) => (
                    Origin::Section(file_index, section),
                    symbol.address() as u16,
                ),
                None => *self
                    .inputs
                    .symbols
                    .get(wanted)
                    .ok_or_else(|| refuse(format!("`{wanted}` is not defined")))?,
            };
            relocations.insert(
                at as u16,
                self.reach((origin, offset.wrapping_add(relocation.addend() as u16))),
            );
        }
        let (kind, bytes) = match section.kind() {
            SectionKind::Text => (Kind::Function, section.data()?.to_vec()),
            SectionKind::UninitializedData => (Kind::Zeros, vec![0; section.size() as usize]),
            _ => (Kind::Data, section.data()?.to_vec()),
        };
        if bytes.len() > usize::from(u16::MAX) {
            return Err(refuse(format!(
                "it is {} bytes long and the limit is 64 KB",
                bytes.len()
            )));
        }
        Ok(Part {
            name,
            kind,
            bytes,
            relocations,
            helper_uses: None,
        })
    }
}

/// `.text._RNv…` becomes `crate::function`.
pub fn readable_name(section: &str) -> String {
    let symbol = [".text.unlikely.", ".text.", ".rodata.", ".data.", ".bss."]
        .iter()
        .find_map(|prefix| section.strip_prefix(prefix))
        .unwrap_or(section);
    if symbol.starts_with(".L") {
        return "(constant)".to_owned();
    }
    format!("{:#}", rustc_demangle::demangle(symbol))
}

fn is_float_helper(name: &str) -> bool {
    match name.strip_prefix("__mspabi_") {
        Some(operation) => {
            operation.ends_with(['f', 'd'])
                || ["fix", "flt", "cvt"]
                    .iter()
                    .any(|p| operation.starts_with(p))
        }
        None => {
            name.starts_with("__")
                && ["sf2", "sf3", "df2", "df3", "__fix", "__float"]
                    .iter()
                    .any(|p| name.contains(p))
        }
    }
}
