//! Installing on sound and on damaged volumes.

mod common;

use common::{DISTRIBUTION, files, seeded, system_volume};
use iigs_disk::distribution::Program;
use iigs_disk::install::{Change, Missing, Request, install};
use iigs_disk::printer_setup::{self, Port, PrinterSetup};
use iigs_disk::{BLOCK_SIZE, File, Name, Volume};
use proptest::prelude::*;

const BLOCKS: u16 = 280;
const TOP_FOLDER: usize = 2 * BLOCK_SIZE;
const BITMAP: usize = 6 * BLOCK_SIZE;

fn everything() -> Request {
    Request {
        extras: vec![Program::Silentype, Program::Spinwriter],
        select: true,
        port: None,
    }
}

fn refusal(volume: &Volume) -> String {
    let result = install(volume, &DISTRIBUTION, &everything());
    result.err().expect("it was installed").to_string()
}

fn damaged(damage: impl FnOnce(&mut Vec<u8>)) -> Volume {
    let mut bytes = system_volume(BLOCKS).as_bytes().to_vec();
    damage(&mut bytes);
    Volume::from_bytes(bytes).unwrap()
}

/// Where the entry with this name keeps the number of its first block.
fn key_block_field(bytes: &[u8], name: &str) -> usize {
    let found = bytes.windows(name.len()).position(|w| w == name.as_bytes());
    found.unwrap() + 16
}

/// A byte among the folders, the indexes and the bitmap, which are all in the first 60 blocks.
fn damage() -> impl Strategy<Value = (usize, u8)> {
    let offset = prop_oneof![0..8usize, 0..128usize, 256..264usize];
    let value = prop_oneof![0..60u8, any::<u8>()];
    (2..60usize, offset, value).prop_map(|(block, at, value)| (block * BLOCK_SIZE + at, value))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_volume_is_refused_or_keeps_every_file(
        damage in prop::collection::vec(damage(), 1..6)
    ) {
        let mut bytes = system_volume(BLOCKS).as_bytes().to_vec();
        for (at, value) in damage {
            bytes[at] = value;
        }
        let Ok(before) = Volume::from_bytes(bytes) else { return Ok(()) };
        let Ok((after, _)) = install(&before, &DISTRIBUTION, &everything()) else { return Ok(()) };

        after.check().unwrap();
        let entries = after.walk().unwrap();
        for (path, entry) in before.walk().unwrap() {
            if !entry.is_folder() {
                prop_assert!(after.read(&path).ok() == before.read(&path).ok(), "{}", path);
                prop_assert!(entries.contains(&(path, entry)));
            }
        }
        let driver = after.read(&Program::StyleWriter.path()).unwrap();
        prop_assert!(driver.data == DISTRIBUTION.stylewriter);
    }
}

#[test]
fn only_the_printer_driver_is_added_by_default_and_only_once() {
    let before = system_volume(BLOCKS);
    let (after, report) = install(&before, &DISTRIBUTION, &Request::default()).unwrap();
    assert_eq!(report.changes, [(Program::StyleWriter, Change::Added)]);
    assert_eq!(report.missing, []);
    let mut expected = files(&before);
    let driver = DISTRIBUTION.file(Program::StyleWriter);
    expected.insert(Program::StyleWriter.path(), driver);
    assert!(files(&after) == expected);

    let (again, report) = install(&after, &DISTRIBUTION, &Request::default()).unwrap();
    assert_eq!(report.changes[0].1, Change::AlreadyCurrent);
    assert!(again.as_bytes() == after.as_bytes());
}

#[test]
fn a_text_driver_that_is_there_is_updated_and_stays_inactive() {
    let mut volume = system_volume(BLOCKS);
    let path = Program::Silentype.path();
    volume.write(&path, &File::new(0xBB, 0x8101, [0])).unwrap();
    let (volume, report) = install(&volume, &DISTRIBUTION, &Request::default()).unwrap();
    assert_eq!(report.changes[1..], [(Program::Silentype, Change::Updated)]);
    let expected = File::new(0xBB, 0x8101, DISTRIBUTION.silentype);
    assert_eq!(volume.read(&path).unwrap(), expected);
}

#[test]
fn selecting_keeps_the_port_unless_told_otherwise() {
    let mut volume = system_volume(BLOCKS);
    let mut setup = PrinterSetup::default();
    setup.select(Name::new("ImageWriter").unwrap(), Port::Modem);
    volume.write(printer_setup::PATH, &setup.to_file()).unwrap();
    for (port, expected) in [(None, Port::Modem), (Some(Port::Printer), Port::Printer)] {
        let request = Request {
            port,
            ..everything()
        };
        let (volume, _) = install(&volume, &DISTRIBUTION, &request).unwrap();
        let setup = PrinterSetup::parse(&volume.read(printer_setup::PATH).unwrap().data).unwrap();
        assert_eq!(setup.printer_driver(), "StyleWriter.RS");
        assert_eq!(setup.serial_port(), Some(expected));
    }
}

#[test]
fn a_bare_system_is_told_all_that_it_lacks() {
    let mut volume = Volume::format("Bare", BLOCKS).unwrap();
    volume.write("SYSTEM/GS.OS", &File::text("")).unwrap();
    let (_, report) = install(&volume, &DISTRIBUTION, &Request::default()).unwrap();
    let port = Missing::PortDriver(Port::Printer);
    let expected = [
        Missing::System6,
        Missing::PrintManager,
        port,
        Missing::ControlPanel,
    ];
    assert_eq!(report.missing, expected);
}

#[test]
fn a_locked_driver_or_volume_is_named() {
    let mut volume = system_volume(BLOCKS);
    let locked = File {
        access: 0x01,
        ..File::printer_driver([0])
    };
    volume.write(&Program::StyleWriter.path(), &locked).unwrap();
    assert_eq!(refusal(&volume), "System/Drivers/StyleWriter.RS is locked");
    let volume = damaged(|bytes| bytes[TOP_FOLDER + 0x22] = 0x01);
    assert_eq!(refusal(&volume), "the volume My.Disk is locked");
}

#[test]
fn a_folder_that_holds_its_parent_is_a_loop() {
    let volume = damaged(|bytes| {
        let system = bytes[key_block_field(bytes, "SYSTEM")];
        let tools = key_block_field(bytes, "TOOLS");
        bytes[tools] = system;
    });
    assert!(refusal(&volume).contains("System/Tools loops"));
}

#[test]
fn a_block_with_two_owners_or_marked_free_is_named() {
    let volume = damaged(|bytes| {
        let block = bytes[key_block_field(bytes, "TOMUM.0")];
        let other = key_block_field(bytes, "TOMUM.1");
        bytes[other] = block;
    });
    assert!(refusal(&volume).ends_with("of Letters/toMum.1 also belongs to Letters/toMum.0"));
    let volume = damaged(|bytes| bytes[BITMAP + 1] = 0x80);
    assert!(refusal(&volume).ends_with("block 8 of System/GS.OS is marked as free"));
}
