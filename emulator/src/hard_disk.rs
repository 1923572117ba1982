//! The hard-disk card's ROM, as MAME wants it.

const SLOT_ROM: &[u8; 256] = include_bytes!(concat!(env!("OUT_DIR"), "/slot_rom.bin"));
/// `drive_sizes` in `slot_rom.s`.
const DRIVE_SIZES: usize = 0xF8;
const EEPROM_SIZE: usize = 0x1000;
/// The EEPROM has a page for each slot.
const SLOT_7_PAGE: usize = 0x700;

pub const CARD_OPTIONS: [&str; 2] = ["-sl7", "cffa2"];
pub const ROM_PATH: &str = "a2cffa2/cffa20eec02.bin";

/// The ROM for two drives of these sizes in blocks; 0 is an empty drive.
pub fn rom(drive_sizes: [u16; 2]) -> Vec<u8> {
    let mut rom = vec![0; EEPROM_SIZE];
    let page = &mut rom[SLOT_7_PAGE..][..SLOT_ROM.len()];
    page.copy_from_slice(SLOT_ROM);
    page[DRIVE_SIZES..][..4].copy_from_slice(drive_sizes.map(u16::to_le_bytes).as_flattened());
    rom
}
