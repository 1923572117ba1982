//! The print record as Apple documents it, kept apart from the driver's own idea of it.

pub const RECORD_SIZE: u16 = 0x8C;

/// Offsets in a print record.
pub mod field {
    pub const VERSION: u16 = 0x00;
    pub const DEVICE: u16 = 0x02;
    pub const VERTICAL_DPI: u16 = 0x04;
    pub const HORIZONTAL_DPI: u16 = 0x06;
    pub const PAGE: u16 = 0x08;
    pub const PAPER: u16 = 0x10;
    pub const W_DEV: u16 = 0x18;
    pub const FEED: u16 = 0x20;
    pub const PAPER_TYPE: u16 = 0x22;
    pub const FIRST_PAGE: u16 = 0x50;
    pub const LAST_PAGE: u16 = 0x52;
    pub const COPIES: u16 = 0x54;
    pub const IDLE_PROCEDURE: u16 = 0x58;
    /// Ours, among the private words: 0 automatic, 1 as on the screen, 2 as on paper.
    pub const TONES: u16 = 0x80;
    /// Ours too: 0 Normal, 1 Draft, 2 Best.
    pub const QUALITY: u16 = 0x82;
    /// Ours too: 0 plain, 1 coated, 2 glossy, 3 transparency.
    pub const MEDIUM: u16 = 0x84;
    /// Ours too: 0 the usual way, 1 the cautious way.
    pub const WAY: u16 = 0x86;
}

/// The bits of wDev. Flipping one in `DEFAULT` gives what its name says.
pub mod w_dev {
    pub const DEFAULT: u16 = 0x004F;
    pub const AT_180_DPI: u16 = 1 << 0;
    pub const LANDSCAPE: u16 = 1 << 1;
    pub const CONDENSED: u16 = 1 << 2;
    pub const REDUCED: u16 = 1 << 3;
    pub const COLOUR: u16 = 1 << 5;
    pub const NO_GAP: u16 = 1 << 6;
    pub const PIXELS_IN_PAIRS: u16 = 1 << 12;
    pub const KEEP_TEXT_MODE: u16 = 1 << 13;
    pub const NO_LINE_LAYOUT: u16 = 1 << 14;
    pub const NO_STATUS_BOX: u16 = 1 << 15;
}
