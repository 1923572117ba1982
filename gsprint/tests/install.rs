//! `gsprint install`.

mod command;

use std::fs;

use command::{DRIVER_PATH, Scratch, built, files};
use iigs_disk::image::two_img;
use iigs_disk::printer_setup::{self, Port, PrinterSetup};
use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, File, Volume};
use iigs_emulator::AppleFiles;

const CARD_PARTITION: usize = 32 << 20;

/// Enough of System 6 to pass for it, without the Print Manager or a port driver.
fn system(name: &str) -> Volume {
    let mut volume = Volume::format(name, BLOCKS_800K).unwrap();
    for path in [
        "System/GS.OS",
        "System/System.Setup/Resource.Mgr",
        "myFiles/forked",
    ] {
        volume.write(path, &File::application(path)).unwrap();
    }
    volume
}

fn card(volumes: [Volume; 2]) -> Vec<u8> {
    let mut card = volumes[0].as_bytes().to_vec();
    card.resize(CARD_PARTITION, 0);
    card.extend(volumes[1].as_bytes());
    card
}

#[test]
fn it_adds_the_driver_and_says_what_is_missing() {
    let (scratch, before) = (Scratch::new(), system("Boot"));
    scratch.write("hd.2mg", two_img::wrap(&before));
    let outcome = scratch.succeed("install hd.2mg");
    assert!(
        outcome
            .stdout
            .starts_with("Added /Boot/System/Drivers/StyleWriter.RS\n")
    );
    for advice in [
        "Print Manager is missing: copy System/Tools/Tool019 from Apple's System.Disk disk",
        "copy System/Drivers/Printer from Apple's SystemTools1 disk",
    ] {
        assert!(outcome.stderr.contains(advice), "{outcome:?}");
    }
    let mut expected = files(&before);
    expected.insert(
        DRIVER_PATH.into(),
        File::printer_driver(built("StyleWriter.RS")),
    );
    assert!(files(&scratch.volume("hd.2mg")) == expected);
    assert!(
        scratch
            .succeed("install hd.2mg")
            .stdout
            .contains("up to date")
    );
    assert_eq!(scratch.names(), ["hd.2mg"]);
}

#[test]
fn it_updates_an_old_driver_and_selects_it() {
    let (scratch, mut volume) = (Scratch::new(), system("Boot"));
    volume
        .write(DRIVER_PATH, &File::printer_driver("old"))
        .unwrap();
    scratch.write("hd.hdv", volume.as_bytes());
    let outcome = scratch.succeed("install hd.hdv --select --port modem");
    assert!(outcome.stdout.starts_with("Updated"), "{outcome:?}");
    let volume = scratch.volume("hd.hdv");
    assert!(volume.read(DRIVER_PATH).unwrap().data == built("StyleWriter.RS"));
    let setup = PrinterSetup::parse(&volume.read(printer_setup::PATH).unwrap().data).unwrap();
    assert_eq!(setup.printer_driver(), "StyleWriter.RS");
    assert_eq!(setup.serial_port(), Some(Port::Modem));
}

#[test]
fn the_text_drivers_come_only_when_asked_for() {
    for (option, expected) in [
        ("", [false, false]),
        ("--silentype", [true, false]),
        ("--spinwriter", [false, true]),
        ("--all", [true, true]),
    ] {
        let scratch = Scratch::new();
        scratch.write("hd.po", system("Boot").as_bytes());
        scratch.succeed(&format!("install hd.po {option}"));
        let files = files(&scratch.volume("hd.po"));
        let has = |name| {
            files.get(&format!("System/Drivers/{name}")) == Some(&File::device_driver(built(name)))
        };
        assert_eq!(["Silentype", "Spinwriter"].map(has), expected, "{option}");
    }
}

#[test]
fn on_a_card_it_finds_the_system_or_asks() {
    let scratch = Scratch::new();
    let before = card([Volume::format("Games", 280).unwrap(), system("Two")]);
    scratch.write("card.img", &before);
    assert!(scratch.succeed("install card.img").stdout.contains("/Two/"));
    assert!(scratch.read("card.img")[..CARD_PARTITION] == before[..CARD_PARTITION]);

    scratch.write("card.img", card([system("One"), system("Two")]));
    scratch.fail("install card.img", 1, "--partition: 1 (One), 2 (Two)");
    scratch.fail("install card.img --partition 3", 1, "no partition 3");
    scratch.succeed("install card.img --partition 2");
    let second = Volume::from_bytes(scratch.read("card.img").split_off(CARD_PARTITION));
    assert!(second.unwrap().contains(DRIVER_PATH).unwrap());
    assert!(!scratch.volume("card.img").contains(DRIVER_PATH).unwrap());
}

#[test]
fn a_volume_that_cannot_take_it_is_explained_and_left_untouched() {
    let sound = system("Boot");
    let changed = |at: usize, bytes: &[u8]| {
        let mut image = sound.as_bytes().to_vec();
        image[at..at + bytes.len()].copy_from_slice(bytes);
        image
    };
    let mut full = sound.clone();
    let filler = vec![1; (full.free_blocks() - 12) * BLOCK_SIZE];
    full.write("Filler", &File::new(6, 0, filler)).unwrap();
    let mut locked = two_img::wrap(&sound);
    locked[0x13] = 0x80;
    let data_disk = Volume::format("Games", 280).unwrap();
    let cases = [
        (full.as_bytes().to_vec(), "the volume is full"),
        (locked, "locked"),
        (sound.as_bytes()[..400_000].to_vec(), "truncated"),
        (changed(5 * BLOCK_SIZE + 2, &[3]), "loops"),
        (changed(2 * BLOCK_SIZE, b"BD"), "HFS"),
        (
            data_disk.as_bytes().to_vec(),
            "Games is not a GS/OS system volume",
        ),
        (b"Dear Sir".to_vec(), "no ProDOS volume"),
    ];
    for (image, cause) in cases {
        let scratch = Scratch::new();
        scratch.write("image", &image);
        scratch.fail("install image --select", 1, cause);
        assert!(scratch.read("image") == image, "{cause}");
        assert_eq!(scratch.names(), ["image"]);
    }
}

#[test]
fn a_missing_or_read_only_file_is_explained() {
    let scratch = Scratch::new();
    scratch.fail("install hd.po", 1, "hd.po was not changed: No such file");
    scratch.fail("install .", 1, "not an image file");
    scratch.write("hd.po", system("Boot").as_bytes());
    let mut permissions = scratch.path("hd.po").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(scratch.path("hd.po"), permissions).unwrap();
    scratch.fail("install hd.po", 1, "read-only");
    scratch.fail("install hd.po --port modem", 2, "--select");
}

#[test]
#[ignore = "needs Apple's files"]
fn a_volume_that_gsos_wrote_keeps_every_other_file() {
    // Apple's own disks are nearly full, so room is made by emptying the Finder.
    let mut before = AppleFiles::locate()
        .unwrap()
        .disk("System.Disk")
        .unwrap()
        .clone();
    before.write("System/Start", &File::text("")).unwrap();
    let scratch = Scratch::new();
    scratch.write("System.dsk", before.as_bytes());
    scratch.succeed("install System.dsk --all --select");

    let after = scratch.volume("System.dsk");
    after.check().unwrap();
    let (before, after) = (files(&before), files(&after));
    assert!(before.values().any(|file| file.resources.is_some()));
    assert!(before.iter().all(|(path, file)| after[path] == *file));
    assert_eq!(after.len(), before.len() + 4);
}
