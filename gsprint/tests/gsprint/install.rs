//! `gsprint install`.

use std::fs;

use crate::command::{DRIVER_PATH, Scratch, built, files, shipped};
use iigs_disk::image::two_img;
use iigs_disk::printer_setup::{self, Port, PrinterSetup};
use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, File, Volume};
use iigs_emulator::AppleFiles;

const CARD_PARTITION: usize = 32 << 20;

/// Enough of System 6 to pass for it, without the Print Manager or a port driver.
pub fn system(name: &str) -> Volume {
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
    let scratch = Scratch::new();
    let before = system("Boot");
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
    expected.insert(DRIVER_PATH.into(), shipped("StyleWriter.RS", 0xBB, 0x0001));
    expected.extend(iigs_outlines::supplied_files());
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
    let scratch = Scratch::new();
    let mut volume = system("Boot");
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
            files.get(&format!("System/Drivers/{name}")) == Some(&shipped(name, 0xBB, 0x0101))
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
        (full.as_bytes().to_vec(), "are free. Remove at least"),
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
    // Apple's own disks are nearly full, so room is made by emptying the Finder and two patches.
    let mut before = AppleFiles::locate()
        .unwrap()
        .disk("System.Disk")
        .unwrap()
        .clone();
    for path in ["Start", "System.Setup/TS2", "System.Setup/TS3"] {
        before
            .write(&format!("System/{path}"), &File::text(""))
            .unwrap();
    }
    let scratch = Scratch::new();
    scratch.write("System.dsk", before.as_bytes());
    scratch.succeed("install System.dsk --all --select");

    let after = scratch.volume("System.dsk");
    after.check().unwrap();
    let before = files(&before);
    let after = files(&after);
    assert!(before.values().any(|file| file.resources.is_some()));
    assert!(before.iter().all(|(path, file)| after[path] == *file));
    assert_eq!(after.len(), before.len() + 5);
}

#[test]
fn a_full_volume_takes_it_once_the_blocks_that_were_asked_for_are_free() {
    let scratch = Scratch::new();
    let with_filler = |blocks: usize| {
        let mut volume = system("Boot");
        volume
            .write("System/Drivers/Printer", &File::text(""))
            .unwrap();
        volume
            .write("Filler", &File::new(6, 0, vec![1; blocks * BLOCK_SIZE]))
            .unwrap();
        scratch.write("hd.po", volume.as_bytes());
    };
    with_filler(1530);
    let message = scratch.run("install hd.po --silentype --select").stderr;
    let short = message
        .split("at least ")
        .nth(1)
        .expect(&message)
        .split(' ')
        .next();
    let short: usize = short.unwrap().parse().unwrap();
    // The filler may lose an index block too.
    with_filler(1530 - short + 3);
    scratch.fail(
        "install hd.po --silentype --select",
        1,
        "the installation needs",
    );
    with_filler(1530 - short);
    scratch.succeed("install hd.po --silentype --select");
}

/// Laid out as CiderPress2's notes say, with one partition in each of the table's two lists.
fn micro_drive(volumes: [&[u8]; 2]) -> Vec<u8> {
    let mut image = vec![0; 256 * BLOCK_SIZE];
    image[..2].copy_from_slice(&[0xCA, 0xCC]);
    image[0x0C..0x0E].fill(1);
    for (at, volume) in [0x20, 0x80].into_iter().zip(volumes) {
        let [first, length] = [image.len(), volume.len()].map(|bytes| (bytes / BLOCK_SIZE) as u32);
        image[at..][..4].copy_from_slice(&first.to_le_bytes());
        image[at + 0x20..][..4].copy_from_slice(&(length | 1 << 24).to_le_bytes());
        image.extend(volume);
    }
    image
}

#[test]
fn a_micro_drive_is_read_and_each_refusal_lists_its_partitions() {
    let scratch = Scratch::new();
    let games = Volume::format("Games", 280).unwrap();
    let before = micro_drive([games.as_bytes(), system("Two").as_bytes()]);
    scratch.write("card.po", &before);
    let listed = "Games is not a GS/OS system volume: it has no System/GS.OS. The partitions are 1 (Games), 2 (Two)";
    scratch.fail("install card.po --partition 1", 1, listed);
    scratch.succeed("install card.po");
    let mut after = scratch.read("card.po");
    let start = (256 + 280) * BLOCK_SIZE;
    assert!(
        Volume::from_bytes(after.split_off(start))
            .unwrap()
            .contains(DRIVER_PATH)
            .unwrap()
    );
    assert!(after == before[..start]);

    let mut hfs = vec![0; 8 * BLOCK_SIZE];
    hfs[2 * BLOCK_SIZE..][..2].copy_from_slice(b"BD");
    scratch.write("card.po", micro_drive([&[0; 8 * BLOCK_SIZE], &hfs]));
    scratch.fail("install card.po", 1, "1 (not ProDOS), 2 (HFS)");
    let mut overlapping = before;
    overlapping[0x80] -= 1;
    scratch.write("card.po", overlapping);
    scratch.fail("install card.po", 1, "overlap");
}

