//! The ProDOS file system (ProDOS 8 Technical Reference, appendix B; forked files are in
//! ProDOS 8 Technical Note 25).

mod bitmap;
mod blocks;
mod check;
mod directory;
mod entry;
mod fork;
mod storage;
mod volume;

pub use blocks::BLOCK_SIZE;
pub(crate) use directory::{TOP_FOLDER_BLOCK, VolumeHeader};
pub use entry::Entry;
pub use volume::{BLOCKS_800K, Volume};
