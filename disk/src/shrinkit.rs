//! Writes ShrinkIt (NuFX) archives (Apple II File Type Note $E0/$8002).
//!
//! Files are stored uncompressed and undated, which every version of ShrinkIt reads.

use crc::{CRC_16_IBM_3740, CRC_16_XMODEM, Crc};

use crate::{Error, File, Name, Result};

pub(crate) const MASTER_ID: [u8; 6] = *b"N\xF5F\xE9l\xE5";
const RECORD_ID: [u8; 4] = *b"N\xF5F\xD8";
const MASTER_HEADER_SIZE: usize = 48;
const MASTER_VERSION: u16 = 2;
/// The version in which threads carry a checksum of their data.
const RECORD_VERSION: u16 = 3;
/// The record header up to and including its name length.
const ATTRIBUTES_SIZE: u16 = 60;
const PRODOS_FILE_SYSTEM: u16 = 1;
const SEPARATOR: char = ':';
const NO_DATE: [u8; 8] = [0; 8];
const UNCOMPRESSED: u16 = 0;
/// ShrinkIt leaves this much room for a name, so that it can rename in place.
const NAME_ROOM: usize = 32;
const PLAIN_STORAGE: u16 = 1;
const FORKED_STORAGE: u16 = 5;

// The same polynomial, started from 0 and from $FFFF.
const HEADER_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
const THREAD_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

/// One part of a record.
struct Thread {
    class: u16,
    kind: u16,
    crc: u16,
    length: usize,
    stored: Vec<u8>,
}

impl Thread {
    const DATA_CLASS: u16 = 2;
    const NAME_CLASS: u16 = 3;
    const DATA_FORK: u16 = 0;
    const RESOURCE_FORK: u16 = 2;

    fn name(name: &str) -> Self {
        let mut stored = name.as_bytes().to_vec();
        stored.resize(name.len().max(NAME_ROOM), 0);
        Self {
            class: Self::NAME_CLASS,
            kind: 0,
            crc: 0,
            length: name.len(),
            stored,
        }
    }

    fn fork(kind: u16, data: &[u8]) -> Self {
        Self {
            class: Self::DATA_CLASS,
            kind,
            crc: THREAD_CRC.checksum(data),
            length: data.len(),
            stored: data.to_vec(),
        }
    }

    fn header(&self) -> Vec<u8> {
        let words = [self.class, UNCOMPRESSED, self.kind, self.crc].map(u16::to_le_bytes);
        let lengths = [self.length, self.stored.len()].map(long);
        [words.as_flattened(), lengths.as_flattened()].concat()
    }
}

/// An archive of files, each under a path like `System/Drivers/Printer`.
pub fn archive(files: &[(String, File)]) -> Result<Vec<u8>> {
    let mut records = Vec::new();
    for (path, file) in files {
        records.extend(record(path, file)?);
    }
    let mut header = [
        &long(files.len())[..],
        &NO_DATE, // created
        &NO_DATE, // modified
        &MASTER_VERSION.to_le_bytes(),
        &[0; 8],
        &long(MASTER_HEADER_SIZE + records.len()),
    ]
    .concat();
    header.resize(MASTER_HEADER_SIZE - MASTER_ID.len() - 2, 0);
    let crc = HEADER_CRC.checksum(&header).to_le_bytes();
    Ok([&MASTER_ID[..], &crc, &header, &records].concat())
}

fn record(path: &str, file: &File) -> Result<Vec<u8>> {
    path.split('/')
        .try_for_each(|name| Name::new(name).map(drop))?;
    if !file.fits_prodos() {
        return Err(Error::TooLarge(path.into()));
    }
    let mut threads = vec![
        Thread::name(&path.replace('/', &SEPARATOR.to_string())),
        Thread::fork(Thread::DATA_FORK, &file.data),
    ];
    let mut storage = PLAIN_STORAGE;
    if let Some(resources) = &file.resources {
        threads.push(Thread::fork(Thread::RESOURCE_FORK, resources));
        storage = FORKED_STORAGE;
    }
    let mut header = [
        &ATTRIBUTES_SIZE.to_le_bytes()[..],
        &RECORD_VERSION.to_le_bytes(),
        &long(threads.len()),
        &PRODOS_FILE_SYSTEM.to_le_bytes(),
        &(SEPARATOR as u16).to_le_bytes(),
        &long(file.access.into()),
        &long(file.file_type.into()),
        &long(file.aux_type.into()),
        &storage.to_le_bytes(),
        &NO_DATE, // created
        &NO_DATE, // modified
        &NO_DATE, // archived
        &[0; 2],  // no option list
        &[0; 2],  // no name here: it has a thread
    ]
    .concat();
    header.extend(threads.iter().flat_map(Thread::header));
    let crc = HEADER_CRC.checksum(&header).to_le_bytes();
    let mut record = [&RECORD_ID[..], &crc, &header].concat();
    record.extend(threads.into_iter().flat_map(|thread| thread.stored));
    Ok(record)
}

fn long(value: usize) -> [u8; 4] {
    (value as u32).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// NuLib2 3.1 verifies these bytes, and extracts both forks with their types.
    #[test]
    fn a_forked_file_in_a_folder() {
        let file = File {
            resources: Some(b"fork".into()),
            ..File::new(0xB3, 0xDB03, "data")
        };
        let archive = archive(&[("A/b".into(), file)]).unwrap();
        let hex: String = archive.iter().map(|byte| format!("{byte:02X}")).collect();
        let expected = "\
            4EF546E96CE5D9BE010000000000000000000000000000000000000002000000000000000000C400\
            00000000000000004EF546D8DF723C0003000300000001003A00E3000000B300000003DB00000500\
            00000000000000000000000000000000000000000000000000000000030000000000000003000000\
            20000000020000000000A203040000000400000002000000020027FE0400000004000000413A6200\
            0000000000000000000000000000000000000000000000000000000064617461666F726B";
        assert_eq!(hex, expected);
    }
}
