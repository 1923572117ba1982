//! OMF version 2 load files with a segment of code, one of data, and any further ones of code.
//!
//! The format is in appendix F of the GS/OS Reference. A SUPER record's length counts its type
//! byte, and its page list names each patched word's low byte.

use std::collections::BTreeSet;

pub const CODE: usize = 0;
pub const DATA: usize = 1;
pub const SEGMENT_NAMES: [&str; 2] = ["code", "data"];
/// SUPER records can name no more.
pub const MOST_SEGMENTS: usize = 12;
/// A bank, less the room that it takes to find the relocations.
pub const LARGEST_SEGMENT: usize = 0xFE00;

/// After [`SEGMENT_NAMES`] come `code2`, `code3` and so on.
pub fn segment_name(index: usize) -> String {
    let first = SEGMENT_NAMES.get(index);
    first.map_or_else(|| format!("code{index}"), |&name| name.to_owned())
}

/// The segment of a bank of code, counting from 0.
pub fn code_segment(bank: usize) -> usize {
    bank + usize::from(bank >= DATA)
}

mod record {
    pub const END: u8 = 0x00;
    pub const DS: u8 = 0xF1;
    pub const LCONST: u8 = 0xF2;
    pub const C_RELOC: u8 = 0xF5;
    pub const C_INTERSEG: u8 = 0xF6;
    pub const SUPER: u8 = 0xF7;
    /// SUPER types: words in this segment, long addresses in any, words in segment 1 and up, and
    /// their banks.
    pub const SUPER_RELOC2: u8 = 0;
    pub const SUPER_INTERSEG1: u8 = 2;
    pub const SUPER_INTERSEG13: u8 = 14;
    pub const SUPER_INTERSEG25: u8 = 26;
}

mod header {
    pub const BYTE_COUNT: usize = 0x00;
    pub const LENGTH: usize = 0x08;
    pub const NUMBER_LENGTH: usize = 0x0E;
    pub const VERSION: usize = 0x0F;
    pub const BANK_SIZE: usize = 0x10;
    pub const KIND: usize = 0x14;
    pub const ALIGN: usize = 0x1C;
    pub const NUMBER: usize = 0x22;
    pub const NAME_OFFSET: usize = 0x28;
    pub const BODY_OFFSET: usize = 0x2A;
    pub const SIZE: usize = 0x2C;
}

