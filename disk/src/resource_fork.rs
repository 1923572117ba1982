//! The IIGS Resource Manager's file format (Toolbox Reference, volume 3, chapter 45).

const HEADER_SIZE: u32 = 140;
const MAP_HEADER_SIZE: u16 = 32;
const FREE_BLOCK_SIZE: u16 = 8;
const INDEX_RECORD_SIZE: u32 = 20;
/// How many records the free list and the index each have room for.
const RECORDS: u16 = 10;

/// A valid resource fork that holds no resources.
pub fn empty() -> Vec<u8> {
    // Four zero bytes end the free list.
    let index_offset = MAP_HEADER_SIZE + RECORDS * FREE_BLOCK_SIZE + 4;
    let map_size = u32::from(index_offset) + u32::from(RECORDS) * INDEX_RECORD_SIZE;
    let end = HEADER_SIZE + map_size;

    let mut fork = vec![0; end as usize];
    let mut put = |at: usize, bytes: &[u8]| fork[at..at + bytes.len()].copy_from_slice(bytes);
    put(4, &HEADER_SIZE.to_le_bytes()); // rFileToMap
    put(8, &map_size.to_le_bytes()); // rFileMapSize

    let map = HEADER_SIZE as usize;
    put(map + 6, &HEADER_SIZE.to_le_bytes()); // mapOffset
    put(map + 10, &map_size.to_le_bytes()); // mapSize
    put(map + 14, &index_offset.to_le_bytes()); // mapToIndex
    put(map + 20, &u32::from(RECORDS).to_le_bytes()); // mapIndexSize
    put(map + 28, &RECORDS.to_le_bytes()); // mapFreeListSize
    put(map + 30, &1u16.to_le_bytes()); // mapFreeListUsed

    // The one free block is everything past the end of the fork.
    put(map + 32, &end.to_le_bytes());
    put(map + 36, &(u32::MAX - end).to_le_bytes());
    fork
}