#[test]
fn system_5_gets_a_note_and_no_order() {
    let scratch = Scratch::new();
    let mut volume = system("Boot");
    volume.write("System/ExpressLoad", &File::text("")).unwrap();
    scratch.write("hd.po", volume.as_bytes());
    let said = scratch.succeed("install hd.po").stderr;
    assert!(
        said.contains("note: this is System 5.0.x") && !said.contains("update"),
        "{said}"
    );
}

#[test]
fn settings_are_set_by_name_and_outlast_an_update() {
    // As a74cd37 stored them: the modem port, and A4 or 300 baud, with other layouts.
    const SILENTYPE: &[u8] =
        b"SETTINGS:\x02\x02\x07\x01\x80\x0C\0\xEA\x01\x01\x06\0\x0A\x1B\x80\x0A\x80\x02\0\x02";
    const SPINWRITER: &[u8] = b"SETTINGS:\x02\x02\x01\x03\x0A\x08\xC0\x03\x10\x02";
    let scratch = Scratch::new();
    let mut volume = system("Boot");
    for (name, settings) in [("Silentype", SILENTYPE), ("Spinwriter", SPINWRITER)] {
        let old = File::device_driver([b"old code", settings, b"more"].concat());
        volume
            .write(&format!("System/Drivers/{name}"), &old)
            .unwrap();
    }
    scratch.write("hd.po", volume.as_bytes());
    let has = |name: &str, settings: &[u8]| {
        let file = scratch
            .volume("hd.po")
            .read(&format!("System/Drivers/{name}"))
            .unwrap();
        file.data.len() == built(name).len()
            && file
                .data
                .windows(settings.len())
                .any(|bytes| bytes == settings)
    };
    let said = scratch.succeed("install hd.po --all").stdout;
    assert!(said.contains("port=modem paper=a4 encoding=auto"), "{said}");
    assert!(has("Silentype", SILENTYPE) && has("Spinwriter", SPINWRITER));

    scratch.succeed("install hd.po --set spinwriter.speed=9600 --set .SPINWRITER.encoding=UTF-8");
    assert!(has("Spinwriter", b"SETTINGS:\x02\x07\x01\x43\x0A") && has("Silentype", SILENTYPE));
    scratch.fail(
        "install hd.po --set spinwriter.speed=19200",
        2,
        "one of 110, 150",
    );
    scratch.fail(
        "install hd.po --set silentype.speed=300",
        2,
        "silentype.paper",
    );

    scratch.write("hd.po", system("Boot").as_bytes());
    scratch.succeed("install hd.po --set silentype.port=modem");
    assert!(has("Silentype", b"SETTINGS:\x02\x00\x03"));
}

#[test]
fn each_releases_disk_opens_whole_and_is_brought_up_to_date() {
    bring_up_to_date(include_bytes!("../fixtures/v1-disk.po.zlib"), 63_815);
    bring_up_to_date(include_bytes!("../fixtures/v2-disk.po.zlib"), 97_421);
}

fn bring_up_to_date(packed: &[u8], driver_size: usize) {
    let image = miniz_oxide::inflate::decompress_to_vec_zlib(packed).unwrap();
    let mut volume = Volume::from_bytes(image).unwrap();
    volume.check().unwrap();
    assert_eq!(volume.read(DRIVER_PATH).unwrap().data.len(), driver_size);
    volume.write("System/GS.OS", &File::text("")).unwrap();
    let scratch = Scratch::new();
    scratch.write("old.po", volume.as_bytes());
    scratch.succeed("install old.po");

    let after = scratch.volume("old.po");
    after.check().unwrap();
    for name in ["StyleWriter.RS", "Silentype", "Spinwriter"] {
        let driver = after.read(&format!("System/Drivers/{name}")).unwrap();
        assert!(driver.data == built(name), "{name}");
    }
    assert_eq!(
        after.read("Read.Me").unwrap(),
        volume.read("Read.Me").unwrap()
    );
}

#[test]
fn the_init_comes_only_when_asked_for_and_is_then_kept_up_to_date() {
    const INIT: &str = "System/System.Setup/Print.Queue";
    let scratch = Scratch::new();
    scratch.write("hd.po", system("Boot").as_bytes());
    scratch.succeed("install hd.po --all");
    assert!(!scratch.volume("hd.po").contains(INIT).unwrap());
    assert!(
        scratch
            .succeed("install hd.po --background")
            .stdout
            .contains(&format!("Added /Boot/{INIT}"))
    );
    let mut volume = scratch.volume("hd.po");
    assert!(volume.read(INIT).unwrap() == shipped("Print.Queue", 0xB6, 0));
    volume.write(INIT, &File::new(0xB6, 0x8000, "old")).unwrap();
    scratch.write("hd.po", volume.as_bytes());
    scratch.succeed("install hd.po");
    assert!(scratch.volume("hd.po").read(INIT).unwrap() == shipped("Print.Queue", 0xB6, 0x8000));
}

