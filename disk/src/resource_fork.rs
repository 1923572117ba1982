//! The IIGS Resource Manager's file format (Toolbox Reference, volume 3, chapter 45).

const HEADER_SIZE: u32 = 140;
const MAP_HEADER_SIZE: u16 = 32;
const FREE_BLOCK_SIZE: u16 = 8;
const INDEX_RECORD_SIZE: u32 = 20;
/// How many records the free list and the index each have room for.
const RECORDS: u16 = 10;
/// Four zero bytes end the free list.
const INDEX_OFFSET: u16 = MAP_HEADER_SIZE + RECORDS * FREE_BLOCK_SIZE + 4;
const MAP_SIZE: u32 = INDEX_OFFSET as u32 + RECORDS as u32 * INDEX_RECORD_SIZE;
/// rVersion, of which the Finder shows number 1.
const VERSION_TYPE: u16 = 0x8029;

/// A valid resource fork that holds no resources.
pub fn empty() -> Vec<u8> {
    holding(None)
}

/// A fork from which the Finder's Icon Info shows `name` and this project's version.
pub(crate) fn with_version(name: &str) -> Vec<u8> {
    const FINAL_RELEASE: u8 = 0xA0;
    const NO_COUNTRY: [u8; 2] = [0; 2];
    const NO_MORE_TEXT: u8 = 0;
    let [major, minor, patch] = [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ]
    .map(|digits| u8::from_str_radix(digits, 16).expect("a part of the version is over 99"));
    let mut resource = vec![0, FINAL_RELEASE, minor << 4 | patch, major];
    resource.extend(NO_COUNTRY);
    resource.push(name.len() as u8);
    resource.extend(name.bytes());
    resource.push(NO_MORE_TEXT);
    holding(Some(&resource))
}

fn holding(version: Option<&[u8]>) -> Vec<u8> {
    let map_end = HEADER_SIZE + MAP_SIZE;
    let mut fork = vec![0; map_end as usize];
    fork.extend(version.unwrap_or_default());
    let end = fork.len() as u32;

    let mut put = |at: usize, bytes: &[u8]| fork[at..at + bytes.len()].copy_from_slice(bytes);
    put(4, &HEADER_SIZE.to_le_bytes()); // rFileToMap
    put(8, &MAP_SIZE.to_le_bytes()); // rFileMapSize

    let map = HEADER_SIZE as usize;
    put(map + 6, &HEADER_SIZE.to_le_bytes()); // mapOffset
    put(map + 10, &MAP_SIZE.to_le_bytes()); // mapSize
    put(map + 14, &INDEX_OFFSET.to_le_bytes()); // mapToIndex
    put(map + 20, &u32::from(RECORDS).to_le_bytes()); // mapIndexSize
    put(map + 28, &RECORDS.to_le_bytes()); // mapFreeListSize
    put(map + 30, &1u16.to_le_bytes()); // mapFreeListUsed

    // The one free block is everything past the end of the fork.
    put(map + 32, &end.to_le_bytes());
    put(map + 36, &(u32::MAX - end).to_le_bytes());

    if version.is_some() {
        let record = map + usize::from(INDEX_OFFSET);
        put(map + 24, &1u32.to_le_bytes()); // mapIndexUsed
        put(record, &VERSION_TYPE.to_le_bytes()); // resType
        put(record + 2, &1u32.to_le_bytes()); // resID
        put(record + 6, &map_end.to_le_bytes()); // resOffset
        put(record + 12, &(end - map_end).to_le_bytes()); // resSize
    }
    fork
}
