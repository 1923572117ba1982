//! Writes AppleSingle files, version 2 (RFC 1740, appendix A).

use crate::{Error, File, Name, Result};

const MAGIC: u32 = 0x0005_1600;
const VERSION: u32 = 0x0002_0000;
const HEADER_SIZE: usize = 26;
const DESCRIPTOR_SIZE: usize = 12;

const DATA_FORK: u32 = 1;
const RESOURCE_FORK: u32 = 2;
const REAL_NAME: u32 = 3;
const PRODOS_FILE_INFO: u32 = 11;

/// One file with its name, its types and both forks.
pub fn encode(name: Name, file: &File) -> Result<Vec<u8>> {
    if !file.fits_prodos() {
        return Err(Error::TooLarge(name.as_str().into()));
    }
    let info = [
        &u16::from(file.access).to_be_bytes()[..],
        &u16::from(file.file_type).to_be_bytes(),
        &u32::from(file.aux_type).to_be_bytes(),
    ]
    .concat();
    let mut entries = vec![
        (REAL_NAME, name.as_str().as_bytes()),
        (PRODOS_FILE_INFO, &info),
    ];
    entries.extend(file.resources.as_deref().map(|fork| (RESOURCE_FORK, fork)));
    entries.push((DATA_FORK, &file.data));

    let mut encoded = [MAGIC, VERSION].map(u32::to_be_bytes).concat();
    encoded.extend([0; 16]);
    encoded.extend((entries.len() as u16).to_be_bytes());
    let mut offset = HEADER_SIZE + entries.len() * DESCRIPTOR_SIZE;
    for &(id, contents) in &entries {
        let descriptor = [id, offset as u32, contents.len() as u32];
        encoded.extend(descriptor.map(u32::to_be_bytes).as_flattened());
        offset += contents.len();
    }
    encoded.extend(entries.into_iter().flat_map(|(_, contents)| contents));
    Ok(encoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_driver_keeps_its_name_and_types() {
        let encoded = encode(Name::new("Ab").unwrap(), &File::device_driver(*b"xyz"));
        let expected = b"\0\x05\x16\0\0\x02\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x03\
            \0\0\0\x03\0\0\0\x3E\0\0\0\x02\
            \0\0\0\x0B\0\0\0\x40\0\0\0\x08\
            \0\0\0\x01\0\0\0\x48\0\0\0\x03\
            Ab\0\xE3\0\xBB\0\0\x01\x01xyz";
        assert_eq!(encoded.unwrap(), expected);
    }
}
