//! Volumes and settings that the tests share.
#![allow(dead_code, reason = "each test file uses some of these")]

use std::collections::BTreeMap;

use iigs_disk::distribution::Distribution;
use iigs_disk::{File, Timestamp, Volume};
use proptest::test_runner::{Config, RngSeed};

pub const DISTRIBUTION: Distribution = Distribution {
    stylewriter: &[1; 40_000],
    silentype: &[2; 3_000],
    spinwriter: &[3; 300],
    test_page: &[4; 9_000],
};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(6502),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Bytes that differ from block to block, so that a misplaced block shows.
pub fn pattern(length: usize, seed: u8) -> Vec<u8> {
    let byte = |i: usize| (i + i / 512 * 7 + i / 131_072) as u8 ^ seed;
    (0..length).map(byte).collect()
}

/// A small stand-in for System 6, with a forked file, mixed case and a folder of two blocks.
pub fn system_volume(blocks: u16) -> Volume {
    let mut volume = Volume::format("My.Disk", blocks).unwrap();
    let mut add = |path: &str, length, resources: Option<usize>| {
        let file = File {
            created: Timestamp([0xA6, 0xBA, 7, 19]),
            resources: resources.map(|length| pattern(length, 0x55)),
            ..File::new(0xF9, 0x1234, pattern(length, path.len() as u8))
        };
        volume.write(path, &file).unwrap();
    };
    add("System/GS.OS", 3000, None);
    add("System/System.Setup/Resource.Mgr", 100, None);
    add("System/Tools/Tool019", 600, None);
    add("System/CDevs/DirectConnect", 0, Some(2000));
    add("System/Drivers/Printer", 700, None);
    add("System/Drivers/Modem", 700, None);
    for number in 0..14 {
        add(&format!("Letters/toMum.{number}"), 10, None);
    }
    volume
}

/// Every file by its path, in the case in which it is stored.
pub fn files(volume: &Volume) -> BTreeMap<String, File> {
    let entries = volume.walk().unwrap().into_iter();
    entries
        .filter(|(_, entry)| !entry.is_folder())
        .map(|(path, _)| (path.clone(), volume.read(&path).unwrap()))
        .collect()
}
