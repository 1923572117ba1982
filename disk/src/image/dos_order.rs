//! 5.25-inch disks stored in the order of DOS 3.3's sectors, as `.do` and most small `.dsk` files are.

const SECTOR_SIZE: usize = 256;
const TRACK_SIZE: usize = 16 * SECTOR_SIZE;
pub const DISK_SIZE: u64 = 35 * TRACK_SIZE as u64;

/// Turns DOS order into block order, or back: sectors 1 to 14 of each track run the other way.
pub fn swap(disk: &[u8]) -> Vec<u8> {
    let mut disk = disk.to_vec();
    for track in disk.chunks_exact_mut(TRACK_SIZE) {
        track.as_chunks_mut::<SECTOR_SIZE>().0[1..15].reverse();
    }
    disk
}