#[test]
fn pdf_and_the_init_are_added_only_by_choice_and_then_kept_up_to_date() {
    const PDF: &str = "System/Drivers/PDF.RS";
    const INIT: &str = "System/System.Setup/Print.Queue";
    for (options, has_pdf, has_init) in [
        ("", false, false),
        ("--all", true, false),
        ("--background", false, true),
        ("--pdf --select", true, false),
    ] {
        let scratch = Scratch::new();
        scratch.write("hd.po", system("Boot").as_bytes());
        let outcome = scratch.succeed(&format!("install hd.po {options}"));
        let found = files(&scratch.volume("hd.po"));
        assert_eq!(
            found.get(PDF),
            has_pdf.then(|| shipped("PDF.RS", 0xBB, 0x0001)).as_ref()
        );
        assert_eq!(
            found.get(INIT),
            has_init.then(|| shipped("Print.Queue", 0xB6, 0)).as_ref()
        );
        assert_eq!(
            outcome.stdout.contains("The printer is PDF.RS"),
            options.contains("--select")
        );
    }
    let scratch = Scratch::new();
    let mut volume = system("Boot");
    volume.write(PDF, &File::printer_driver("old")).unwrap();
    scratch.write("hd.po", volume.as_bytes());
    assert!(
        scratch
            .succeed("install hd.po")
            .stdout
            .contains(&format!("Updated /Boot/{PDF}"))
    );
}

#[test]
fn another_makers_port_driver_stays_chosen_unless_a_port_is_named() {
    const PORT_NAME_AT: usize = 0x42;
    let scratch = Scratch::new();
    let mut volume = system("Boot");
    let mut setup = PrinterSetup::default().to_file();
    setup.data[PORT_NAME_AT..][..11].copy_from_slice(b"\x0ATreeHugger");
    volume.write(printer_setup::PATH, &setup).unwrap();
    let chosen = || {
        let file = scratch.volume("hd.po").read(printer_setup::PATH).unwrap();
        let setup = PrinterSetup::parse(&file.data).unwrap();
        format!("{} {}", setup.printer_driver(), setup.port_driver())
    };
    scratch.write("hd.po", volume.as_bytes());
    scratch.succeed("install hd.po --select");
    assert_eq!(chosen(), "StyleWriter.RS Printer", "its file is not there");

    volume
        .write("System/Drivers/TreeHugger", &File::application("port"))
        .unwrap();
    scratch.write("hd.po", volume.as_bytes());
    let outcome = scratch.succeed("install hd.po --pdf --select");
    assert!(
        outcome.stdout.contains("still TreeHugger") && !outcome.stderr.contains("port"),
        "{outcome:?}"
    );
    assert_eq!(chosen(), "PDF.RS TreeHugger");
    assert!(
        scratch
            .succeed("install hd.po --select")
            .stderr
            .contains("--port printer")
    );
    assert_eq!(chosen(), "StyleWriter.RS TreeHugger");
    scratch.succeed("install hd.po --select --port modem");
    assert_eq!(chosen(), "StyleWriter.RS Modem");
}

#[test]
fn the_pdf_driver_can_be_installed_alone() {
    let scratch = Scratch::new();
    let before = system("Boot");
    scratch.write("hd.po", before.as_bytes());
    scratch.succeed("install hd.po --pdf --no-stylewriter");
    let mut expected = files(&before);
    expected.insert(
        "System/Drivers/PDF.RS".into(),
        shipped("PDF.RS", 0xBB, 0x0001),
    );
    assert!(files(&scratch.volume("hd.po")) == expected);
    scratch.fail("install hd.po --no-stylewriter", 2, "--pdf");
}

#[test]
#[cfg(target_os = "linux")]
fn an_image_that_another_program_is_writing_is_refused() {
    let scratch = Scratch::new();
    let volume = system("Boot");
    scratch.write("hd.po", volume.as_bytes());
    let open = |writes| {
        fs::File::options()
            .read(true)
            .write(writes)
            .open(scratch.path("hd.po"))
            .unwrap()
    };
    let emulator = open(true);
    scratch.fail("install hd.po", 1, "has it open. Quit that first");
    assert!(scratch.read("hd.po") == volume.as_bytes());
    drop(emulator);
    let _reader = open(false);
    scratch.succeed("install hd.po");
}