/// Banks $00, $01, $E0 and $E1 are scarce, and slow to write.
const NO_SPECIAL_MEMORY: u16 = 0x1000;
/// A restarted program gets its statics afresh.
const RELOAD: u16 = 0x0400;
const KINDS: [u16; 2] = [NO_SPECIAL_MEMORY, 0x0001 | RELOAD | NO_SPECIAL_MEMORY];
/// The finest alignment that the loader offers; LLVM needs data to start on an even address.
const ALIGNMENTS: [u32; 2] = [0, 0x100];
const SHIFT_TO_BANK: u8 = -16_i8 as u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Relocation {
    pub at: u16,
    /// A segment's index.
    pub target: usize,
    /// A byte that takes the target's bank, and not a word that has its address added.
    pub is_bank: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Segment {
    pub bytes: Vec<u8>,
    /// With the zeros that follow `bytes`.
    pub length: usize,
    pub relocations: Vec<Relocation>,
}

impl Segment {
    /// The segment's image in memory, when the segments lie at `addresses`.
    pub fn relocated(&self, addresses: &[u32]) -> Vec<u8> {
        let mut image = self.bytes.clone();
        image.resize(self.length, 0);
        for &Relocation {
            at,
            target,
            is_bank,
        } in &self.relocations
        {
            let at = usize::from(at);
            let address = addresses[target];
            if is_bank {
                image[at] = (address >> 16) as u8;
            } else {
                let word =
                    u16::from_le_bytes([image[at], image[at + 1]]).wrapping_add(address as u16);
                image[at..at + 2].copy_from_slice(&word.to_le_bytes());
            }
        }
        image
    }
}

pub fn write(segments: &[Segment]) -> Vec<u8> {
    let indexed = segments.iter().cloned().enumerate();
    indexed
        .flat_map(|(index, segment)| write_segment(index, segment, segments.len()))
        .collect()
}

/// Takes out the relocations that make up long addresses in other banks of code, and puts their
/// segments' numbers in place of the banks. That is the shortest way to say them.
fn take_long_addresses(index: usize, segment: &mut Segment) -> Vec<Relocation> {
    let all: BTreeSet<Relocation> = segment.relocations.iter().copied().collect();
    let bank_of = |word: &Relocation| Relocation {
        at: word.at.wrapping_add(2),
        is_bank: true,
        ..*word
    };
    let is_long = |word: &Relocation| {
        !word.is_bank && ![index, DATA].contains(&word.target) && all.contains(&bank_of(word))
    };
    let longs: Vec<Relocation> = all.iter().copied().filter(is_long).collect();
    for long in &longs {
        segment.bytes[usize::from(long.at) + 2] = long.target as u8 + 1;
        segment
            .relocations
            .retain(|other| ![*long, bank_of(long)].contains(other));
    }
    longs
}

fn write_segment(index: usize, mut segment: Segment, count: usize) -> Vec<u8> {
    let name = segment_name(index);
    let kind = usize::from(index == DATA);
    let mut out = vec![0; header::SIZE];
    out.extend([b' '; 10]);
    out.push(name.len() as u8);
    out.extend(name.bytes());
    let body_offset = out.len() as u16;

    let longs = take_long_addresses(index, &mut segment);
    write_contents(&mut out, &segment);
    write_super(&mut out, record::SUPER_INTERSEG1, longs.iter().collect());
    for target in 0..count {
        let of_target = || {
            segment
                .relocations
                .iter()
                .filter(|relocation| relocation.target == target)
        };
        // A bank byte that a zero follows can be patched as a word, which takes one byte to say.
        let is_word = |bank: &&Relocation| {
            let next = bank.at + 1;
            segment.bytes.get(usize::from(next)) == Some(&0)
                && segment.relocations.iter().all(|other| other.at != next)
        };
        let (bank_words, bank_bytes): (Vec<&Relocation>, _) = of_target()
            .filter(|relocation| relocation.is_bank)
            .partition(is_word);
        for bank in bank_bytes {
            out.extend([
                if target == index {
                    record::C_RELOC
                } else {
                    record::C_INTERSEG
                },
                1,
                SHIFT_TO_BANK,
            ]);
            out.extend(bank.at.to_le_bytes());
            out.extend((target != index).then_some(target as u8 + 1));
            out.extend([0, 0]);
        }
        let kind = if target == index {
            record::SUPER_RELOC2
        } else {
            record::SUPER_INTERSEG13 + target as u8
        };
        write_super(
            &mut out,
            kind,
            of_target()
                .filter(|relocation| !relocation.is_bank)
                .collect(),
        );
        write_super(
            &mut out,
            record::SUPER_INTERSEG25 + target as u8,
            bank_words,
        );
    }
    out.push(record::END);

    let byte_count = out.len() as u32;
    let mut put = |at: usize, bytes: &[u8]| out[at..at + bytes.len()].copy_from_slice(bytes);
    put(header::BYTE_COUNT, &byte_count.to_le_bytes());
    put(header::LENGTH, &(segment.length as u32).to_le_bytes());
    put(header::NUMBER_LENGTH, &[4]);
    put(header::VERSION, &[2]);
    put(header::BANK_SIZE, &0x1_0000_u32.to_le_bytes());
    put(header::KIND, &KINDS[kind].to_le_bytes());
    put(header::ALIGN, &ALIGNMENTS[kind].to_le_bytes());
    put(header::NUMBER, &(index as u16 + 1).to_le_bytes());
    put(header::NAME_OFFSET, &(header::SIZE as u16).to_le_bytes());
    put(header::BODY_OFFSET, &body_offset.to_le_bytes());
    out
}

/// Long stretches of zeros take a record of their own, and no room in the file.
fn write_contents(out: &mut Vec<u8>, segment: &Segment) {
    const WORTH_A_RECORD: usize = 16;
    let mut image = segment.bytes.clone();
    image.resize(segment.length, 0);
    let mut rest = &image[..];
    while !rest.is_empty() {
        let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
        let next_gap = || {
            rest.windows(WORTH_A_RECORD)
                .position(|window| window == [0; WORTH_A_RECORD])
        };
        let is_gap = zeros >= WORTH_A_RECORD;
        let count = if is_gap {
            zeros
        } else {
            next_gap().unwrap_or(rest.len())
        };
        out.push(if is_gap { record::DS } else { record::LCONST });
        out.extend((count as u32).to_le_bytes());
        out.extend(if is_gap { &[] } else { &rest[..count] });
        rest = &rest[count..];
    }
}

fn write_super(out: &mut Vec<u8>, kind: u8, relocations: Vec<&Relocation>) {
    let pages = page_list(relocations.iter().map(|relocation| relocation.at).collect());
    if !pages.is_empty() {
        out.push(record::SUPER);
        out.extend((pages.len() as u32 + 1).to_le_bytes());
        out.push(kind);
        out.extend(pages);
    }
}

fn page_list(mut offsets: Vec<u16>) -> Vec<u8> {
    offsets.sort_unstable();
    let mut list = Vec::new();
    let mut next_page = 0;
    for in_page in offsets.chunk_by(|a, b| a >> 8 == b >> 8) {
        while next_page < in_page[0] >> 8 {
            let skipped = ((in_page[0] >> 8) - next_page).min(0x7F);
            list.push(0x80 | skipped as u8);
            next_page += skipped;
        }
        list.push(in_page.len() as u8 - 1);
        list.extend(in_page.iter().map(|&at| at as u8));
        next_page += 1;
    }
    list
}

/// As [`read_all`], for a file with one bank of code.
pub fn read(file: &[u8]) -> Option<[Segment; 2]> {
    read_all(file)?.try_into().ok()
}

/// Reads a file of the kind that [`write`] makes; `None` for anything else.
pub fn read_all(mut file: &[u8]) -> Option<Vec<Segment>> {
    let mut segments = Vec::new();
    while !file.is_empty() {
        let size = Reader(file.get(header::BYTE_COUNT..)?).number(4)?;
        segments.push(read_segment(segments.len(), file.split_off(..size)?)?);
    }
    let mut relocations = segments.iter().flat_map(|segment| &segment.relocations);
    (segments.len() > DATA && relocations.all(|relocation| relocation.target < segments.len()))
        .then_some(segments)
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn number(&mut self, size: usize) -> Option<usize> {
        Some(
            self.take(size)?
                .iter()
                .rev()
                .fold(0, |number, &byte| number << 8 | usize::from(byte)),
        )
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        let count = self.number(4)?;
        self.take(count)
    }
}

fn read_segment(index: usize, bytes: &[u8]) -> Option<Segment> {
    let field = |at: usize, size: usize| Reader(bytes.get(at..)?).number(size);
    let mut segment = Segment {
        length: field(header::LENGTH, 4)?,
        ..Segment::default()
    };
    let mut body = Reader(bytes.get(field(header::BODY_OFFSET, 2)?..)?);
    loop {
        match body.number(1)? as u8 {
            record::END => break,
            record::LCONST => segment.bytes.extend(body.counted()?),
            record::DS => segment
                .bytes
                .extend(std::iter::repeat_n(0, body.number(4)?.min(0x1_0000))),
            kind @ (record::C_RELOC | record::C_INTERSEG) => {
                (body.take(2)? == [1, SHIFT_TO_BANK]).then_some(())?;
                let at = body.number(2)? as u16;
                let target = if kind == record::C_RELOC {
                    index
                } else {
                    body.number(1)?.checked_sub(1)?
                };
                body.take(2)?;
                segment.relocations.push(Relocation {
                    at,
                    target,
                    is_bank: true,
                });
            }
            record::SUPER => read_super(index, Reader(body.counted()?), &mut segment)?,
            _ => return None,
        }
    }
    segment.relocations.sort_unstable();
    let is_inside =
        |r: &Relocation| usize::from(r.at) + usize::from(!r.is_bank) < segment.bytes.len();
    (segment.bytes.len() <= segment.length && segment.relocations.iter().all(is_inside))
        .then_some(segment)
}

fn read_super(index: usize, mut list: Reader, segment: &mut Segment) -> Option<()> {
    let kind = list.number(1)? as u8;
    let mut page = 0;
    while let Some(count) = list.number(1) {
        if count >= 0x80 {
            page += count & 0x7F;
            continue;
        }
        for &low in list.take(count + 1)? {
            let at = (page << 8) as u16 | u16::from(low);
            let (target, is_bank) = match kind {
                record::SUPER_RELOC2 => (index, false),
                record::SUPER_INTERSEG1 => {
                    let at = at.checked_add(2)?;
                    let number = std::mem::take(segment.bytes.get_mut(usize::from(at))?);
                    let target = number.checked_sub(1)?.into();
                    segment.relocations.push(Relocation {
                        at,
                        target,
                        is_bank: true,
                    });
                    (target, false)
                }
                record::SUPER_INTERSEG25.. => ((kind - record::SUPER_INTERSEG25).into(), true),
                _ => (kind.checked_sub(record::SUPER_INTERSEG13)?.into(), false),
            };
            segment.relocations.push(Relocation {
                at,
                target,
                is_bank,
            });
        }
        page += 1;
    }
    Some(())
}
