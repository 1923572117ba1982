//! The machine's own screens, for PSCREEN.

use silentype_core::{Bank, Video};
use toolbox_sys::Far;

/// Bit 7 is set while the alternate character set is on.
const CHARACTER_SET: u32 = 0xE0_C01E;

pub struct Hardware;

impl Video for Hardware {
    fn byte(&self, bank: Bank, address: u16) -> u8 {
        // SAFETY: the core reads only the screens' memory, which has no switches in it.
        unsafe { Far::<u8>::at((bank as u32) << 16) }.byte(address)
    }

    fn mouse_text(&self) -> bool {
        // SAFETY: reading this switch changes nothing.
        unsafe { Far::<u8>::at(CHARACTER_SET) }.device_byte(0) & 0x80 != 0
    }
}
