//! The kinds of entry: the high half of its first byte.

pub const DELETED: u8 = 0x0;
pub const SEEDLING: u8 = 0x1;
pub const SAPLING: u8 = 0x2;
pub const TREE: u8 = 0x3;
pub const PASCAL_AREA: u8 = 0x4;
pub const FORKED: u8 = 0x5;
pub const FOLDER: u8 = 0xD;
pub const FOLDER_HEADER: u8 = 0xE;
pub const VOLUME_HEADER: u8 = 0xF;
